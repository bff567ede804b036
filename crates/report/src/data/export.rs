//! Input for PARI/GP, Sage and Magma: one assignment for each key.

use super::keys;
use super::sink::{Nest, Sink};
use itertools::Itertools;
use montes_algebra::BigRational;
use montes_algebra::internal::{Notation, Writing, push_integer};
use montes_algebra::{BigInt, ZPoly};
use montes_order::Element;
use montes_order::internal::ElementWorkings;
use montes_query::Answer;
use montes_query::Body;
use num_traits::Zero;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Gp,
    Sage,
    Magma,
}

impl System {
    fn pick<T>(self, gp: T, sage: T, magma: T) -> T {
        match self {
            Self::Gp => gp,
            Self::Sage => sage,
            Self::Magma => magma,
        }
    }

    /// Starts the list that many answers are gathered in.
    pub fn header(self) -> &'static str {
        self.pick(
            "results = List();\n",
            "results = []\n",
            "results := [* *];\n",
        )
    }

    pub fn comment(self) -> &'static str {
        self.pick("\\\\", "#", "//")
    }
}

/// The other systems parse a sum by recursion, so a longer one is written as a list of coefficients.
const LONGEST_SUM: usize = 200;

struct Export<'a> {
    out: &'a mut String,
    system: System,
    variable: &'a str,
    /// The names assigned so far.
    names: Vec<String>,
    depth: usize,
    empty: bool,
}

pub fn export(out: &mut String, answer: &Answer, label: Option<&str>, system: System, many: bool) {
    // Other names may be reserved words, or clash with what is assigned here.
    let own = answer.variable();
    let safe = own.starts_with(|c: char| c.is_ascii_alphabetic() && !"fpIOR".contains(c))
        && !(own == "K" && rebuild(answer, system, own).is_some())
        && own.chars().skip(1).all(|c| c.is_ascii_digit() || c == '_');
    let x = if safe { own } else { "x" };
    out.push_str(&match system {
        System::Gp => format!("{x} = '{x}"),
        System::Sage => format!("R = PolynomialRing(QQ, \"{x}\"); {x} = R.gen()"),
        System::Magma => format!("R<{x}> := PolynomialRing(Rationals())"),
    });
    let mut sink = Export {
        out,
        system,
        variable: x,
        names: Vec::new(),
        depth: 0,
        empty: true,
    };
    keys::answer(&mut sink, answer, label);
    if let Some(statements) = rebuild(answer, system, x) {
        sink.out
            .extend([system.pick(";\n", "\n", ";\n"), &statements]);
        sink.names.push("ideals".into());
    }
    let (end, names) = (system.pick(";\n", "\n", ";\n"), sink.names.iter());
    let gathered = match system {
        System::Gp => {
            format!(
                "listput(results, Map([{}]))",
                names.map(|name| format!("\"{name}\", {name}")).join("; ")
            )
        }
        System::Sage => {
            format!(
                "results.append(dict({}))",
                names.map(|name| format!("{name}={name}")).join(", ")
            )
        }
        System::Magma => format!(
            "Append(~results, [* {} *])",
            names.map(|name| format!("<\"{name}\", {name}>")).join(", ")
        ),
    };
    out.push_str(end);
    if many {
        out.extend([&gathered, end]);
    }
}

