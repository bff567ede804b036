//! A table as a function for PARI/GP.

use super::families::typed;
use itertools::Itertools;
use montes_family::internal::{Column, Table};
use montes_table::{Answer, Rescaling, RescalingWorkings, residual_variable};

pub fn function(out: &mut String, table: &Table) {
    let (family, n) = (&table.family, table.family.degree());
    let (x, y, names) = (
        family.variable(),
        residual_variable(family),
        family.parameters().join(", "),
    );
    let result = match table.column {
        Column::Basis => "v_index, v_field_disc, basis",
        Column::Splitting => "sorted pairs [e, f]",
        Column::FieldIndex => "v_field_index",
    };
    *out += &format!(
        "\\\\ montes_table(p, {names}) is [row, {result}] for {f} at the prime p.\n\
         montes_table(p, {names}) = {{\n  my({x} = '{x}, {y} = '{y});\n  my(D = poldisc({f}, {x}));\n  \
         my(v = e_ -> if (e_, valuation(e_, p), 720720^3), unit = e_ -> if (e_, e_ / p^valuation(e_, p), 0));\n  \
         if (!isprime(p) || D == 0, error(\"p must be prime, and the discriminant not 0\"));\n",
        f = typed(family)
    );
    for row in &table.rows {
        let name = format!(
            "\"{}\"",
            row.name
                .replace(|c: char| c.is_control() || "\"\\{}".contains(c), " ")
        );
        let body = match &row.answer {
            Answer::Open => format!("error(\"row \", {name}, \" is open\")"),
            Answer::Basis(answer) => {
                let lets: String = answer
                    .lets
                    .iter()
                    .map(|(name, value)| format!("my({name} = {}); ", value.text))
                    .collect();
                let basis = answer.basis.iter().map(|element| &element.text).join(", ");
                format!(
                    "{lets}return([{name}, {}, {}, [{basis}]])",
                    answer.v_index.text, answer.v_field_disc.text
                )
            }
            Answer::Splitting(parts) => {
                let mut pairs = parts.iter().map(|part| match &part.factors_of {
                    Some(g) => {
                        format!(
                            "[[{}, {} * d_] | d_ <- factormod({}, p, 1)[,1]~]",
                            part.e, part.f, g.text
                        )
                    }
                    None => format!("[[{}, {}]]", part.e, part.f),
                });
                format!("return([{name}, vecsort(concat([{}]))])", pairs.join(", "))
            }
            Answer::FieldIndex(v) => format!("return([{name}, {v}])"),
            Answer::Rescaled(becomes) => {
                let call = format!(
                    "montes_table(p, {})",
                    becomes.iter().map(|formula| &formula.text).join(", ")
                );
                let k = Rescaling::find(family).map_or(1, |rescaling| rescaling.scale as usize);
                match table.column {
                    Column::Basis => format!(
                        "my(r_ = {call}); return([r_[1], r_[2] + {}, r_[3], subst(r_[4], {x}, {x} / p^{k})])",
                        k * n * (n - 1) / 2
                    ),
                    _ => format!("return({call})"),
                }
            }
        };
        *out += &format!("  if ({}, {body});\n", row.condition.text);
    }
    *out += "  error(\"the table does not cover this prime\");\n}\n";
}
