//! Reduction of a triangular basis to Hermite form.

use crate::{Basis, Element, Triangular};
use montes_algebra::{BigInt, Budget, Result};
use montes_integer::ring::{BigMod, Modular, WordMod};
use num_traits::One;

impl Triangular {
    /// The Hermite basis of the same lattice.
    pub fn hermite(&self, budget: &Budget) -> Result<Basis> {
        let mut elements = Vec::with_capacity(self.degree);
        elements.extend((0..self.first()).map(Element::power));
        match self.rows.last() {
            None => {}
            Some((_, d)) if d.bits() <= WordMod::BITS => {
                self.reduce::<WordMod>(&mut elements, budget)?
            }
            Some(_) => self.reduce::<BigMod>(&mut elements, budget)?,
        }
        Ok(Basis(elements))
    }

    /// Row i is brought into range from the top down, modulo d_i: taking t_k·g_k away, with t_k a
    /// multiple of d_i/d_k, leaves coefficient k below d_i/d_k. The subtractions are gathered
    /// into one sum for each column.
    fn reduce<R: Modular>(&self, elements: &mut Vec<Element>, budget: &Budget) -> Result<()> {
        let first = self.first();
        // columns[j] holds coefficient j of each finished row beyond j; steps[k] is d_{k+1}/d_k.
        let width = if self.rows.len() > 1 { self.degree } else { 0 };
        let mut columns: Vec<Vec<R::El>> = vec![Vec::new(); width];
        let mut steps: Vec<R::El> = Vec::new();
        for (row, (g, d)) in self.rows.iter().enumerate() {
            let i = first + row;
            let ring = R::new(d.magnitude());
            if row > 0 {
                steps.push(ring.reduce(&(d / &self.rows[row - 1].1)));
            }
            let mut multiples = Vec::with_capacity(row);
            let mut any_multiple = false;
            let mut range = ring.one();
            let mut terms = Vec::with_capacity(i.min(8) + 1);
            terms.push((i, BigInt::one()));
            for j in (0..i).rev() {
                budget.check_before(
                    multiples.len() * ring.cost() / 16 + if j == 0 { i } else { 0 },
                )?;
                let mut c = ring.reduce(&g.coefficients()[j]);
                if any_multiple {
                    c = ring.sub(&c, &ring.convolve(&columns[j], &multiples));
                }
                if j >= first {
                    range = ring.mul(&range, &steps[j - first]);
                    let reduced = ring.div_rem(&c, &range).1;
                    any_multiple |= reduced != c;
                    multiples.push(ring.sub(&c, &reduced));
                    c = reduced;
                }
                if !ring.is_zero(&c) {
                    terms.push((j, ring.lift(&c).into()));
                }
                if i + 1 < self.degree {
                    columns[j].push(c);
                }
            }
            terms.reverse();
            elements.push(Element::new(terms, d.clone()));
        }
        Ok(())
    }
}
