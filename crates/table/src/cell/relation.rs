//! The equation that ties the cofactor to the coordinates.

use crate::space::{COFACTOR, PRIME};
use montes_algebra::internal::laurent::{Laurent, SLOTS, monomial};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Relation {
    /// This is 0 at every member of the cell.
    pub zero: Laurent,
    /// A variable, a degree, and what that power of the variable equals in lower powers.
    pub rule: Option<(usize, i32, Laurent)>,
}

impl Relation {
    /// The rule is solved for a variable whose leading coefficient is a term in units. `cost` ranks its constant.
    pub fn new(
        zero: Laurent,
        is_unit: impl Fn(usize) -> bool,
        cost: impl Fn(&Laurent) -> i64,
    ) -> Self {
        let candidate = |slot: usize| {
            let degree = Some(zero.degree(slot)).filter(|&degree| degree > 0)?;
            let lead = zero.coefficient(slot, degree);
            let (_, exponents) = lead.as_term()?;
            (PRIME..SLOTS)
                .all(|i| exponents[i] == 0 || is_unit(i))
                .then(|| ((slot == COFACTOR, cost(&lead), degree), slot, lead))
        };
        let rule =
            (COFACTOR..SLOTS)
                .filter_map(candidate)
                .min()
                .map(|((_, _, degree), slot, lead)| {
                    (
                        slot,
                        degree,
                        &Laurent::power(slot, degree) - &(&zero * &lead.pow(-1)),
                    )
                });
        Self { zero, rule }
    }

    /// An equal polynomial, with no power of the rule's variable from its degree on.
    pub fn reduce(&self, g: &Laurent) -> Laurent {
        let Some((slot, degree, lower)) = &self.rule else {
            return g.clone();
        };
        let mut g = g.clone();
        while let Some(top) = Some(g.degree(*slot)).filter(|top| top >= degree) {
            let coefficient = g
                .coefficient(*slot, top)
                .shifted(&monomial(*slot, top - degree));
            g = &g + &(&coefficient * &(lower - &Laurent::power(*slot, *degree)));
        }
        g
    }
}
