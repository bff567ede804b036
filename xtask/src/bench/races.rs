//! The races against PARI.

use super::inputs::Entry;
use super::ordinary::Race;
use super::process::{Montes, Usage};
use crate::{Outcome, gp};
use itertools::Itertools;
use montes_algebra::ZPoly;
use serde_json::Value;
use std::path::Path;

/// PARI's seconds for `work`, and the lines printed by `report`, which finds the result in `r`.
/// Like ours, it is the best of up to five runs. Each repeats the work for a tenth of a second.
pub fn pari(setup: &str, work: &str, report: &str) -> Outcome<(f64, Vec<String>)> {
    let once = format!("n = 0; t = getabstime(); until(getabstime() - t >= 100, r = {work}; n++)");
    let timed = format!(
        "best = oo; start = getabstime(); \
         for(k = 1, 5, {once}; best = min(best, (getabstime() - t) / n); if(getabstime() - start > 1000, break)); \
         printf(\"%.6f\\n\", best);"
    );
    let mut lines = gp::run(&format!("{setup};\n{timed}\n{report};"))?;
    Ok((lines.remove(0).parse::<f64>()? / 1e3, lines))
}

pub fn heading(title: &str) {
    println!("\n### {title}\n");
    println!("| Input | PARI, ms | montes, ms | Times faster | MB |\n|---|--:|--:|--:|--:|");
}

pub fn row(label: &str, theirs: f64, ours: Usage) -> f64 {
    let ratio = theirs / ours.seconds;
    println!(
        "| {label} | {:.1} | {:.1} | {ratio:.1} | {:.0} |",
        1e3 * theirs,
        1e3 * ours.seconds,
        ours.megabytes
    );
    ratio
}

fn alone(label: &str, ours: Usage) {
    let milliseconds = 1e3 * ours.seconds;
    println!(
        "| {label} | | {milliseconds:.1} | | {:.0} |",
        ours.megabytes
    );
}

/// Runs `race` on each entry. It gives PARI's time, ours, and whether the answers agree.
fn series(
    title: &str,
    entries: &[Entry],
    race: impl Fn(&Entry) -> Outcome<(f64, Usage, bool)>,
) -> Outcome {
    heading(title);
    let ratio = |entry: &Entry| match race(entry)? {
        (theirs, ours, true) => Ok(row(&entry.label, theirs, ours).ln()),
        _ => Err(format!("the answers for {} differ", entry.label).into()),
    };
    let sum: f64 = entries.iter().map(ratio).sum::<Outcome<_>>()?;
    println!(
        "| Geometric mean | | | {:.1} | |",
        (sum / entries.len() as f64).exp()
    );
    Ok(())
}

pub fn text(value: &Value) -> String {
    value
        .as_str()
        .map_or_else(|| value.to_string(), str::to_owned)
}

pub fn local(montes: &Montes, title: &str, entries: &[Entry], with_basis: bool) -> Outcome {
    series(title, entries, |Entry { p, polynomial, .. }| {
        let arguments = ["local", polynomial, "-p", p, "--basis"];
        let (ours, answers) = montes.time(&arguments[..4 + usize::from(with_basis)])?;
        let element = |element: &Value| {
            let numerator = element["numerator"]
                .as_array()
                .into_iter()
                .flatten()
                .map(text)
                .join(",");
            format!("Polrev([{numerator}])/{}", text(&element["denominator"]))
        };
        let (work, test) = match answers[0]["basis"].as_array() {
            Some(basis) => (
                "nfbasis([f, [p]])",
                format!("same(f, r, [{}], p)", basis.iter().map(element).join(",")),
            ),
            None => (
                "nfdisc([f, [p]])",
                format!("valuation(r, p) == {}", answers[0]["v_field_disc"]),
            ),
        };
        let (theirs, verdict) = pari(
            &format!("f = {polynomial}; p = {p}"),
            work,
            &format!("print({test})"),
        )?;
        Ok((theirs, ours, verdict == ["1"]))
    })
}

