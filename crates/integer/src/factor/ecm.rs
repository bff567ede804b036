//! Lenstra's elliptic curve method, on Montgomery curves with Suyama's parameters.

use crate::ring::Ring;
use crate::{Budget, Result, primes_up_to};
use num_bigint::BigUint;
use num_integer::Integer;

/// The coordinates X and Z.
type Point<R> = [<R as Ring>::El; 2];

struct Curve<'a, R: Ring> {
    ring: &'a R,
    /// (A + 2)/4 as a fraction, which spares an inversion.
    a24: [R::El; 2],
}

impl<'a, R: Ring> Curve<'a, R> {
    /// A curve whose order is a multiple of 12, and a point on it, for σ ≥ 6.
    fn suyama(ring: &'a R, sigma: u64) -> (Self, Point<R>) {
        let u = ring.small(sigma * sigma - 5);
        let v = ring.small(4 * sigma);
        let cube = |a: &R::El| ring.mul(a, &ring.mul(a, a));
        let above = ring.mul(
            &cube(&ring.sub(&v, &u)),
            &ring.add(&ring.mul(&ring.small(3), &u), &v),
        );
        let below = ring.mul(&ring.mul(&ring.small(16), &v), &cube(&u));
        (
            Self {
                ring,
                a24: [above, below],
            },
            [cube(&u), cube(&v)],
        )
    }

    #[inline(always)]
    fn square(&self, a: R::El) -> R::El {
        self.ring.mul(&a, &a)
    }

    /// Only the ladder has its own copy of the formulas. Elsewhere they are called, which keeps the build short.
    #[inline(always)]
    fn ladder_double(&self, [x, z]: &Point<R>) -> Point<R> {
        let r = self.ring;
        let sum = self.square(r.add(x, z));
        let difference = self.square(r.sub(x, z));
        let cross = r.sub(&sum, &difference);
        let scaled = r.mul(&difference, &self.a24[1]);
        [
            r.mul(&sum, &scaled),
            r.mul(&cross, &r.add(&scaled, &r.mul(&cross, &self.a24[0]))),
        ]
    }

    #[inline(always)]
    fn ladder_add(&self, p: &Point<R>, q: &Point<R>, difference: &Point<R>) -> Point<R> {
        let r = self.ring;
        let s = r.mul(&r.sub(&p[0], &p[1]), &r.add(&q[0], &q[1]));
        let t = r.mul(&r.add(&p[0], &p[1]), &r.sub(&q[0], &q[1]));
        let sum = self.square(r.add(&s, &t));
        let less = self.square(r.sub(&s, &t));
        [r.mul(&difference[1], &sum), r.mul(&difference[0], &less)]
    }

    #[inline(never)]
    fn double(&self, p: &Point<R>) -> Point<R> {
        self.ladder_double(p)
    }

    /// P + Q, given P - Q.
    #[inline(never)]
    fn add(&self, p: &Point<R>, q: &Point<R>, difference: &Point<R>) -> Point<R> {
        self.ladder_add(p, q, difference)
    }

    /// kP by Montgomery's ladder, on which `high` is always `low` + P.
    #[inline(never)]
    fn multiple(&self, p: &Point<R>, k: u64) -> Point<R> {
        let mut low = p.clone();
        let mut high = self.double(p);
        for bit in (0..k.ilog2()).rev() {
            let is_set = k >> bit & 1 == 1;
            let sum = self.ladder_add(&high, &low, p);
            let twice = self.ladder_double(if is_set { &high } else { &low });
            (low, high) = if is_set { (sum, twice) } else { (twice, sum) };
        }
        low
    }
}

/// What all curves with one smoothness bound B1 share.
pub struct Plan {
    /// The largest power of each prime up to B1, in products that fit a word.
    multipliers: Vec<u64>,
    wheel: u64,
    /// The j below wheel/2 that are prime to the wheel.
    spokes: Vec<u64>,
    /// For g = 1, 2, …, the spokes j for which g·wheel ± j is a prime between B1 and 20·B1 or 50·B1.
    giants: Vec<Vec<u16>>,
}

