//! The proof of each kind of answer on one cell.

use super::order::{Prover, require_monic};
use crate::cell::{Cell, Count, Product, Step, Stop, settle};
use crate::family::FamilyWorkings;
use crate::language::{Scope, Value};
use crate::row::{Answer, BasisAnswer, Part};
use crate::space::ROOT;
use itertools::Itertools;
use montes_algebra::internal::laurent::Laurent;
use montes_algebra::internal::{Reduction, ZPolyWorkings, poly};
use montes_algebra::{BigInt, Budget, Error, Prime, ZPoly};
use montes_integer::{primes_up_to, with_modulus};
use std::sync::Arc;

/// The pairs (e, f) of the primes above p, rising.
pub type Splitting = Vec<(usize, usize)>;

/// What the checker is told by code that knows polygons.
pub trait Oracle: Sync {
    /// A guess at the basis. It is proved before it is used.
    fn propose(&self, cell: &Cell) -> Step<Arc<BasisAnswer>>;

    /// With p as a variable: the splitting, by Ore's theorem. This is trusted.
    fn parts(&self, cell: &Cell) -> Step<Vec<Part>>;

    /// v_p(i(K)) on a cell whose members have this splitting. This is trusted.
    fn field_index(&self, cell: &Cell, splitting: &Splitting) -> Step<u64>;
}

/// The name of the variable in `factors_of`.
pub fn residual_variable(family: &crate::Family) -> String {
    family.fresh_name("yzwYZW")
}

impl Part {
    /// The coefficients of its polynomial. A single prime has y.
    pub fn polynomial(&self, cell: &Cell) -> Step<Vec<Product>> {
        let (y, name) = (
            Laurent::power(ROOT, 1),
            residual_variable(&cell.space.family),
        );
        let scope = Scope {
            cell,
            names: vec![(&name, Ok(Value::Adic((&y).into())))],
        };
        let whole = self
            .factors_of
            .as_ref()
            .map_or(Ok((&y).into()), |formula| scope.adic(&formula.expr))?;
        let (above, below) = whole.expanded()?;
        above
            .coefficients(ROOT)
            .iter()
            .map(|c| Ok(Product::from(c).times(&below.pow(-1)?)))
            .collect()
    }

    /// Its pairs (e, f) where the digits of p are enumerated, or `None` if its polynomial is not separable.
    fn pairs(&self, cell: &Cell, p: &Prime, budget: &Budget) -> Step<Option<Splitting>> {
        let coefficients = self.polynomial(cell)?;
        if coefficients.len() == 2 && self.factors_of.is_none() {
            return Ok(Some(vec![(self.e, self.f)]));
        }
        let residues = coefficients
            .iter()
            .map(|c| Scope::new(cell).residue(c, &Count::of(1)))
            .collect::<Step<ZPoly>>()?;
        if residues.degree() + 1 != coefficients.len() || residues.is_zero() {
            return Ok(None);
        }
        with_modulus!(p.value(), field => {
            let factors = poly::monic(&field, &field.reduce_poly(&residues)).and_then(|g| poly::factor(&field, &g, budget)).map_err(Error::from)?;
            Ok(factors.iter().map(|(psi, k)| (*k == 1).then_some((self.e, self.f * (psi.len() - 1)))).collect())
        })
    }

    /// Whether two parts are the same, up to a unit, modulo p.
    fn matches(&self, other: &Self, cell: &Cell) -> Step<bool> {
        let (a, b) = (self.polynomial(cell)?, other.polynomial(cell)?);
        if (self.e, self.f, a.len()) != (other.e, other.f, b.len()) {
            return Ok(false);
        }
        let (top, one) = (a.len() - 1, Count::of(1));
        let is_close = |i: usize| {
            cell.valuation(&a[i].times(&b[top]).minus(&b[i].times(&a[top]))?)?
                .at_least(&one)
        };
        settle(
            [cell.valuation(&a[top])?.equals(&Count::of(0))]
                .into_iter()
                .chain((0..top).map(is_close)),
            false,
        )
    }
}

