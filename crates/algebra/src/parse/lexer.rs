//! Text to tokens. Unicode and LaTeX spellings end here.

use super::Fault;
use crate::limits;
use num_bigint::BigUint;
use num_traits::Pow;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(BigUint),
    Name(String),
    /// One of `+ - * / ^ = , ; ( ) [ ] { }`.
    Symbol(char),
    Frac,
    End,
}

const GREEK: [&str; 24] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "vartheta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "rho", "sigma", "tau", "upsilon", "phi", "varphi", "chi", "psi", "omega",
];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";
/// LaTeX commands that only affect the look.
const LAYOUT: [&str; 11] =
    ["left", "right", "big", "Big", "bigl", "bigr", "Bigl", "Bigr", "quad", "qquad", "displaystyle"];

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// If present, runs of letters are products of these names and single letters.
    known: Option<&'a [&'a str]>,
    tokens: Vec<(Token, Range<usize>)>,
}

pub fn tokens(text: &str, known: Option<&[&str]>) -> Result<Vec<(Token, Range<usize>)>, Fault> {
    let mut lexer = Lexer { text, at: 0, known, tokens: Vec::new() };
    while let Some(c) = lexer.rest().chars().next() {
        lexer.step(c)?;
    }
    lexer.push(Token::End, text.len());
    Ok(lexer.tokens)
}

