//! The words of one case, from the steps that the prover has checked. They name no row and no prime, so
//! that cases which have the same words share them.

use super::layout::listed;
use crate::picture::Figure;
use crate::prose::notation::Formulas;
use crate::prose::page::Page;
use itertools::Itertools;
use montes_condition::{Relation, Term};
use montes_table::{
    Column, Expansion, Factorisation, Family, Integrality, ProvedPolygon, ProvedSide, Reasoning,
    Separability, Weight,
};

const DEGREES_BY_MACHINE: &str =
    "That these factors are as the row has them was checked by machine.";

/// A coefficient or a quotient of more characters is called by its name.
const LONGEST_COEFFICIENT: usize = 6;
const LONGEST_QUOTIENT: usize = 44;

#[derive(Clone, PartialEq)]
pub enum Piece {
    Words(String),
    /// A φ-expansion, which is shown once and then cited. `name` is what this case calls φ.
    Expansion {
        name: String,
        identity: String,
    },
    Figure(Figure),
}

pub struct Writer<'a> {
    page: &'a Page<'a>,
    family: &'a Family,
    column: Column,
    pieces: Vec<Piece>,
}

fn is_long(term: &Term, most: usize) -> bool {
    term.to_string().len() > most
}

fn sign(relation: Relation) -> char {
    match relation {
        Relation::Greater => '>',
        Relation::AtLeast => '≥',
        _ => '=',
    }
}

impl<'a> Writer<'a> {
    pub fn pieces(
        page: &'a Page<'a>,
        family: &'a Family,
        column: Column,
        reasoning: &Reasoning,
    ) -> Vec<Piece> {
        let mut writer = Self {
            page,
            family,
            column,
            pieces: Vec::new(),
        };
        match reasoning {
            Reasoning::Discriminant => writer.discriminant(),
            Reasoning::Polygons(found, _) | Reasoning::Dedekind(found)
                if writer.is_eisenstein(found) =>
            {
                writer.eisenstein()
            }
            Reasoning::Polygons(found, reasons) => writer.polygons(found, reasons),
            Reasoning::Dedekind(found) => writer.dedekind(found),
            Reasoning::Square(expansion) => writer.square(expansion),
            Reasoning::Order => writer.say(
                "No polygon serves here, and the row was checked by machine, as is said below.",
            ),
        }
        writer.pieces
    }

    fn say(&mut self, words: impl Into<String>) {
        self.pieces.push(Piece::Words(words.into()));
    }

    /// A formula in which the variable keeps its name.
    fn formula(&self, term: &Term) -> String {
        Formulas {
            page: self.page,
            root: "",
        }
        .formula(term)
    }

    fn at_root(&self, term: &Term) -> String {
        Formulas {
            page: self.page,
            root: self.family.variable(),
        }
        .formula(term)
    }

    fn x(&self) -> Term {
        Term::name(self.family.variable())
    }

