//! Irreducibility over Q, from the degrees of the p-adic factors.

use crate::number_field::Ramified;
use crate::prime_value::has_prime_value;
use crate::recombine::recombine;
use crate::trees::Trees;
use montes_algebra::{BigUint, Budget, Cyclotomic, Error, Prime, Reduction, Result, ZPoly, poly};
use montes_integer::primes;
use montes_integer::ring::{Modular, WordMod};
use num_traits::{One, ToPrimitive};

/// The factors of a polynomial over Q, as far as they were found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RationalFactors {
    /// Primitive polynomials whose product is the primitive part of f, by rising degree.
    pub factors: Vec<ZPoly>,
    /// Whether they are all proved irreducible. If not, time ran out.
    pub complete: bool,
}

impl RationalFactors {
    /// Whether f is irreducible, unless time ran out before that was known.
    pub fn is_irreducible(&self) -> Option<bool> {
        if self.factors.len() > 1 {
            Some(false)
        } else {
            self.complete.then_some(true)
        }
    }
}

/// Factors over Q a polynomial with no repeated factor.
///
/// ```
/// use montes_algebra::Budget;
///
/// let found = montes_field::rational_factors(&"x^4 + 4".parse()?, &Budget::unlimited())?;
/// assert_eq!(found.factors[0].to_string(), "x^2 - 2*x + 2");
/// # Ok::<(), montes_algebra::Error>(())
/// ```
pub fn rational_factors(f: &ZPoly, budget: &Budget) -> Result<RationalFactors> {
    f.require_separable(&budget.with_grace())?;
    factors_given(&Trees::new(f), &[], budget)
}

/// Bit d is set if some of the `degrees` add up to d.
pub fn subset_sums(degrees: &[usize]) -> BigUint {
    degrees
        .iter()
        .fold(BigUint::one(), |sums, &d| (&sums << d) | sums)
}

/// The degrees of the irreducible factors of f modulo p, with repeats, if f keeps its degree there.
/// Also whether they are all distinct factors.
pub fn degrees_modulo(f: &ZPoly, p: u64, budget: &Budget) -> Result<Option<(Vec<usize>, bool)>> {
    let field = WordMod::of(p);
    let reduced = field.reduce_poly(f);
    if reduced.len() <= f.degree() {
        return Ok(None);
    }
    let mut degrees = Vec::new();
    let mut squarefree = true;
    for (part, exponent) in poly::squarefree_parts(&field, &poly::monic(&field, &reduced)?, budget)?
    {
        degrees.extend(poly::factor_degrees(&field, &part, budget)?.repeat(exponent));
        squarefree &= exponent == 1;
    }
    Ok(Some((degrees, squarefree)))
}

/// The degrees that a factor may still have, and the prime with the fewest p-adic factors so far.
struct Evidence {
    possible: BigUint,
    best: Option<(usize, Prime)>,
}

impl Evidence {
    fn add(&mut self, f: &ZPoly, p: Prime, degrees: &[usize]) {
        self.possible &= subset_sums(degrees);
        if p.valuation(f.leading()) == Some(0)
            && self.best.as_ref().is_none_or(|best| degrees.len() < best.0)
        {
            self.best = Some((degrees.len(), p));
        }
    }

    /// Only 0 and deg f are left.
    fn proves_irreducible(&self) -> bool {
        self.possible.count_ones() == 2
    }
}

/// [`rational_factors`] for a primitive, separable f whose p-adic degrees at some primes are known.
///
/// A Galois polynomial may split into small factors modulo every good prime, yet have few factors
/// at a ramified one. So the bad primes take part, both in the sieve and in recombination.
pub(crate) fn factors_given(
    trees: &Trees,
    known: &[Ramified],
    budget: &Budget,
) -> Result<RationalFactors> {
    let mut factors = vec![trees.polynomial().clone()];
    if is_plainly_irreducible(&factors[0], known)
        || factors[0].degree() > 8 && Cyclotomic::of(&factors[0], &budget.with_grace())?.is_some()
    {
        return Ok(RationalFactors {
            factors,
            complete: true,
        });
    }
    let outcome = gather(trees, known, budget).and_then(|evidence| match &evidence.best {
        Some((_, p)) if !evidence.proves_irreducible() => recombine(
            &mut factors,
            &*trees.at(p, budget)?,
            &evidence.possible,
            budget,
        ),
        _ => Ok(()),
    });
    factors.sort_by(ZPoly::compare);
    match outcome {
        Ok(()) | Err(Error::TimedOut) => Ok(RationalFactors {
            factors,
            complete: outcome.is_ok(),
        }),
        Err(other) => Err(other),
    }
}

