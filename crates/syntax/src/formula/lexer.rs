//! The text of a condition to tokens. Unicode and LaTeX spellings end here.

use super::spellings::{FONTS, FUNCTIONS, PRINTED_NAMES, SPELLINGS, Sign, VALUATIONS};
use super::tree::Function;
use crate::Fault;
use crate::words::{self, GREEK, LAYOUT, SUBSCRIPTS, SUPERSCRIPTS, is_letter};
use std::ops::Range;
use std::sync::LazyLock;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Number(String),
    Name(String),
    /// A function, with its subscript if it has any.
    Function(Function, Option<String>),
    Sign(Sign),
    End,
}

pub type Spanned = (Token, Range<usize>);

/// All the spellings, with the longest first.
static SIGNS: LazyLock<Vec<(&str, Sign)>> = LazyLock::new(|| {
    let mut signs = Vec::new();
    for (sign, spellings) in SPELLINGS {
        signs.extend(spellings.split(' ').map(|spelling| (spelling, *sign)));
    }
    signs.sort_by_key(|(spelling, _)| std::cmp::Reverse(spelling.len()));
    signs
});

/// The words that are never a product of parameters, as "in" is where there are an i and an n.
const FIRM_WORDS: [&str; 8] = ["and", "or", "not", "mod", "is", "odd", "even", "iff"];

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    names: &'a [&'a str],
    /// Whether the text is plainly LaTeX, where `\ ` and `\min` are no floor quotients.
    is_latex: bool,
    /// For each open brace, whether it only holds the argument of a font.
    braces: Vec<bool>,
    tokens: Vec<Spanned>,
}

/// The tokens of a text, with [`Token::End`] last.
pub fn tokens(text: &str, names: &[&str]) -> Result<Vec<Spanned>, Fault> {
    let is_command = |spelling: &str| spelling.len() > 3 && spelling.starts_with('\\');
    let is_latex = text.contains('\\')
        && (text.contains(['$', '{'])
            || SIGNS
                .iter()
                .any(|(spelling, _)| is_command(spelling) && text.contains(spelling)));
    let mut lexer = Lexer {
        text,
        at: 0,
        names,
        is_latex,
        braces: Vec::new(),
        tokens: Vec::new(),
    };
    while let Some(next) = lexer.rest().chars().next() {
        lexer.step(next)?;
    }
    lexer.push(Token::End, text.len());
    Ok(lexer.tokens)
}

/// Whether a word means something already: a sign, a function, or a product of these names.
pub fn has_meaning(word: &str, names: &[&str]) -> bool {
    function_named(word).is_some() || tokens(word, names).is_ok()
}

fn function_named(word: &str) -> Option<Token> {
    if let Some((_, function)) = FUNCTIONS.iter().find(|(name, _)| *name == word) {
        return Some(Token::Function(*function, None));
    }
    let letters = word.split(|c| !is_letter(c)).next()?;
    if !VALUATIONS.contains(&letters) {
        return None;
    }
    match word[letters.len()..].trim_start_matches('_') {
        "" | "p" => Some(Token::Function(Function::Valuation, None)),
        digits if digits.bytes().all(|byte| byte.is_ascii_digit()) => {
            Some(Token::Function(Function::Valuation, Some(digits.into())))
        }
        _ => None,
    }
}

/// The length of a spelling at the start of a text. One that ends in a letter must end a word.
fn spelt(spelling: &str, text: &str) -> Option<usize> {
    let is_word = spelling.starts_with(is_letter);
    let mut rest = text;
    for (place, piece) in spelling.split('~').enumerate() {
        if place > 0 {
            rest = rest.strip_prefix(char::is_whitespace)?.trim_start();
        }
        let (head, tail) = rest.split_at_checked(piece.len())?;
        if head != piece && !(is_word && head.eq_ignore_ascii_case(piece)) {
            return None;
        }
        rest = tail;
    }
    let runs_on = spelling.ends_with(is_letter) && rest.starts_with(|c| is_letter(c) || c == '_');
    (!runs_on).then_some(text.len() - rest.len())
}

