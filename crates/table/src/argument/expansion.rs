//! The φ-expansion of a family, as formulas. These are identities, and need no cell.

use crate::cell::{Step, Stop};
use crate::space::{COFACTOR, COORDINATES, DIVISOR, POWERS, PRIME, ROOT, Space, polynomial_term};
use crate::theorem::{expansion, quotient};
use montes_algebra::laurent::Laurent;
use montes_condition::{Name, Term};
use num_traits::ToPrimitive;

/// The slots that stand for formulas which are no polynomials.
const OPAQUE: [usize; 4] = [POWERS.start, POWERS.start + 1, POWERS.start + 2, COFACTOR];
/// The root of a linear φ gets a letter if it takes more characters to write.
const LONGEST_UNNAMED: usize = 4;
/// No power in φ is multiplied out past this.
const MOST_EXPONENT: i32 = 64;
const NO_POLYNOMIAL: Stop = Stop::Wrong("φ is no monic polynomial of a degree that fits");

/// Reads formulas as polynomials. What is no polynomial becomes a variable of its own.
struct Symbols<'a> {
    space: &'a Space,
    opaque: Vec<Term>,
    /// The one polynomial that is divided by, if denominators are kept and not made opaque.
    divisor: Option<Laurent>,
    keeps_denominators: bool,
}

impl<'a> Symbols<'a> {
    fn new(space: &'a Space) -> Self {
        Self {
            space,
            opaque: Vec::new(),
            divisor: None,
            keeps_denominators: false,
        }
    }

    fn variable(&mut self, term: &Term) -> Option<Laurent> {
        if term.mentions(self.space.family().variable()) {
            return None;
        }
        if !self.opaque.contains(term) {
            self.opaque.push(term.clone());
        }
        let place = self.opaque.iter().position(|known| known == term)?;
        Some(Laurent::power(*OPAQUE.get(place)?, 1))
    }

    fn polynomial(&mut self, term: &Term) -> Option<Laurent> {
        let family = self.space.family();
        match term {
            Term::Integer(n) => Some(Laurent::integer(n.clone())),
            Term::Prime => Some(Laurent::power(PRIME, 1)),
            Term::Name(name) if **name == *family.variable() => Some(Laurent::power(ROOT, 1)),
            Term::Name(name) => match family.parameters().iter().position(|own| **own == **name) {
                Some(place) => Some(Laurent::power(COORDINATES.start + place, 1)),
                None => self.variable(term),
            },
            Term::Negative(inner) => Some(-&self.polynomial(inner)?),
            Term::Sum(terms) => terms.iter().try_fold(Laurent::default(), |sum, part| {
                Some(&sum + &self.polynomial(part)?)
            }),
            Term::Product(factors) => factors.iter().try_fold(Laurent::integer(1), |all, part| {
                Some(&all * &self.polynomial(part)?)
            }),
            Term::Quotient(above, below) => {
                Some(&self.polynomial(above)? * &self.reciprocal(below)?)
            }
            Term::Power(base, exponent) => match small_exponent(exponent) {
                Some(k) => Some(self.polynomial(base)?.pow(k)),
                None => self.variable(term),
            },
            _ => self.variable(term),
        }
    }

    fn reciprocal(&mut self, term: &Term) -> Option<Laurent> {
        if let Term::Product(factors) = term {
            let mut each = factors.iter();
            return each.try_fold(Laurent::integer(1), |all, part| {
                Some(&all * &self.reciprocal(part)?)
            });
        }
        if let Term::Power(base, exponent) = term
            && let Some(k) = small_exponent(exponent)
        {
            return Some(self.reciprocal(base)?.pow(k));
        }
        let value = self
            .polynomial(term)
            .filter(|g| !g.is_zero() && !g.has(ROOT))?;
        if value.as_term().is_some() {
            return Some(value.pow(-1));
        }
        if !self.keeps_denominators {
            return self.variable(&(Term::from(1) / term.clone()));
        }
        let (scalar, rest) = value.content();
        let is_the_divisor =
            !rest.has(DIVISOR) && *self.divisor.get_or_insert(rest.clone()) == rest;
        is_the_divisor.then(|| &scalar.pow(-1) * &Laurent::power(DIVISOR, -1))
    }

    fn term(&self, g: &Laurent) -> Term {
        polynomial_term(
            g,
            &|slot| match OPAQUE.iter().position(|&own| own == slot) {
                Some(place) => self.opaque[place].clone(),
                None if slot == PRIME => Term::Prime,
                None => self.space.slot_term(slot),
            },
        )
    }

    fn monic(&mut self, phi: &Term) -> Step<Laurent> {
        let phi = self.polynomial(phi).ok_or(NO_POLYNOMIAL)?;
        let degree = phi.degree(ROOT);
        let fits = (1..=self.space.degree() as i32).contains(&degree);
        if !fits || phi.coefficient(ROOT, degree) != Laurent::integer(1) {
            return Err(NO_POLYNOMIAL);
        }
        Ok(phi)
    }
}

fn small_exponent(exponent: &Term) -> Option<i32> {
    let Term::Integer(k) = exponent else {
        return None;
    };
    k.to_i32().filter(|k| (0..=MOST_EXPONENT).contains(k))
}

