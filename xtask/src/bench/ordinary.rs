//! The races on what most people type. gp makes each input from a fixed seed.

use super::process::Montes;
use super::races::{heading, pari, row, text};
use crate::{Outcome, gp, root};
use itertools::Itertools;
use serde_json::Value;
use std::process::Command;

const MAKERS: &str = "setrand(1);
irreducible(make, count) = vector(count, i, my(f); until(polisirreducible(f), f = make()); f);
monic(n, B) = x^n + Polrev(vector(n, i, random(2 * B - 1) - B + 1));
squarefree(n, p, count) = vector(count, i, my(f); until(issquarefree(f * Mod(1, p)), f = x^n + Polrev(vector(n, i, random(p)))); f);
generator(n, digits) = [charpoly(Mod(x + (10^(digits - 1) + random(10^(digits - 1))) * x^2, x^n - 3))];
";

/// Our command, PARI's work on `f`, and a test in gp of our answer against its result `r`.
struct Race {
    arguments: Vec<String>,
    work: String,
    test: fn(&Value) -> String,
}

fn list(value: &Value, item: impl Fn(&Value) -> String) -> String {
    format!(
        "[{}]",
        value.as_array().into_iter().flatten().map(item).join(",")
    )
}

impl Race {
    fn new(arguments: &str, work: &str, test: fn(&Value) -> String) -> Self {
        Self {
            arguments: arguments.split(' ').map(str::to_owned).collect(),
            work: work.into(),
            test,
        }
    }

    fn run(&self, montes: &Montes, label: &str, polynomials: &str) -> Outcome {
        let (lines, file) = (
            gp::run(&format!("{MAKERS}foreach({polynomials}, f, print(f));"))?,
            montes.scratch().join("ordinary.txt"),
        );
        std::fs::write(&file, lines.join("\n") + "\n")?;
        let file = file.to_string_lossy();
        let (ours, answers) = montes.time(
            &self
                .arguments
                .iter()
                .map(String::as_str)
                .chain(["--input", &file])
                .collect_vec(),
        )?;
        let tests = answers.iter().zip(1..).map(|(answer, i)| {
            format!("f = v[{i}]; r = all[{i}]; print({});", (self.test)(answer))
        });
        let report = format!("all = r;\n{}", tests.format("\n"));
        let (theirs, verdicts) = pari(
            &format!("v = readvec({file:?})"),
            &format!("[{} | f <- v]", self.work),
            &report,
        )?;
        if verdicts.len() != lines.len() || verdicts.iter().any(|verdict| verdict != "1") {
            return Err(format!("the answers for {label} differ").into());
        }
        row(&format!("{} × {label}", lines.len()), theirs, ours);
        Ok(())
    }
}

fn disc() -> Race {
    Race::new("disc", "nfdisc(f)", |answer| {
        format!("r == {}", text(&answer["field_disc"]))
    })
}

pub fn random(montes: &Montes) -> Outcome {
    heading("disc of random monic polynomials, against nfdisc");
    let sets = [
        ("degree 8, below 100", "monic(8, 100)", 1000),
        ("degree 12, below 10", "monic(12, 10)", 1000),
        ("degree 20, below 10", "monic(20, 10)", 20),
        ("cubic, below 10^9", "monic(3, 10^9)", 1000),
        ("x^6+ax+b, below 10^6", "x^6 - x^2 + monic(2, 10^6)", 1000),
    ];
    sets.iter().try_for_each(|(label, make, count)| {
        disc().run(
            montes,
            label,
            &format!("irreducible(() -> {make}, {count})"),
        )
    })
}

