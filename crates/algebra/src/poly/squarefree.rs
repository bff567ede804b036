//! Squarefree decomposition over a finite field.

use super::{Poly, copy, derivative, div_rem_within, gcd};
use crate::Budget;
use montes_integer::ring::{Attempt, Field};
use num_traits::ToPrimitive;
use smallvec::SmallVec;

/// Coprime monic polynomials, each with its exponent.
pub type Powers<E> = SmallVec<[(Poly<E>, usize); 2]>;

/// Writes the monic `f` as a product of powers of squarefree polynomials. Modulo a composite
/// number, every prime of that number must exceed deg f.
#[inline(never)]
pub fn squarefree_parts<F: Field>(
    field: &F,
    f: &[F::El],
    budget: &Budget,
) -> Attempt<Powers<F::El>> {
    squarefree_parts_given(
        field,
        f,
        gcd(field, f, &derivative(field, f), budget)?,
        budget,
    )
}

/// [`squarefree_parts`], given gcd(f, f') as `rest`.
#[inline(never)]
pub fn squarefree_parts_given<F: Field>(
    field: &F,
    f: &[F::El],
    mut rest: Poly<F::El>,
    budget: &Budget,
) -> Attempt<Powers<F::El>> {
    let mut parts = Powers::new();
    let mut f = copy(f);
    let mut scale = 1;
    let divide = |a: &[F::El], d: &[F::El]| div_rem_within(field, a, d, budget);
    if let [root, _] = &rest[..] {
        // One double root is by far the commonest case.
        let square = [field.mul(root, root), field.add(root, root), field.one()];
        parts.extend(Some((divide(&f, &square)?.0, 1)).filter(|(simple, _)| simple.len() > 1));
        parts.push((rest, 2));
        return Ok(parts);
    }
    loop {
        // `radical` has the factors whose exponent is at least k and prime to p.
        let mut radical = if rest.len() == 1 {
            f
        } else {
            divide(&f, &rest)?.0
        };
        let mut k = 1;
        while radical.len() > 1 {
            if rest.len() == 1 {
                parts.push((radical, k * scale));
                break;
            }
            budget.check_before(rest.len() * field.cost())?;
            let (quotient, remainder) = divide(&rest, &radical)?;
            if remainder.is_empty() {
                rest = quotient;
            } else {
                let repeated = gcd(field, &radical, &remainder, budget)?;
                parts.push((divide(&radical, &repeated)?.0, k * scale));
                rest = divide(&rest, &repeated)?.0;
                radical = repeated;
            }
            k += 1;
        }
        if rest.len() == 1 {
            break;
        }
        // What is left is a p-th power, and a ↦ a^(q/p) inverts the Frobenius map.
        let p = field.characteristic();
        let root = field.size() / &p;
        let p = p.to_usize().expect("p is at most the degree");
        f = rest
            .iter()
            .step_by(p)
            .map(|c| field.pow(c, &root))
            .collect();
        rest = gcd(field, &f, &derivative(field, &f), budget)?;
        scale *= p;
    }
    Ok(parts)
}
