//! From local bases to a global one.

use crate::triangular::require_room;
use crate::{Basis, Triangular};
use montes_algebra::{BigInt, BigUint, Budget, Error, Result, ZPoly};
use montes_integer::ring::Modular;
use montes_integer::{gcd, remove, with_modulus};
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
        let bits = |part: &Self| part.rows[part.rows.len() - 1].1.bits();
        let all_bits: u64 = parts.iter().map(bits).sum();
        let first = parts.iter().map(Self::first).min().unwrap_or(degree);
        require_room(degree, degree - first, all_bits)?;
        // The longest denominator comes first, so that no work is done modulo it.
        parts.sort_by_key(|part| std::cmp::Reverse(bits(part)));
        let row = |i: usize| {
            let mut present = parts
                .iter()
                .filter(|part| part.first() <= i)
                .map(|part| &part.rows[i - part.first()]);
            let (g, d) = present.next().expect("some part starts at the first row");
            let mut numerator = g.coefficients().to_vec();
            numerator[..i].iter_mut().for_each(|c| *c = c.mod_floor(d));
            let mut denominator = d.clone();
            for (g, d) in present {
                budget.check_before(i * all_bits as usize / 16)?;
                with_modulus!(d.magnitude(), ring => match_also(&ring, &mut numerator[..i], &denominator, g))?;
                denominator *= d;
            }
            Ok((ZPoly::new(numerator), denominator))
        };
        Ok(Self {
            degree,
            rows: (first..degree).map(row).collect::<Result<_>>()?,
        })
    }
}

/// Garner's step: adds multiples of `modulus` to the `coefficients`, to make them those of g in the ring.
fn match_also<R: Modular>(
    ring: &R,
    coefficients: &mut [BigInt],
    modulus: &BigInt,
    g: &ZPoly,
) -> Result<()> {
    let inverse = ring
        .inverse(&ring.reduce(modulus))
        .map_err(|_| Error::input("the lattices to glue share a prime"))?;
    for (c, wanted) in coefficients.iter_mut().zip(g.coefficients()) {
        let lack = ring.sub(&ring.reduce(wanted), &ring.reduce(c));
        *c += modulus * BigInt::from(ring.lift(&ring.mul(&lack, &inverse)));
    }
    Ok(())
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
