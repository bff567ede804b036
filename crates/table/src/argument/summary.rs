//! What holds on all the cells of a case, as formulas. The prose is written from this alone.

use super::Method;
use super::case::{Argument, Observation, polynomial_in};
use super::expansion::Expansion;
use super::integral::Integrality;
use super::outline::{Edge, Outline, Weight};
use super::polynomials::passes;
use crate::cell::{Affine, Bound, Count, Step, Stop};
use crate::row::RowAnswer;
use itertools::Itertools;
use montes_algebra::BigRational;
use montes_condition::{Condition, Relation, Term};

/// A count is sought as a constant plus a gauge times a fraction with at most these terms.
const MOST_NUMERATOR: i64 = 12;
const MOST_DENOMINATOR: i64 = 6;

/// A part of a row, and why the row's answer holds there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProvedCase {
    /// It is meant together with the condition of the row.
    pub condition: Condition,
    /// v(D), if one formula gives it.
    pub v_disc: Option<Term>,
    pub reasoning: Reasoning,
}

#[derive(Clone, Debug)]
pub enum Reasoning {
    Discriminant,
    /// Ore's or Montes' theorem, and for each element of a basis why it is integral.
    Polygons(Factorisation, Vec<Integrality>),
    /// Dedekind's criterion holds: each polygon is one side of height 1.
    Dedekind(Factorisation),
    /// Dedekind's criterion fails: p divides the last coefficient but one, and p² the last.
    Square(Expansion),
    Order,
}

