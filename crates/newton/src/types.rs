//! Types in the sense of Guàrdia, Montes and Nart: the values and residues that they give to
//! polynomials, and the polynomials that have a given value and residue.
//!
//! A type with r levels measures polynomials of degree below m_{r+1}. Its values are integers,
//! scaled so that p has value E = e_1⋯e_r, and its residues lie in F_{r+1}.

use crate::adic::Adic;
use crate::polygon::Segment;
use montes_algebra::poly::{self, Poly};
use montes_algebra::{Budget, Floor, Reduction, Result, Tower, TowerElement};
use montes_integer::ring::{Attempt, Field, Modular, Ring};
use num_integer::Integer;

/// The value of a polynomial, and its residue, which is not 0.
pub struct Term<P: Modular> {
    pub value: i64,
    pub residue: TowerElement<P>,
}

struct Level<R: Modular, P: Modular> {
    phi: Poly<R::El>,
    /// V_i: the value of φ under the levels below.
    phi_value: i64,
    h: i64,
    e: i64,
    f: i64,
    /// l·h + l'·e = 1, with 0 ≤ l < e.
    l: i64,
    l_prime: i64,
    /// The root z of ψ, and its inverse if e > 1.
    root: TowerElement<P>,
    root_inverse: TowerElement<P>,
}

pub struct Type<'a, R: Modular, P: Modular> {
    pub adic: &'a Adic<'a, R, P>,
    pub budget: &'a Budget<'a>,
    tower: Tower<'a, P>,
    levels: Vec<Level<R, P>>,
}

impl<'a, R: Modular, P: Modular> Type<'a, R, P> {
    /// The type of order 0 of a factor `psi` of f modulo p.
    pub fn new(adic: &'a Adic<'a, R, P>, psi: &[P::El], budget: &'a Budget<'a>) -> Self {
        let mut tower = Tower::new(adic.field);
        tower.push(tower.top().embed(psi));
        Self {
            adic,
            budget,
            tower,
            levels: Vec::new(),
        }
    }

    pub fn depth(&self) -> usize {
        self.levels.len()
    }

