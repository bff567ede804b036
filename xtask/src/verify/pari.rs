//! Comparing with PARI/GP on fresh polynomials. Answers reach gp through the `gp` export.

use crate::samples::{deep, moved, prime};
use crate::{Outcome, gp};
use itertools::Itertools;
use montes_algebra::{BigInt, BigRational, Budget, Prime, ZPoly};
use montes_family::{CaseTable, Family, Verdict};
use montes_integer::random::Random;
use montes_query::{Question, Settings};
use montes_report::{Format, Style};

/// Runs pairs of a gp program, whose value is true if all is well, and a command that shows our side.
fn require_all(what: &str, trials: Vec<(String, String)>) -> Outcome {
    let verdicts = gp::run(&trials.iter().map(|(program, _)| program).join("\n"))?;
    if verdicts.len() != trials.len() {
        return Err(format!(
            "gp gave {} verdicts on {} {what}",
            verdicts.len(),
            trials.len()
        )
        .into());
    }
    if let Some((_, (_, command))) = verdicts
        .iter()
        .zip(&trials)
        .find(|(verdict, _)| *verdict != "1")
    {
        return Err(format!("gp disagrees with `{command}`").into());
    }
    println!("gp agrees on {} {what}.", trials.len());
    Ok(())
}

fn export(question: Question, f: &ZPoly, p: Option<&Prime>) -> Outcome<String> {
    let answer = question.ask(
        &f.to_string(),
        None,
        p,
        &Settings::default(),
        &Budget::unlimited(),
    );
    Ok(Style {
        format: Format::Gp,
        ..Style::default()
    }
    .document(&answer.map_err(|error| format!("{f}: {error}"))?))
}

pub fn at_one_prime(seed: u64) -> Outcome {
    let mut random = Random::new(seed);
    let trial = |round: usize| {
        let p = prime(&mut random);
        let f = deep(&p.power(1), 2 + round % 23, &mut random);
        let test = "print(valuation(nfdisc([f, [p]]), p) == v_field_disc && valuation(poldisc(f), p) == v_poly_disc \
                    && same(f, basis, nfbasis([f, [p]]), p) \
                    && vecsort([poldegree(g) | g <- factorpadic(f, p, v_poly_disc + 5)[, 1]~]) == vecsort([P[1] * P[2] | P <- prime_ideals]));";
        Ok((
            export(
                Question::Local {
                    basis: true,
                    generators: false,
                    field_index: false,
                    completions: false,
                },
                &f,
                Some(&p),
            )? + test,
            format!("montes local \"{f}\" -p {p} --basis"),
        ))
    };
    require_all(
        "polynomials of degree up to 24 at one prime",
        (0..500).map(trial).collect::<Outcome<_>>()?,
    )
}

pub fn whole_fields(seed: u64) -> Outcome {
    let (mut random, mut trials) = (Random::new(seed), Vec::new());
    while trials.len() < 500 {
        let f = deep(
            &random.between(2, 12).into(),
            1 + trials.len() % 12,
            &mut random,
        );
        let f = moved(&f, &mut random)
            .filter(|_| trials.len() % 3 == 0)
            .unwrap_or(f);
        let smooth = montes_integer::trial_divide(
            f.discriminant(&Budget::unlimited())?.magnitude(),
            &Budget::unlimited(),
        )?;
        if smooth.cofactor.bits() < 130 {
            // PARI wants a monic polynomial, so the basis is rewritten in terms of a times the root.
            let test = "a = pollead(f); g = a^(poldegree(f) - 1) * subst(f, x, x / a);
                print(nfdisc(g) == field_disc && poldisc(f) == poly_disc && same(g, subst(basis, x, x / a), nfbasis(g)) \
                && polisirreducible(f) == irreducible && polsturm(f) == signature[1] && (!irreducible || \
                [vecsort([[P.e, P.f, idealval(K, K.diff, P)] | P <- idealprimedec(K = nfinit(g), r[1])]) | r <- ramified] == [r[3] | r <- ramified]));";
            trials.push((
                export(Question::Field, &f, None)? + test,
                format!("montes field \"{f}\""),
            ));
        }
    }
    require_all("whole fields of degree up to 12, monic or not", trials)
}

