//! `disc --over` against `rnfdisc`. gp makes each input from a fixed seed, and has the base ready before it is timed.

use super::process::Montes;
use super::races::{heading, pari, row, text};
use crate::{Outcome, gp};
use itertools::Itertools;
use serde_json::Value;

const MAKERS: &str = "setrand(1);
element(B) = Polrev(vector(poldegree(g), i, random(2 * B - 1) - B + 1), y);
quartic(B) = x^4 + Polrev(vector(4, i, element(B)));
kummer(n, B) = x^n - element(B);
irreducible(make, count) = vector(count, i, my(f); until(#nffactor(g, f)~ == 1 && issquarefree(f * Mod(1, g)), f = make()); f);
";

/// A label, the base, what makes one polynomial, and how many are made.
const ROWS: [(&str, &str, &str, usize); 6] = [
    ("quartics over Q(i), below 10", "y^2+1", "quartic(10)", 500),
    (
        "quartics over Q(√5), below 10",
        "y^2-y-1",
        "quartic(10)",
        500,
    ),
    (
        "quartics over Q(√-5), below 100",
        "y^2+5",
        "quartic(100)",
        200,
    ),
    ("x^3 - a over Q(ζ_9)", "y^6+y^3+1", "kummer(3, 10)", 100),
    (
        "x^5 - a over Q(ζ_5)",
        "y^4+y^3+y^2+y+1",
        "kummer(5, 10)",
        100,
    ),
    (
        "x^7 - a over Q(ζ_7)",
        "y^6+y^5+y^4+y^3+y^2+y+1",
        "kummer(7, 10)",
        50,
    ),
];

/// Our relative discriminant, as an ideal of gp's field `K`.
fn ideal(answer: &Value) -> String {
    let power = |factor: &Value| {
        let generator = &factor["generator"];
        let numerator = generator["numerator"]
            .as_array()
            .into_iter()
            .flatten()
            .map(text)
            .join(",");
        format!(
            "idealpow(K, idealhnf(K, {}, Polrev([{numerator}], y) / {}), {})",
            text(&factor["p"]),
            text(&generator["denominator"]),
            factor["exponent"]
        )
    };
    let factors = answer["relative_disc"]["factors"]
        .as_array()
        .into_iter()
        .flatten();
    factors.map(power).fold("1".into(), |product, power| {
        format!("idealmul(K, {product}, {power})")
    })
}

pub fn run(montes: &Montes) -> Outcome {
    heading("`disc --over`, against `rnfdisc`");
    let file = montes.scratch().join("relative.txt");
    let name = file.to_string_lossy();
    for (label, base, make, count) in ROWS {
        let lines = gp::run(&format!(
            "g = {base};\n{MAKERS}foreach(irreducible(() -> {make}, {count}), f, print(f));"
        ))?;
        std::fs::write(&file, lines.join("\n") + "\n")?;
        let (ours, answers) = montes.time(&["disc", "--input", &name, "--over", base])?;
        let test = |(answer, i)| {
            format!(
                "print(idealhnf(K, r[{i}][1]) == idealhnf(K, {}));",
                ideal(answer)
            )
        };
        let (theirs, verdicts) = pari(
            &format!("K = nfinit({base}); v = readvec({name:?})"),
            "[rnfdisc(K, f) | f <- v]",
            &answers.iter().zip(1..).map(test).join("\n"),
        )?;
        if verdicts != vec!["1"; count] {
            return Err(format!("the answers for {label} differ").into());
        }
        row(label, theirs, ours);
    }
    Ok(())
}
