//! The paper's corollary and worked examples.

use crate::Outcome;
use montes_algebra::{BigInt, Budget, parse_integer};
use montes_field::{Discriminant, NumberField, Options};
use montes_integer::prime_factors;
use montes_order::Triangular;
use montes_sextic::{Tables, Trinomial, pure_field_disc};
use rayon::prelude::*;

pub fn corollary() -> Outcome {
    let check = |b: i64| -> Outcome<usize> {
        let (budget, options) = (Budget::unlimited(), Options::new());
        let Ok(f) = Trinomial::new(BigInt::ZERO, b.into(), &budget) else {
            return Ok(0);
        };
        let primes: Vec<_> = prime_factors(b.unsigned_abs()).map(|(p, _)| p).collect();
        let answers = [
            Tables::corrected().discriminant(&f, &options, &budget)?,
            Discriminant::new(&f.polynomial(), &options, &budget)?,
        ];
        let stated = pure_field_disc(f.b(), &primes)?;
        if answers.iter().any(|answer| answer.field_disc != stated) {
            return Err(format!(
                "the corollary gives d_K = {stated}. See `montes sextic 0 {b} --certify`"
            )
            .into());
        }
        Ok(1)
    };
    let count: usize = (-20_000..=20_000)
        .into_par_iter()
        .map(check)
        .sum::<Outcome<_>>()?;
    println!(
        "The corollary agrees with the tables and the engine on all {count} irreducible x^6 + b with |b| ≤ 20000."
    );
    Ok(())
}

/// a, b, d_K, the rows used, and the last elements of the basis, as the paper gives them.
type Example = (
    i64,
    i64,
    &'static str,
    &'static [&'static str],
    &'static [(&'static str, i64)],
);

const EXAMPLES: [Example; 3] = [
    (
        0,
        12,
        "-2^4*3^11",
        &["E20", "F3"],
        &[("2+x^3", 4), ("2x+x^4", 4), ("2x^2+x^5", 4)],
    ),
    (
        0,
        135,
        "-3^7*5^5",
        &["E17", "F26", "G8"],
        &[
            ("x^2", 3),
            ("3+x^3", 6),
            ("27x+x^4", 18),
            ("36x+27x^2+30x^3+x^5", 54),
        ],
    ),
    (
        4,
        4,
        "-2^6*8539",
        &["E18", "H12"],
        &[("x^3", 2), ("x^4", 2), ("x^5", 2)],
    ),
];

pub fn examples() -> Outcome {
    let (budget, options) = (Budget::unlimited(), Options::new());
    for (a, b, field_disc, rows, elements) in EXAMPLES {
        let elements = elements
            .iter()
            .map(|&(g, d)| Ok((g.parse()?, d.into())))
            .collect::<Outcome<_>>()?;
        let stated = (
            parse_integer(field_disc)?,
            Triangular::new(6, elements)?.hermite(&budget)?,
        );
        let f = Trinomial::new(a.into(), b.into(), &budget)?;
        let (closed, engine) = (
            Tables::corrected().field(&f, &options, &budget)?,
            NumberField::new(&f.polynomial(), &options, &budget)?,
        );
        if !closed
            .cases
            .iter()
            .map(|case| case.row.label())
            .eq(rows.iter().copied())
            || (closed.discriminant.field_disc, closed.basis) != stated
            || (engine.discriminant.field_disc, engine.basis) != stated
        {
            return Err(
                format!("a worked example fails. See `montes sextic {a} {b} --certify`").into(),
            );
        }
    }
    println!("The three worked examples hold.");
    Ok(())
}
