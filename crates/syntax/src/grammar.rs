//! Tokens to a tree.
//!
//! ```text
//! input   = [name ["(" name ")"] "="] ([name "!"] list | sum ["=" sum]) [";"]
//! sum     = product {("+" | "-") product}
//! product = factor {["*" | "/"] factor}
//! factor  = {"+" | "-"} atom ["^" factor]
//! atom    = number | name | "(" sum ")" | \frac atom atom | function "(" arguments ")"
//!         | Φ atom ["(" name ")"]
//! ```

use crate::lexer::{Lexer, Spanned, Token};
use crate::tree::{CoefficientOrder, Dialect, Fault, Function, Kind, Place, Siblings, Tree};
use std::ops::Range;

/// Brackets and exponents inside one another.
pub const NESTING: usize = 256;
const MOST_VARIABLES: usize = 16;
/// A label such as `f(x, a, b)` has a name and a comma for each variable, and little more.
const LONGEST_LABEL: usize = 2 * MOST_VARIABLES + 8;
/// The tokens read between two looks at the clock, which take about a millisecond.
const TOKENS_PER_CHECK: usize = 1 << 14;
/// The tokens that are searched for the end of the bracket in `O(p^n)`.
const LONGEST_PRECISION: usize = 12;

/// What the cyclotomic polynomial is called in gp, Sage, Magma, Mathematica, Maple and SymPy.
const CYCLOTOMIC: [&str; 7] = [
    "Phi",
    "polcyclo",
    "cyclotomic_polynomial",
    "CyclotomicPolynomial",
    "Cyclotomic",
    "cyclotomic",
    "cyclotomic_poly",
];

struct Parser<'a> {
    lexer: Lexer<'a>,
    dialect: Dialect<'a>,
    tree: Tree<'a>,
    ahead: Spanned,
    /// Where the last token read ends.
    end: usize,
    depth: usize,
    tokens_read: usize,
    names_read: usize,
    go_on: &'a dyn Fn() -> bool,
}

pub type Parsed<T = Place> = Result<T, Fault>;

/// Reads the whole text. A long one is given up, with a fault, as soon as `go_on` says no.
pub fn parse<'a>(
    text: &'a str,
    dialect: Dialect<'a>,
    go_on: &'a dyn Fn() -> bool,
) -> Parsed<Tree<'a>> {
    if text.len() > i32::MAX as usize {
        return Err(("the text is past the limit of 2^31 bytes".into(), 0..0));
    }
    let (mut lexer, names) = match dialect {
        Dialect::Polynomial(_) => (Lexer::new(text, dialect), &[][..]),
        Dialect::Family(names) => (Lexer::new(text, dialect), names),
    };
    if text.contains('=')
        && let Some(rest) = after_label(lexer.clone(), dialect)
    {
        lexer = rest;
    }
    let (ahead, tree) = (lexer.next()?, Tree::new(text, names));
    let mut parser = Parser {
        lexer,
        dialect,
        tree,
        ahead,
        end: 0,
        depth: 0,
        tokens_read: 0,
        names_read: 0,
        go_on,
    };
    parser.input()?;
    parser.eat(';')?;
    match parser.peek() {
        Token::End => Ok(parser.tree),
        Token::Symbol(c @ (')' | ']' | '}')) => {
            Err((format!("this {c} closes no bracket"), parser.span()))
        }
        _ => Err(parser.unexpected("an operator or the end")),
    }
}

fn tokens(mut lexer: Lexer) -> impl Iterator<Item = Token> {
    std::iter::from_fn(move || {
        lexer
            .next()
            .ok()
            .map(|(token, _)| token)
            .filter(|token| *token != Token::End)
    })
}

/// The rest after a leading `f(x) =` or `f =`, where `f` does not stand again.
fn after_label<'a>(mut lexer: Lexer<'a>, dialect: Dialect) -> Option<Lexer<'a>> {
    let mut left = Vec::new();
    loop {
        let (token, _) = lexer.next().ok()?;
        if token == Token::Symbol('=') {
            break;
        }
        if left.len() == LONGEST_LABEL {
            return None;
        }
        left.push(token);
    }
    let [
        label @ (Token::Name(_) | Token::Function(_)),
        arguments @ ..,
    ] = &left[..]
    else {
        return None;
    };
    let is_label = match arguments {
        // `x = 3` is an equation.
        [] => tokens(lexer.clone()).any(|token| {
            matches!(
                token,
                Token::Name(_) | Token::Function(_) | Token::Phi | Token::Symbol('[')
            )
        }),
        [Token::Symbol('('), inside @ .., Token::Symbol(')')]
            if inside.len() == 1 || matches!(dialect, Dialect::Family(_)) =>
        {
            inside
                .iter()
                .all(|token| matches!(token, Token::Name(_) | Token::Symbol(',' | ';')))
        }
        _ => false,
    };
    let recurs = || arguments.contains(label) || tokens(lexer.clone()).any(|token| token == *label);
    (is_label && !recurs()).then_some(lexer)
}

