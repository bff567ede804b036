//! The commonest primes of a small field, which need no tree: each repeated factor modulo p is some x - r.
//!
//! Ore's theorem gives all there is once r is moved so close to the roots that f is regular. The work is in words.

use montes_algebra::poly::{self, Shape, divide_at};
use montes_algebra::{Budget, Prime, Reduction, Result, ZPoly};
use montes_integer::remove_word;
use montes_integer::ring::{Ring, WordMod};
use montes_order::Triangular;
use num_traits::ToPrimitive;
use smallvec::SmallVec;

/// Above this degree, a tree costs little more than finding out whether one is needed.
const MOST_DEGREE: usize = 16;

/// The pairs (e, f) of some primes.
pub type Pairs = SmallVec<[(usize, usize); 4]>;

#[derive(Debug)]
pub struct RepeatedRoots {
    pub v_index: u64,
    field: WordMod,
    shape: Shape,
    /// The pairs (e, f) that the repeated roots give.
    pairs: Pairs,
    /// The polygons that add to the index.
    deep: SmallVec<[Regular; 1]>,
}

/// A polygon of f at x - `centre` whose residual polynomials are squarefree.
#[derive(Debug)]
struct Regular {
    centre: u64,
    /// The integer parts of its heights over 1, 2, …, as long as they are positive.
    heights: SmallVec<[u8; 8]>,
}

impl RepeatedRoots {
    /// `None` unless f is monic, its repeated factors are of this kind, and a word holds enough digits.
    pub fn new(f: &ZPoly, p: &Prime, budget: &Budget) -> Result<Option<Self>> {
        let is_small = |p: &u64| p >> 20 == 0 && f.is_monic() && f.degree() <= MOST_DEGREE;
        let Some(p) = p.value().to_u64().filter(is_small) else {
            return Ok(None);
        };
        let field = WordMod::of(p);
        let Some(shape) = Shape::new(&field, &field.reduce_poly(f), budget)? else {
            return Ok(None);
        };
        let digits = (WordMod::BITS as u32 - 1) / (p.ilog2() + 1);
        let ring = WordMod::of(p.pow(digits));
        let whole = ring.reduce_poly(f);
        let mut pairs = Pairs::new();
        let mut deep = SmallVec::<[Regular; 1]>::new();
        for &root in &shape.repeated {
            match regular([&field, &ring], &whole, root, &mut pairs, budget)? {
                None => return Ok(None),
                Some(polygon) if polygon.heights.is_empty() => {}
                Some(polygon) => deep.push(polygon),
            }
        }
        let heights = deep.iter().flat_map(|polygon| &polygon.heights);
        Ok(Some(Self {
            v_index: heights.map(|&height| u64::from(height)).sum(),
            field,
            shape,
            pairs,
            deep,
        }))
    }

    /// The pairs (e, f) of the primes above p, rising.
    pub fn splitting(&self, budget: &Budget) -> Result<Pairs> {
        let mut pairs = Pairs::from_slice(&self.pairs);
        self.shape
            .simple_degrees(&self.field, budget, &mut |f| pairs.push((1, f)))?;
        pairs.sort_unstable();
        Ok(pairs)
    }

    /// A p-basis, if just one polygon adds to the index.
    ///
    /// The quotient of f by (x - r)^j has at θ a valuation of at least the height over j (El Fadil, Montes and Nart).
    pub fn triangular(&self, f: &ZPoly) -> Option<Result<Triangular>> {
        let [Regular { centre, heights }] = &self.deep[..] else {
            return None;
        };
        let power = |height: u8| self.field.modulus().pow(height.into());
        let ring = WordMod::of(power(heights[0]));
        let mut expansion = ring.reduce_poly(f);
        let mut rows = Vec::with_capacity(heights.len());
        for (j, &height) in heights.iter().enumerate() {
            divide_at(&ring, &mut expansion[j..], ring.small(*centre));
            rows.push((ring.lift_poly(&expansion[j + 1..]), power(height).into()));
        }
        rows.reverse();
        Some(Triangular::new(f.degree(), rows))
    }
}