/// Statements that build the field `K`, the primes as `ideals` and their `ideal_product` in the other system.
/// GP needs a monic polynomial, so its field is that of aθ.
fn rebuild(answer: &Answer, system: System, x: &str) -> Option<String> {
    let (list, p, is_product) = match &answer.body {
        Body::Local(found) if !found.generators.is_empty() => ("prime_ideals", "[p]", false),
        Body::Ideal(found) => ("factors", if found.p.is_some() { "[p]" } else { "" }, true),
        _ => return None,
    };
    let statements = match system {
        System::Gp => {
            let (own, generator) = if is_product { ("t_[1]", 5) } else { ("p", 4) };
            let primes = if p.is_empty() { "concat([2], [t_[1] | t_ <- factors])" } else { p };
            let monic = format!("subst(f, {x}, {x} / pollead(f)) * pollead(f)^(poldegree(f) - 1)");
            [
format!("K = nfinit([{monic}, Set({primes})], 4)"),
format!("ideals = [idealhnf(K, {own}, subst(t_[{generator}], {x}, {x} / pollead(f))) | t_ <- {list}]"),
"ideal_product = if (#ideals, idealfactorback(K, ideals, [t_[4] | t_ <- factors]), matid(poldegree(f)))".into(),
]
        }
        System::Sage => [
            "K = NumberField(f, \"theta\")".into(),
            format!(
                "ideals = [K.ideal({}, R(t_[\"generator\"])(K.gen())) for t_ in {list}]",
                if is_product { "t_[\"p\"]" } else { "p" }
            ),
            "ideal_product = prod([P_^t_[\"exponent\"] for P_, t_ in zip(ideals, factors)], K.ideal(1))"
                .into(),
        ],
        System::Magma => [
            "K := NumberField(f); OK := MaximalOrder(K)".into(),
            format!(
                "ideals := [ideal<OK | {}, OK!Evaluate(R!t_[#t_], K.1)> : t_ in {list}]",
                if is_product { "t_[1]" } else { "p" }
            ),
            "ideal_product := &*([ideals[i_]^factors[i_][4] : i_ in [1..#ideals]] cat [1*OK])".into(),
        ],
    };
    Some(statements[..2 + usize::from(is_product)].join(system.pick(";\n", "\n", ";\n")))
}

impl Sink for Export<'_> {
    fn key(&mut self, name: &str) -> &mut Self {
        if self.depth == 0 {
            // All but the first are functions in GP.
            let name = match name {
                "polynomial" => "f",
                "primes" => "prime_ideals",
                "precision" => "padic_precision",
                "warning" => "caution",
                "norm" => "ideal_norm",
                other => other,
            };
            self.out.extend([
                self.system.pick(";\n", "\n", ";\n"),
                name,
                self.system.pick(" = ", " = ", " := "),
            ]);
            self.names.push(name.into());
        } else {
            self.out.push_str(if std::mem::take(&mut self.empty) {
                ""
            } else {
                ", "
            });
            let name: String = name.chars().filter(char::is_ascii).collect();
            self.out.push_str(&if self.system == System::Sage {
                format!("\"{name}\": ")
            } else {
                format!("/* {name} */ ")
            });
        }
        self
    }

    fn item(&mut self, place: usize) {
        self.out.push_str(if place > 0 { ", " } else { "" });
    }

    fn open(&mut self, nest: Nest) {
        self.out.push_str(
            self.system
                .pick("[", if nest == Nest::List { "[" } else { "{" }, "[* "),
        );
        (self.depth, self.empty) = (self.depth + 1, true);
    }

    fn close(&mut self, nest: Nest) {
        self.out.push_str(
            self.system
                .pick("]", if nest == Nest::List { "]" } else { "}" }, " *]"),
        );
        (self.depth, self.empty) = (self.depth - 1, false);
    }

    fn integer(&mut self, n: &BigInt) {
        push_integer(self.out, n);
    }

    fn rational(&mut self, q: &BigRational) {
        self.out.push_str(&q.to_string());
    }

    fn number(&mut self, n: i64) {
        self.integer(&n.into());
    }

    fn truth(&mut self, value: Option<bool>) {
        self.out.push_str(match value {
            Some(true) => self.system.pick("1", "True", "true"),
            Some(false) => self.system.pick("0", "False", "false"),
            // None of these passes for true in an `if`.
            None => self.system.pick("[]", "None", "[* *]"),
        });
    }

    fn text(&mut self, text: &str) {
        let escaped = text
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace(char::is_control, " ");
        self.out.extend(["\"", &escaped, "\""]);
    }

    fn polynomial(&mut self, f: &ZPoly) {
        if f.coefficients().iter().filter(|c| !c.is_zero()).count() <= LONGEST_SUM {
            return f.push_to(self.out, self.variable, Notation::Plain);
        }
        self.out
            .push_str(self.system.pick("Polrev([", "R([", "(R!["));
        for (place, c) in f.coefficients().iter().enumerate() {
            self.item(place);
            self.integer(c);
        }
        self.out.extend(self.system.pick(
            ["], ", self.variable, ")"],
            ["])", "", ""],
            ["])", "", ""],
        ));
    }

    fn element(&mut self, element: &Element) {
        if element.terms().len() <= LONGEST_SUM {
            return self
                .out
                .push_str(&element.written(self.variable, Notation::Plain));
        }
        self.polynomial(&element.numerator());
        self.out.push('/');
        self.integer(element.denominator());
    }
}
