//! `cargo xtask bench`: one thread each, in one run, with the answers compared. Our time is that of
//! the whole process, and PARI's that of its computation alone.

mod inputs;
mod process;
mod races;
mod scaling;

pub use process::measure;

use crate::{Outcome, gp};
use inputs::Inputs;
use process::Montes;
use std::path::Path;

pub const PARTS: [&str; 8] = ["deep", "deeper", "small", "galois", "scan", "growth", "hard", "scaling"];

pub fn run(folder: Option<&Path>, only: &[String]) -> Outcome {
    let version = gp::version()?;
    let montes = Montes::build()?;
    let inputs = folder.map_or_else(|| Inputs::make(montes.scratch()), Inputs::read)?;
    println!("montes against PARI {version}\n");
    for part in PARTS.into_iter().filter(|part| only.is_empty() || only.iter().any(|chosen| chosen == part)) {
        match part {
            "deep" => {
                races::local(&montes, "local, against nfdisc([f,[p]])", &inputs.deep, false).and_then(|()| {
                    races::local(&montes, "local --basis, against nfbasis([f,[p]])", &inputs.deep, true)
                })
            }
            "deeper" => races::deeper(&montes, &inputs.deeper),
            "small" => races::small(&montes, &inputs.small),
            "galois" => races::whole(&montes, "disc of Galois polynomials, against nfdisc", &inputs.galois),
            "scan" => races::scan(&montes),
            "growth" => races::local(&montes, "growth in the degree", &inputs::by_degree(), false)
                .and_then(|()| races::local(&montes, "growth in v_p(disc)", &inputs::by_valuation(), false)),
            "hard" => races::whole(
                &montes,
                "disc where factoring integers is the work, against nfdisc",
                &inputs::hard_to_factor(),
            )
            .and_then(|()| races::splitting(&montes, &inputs::unramified())),
            _ => scaling::run(&montes, &inputs.small),
        }?;
        println!();
    }
    Ok(())
}