impl Parser<'_> {
    fn peek(&self) -> &Token {
        &self.ahead.0
    }

    fn span(&self) -> Range<usize> {
        self.ahead.1.clone()
    }

    fn next(&mut self) -> Parsed<Token> {
        self.tokens_read += 1;
        if self.tokens_read.is_multiple_of(TOKENS_PER_CHECK) && !(self.go_on)() {
            return Err(("reading was stopped".into(), self.span()));
        }
        let (token, span) = std::mem::replace(&mut self.ahead, self.lexer.next()?);
        self.end = span.end;
        self.names_read += usize::from(matches!(token, Token::Name(_)));
        Ok(token)
    }

    /// Takes the next token if it is one of these symbols.
    fn take(&mut self, symbols: &str) -> Parsed<Option<char>> {
        match *self.peek() {
            Token::Symbol(symbol) if symbols.contains(symbol) => self.next().map(|_| Some(symbol)),
            _ => Ok(None),
        }
    }

    fn eat(&mut self, symbol: char) -> Parsed<bool> {
        if *self.peek() == Token::Symbol(symbol) {
            self.next().map(|_| true)
        } else {
            Ok(false)
        }
    }

    fn unexpected(&self, wanted: &str) -> Fault {
        let found = match self.peek() {
            Token::Number => "a number".into(),
            Token::Name(name) | Token::Function(name) => format!("'{name}'"),
            Token::Symbol(symbol) => format!("'{symbol}'"),
            Token::Frac => "\\frac".into(),
            Token::Phi => "Φ".into(),
            Token::End => "the end".into(),
        };
        (format!("expected {wanted}, found {found}"), self.span())
    }

    /// A parent for `first` and its siblings, which ends with the last token read.
    fn parent(&mut self, kind: Kind, first: Place) -> Place {
        self.tree.add(
            kind,
            Some(first),
            self.tree.at(first).span().start..self.end,
        )
    }

    fn pair(&mut self, kind: Kind, first: Place, second: Place) -> Place {
        self.tree
            .append(&mut Siblings { first, last: first }, second);
        self.parent(kind, first)
    }

    /// A parent for several siblings, or else the only one.
    fn chain(&mut self, kind: Kind, parts: Siblings) -> Place {
        if parts.first == parts.last {
            parts.first
        } else {
            self.parent(kind, parts.first)
        }
    }

    fn siblings(&mut self, read: impl FnOnce(&mut Self) -> Parsed) -> Parsed<Siblings> {
        read(self).map(|first| Siblings { first, last: first })
    }

    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > NESTING {
            return Err((
                format!("the nesting is past the limit of {NESTING} levels"),
                self.span(),
            ));
        }
        Ok(())
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.depth;
        let inner = self.deepen().and_then(|()| read(self));
        self.depth = depth;
        inner
    }

    fn variable(&mut self, name: String, span: Range<usize>) -> Parsed<u8> {
        let variables = &mut self.tree.variables;
        if let Some(i) = variables.iter().position(|(known, _)| *known == name) {
            return Ok(i as u8);
        }
        if variables.len() >= MOST_VARIABLES {
            return Err((
                format!("past the limit of {MOST_VARIABLES} variables"),
                span,
            ));
        }
        variables.push((name, span));
        Ok(variables.len() as u8 - 1)
    }

    /// The tokens from the next one on.
    fn coming(&self) -> impl Iterator<Item = Token> {
        [self.peek().clone()]
            .into_iter()
            .chain(tokens(self.lexer.clone()))
    }

    fn input(&mut self) -> Parsed {
        let start = self.span().start;
        if matches!(
            self.coming().take(2).collect::<Vec<_>>()[..],
            [Token::Name(_), Token::Symbol('!')]
        ) {
            // Magma's R![...] starts with the constant term.
            self.next()?;
            self.eat('!')?;
            let entries = self.list()?;
            let x = self.variable("x".into(), start..self.end)?;
            return Ok(self.parent(Kind::Coefficients(CoefficientOrder::Ascending, x), entries));
        }
        let numbers = self.coming().try_fold(false, |comma, token| match token {
            Token::Name(_) | Token::Function(_) | Token::Phi => None,
            other => Some(comma || other == Token::Symbol(',')),
        });
        if numbers == Some(true) {
            return self.bare_list();
        }
        let mut sides = self.siblings(Self::sum)?;
        if self.eat('=')? {
            let right = self.sum().map(|right| self.parent(Kind::Negative, right))?;
            self.tree.append(&mut sides, right);
        }
        Ok(self.chain(Kind::Sum, sides))
    }

    fn sum(&mut self) -> Parsed {
        let mut terms = self.siblings(Self::product)?;
        while let Some(sign) = self.take("+-")? {
            let mut term = self.product()?;
            if sign == '-' {
                term = self.parent(Kind::Negative, term);
            }
            self.tree.append(&mut terms, term);
        }
        Ok(self.chain(Kind::Sum, terms))
    }

    fn product(&mut self) -> Parsed {
        let mut factors = self.siblings(Self::factor)?;
        let mut after_slash = false;
        loop {
            let (operator, span, names) = (self.take("*/")?, self.span(), self.names_read);
            match (operator, self.peek()) {
                (Some(_), _)
                | (
                    _,
                    Token::Name(_)
                    | Token::Function(_)
                    | Token::Frac
                    | Token::Phi
                    | Token::Symbol('(' | '[' | '{'),
                ) => {}
                (_, Token::Number) => return Err(self.unexpected("an operator")),
                _ => break,
            }
            let factor = self.factor()?;
            // 1/2x can only be a polynomial one way, but x/2(3) can be read in two.
            let has_one_reading = self.names_read > names;
            if operator.is_none() && after_slash && !has_one_reading {
                let message = "a product after / is ambiguous; add * or brackets";
                return Err((message.into(), span));
            }
            after_slash = operator == Some('/');
            let factor = if after_slash {
                self.parent(Kind::Reciprocal, factor)
            } else {
                factor
            };
            self.tree.append(&mut factors, factor);
        }
        Ok(self.chain(Kind::Product, factors))
    }

    fn factor(&mut self) -> Parsed {
        let (start, mut negative) = (self.span().start, false);
        while let Some(sign) = self.take("+-")? {
            negative ^= sign == '-';
        }
        let mut node = self.atom()?;
        if self.eat('^')? {
            let exponent = self.nested(Self::factor)?;
            node = self.pair(Kind::Power, node, exponent);
        }
        Ok(if negative {
            self.tree.add(Kind::Negative, Some(node), start..self.end)
        } else {
            node
        })
    }

    /// What may stand inside a bracket.
    fn inner(&mut self) -> Parsed {
        self.nested(Self::sum)
    }

    fn atom(&mut self) -> Parsed {
        let span = self.span();
        let node = match self.peek().clone() {
            Token::Number => {
                self.next()?;
                self.tree.add(Kind::Number, None, span.clone())
            }
            Token::Name(name) if name == "O" && self.is_big_o() => self.call(name)?,
            Token::Name(name) => {
                self.next()?;
                let variable = self.variable(name, span.clone())?;
                self.tree.add(Kind::Variable(variable), None, span.clone())
            }
            Token::Function(name) => self.call(name)?,
            Token::Symbol(open @ ('(' | '[' | '{')) => {
                self.next()?;
                let inner = self.inner()?;
                self.close(open, span.clone())?;
                inner
            }
            Token::Phi => self.cyclotomic()?,
            Token::Frac => {
                self.next()?;
                let above = self.nested(Self::atom)?;
                let below = self.nested(Self::atom)?;
                let below = self.parent(Kind::Reciprocal, below);
                self.pair(Kind::Product, above, below)
            }
            _ => return Err(self.unexpected("a number, a variable or (")),
        };
        self.tree.set_span(node, span.start..self.end);
        Ok(node)
    }

    /// Φ with its subscript, in the variable that a bracket gives, or else in x.
    fn cyclotomic(&mut self) -> Parsed {
        let span = self.span();
        self.next()?;
        let order = self.nested(Self::atom)?;
        let variable = if matches!(self.peek(), Token::Symbol('(' | '[')) {
            self.nested(Self::atom)?
        } else {
            let x = self.variable("x".into(), span.clone())?;
            self.tree.add(Kind::Variable(x), None, span)
        };
        Ok(self.pair(Kind::Call(Function::Cyclotomic), order, variable))
    }

    /// Whether the next name is followed by a bracket that holds a power of a number.
    fn is_big_o(&self) -> bool {
        let mut coming = self.coming().skip(1);
        coming.next() == Some(Token::Symbol('('))
            && coming
                .take(LONGEST_PRECISION)
                .find(|token| matches!(token, Token::Name(_) | Token::Symbol(')')))
                == Some(Token::Symbol(')'))
    }

    fn close(&mut self, open: char, opened_at: Range<usize>) -> Parsed<()> {
        let close = match open {
            '(' => ')',
            '[' => ']',
            _ => '}',
        };
        if self.eat(close)? {
            Ok(())
        } else if *self.peek() == Token::End {
            Err((format!("this {open} is never closed"), opened_at))
        } else {
            Err(self.unexpected(&format!("{close} to close the {open}")))
        }
    }

    fn bare_list(&mut self) -> Parsed {
        let start = self.span().start;
        let bracketed = matches!(self.peek(), Token::Symbol('[' | '(' | '{'));
        let entries = if bracketed {
            self.list()
        } else {
            self.entries()
        }?;
        let Dialect::Polynomial(Some(order)) = self.dialect else {
            let message = "a bare list is ambiguous: give --coefficients ascending (constant term first, as in the \
                           LMFDB) or --coefficients descending (as in PARI)";
            return Err((message.into(), start..self.end));
        };
        let list = self
            .variable("x".into(), start..self.end)
            .map(|x| self.parent(Kind::Coefficients(order, x), entries))?;
        let padded = self
            .tree
            .at(list)
            .children()
            .find(|entry| entry.text().len() == 3 && entry.text().starts_with('0'));
        match padded.filter(|entry| !bracketed && entry.kind() == Kind::Number) {
            Some(entry) => Err(entry
                .fault("this looks like a group of thousands; write each number without commas")),
            None => Ok(list),
        }
    }

    fn entries(&mut self) -> Parsed {
        let mut entries = self.siblings(Self::inner)?;
        while self.eat(',')? {
            let entry = self.inner()?;
            self.tree.append(&mut entries, entry);
        }
        Ok(entries.first)
    }

    /// The first of the entries in a bracket.
    fn list(&mut self) -> Parsed {
        let span = self.span();
        let open = self
            .take("[({")?
            .ok_or_else(|| self.unexpected("a list in brackets"))?;
        let first = self.entries()?;
        self.close(open, span)?;
        Ok(first)
    }

    fn call(&mut self, name: String) -> Parsed {
        let span = self.span();
        self.next()?;
        let (function, arguments) = match &name[..] {
            "Pol" => return self.coefficients(CoefficientOrder::Descending, span),
            "Polrev" | "Polynomial" => {
                return self.coefficients(CoefficientOrder::Ascending, span);
            }
            name if CYCLOTOMIC.contains(&name) => (Function::Cyclotomic, 1..=2),
            "O" => (Function::BigO, 1..=1),
            "sqrt" | "Sqrt" | "cbrt" => {
                return Err((
                    format!(
                        "{name} cannot stand here, as the coefficients must be rational; give the minimal polynomial"
                    ),
                    span,
                ));
            }
            _ => {
                return Err((
                    format!("unknown function {name}; for a product, write * before the bracket"),
                    span,
                ));
            }
        };
        let first = self.list()?;
        let node = self.parent(Kind::Call(function), first);
        let count = self.tree.at(node).children().count();
        if !arguments.contains(&count) {
            return Err((format!("{name} does not take {count} arguments"), span));
        }
        if function != Function::Cyclotomic || count > 1 {
            return Ok(node);
        }
        let implied = Kind::Variable(self.variable("x".into(), span.clone())?);
        let second = self.tree.add(implied, None, span);
        Ok(self.pair(Kind::Call(function), first, second))
    }

    fn coefficients(&mut self, order: CoefficientOrder, span: Range<usize>) -> Parsed {
        let opened_at = self.span();
        self.take("(")?.ok_or_else(|| self.unexpected("("))?;
        let (entries, mut name) = (self.list()?, "x".to_owned());
        if self.eat(',')? {
            let Token::Name(given) = self.peek() else {
                return Err(self.unexpected("a variable"));
            };
            name.clone_from(given);
            self.next()?;
        }
        self.close('(', opened_at)?;
        self.variable(name, span)
            .map(|variable| self.parent(Kind::Coefficients(order, variable), entries))
    }
}
