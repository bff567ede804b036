//! Cyclotomic polynomials.

use super::ZPoly;
use montes_integer::{factor_word, long};
use num_bigint::BigInt;

/// Euler's φ(n).
pub fn totient(n: u64) -> u64 {
    factor_word(n)
        .iter()
        .fold(n, |count, (p, _)| count / p * (p - 1))
}

/// Φ_n = ±Π (1 - x^(n/d))^μ(d), as a power series that is cut at its degree.
pub fn cyclotomic(n: u64) -> ZPoly {
    let mut series = vec![BigInt::ZERO; totient(n) as usize + 1];
    series[0] = if n == 1 { -1 } else { 1 }.into();
    let mut steps = vec![(n as usize, true)];
    for &(p, _) in &factor_word(n) {
        steps.extend(
            steps
                .clone()
                .into_iter()
                .map(|(step, multiplies)| (step / p as usize, !multiplies)),
        );
    }
    for (step, multiplies) in steps {
        for i in step..series.len() {
            let k = if multiplies {
                series.len() - 1 + step - i
            } else {
                i
            };
            let lower = series[k - step].clone();
            series[k] += if multiplies { -lower } else { lower };
        }
    }
    ZPoly::new(series)
}

/// The minimal polynomial of ζ_n + 1/ζ_n, from Φ_n(x) = x^m·(c_0 + Σ c_k·(x^k + x^-k)), by Clenshaw's rule.
pub fn real_cyclotomic(n: u64, budget: &crate::Budget) -> crate::Result<ZPoly> {
    if n <= 2 {
        return Ok(ZPoly::from_iter([if n == 1 { -2 } else { 2 }, 1]));
    }
    let whole = cyclotomic(n);
    let mut current = ZPoly::default();
    let mut previous = ZPoly::default();
    for (k, c) in whole.0[whole.degree() / 2..].iter().enumerate().rev() {
        budget.check()?;
        let shifted: ZPoly = [c].into_iter().chain(&current.0).cloned().collect();
        let next = &shifted
            - &if k == 0 {
                &previous + &previous
            } else {
                previous
            };
        previous = current;
        current = next;
    }
    Ok(current)
}

/// The minimal polynomial of ζ_n, or of ζ_n + 1/ζ_n if it is real. Its root generates the ring of integers.
#[derive(Clone, Copy)]
pub struct Cyclotomic {
    n: u64,
    pub is_real: bool,
}

impl Cyclotomic {
    /// Recognises one of degree above 1. Up to the limit on the degree, n is below 6·φ(n).
    pub fn of(f: &ZPoly, budget: &crate::Budget) -> crate::Result<Option<Self>> {
        let orders = |degree: u64| (degree..=6 * degree).filter(move |&n| totient(n) == degree);
        let degree = f.degree() as u64;
        let small = |place: usize, most: u64| f.0[place].magnitude() <= &most.into();
        if degree < 2 || !f.is_monic() || !small(0, 2) || !small(f.degree() - 1, 1) {
            return Ok(None);
        } else if f.0.iter().eq(f.0.iter().rev())
            && let Some(n) = orders(degree).find(|&n| cyclotomic(n) == *f)
        {
            return Ok(Some(Self { n, is_real: false }));
        }
        // x^m·f(x + 1/x) would be Φ_n, which is first tried at 2.
        let at_two =
            f.0.iter()
                .rev()
                .zip(0usize..)
                .fold(BigInt::ZERO, |sum, (c, k)| sum * 5 + (c << k));
        let is_near = at_two.bits().abs_diff(2 * degree) <= 2;
        for n in orders(if is_near { 2 * degree } else { 1 }) {
            budget.check()?;
            if cyclotomic(n).evaluate(&2.into()) == at_two && real_cyclotomic(n, budget)? == *f {
                return Ok(Some(Self { n, is_real: true }));
            }
        }
        Ok(None)
    }

    /// Q(ζ_n) has the discriminant ±n^φ/Π p^(φ/(p-1)), for φ = φ(n). That is the square of the real subfield's,
    /// times the norm of (ζ - 1/ζ)², which is p for an odd prime power, 4 for a power of 2, and else 1.
    pub(super) fn discriminant(self) -> BigInt {
        let n = if self.n % 4 == 2 { self.n / 2 } else { self.n };
        let degree = totient(n);
        let primes = factor_word(n);
        let mut size = BigInt::from(1);
        for &(p, k) in &primes {
            let whole = k * degree - degree / (p - 1);
            let in_norm = match primes[..] {
                [(2, _)] => 2,
                [_] => 1,
                _ => 0,
            };
            let exponent = if self.is_real {
                (whole - in_norm) / 2
            } else {
                whole
            };
            size = long::product(&size, &long::power(&p.into(), exponent));
        }
        if !self.is_real && degree % 4 == 2 {
            -size
        } else {
            size
        }
    }
}

#[test]
fn the_closed_form_is_the_discriminant() {
    let budget = &crate::Budget::unlimited();
    let mut recognised = 0;
    for n in 3..130 {
        for f in [cyclotomic(n), real_cyclotomic(n, budget).unwrap()] {
            if let Some(field) = Cyclotomic::of(&f, budget).unwrap() {
                assert_eq!(
                    Ok([field.discriminant()]),
                    f.modular_discriminant(budget),
                    "{f}"
                );
                recognised += 1;
            }
        }
    }
    assert!(recognised > 200);
}
