//! The field of one p-adic factor, with the elements that generate its integers.

use montes_algebra::poly::Quotient;
use montes_algebra::{Budget, Error, Prime, Reduction, Result, ZPoly};
use montes_integer::random::Random;
use montes_integer::ring::Ring;
use montes_integer::with_modulus;
use montes_newton::{Completions, Decomposition, Factor};
use montes_order::{Element, relations};
use std::sync::Arc;

/// L = Q_p\[x\]/φ. An integer of L is written as its numerator over p^`exponent`.
pub struct LocalField {
    pub phi: ZPoly,
    pub p: Prime,
    pub e: usize,
    pub f: usize,
    /// The least k for which p^k·O_L lies in Z_p\[x\]/φ.
    pub exponent: u64,
    tree: Arc<Decomposition>,
    valuation: Completions,
}

impl LocalField {
    /// From a factor that is known to `precision` digits, if those settle O_L modulo p^`digits`.
    ///
    /// A change of φ by a multiple of p^N changes the multiplication table of O_L by multiples of p^(N - 2k).
    /// The exponent k is ⌊μ⌋, where ind φ = (deg φ/2)(μ - 1 + 1/e) by Okutsu's basis.
    pub fn new(
        factor: &Factor,
        p: &Prime,
        precision: u64,
        digits: u64,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let (e, f) = (factor.e, factor.f);
        let phi = ZPoly::new(factor.coefficients.clone());
        let tree = match Decomposition::new(&phi, p, budget) {
            // Cutting it short has given it a repeated factor.
            Err(Error::Input(_)) => return Ok(None),
            tree => Arc::new(tree?),
        };
        let exponent = (2 * tree.v_index() + (e * f - f) as u64) / (e * f) as u64;
        if precision < digits + 2 * exponent || tree.splitting(budget)? != [(e, f)] {
            return Ok(None);
        }
        Ok(Some(Self {
            valuation: Completions::new(tree.clone(), budget)?,
            p: p.clone(),
            phi,
            e,
            f,
            exponent,
            tree,
        }))
    }

    fn numerator(&self, integer: &Element) -> ZPoly {
        let missing = self.p.power(self.exponent) / integer.denominator();
        integer.numerator().scaled(&missing)
    }

    /// An element of value 1.
    pub fn uniformiser(&self, budget: &Budget) -> Result<ZPoly> {
        let (above, k) = self.valuation.of_value(0, 1, budget)?;
        Ok(self.numerator(&Element::fraction(&above, self.p.power(k))))
    }

    /// An integer whose residue generates the residue field, and the minimal polynomial of that residue.
    pub fn residue_generator(&self, budget: &Budget) -> Result<(ZPoly, ZPoly)> {
        /// A combination with so many choices for each weight seldom lies in a given subfield.
        const WEIGHTS: u64 = 16;

        let denominator = self.p.power(self.exponent);
        if let Some(psi) = self
            .valuation
            .own_factor(0)
            .filter(|psi| psi.degree() == self.f)
        {
            return Ok((ZPoly::monomial(denominator, 1), psi.clone()));
        }
        let basis = self.tree.basis(budget)?;
        let mut random = Random::new(1);
        loop {
            let mut sum = ZPoly::default();
            for element in basis.elements() {
                budget.check()?;
                sum = &sum
                    + &self
                        .numerator(element)
                        .scaled(&random.below(WEIGHTS).into());
            }
            let minimal =
                self.residual_polynomial(&Element::fraction(&sum, denominator.clone()), budget)?;
            if minimal.degree() == self.f {
                return Ok((sum, minimal));
            }
        }
    }

    /// The minimal polynomial over F_p of the residue of an integer.
    fn residual_polynomial(&self, integer: &Element, budget: &Budget) -> Result<ZPoly> {
        let modulus = &self.valuation.residue_field(0, budget)?.modulus;
        let residue = self.valuation.residue(0, integer, budget)?;
        let residue =
            residue.ok_or_else(|| Error::check("an element of a basis is not integral"))?;
        with_modulus!(self.p.value(), base => {
            let (modulus, residue) = (base.reduce_poly(modulus), base.reduce_poly(&residue));
            let field = Quotient::new(&base, &modulus);
            let mut power = field.one();
            let mut rows = Vec::new();
            for _ in 0..=self.f {
                budget.check()?;
                let mut row = power.to_vec();
                row.resize(self.f, base.zero());
                rows.push(row);
                power = field.mul(&power, &residue);
            }
            Ok(base.lift_poly(&relations(&base, rows, budget)?[0].coefficients))
        })
    }
}
