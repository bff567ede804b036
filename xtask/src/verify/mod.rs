//! `cargo xtask verify`.

mod paper;
mod pari;
mod rows;

use crate::{Outcome, generated, gp};
use std::time::SystemTime;

pub fn run(with_pari: bool, seed: Option<u64>) -> Outcome {
    let version = with_pari.then(gp::version).transpose()?;
    let mut outcomes = vec![
        rows::verify(seed.unwrap_or(1)),
        paper::corollary(),
        paper::examples(),
        generated::require_fresh(),
    ];
    if let Some(version) = version {
        let seed = seed.unwrap_or(SystemTime::UNIX_EPOCH.elapsed()?.as_secs());
        println!(
            "Comparing with PARI {version}; repeat with `cargo xtask verify --pari --seed {seed}`."
        );
        outcomes.extend([
            pari::at_one_prime(seed),
            pari::whole_fields(seed),
            pari::derived_tables(seed),
            pari::ideals(seed),
            pari::tables(seed),
        ]);
    }
    let failures: Vec<String> = outcomes
        .into_iter()
        .filter_map(|outcome| outcome.err().map(|error| error.to_string()))
        .collect();
    if !failures.is_empty() {
        return Err(failures.join("\n").into());
    }
    println!("All verified.");
    Ok(())
}
