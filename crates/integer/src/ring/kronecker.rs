//! Products in Z\[x\] by Kronecker substitution: one product of integers, at x a power of two.

use super::sequence::Sequence;
use crate::{Budget, Result};
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::Zero;

pub fn product(a: &[BigInt], b: &[BigInt], budget: &Budget) -> Result<Sequence<BigInt>> {
    let len = a.len() + b.len() - 1;
    let height = |f: &[BigInt]| f.iter().map(BigInt::bits).max().unwrap_or(0);
    let terms = |f: &[BigInt]| f.iter().filter(|c| !c.is_zero()).count();
    let short = terms(a).min(terms(b));
    let pairs = terms(a) * terms(b);
    if short < 12 || pairs < 6 * len {
        return term_by_term(a, b, budget);
    }
    // Each slot has room for a coefficient of the product and its sign.
    let width = (height(a) + height(b) + u64::from(short.ilog2()) + 2).div_ceil(32) as usize;
    let packed = crate::long::product_within(pack(a, width), pack(b, width), budget)?;
    let (sign, digits) = packed.to_u32_digits();
    let full = BigInt::from(1u8) << (32 * width);
    let mut slots = digits.chunks(width);
    let mut borrowed = false;
    let mut unpack = || {
        let mut c =
            BigInt::from(BigUint::from_slice(slots.next().unwrap_or(&[]))) + u8::from(borrowed);
        borrowed = c.bits() >= 32 * width as u64;
        if borrowed {
            c -= &full;
        }
        if sign == Sign::Minus { -c } else { c }
    };
    Ok((0..len).map(|_| unpack()).collect())
}

fn pack(f: &[BigInt], width: usize) -> BigInt {
    let part = |sign: Sign| {
        let mut digits = vec![0; f.len() * width];
        for (slot, c) in digits
            .chunks_mut(width)
            .zip(f)
            .filter(|(_, c)| c.sign() == sign)
        {
            slot.iter_mut()
                .zip(c.iter_u32_digits())
                .for_each(|(to, digit)| *to = digit);
        }
        BigInt::from(BigUint::new(digits))
    };
    part(Sign::Plus) - part(Sign::Minus)
}

fn term_by_term(a: &[BigInt], b: &[BigInt], budget: &Budget) -> Result<Sequence<BigInt>> {
    let mut product = Sequence::from_elem(BigInt::ZERO, a.len() + b.len() - 1);
    let terms: Vec<_> = b.iter().enumerate().filter(|(_, y)| !y.is_zero()).collect();
    for (i, x) in a.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
        for &(j, y) in &terms {
            budget.check_before((x.bits() + y.bits()) as usize / 256)?;
            product[i + j] += crate::long::product(x, y);
        }
    }
    Ok(product)
}
