//! The degrees of the factors of a short polynomial over F_p, from the traces of the Frobenius map.
//!
//! On F_p\[x\]/f, the k-th power of that map has as its trace the number of roots of f in F_(p^k). If p
//! exceeds the degree, the trace gives that number exactly, and no gcd is needed.

mod fixed;
mod rows;

pub use fixed::{MOST_DEGREE, Sum};

use crate::{Budget, Result};
use montes_integer::ring::WordMod;

/// Tells `found` the degrees of the factors of a monic squarefree f, rising, if f and the prime are of a
/// size for this. Says whether they are.
#[inline]
pub fn degrees(
    field: &WordMod,
    f: &[u64],
    budget: &Budget,
    found: &mut dyn FnMut(usize),
) -> Result<bool> {
    let n = f.len() - 1;
    // Entry k - 1 is the number of roots in F_(p^k), for k up to n/2.
    let mut counts = [0; rows::MOST_DEGREE / 2];
    match n {
        _ if field.modulus() <= n as u64 => return Ok(false),
        3..=fixed::MOST_DEGREE if u64::suits(field) => {
            fixed::count_roots::<u64>(field, f, &mut counts)
        }
        3..=fixed::MOST_DEGREE if u128::suits(field) => {
            fixed::count_roots::<u128>(field, f, &mut counts)
        }
        3..=rows::MOST_DEGREE if u64::suits(field) => {
            rows::count_roots(field, f, &mut counts, budget)?
        }
        _ => return Ok(false),
    }
    let mut left = n;
    for d in 1..=n / 2 {
        // The roots of lower degree have been taken away.
        let own = counts[d - 1];
        let mut multiple = 2 * d;
        while multiple <= n / 2 {
            counts[multiple - 1] -= own;
            multiple += d;
        }
        let later = left - own as usize;
        while left > later {
            found(d);
            left -= d;
        }
    }
    if left > 0 {
        found(left);
    }
    Ok(true)
}
