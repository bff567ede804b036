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
pub struct Race {
    arguments: Vec<String>,
    work: String,
    test: fn(&Value) -> String,
    /// The format that is timed, if it is not the JSON that is tested.
    format: Option<&'static str>,
}

pub fn list(value: &Value, item: impl Fn(&Value) -> String) -> String {
    format!(
        "[{}]",
        value.as_array().into_iter().flatten().map(item).join(",")
    )
}

impl Race {
    pub fn new(arguments: &str, work: &str, test: fn(&Value) -> String) -> Self {
        Self {
            arguments: arguments.split(' ').map(str::to_owned).collect(),
            work: work.into(),
            test,
            format: None,
        }
    }

    pub fn disc() -> Self {
        Self::new("disc", "nfdisc(f)", |answer| {
            format!("r == {}", text(&answer["field_disc"]))
        })
    }

    pub fn field() -> Self {
        Self::new("field", "nfbasis(f)", |answer| {
            match answer["index"].as_str() {
                Some("1") => "denominator(content(r)) == 1".into(),
                _ => format!("same(f, r, {})", Self::basis(answer)),
            }
        })
    }

    pub fn unramified(p: &str) -> Self {
        let work = format!("factormod(f, {p}, 1)");
        Self::new(&format!("local -p {p}"), &work, |answer| {
            let degrees = list(&answer["primes"], |prime| text(&prime["f"]));
            format!("vecsort(r[, 1]~) == {degrees}")
        })
    }

    pub fn factor(p: u32, digits: u32) -> Self {
        // The last digits of factorpadic can be wrong where two factors are close, so gp works again with more.
        let test = |answer: &Value| {
            let factor = |own: &Value| format!("Polrev({})", list(&own["coefficients"], text));
            format!(
                "p = {}; k = {}; r = factorpadic(f, p, k + valuation(poldisc(f), p)); \
                 Set(lift(lift(r[, 1]~) * Mod(1, p^k))) == Set({})",
                text(&answer["p"]),
                text(&answer["precision"]),
                list(&answer["factors"], factor)
            )
        };
        Self::new(
            &format!("factor -p {p} --precision {digits}"),
            &format!("factorpadic(f, {p}, {digits})"),
            test,
        )
    }

    pub fn written_as(self, format: &'static str) -> Self {
        Self {
            format: Some(format),
            ..self
        }
    }

    pub fn described(&self) -> String {
        let format = self.format.map(|format| format!("--format {format}"));
        let command = self.arguments.iter().chain(&format).join(" ");
        format!("`{command}`, against `{}`", self.work)
    }

    /// The basis of an answer, as gp reads it.
    pub fn basis(answer: &Value) -> String {
        list(&answer["basis"], |own| {
            let numerator = list(&own["numerator"], text);
            format!("Polrev({numerator})/{}", text(&own["denominator"]))
        })
    }

    pub fn run(&self, montes: &Montes, label: &str, polynomials: &str) -> Outcome {
        let (lines, file) = (
            gp::run(&format!("{MAKERS}foreach({polynomials}, f, print(f));"))?,
            montes.scratch().join("ordinary.txt"),
        );
        std::fs::write(&file, lines.join("\n") + "\n")?;
        let file = file.to_string_lossy();
        let arguments = self.arguments.iter().map(String::as_str);
        let arguments = arguments.chain(["--input", &file]).collect_vec();
        let (mut ours, answers) = montes.time(&arguments)?;
        if let Some(format) = self.format {
            ours = montes.time_as(&arguments, format)?;
        }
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

pub fn random(montes: &Montes) -> Outcome {
    heading("`disc` of random monic polynomials, against `nfdisc`");
    let sets = [
        ("degree 8, below 100", "monic(8, 100)", 1000),
        ("degree 12, below 10", "monic(12, 10)", 1000),
        ("degree 20, below 10", "monic(20, 10)", 20),
        ("cubic, below 10^9", "monic(3, 10^9)", 1000),
        ("x^6+ax+b, below 10^6", "x^6 - x^2 + monic(2, 10^6)", 1000),
    ];
    sets.iter().try_for_each(|(label, make, count)| {
        Race::disc().run(
            montes,
            label,
            &format!("irreducible(() -> {make}, {count})"),
        )
    })
}

pub fn unramified(montes: &Montes) -> Outcome {
    heading("`local` at an unramified prime in high degree, against `factormod(f,p,1)`");
    for (n, p, count) in [
        (1000, "2", 20),
        (600, "3", 5),
        (800, "101", 3),
        (150, "2^61-1", 5),
        (40, "2^127-1", 20),
    ] {
        Race::unramified(p).run(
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
        Race::unramified(p).run(
            montes,
            &format!("x^{n}-x-1 at {p}"),
            &format!("[x^{n}-x-1]"),
        )?;
    }
    Ok(())
}

pub fn lifting(montes: &Montes) -> Outcome {
    heading("`factor`, against `factorpadic`");
    for (n, p, digits, count) in [(8, 3, 20, 2000), (24, 7, 5000, 5), (300, 5, 100, 5)] {
        Race::factor(p, digits).run(
            montes,
            &format!("degree {n} to {p}^{digits}"),
            &format!("irreducible(() -> monic({n}, 100), {count})"),
        )?;
    }
    Ok(())
}

pub fn huge(montes: &Montes) -> Outcome {
    for race in [Race::disc(), Race::field()] {
        heading(&format!(
            "The minimal polynomial of θ + cθ², where θ^n = 3: {}",
            race.described()
        ));
        for (n, digits) in [(8, 2000), (12, 600), (16, 300), (27, 120)] {
            let label = format!("n = {n}, c of {digits} digits");
            race.run(montes, &label, &format!("generator({n}, {digits})"))?;
        }
        let polynomial = "[charpoly(Mod(x + 1009 * x^2, x^96 - 3))]";
        race.run(montes, "n = 96, c = 1009", polynomial)?;
    }
    Ok(())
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
