//! What conditions may speak of, and what is known of it on each cell.

use crate::engine::Montes;
use crate::guide::{Guide, gauge_term, members};
use itertools::Itertools;
use montes_algebra::laurent::Laurent;
use montes_algebra::{BigInt, BigRational, Budget, Prime};
use montes_condition::Term;
use montes_condition::evaluate::residue;
use montes_table::cell::{Bound, Cell, Count, Fate, Walk};
use montes_table::{Adviser, COFACTOR, POWERS, ROOT, Scope, Space, Specimen};
use num_integer::Integer;
use num_traits::ToPrimitive;
use rayon::prelude::*;
use std::cell::OnceCell;
use std::collections::BTreeSet;

/// How willing a reader is to see a feature. The later kinds are dropped from a condition first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    OfParameter,
    OfAtom,
    OfLandmark,
    Gap,
    Period,
    DigitsOfParameter,
    DigitsOfAtom,
    Expression,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The value of the term, which is a valuation.
    Size,
    /// How far the term, a multiple of a valuation, is above this other one.
    Above(Term),
    /// The residue of the term modulo this number.
    Residue(i64),
    /// The value of the term, which is a Kronecker symbol.
    Symbol,
}

#[derive(Clone, Debug)]
pub struct Feature {
    pub kind: Kind,
    pub term: Term,
    pub measure: Measure,
    /// The places of the valuations that its term takes unit parts by.
    pub needs: Vec<usize>,
    /// Its span on each cell.
    pub spans: Vec<Span>,
}

/// The least and the greatest value that a feature may have on a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub low: i64,
    pub high: i64,
}

/// Stands for v(0), above every bound that a condition names.
const INFINITE: i64 = 1 << 20;
/// Two valuations are compared in at most so many ratios.
const MOST_RATIOS: usize = 3;
/// A valuation is followed into at most so many cells, and on so many parts of each.
const MOST_SHARPENED: usize = 128;
const MOST_PARTS: usize = 100;
const ATTEMPTS_AT_A_MEMBER: u64 = 8;
/// Residues are not described past this modulus.
const MOST_MODULUS: i64 = 1 << 40;

impl Span {
    pub const UNKNOWN: Self = Self {
        low: i64::MIN,
        high: i64::MAX,
    };
    pub const NATURAL: Self = Self {
        low: 0,
        high: i64::MAX,
    };

    pub fn point(value: i64) -> Self {
        Self {
            low: value,
            high: value,
        }
    }

    pub fn value(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn hull(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
        }
    }

    fn of(count: &Count) -> Self {
        let low = match count.low() {
            Bound::Finite(affine) if affine.slopes.iter().all(|&slope| slope >= 0) => {
                affine.constant
            }
            Bound::Infinity => INFINITE,
            _ => i64::MIN,
        };
        let high = match count.high() {
            Bound::Finite(affine) if affine.slopes.iter().all(|&slope| slope <= 0) => {
                affine.constant
            }
            Bound::MinusInfinity => -INFINITE,
            _ => i64::MAX,
        };
        Self { low, high }
    }
}

impl Feature {
    /// The number of values of a residue or a symbol.
    pub fn size(&self) -> i64 {
        match self.measure {
            Measure::Residue(modulus) => modulus,
            Measure::Symbol => 3,
            Measure::Size | Measure::Above(_) => 0,
        }
    }

    /// Whether it is described by bounds, and not by a list of values.
    pub fn is_ordered(&self) -> bool {
        self.size() == 0
    }
}

/// What conditions may speak of, besides the parameters and the factors of D.
pub enum Further {
    /// The Legendre symbols on which the splitting depends. They are costly in high degree.
    Symbols,
    /// The valuations of these terms.
    Valuations(Vec<Term>),
}

pub struct Features {
    pub list: Vec<Feature>,
    pub cell_count: usize,
}

struct Builder<'a> {
    guide: &'a Guide<'a>,
    cells: &'a [&'a Cell<'a>],
    budget: &'a Budget<'a>,
    /// Where branches meet in the plane, a chart can hold the exact valuations of these alone.
    only_graded: Option<Vec<Term>>,
    list: Vec<Feature>,
}