impl Prover<'_> {
    /// The oracle's basis, proved.
    pub fn establish(
        &self,
        cell: &Cell,
        oracle: &dyn Oracle,
    ) -> Step<(Arc<BasisAnswer>, super::order::Proved)> {
        require_monic(cell)?;
        let answer = oracle.propose(cell)?;
        self.basis(cell, &answer).map(|proved| (answer, proved))
    }

    /// The splitting at a prime whose digits are enumerated. `order` keeps the proved basis for smaller cells.
    pub fn pairs(
        &self,
        cell: &Cell,
        p: &Prime,
        oracle: &dyn Oracle,
        order: &mut Option<Arc<BasisAnswer>>,
    ) -> Step<Splitting> {
        let proved = match order {
            Some(answer) => self.basis(cell, answer)?,
            None => self
                .establish(cell, oracle)
                .map(|(answer, proved)| (*order = Some(answer), proved).1)?,
        };
        self.splitting(cell, &proved.structure, p)
    }

    /// v_p(i(K)), which is 0 from p = n on.
    pub fn field_index(
        &self,
        cell: &Cell,
        oracle: &dyn Oracle,
        order: &mut Option<Arc<BasisAnswer>>,
    ) -> Step<u64> {
        let n = cell.space.degree() as u64;
        match cell.digits() {
            Some(p) if *p.value() < n.into() => {
                oracle.field_index(cell, &self.pairs(cell, p, oracle, order)?)
            }
            Some(_) => Ok(0),
            None => primes_up_to(n - 1)
                .try_for_each(|p| cell.primes.exclude(&BigInt::from(p).into()))
                .map(|()| 0),
        }
    }

    /// Proves a row's answer for every member of a cell.
    pub fn answer(
        &self,
        cell: &Cell,
        answer: &Answer,
        oracle: &dyn Oracle,
        order: &mut Option<Arc<BasisAnswer>>,
    ) -> Step<()> {
        let require = |holds: bool, problem: &str| {
            if holds {
                Ok(())
            } else {
                Err(Stop::Wrong(problem.into()))
            }
        };
        match (answer, cell.digits()) {
            (Answer::Open, _) => Ok(()),
            (Answer::Basis(basis), _) => self.basis(cell, basis).map(drop),
            (Answer::FieldIndex(v), _) => require(
                self.field_index(cell, oracle, order)? == *v,
                "the field index is not as stated",
            ),
            (Answer::Splitting(parts), Some(p)) => {
                let found = self.pairs(cell, p, oracle, order)?;
                let stated = parts
                    .iter()
                    .map(|part| part.pairs(cell, p, &self.budget))
                    .collect::<Step<Option<Vec<_>>>>()?;
                require(
                    stated.is_some_and(|pairs| pairs.concat().into_iter().sorted().eq(found)),
                    "the splitting of p is not as stated",
                )
            }
            (Answer::Splitting(parts), None) => {
                let mut found = require_monic(cell).and_then(|()| oracle.parts(cell))?;
                for part in parts {
                    let matches: Vec<_> = found
                        .iter()
                        .map(|other| part.matches(other, cell))
                        .collect();
                    require(
                        settle(matches.clone(), true)?,
                        "the splitting of p is not as stated",
                    )?;
                    found.swap_remove(
                        matches
                            .iter()
                            .position(|same| *same == Ok(true))
                            .expect("one is the same"),
                    );
                }
                require(found.is_empty(), "the splitting of p is not as stated")
            }
            (Answer::Rescaled(becomes), _) => {
                let weights = cell
                    .space
                    .rescaling
                    .iter()
                    .flat_map(|rescaling| &rescaling.weights);
                require(
                    weights.clone().count() == becomes.len(),
                    "the family has no such rescaling",
                )?;
                for ((formula, parameter), &weight) in
                    becomes.iter().zip(&cell.chart.parameters).zip(weights)
                {
                    let value = Scope::new(cell).adic(&formula.expr)?;
                    require(
                        &value.polynomial()? * &cell.p_to(weight as i32) == *parameter,
                        "the family has no such rescaling",
                    )?;
                    require(
                        cell.valuation(&value)?.at_least(&Count::of(0))?,
                        "the rescaled member is not integral",
                    )?;
                }
                Ok(())
            }
        }
    }
}
