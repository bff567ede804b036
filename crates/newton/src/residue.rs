//! A tower of finite fields as one extension of F_p.

use montes_algebra::{Budget, Floor, Prime, Reduction, Result, ZPoly};
use montes_integer::random::Random;
use montes_integer::ring::{Field, Modular, Ring};
use montes_order::relations;
use num_integer::Integer;

/// F_p\[t\]/`modulus`.
#[derive(Debug)]
pub struct ResidueField {
    pub modulus: ZPoly,
    /// Each basis element of the tower as a polynomial in t. There are none if t is the residue of θ.
    images: Vec<ZPoly>,
}

impl ResidueField {
    /// `psi` defines the lowest floor.
    pub(crate) fn new<P: Modular>(
        base: &P,
        tower: &Floor<P>,
        psi: &ZPoly,
        budget: &Budget,
    ) -> Result<Self> {
        let f = tower.degree();
        let mut random = Random::new(1);
        if f == psi.degree() {
            return Ok(Self {
                modulus: psi.clone(),
                images: Vec::new(),
            });
        }
        loop {
            let t = tower.random(&mut random);
            let powers =
                std::iter::successors(Some(tower.one()), |power| Some(tower.mul(power, &t)))
                    .take(f + 1);
            let units = (0..f).map(|i| base.reduce_poly(&ZPoly::monomial(1, i)).to_vec());
            let padded = |mut row: Vec<P::El>| {
                row.resize(f, base.zero());
                row
            };
            let found = relations(
                base,
                powers
                    .map(|power| power.to_vec())
                    .chain(units)
                    .map(padded)
                    .collect(),
                budget,
            )?;
            if found[0].free_row == f {
                let negated = |row: &[P::El]| {
                    base.lift_poly(&row[..f].iter().map(|c| base.neg(c)).collect::<Vec<_>>())
                };
                let images = found[1..]
                    .iter()
                    .map(|relation| negated(&relation.coefficients))
                    .collect();
                return Ok(Self {
                    modulus: base.lift_poly(&found[0].coefficients),
                    images,
                });
            }
        }
    }

    /// From coordinates in the tower.
    pub(crate) fn convert(&self, coordinates: &ZPoly, p: &Prime) -> ZPoly {
        if self.images.is_empty() {
            return coordinates.clone();
        }
        let sum = self
            .images
            .iter()
            .zip(coordinates.coefficients())
            .fold(ZPoly::default(), |sum, (image, c)| &sum + &image.scaled(c));
        sum.coefficients()
            .iter()
            .map(|c| c.mod_floor(&p.power(1)))
            .collect()
    }
}