fn digit_in(digits: &str, c: char) -> Option<char> {
    digits.chars().position(|d| d == c).map(|i| char::from(b'0' + i as u8))
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic() && c != 'ˆ' && c != 'ⁿ'
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn push(&mut self, token: Token, start: usize) {
        self.tokens.push((token, start..self.at));
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let len = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += len;
        &rest[..len]
    }

    fn step(&mut self, c: char) -> Result<(), Fault> {
        let start = self.at;
        let pairs = [("**", '^'), ("//", '/'), (":=", '='), ("==", '=')];
        if let Some((_, symbol)) = pairs.into_iter().find(|(pair, _)| self.eat(pair)) {
            self.push(Token::Symbol(symbol), start);
        } else if self.rest().starts_with("$.1") {
            // Magma's name for an unnamed variable.
            self.at += 3;
            self.push(Token::Name("x".into()), start);
        } else if c.is_ascii_digit() || c == '.' {
            self.number()?;
        } else if digit_in(SUPERSCRIPTS, c).is_some() {
            let digits = self.take_while(|c| SUPERSCRIPTS.contains(c));
            let digits: String = digits.chars().filter_map(|c| digit_in(SUPERSCRIPTS, c)).collect();
            self.push(Token::Symbol('^'), start);
            self.push_number(&digits, start)?;
        } else if is_letter(c) {
            self.name();
        } else if self.eat("\\") {
            self.command(start)?;
        } else {
            self.at += c.len_utf8();
            let symbol = match c {
                '−' | '–' | '—' | '‐' | '‑' | '‒' | '－' => '-',
                '·' | '⋅' | '×' | '∙' | '∗' => '*',
                '⁄' | '∕' | '÷' => '/',
                'ˆ' => '^',
                '＋' => '+',
                '+' | '-' | '*' | '/' | '^' | '=' | ',' | ';' | '(' | ')' | '[' | ']' | '{' | '}' => c,
                // GP quotes the variable in Pol(v, 't).
                '\'' if matches!(self.tokens.last(), Some((Token::Symbol(','), _))) => return Ok(()),
                '$' | '~' | '\u{200b}' | '\u{2062}' | '\u{feff}' => return Ok(()),
                _ if c.is_whitespace() => return Ok(()),
                '⁻' => {
                    return Err(("a negative exponent does not give a polynomial".into(), start..self.at));
                }
                _ => return Err((format!("unexpected character {c:?}"), start..self.at)),
            };
            self.push(Token::Symbol(symbol), start);
        }
        Ok(())
    }

    fn number(&mut self) -> Result<(), Fault> {
        let start = self.at;
        let digits = self.take_while(|c| c.is_ascii_digit());
        let end = self.at;
        let point = self.eat(".");
        // A decimal comma is only told from the comma of a list by the exponent after it.
        if point || self.eat(",") {
            self.take_while(|c| c.is_ascii_digit());
        }
        if self.exponent_follows(point) {
            let shown = &self.text[start..self.at];
            let message = format!(
                "{shown} is in scientific notation, in which a spreadsheet drops digits; \
                 write the number in full, in a cell formatted as text"
            );
            return Err((message, start..self.at));
        }
        if point {
            return Err((
                "a decimal point is not exact; write a fraction such as 1/3".into(),
                start..self.at,
            ));
        }
        self.at = end;
        self.push_number(digits, start)
    }

    /// Takes the `E+15` of a number in scientific notation, unless that letter is a variable.
    fn exponent_follows(&mut self, after_point: bool) -> bool {
        let Some(after) = self.rest().strip_prefix(['e', 'E']) else { return false };
        let digits = after.strip_prefix(['+', '-']).unwrap_or(after);
        let power = format!("{}^", &self.rest()[..1]);
        if !digits.starts_with(|c: char| c.is_ascii_digit()) || !after_point && self.text.contains(&power) {
            return false;
        }
        self.at = self.text.len() - digits.len();
        self.take_while(|c| c.is_ascii_digit());
        true
    }

    fn push_number(&mut self, digits: &str, start: usize) -> Result<(), Fault> {
        if digits.len() as u64 > limits::COEFFICIENT_DIGITS {
            let message = format!("this number is past the limit of {} digits", limits::COEFFICIENT_DIGITS);
            return Err((message, start..self.at));
        }
        self.push(Token::Number(decimal(digits.as_bytes())), start);
        Ok(())
    }

    fn name(&mut self) {
        let start = self.at;
        let mut name = match self.known {
            None => self.take_while(is_letter).to_owned(),
            Some(known) => {
                let whole = known.iter().chain(&GREEK).filter(|name| self.rest().starts_with(**name));
                let letter = self.rest().chars().next().map_or(0, char::len_utf8);
                self.at += whole.map(|name| name.len()).max().unwrap_or(0).max(letter);
                self.text[start..self.at].to_owned()
            }
        };
        self.subscript(&mut name);
        self.push(Token::Name(name), start);
    }

    /// Appends a subscript in any of the forms `a1`, `a_1`, `a_{1}` and `a₁`.
    fn subscript(&mut self, name: &mut String) {
        let start = self.at;
        if self.eat("_") {
            let braced = self.eat("{");
            let digits_only = !braced && self.rest().starts_with(|c: char| c.is_ascii_digit());
            let index = self.take_while(|c| c.is_ascii_digit() || !digits_only && c.is_ascii_alphabetic());
            if index.is_empty() || braced && !self.eat("}") {
                self.at = start;
            } else {
                name.extend(["_", index]);
            }
        } else {
            let digits = self.take_while(|c| c.is_ascii_digit() || SUBSCRIPTS.contains(c));
            name.extend(digits.chars().map(|c| digit_in(SUBSCRIPTS, c).unwrap_or(c)));
        }
    }

    fn command(&mut self, start: usize) -> Result<(), Fault> {
        match self.take_while(|c| c.is_ascii_alphabetic()) {
            "cdot" | "times" => self.push(Token::Symbol('*'), start),
            "frac" | "dfrac" | "tfrac" => {
                self.push(Token::Frac, start);
                // In \frac12 each digit is one argument.
                for _ in 0..2 {
                    self.take_while(char::is_whitespace);
                    if let Some(digit) = self.rest().chars().next().and_then(|c| c.to_digit(10)) {
                        self.at += 1;
                        self.push(Token::Number(digit.into()), self.at - 1);
                    }
                }
            }
            "" if [",", ";", ":", "!", " ", "(", ")", "[", "]", "\n", "\r"]
                .iter()
                .any(|mark| self.eat(mark)) => {}
            word if LAYOUT.contains(&word) => {}
            word if GREEK.contains(&word) => {
                let mut name = word.to_owned();
                self.subscript(&mut name);
                self.push(Token::Name(name), start);
            }
            word => return Err((format!("unknown LaTeX command \\{word}"), start..self.at)),
        }
        Ok(())
    }
}

/// The value of a string of digits, by halves so that a million of them take well under a second.
fn decimal(digits: &[u8]) -> BigUint {
    if digits.len() <= 2_000 {
        return BigUint::parse_bytes(digits, 10).expect("one or more ASCII digits");
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    ((decimal(high) * Pow::pow(BigUint::from(5u8), low.len())) << low.len()) + decimal(low)
}
