//! What the first digits of a member tell of its primes above p. A part of a polygon often shows a common
//! index divisor or forbids a factor, and it needs no basis, so this reaches a high degree.

use crate::cell::{Cell, Factored, Step, all};
use crate::row::Splitting;
use crate::space::ROOT;
use crate::theorem::require_monic;
use montes_algebra::{BigInt, Budget, Prime, Reduction, Result, Tower, ZPoly, poly};
use montes_integer::ring::{Integers, WordMod};
use num_integer::Integer;
use num_traits::ToPrimitive;

/// So many digits of the parameters are fixed that there are at most this many classes.
const MOST_CLASSES: u64 = 20_000;
const MOST_DIGITS: u32 = 12;

/// A factor over Q_p, each of whose primes has multiples of `e` and `f` as its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Block {
    degree: usize,
    e: usize,
    f: usize,
}

/// What all the polynomials that are congruent to one modulo a power of p have in common.
#[derive(Debug, Default)]
struct Sighting {
    primes: Splitting,
    /// The factors that those primes leave.
    rest: Vec<Block>,
    /// Whether more digits may tell more.
    lacks_digits: bool,
}

impl Sighting {
    /// For an `f` whose leading coefficient is a unit, modulo p^`digits`.
    fn new(f: &ZPoly, p: &Prime, digits: u64, budget: &Budget) -> Result<Self> {
        let field = WordMod::of(p.value().to_u64().expect("the prime is small"));
        let mut found = Self::default();
        let monic = poly::monic(&field, &field.reduce_poly(f))?;
        for (phi, exponent) in poly::factor(&field, &monic, budget)? {
            found.add_polygon(f, &field, &phi, exponent, p, digits, budget)?;
        }
        found.primes.sort_unstable();
        Ok(found)
    }

    /// The φ-polygon from the right, as far as the digits fix it. A coefficient that is 0 to all the digits
    /// lies at least that high, so a side is certain if each such bound lies above its line.
    ///
    /// Theorem (Ore). A side of slope h/e, and a factor ψ^k of its residual polynomial, give a factor of f
    /// of degree k·e·deg φ·deg ψ, whose primes have multiples of e and of deg φ·deg ψ as their e and f.
    /// If k = 1 it is one prime, with that e. A part of the polygon of length 1 is one unramified prime.
    #[allow(clippy::too_many_arguments)]
    fn add_polygon(
        &mut self,
        f: &ZPoly,
        field: &WordMod,
        phi: &[u64],
        length: usize,
        p: &Prime,
        digits: u64,
        budget: &Budget,
    ) -> Result<()> {
        let degree = phi.len() - 1;
        let coefficients = expansion(f, &field.lift_poly(phi), length + 1, budget)?;
        let height = |c: &ZPoly| {
            c.coefficients()
                .iter()
                .filter_map(|c| p.valuation(c))
                .fold(digits, u64::min)
        };
        let heights: Vec<u64> = coefficients.iter().map(height).collect();
        let mut tower = Tower::new(field);
        tower.push(tower.top().embed(phi));
        let residues = tower.top();
        let mut right = length;
        while right > 1 {
            let rise = |j: usize| (heights[j] - heights[right]) as usize;
            let by_slope =
                |i: &usize, j: &usize| (rise(*i) * (right - j)).cmp(&(rise(*j) * (right - i)));
            let left = (0..right)
                .min_by(by_slope)
                .expect("there are points to the left");
            if heights[left] == digits {
                self.lacks_digits = true;
                self.rest.push(Block {
                    degree: right * degree,
                    e: 1,
                    f: degree,
                });
                return Ok(());
            }
            let e = (right - left) / rise(left).gcd(&(right - left));
            let on_side = |j: usize| {
                let above_foot = rise(left) * (right - j) / (right - left);
                let power = p.power(heights[right] + above_foot as u64);
                coefficients[j]
                    .coefficients()
                    .iter()
                    .map(|c| c / &power)
                    .collect()
            };
            let residual: Vec<ZPoly> = (left..=right).step_by(e).map(on_side).collect();
            let residual = poly::monic(&residues, &residues.import(&residual))?;
            for (psi, k) in poly::factor(&residues, &residual, budget)? {
                let f = degree * (psi.len() - 1);
                match k {
                    1 => self.primes.push((e, f)),
                    _ => self.rest.push(Block {
                        degree: k * e * f,
                        e,
                        f,
                    }),
                }
            }
            right = left;
        }
        if right == 1 {
            self.primes.push((1, degree));
        }
        Ok(())
    }

    /// The known primes, with as many more of residue degree `f` as the rest has room for.
    fn with_most_of_degree(&self, f: usize) -> Splitting {
        let fitting = self.rest.iter().filter(|block| f.is_multiple_of(block.f));
        let more = fitting.flat_map(|block| vec![(block.e, f); block.degree / (block.e * f)]);
        self.primes.iter().copied().chain(more).collect()
    }

    fn allows_factor(&self, degree: usize) -> bool {
        let of_primes = self.primes.iter().map(|(e, f)| e * f);
        let steps = self
            .rest
            .iter()
            .flat_map(|block| vec![block.e * block.f; block.degree / (block.e * block.f)]);
        let mut is_sum = vec![false; degree + 1];
        is_sum[0] = true;
        for step in of_primes.chain(steps) {
            for total in (step..=degree).rev() {
                is_sum[total] |= is_sum[total - step];
            }
        }
        is_sum[degree]
    }
}

