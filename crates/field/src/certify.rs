//! The independent check of a global answer.

use crate::{Discriminant, Status};
use montes_algebra::{BigUint, Budget, Error, Prime, Result, ZPoly};
use montes_integer::{factor_word, gcd, power};
use montes_order::{Basis, certify};
use num_traits::{One, ToPrimitive};

/// Checks that `basis` spans a ring with the discriminant claimed, that the parts multiply to that,
/// and that the ring is maximal at every part that is not left unfactored. Gives the primes that
/// needed the Pohst-Zassenhaus test: those whose square divides the discriminant.
pub fn certify_field(
    f: &ZPoly,
    basis: &Basis,
    claimed: &Discriminant,
    budget: &Budget,
) -> Result<Vec<Prime>> {
    let mut product = BigUint::one();
    let mut tested = Vec::new();
    for part in claimed
        .parts()
        .iter()
        .filter(|part| part.v_field_disc() > 0)
    {
        let is_squarefree = || {
            part.base
                .to_u64()
                .is_some_and(|word| factor_word(word).iter().all(|&(_, k)| k == 1))
        };
        match (part.status, part.prime()) {
            _ if !gcd(&product, &part.base).is_one() => {
                return Err(Error::check("the parts of d_K are not coprime"));
            }
            (_, Some(p)) => tested.extend((part.v_field_disc() > 1).then(|| p.clone())),
            (Status::Squarefree, _) if part.v_field_disc() == 1 && is_squarefree() => {}
            (Status::Unfactored, _) => {}
            _ => return Err(Error::check("a part of d_K is not what it is said to be")),
        }
        product *= power(&part.base, part.v_field_disc());
    }
    if product != *claimed.field_disc.magnitude() {
        return Err(Error::check("the parts do not multiply to d_K"));
    }
    if certify(f, basis, &claimed.index, &tested, budget)? != claimed.field_disc {
        return Err(Error::check(
            "the basis does not have the discriminant claimed",
        ));
    }
    Ok(tested)
}

#[test]
fn a_prime_that_is_left_out_of_the_parts_is_noticed() {
    let f = "x^2 - 45".parse().unwrap();
    let budget = Budget::unlimited();
    let mut field =
        crate::NumberField::new(&f, &crate::Options::new().only_primes(vec![]), &budget).unwrap();
    assert_eq!(
        certify_field(&f, &field.basis, &field.discriminant, &budget),
        Ok(vec![])
    );
    field.discriminant.parts.clear();
    assert!(certify_field(&f, &field.basis, &field.discriminant, &budget).is_err());
}
