//! Hensel's lemma along a tree of coprime factors, with the precision doubling at each node.

use montes_algebra::BigUint;
use montes_algebra::internal::{Reduction, poly};
use montes_algebra::{BigInt, Budget, Error, Prime, Result, ZPoly};
use montes_integer::ring::Modular;
use montes_integer::{long, with_modulus};

struct Lifter<'a> {
    /// Rising powers of p, from p itself, each at most the square of the one before.
    moduli: Vec<BigInt>,
    budget: &'a Budget<'a>,
}

/// f = g·h, and t·h ≡ 1 modulo g, to the precision before that of g and h.
struct Split {
    g: ZPoly,
    h: ZPoly,
    t: ZPoly,
}

impl Lifter<'_> {
    /// From the modulus of `ring`, which is `scale`, to its square. `error` is (f - g·h)/`scale`.
    fn step<R: Modular>(&self, ring: &R, scale: &BigInt, error: &ZPoly, split: &mut Split) -> Result<()> {
        let [g, h, t, error] = [&split.g, &split.h, &split.t, error].map(|own| ring.reduce_poly(own));
        let divide = |a: &[R::El]| poly::div_rem_within(ring, a, &g, self.budget);
        let times = |a: &[R::El], b: &[R::El]| divide(&poly::mul(ring, a, b)).map(|(_, rest)| rest);
        let t = times(
            &t,
            &poly::sub(
                ring,
                &poly::trimmed(ring, [ring.small(2)].into_iter().collect()),
                &times(&t, &divide(&h)?.1)?,
            ),
        )?;
        let (quotient, rest) = divide(&error)?;
        let for_g = times(&rest, &t)?;
        let for_h = poly::sub(ring, &quotient, &poly::quotient_of_product(ring, &for_g, &h, &g));
        let moved = |own: &ZPoly, change: &[R::El]| {
            own + &ring.lift_poly(change).coefficients().iter().map(|c| long::product(c, scale)).collect()
        };
        *split = Split { g: moved(&split.g, &for_g), h: moved(&split.h, &for_h), t: ring.lift_poly(&t) };
        Ok(())
    }

    fn lift(&self, f: ZPoly, factors: &[ZPoly], found: &mut Vec<ZPoly>) -> Result<()> {
        if factors.len() == 1 {
            found.push(f);
            return Ok(());
        }
        let mut degrees =
            factors.iter().scan(0, |sum, factor| Some(*sum + factor.degree()).inspect(|next| *sum = *next));
        let (first, second) = factors
            .split_at(degrees.position(|sum| 3 * sum > f.degree()).unwrap_or(0).clamp(1, factors.len() - 1));
        let mut split = with_modulus!(self.moduli[0].magnitude(), field => {
            let product = |factors: &[ZPoly]| factors[1..].iter().fold(field.reduce_poly(&factors[0]), |product, own| poly::mul(&field, &product, &field.reduce_poly(own)));
            let (g, h) = (product(first), product(second));
            let t = poly::inverse_mod(&field, &poly::rem(&field, &h, &g), &g, self.budget)?.map_err(|_| Error::check("the factors to lift are not coprime"))?;
            Split { g: field.lift_poly(&g), h: field.lift_poly(&h), t: field.lift_poly(&t) }
        });
        for (low, high) in self.moduli.iter().zip(&self.moduli[1..]) {
            // The division by `low` is exact, and leaves numbers of about its own length.
            let signed = |c: &BigInt, part: BigUint| BigInt::from_biguint(c.sign(), part);
            let cut: ZPoly = f
                .coefficients()
                .iter()
                .map(|c| signed(c, long::div_rem(c.magnitude(), high.magnitude()).1))
                .collect();
            let error = (&cut - &(&split.g * &split.h))
                .coefficients()
                .iter()
                .map(|c| signed(c, long::div_rem(c.magnitude(), low.magnitude()).0))
                .collect();
            with_modulus!(low.magnitude(), ring => self.step(&ring, low, &error, &mut split))?;
        }
        self.lift(split.g, first, found).and_then(|()| self.lift(split.h, second, found))
    }
}

/// The monic factors of f modulo p^`precision` that reduce to the coprime monic `factors`. Their coefficients
/// need not be reduced. The leading coefficient of f is prime to p.
pub fn lift(f: &ZPoly, p: &Prime, factors: &[ZPoly], precision: u64, budget: &Budget) -> Result<Vec<ZPoly>> {
    let mut moduli: Vec<_> = std::iter::successors(Some(precision), |&k| (k > 1).then(|| k.div_ceil(2)))
        .map(|k| p.power(k))
        .collect();
    let monic = if f.is_monic() {
        f.clone()
    } else {
        with_modulus!(moduli[0].magnitude(), ring => ring.lift_poly(&poly::monic(&ring, &ring.reduce_poly(f))?))
    };
    moduli.reverse();
    let mut found = Vec::new();
    Lifter { moduli, budget }.lift(monic, factors, &mut found).map(|()| found)
}
