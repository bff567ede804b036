//! The 87 rows, proved and sampled, in both editions.

use crate::Outcome;
use itertools::Itertools;
use montes_algebra::Budget;
use montes_sextic::Tables;
use montes_sextic::check::{self, Finding, Reference, Triple};
use montes_table::{Family, Fault};
use rayon::prelude::*;
use std::collections::BTreeMap;

const PER_ROW: usize = 1_000;
const BOX: i64 = 50;
/// A row with no bound on v_p(D) must be sampled at least this far.
const DEPTH: u64 = 40;
/// What the run is expected to find. It is not told these in any other way.
const ERRATA: [&str; 5] = ["E14", "E15", "F22", "F23", "F24"];

#[derive(Clone, Copy, Default)]
struct Coverage {
    members: usize,
    deepest: u64,
    prime_bits: u64,
}

/// The coverage of each row, and the first finding against each.
fn sample(
    tables: &Tables,
    samples: &[(Triple, Reference)],
) -> (BTreeMap<&'static str, Coverage>, BTreeMap<String, Finding>) {
    let (mut coverage, mut findings) = (BTreeMap::<_, Coverage>::new(), BTreeMap::new());
    let outcomes: Vec<_> = samples
        .par_iter()
        .map(|(triple, reference)| triple.check(tables, reference))
        .collect();
    for (outcome, (triple, _)) in outcomes.into_iter().zip(samples) {
        match outcome {
            Ok(label) => {
                let (own, p) = (coverage.entry(label).or_default(), &triple.p);
                let scale = (p.valuation(triple.f.a()).unwrap_or(u64::MAX) / 5)
                    .min(p.valuation(triple.f.b()).unwrap_or(0) / 6);
                own.members += 1;
                own.deepest = own
                    .deepest
                    .max(p.valuation(triple.f.discriminant()).unwrap_or(0) - 30 * scale);
                own.prime_bits = own.prime_bits.max(p.value().bits());
            }
            Err(finding) => drop(
                findings
                    .entry(finding.rows.join(" and "))
                    .or_insert(*finding),
            ),
        }
    }
    (coverage, findings)
}

fn describe(finding: &Finding, options: &str) -> String {
    let triple = &finding.triple;
    format!(
        "{} at {}: {}. See `{}{options}`",
        triple.f.polynomial(),
        triple.p,
        finding.problem,
        triple.command()
    )
}

pub fn verify(seed: u64) -> Outcome {
    let (corrected, printed) = (Tables::corrected(), Tables::as_printed());
    let triples = [
        check::small_box(BOX),
        check::aimed(corrected, PER_ROW, seed),
    ]
    .concat();
    let referee = |triple: Triple| match triple.reference() {
        Ok(reference) => Ok((triple, reference)),
        Err(error) => Err(format!(
            "{error}. See `montes local \"{}\" -p {} --certify`",
            triple.f.polynomial(),
            triple.p
        )),
    };
    let samples = triples
        .into_par_iter()
        .map(referee)
        .collect::<Result<Vec<_>, _>>()?;
    let (coverage, findings) = sample(corrected, &samples);
    let mut failures = findings
        .iter()
        .map(|(rows, finding)| format!("rows [{rows}]: {}", describe(finding, "")))
        .collect_vec();

    let (family, budget) = (Family::parse("x^6+ax+b")?, &Budget::unlimited());
    let (rows, faults) = check::prove(corrected, budget)?;
    failures.extend(
        faults
            .iter()
            .map(|finding| finding.describe(&family, &rows)),
    );
    if faults.is_empty() {
        println!(
            "Proved: all {} rows, bases included, for all a, b and p. With the rescaling rule they are a partition.",
            corrected.rows().count()
        );
    }
    let (rows, faults) = check::prove(printed, budget)?;
    let refuted = faults.iter().map(|finding| match finding.fault {
        Fault::False(row, _) => rows[row].name.as_str(),
        _ => "another fault",
    });
    faults
        .iter()
        .for_each(|finding| println!("Refuted as printed, {}.", finding.describe(&family, &rows)));

    println!(
        "The code that evaluates the rows, on {} triples, with every irreducible |a|, |b| ≤ {BOX} at 2, 3, 5 and 7.\nRow  Members  Max v(D)  ",
        samples.len()
    );
    for row in corrected.rows() {
        let (label, own) = (
            row.label(),
            coverage.get(row.label()).copied().unwrap_or_default(),
        );
        println!("{label:<4} {:>7} {:>9}", own.members, own.deepest);
        let shallow = row.text().v_poly_disc.starts_with('≥') && own.deepest < DEPTH;
        if own.members < PER_ROW || shallow || label.starts_with('H') && own.prime_bits <= 64 {
            failures.push(format!(
                "row {label} was not reached often, deeply or widely enough"
            ));
        }
    }

    let errata = sample(printed, &samples).1;
    errata.iter().for_each(|(row, finding)| {
        println!("erratum {row}: {}", describe(finding, " --as-printed"))
    });
    if !errata.keys().eq(ERRATA) || !refuted.sorted().eq(ERRATA) {
        failures.push(format!(
            "the tables as printed should fail in exactly {}",
            ERRATA.join(", ")
        ));
    }
    if failures.is_empty() {
        Ok(())
    } else {
        Err(failures.join("\n").into())
    }
}
