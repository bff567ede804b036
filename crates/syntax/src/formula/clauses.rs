//! Statements, and the words that join them.

use super::lexer::Token;
use super::lists::{Item, Phrase, with_lists};
use super::parser::{Parsed, Parser};
use super::spellings::{Joiner, Sign};
use super::tree::Comparison::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
use super::tree::{Expr, Form, Group, Operator, Quantifier, Statement, Verb};

impl Parser<'_> {
    /// Without `has_commas`, a comma ends the condition, as it ends an argument.
    pub fn condition(&mut self, has_commas: bool) -> Parsed {
        let items = self.items(has_commas)?;
        self.finish(items, has_commas)
    }

    /// A condition, or the entries of `(a, b)`.
    pub fn inside_bracket(&mut self) -> Parsed {
        let items = self.items(true)?;
        let is_entry = |item: &Item| item.is_term() && item.joiner == Joiner::Comma;
        if items.len() > 1 && items[0].is_term() && items[1..].iter().all(is_entry) {
            let entries = items
                .into_iter()
                .map(Item::into_expr)
                .collect::<Parsed<_>>()?;
            return Ok(Expr::gathered(Form::List, entries));
        }
        self.finish(items, true)
    }

    /// The condition that starts with the clause of these items.
    fn finish(&mut self, items: Vec<Item>, has_commas: bool) -> Parsed {
        let left = with_lists(items)?;
        let Some(sign @ (Sign::Iff | Sign::Implies)) = self.sign() else {
            return joined(left);
        };
        let span = self.span();
        self.advance();
        let right = with_lists(self.items(has_commas)?)?;
        let has_comma = |items: &[Item]| items[1..].iter().any(|item| item.joiner.is_comma());
        if has_comma(&left)
            || has_comma(&right)
            || matches!(self.sign(), Some(Sign::Iff | Sign::Implies))
        {
            return Err((
                "the reach of this word is not clear; add brackets".into(),
                span,
            ));
        }
        let (left, right) = (joined(left)?, joined(right)?);
        let start = left.span.start;
        let form = if sign == Sign::Iff {
            Form::Iff
        } else {
            Form::Implies
        };
        Ok(self.node(form(left.into(), right.into()), start))
    }

    fn items(&mut self, has_commas: bool) -> Parsed<Vec<Item>> {
        let mut items = vec![self.item(Joiner::AndSign)?];
        while let Some(Sign::Joiner(mut joiner)) = self.sign() {
            if joiner.is_comma() && !has_commas {
                break;
            }
            self.advance();
            if joiner == Joiner::Semicolon && *self.token() == Token::End {
                break;
            }
            // ", and" is a comma, and ", or" is "or".
            if joiner.is_comma() {
                if self.eat(Sign::Joiner(Joiner::Or)) {
                    joiner = Joiner::Or;
                } else if !self.eat(Sign::Joiner(Joiner::And)) {
                    self.eat(Sign::Joiner(Joiner::AndSign));
                }
            }
            items.push(self.item(joiner)?);
        }
        Ok(items)
    }

    fn item(&mut self, joiner: Joiner) -> Parsed<Item> {
        let start = self.span().start;
        let mut is_denied = false;
        while self.eat(Sign::Not) {
            is_denied = !is_denied;
        }
        let term = self.sum()?;
        let modulus = self.modulus()?;
        let phrase = match self.verb(&term)? {
            None => Phrase::Term(term, modulus),
            Some(sign) => Phrase::Statement(self.statement(reduced(term, modulus), sign)?, sign),
        };
        Ok(Item {
            joiner,
            is_denied,
            phrase,
            span: self.since(start),
        })
    }

    /// Takes the verb after a subject, if there is one.
    fn verb(&mut self, subject: &Expr) -> Parsed<Option<Sign>> {
        if is_prime_power(subject) && self.eat(Sign::Joiner(Joiner::Bars)) {
            return Ok(Some(Sign::DividesExactly));
        }
        let has_is = self.eat(Sign::Is);
        let has_not = self.eat(Sign::Not);
        let sign = self.sign().filter(|sign| sign.verb().is_some());
        match sign.and_then(|sign| if has_not { sign.denied() } else { Some(sign) }) {
            Some(sign) => {
                self.advance();
                Ok(Some(sign))
            }
            None if has_is || has_not => Err(self.unexpected("odd, even or a relation")),
            None => Ok(None),
        }
    }

    /// What follows a subject and the sign of its verb.
    fn statement(&mut self, subject: Expr, sign: Sign) -> Parsed<Box<Statement>> {
        let number = |digits: &str| Expr {
            form: Form::Number(digits.into()),
            span: subject.span.clone(),
        };
        let verb = sign.verb().expect("the sign is that of a verb");
        let (links, modulus) = match sign {
            Sign::Odd => (vec![(verb, Group::of(number("1")))], Some(number("2"))),
            Sign::Even => (vec![(verb, Group::of(number("0")))], Some(number("2"))),
            Sign::Adjective(_, is_stated) => {
                let truth = number(if is_stated { "1" } else { "0" });
                (vec![(verb, Group::of(truth))], None)
            }
            Sign::In | Sign::NotIn => (vec![(verb, self.set(verb)?)], self.modulus()?),
            _ => (self.chain(sign)?, self.modulus()?),
        };
        if let Some(modulus) = &modulus
            && !links.iter().all(|(verb, _)| verb.is_equality())
        {
            return Err(modulus.fault("only ≡, ≢, = and ≠ take a modulus; for a remainder write %"));
        }
        Ok(Box::new(Statement {
            subjects: Group::of(subject),
            links,
            modulus,
        }))
    }

    fn set(&mut self, verb: Verb) -> Parsed<Group> {
        if self.sign() != Some(Sign::Open('{')) {
            return Err(self.unexpected("a set in braces, such as {1, 2}"));
        }
        let is_offer = verb == Verb::Compare(Equal);
        Ok(Group {
            members: self.enclosed(Self::arguments)?,
            quantifier: if is_offer {
                Quantifier::Some
            } else {
                Quantifier::Each
            },
        })
    }

    /// The objects of the verb just read, and of any that follow it, as in 0 < v(a) = v(b).
    fn chain(&mut self, first: Sign) -> Parsed<Vec<(Verb, Group)>> {
        let mut links = Vec::new();
        let mut signs = Vec::new();
        let mut next = Some(first);
        while let Some((sign, verb)) = next.and_then(|sign| Some((sign, sign.verb()?))) {
            if !links.is_empty() {
                if !signs.iter().all(|earlier| chains(*earlier, sign)) {
                    let message =
                        "these relations do not form a chain; join two conditions with \"and\"";
                    return Err((message.into(), self.span()));
                }
                self.advance();
            }
            if !signs.contains(&sign) {
                signs.push(sign);
            }
            links.push((verb, Group::of(self.sum()?)));
            next = self.sign();
        }
        Ok(links)
    }

    pub fn at_bracketed_modulus(&self) -> bool {
        self.sign() == Some(Sign::Open('(')) && *self.ahead(1) == Token::Sign(Sign::Mod)
    }

    fn modulus(&mut self) -> Parsed<Option<Expr>> {
        if self.at_bracketed_modulus() {
            let inside = |parser: &mut Self| {
                parser.advance();
                parser.sum()
            };
            self.enclosed(inside).map(Some)
        } else if self.eat(Sign::Mod) {
            self.product().map(Some)
        } else {
            Ok(None)
        }
    }
}

