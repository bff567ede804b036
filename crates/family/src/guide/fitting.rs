//! A frame for a cell that no single branch describes: one where the parameters are rescaled, or where
//! branches cross or touch.
//!
//! How a denominator grows with a power P of p is read off one member in which a large prime takes the
//! place of P. Each element of the frame is taken from a pool, so that it grows as fast as the basis does.

use super::branches::monic_family;
use super::frame::{Frame, Growth, Letters, power_of_root};
use super::guess::ORDINARY_PRIME;
use super::lattice::Sample;
use super::members::{Point, Trial};
use super::{Guide, locked};
use itertools::Itertools;
use montes_algebra::laurent::{Laurent, SLOTS};
use montes_algebra::{BigInt, BigRational};
use montes_condition::evaluate::exponent_in;
use montes_integer::primes;
use montes_integer::random::Random;
use montes_table::cell::{Affine, Bound, Cell, Split, Step, Stop};
use montes_table::{DIVISOR, POWERS, ROOT, quotient};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use std::sync::Arc;

/// So many products of the repeated factors are kept in each degree.
const MOST_PRODUCTS: usize = 12;
const PRIMES_TRIED: usize = 60;

const NO_FRAME: Stop = Stop::stuck("no frame fits");

/// Monic polynomials by degree, the simplest first.
pub struct Pool {
    elements: Vec<Vec<Laurent>>,
    letters: Letters,
}

/// The images of the parameters, the cell's equation, and a power of p.
pub type ProbeKey = (Vec<Laurent>, Option<Laurent>, usize);

/// How fast denominators grow with one power of p.
pub struct Probe {
    /// For each degree, the fastest growth.
    fastest: Vec<i64>,
    /// For each element of the pool, unless it has no value there.
    slopes: Vec<Vec<Option<i64>>>,
}

