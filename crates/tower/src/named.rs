//! A field from any text that names one, and its elements in the same notation.

use crate::compositum::compositum;
use crate::evaluate::{Evaluator, Polynomial};
use crate::generator::Generator;
use crate::notation::{Spelling, Term, read, spelling};
use crate::number::Number;
use crate::radical_basis::radical_basis;
use crate::tower::{MOST_DEGREE, Tower, past_the_limit};
use montes_algebra::{
    BigInt, Budget, CoefficientOrder, Error, Input, Prime, QPoly, Result, ZPoly, cyclotomic, poly,
    totient,
};
use montes_order::Basis;
use num_traits::Zero;
use std::sync::{Arc, OnceLock};

/// Above this degree, a basis in radicals is too long to read, and costs more than the field.
const LONGEST_RADICAL_BASIS: usize = 64;
/// What shows that a text with a fault in it was meant as a number.
const SIGNS_OF_A_NUMBER: [&str; 10] = [
    "sqrt", "Sqrt", "cbrt", "root(", "√", "∛", "∜", "zeta_", "ζ", "π",
];

/// Whether an entry of a list has a radical, or is a power with no variable.
fn is_a_number(entry: &str) -> bool {
    let is_power = entry.contains('^') && !entry.contains(char::is_alphabetic);
    is_power || read(entry, &[]).is_ok_and(|term| term.has_radicals())
}

/// θ as a complex number.
#[derive(Debug)]
pub(crate) struct Embedded {
    /// Its names stand for θ.
    pub evaluator: Evaluator,
    pub theta: Generator,
}

impl Embedded {
    fn new(terms: Vec<Term>, budget: &Budget) -> Result<Self> {
        let mut evaluator = Evaluator::default();
        let mut numbers = Vec::new();
        for term in terms {
            let number = evaluator.number(&term, budget)?;
            numbers.push((term, number));
        }
        let theta = Generator::of_all(&evaluator.tower, numbers, budget)?;
        evaluator.generator = theta.number.clone();
        Ok(Self { evaluator, theta })
    }
}

/// K = Q\[x\]/f, with what the user called its root θ.
#[derive(Debug)]
pub struct NamedField {
    pub input: Input,
    /// If the coefficients are known only modulo a power of p, its exponent.
    pub digits: Option<u64>,
    /// θ, unless the field was given by f.
    pub root: Option<Arc<Term>>,
    /// For a field that was given by f, this is made when an element first has a radical.
    embedded: OnceLock<Box<Embedded>>,
}

impl NamedField {
    #[inline]
    fn plain(input: Input, digits: Option<u64>) -> Self {
        Self {
            input,
            digits,
            root: None,
            embedded: OnceLock::new(),
        }
    }

    fn generated_by(theta: &Generator) -> Self {
        Self {
            root: Some(Arc::new(theta.term.clone())),
            ..Self::plain(Input::of(theta.polynomial(), "x"), None)
        }
    }

    /// A text is a polynomial if it can be, unless its variable is some ζ_n. The arguments are those of `Input::read`.
    #[inline]
    pub fn read(
        text: &str,
        order: Option<CoefficientOrder>,
        p: Option<&Prime>,
        budget: &Budget,
    ) -> Result<Self> {
        match Input::read(text, order, p, budget) {
            Ok((input, digits)) if !may_be_a_number(text, &input) => Ok(Self::plain(input, digits)),
            Err(error @ (Error::TimedOut | Error::Cancelled)) => Err(error),
            other => match Self::by_name(text, order, budget) {
                Ok(Some(field)) => Ok(field),
                // A name has looser spellings than a number, such as sqrt_5.
                Err(error) if other.is_err() || montes_syntax::nickname(text).is_none() => {
                    Err(error)
                }
                _ => other.map(|(input, digits)| Self::plain(input, digits)),
            },
        }
    }

