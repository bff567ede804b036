//! Towers F_0 ⊂ F_1 ⊂ ⋯ of finite fields, with F_{i+1} = F_i\[y\]/ψ_i.

use crate::poly::{self, Poly};
use crate::zx::Reduction;
use crate::{Budget, ZPoly};
use montes_integer::random::Random;
use montes_integer::ring::{Attempt, Field, Modular, Obstacle, Ring};
use num_bigint::BigUint;
use smallvec::{SmallVec, smallvec};

/// Coordinates over F_0, with no zero on top. The coefficient of y^j fills the j-th run of
/// \[F_i : F_0\] places, so an element is the same data on every floor that contains it.
pub type TowerElement<P> = SmallVec<[<P as Ring>::El; 2]>;

struct Step<P: Modular> {
    psi: Poly<TowerElement<P>>,
    /// ψ as a polynomial over F_0, if the floor below is F_0 and ψ is not linear.
    flat: Poly<P::El>,
    /// The degree over F_0 of the floor below, and of this one.
    below: usize,
    degree: usize,
}

/// A stack of extensions of Z/p. If p is composite or a ψ is reducible the floors are products
/// of fields, and an inversion may fail with an [`Obstacle`] that names the culprit.
pub struct Tower<'a, P: Modular> {
    base: &'a P,
    steps: Vec<Step<P>>,
}

impl<'a, P: Modular> Tower<'a, P> {
    pub fn new(base: &'a P) -> Self {
        Self {
            base,
            steps: Vec::new(),
        }
    }

    /// The number of extensions, those of degree 1 included.
    pub fn height(&self) -> usize {
        self.steps.len()
    }

    /// F_height.
    pub fn floor(&self, height: usize) -> Floor<'_, P> {
        Floor::new(self.base, &self.steps[..height])
    }

    pub fn top(&self) -> Floor<'_, P> {
        self.floor(self.height())
    }

    /// Adds a floor by the monic `psi`, and returns the class of y in it.
    pub fn push(&mut self, psi: Poly<TowerElement<P>>) -> TowerElement<P> {
        let top = self.top();
        let f = psi.len() - 1;
        let below = top.degree();
        let root = if f == 1 {
            top.neg(&psi[0])
        } else {
            self.join(self.height(), &[top.zero(), top.one()])
        };
        let flat = if below == 1 && f > 1 {
            top.scalars(&psi)
        } else {
            Poly::new()
        };
        self.steps.push(Step {
            psi,
            flat,
            below,
            degree: below * f,
        });
        root
    }

    pub fn truncate(&mut self, height: usize) {
        self.steps.truncate(height);
    }

    /// Σ c_j y^j in F_{height+1}, for fewer than deg ψ coefficients c_j in F_height.
    pub fn join(&self, height: usize, coefficients: &[TowerElement<P>]) -> TowerElement<P> {
        self.floor(height).join(coefficients)
    }

    /// The inverse of [`join`](Self::join).
    pub fn split(&self, height: usize, a: &TowerElement<P>) -> Poly<TowerElement<P>> {
        self.floor(height).split(a)
    }
}

/// One field of a [`Tower`].
pub struct Floor<'a, P: Modular> {
    base: &'a P,
    /// The last of these is a proper extension.
    steps: &'a [Step<P>],
}

impl<'a, P: Modular> Floor<'a, P> {
    fn new(base: &'a P, steps: &'a [Step<P>]) -> Self {
        let proper = steps
            .iter()
            .rposition(|step| step.degree > step.below)
            .map_or(0, |i| i + 1);
        Self {
            base,
            steps: &steps[..proper],
        }
    }

    fn below(&self) -> Self {
        Self::new(self.base, &self.steps[..self.steps.len() - 1])
    }

    /// The element with these coordinates.
    pub fn element(&self, coordinates: &[P::El]) -> TowerElement<P> {
        let len = coordinates
            .iter()
            .rposition(|c| !self.base.is_zero(c))
            .map_or(0, |top| top + 1);
        coordinates[..len].iter().cloned().collect()
    }

    /// A polynomial over F_0 as one over this floor.
    pub fn embed(&self, f: &[P::El]) -> Poly<TowerElement<P>> {
        f.iter()
            .map(|c| self.element(std::slice::from_ref(c)))
            .collect()
    }

