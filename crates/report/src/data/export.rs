//! Input for PARI/GP, Sage and Magma: one assignment for each key.

use super::{Nest, Sink, keys};
use crate::Answer;
use itertools::Itertools;
use montes_algebra::{BigInt, Notation, ZPoly, push_integer};
use montes_order::Element;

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
        self.pick("results = List();\n", "results = []\n", "results := [* *];\n")
    }

    pub fn comment(self) -> &'static str {
        self.pick("\\\\", "#", "//")
    }
}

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
        && own.chars().skip(1).all(|c| c.is_ascii_digit() || c == '_');
    let x = if safe { own } else { "x" };
    out.push_str(&match system {
        System::Gp => format!("{x} = '{x}"),
        System::Sage => format!("R = PolynomialRing(QQ, \"{x}\"); {x} = R.gen()"),
        System::Magma => format!("R<{x}> := PolynomialRing(Rationals())"),
    });
    let mut sink = Export { out, system, variable: x, names: Vec::new(), depth: 0, empty: true };
    keys::answer(&mut sink, answer, label);
    let (end, names) = (system.pick(";\n", "\n", ";\n"), sink.names.iter());
    let gathered = match system {
        System::Gp => {
            format!("listput(results, Map([{}]))", names.map(|name| format!("\"{name}\", {name}")).join("; "))
        }
        System::Sage => {
            format!("results.append(dict({}))", names.map(|name| format!("{name}={name}")).join(", "))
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

impl Sink for Export<'_> {
    fn key(&mut self, name: &str) -> &mut Self {
        if self.depth == 0 {
            // The last three are functions in GP.
            let name = match name {
                "polynomial" => "f",
                "primes" => "prime_ideals",
                "precision" => "padic_precision",
                "warning" => "caution",
                other => other,
            };
            self.out.extend([
                self.system.pick(";\n", "\n", ";\n"),
                name,
                self.system.pick(" = ", " = ", " := "),
            ]);
            self.names.push(name.into());
        } else {
            self.out.push_str(if std::mem::take(&mut self.empty) { "" } else { ", " });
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
        self.out.push_str(self.system.pick("[", if nest == Nest::List { "[" } else { "{" }, "[* "));
        (self.depth, self.empty) = (self.depth + 1, true);
    }

    fn close(&mut self, nest: Nest) {
        self.out.push_str(self.system.pick("]", if nest == Nest::List { "]" } else { "}" }, " *]"));
        (self.depth, self.empty) = (self.depth - 1, false);
    }

    fn integer(&mut self, n: &BigInt) {
        push_integer(self.out, n);
    }

    fn count(&mut self, n: u64) {
        self.integer(&n.into());
    }

    fn truth(&mut self, value: Option<bool>) {
        self.out.push_str(match value {
            Some(true) => self.system.pick("1", "True", "true"),
            Some(false) => self.system.pick("0", "False", "false"),
            None => self.system.pick("\"unknown\"", "None", "\"unknown\""),
        });
    }

    fn text(&mut self, text: &str) {
        let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace(char::is_control, " ");
        self.out.extend(["\"", &escaped, "\""]);
    }

    fn polynomial(&mut self, f: &ZPoly) {
        f.push_to(self.out, self.variable, Notation::Plain);
    }

    fn element(&mut self, element: &Element) {
        self.out.push_str(&element.written(self.variable, Notation::Plain));
    }
}
