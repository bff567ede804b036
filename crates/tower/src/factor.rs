//! Factoring a monic, separable polynomial over a tower that is a field.

use crate::embedding::{Radical, Value};
use crate::number::Number;
use crate::tower::Tower;
use montes_algebra::{BigInt, BigUint, Budget, Error, Result, ZPoly, poly};
use montes_field::{rational_factors, subset_sums};
use montes_integer::primes_up_to;
use montes_integer::ring::{Modular, Ring, WordMod};

/// A tower of degree n embeds in Q_p for about one prime in n, or more. So many embeddings are tried.
const EMBEDDINGS: usize = 32;

/// The irreducible factors over Q.
pub fn factors_over_q(f: &ZPoly, budget: &Budget) -> Result<Vec<ZPoly>> {
    let found = rational_factors(f, budget)?;
    if found.complete {
        Ok(found.factors)
    } else {
        Err(Error::TimedOut)
    }
}

/// Trager's method. The algebra K\[x\]/P is Q\[γ\] for some γ, and the factors of P over K match those of
/// the polynomial of γ over Q.
pub struct Factoring<'a> {
    field: &'a Tower,
    polynomial: &'a [Number],
    algebra: Tower,
    gamma: ZPoly,
    pub norms: Vec<ZPoly>,
}

impl<'a> Factoring<'a> {
    pub fn new(
        field: &'a Tower,
        polynomial: &'a [Number],
        radical: Option<Radical>,
        budget: &Budget,
    ) -> Result<Self> {
        let algebra = field.extended(polynomial, radical, budget)?;
        let (gamma, norm) = algebra.primitive_element(budget)?;
        Ok(Self {
            field,
            polynomial,
            algebra,
            gamma,
            norms: factors_over_q(&norm, budget)?,
        })
    }

    /// The factor that matches one of the norms h. It is the gcd of P and h(γ).
    pub fn factor(&self, place: usize, budget: &Budget) -> Result<Vec<Number>> {
        let mut divisor = self.polynomial.to_vec();
        let value = self
            .algebra
            .value(&self.norms[place], &self.gamma, budget)?;
        let mut rest = self.algebra.in_root(&Number::whole(value));
        while !rest.is_empty() {
            let next = self.field.made_monic(&rest, budget)?;
            rest = poly::div_rem_within(self.field, &divisor, &next, budget)?
                .1
                .into_vec();
            divisor = next;
        }
        if (divisor.len() - 1) * self.field.degree() != self.norms[place].degree() {
            return Err(Error::check("a factor and its norm have different degrees"));
        }
        Ok(divisor)
    }
}

impl Tower {
    /// For a polynomial that is not zero.
    pub fn made_monic(&self, f: &[Number], budget: &Budget) -> Result<Vec<Number>> {
        let inverse = self.inverse(&f[f.len() - 1], budget)?;
        let inverse = inverse.ok_or_else(|| Error::check("a field has a zero divisor"))?;
        Ok(f.iter().map(|c| self.mul(c, &inverse)).collect())
    }

    /// The factor of a polynomial that has a radical as its root. The levels are taken in turn, since a factor
    /// is found far sooner over a low one.
    pub fn factor_with_root(
        &self,
        mut polynomial: Vec<Number>,
        radical: &Radical,
        budget: &Budget,
    ) -> Result<Vec<Number>> {
        let levels = polynomial
            .iter()
            .map(|c| self.level_of(c.coordinates.coefficients()));
        // A cyclotomic polynomial is irreducible over Q.
        let first = usize::from(matches!(radical.value, Value::Unity(_)));
        for level in levels.fold(first, usize::max)..=self.height() {
            let field = self.up_to(level);
            if field.shows_irreducible(&polynomial, budget)? {
                continue;
            }
            let found = Factoring::new(&field, &polynomial, Some(radical.clone()), budget)?;
            if found.norms.len() > 1 {
                let place = found
                    .algebra
                    .vanishing(&found.norms, &found.gamma, budget)?;
                polynomial = found.factor(place, budget)?;
            }
        }
        Ok(polynomial)
    }