/// Looks for a regular polygon at a root of multiplicity `omega` modulo p, and adds its (e, f) to `pairs`.
/// The coefficients of f are in `ring`, which is Z modulo a power of p.
fn regular(
    [field, ring]: [&WordMod; 2],
    f: &[u64],
    (mut centre, omega): (u64, usize),
    pairs: &mut Pairs,
    budget: &Budget,
) -> Result<Option<Regular>> {
    let p = field.modulus();
    let earlier = pairs.len();
    // Each move of the centre must be finer than the last, so that the search ends.
    let mut last_move = 0;
    'centres: loop {
        pairs.truncate(earlier);
        let mut expansion = poly::copy(f);
        (0..=omega).for_each(|j| divide_at(ring, &mut expansion[j..], centre));
        if expansion[0] == 0 {
            return Ok(None);
        }
        // A coefficient that vanishes in the ring lies above the polygon.
        let value = |j: usize| (expansion[j] != 0).then(|| remove_word(expansion[j], p).0 as usize);
        let mut heights = SmallVec::new();
        let mut start = 0;
        let mut top = remove_word(expansion[0], p).0 as usize;
        while start < omega {
            let mut length = omega - start;
            let mut fall = top;
            for j in (start + 1..omega).rev() {
                if let Some(v) = value(j).filter(|&v| v < top)
                    && (top - v) * length > fall * (j - start)
                {
                    length = j - start;
                    fall = top - v;
                }
            }
            let degree = num_integer::gcd(length, fall);
            let (h, e) = (fall / degree, length / degree);
            if degree == 1 {
                pairs.push((e, 1));
            } else {
                let residual = poly::build(degree + 1, |k| {
                    field.small(expansion[start + k * e] / p.pow((top - k * h) as u32))
                });
                let Some(shape) = Shape::new(field, &poly::monic(field, &residual)?, budget)?
                else {
                    return Ok(None);
                };
                match shape.repeated[..] {
                    [] => shape.simple_degrees(field, budget, &mut |f| pairs.push((e, f)))?,
                    [(root, _)] if e == 1 && h > last_move => {
                        centre = ring.add(&centre, &(root * p.pow(h as u32)));
                        last_move = h;
                        continue 'centres;
                    }
                    _ => return Ok(None),
                }
            }
            let along = (1..=length).map(|k| (top - (k * h).div_ceil(e)) as u8);
            heights.extend(along.take_while(|&height| height > 0));
            start += length;
            top -= fall;
        }
        return Ok(Some(Regular { centre, heights }));
    }
}

#[test]
fn it_agrees_with_the_tree() {
    use crate::decomposition::Decomposition;
    let mut random = montes_integer::random::Random::new(2);
    let budget = &Budget::unlimited();
    let mut deep = 0;
    for i in 0..8000 {
        let p = Prime::new([2, 2, 3, 5, 101, 3, 1_048_573][i % 7]).unwrap();
        let mut next = |degree: usize| {
            (0..degree)
                .map(|_| random.between(-60, 60))
                .chain([1])
                .collect::<ZPoly>()
        };
        let root = next(1);
        let near = (0..2 + i % 3).fold(next(i % 11 / 2), |product, _| &product * &root);
        let noise = next(1 + i % 4)
            .coefficients()
            .iter()
            .map(|c| c * p.power(random.below(1 + i as u64 % 13) + i as u64 % 5))
            .collect();
        let f = &near + &noise;
        let Ok(tree) = Decomposition::new(&f, &p, budget) else {
            continue;
        };
        let Some(found) = RepeatedRoots::new(&f, &p, budget).unwrap() else {
            continue;
        };
        assert_eq!(
            (found.v_index, found.splitting(budget).map(Pairs::into_vec)),
            (tree.v_index(), tree.splitting(budget)),
            "{f} at {p}"
        );
        if let Some(triangular) = found.triangular(&f) {
            let basis = triangular.unwrap().hermite(budget);
            assert_eq!(basis, tree.basis(budget), "{f} at {p}");
            deep += usize::from(found.v_index > 2);
        }
    }
    assert!(deep > 300);
}