/// The valuations of f'(θ). Where PARI is not `raced`, only our time is shown.
pub fn valuations(montes: &Montes, entries: &[Entry], raced: bool) -> Outcome {
    let ours = |Entry { p, polynomial, .. }: &Entry| {
        let derivative = montes.scratch().join("derivative");
        std::fs::write(
            &derivative,
            polynomial.parse::<ZPoly>()?.derivative().to_string(),
        )?;
        montes.time(&[
            "ideal",
            polynomial,
            &format!("@{}", derivative.display()),
            "-p",
            p,
        ])
    };
    if !raced {
        heading("The same where PARI is too slow");
        return entries
            .iter()
            .try_for_each(|entry| ours(entry).map(|(usage, _)| alone(&entry.label, usage)));
    }
    series(
        "`ideal -p` of f'(θ), against `nfinit([f,[p]],4)`, `idealprimedec` and `nfeltval`",
        entries,
        |entry| {
            let (ours, answers) = ours(entry)?;
            let triple = |factor: &Value| {
                format!("[{},{},{}]", factor["e"], factor["f"], factor["exponent"])
            };
            let triples = answers[0]["factors"]
                .as_array()
                .into_iter()
                .flatten()
                .map(triple)
                .join(",");
            let work = "my(K = nfinit([f, [p]], 4)); r = [[P.e, P.f, nfeltval(K, f', P)] | P <- idealprimedec(K, p)]";
            let setup = format!(
                "f = {}; p = {}; whole() = {work};\nvalues() = iferr(alarm(30, whole()), E, E)",
                entry.polynomial, entry.p
            );
            // Where PARI runs out of time or memory, its time so far counts, and it checks our norm alone.
            let report = format!(
                "t = [{triples}]; done = type(r) == \"t_VEC\"; print(done); \
             print(if(done, vecsort(r) == vecsort(t), vecsum([P[2] * P[3] | P <- t]) == valuation(poldisc(f), p)))"
            );
            let (theirs, mut verdict) = pari(&setup, "values()", &report)?;
            if verdict.remove(0) != "1" {
                println!(
                    "| PARI did not finish the next row, so its time and the ratios are lower bounds | | | | |"
                );
            }
            Ok((theirs, ours, verdict == ["1"]))
        },
    )
}

/// Our time alone, since PARI does not finish.
pub fn large(montes: &Montes, entries: &[Entry]) -> Outcome {
    heading("`local` on ((x^2+1)^5+3x)^k + 3^(k+1) at 3, where PARI is not run");
    entries.iter().try_for_each(|entry| {
        montes
            .time(&["local", &entry.polynomial, "-p", &entry.p])
            .map(|(usage, _)| alone(&entry.label, usage))
    })
}

pub fn whole(montes: &Montes, title: &str, entries: &[Entry]) -> Outcome {
    series(title, entries, |entry| {
        let (ours, answers) = montes.time(&["disc", &entry.polynomial])?;
        let (theirs, disc) = pari(
            &format!("f = {}", entry.polynomial),
            "nfdisc(f)",
            "print(r)",
        )?;
        Ok((theirs, ours, disc == [text(&answers[0]["field_disc"])]))
    })
}

/// These are beyond PARI, so they are set against its time for a smaller one.
pub fn deeper(montes: &Montes, entries: &[Entry]) -> Outcome {
    heading("`local`, against PARI's time for E(5,5)");
    let theirs = pari(
        &format!("f = {}", crate::samples::families::e(5, 5)),
        "nfdisc([f, [5]])",
        "",
    )?
    .0;
    entries.iter().try_for_each(|entry| {
        row(
            &entry.label,
            theirs,
            montes
                .time(&["local", &entry.polynomial, "-p", &entry.p])?
                .0,
        );
        Ok(())
    })
}

fn many(montes: &Montes, title: &str, arguments: &[&str], polynomials: &str) -> Outcome {
    heading(title);
    let (ours, answers) = montes.time(arguments)?;
    // PARI is quicker if it keeps no results, so it finds them again afterwards.
    let (theirs, discs) = pari(
        &format!("v = {polynomials}"),
        "foreach(v, f, nfdisc(f))",
        "foreach(v, f, print(nfdisc(f)))",
    )?;
    if !answers
        .iter()
        .filter_map(|answer| answer["field_disc"].as_str())
        .eq(&discs)
    {
        return Err("the discriminants differ".into());
    }
    row(&format!("{} fields", discs.len()), theirs, ours);
    Ok(())
}

pub fn small(montes: &Montes, file: &Path) -> Outcome {
    let file = file.to_string_lossy();
    many(
        montes,
        "`disc` of small fields, against `nfdisc`",
        &["disc", "--input", &file],
        &format!("readvec({file:?})"),
    )
}

pub fn small_fields(montes: &Montes, file: &Path) -> Outcome {
    heading("`field` of the same, against `nfbasis`");
    Race::field().run(montes, "small field", &format!("readvec({file:?})"))
}

pub fn scan(montes: &Montes) -> Outcome {
    let members = "select(polisirreducible, [x^6 + a*x + b | a <- [-150..150]; b <- [-150..150]])";
    many(
        montes,
        "`scan` of x^6+ax+b for -150 ≤ a, b ≤ 150, against `nfdisc` on the irreducible members",
        &["scan", "x^6+ax+b", "a=-150..150", "b=-150..150"],
        members,
    )
}
