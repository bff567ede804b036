//! The parser's place among the tokens.

use super::lexer::{Spanned, Token, tokens};
use super::spellings::Sign;
use super::tree::{Expr, Form};
use crate::{Fault, NESTING};
use std::ops::Range;

pub type Parsed<T = Expr> = Result<T, Fault>;

pub struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Spanned>,
    at: usize,
    pub depth: usize,
}

/// Reads a whole condition or formula, which has no names but these.
pub fn parse(text: &str, names: &[&str]) -> Parsed {
    let mut parser = Parser {
        text,
        tokens: tokens(text, names)?,
        at: 0,
        depth: 0,
    };
    let whole = parser.condition(true)?;
    match parser.token() {
        Token::End => Ok(whole),
        Token::Sign(Sign::Close(_)) => {
            let message = format!("this {} closes no bracket", &text[parser.span()]);
            Err((message, parser.span()))
        }
        _ => Err(parser.unexpected("an operator or the end")),
    }
}

impl Parser<'_> {
    pub fn token(&self) -> &Token {
        self.ahead(0)
    }

    pub fn ahead(&self, steps: usize) -> &Token {
        let spanned = self.tokens.get(self.at + steps);
        spanned.map_or(&Token::End, |(token, _)| token)
    }

    pub fn sign(&self) -> Option<Sign> {
        match self.token() {
            Token::Sign(sign) => Some(*sign),
            _ => None,
        }
    }

    pub fn span(&self) -> Range<usize> {
        self.tokens[self.at].1.clone()
    }

    /// The next token is not the end.
    pub fn advance(&mut self) {
        self.at += 1;
    }

    pub fn eat(&mut self, sign: Sign) -> bool {
        let found = self.sign() == Some(sign);
        if found {
            self.advance();
        }
        found
    }

    /// The bytes from `start` to the end of the last token read.
    pub fn since(&self, start: usize) -> Range<usize> {
        start..self.tokens[self.at - 1].1.end
    }

    pub fn node(&self, form: Form, start: usize) -> Expr {
        let span = self.since(start);
        Expr { form, span }
    }

    pub fn unexpected(&self, wanted: &str) -> Fault {
        let found = match self.token() {
            Token::Number(_) => "a number".into(),
            Token::End => "the end".into(),
            _ => format!("'{}'", &self.text[self.span()]),
        };
        (format!("expected {wanted}, found {found}"), self.span())
    }

    pub fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > NESTING {
            let message = format!("the nesting is past the limit of {NESTING} levels");
            return Err((message, self.span()));
        }
        Ok(())
    }

    pub fn nested<T>(&mut self, read: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.deepen()?;
        let inner = read(self)?;
        self.depth -= 1;
        Ok(inner)
    }

    /// What stands between the bracket that comes next and its partner.
    pub fn enclosed<T>(&mut self, read: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let Some(Sign::Open(open)) = self.sign() else {
            return Err(self.unexpected("a bracket"));
        };
        let opened_at = self.span();
        self.advance();
        let inner = self.nested(read)?;
        if self.eat(Sign::Close(open)) {
            Ok(inner)
        } else if *self.token() == Token::End {
            Err((format!("this {open} is never closed"), opened_at))
        } else {
            Err(self.unexpected(&format!("the bracket that closes the {open}")))
        }
    }
}
