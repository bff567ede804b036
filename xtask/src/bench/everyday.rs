//! The races on small fields in bulk, where reading a row and writing its answer are much of the work.

use super::ordinary::{Race, list};
use super::process::Montes;
use super::races::{heading, pari, row, text};
use crate::Outcome;
use itertools::Itertools;
use serde_json::Value;

pub fn fields(montes: &Montes) -> Outcome {
    heading("`field`, against `nfbasis`");
    let rows = [
        (
            "cubic, below 100",
            "irreducible(() -> monic(3, 100), 10000)",
        ),
        (
            "cubic, below 10^4",
            "irreducible(() -> monic(3, 10^4), 5000)",
        ),
        (
            "reduced polynomial of degree 3-7",
            "apply(polredbest, irreducible(() -> monic(3 + random(5), 4), 4000))",
        ),
        (
            "cyclotomic, degree 200-700",
            "[polcyclo(n) | n <- [211, 625, 729, 1001, 1155, 1260, 1024, 667]]",
        ),
        (
            "real cyclotomic, degree 50-100",
            "[minpoly(Mod(x + x^(n - 1), polcyclo(n))) | n <- [101, 125, 143, 169, 199, 243, 256, 315]]",
        ),
        (
            "`polsubcyclo(p, n)`, n = 20-40",
            "concat([[polsubcyclo(p, n) | p <- primes([100, 400]), p % n == 1] | n <- [20, 23, 30, 31, 40]])",
        ),
        ("`polsubcyclo(283, 47)`", "[polsubcyclo(283, 47)]"),
        ("`polsubcyclo(283, 94)`", "[polsubcyclo(283, 94)]"),
    ];
    rows.iter()
        .try_for_each(|(label, make)| Race::field().run(montes, label, make))
}

pub fn splitting(montes: &Montes) -> Outcome {
    heading("`local` in bulk, against `factormod(f,p,1)`");
    Race::unramified("10007").run(montes, "sextic at 10007", "squarefree(6, 10007, 20000)")?;
    Race::unramified("2").run(
        montes,
        "x^n-x-1 at 2, n = 950-1049",
        "[x^n - x - 1 | n <- [950..1049]]",
    )?;
    ["x^3-x-1", "x^7-7*x+3"]
        .iter()
        .try_for_each(|f| at_every_prime(montes, f))
}

/// The polynomial must have index 1, so that its factors modulo p give the primes above p.
fn at_every_prime(montes: &Montes, f: &str) -> Outcome {
    let (ours, answers) = montes.time(&["local", f, "-p", "2..10^6"])?;
    let (theirs, expected) = pari(
        &format!("f = {f}"),
        "forprime(p = 2, 10^6, factormod(f, p, 1))",
        "forprime(p = 2, 10^6, r = factormod(f, p, 1); print(p, vecsort([[r[i, 2], r[i, 1]] | i <- [1..#r~]])))",
    )?;
    let line = |answer: &Value| format!("{}{}", text(&answer["p"]), pairs(answer));
    let expected = expected.iter().map(|line| line.replace(' ', ""));
    if !answers.iter().map(line).eq(expected) {
        return Err(format!("the answers for {f} differ").into());
    }
    row(&format!("{f} at every prime below 10^6"), theirs, ours);
    Ok(())
}

fn pairs(answer: &Value) -> String {
    list(&answer["primes"], |prime| {
        format!("[{},{}]", prime["e"], prime["f"])
    })
}

/// Other commands and formats.
pub fn varied(montes: &Montes) -> Outcome {
    heading("Other work in bulk");
    let random = |n: u32, bound: &str, count: u32| {
        format!("irreducible(() -> monic({n}, {bound}), {count})")
    };
    let decomposition = Race::new(
        "local -p 2",
        "idealprimedec(nfinit([f, [2]], 4), 2)",
        |answer| format!("vecsort([[P.e, P.f] | P <- r]) == {}", pairs(answer)),
    );
    let local_basis = Race::new("local -p 2 --basis", "nfbasis([f, [2]])", |answer| {
        format!("same(f, r, {}, 2)", Race::basis(answer))
    });
    let pure = |n: u32| format!("select(polisirreducible, [x^{n} - m | m <- [2..5000]])");
    let rows = [
        (
            Race::disc(),
            "quadratic, below 10^9",
            random(2, "10^9", 3000),
        ),
        (
            Race::disc().written_as("csv"),
            "quintic, below 20",
            random(5, "20", 5000),
        ),
        (Race::field(), "x^2 - m", pure(2)),
        (Race::field(), "x^3 - m", pure(3)),
        (
            Race::field().written_as("text"),
            "quartic, below 20",
            random(4, "20", 5000),
        ),
        (
            Race::field().written_as("gp"),
            "quintic, below 10",
            random(5, "10", 5000),
        ),
        (decomposition, "sextic, below 20", random(6, "20", 2000)),
        (local_basis, "quartic, below 100", random(4, "100", 5000)),
        (
            Race::unramified("2^61-1"),
            "quintic",
            "squarefree(5, 2^61-1, 2000)".into(),
        ),
        (
            Race::unramified("101"),
            "degree 20",
            "squarefree(20, 101, 1000)".into(),
        ),
        (
            Race::factor(5, 10),
            "quartic, below 100",
            random(4, "100", 3000),
        ),
    ];
    rows.iter().try_for_each(|(race, input, make)| {
        let label = [input, &*race.described()].iter().join(": ");
        race.run(montes, &label, make)
    })
}
