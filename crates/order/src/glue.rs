//! From local bases to a global one.

use crate::triangular::require_room;
use crate::{Basis, Triangular};
use montes_algebra::{BigInt, BigUint, Budget, Error, Result, ZPoly};
use montes_integer::{gcd, inverse, remove};
use num_integer::Integer;
use num_traits::{One, Pow};

impl Triangular {
    /// The sum of lattices of one `degree` whose denominators are coprime to one another.
    ///
    /// This is Theorem 1.2 of Kaur and Khanduja: the denominators multiply, and the numerators
    /// are matched by the Chinese remainder theorem. p-integral bases for all the primes of the
    /// index glue to an integral basis.
    pub fn glue(degree: usize, mut parts: Vec<Self>, budget: &Budget) -> Result<Self> {
        if parts.iter().any(|part| part.degree != degree) {
            return Err(Error::input("the lattices to glue have different degrees"));
        }
        parts.retain(|part| !part.rows.is_empty());
        if parts.len() <= 1 {
            return Ok(parts.pop().unwrap_or(Self {
                degree,
                rows: Vec::new(),
            }));
        }
        let last = |part: &Self| part.rows[part.rows.len() - 1].1.magnitude().clone();
        let modulus: BigUint = parts.iter().map(last).product();
        let idempotent = |part: &Self| {
            let others = &modulus / last(part);
            let inverse = inverse(&others, &last(part))
                .map_err(|_| Error::input("the lattices to glue share a prime"))?;
            Ok(BigInt::from(inverse * others))
        };
        let idempotents = parts.iter().map(idempotent).collect::<Result<Vec<_>>>()?;
        let first = parts.iter().map(Self::first).min().unwrap_or(degree);
        require_room(degree, degree - first, modulus.bits())?;
        let row = |i: usize| {
            budget.check_before(i * modulus.bits() as usize / 16)?;
            let present = parts
                .iter()
                .zip(&idempotents)
                .filter(|(part, _)| part.first() <= i);
            let present: Vec<_> = present
                .map(|(part, e)| (&part.rows[i - part.first()], e))
                .collect();
            let denominator: BigInt = present.iter().map(|((_, d), _)| d).product();
            let weights: Vec<_> = present
                .iter()
                .map(|((g, _), e)| (g.coefficients(), *e % &denominator))
                .collect();
            let coefficient = |j: usize| {
                weights
                    .iter()
                    .map(|(g, e)| &g[j] * e)
                    .sum::<BigInt>()
                    .mod_floor(&denominator)
            };
            Ok((
                (0..i).map(coefficient).chain([BigInt::one()]).collect(),
                denominator,
            ))
        };
        Ok(Self {
            degree,
            rows: (first..degree).map(row).collect::<Result<_>>()?,
        })
    }
}

/// The Hermite basis in θ of the order that is given by `parts` at the primes of `moduli`, and is
/// the order of f elsewhere. The parts are in terms of aθ, for the leading coefficient a > 0 of f.
///
/// The order of f = a_n x^n + ⋯ + a_0 is spanned by 1 and a_n θ^i + ⋯ + a_{n-i+1} θ for 0 < i < n.
/// Its discriminant is disc f, and it is Z\[θ\] if f is monic.
pub fn assemble(
    f: &ZPoly,
    moduli: &[BigUint],
    mut parts: Vec<Triangular>,
    budget: &Budget,
) -> Result<Basis> {
    let n = f.degree();
    if f.is_monic() {
        return Triangular::glue(n, parts, budget)?.hermite(budget);
    }
    let mut rest = f.leading().magnitude().clone();
    for modulus in moduli {
        while let Some(shared) = Some(gcd(&rest, modulus)).filter(|shared| !shared.is_one()) {
            rest = remove(&rest, &shared).1;
        }
    }
    if !rest.is_one() {
        require_room(n, n, n as u64 * rest.bits())?;
        // In terms of aθ, element i is the top of the monic transform over a^(i-1).
        let g = f.monic_transform();
        let rest = BigInt::from(rest);
        let top = |i: usize| {
            [BigInt::ZERO]
                .iter()
                .chain(&g.coefficients()[n - i + 1..])
                .cloned()
                .collect()
        };
        parts.push(Triangular::new(
            n,
            (1..n).map(|i| (top(i), Pow::pow(&rest, i - 1))).collect(),
        )?);
    }
    Ok(Triangular::glue(n, parts, budget)?
        .hermite(budget)?
        .in_root_over(f.leading()))
}