/// `E mod m`, where it is no part of a congruence.
pub fn reduced(term: Expr, modulus: Option<Expr>) -> Expr {
    match modulus {
        Some(modulus) => Expr::binary(Operator::Remainder, term, modulus),
        None => term,
    }
}

/// Whether `||` after it says "divides exactly": it is p, a number above 1, or a power of either.
fn is_prime_power(expr: &Expr) -> bool {
    let base = match &expr.without_brackets().form {
        Form::Binary(Operator::Power, base, _) => base,
        _ => expr.without_brackets(),
    };
    base.is_name("p") || matches!(base.form, Form::Number(_)) && !base.is_zero_or_one()
}

/// Whether two signs may stand in one chain, in this order.
fn chains(earlier: Sign, later: Sign) -> bool {
    use Sign::{Congruent, Differs, Equals, Incongruent, Inequality};
    matches!(
        (earlier, later),
        (Equals, Equals | Differs | Inequality(_))
            | (Differs | Inequality(_), Equals)
            | (Inequality(Less | AtMost), Inequality(Less | AtMost))
            | (Inequality(Greater | AtLeast), Inequality(Greater | AtLeast))
            | (Congruent, Congruent | Incongruent)
            | (Incongruent, Congruent)
    )
}

/// The items of a clause as one condition. gp gives `&&` and `||` one precedence, and most people do
/// not, so "and" may come before "or" but not after it. A comma and "or" never mix.
fn joined(items: Vec<Item>) -> Parsed {
    let (mut all, mut alternatives) = (Vec::new(), Vec::new());
    let mut has_comma = false;
    for item in items {
        let span = item.span.clone();
        if item.joiner.is_or() && has_comma {
            return Err((
                "\"or\" after a comma can be read in two ways; add brackets".into(),
                span,
            ));
        } else if item.joiner.is_or() {
            alternatives.push(item.into_expr()?);
        } else if alternatives.is_empty() {
            has_comma |= item.joiner.is_comma();
            all.push(item.into_expr()?);
        } else {
            return Err((
                "\"and\" after \"or\" can be read in two ways; add brackets".into(),
                span,
            ));
        }
    }
    alternatives.insert(0, Expr::gathered(Form::All, all));
    Ok(Expr::gathered(Form::Any, alternatives))
}

