//! The choice of a method for one cell.

use crate::guide::Guide;
use itertools::Itertools;
use montes_algebra::BigRational;
use montes_condition::Term;
use montes_table::cell::{Affine, Bound, Cell, Step, Stop};
use montes_table::{
    Argument, Expansion, Method, Observation, Points, PolygonDraft, RowAnswer, Setting, Weight,
    require_monic,
};

const MOST_DEPTH: usize = 80;
/// A φ whose residual polynomial has a repeated root is moved towards it at most so often.
const MOST_REFINEMENTS: usize = 4;

/// A method that holds on a cell, with the denominators of its slopes there.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Plan {
    pub method: Method,
    denominators: Vec<usize>,
}

fn denominators(seen: &Observation) -> Vec<usize> {
    seen.outlines
        .iter()
        .flat_map(|outline| &outline.sides)
        .map(|side| side.e)
        .collect()
}

impl Plan {
    /// Whether its method reads the same on another cell on which it holds.
    pub fn fits(&self, seen: &Observation) -> bool {
        self.denominators == denominators(seen)
    }

    /// The number of characters in its φ.
    pub fn length(&self) -> usize {
        let length = |phi: &Term| phi.to_string().len();
        match &self.method {
            Method::Discriminant | Method::Order => 0,
            Method::Polygons(drafts) => drafts.iter().map(|draft| length(&draft.phi)).sum(),
            Method::SecondOrder(_, draft) => length(&draft.phi),
            Method::Dedekind(factors) => factors.iter().map(|(phi, _)| length(phi)).sum(),
        }
    }
}

/// A guess that has failed is no reason to stop. A doubt about it is.
pub fn unless_stuck<T>(outcome: Step<T>) -> Step<Option<T>> {
    match outcome {
        Ok(found) => Ok(Some(found)),
        Err(stop @ (Stop::Doubt(_) | Stop::Failed(_))) => Err(stop),
        Err(_) => Ok(None),
    }
}

/// The exponent of φ in f modulo p.
fn exponent(points: &Points, last: usize) -> Step<usize> {
    for i in (1..=last).rev() {
        if !points.is_above(i, &Affine::integer(0))? {
            return Ok(last - i);
        }
    }
    Ok(last)
}

/// The vertices from `start` on, if each point is as low as it may be.
fn hull(points: &Points, start: usize, last: usize) -> Step<Vec<usize>> {
    let mut abscissae = vec![start];
    let mut foot = Affine::integer(0);
    while let Some(&left) = abscissae.last().filter(|&&left| left < last) {
        let mut best: Option<((BigRational, BigRational), usize, Affine)> = None;
        for i in left + 1..=last {
            let Bound::Finite(low) = points.value(i)?.low() else {
                continue;
            };
            let slope = low
                .plus(&foot.scaled(-1, 1)?)?
                .scaled(1, (i - left) as i64)?;
            let growth = BigRational::new(
                slope.slopes.iter().sum::<i64>().into(),
                slope.denominator.into(),
            );
            let rank = (slope.start(), growth);
            if best.as_ref().is_none_or(|(least, ..)| rank <= *least) {
                best = Some((rank, i, low));
            }
        }
        let Some((_, right, height)) = best else {
            abscissae.push(last);
            break;
        };
        // The next side starts from this height, so it must be known to be no more.
        if right < last || right > left + 1 {
            points.is_above(right, &height)?;
        }
        abscissae.push(right);
        foot = height;
    }
    Ok(abscissae)
}

pub struct Planner<'a> {
    pub guide: &'a Guide<'a>,
    pub setting: &'a Setting<'a>,
    pub cell: &'a Cell<'a>,
}

