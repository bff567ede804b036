//! Tokens to a tree.
//!
//! ```text
//! input   = [name ["(" name ")"] "="] (list | sum ["=" sum]) [";"]
//! sum     = product {("+" | "-") product}
//! product = factor {["*" | "/"] factor}
//! factor  = {"+" | "-"} atom ["^" factor]
//! atom    = number | name | "(" sum ")" | \frac atom atom | ("Pol" | "Polrev") "(" list ["," name] ")"
//! ```

use super::lexer::{self, Token};
use super::{CoefficientOrder, Fault};
use crate::limits;
use num_bigint::BigUint;
use std::ops::Range;

pub struct Node {
    pub kind: Kind,
    pub span: Range<usize>,
}

pub enum Kind {
    Number(BigUint),
    Variable(usize),
    Negative(Box<Node>),
    Reciprocal(Box<Node>),
    Sum(Vec<Node>),
    Product(Vec<Node>),
    Power(Box<[Node; 2]>),
}

pub struct Tree {
    pub root: Node,
    /// Each name, with the place where it first stands.
    pub variables: Vec<(String, Range<usize>)>,
}

const MOST_VARIABLES: usize = 16;

struct Parser {
    /// The tokens not yet read, the next one last.
    tokens: Vec<(Token, Range<usize>)>,
    /// Where the last token read ends.
    end: usize,
    depth: usize,
    names_read: usize,
    variables: Vec<(String, Range<usize>)>,
}

pub fn parse(text: &str, known: Option<&[&str]>, order: Option<CoefficientOrder>) -> Result<Tree, Fault> {
    let mut tokens = lexer::tokens(text, known)?;
    tokens.drain(..label_length(&tokens, known.is_some()));
    tokens.reverse();
    let variables = known.unwrap_or(&[]).iter().map(|name| (name.to_string(), 0..0)).collect();
    let mut parser = Parser { tokens, end: 0, depth: 0, names_read: 0, variables };
    let root = if parser.at_list() { parser.bare_list(order)? } else { parser.equation()? };
    parser.eat(';');
    match parser.peek() {
        Token::End => Ok(Tree { root, variables: parser.variables }),
        Token::Symbol(c @ (')' | ']' | '}')) => Err((format!("this {c} closes no bracket"), parser.span())),
        _ => Err(parser.unexpected("an operator or the end")),
    }
}

/// The number of tokens in a leading `f(x) =` or `f =`, where `f` does not stand again.
fn label_length(tokens: &[(Token, Range<usize>)], several_variables: bool) -> usize {
    let Some(equals) = tokens.iter().position(|(token, _)| *token == Token::Symbol('=')) else { return 0 };
    let (left, right) = tokens.split_at(equals);
    let [(label @ Token::Name(_), _), arguments @ ..] = left else { return 0 };
    let is_label = match arguments {
        // `x = 3` is an equation.
        [] => right.iter().any(|(token, _)| matches!(token, Token::Name(_) | Token::Symbol('['))),
        [(Token::Symbol('('), _), inside @ .., (Token::Symbol(')'), _)]
            if several_variables || inside.len() == 1 =>
        {
            inside.iter().all(|(token, _)| matches!(token, Token::Name(_) | Token::Symbol(',' | ';')))
        }
        _ => false,
    };
    if is_label && tokens[1..].iter().all(|(token, _)| token != label) { equals + 1 } else { 0 }
}

impl Parser {
    fn peek(&self) -> &Token {
        &self.tokens[self.tokens.len() - 1].0
    }

    fn span(&self) -> Range<usize> {
        self.tokens[self.tokens.len() - 1].1.clone()
    }

    /// Takes the next token, which is not the end.
    fn next(&mut self) -> Token {
        let (token, span) = self.tokens.pop().expect("the end is never taken");
        self.end = span.end;
        self.names_read += usize::from(matches!(token, Token::Name(_)));
        token
    }

    fn eat(&mut self, symbol: char) -> bool {
        let found = *self.peek() == Token::Symbol(symbol);
        if found {
            self.next();
        }
        found
    }