pub fn fields(montes: &Montes, small: &std::path::Path) -> Outcome {
    heading("field, against nfbasis");
    let race = Race::new("field", "nfbasis(f)", |answer| {
        let element = |own: &Value| {
            format!(
                "Polrev({})/{}",
                list(&own["numerator"], text),
                text(&own["denominator"])
            )
        };
        match answer["index"].as_str() {
            Some("1") => "denominator(content(r)) == 1".into(),
            _ => format!("same(f, r, {})", list(&answer["basis"], element)),
        }
    });
    race.run(montes, "small field", &format!("readvec({small:?})"))?;
    race.run(
        montes,
        "cyclotomic, 200-700",
        "[polcyclo(n) | n <- [211, 625, 729, 1001, 1155, 1260, 1024, 667]]",
    )?;
    race.run(
        montes,
        "real cyclotomic, 50-100",
        "[minpoly(Mod(x + x^(n - 1), polcyclo(n))) | n <- [101, 125, 143, 169, 199, 243, 256, 315]]",
    )
}

pub fn unramified(montes: &Montes) -> Outcome {
    heading("local at an unramified prime, against factormod(f,p,1)");
    let test = |answer: &Value| {
        format!(
            "vecsort(r[, 1]~) == {}",
            list(&answer["primes"], |prime| text(&prime["f"]))
        )
    };
    let race = |p: &str| {
        Race::new(
            &format!("local -p {p}"),
            &format!("factormod(f, {p}, 1)"),
            test,
        )
    };
    for (n, p, count) in [
        (1000, "2", 20),
        (600, "3", 5),
        (800, "101", 3),
        (150, "2^61-1", 5),
        (40, "2^127-1", 20),
    ] {
        race(p).run(
            montes,
            &format!("degree {n} at {p}"),
            &format!("squarefree({n}, {p}, {count})"),
        )?;
    }
    for (n, p) in [
        (200, "2"),
        (1000, "2"),
        (5000, "2"),
        (1000, "101"),
        (200, "2^61-1"),
        (50, "2^127-1"),
    ] {
        race(p).run(
            montes,
            &format!("x^{n}-x-1 at {p}"),
            &format!("[x^{n}-x-1]"),
        )?;
    }
    Ok(())
}

pub fn lifting(montes: &Montes) -> Outcome {
    heading("factor, against factorpadic");
    // The last digits of factorpadic can be wrong where two factors are close, so gp works again with more.
    let test = |answer: &Value| {
        format!(
            "p = {}; k = {}; r = factorpadic(f, p, k + valuation(poldisc(f), p)); \
             Set(lift(lift(r[, 1]~) * Mod(1, p^k))) == Set({})",
            text(&answer["p"]),
            text(&answer["precision"]),
            list(&answer["factors"], |factor| format!(
                "Polrev({})",
                list(&factor["coefficients"], text)
            ))
        )
    };
    [(8, 3, 20, 2000), (24, 7, 5000, 5), (300, 5, 100, 5)]
        .iter()
        .try_for_each(|(n, p, digits, count)| {
            let race = Race::new(
                &format!("factor -p {p} --precision {digits}"),
                &format!("factorpadic(f, {p}, {digits})"),
                test,
            );
            race.run(
                montes,
                &format!("degree {n} to {p}^{digits}"),
                &format!("irreducible(() -> monic({n}, 100), {count})"),
            )
        })
}

pub fn huge(montes: &Montes) -> Outcome {
    heading("disc of the minimal polynomial of t+ct^2 with t^n = 3, against nfdisc");
    [(8, 2000), (12, 600), (16, 300), (27, 120)]
        .iter()
        .try_for_each(|(n, digits)| {
            disc().run(
                montes,
                &format!("n = {n}, {digits} digits"),
                &format!("generator({n}, {digits})"),
            )
        })
}

/// This needs a Python with `montes` and cypari2 installed, named by $PYTHON.
pub fn python() -> Outcome {
    let Ok(python) = std::env::var("PYTHON") else {
        println!("Python is left out: set PYTHON to one that has montes and cypari2.");
        return Ok(());
    };
    let status = Command::new(python)
        .arg(root().join("crates/python/bench.py"))
        .status()?;
    if status.success() {
        Ok(())
    } else {
        Err("the race in Python failed".into())
    }
}