impl Guide<'_> {
    fn new_pool(&self) -> Pool {
        let n = self.space.degree();
        let primary = self
            .branches()
            .iter()
            .position(|branch| branch.letters != Letters::default());
        let mut keys = vec![power_of_root(1)];
        keys.extend(
            self.landmarks()
                .centre
                .iter()
                .map(|centre| &power_of_root(1) - centre),
        );
        for (place, branch) in self.branches().iter().enumerate() {
            for (phi, _) in &branch.repeated {
                match primary == Some(place) {
                    true => keys.push(branch.lettered(phi)),
                    false => keys.extend((!phi.has(DIVISOR)).then(|| phi.clone())),
                }
            }
        }
        let mut products = vec![vec![Laurent::integer(1)]];
        for degree in 1..=n {
            let longer = keys.iter().flat_map(|key| {
                let lower = degree
                    .checked_sub(key.degree(ROOT) as usize)
                    .map_or(&[][..], |lower| &products[lower][..]);
                lower.iter().map(move |product| product * key)
            });
            products.push(longer.unique().take(MOST_PRODUCTS).collect());
        }
        let f = monic_family(&self.space);
        let mut elements: Vec<Vec<Laurent>> = Vec::new();
        for degree in 0..n {
            let mut own = products[degree].clone();
            own.extend(f.iter().flat_map(|f| {
                products[n - degree]
                    .iter()
                    .map(move |product| quotient(f, product))
            }));
            let of_primary = primary
                .iter()
                .flat_map(|&place| &self.branches()[place].frames);
            own.extend(of_primary.map(|frame| frame.numerators[degree].clone()));
            for key in keys
                .iter()
                .filter(|key| key.degree(ROOT) == 1 && degree > 0)
            {
                own.extend(
                    elements[degree - 1]
                        .iter()
                        .take(2 * MOST_PRODUCTS)
                        .map(|lower| lower * key),
                );
            }
            elements.push(
                own.into_iter()
                    .unique()
                    .sorted_by_key(|g| g.terms().len())
                    .collect(),
            );
        }
        let letters = primary.map_or(Letters::default(), |place| {
            self.branches()[place].letters.clone()
        });
        Pool { elements, letters }
    }

    fn pool(&self) -> &Pool {
        self.pool.get_or_init(|| self.new_pool())
    }

    /// A member in which a large prime q stands for one power of p, and the other slots are units at q.
    fn member_along(&self, cell: &Cell, power: usize) -> Step<Sample> {
        let valuations = cell.valuations_of_atoms()?;
        let large = primes(1 << 16)
            .filter(|q| *q.value() > ORDINARY_PRIME.into() && cell.prime() != Some(q));
        for (turn, q) in large.take(PRIMES_TRIED).enumerate() {
            let mut random = Random::new(turn as u64);
            let mut point: Point =
                std::array::from_fn(|_| BigInt::from(random.between(2, 900)).into());
            point[power] = q.power(1).into();
            let mut trial = Trial {
                p: &q,
                point,
                levels: [0; SLOTS],
                turn: 4 * turn + turn % 2,
            };
            if cell
                .relation()
                .is_some_and(|relation| trial.solve(relation.zero()).is_none())
            {
                continue;
            }
            let mut member = Point::default();
            for (slot, parameter) in self.space.coordinates().zip(cell.parameters()) {
                member[slot] = parameter.evaluate(&trial.point).unwrap_or_default();
            }
            // By chance, q may divide what should be a unit.
            let has_its_slope = |((atom, _), valuation): (&(Laurent, i32), &Affine)| {
                let found = atom
                    .evaluate(&member)
                    .and_then(|value| exponent_in(&value, &q));
                found == Some(valuation.slopes[power - POWERS.start])
            };
            if self
                .space
                .atoms()
                .iter()
                .zip(&valuations)
                .all(has_its_slope)
            {
                return Ok(Sample::new(&self.space, &q, member, cell.budget())?);
            }
        }
        Err(NO_FRAME)
    }

    fn new_probe(&self, cell: &Cell, power: usize) -> Step<Probe> {
        let sample = self.member_along(cell, power)?;
        let splitting = sample.splitting(&self.space, cell.budget())?;
        let period = splitting.iter().fold(1, |common, (e, _)| common.lcm(e));
        if period > 1 {
            return Err(Split::Parity(power, period as u64).into());
        }
        Ok(Probe {
            fastest: (0..self.space.degree())
                .map(|degree| sample.best_depth(degree))
                .collect(),
            slopes: self
                .pool()
                .elements
                .iter()
                .map(|own| own.iter().map(|g| self.depth(&sample, g)).collect())
                .collect(),
        })
    }

    fn depth(&self, sample: &Sample, g: &Laurent) -> Option<i64> {
        Some(sample.depth(self.pool().letters.evaluate(g, &sample.point)?))
    }

    fn probe(&self, cell: &Cell, power: usize) -> Step<Arc<Probe>> {
        let key = (
            cell.parameters().to_vec(),
            cell.relation().map(|relation| relation.zero().clone()),
            power,
        );
        if let Some(known) = locked(&self.probes).get(&key) {
            return known.clone();
        }
        let found = self.new_probe(cell, power).map(Arc::new);
        if !matches!(found, Err(Stop::Failed(_))) {
            locked(&self.probes).insert(key, found.clone());
        }
        found
    }

    /// The plainest frame that grows as the basis does, and the one that is nearest to the sample's basis.
    pub(super) fn fitted_frames(
        &self,
        cell: &Cell,
        atoms: &[Affine],
        sample: &Sample,
    ) -> Step<Vec<Arc<Frame>>> {
        let is_felt = |power: &usize| {
            atoms
                .iter()
                .any(|atom| atom.slopes[power - POWERS.start] != 0)
        };
        let powers = POWERS.filter(is_felt).collect_vec();
        let probes = powers
            .iter()
            .map(|&power| self.probe(cell, power))
            .collect::<Step<Vec<_>>>()?;
        let pool = self.pool();
        let mut plainest = Vec::new();
        let mut nearest = Vec::new();
        for (degree, elements) in pool.elements.iter().enumerate() {
            let is_fastest = |probe: &Probe, place: usize| {
                probe.slopes[degree][place] == Some(probe.fastest[degree])
            };
            let serves = |place: &usize| probes.iter().all(|probe| is_fastest(probe, *place));
            let candidates = (0..elements.len())
                .filter(serves)
                .map(|place| &elements[place]);
            let depths = candidates
                .filter_map(|g| Some((g, self.depth(sample, g)?)))
                .collect_vec();
            let Some(deepest) = depths.iter().min_by_key(|(_, depth)| -depth) else {
                // Each power may have its own fastest element, until the powers are put in order.
                let has_its_own =
                    |probe: &Arc<Probe>| (0..elements.len()).any(|place| is_fastest(probe, place));
                return Err(match powers[..] {
                    [first, .., last] if probes.iter().all(has_its_own) && is_unordered(atoms) => {
                        Split::Order(first, last).into()
                    }
                    _ => NO_FRAME,
                });
            };
            plainest.push(depths[0].0.clone());
            nearest.push(deepest.0.clone());
        }
        let mut slopes = vec![[0; 3]; self.space.degree()];
        for (power, probe) in powers.iter().zip(&probes) {
            for (own, fastest) in slopes.iter_mut().zip(&probe.fastest) {
                own[power - POWERS.start] = *fastest;
            }
        }
        let growths = self.growths(cell, &slopes)?;
        let frame = |numerators| {
            Arc::new(Frame {
                growths: growths.clone(),
                numerators,
                letters: pool.letters.clone(),
            })
        };
        Ok(vec![frame(plainest), frame(nearest)])
    }

    /// Writes each element's slopes in the powers of p as a combination of those of the atoms and the parameters.
    fn growths(&self, cell: &Cell, slopes: &[[i64; 3]]) -> Step<Vec<Growth>> {
        let atoms = self.space.atoms().iter().map(|(atom, _)| atom.clone());
        let parameters = self.space.coordinates().map(|slot| Laurent::power(slot, 1));
        let mut gauges = Vec::new();
        for gauge in atoms
            .chain(parameters)
            .chain(self.landmarks().all.clone())
            .unique()
        {
            if let Ok(Bound::Finite(valuation)) =
                cell.valuation(&(&cell.image(&gauge)?).into())?.exact()
            {
                gauges.push((gauge, valuation));
            }
        }
        let columns = gauges
            .iter()
            .map(|(_, valuation)| valuation.slopes)
            .collect_vec();
        let solutions = slopes.iter().map(|target| combination(&columns, target));
        let solutions = solutions.collect::<Option<Vec<_>>>().ok_or(NO_FRAME)?;
        let mut growths = Vec::new();
        for (place, (gauge, valuation)) in gauges.into_iter().enumerate() {
            let shares = solutions.iter().map(|solution| &solution[place]);
            let modulus = shares
                .clone()
                .fold(BigInt::one(), |common, share| common.lcm(share.denom()));
            let slopes = shares
                .map(|share| (share * &modulus).to_integer().to_i64())
                .collect::<Option<Vec<_>>>();
            let (modulus, slopes) = modulus.to_i64().zip(slopes).ok_or(NO_FRAME)?;
            if slopes.iter().any(|&slope| slope != 0) {
                valuation.start_modulo(modulus)?;
                growths.push(Growth {
                    gauge,
                    modulus,
                    slopes,
                });
            }
        }
        Ok(growths)
    }
}