    fn unexpected(&self, wanted: &str) -> Fault {
        let found = match self.peek() {
            Token::Number(_) => "a number".into(),
            Token::Name(name) => format!("'{name}'"),
            Token::Symbol(symbol) => format!("'{symbol}'"),
            Token::Frac => "\\frac".into(),
            Token::End => "the end".into(),
        };
        (format!("expected {wanted}, found {found}"), self.span())
    }

    fn node(&self, kind: Kind, start: usize) -> Node {
        Node { kind, span: start..self.end }
    }

    fn wrap(&self, wrapper: fn(Box<Node>) -> Kind, inner: Node) -> Node {
        let start = inner.span.start;
        self.node(wrapper(Box::new(inner)), start)
    }

    fn chain(&self, joiner: fn(Vec<Node>) -> Kind, mut parts: Vec<Node>) -> Node {
        let start = parts[0].span.start;
        if parts.len() == 1 { parts.remove(0) } else { self.node(joiner(parts), start) }
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        if self.depth == limits::NESTING {
            return Err((
                format!("the nesting is past the limit of {} levels", limits::NESTING),
                self.span(),
            ));
        }
        self.depth += 1;
        let inner = read(self);
        self.depth -= 1;
        inner
    }

    fn variable(&mut self, name: String, span: Range<usize>) -> Result<usize, Fault> {
        if let Some(i) = self.variables.iter().position(|(known, _)| *known == name) {
            return Ok(i);
        }
        if self.variables.len() == MOST_VARIABLES {
            return Err((format!("past the limit of {MOST_VARIABLES} variables"), span));
        }
        self.variables.push((name, span));
        Ok(self.variables.len() - 1)
    }

    fn equation(&mut self) -> Result<Node, Fault> {
        let mut sides = vec![self.sum()?];
        if self.eat('=') {
            let right = self.sum()?;
            sides.push(self.wrap(Kind::Negative, right));
        }
        Ok(self.chain(Kind::Sum, sides))
    }

    fn sum(&mut self) -> Result<Node, Fault> {
        let mut terms = vec![self.product()?];
        // The sign is read again as part of the next factor.
        while matches!(self.peek(), Token::Symbol('+' | '-')) {
            terms.push(self.product()?);
        }
        Ok(self.chain(Kind::Sum, terms))
    }

    fn product(&mut self) -> Result<Node, Fault> {
        let (mut factors, mut after_slash) = (vec![self.factor()?], false);
        loop {
            let divides = self.eat('/');
            if !divides && !self.eat('*') {
                match self.peek() {
                    Token::Number(_) => return Err(self.unexpected("an operator")),
                    Token::Name(_) | Token::Frac | Token::Symbol('(' | '[' | '{') => {}
                    _ => return Ok(self.chain(Kind::Product, factors)),
                }
                // 1/2x can only be a polynomial one way, but x/2(3) can be read in two.
                let (span, names) = (self.span(), self.names_read);
                factors.push(self.factor()?);
                if after_slash && self.names_read == names {
                    return Err(("a product after / is ambiguous; add * or brackets".into(), span));
                }
            } else {
                let factor = self.factor()?;
                factors.push(if divides { self.wrap(Kind::Reciprocal, factor) } else { factor });
            }
            after_slash = divides;
        }
    }

    fn factor(&mut self) -> Result<Node, Fault> {
        let (start, mut negative) = (self.span().start, false);
        while let Token::Symbol(sign @ ('+' | '-')) = *self.peek() {
            negative ^= sign == '-';
            self.next();
        }
        let mut node = self.atom()?;
        if self.eat('^') {
            let (start, exponent) = (node.span.start, self.nested(Self::factor)?);
            node = self.node(Kind::Power(Box::new([node, exponent])), start);
        }
        Ok(if negative { self.node(Kind::Negative(Box::new(node)), start) } else { node })
    }

