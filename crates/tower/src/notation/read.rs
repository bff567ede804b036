//! Text to a term.
//!
//! ```text
//! input   = sum ["=" sum] [";"]
//! sum     = [sign] product {sign product}
//! product = factor {["*" | "/"] factor}
//! factor  = {sign} atom ["^" factor]
//! atom    = integer | name | i | ζ index | "(" sum ")" | \frac atom atom | root ["-"] atom | function atom
//! ```

use super::Term;
use super::scanner::{CARET, MINUS, PLUS, SLASH, Scanner, TIMES};
use montes_algebra::{BigInt, BigRational, Result, limits};
use montes_integer::long;
use num_integer::Integer;
use num_traits::{One, Pow, ToPrimitive, Zero};

/// The most bits in a part of an exponent. The whole must fit a word.
const EXPONENT_BITS: u64 = 4096;
const OPENING: [char; 3] = ['(', '[', '{'];

/// Reads the whole text. A `known` name is a name even if it is `i` or has several letters.
pub fn read(text: &str, known: &[&str]) -> Result<Term> {
    let mut reader = Reader {
        scanner: Scanner::new(text),
        known,
        depth: 0,
    };
    let mut term = reader.sum()?;
    if reader.scanner.eat(&["==", "="]) {
        term = Term::Sum(vec![term, reader.sum()?.negated()]);
        if term.names().is_empty() {
            return Err(reader.scanner.fault(0, "this equation has no variable"));
        }
    }
    reader.scanner.eat(&[";"]);
    match reader.scanner.peek() {
        None => Ok(term),
        Some(_) => Err(reader.scanner.unexpected("an operator or the end")),
    }
}

/// A rational number times powers of π and i, as an exponent or an angle is.
struct Monomial {
    coefficient: BigRational,
    pis: i64,
    is: i64,
}

impl Monomial {
    fn new(coefficient: impl Into<BigRational>, pis: i64, is: i64) -> Self {
        Self {
            coefficient: coefficient.into(),
            pis,
            is,
        }
    }

    fn of(term: &Term) -> Option<Self> {
        let value = match term {
            Term::Integer(n) => Self::new(n.clone(), 0, 0),
            Term::Pi => Self::new(BigInt::one(), 1, 0),
            Term::Unity(4) => Self::new(BigInt::one(), 0, 1),
            Term::Negative(inner) => Self::of(inner)?.times(&Self::new(-BigInt::one(), 0, 0)),
            Term::Reciprocal(inner) => Self::of(inner)?.power(-1)?,
            Term::Power(base, k) => Self::of(base)?.power(*k)?,
            Term::Product(factors) => {
                let one = Self::new(BigInt::one(), 0, 0);
                factors.iter().try_fold(one, |product, factor| {
                    Some(product.times(&Self::of(factor)?))
                })?
            }
            Term::Sum(terms) => {
                let rationals = terms.iter().map(|term| Self::of(term)?.with(0, 0));
                Self::new(rationals.sum::<Option<BigRational>>()?, 0, 0)
            }
            _ => return None,
        };
        (value.bits() <= EXPONENT_BITS).then_some(value)
    }

    fn bits(&self) -> u64 {
        self.coefficient.numer().bits() + self.coefficient.denom().bits()
    }

    fn times(&self, other: &Self) -> Self {
        Self::new(
            &self.coefficient * &other.coefficient,
            self.pis + other.pis,
            self.is + other.is,
        )
    }

    /// Of a rational number.
    fn power(self, k: i64) -> Option<Self> {
        let fits = self.bits().saturating_mul(k.unsigned_abs()) <= EXPONENT_BITS;
        let base = self
            .with(0, 0)
            .filter(|base| fits && (k >= 0 || !base.is_zero()))?;
        Some(Self::new(Pow::pow(base, k), 0, 0))
    }

    /// The coefficient, if π and i have these exponents.
    fn with(self, pis: i64, is: i64) -> Option<BigRational> {
        ((self.pis, self.is) == (pis, is)).then_some(self.coefficient)
    }
}

/// exp(rπi).
fn half_turns(r: &BigRational) -> Option<Term> {
    let turns = r / BigInt::from(2);
    let k = turns.numer().mod_floor(turns.denom());
    Some(Term::Unity(turns.denom().to_u64()?).power(k.to_i64()?))
}

/// cos(rπ).
fn cosine(r: &BigRational) -> Option<Term> {
    Some(Term::Sum(vec![half_turns(r)?, half_turns(&-r)?]).over(&2.into()))
}

