//! The polynomial of a uniformiser over the unramified subfield T, from the traces of its powers.

use super::local_field::LocalField;
use super::residue::Root;
use super::wildness;
use montes_algebra::poly::{self, Poly, Quotient};
use montes_algebra::{BigInt, Budget, Error, Prime, Reduction, Result, ZPoly};
use montes_integer::ring::{Modular, Ring};
use montes_integer::with_modulus;

/// O_L modulo p^N, as numerators over p^k with coefficients modulo p^(N + 2k).
///
/// A product is off by a multiple of p^N, and its factors are integers, so errors do not grow.
struct Integers<'a, R: Modular> {
    ring: &'a R,
    phi: &'a [R::El],
    numerators: Quotient<'a, R>,
    denominator: R::El,
    budget: &'a Budget<'a>,
}

impl<R: Modular> Integers<'_, R> {
    fn constant(&self, c: &BigInt) -> Poly<R::El> {
        let numerator = self.ring.mul(&self.ring.reduce(c), &self.denominator);
        poly::monomial(self.ring, numerator, 0)
    }

    fn divided(&self, c: &R::El) -> R::El {
        self.ring.div_rem(c, &self.denominator).0
    }

    fn product(&self, a: &Poly<R::El>, b: &Poly<R::El>) -> Result<Poly<R::El>> {
        self.budget.check()?;
        let product = self.numerators.mul(a, b);
        Ok(poly::trimmed(
            self.ring,
            product.iter().map(|c| self.divided(c)).collect(),
        ))
    }

    fn evaluate(&self, g: &ZPoly, at: &Poly<R::El>) -> Result<Poly<R::El>> {
        let mut value = Poly::new();
        for c in g.coefficients().iter().rev() {
            value = poly::add(self.ring, &self.product(&value, at)?, &self.constant(c));
        }
        Ok(value)
    }

    /// The root of U above a root modulo π, to the power `wanted` of π, by Newton's method.
    fn lift(&self, root: &Root, generator: &Poly<R::El>, wanted: u64) -> Result<Poly<R::El>> {
        let derivative = root.polynomial.derivative();
        let mut t = self.evaluate(&root.value, generator)?;
        let mut inverse = self.evaluate(&root.inverse_derivative, generator)?;
        for _ in 0..wanted.next_power_of_two().ilog2() {
            let step = self.product(&self.evaluate(&root.polynomial, &t)?, &inverse)?;
            t = poly::sub(self.ring, &t, &step);
            let nearly_one = self.product(&self.evaluate(&derivative, &t)?, &inverse)?;
            let correction = poly::sub(self.ring, &self.constant(&2.into()), &nearly_one);
            inverse = self.product(&inverse, &correction)?;
        }
        Ok(t)
    }

    fn padded(&self, a: &[R::El]) -> Vec<R::El> {
        let mut all = a.to_vec();
        all.resize(self.phi.len() - 1, self.ring.zero());
        all
    }

    /// The traces of z·x^(n-1), …, z·x, z, for a numerator z. By Euler, Σ Tr(z·x^i)/X^(i+1) = (z·φ' mod φ)/φ.
    fn trace_form(&self, z: &Poly<R::El>) -> Result<Vec<R::El>> {
        let above = self
            .numerators
            .mul(z, &poly::derivative(self.ring, self.phi));
        let shifted = [&self.padded(&[])[..], &above[..]].concat();
        let (quotient, _) = poly::div_rem_within(self.ring, &shifted, self.phi, self.budget)?;
        Ok(self.padded(&quotient))
    }

    /// The traces to Q_p of π^k·t^j, for each k ≤ e and j < f.
    ///
    /// Each is the pairing of a giant step π^(b·stride) with a baby step π^a·t^j, so few products are taken.
    fn traces(
        &self,
        pi: &Poly<R::El>,
        t: &Poly<R::El>,
        e: usize,
        f: usize,
    ) -> Result<Vec<Vec<BigInt>>> {
        let stride = (e / f).isqrt().max(1);
        let giant_step = self.evaluate(&ZPoly::monomial(1, stride), pi)?;
        let mut giant = self.constant(&1.into());
        let mut forms = Vec::new();
        for _ in 0..=e / stride {
            forms.push(self.trace_form(&giant)?);
            giant = self.product(&giant, &giant_step)?;
        }

        let mut traces = vec![Vec::new(); e + 1];
        let mut power = self.constant(&1.into());
        for a in 0..stride {
            let mut baby = power.clone();
            for _ in 0..f {
                let coordinates = self.padded(&baby);
                for (k, form) in (a..=e).step_by(stride).zip(&forms) {
                    self.budget.check()?;
                    let pairing = self.ring.convolve(&coordinates, form);
                    let trace = self.divided(&self.divided(&pairing));
                    traces[k].push(self.ring.lift(&trace).into());
                }
                baby = self.product(&baby, t)?;
            }
            power = self.product(&power, pi)?;
        }
        Ok(traces)
    }
}

