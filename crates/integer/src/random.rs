//! A seeded generator, so that every run does the same work.

use num_bigint::{BigInt, BigUint};

/// The SplitMix64 generator.
#[derive(Clone, Debug)]
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// An integer in `0..bound`.
    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.word()) * u128::from(bound)) >> 64) as u64
    }

    /// An integer in `low..=high`.
    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        low + self.below((high - low + 1) as u64) as i64
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.below(choices.len() as u64) as usize]
    }

    /// An integer in `0..2^bits`.
    pub fn bits(&mut self, bits: u64) -> BigUint {
        let halves = bits.div_ceil(32);
        BigUint::new((0..halves).map(|_| self.word() as u32).collect()) >> (32 * halves - bits)
    }

    /// An integer of either sign, below `2^bits` in size.
    pub fn signed(&mut self, bits: u64) -> BigInt {
        let size = BigInt::from(self.bits(bits));
        if self.below(2) == 0 { size } else { -size }
    }
}
