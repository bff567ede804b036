mod printing;
mod reading;
mod values;

use crate::{Fact, Member, Value, Vocabulary};
use montes_integer::Prime;
use num_rational::BigRational;

fn vocabulary() -> Vocabulary {
    let parameters = ["a", "b", "beta"].map(String::from);
    Vocabulary::new(&parameters, "x").unwrap().with_facts()
}

/// A member with a = 0, b = 18 and D = -27, at p = 3. Its beta and v_field_index are not known.
struct Sample(Prime);

fn sample() -> Sample {
    Sample(Prime::new(3).unwrap())
}

impl Member for Sample {
    fn prime(&self) -> &Prime {
        &self.0
    }

    fn named(&self, name: &str) -> Option<Value> {
        match name {
            "a" => Some(Value::integer(0)),
            "b" => Some(Value::integer(18)),
            _ => None,
        }
    }

    fn discriminant(&self) -> Option<BigRational> {
        Some(BigRational::from_integer((-27).into()))
    }

    fn fact(&self, fact: Fact) -> Option<u64> {
        match fact {
            Fact::VIndex => Some(4),
            Fact::VFieldDisc => Some(7),
            Fact::VFieldIndex => None,
            Fact::CommonIndexDivisor => Some(0),
        }
    }

    fn primes(&self) -> Option<Vec<(usize, usize)>> {
        Some(vec![(2, 1), (1, 1), (1, 3)])
    }
}