    /// Whether reductions prove a polynomial irreducible.
    ///
    /// Simple roots modulo p of the floors' polynomials lift to an embedding in Q_p. Under it, the degree of a
    /// factor is a sum of degrees of factors modulo p.
    pub fn shows_irreducible(&self, polynomial: &[Number], budget: &Budget) -> Result<bool> {
        let mut possible = subset_sums(&vec![1; polynomial.len() - 1]);
        let is_proved = |possible: &BigUint| possible.count_ones() == 2;
        let mut embeddings = 0;
        for p in primes_up_to(u32::MAX.into()).take(2 * EMBEDDINGS * self.degree()) {
            if is_proved(&possible) || embeddings == EMBEDDINGS {
                break;
            }
            budget.check()?;
            let Some(residues) = Residues::new(self, p, budget)? else {
                continue;
            };
            if let Some(degrees) = residues.factor_degrees(polynomial, budget)? {
                possible &= subset_sums(&degrees);
                embeddings += 1;
            }
        }
        Ok(is_proved(&possible))
    }
}

/// A map to F_p that sends each generator to a simple root of its polynomial.
struct Residues<'a> {
    tower: &'a Tower,
    field: WordMod,
    roots: Vec<u64>,
}

impl<'a> Residues<'a> {
    fn new(tower: &'a Tower, p: u64, budget: &Budget) -> Result<Option<Self>> {
        let mut residues = Self {
            tower,
            field: WordMod::of(p),
            roots: Vec::new(),
        };
        for floor in &tower.floors {
            let coefficient = |r: &ZPoly| residues.field.neg(&residues.of(r.coefficients()));
            let f: Vec<u64> = floor.relation.iter().map(coefficient).chain([1]).collect();
            match residues.simple_root(&f, budget)? {
                Some(root) => residues.roots.push(root),
                None => return Ok(None),
            }
        }
        Ok(Some(residues))
    }

    fn of(&self, coordinates: &[BigInt]) -> u64 {
        let field = &self.field;
        let Some(floor) = self.tower.level_of(coordinates).checked_sub(1) else {
            return coordinates.first().map_or(0, |c| field.reduce(c));
        };
        let blocks = coordinates.chunks(self.tower.floors[floor].width);
        let coefficients: Vec<u64> = blocks.map(|block| self.of(block)).collect();
        poly::evaluate(field, &coefficients, &self.roots[floor])
    }

    /// The roots are those of the gcd with x^p - x.
    fn simple_root(&self, f: &[u64], budget: &Budget) -> Result<Option<u64>> {
        let field = &self.field;
        let p = field.modulus();
        let x = poly::rem(field, &[0, 1], f);
        let mut power = x.clone();
        for bit in (0..p.ilog2()).rev() {
            power = poly::mul_mod(field, &power, &power, f);
            if p >> bit & 1 == 1 {
                power = poly::mul_mod(field, &power, &x, f);
            }
        }
        let split = poly::gcd(field, f, &poly::sub(field, &power, &x), budget)?;
        if split.len() < 2 {
            return Ok(None);
        }
        let derivative = poly::derivative(field, f);
        let linear = poly::factor_squarefree(field, &split, budget)?;
        let mut roots = linear.iter().map(|factor| field.neg(&factor[0]));
        Ok(roots.find(|root| poly::evaluate(field, &derivative, root) != 0))
    }

    /// `None` unless the polynomial has a separable reduction.
    fn factor_degrees(&self, polynomial: &[Number], budget: &Budget) -> Result<Option<Vec<usize>>> {
        let field = &self.field;
        let mut f = Vec::new();
        for c in polynomial {
            let below = field.reduce(&c.denominator);
            if below == 0 {
                return Ok(None);
            }
            let inverse = field.power(below, field.modulus() - 2);
            f.push(field.mul(&self.of(c.coordinates.coefficients()), &inverse));
        }
        if poly::gcd(field, &f, &poly::derivative(field, &f), budget)?.len() > 1 {
            return Ok(None);
        }
        Ok(Some(poly::factor_degrees(field, &f, budget)?.to_vec()))
    }
}
