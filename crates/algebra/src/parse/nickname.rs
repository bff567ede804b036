//! The polynomials of fields that are given by name.

use super::rational_within;
use crate::zx::{cyclotomic, real_cyclotomic, totient};
use crate::{Budget, Error, Result, ZPoly, limits};
use montes_syntax::Nickname;
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

pub fn polynomial(nickname: Nickname, budget: &Budget) -> Result<ZPoly> {
    let order = |text: &str, most: u64| {
        let n = Some(rational_within(text, budget)?).filter(|n| n.is_integer() && n.is_positive());
        let n = n.ok_or_else(|| {
            Error::input("the order of a root of unity must be a positive integer")
        })?;
        let n = n.numer().to_u64().filter(|&n| totient(n) <= most);
        n.ok_or_else(|| {
            Error::input(format!(
                "the degree of the cyclotomic field is past the limit of {most}"
            ))
        })
    };
    match nickname {
        Nickname::Cyclotomic(n) => Ok(cyclotomic(order(n, limits::DEGREE)?)),
        // Its coefficients are long, and would pass the limit on digits.
        Nickname::RealCyclotomic(n) => real_cyclotomic(order(n, limits::DEGREE / 2)?, budget),
        Nickname::Root(k, radicand) => {
            let (above, below) = rational_within(radicand, budget)?.into_raw();
            let is_power =
                |n: &BigInt| (k % 2 == 1 || !n.is_negative()) && n.nth_root(k).pow(k) == *n;
            if is_power(&above) && is_power(&below) {
                return Err(Error::input(
                    "the root is a rational number, so its field is Q; for that, write x",
                ));
            }
            Ok(&ZPoly::monomial(below, k as usize) - &ZPoly::new(vec![above]))
        }
    }
}
