//! A trinomial as the tables assume it, and the row that it lies in.

use crate::formulas::{P, UNIT_OF_DISC, V_A, V_B, V_DISC};
use crate::row::PaperRow;
use crate::tables::least_prime_of_table;
use crate::{Tables, Trinomial};
use montes_algebra::{BigInt, BigRational, BigUint, Error, Prime, Result};
use montes_condition::{Condition, Fact, Member, Value};
use montes_integer::{power, remove};
use num_traits::Zero;

/// A trinomial at one prime, after θ has been replaced by θ/p as often as it can be.
pub struct Reduced<'a> {
    /// A prime, or a product of primes above 5 that divide a, and b, alike.
    pub p: &'a BigUint,
    /// θ was divided by p^scale.
    pub scale: u64,
    pub a: BigInt,
    pub b: BigInt,
    pub v_disc: u64,
    /// `None` for a = 0.
    v_a: Option<u64>,
    v_b: u64,
    unit_of_disc: BigInt,
    least_prime: &'static Prime,
}

/// The values of the names in a row.
pub struct Values<'a> {
    reduced: &'a Reduced<'a>,
    pub letters: Vec<(&'static str, BigInt)>,
    /// Whether v(a), v(b) and v(D) are the only names with a value.
    is_coarse: bool,
}

impl<'a> Reduced<'a> {
    /// As f is irreducible, neither b nor D is 0.
    pub fn new(f: &Trinomial, p: &'a BigUint) -> Self {
        let v_a = (!f.a().is_zero()).then(|| remove(f.a().magnitude(), p).0);
        let (v_b, _) = remove(f.b().magnitude(), p);
        let (v_disc, unit) = remove(f.discriminant().magnitude(), p);
        let scale = v_a.map_or(v_b / 6, |v_a| (v_a / 5).min(v_b / 6));
        let divided = |n: &BigInt, k: u64| match scale {
            0 => n.clone(),
            _ => n / BigInt::from(power(p, k * scale)),
        };
        Self {
            p,
            scale,
            a: divided(f.a(), 5),
            b: divided(f.b(), 6),
            v_disc: v_disc - 30 * scale,
            v_a: v_a.map(|v_a| v_a - 5 * scale),
            v_b: v_b - 6 * scale,
            unit_of_disc: BigInt::from_biguint(f.discriminant().sign(), unit),
            least_prime: least_prime_of_table(p),
        }
    }

    pub fn values(&self) -> Values<'_> {
        Values {
            reduced: self,
            letters: Vec::new(),
            is_coarse: false,
        }
    }

    /// The parts of a condition that the three valuations do not make true.
    fn rest_of(&self, condition: &Condition) -> Condition {
        let coarse = Values {
            is_coarse: true,
            ..self.values()
        };
        if condition.at(&coarse) == Some(false) {
            return Condition::NEVER;
        }
        let parts = condition.conjuncts().iter();
        Condition::all(parts.filter(|part| part.at(&coarse).is_none()).cloned())
    }

    pub fn matches(&self, row: &PaperRow) -> bool {
        let kept = self
            .v_a
            .and_then(|v_a| row.rest(v_a, self.v_b, self.v_disc));
        let condition = match kept {
            Some(kept) => kept.get_or_init(|| self.rest_of(row.condition())),
            None => row.condition(),
        };
        *condition != Condition::NEVER && condition.at(&self.values()) == Some(true)
    }

    pub fn row<'t>(&self, tables: &'t Tables) -> Result<&'t PaperRow> {
        let found = tables
            .table_for(self.p)
            .iter()
            .find(|row| self.matches(row));
        found.ok_or_else(|| Error::check("no row applies"))
    }

    /// v_p(index) in the caller's θ, from the row's v_p(d_K).
    pub fn v_index(&self, row: &PaperRow) -> Result<u64> {
        let fits = row.v_poly_disc().at(&self.values()) == Some(true);
        match self.v_disc.checked_sub(row.text().v_field_disc) {
            Some(twice) if twice % 2 == 0 && fits => Ok(twice / 2 + 15 * self.scale),
            _ => Err(Error::check(format!(
                "row {} does not fit v_p(D) = {}",
                row.label(),
                self.v_disc
            ))),
        }
    }
}

/// It knows nothing of the field, so no row can ask the engine.
impl Member for Values<'_> {
    /// Table IV, which serves many primes, sees p through the names alone.
    fn prime(&self) -> &Prime {
        self.reduced.least_prime
    }

    fn named(&self, name: &str) -> Option<Value> {
        let reduced = self.reduced;
        Some(match name {
            V_A => reduced.v_a.map_or(Value::Infinity, Value::integer),
            V_B => Value::integer(reduced.v_b),
            V_DISC => Value::integer(reduced.v_disc),
            _ if self.is_coarse => return None,
            P => Value::integer(reduced.p.clone()),
            UNIT_OF_DISC => Value::integer(reduced.unit_of_disc.clone()),
            "a" => Value::integer(reduced.a.clone()),
            "b" => Value::integer(reduced.b.clone()),
            _ => {
                let (_, value) = self.letters.iter().find(|(letter, _)| *letter == name)?;
                Value::integer(value.clone())
            }
        })
    }

    fn discriminant(&self) -> Option<BigRational> {
        None
    }

    fn fact(&self, _: Fact) -> Option<u64> {
        None
    }

    fn primes(&self) -> Option<Vec<(usize, usize)>> {
        None
    }
}
