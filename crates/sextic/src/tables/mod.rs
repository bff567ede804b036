//! The four tables, in either edition.

mod errata;
mod printed;

use crate::row::{Edition, PaperRow, RowText};
use montes_algebra::{BigUint, Prime};
use num_traits::ToPrimitive;
use std::sync::LazyLock;

/// Tables I-IV, for p = 2, 3, 5 and p > 5.
#[derive(Clone, Debug)]
pub struct Tables([Vec<PaperRow>; 4]);

impl Tables {
    /// The tables with E14, E15, F22, F23 and F24 mended.
    pub fn corrected() -> &'static Self {
        static TABLES: LazyLock<Tables> = LazyLock::new(|| Tables::edition(&errata::CORRECTIONS));
        &TABLES
    }

    /// The tables as the paper prints them. Five rows give wrong answers.
    pub fn as_printed() -> &'static Self {
        static TABLES: LazyLock<Tables> = LazyLock::new(|| Tables::edition(&[]));
        &TABLES
    }

    fn edition(corrections: &[RowText]) -> Self {
        let tables = [
            &printed::TABLE_I[..],
            &printed::TABLE_II,
            &printed::TABLE_III,
            &printed::TABLE_IV,
        ];
        let compile = |text: &RowText| match corrections
            .iter()
            .find(|correction| correction.label == text.label)
        {
            Some(correction) => PaperRow::new(*correction, Edition::Corrected),
            None if errata::CORRECTIONS
                .iter()
                .any(|wrong| wrong.label == text.label) =>
            {
                PaperRow::new(*text, Edition::Wrong)
            }
            None => PaperRow::new(*text, Edition::Printed),
        };
        Self(tables.map(|table| table.iter().map(compile).collect()))
    }

    /// All 87 rows, in the paper's order.
    pub fn rows(&self) -> impl Iterator<Item = &PaperRow> {
        self.0.iter().flatten()
    }
}

/// The least prime that each table is for.
pub const LEAST_PRIMES: [u8; 4] = [2, 3, 5, 7];

fn place_of_table(p: &BigUint) -> usize {
    let place = LEAST_PRIMES
        .iter()
        .position(|&least| p.to_u8() == Some(least));
    place.unwrap_or(LEAST_PRIMES.len() - 1)
}

pub fn least_prime_of_table(p: &BigUint) -> &'static Prime {
    static PRIMES: LazyLock<[Prime; 4]> =
        LazyLock::new(|| LEAST_PRIMES.map(|p| Prime::new(p).expect("a prime")));
    &PRIMES[place_of_table(p)]
}

/// What the `montes` crates share of this type, outside its stable interface.
#[doc(hidden)]
impl Tables {
    pub fn table_for(&self, p: &BigUint) -> &[PaperRow] {
        &self.0[place_of_table(p)]
    }

    /// A copy with one row changed, for showing that the checks can fail.
    pub fn altered(&self, label: &str, change: impl Fn(RowText) -> RowText) -> Self {
        let copy = |row: &PaperRow| {
            if row.label() == label {
                PaperRow::new(change(*row.text()), Edition::Printed)
            } else {
                row.clone()
            }
        };
        Self(
            self.0
                .each_ref()
                .map(|table| table.iter().map(copy).collect()),
        )
    }
}