/// The repeated factors of f modulo p, or in the second order of its residual polynomial.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Factorisation {
    pub weight: Weight,
    /// The index of the polygon of x, in the second order.
    pub first_index: i64,
    pub polygons: Vec<ProvedPolygon>,
    /// The rest of f modulo p, which is separable and prime to each φ.
    pub cofactor: Term,
    pub cofactor_degree: usize,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProvedPolygon {
    pub expansion: Expansion,
    /// The exponent of φ in f modulo p.
    pub exponent: usize,
    /// All the vertices, from (0, 0).
    pub vertices: Vec<(usize, Term)>,
    /// Whether the height of the last vertex is only bounded, and so is given by its definition.
    pub is_open_ended: bool,
    /// What is known of the height of each point, from the last vertex of height 0.
    pub points: Vec<(usize, Relation, Term)>,
    pub sides: Vec<ProvedSide>,
    /// For the quotients that are not units, the valuation that they have at least. In the first order it
    /// is rounded down.
    pub bounds: Vec<(usize, Term)>,
    pub index: Term,
    /// Heights of the vertices that some member may have, for a picture.
    pub sample: Vec<i64>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProvedSide {
    pub left: usize,
    pub right: usize,
    /// The denominator of its slope.
    pub e: usize,
    pub degree: usize,
    /// A polynomial in the residual variable. In the second order the powers of p are left in its
    /// coefficients, unless they are known to be 0 or 1.
    pub residual: Term,
    pub separability: Separability,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separability {
    Linear,
    /// It has two terms, and p does not divide its degree.
    Binomial,
    /// Its coefficients are given as 0 or 1 modulo 2.
    Binary,
    /// Its discriminant has the least valuation that it can have.
    Discriminant,
}

/// A formula that has the given value on each cell: a constant, or a linear function of one gauge.
/// Each value comes with those of the gauges on its cell.
pub fn fitted(gauges: &[Term], values: &[(Affine, &[Option<Affine>])]) -> Option<Term> {
    let offset = |place: Option<usize>, above: i64, below: i64| {
        let on_cell = |(value, measures): &(Affine, &[Option<Affine>])| {
            let measure = place.map_or(Some(Affine::integer(0)), |place| measures[place])?;
            let rest = value.plus(&measure.scaled(-above, below).ok()?).ok()?;
            rest.is_constant().then(|| rest.start())
        };
        values.iter().map(on_cell).all_equal_value().ok().flatten()
    };
    if let Some(constant) = offset(None, 0, 1) {
        return Some(constant.into());
    }
    let mut trials = (0..gauges.len())
        .cartesian_product((1..=MOST_DENOMINATOR).cartesian_product(1..=MOST_NUMERATOR));
    trials.find_map(|(place, (below, above))| {
        let constant = offset(Some(place), above, below)? * BigRational::from_integer(below.into());
        let (constant, more) = constant.into_raw();
        let multiple = Term::from(&more * above) * gauges[place].clone();
        Some((multiple + constant) / (more * below))
    })
}

/// One polygon on all the cells of a case.
struct Across<'a> {
    argument: &'a Argument<'a>,
    seen: &'a [Observation],
    place: usize,
    expansion: &'a Expansion,
}

impl Across<'_> {
    fn outlines(&self) -> impl Iterator<Item = &Outline> {
        self.seen.iter().map(|seen| &seen.outlines[self.place])
    }

    fn fitted(&self, value: &dyn Fn(&Outline) -> Step<Affine>) -> Option<Term> {
        self.argument
            .fitted(self.seen, &|seen| value(&seen.outlines[self.place]))
    }

    fn exact_height(&self, i: usize) -> Option<Term> {
        self.fitted(&|outline| outline.value(i).finite())
    }

    fn vertex_height(&self, i: usize) -> Term {
        self.exact_height(i)
            .unwrap_or_else(|| self.argument.height_term(self.expansion, i))
    }

    /// The height of the line of a side that has an exact slope, at any abscissa from its left end on.
    fn line(&self, side: usize, i: usize) -> Term {
        let on_cell = |outline: &Outline| {
            let Edge { left, slope, .. } = outline.sides[side];
            outline.heights[left].plus(&slope.ok_or(Stop::NO_VALUE)?.scaled((i - left) as i64, 1)?)
        };
        self.fitted(&on_cell).unwrap_or_else(|| {
            let Edge { left, right, .. } = self.seen[0].outlines[self.place].sides[side];
            let share = |end: usize, share: i64| match share {
                0 => 0.into(),
                _ => Term::from(share) * self.vertex_height(end),
            };
            (share(left, right as i64 - i as i64) + share(right, (i - left) as i64))
                / (right - left) as i64
        })
    }

    fn is_above(&self, i: usize) -> bool {
        self.outlines()
            .all(|outline| passes(outline.value(i), &outline.heights[i]) == Ok(true))
    }

    /// What the argument needs of a point that is no vertex, or is the last and has no exact height.
    fn bound(&self, side: usize, i: usize) -> (Relation, Term) {
        let (line, is_strict) = match (i == self.expansion.length(), side) {
            (true, 0) => (0.into(), true),
            (true, _) => (self.line(side - 1, i), true),
            (false, _) => (self.line(side, i), self.is_above(i)),
        };
        match (as_number(&line), is_strict) {
            (Some(height), true) => (
                Relation::AtLeast,
                (height.floor().to_integer() + 1u8).into(),
            ),
            (Some(height), false) => (Relation::AtLeast, height.ceil().into()),
            (None, true) => (Relation::Greater, line),
            (None, false) => (Relation::AtLeast, line),
        }
    }

    fn points(&self, sides: &[Edge]) -> Vec<(usize, Relation, Term)> {
        let mut points = vec![(sides[0].left, Relation::Equal, 0.into())];
        for (place, side) in sides.iter().enumerate() {
            for i in side.left + 1..=side.right {
                // Rows differ least if no more is said of a parameter than is needed.
                let is_parameter = matches!(self.expansion.digits[i].term, Term::Name(_));
                let is_on_line = self.outlines().all(|outline| {
                    outline
                        .heights
                        .get(i)
                        .is_some_and(|height| outline.value(i).finite().as_ref() == Ok(height))
                });
                let exact = self
                    .exact_height(i)
                    .filter(|_| i == side.right || is_on_line || !is_parameter);
                let (relation, height) = match exact {
                    Some(height) => (Relation::Equal, height),
                    None if i == side.right && side.slope.is_some() => continue,
                    None => self.bound(place, i),
                };
                points.push((i, relation, height));
            }
        }
        points
    }

    fn side(&self, place: usize, side: &Edge) -> ProvedSide {
        let lattice = side.lattice();
        let inner = &lattice[1..side.degree()];
        let is_on = |i: usize| {
            self.outlines()
                .all(|outline| passes(outline.value(i), &outline.heights[i]) == Ok(false))
        };
        let is_binary = self.seen.iter().all(|seen| seen.is_binary[self.place]);
        let separability = if inner.is_empty() {
            Separability::Linear
        } else if inner.iter().all(|&i| self.is_above(i)) {
            Separability::Binomial
        } else if is_binary && inner.iter().all(|&i| self.is_above(i) || is_on(i)) {
            Separability::Binary
        } else {
            Separability::Discriminant
        };
        let coefficient = |&i: &usize| {
            let digit = &self.expansion.digits[i];
            if inner.contains(&i) && self.is_above(i) {
                return 0.into();
            }
            if separability == Separability::Binary {
                return 1.into();
            }
            let height = if inner.contains(&i) {
                self.line(place, i)
            } else {
                self.vertex_height(i)
            };
            let is_shorter =
                |closed: &&Term| closed.to_string().len() < digit.term.to_string().len();
            let term = digit
                .closed
                .as_ref()
                .filter(is_shorter)
                .unwrap_or(&digit.term)
                .clone();
            if height.is_zero() || self.argument.weight != Weight::GAUSS {
                term
            } else if as_number(&height).is_none()
                && !inner.contains(&i)
                && digit.coefficients.len() == 1
            {
                term.unit()
            } else {
                term / Term::Prime.pow(height)
            }
        };
        let y = Term::name(&self.argument.setting.space.family().residual_variable());
        ProvedSide {
            left: side.left,
            right: side.right,
            e: side.e,
            degree: side.degree(),
            residual: polynomial_in(&y, &lattice.iter().rev().map(coefficient).collect_vec()),
            separability,
        }
    }

    /// The floor of the height of the polygon at each abscissa at which it may be positive, but the last.
    fn floors(&self, sides: &[Edge]) -> Vec<(usize, Term)> {
        let mut floors = Vec::new();
        for (place, side) in sides.iter().enumerate() {
            for i in (side.left + 1..=side.right).filter(|&i| i < self.expansion.length()) {
                let floor = self.fitted(&|outline| outline.floor(i));
                floors.push((i, floor.unwrap_or_else(|| self.line(place, i).floor())));
            }
        }
        floors.retain(|(_, floor)| !floor.is_zero());
        floors
    }

    fn bounds_of_second_order(&self, sides: &[Edge]) -> Vec<(usize, Term)> {
        let Weight { h, e } = self.argument.weight;
        let bound = |place: usize, i: usize| {
            let tilt = h * (i * self.expansion.degree) as i64;
            let fitted = self.fitted(&|outline| {
                outline.heights[i]
                    .plus(&Affine::integer(tilt))?
                    .scaled(1, e)
            });
            (
                i,
                fitted.unwrap_or_else(|| (self.line(place, i) + tilt) / e),
            )
        };
        let points = sides
            .iter()
            .enumerate()
            .flat_map(|(place, side)| (side.left + 1..=side.right).map(move |i| (place, i)));
        points
            .filter(|(_, i)| *i < self.expansion.length())
            .map(|(place, i)| bound(place, i))
            .collect()
    }

    /// The heights of the vertices on the cell where they grow most, with 1 for each exponent of p.
    fn sample(&self, abscissae: &[usize]) -> Vec<i64> {
        let on_cell = |outline: &Outline| {
            let mut heights: Vec<i64> = Vec::new();
            for &i in abscissae {
                let before = heights.last().copied().unwrap_or(0);
                heights.push(match outline.value(i).low() {
                    Bound::Finite(low) => {
                        (low.constant + low.slopes.iter().sum::<i64>()) / low.denominator
                    }
                    _ => 2 * before + 1,
                });
            }
            heights
        };
        let grows = |outline: &&Outline| outline.heights.iter().any(|height| !height.is_constant());
        let least = |outlines: Vec<&Outline>| outlines.into_iter().map(on_cell).min();
        let growing = least(self.outlines().filter(grows).collect());
        growing
            .or_else(|| least(self.outlines().collect()))
            .unwrap_or_default()
    }

    fn polygon(&self) -> Step<ProvedPolygon> {
        let Outline {
            abscissae, sides, ..
        } = &self.seen[0].outlines[self.place];
        let denominators =
            |outline: &Outline| outline.sides.iter().map(|side| side.e).collect_vec();
        if !self.outlines().map(denominators).all_equal() {
            return Err(Stop::Wrong(
                "the slopes of a case have different denominators",
            ));
        }
        let last = self.expansion.length();
        let worth = self.argument.residue_degree(self.expansion);
        let floors = self.floors(sides);
        let index = self.fitted(&|outline| outline.lattice_points()?.scaled(worth, 1));
        let counted =
            || Term::from(worth) * Term::sum(floors.iter().map(|(_, floor)| floor.clone()));
        let mut vertices = abscissae
            .iter()
            .map(|&i| (i, self.vertex_height(i)))
            .collect_vec();
        let mut sample = self.sample(abscissae);
        if abscissae[0] > 0 {
            vertices.insert(0, (0, 0.into()));
            sample.insert(0, 0);
        }
        Ok(ProvedPolygon {
            expansion: self.expansion.clone(),
            exponent: last - abscissae[0],
            vertices,
            is_open_ended: self.exact_height(last).is_none()
                && sides[sides.len() - 1].slope.is_none(),
            points: self.points(sides),
            sides: sides
                .iter()
                .enumerate()
                .map(|(place, side)| self.side(place, side))
                .collect(),
            index: index.unwrap_or_else(counted),
            bounds: match self.argument.weight {
                Weight::GAUSS => floors,
                _ => self.bounds_of_second_order(sides),
            },
            sample,
        })
    }
}

