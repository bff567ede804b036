//! From relations to a congruence of squares.

use super::base::Base;
use crate::ring::{Montgomery, Ring};
use crate::{gcd, limbs};
use num_bigint::BigUint;
use std::collections::HashMap;
use std::collections::hash_map::Entry;

/// The dependencies that are tried.
const SPARE: usize = 64;

/// root² is `large` times the product of the columns' numbers, modulo n.
#[derive(Clone)]
pub struct Relation {
    pub root: u128,
    pub columns: Vec<u16>,
    pub large: u64,
}

pub struct Relations<'a> {
    n: &'a BigUint,
    base: &'a Base,
    /// The first relation with each large prime.
    partial: HashMap<u64, Relation>,
    /// One relation with no large prime, or two with the same.
    full: Vec<Vec<Relation>>,
    /// For each column, a row whose last odd exponent is there: its parities, and which relations it sums.
    pivots: Vec<Option<[Vec<u64>; 2]>>,
}

impl<'a> Relations<'a> {
    pub fn new(n: &'a BigUint, base: &'a Base) -> Self {
        Self {
            n,
            base,
            partial: HashMap::new(),
            full: Vec::new(),
            pivots: vec![None; base.primes.len() + 2],
        }
    }

    pub fn has_room(&self) -> bool {
        self.full.len() < self.pivots.len() + SPARE
    }

    /// Gives a proper divisor of n, once there is one.
    pub fn add(&mut self, relation: Relation) -> Option<BigUint> {
        let group = match self.partial.entry(relation.large) {
            _ if relation.large == 1 => vec![relation],
            Entry::Occupied(first) if first.get().root != relation.root => {
                vec![first.get().clone(), relation]
            }
            entry => {
                entry.or_insert(relation);
                return None;
            }
        };
        let mut parities = vec![0u64; self.pivots.len().div_ceil(64)];
        let mut history = vec![0u64; self.full.len() / 64 + 1];
        group
            .iter()
            .flat_map(|relation| &relation.columns)
            .for_each(|&column| parities[usize::from(column / 64)] ^= 1 << (column % 64));
        history[self.full.len() / 64] = 1 << (self.full.len() % 64);
        self.full.push(group);
        while let Some(&top) = parities.last() {
            if top == 0 {
                parities.pop();
                continue;
            }
            let column = 64 * (parities.len() - 1) + top.ilog2() as usize;
            let Some(pivot) = &self.pivots[column] else {
                self.pivots[column] = Some([parities, history]);
                return None;
            };
            for (row, other) in [&mut parities, &mut history].into_iter().zip(pivot) {
                row.iter_mut()
                    .zip(other)
                    .for_each(|(word, bits)| *word ^= bits);
            }
        }
        self.divisor(&history)
    }

    fn divisor(&self, history: &[u64]) -> Option<BigUint> {
        let ring = Montgomery::<4>::new(self.n);
        let mut left = ring.one();
        let mut right = ring.one();
        let mut exponents = vec![0; self.pivots.len()];
        for (_, group) in self
            .full
            .iter()
            .enumerate()
            .filter(|(i, _)| history[i / 64] >> (i % 64) & 1 == 1)
        {
            right = ring.mul(&right, &ring.small(group[0].large));
            for relation in group {
                left = ring.mul(
                    &left,
                    &ring.enter([relation.root as u64, (relation.root >> 64) as u64, 0, 0]),
                );
                relation
                    .columns
                    .iter()
                    .for_each(|&column| exponents[usize::from(column)] += 1);
            }
        }
        let mut word = 1u64;
        for (p, exponent) in [2].iter().chain(&self.base.primes).zip(&exponents[1..]) {
            for _ in 0..exponent / 2 {
                if word >> 48 != 0 {
                    right = ring.mul(&right, &ring.small(std::mem::replace(&mut word, 1)));
                }
                word *= u64::from(*p);
            }
        }
        let difference = ring.sub(&left, &ring.mul(&right, &ring.small(word)));
        Some(gcd(&limbs::to_biguint(&difference), self.n))
            .filter(|divisor| divisor.bits() > 1 && divisor < self.n)
    }
}
