//! The paper's corollary on pure sextic fields.

use montes_algebra::{BigInt, Error, Prime, Result};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// The discriminant of the field of an irreducible x^6 + b, given all the primes of b:
/// sgn(-b)·2^r1·3^r2·Π p^(6 - gcd(6, v_p(b))) over p > 3. Sixth powers in b are ignored.
///
/// ```
/// use montes_algebra::Prime;
///
/// let primes = [Prime::new(3)?, Prime::new(5)?];
/// assert_eq!(montes_sextic::pure_field_disc(&135.into(), &primes)?, (-2187 * 3125).into());
/// # Ok::<(), montes_algebra::Error>(())
/// ```
pub fn pure_field_disc(b: &BigInt, primes: &[Prime]) -> Result<BigInt> {
    let (mut rest, mut reduced, mut tame) = (b.clone(), b.clone(), -b.signum());
    for p in primes {
        let v = p
            .valuation(&rest)
            .ok_or_else(|| Error::input("b must not be 0"))?;
        rest /= p.power(v);
        reduced /= p.power(v - v % 6);
        if p.value().bits() > 2 {
            tame *= p.power(6 - v.gcd(&6));
        }
    }
    if rest.abs() != 1.into() {
        return Err(Error::input(
            "b has a prime factor that is not among those given",
        ));
    }
    // v_q(b), and b_q = b/q^v modulo q².
    let split = |q: u8| {
        let q = Prime::new(q).expect("2 and 3 are prime");
        let v = q.valuation(&reduced).unwrap_or(0);
        (
            v,
            (&reduced / q.power(v))
                .mod_floor(&q.power(2))
                .to_u8()
                .unwrap_or(0),
        )
    };
    let r1 = match split(2) {
        (0, 3) => 0,
        (0, _) => 6,
        (1 | 5, _) => 11,
        (3, _) => 9,
        (_, 3) => 4,
        _ => 8,
    };
    let r2 = match split(3) {
        (0, 1 | 8) => 2,
        (0, _) => 6,
        (1 | 5, _) => 11,
        (2 | 4, _) => 10,
        (_, 1 | 8) => 3,
        _ => 7,
    };
    Ok(tame * 2u32.pow(r1) * 3u32.pow(r2))
}