    /// `None` if the text is no such name, and so is right or wrong as a polynomial.
    fn by_name(
        text: &str,
        order: Option<CoefficientOrder>,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let terms = match spelling(text) {
            Spelling::Polynomials(texts) => {
                return Self::of_polynomials(&texts, order, budget).map(Some);
            }
            Spelling::Implied(number) => vec![read(&number, &[])?],
            Spelling::Entries(texts) => {
                let terms = texts
                    .iter()
                    .map(|text| read(text, &[]))
                    .collect::<Result<Vec<_>>>();
                let has_names =
                    |terms: &Vec<Term>| terms.iter().any(|term| !term.names().is_empty());
                let has_radicals = |terms: &Vec<Term>| terms.iter().any(Term::has_radicals);
                let are_polynomials = match &terms {
                    Ok(terms) => {
                        has_names(terms) && !has_radicals(terms)
                            || texts.iter().any(|text| text.contains("Phi"))
                    }
                    Err(_) => {
                        !has_signs_of_a_number(text) && !texts.iter().any(|text| is_a_number(text))
                    }
                };
                // Q(x) is no number field.
                if terms
                    .iter()
                    .flatten()
                    .any(|term| matches!(term, Term::Name(name) if !name.starts_with("Phi")))
                    && are_polynomials
                {
                    return Ok(None);
                }
                if are_polynomials {
                    return Self::of_polynomials(&texts, order, budget).map(Some);
                }
                terms?
            }
            Spelling::Bare(number) => match read(number, &[]) {
                Ok(term) if term.has_radicals() => vec![term],
                Err(error) if has_signs_of_a_number(text) => return Err(error),
                _ => return Ok(None),
            },
        };
        if let Some(name) = terms.iter().flat_map(Term::names).next() {
            return Err(Error::input(format!(
                "{name} is a variable, but stands with irrational numbers; name a field by numbers alone, \
                 as in Q(cbrt(2), zeta3), or give the field of a polynomial's coefficients with --over"
            )));
        }
        let embedded = Embedded::new(terms, budget)?;
        let field = Self::generated_by(&embedded.theta);
        field.embedded.get_or_init(|| Box::new(embedded));
        Ok(Some(field))
    }

    fn of_polynomials(
        texts: &[&str],
        order: Option<CoefficientOrder>,
        budget: &Budget,
    ) -> Result<Self> {
        let read = |text: &&str| Ok(Input::read(text, order, None, budget)?.0);
        let mut inputs = texts.iter().map(read).collect::<Result<Vec<_>>>()?;
        match inputs.len() {
            0 => Err(Error::input("no polynomial is given")),
            1 => Ok(Self::plain(inputs.remove(0), None)),
            _ if inputs
                .iter()
                .any(|input| input.polynomial().degree() > MOST_DEGREE) =>
            {
                Err(past_the_limit())
            }
            _ => Ok(Self::generated_by(&compositum(&inputs, budget)?)),
        }
    }

    /// θ as a complex number. For a field that was given by f, that is the customary root.
    pub(crate) fn embedded(&self, budget: &Budget) -> Result<&Embedded> {
        if let Some(known) = self.embedded.get() {
            return Ok(known);
        }
        let f = self.input.polynomial();
        let found = customary_root(f)
            .map(|term| Embedded::new(vec![term], budget))
            .transpose()?;
        match found.filter(|found| found.theta.polynomial() == *f) {
            Some(found) => Ok(self.embedded.get_or_init(|| Box::new(found))),
            None => Err(Error::input(format!(
                "a radical is ambiguous here, since {} does not say which of its roots is meant; \
                 write a polynomial in that root, or name the field by radicals",
                f.display(self.input.variable())
            ))),
        }
    }

    /// θ, if it was named or has had to be chosen.
    pub fn chosen_root(&self) -> Option<Arc<Term>> {
        let customary = || Some(Arc::new(self.embedded.get()?.theta.term.clone()));
        self.root.clone().or_else(customary)
    }