pub fn derived_tables(seed: u64) -> Outcome {
    let (mut random, mut trials) = (Random::new(seed), Vec::new());
    let families = [
        "x^3+ax+b",
        "x^4+ax+b",
        "x^5+ax+b",
        "x^6+ax+b",
        "x^7+ax+b",
        "x^4+ax^2+b",
        "x^12+a",
    ];
    for (text, p) in families.into_iter().cartesian_product([2, 3, 5, 7]) {
        let (family, p) = (Family::parse(text)?, Prime::new(p)?);
        let table = CaseTable::derive(
            &family,
            &p,
            &BigRational::new(1.into(), 1000.into()),
            &Budget::unlimited(),
        )?;
        let kind = |verdict: &Verdict| match verdict {
            Verdict::Proved(claim) => {
                Some((claim.v_index, claim.v_field_disc, claim.splitting.clone()))
            }
            _ => None,
        };
        let kinds = table
            .cases()
            .iter()
            .filter(|case| case.verdict != Verdict::Open)
            .into_group_map_by(|case| kind(&case.verdict));
        for (_, cases) in kinds
            .into_iter()
            .sorted_by(|a, b| a.0.cmp(&b.0))
            .flat_map(|kind| std::iter::repeat_n(kind, 3))
        {
            let case = random.pick(&cases);
            let parameters = case
                .class
                .member(&p, std::iter::repeat_with(|| random.signed(30) * 2 + 1));
            let f = family.member(&parameters);
            let test = match (&case.verdict, table.rescaling()) {
                (Verdict::Proved(claim), _) => {
                    let splitting = claim.splitting.as_ref().map_or("1".into(), |pairs| {
                        let pairs = pairs.iter().map(|(e, f)| format!("[{e}, {f}]")).join(", ");
                        format!("vecsort(concat([[[P.e, P.f] | P <- idealprimedec(nfinit([g, [{p}]]), {p})] | g <- factor(f)[, 1]~])) == [{pairs}]")
                    });
                    format!(
                        "valuation(nfdisc([f, [{p}]]), {p}) == {} && same(f, [{}], nfbasis([f, [{p}]]), {p}) && {splitting}",
                        claim.v_field_disc, claim.basis
                    )
                }
                (_, rescaling) => {
                    let weights = rescaling.iter().flat_map(|rescaling| &rescaling.weights);
                    let divided: Vec<BigInt> = parameters
                        .iter()
                        .zip(weights)
                        .map(|(value, &w)| value / p.power(w.into()))
                        .collect();
                    format!(
                        "valuation(nfdisc([f, [{p}]]), {p}) == valuation(nfdisc([{}, [{p}]]), {p})",
                        family.member(&divided)
                    )
                }
            };
            trials.push((
                format!("f = {f}; print({test});"),
                format!("montes derive \"{text}\" -p {p}` on the member `{f}"),
            ));
        }
    }
    require_all(
        "members of every kind of class, in 7 families at 2, 3, 5 and 7",
        trials,
    )
}

/// The export rebuilds each ideal in gp, where it must be the one that the elements generate.
pub fn ideals(seed: u64) -> Outcome {
    let (mut random, mut trials) = (Random::new(seed), Vec::new());
    while trials.len() < 200 {
        let f = deep(
            &random.between(2, 5).into(),
            2 + trials.len() % 7,
            &mut random,
        );
        let f = moved(&f, &mut random)
            .filter(|_| trials.len() % 3 == 0)
            .unwrap_or(f);
        let elements = [
            format!(
                "({})/{}",
                deep(&2.into(), 3, &mut random),
                random.between(1, 12)
            ),
            random.between(1, 360).to_string(),
        ];
        if montes_field::rational_factors(&f, &Budget::unlimited())?
            .factors
            .len()
            == 1
        {
            let test = "g = [subst(e, x, x / pollead(f)) % K.pol | e <- elements]; \
print(idealhnf(K, ideal_product) == idealadd(K, g[1], g[2]) && idealnorm(K, ideal_product) == ideal_norm);";
            let command = format!("montes ideal \"{f}\" \"{}\" {}", elements[0], elements[1]);
            trials.push((
                export(
                    Question::Ideal {
                        elements: elements.into(),
                        basis: false,
                    },
                    &f,
                    None,
                )? + test,
                command,
            ));
        }
    }
    require_all("ideals", trials)
}

/// The function that a table exports is run on members near each row's example.
pub fn tables(seed: u64) -> Outcome {
    let mut trials = Vec::new();
    for (family, of) in ["x^3+a*x+b", "x^4+a*x^2+b", "x^5+a*x+b"]
        .into_iter()
        .cartesian_product(["basis", "splitting"])
    {
        let answer = montes_query::table(family, None, of, &[], &Budget::unlimited())?;
        let montes_query::Body::Table(table) = &answer.body else {
            return Err("table gave no table".into());
        };
        let examples = table
            .rows()
            .iter()
            .flat_map(|row| &row.example)
            .map(|own| format!("[{}, {}]", own.p, own.parameters.iter().join(", ")))
            .join(", ");
        let test = match of {
            "basis" => {
                "r[3] == valuation(nfdisc([f, [p]]), p) && 2 * r[2] + r[3] == valuation(poldisc(f), p) && same(f, r[4], nfbasis([f, [p]]), p)"
            }
            _ => {
                "!polisirreducible(f) || r[2] == vecsort([[P.e, P.f] | P <- idealprimedec(nfinit([f, [p]]), p)])"
            }
        };
        let program = format!(
            "{}setrand({seed} + 1); good = 1; foreach([{examples}], m, for(i = 1, 20, \
my(p = m[1], a = m[2] + p^random(12) * random(99), b = m[3] + p^random(12) * random(99), f = {family}); \
if(poldisc(f), my(r = montes_table(p, a, b)); good = good && ({test})))); print(good);",
            Style {
                format: Format::Gp,
                ..Style::default()
            }
            .document(&answer)
        );
        trials.push((
            program,
            format!("montes table \"{family}\" --of {of} --format gp"),
        ));
    }
    require_all("tables", trials)
}
