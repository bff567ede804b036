//! `cargo xtask bench`: one thread each, in one run, with the answers compared. Our processor time is that of
//! the whole process, and PARI's that of its computation alone. The figures are printed as Markdown.

mod everyday;
mod inputs;
mod ordinary;
mod process;
mod races;
mod relative;
mod scaling;

pub use process::measure;

use crate::{Outcome, gp};
use inputs::Inputs;
use process::Montes;
use std::path::Path;

pub const PARTS: [&str; 19] = [
    "fields",
    "splitting",
    "varied",
    "deep",
    "deeper",
    "small",
    "galois",
    "scan",
    "growth",
    "large",
    "hard",
    "random",
    "unramified",
    "lifting",
    "huge",
    "python",
    "ideals",
    "relative",
    "scaling",
];

pub fn run(folder: Option<&Path>, only: &[String]) -> Outcome {
    let version = gp::version()?;
    let montes = Montes::new()?;
    let inputs = folder.map_or_else(|| Inputs::make(montes.scratch()), Inputs::read)?;
    println!("Against PARI {version}.");
    for part in PARTS
        .into_iter()
        .filter(|part| only.is_empty() || only.iter().any(|chosen| chosen == part))
    {
        match part {
            "deep" => races::local(
                &montes,
                "`local` with deep ramification, against `nfdisc([f,[p]])`",
                &inputs.deep,
                false,
            )
            .and_then(|()| {
                races::local(
                    &montes,
                    "`local --basis`, against `nfbasis([f,[p]])`",
                    &inputs.deep,
                    true,
                )
            }),
            "deeper" => races::deeper(&montes, &inputs.deeper),
            "small" => races::small(&montes, &inputs.small)
                .and_then(|()| races::small_fields(&montes, &inputs.small)),
            "galois" => races::whole(
                &montes,
                "`disc` of Galois polynomials, against `nfdisc`",
                &inputs.galois,
            ),
            "scan" => races::scan(&montes),
            "growth" => races::local(
                &montes,
                "Growth of `local` with the degree",
                &inputs::by_degree(),
                false,
            )
            .and_then(|()| {
                races::local(
                    &montes,
                    "Growth of `local` with v_p(disc)",
                    &inputs::by_valuation(),
                    false,
                )
            }),
            "hard" => races::whole(
                &montes,
                "`disc` of x^2-pq, by the digits of p and q, against `nfdisc`",
                &inputs::hard_to_factor(),
            ),
            "large" => races::large(&montes, &inputs::by_large_degree()),
            "random" => ordinary::random(&montes),
            "fields" => everyday::fields(&montes),
            "splitting" => everyday::splitting(&montes),
            "varied" => everyday::varied(&montes),
            "unramified" => ordinary::unramified(&montes),
            "lifting" => ordinary::lifting(&montes),
            "huge" => ordinary::huge(&montes),
            "relative" => relative::run(&montes),
            "python" => ordinary::python(),
            "ideals" => races::valuations(&montes, &inputs.deep, true)
                .and_then(|()| races::valuations(&montes, &inputs.deeper, false)),
            _ => scaling::run(&montes, &inputs.small),
        }?;
    }
    Ok(())
}
