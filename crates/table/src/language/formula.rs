//! Conditions and formulas, in the forms that gp has.

use crate::family::Family;
use montes_algebra::{BigInt, Error, Result};
use montes_integer::long;
use montes_syntax::{Dialect, Function, Kind, Node, Operator};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Number(BigInt),
    Name(String),
    Negative(Box<Expr>),
    Reciprocal(Box<Expr>),
    Sum(Vec<Expr>),
    Product(Vec<Expr>),
    Power(Box<[Expr; 2]>),
    Call(Function, Vec<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    All(Vec<Expr>),
    Any(Vec<Expr>),
    Not(Box<Expr>),
    List(Vec<Expr>),
}

impl Expr {
    pub fn mentions(&self, name: &str) -> bool {
        match self {
            Self::Number(_) => false,
            Self::Name(own) => own == name,
            Self::Negative(inner) | Self::Reciprocal(inner) | Self::Not(inner) => {
                inner.mentions(name)
            }
            Self::Power(parts) | Self::Binary(_, parts) => {
                parts.iter().any(|part| part.mentions(name))
            }
            Self::Sum(parts)
            | Self::Product(parts)
            | Self::Call(_, parts)
            | Self::All(parts)
            | Self::Any(parts)
            | Self::List(parts) => parts.iter().any(|part| part.mentions(name)),
        }
    }
}

/// An expression with the text that it was read from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Formula {
    pub text: String,
    pub expr: Expr,
}

/// The names that a formula may use.
#[derive(Clone, Debug)]
pub struct Vocabulary(Vec<String>);

impl Vocabulary {
    /// The parameters, p and D.
    pub fn of(family: &Family) -> Result<Self> {
        let mut names = family
            .parameters()
            .iter()
            .map(String::as_str)
            .chain([family.variable()]);
        if let Some(name) = names.find(|name| ["p", "D", "v"].contains(name)) {
            let meaning = if name == "p" {
                "the prime"
            } else if name == "D" {
                "the discriminant"
            } else {
                "the valuation"
            };
            return Err(Error::input(format!(
                "in conditions {name} is {meaning}, so the family cannot use that name; write another letter, such as c"
            )));
        }
        Ok(Self(
            family
                .parameters()
                .iter()
                .cloned()
                .chain(["p".into(), "D".into()])
                .collect(),
        ))
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|own| own == name)
    }

    pub fn with(&self, names: &[&str]) -> Self {
        Self(
            self.0
                .iter()
                .cloned()
                .chain(names.iter().map(|name| name.to_string()))
                .collect(),
        )
    }

    pub fn read(&self, text: &str) -> Result<Formula> {
        const LONGEST: usize = 1 << 20;
        if text.len() > LONGEST || self.0.len() > 64 {
            return Err(Error::input(format!(
                "a formula is past the limit of {LONGEST} characters or 64 names"
            )));
        }
        let names: Vec<&str> = self.0.iter().map(String::as_str).collect();
        let located = |(message, span)| Error::Syntax {
            message,
            text: text.into(),
            span,
        };
        let tree =
            montes_syntax::parse(text, Dialect::Condition(&names), &|| true).map_err(located)?;
        Ok(Formula {
            text: text.into(),
            expr: self.expr(tree.root()),
        })
    }

    fn expr(&self, node: Node) -> Expr {
        let all = || {
            node.children()
                .map(|child| self.expr(child))
                .collect::<Vec<_>>()
        };
        let at = |i: usize| self.expr(node.child(i));
        let binary = |operator, a, b| Expr::Binary(operator, Box::new([a, b]));
        let leaves = |value, modulus, residue: u8| {
            binary(
                Operator::Equal,
                binary(Operator::Remainder, value, modulus),
                Expr::Number(residue.into()),
            )
        };
        match node.kind() {
            Kind::Number => Expr::Number(long::from_decimal(&node.digits()).into()),
            Kind::Variable(i) => Expr::Name(self.0[usize::from(i)].clone()),
            Kind::Negative => Expr::Negative(at(0).into()),
            Kind::Reciprocal => Expr::Reciprocal(at(0).into()),
            Kind::Sum => Expr::Sum(all()),
            Kind::Product => Expr::Product(all()),
            Kind::Power => Expr::Power([at(0), at(1)].into()),
            Kind::Call(function) => Expr::Call(function, all()),
            Kind::Binary(operator) => binary(operator, at(0), at(1)),
            Kind::Between(first, second) => {
                let below = |strict: bool, i: usize| {
                    binary(
                        if strict {
                            Operator::Less
                        } else {
                            Operator::AtMost
                        },
                        at(i),
                        at(i + 1),
                    )
                };
                Expr::All(vec![below(first, 0), below(second, 1)])
            }
            Kind::All => Expr::All(all()),
            Kind::Any => Expr::Any(all()),
            Kind::Not => Expr::Not(at(0).into()),
            Kind::Congruent => {
                let (mut residues, modulus) = (Vec::new(), node.children().count() - 1);
                for residue in node.children().take(modulus).skip(1) {
                    residues.push(Expr::Negative(self.expr(residue).into()));
                    residues
                        .extend((residue.kind() == Kind::PlusOrMinus).then(|| self.expr(residue)));
                }
                Expr::Any(
                    residues
                        .into_iter()
                        .map(|residue| leaves(Expr::Sum(vec![at(0), residue]), at(modulus), 0))
                        .collect(),
                )
            }
            Kind::PlusOrMinus => at(0),
            Kind::Divides => leaves(at(1), at(0), 0),
            Kind::Parity(odd) => leaves(at(0), Expr::Number(2.into()), odd.into()),
            Kind::List | Kind::Coefficients(..) => Expr::List(all()),
        }
    }
}
