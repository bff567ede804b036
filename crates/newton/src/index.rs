//! The index alone, when the discriminant is known.

use crate::adic::{Adic, with_precision};
use crate::forest::{Grower, Modulus};
use crate::{Pairs, PrimeIdeal};
use montes_algebra::poly::{self, Poly, Shape};
use montes_algebra::{Budget, Prime, Reduction, Result, ZPoly};
use montes_integer::ring::{Attempt, Modular, WordMod};
use montes_integer::{remove_word, with_modulus};
use num_traits::ToPrimitive;
use smallvec::SmallVec;

/// Up to this degree, the degrees of the factors modulo p are found sooner than with a tree.
const MOST_DEGREE: usize = 32;

/// Gives the index where polygons are needed for it.
pub type Polygons<'a> = &'a dyn Fn() -> Result<u64>;

/// The exponent of the modulus in the index of the primitive f, given its exponent `v_disc` in
/// disc f. The modulus must be coprime to the rest of disc f. A caller that keeps trees draws the `polygons` itself.
pub fn index_modulo(
    f: &ZPoly,
    modulus: Modulus,
    v_disc: u64,
    polygons: Option<Polygons>,
    budget: &Budget,
) -> Attempt<u64> {
    // A composite is worked on regardless, as that may split it.
    if v_disc < 2 && modulus.is_prime() {
        return Ok(0);
    }
    with_modulus!(modulus.value(), field => {
        let grower = Grower { f, field: &field, modulus, record: false, v_disc: Some(v_disc), lifts: &[], budget };
        index(&grower, v_disc, polygons)
    })
}

/// Dedekind's criterion comes first. A repeated φ with p² ∤ a_0 has an Eisenstein polygon, which
/// adds nothing to the index and at least (ω - 1)·deg φ to the discriminant. Any other adds at
/// least deg φ to the index. Where these bounds meet, no polygon need be drawn.
fn index<P: Modular>(grower: &Grower<P>, v_disc: u64, polygons: Option<Polygons>) -> Attempt<u64> {
    let Grower {
        f,
        field,
        modulus,
        budget,
        ..
    } = *grower;
    let reduced = poly::monic(field, &field.reduce_poly(f))?;
    let at_infinity = f.degree() + 1 - reduced.len();
    let common = poly::gcd(field, &reduced, &poly::derivative(field, &reduced), budget)?;
    // A composite goes on, as the next steps may split it.
    if at_infinity < 2 && (modulus.is_prime() || v_disc.is_multiple_of(2)) {
        match common.len() as u64 - 1 {
            // One double root, at an odd prime: the quadratic factor has a discriminant of
            // valuation 0 or 1.
            1 => return Ok(v_disc / 2),
            // Below p, the degree is Σ (ω - 1)·deg φ. That is the least valuation possible, which
            // only Eisenstein polygons reach.
            degree
                if degree == v_disc && modulus.is_prime() && *modulus.value() > degree.into() =>
            {
                return Ok(0);
            }
            _ => {}
        }
    }
    let mut doubtful = SmallVec::<[_; 2]>::new();
    let mut least = 0;
    let mut room = v_disc;
    for (part, omega) in poly::squarefree_parts_given(field, &reduced, common, budget)? {
        if omega > 1 {
            let remainder = with_precision!(field, modulus.value(), 2, adic => remainder_over_p(&adic, f, &part, budget))?;
            let deep = poly::gcd(field, &part, &remainder, budget)?;
            room -= ((part.len() - deep.len()) * (omega - 1)) as u64;
            least += deep.len() as u64 - 1;
            if deep.len() > 1 {
                doubtful.push((deep, omega));
            }
        }
    }
    if least == room / 2 {
        return Ok(least);
    } else if let Some(polygons) = polygons {
        return Ok(polygons()?);
    }
    let mut index = if at_infinity > 1 {
        grower.infinite(at_infinity)?.index
    } else {
        0
    };
    for (part, omega) in doubtful {
        grower.finite(part, omega, |branch| index += branch.index)?;
    }
    Ok(index)
}

