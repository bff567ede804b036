//! A modulus at which the index form takes neither 1 nor -1.

use super::form::IndexForm;
use itertools::Itertools;
use montes_algebra::{Budget, Prime, Result};
use montes_integer::random::Random;
use montes_integer::ring::{Ring, WordMod};
use montes_order::Order;
use num_integer::Integer;
use num_traits::ToPrimitive;

/// The most products of coordinates that are spent on one modulus.
const EFFORT: u64 = 30_000_000;

/// Whether the form takes 1 and -1 modulo m = p^k. It is homogeneous of degree d, so it is enough to look at the
/// points whose first unit coordinate is 1, and to ask whether their values times ±1 are d-th powers.
fn signs(order: &Order, p: &Prime, [q, m]: [u64; 2], budget: &Budget) -> Result<[bool; 2]> {
    let n = order.degree();
    let form = IndexForm::new(order, p, WordMod::of(m));
    let mut random = Random::new(m);
    let ring = &form.ring;
    let d = (n * (n - 1) / 2) as u64;
    let units = m / q * (q - 1);
    let is_power = |c: u64| match q {
        2 => (1..m).step_by(2).any(|t| ring.pow(&t, &d.into()) == c),
        _ => ring.pow(&c, &(units / units.gcd(&d)).into()) == 1,
    };
    let guesses = (0..40).map(|_| (0..n).map(|_| random.below(m)).collect_vec());
    let points = (1..n).flat_map(|first| {
        let range = move |i: usize| match i {
            0 => (0..1).step_by(1),
            _ if i == first => (1..2).step_by(1),
            _ => (0..m).step_by(if i < first { q as usize } else { 1 }),
        };
        (0..n).map(range).multi_cartesian_product()
    });
    let mut found = [false; 2];
    for point in guesses.chain(points) {
        budget.check_before(n.pow(3))?;
        if let Some((0, value)) = form.at(&point) {
            found = [
                found[0] || is_power(value),
                found[1] || is_power(ring.neg(&value)),
            ];
        }
        if found == [true; 2] {
            break;
        }
    }
    Ok(found)
}

/// Tries the powers of some primes, and products of two such where each rules out one sign.
pub fn obstruction(order: &Order, primes: &[Prime], budget: &Budget) -> Result<Option<u64>> {
    let n = order.degree() as u32;
    let is_cheap = |m: &u64| {
        m.checked_pow(n - 2)
            .and_then(|points| points.checked_mul(n.pow(3).into()))
            .is_some_and(|work| work <= EFFORT)
    };
    let powers = primes
        .iter()
        .filter_map(|p| Some((p, p.value().to_u64()?)))
        .flat_map(|(p, q)| {
            // Past one digit more than the exponent d has, a unit that is a d-th power stays one.
            let most = p.valuation(&(n * (n - 1) / 2).into()).unwrap_or(0) as u32
                + if q == 2 {
                    3
                } else if q == 3 {
                    2
                } else {
                    1
                };
            (1..=most)
                .filter_map(move |k| q.checked_pow(k))
                .filter(is_cheap)
                .map(move |m| (m, q, p))
        });
    let mut against = [None::<u64>; 2];
    for (m, q, p) in powers.sorted() {
        for (latest, _) in against
            .iter_mut()
            .zip(signs(order, p, [q, m], budget)?)
            .filter(|(_, is_taken)| !is_taken)
        {
            *latest = Some(m);
        }
        if let [Some(first), Some(second)] = against {
            return Ok(Some(first.lcm(&second)));
        }
    }
    Ok(None)
}
