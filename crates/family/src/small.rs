//! Small members, for examples and counterexamples.

use itertools::Itertools;
use montes_algebra::{BigInt, BigRational, Prime};
use montes_condition::evaluate::residue;
use montes_table::{Example, Space};

/// How far each parameter goes among the first members tried, by the number of parameters.
const REACH: [i64; 5] = [0, 300, 12, 4, 2];
/// A parameter is cut to at most so many digits.
const MOST_DIGITS_KEPT: u64 = 12;

/// The residue of least size of a number whose denominator is prime to the modulus.
pub fn balanced(c: &BigRational, modulus: &BigInt) -> Option<BigInt> {
    let least = residue(c, modulus)?;
    Some(if &least * 2 > *modulus {
        least - modulus
    } else {
        least
    })
}

/// The smallest parameters at each of some primes, in rising size. Some may have D = 0.
pub fn small_members(space: &Space, primes: &[Prime]) -> Vec<Example> {
    let reach = REACH[space.coordinates().len()];
    let values = space
        .coordinates()
        .map(|_| (-reach..=reach).map(BigInt::from));
    let members = values.multi_cartesian_product().cartesian_product(primes);
    let examples = members.map(|(parameters, p)| Example {
        p: p.clone(),
        parameters,
    });
    examples.sorted_by_cached_key(Example::size).collect()
}

/// The smallest of some members that `serves`, after its parameters have lost the digits that it can do without.
pub fn smallest(examples: &[Example], serves: &dyn Fn(&Example) -> bool) -> Option<Example> {
    let rising = examples
        .iter()
        .sorted_by_cached_key(|example| example.size());
    let mut best = rising.dedup().find(|example| serves(example))?.clone();
    for place in 0..best.parameters.len() {
        let value = best.parameters[place].clone();
        let shortened = |digits: u64| {
            let mut shorter = best.clone();
            shorter.parameters[place] = balanced(&value.clone().into(), &best.p.power(digits))?;
            (shorter.size() < best.size() && serves(&shorter)).then_some(shorter)
        };
        if let Some(shorter) = (1..=value.bits().min(MOST_DIGITS_KEPT)).find_map(shortened) {
            best = shorter;
        }
    }
    Some(best)
}
