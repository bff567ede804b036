//! A table as a function for PARI/GP.

use super::families::typed;
use super::names::Renaming;
use itertools::Itertools;
use montes_family::internal::{Column, Table};
use montes_table::{
    Answer, BasisAnswer, Part, Rescaling, RescalingWorkings, Row, residual_variable,
};

/// The names that the function uses for itself, apart from p, D and v, which no family has.
const OWN_NAMES: [&str; 3] = ["d_", "e_", "r_"];

/// Stands for v(0). It is larger than any valuation in reach, and 0 modulo each number up to 16.
const INFINITY: &str = "720720^3";

/// A row's basis spans the maximal order over Z_(p), and may have other primes in its denominators.
/// Take its coordinates in the order of f, where q, a power of p, clears the p from their denominators.
/// Reducing q times them modulo q, and adding the order of f, keeps the span at p and gives that order
/// at every other prime. So the result consists of algebraic integers.
const INTEGRAL_BASIS: &str = "\
\\\\ The Hermite basis of the order that B spans at p, and that is the order of f at all other primes.
montes_integral(B, f, p) = {
  my(x = variable(f), n = poldegree(f), g = f / content(f));
  my(W = matconcat([Colrev(if (i, x * (g \\ x^(n + 1 - i)), 1), n) | i <- [0..n - 1]]));
  my(M = W^-1 * matconcat([Colrev(b, n) | b <- B]), q = p^valuation(denominator(M), p));
  [simplify(Polrev(c, x)) / q | c <- Vec(mathnf(W * mathnfmodid((q * M) % q, q)))];
}
";

/// A table, with the identifiers that its names have in gp.
struct Function<'a> {
    table: &'a Table,
    renaming: Renaming,
}

pub fn function(out: &mut String, table: &Table) {
    let family = &table.family;
    let residual = residual_variable(family);
    let mut names = vec![family.variable(), &residual];
    names.extend(family.parameters().iter().map(String::as_str));
    names.extend(table.rows.iter().flat_map(defined_names).unique());
    let function = Function {
        table,
        renaming: Renaming::new(&names, &OWN_NAMES),
    };

    let x = function.gp(family.variable());
    let y = function.gp(&residual);
    let f = function.gp(&typed(family));
    let parameters = family.parameters().iter().map(|name| function.gp(name));
    let arguments = ["p".into()].into_iter().chain(parameters).join(", ");
    let result = match table.column {
        Column::Basis => "v_index, v_field_disc, basis",
        Column::Splitting => "sorted pairs [e, f]",
        Column::FieldIndex => "v_field_index",
    };
    *out += &format!(
        "\\\\ montes_table({arguments}) is [row, {result}] for {f} at the prime p.
montes_table({arguments}) = {{
  my({x} = '{x}, {y} = '{y});
  my(D = poldisc({f}, {x}));
  my(v = e_ -> if (e_, valuation(e_, p), {INFINITY}), unit = e_ -> if (e_, e_ / p^valuation(e_, p), 0));
  if (!isprime(p) || D == 0, error(\"p must be prime, and the discriminant not 0\"));
"
    );
    for row in &table.rows {
        let condition = function.gp(&row.condition.text);
        *out += &format!("  if ({condition}, {});\n", function.row(row));
    }
    *out += "  error(\"the table does not cover this prime\");\n}\n";
    if table.column == Column::Basis {
        *out += INTEGRAL_BASIS;
    }
}

/// The names that a row defines for its own formulas.
fn defined_names(row: &Row) -> Vec<&str> {
    match &row.answer {
        Answer::Basis(answer) => answer.lets.iter().map(|(name, _)| name.as_str()).collect(),
        _ => Vec::new(),
    }
}

impl Function<'_> {
    fn gp(&self, formula: &str) -> String {
        self.renaming.apply(formula)
    }

    /// The statements that return the answer of a row.
    fn row(&self, row: &Row) -> String {
        let is_syntax = |c: char| c.is_control() || "\"\\{}".contains(c);
        let name = format!("\"{}\"", row.name.replace(is_syntax, " "));
        match &row.answer {
            Answer::Open => format!("error(\"row \", {name}, \" is open\")"),
            Answer::Basis(answer) => self.basis(&name, answer),
            Answer::Splitting(parts) => {
                let pairs = parts.iter().map(|part| self.pairs(part)).join(", ");
                format!("return([{name}, vecsort(concat([{pairs}]))])")
            }
            Answer::FieldIndex(v) => format!("return([{name}, {v}])"),
            Answer::Rescaled(becomes) => {
                let member = becomes.iter().map(|value| self.gp(&value.text)).join(", ");
                self.rescaled(&format!("montes_table(p, {member})"))
            }
        }
    }

    fn integral(&self, basis: &str) -> String {
        let f = self.gp(&typed(&self.table.family));
        format!("montes_integral({basis}, {f}, p)")
    }

    fn basis(&self, name: &str, answer: &BasisAnswer) -> String {
        let mut statements = String::new();
        for (name, value) in &answer.lets {
            statements += &format!("my({} = {}); ", self.gp(name), self.gp(&value.text));
        }
        let v_index = self.gp(&answer.v_index.text);
        let v_field_disc = self.gp(&answer.v_field_disc.text);
        let mut elements = answer.basis.iter().map(|element| self.gp(&element.text));
        let basis = self.integral(&format!("[{}]", elements.join(", ")));
        format!("{statements}return([{name}, {v_index}, {v_field_disc}, {basis}])")
    }

    /// The list of the pairs [e, f] that a part stands for.
    fn pairs(&self, part: &Part) -> String {
        let Part { e, f, factors_of } = part;
        match factors_of {
            Some(g) => {
                let degrees = format!("factormod({}, p, 1)[,1]~", self.gp(&g.text));
                format!("[[{e}, {f} * d_] | d_ <- {degrees}]")
            }
            None => format!("[[{e}, {f}]]"),
        }
    }

    /// Returns the answer for θ, given the `call` that answers for θ/p^k.
    fn rescaled(&self, call: &str) -> String {
        if self.table.column != Column::Basis {
            return format!("return({call})");
        }
        let family = &self.table.family;
        let k = Rescaling::find(family).map_or(1, |rescaling| rescaling.scale as usize);
        let n = family.degree();
        let gain = k * n * (n - 1) / 2;
        let x = self.gp(family.variable());
        let basis = self.integral(&format!("subst(r_[4], {x}, {x} / p^{k})"));
        format!("my(r_ = {call}); return([r_[1], r_[2] + {gain}, r_[3], {basis}])")
    }
}
