//! The written rows against a derived table, class by class.
//!
//! A proved class is split until each row's conditions are all true or all false on it, and the
//! formulas of its row are constant modulo their denominators. One member then speaks for all.

use super::{Finding, Reference, Triple};
use crate::case::Reduced;
use crate::row::{Bound, Condition};
use crate::{Row, Tables, Trinomial};
use montes_algebra::multivariate::{MPoly, MPolys, exponent};
use montes_algebra::ring::Ring;
use montes_algebra::{BigInt, BigRational, Budget, Prime, Result};
use montes_family::{CaseTable, Claim, Class, Family, Verdict};
use num_integer::Integer;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// What a derived table shows of one written row.
#[derive(Clone, Debug, Default)]
pub struct Standing {
    /// The classes on which the row is proved.
    pub classes: usize,
    /// The least v_p(D) that a member of the row in an open class could have. The row is proved
    /// below that, and outright if there is none.
    pub open_from: Option<u64>,
    pub failure: Option<Finding>,
}

/// The case table of x^6 + ax + b.
pub fn derive(p: &Prime, tolerance: &BigRational) -> Result<CaseTable> {
    CaseTable::derive(&Family::parse("x^6 + ax + b")?, p, tolerance, &Budget::unlimited())
}

/// The standing of each row of the table for the derived table's prime. A class that no row
/// covers counts against the label `none`.
pub fn compare_with_derived(tables: &Tables, derived: &CaseTable) -> BTreeMap<&'static str, Standing> {
    let (p, rows) = (derived.p(), tables.table_for(derived.p().value()));
    let mut standings: BTreeMap<_, _> = rows.iter().map(|row| (row.label(), Standing::default())).collect();
    let compare = |case: &montes_family::Case| match &case.verdict {
        Verdict::Proved(claim) => compare_class(tables, derived, &case.class, claim),
        _ => Vec::new(),
    };
    for outcome in derived.cases().par_iter().flat_map_iter(compare).collect::<Vec<_>>() {
        match outcome {
            Ok(label) => standings.entry(label).or_default().classes += 1,
            Err(finding) => {
                for &label in finding.rows.iter().chain(finding.rows.is_empty().then_some(&"none")) {
                    standings.entry(label).or_default().failure.get_or_insert_with(|| (*finding).clone());
                }
            }
        }
    }
    for class in derived.open_classes() {
        let least = derived.checker().least_valuation(class);
        let view = View { class, p, discriminant: derived.checker().discriminant(), v_disc: (least, false) };
        for row in rows.iter().filter(|row| view.applies(row) != Ok(false)) {
            let from = &mut standings.entry(row.label()).or_default().open_from;
            *from = Some(from.map_or(least, |from| from.min(least)));
        }
    }
    standings
}

fn compare_class(
    tables: &Tables,
    derived: &CaseTable,
    class: &Class,
    claim: &Claim,
) -> Vec<std::result::Result<&'static str, Box<Finding>>> {
    let (p, mut outcomes, mut pending) = (derived.p(), Vec::new(), vec![class.clone()]);
    let Claim { v_index, v_field_disc, .. } = *claim;
    let reference =
        Reference { v_poly_disc: claim.v_poly_disc(), v_index, v_field_disc, basis: claim.basis.clone() };
    while let Some(class) = pending.pop() {
        let view = View {
            class: &class,
            p,
            discriminant: derived.checker().discriminant(),
            v_disc: (claim.v_poly_disc(), true),
        };
        let [a, b] = [0, 1].map(|i| class.0[i].residue.clone());
        let triple = Triple { f: Trinomial::irreducible(a, b), p: p.clone() };
        let constant =
            |row: &Row| if view.applies(row)? { view.formulas_are_constant(row, &triple) } else { Ok(()) };
        match tables.table_for(p.value()).iter().try_for_each(constant) {
            Ok(()) => outcomes.push(triple.check(tables, &reference)),
            Err(parameter) => pending.extend(class.split(p, parameter)),
        }
    }
    outcomes
}

/// An answer for the whole class, or a parameter of which another digit is needed.
type Decided<T> = std::result::Result<T, usize>;

struct View<'a> {
    class: &'a Class,
    p: &'a Prime,
    discriminant: &'a MPoly,
    /// A lower bound for v_p(D) on the class, and whether it is the value throughout.
    v_disc: (u64, bool),
}

impl View<'_> {
    fn applies(&self, row: &Row) -> Decided<bool> {
        let all = |conditions: &Vec<Condition>| {
            settle(conditions.iter().map(|condition| self.holds(condition)), false)
        };
        settle(row.alternatives.iter().map(all), true)
    }

    fn holds(&self, condition: &Condition) -> Decided<bool> {
        match *condition {
            Condition::Valuation(which, bound) => {
                let of_ball = |ball: &montes_family::Ball| {
                    ball.valuation(self.p).map_or((ball.level.into(), false), |v| (v.into(), true))
                };
                match (self.class.0.get(which).map_or(self.v_disc, of_ball), bound) {
                    ((v, true), _) => Ok(bound.admits(v)),
                    ((least, _), Bound::Exactly(k)) if least > k => Ok(false),
                    ((least, _), Bound::AtLeast(k)) if least >= k => Ok(true),
                    _ => Err(which.min(1)),
                }
            }
            Condition::Vanishes(ref tests, wanted) => {
                settle(tests.iter().map(|(g, modulus)| self.vanishes(g, *modulus)), true)
                    .map(|any| any == wanted)
            }
        }
    }

    fn vanishes(&self, g: &MPoly, modulus: u64) -> Decided<bool> {
        let (mut g, mut modulus) = (g.clone(), BigInt::from(modulus));
        if let [constant, linear] = &g.coefficients_in(2)[..] {
            // Multiply through by p^v(D), which turns D_2 into D.
            let (v, true) = self.v_disc else { return Err(1) };
            g = MPolys.add(&constant.map(|c| c * self.p.power(v)), &MPolys.mul(linear, self.discriminant));
            modulus *= self.p.power(v);
        }
        Ok(self.constant(&g, &modulus)?.terms().is_empty())
    }

    /// `g` modulo `modulus`, if that does not depend on the member.
    fn constant(&self, g: &MPoly, modulus: &BigInt) -> Decided<MPoly> {
        let reduced = self.class.restrict(self.p, g).map(|c| c.mod_floor(modulus));
        let varying =
            (0..2).filter(|&i| reduced.terms().iter().any(|(exponents, _)| exponent(exponents, i) > 0));
        self.class.coarsest(varying).map_or(Ok(reduced), Err)
    }

    fn formulas_are_constant(&self, row: &Row, member: &Triple) -> Decided<()> {
        let m = Reduced::new(&member.f, self.p.value()).m(row).unwrap_or(0);
        let definitions =
            row.formulas().definitions.iter().map(|d| (&d.congruence, if d.modulo_p_to_m { m } else { 1 }));
        let elements = row.formulas().elements.iter().map(|(numerator, k)| (numerator, k.unwrap_or(m)));
        definitions.chain(elements).try_for_each(|(formula, k)| {
            self.constant(&formula.numerator, &(&formula.denominator * self.p.power(k))).map(drop)
        })
    }
}

/// "Any" for a `decisive` value of true, and "all" for false, where some answers may be unknown.
fn settle(answers: impl Iterator<Item = Decided<bool>>, decisive: bool) -> Decided<bool> {
    let mut outcome = Ok(!decisive);
    for answer in answers {
        if answer == Ok(decisive) {
            return answer;
        }
        outcome = outcome.and(answer.map(|_| !decisive));
    }
    outcome
}
