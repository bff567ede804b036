//! One basis element for all the primes of the index at which just two roots of f meet.
//!
//! Modulo such a prime, the first subresultant s·x + t of f and f' is their gcd. So the double root is -t/s
//! at all of them at once, and no arithmetic of polynomials modulo a long number is needed.

use crate::part::Part;
use montes_algebra::{BigInt, BigUint, Budget, Reduction, Result, ZPoly};
use montes_integer::ring::{BigMod, Field, Modular, Ring};
use montes_integer::{gcd, long, power};
use montes_order::{Triangular, require_room};
use num_traits::One;

/// The bases of the `parts` that are prime to s, and the lattice that is maximal at them, for a monic f.
///
/// Let p^2k divide disc f, and let f have just one double root modulo p. If f(r) and f'(r) are multiples of p^k,
/// then r is within p^k of both roots, and the quotient of f by x - r is divisible by p^k at θ. That
/// condition is tested here, so nothing rests on t.
pub(crate) fn at_double_roots(
    f: &ZPoly,
    [s, t]: [&BigInt; 2],
    parts: &[Part],
    budget: &Budget,
) -> Result<Option<(Vec<BigUint>, Triangular)>> {
    let mut bases = Vec::new();
    let mut modulus = BigUint::one();
    for part in parts.iter().filter(|part| part.v_index > 0) {
        budget.check()?;
        if gcd(&long::div_rem(s.magnitude(), &part.base).1, &part.base).is_one() {
            modulus *= power(&part.base, part.v_index);
            bases.push(part.base.clone());
        }
    }
    if bases.is_empty() {
        return Ok(None);
    }
    require_room(f.degree(), 1, modulus.bits())?;
    let ring = BigMod::new(&modulus);
    let root = ring.neg(&ring.mul(&ring.reduce(t), &ring.inverse(&ring.reduce(s))?));
    let mut expansion = ring.reduce_poly(f);
    let mut slope = ring.zero();
    for k in (1..expansion.len()).rev() {
        budget.check_before(ring.cost())?;
        slope = ring.add(&ring.mul(&slope, &root), &expansion[k]);
        expansion[k - 1] = ring.add(&expansion[k - 1], &ring.mul(&expansion[k], &root));
    }
    if !ring.is_zero(&expansion[0]) || !ring.is_zero(&slope) {
        return Ok(None);
    }
    let row = (ring.lift_poly(&expansion[1..]), modulus.into());
    Ok(Some((bases, Triangular::new(f.degree(), vec![row])?)))
}

#[test]
fn it_agrees_with_the_trees() {
    use crate::{Discriminant, Options, Trees};
    use montes_algebra::Prime;
    let mut random = montes_integer::random::Random::new(3);
    let budget = &Budget::unlimited();
    let primes = [2, 3, 5, 101, (1u64 << 61) - 1].map(|p| Prime::new(p).unwrap());
    let options = Options::new().only_primes(primes.to_vec());
    let mut shared = 0;
    for round in 0..60 {
        let root = ZPoly::new(vec![random.signed(200), 1.into()]);
        let others = (0..7 + round % 5).map(|_| random.signed(30));
        let others: ZPoly = others.chain([1.into()]).collect();
        let gap: BigInt = primes.iter().map(|p| p.power(random.below(6))).product();
        let f = &(&(&root * &root) * &others) + &ZPoly::monomial(gap, 0);
        let (_, Some([s, t])) = f.discriminant_and_first_subresultant(budget).unwrap() else {
            panic!("{f} is long enough");
        };
        let found = Discriminant::new(&f, &options, budget).unwrap();
        let Some((bases, ours)) = at_double_roots(&f, [&s, &t], found.parts(), budget).unwrap()
        else {
            continue;
        };
        let trees = Trees::new(&f);
        let chosen = primes.iter().filter(|p| bases.contains(p.value()));
        let local = chosen.map(|p| trees.at(p, budget).unwrap().triangular(budget).unwrap());
        let glued = Triangular::glue(f.degree(), local.collect(), budget).unwrap();
        assert_eq!(ours.hermite(budget), glued.hermite(budget), "{f}");
        shared += usize::from(bases.len() > 1);
    }
    assert!(shared > 25);
}
