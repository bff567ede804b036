//! An extension L = K\[x\]/F of a number field K.
//!
//! L is a tower of two floors, with integral generators ξ of K and t of L over K. The engine sees L through
//! one absolute polynomial, at one prime at a time, and its discriminant is never factored.

mod base;
mod discriminant;
mod local;
mod presentation;
mod pseudo_basis;
mod read;

pub use base::Base;
pub use discriminant::{BaseFactor, RelativeDisc};
pub use local::{AtBasePrime, AtPrime, RelativePrime};
pub use presentation::{OverBase, Presentation};
pub use pseudo_basis::{PseudoElement, RelativeField};
pub use read::may_be_over_a_base;

use crate::number::Number;
use crate::tower::Tower;
use montes_algebra::{BigInt, Budget, Error, Result, ZPoly, poly};
use montes_integer::ring::Integers;
use num_integer::Integer;
use num_traits::{One, Zero};
use std::cell::OnceCell;

pub struct Extension<'a> {
    pub presentation: Presentation,
    base: &'a Base,
    /// The monic multiple of F.
    monic: Vec<Number>,
    tower: Tower,
    /// The discriminant over K of the polynomial of t, as a polynomial in ξ.
    disc: ZPoly,
    absolute: OnceCell<Absolute>,
}

/// L as Q\[γ\].
struct Absolute {
    gamma: ZPoly,
    polynomial: ZPoly,
}

impl<'a> Extension<'a> {
    /// For an F of positive degree.
    fn new(
        base: &'a Base,
        f: &[Number],
        presentation: Presentation,
        budget: &Budget,
    ) -> Result<Self> {
        let monic = base.tower.made_monic(f, budget)?;
        let tower = base.tower.extended(&monic, None, budget)?;
        let disc = discriminant_over(&base.monic, &tower.top().relation, budget)?;
        if disc.is_zero() {
            return Err(Error::input(
                "the polynomial has a repeated factor over the base field, so its discriminant is 0",
            ));
        }
        Ok(Self {
            presentation,
            base,
            monic,
            tower,
            disc,
            absolute: OnceCell::new(),
        })
    }

    /// The degree over K.
    fn degree(&self) -> usize {
        self.monic.len() - 1
    }

    fn absolute(&self, budget: &Budget) -> Result<&Absolute> {
        if let Some(known) = self.absolute.get() {
            return Ok(known);
        }
        let (gamma, polynomial) = self.tower.primitive_element(budget)?;
        Ok(self.absolute.get_or_init(|| Absolute { gamma, polynomial }))
    }
}

/// The discriminant of P = t^n - Σ r_i(y)·t^i, modulo g(y).
///
/// It is found at y = 2^B and read off in that base. By Sylvester's determinant, its coefficients are at most
/// (n·‖P‖)^(2n-1), for the sum ‖P‖ of the sizes of all the coefficients of P.
fn discriminant_over(g: &ZPoly, relation: &[ZPoly], budget: &Budget) -> Result<ZPoly> {
    let n = relation.len();
    let length: BigInt = relation
        .iter()
        .map(|r| Number::whole(r.clone()).length())
        .sum();
    let bits = (2 * n as u64 - 1) * ((length + 1u8) * n).bits() + 2;
    let radix = BigInt::one() << bits;
    let packed: ZPoly = relation
        .iter()
        .map(|r| -r.evaluate(&radix))
        .chain([BigInt::one()])
        .collect();
    let mut rest = packed.discriminant(budget)?;
    let half = &radix >> 1u8;
    let mut digits = Vec::new();
    while !rest.is_zero() {
        budget.check_before(rest.bits() as usize / 64)?;
        let digit;
        (rest, digit) = (rest + &half).div_mod_floor(&radix);
        digits.push(digit - &half);
    }
    let reduced = poly::div_rem_within(&Integers, &digits, g.coefficients(), budget)?.1;
    Ok(ZPoly::new(reduced.into_vec()))
}