impl Plan {
    pub fn new(b1: u64) -> Self {
        let wheel = if b1 < 105 {
            60
        } else if b1 < 2_000 {
            210
        } else {
            2_310
        };
        let spokes: Vec<u64> = (1..wheel / 2).filter(|j| j.gcd(&wheel) == 1).collect();
        let mut multipliers = Vec::new();
        let reach = if b1 < 105 { 20 } else { 50 };
        let mut giants = vec![Vec::new(); (reach * b1 / wheel + 1) as usize];
        for p in primes_up_to(reach * b1) {
            if p <= b1 {
                let power = p.pow(b1.ilog(p));
                match multipliers
                    .last_mut()
                    .filter(|product: &&mut u64| product.checked_mul(power).is_some())
                {
                    Some(product) => *product *= power,
                    None => multipliers.push(power),
                }
            } else {
                let g = (p + wheel / 2) / wheel;
                let spoke = spokes.partition_point(|&j| j < p.abs_diff(g * wheel)) as u16;
                let wanted = &mut giants[g as usize - 1];
                if !wanted.contains(&spoke) {
                    wanted.push(spoke);
                }
            }
        }
        Self {
            multipliers,
            wheel,
            spokes,
            giants,
        }
    }

    /// Pollard's p - 1, at a tenth of the cost of a curve: an element that vanishes modulo p if p - 1 is smooth.
    /// It suits the primes of a^k ± 1, which are 1 modulo k and common in discriminants.
    pub fn try_units<R: Ring>(&self, ring: &R, budget: &Budget) -> Result<R::El> {
        let mut unit = ring.small(3);
        for &k in &self.multipliers {
            budget.check_before(32 * ring.cost())?;
            unit = ring.power(unit, k);
        }
        Ok(ring.sub(&unit, &ring.one()))
    }

    /// Tries one curve. `divisor` gives the gcd of an element and the modulus, unless that is 1.
    /// The result may be the modulus itself.
    pub fn try_curve<R: Ring>(
        &self,
        ring: &R,
        sigma: u64,
        divisor: impl Fn(&R::El) -> Option<BigUint>,
        budget: &Budget,
    ) -> Result<Option<BigUint>> {
        let (curve, mut point) = Curve::suyama(ring, sigma);
        for &k in &self.multipliers {
            budget.check_before(256 * ring.cost())?;
            point = curve.multiple(&point, k);
        }
        match divisor(&point[1]) {
            None => Ok(divisor(&self.second_stage(&curve, &point, budget)?)),
            found => Ok(found),
        }
    }

    /// A product that vanishes modulo p if the order of `point` there is one of the planned primes.
    fn second_stage<R: Ring>(
        &self,
        curve: &Curve<R>,
        point: &Point<R>,
        budget: &Budget,
    ) -> Result<R::El> {
        let r = curve.ring;
        let twice = curve.double(point);
        let mut babies = Vec::with_capacity(self.spokes.len());
        let mut previous = point.clone();
        let mut current = point.clone();
        for j in (1..self.wheel / 2).step_by(2) {
            budget.check_before(r.cost())?;
            if self.spokes.get(babies.len()) == Some(&j) {
                babies.push((current.clone(), r.mul(&current[0], &current[1])));
            }
            (current, previous) = (curve.add(&current, &twice, &previous), current);
        }
        let stride = curve.multiple(point, self.wheel);
        let mut giant = stride.clone();
        let mut next = curve.double(&stride);
        let mut product = r.one();
        for wanted in &self.giants {
            budget.check_before(16 * r.cost())?;
            let giant_xz = r.mul(&giant[0], &giant[1]);
            for &spoke in wanted {
                // X·z - x·Z with one product.
                let ([x, z], xz) = &babies[usize::from(spoke)];
                let cross = r.mul(&r.sub(&giant[0], x), &r.add(&giant[1], z));
                product = r.mul(&product, &r.add(&r.sub(&cross, &giant_xz), xz));
            }
            (next, giant) = (curve.add(&next, &stride, &giant), next);
        }
        Ok(product)
    }
}
