//! Statements that build the field `K`, the primes as `ideals` and their `ideal_product` in another system.
//!
//! None of the systems has a product of fields. So the statements make a list of fields, one for each
//! factor of f, and of each ideal a list of its parts in them. If there is one field, they unwrap the lists.

use super::system::System;
use montes_query::{Answer, Body};

/// Where the exported keys hold the primes (p, generator).
#[derive(Clone, Copy)]
pub enum Rebuild {
    /// In `prime_ideals`, above `p`. A `basis` at p may have been exported too.
    PrimesAbove { has_basis: bool },
    /// In `factors`, each with its own p and its exponent.
    Factors,
}

impl Rebuild {
    pub fn of(answer: &Answer) -> Option<Self> {
        match &answer.body {
            Body::Local(found) if !found.generators.is_empty() => Some(Self::PrimesAbove {
                has_basis: found.basis.is_some(),
            }),
            Body::Ideal(_) => Some(Self::Factors),
            _ => None,
        }
    }

    /// The names that the statements assign.
    pub fn names(self) -> &'static [&'static str] {
        match self {
            Self::PrimesAbove { .. } => &["K", "ideals"],
            Self::Factors => &["K", "ideals", "ideal_product"],
        }
    }

    /// The statements, for a polynomial in `x`.
    pub fn statements(self, system: System, x: &str) -> Vec<String> {
        match system {
            System::Gp => self.in_gp(x),
            System::Sage => self.in_sage(),
            System::Magma => self.in_magma(),
        }
    }

    /// gp needs a monic polynomial, so its fields are those of aθ. Their orders are maximal at the primes
    /// that occur, which spares gp from factoring a discriminant.
    fn in_gp(self, x: &str) -> Vec<String> {
        let (list, p, generator, primes) = match self {
            Self::PrimesAbove { .. } => ("prime_ideals", "p", "t_[4]", "[p]"),
            Self::Factors => (
                "factors",
                "t_[1]",
                "t_[5]",
                "Set(concat([2], [t_[1] | t_ <- factors]))",
            ),
        };
        let scaled = |g: &str| format!("subst({g}, {x}, {x} / pollead(f))");
        let monic = format!("{} * pollead(f)^(poldegree(f) - 1)", scaled("f"));
        let generator = scaled(generator);
        let mut statements = vec![
            format!("K = [nfinit([g_, {primes}], 4) | g_ <- factor({monic})[, 1]~]"),
            format!(
                "ideals = [[idealhnf(k_, {p}, {generator} % k_.pol) | k_ <- K] | t_ <- {list}]"
            ),
        ];
        let mut unwrap = String::from("K = K[1]; ideals = [t_[1] | t_ <- ideals]");
        if let Self::Factors = self {
            let product =
                "idealfactorback(K[i_], [t_[i_] | t_ <- ideals], [t_[4] | t_ <- factors])";
            statements.push(format!(
                "ideal_product = [idealhnf(K[i_], if (#ideals, {product}, 1)) | i_ <- [1..#K]]"
            ));
            unwrap += "; ideal_product = ideal_product[1]";
        }
        statements.push(format!("if (#K == 1, {unwrap})"));
        statements
    }

    fn in_sage(self) -> Vec<String> {
        let (list, p) = match self {
            Self::PrimesAbove { .. } => ("prime_ideals", "p"),
            Self::Factors => ("factors", "t_[\"p\"]"),
        };
        let mut statements = vec![
            "K = [NumberField(g_ * g_.denominator(), \"theta\") for g_, e_ in f.factor()]".into(),
            format!(
                "ideals = [[k_.ideal({p}, t_[\"generator\"](k_.gen())) for k_ in K] for t_ in {list}]"
            ),
        ];
        let mut unwrap = String::from("K = K[0]; ideals = [t_[0] for t_ in ideals]");
        if let Self::Factors = self {
            let powers = "[P_[i_]^t_[\"exponent\"] for P_, t_ in zip(ideals, factors)]";
            statements.push(format!(
                "ideal_product = [prod({powers}, k_.ideal(1)) for i_, k_ in enumerate(K)]"
            ));
            unwrap += "; ideal_product = ideal_product[0]";
        }
        statements.push(format!("if len(K) == 1: {unwrap}"));
        statements
    }

    /// The order `OK` is the one of the basis, if we have given that. Otherwise Magma makes the order
    /// of aθ maximal at the primes that occur.
    fn in_magma(self) -> Vec<String> {
        let (list, p, generator, primes) = match self {
            Self::PrimesAbove { .. } => ("prime_ideals", "p", "t_[4]", "[p]"),
            Self::Factors => (
                "factors",
                "t_[1]",
                "t_[5]",
                "Setseq({2} join {Integers() | t_[1] : t_ in factors})",
            ),
        };
        let order = match self {
            Self::PrimesAbove { has_basis: true } => {
                "Order([k_ | Evaluate(b_, k_.1) : b_ in basis] : Verify := false)".into()
            }
            _ => format!(
                "MaximalOrder(Order([k_ | LeadingCoefficient(f) * k_.1]) : Ramification := {primes})"
            ),
        };
        let ideal = format!("ideal<OK[i_] | {p}, OK[i_]!Evaluate({generator}, K[i_].1)>");
        let mut statements = vec![
            "K := [* NumberField(g_[1] : DoLinearExtension := true) : g_ in Factorization(f) *]"
                .into(),
            format!("OK := [* {order} : k_ in K *]"),
            format!("ideals := [[* {ideal} : i_ in [1..#K] *] : t_ in {list}]"),
        ];
        let mut unwrap = String::from("K := K[1]; OK := OK[1]; ideals := [t_[1] : t_ in ideals];");
        if let Self::Factors = self {
            let powers = "[ideals[j_][i_]^factors[j_][4] : j_ in [1..#ideals]]";
            statements.push(format!(
                "ideal_product := [* &*({powers} cat [1*OK[i_]]) : i_ in [1..#K] *]"
            ));
            unwrap += " ideal_product := ideal_product[1];";
        }
        statements.push(format!("if #K eq 1 then {unwrap} end if"));
        statements
    }
}