/// The sieve of degrees in one word, where the `known` primes leave room for a linear factor at most.
fn is_plainly_irreducible(f: &ZPoly, known: &[Ramified]) -> bool {
    let n = f.degree();
    if n >= 64 {
        return false;
    }
    let sums = |above: &Ramified| {
        let degrees = above.primes.iter().map(|q| q.e * q.f);
        degrees.fold(1u64, |sums, d| sums | sums << d)
    };
    // The smaller of two factors has a degree from 1 to n/2.
    let lower_half = (2 << (n / 2)) - 2;
    match known.iter().map(sums).fold(lower_half, |a, b| a & b) {
        0 => true,
        0b10 => lacks_a_root_modulo_a_small_prime(f),
        _ => false,
    }
}

/// Whether f keeps its degree and has no root modulo one of the first six primes. They are all tried at once.
fn lacks_a_root_modulo_a_small_prime(f: &ZPoly) -> bool {
    const PRODUCT: u32 = 2 * 3 * 5 * 7 * 11 * 13;
    let ring = WordMod::of(PRODUCT.into());
    let mut values = [0; 13];
    for (c, step) in f.coefficients().iter().rev().zip(0..) {
        // Four steps of Horner's rule stay within 32 bits.
        if step % 4 == 0 && step > 0 {
            values = values.map(|value| value % PRODUCT);
        }
        let c = ring.reduce(c) as u32;
        for (value, x) in values.iter_mut().zip(0..) {
            *value = *value * x + c;
        }
    }
    let lead = ring.reduce(f.leading()) as u32;
    let lacks = |p: u32| {
        let is_unit = |value: &u32| !value.is_multiple_of(p);
        values[..p as usize]
            .iter()
            .fold(is_unit(&lead), |all, value| all & is_unit(value))
    };
    lacks(2) | lacks(3) | lacks(5) | lacks(7) | lacks(11) | lacks(13)
}

fn gather(trees: &Trees, known: &[Ramified], budget: &Budget) -> Result<Evidence> {
    let f = trees.polynomial();
    let mut evidence = Evidence {
        possible: (BigUint::one() << (f.degree() + 1)) - 1u8,
        best: None,
    };
    for above in known {
        let degrees: Vec<usize> = above.primes.iter().map(|q| q.e * q.f).collect();
        evidence.add(f, above.p.clone(), &degrees);
    }
    let least = (1..)
        .find(|&d| evidence.possible.bit(d))
        .expect("deg f is possible");
    if !evidence.proves_irreducible() && has_prime_value(f, least as u32) {
        evidence.possible = subset_sums(&[f.degree()]);
    }
    for (tried, p) in primes(u32::MAX.into()).enumerate() {
        // The more factors there are to recombine, the more primes are worth a try.
        let enough = |(count, _): &(usize, Prime)| tried >= (2 * count).min(60);
        if evidence.proves_irreducible() || evidence.best.as_ref().is_some_and(enough) {
            break;
        }
        budget.check_before(f.degree() * f.degree() + tried)?;
        let degrees = match degrees_modulo(f, p.value().to_u64().expect("a small prime"), budget)? {
            Some((degrees, true)) => degrees,
            _ => trees
                .splitting(&p, budget)?
                .iter()
                .map(|(e, f)| e * f)
                .collect(),
        };
        evidence.add(f, p, &degrees);
    }
    Ok(evidence)
}

#[test]
fn small_primes_are_tried_together_as_one_by_one() {
    let mut random = montes_integer::random::Random::new(5);
    for round in 0..3000 {
        let lower = (0..2 + round % 6).map(|_| random.between(-40_000, 40_000));
        let f: ZPoly = lower.chain([1 + round % 15]).collect();
        let lacks = |p: u64| {
            let field = WordMod::of(p);
            let reduced = field.reduce_poly(&f);
            reduced.len() > f.degree() && (0..p).all(|x| poly::evaluate(&field, &reduced, &x) != 0)
        };
        let expected = [2, 3, 5, 7, 11, 13].into_iter().any(lacks);
        assert_eq!(lacks_a_root_modulo_a_small_prime(&f), expected, "{f}");
    }
}
