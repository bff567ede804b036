//! The signs and functions of conditions, and the ways to write each.

use super::tree::Comparison::{AtLeast, AtMost, Greater, Less};
use super::tree::{Adjective, Comparison, Function};
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
    PlusOrMinus,
    Times,
    Slash,
    Backslash,
    Percent,
    Caret,
    Frac,
    Infinity,
    Always,
    Never,
    /// A bracket, by its opening character.
    Open(char),
    Close(char),
    Joiner(Joiner),
    /// gp's `!`, which takes an atom.
    Bang,
    /// The word, which takes a statement.
    Not,
    Iff,
    Implies,
    Mod,
    Is,
    Odd,
    Even,
    /// An adjective, and whether it is stated and not denied.
    Adjective(Adjective, bool),
    Equals,
    /// gp's `==`, which does not chain.
    DoubleEquals,
    Differs,
    Congruent,
    Incongruent,
    Inequality(Comparison),
    In,
    NotIn,
    Divides,
    DoesNotDivide,
    DividesExactly,
    DivisibleBy,
    NotDivisibleBy,
}

/// What stands between two items.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joiner {
    Comma,
    Semicolon,
    And,
    Or,
    /// `&&` or `∧`. Signs join conditions only, and never the members of a list.
    AndSign,
    /// `∨`
    OrSign,
    /// `||`, which is "or" unless it is "divides exactly".
    Bars,
}

/// Each sign, with its spellings apart by spaces. The longest that fits is taken. In a phrase, `~`
/// stands for white space.
pub const SPELLINGS: &[(Sign, &str)] = &[
    (Sign::Plus, "+ ＋"),
    (Sign::Minus, "- − – — ‐ ‑ ‒ －"),
    (Sign::PlusOrMinus, r"± +/- \pm"),
    (Sign::Times, r"* · ⋅ × ∙ ∗ \cdot \times"),
    (Sign::Slash, "/ // ⁄ ∕ ÷"),
    (Sign::Backslash, r"\ \backslash"),
    (Sign::Percent, "%"),
    (Sign::Caret, "^ ** ˆ"),
    (Sign::Frac, r"\frac \dfrac \tfrac"),
    (Sign::Infinity, r"∞ \infty oo infinity"),
    (Sign::Always, "always true"),
    (Sign::Never, "never false"),
    (Sign::Open('('), "("),
    (Sign::Close('('), ")"),
    (Sign::Open('['), "["),
    (Sign::Close('['), "]"),
    (Sign::Open('{'), r"{ \{"),
    (Sign::Close('{'), r"} \}"),
    (Sign::Open('⌊'), r"⌊ \lfloor"),
    (Sign::Close('⌊'), r"⌋ \rfloor"),
    (Sign::Open('⌈'), r"⌈ \lceil"),
    (Sign::Close('⌈'), r"⌉ \rceil"),
    (Sign::Joiner(Joiner::Comma), ","),
    (Sign::Joiner(Joiner::Semicolon), ";"),
    (Sign::Joiner(Joiner::And), "and"),
    (Sign::Joiner(Joiner::Or), "or"),
    (Sign::Joiner(Joiner::AndSign), r"&& ∧ \wedge \land but"),
    (Sign::Joiner(Joiner::OrSign), r"∨ \vee \lor"),
    (Sign::Joiner(Joiner::Bars), "||"),
    (Sign::Bang, "!"),
    (Sign::Not, r"not ¬ \lnot \neg \not"),
    (
        Sign::Iff,
        r"iff <=> ⇔ ⟺ ↔ \iff \Leftrightarrow if~and~only~if",
    ),
    (Sign::Implies, r"implies ⇒ ⟹ \implies \Rightarrow"),
    (Sign::Mod, r"mod modulo \pmod \bmod \mod"),
    (Sign::Is, "is are both are~both are~all"),
    (Sign::Odd, "odd"),
    (Sign::Even, "even"),
    (
        Sign::Adjective(Adjective::Squarefree, true),
        "squarefree square-free square~free",
    ),
    (
        Sign::Adjective(Adjective::Cubefree, true),
        "cubefree cube-free cube~free",
    ),
    (Sign::Adjective(Adjective::Prime, true), "prime"),
    (Sign::Equals, "= :="),
    (Sign::DoubleEquals, "=="),
    (Sign::Differs, r"!= <> ≠ \ne \neq"),
    (Sign::Congruent, r"≡ \equiv"),
    (Sign::Incongruent, "≢ !≡ ≡\u{338}"),
    (Sign::Inequality(Less), r"< \lt"),
    (Sign::Inequality(AtMost), r"<= ≤ ⩽ \le \leq \leqslant"),
    (Sign::Inequality(Greater), r"> \gt"),
    (Sign::Inequality(AtLeast), r">= ≥ ⩾ \ge \geq \geqslant"),
    (Sign::In, r"in ∈ \in"),
    (Sign::NotIn, r"∉ \notin"),
    (Sign::Divides, r"| ∣ \mid divides"),
    (Sign::DoesNotDivide, "∤ !| ∣\u{338} \\nmid does~not~divide"),
    (
        Sign::DividesExactly,
        r"∥ ‖ ∣∣ \| \parallel \Vert exactly~divides divides~exactly",
    ),
    (Sign::DivisibleBy, "divisible~by"),
];

