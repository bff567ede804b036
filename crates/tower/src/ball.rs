//! Discs in the complex plane that are sure to contain a number. No floating point is used.

use montes_algebra::{BigInt, Budget, Result};
use num_traits::{One, Signed, Zero};

/// The binomial series is summed only within 2^-NEAR of 1, so each of its terms gains so many bits.
const NEAR: u64 = 12;

/// The disc about re + im·i, with all three numbers in units of 2^-bits.
#[derive(Clone, Debug)]
pub struct Ball {
    re: BigInt,
    im: BigInt,
    radius: BigInt,
    bits: u64,
}

impl Ball {
    pub fn integer(n: &BigInt, bits: u64) -> Self {
        Self {
            re: n << bits,
            im: BigInt::ZERO,
            radius: BigInt::ZERO,
            bits,
        }
    }

    pub fn i(bits: u64) -> Self {
        Self {
            im: BigInt::one() << bits,
            ..Self::integer(&BigInt::ZERO, bits)
        }
    }

    /// At least the distance of the centre from 0.
    fn offset(&self) -> BigInt {
        self.re.abs() + self.im.abs()
    }

    /// At least the size of each point.
    fn reach(&self) -> BigInt {
        self.offset() + &self.radius
    }

    pub fn excludes_zero(&self) -> bool {
        self.re.abs() > self.radius || self.is_off_the_real_line()
    }

    pub fn is_off_the_real_line(&self) -> bool {
        self.im.abs() > self.radius
    }

    pub fn is_right_of_zero(&self) -> bool {
        self.re > self.radius
    }

    /// Whether each point is less than 2^-k from the real line.
    pub fn is_near_the_real_line(&self, k: u64) -> bool {
        (self.im.abs() + &self.radius).bits() + k <= self.bits
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self {
            re: &self.re + &other.re,
            im: &self.im + &other.im,
            radius: &self.radius + &other.radius,
            bits: self.bits,
        }
    }

    pub fn scaled(&self, c: &BigInt) -> Self {
        Self {
            re: &self.re * c,
            im: &self.im * c,
            radius: &self.radius * c.abs(),
            bits: self.bits,
        }
    }

    pub fn negated(&self) -> Self {
        self.scaled(&-BigInt::one())
    }

    /// Here and in a product, each of three roundings costs less than one unit.
    pub fn over(&self, c: &BigInt) -> Self {
        Self {
            re: &self.re / c,
            im: &self.im / c,
            radius: &self.radius / c.abs() + 3,
            bits: self.bits,
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        let spread = self.offset() * &other.radius + other.reach() * &self.radius;
        Self {
            re: (&self.re * &other.re - &self.im * &other.im) >> self.bits,
            im: (&self.re * &other.im + &self.im * &other.re) >> self.bits,
            radius: (spread >> self.bits) + 3,
            bits: self.bits,
        }
    }

    pub fn squared(&self) -> Self {
        self.times(self)
    }

    /// The principal square root s of a point a, unless the precision is too low.
    ///
    /// For any z with Re z > 0 we have |s + z| ≥ Re z, since Re s ≥ 0. So |s - z| ≤ |a - z²|/Re z.
    fn square_root(&self) -> Option<Self> {
        let size = (&self.re * &self.re + &self.im * &self.im).sqrt();
        let larger: BigInt = ((size + self.re.abs()) << (self.bits - 1)).sqrt();
        if larger.is_zero() {
            return None;
        }
        let smaller = (self.im.abs() << (self.bits - 1)) / &larger;
        let (re, im) = if self.re.is_negative() {
            (smaller, larger)
        } else {
            (larger, smaller)
        };
        if re.is_zero() {
            return None;
        }
        let mut root = Self {
            re,
            im: if self.im.is_negative() { -im } else { im },
            radius: BigInt::ZERO,
            bits: self.bits,
        };
        let miss = self.plus(&root.squared().negated()).reach();
        root.radius = (miss << self.bits) / &root.re + 1;
        Some(root)
    }

    /// The principal n-th root of a point off the negative real line, unless the precision is too low.
    ///
    /// Square roots bring the point to some 1 + u near 1, where the binomial series gives the root. Each
    /// of those steps divides the principal logarithm, so squaring as often undoes the square roots.
    pub fn root(&self, n: u64, budget: &Budget) -> Result<Option<Self>> {
        if n == 2 {
            return Ok(self.square_root());
        }
        let minus_one = Self::integer(&-BigInt::one(), self.bits);
        let mut near_one = self.clone();
        let mut halvings = 0;
        while near_one.plus(&minus_one).reach().bits() + NEAR > self.bits {
            budget.check()?;
            match near_one.square_root() {
                Some(root) if root.is_sharp() => near_one = root,
                _ => return Ok(None),
            }
            halvings += 1;
        }
        let root = near_one.plus(&minus_one).binomial_series(n, budget)?;
        Ok(Some((0..halvings).fold(root, |root, _| root.squared())))
    }

    /// Whether the radius is small beside both the centre and 2^-NEAR, so that square roots can get near 1.
    fn is_sharp(&self) -> bool {
        self.radius.bits() + 2 * NEAR < self.offset().bits().min(self.bits)
    }

    /// (1 + u)^(1/n), for |u| < 1/2. Each term is less than half of the one before, and so bounds all after it.
    fn binomial_series(&self, n: u64, budget: &Budget) -> Result<Self> {
        let mut term = Self::integer(&BigInt::one(), self.bits);
        let mut sum = term.clone();
        for j in 0..self.bits / NEAR {
            budget.check_before(self.bits as usize / 8)?;
            let above = 1 - BigInt::from(j) * n;
            let below = BigInt::from(j + 1) * n;
            term = term.times(self).scaled(&above).over(&below);
            sum = sum.plus(&term);
        }
        sum.radius += term.reach();
        Ok(sum)
    }
}

#[test]
fn a_root_is_the_principal_one_and_its_ball_is_small() {
    const BITS: u64 = 256;
    let integer = |n: i64| Ball::integer(&n.into(), BITS);
    let gaussian = |re: i64, im: i64| integer(re).plus(&Ball::i(BITS).scaled(&im.into()));
    // Each has an argument below π/n. The last two have powers just off the cut.
    for (re, im, n) in [
        (3, 0, 7),
        (2, 1, 5),
        (5, -2, 8),
        (1, 1000, 2),
        (1001, -1000, 4),
    ] {
        let power = (1..n).fold(gaussian(re, im), |power, _| power.times(&gaussian(re, im)));
        let root = power.root(n, &Budget::unlimited()).unwrap().unwrap();
        let miss = root.plus(&gaussian(-re, -im));
        assert!(!miss.excludes_zero(), "{re} + {im}i");
        assert!(miss.reach().bits() < BITS / 2, "{re} + {im}i");
    }
}
