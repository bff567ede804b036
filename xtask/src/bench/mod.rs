//! `cargo xtask bench`: one thread each, in one run, with the answers compared. Our time is that of
//! the whole process, and PARI's that of its computation alone.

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

pub const PARTS: [&str; 17] = [
    "deep",
    "deeper",
    "small",
    "galois",
    "scan",
    "growth",
    "large",
    "hard",
    "random",
    "fields",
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
    let montes = Montes::build()?;
    let inputs = folder.map_or_else(|| Inputs::make(montes.scratch()), Inputs::read)?;
    println!("montes against PARI {version}\n");
    for part in PARTS
        .into_iter()
        .filter(|part| only.is_empty() || only.iter().any(|chosen| chosen == part))
    {
        match part {
            "deep" => races::local(
                &montes,
                "local, against nfdisc([f,[p]])",
                &inputs.deep,
                false,
            )
            .and_then(|()| {
                races::local(
                    &montes,
                    "local --basis, against nfbasis([f,[p]])",
                    &inputs.deep,
                    true,
                )
            }),
            "deeper" => races::deeper(&montes, &inputs.deeper),
            "small" => races::small(&montes, &inputs.small),
            "galois" => races::whole(
                &montes,
                "disc of Galois polynomials, against nfdisc",
                &inputs.galois,
            ),
            "scan" => races::scan(&montes),
            "growth" => races::local(&montes, "growth in the degree", &inputs::by_degree(), false)
                .and_then(|()| {
                    races::local(
                        &montes,
                        "growth in v_p(disc)",
                        &inputs::by_valuation(),
                        false,
                    )
                }),
            "hard" => races::whole(
                &montes,
                "disc where factoring integers is the work, against nfdisc",
                &inputs::hard_to_factor(),
            ),
            "large" => races::large(&montes, &inputs::by_large_degree()),
            "random" => ordinary::random(&montes),
            "fields" => ordinary::fields(&montes, &inputs.small),
            "unramified" => ordinary::unramified(&montes),
            "lifting" => ordinary::lifting(&montes),
            "huge" => ordinary::huge(&montes),
            "relative" => relative::run(&montes),
            "python" => ordinary::python(),
            "ideals" => races::valuations(&montes, &inputs.deep, true)
                .and_then(|()| races::valuations(&montes, &inputs.deeper, false)),
            _ => scaling::run(&montes, &inputs.small),
        }?;
        println!();
    }
    Ok(())
}