    fn atom(&mut self) -> Result<Node, Fault> {
        let span = self.span();
        if matches!(self.peek(), Token::End | Token::Symbol('+' | '-' | '*' | '/' | '^' | '=' | ',' | ';'))
            || matches!(self.peek(), Token::Symbol(')' | ']' | '}'))
        {
            return Err(self.unexpected("a number, a variable or ("));
        }
        let kind = match self.next() {
            Token::Number(n) => Kind::Number(n),
            Token::Name(name) if name == "Pol" => return self.pol(CoefficientOrder::Descending),
            Token::Name(name) if name == "Polrev" => return self.pol(CoefficientOrder::Ascending),
            Token::Name(name) => Kind::Variable(self.variable(name, span.clone())?),
            Token::Symbol(open) => {
                let inner = self.nested(Self::sum)?;
                self.close(open, span.clone())?;
                inner.kind
            }
            _ => {
                let (above, below) = (self.nested(Self::atom)?, self.nested(Self::atom)?);
                Kind::Product(vec![above, self.wrap(Kind::Reciprocal, below)])
            }
        };
        Ok(self.node(kind, span.start))
    }

    fn close(&mut self, open: char, opened_at: Range<usize>) -> Result<(), Fault> {
        let close = match open {
            '(' => ')',
            '[' => ']',
            _ => '}',
        };
        if self.eat(close) {
            Ok(())
        } else if *self.peek() == Token::End {
            Err((format!("this {open} is never closed"), opened_at))
        } else {
            Err(self.unexpected(&format!("{close} to close the {open}")))
        }
    }

    /// Whether the whole input is a bracket with commas and no name in it.
    fn at_list(&self) -> bool {
        matches!(self.peek(), Token::Symbol('[' | '(' | '{'))
            && !self.tokens.iter().any(|(token, _)| matches!(token, Token::Name(_)))
            && self.tokens.iter().any(|(token, _)| *token == Token::Symbol(','))
    }

    fn bare_list(&mut self, order: Option<CoefficientOrder>) -> Result<Node, Fault> {
        let start = self.span().start;
        let entries = self.list()?;
        let message = "a bare list is ambiguous: give --coefficients ascending (constant term first, as in the \
                       LMFDB) or --coefficients descending (as in PARI)";
        let order = order.ok_or_else(|| (message.to_owned(), start..self.end))?;
        let variable = self.variable("x".into(), start..self.end)?;
        Ok(self.polynomial(entries, order, variable))
    }

    fn list(&mut self) -> Result<Vec<Node>, Fault> {
        let (&Token::Symbol(open @ ('[' | '(' | '{')), span) = (self.peek(), self.span()) else {
            return Err(self.unexpected("a list of coefficients"));
        };
        self.next();
        let mut entries = vec![self.nested(Self::sum)?];
        while self.eat(',') {
            entries.push(self.nested(Self::sum)?);
        }
        self.close(open, span).map(|()| entries)
    }

    fn pol(&mut self, order: CoefficientOrder) -> Result<Node, Fault> {
        let span = self.span();
        if !self.eat('(') {
            return Err(self.unexpected("("));
        }
        let entries = self.list()?;
        let mut name = "x".to_owned();
        if self.eat(',') {
            let Token::Name(given) = self.peek() else { return Err(self.unexpected("a variable")) };
            name.clone_from(given);
            self.next();
        }
        self.close('(', span.clone())?;
        let variable = self.variable(name, span)?;
        Ok(self.polynomial(entries, order, variable))
    }

    fn polynomial(&self, mut entries: Vec<Node>, order: CoefficientOrder, variable: usize) -> Node {
        let start = entries[0].span.start;
        if order == CoefficientOrder::Descending {
            entries.reverse();
        }
        let term = |(k, coefficient): (usize, Node)| {
            let span = coefficient.span.clone();
            let node = |kind| Node { kind, span: span.clone() };
            let power = Kind::Power(Box::new([node(Kind::Variable(variable)), node(Kind::Number(k.into()))]));
            node(Kind::Product(vec![coefficient, node(power)]))
        };
        self.node(Kind::Sum(entries.into_iter().enumerate().map(term).collect()), start)
    }
}