/// The most digits of a function that are the same on a whole cell, and their value.
fn known_digits(cell: &Cell, term: &Term) -> Option<(i64, BigRational)> {
    let value = cell
        .simplified(&Scope::new(cell).function(term).ok()?)
        .ok()?;
    // With the cofactor's digits, the equation may fix those of a coordinate, which its ball does not show.
    let centre = if cell.has_digits(COFACTOR) && !POWERS.clone().any(|slot| cell.uses(slot)) {
        let example = members(cell, ATTEMPTS_AT_A_MEMBER, &|_| true).next()?;
        let member = Specimen::new(cell.space().family(), &example, &Montes, cell.budget());
        term.at(&member)?.into_number()?
    } else {
        cell.at_centre(&value)?
    };
    let change = cell
        .valuation(&value.minus(&centre.clone().into()).ok()?)
        .ok()?;
    Some((Span::of(&change).low, centre))
}

impl Builder<'_> {
    fn on_each<T: Send>(&self, find: &(dyn Fn(&Cell) -> Option<T> + Sync)) -> Vec<Option<T>> {
        self.cells
            .par_iter()
            .map(|cell| self.budget.check().ok().and_then(|()| find(cell)))
            .collect()
    }

    /// Whether a condition may ask more of a valuation than its first few values.
    fn is_graded(&self, subject: &Term) -> bool {
        self.only_graded
            .as_ref()
            .is_none_or(|graded| graded.contains(subject))
    }

    fn push(
        &mut self,
        kind: Kind,
        term: Term,
        measure: Measure,
        needs: &[usize],
        spans: Vec<Span>,
    ) {
        self.list.push(Feature {
            kind,
            term,
            measure,
            needs: needs.to_vec(),
            spans,
        });
    }

    /// The digits of a cofactor may settle a valuation in a way that shows only on the parts of the cell.
    fn sharpened(&self, cell: &Cell, valuation: &Term, span: Span) -> Option<Span> {
        let is_higher = valuation.clone().at_least(span.low + 1);
        let first = OnceCell::new();
        let walk = Walk {
            ask: &|part, ()| Scope::new(part).holds(&is_higher),
            choose: &|part, doubt| self.guide.split(part, doubt),
            fate: &|outcome| match outcome {
                Ok(truth) if first.get_or_init(|| *truth) == truth => Fate::Forget,
                _ => Fate::Last,
            },
            most_cells: MOST_PARTS,
        };
        let is_settled = walk.leaves(cell.clone(), ()).ok()?.is_empty();
        Some(match first.get().filter(|_| is_settled)? {
            true => Span {
                low: span.low + 1,
                ..span
            },
            false => Span::point(span.low),
        })
    }

    /// Adds v(E), and its residues modulo the periods with which it grows. Gives the place of v(E).
    fn valuation(&mut self, kind: Kind, of: &Term, needs: &[usize]) -> usize {
        let term = of.clone().valuation();
        let counts = self.on_each(&|cell| Scope::new(cell).count(&term).ok());
        let natural = |count: &Count| Span {
            low: Span::of(count).low.max(0),
            ..Span::of(count)
        };
        let mut spans = counts
            .iter()
            .map(|count| count.as_ref().map_or(Span::NATURAL, natural))
            .collect_vec();
        let is_unsettled = |(cell, span): &(&&Cell, &mut Span)| {
            cell.has_digits(COFACTOR) && span.value().is_none() && span.low < INFINITE
        };
        let unsettled = self
            .cells
            .iter()
            .zip(&mut spans)
            .filter(is_unsettled)
            .collect_vec();
        if unsettled.len() <= MOST_SHARPENED {
            for (cell, span) in unsettled {
                *span = self.sharpened(cell, &term, *span).unwrap_or(*span);
            }
        }
        let place = self.list.len();
        self.push(kind, term.clone(), Measure::Size, needs, spans);
        let slopes = counts
            .iter()
            .flatten()
            .filter_map(|count| count.finite().ok())
            .flat_map(|affine| affine.slopes);
        let divisors = slopes
            .unique()
            .flat_map(|slope| (2..=slope).filter(move |m| slope % m == 0));
        let has_periods = kind != Kind::Expression && self.is_graded(of);
        for period in divisors.filter(|_| has_periods).collect::<BTreeSet<i64>>() {
            let remainder = |count: &Option<Count>| match count.as_ref()?.exact().ok()? {
                Bound::Finite(affine) => affine
                    .start_modulo(period)
                    .ok()
                    .map(|_| affine.constant.rem_euclid(period)),
                _ => Some(0),
            };
            let spans = counts
                .iter()
                .map(|count| remainder(count).map_or(Span::UNKNOWN, Span::point))
                .collect();
            self.push(
                Kind::Period,
                term.clone(),
                Measure::Residue(period),
                &[],
                spans,
            );
        }
        place
    }

    /// Adds m·v(E) - k·v(F), for each ratio in which two valuations grow together on some cell.
    fn gaps(&mut self, subjects: &[(Term, usize)]) {
        let terms = subjects
            .iter()
            .map(|(subject, _)| subject.clone().valuation())
            .collect_vec();
        let counts = self.on_each(&|cell| {
            let scope = Scope::new(cell);
            let has_power = POWERS.clone().any(|slot| cell.uses(slot));
            has_power.then(|| {
                terms
                    .iter()
                    .map(|term| scope.count(term).ok())
                    .collect_vec()
            })
        });
        for (first, second) in (0..terms.len()).tuple_combinations() {
            let slopes = |count: &Option<Count>| match count.as_ref()?.low() {
                Bound::Finite(affine) => Some(affine.slopes),
                _ => None,
            };
            let pairs = counts
                .iter()
                .flatten()
                .filter_map(|own| slopes(&own[first]).zip(slopes(&own[second])));
            let rays = pairs
                .flat_map(|(left, right)| left.into_iter().zip(right))
                .filter(|&(left, right)| left > 0 && right > 0);
            let ratios =
                rays.map(|(left, right)| (right / left.gcd(&right), left / left.gcd(&right)));
            for (m, k) in ratios
                .unique()
                .sorted_by_key(|(m, k)| (m + k, *m))
                .take(MOST_RATIOS)
            {
                let (left, right) = (
                    Term::from(m) * terms[first].clone(),
                    Term::from(k) * terms[second].clone(),
                );
                let gap = left.clone() - right.clone();
                let spans =
                    self.on_each(&|cell| Some(Span::of(&Scope::new(cell).count(&gap).ok()?)));
                let spans = spans
                    .into_iter()
                    .map(|span| span.unwrap_or(Span::UNKNOWN))
                    .collect();
                self.push(Kind::Gap, left, Measure::Above(right), &[], spans);
            }
        }
    }

    /// Adds the residues of a term modulo p, p², …, as far as some cell fixes digits.
    fn digits(&mut self, kind: Kind, term: &Term, needs: &[usize], p: &Prime) {
        let known = self.on_each(&|cell| known_digits(cell, term));
        let finite = known
            .iter()
            .flatten()
            .map(|(digits, _)| *digits)
            .filter(|&digits| digits < INFINITE);
        for level in 1..=finite.max().unwrap_or(0) {
            let modulus = p.power(level as u64);
            let Some(small) = modulus.to_i64().filter(|&small| small <= MOST_MODULUS) else {
                break;
            };
            let span = |known: &Option<(i64, BigRational)>| {
                let (_, centre) = known.as_ref().filter(|(digits, _)| *digits >= level)?;
                residue(centre, &modulus)?.to_i64().map(Span::point)
            };
            if small > 2 {
                let spans = known
                    .iter()
                    .map(|known| span(known).unwrap_or(Span::UNKNOWN))
                    .collect();
                self.push(kind, term.clone(), Measure::Residue(small), needs, spans);
            }
        }
    }

    fn symbol(&mut self, unit: Term, needs: &[usize]) {
        // gp takes the symbol of integers only.
        let is_fraction = unit.contains(&|part| matches!(part, Term::Quotient(..)));
        let term = if is_fraction {
            unit % Term::Prime
        } else {
            unit
        }
        .kronecker();
        let values = self.on_each(&|cell| Scope::new(cell).count(&term).ok()?.as_integer());
        let spans = values
            .into_iter()
            .map(|value| value.map_or(Span::UNKNOWN, Span::point))
            .collect();
        self.push(Kind::Expression, term, Measure::Symbol, needs, spans);
    }

    /// Adds the Legendre symbols on which Ore's theorem has made the splitting depend.
    fn symbols_of_splittings(&mut self) {
        let guide = self.guide;
        let asked = self.on_each(&|cell| {
            let has_symbol = !cell.characters().is_empty()
                || cell.prime_range().modulus > 1
                || cell.prime().is_some();
            let sketches = guide.sketches(cell).ok().filter(|_| has_symbol)?;
            let mut with_quadratic = sketches
                .iter()
                .filter(|sketch| sketch.repeated.iter().any(|(phi, _)| phi.degree(ROOT) > 1));
            with_quadratic
                .find_map(|sketch| sketch.splitting(cell).ok()?)
                .map(|(_, symbols)| symbols)
        });
        for unit in asked
            .into_iter()
            .flatten()
            .flatten()
            .collect::<BTreeSet<Term>>()
        {
            self.symbol(unit, &[]);
        }
    }

    /// Adds what only a known prime has. Each subject comes with the place of its valuation.
    fn at_prime(&mut self, space: &Space, subjects: &[(Term, usize)], p: &Prime) {
        let (parameters, others) = subjects.split_at(space.coordinates().len());
        let has_symbols = p.value().bits() > 2;
        for (kind, subjects) in [
            (Kind::DigitsOfParameter, parameters),
            (Kind::DigitsOfAtom, others),
        ] {
            for (subject, place) in subjects {
                self.digits(kind, &subject.clone().unit(), &[*place], p);
                if has_symbols {
                    self.symbol(subject.clone().unit(), &[*place]);
                }
            }
        }
        // Dedekind's criterion looks at f at a repeated root modulo p, which is often one of these.
        let roots = [Laurent::integer(1)]
            .into_iter()
            .chain(space.coordinates().map(|slot| Laurent::power(slot, 1)));
        let values = roots
            .flat_map(|root| [-&root, root])
            .map(|root| space.f().substitute(ROOT, &root).content().1);
        for value in values
            .filter(|value| (2..=4).contains(&value.terms().len()))
            .unique()
        {
            self.valuation(Kind::Expression, &space.term(&value), &[]);
        }
        let has_digits = self
            .cells
            .iter()
            .any(|cell| space.coordinates().any(|slot| cell.ball(slot).level > 1));
        for (parameter, place) in parameters.iter().filter(|_| has_symbols && has_digits) {
            let fermat = parameter.clone().unit().pow(p.power(1) - BigInt::from(1)) - 1;
            self.valuation(Kind::Expression, &fermat, &[*place]);
        }
        // Multiplying the root by a unit changes nothing, and fixes this ratio.
        if let ([(first, first_place), (second, second_place)], Some(rescaling)) =
            (parameters, space.rescaling())
            && let [first_weight @ (1..), second_weight @ (1..)] = rescaling.weights[..]
        {
            let common = first_weight.gcd(&second_weight);
            let above = first.clone().unit().pow(i64::from(second_weight / common));
            let below = second.clone().unit().pow(i64::from(first_weight / common));
            self.digits(
                Kind::Expression,
                &(above / below),
                &[*first_place, *second_place],
                p,
            );
        }
    }
}

