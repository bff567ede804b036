//! The Hermite basis of the lattice that some elements span.

use crate::{Basis, Element};
use montes_algebra::{BigInt, Budget, Result};
use num_integer::Integer;
use num_traits::{One, Zero};

/// The lattice of rank n that `elements` and `multiple`·Z\[ξ\] span, over `divisor`. The elements are
/// polynomials in ξ = aθ, and the basis is in θ.
pub fn span(
    n: usize,
    elements: &[Element],
    multiple: &BigInt,
    [a, divisor]: [&BigInt; 2],
    budget: &Budget,
) -> Result<Basis> {
    let denominator = elements.iter().fold(BigInt::one(), |common, element| {
        common.lcm(element.denominator())
    });
    let modulus = multiple * &denominator;
    let mut rows: Vec<Vec<BigInt>> = (0..n)
        .map(|i| [vec![BigInt::ZERO; i], vec![modulus.clone()]].concat())
        .collect();
    for element in elements {
        let scale = &denominator / element.denominator();
        let mut new: Vec<BigInt> = element
            .numerator()
            .coefficients()
            .iter()
            .map(|c| (c * &scale).mod_floor(&modulus))
            .collect();
        while let Some(top) = new.pop() {
            budget.check_before(new.len() * modulus.bits() as usize / 16)?;
            let (lead, row) = rows[new.len()].split_last_mut().expect("a row has a pivot");
            let (quotient, rest) = top.div_rem(lead);
            if !rest.is_zero() {
                let found = lead.extended_gcd(&top);
                let lead_part = &*lead / &found.gcd;
                let top_part = &top / &found.gcd;
                for (r, c) in row.iter_mut().zip(&mut new) {
                    (*r, *c) = (
                        (&found.x * &*r + &found.y * &*c).mod_floor(&modulus),
                        (&lead_part * &*c - &top_part * &*r).mod_floor(&modulus),
                    );
                }
                *lead = found.gcd;
            } else if !quotient.is_zero() {
                row.iter()
                    .zip(&mut new)
                    .for_each(|(r, c)| *c = (&*c - &quotient * r).mod_floor(&modulus));
            }
        }
    }
    for i in 0..n {
        let (lower, upper) = rows.split_at_mut(i);
        let current = &mut upper[0];
        for (j, row) in lower.iter().enumerate().rev() {
            budget.check_before(j * modulus.bits() as usize / 16)?;
            let quotient = current[j].div_floor(&row[j]);
            current
                .iter_mut()
                .zip(row)
                .filter(|_| !quotient.is_zero())
                .for_each(|(c, r)| *c = (&*c - &quotient * r).mod_floor(&modulus));
        }
    }
    let element =
        |row: Vec<BigInt>| Element::new(row.into_iter().enumerate(), &denominator * divisor);
    Ok(Basis(rows.into_iter().map(element).collect()).in_root_over(a))
}
