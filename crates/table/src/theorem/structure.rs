//! The multiplication table of a triangular basis, with the slots of a cell left symbolic.

use crate::cell::{Cell, Doubt, Factored, Relation, Step, Stop};
use crate::space::{DIVISOR, POWERS, ROOT, VARIABLES};
use itertools::Itertools;
use montes_algebra::BigInt;
use montes_algebra::laurent::{Laurent, Monomial, SLOTS};
use num_integer::Integer;
use num_traits::One;
use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex, PoisonError};

/// The tables that are kept have about this many pairs of elements in all.
const MOST_KEPT_PAIRS: usize = 100_000;

pub const NO_RING: Stop = Stop::Wrong("the basis spans no ring");

/// The table of uω_0, …, uω_(n-1) for a unit u, which span the same lattice as the ω_i.
pub struct Structure {
    pub n: usize,
    /// The coordinates k of the products ω_i·ω_j with j ≤ i that are not 0, as [i, j, k].
    pub places: Vec<[usize; 3]>,
    /// Their values, in which only p may have a negative exponent.
    pub entries: Vec<Laurent>,
    /// The same over one denominator: for each monomial, its coefficient in the entries that have it.
    pub denominator: BigInt,
    pub by_monomial: Vec<(Monomial, Vec<(usize, BigInt)>)>,
}

/// A monic polynomial and a basis of its algebra, by their coefficients. Element i has degree i and a
/// term as its leading coefficient. The slot [`DIVISOR`] stands for `divisor`, which is a unit.
#[derive(PartialEq, Eq, Hash)]
pub struct Presentation {
    f: Vec<Laurent>,
    basis: Vec<Vec<Laurent>>,
    divisor: Laurent,
    relation: Option<Relation>,
    is_unit: [bool; SLOTS],
}

/// p^v(value), as a term.
fn power_of_p_in(cell: &Cell, value: &Factored) -> Step<Laurent> {
    let valuation = cell.valuation(value)?.finite()?;
    let mut power = Factored::from(&cell.p_to(valuation.constant)?);
    for (&slope, slot) in valuation.slopes.iter().zip(POWERS) {
        power = power.times(&Factored::from(&Laurent::power(slot, 1)).pow(slope)?)?;
    }
    power.numerator()
}

/// Writes functions on a cell with one unit as their only denominator that is no term.
struct Denominators {
    /// Each polynomial that is divided by, the term whose valuation it has, and their quotient.
    parts: Vec<(Laurent, Laurent, Laurent)>,
}

impl Denominators {
    fn add(&mut self, cell: &Cell, g: &Laurent) -> Step<()> {
        if self.parts.iter().any(|(known, ..)| known == g) {
            return Ok(());
        }
        let term = power_of_p_in(cell, &g.into())?;
        let unit = &cell.simplified(&g.into())?.polynomial()? * &term.pow(-1);
        self.parts.push((g.clone(), term, unit));
        Ok(())
    }

    fn product_of_units(&self) -> Laurent {
        self.parts
            .iter()
            .fold(Laurent::integer(1), |product, (_, _, unit)| &product * unit)
    }

    /// 1/g is the product of the other units, over its term and over the divisor.
    fn written(&self, value: &Factored) -> Step<Laurent> {
        let mut written = Factored::from(&value.numerator()?);
        for (g, k) in value.denominator().factors() {
            let mut reciprocal = Laurent::power(DIVISOR, -1);
            for (known, term, unit) in &self.parts {
                reciprocal = &reciprocal
                    * &if known == g {
                        term.pow(-1)
                    } else {
                        unit.clone()
                    };
            }
            written = written.times(&Factored::from(&reciprocal).pow((*k).into())?)?;
        }
        written.numerator()
    }
}

impl Presentation {
    /// Each element is divided by the unit part of its leading coefficient, which keeps the lattice.
    pub fn new(cell: &Cell, basis: &[Vec<Factored>]) -> Step<Self> {
        let f = Factored::from(&cell.image(cell.space().f())?).coefficients(ROOT)?;
        let mut polynomials = Vec::new();
        let mut denominators = Denominators { parts: Vec::new() };
        for coefficients in basis.iter().chain([&f]) {
            let lead = &coefficients[coefficients.len() - 1];
            let size = power_of_p_in(cell, lead)?;
            let scale = lead.pow(-1)?.times(&(&size).into())?;
            let mut scaled = Vec::new();
            for c in coefficients {
                let c = c.times(&scale)?;
                let c = c.polynomial().map_or(c, |g| (&g).into());
                for (g, _) in c.denominator().factors() {
                    denominators.add(cell, g)?;
                }
                scaled.push(c);
            }
            polynomials.push(scaled);
        }
        let mut basis = Vec::new();
        for coefficients in polynomials {
            basis.push(
                coefficients
                    .iter()
                    .map(|c| denominators.written(c))
                    .collect::<Step<Vec<_>>>()?,
            );
        }
        Ok(Self {
            f: basis.pop().unwrap_or_default(),
            basis,
            divisor: denominators.product_of_units(),
            relation: cell.relation().cloned(),
            is_unit: std::array::from_fn(|slot| cell.is_unit(slot)),
        })
    }
}

