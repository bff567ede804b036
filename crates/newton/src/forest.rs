//! Running the Montes algorithm on every repeated factor, at a precision that is found by trial.

use crate::adic::with_precision;
use crate::montes::walk;
use crate::residual::Mode;
use crate::tree::Branch;
use crate::types::Type;
use montes_algebra::poly::{self, Poly};
use montes_algebra::{BigUint, Budget, Prime, Reduction, ZPoly};
use montes_integer::ring::{Attempt, Modular, Obstacle, WordMod};
use montes_integer::with_modulus;

/// A prime, or a number that is worked with as if it were one.
///
/// For a composite, every prime of it must exceed the degree of f. The work then either fails with
/// a divisor, or is right at each prime of it that is unramified or divides it only once
/// (Guàrdia and Nart's squarefree OM algorithm).
#[derive(Clone, Copy)]
pub enum Modulus<'a> {
    Prime(&'a Prime),
    Composite(&'a BigUint),
}

impl<'a> Modulus<'a> {
    #[inline]
    pub fn value(self) -> &'a BigUint {
        match self {
            Self::Prime(p) => p.value(),
            Self::Composite(n) => n,
        }
    }

    pub fn is_prime(self) -> bool {
        matches!(self, Self::Prime(_))
    }
}

/// Grows the branches of one polynomial at one modulus.
pub struct Grower<'a, P: Modular> {
    pub f: &'a ZPoly,
    pub field: &'a P,
    pub modulus: Modulus<'a>,
    pub record: bool,
    /// The exponent of the modulus in disc f, if that is known. Then f is known to be separable.
    pub v_disc: Option<u64>,
    /// Lifts to use in place of those with coefficients in \[0, p).
    pub lifts: &'a [ZPoly],
    pub budget: &'a Budget<'a>,
}

impl<P: Modular> Grower<'_, P> {
    /// Hands `found` a branch for each factor of the squarefree `part`, which f has `omega` > 1 times.
    pub fn finite(
        &self,
        part: Poly<P::El>,
        omega: usize,
        mut found: impl FnMut(Branch),
    ) -> Attempt<()> {
        if part.len() == 2 {
            return self.branch(self.f, &part, omega, self.lifts).map(found);
        }
        let mut pending = if self.modulus.is_prime() {
            poly::factor_squarefree(self.field, &part, self.budget)?
        } else {
            vec![part]
        };
        while let Some(psi) = pending.pop() {
            match self
                .branch(self.f, &psi, omega, self.lifts)
                .map_err(|obstacle| *obstacle)
            {
                Ok(branch) => found(branch),
                Err(Obstacle::Factor { factor, .. }) => {
                    let factor: Poly<_> = factor
                        .iter()
                        .map(|c| {
                            c.first()
                                .map_or(self.field.zero(), |c| self.field.reduce(c))
                        })
                        .collect();
                    pending.extend([poly::div_rem(self.field, &psi, &factor).0, factor]);
                }
                Err(other) => return Err(other.into()),
            }
        }
        Ok(())
    }

    /// The branch of the `omega` > 0 roots that are not integral.
    pub fn infinite(&self, omega: usize) -> Attempt<Branch> {
        let x = poly::monomial(self.field, self.field.one(), 1);
        let branch = match omega {
            1 => Branch::simple(self.field.lift_poly(&x)),
            _ => self.branch(&self.f.reversed(), &x, omega, &[])?,
        };
        Ok(Branch {
            at_infinity: true,
            ..branch
        })
    }

    /// Starts in machine words if it can, and doubles the precision until that is enough. It
    /// would never be enough for a repeated factor, so f is tested for one when it has grown long.
    fn branch(&self, f: &ZPoly, psi: &[P::El], omega: usize, lifts: &[ZPoly]) -> Attempt<Branch> {
        let p = self.modulus.value();
        let mode = Mode {
            prime: self.modulus.is_prime(),
            record: self.record,
        };
        let in_a_word = u64::try_from(p).map_or(0, |p| (u64::MAX >> (64 - WordMod::BITS)).ilog(p));
        let mut precision = self
            .v_disc
            .map_or(u64::MAX, |v| v + 1)
            .min(in_a_word.into())
            .max(3);
        let mut separable = self.v_disc.is_some();
        let lift = lifts
            .iter()
            .find(|phi| self.field.reduce_poly(phi)[..] == *psi);
        loop {
            let mut branch = Branch {
                multiplicity: omega,
                ..Branch::default()
            };
            let outcome = with_precision!(self.field, p, precision, adic => {
                let ring = adic.ring;
                let phi = lift.map_or_else(|| ring.carry_poly(self.field, psi), |phi| ring.reduce_poly(phi));
                walk(&ring.reduce_poly(f), Type::new(&adic, psi, self.budget), phi, omega, mode, &mut branch)
            });
            match outcome {
                Ok(()) if self.record => {
                    return Ok(Branch {
                        psi: self.field.lift_poly(psi),
                        ..branch
                    });
                }
                Ok(()) => return Ok(branch),
                Err(obstacle) if matches!(*obstacle, Obstacle::Precision) => precision *= 2,
                Err(obstacle) => return Err(obstacle),
            }
            if !separable && precision * p.bits() > 256 + 2 * f.height() {
                self.f.require_separable(self.budget)?;
                separable = true;
            }
            self.budget.check()?;
            self.budget
                .report(|| format!("Newton polygons to {precision} p-adic digits"));
        }
    }
}

impl Branch {
    /// The branch of a simple factor, or of a product of them treated as one.
    pub(crate) fn simple(psi: ZPoly) -> Self {
        Self {
            psi,
            multiplicity: 1,
            leaves: vec![None],
            ..Self::default()
        }
    }
}

/// The trees of a primitive polynomial at one modulus.
#[derive(Clone, Debug)]
pub struct Forest {
    /// The monic product of the simple factors modulo p, which is factored only on demand.
    pub simple: ZPoly,
    /// The repeated factors by rising degree, then the roots at infinity.
    pub branches: Vec<Branch>,
}

impl Forest {
    pub fn new(f: &ZPoly, modulus: Modulus, lifts: &[ZPoly], budget: &Budget) -> Attempt<Self> {
        with_modulus!(modulus.value(), field => {
            Self::grow(&Grower { f, field: &field, modulus, record: true, v_disc: None, lifts, budget })
        })
    }

    fn grow<P: Modular>(grower: &Grower<P>) -> Attempt<Self> {
        let field = grower.field;
        let mut forest = Self {
            simple: ZPoly::monomial(1, 0),
            branches: Vec::new(),
        };
        let reduced = poly::monic(field, &field.reduce_poly(grower.f))?;
        for (part, omega) in poly::squarefree_parts(field, &reduced, grower.budget)? {
            match omega {
                1 => forest.simple = field.lift_poly(&part),
                _ => grower.finite(part, omega, |branch| forest.branches.push(branch))?,
            }
        }
        forest.branches.sort_by(|a, b| a.psi.compare(&b.psi));
        match grower.f.degree() + 1 - reduced.len() {
            0 => {}
            omega => forest.branches.push(grower.infinite(omega)?),
        }
        Ok(forest)
    }

    pub fn index(&self) -> u64 {
        self.branches.iter().map(|branch| branch.index).sum()
    }
}
