//! Input for PARI/GP, Sage and Magma: one assignment for each key.

use super::rebuild::Rebuild;
use super::sink::{Nest, Sink};
use super::system::System;
use super::{completions, keys, names};
use montes_algebra::{BigInt, BigRational, Notation, ZPoly, push_count, push_integer};
use montes_order::Element;
use montes_query::{Answer, Body};
use montes_tower::OverBase;
use num_traits::Zero;

/// The other systems parse a sum by recursion, so a longer one is written as a list of coefficients.
const LONGEST_SUM: usize = 200;

struct Export<'a> {
    out: &'a mut String,
    system: System,
    variable: &'a str,
    /// The statement that adds the values of the names so far to `results`.
    gathering: Gathering,
    /// How many lists and objects are open.
    depth: usize,
    /// Whether the open object has no key yet.
    empty: bool,
}

pub fn export(out: &mut String, answer: &Answer, label: Option<&str>, system: System, many: bool) {
    let rebuild = Rebuild::of(answer);
    let mut taken = vec!["f", "p", "R"];
    taken.extend(rebuild.map(Rebuild::names).unwrap_or_default());
    let (variable, declared) = if let Body::Relative(_) = answer.body {
        ("y".into(), relative_declaration(system).into())
    } else {
        let variable = names::identifier(answer.variable(), system, &taken);
        let declared = declaration(answer.variable(), &variable, system);
        (variable, declared)
    };
    let end = system.end_of_statement();

    out.push_str(&declared);
    let mut sink = Export {
        out,
        system,
        variable: &variable,
        gathering: Gathering::new(system),
        depth: 0,
        empty: true,
    };
    keys::answer(&mut sink, answer, label);
    let mut gathering = sink.gathering;
    out.push_str(end);

    if let Some(rebuild) = rebuild {
        for statement in rebuild.statements(system, &variable) {
            out.extend([&statement, end]);
        }
        rebuild.names().iter().for_each(|name| gathering.add(name));
    }
    if matches!(&answer.body, Body::Local(found) if !found.completions.is_empty()) {
        out.extend([completions::statement(system), end]);
        gathering.add("completions");
    }
    if many {
        out.extend([&gathering.finish(), end]);
    }
}

/// Makes `identifier` the variable that the user calls `name`.
fn declaration(name: &str, identifier: &str, system: System) -> String {
    let declared = match system {
        System::Gp => [identifier, " = '", identifier].concat(),
        System::Sage => format!(
            "R = PolynomialRing(QQ, \"{}\"); {identifier} = R.gen()",
            names::printed(name, system)
        ),
        System::Magma => format!("R<{identifier}> := PolynomialRing(Rationals())"),
    };
    // Scripts rely on finding the variable under x, unless its own name is as plain as t or u_1.
    let mut letters = name.chars();
    let starts_plainly = letters
        .next()
        .is_some_and(|c| c.is_ascii_alphabetic() && !"fpIOR".contains(c));
    let is_plain = starts_plainly && letters.all(|c| c.is_ascii_digit() || c == '_');
    if identifier == "x" || identifier == name && is_plain {
        return declared;
    }
    format!("{declared}; x{}{identifier}", system.assignment())
}

/// The variables of an extension are x and y, whatever the user calls them, as gp needs the base's to rank lower.
fn relative_declaration(system: System) -> &'static str {
    system.pick(
        "x = 'x; y = 'y",
        "R = PolynomialRing(QQ, \"y\"); y = R.gen(); S = PolynomialRing(R, \"x\"); x = S.gen()",
        "R<y> := PolynomialRing(Rationals()); S<x> := PolynomialRing(R)",
    )
}

/// The statement that adds the values of some names to `results`.
struct Gathering {
    system: System,
    statement: String,
    is_empty: bool,
}

impl Gathering {
    fn new(system: System) -> Self {
        let mut statement = String::with_capacity(512);
        statement += system.pick(
            "listput(results, Map([",
            "results.append(dict(",
            "Append(~results, [* ",
        );
        Self {
            system,
            statement,
            is_empty: true,
        }
    }

