//! Searches in the residue field for small coefficients.

use super::balanced;
use montes_algebra::poly::{self, Quotient};
use montes_algebra::{BigInt, BigUint, Budget, Error, Prime, Reduction, Result, Tower, ZPoly};
use montes_integer::ring::{Field, Ring};
use montes_integer::with_modulus;
use num_integer::Integer;

/// Whether the field with p^f elements is small enough for these searches. Finding a root there takes some
/// f^5·log p products modulo p.
pub fn can_search(p: &Prime, f: usize) -> bool {
    const GREATEST_DEGREE: usize = 16;
    const GREATEST_SIZE: u64 = 2048;
    f <= GREATEST_DEGREE && (f * f) as u64 * p.value().bits() <= GREATEST_SIZE
}

/// The polynomials of degree below `length` modulo p, with the digits 0, 1, -1, 2, -2, …. All that can be written
/// with the first few digits come before any that needs another.
fn small_polynomials(p: &Prime, length: usize) -> impl Iterator<Item = ZPoly> {
    let digit = |rank: u64| {
        let size = BigInt::from(rank.div_ceil(2));
        if rank.is_odd() { size } else { -size }
    };
    let p = u64::try_from(p.value()).unwrap_or(u64::MAX);
    (1..=p).flat_map(move |base| {
        let count = base.saturating_pow(length as u32);
        // With one coefficient, only the last number has the new digit.
        let first = if length == 1 { base - 1 } else { 0 };
        (first..count).filter_map(move |mut number| {
            let mut ranks = Vec::new();
            for _ in 0..length {
                ranks.push(number % base);
                number /= base;
            }
            let is_new = ranks.contains(&(base - 1));
            is_new.then(|| ranks.into_iter().map(digit).collect())
        })
    })
}

/// The first monic polynomial of degree f that is irreducible modulo p.
pub fn first_irreducible(p: &Prime, f: usize, budget: &Budget) -> Result<ZPoly> {
    for tail in small_polynomials(p, f) {
        budget.check()?;
        let candidate = &ZPoly::monomial(1, f) + &tail;
        let is_irreducible = with_modulus!(p.value(), field => {
            let factors = poly::factor(&field, &field.reduce_poly(&candidate), budget)?;
            factors[0].0.len() == f + 1
        });
        if is_irreducible {
            return Ok(candidate);
        }
    }
    Err(Error::check("no polynomial is irreducible modulo p"))
}

/// A root of an irreducible polynomial U in F_p\[y\]/m.
pub struct Root {
    /// U.
    pub polynomial: ZPoly,
    /// The root, as a polynomial in y.
    pub value: ZPoly,
    /// 1/U' there.
    pub inverse_derivative: ZPoly,
}

/// A generator of F_p\[y\]/`modulus` with a small polynomial. It is y if the field is too large to search.
pub fn small_model(modulus: &ZPoly, p: &Prime, budget: &Budget) -> Result<Root> {
    let f = modulus.degree();
    let own = balanced(modulus, &p.power(1));
    let polynomial = if f == 1 {
        ZPoly::monomial(1, 1)
    } else if can_search(p, f) {
        first_irreducible(p, f, budget)?
    } else {
        own.clone()
    };
    with_modulus!(p.value(), base => {
        let mut tower = Tower::new(&base);
        let over_base = tower.top().embed(&base.reduce_poly(modulus));
        let y = tower.push(over_base);
        let field = tower.top();
        let embedded = field.embed(&base.reduce_poly(&polynomial));
        let root = if polynomial == own {
            y
        } else {
            let linear = poly::factor_squarefree(&field, &embedded, budget)?;
            field.neg(&linear[0][0])
        };
        let derivative = poly::evaluate(&field, &poly::derivative(&field, &embedded), &root);
        Ok(Root {
            value: base.lift_poly(&root),
            inverse_derivative: base.lift_poly(&field.inverse(&derivative)?),
            polynomial,
        })
    })
}

/// The first p·c for which x^e + p·c has the field of x^e + `radicand`, where p does not divide e.
///
/// By Hensel's lemma that is so if p·c/`radicand` is an e-th power in the residue field F_p\[t\]/`unramified`.
pub fn small_radicand(
    radicand: &ZPoly,
    e: usize,
    unramified: &ZPoly,
    p: &Prime,
    budget: &Budget,
) -> Result<ZPoly> {
    let (f, prime) = (unramified.degree(), p.power(1));
    let units = p.power(f as u64).magnitude() - 1u32;
    let classes = units.gcd(&BigUint::from(e));
    if classes == BigUint::from(1u32) {
        return Ok(ZPoly::monomial(prime, 0));
    }
    if !can_search(p, f) {
        return Ok(radicand.clone());
    }
    let unit: ZPoly = radicand.coefficients().iter().map(|c| c / &prime).collect();
    let exponent = units / classes;
    with_modulus!(p.value(), base => {
        let modulus = base.reduce_poly(unramified);
        let field = Quotient::new(&base, &modulus);
        let class = |c: &ZPoly| field.pow(&base.reduce_poly(c), &exponent);
        let wanted = class(&unit);
        for candidate in small_polynomials(p, f) {
            budget.check()?;
            if class(&candidate) == wanted {
                return Ok(candidate.scaled(&prime));
            }
        }
    });
    Ok(radicand.clone())
}