/// Names that are printed in another way than they are typed.
pub const PRINTED_NAMES: [(&str, &str); 3] = [
    ("common~index~divisor", "common_index_divisor"),
    ("i(K)", "i(K)"),
    (r"\theta", "θ"),
];

/// LaTeX commands that only choose the font of their argument.
pub const FONTS: [&str; 6] = ["mathrm", "mathit", "operatorname", "mbox", "text", "textrm"];

/// The names of the valuation. Each may have p or a prime as its subscript.
pub const VALUATIONS: [&str; 6] = ["v", "ν", "nu", "ord", "val", "valuation"];

/// The other functions.
pub const FUNCTIONS: [(&str, Function); 17] = [
    ("unit", Function::Unit),
    ("kronecker", Function::Kronecker),
    ("min", Function::Min),
    ("max", Function::Max),
    ("gcd", Function::Gcd),
    ("floor", Function::Floor),
    ("ceil", Function::Ceiling),
    ("abs", Function::Abs),
    ("rad", Function::Radical),
    ("squarefree", Function::Is(Adjective::Squarefree)),
    ("issquarefree", Function::Is(Adjective::Squarefree)),
    ("cubefree", Function::Is(Adjective::Cubefree)),
    ("isprime", Function::Is(Adjective::Prime)),
    ("is_prime", Function::Is(Adjective::Prime)),
    ("powerfree", Function::PowerFree),
    ("every", Function::Every),
    ("is_basis", Function::IsBasis),
];

impl Function {
    /// How many arguments it takes.
    pub(super) fn arity(self) -> RangeInclusive<usize> {
        match self {
            Self::Unit | Self::Floor | Self::Ceiling => 1..=1,
            Self::Abs | Self::Radical | Self::Is(_) | Self::Every | Self::IsBasis => 1..=1,
            Self::Valuation => 1..=2,
            Self::Kronecker | Self::PowerFree => 2..=2,
            Self::Min | Self::Max | Self::Gcd => 2..=crate::NESTING,
        }
    }
}

impl Sign {
    /// The sign that "not" makes of a verb.
    pub fn denied(self) -> Option<Self> {
        Some(match self {
            Self::Odd => Self::Even,
            Self::Even => Self::Odd,
            Self::Adjective(adjective, is_stated) => Self::Adjective(adjective, !is_stated),
            Self::Equals => Self::Differs,
            Self::Congruent => Self::Incongruent,
            Self::In => Self::NotIn,
            Self::Divides => Self::DoesNotDivide,
            Self::DivisibleBy => Self::NotDivisibleBy,
            _ => return None,
        })
    }
}
