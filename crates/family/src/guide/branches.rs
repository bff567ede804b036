//! How the roots meet along one branch h = 0 of the discriminant, and the shape of the basis there.
//!
//! This is Ore's theorem with h as the prime, over the field of functions on the branch. The quotients
//! of f by powers of its repeated factors φ there, each divided by h to the height of the φ-polygon, are
//! integral.

use super::frame::{Frame, Growth, Letters, power_of_root};
use itertools::Itertools;
use montes_algebra::laurent::{Laurent, Laurents, pseudo_remainder};
use montes_algebra::poly::{self, Poly};
use montes_algebra::{BigInt, BigRational, Budget};
use montes_integer::ring::fraction;
use montes_table::cell::Relation;
use montes_table::{COFACTOR, DIVISOR, ROOT, Sketch, Space, expansion, quotient};
use num_integer::Integer;
use num_traits::{One, ToPrimitive};
use std::sync::Arc;

/// A gcd along a branch is given up once it has so many terms.
const MOST_TERMS: usize = 2000;
/// A constant term that takes more characters to write gets a letter.
const LONGEST_UNNAMED: usize = 3;

/// The repeated factors, with their exponents.
type Repeated = Vec<(Laurent, usize)>;

pub struct Branch {
    pub atom: usize,
    pub repeated: Repeated,
    pub letters: Letters,
    /// Its frame in up to three forms, the plainest first.
    pub frames: Vec<Arc<Frame>>,
}

/// The family made monic, if its leading coefficient is a term.
pub fn monic_family(space: &Space) -> Option<Laurent> {
    let lead = space.leading_coefficient();
    lead.as_term().map(|_| space.f() * &lead.pow(-1))
}

/// Functions on a branch whose denominators are monomials. Its equation is solved for one slot.
struct Functions<'a> {
    relation: Relation,
    slot: usize,
    budget: &'a Budget<'a>,
}

impl Functions<'_> {
    fn reduce(&self, c: &Laurent) -> Option<Laurent> {
        self.relation.reduce(c, self.budget).ok()
    }

    fn reduced(&self, g: &[Laurent]) -> Option<Poly<Laurent>> {
        Some(poly::trimmed(
            &Laurents,
            g.iter().map(|c| self.reduce(c)).collect::<Option<_>>()?,
        ))
    }

    /// The leading coefficient is inverted by its characteristic polynomial.
    fn monic(&self, g: &[Laurent]) -> Option<Poly<Laurent>> {
        let lead = g.last()?;
        let mut equation = &power_of_root(1) - lead;
        if lead.has(self.slot) {
            equation = self
                .relation
                .zero()
                .resultant(&equation, self.slot, self.budget)
                .ok()?;
        }
        let coefficients = equation.coefficients(ROOT);
        let (norm, higher) = coefficients.split_first()?;
        let mut adjugate = Laurent::default();
        for c in higher.iter().rev() {
            adjugate = self.reduce(&(&(&adjugate * lead) - c))?;
        }
        g.iter()
            .map(|c| self.reduce(&(c * &adjugate))?.exact_quotient(norm))
            .collect()
    }

    fn gcd_with_derivative(&self, g: &[Laurent]) -> Option<Poly<Laurent>> {
        let mut dividend = Poly::from(g);
        let mut divisor = poly::derivative(&Laurents, g);
        while !divisor.is_empty() {
            if divisor.iter().map(|c| c.terms().len()).sum::<usize>() > MOST_TERMS {
                return None;
            }
            divisor = self.monic(&divisor).unwrap_or(divisor);
            let remainder =
                self.reduced(&pseudo_remainder(&dividend, &divisor, self.budget).ok()?)?;
            dividend = std::mem::replace(&mut divisor, remainder);
        }
        self.monic(&dividend)
    }

    /// The squarefree parts of exponent above 1, by Tobey and Horowitz's chain of gcds.
    fn repeated(&self, f: &[Laurent]) -> Option<Repeated> {
        let quotients = |chain: &[Poly<Laurent>]| -> Option<Vec<_>> {
            let pairs = chain.iter().tuple_windows();
            pairs
                .map(|(above, below)| self.reduced(&poly::div_rem(&Laurents, above, below).0))
                .collect()
        };
        let mut gcds = vec![self.reduced(f)?];
        while gcds.len() < 3 || gcds[gcds.len() - 2].len() > 1 {
            gcds.push(self.gcd_with_derivative(gcds.last()?)?);
        }
        let parts = quotients(&quotients(&gcds)?)?.into_iter().zip(1..).skip(1);
        let present = parts.filter(|(phi, _)| phi.len() > 1);
        Some(
            present
                .map(|(phi, omega)| (Laurent::from_coefficients(ROOT, &phi), omega))
                .collect(),
        )
    }
}

