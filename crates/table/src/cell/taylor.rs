//! Polynomials on a box of balls, as polynomials in the offsets: y = residue + p^level·offset.

use super::region::Cell;
use crate::space::POWERS;
use montes_algebra::internal::laurent::{Laurent, Monomial, SLOTS};
use montes_algebra::internal::poly::{self, Poly};
use montes_algebra::{BigInt, Prime};
use montes_integer::ring::Integers;
use montes_integer::ring::{Modular, Ring, WordMod};
use num_traits::ToPrimitive;

/// The most points modulo p that are gone through one by one.
pub const MOST_POINTS: u64 = 200_000;

/// Expands monomials, keeping the powers of each variable.
pub struct Taylor<'a, R: Ring> {
    ring: &'a R,
    /// For each slot, the powers of its line so far.
    powers: Vec<Vec<Poly<R::El>>>,
}

impl<'a, R: Ring> Taylor<'a, R> {
    pub fn new(ring: &'a R, cell: &Cell, p: &Prime, embed: impl Fn(&BigInt) -> R::El) -> Self {
        let line = |ball: &crate::class::Ball| {
            poly::trimmed(
                ring,
                [embed(&ball.residue), embed(&p.power(ball.level.into()))]
                    .into_iter()
                    .collect(),
            )
        };
        Self {
            ring,
            powers: cell
                .balls
                .iter()
                .map(|ball| vec![poly::monomial(ring, ring.one(), 0), line(ball)])
                .collect(),
        }
    }

    /// The terms of c times a monomial with no negative exponent.
    pub fn expand(&mut self, monomial: &Monomial, c: R::El) -> Vec<(Monomial, R::El)> {
        let (ring, mut terms) = (self.ring, vec![([0; SLOTS], c)]);
        for (slot, &k) in monomial.iter().enumerate().filter(|(_, k)| **k > 0) {
            let powers = &mut self.powers[slot];
            while powers.len() <= k as usize {
                powers.push(poly::mul(ring, &powers[powers.len() - 1], &powers[1]));
            }
            let times = |(mut m, c): (Monomial, R::El)| {
                powers[k as usize]
                    .iter()
                    .zip(0..)
                    .filter(|(b, _)| !ring.is_zero(b))
                    .map(move |(b, j)| {
                        m[slot] = j;
                        (m, ring.mul(&c, b))
                    })
            };
            terms = terms
                .into_iter()
                .flat_map(times)
                .filter(|(_, c)| !ring.is_zero(c))
                .collect();
        }
        terms
    }
}

/// A nonzero polynomial over Z on a box: p^`least` times a polynomial in the offsets that is not 0 modulo p.
pub struct Leading {
    pub least: u64,
    field: Option<WordMod>,
    terms: Vec<(Monomial, BigInt)>,
}

pub fn monomial_at(ring: &WordMod, monomial: &Monomial, point: &[u64]) -> u64 {
    let powers = monomial.iter().zip(point).filter(|(k, _)| **k > 0);
    powers.fold(1, |product, (&k, x)| {
        ring.mul(
            &product,
            &if k == 1 {
                *x
            } else {
                ring.pow(x, &(k as u32).into())
            },
        )
    })
}

impl Leading {
    pub fn new(g: &Laurent, cell: &Cell, p: &Prime) -> Self {
        let mut taylor = Taylor::new(&Integers, cell, p, BigInt::clone);
        let expanded = Laurent::new(
            g.terms()
                .iter()
                .flat_map(|(m, c)| taylor.expand(m, c.clone()))
                .collect(),
            1.into(),
        );
        let valuations: Vec<u64> = expanded
            .terms()
            .iter()
            .filter_map(|(_, c)| p.valuation(c))
            .collect();
        let least = valuations.iter().copied().min().unwrap_or(0);
        let lowest = expanded
            .terms()
            .iter()
            .zip(valuations)
            .filter(|(_, v)| *v == least);
        let field = p
            .value()
            .to_u64()
            .filter(|&p| p <= MOST_POINTS)
            .map(WordMod::of);
        Self {
            least,
            field,
            terms: lowest.map(|((m, c), _)| (*m, c / p.power(least))).collect(),
        }
    }

    /// The slots that it depends on.
    pub fn slots(&self) -> impl Iterator<Item = usize> {
        (0..SLOTS).filter(|&slot| self.terms.iter().any(|(m, _)| m[slot] > 0))
    }

    /// Its zeros modulo p, unless there are too many points to try.
    fn zeros(&self) -> Option<impl Iterator<Item = Vec<u64>>> {
        let (field, mut sizes) = (self.field?, vec![1; SLOTS]);
        self.slots().for_each(|slot| {
            sizes[slot] = if POWERS.contains(&slot) {
                2
            } else {
                field.modulus()
            }
        });
        sizes.iter().try_fold(1u64, |count, size| {
            count
                .checked_mul(*size)
                .filter(|&count| count <= MOST_POINTS)
        })?;
        let terms: Vec<_> = self
            .terms
            .iter()
            .map(|(m, c)| (*m, field.reduce(c)))
            .collect();
        let value = move |point: &[u64]| {
            terms.iter().fold(0, |sum, (m, c)| {
                field.add(&sum, &field.mul(c, &monomial_at(&field, m, point)))
            })
        };
        Some(crate::class::grid(sizes).filter(move |point| value(point) == 0))
    }

    /// Whether the valuation is `least` on the whole box.
    pub fn is_constant(&self) -> bool {
        self.slots().next().is_none()
            || self.zeros().is_some_and(|mut zeros| zeros.next().is_none())
    }

    /// Whether Hensel's lemma gives a true zero in the box.
    pub fn has_simple_zero(&self) -> bool {
        let slope = |field: &WordMod, point: &[u64], slot: usize| {
            self.terms
                .iter()
                .filter(|(m, _)| m[slot] > 0)
                .fold(0, |sum, (m, c)| {
                    let lowered = std::array::from_fn(|i| m[i] - i32::from(i == slot));
                    field.add(
                        &sum,
                        &field.mul(
                            &field.reduce(&(c * m[slot])),
                            &monomial_at(field, &lowered, point),
                        ),
                    )
                })
        };
        self.field
            .zip(self.zeros())
            .is_some_and(|(field, mut zeros)| {
                zeros.any(|point| self.slots().any(|slot| slope(&field, &point, slot) != 0))
            })
    }
}
