//! Whether coefficients that are known modulo p^N settle an answer.
//!
//! Let p^k·O lie in the order of f, for the p-maximal order O. A change of f by a multiple of p^N
//! changes the multiplication table of O's basis by multiples of p^(N - 2k). If N - 2k exceeds d/e
//! rounded up, for the different exponent d of every prime, then the table stays the same modulo p, and
//! modulo p² where that matters, and the trace form keeps its elementary divisors. So the basis, the
//! index, the splitting and the differents stay. By Hensel's lemma the factors move by multiples of
//! p^(N - k). A completion is settled by its Eisenstein polynomial modulo p^⌊(2d + 2)/e⌋, and so by the
//! table modulo that.

use crate::answer::Local;
use montes_algebra::{Budget, Error, Prime, Result, ZPoly};
use montes_newton::Decomposition;

fn too_low(p: &Prime, digits: u64, advice: &str) -> Error {
    Error::input(format!(
        "the precision O({p}^{digits}) is too low to settle the answer{advice}"
    ))
}

/// The tree of one of the polynomials meant, if all have its answers, and its factors to `wanted` digits.
/// The answers may include the completions.
pub fn settled_tree(
    f: &ZPoly,
    p: &Prime,
    digits: u64,
    wanted: u64,
    with_completions: bool,
    budget: &Budget,
) -> Result<Decomposition> {
    let tree = match Decomposition::new(f, p, budget) {
        Err(Error::Input(_)) => return Err(too_low(p, digits, ": a factor may be repeated")),
        tree => tree?,
    };
    let primes = Local::new(&tree, p, false, budget)?.primes;
    let wildest = primes
        .iter()
        .map(|prime| prime.v_different.div_ceil(prime.e as u64))
        .max()
        .unwrap_or(0);
    let eisenstein_digits = primes
        .iter()
        .filter(|prime| with_completions && prime.e > 1)
        .map(|prime| (2 * prime.v_different + 2) / prime.e as u64);
    let table_digits = eisenstein_digits.fold(1 + wildest, u64::max);
    let needed = |k: u64| (2 * k + table_digits).max(wanted + k);
    let mut exponent = tree.v_index();
    if digits < needed(exponent) && p.valuation(f.leading()) == Some(0) {
        let basis = tree.basis(budget)?;
        exponent = basis
            .elements()
            .iter()
            .filter_map(|element| p.valuation(element.denominator()))
            .max()
            .unwrap_or(0);
    }
    if digits < needed(exponent) {
        return Err(too_low(
            p,
            digits,
            &format!("; these digits would need O({p}^{})", needed(exponent)),
        ));
    }
    Ok(tree)
}