/// The repeated factors with monomial denominators, in the form that is shortest to write.
fn repeated_factors(space: &Space, h: &Laurent, f: &Laurent, budget: &Budget) -> Option<Repeated> {
    let solved_for = |slot: usize| {
        let relation = Relation::solved_for(h.clone(), slot).filter(|_| f.lowest()[slot] == 0)?;
        Functions {
            relation,
            slot,
            budget,
        }
        .repeated(&f.coefficients(ROOT))
    };
    let length = |parts: &Repeated| {
        parts
            .iter()
            .map(|(phi, _)| space.term(phi).to_string().len())
            .sum::<usize>()
    };
    space
        .coordinates()
        .filter_map(solved_for)
        .filter(|parts| !parts.is_empty())
        .min_by_key(length)
}

/// The monic gcd of f and f' on the branch, with the slot [`DIVISOR`] for its one denominator that is no
/// term, and that denominator. It is the last of the remainders of f and f' that h does not divide.
fn double_roots(f: &Laurent, h: &Laurent, budget: &Budget) -> Option<(Laurent, Laurent)> {
    let mut dividend = f.clone();
    let mut divisor = f.derivative(ROOT);
    let mut leads = Vec::new();
    loop {
        let mut remainder = pseudo_remainder(
            &dividend.coefficients(ROOT),
            &divisor.coefficients(ROOT),
            budget,
        )
        .ok()?;
        while remainder
            .last()
            .is_some_and(|c| c.is_zero() || c.remove(h).1 > 0)
        {
            remainder.pop();
        }
        let (term, lead) = divisor.coefficient(ROOT, divisor.degree(ROOT)).content();
        if remainder.is_empty() {
            let top = power_of_root(divisor.degree(ROOT) as usize);
            let lower = &divisor - &(&(&term * &lead) * &top);
            let reciprocal = &term.pow(-1) * &Laurent::power(DIVISOR, -1);
            return Some((&top + &(&lower * &reciprocal), lead));
        }
        leads.extend((lead.terms().len() > 1).then_some(lead));
        let whole = Laurent::from_coefficients(ROOT, &remainder);
        let (term, rest) = whole.content();
        let rest = leads.iter().fold(rest, |rest, lead| rest.remove(lead).0);
        if rest.terms().len() > MOST_TERMS {
            return None;
        }
        dividend = std::mem::replace(
            &mut divisor,
            &rest * &power_of_root(term.lowest()[ROOT] as usize),
        );
    }
}

/// The height at `k` of the lower hull of some points.
fn height(points: &[(i64, i64)], k: i64) -> Option<BigRational> {
    let chords = points
        .iter()
        .cartesian_product(points)
        .filter(|(left, right)| left.0 <= k && k <= right.0);
    let on_chord = |(left, right): (&(i64, i64), &(i64, i64))| match right.0 - left.0 {
        0 => fraction(left.1.into(), 1.into()),
        length => fraction(
            (left.1 * (right.0 - k) + right.1 * (k - left.0)).into(),
            length.into(),
        ),
    };
    chords.map(on_chord).min()
}