    /// What else θ may be called, apart from its variable.
    pub(crate) fn aliases(&self) -> &'static [&'static str] {
        match self.root.as_deref() {
            Some(Term::Unity(_)) => &["θ", "theta", "ζ", "zeta"],
            Some(_) => &["θ", "theta"],
            None => &[],
        }
    }

    /// The coefficients of a term as a polynomial in `unknown`, in the tower `simple` of f. Its other names stand for θ.
    pub(crate) fn coefficients(
        &self,
        simple: &Tower,
        term: &Term,
        unknown: Option<&str>,
        budget: &Budget,
    ) -> Result<Polynomial> {
        let embedded = term
            .has_roots()
            .then(|| self.embedded(budget))
            .transpose()?;
        let mut evaluator =
            embedded.map_or_else(|| Evaluator::in_simple(simple), |own| own.evaluator.clone());
        evaluator.unknown = unknown.map(str::to_owned);
        let polynomial = evaluator.polynomial(term, budget)?;
        let Some(Embedded { theta, .. }) = embedded else {
            return Ok(polynomial);
        };
        let in_simple = |c: &Number| match theta.in_powers(&evaluator.tower, c, budget)? {
            Some(in_theta) => Ok(substituted(simple, &in_theta, &simple.root())),
            None => Err(Error::input(format!(
                "{}{term} is not in the field Q({})",
                if unknown.is_some() {
                    "a coefficient of "
                } else {
                    ""
                },
                theta.term
            ))),
        };
        polynomial.iter().map(in_simple).collect()
    }

    /// An element with radicals or quotients, as a polynomial in θ. `None` if the text is not meant as one.
    pub fn element(&self, text: &str, budget: &Budget) -> Result<Option<QPoly>> {
        let known = [&[self.input.variable()], self.aliases()].concat();
        let term = match read(text, &known) {
            Ok(term) => term,
            Err(error) if has_signs_of_a_number(text) => return Err(error),
            Err(_) => return Ok(None),
        };
        match term.names().iter().find(|name| !known.contains(name)) {
            Some(name) if term.has_radicals() => {
                let variable = self.input.variable();
                return Err(Error::input(format!(
                    "an element is written in {name}, but the polynomial in {variable}"
                )));
            }
            Some(_) => return Ok(None),
            None => {}
        }
        let simple = Tower::simple(self.input.polynomial(), budget)?;
        let value = self
            .coefficients(&simple, &term, None, budget)?
            .pop()
            .unwrap_or_default();
        Ok(Some(value.stretched(&simple.top().scale).to_polynomial()))
    }

    /// The ring of integers in the radicals that name K, from its basis in θ, if they generate no more than K.
    pub fn radical_basis(&self, basis: &Basis, budget: &Budget) -> Result<Option<Vec<Term>>> {
        let Some(embedded) = self.embedded.get() else {
            return Ok(None);
        };
        let (tower, theta) = (&embedded.evaluator.tower, &embedded.theta);
        if theta.degree() != tower.degree() || theta.degree() > LONGEST_RADICAL_BASIS {
            return Ok(None);
        }
        radical_basis(tower, &theta.number, basis, budget).map(Some)
    }
}

/// g(a), for a polynomial g over Q that is held as the coordinates of a number.
pub(crate) fn substituted(tower: &Tower, g: &Number, a: &Number) -> Number {
    let integers = g
        .coordinates
        .coefficients()
        .iter()
        .cloned()
        .map(Number::integer);
    poly::evaluate(tower, &integers.collect::<Vec<_>>(), a).over(&g.denominator)
}

fn has_signs_of_a_number(text: &str) -> bool {
    SIGNS_OF_A_NUMBER.iter().any(|sign| text.contains(sign))
}

/// For a text that was read as a polynomial. A name of high degree, such as `Qzeta2003`, stays one, as that is far quicker.
#[inline]
fn may_be_a_number(text: &str, input: &Input) -> bool {
    let index = input
        .variable()
        .strip_prefix("zeta")
        .or(input.variable().strip_prefix('ζ'));
    if let Some(index) = index {
        return index.ends_with(|c: char| c.is_ascii_digit());
    }
    input.polynomial().degree() <= LONGEST_RADICAL_BASIS && montes_syntax::nickname(text).is_some()
}

/// ζ_n for Φ_n, the principal root for a binomial, and (-b + √D)/2a for a quadratic.
fn customary_root(f: &ZPoly) -> Option<Term> {
    let degree = f.degree() as u64;
    // For degrees up to the limit, n is below 6·φ(n).
    let mut orders = (degree..=6 * degree).filter(|&n| totient(n) == degree);
    if let Some(n) = orders.find(|&n| cyclotomic(n) == *f) {
        return Some(Term::Unity(n));
    }
    match f.coefficients() {
        [c, middle @ .., a] if middle.iter().all(BigInt::is_zero) => {
            Some(Term::Root(degree, Box::new(Term::integer(-c).over(a))))
        }
        [c, b, a] => {
            let root = Term::Root(2, Box::new(Term::integer(b * b - 4 * a * c)));
            Some(Term::Sum(vec![Term::integer(-b), root]).over(&(2 * a)))
        }
        _ => None,
    }
}
