//! A table as a function for PARI/GP.

use super::families::typed;
use super::names::Renaming;
use itertools::Itertools;
use montes_condition::{Condition, Term};
use montes_table::{BasisFormulas, Column, Part, ProvedTable, RowAnswer, Substitution, TableRow};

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
    table: &'a ProvedTable,
    renaming: Renaming,
}

pub fn function(out: &mut String, table: &ProvedTable) {
    let family = table.family();
    let residual = family.residual_variable();
    let mut names = vec![family.variable(), &residual];
    names.extend(family.parameters().iter().map(String::as_str));
    names.extend(table.rows().iter().flat_map(defined_names).unique());
    let function = Function {
        table,
        renaming: Renaming::new(&names, &OWN_NAMES),
    };

    let x = function.gp(family.variable());
    let y = function.gp(&residual);
    let f = function.gp(&typed(family));
    let parameters = family.parameters().iter().map(|name| function.gp(name));
    let arguments = ["p".into()].into_iter().chain(parameters).join(", ");
    let result = match table.column() {
        Column::Basis => "v_index, v_field_disc, basis",
        Column::Splitting => "sorted pairs [e, f]",
        Column::FieldIndex => "v_field_index",
        Column::Maximality => "1 if p does not divide the index, else 0",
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
    if *table.given() != Condition::ALWAYS {
        let given = function.gp(&table.given().to_string());
        *out += &format!(
            "  if (!({given}), error(\"the member does not meet the table's assumption\"));\n"
        );
    }
    for row in table.rows() {
        let condition = function.gp(&row.condition.to_string());
        *out += &format!("  if ({condition}, {});\n", function.row(row));
    }
    *out += "  error(\"the table does not cover this prime\");\n}\n";
    if table.column() == Column::Basis {
        *out += INTEGRAL_BASIS;
    }
}

/// The names that a row defines for its own formulas.
fn defined_names(row: &TableRow) -> Vec<&str> {
    match &row.answer {
        RowAnswer::Basis(answer) => answer.lets.iter().map(|(name, _)| &**name).collect(),
        _ => Vec::new(),
    }
}

impl Function<'_> {
    fn gp(&self, formula: &str) -> String {
        self.renaming.apply(formula)
    }

    fn term(&self, term: &Term) -> String {
        self.gp(&term.to_string())
    }

    /// The statements that return the answer of a row.
    fn row(&self, row: &TableRow) -> String {
        let is_syntax = |c: char| c.is_control() || "\"\\{}".contains(c);
        let name = format!("\"{}\"", row.name.replace(is_syntax, " "));
        match &row.answer {
            RowAnswer::Open(_) => format!("error(\"row \", {name}, \" is open\")"),
            RowAnswer::Basis(answer) => self.basis(&name, answer),
            RowAnswer::Splitting(parts) => {
                let pairs = parts.iter().map(|part| self.pairs(part)).join(", ");
                format!("return([{name}, vecsort(concat([{pairs}]))])")
            }
            RowAnswer::FieldIndex(v) => format!("return([{name}, {v}])"),
            RowAnswer::Maximal(is_maximal) => {
                format!("return([{name}, {}])", u8::from(*is_maximal))
            }
            RowAnswer::Rescaled(substitution) => self.rescaled(substitution),
        }
    }

    fn integral(&self, basis: &str) -> String {
        let f = self.gp(&typed(self.table.family()));
        format!("montes_integral({basis}, {f}, p)")
    }

    fn basis(&self, name: &str, answer: &BasisFormulas) -> String {
        let mut statements = String::new();
        for (name, value) in &answer.lets {
            statements += &format!("my({} = {}); ", self.gp(name), self.term(value));
        }
        let v_index = self.term(&answer.v_index);
        let v_field_disc = self.term(&answer.v_field_disc);
        let mut elements = answer.basis.iter().map(|element| self.term(element));
        let basis = self.integral(&format!("[{}]", elements.join(", ")));
        format!("{statements}return([{name}, {v_index}, {v_field_disc}, {basis}])")
    }

    /// The list of the pairs [e, f] that a part stands for.
    fn pairs(&self, part: &Part) -> String {
        let Part { e, f, factors_of } = part;
        match factors_of {
            Some(g) => {
                let degrees = format!("factormod({}, p, 1)[,1]~", self.term(g));
                format!("[[{e}, {f} * d_] | d_ <- {degrees}]")
            }
            None => format!("[[{e}, {f}]]"),
        }
    }

    /// Returns the answer for θ from that of the member which the substitution gives.
    fn rescaled(&self, substitution: &Substitution) -> String {
        let mut member = substitution.becomes.iter().map(|value| self.term(value));
        let call = format!("montes_table(p, {})", member.join(", "));
        if self.table.column() != Column::Basis {
            return format!("return({call})");
        }
        let family = self.table.family();
        let n = family.degree();
        let gain = substitution.scale as usize * n * (n - 1) / 2;
        let root = Term::name(family.variable());
        let x = self.term(&root);
        let moved =
            (root - substitution.shift.clone()) / Term::Prime.pow(i64::from(substitution.scale));
        let basis = self.integral(&format!("subst(r_[4], {x}, {})", self.term(&moved)));
        format!("my(r_ = {call}); return([r_[1], r_[2] + {gain}, r_[3], {basis}])")
    }
}