/// The first `count` coefficients of `f` in powers of the monic φ.
fn expansion(f: &ZPoly, phi: &ZPoly, count: usize, budget: &Budget) -> Result<Vec<ZPoly>> {
    let mut rest: Vec<BigInt> = f.coefficients().to_vec();
    let mut coefficients = Vec::new();
    for _ in 0..count {
        let (quotient, remainder) =
            poly::div_rem_within(&Integers, &rest, phi.coefficients(), budget)?;
        coefficients.push(ZPoly::new(remainder.to_vec()));
        rest = quotient.to_vec();
    }
    Ok(coefficients)
}

/// The first answer that more and more digits give, at a known small prime.
fn by_digits(cell: &Cell, ask: &dyn Fn(&Sighting) -> Option<bool>) -> Step<Option<bool>> {
    require_monic(cell)?;
    let Some((p, small)) = cell.prime().and_then(|p| Some((p, p.value().to_u64()?))) else {
        return Ok(None);
    };
    let count = cell.parameters().len().max(1) as u32;
    let are_few = |digits: &u32| {
        small
            .checked_pow(digits * count)
            .is_some_and(|n| n <= MOST_CLASSES)
    };
    let coefficients = Factored::from(&cell.image(cell.space().f())?).coefficients(ROOT)?;
    for digits in (1..=MOST_DIGITS).take_while(are_few) {
        let residues = coefficients.iter().map(|c| cell.residue(c, digits.into()));
        let f = residues.collect::<Step<ZPoly>>()?;
        let sighting = Sighting::new(&f, p, digits.into(), cell.budget())?;
        let answer = ask(&sighting);
        if answer.is_some() || !sighting.lacks_digits {
            return Ok(answer);
        }
    }
    Ok(None)
}

/// Whether p is a common index divisor, if polygons of the first order tell. `is_crowded` is Hensel's
/// criterion. It counts the primes of each residue degree, so some of the primes can show that it holds, and
/// a bound on their number that it fails.
pub fn is_index_divisor(
    cell: &Cell,
    is_crowded: &dyn Fn(&Splitting) -> bool,
) -> Step<Option<bool>> {
    by_digits(cell, &|sighting| {
        let is_divisor = is_crowded(&sighting.primes);
        let may_be =
            (1..=cell.space().degree()).any(|f| is_crowded(&sighting.with_most_of_degree(f)));
        (is_divisor || !may_be).then_some(is_divisor)
    })
}

/// False if it is seen that no member has a factor of this degree over Q_p.
pub fn may_have_factor(cell: &Cell, degree: usize) -> Step<bool> {
    let answer = by_digits(cell, &|sighting| {
        let is_allowed = sighting.allows_factor(degree);
        (!is_allowed || sighting.rest.is_empty()).then_some(is_allowed)
    })?;
    match answer {
        Some(answer) => Ok(answer),
        None => Ok(degree.is_multiple_of(step_of_one_side(cell)?)),
    }
}

/// A number that divides the degree of each factor over Q_p.
///
/// Theorem (Dumas). If the polygon of f is one side of slope h/e in lowest terms, e is such a number.
fn step_of_one_side(cell: &Cell) -> Step<usize> {
    let n = cell.space().degree();
    let coefficients = cell.image(cell.space().f())?.coefficients(ROOT);
    let constant = cell.valuation(&(&coefficients[0]).into())?;
    if constant.is_infinite() {
        return Ok(1);
    }
    let is_on_or_above = |j: usize| {
        let line = constant.scaled((n - j) as i64, n as i64)?;
        cell.valuation(&(&coefficients[j]).into())?.at_least(&line)
    };
    let height = constant.finite()?;
    if !all((1..n).map(is_on_or_above))? {
        return Ok(1);
    }
    height.start_modulo(n as i64)?;
    Ok(n / n.gcd(&(height.constant as usize)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{outcomes, prime, space};

    fn sighting(f: &str, p: u64, digits: u64) -> Sighting {
        Sighting::new(&f.parse().unwrap(), &prime(p), digits, &Budget::unlimited()).unwrap()
    }

    #[test]
    fn only_the_sides_that_the_digits_fix_are_used() {
        let few = sighting("x^4-17", 2, 2);
        assert!(few.primes.is_empty() && few.lacks_digits);
        assert_eq!(sighting("x^4-17", 2, 3).primes, [(2, 1)]);
        let all = sighting("x^4-17", 2, 4);
        assert_eq!(
            (all.primes, all.rest),
            (vec![(1, 1), (1, 1), (2, 1)], vec![])
        );
        assert_eq!(sighting("x^6-5", 2, 3).primes, [(1, 2); 3]);
    }

    #[test]
    fn a_repeated_residual_factor_is_no_prime() {
        let found = sighting("x^4+4", 2, 5);
        assert!(found.primes.is_empty() && !found.lacks_digits);
        assert_eq!(found.with_most_of_degree(1), [(2, 1); 2]);
        assert!(found.allows_factor(2) && !found.allows_factor(1));
    }

    #[test]
    fn one_side_forbids_factors_at_any_prime() {
        let pure = space("x^6-a");
        let may =
            |given: &str, degree| outcomes(&pure, 0, given, &|cell| may_have_factor(cell, degree));
        assert_eq!(may("v(a)==2", 3), [Ok(true)]);
        assert_eq!(may("v(a)==2", 2), [Ok(false)]);
        assert_eq!(may("v(a)==0", 1), [Ok(true)]);
    }
}
