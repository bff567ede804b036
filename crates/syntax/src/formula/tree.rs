//! The tree of a condition or a formula.

use crate::Fault;
use std::ops::Range;

/// The names whose value is a truth, so that they never belong to a list of numbers.
const TRUTHS: [&str; 4] = [
    "common_index_divisor",
    "irreducible",
    "poly_monogenic",
    "field_monogenic",
];

#[derive(Clone, Debug)]
pub struct Expr {
    pub form: Form,
    pub span: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum Form {
    /// ASCII digits.
    Number(String),
    Name(String),
    Infinity,
    /// Round brackets, which tell `(a/p)` from `a/p`.
    Bracket(Box<Expr>),
    /// `[a, b]` or `(a, b)`
    List(Vec<Expr>),
    Negative(Box<Expr>),
    PlusOrMinus(Box<Expr>),
    Sum(Vec<Expr>),
    Product(Vec<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    Call(Function, Vec<Expr>),
    Statement(Box<Statement>),
    All(Vec<Expr>),
    Any(Vec<Expr>),
    Not(Box<Expr>),
    Iff(Box<Expr>, Box<Expr>),
    Implies(Box<Expr>, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Quotient,
    FloorQuotient,
    Remainder,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// A second argument is the prime, as in `v_2(a)`.
    Valuation,
    Unit,
    Kronecker,
    Min,
    Max,
    Gcd,
    Floor,
    Ceiling,
    Abs,
    Radical,
    /// `squarefree(E)`
    Is(Adjective),
    PowerFree,
    Every,
    IsBasis,
}

/// What an integer may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Adjective {
    Squarefree,
    Cubefree,
    Prime,
}

/// Says something of some terms: `a, b ≡ 3 or 5 (mod 8)`, or `1 ≤ v(a) < 4`.
#[derive(Clone, Debug)]
pub struct Statement {
    pub subjects: Group,
    /// Each verb with its objects, which are the subjects of the next verb.
    pub links: Vec<(Verb, Group)>,
    pub modulus: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Group {
    pub members: Vec<Expr>,
    pub quantifier: Quantifier,
}

/// Of which members of a group a statement speaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Each,
    Some,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    /// With a modulus, equality is congruence.
    Compare(Comparison),
    Divides,
    DoesNotDivide,
    DividesExactly,
    IsMultiple,
    IsNoMultiple,
    /// Its object is its truth: 1 after "is", and 0 after "is not".
    Is(Adjective),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Group {
    pub(super) fn of(only: Expr) -> Self {
        Self {
            members: vec![only],
            quantifier: Quantifier::Each,
        }
    }
}

impl Expr {
    pub fn fault(&self, message: impl Into<String>) -> Fault {
        (message.into(), self.span.clone())
    }

    pub fn is_name(&self, name: &str) -> bool {
        matches!(&self.form, Form::Name(own) if own == name)
    }

    pub fn is_zero_or_one(&self) -> bool {
        matches!(&self.form, Form::Number(digits) if digits == "0" || digits == "1")
    }

    pub fn without_brackets(&self) -> &Self {
        match &self.form {
            Form::Bracket(inner) => inner.without_brackets(),
            _ => self,
        }
    }

    /// Whether it is true or false, and not a number.
    pub fn is_truth(&self) -> bool {
        match &self.without_brackets().form {
            Form::Name(name) => TRUTHS.contains(&name.as_str()),
            Form::Statement(_) | Form::All(_) | Form::Any(_) => true,
            Form::Not(_) | Form::Iff(..) | Form::Implies(..) => true,
            Form::Call(Function::Is(_) | Function::PowerFree, _) => true,
            Form::Call(Function::Every | Function::IsBasis, _) => true,
            _ => false,
        }
    }

    /// Whether it is made of numbers alone, by arithmetic.
    pub fn is_constant(&self) -> bool {
        match &self.form {
            Form::Number(_) | Form::Infinity => true,
            Form::Bracket(inner) | Form::Negative(inner) | Form::PlusOrMinus(inner) => {
                inner.is_constant()
            }
            Form::List(parts) | Form::Sum(parts) | Form::Product(parts) => {
                parts.iter().all(Self::is_constant)
            }
            Form::Binary(_, left, right) => left.is_constant() && right.is_constant(),
            _ => false,
        }
    }

    /// The node from the start of `left` to the end of `right`.
    pub(super) fn binary(operator: Operator, left: Self, right: Self) -> Self {
        Self {
            span: left.span.start..right.span.end,
            form: Form::Binary(operator, left.into(), right.into()),
        }
    }

    /// One node for several parts, or else the only part.
    pub(super) fn gathered(form: fn(Vec<Self>) -> Form, mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        Self {
            span: parts[0].span.start..parts[parts.len() - 1].span.end,
            form: form(parts),
        }
    }
}
