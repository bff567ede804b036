//! Text to tokens, one at a time. Unicode and LaTeX spellings end here.

use crate::tree::{Dialect, Fault};
use crate::words::{
    self, GREEK, LAYOUT, PHI, SHORT_FUNCTIONS, SUBSCRIPTS, SUPERSCRIPTS, is_letter,
};
use std::collections::VecDeque;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number,
    Name(String),
    /// A word before a bracket, which is no variable.
    Function(String),
    /// An operator or a bracket.
    Symbol(char),
    Frac,
    /// The Φ of a cyclotomic polynomial. Its subscript follows.
    Phi,
    End,
}

pub type Spanned = (Token, Range<usize>);

#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    at: usize,
    dialect: Dialect<'a>,
    /// Whether `e` and `E` are seen to be variables, by having an exponent somewhere.
    variable_e: [bool; 2],
    ready: VecDeque<Spanned>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, dialect: Dialect<'a>) -> Self {
        let variable_e = ["e^", "E^"].map(|power| text.contains(power));
        Self {
            text,
            at: 0,
            dialect,
            variable_e,
            ready: VecDeque::new(),
        }
    }

    pub fn next(&mut self) -> Result<Spanned, Fault> {
        loop {
            match (self.ready.pop_front(), self.rest().chars().next()) {
                (Some(token), _) => return Ok(token),
                (None, Some(c)) => self.step(c)?,
                (None, None) => return Ok((Token::End, self.at..self.at)),
            }
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn push(&mut self, token: Token, start: usize) {
        self.ready.push_back((token, start..self.at));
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

    fn at_bracket(&self) -> bool {
        let rest = self.rest().trim_start();
        rest.strip_prefix("\\left")
            .unwrap_or(rest)
            .starts_with(['(', '['])
    }

    fn step(&mut self, c: char) -> Result<(), Fault> {
        let start = self.at;
        let pairs = [("**", '^'), ("//", '/'), (":=", '='), ("==", '=')];
        if c.is_ascii_digit() || c == '.' {
            self.number()?;
        } else if let Some((_, symbol)) = pairs.into_iter().find(|(pair, _)| self.eat(pair)) {
            self.push(Token::Symbol(symbol), start);
        } else if self.eat("$.1") {
            // Magma's name for an unnamed variable.
            self.push(Token::Name("x".into()), start);
        } else if !c.is_ascii() && SUPERSCRIPTS.contains(c) {
            self.take_while(|c| SUPERSCRIPTS.contains(c));
            self.push(Token::Symbol('^'), start);
            self.push(Token::Number, start);
        } else if self.phi() {
            // Its tokens are ready.
        } else if is_letter(c) {
            self.word();
        } else if self.eat("\\") {
            self.command(start)?;
        } else {
            self.at += c.len_utf8();
            let symbol = match c {
                '+' | '-' | '*' | '/' | '^' | '=' | ',' | ';' | '(' | ')' | '[' | ']' | '{'
                | '}' | '!' => c,
                '−' | '–' | '—' | '‐' | '‑' | '‒' | '－' => '-',
                '·' | '⋅' | '×' | '∙' | '∗' => '*',
                '⁄' | '∕' | '÷' => '/',
                'ˆ' => '^',
                '＋' => '+',
                // Maple ends a statement with a colon.
                ':' if self.rest().trim().is_empty() => ';',
                // GP quotes the variable in Pol(v, 't).
                '\'' if self.text[..start].trim_end().ends_with(',') => return Ok(()),
                '$' | '~' | '\u{200b}' | '\u{2062}' | '\u{feff}' => return Ok(()),
                _ if c.is_whitespace() => return Ok(()),
                '⁻' => {
                    return Err((
                        "a negative exponent does not give a polynomial".into(),
                        start..self.at,
                    ));
                }
                _ => return Err((format!("unexpected character {c:?}"), start..self.at)),
            };
            self.push(Token::Symbol(symbol), start);
        }
        Ok(())
    }

    /// Takes the Φ of `Phi_12`, `\Phi_{12}`, `Φ₁₂` or `Phi(12)`. With nothing after it, Φ is a name.
    fn phi(&mut self) -> bool {
        let (start, rest) = (self.at, self.rest());
        let Some(after) = PHI.iter().find_map(|phi| rest.strip_prefix(phi)) else {
            return false;
        };
        let is_subscript = |c: char| SUBSCRIPTS.contains(c);
        let has_index =
            after.starts_with(|c: char| c == '_' || c.is_ascii_digit() || is_subscript(c));
        let has_bracket = after.starts_with(['(', '[']);
        let is_name = match self.dialect {
            Dialect::Polynomial(_) => false,
            Dialect::Family(known) => {
                known.contains(&first_name(rest, known))
                    && PHI
                        .iter()
                        .any(|phi| first_name(rest, known).starts_with(phi))
            }
        };
        if is_name || !(has_index || has_bracket) {
            return false;
        }
        self.at = self.text.len() - after.len();
        if has_bracket {
            self.push(Token::Function("Phi".into()), start);
            return true;
        }
        self.eat("_");
        self.push(Token::Phi, start);
        let index = self.at;
        if !self.take_while(is_subscript).is_empty() {
            self.push(Token::Number, index);
        }
        true
    }

    fn number(&mut self) -> Result<(), Fault> {
        let start = self.at;
        self.take_while(|c| c.is_ascii_digit());
        // Magma, Maple and gp continue a long number after a backslash at the end of a line.
        while let Some(next) = self
            .rest()
            .strip_prefix('\\')
            .map(|rest| rest.trim_start_matches([' ', '\t']))
            && next.starts_with(['\n', '\r'])
            && next.trim_start().starts_with(|c: char| c.is_ascii_digit())
        {
            self.at = self.text.len() - next.trim_start().len();
            self.take_while(|c| c.is_ascii_digit());
        }
        let (end, point) = (self.at, self.eat("."));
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
        self.push(Token::Number, start);
        Ok(())
    }

    /// Takes the `E+15` of a number in scientific notation, unless that letter is a variable.
    fn exponent_follows(&mut self, after_point: bool) -> bool {
        let Some(after) = self.rest().strip_prefix(['e', 'E']) else {
            return false;
        };
        let digits = after.strip_prefix(['+', '-']).unwrap_or(after);
        let is_variable = self.variable_e[usize::from(self.rest().starts_with('E'))];
        if !digits.starts_with(|c: char| c.is_ascii_digit()) || !after_point && is_variable {
            return false;
        }
        self.at = self.text.len() - digits.len();
        self.take_while(|c| c.is_ascii_digit());
        true
    }

    fn word(&mut self) {
        let start = self.at;
        match self.dialect {
            Dialect::Polynomial(_) => {
                let mut name = self.take_while(is_letter).to_owned();
                self.subscript(&mut name);
                let is_call = self.at_bracket() && !words::is_letter_name(&name);
                self.push(
                    if is_call {
                        Token::Function(name)
                    } else {
                        Token::Name(name)
                    },
                    start,
                );
            }
            Dialect::Family(known) => {
                if let Some(function) = self.function_in_family(known) {
                    self.push(Token::Function(function.into()), start);
                    return;
                }
                self.at += first_name(self.rest(), known).len();
                let mut name = self.text[start..self.at].to_owned();
                self.subscript(&mut name);
                self.push(Token::Name(name), start);
            }
        }
    }

    /// Takes a run of letters before a bracket that is a known function, or that has more than three
    /// letters that are not known names.
    fn function_in_family(&mut self, known: &[&str]) -> Option<&'a str> {
        let start = self.at;
        if self.text[..start].ends_with(is_letter) {
            return None;
        }
        let word = self.take_while(is_letter);
        let strangers = names_in(word, known)
            .filter(|name| !known.contains(name))
            .count();
        let is_short = strangers > 0
            && SHORT_FUNCTIONS
                .iter()
                .any(|short| short.eq_ignore_ascii_case(word));
        if self.at_bracket() && (is_short || strangers > 3)
            || strangers > 0 && word.starts_with("sqrt")
        {
            return Some(word);
        }
        self.at = start;
        None
    }

    /// Appends a subscript in any of the forms `a1`, `a_1`, `a_{1}` and `a₁`.
    fn subscript(&mut self, name: &mut String) {
        let start = self.at;
        if self.eat("_") {
            let braced = self.eat("{");
            let digits_only = !braced && self.rest().starts_with(|c: char| c.is_ascii_digit());
            let index =
                self.take_while(|c| c.is_ascii_digit() || !digits_only && c.is_ascii_alphabetic());
            if index.is_empty() || braced && !self.eat("}") {
                self.at = start;
            } else {
                name.extend(["_", index]);
            }
        } else {
            let digits = self.take_while(|c| c.is_ascii_digit() || SUBSCRIPTS.contains(c));
            name.extend(digits.chars().filter_map(words::digit));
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
                    if self.rest().starts_with(|c: char| c.is_ascii_digit()) {
                        self.at += 1;
                        self.push(Token::Number, self.at - 1);
                    }
                }
            }
            "" if [",", ";", ":", "!", " ", "(", ")", "[", "]", "\n", "\r"]
                .iter()
                .any(|mark| self.eat(mark)) => {}
            word if LAYOUT.contains(&word) => {}
            "sqrt" => self.push(Token::Function("sqrt".into()), start),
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

/// The longest known or Greek name that a nonempty text starts with, or else its first letter.
fn first_name<'a>(text: &'a str, known: &[&str]) -> &'a str {
    let whole = known
        .iter()
        .chain(&GREEK)
        .filter(|name| text.starts_with(**name))
        .map(|name| name.len());
    &text[..whole
        .max()
        .unwrap_or(0)
        .max(text.chars().next().map_or(0, char::len_utf8))]
}

fn names_in<'a>(mut word: &'a str, known: &[&str]) -> impl Iterator<Item = &'a str> {
    std::iter::from_fn(move || {
        let name = first_name(word, known);
        word = &word[name.len()..];
        (!name.is_empty()).then_some(name)
    })
}
