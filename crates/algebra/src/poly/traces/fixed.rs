//! The traces for each low degree, with all the loops of a fixed length.

use montes_integer::ring::{Ring, WordMod};
use std::marker::PhantomData;
use std::ops::{Add, AddAssign};

pub const MOST_DEGREE: usize = 8;

/// A sum of products of residues that is not yet reduced.
pub trait Sum: Copy + Default + From<u64> + Add<Output = Self> + AddAssign {
    /// Whether it has room for 64 products.
    fn suits(field: &WordMod) -> bool;
    fn product(a: u64, b: u64) -> Self;
    fn modulo(self, field: &WordMod) -> u64;

    /// A congruent word that can stand for a residue in 9 products, if this is a sum of at most 8.
    #[inline(always)]
    fn factor(self, field: &WordMod) -> u64 {
        self.modulo(field)
    }
}

impl Sum for u64 {
    #[inline(always)]
    fn suits(field: &WordMod) -> bool {
        field.modulus() >> 29 == 0
    }
    #[inline(always)]
    fn product(a: u64, b: u64) -> Self {
        a * b
    }
    #[inline(always)]
    fn modulo(self, field: &WordMod) -> u64 {
        field.small(self)
    }
    #[inline(always)]
    fn factor(self, field: &WordMod) -> u64 {
        if field.modulus() >> 19 == 0 {
            self
        } else {
            self.modulo(field)
        }
    }
}

impl Sum for u128 {
    #[inline(always)]
    fn suits(field: &WordMod) -> bool {
        field.modulus() >> 61 == 0
    }
    #[inline(always)]
    fn product(a: u64, b: u64) -> Self {
        Self::from(a) * Self::from(b)
    }
    #[inline(always)]
    fn modulo(self, field: &WordMod) -> u64 {
        field.reduce_double(self)
    }
}

/// For a degree from 3 to [`MOST_DEGREE`].
#[inline]
pub fn count_roots<S: Sum>(field: &WordMod, f: &[u64], counts: &mut [u64]) {
    let found = match f.len() - 1 {
        3 => Residues::<S, 3>::new(field, f).root_counts(),
        4 => Residues::<S, 4>::new(field, f).root_counts(),
        5 => Residues::<S, 5>::new(field, f).root_counts(),
        6 => Residues::<S, 6>::new(field, f).root_counts(),
        7 => Residues::<S, 7>::new(field, f).root_counts(),
        _ => Residues::<S, 8>::new(field, f).root_counts(),
    };
    counts[..found.len()].copy_from_slice(&found);
}

/// F_p\[x\]/f, for f of degree N.
struct Residues<S, const N: usize> {
    sums: PhantomData<S>,
    field: WordMod,
    /// Row k is x^(N + k).
    high_powers: [[u64; N]; N],
}

impl<S: Sum, const N: usize> Residues<S, N> {
    #[inline]
    fn new(field: &WordMod, f: &[u64]) -> Self {
        let first: [u64; N] = std::array::from_fn(|i| field.neg(&f[i]));
        let mut high_powers = [first; N];
        for k in 1..N {
            let before = high_powers[k - 1];
            for i in 0..N {
                let shifted = if i == 0 { 0 } else { before[i - 1] };
                high_powers[k][i] =
                    (S::from(shifted) + S::product(before[N - 1], first[i])).modulo(field);
            }
        }
        Self {
            sums: PhantomData,
            field: *field,
            high_powers,
        }
    }

    /// The residue of a product whose coefficients are not yet reduced.
    #[inline(always)]
    fn reduced(&self, product: &[S]) -> [u64; N] {
        let mut sums = [S::default(); N];
        sums.copy_from_slice(&product[..N]);
        for k in 0..N {
            let c = product[N + k].factor(&self.field);
            for (sum, entry) in sums.iter_mut().zip(&self.high_powers[k]) {
                *sum += S::product(c, *entry);
            }
        }
        let mut residue = [0; N];
        for (c, sum) in residue.iter_mut().zip(sums) {
            *c = sum.modulo(&self.field);
        }
        residue
    }

    #[inline]
    fn x_to_the_p(&self) -> [u64; N] {
        let p = self.field.modulus();
        let mut bits_left = p.ilog2();
        while p >> (bits_left - 1) < N as u64 {
            bits_left -= 1;
        }
        let mut power = [0; N];
        power[(p >> bits_left) as usize] = 1;
        for bit in (0..bits_left).rev() {
            // This is x times the square, so the square itself starts one place up.
            let mut shifted = [S::default(); 2 * MOST_DEGREE + 1];
            for i in 0..N {
                shifted[2 * i + 1] += S::product(power[i], power[i]);
                for j in 0..N {
                    if j < i {
                        shifted[i + j + 1] += S::product(2 * power[i], power[j]);
                    }
                }
            }
            power = self.reduced(&shifted[usize::from(p >> bit & 1 == 0)..]);
        }
        power
    }

    #[inline(always)]
    fn entry_of_product(a: &[[u64; N]; N], b: &[[u64; N]; N], i: usize, j: usize) -> S {
        let mut sum = S::default();
        for (c, row) in a[i].iter().zip(b) {
            sum += S::product(*c, row[j]);
        }
        sum
    }

    #[inline(always)]
    fn trace_of_product(&self, a: &[[u64; N]; N], b: &[[u64; N]; N]) -> u64 {
        let mut sum = S::default();
        for i in 0..N {
            sum += Self::entry_of_product(a, b, i, i);
        }
        sum.modulo(&self.field)
    }

    /// The numbers of roots in F_(p^k), for k from 1 to N/2.
    #[inline(never)]
    fn root_counts(&self) -> [u64; MOST_DEGREE / 2] {
        let mut matrix = [self.x_to_the_p(); N];
        matrix[0] = std::array::from_fn(|i| u64::from(i == 0));
        for k in 2..N {
            let mut product = [S::default(); 2 * MOST_DEGREE];
            for i in 0..N {
                for j in 0..N {
                    product[i + j] += S::product(matrix[k - 1][i], matrix[1][j]);
                }
            }
            matrix[k] = self.reduced(&product);
        }
        let mut counts = [0; MOST_DEGREE / 2];
        counts[0] = self.field.small((0..N).map(|i| matrix[i][i]).sum());
        if N >= 4 {
            counts[1] = self.trace_of_product(&matrix, &matrix);
        }
        if N >= 6 {
            let mut square = matrix;
            for (i, row) in square.iter_mut().enumerate().skip(1) {
                for (j, c) in row.iter_mut().enumerate() {
                    *c = Self::entry_of_product(&matrix, &matrix, i, j).modulo(&self.field);
                }
            }
            counts[2] = self.trace_of_product(&square, &matrix);
            if N >= 8 {
                counts[3] = self.trace_of_product(&square, &square);
            }
        }
        counts
    }
}
