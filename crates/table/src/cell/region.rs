//! Cells: sets of pairs of a prime and a member, each the image of a box under a chart.
//!
//! A chart writes the parameters as polynomials in coordinates, in p, and in powers p^j whose exponents
//! run through all j ≥ 0. It may also write one polynomial in the coordinates, such as a factor of the
//! discriminant, as a power of p times a cofactor. The box gives each coordinate a ball, or says only
//! that it is a unit. Proofs treat the cofactor as free of the coordinates, and a power of p as any
//! p-adic integer, so they cover more than the cell and never less.

use super::product::Product;
use super::relation::Relation;
use super::stop::{Step, Stop};
use crate::class::{Ball, Class};
use crate::space::{COORDINATES, PRIME, Space};
use montes_algebra::internal::laurent::{Laurent, Monomial, SLOTS};
use montes_algebra::{BigInt, BigRational, BigUint, Prime};
use montes_integer::ring::fraction;
use num_traits::One;
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

/// The primes that cells speak of.
#[derive(Debug)]
pub enum Primes {
    /// One, whose digits are enumerated.
    Digits(Prime),
    /// One that is treated as a variable, so that it may be large.
    Large(Prime),
    /// All but those that divide these numbers, which the proofs add to as they go.
    AllBut(Mutex<BTreeSet<BigUint>>),
}

impl Primes {
    pub fn almost_all() -> Self {
        Self::AllBut(Mutex::default())
    }

    pub fn known(&self) -> Option<&Prime> {
        match self {
            Self::Digits(p) | Self::Large(p) => Some(p),
            Self::AllBut(_) => None,
        }
    }

    pub fn excluded(&self) -> Vec<BigUint> {
        let Self::AllBut(numbers) = self else {
            return Vec::new();
        };
        numbers
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .iter()
            .cloned()
            .collect()
    }

    /// From here on, p is prime to the nonzero `c`.
    pub fn exclude(&self, c: &BigRational) -> Step<()> {
        let mut numbers = [c.numer(), c.denom()]
            .into_iter()
            .filter(|n| !n.magnitude().is_one());
        match self {
            Self::AllBut(all) => numbers.for_each(|n| {
                all.lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .insert(n.magnitude().clone());
            }),
            Self::Digits(p) | Self::Large(p) if numbers.any(|n| p.valuation(n) != Some(0)) => {
                return Err(Stop::Stuck(format!("{p} divides a constant")));
            }
            _ => {}
        }
        Ok(())
    }
}

#[derive(Clone, Debug)]
pub struct Chart {
    /// The image of each parameter.
    pub parameters: Vec<Laurent>,
    /// The image of each atom of the discriminant.
    pub atoms: Vec<Product>,
    pub relation: Option<Relation>,
    /// How many powers of p are in use.
    pub powers: usize,
}

#[derive(Clone, Debug)]
pub struct Cell<'a> {
    pub space: &'a Space,
    pub primes: &'a Primes,
    pub chart: Arc<Chart>,
    /// For each slot, whether it is known to be a unit, and its digits if p is enumerated.
    pub is_unit: [bool; SLOTS],
    pub balls: Arc<[Ball; SLOTS]>,
    /// With p as a variable: polynomials that are units, and those that are or are not squares.
    pub units: Vec<Laurent>,
    pub characters: Vec<(Laurent, bool)>,
    /// With p as a variable: its residue and the modulus.
    pub prime_class: (u64, u64),
    /// After a split by rescaling: for each coordinate, how many more factors p make it divisible by its
    /// weight. Members for which none is left have a higher power of the rescaling, and lie in another cell.
    pub steps_left: Option<Vec<u32>>,
    /// Set if the members are those at which a polynomial vanishes modulo p that the chart has no room for.
    pub is_lost: bool,
    /// How many splits led here.
    pub depth: usize,
}