/// Tables that are kept, as many cells share a chart and a basis.
#[derive(Default)]
pub struct Structures(Mutex<HashMap<Presentation, Step<Arc<Structure>>>>);

impl Structures {
    pub fn get(&self, cell: &Cell, presentation: Presentation) -> Step<Arc<Structure>> {
        let kept = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(found) = kept().get(&presentation) {
            return found.clone();
        }
        let found = Structure::new(cell, &presentation).map(Arc::new);
        if !matches!(found, Err(Stop::Failed(_))) {
            let mut kept = kept();
            if kept.len() * presentation.f.len().pow(2) > MOST_KEPT_PAIRS {
                kept.clear();
            }
            kept.insert(presentation, found.clone());
        }
        found
    }
}

/// The coefficients that are not 0, with their degrees.
fn sparse(coefficients: &[Laurent]) -> Vec<(usize, &Laurent)> {
    coefficients
        .iter()
        .enumerate()
        .filter(|(_, c)| !c.is_zero())
        .collect()
}

/// The least exponent of each slot among the entries, or 0 if that is less.
fn lowest(entries: &[Laurent]) -> Monomial {
    let lower =
        |least: Monomial, entry: Monomial| std::array::from_fn(|slot| least[slot].min(entry[slot]));
    entries.iter().map(Laurent::lowest).fold([0; SLOTS], lower)
}

/// Lemma. Multiplying every element of a basis by u multiplies every entry of its table by u.
fn without_unit_denominators(cell: &Cell, entries: &mut [Laurent]) {
    let lowest = lowest(entries);
    let is_unit = |slot: usize| slot == DIVISOR || cell.is_unit(slot);
    let unit = std::array::from_fn(|slot| if is_unit(slot) { -lowest[slot] } else { 0 });
    for entry in entries {
        *entry = entry.shifted(&unit);
    }
}

impl Structure {
    fn new(cell: &Cell, presentation: &Presentation) -> Step<Self> {
        let (places, mut entries) = Self::products(cell, presentation)?;
        without_unit_denominators(cell, &mut entries);
        for entry in &mut entries {
            cell.budget().check()?;
            if entry.has(DIVISOR) {
                let mut sum = Laurent::default();
                for c in entry.coefficients(DIVISOR).iter().rev() {
                    sum = &sum.times_within(&presentation.divisor, cell.budget())? + c;
                }
                *entry = sum;
            }
            *entry = cell.reduce(entry)?;
        }
        without_unit_denominators(cell, &mut entries);
        let lowest = lowest(&entries);
        if let Some(slot) = VARIABLES.clone().find(|&slot| lowest[slot] < 0) {
            return Err(Doubt::Slots(vec![slot]).into());
        }
        if POWERS.clone().any(|slot| lowest[slot] < 0) {
            return Err(NO_RING);
        }
        let denominator = entries.iter().fold(BigInt::one(), |common, entry| {
            common.lcm(entry.denominator())
        });
        let mut by_monomial = BTreeMap::<Monomial, Vec<_>>::new();
        for (place, entry) in entries.iter().enumerate() {
            let scale = &denominator / entry.denominator();
            for (monomial, c) in entry.terms() {
                by_monomial
                    .entry(*monomial)
                    .or_default()
                    .push((place, c * &scale));
            }
        }
        Ok(Self {
            n: presentation.basis.len(),
            places,
            entries,
            denominator,
            by_monomial: by_monomial.into_iter().collect(),
        })
    }

    /// Each product loses its top term to a multiple of f or of an element, until nothing is left.
    fn products(cell: &Cell, presentation: &Presentation) -> Step<(Vec<[usize; 3]>, Vec<Laurent>)> {
        let Presentation { f, basis, .. } = presentation;
        let (n, budget) = (basis.len(), cell.budget());
        let elements: Vec<_> = basis.iter().map(|g| sparse(g)).collect();
        let lower_terms: Vec<_> = basis
            .iter()
            .chain([f])
            .map(|g| sparse(&g[..g.len() - 1]))
            .collect();
        let reciprocals: Vec<_> = (0..n).map(|k| basis[k][k].pow(-1)).collect();
        let mut places = Vec::new();
        let mut entries = Vec::new();
        for (i, j) in (0..n).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            budget.check_before(n * n)?;
            let mut rest = vec![Laurent::default(); i + j + 1];
            for ((s, left), (t, right)) in elements[i].iter().cartesian_product(&elements[j]) {
                rest[s + t] = &rest[s + t] + &left.times_within(right, budget)?;
            }
            while let Some(top) = rest.pop() {
                let degree = rest.len();
                if top.is_zero() {
                    continue;
                }
                let multiple = if degree < n {
                    &top * &reciprocals[degree]
                } else {
                    top
                };
                let shift = degree.saturating_sub(n);
                for (s, c) in &lower_terms[degree.min(n)] {
                    rest[s + shift] = &rest[s + shift] - &c.times_within(&multiple, budget)?;
                }
                if degree < n {
                    places.push([i, j, degree]);
                    entries.push(multiple);
                }
            }
        }
        Ok((places, entries))
    }
}
