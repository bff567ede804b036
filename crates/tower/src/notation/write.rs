//! A term as plain text that reads back as the same number, or as LaTeX.

use super::Term;
use itertools::Itertools;
use montes_algebra::Notation::{self, Latex, Plain};
use num_integer::Integer;
use std::fmt;

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written(Plain))
    }
}

impl Term {
    pub fn written(&self, notation: Notation) -> String {
        match (self, notation) {
            (Self::Integer(n), _) => n.to_string(),
            (Self::Name(name), _) => name.clone(),
            (Self::Pi, _) => "π".into(),
            (Self::Unity(4), _) => "i".into(),
            (Self::Unity(n), Plain) => format!("zeta_{n}"),
            (Self::Unity(n), Latex) => format!("\\zeta_{{{n}}}"),
            (Self::Root(2, a), Plain) => format!("sqrt({a})"),
            (Self::Root(3, a), Plain) => format!("cbrt({a})"),
            (Self::Root(n, a), Plain) => format!("{}^(1/{n})", a.as_base(Plain)),
            (Self::Root(2, a), Latex) => format!("\\sqrt{{{}}}", a.written(Latex)),
            (Self::Root(n, a), Latex) => format!("\\sqrt[{n}]{{{}}}", a.written(Latex)),
            (Self::RootOf(f), Plain) => format!("RootOf({})", f.polynomial()),
            (Self::RootOf(f), Latex) => {
                format!(
                    "\\operatorname{{RootOf}}({})",
                    f.polynomial().written("x", Latex)
                )
            }
            (Self::Negative(inner), _) => format!("-{}", inner.as_factor(notation)),
            (Self::Power(base, k), _) => power(base, *k, notation),
            (Self::Reciprocal(_), _) => quotient(std::slice::from_ref(self), notation),
            (Self::Product(factors), _) => quotient(factors, notation),
            (Self::Sum(terms), _) => {
                let mut text = String::new();
                for term in terms.iter().map(|term| term.written(notation)) {
                    match term.strip_prefix('-') {
                        _ if text.is_empty() => text = term,
                        Some(size) => text.extend([" - ", size]),
                        None => text.extend([" + ", &term]),
                    }
                }
                text
            }
        }
    }

    fn bracketed_if(&self, is_needed: bool, notation: Notation) -> String {
        let text = self.written(notation);
        if is_needed { format!("({text})") } else { text }
    }

    fn as_factor(&self, notation: Notation) -> String {
        self.bracketed_if(matches!(self, Self::Sum(_) | Self::Negative(_)), notation)
    }

    fn as_base(&self, notation: Notation) -> String {
        let is_atom = match self {
            Self::Integer(_) | Self::Name(_) | Self::Pi | Self::Unity(_) => true,
            Self::Root(2 | 3, _) => notation == Plain,
            _ => false,
        };
        self.bracketed_if(!is_atom, notation)
    }
}

fn power(base: &Term, k: i64, notation: Notation) -> String {
    match (base, notation) {
        (Term::Root(n @ 4.., a), _) if k > 0 => {
            // A fraction in lower terms would name another root of a negative number.
            let common = match **a {
                Term::Integer(_) => n.gcd(&k.unsigned_abs()),
                _ if n.gcd(&k.unsigned_abs()) == 1 => 1,
                _ => return plain_power(base, k, notation),
            };
            let (a, above, below) = (a.as_base(notation), k.unsigned_abs() / common, n / common);
            match notation {
                Plain => format!("{a}^({above}/{below})"),
                Latex => format!("{a}^{{{above}/{below}}}"),
            }
        }
        _ => plain_power(base, k, notation),
    }
}

fn plain_power(base: &Term, k: i64, notation: Notation) -> String {
    let base = base.as_base(notation);
    match notation {
        Latex => format!("{base}^{{{k}}}"),
        Plain if k < 0 => format!("{base}^({k})"),
        Plain => format!("{base}^{k}"),
    }
}

fn product(factors: &[&Term], notation: Notation) -> String {
    let mut text = String::new();
    for factor in factors.iter().map(|factor| factor.as_factor(notation)) {
        let needs_sign =
            factor.starts_with(|c: char| c.is_ascii_digit()) || factor.starts_with("\\frac");
        match notation {
            _ if text.is_empty() => {}
            Latex if needs_sign => text.push_str(" \\cdot "),
            _ => text.push_str(notation.times()),
        }
        text += &factor;
    }
    if text.is_empty() { "1".into() } else { text }
}

fn quotient(factors: &[Term], notation: Notation) -> String {
    let (above, below): (Vec<&Term>, Vec<&Term>) =
        factors.iter().partition_map(|factor| match factor {
            Term::Reciprocal(inner) => itertools::Either::Right(&**inner),
            other => itertools::Either::Left(other),
        });
    let unbracketed = |factors: &[&Term]| match factors {
        [only] => only.written(Latex),
        _ => product(factors, Latex),
    };
    match notation {
        _ if below.is_empty() => product(&above, notation),
        Latex => format!(
            "\\frac{{{}}}{{{}}}",
            unbracketed(&above),
            unbracketed(&below)
        ),
        Plain => {
            let divisors = below.iter().map(|divisor| divisor.as_base(Plain));
            format!("{}/{}", product(&above, Plain), divisors.format("/"))
        }
    }
}
