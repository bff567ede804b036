//! Hensel's lemma along a tree of coprime factors.

mod digits;
mod doubling;

use digits::Digits;
use doubling::Doubling;
use montes_algebra::poly::{self, Poly};
use montes_algebra::{Budget, Error, Prime, Reduction, Result, ZPoly};
use montes_integer::ring::{Modular, Ring};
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
    let two = poly::monomial(ring, ring.small(2), 0);
    let correction = poly::sub(ring, &two, &near_one);
    rest(&poly::mul(ring, t, &correction))
}

/// Two nonempty groups of two or more factors. The first has up to a third of the degree, unless it is one factor.
fn two_groups(factors: &[ZPoly]) -> (&[ZPoly], &[ZPoly]) {
    let degree: usize = factors.iter().map(ZPoly::degree).sum();
    let mut count = 1;
    let mut taken = factors[0].degree();
    while count + 1 < factors.len() && 3 * (taken + factors[count].degree()) <= degree {
        taken += factors[count].degree();
        count += 1;
    }
    factors.split_at(count)
}

/// The products of two groups of factors modulo p.
fn split_modulo_p<F: Modular>(field: &F, groups: [&[ZPoly]; 2], budget: &Budget) -> Result<Split> {
    let [g, h] = groups.map(|group| {
        let reduced = group.iter().map(|factor| field.reduce_poly(factor));
        reduced
            .reduce(|a, b| poly::mul(field, &a, &b))
            .expect("each group has a factor")
    });
    let t = poly::inverse_mod(field, &poly::rem(field, &h, &g), &g, budget)?
        .map_err(|_| Error::check("the factors to lift are not coprime"))?;
    Ok(Split {
        g: field.lift_poly(&g),
        h: field.lift_poly(&h),
        t: field.lift_poly(&t),
    })
}

fn along_tree<L: Lifter>(
    lifter: &L,
    f: ZPoly,
    p: &Prime,
    factors: &[ZPoly],
    budget: &Budget,
) -> Result<Vec<ZPoly>> {
    let mut pending = vec![(lifter.enter(f), factors)];
    let mut found = Vec::new();
    while let Some((f, factors)) = pending.pop() {
        if factors.len() == 1 {
            found.push(lifter.leave(f));
            continue;
        }
        let (first, second) = two_groups(factors);
        let split =
            with_modulus!(p.value(), field => split_modulo_p(&field, [first, second], budget))?;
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
        with_modulus!(p.power(precision).magnitude(), ring => {
            let reduced = ring.reduce_poly(f);
            ring.lift_poly(&poly::monic(&ring, &reduced)?)
        })
    };
    match Digits::new(f.degree(), p, precision, budget) {
        Some(digits) => along_tree(&digits, monic, p, factors, budget),
        None => {
            let doubling = Doubling::new(p, precision, budget);
            along_tree(&doubling, monic, p, factors, budget)
        }
    }
}

#[test]
fn both_ways_lift_to_the_true_factors() {
    let mut random = montes_integer::random::Random::new(3);
    let budget = &Budget::unlimited();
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
        let modulus = p.power(precision);
        let bases = ["x", "(x+1)^3", "x^2+x+1"].map(|g| g.parse::<ZPoly>().unwrap());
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
