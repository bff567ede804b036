//! The independent check of a global answer.

use crate::{Discriminant, Status};
use montes_algebra::{Budget, Error, Prime, Result, ZPoly};
use montes_order::{Basis, Order};

/// Checks that `basis` spans a ring with the discriminant claimed, and that this ring is maximal
/// at each known prime whose square divides that. It is maximal anyway at the other known primes.
#[doc(hidden)]
pub fn certify(f: &ZPoly, basis: &Basis, claimed: &Discriminant, budget: &Budget) -> Result<()> {
    let order = Order::new(f, basis, budget)?;
    if *order.discriminant() != claimed.field_disc {
        return Err(Error::check("the basis does not have the discriminant claimed"));
    }
    for part in claimed.parts().iter().filter(|part| part.status == Status::Prime && part.v_field_disc() > 1)
    {
        let p = Prime::tested(part.base.clone());
        if !order.is_maximal_at(&p, budget)? {
            return Err(Error::check(format!("the order is not maximal at {p}")));
        }
    }
    Ok(())
}