impl Joiner {
    pub fn is_comma(self) -> bool {
        matches!(self, Self::Comma | Self::Semicolon)
    }

    pub fn is_or(self) -> bool {
        matches!(self, Self::Or | Self::OrSign | Self::Bars)
    }
}

impl Sign {
    fn verb(self) -> Option<Verb> {
        Some(match self {
            Self::Equals | Self::DoubleEquals | Self::Congruent => Verb::Compare(Equal),
            Self::In | Self::Odd | Self::Even => Verb::Compare(Equal),
            Self::Differs | Self::Incongruent | Self::NotIn => Verb::Compare(Unequal),
            Self::Inequality(comparison) => Verb::Compare(comparison),
            Self::Adjective(adjective, _) => Verb::Is(adjective),
            Self::Divides => Verb::Divides,
            Self::DoesNotDivide => Verb::DoesNotDivide,
            Self::DividesExactly => Verb::DividesExactly,
            Self::DivisibleBy => Verb::IsMultiple,
            Self::NotDivisibleBy => Verb::IsNoMultiple,
            _ => return None,
        })
    }
}

impl Verb {
    /// Whether it is = or ≠.
    pub fn is_equality(self) -> bool {
        matches!(self, Self::Compare(Equal | Unequal))
    }
}

impl Expr {
    /// The two sides of `E | F`, which in brackets may be a Kronecker symbol.
    pub fn sides_of_bar(&self) -> Option<(&Expr, &Expr)> {
        let Form::Statement(statement) = &self.form else {
            return None;
        };
        match (&statement.subjects.members[..], &statement.links[..]) {
            ([left], [(Verb::Divides, right)]) if right.members.len() == 1 => {
                Some((left, &right.members[0]))
            }
            _ => None,
        }
    }

    /// The E of `E | p`.
    pub fn as_symbol(&self) -> Option<&Expr> {
        let (above, below) = self.sides_of_bar()?;
        below.is_name("p").then_some(above)
    }
}
