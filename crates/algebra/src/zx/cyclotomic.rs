//! Cyclotomic polynomials.

use super::ZPoly;
use montes_integer::factor_word;
use num_bigint::BigInt;

/// Euler's φ(n).
pub fn totient(n: u64) -> u64 {
    factor_word(n).iter().fold(n, |count, (p, _)| count / p * (p - 1))
}

/// Φ_n = ±Π (1 - x^(n/d))^μ(d), as a power series that is cut at its degree.
pub fn cyclotomic(n: u64) -> ZPoly {
    let mut series = vec![BigInt::ZERO; totient(n) as usize + 1];
    series[0] = if n == 1 { -1 } else { 1 }.into();
    let mut steps = vec![(n as usize, true)];
    for &(p, _) in &factor_word(n) {
        steps.extend(steps.clone().into_iter().map(|(step, multiplies)| (step / p as usize, !multiplies)));
    }
    for (step, multiplies) in steps {
        for i in step..series.len() {
            let k = if multiplies { series.len() - 1 + step - i } else { i };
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
    let (mut current, mut previous) = (ZPoly::default(), ZPoly::default());
    for (k, c) in whole.0[whole.degree() / 2..].iter().enumerate().rev() {
        budget.check()?;
        let shifted: ZPoly = [c].into_iter().chain(&current.0).cloned().collect();
        let next = &shifted - &if k == 0 { &previous + &previous } else { previous };
        (previous, current) = (current, next);
    }
    Ok(current)
}

/// Whether f is some Φ_n, and so irreducible. Up to the limit on the degree, n is below 6·φ(n).
pub fn is_cyclotomic(f: &ZPoly) -> bool {
    let degree = f.degree() as u64;
    f.is_monic()
        && f.0.iter().eq(f.0.iter().rev())
        && (degree..=6 * degree).any(|n| totient(n) == degree && cyclotomic(n) == *f)
}