/// Whether the powers have been put in order only a few times, judging by the slopes that this makes.
fn is_unordered(atoms: &[Affine]) -> bool {
    const STEEPEST: i64 = 24;
    atoms
        .iter()
        .flat_map(|atom| atom.slopes)
        .all(|slope| slope <= STEEPEST)
}

/// Coefficients that make `target` of the columns, using the first ones that are independent.
fn combination(columns: &[[i64; 3]], target: &[i64; 3]) -> Option<Vec<BigRational>> {
    let row = |place: usize| {
        let entries = columns
            .iter()
            .chain([target])
            .map(|column| BigInt::from(column[place]).into());
        entries.collect::<Vec<BigRational>>()
    };
    let mut rows = (0..target.len()).map(row).collect_vec();
    let mut pivots: Vec<usize> = Vec::new();
    for column in 0..=columns.len() {
        let Some(found) = (pivots.len()..rows.len()).find(|&place| !rows[place][column].is_zero())
        else {
            continue;
        };
        if column == columns.len() {
            return None;
        }
        rows.swap(pivots.len(), found);
        let pivot = rows[pivots.len()]
            .iter()
            .map(|c| c / &rows[pivots.len()][column])
            .collect_vec();
        for row in &mut rows {
            let multiple = row[column].clone();
            row.iter_mut()
                .zip(&pivot)
                .for_each(|(entry, c)| *entry -= c * &multiple);
        }
        rows[pivots.len()] = pivot;
        pivots.push(column);
    }
    let mut solution = vec![BigRational::zero(); columns.len()];
    for (row, column) in rows.iter().zip(pivots) {
        solution[column] = row[columns.len()].clone();
    }
    Some(solution)
}
