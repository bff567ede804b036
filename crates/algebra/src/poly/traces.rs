//! The degrees of the factors of a short polynomial over F_p, from the traces of the Frobenius map.
//!
//! On F_p\[x\]/f, the k-th power of that map has as its trace the number of roots of f in F_(p^k). If p
//! exceeds the degree, the trace gives that number exactly, and no gcd is needed.

use montes_integer::ring::{Ring, WordMod};
use smallvec::SmallVec;

pub const MOST_DEGREE: usize = 8;
/// With p below 2^28, a word holds the sum of all the products that make up one coefficient.
pub const PRIME_BITS: u32 = 28;

/// The degrees of the factors of a monic squarefree f, rising, if f and the prime are of a size for this.
pub fn degrees(field: &WordMod, f: &[u64]) -> Option<SmallVec<[usize; 8]>> {
    let n = f.len() - 1;
    if field.modulus() <= n as u64 || field.modulus() >> PRIME_BITS != 0 {
        return None;
    }
    let [in_p, in_square, in_cube, in_fourth] = match n {
        3 => Residues::<3>::new(field, f).root_counts(),
        4 => Residues::<4>::new(field, f).root_counts(),
        5 => Residues::<5>::new(field, f).root_counts(),
        6 => Residues::<6>::new(field, f).root_counts(),
        7 => Residues::<7>::new(field, f).root_counts(),
        8 => Residues::<8>::new(field, f).root_counts(),
        _ => return None,
    };
    let mut degrees = SmallVec::new();
    let mut left = n;
    let roots_and_earlier = [
        (in_p, 0),
        (in_square, in_p),
        (in_cube, in_p),
        (in_fourth, in_square),
    ];
    for (d, (roots, earlier)) in (1..=n / 2).zip(roots_and_earlier) {
        let new = (roots - earlier) as usize;
        (0..new / d).for_each(|_| degrees.push(d));
        left -= new;
    }
    if left > 0 {
        degrees.push(left);
    }
    Some(degrees)
}

/// F_p\[x\]/f, for f of degree N.
struct Residues<const N: usize> {
    field: WordMod,
    /// Row k is x^(N + k).
    high_powers: [[u64; N]; N],
}

impl<const N: usize> Residues<N> {
    #[inline]
    fn new(field: &WordMod, f: &[u64]) -> Self {
        let first: [u64; N] = std::array::from_fn(|i| field.neg(&f[i]));
        let mut high_powers = [first; N];
        for k in 1..N {
            let before = high_powers[k - 1];
            for i in 0..N {
                let shifted = if i == 0 { 0 } else { before[i - 1] };
                high_powers[k][i] = field.small(shifted + before[N - 1] * first[i]);
            }
        }
        Self {
            field: *field,
            high_powers,
        }
    }

    /// The residue of a product whose coefficients are not yet reduced.
    #[inline(always)]
    fn reduced(&self, product: &[u64]) -> [u64; N] {
        let mut sums = [0; N];
        sums.copy_from_slice(&product[..N]);
        for k in 0..N {
            let c = self.field.small(product[N + k]);
            for (sum, entry) in sums.iter_mut().zip(&self.high_powers[k]) {
                *sum += c * entry;
            }
        }
        for sum in &mut sums {
            *sum = self.field.small(*sum);
        }
        sums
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
            let mut shifted = [0; 2 * MOST_DEGREE + 1];
            for i in 0..N {
                shifted[2 * i + 1] += power[i] * power[i];
                for j in 0..N {
                    if j < i {
                        shifted[i + j + 1] += 2 * power[i] * power[j];
                    }
                }
            }
            power = self.reduced(&shifted[usize::from(p >> bit & 1 == 0)..]);
        }
        power
    }

    /// The numbers of roots in F_(p^k), for k from 1 to N/2.
    #[inline(never)]
    fn root_counts(&self) -> [u64; MOST_DEGREE / 2] {
        let mut matrix = [self.x_to_the_p(); N];
        matrix[0] = std::array::from_fn(|i| u64::from(i == 0));
        for k in 2..N {
            let mut product = [0; 2 * MOST_DEGREE];
            for i in 0..N {
                for j in 0..N {
                    product[i + j] += matrix[k - 1][i] * matrix[1][j];
                }
            }
            matrix[k] = self.reduced(&product);
        }
        let entry = |a: &[[u64; N]; N], b: &[[u64; N]; N], i: usize, j: usize| -> u64 {
            (0..N).map(|k| a[i][k] * b[k][j]).sum()
        };
        let trace = |a, b| self.field.small((0..N).map(|i| entry(a, b, i, i)).sum());
        let mut counts = [0; MOST_DEGREE / 2];
        counts[0] = self.field.small((0..N).map(|i| matrix[i][i]).sum());
        if N >= 4 {
            counts[1] = trace(&matrix, &matrix);
        }
        if N >= 6 {
            let mut square = matrix;
            for (i, row) in square.iter_mut().enumerate().skip(1) {
                for (j, c) in row.iter_mut().enumerate() {
                    *c = self.field.small(entry(&matrix, &matrix, i, j));
                }
            }
            counts[2] = trace(&square, &matrix);
            if N >= 8 {
                counts[3] = trace(&square, &square);
            }
        }
        counts
    }
}