impl Branch {
    pub fn new(space: &Space, atom: usize, budget: &Budget) -> Option<Self> {
        let f = monic_family(space)?;
        let (h, exponent) = &space.atoms()[atom];
        let (repeated, divisor) = match repeated_factors(space, h, &f, budget) {
            Some(repeated) => (repeated, None),
            None => {
                let (phi, divisor) =
                    double_roots(&f, h, budget).filter(|(phi, _)| phi.degree(ROOT) == *exponent)?;
                (vec![(phi, 2)], Some(divisor))
            }
        };
        let constant = -&repeated[0].0.coefficient(ROOT, 0);
        let is_long =
            constant.has(DIVISOR) || space.term(&constant).to_string().len() > LONGEST_UNNAMED;
        let letters = Letters {
            divisor,
            letter: (repeated.len() == 1 && is_long).then_some(constant),
        };
        let mut branch = Self {
            atom,
            repeated,
            letters,
            frames: Vec::new(),
        };
        let frame = branch.frame(space, &f, budget)?;
        branch.frames = forms(frame, &f).into_iter().map(Arc::new).collect();
        Some(branch)
    }

    pub fn divisor(&self) -> Laurent {
        self.letters.divisor.clone().unwrap_or(Laurent::integer(1))
    }

    pub fn sketch(&self) -> Sketch {
        Sketch {
            centre: Laurent::default(),
            repeated: self.repeated.clone(),
            divisor: self.divisor(),
        }
    }

    /// A repeated factor, with the letter for its constant term.
    pub fn lettered(&self, phi: &Laurent) -> Laurent {
        match &self.letters.letter {
            Some(value) => &(phi + value) - &Laurent::power(COFACTOR, 1),
            None => phi.clone(),
        }
    }

    /// How often h divides a function.
    fn order(&self, space: &Space, g: &Laurent) -> Option<i64> {
        let h = &space.atoms()[self.atom].0;
        let numerator = space.fraction(g, &self.divisor()).ok()?.numerator().ok()?;
        let order = match space
            .coordinates()
            .find(|&slot| *h == Laurent::power(slot, 1))
        {
            Some(slot) => numerator.lowest()[slot],
            None => numerator.remove(h).1,
        };
        (!numerator.is_zero()).then_some(order.into())
    }

    fn frame(&self, space: &Space, f: &Laurent, budget: &Budget) -> Option<Frame> {
        // Each step divides f by one more φ, and the highest comes first.
        let mut steps = Vec::new();
        for (phi, omega) in &self.repeated {
            let mut points = Vec::new();
            for (digit, j) in expansion(f, phi, omega + 1).into_iter().zip(0i64..) {
                budget.check().ok()?;
                points.extend(self.order(space, &digit).map(|order| (j, order)));
            }
            for k in 1..=*omega as i64 {
                steps.push((height(&points, k)?, phi));
            }
        }
        steps.sort_by(|first, second| second.0.cmp(&first.0));
        let modulus = steps.iter().fold(BigInt::one(), |common, (height, _)| {
            common.lcm(height.denom())
        });
        let mut numerators = Frame::powers(space.degree()).numerators;
        let mut slopes = vec![0; space.degree()];
        let mut divisor = Laurent::integer(1);
        for (height, phi) in steps {
            budget.check().ok()?;
            divisor = &divisor * &self.lettered(phi);
            let mut element = quotient(f, &divisor);
            for _ in 0..phi.degree(ROOT) {
                let degree = element.degree(ROOT) as usize;
                slopes[degree] = (&height * &modulus).to_integer().to_i64()?;
                numerators[degree] = element.clone();
                element = &element * &power_of_root(1);
            }
        }
        let gauge = space.atoms()[self.atom].0.clone();
        let growth = Growth {
            gauge,
            modulus: modulus.to_i64()?,
            slopes,
        };
        Some(Frame {
            growths: vec![growth],
            numerators,
            letters: self.letters.clone(),
        })
    }
}

/// The frame with a power of the root wherever the denominator does not grow, the frame as it is, and the
/// frame with quotients of f for its powers of the root. Those serve where f(0) is small too.
fn forms(frame: Frame, f: &Laurent) -> Vec<Frame> {
    let n = frame.numerators.len();
    let (mut lean, mut rich) = (frame.clone(), frame.clone());
    for k in 0..n {
        if !frame.grows(k) {
            lean.numerators[k] = power_of_root(k);
        }
        if frame.numerators[k] == power_of_root(k) {
            rich.numerators[k] = quotient(f, &power_of_root(n - k));
        }
    }
    [lean, frame, rich].into_iter().dedup().collect()
}
