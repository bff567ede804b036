//! Polynomials for tests and benchmarks: seeded random ones with deep types, and the families of
//! Guàrdia, Nart and Pauli.

use montes_algebra::{BigInt, Budget, Prime, ZPoly};
use montes_integer::random::Random;

/// A prime, mostly small enough for wild ramification.
pub fn prime(random: &mut Random) -> Prime {
    Prime::new(*random.pick(&[
        2,
        2,
        2,
        2,
        3,
        3,
        3,
        5,
        5,
        7,
        13,
        101,
        (1 << 31) - 1,
        (1u128 << 89) - 1,
    ]))
    .expect("a prime")
}

fn below_degree(degree: usize, bits: u64, random: &mut Random) -> ZPoly {
    (0..degree)
        .map(|_| {
            if random.below(3) == 0 {
                BigInt::ZERO
            } else {
                random.signed(bits)
            }
        })
        .collect()
}

/// A separable monic polynomial of degree at most `most`, whose roots cluster at p.
///
/// It is a perturbed product of members of a few towers φ ↦ φ^k + p^j·(lower terms), which share
/// their lower floors. Here p may be any integer above 1.
pub fn deep(p: &BigInt, most: usize, random: &mut Random) -> ZPoly {
    loop {
        let start = 1 + random.below(3.min(most as u64)) as usize;
        let mut pool = vec![(
            &ZPoly::monomial(1, start) + &below_degree(start, 3, random),
            0,
        )];
        for _ in 0..random.below(7) {
            let (phi, height) =
                pool[pool.len() - 1 - random.below(2.min(pool.len() as u64)) as usize].clone();
            let k = *random.pick(&[1, 2, 2, 2, 3, 4]);
            if phi.degree() * k <= most {
                let height = height * k as u32
                    + 1
                    + random.below(if random.clone().below(9) == 0 { 40 } else { 4 }) as u32;
                let length = 1 + random.below((phi.degree() * k) as u64) as usize;
                pool.push((
                    &phi.pow(k) + &below_degree(length, 3, random).scaled(&p.pow(height)),
                    height,
                ));
            }
        }
        let (mut f, mut height) = pool[pool.len() - 1].clone();
        for _ in 0..random.below(4) {
            let (g, more) = random.pick(&pool);
            if f.degree() + g.degree() <= most {
                (f, height) = (&f * g, height + more);
            }
        }
        if random.below(4) > 0 {
            f = &f
                + &below_degree(f.degree(), 3, random)
                    .scaled(&p.pow(1 + random.below(u64::from(height) + 9) as u32));
        }
        if f.height() < 3_000 && f.require_separable(&Budget::unlimited()).is_ok() {
            return f;
        }
    }
}

/// (cx + d)^n·f((ax + b)/(cx + d)) for a random integer matrix of determinant 1, or `None` if that
/// has a lower degree. The algebra and the index are those of f.
pub fn moved(f: &ZPoly, random: &mut Random) -> Option<ZPoly> {
    let flipped = f.shifted(&random.signed(2));
    (flipped.coefficients()[0] != BigInt::ZERO)
        .then(|| flipped.reversed().shifted(&random.signed(3)).primitive())
}

/// The families of Guàrdia, Nart and Pauli, as expressions.
pub mod families {
    /// (x + 1 + p + ⋯ + p^r)^n + p^k.
    pub fn a(p: u64, n: u64, k: u64, r: u32) -> String {
        format!("(x+{})^{n}+{p}^{k}", (0..=r).map(|i| p.pow(i)).sum::<u64>())
    }

    /// (x² - 2x + 4)³ + p^k.
    pub fn b(p: u64, k: u64) -> String {
        format!("(x^2-2*x+4)^3+{p}^{k}")
    }

    /// ((x⁶ + 4px³ + 3p²x² + 4p²)² + p⁶)³ + p^k.
    pub fn c(p: u64, k: u64) -> String {
        format!("((x^6+4*{p}*x^3+3*{p}^2*x^2+4*{p}^2)^2+{p}^6)^3+{p}^{k}")
    }

    /// (x^(l-1) + ⋯ + x + 1)^n + p^k.
    pub fn d(l: u64, p: u64, n: u64, k: u64) -> String {
        format!(
            "({}1)^{n}+{p}^{k}",
            (1..l).rev().map(|i| format!("x^{i}+")).collect::<String>()
        )
    }

    /// The polynomial E_j, for 1 ≤ j ≤ 8, which has Okutsu depth j and degree 2, 4, 12, 36, 72,
    /// 144, 432 or 864.
    pub fn e(p: u64, j: usize) -> String {
        let mut tower = vec![format!("(x^2+{p})")];
        while tower.len() < j {
            let (e, q) = (|i: usize| &tower[i - 1], p - 1);
            tower.push(match tower.len() {
                1 => format!("({}^2+{q}*{p}^3*x)", e(1)),
                2 => format!("({}^3+{p}^11)", e(2)),
                3 => format!("({}^3+{p}^29*x*{})", e(3), e(2)),
                4 => format!("({}^2+{q}*{p}^42*x*{}*{}^2)", e(4), e(1), e(3)),
                5 => format!("({}^2+{p}^88*x*{}*{})", e(5), e(3), e(4)),
                6 => format!("({}^3+{p}^295*{}*{}*{})", e(6), e(2), e(4), e(5)),
                _ => format!(
                    "({}^2+{q}*{p}^632*x*{}*{}^2*{}^2*{})",
                    e(7),
                    e(1),
                    e(2),
                    e(3),
                    e(6)
                ),
            });
        }
        tower.swap_remove(j - 1)
    }
}
