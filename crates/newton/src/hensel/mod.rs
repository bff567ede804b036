//! Hensel's lemma along a tree of coprime factors.

mod digits;
mod doubling;

use digits::Digits;
use doubling::Doubling;
use montes_algebra::poly::{self, Poly};
use montes_algebra::{Budget, Error, Prime, Reduction, Result, ZPoly};
use montes_integer::ring::Ring;
use montes_integer::with_modulus;

/// f = g·h, and t·h ≡ 1 modulo g. Once they are lifted, t is one step behind the others.
struct Split {
    g: ZPoly,
    h: ZPoly,
    t: ZPoly,
}

/// A way to lift two factors, with its own form for monic polynomials.
trait Lifter {
    type Poly;

    fn enter(&self, f: ZPoly) -> Self::Poly;
    fn leave(&self, f: Self::Poly) -> ZPoly;
    /// The g and h of a split modulo p, to the full precision, with their product checked.
    fn split(&self, f: &Self::Poly, split: Split) -> Result<[Self::Poly; 2]>;
}

pub fn wrong_product() -> Error {
    Error::check("the p-adic factors do not multiply to the polynomial")
}

/// From 1 up to `last`, each at most twice the one before.
fn exponents(last: u64) -> impl Iterator<Item = u64> {
    (0..=last.next_power_of_two().ilog2())
        .rev()
        .map(move |halvings| last.div_ceil(1 << halvings))
}

/// Newton's step for an inverse t of h modulo g.
fn closer_inverse<R: Ring>(
    ring: &R,
    t: &[R::El],
    h: &[R::El],
    g: &[R::El],
    budget: &Budget,
) -> Result<Poly<R::El>> {
    let rest = |a: &[R::El]| poly::div_rem_within(ring, a, g, budget).map(|(_, rest)| rest);
    let near_one = rest(&poly::mul(ring, t, &rest(h)?))?;
    rest(&poly::mul(
        ring,
        t,
        &poly::sub(ring, &poly::monomial(ring, ring.small(2), 0), &near_one),
    ))
}

fn along_tree<L: Lifter>(
    lifter: &L,
    f: ZPoly,
    p: &Prime,
    factors: &[ZPoly],
    budget: &Budget,
) -> Result<Vec<ZPoly>> {
    let (mut pending, mut found) = (vec![(lifter.enter(f), factors)], Vec::new());
    while let Some((f, factors)) = pending.pop() {
        if factors.len() == 1 {
            found.push(lifter.leave(f));
            continue;
        }
        let (degree, mut sum) = (factors.iter().map(ZPoly::degree).sum(), 0);
        let third = factors
            .iter()
            .position(|factor| (sum += 3 * factor.degree(), sum > degree).1);
        let (first, second) = factors.split_at(third.unwrap_or(0).clamp(1, factors.len() - 1));
        let split = with_modulus!(p.value(), field => {
            let [g, h] = [first, second].map(|factors| {
                let reduced = factors.iter().map(|own| field.reduce_poly(own));
                reduced.reduce(|a, b| poly::mul(&field, &a, &b)).expect("each side has a factor")
            });
            let t = poly::inverse_mod(&field, &poly::rem(&field, &h, &g), &g, budget)?
                .map_err(|_| Error::check("the factors to lift are not coprime"))?;
            Split { g: field.lift_poly(&g), h: field.lift_poly(&h), t: field.lift_poly(&t) }
        });
        let [g, h] = lifter.split(&f, split)?;
        pending.extend([(h, second), (g, first)]);
    }
    Ok(found)
}

/// The monic factors of f modulo p^`precision` that reduce to the coprime monic `factors`. Their coefficients
/// need not be reduced. The leading coefficient of f is prime to p.
pub fn lift(
    f: &ZPoly,
    p: &Prime,
    factors: &[ZPoly],
    precision: u64,
    budget: &Budget,
) -> Result<Vec<ZPoly>> {
    let monic = if f.is_monic() {
        f.clone()
    } else {
        with_modulus!(p.power(precision).magnitude(), ring => ring.lift_poly(&poly::monic(&ring, &ring.reduce_poly(f))?))
    };
    match Digits::new(f.degree(), p, precision, budget) {
        Some(digits) => along_tree(&digits, monic, p, factors, budget),
        None => along_tree(
            &Doubling::new(p, precision, budget),
            monic,
            p,
            factors,
            budget,
        ),
    }
}

#[test]
fn both_ways_lift_to_the_true_factors() {
    let (mut random, budget) = (montes_integer::random::Random::new(3), &Budget::unlimited());
    for (p, precision) in [
        (2u64, 1),
        (2, 62),
        (2, 63),
        (3, 20),
        (3, 40),
        (7, 700),
        (65_537, 9),
        ((1 << 50) - 27, 5),
    ] {
        let p = Prime::new(p).unwrap();
        let (modulus, bases) = (
            p.power(precision),
            ["x", "(x+1)^3", "x^2+x+1"].map(|g| g.parse::<ZPoly>().unwrap()),
        );
        let cut = |f: &ZPoly| {
            f.coefficients()
                .iter()
                .map(|c| num_integer::Integer::mod_floor(c, &modulus))
                .collect::<ZPoly>()
        };
        let factors = bases.each_ref().map(|g| {
            g + &(0..g.degree())
                .map(|_| montes_algebra::BigInt::from(random.between(-99, 99)).pow(41) * p.power(1))
                .collect()
        });
        let f = &(&factors[0] * &factors[1]) * &factors[2];
        let by_digits = along_tree(
            &Digits::new(6, &p, precision, budget).unwrap(),
            f.clone(),
            &p,
            &bases,
            budget,
        );
        for found in [
            by_digits,
            along_tree(&Doubling::new(&p, precision, budget), f, &p, &bases, budget),
        ] {
            assert!(
                found.unwrap().iter().map(cut).eq(factors.iter().map(cut)),
                "{p}^{precision}"
            );
        }
    }
}