/// (f mod g)/p modulo p, for g dividing f modulo p.
#[inline]
fn remainder_over_p<R: Modular, P: Modular>(
    adic: &Adic<R, P>,
    f: &ZPoly,
    g: &[P::El],
    budget: &Budget,
) -> Result<Poly<P::El>> {
    let ring = adic.ring;
    let remainder = poly::expansion(
        ring,
        &ring.reduce_poly(f),
        &ring.carry_poly(adic.field, g),
        1,
        budget,
    )?;
    Ok(adic
        .leading_part(&remainder)
        .map_or_else(Poly::new, |(_, part)| part))
}

/// How f factors modulo p, if both are small, f keeps its degree, and its repeated factors are linear.
#[inline]
fn small_shape(f: &ZPoly, p: &Prime, budget: &Budget) -> Result<Option<(WordMod, Shape)>> {
    let is_small = |p: &u64| p >> WordMod::BITS == 0 && (1..=MOST_DEGREE).contains(&f.degree());
    let Some(field) = p.value().to_u64().filter(is_small).map(WordMod::of) else {
        return Ok(None);
    };
    let mut reduced = field.reduce_poly(f);
    if reduced.len() <= f.degree() {
        return Ok(None);
    }
    if !f.is_monic() {
        reduced = poly::monic(&field, &reduced)?;
    }
    Ok(Shape::new(&field, &reduced, budget)?.map(|shape| (field, shape)))
}

/// The primes above p with no tree, if f and p are small and p divides neither disc f nor the leading coefficient.
pub fn unramified_primes(f: &ZPoly, p: &Prime, budget: &Budget) -> Result<Option<Vec<PrimeIdeal>>> {
    let found = small_shape(f, p, budget)?;
    let Some((field, shape)) = found
        .as_ref()
        .filter(|(_, shape)| shape.repeated.is_empty())
    else {
        return Ok(None);
    };
    let mut primes = Vec::with_capacity(f.degree());
    let unramified = |f| PrimeIdeal {
        e: 1,
        f,
        v_different: 0,
    };
    shape.simple_degrees(field, budget, &mut |f| primes.push(unramified(f)))?;
    Ok(Some(primes))
}

/// The pairs (e, f) above a p that divides neither the index nor the leading coefficient, by Dedekind's theorem.
pub fn plain_splitting(f: &ZPoly, p: &Prime, budget: &Budget) -> Result<Pairs> {
    if let Some((field, shape)) = &small_shape(f, p, budget)? {
        let mut pairs = Pairs::new();
        shape.simple_degrees(field, budget, &mut |f| pairs.push((1, f)))?;
        pairs.extend(shape.repeated.iter().map(|&(_, e)| (e, 1)));
        pairs.sort_unstable();
        return Ok(pairs);
    }
    with_modulus!(p.value(), field => {
        let reduced = poly::monic(&field, &field.reduce_poly(f))?;
        let mut pairs = Pairs::new();
        for (part, e) in poly::squarefree_parts(&field, &reduced, budget)? {
            pairs.extend(poly::factor_degrees(&field, &part, budget)?.into_iter().map(|f| (e, f)));
        }
        pairs.sort_unstable();
        Ok(pairs)
    })
}

/// The primes with these pairs (e, f), if v_p(d_K) settles their different exponents. It does unless
/// two of them are wild: a tame one has e - 1, and a wild one up to e·v_p(e) more.
#[inline]
pub fn primes_given(
    pairs: &[(usize, usize)],
    p: &Prime,
    v_field_disc: u64,
) -> Option<Vec<PrimeIdeal>> {
    let mut primes: Vec<_> = pairs
        .iter()
        .map(|&(e, f)| PrimeIdeal {
            e,
            f,
            v_different: e as u64 - 1,
        })
        .collect();
    let excess = v_field_disc.checked_sub(PrimeIdeal::v_field_disc(&primes))?;
    let word = p.value().to_u64();
    let room = |prime: &PrimeIdeal| match word {
        Some(p) if p <= prime.e as u64 => prime.e as u64 * remove_word(prime.e as u64, p).0,
        _ => 0,
    };
    let mut wild = primes.iter_mut().filter(|prime| room(prime) > 0);
    match (wild.next(), wild.next()) {
        (None, _) if excess == 0 => {}
        (Some(only), None)
            if excess.is_multiple_of(only.f as u64)
                && (1..=room(only)).contains(&(excess / only.f as u64)) =>
        {
            only.v_different += excess / only.f as u64
        }
        _ => return None,
    }
    Some(primes)
}
