//! What traces give: characteristic and minimal polynomials, and inverses.
//!
//! A number with integer coordinates is an algebraic integer, so all the work is over Z.

use crate::number::Number;
use crate::tower::Tower;
use montes_algebra::{BigInt, Budget, Error, Result, ZPoly};
use montes_integer::ring::Ring;
use num_traits::One;

impl Tower {
    /// The trace from a level above Q to the one below it.
    fn trace_down(&self, level: usize, a: &[BigInt]) -> Vec<BigInt> {
        let floor = &self.floors[level - 1];
        let mut lower = vec![BigInt::ZERO; floor.width];
        for (block, sum) in a.chunks(floor.width).zip(&floor.power_sums) {
            self.add_product(&mut lower, block, sum.coefficients());
        }
        lower
    }

    /// The trace from a level to Q.
    fn trace(&self, level: usize, a: &[BigInt]) -> BigInt {
        match level {
            0 => a.first().cloned().unwrap_or_default(),
            _ => self.trace(level - 1, &self.trace_down(level, a)),
        }
    }

    /// The traces of b·a^j, for j below `count`.
    fn traces(
        &self,
        level: usize,
        b: &ZPoly,
        a: &ZPoly,
        count: usize,
        budget: &Budget,
    ) -> Result<Vec<BigInt>> {
        let mut term = b.clone();
        let mut traces = vec![self.trace(level, term.coefficients())];
        while traces.len() < count {
            budget.check_before(self.degree_of(level) * (8 + term.height() as usize / 64))?;
            term = self.product(&term, a);
            traces.push(self.trace(level, term.coefficients()));
        }
        Ok(traces)
    }

    /// The traces of t, t², …, as many as the degree, for the generator t of a level. They need no product on that level.
    fn traces_of_generator(&self, level: usize, budget: &Budget) -> Result<Vec<BigInt>> {
        let floor = &self.floors[level - 1];
        let count = self.degree_of(level) + 1;
        let below = self.up_to(level - 1);
        let sums = below.power_sums(&floor.relation, floor.power_sums.clone(), count, budget)?;
        let trace = |sum: &ZPoly| self.trace(level - 1, sum.coefficients());
        Ok(sums[1..].iter().map(trace).collect())
    }

    /// The characteristic polynomial on a level, by Newton's identities.
    pub fn characteristic(&self, level: usize, a: &ZPoly, budget: &Budget) -> Result<ZPoly> {
        let degree = self.degree_of(level);
        let sums = if level > 0 && *a == self.generator(level - 1) {
            self.traces_of_generator(level, budget)?
        } else {
            self.traces(level, a, a, degree, budget)?
        };
        let mut falling = vec![BigInt::one()];
        for k in 1..=degree {
            budget.check_before(8 * k)?;
            let pairs = falling.iter().zip(sums[..k].iter().rev());
            let total: BigInt = pairs.map(|(c, sum)| c * sum).sum();
            falling.push(-total / k);
        }
        Ok(falling.into_iter().rev().collect())
    }

    /// The minimal polynomial, which is the squarefree part of the characteristic one.
    pub fn minimal(&self, a: &ZPoly, budget: &Budget) -> Result<ZPoly> {
        let whole = self.characteristic(self.level_of(a.coefficients()), a, budget)?;
        let repeated = whole.gcd(&whole.derivative(), budget)?.primitive();
        let minimal = whole.exact_quotient(&repeated);
        minimal.ok_or_else(|| Error::check("a gcd does not divide its polynomial"))
    }

    /// 1/a, unless a is zero in a factor of the tower.
    ///
    /// Faddeev and Le Verrier's recurrence gives a cofactor whose product with a lies one level lower.
    pub fn inverse(&self, a: &Number, budget: &Budget) -> Result<Option<Number>> {
        let level = match a.coordinates.coefficients() {
            [] => return Ok(None),
            [c] => return Ok(Some(Number::integer(a.denominator.clone()).over(c))),
            coordinates => self.level_of(coordinates),
        };
        let mut cofactor = ZPoly::from_iter([1]);
        let mut product = a.coordinates.clone();
        for k in 1..self.floors[level - 1].degree() {
            budget.check_before(self.degree_of(level) * (8 + product.height() as usize / 64))?;
            let trace = self.trace_down(level, product.coefficients());
            cofactor = &product - &trace.iter().map(|c| c / k).collect();
            product = self.product(&cofactor, &a.coordinates);
        }
        let lower = self.inverse(&Number::new(product, a.denominator.clone()), budget)?;
        Ok(lower.map(|lower| self.mul(&Number::whole(cofactor), &lower)))
    }

    /// Lagrange's polynomial Σ σ(b)·f(x)/(x - σ(a)), over the embeddings σ of a level, for the minimal
    /// polynomial f of a. If b lies in Q\[a\], its value at a is b·f'(a) times the degree of the level over Q\[a\].
    pub fn interpolated(
        &self,
        level: usize,
        b: &ZPoly,
        a: &ZPoly,
        f: &ZPoly,
        budget: &Budget,
    ) -> Result<ZPoly> {
        let traces = self.traces(level, b, a, f.degree(), budget)?;
        let coefficient = |k: usize| -> Result<BigInt> {
            budget.check_before(8 * f.degree())?;
            let pairs = f.coefficients()[k + 1..].iter().zip(&traces);
            Ok(pairs.map(|(c, trace)| c * trace).sum())
        };
        (0..f.degree()).map(coefficient).collect()
    }

    /// A number that generates the whole tower, and its polynomial.
    ///
    /// It is t + k·t_1 + k²·t_2 + ⋯, for the generator t of the top floor. Two embeddings agree on that for only
    /// finitely many k.
    pub fn primitive_element(&self, budget: &Budget) -> Result<(ZPoly, ZPoly)> {
        let top = self.height() - 1;
        let mut k = BigInt::ZERO;
        loop {
            let mut element = self.generator(top);
            for floor in 0..top {
                element = &element + &self.generator(floor).scaled(&k.pow(floor as u32 + 1));
            }
            let f = self.characteristic(self.height(), &element, budget)?;
            if f.gcd(&f.derivative(), budget)?.degree() == 0 {
                return Ok((element, f));
            }
            budget.check()?;
            k += 1;
        }
    }
}
