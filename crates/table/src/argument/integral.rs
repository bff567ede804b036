//! Why the elements of a basis are integral.

use super::outline::{Outline, Points, Weight};
use super::polynomials::{coefficients, div_rem};
use crate::cell::{Affine, Bound, Cell, Factored, Step, Stop, all, any};
use itertools::Itertools;

/// The numbers are places of polygons. The simpler reasons come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Integrality {
    /// It lies in Z_(p)\[θ\].
    Plain,
    /// Up to an element of Z_(p)\[θ\], it is a multiple of one quotient of this polygon.
    Quotient(usize),
    /// It is a sum of multiples of the quotients of this polygon.
    Quotients(usize),
    /// At each root of f, each term of its expansion in powers of the φ near that root is integral.
    Values,
}

/// The polygons of a case on one cell.
pub struct Polygons<'a> {
    cell: &'a Cell<'a>,
    drawn: &'a [(Points<'a>, Outline)],
    /// For each polygon, the coefficients of each quotient but f itself.
    quotients: Vec<Vec<Vec<Factored>>>,
    /// The coefficients of the product of the factors of f modulo p that have no polygon.
    cofactor: &'a [Factored],
}

fn is_integral(cell: &Cell, g: &[Factored]) -> Step<bool> {
    Weight::GAUSS.reaches(cell, g, &Affine::integer(0))
}

impl<'a> Polygons<'a> {
    pub fn new(
        cell: &'a Cell<'a>,
        drawn: &'a [(Points<'a>, Outline)],
        cofactor: &'a [Factored],
    ) -> Step<Self> {
        let of_polygon = |(points, _): &(Points, Outline)| {
            let proper = &points.expansion.quotients[..points.expansion.length()];
            proper
                .iter()
                .map(|q| coefficients(&points.scope.function(q)?))
                .collect::<Step<Vec<_>>>()
        };
        let quotients = drawn.iter().map(of_polygon).try_collect()?;
        Ok(Self {
            cell,
            drawn,
            quotients,
            cofactor,
        })
    }

    /// All the reasons that are seen to hold for an element. There is at least one.
    pub fn reasons(&self, element: &[Factored]) -> Step<Vec<Integrality>> {
        let is_plain = is_integral(self.cell, element);
        let mut answers = vec![(Integrality::Plain, is_plain.clone())];
        for place in 0..self.drawn.len() {
            let [one, several] = match is_plain {
                Ok(true) => [Ok(true), Ok(true)],
                _ => self.by_quotients(place, element)?,
            };
            answers.push((Integrality::Quotient(place), one));
            answers.push((Integrality::Quotients(place), several));
        }
        if self.drawn.len() > 1 {
            answers.push((
                Integrality::Values,
                any([is_plain, self.by_values(element)]),
            ));
        }
        if !any(answers.iter().map(|(_, answer)| answer.clone()))? {
            return Err(Stop::stuck(
                "the polygons do not show that the basis is integral",
            ));
        }
        let holding = answers
            .into_iter()
            .filter(|(_, answer)| *answer == Ok(true));
        Ok(holding.map(|(reason, _)| reason).collect())
    }

    /// Whether one quotient shows that an element is integral, and whether they all do together.
    ///
    /// Lemma. At each root θ of f, the quotient q_i = a₀φ^i + … + a_i has at least the valuation that the
    /// polygon gives to a_i. For q_i(θ) is also -(a_(i+1)/φ + a_(i+2)/φ² + …), and whatever v(φ(θ)) is, each
    /// term of one of these sums has that valuation or more, as the polygon is convex.
    fn by_quotients(&self, place: usize, element: &[Factored]) -> Step<[Step<bool>; 2]> {
        let (points, outline) = &self.drawn[place];
        let mut rest = element.to_vec();
        let mut enough = Vec::new();
        let mut plain = Vec::new();
        for (i, quotient) in self.quotients[place].iter().enumerate().rev() {
            if rest.len() < quotient.len() {
                continue;
            }
            let multiplier;
            (multiplier, rest) = div_rem(self.cell, &rest, quotient)?;
            let allowed = outline.heights[i].plus(&points.tilt(i))?.scaled(-1, 1)?;
            enough.push(points.weight.reaches(self.cell, &multiplier, &allowed));
            plain.push(is_integral(self.cell, &multiplier));
        }
        enough.push(is_integral(self.cell, &rest));
        let several = all(enough);
        let one = all(plain.into_iter().skip(1).chain([several.clone()]));
        Ok([one, several])
    }

    /// Lemma. A root θ of f is either near a root of some φ, and then v(φ(θ)) is at least the first positive
    /// slope of its polygon, or else it is simple modulo p, and then p divides the cofactor at θ.
    fn by_values(&self, element: &[Factored]) -> Step<bool> {
        let cell = self.cell;
        let mut answers = Vec::new();
        for (points, outline) in self.drawn {
            let side = &outline.sides[0];
            let slope = match (side.slope, outline.value(side.right).low()) {
                (Some(slope), _) | (None, Bound::Finite(slope)) => slope,
                _ => Affine::integer(1),
            };
            let phi = coefficients(&points.phi)?;
            let mut rest = element.to_vec();
            let mut power = 0;
            while !rest.is_empty() {
                let digit;
                (rest, digit) = div_rem(cell, &rest, &phi)?;
                answers.push(Weight::GAUSS.reaches(cell, &digit, &slope.scaled(-power, 1)?));
                power += 1;
            }
        }
        if self.cofactor.len() > 1 {
            let (multiplier, rest) = div_rem(cell, element, self.cofactor)?;
            answers.push(Weight::GAUSS.reaches(cell, &multiplier, &Affine::integer(-1)));
            answers.push(is_integral(cell, &rest));
        }
        all(answers)
    }
}
