//! Complex roots in fixed point, by the iteration of Durand and Kerner. They only guide a search.

use montes_algebra::{BigInt, Budget, Result, ZPoly};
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

/// The precision at which the iteration starts. Most of its steps are taken there.
const FIRST_BITS: u64 = 128;
/// The steps that are allowed at any precision, apart from those that tell close roots apart.
const STEPS: u64 = 200;

/// The roots of a separable f, usually to about half the `bits` or better.
pub fn roots(f: &ZPoly, bits: u64, budget: &Budget) -> Result<Vec<Fixed>> {
    let n = f.degree();
    let radius = radius_bits(f);
    let mut precision = bits.min(FIRST_BITS);
    let mut roots: Vec<Fixed> = (0..n).map(|k| spiral(k, n, precision + radius)).collect();
    while precision < bits {
        improve(f, &mut roots, precision, STEPS + precision, budget)?;
        let gain = precision.min(bits - precision);
        // Roots that have met at the low precision are moved apart.
        for (k, root) in roots.iter_mut().enumerate() {
            *root = Fixed::new(&root.re << gain, &root.im << gain)
                + spiral(k, n, gain.max(SPIRAL_BITS));
        }
        precision += gain;
    }
    improve(f, &mut roots, bits, STEPS + 4 * bits, budget)?;
    Ok(roots)
}

/// The roots are at most twice 2 to this power (Fujiwara).
fn radius_bits(f: &ZPoly) -> u64 {
    let n = f.degree();
    let size = |i: usize| (f.coefficients()[i].bits() + 1).saturating_sub(f.leading().bits());
    (0..n)
        .map(|i| size(i).div_ceil((n - i) as u64))
        .max()
        .unwrap_or(0)
}

const SPIRAL_BITS: u64 = 20;

/// Point k of n at a distance of about 2^`bits` from 0. No symmetry of a polynomial fixes these points.
fn spiral(k: usize, n: usize, bits: u64) -> Fixed {
    let (sine, cosine) = (0.7 + std::f64::consts::TAU * k as f64 / n as f64).sin_cos();
    let distance = 1e6 + 1e3 * k as f64;
    let scaled =
        |c: f64| BigInt::from_f64(c * distance).unwrap_or_default() << (bits - SPIRAL_BITS);
    Fixed::new(scaled(cosine), scaled(sine))
}

/// Takes each z to z - f(z)/(a·Π(z - w)), over the other roots w, until all the steps are small.
fn improve(
    f: &ZPoly,
    roots: &mut [Fixed],
    bits: u64,
    most_steps: u64,
    budget: &Budget,
) -> Result<()> {
    let n = roots.len();
    // A step much longer than the circle that holds the roots comes from rounding.
    let longest_step = bits + radius_bits(f) + 16;
    for _ in 0..most_steps {
        let mut largest = 0;
        for i in 0..n {
            budget.check_before(n * (bits as usize / 64).pow(2) * 8)?;
            let mut below = Fixed::from(f.leading() << bits);
            for j in (0..n).filter(|&j| j != i) {
                below = times(&below, &(&roots[i] - &roots[j]), bits);
            }
            let above = evaluate(f, &roots[i], bits) * below.conj();
            let norm = below.norm_sqr().max(BigInt::one());
            let step = Fixed::new((above.re << bits) / &norm, (above.im << bits) / &norm);
            let length = step.re.bits().max(step.im.bits());
            let excess = length.saturating_sub(longest_step);
            roots[i] -= Fixed::new(step.re >> excess, step.im >> excess);
            largest = largest.max(length);
        }
        if largest < bits / 2 {
            break;
        }
    }
    Ok(())
}

#[test]
fn roots_that_are_close_or_far_are_found() {
    let bits = 2000;
    for text in [
        "x^24 - 7^40",
        "(x - 5)^3*10^90 - 2",
        "x^5 - 2*(10^30*x - 1)^2",
        "(x^2 + 10^80)*(x^3 - 2)",
    ] {
        let f: ZPoly = text.parse().unwrap();
        let found = roots(&f, bits, &Budget::unlimited()).unwrap();
        // The product of the x - z is f, which one value far from all the roots shows.
        let far = Fixed::from(BigInt::one() << (bits + 200));
        let lead = Fixed::from(f.leading() << bits);
        let product = found
            .iter()
            .fold(lead, |product, z| times(&product, &(&far - z), bits));
        let error = &product - evaluate(&f, &far, bits);
        assert!(
            error.re.bits().max(error.im.bits()) + bits / 2 < product.re.bits(),
            "{text}"
        );
    }
}