impl Features {
    /// The cells all belong to the same primes. There are no features if time runs out.
    pub fn new(guide: &Guide, cells: &[&Cell], further: &Further, budget: &Budget) -> Option<Self> {
        let space = guide.space();
        let has_meetings = !guide.landmarks().meetings.is_empty();
        let mut builder = Builder {
            guide,
            cells,
            budget,
            only_graded: has_meetings.then(|| {
                space
                    .atoms()
                    .iter()
                    .map(|(atom, _)| gauge_term(space, atom))
                    .collect()
            }),
            list: Vec::new(),
        };
        let mut subjects = Vec::new();
        for parameter in space.coordinates().map(|slot| space.slot_term(slot)) {
            let place = builder.valuation(Kind::OfParameter, &parameter, &[]);
            subjects.push((parameter, place));
        }
        let atoms = space.atoms().iter().map(|(atom, _)| atom.clone());
        for g in atoms
            .chain([space.leading_coefficient()])
            .filter(|g| g.terms().len() > 1)
        {
            let subject = gauge_term(space, &g);
            let place = builder.valuation(Kind::OfAtom, &subject, &[]);
            subjects.push((subject, place));
        }
        for subject in guide.landmarks().all.iter().map(|g| space.term(g)) {
            let place = builder.valuation(Kind::OfLandmark, &subject, &[]);
            subjects.push((subject, place));
        }
        let is_graded = |(subject, _): &&(Term, usize)| builder.is_graded(subject);
        builder.gaps(&subjects.iter().filter(is_graded).cloned().collect_vec());
        let p = cells.first().and_then(|cell| cell.prime());
        match further {
            Further::Valuations(terms) => {
                let is_new = |term: &&Term| subjects.iter().all(|(known, _)| known != *term);
                for subject in terms.iter().filter(is_new) {
                    builder.valuation(Kind::OfLandmark, subject, &[]);
                }
            }
            Further::Symbols if p.is_some_and(|p| p.value().bits() <= 2) => {}
            Further::Symbols => builder.symbols_of_splittings(),
        }
        if let Some(p) = p {
            builder.at_prime(space, &subjects, p);
        }
        budget.check().ok()?;
        Some(Self {
            list: builder.list,
            cell_count: cells.len(),
        })
    }
}
