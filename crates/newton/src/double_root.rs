//! The commonest prime of an index, which needs no tree: just two roots of f meet modulo p.
//!
//! Their polygon has length 2, so Ore's theorem gives all there is once x - r is close enough to them.

use montes_algebra::poly::{self, Poly};
use montes_algebra::{Budget, Prime, Reduction, Result, ZPoly};
use montes_integer::ring::{Ring, WordMod};
use montes_order::Triangular;
use num_traits::ToPrimitive;

/// Above this degree, a tree costs little more than finding out whether one is needed.
const MOST_DEGREE: usize = 16;

#[derive(Debug)]
pub struct DoubleRoot {
    pub v_index: u64,
    field: WordMod,
    /// The product of the simple factors modulo p.
    simple: Poly<u64>,
    /// The residual polynomial of the two roots, unless they ramify.
    residual: Option<Poly<u64>>,
    /// The quotient of f by x - r. Over p^`v_index` it is the last element of a p-basis.
    quotient: Poly<u64>,
}

impl DoubleRoot {
    /// `None` unless f is monic with one double root modulo p, and a word holds enough digits of it.
    pub fn new(f: &ZPoly, p: &Prime, budget: &Budget) -> Result<Option<Self>> {
        let is_small = |p: &u64| p >> 20 == 0 && f.is_monic() && f.degree() <= MOST_DEGREE;
        let Some(p) = p.value().to_u64().filter(is_small) else {
            return Ok(None);
        };
        let field = WordMod::of(p);
        let digits = (WordMod::BITS - 1) / u64::from(p.ilog2() + 1);
        let mut parts = poly::squarefree_parts(&field, &field.reduce_poly(f), budget)?;
        let simple = parts
            .iter()
            .position(|(_, omega)| *omega == 1)
            .map(|i| parts.swap_remove(i).0);
        let [(phi, 2)] = &parts[..] else {
            return Ok(None);
        };
        let [constant, _] = phi[..] else {
            return Ok(None);
        };
        let ring = WordMod::of(p.pow(digits as u32));
        let whole = ring.reduce_poly(f);
        let mut minus_r = constant;
        let mut scale = 1;
        // At the start of each turn, both roots differ from r by a valuation above `v_index`.
        for v_index in 0..(digits - 1) / 2 {
            let (quotient, rest) = poly::div_rem(&ring, &whole, &[minus_r, 1]);
            let found = |v_index, residual| {
                let simple = simple.clone().unwrap_or(Poly::from_elem(1, 1));
                let quotient = quotient.clone();
                Ok(Some(Self {
                    v_index,
                    field,
                    simple,
                    residual,
                    quotient,
                }))
            };
            let value = rest.first().copied().unwrap_or(0);
            scale *= p;
            if !value.is_multiple_of(scale * scale) {
                return found(v_index, None);
            }
            let higher = poly::expansion(&ring, &quotient, &[minus_r, 1], 2, budget)?;
            let residual = poly::monic(
                &field,
                &[value / (scale * scale), higher[0] / scale, higher[1]].map(|c| field.small(c)),
            )?;
            // A square is (y + t)², where t is half the middle coefficient, or at 2 the last one.
            let t = if p == 2 {
                residual[0]
            } else {
                field.mul(&residual[1], &p.div_ceil(2))
            };
            if residual[..2] != [field.mul(&t, &t), field.add(&t, &t)] {
                return found(v_index + 1, Some(residual));
            }
            minus_r += scale * t;
        }
        Ok(None)
    }

    /// The pairs (e, f) of the primes above p, rising.
    pub fn splitting(&self, budget: &Budget) -> Result<Vec<(usize, usize)>> {
        let mut pairs = Vec::with_capacity(4);
        for part in [&self.simple].into_iter().chain(&self.residual) {
            pairs.extend(
                poly::factor_degrees(&self.field, part, budget)?
                    .into_iter()
                    .map(|f| (1, f)),
            );
        }
        pairs.extend(self.residual.is_none().then_some((2, 1)));
        pairs.sort_unstable();
        Ok(pairs)
    }

    pub fn triangular(&self) -> Result<Triangular> {
        let denominator = self.field.modulus().pow(self.v_index as u32);
        let numerator = self.quotient.iter().copied().collect();
        Triangular::new(self.quotient.len(), vec![(numerator, denominator.into())])
    }
}

#[test]
fn it_agrees_with_the_tree() {
    use crate::decomposition::Decomposition;
    let mut random = montes_integer::random::Random::new(2);
    let budget = &Budget::unlimited();
    let mut deep = 0;
    for i in 0..6000 {
        let p = Prime::new([2, 2, 3, 5, 101][i % 5]).unwrap();
        let mut next = |degree: usize| {
            (0..degree)
                .map(|_| random.between(-60, 60))
                .chain([1])
                .collect::<ZPoly>()
        };
        let root = next(1);
        let noise = next(1 + i % 4)
            .coefficients()
            .iter()
            .map(|c| c * p.power(i as u64 % 13))
            .collect();
        let f = &(&(&root * &root) * &next(i % 4)) + &noise;
        let Ok(tree) = Decomposition::new(&f, &p, budget) else {
            continue;
        };
        let Some(found) = DoubleRoot::new(&f, &p, budget).unwrap() else {
            continue;
        };
        assert_eq!(
            (found.v_index, found.splitting(budget)),
            (tree.v_index(), tree.splitting(budget)),
            "{f} at {p}"
        );
        assert_eq!(
            found.triangular().unwrap().hermite(budget),
            tree.basis(budget),
            "{f} at {p}"
        );
        deep += usize::from(found.v_index > 2);
    }
    assert!(deep > 500);
}