    fn answer_if_maximal(&self) -> &'static str {
        match self.column {
            Column::Basis => "$v(index) = 0$, and the powers of $θ$ are a basis",
            _ => "$p$ does not divide the index",
        }
    }

    fn discriminant(&mut self) {
        self.say(match self.column {
            Column::Splitting => {
                format!("Here $v(D) = 0$, so the factors of $f$ modulo $p$ give the primes. {DEGREES_BY_MACHINE}")
            }
            _ => format!("Here $v(D) ≤ 1$, so {}.", self.answer_if_maximal()),
        });
    }

    fn is_eisenstein(&self, found: &Factorisation) -> bool {
        let vertices = [(0, 0.into()), (self.family.degree(), 1.into())];
        matches!(&found.polygons[..], [only] if only.expansion.phi == self.x() && only.vertices == vertices && found.weight == Weight::GAUSS)
    }

    fn eisenstein(&mut self) {
        self.say(match self.column {
            Column::Splitting => {
                "Here $f$ is an Eisenstein polynomial at $p$, so $p$ is totally ramified.".into()
            }
            _ => format!(
                "Here $f$ is an Eisenstein polynomial at $p$, so {}.",
                self.answer_if_maximal()
            ),
        });
    }

    /// What each φ is called: by its formula if that is the variable, and else φ, with a number if need be.
    fn names(&self, expansions: &[&Expansion]) -> Vec<Term> {
        let named = expansions.iter().filter(|own| own.phi != self.x()).count();
        let mut number = 0;
        let name = |expansion: &&Expansion| {
            if expansion.phi == self.x() {
                return self.x();
            }
            number += 1;
            Term::name(&if named > 1 {
                format!("φ_{number}")
            } else {
                "φ".into()
            })
        };
        expansions.iter().map(name).collect()
    }

    /// “φ = x - β and β = …”, for each φ that is not the variable.
    fn definitions(&self, expansions: &[&Expansion], names: &[Term]) -> String {
        let mut equations = Vec::new();
        for (expansion, name) in expansions
            .iter()
            .zip(names)
            .filter(|(_, name)| **name != self.x())
        {
            equations.push(format!(
                "${} = {}$",
                self.formula(name),
                self.formula(&expansion.phi)
            ));
            if let Some((letter, root)) = &expansion.letter {
                equations.push(format!(
                    "${} = {}$",
                    self.page.name(letter),
                    self.formula(root)
                ));
            }
        }
        listed(&equations)
    }

    fn factorisation(&mut self, found: &Factorisation) -> Vec<Term> {
        let expansions = found
            .polygons
            .iter()
            .map(|polygon| &polygon.expansion)
            .collect_vec();
        let names = self.names(&expansions);
        let definitions = self.definitions(&expansions, &names);
        if !definitions.is_empty() {
            self.say(format!("Put {definitions}."));
        }
        if let Weight { h: h @ 1.., e } = found.weight {
            let (n, slope) = (self.family.degree(), self.formula(&(Term::from(h) / e)));
            let (x, exponent) = (self.formula(&self.x()), found.polygons[0].exponent);
            self.say(format!(
                "The polygon of ${x}$ is one side from $(0, 0)$ to $({n}, {})$, of slope ${slope}$ and index ${}$. Its \
                 residual polynomial is, up to a unit, $ψ^{{{exponent}}}$, where $ψ$ is that of $φ$, so we go to the second order.",
                n as i64 * h / e,
                found.first_index
            ));
            return names;
        }
        let powers = found
            .polygons
            .iter()
            .zip(&names)
            .map(|(polygon, name)| name.clone().pow(polygon.exponent as i64));
        let product = Term::product(powers);
        let product = match found.cofactor_degree {
            0 => found.cofactor.clone() * product,
            _ => product * found.cofactor.clone(),
        };
        let is_simple = |degree: &usize| *degree <= 1;
        let degrees = expansions
            .iter()
            .map(|own| own.degree)
            .chain(Some(found.cofactor_degree).filter(|&degree| degree > 0))
            .collect_vec();
        let remark = match (degrees.len(), degrees.iter().all(is_simple)) {
            (1, true) => "",
            (1, false) => ", and $φ$ is separable there",
            (_, true) => ", with distinct linear factors",
            (_, false) => ", and these factors are separable and prime to each other",
        };
        self.say(format!(
            "Modulo $p$ we have $f ≡ {}${remark}.",
            self.formula(&product)
        ));
        names
    }

    /// A coefficient as it is written inside v( ).
    fn coefficient(&self, expansion: &Expansion, i: usize) -> String {
        let term = expansion.digits[i].term.clone().split_sign().1;
        let root = match &expansion.phi {
            Term::Sum(terms) if expansion.degree == 1 => {
                Some(-Term::sum(terms[1..].iter().cloned()))
            }
            _ => None,
        };
        match (
            root.filter(|_| is_long(&term, LONGEST_COEFFICIENT)),
            expansion.length() - i,
        ) {
            (Some(root), 0) => format!("f({})", self.formula(&root)),
            (Some(root), 1) => format!("f'({})", self.formula(&root)),
            _ => self.formula(&term),
        }
    }

    fn expansion(&mut self, expansion: &Expansion, name: &Term) {
        if *name == self.x() {
            return;
        }
        let last = expansion.length();
        let power =
            |i: usize| expansion.digits[i].term.clone() * Term::name("φ").pow((last - i) as i64);
        let head = Term::sum(
            (0..last)
                .filter(|&i| !expansion.digits[i].term.is_zero())
                .map(power),
        );
        let sum = match &expansion.digits[last].term {
            sum @ Term::Sum(_) => format!("{} + ({})", self.formula(&head), self.formula(sum)),
            single => self.formula(&(head + single.clone())),
        };
        let mut identity = format!("$f = {sum}$ for $φ = {}$", self.formula(&expansion.phi));
        let mut closed_forms = Vec::new();
        for digit in &expansion.digits[last.saturating_sub(1)..] {
            if let (Term::Sum(_), Some(closed)) = (&digit.term, &digit.closed) {
                closed_forms.push(format!(
                    "${} = {}$",
                    self.formula(&digit.term),
                    self.formula(closed)
                ));
            }
        }
        if !closed_forms.is_empty() {
            identity += &format!(", where {}", listed(&closed_forms));
        }
        self.pieces.push(Piece::Expansion {
            name: self.formula(name),
            identity,
        });
    }

    /// The valuations of the coefficients that have a parameter or a letter.
    fn valuations(&self, polygon: &ProvedPolygon, weight: Weight) -> Vec<String> {
        let expansion = &polygon.expansion;
        let is_varying = |part: &Term| matches!(part, Term::Name(_)) && *part != self.x();
        let stated = |(i, relation, height): &(usize, Relation, Term)| {
            let subject = match weight {
                Weight::GAUSS if !expansion.digits[*i].term.contains(&is_varying) => return None,
                Weight::GAUSS => format!("v({})", self.coefficient(expansion, *i)),
                _ if *i == 0 || expansion.digits[*i].term.is_zero() => return None,
                _ => format!("H_{{{i}}}"),
            };
            Some(format!(
                "${subject} {} {}$",
                sign(*relation),
                self.formula(height)
            ))
        };
        polygon.points.iter().filter_map(stated).collect()
    }

    fn figure(&self, polygon: &ProvedPolygon, weight: Weight) -> Figure {
        let last = polygon.expansion.length();
        let label = |i: usize, height: &Term| match weight {
            _ if i < last || !polygon.is_open_ended => self.formula(height),
            Weight::GAUSS => format!("v({})", self.coefficient(&polygon.expansion, i)),
            _ => format!("H_{{{i}}}"),
        };
        let vertex =
            |((i, height), sample): (&(usize, Term), &i64)| (*i as i64, *sample, label(*i, height));
        let is_fixed = |(i, height): &(usize, Term)| {
            matches!(height, Term::Integer(_)) || *i == last && polygon.is_open_ended
        };
        Figure {
            vertices: polygon
                .vertices
                .iter()
                .zip(&polygon.sample)
                .map(vertex)
                .collect(),
            is_fixed: polygon.vertices.iter().all(is_fixed),
            is_open_ended: polygon.is_open_ended,
        }
    }

    fn residual(&self, side: &ProvedSide, weight: Weight, is_alone: bool) -> String {
        let subject = match is_alone {
            true => "Its residual polynomial".into(),
            false => format!(
                "On the side from ${}$ to ${}$ the residual polynomial",
                side.left, side.right
            ),
        };
        let polynomial = self.formula(&side.residual);
        let polynomial = match (weight, side.separability) {
            (Weight::GAUSS, _) | (_, Separability::Binary) => format!("is ${polynomial}$"),
            _ => format!("comes from ${polynomial}$"),
        };
        let reason = match side.separability {
            Separability::Linear => return format!("{subject} is linear."),
            Separability::Binomial => format!("as $p$ does not divide ${}$", side.degree),
            Separability::Binary => "modulo $2$".into(),
            Separability::Discriminant if weight == Weight::GAUSS => {
                "as its discriminant is a unit".into()
            }
            Separability::Discriminant => {
                "as the discriminant of that has the least valuation that the side allows".into()
            }
        };
        format!("{subject} {polynomial}, which is separable {reason}.")
    }

    fn polygon(&mut self, polygon: &ProvedPolygon, name: &Term, weight: Weight) {
        self.expansion(&polygon.expansion, name);
        let valuations = self.valuations(polygon, weight);
        let figure = self.figure(polygon, weight);
        let vertices = figure
            .vertices
            .iter()
            .map(|(i, _, label)| format!("$({i}, {label})$"))
            .collect_vec();
        let opening = match valuations.is_empty() {
            true => "The".into(),
            false => format!("As {}, the", listed(&valuations)),
        };
        self.say(format!(
            "{opening} polygon of ${}$ has the vertices {}",
            self.formula(name),
            listed(&vertices)
        ));
        self.pieces.push(Piece::Figure(figure));
        let is_linear = |side: &ProvedSide| side.separability == Separability::Linear;
        match &polygon.sides[..] {
            [only] => self.say(self.residual(only, weight, true)),
            sides if sides.iter().all(is_linear) => {
                self.say("Its residual polynomials are linear.")
            }
            sides => sides
                .iter()
                .for_each(|side| self.say(self.residual(side, weight, false))),
        }
    }

    fn polygons(&mut self, found: &Factorisation, reasons: &[Integrality]) {
        let names = self.factorisation(found);
        for (polygon, name) in found.polygons.iter().zip(&names) {
            self.polygon(polygon, name, found.weight);
        }
        let author = if found.weight == Weight::GAUSS {
            "Ore's"
        } else {
            "Montes'"
        };
        if self.column == Column::Splitting {
            return self.splitting(found, &names, author);
        }
        let first = (found.weight != Weight::GAUSS).then(|| Term::from(found.first_index));
        let indices = first
            .iter()
            .chain(found.polygons.iter().map(|polygon| &polygon.index))
            .collect_vec();
        if indices.iter().all(|index| index.is_zero()) {
            return self.say(format!("By {author} theorem {}.", self.answer_if_maximal()));
        }
        let summand = |index: &&Term| match index {
            Term::Sum(_) if indices.len() > 1 => format!("({})", self.formula(index)),
            _ => self.formula(index),
        };
        self.say(format!(
            "By {author} theorem $v(index) = {}$.",
            indices.iter().map(summand).join(" + ")
        ));
        self.integrality(found, &names, reasons);
    }

    fn quotient(&self, polygon: &ProvedPolygon, i: usize) -> Option<Term> {
        Some(polygon.expansion.quotients[i].clone())
            .filter(|quotient| !is_long(quotient, LONGEST_QUOTIENT))
    }

    /// What the lemma on quotients gives for one polygon.
    fn quotients(&self, polygon: &ProvedPolygon, weight: Weight) -> String {
        let stated = |(i, bound): &(usize, Term)| {
            let name = format!("G_{{{i}}}(θ)");
            match (weight, self.quotient(polygon, *i)) {
                (Weight::GAUSS, Some(quotient)) => format!(
                    "${}$",
                    self.at_root(&(quotient / Term::Prime.pow(bound.clone())))
                ),
                (Weight::GAUSS, None) => {
                    format!("${name}/{}$", self.formula(&Term::Prime.pow(bound.clone())))
                }
                (_, quotient) => {
                    let quotient = quotient.map_or(name, |quotient| self.at_root(&quotient));
                    format!("$v({quotient}) ≥ {}$", self.formula(bound))
                }
            }
        };
        let list = listed(&polygon.bounds.iter().map(stated).collect_vec());
        match (weight, polygon.bounds.len()) {
            (Weight::GAUSS, 1) => format!("{list} is integral"),
            (Weight::GAUSS, _) => format!("{list} are integral"),
            _ => format!("{list} at each root $θ$"),
        }
    }

    fn integrality(&mut self, found: &Factorisation, names: &[Term], reasons: &[Integrality]) {
        let place_of = |reason: &Integrality| match reason {
            Integrality::Quotient(place) | Integrality::Quotients(place) => Some(*place),
            _ => None,
        };
        let fractional = reasons
            .iter()
            .enumerate()
            .filter(|(_, reason)| **reason != Integrality::Plain);
        let groups = fractional.into_group_map_by(|(_, reason)| place_of(reason));
        let ring = self.page.local_order();
        for (place, elements) in groups
            .iter()
            .sorted_by_key(|(place, _)| (place.is_none(), **place))
        {
            let degrees = listed(
                &elements
                    .iter()
                    .map(|(degree, _)| format!("${degree}$"))
                    .collect_vec(),
            );
            let subject = match (groups.len(), elements.len()) {
                (1, 2..) => "each element of the basis".into(),
                (_, 1) => format!("the element of degree {degrees}"),
                _ => format!("each element of degree {degrees}"),
            };
            let Some(place) = *place else {
                self.say(format!(
                    "The lemma on values shows that {subject} is integral."
                ));
                continue;
            };
            let polygon = &found.polygons[place];
            let of = if names.len() > 1 {
                format!(" for ${}$", self.formula(&names[place]))
            } else {
                String::new()
            };
            let is_single = elements
                .iter()
                .all(|(_, reason)| matches!(reason, Integrality::Quotient(_)));
            let relation = match (found.weight, is_single, polygon.bounds.len()) {
                (Weight::GAUSS, _, 1) => format!("Up to {ring}, {subject} is a multiple of it"),
                (Weight::GAUSS, true, _) => {
                    format!("Up to {ring}, {subject} is a multiple of one of these")
                }
                (Weight::GAUSS, false, _) => {
                    format!("Up to {ring}, {subject} is a sum of multiples of these")
                }
                _ => format!(
                    "Division by the quotients writes {subject} as a sum of terms of valuation at least $0$"
                ),
            };
            self.say(format!(
                "By the lemma on quotients{of}, {}. {relation}.",
                self.quotients(polygon, found.weight)
            ));
        }
        self.say("The count of denominators ends the proof.");
    }

    fn splitting(&mut self, found: &Factorisation, names: &[Term], author: &str) {
        let mut sources = Vec::new();
        for (polygon, name) in found.polygons.iter().zip(names) {
            for side in &polygon.sides {
                let e = side.e as i64 * found.weight.e;
                sources.push(if side.degree > 1 {
                    format!(
                        "a prime with $e = {e}$ for each irreducible factor of ${}$",
                        self.formula(&side.residual)
                    )
                } else if polygon.expansion.degree as i64 > found.weight.e {
                    format!(
                        "a prime with $e = {e}$ for each irreducible factor of ${}$",
                        self.formula(name)
                    )
                } else {
                    format!("a prime $({e}, 1)$")
                });
            }
        }
        match found.cofactor_degree {
            0 => {}
            1 => sources.push("a prime $(1, 1)$ for the simple root".into()),
            _ => sources.push(format!(
                "an unramified prime for each irreducible factor of ${}$",
                self.formula(&found.cofactor)
            )),
        }
        self.say(format!("So {author} theorem gives {}.", listed(&sources)));
        if sources
            .iter()
            .any(|source| source.contains("irreducible factor"))
        {
            self.say(DEGREES_BY_MACHINE);
        }
    }

    fn dedekind(&mut self, found: &Factorisation) {
        let names = self.factorisation(found);
        for (polygon, name) in found.polygons.iter().zip(&names) {
            let expansion = &polygon.expansion;
            let remainder = &expansion.digits[expansion.length()];
            let quality = if expansion.degree > 1 {
                "$p$ times a polynomial that is prime to $φ$ modulo $p$"
            } else {
                "$p$ times a unit"
            };
            self.say(format!(
                "The remainder of $f$ by ${}$ is ${}$, which is {quality}.",
                self.formula(name),
                self.formula(remainder.value())
            ));
        }
        self.say("By Dedekind's criterion $p$ does not divide the index.");
    }

    fn square(&mut self, expansion: &Expansion) {
        let names = self.names(&[expansion]);
        let definitions = self.definitions(&[expansion], &names);
        if !definitions.is_empty() {
            self.say(format!("Put {definitions}."));
        }
        let remainder = self.formula(expansion.digits[expansion.length()].value());
        self.say(format!(
            "Modulo $p$, ${0}^{{2}}$ divides $f$, and $p^{{2}}$ divides the remainder ${remainder}$ of $f$ by ${0}$. By \
             Dedekind's criterion $p$ divides the index.",
            self.formula(&names[0])
        ));
    }
}