impl Planner<'_> {
    fn expansion(&self, phi: &Term) -> Step<Expansion> {
        Expansion::new(self.setting.space, phi, self.setting.lets)
    }

    fn points<'e>(&'e self, expansion: &'e Expansion, weight: Weight) -> Step<Points<'e>> {
        Points::new(self.cell, self.setting, expansion, weight)
    }

    fn attempt(&self, method: Method) -> Step<Option<Plan>> {
        let outcome =
            Argument::new(self.setting, &method).and_then(|argument| argument.on(self.cell));
        Ok(unless_stuck(outcome)?.map(|seen| Plan {
            denominators: denominators(&seen),
            method,
        }))
    }

    /// The polygon of a repeated factor, once φ is moved so that its residual polynomials are separable.
    fn regular(
        &self,
        phi: &Term,
        weight: Weight,
        refinements: usize,
    ) -> Step<Option<PolygonDraft>> {
        let expansion = self.expansion(phi)?;
        let last = expansion.length();
        let points = self.points(&expansion, weight)?;
        let start = if weight == Weight::GAUSS {
            last - exponent(&points, last)?
        } else {
            0
        };
        if start + 1 >= last {
            return Ok(None);
        }
        let outline = points.outline(&hull(&points, start, last)?)?;
        let phi = expansion.unlettered(&expansion.phi);
        for side in &outline.sides {
            if points.is_regular(&outline, side)? {
                continue;
            }
            let (Some(slope), 1, 1..) = (side.slope, side.e, refinements) else {
                return Ok(None);
            };
            let on_line = |i: usize| {
                outline.heights[side.left].plus(&slope.scaled((i - side.left) as i64, 1)?)
            };
            let value = slope.plus(&Affine::integer(weight.h * expansion.degree as i64))?;
            for step in self.moves(expansion.degree, weight, &value)? {
                let moved = phi.clone() + step;
                let expansion = self.expansion(&moved)?;
                let points = self.points(&expansion, weight)?;
                if points.is_above(last, &on_line(last)?)?
                    && points.is_above(last - 1, &on_line(last - 1)?)?
                {
                    return self.regular(&moved, weight, refinements - 1);
                }
            }
            return Ok(None);
        }
        Ok(Some(PolygonDraft {
            phi,
            abscissae: outline.abscissae,
            heights: None,
        }))
    }

    /// Whether φ is seen to be a factor that may be used beside those that are chosen.
    fn is_new(&self, phi: &Term, chosen: &[PolygonDraft]) -> Step<bool> {
        let expansion = self.expansion(phi)?;
        let points = self.points(&expansion, Weight::GAUSS)?;
        for other in chosen {
            let other = self.expansion(&other.phi)?;
            if !points.is_prime_to(&self.points(&other, Weight::GAUSS)?)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the roots of f come ever nearer to those of φ, on this one cell.
    fn is_approached(&self, phi: &Term) -> bool {
        let last_point = |expansion: Expansion| {
            self.points(&expansion, Weight::GAUSS)?
                .value(expansion.length())
        };
        let height = self
            .expansion(phi)
            .and_then(last_point)
            .map(|value| value.low());
        matches!(height, Ok(Bound::Finite(low)) if !low.is_constant())
    }

    /// Whether φ has a meaning on the whole cell as it is.
    fn is_defined(&self, phi: &Term) -> bool {
        self.setting.scope(self.cell, &[]).function(phi).is_ok()
    }

    /// Adds the polygons of those of some factors that are new, until they give the answer.
    fn extend(
        &self,
        chosen: &mut Vec<PolygonDraft>,
        factors: &[Term],
        refinements: usize,
    ) -> Step<Option<Plan>> {
        for phi in factors {
            if unless_stuck(self.is_new(phi, chosen))? != Some(true) {
                continue;
            }
            let Some(draft) =
                unless_stuck(self.regular(phi, Weight::GAUSS, refinements))?.flatten()
            else {
                continue;
            };
            chosen.push(draft);
            let drafts = chosen.iter().cloned().sorted_by_cached_key(|draft| {
                let text = draft.phi.to_string();
                (text.len(), text)
            });
            if let Some(plan) = self.attempt(Method::Polygons(drafts.collect()))? {
                return Ok(Some(plan));
            }
        }
        Ok(None)
    }

    /// The weight of x, if its polygon is one side of a constant positive slope.
    fn weight_of_x(&self) -> Step<Option<Weight>> {
        let expansion = self.expansion(&self.x())?;
        let n = expansion.length();
        let points = self.points(&expansion, Weight::GAUSS)?;
        if exponent(&points, n)? < n || hull(&points, 0, n)? != [0, n] {
            return Ok(None);
        }
        Ok(points
            .value(n)?
            .as_integer()
            .map(|height| Weight::of_side(n, height)))
    }

    fn second_order(&self, branches: &[Term]) -> Step<Option<Plan>> {
        let Some(weight) = unless_stuck(self.weight_of_x())?.flatten() else {
            return Ok(None);
        };
        for phi in branches.iter().chain(&self.frobenius_root(weight)?) {
            if let Some(draft) =
                unless_stuck(self.regular(phi, weight, MOST_REFINEMENTS))?.flatten()
                && let Some(plan) = self.attempt(Method::SecondOrder(weight, draft))?
            {
                return Ok(Some(plan));
            }
        }
        Ok(None)
    }

    /// The factors that formulas give are tried before those that digits give, and as they are before they are
    /// moved. But a factor that the roots approach comes first, as no number of digits could take its place.
    fn by_polygons(&self) -> Step<Option<Plan>> {
        let mut branches = self.along_branches()?;
        branches.retain(|phi| self.is_defined(phi));
        let (approached, others): (Vec<Term>, Vec<Term>) = branches
            .iter()
            .cloned()
            .partition(|phi| self.is_approached(phi));
        let mut firm = Vec::new();
        if let Some(plan) = self.extend(&mut firm, &approached, MOST_REFINEMENTS)? {
            return Ok(Some(plan));
        }
        let grows = self
            .cell
            .valuations_of_atoms()?
            .iter()
            .any(|atom| !atom.is_constant());
        if firm.is_empty() && grows {
            return self.second_order(&branches);
        }
        // A factor that the row has a letter for is likely to serve on all its cells.
        let has_letter = |phi: &&Term| self.setting.lets.iter().any(|(name, _)| phi.mentions(name));
        let lettered = others.iter().filter(has_letter).cloned().collect_vec();
        let mut preferred = firm.clone();
        if let Some(plan) = self.extend(&mut preferred, &lettered, 0)? {
            return Ok(Some(plan));
        }
        let formulas = [
            vec![self.x()],
            Vec::from_iter(self.frobenius_root(Weight::GAUSS)?),
            others,
        ]
        .concat();
        for mut chosen in [preferred, firm].into_iter().dedup() {
            if let Some(plan) = self.extend(&mut chosen.clone(), &formulas, 0)? {
                return Ok(Some(plan));
            }
            if let Some(plan) =
                self.extend(&mut chosen, &self.residue_factors()?, MOST_REFINEMENTS)?
            {
                return Ok(Some(plan));
            }
        }
        self.second_order(&branches)
    }

    /// Adds those of some factors that are new and repeated, until Dedekind's criterion gives the answer.
    fn extend_dedekind(
        &self,
        chosen: &mut Vec<(PolygonDraft, usize)>,
        factors: &[Term],
    ) -> Step<Option<Plan>> {
        for phi in factors {
            let drafts = chosen.iter().map(|(draft, _)| draft.clone()).collect_vec();
            if unless_stuck(self.is_new(phi, &drafts))? != Some(true) {
                continue;
            }
            let method = if *self.setting.answer == RowAnswer::Maximal(false) {
                vec![(phi.clone(), 2)]
            } else {
                let expansion = self.expansion(phi)?;
                let exponent =
                    exponent(&self.points(&expansion, Weight::GAUSS)?, expansion.length())?;
                if exponent < 2 {
                    continue;
                }
                chosen.push((
                    PolygonDraft {
                        phi: phi.clone(),
                        abscissae: Vec::new(),
                        heights: None,
                    },
                    exponent,
                ));
                chosen
                    .iter()
                    .map(|(draft, exponent)| (draft.phi.clone(), *exponent))
                    .collect()
            };
            if let Some(plan) = self.attempt(Method::Dedekind(method))? {
                return Ok(Some(plan));
            }
        }
        Ok(None)
    }

    fn by_dedekind(&self) -> Step<Option<Plan>> {
        let mut chosen = Vec::new();
        let formulas = [
            vec![self.x()],
            Vec::from_iter(self.frobenius_root(Weight::GAUSS)?),
        ]
        .concat();
        if let Some(plan) = self.extend_dedekind(&mut chosen, &formulas)? {
            return Ok(Some(plan));
        }
        if let Some(plan) = self.extend_dedekind(&mut Vec::new(), &self.residue_factors()?)? {
            return Ok(Some(plan));
        }
        self.extend_dedekind(&mut chosen, &self.along_branches()?)
    }

    pub fn plan(&self) -> Step<Plan> {
        if self.cell.depth() > MOST_DEPTH {
            return Err(Stop::stuck("the splitting does not end"));
        }
        require_monic(self.cell)?;
        if !matches!(self.setting.answer, RowAnswer::Maximal(_)) {
            self.cell.valuations_of_atoms()?;
        }
        if let Some(plan) = self.attempt(Method::Discriminant)? {
            return Ok(plan);
        }
        let found = match self.setting.answer {
            RowAnswer::Maximal(_) => self.by_dedekind()?,
            _ => self.by_polygons()?,
        };
        found.ok_or(Stop::stuck("no polygon serves"))
    }
}