    /// A polynomial whose coefficients lie in F_0, as one over F_0.
    pub fn scalars(&self, f: &[TowerElement<P>]) -> Poly<P::El> {
        f.iter()
            .map(|c| c.first().cloned().unwrap_or_else(|| self.base.zero()))
            .collect()
    }

    /// The coordinates of each coefficient of `f`, free of this ring's types.
    pub fn export(&self, f: &[TowerElement<P>]) -> Vec<ZPoly> {
        f.iter().map(|c| self.base.lift_poly(c)).collect()
    }

    /// The inverse of [`export`](Self::export).
    pub fn import(&self, f: &[ZPoly]) -> Poly<TowerElement<P>> {
        f.iter()
            .map(|c| self.element(&self.base.reduce_poly(c)))
            .collect()
    }

    fn join(&self, coefficients: &[TowerElement<P>]) -> TowerElement<P> {
        let mut joined = TowerElement::<P>::new();
        for (j, c) in coefficients
            .iter()
            .enumerate()
            .filter(|(_, c)| !c.is_empty())
        {
            joined.resize(j * self.degree(), self.base.zero());
            joined.extend(c.iter().cloned());
        }
        joined
    }

    fn split(&self, a: &TowerElement<P>) -> Poly<TowerElement<P>> {
        a.chunks(self.degree())
            .map(|chunk| self.element(chunk))
            .collect()
    }
}

impl<P: Modular> Ring for Floor<'_, P> {
    type El = TowerElement<P>;

    fn zero(&self) -> Self::El {
        SmallVec::new()
    }
    fn small(&self, n: u64) -> Self::El {
        self.element(&[self.base.small(n)])
    }
    fn is_zero(&self, a: &Self::El) -> bool {
        a.is_empty()
    }
    fn add(&self, a: &Self::El, b: &Self::El) -> Self::El {
        self.element(&poly::add(self.base, a, b))
    }
    fn sub(&self, a: &Self::El, b: &Self::El) -> Self::El {
        self.element(&poly::sub(self.base, a, b))
    }

    fn mul(&self, a: &Self::El, b: &Self::El) -> Self::El {
        match (&a[..], &b[..]) {
            ([], _) | (_, []) => self.zero(),
            ([x], [y]) => self.element(&[self.base.mul(x, y)]),
            ([c], other) | (other, [c]) => self.element(&poly::scale(self.base, other, c)),
            _ => {
                let step = &self.steps[self.steps.len() - 1];
                if step.below == 1 {
                    return self.element(&poly::mul_mod(self.base, a, b, &step.flat));
                }
                let below = self.below();
                below.join(&poly::mul_mod(
                    &below,
                    &below.split(a),
                    &below.split(b),
                    &step.psi,
                ))
            }
        }
    }

    fn cost(&self) -> usize {
        4 * self.base.cost() * self.degree() * self.degree()
    }
}

impl<P: Modular> Field for Floor<'_, P> {
    fn inverse(&self, a: &Self::El) -> Attempt<Self::El> {
        if let [c] = &a[..] {
            return Ok(smallvec![self.base.inverse(c)?]);
        }
        let height = self.steps.len();
        let below = self.below();
        let budget = Budget::unlimited();
        let step = &self.steps[height - 1];
        let found = if step.below == 1 {
            let found = poly::inverse_mod(self.base, a, &step.flat, &budget)?;
            found
                .map(|inverse| self.element(&inverse))
                .map_err(|factor| below.embed(&factor))
        } else {
            poly::inverse_mod(&below, &below.split(a), &step.psi, &budget)?
                .map(|inverse| below.join(&inverse))
        };
        found.map_err(|factor| {
            Box::new(Obstacle::Factor {
                height,
                factor: below
                    .export(&factor)
                    .iter()
                    .map(|c| c.coefficients().to_vec())
                    .collect(),
            })
        })
    }
    fn characteristic(&self) -> BigUint {
        self.base.characteristic()
    }
    fn degree(&self) -> usize {
        self.steps.last().map_or(1, |step| step.degree)
    }
    fn random(&self, random: &mut Random) -> Self::El {
        self.element(
            &(0..self.degree())
                .map(|_| self.base.random(random))
                .collect::<Poly<_>>(),
        )
    }
}