fn as_number(term: &Term) -> Option<BigRational> {
    match term {
        Term::Integer(n) => Some(n.clone().into()),
        Term::Quotient(above, below) => Some(as_number(above)? / as_number(below)?),
        _ => None,
    }
}

impl Argument<'_> {
    fn fitted(
        &self,
        seen: &[Observation],
        value: &dyn Fn(&Observation) -> Step<Affine>,
    ) -> Option<Term> {
        let values = seen
            .iter()
            .map(|seen| Some((value(seen).ok()?, &seen.measures[..])));
        fitted(&self.setting.gauges, &values.collect::<Option<Vec<_>>>()?)
    }

    fn factorisation(&self, seen: &[Observation]) -> Step<Factorisation> {
        let polygon = |(place, (expansion, _)): (usize, &(Expansion, _))| {
            Across {
                argument: self,
                seen,
                place,
                expansion,
            }
            .polygon()
        };
        let cofactor = match seen.iter().map(|seen| &seen.residues).all_equal_value() {
            Ok(Some(residues)) => residues.iter().cloned().map(Term::from).collect(),
            _ => self.cofactor.clone(),
        };
        let x = Term::name(self.setting.space.family().variable());
        Ok(Factorisation {
            weight: self.weight,
            first_index: self.first_index(),
            polygons: self
                .polygons
                .iter()
                .enumerate()
                .map(polygon)
                .try_collect()?,
            cofactor: polynomial_in(&x, &cofactor),
            cofactor_degree: cofactor.len() - 1,
        })
    }

    /// The case that has these observations, one from each of its cells.
    pub(crate) fn summary(&self, condition: &Condition, seen: &[Observation]) -> Step<ProvedCase> {
        let Some(first) = seen.first() else {
            return Err(Stop::Wrong("a case has no member"));
        };
        let simplest_reason = |element: usize| {
            let everywhere = |reason: &&Integrality| {
                seen.iter()
                    .all(|seen| seen.reasons[element].contains(reason))
            };
            let reason = first.reasons[element].iter().filter(everywhere).min();
            reason
                .copied()
                .ok_or(Stop::stuck("an element is integral for no one reason"))
        };
        let reasoning = match (&self.method, self.setting.answer) {
            (Method::Order, _) => {
                return Ok(ProvedCase::by_order(condition.clone()));
            }
            (Method::Discriminant, _) => Reasoning::Discriminant,
            (Method::Dedekind(_), RowAnswer::Maximal(false)) => {
                Reasoning::Square(self.polygons[0].0.clone())
            }
            (Method::Dedekind(_), _) => Reasoning::Dedekind(self.factorisation(seen)?),
            (Method::Polygons(_) | Method::SecondOrder(..), _) => {
                let reasons = (0..first.reasons.len())
                    .map(simplest_reason)
                    .try_collect()?;
                Reasoning::Polygons(self.factorisation(seen)?, reasons)
            }
        };
        Ok(ProvedCase {
            condition: condition.clone(),
            v_disc: self.fitted(seen, &|seen| Count::finite(&seen.v_disc)),
            reasoning,
        })
    }
}

impl ProvedCase {
    /// A case of a row of a proved table, of which nothing more is said.
    pub(crate) fn by_order(condition: Condition) -> Self {
        Self {
            condition,
            v_disc: None,
            reasoning: Reasoning::Order,
        }
    }
}