    /// F_{r+1}, where the residues lie.
    pub fn field(&self) -> Floor<'_, P> {
        self.tower.top()
    }

    /// f_0, …, f_r.
    pub fn residue_degrees(&self) -> Vec<usize> {
        [self.tower.floor(1).degree()]
            .into_iter()
            .chain(self.levels.iter().map(|level| level.f as usize))
            .collect()
    }

    /// E, the value of p.
    pub fn ramification(&self) -> i64 {
        self.levels.iter().map(|level| level.e).product()
    }

    /// V_{r+1}, the value of any key polynomial for the next level.
    pub fn phi_value(&self) -> i64 {
        self.levels.last().map_or(0, |level| {
            level.e * level.f * (level.e * level.phi_value + level.h)
        })
    }

    /// Values from here on are lost to the precision.
    pub fn horizon(&self) -> i64 {
        self.adic.precision as i64 * self.ramification()
    }

    /// Adds the level of `phi`, a side of its polygon and a factor `psi` of its residual polynomial.
    pub fn push(&mut self, phi: &[R::El], side: &Segment, psi: &[TowerElement<P>]) -> Attempt<()> {
        let phi_value = self.phi_value();
        let h = side.h;
        let e = side.e as i64;
        let f = psi.len() as i64 - 1;
        let l = h.extended_gcd(&e).x.rem_euclid(e);
        let root = self.tower.push(poly::copy(psi));
        let root_inverse = if e > 1 {
            self.tower.top().inverse(&root)?
        } else {
            self.tower.top().zero()
        };
        self.levels.push(Level {
            phi: poly::copy(phi),
            phi_value,
            h,
            e,
            f,
            l,
            l_prime: (1 - l * h) / e,
            root,
            root_inverse,
        });
        Ok(())
    }

    pub fn truncate(&mut self, depth: usize) {
        self.levels.truncate(depth);
        self.tower.truncate(depth + 1);
    }

    /// The value and residue of `a`, unless the value is past the horizon.
    #[inline]
    pub fn term(&self, a: &[R::El]) -> Result<Option<Term<P>>> {
        Ok(self
            .term_at(self.depth(), a)?
            .filter(|term| term.value < self.horizon()))
    }

    /// With a = Σ a_j φ^j and u_j = v(a_j) + jV, the value is the least e·u_j + h·j. If s is the
    /// first j to attain it, the residue is z^(l's - l·u_s)·Σ res(a_j)·z^((j-s)/e) over those that do.
    fn term_at(&self, depth: usize, a: &[R::El]) -> Result<Option<Term<P>>> {
        let Some(below) = depth.checked_sub(1) else {
            let found = self.adic.leading_part(a);
            return Ok(found.map(|(v, part)| Term {
                value: v as i64,
                residue: part.into_iter().collect(),
            }));
        };
        let ring = self.adic.ring;
        let level = &self.levels[below];
        let a = &a[..a
            .iter()
            .rposition(|c| !ring.is_zero(c))
            .map_or(0, |top| top + 1)];
        let digits = poly::expansion(ring, a, &level.phi, usize::MAX, self.budget)?;
        let mut least = i64::MAX;
        let mut s = 0;
        let mut u_s = 0;
        let mut residues = Poly::new();
        for (digit, j) in digits.chunks(level.phi.len() - 1).zip(0..) {
            let Some(term) = self.term_at(below, digit)? else {
                continue;
            };
            let u = term.value + j * level.phi_value;
            let value = level.e * u + level.h * j;
            if value < least {
                least = value;
                s = j;
                u_s = u;
                residues.clear();
            }
            if value == least {
                residues.resize(((j - s) / level.e) as usize, Default::default());
                residues.push(term.residue);
            }
        }
        Ok((!residues.is_empty()).then(|| {
            let sum = self.tower.join(depth, &residues);
            Term {
                value: least,
                residue: self.twist(depth, sum, level.l_prime * s - level.l * u_s),
            }
        }))
    }

    /// c·z^k, for the root z of level `depth`.
    fn twist(&self, depth: usize, c: TowerElement<P>, k: i64) -> TowerElement<P> {
        let field = self.tower.floor(depth + 1);
        let level = &self.levels[depth - 1];
        if k == 0 || level.root == field.one() {
            return c;
        }
        field.mul(
            &c,
            &field.pow(
                if k > 0 {
                    &level.root
                } else {
                    &level.root_inverse
                },
                &k.unsigned_abs().into(),
            ),
        )
    }

    /// A polynomial of degree below m_{r+1} with the given residue and a value of at least V_{r+1}.
    pub fn lift(&self, value: i64, residue: &TowerElement<P>) -> Poly<R::El> {
        self.lift_at(self.depth(), value, residue)
    }

    fn lift_at(&self, depth: usize, value: i64, residue: &TowerElement<P>) -> Poly<R::El> {
        let ring = self.adic.ring;
        if residue.is_empty() {
            return Poly::new();
        }
        let Some(below) = depth.checked_sub(1) else {
            return poly::scale(
                ring,
                &ring.carry_poly(self.adic.field, residue),
                &self.adic.power(value as u64),
            );
        };
        let level = &self.levels[below];
        let s = (level.l * value).rem_euclid(level.e);
        let u = (value - s * level.h) / level.e;
        let untwisted = self.twist(depth, residue.clone(), level.l * u - level.l_prime * s);
        let digits = self
            .tower
            .split(depth, &untwisted)
            .into_iter()
            .enumerate()
            .map(|(j, c)| {
                let j = j as i64;
                self.lift_at(
                    below,
                    u - j * level.h - (s + j * level.e) * level.phi_value,
                    &c,
                )
            });
        let sum = in_powers(ring, digits, &level.phi, level.e as usize);
        if s == 0 {
            sum
        } else {
            poly::mul(ring, &sum, &poly::pow(ring, &level.phi, s as usize))
        }
    }

    /// A monic polynomial whose φ-polygon is one side of the slope of `side`, with residual
    /// polynomial `psi`: the key polynomial of the next level, or a better one for this level.
    pub fn representative(
        &self,
        phi: &[R::El],
        side: &Segment,
        psi: &[TowerElement<P>],
    ) -> Poly<R::El> {
        let ring = self.adic.ring;
        let f = psi.len() - 1;
        let step = side.e as i64 * self.phi_value() + side.h;
        let lower = psi[..f]
            .iter()
            .enumerate()
            .map(|(j, b)| self.lift((f - j) as i64 * step, b));
        in_powers(
            ring,
            lower.chain([poly::monomial(ring, ring.one(), 0)]),
            phi,
            side.e,
        )
    }
}

/// Σ digits_j·φ^(je).
fn in_powers<R: Ring>(
    ring: &R,
    mut digits: impl DoubleEndedIterator<Item = Poly<R::El>>,
    phi: &[R::El],
    e: usize,
) -> Poly<R::El> {
    let top = digits.next_back().unwrap_or_default();
    let mut power = None;
    digits.rev().fold(top, |sum, digit| {
        poly::add(
            ring,
            &poly::mul(
                ring,
                &sum,
                power.get_or_insert_with(|| poly::pow(ring, phi, e)),
            ),
            &digit,
        )
    })
}