/// For each k ≤ e, the traces to Q_p of π^k·t^j for j < f, modulo p^`digits`. Here t lifts the `root`, which is
/// a polynomial in the residue of the `generator`.
pub fn of_uniformiser(
    field: &LocalField,
    generator: &ZPoly,
    root: &Root,
    digits: u64,
    budget: &Budget,
) -> Result<Vec<Vec<BigInt>>> {
    let pi = field.uniformiser(budget)?;
    let modulus = field.p.power(digits + 2 * field.exponent);
    with_modulus!(modulus.magnitude(), ring => {
        let phi = ring.reduce_poly(&field.phi);
        let integers = Integers {
            ring: &ring,
            phi: &phi,
            numerators: Quotient::new(&ring, &phi),
            denominator: ring.reduce(&field.p.power(field.exponent)),
            budget,
        };
        let t = integers.lift(root, &ring.reduce_poly(generator), field.e as u64 * digits)?;
        integers.traces(&ring.reduce_poly(&pi), &t, field.e, field.f)
    })
}

/// The coefficients of E over T = Q_p\[t\]/`unramified`, from the traces that [`of_uniformiser`] gives.
pub fn polynomial(
    traces: &[Vec<BigInt>],
    unramified: &ZPoly,
    p: &Prime,
    digits: u64,
    budget: &Budget,
) -> Result<Vec<ZPoly>> {
    with_modulus!(p.power(digits).magnitude(), ring => {
        let modulus = ring.reduce_poly(unramified);
        let subfield = Quotient::new(&ring, &modulus);
        let inverse = inverse_of_derivative(unramified, p, digits, budget)?;
        let inverse = ring.reduce_poly(&inverse);
        let mut power_sums = Vec::new();
        for absolute in &traces[1..] {
            budget.check()?;
            // By Euler again, s·U' is the polynomial part of U·Σ Tr(s·t^j)/t^(j+1).
            let series = ring.reduce_poly(&absolute.iter().rev().cloned().collect());
            let product = poly::mul(&ring, &series, &modulus);
            let whole: Poly<_> = product.iter().skip(unramified.degree()).cloned().collect();
            power_sums.push(subfield.mul(&whole, &inverse));
        }
        from_power_sums(&ring, &subfield, &power_sums, p, budget)
    })
}

/// 1/U' modulo U and p^`digits`.
fn inverse_of_derivative(
    unramified: &ZPoly,
    p: &Prime,
    digits: u64,
    budget: &Budget,
) -> Result<ZPoly> {
    let derivative = unramified.derivative();
    let first = with_modulus!(p.value(), field => {
        let (above, modulus) = (field.reduce_poly(&derivative), field.reduce_poly(unramified));
        let inverse = poly::inverse_mod(&field, &above, &modulus, budget)?;
        field.lift_poly(&inverse.map_err(|_| Error::check("U has a repeated factor modulo p"))?)
    });
    with_modulus!(p.power(digits).magnitude(), ring => {
        let (derivative, modulus) = (ring.reduce_poly(&derivative), ring.reduce_poly(unramified));
        let subfield = Quotient::new(&ring, &modulus);
        let mut inverse = ring.reduce_poly(&first);
        for _ in 0..digits.next_power_of_two().ilog2() {
            let correction = subfield.sub(&subfield.small(2), &subfield.mul(&derivative, &inverse));
            inverse = subfield.mul(&inverse, &correction);
        }
        Ok(ring.lift_poly(&inverse))
    })
}

/// Newton's identities k·c_k = -Σ s_i·c_(k-i), for E = Σ c_k·x^(e-k).
///
/// Modulo p^N, each step is exact for an s_k that is off by some δ in p^N. That multiplies Σ c_k·z^k by
/// exp(-δ·z^k/k), so all the divisions together lose only ⌊log_p e⌋ digits.
fn from_power_sums<R: Modular>(
    ring: &R,
    subfield: &Quotient<R>,
    power_sums: &[Poly<R::El>],
    p: &Prime,
    budget: &Budget,
) -> Result<Vec<ZPoly>> {
    let mut falling = vec![subfield.one()];
    for k in 1..=power_sums.len() {
        budget.check()?;
        let wild = p.power(wildness(p, k));
        let factor = ring.inverse(&ring.reduce(&(-BigInt::from(k) / &wild)))?;
        let wild = ring.reduce(&wild);
        let mut coefficient = Poly::new();
        for c in &subfield.convolve(&power_sums[..k], &falling) {
            let (quotient, rest) = ring.div_rem(c, &wild);
            if !ring.is_zero(&rest) {
                return Err(Error::check(
                    "the polynomial of a uniformiser is not integral",
                ));
            }
            coefficient.push(ring.mul(&quotient, &factor));
        }
        falling.push(coefficient);
    }
    Ok(falling.iter().rev().map(|c| ring.lift_poly(c)).collect())
}