/// Whether a run of letters is no product, as `xy` and `isqrt3` are. So the i in a title is not a number.
fn is_a_word(run: &str) -> bool {
    let has_a_number = ["sqrt", "cbrt", "zeta", "ζ", "pi", "π"]
        .iter()
        .any(|word| run.contains(word));
    run.eq_ignore_ascii_case("ii") || run.chars().count() > 2 && !has_a_number
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    known: &'a [&'a str],
    depth: usize,
}

impl Reader<'_> {
    /// Whether the signs that come next make a minus, if any come.
    fn signs(&mut self) -> Option<bool> {
        let mut is_negative = None;
        loop {
            let is_minus = self.scanner.eat(MINUS);
            if !is_minus && !self.scanner.eat_here(PLUS) {
                return is_negative;
            }
            is_negative = Some(is_negative.unwrap_or(false) != is_minus);
        }
    }

    fn sum(&mut self) -> Result<Term> {
        let mut terms = Vec::new();
        let mut sign = self.signs().or(Some(false));
        while let Some(is_negative) = sign {
            let term = self.product()?;
            terms.push(if is_negative { term.negated() } else { term });
            sign = self.signs();
        }
        Ok(Term::sum(terms))
    }

    fn product(&mut self) -> Result<Term> {
        let mut factors = vec![self.factor()?];
        let mut is_after_slash = false;
        while let Some(next) = self.scanner.peek() {
            let start = self.scanner.at;
            if self.scanner.eat_here(TIMES) {
                factors.push(self.factor()?);
                is_after_slash = false;
            } else if self.scanner.eat_here(SLASH) {
                factors.push(self.factor()?.reciprocal());
                is_after_slash = true;
            } else if next.is_alphabetic() || "([{\\√∛∜".contains(next) {
                let factor = self.factor()?;
                // As in a polynomial, 1/2x is x/2.
                let is_variable = match &factor {
                    Term::Power(base, _) => matches!(**base, Term::Name(_)),
                    other => matches!(other, Term::Name(_)),
                };
                let is_after_number =
                    matches!(factors.last(), Some(Term::Reciprocal(n)) if n.as_integer().is_some());
                if is_after_slash && !(is_variable && is_after_number) {
                    return Err(self
                        .scanner
                        .fault(start, "a product after / is ambiguous; add * or brackets"));
                }
                factors.push(factor);
                is_after_slash = false;
            } else {
                break;
            }
        }
        Ok(Term::product(factors))
    }

    fn nested(&mut self, read: fn(&mut Self) -> Result<Term>) -> Result<Term> {
        if self.depth == limits::NESTING {
            let message = format!(
                "the nesting is past the limit of {} levels",
                limits::NESTING
            );
            return Err(self.scanner.fault(self.scanner.at, message));
        }
        self.depth += 1;
        let term = read(self);
        self.depth -= 1;
        term
    }

    fn factor(&mut self) -> Result<Term> {
        let is_negative = self.signs() == Some(true);
        let mut term = self.atom()?;
        let start = self.scanner.at;
        let may_be_root = self
            .scanner
            .rest()
            .strip_prefix("^1/")
            .is_some_and(|rest| rest.starts_with(char::is_numeric));
        if may_be_root && !matches!(term, Term::Name(_)) {
            return Err(self.scanner.fault(
                start,
                "this may be a root or a quotient; write a root as 2^(1/3)",
            ));
        }
        if let Some(exponent) = self.exponent()? {
            term = self.raised(term, &exponent, start)?;
        }
        Ok(if is_negative { term.negated() } else { term })
    }

    fn exponent(&mut self) -> Result<Option<Term>> {
        let start = self.scanner.at;
        let sign = if self.scanner.eat_here(&["⁻"]) {
            -1
        } else {
            1
        };
        let digits = self.scanner.superscript();
        if digits.is_empty() {
            self.scanner.at = start;
            return self
                .scanner
                .eat(CARET)
                .then(|| self.nested(Self::factor))
                .transpose();
        }
        if self.scanner.rest().starts_with('√') {
            return Err(self
                .scanner
                .fault(start, "this may be a power or the index of the root; add *"));
        }
        Ok(Some(
            Term::Integer(long::from_decimal(&digits).into()).scaled(&sign.into()),
        ))
    }

    fn raised(&self, base: Term, exponent: &Term, start: usize) -> Result<Term> {
        if let Term::Integer(k) = exponent
            && let Some(k) = k.to_i64()
        {
            return Ok(base.power(k));
        }
        let value = Monomial::of(exponent);
        let is_e = matches!(&base, Term::Name(name) if name == "e" || name == "E");
        let power = match value {
            Some(angle) if is_e && angle.pis == 1 => angle.with(1, 1).and_then(|r| half_turns(&r)),
            _ => value.and_then(|value| value.with(0, 0)).and_then(|r| {
                let root = match r.denom().to_u64()? {
                    1 => base,
                    n => Term::Root(n, Box::new(base)),
                };
                Some(root.power(r.numer().to_i64()?))
            }),
        };
        let message = "an exponent must be a rational number, within the limit of 2^63";
        power.ok_or_else(|| self.scanner.fault(start, message))
    }

    fn atom(&mut self) -> Result<Term> {
        match self.scanner.peek() {
            Some('0'..='9') => Ok(Term::Integer(
                long::from_decimal(self.scanner.digits()).into(),
            )),
            Some('(' | '[' | '{') => {
                let close = self.open()?;
                let inner = self.nested(Self::sum)?;
                self.require(close)?;
                Ok(inner)
            }
            _ => match self.known_name() {
                Some(name) => Ok(name),
                None => self.nested(Self::word),
            },
        }
    }

    /// Takes a bracket, and gives the one that must close it.
    fn open(&mut self) -> Result<&'static str> {
        let pairs = [("(", ")"), ("[", "]"), ("{", "}")];
        let pair = pairs
            .into_iter()
            .find(|(open, _)| self.scanner.eat(&[open]));
        pair.map(|(_, close)| close)
            .ok_or_else(|| self.scanner.unexpected("("))
    }

    fn require(&mut self, sign: &str) -> Result<()> {
        if self.scanner.eat(&[sign]) {
            Ok(())
        } else {
            Err(self.scanner.unexpected(sign))
        }
    }

    fn known_name(&mut self) -> Option<Term> {
        let mut ahead = self.scanner;
        ahead.eat_here(&["\\"]);
        let name = ahead.take_while(char::is_alphabetic).to_owned() + &ahead.subscript();
        let is_plain_letter =
            matches!(&name[..], "x" | "y") && !self.scanner.rest().starts_with('\\');
        if !is_plain_letter && !self.known.contains(&&name[..]) {
            return None;
        }
        self.scanner = ahead;
        Some(Term::Name(name))
    }

    /// Whatever starts with a letter, a backslash or the sign of a root.
    fn word(&mut self) -> Result<Term> {
        let start = self.scanner.at;
        if let Some(n) = self.root_sign()? {
            let is_negative = self.scanner.eat(MINUS);
            let radicand = self.atom()?;
            return Ok(Term::Root(
                n,
                Box::new(if is_negative {
                    radicand.negated()
                } else {
                    radicand
                }),
            ));
        }
        if self.scanner.eat_here(&["\\frac", "\\dfrac", "\\tfrac"]) {
            let above = self.argument_of_frac()?;
            return Ok(Term::Product(vec![
                above,
                self.argument_of_frac()?.reciprocal(),
            ]));
        }
        let is_command = self.scanner.eat_here(&["\\"]);
        if self
            .scanner
            .eat_here(&["sqrtn", "nthroot", "root", "Surd", "surd"])
        {
            return self.root_with_index();
        }
        if let Some(term) = self.trigonometric(start)? {
            return Ok(term);
        }
        if let Some(term) = self.root_of_unity()? {
            return Ok(term);
        }
        if self.scanner.eat_here(&["pi", "Pi", "π"]) {
            return Ok(Term::Pi);
        }
        self.name(start, is_command)
    }

    /// The index of a root, from its sign.
    fn root_sign(&mut self) -> Result<Option<u64>> {
        let start = self.scanner.at;
        let raised = self.scanner.superscript();
        if !raised.is_empty() {
            self.require("√")?;
            let index = Term::Integer(long::from_decimal(&raised).into());
            return self.positive(&index, start).map(Some);
        }
        if self.scanner.rest().starts_with("sqrtn") {
            return Ok(None);
        }
        if self.scanner.eat_here(&["∛", "cbrt", "CubeRoot"]) {
            return Ok(Some(3));
        }
        if self.scanner.eat_here(&["∜"]) {
            return Ok(Some(4));
        }
        if self.scanner.eat_here(&["Sqrt", "√"]) {
            return Ok(Some(2));
        }
        let is_latex = self.scanner.eat_here(&["\\sqrt"]);
        if !is_latex && !self.scanner.eat_here(&["sqrt"]) {
            return Ok(None);
        }
        // Outside LaTeX, sqrt[5] with nothing after it is the square root of 5.
        let after_bracket = self
            .scanner
            .rest()
            .split_once(']')
            .map_or("", |(_, after)| after);
        let has_radicand =
            after_bracket.starts_with(|c: char| c.is_ascii_digit() || OPENING.contains(&c));
        if self.scanner.peek() != Some('[') || !is_latex && !has_radicand {
            return Ok(Some(2));
        }
        let index = self.atom()?;
        self.positive(&index, start).map(Some)
    }

    fn positive(&self, term: &Term, start: usize) -> Result<u64> {
        let value = Monomial::of(term).and_then(|value| value.with(0, 0));
        let value = value
            .filter(BigRational::is_integer)
            .and_then(|n| n.numer().to_u64());
        let message = "the order of a root must be a positive integer, within the limit of 2^64";
        value
            .filter(|&n| n > 0)
            .ok_or_else(|| self.scanner.fault(start, message))
    }

    /// The arguments of `root(a, n)`.
    fn root_with_index(&mut self) -> Result<Term> {
        let close = self.open()?;
        let radicand = self.sum()?;
        self.require(",")?;
        let start = self.scanner.at;
        let index = self.sum()?;
        let n = self.positive(&index, start)?;
        self.require(close)?;
        Ok(Term::Root(n, Box::new(radicand)))
    }

    /// In `\frac12` each digit is one argument.
    fn argument_of_frac(&mut self) -> Result<Term> {
        let Some(digit) = self.scanner.peek().and_then(|c| c.to_digit(10)) else {
            return self.atom();
        };
        self.scanner.at += 1;
        Ok(Term::integer(digit))
    }

    fn trigonometric(&mut self, start: usize) -> Result<Option<Term>> {
        let is_exp = self.scanner.eat_here(&["exp", "Exp"]);
        let is_cos = !is_exp && self.scanner.eat_here(&["cos", "Cos"]);
        if !is_exp && !is_cos && !self.scanner.eat_here(&["sin", "Sin"]) {
            return Ok(None);
        }
        let angle = Monomial::of(&self.atom()?).and_then(|angle| angle.with(1, is_exp.into()));
        let value = angle.and_then(|r| match (is_exp, is_cos) {
            (true, _) => half_turns(&r),
            (_, true) => cosine(&r),
            _ => cosine(&(BigRational::new(1.into(), 2.into()) - r)),
        });
        let message = "expected a rational multiple of π, as in exp(2πi/7) or cos(π/7)";
        value
            .map(Some)
            .ok_or_else(|| self.scanner.fault(start, message))
    }

    /// `zeta7`, `ζ₇`, `\zeta_{7}` or `zeta(7)`. With no index, ζ is a name.
    fn root_of_unity(&mut self) -> Result<Option<Term>> {
        let start = self.scanner.at;
        if !self.scanner.eat_here(&["zeta", "ζ"]) {
            return Ok(None);
        }
        let subscript = self.scanner.subscript();
        let digits = subscript.trim_start_matches('_');
        let order = if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            Term::Integer(long::from_decimal(digits).into())
        } else if digits.is_empty()
            && (self.scanner.eat_here(&["_"]) || self.scanner.rest().starts_with('('))
        {
            self.atom()?
        } else {
            self.scanner.at = start;
            return Ok(None);
        };
        Ok(Some(Term::Unity(self.positive(&order, start)?)))
    }

    /// The name of a Greek letter, a word, or else one letter of a product.
    fn name(&mut self, start: usize, is_command: bool) -> Result<Term> {
        let mut ahead = self.scanner;
        let run = ahead.take_while(char::is_alphabetic);
        let Some(first) = run.chars().next() else {
            return Err(self.scanner.unexpected("a number"));
        };
        let is_whole = montes_syntax::is_letter_name(run);
        let is_call =
            run.chars().count() > 2 && !run.contains("sqrt") && ahead.rest().starts_with(OPENING);
        if !is_whole && (is_command || is_call) {
            let message =
                format!("unknown function {run}; for a product, write * before the bracket");
            return Err(ahead.fault(start, message));
        }
        let stem = if is_whole || is_a_word(run) {
            run
        } else {
            &run[..first.len_utf8()]
        };
        self.scanner.at += stem.len();
        let name = stem.to_owned() + &self.scanner.subscript();
        let is_i = matches!(&name[..], "i" | "I" | "ⅈ") && !self.known.contains(&&name[..]);
        Ok(if is_i { Term::I } else { Term::Name(name) })
    }
}