/// A word as a product of names, each the longest that fits.
fn names_in<'a>(mut word: &str, names: &[&'a str]) -> Option<Vec<&'a str>> {
    let mut found = Vec::new();
    while !word.is_empty() {
        let fitting = names
            .iter()
            .filter(|name| !name.is_empty() && word.starts_with(**name));
        let name = fitting.max_by_key(|name| name.len())?;
        found.push(*name);
        word = &word[name.len()..];
    }
    Some(found)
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
        if found {
            self.at += prefix.len();
        }
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn follows_operand(&self) -> bool {
        matches!(
            self.tokens.last(),
            Some((
                Token::Number(_) | Token::Name(_) | Token::Sign(Sign::Close(_)),
                _
            ))
        )
    }

    fn step(&mut self, next: char) -> Result<(), Fault> {
        let start = self.at;
        if next.is_whitespace() || "$~\u{200b}\u{2062}\u{feff}".contains(next) {
            self.at += next.len_utf8();
        } else if next.is_ascii_digit() || next == '.' {
            self.number()?;
        } else if SUPERSCRIPTS.contains(next) {
            let raised = self.take_while(|c| SUPERSCRIPTS.contains(c));
            self.push(Token::Sign(Sign::Caret), start);
            let digits = raised.chars().filter_map(words::digit).collect();
            self.push(Token::Number(digits), start);
        } else if !self.follows_operand() && self.eat("+-") {
            // After an operand, as in gp's a+-3, it is a sum.
            self.push(Token::Sign(Sign::PlusOrMinus), start);
        } else if self.printed_name() || self.layout() || self.sign() {
            // Any token is pushed.
        } else if is_letter(next) {
            self.word()?;
        } else {
            let span = start..start + next.len_utf8();
            return Err((format!("unexpected character {next:?}"), span));
        }
        Ok(())
    }

    fn number(&mut self) -> Result<(), Fault> {
        let start = self.at;
        // In \frac12 each digit is one argument.
        let is_argument = matches!(
            &self.tokens[..],
            [.., (Token::Sign(Sign::Frac), _)]
                | [.., (Token::Sign(Sign::Frac), _), (Token::Number(_), _)]
        );
        self.take_while(|c| c.is_ascii_digit());
        if self.eat(".") {
            self.take_while(|c| c.is_ascii_digit());
            let message = "a decimal point is not exact; write a fraction such as 1/3";
            return Err((message.into(), start..self.at));
        }
        if is_argument {
            self.at = start + 1;
        }
        self.push(Token::Number(self.text[start..self.at].into()), start);
        Ok(())
    }

    fn printed_name(&mut self) -> bool {
        let start = self.at;
        for (spelling, name) in PRINTED_NAMES {
            if let Some(length) = spelt(spelling, self.rest())
                && self.names.contains(&name)
            {
                self.at += length;
                self.push(Token::Name(name.into()), start);
                return true;
            }
        }
        false
    }

    /// Passes over LaTeX that only affects the look, and the backslash of `\alpha` or `\min`.
    fn layout(&mut self) -> bool {
        if self.rest().starts_with('}') && self.braces.pop() == Some(true) {
            return self.eat("}");
        }
        if self.rest().starts_with('{') {
            self.braces.push(false);
        }
        let Some(after) = self.rest().strip_prefix('\\') else {
            return false;
        };
        let command = after.split(|c: char| !c.is_ascii_alphabetic()).next();
        let command = command.unwrap_or_default();
        let is_no_quotient = self.is_latex || !self.follows_operand();
        if LAYOUT.contains(&command) {
            self.at += 1 + command.len();
        } else if FONTS.contains(&command) && after[command.len()..].starts_with('{') {
            self.at += 2 + command.len();
            self.braces.push(true);
        } else if after.starts_with([',', ';', ':']) || self.is_spacing(after) {
            self.at += 2;
        } else if GREEK.contains(&command)
            || is_no_quotient && command.len() > 1 && function_named(command).is_some()
        {
            self.at += 1;
        } else {
            return false;
        }
        true
    }

    /// `a \ 2` is a floor quotient, and `a\ (\mathrm{mod}\ 4)` has two spaces.
    fn is_spacing(&self, after_backslash: &str) -> bool {
        let is_attached = !self.text[..self.at].ends_with(' ');
        self.is_latex && is_attached && after_backslash.starts_with([' ', '!'])
    }

    fn sign(&mut self) -> bool {
        let (start, rest) = (self.at, self.rest());
        let first = rest.as_bytes()[0].to_ascii_lowercase();
        for (spelling, sign) in SIGNS.iter().filter(|(own, _)| own.as_bytes()[0] == first) {
            let Some(length) = spelt(spelling, rest) else {
                continue;
            };
            let is_product = names_in(&rest[..length], self.names).is_some();
            if is_product && !FIRM_WORDS.contains(spelling) {
                return false;
            }
            let is_call = rest[length..].trim_start().starts_with('(');
            if is_call && matches!(sign, Sign::Adjective(..)) {
                return false;
            }
            self.at += length;
            self.push(Token::Sign(*sign), start);
            return true;
        }
        false
    }

    fn word(&mut self) -> Result<(), Fault> {
        let start = self.at;
        let word = self.take_word();
        let after = self
            .rest()
            .trim_start_matches(|c: char| c.is_whitespace() || c == '}');
        let after = after.strip_prefix("\\left").unwrap_or(after);
        let function = function_named(&word).or_else(|| self.valuation_at_name(&word));
        match (function, names_in(&word, self.names)) {
            (Some(function), _) if after.starts_with(['(', '[']) => self.push(function, start),
            (_, Some(names)) => {
                for name in names {
                    self.push(Token::Name(name.into()), start);
                }
            }
            (Some(_), None) => {
                let message = format!("{word} is a function, so brackets must follow it");
                return Err((message, start..self.at));
            }
            (None, None) => return Err((words::advice(&word, self.names), start..self.at)),
        }
        Ok(())
    }

    /// `v_q`, where q is a name.
    fn valuation_at_name(&self, word: &str) -> Option<Token> {
        let (letters, name) = word.split_once('_')?;
        let is_valuation = VALUATIONS.contains(&letters) && self.names.contains(&name);
        (is_valuation && !self.names.contains(&word))
            .then(|| Token::Function(Function::Valuation, Some(name.into())))
    }

    /// Letters with subscripts. `a₁` is taken as `a1`, and `a_{1}` as `a_1`.
    fn take_word(&mut self) -> String {
        let is_plain =
            |c: char| is_letter(c) || c.is_ascii_digit() || c == '_' || SUBSCRIPTS.contains(c);
        let mut word = String::new();
        loop {
            let plain = self.take_while(is_plain);
            word.extend(plain.chars().map(|c| words::digit(c).unwrap_or(c)));
            let braced = self
                .rest()
                .strip_prefix('{')
                .and_then(|rest| rest.split_once('}'));
            match braced {
                Some((index, _)) if plain.ends_with('_') => {
                    word.push_str(index);
                    self.at += index.len() + 2;
                }
                _ => return word,
            }
        }
    }
}
