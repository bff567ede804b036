//! Complex roots in fixed point, by the iteration of Durand and Kerner. They only guide a search.

use montes_algebra::{BigInt, Budget, Result, ZPoly};
use montes_integer::Pacing;
use num_complex::Complex;
use num_traits::{FromPrimitive, One, Zero};

/// A complex number times 2^bits.
pub type Fixed = Complex<BigInt>;

pub fn evaluate(g: &ZPoly, z: &Fixed, bits: u64) -> Fixed {
    g.coefficients()
        .iter()
        .rev()
        .fold(Fixed::zero(), |sum, c| times(&sum, z, bits) + (c << bits))
}

fn times(a: &Fixed, b: &Fixed, bits: u64) -> Fixed {
    let product = a * b;
    Fixed::new(product.re >> bits, product.im >> bits)
}

/// The roots of a separable f, usually to about half the `bits` or better.
pub fn roots(f: &ZPoly, bits: u64, budget: &Budget) -> Result<Vec<Fixed>> {
    let n = f.degree();
    let sizes = f.coefficients()[..n].iter().zip((1..=n as u64).rev());
    let radius = sizes
        .map(|(c, k)| {
            (c.bits() + 1)
                .saturating_sub(f.leading().bits())
                .div_ceil(k)
        })
        .max()
        .unwrap_or(0);
    let start = |k: usize| {
        let (sine, cosine) = (0.7 + std::f64::consts::TAU * k as f64 / n as f64).sin_cos();
        let scaled = |c: f64| {
            BigInt::from_f64(c * (1e6 + 1e3 * k as f64)).unwrap_or_default() << (bits + radius - 20)
        };
        Fixed::new(scaled(cosine), scaled(sine))
    };
    let mut roots: Vec<Fixed> = (0..n).map(start).collect();
    for _ in 0..200 + 4 * bits {
        let mut largest = 0;
        for i in 0..n {
            budget.check_before(n * (bits as usize / 64).pow(2) * 8)?;
            let lead = Fixed::from(f.leading() << bits);
            let below = (0..n).filter(|&j| j != i).fold(lead, |product, j| {
                times(&product, &(&roots[i] - &roots[j]), bits)
            });
            let (above, norm) = (
                evaluate(f, &roots[i], bits) * below.conj(),
                below.norm_sqr().max(BigInt::one()),
            );
            let step = Fixed::new((above.re << bits) / &norm, (above.im << bits) / &norm);
            largest = largest.max(step.re.bits()).max(step.im.bits());
            roots[i] -= step;
        }
        if largest < bits / 2 {
            break;
        }
    }
    Ok(roots)
}
