//! The columns of a row as typed formulas.
//!
//! Table IV is also read at a product of primes, where the evaluator could take no valuation. So p,
//! v(a), v(b) and v(D) are names here, whose values are found once for a trinomial.

use crate::row::RowText;
use montes_condition::{Condition, Relation, Term, Vocabulary};
use std::sync::LazyLock;

pub const THETA: &str = "θ";
pub const P: &str = "p";
pub const V_A: &str = "v(a)";
pub const V_B: &str = "v(b)";
pub const V_DISC: &str = "v(D)";
/// D/p^v(D)
pub const UNIT_OF_DISC: &str = "D_2";
/// The exponent of p in the last denominator.
pub const M: &str = "m";
/// The letters that congruences define.
const UNKNOWNS: [&str; 6] = ["ε", "x", "y", "z", "v", "w"];

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let family = Vocabulary::new(&["a".into(), "b".into()], THETA).expect("no name is reserved");
    let names = [THETA, UNIT_OF_DISC, M, "B"].into_iter().chain(UNKNOWNS);
    names.fold(family, |vocabulary, name| vocabulary.with(name))
});

/// The names that stand for a term of the language of conditions, each with that term.
pub static ABBREVIATIONS: LazyLock<[(&str, Term); 5]> = LazyLock::new(|| {
    [
        (P, Term::Prime),
        (V_A, Term::name("a").valuation()),
        (V_B, Term::name("b").valuation()),
        (V_DISC, Term::Discriminant.valuation()),
        (UNIT_OF_DISC, Term::Discriminant.unit()),
    ]
});

#[derive(Clone, Debug)]
pub struct BasisColumn {
    pub m: Option<Term>,
    pub definitions: Vec<Definition>,
    /// Each is a polynomial in θ, or one over a power of p.
    pub elements: Vec<Term>,
}

/// slope·letter + constant ≡ 0 (mod modulus)
#[derive(Clone, Debug)]
pub struct Definition {
    pub letter: &'static str,
    pub slope: Term,
    pub constant: Term,
    pub modulus: Term,
}

fn abbreviated(term: &Term) -> Option<Term> {
    if *term == Term::name("B") {
        return Some(Term::name("b") / 27);
    }
    let (name, _) = ABBREVIATIONS.iter().find(|(_, full)| full == term)?;
    Some(Term::name(name))
}

fn term(text: &str) -> Term {
    let term = VOCABULARY.term(text).expect("a formula in a table");
    term.replaced(&abbreviated)
}

fn condition(text: &str) -> Condition {
    let condition = VOCABULARY.condition(text).expect("a condition in a table");
    condition.replaced(&abbreviated)
}

pub fn conditions(text: &RowText) -> Condition {
    Condition::any(text.conditions.split(" or ").map(condition))
}

pub fn v_poly_disc(text: &RowText) -> Condition {
    match text.v_poly_disc.strip_prefix('≥') {
        Some(least) => Term::name(V_DISC).at_least(term(least)),
        None => Term::name(V_DISC).equals(term(text.v_poly_disc)),
    }
}

pub fn basis(text: &RowText) -> BasisColumn {
    let mut column = BasisColumn {
        m: None,
        definitions: Vec::new(),
        elements: text.basis.split(", ").map(term).collect(),
    };
    if text.definitions.is_empty() {
        return column;
    }
    for part in condition(text.definitions).conjuncts() {
        match part {
            Condition::Compare(Term::Name(name), Relation::Equal, value) if **name == *M => {
                column.m = Some(value.clone());
            }
            Condition::Compare(Term::Remainder(difference, modulus), Relation::Equal, zero)
                if zero.is_zero() =>
            {
                column.definitions.push(definition(difference, modulus));
            }
            _ => unreachable!("a table defines m by an equation, and a letter by a congruence"),
        }
    }
    column
}

/// The letter is a factor of each summand that it stands in.
fn definition(difference: &Term, modulus: &Term) -> Definition {
    let letter = UNKNOWNS
        .into_iter()
        .find(|letter| difference.mentions(letter));
    let letter = letter.expect("a congruence has an unknown");
    let summands = match difference {
        Term::Sum(summands) => summands.clone(),
        single => vec![single.clone()],
    };
    let (linear, constant): (Vec<_>, Vec<_>) = summands
        .into_iter()
        .partition(|summand| summand.mentions(letter));
    let as_one = |term: &Term| (*term == Term::name(letter)).then(|| 1.into());
    Definition {
        letter,
        slope: Term::sum(linear).replaced(&as_one),
        constant: Term::sum(constant),
        modulus: modulus.clone(),
    }
}
