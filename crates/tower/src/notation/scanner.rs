//! A place in a text, with the Unicode and LaTeX spellings of signs and names.

use montes_algebra::Error;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

/// LaTeX that only affects the look. A command stands before any other that it starts with.
const LAYOUT: [&str; 18] = [
    "left",
    "right",
    "bigl",
    "bigr",
    "Bigl",
    "Bigr",
    "big",
    "Big",
    "qquad",
    "quad",
    "displaystyle",
    "mathrm",
    "operatorname",
    ",",
    ";",
    ":",
    "!",
    " ",
];

pub const PLUS: &[&str] = &["+", "＋"];
pub const MINUS: &[&str] = &["-", "−", "–", "—", "‐", "‑", "‒", "－"];
pub const CARET: &[&str] = &["^", "**", "ˆ"];
pub const TIMES: &[&str] = &["*", "·", "⋅", "×", "∙", "∗", "\\cdot", "\\times"];
pub const SLASH: &[&str] = &["//", "/", "⁄", "∕", "÷"];

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    text: &'a str,
    pub at: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Goes past spaces and layout, and gives the next character.
    pub fn peek(&mut self) -> Option<char> {
        loop {
            if let Some(&plain @ (b'('..=b'[' | b']'..=b'}')) = self.text.as_bytes().get(self.at) {
                return Some(plain.into());
            }
            let next = self.rest().chars().next()?;
            let after = &self.rest()[next.len_utf8()..];
            if next.is_whitespace() || "$~\u{200b}\u{2062}\u{feff}".contains(next) {
                self.at += next.len_utf8();
            } else if next == '\\'
                && let Some(word) = LAYOUT.iter().find(|word| after.starts_with(**word))
            {
                self.at += 1 + word.len();
            } else {
                return Some(next);
            }
        }
    }

    /// Takes the first of these that comes at once.
    #[inline(always)]
    pub fn eat_here(&mut self, spellings: &[&str]) -> bool {
        let rest = &self.text.as_bytes()[self.at..];
        let is_next = |word: &&&str| rest.starts_with(word.as_bytes());
        let length = spellings.iter().find(is_next).map(|word| word.len());
        self.at += length.unwrap_or(0);
        length.is_some()
    }

    #[inline(always)]
    pub fn eat(&mut self, spellings: &[&str]) -> bool {
        self.peek();
        self.eat_here(spellings)
    }

    pub fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !is_wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub fn digits(&mut self) -> &'a str {
        self.take_while(|c| c.is_ascii_digit())
    }

    fn digits_among(&mut self, digits: &str) -> String {
        let run = self.take_while(|c| !c.is_ascii() && digits.contains(c));
        let in_ascii = |c: char| char::from_digit(digits.chars().position(|d| d == c)? as u32, 10);
        run.chars().filter_map(in_ascii).collect()
    }

    /// Raised digits, in ASCII.
    pub fn superscript(&mut self) -> String {
        self.digits_among(SUPERSCRIPTS)
    }

    /// The subscript of `a1`, `a₁`, `a_1` or `a_{1}`, as a part of a name: `1` for the first two, and else `_1`.
    pub fn subscript(&mut self) -> String {
        let start = self.at;
        if !self.eat_here(&["_"]) {
            return self.digits().to_owned() + &self.digits_among(SUBSCRIPTS);
        }
        let is_braced = self.eat_here(&["{"]);
        let index = match self.digits() {
            "" => self.take_while(|c| c.is_ascii_alphanumeric()),
            digits => digits,
        };
        if index.is_empty() || is_braced && !self.eat_here(&["}"]) {
            self.at = start;
            return String::new();
        }
        format!("_{index}")
    }

    /// An error about the text from `start` to here, or else about the next character.
    pub fn fault(&self, start: usize, message: impl Into<String>) -> Error {
        let next = self.rest().chars().next().map_or(0, char::len_utf8);
        Error::Syntax {
            message: message.into(),
            text: self.text.into(),
            span: start..if start < self.at {
                self.at
            } else {
                self.at + next
            },
        }
    }

    pub fn unexpected(&mut self, wanted: &str) -> Error {
        let message = match self.peek() {
            Some('.') => "a decimal point is not exact; write a fraction such as 1/3".into(),
            Some(found) => format!("expected {wanted}, found '{found}'"),
            None => format!("expected {wanted}, found the end"),
        };
        self.fault(self.at, message)
    }
}
