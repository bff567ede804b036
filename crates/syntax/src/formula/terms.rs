//! Sums, products and atoms.

use super::lexer::Token;
use super::parser::{Parsed, Parser};
use super::spellings::{Joiner, Sign};
use super::tree::{Expr, Form, Function, Operator};

impl Parser<'_> {
    pub fn sum(&mut self) -> Parsed {
        let mut terms = Vec::new();
        if self.sign() != Some(Sign::PlusOrMinus) {
            terms.push(self.product()?);
        }
        while let Some(sign @ (Sign::Plus | Sign::Minus | Sign::PlusOrMinus)) = self.sign() {
            let start = self.span().start;
            self.advance();
            let term = self.product()?;
            terms.push(match sign {
                Sign::Plus => term,
                Sign::Minus => self.node(Form::Negative(term.into()), start),
                _ => self.node(Form::PlusOrMinus(term.into()), start),
            });
        }
        Ok(Expr::gathered(Form::Sum, terms))
    }

    pub fn product(&mut self) -> Parsed {
        let depth = self.depth;
        let mut factors = vec![self.factor()?];
        let mut follows_divisor = false;
        loop {
            let division = match self.sign() {
                Some(Sign::Slash) => Some(Operator::Quotient),
                Some(Sign::Backslash) => Some(Operator::FloorQuotient),
                Some(Sign::Percent) => Some(Operator::Remainder),
                _ => None,
            };
            if let Some(operator) = division {
                self.advance();
                self.deepen()?;
                let above = Expr::gathered(Form::Product, factors);
                factors = vec![Expr::binary(operator, above, self.factor()?)];
            } else if self.eat(Sign::Times) {
                factors.push(self.factor()?);
            } else if self.starts_factor() {
                factors.push(self.juxtaposed(follows_divisor)?);
            } else {
                break;
            }
            follows_divisor = division.is_some();
        }
        self.depth = depth;
        Ok(Expr::gathered(Form::Product, factors))
    }

    fn starts_factor(&self) -> bool {
        match self.token() {
            Token::Number(_) | Token::Name(_) | Token::Function(..) => true,
            Token::Sign(Sign::Open(_) | Sign::Frac) => !self.at_bracketed_modulus(),
            _ => false,
        }
    }

    /// A factor with no sign before it.
    fn juxtaposed(&mut self, follows_divisor: bool) -> Parsed {
        if let Token::Number(_) = self.token() {
            return Err(self.unexpected("an operator"));
        }
        let factor = self.factor()?;
        if follows_divisor {
            return Err(factor.fault("a product after / is ambiguous; add * or brackets"));
        }
        match &factor.form {
            Form::Bracket(inner) if matches!(inner.form, Form::Number(_)) || inner.is_name("p") => {
                Err(factor
                    .fault("this may be a modulus or a factor; write (mod m), or * before it"))
            }
            Form::Bracket(inner) if inner.is_truth() && inner.as_symbol().is_none() => {
                Err(factor.fault("write \"and\" before this condition, or * to multiply by it"))
            }
            _ => Ok(factor),
        }
    }

    fn factor(&mut self) -> Parsed {
        let start = self.span().start;
        let mut is_negative = false;
        while let Some(sign @ (Sign::Plus | Sign::Minus)) = self.sign() {
            is_negative ^= sign == Sign::Minus;
            self.advance();
        }
        let mut factor = self.atom()?;
        if self.eat(Sign::Caret) {
            factor = Expr::binary(Operator::Power, factor, self.nested(Self::factor)?);
        }
        if is_negative {
            factor = self.node(Form::Negative(factor.into()), start);
        }
        Ok(factor)
    }

    fn atom(&mut self) -> Parsed {
        let start = self.span().start;
        let form = match self.token().clone() {
            Token::Number(digits) => self.leaf(Form::Number(digits)),
            Token::Name(name) => self.leaf(Form::Name(name)),
            Token::Sign(Sign::Infinity) => self.leaf(Form::Infinity),
            Token::Sign(Sign::Always) => self.leaf(Form::All(Vec::new())),
            Token::Sign(Sign::Never) => self.leaf(Form::Any(Vec::new())),
            Token::Function(function, subscript) => self.call(function, subscript)?,
            Token::Sign(Sign::Open(open)) => self.bracket(open)?,
            Token::Sign(Sign::Bang) => self.bang()?,
            Token::Sign(Sign::Divides) => {
                self.advance();
                let inner = self.nested(Self::sum)?;
                if !self.eat(Sign::Divides) {
                    return Err(self.unexpected("the | that closes an absolute value"));
                }
                Form::Call(Function::Abs, vec![inner])
            }
            Token::Sign(Sign::Frac) => {
                self.advance();
                let above = self.nested(Self::atom)?;
                let below = self.nested(Self::atom)?;
                Form::Binary(Operator::Quotient, above.into(), below.into())
            }
            _ => return Err(self.unexpected("a number, a variable or (")),
        };
        Ok(self.node(form, start))
    }

    fn leaf(&mut self, form: Form) -> Form {
        self.advance();
        form
    }

    fn bracket(&mut self, open: char) -> Parsed<Form> {
        if open == '[' {
            return self.enclosed(Self::arguments).map(Form::List);
        }
        let inner = self.enclosed(Self::inside_bracket)?;
        Ok(match open {
            '⌊' => Form::Call(Function::Floor, vec![inner]),
            '⌈' => Form::Call(Function::Ceiling, vec![inner]),
            '{' => inner.form,
            _ => Form::Bracket(inner.into()),
        })
    }

    /// To gp `!a==1` is `(!a)==1`, and to most people it is `!(a==1)`.
    fn bang(&mut self) -> Parsed<Form> {
        let start = self.span().start;
        self.advance();
        let inner = self.nested(Self::atom)?;
        let stands_alone = matches!(
            self.sign(),
            None | Some(Sign::Joiner(_) | Sign::Close(_) | Sign::Iff | Sign::Implies)
        );
        if !stands_alone && !inner.is_truth() && !matches!(inner.form, Form::Bracket(_)) {
            let message = "this ! can be read in two ways; put brackets around what it denies";
            return Err((message.into(), self.since(start)));
        }
        Ok(Form::Not(inner.into()))
    }

    fn call(&mut self, function: Function, subscript: Option<String>) -> Parsed<Form> {
        let span = self.span();
        self.advance();
        let mut arguments = match function {
            Function::Every => vec![self.enclosed(|parser| parser.condition(true))?],
            _ => self.enclosed(Self::arguments)?,
        };
        let count = arguments.len();
        arguments.extend(subscript.map(|prime| Expr {
            form: if prime.starts_with(|c: char| c.is_ascii_digit()) {
                Form::Number(prime)
            } else {
                Form::Name(prime)
            },
            span: span.clone(),
        }));
        if !function.arity().contains(&arguments.len()) {
            let plural = if count == 1 { "" } else { "s" };
            let message = format!("this function does not take {count} argument{plural}");
            return Err((message, span));
        }
        Ok(Form::Call(function, arguments))
    }

    pub fn arguments(&mut self) -> Parsed<Vec<Expr>> {
        let mut arguments = vec![self.condition(false)?];
        while self.eat(Sign::Joiner(Joiner::Comma)) {
            arguments.push(self.condition(false)?);
        }
        Ok(arguments)
    }
}