    fn add(&mut self, name: &str) {
        if !std::mem::take(&mut self.is_empty) {
            self.statement += self.system.pick("; ", ", ", ", ");
        }
        match self.system {
            System::Gp => self.statement.extend(["\"", name, "\", ", name]),
            System::Sage => self.statement.extend([name, "=", name]),
            System::Magma => self.statement.extend(["<\"", name, "\", ", name, ">"]),
        }
    }

    fn finish(self) -> String {
        self.statement + self.system.pick("]))", "))", " *])")
    }
}

/// The name that a key is assigned to. All but the first of these keys are functions in gp.
fn assigned_name(key: &str) -> &str {
    match key {
        "polynomial" => "f",
        "primes" => "prime_ideals",
        "precision" => "padic_precision",
        "warning" => "caution",
        "norm" => "ideal_norm",
        other => other,
    }
}

impl Export<'_> {
    /// A number as an element of the ring `R`, so that it has the methods of the other polynomials.
    fn constant(&mut self, number: &str) {
        let (before, after) = self.system.pick(("", ""), ("R(", ")"), ("R!(", ")"));
        self.out.extend([before, number, after]);
    }
}

impl Sink for Export<'_> {
    #[inline]
    fn key(&mut self, name: &str) -> &mut Self {
        let system = self.system;
        if self.depth == 0 {
            let name = assigned_name(name);
            self.out
                .extend([system.end_of_statement(), name, system.assignment()]);
            self.gathering.add(name);
            return self;
        }
        if !self.empty {
            self.out.push_str(", ");
        }
        self.empty = false;
        // The key may be the name of a parameter.
        match system {
            System::Sage => self.out.extend(["\"", name, "\": "]),
            _ => self.out.extend(["/* ", &names::in_ascii(name), " */ "]),
        }
        self
    }

    fn item(&mut self, place: usize) {
        if place > 0 {
            self.out.push_str(", ");
        }
    }

    fn open(&mut self, nest: Nest) {
        let in_sage = if nest == Nest::List { "[" } else { "{" };
        self.out.push_str(self.system.pick("[", in_sage, "[* "));
        self.depth += 1;
        self.empty = true;
    }

    fn close(&mut self, nest: Nest) {
        let in_sage = if nest == Nest::List { "]" } else { "}" };
        self.out.push_str(self.system.pick("]", in_sage, " *]"));
        self.depth -= 1;
        self.empty = false;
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

    fn count(&mut self, n: u64) {
        push_count(self.out, n);
    }

    fn truth(&mut self, value: Option<bool>) {
        self.out.push_str(match value {
            Some(true) => self.system.pick("1", "True", "true"),
            Some(false) => self.system.pick("0", "False", "false"),
            // Whatever is false in gp equals 0, and so would pass for a proved no or a valuation of 0.
            None => self.system.pick("\"unknown\"", "None", "[* *]"),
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
        if f.coefficients().len() <= 1 {
            return self.constant(&f.written(self.variable, Notation::Plain));
        }
        if f.coefficients().iter().filter(|c| !c.is_zero()).count() <= LONGEST_SUM {
            return f.push_to(self.out, self.variable, Notation::Plain);
        }
        self.out
            .push_str(self.system.pick("Polrev([", "R([", "(R!["));
        for (place, c) in f.coefficients().iter().enumerate() {
            self.item(place);
            self.integer(c);
        }
        match self.system {
            System::Gp => self.out.extend(["], ", self.variable, ")"]),
            _ => self.out.push_str("])"),
        }
    }

    fn over_base(&mut self, f: &OverBase, _: [&str; 2]) {
        let (before, after) = self.system.pick(("", ""), ("S(", ")"), ("S!(", ")"));
        self.out
            .extend([before, &f.written(["x", "y"], Notation::Plain), after]);
    }

    fn in_base(&mut self, element: &Element, _: &str) {
        self.element(element);
    }

    fn element(&mut self, element: &Element) {
        if element.terms().len() > LONGEST_SUM {
            self.polynomial(&element.numerator());
            self.out.push('/');
            return self.integer(element.denominator());
        }
        if element.terms().iter().all(|(degree, _)| *degree == 0) {
            self.constant(&element.written(self.variable, Notation::Plain));
        } else {
            element.push_to(self.out, self.variable, Notation::Plain);
        }
    }
}