/// A formula with the values of some letters in their places. A letter may use the earlier ones.
fn unfolded(term: &Term, lets: &[(Name, Term)]) -> Term {
    lets.iter().rev().fold(term.clone(), |term, (name, value)| {
        term.replaced(&|part| matches!(part, Term::Name(own) if own == name).then(|| value.clone()))
    })
}

/// One coefficient of an expansion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Digit {
    pub term: Term,
    /// The coefficients of the powers of the variable in it, from the 0th.
    pub coefficients: Vec<Term>,
    /// The same in the parameters alone, with the factors of D taken out, if φ has letters.
    pub closed: Option<Term>,
}

impl Digit {
    /// The form in which a cell best sees its valuation.
    pub fn value(&self) -> &Term {
        self.closed.as_ref().unwrap_or(&self.term)
    }
}

/// f = a₀φ^d + a₁φ^(d-1) + … + a_d, where each a_i has a lower degree than φ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expansion {
    /// φ, with the letter for its root if it has one.
    pub phi: Term,
    pub degree: usize,
    pub letter: Option<(Name, Term)>,
    pub digits: Vec<Digit>,
    /// Quotient i is a₀φ^i + … + a_i, which is that of f by φ^(d-i).
    pub quotients: Vec<Term>,
}

impl Expansion {
    /// `lets` are the letters that are taken, and that φ may use.
    pub fn new(space: &Space, phi: &Term, lets: &[(Name, Term)]) -> Step<Self> {
        let mut symbols = Symbols::new(space);
        let mut polynomial = symbols.monic(phi)?;
        let degree = polynomial.degree(ROOT) as usize;
        let root = symbols.term(&-&polynomial.coefficient(ROOT, 0));
        let mut letter = None;
        if degree == 1 && root.to_string().len() > LONGEST_UNNAMED {
            let name = free_letter(space, lets)?;
            symbols = Symbols::new(space);
            polynomial = symbols.monic(&(space.slot_term(ROOT) - Term::Name(name.clone())))?;
            letter = Some((name, root));
        }
        let count = space.degree() / degree + 1;
        let has_letters = !symbols.opaque.is_empty();
        let closed = has_letters
            .then(|| closed_digits(space, &unfolded(phi, lets), count))
            .flatten();
        let digit = |(j, g): (usize, &Laurent)| Digit {
            term: symbols.term(g),
            coefficients: g
                .coefficients(ROOT)
                .iter()
                .map(|c| symbols.term(c))
                .collect(),
            closed: closed.as_ref().map(|digits| digits[j].clone()),
        };
        let falling = expansion(space.f(), &polynomial, count);
        let mut partial = Laurent::default();
        let mut quotients = Vec::new();
        for g in falling.iter().rev() {
            partial = &(&partial * &polynomial) + g;
            quotients.push(symbols.term(&partial));
        }
        Ok(Self {
            phi: symbols.term(&polynomial),
            degree,
            letter,
            digits: falling.iter().enumerate().map(digit).rev().collect(),
            quotients,
        })
    }

    /// The abscissa d of the last point.
    pub fn length(&self) -> usize {
        self.digits.len() - 1
    }

    /// A formula without the letter for the root of φ.
    pub fn unlettered(&self, term: &Term) -> Term {
        unfolded(term, self.letter.as_slice())
    }
}

fn free_letter(space: &Space, lets: &[(Name, Term)]) -> Step<Name> {
    let family = space.family();
    let is_free = |letter: &String| {
        letter != family.variable()
            && !family.parameters().contains(letter)
            && lets.iter().all(|(taken, _)| **taken != **letter)
    };
    let letter = "βγδεζηκμνξρστ".chars().map(String::from).find(is_free);
    Ok(letter
        .ok_or(Stop::stuck("the letters have run out"))?
        .into())
}

/// The digits from that of φ⁰ on, if φ is a rational function of the parameters.
fn closed_digits(space: &Space, phi: &Term, count: usize) -> Option<Vec<Term>> {
    let mut symbols = Symbols {
        keeps_denominators: true,
        ..Symbols::new(space)
    };
    let phi = symbols.monic(phi).ok()?;
    let divisor = symbols.divisor.unwrap_or(Laurent::integer(1));
    if !symbols.opaque.is_empty() || phi.has(PRIME) || divisor.has(PRIME) {
        return None;
    }
    let closed = |g: &Laurent| Some(space.factored_term(&space.fraction(g, &divisor).ok()?));
    expansion(space.f(), &phi, count)
        .iter()
        .map(closed)
        .collect()
}

/// The coefficients of the quotient of f by the product of some powers, from the 0th on.
pub(super) fn cofactor(space: &Space, powers: &[(&Expansion, usize)]) -> Step<Vec<Term>> {
    let mut symbols = Symbols::new(space);
    let mut rest = space.f().clone();
    for (expansion, exponent) in powers {
        let phi = symbols.monic(&expansion.phi)?;
        if expansion.degree * exponent > rest.degree(ROOT) as usize {
            return Err(Stop::Wrong("the repeated factors have too high a degree"));
        }
        rest = quotient(&rest, &phi.pow(*exponent as i32));
    }
    Ok(rest
        .coefficients(ROOT)
        .iter()
        .map(|c| symbols.term(c))
        .collect())
}