impl<'a> Cell<'a> {
    fn charted(space: &'a Space, primes: &'a Primes, parameters: Vec<Laurent>) -> Self {
        let image = |atom: &Laurent| {
            space
                .coordinates()
                .zip(&parameters)
                .fold(atom.clone(), |g, (slot, image)| g.substitute(slot, image))
        };
        let atoms = space
            .atoms
            .iter()
            .map(|(atom, _)| (&image(atom)).into())
            .collect();
        let chart = Arc::new(Chart {
            parameters,
            atoms,
            relation: None,
            powers: 0,
        });
        let (units, characters, balls) = Default::default();
        Self {
            space,
            primes,
            chart,
            is_unit: [false; SLOTS],
            balls,
            units,
            characters,
            prime_class: (0, 1),
            steps_left: None,
            is_lost: false,
            depth: 0,
        }
    }

    /// All the members.
    pub fn whole(space: &'a Space, primes: &'a Primes) -> Self {
        Self::charted(
            space,
            primes,
            space
                .coordinates()
                .map(|slot| Laurent::power(slot, 1))
                .collect(),
        )
    }

    /// One member, at a prime whose digits are enumerated.
    pub fn point(space: &'a Space, primes: &'a Primes, parameters: &[BigInt]) -> Self {
        Self::charted(
            space,
            primes,
            parameters.iter().cloned().map(Laurent::integer).collect(),
        )
    }

    /// A congruence class inside the whole.
    pub fn restricted(&self, class: &Class) -> Self {
        let mut cell = self.clone();
        for (slot, ball) in COORDINATES.zip(&class.0) {
            Arc::make_mut(&mut cell.balls)[slot] = ball.clone();
            cell.is_unit[slot] = self
                .digits()
                .is_some_and(|p| p.valuation(&ball.residue) == Some(0));
        }
        cell
    }

    /// The prime, if its digits are enumerated.
    pub fn digits(&self) -> Option<&'a Prime> {
        if let Primes::Digits(p) = self.primes {
            Some(p)
        } else {
            None
        }
    }

    /// p^k.
    pub fn p_to(&self, k: i32) -> Laurent {
        self.digits()
            .map_or_else(
                || Laurent::power(PRIME, 1),
                |p| Laurent::integer(p.value().clone()),
            )
            .pow(k)
    }

    /// Whether nothing is known of a coordinate.
    pub fn is_free(&self, slot: usize) -> bool {
        !self.is_unit[slot] && self.balls[slot].level == 0
    }

    /// The image under the chart of a Laurent polynomial in the root and the parameters.
    pub fn image(&self, g: &Laurent) -> Step<Product> {
        let lowest: Monomial = g.lowest();
        let parameters = || COORDINATES.zip(&self.chart.parameters);
        let cleared = g.shifted(&std::array::from_fn(|slot| {
            if COORDINATES.contains(&slot) {
                -lowest[slot]
            } else {
                0
            }
        }));
        let term = |(m, c): &(Monomial, BigInt)| {
            let rest = Laurent::term(
                fraction(c.clone(), g.denominator().clone()),
                std::array::from_fn(|i| if i < COORDINATES.start { m[i] } else { 0 }),
            );
            parameters().fold(rest, |term, (slot, image)| &term * &image.pow(m[slot]))
        };
        let sum = cleared
            .terms()
            .iter()
            .fold(Laurent::default(), |sum, own| &sum + &term(own));
        parameters().try_fold(Product::from(&sum), |product, (slot, image)| {
            Ok(product.times(&Product::from(image).pow(lowest[slot].into())?))
        })
    }

    pub fn discriminant(&self) -> Step<Product> {
        let mut powers = self.chart.atoms.iter().zip(&self.space.atoms);
        powers.try_fold(
            self.space.constant.clone().into(),
            |product: Product, (atom, (_, k))| Ok(product.times(&atom.pow((*k).into())?)),
        )
    }

    pub fn reduce(&self, g: &Laurent) -> Laurent {
        self.chart
            .relation
            .as_ref()
            .map_or_else(|| g.clone(), |relation| relation.reduce(g))
    }
}
