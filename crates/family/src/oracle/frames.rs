//! The shape of the basis along one branch h = 0 of the discriminant.
//!
//! This is Ore's theorem with h as the prime, over the field of functions on the branch. The quotients
//! of f by powers of its repeated factors φ there, each divided by h to the height of the φ-polygon, are
//! integral. A frame only guides proposals, so nothing depends on its being right.

use itertools::Itertools;
use montes_algebra::internal::laurent::{Laurent, Laurents, pseudo_remainder};
use montes_algebra::internal::poly::{self, Poly};
use montes_algebra::{BigInt, Budget, Result};
use montes_integer::ring::fraction;
use montes_table::{COFACTOR, ROOT, Relation, Space};
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

#[derive(Clone, Debug)]
pub struct Frame {
    pub atom: usize,
    /// If v(h) = r + κ·`modulus`, element i has about p^(κ·`slopes[i]`) as its denominator.
    pub modulus: i64,
    pub slopes: Vec<i64>,
    /// Element i is monic of degree i. The slot of the cofactor stands for `letter`.
    pub numerators: Vec<Laurent>,
    pub letter: Option<Laurent>,
    /// The repeated factors, with their exponents.
    pub repeated: Vec<(Laurent, usize)>,
}

/// Functions on a branch whose denominators are monomials.
struct Branch<'a> {
    relation: Relation,
    slot: usize,
    budget: &'a Budget<'a>,
}

impl Branch<'_> {
    fn reduced(&self, g: &[Laurent]) -> Poly<Laurent> {
        poly::trimmed(
            &Laurents,
            g.iter().map(|c| self.relation.reduce(c)).collect(),
        )
    }

    /// By the characteristic polynomial of the leading coefficient.
    fn monic(&self, g: &[Laurent]) -> Option<Poly<Laurent>> {
        let lead = g.last()?;
        let equation = &Laurent::power(ROOT, 1) - lead;
        let equation = if lead.has(self.slot) {
            self.relation
                .zero
                .resultant(&equation, self.slot, self.budget)
                .ok()?
        } else {
            equation
        };
        let coefficients = equation.coefficients(ROOT);
        let adjugate = coefficients[1..]
            .iter()
            .rev()
            .fold(Laurent::default(), |sum, c| {
                self.relation.reduce(&(&(&sum * lead) - c))
            });
        g.iter()
            .map(|c| {
                self.relation
                    .reduce(&(c * &adjugate))
                    .exact_quotient(&coefficients[0])
            })
            .collect()
    }

    fn gcd_with_derivative(&self, g: &[Laurent]) -> Option<Poly<Laurent>> {
        let (mut a, mut b) = (Poly::from(g), poly::derivative(&Laurents, g));
        while !b.is_empty() {
            (b.iter().map(|c| c.terms().len()).sum::<usize>() < 2000).then_some(())?;
            b = self.monic(&b).unwrap_or(b);
            (b, a) = (
                self.reduced(&pseudo_remainder(&a, &b, self.budget).ok()?),
                b,
            );
        }
        self.monic(&a)
    }

    /// The squarefree parts of exponent above 1.
    fn repeated(&self, f: &[Laurent]) -> Option<Vec<(Laurent, usize)>> {
        let over = |a: &[Laurent], b: &[Laurent]| self.reduced(&poly::div_rem(&Laurents, a, b).0);
        let mut gcds = vec![self.reduced(f)];
        while gcds.len() < 3 || gcds[gcds.len() - 2].len() > 1 {
            gcds.push(self.gcd_with_derivative(&gcds[gcds.len() - 1])?);
        }
        let radicals: Vec<_> = gcds
            .windows(2)
            .map(|pair| over(&pair[0], &pair[1]))
            .collect();
        let parts = radicals
            .windows(2)
            .zip(1..)
            .skip(1)
            .map(|(pair, omega)| (over(&pair[0], &pair[1]), omega));
        Some(
            parts
                .filter(|(phi, _)| phi.len() > 1)
                .map(|(phi, omega)| (Laurent::from_coefficients(ROOT, &phi), omega))
                .collect(),
        )
    }
}

/// The family made monic, if its leading coefficient is a term.
pub fn monic_family(space: &Space) -> Option<Laurent> {
    let lead = space.f.coefficient(ROOT, space.degree() as i32);
    lead.as_term().map(|_| &space.f * &lead.pow(-1))
}

/// The first `count` coefficients of f in powers of the monic φ.
pub fn digits(f: &Laurent, phi: &Laurent, count: usize) -> Vec<Laurent> {
    let (mut rest, phi) = (Poly::from(f.coefficients(ROOT)), phi.coefficients(ROOT));
    let digit = |_| {
        let remainder;
        (rest, remainder) = poly::div_rem(&Laurents, &rest, &phi);
        Laurent::from_coefficients(ROOT, &remainder)
    };
    (0..count).map(digit).collect()
}

pub fn quotient(f: &Laurent, divisor: &Laurent) -> Laurent {
    Laurent::from_coefficients(
        ROOT,
        &poly::div_rem(
            &Laurents,
            &f.coefficients(ROOT),
            &divisor.coefficients(ROOT),
        )
        .0,
    )
}

impl Frame {
    pub fn new(space: &Space, atom: usize, budget: &Budget) -> Result<Option<Self>> {
        let (h, Some(f)) = (&space.atoms[atom].0, monic_family(space)) else {
            return Ok(None);
        };
        let solved_for = |slot: usize| {
            let (degree, lead) = (h.degree(slot), h.coefficient(slot, h.degree(slot)));
            lead.as_term()
                .filter(|_| degree > 0 && f.lowest()[slot] == 0)?;
            let rule = Some((
                slot,
                degree,
                &Laurent::power(slot, degree) - &(h * &lead.pow(-1)),
            ));
            Branch {
                relation: Relation {
                    zero: h.clone(),
                    rule,
                },
                slot,
                budget,
            }
            .repeated(&f.coefficients(ROOT))
        };
        let length = |parts: &Vec<(Laurent, usize)>| {
            parts
                .iter()
                .map(|(phi, _)| space.written(phi, "x", "").len())
                .sum::<usize>()
        };
        let found = space
            .coordinates()
            .filter_map(solved_for)
            .filter(|parts| !parts.is_empty())
            .min_by_key(length);
        budget
            .check()
            .map(|()| found.and_then(|repeated| Self::from_factors(space, atom, &f, repeated)))
    }

    fn from_factors(
        space: &Space,
        atom: usize,
        f: &Laurent,
        repeated: Vec<(Laurent, usize)>,
    ) -> Option<Self> {
        let h = &space.atoms[atom].0;
        let order = |g: &Laurent| {
            h.as_term().map_or_else(
                || g.remove(h).1,
                |(_, m)| g.lowest().iter().zip(m).map(|(own, k)| own * k).sum(),
            )
        };
        let mut steps = Vec::new();
        for (part, (phi, omega)) in repeated.iter().enumerate() {
            let points = digits(f, phi, omega + 1)
                .into_iter()
                .zip(0i64..)
                .filter(|(a, _)| !a.is_zero());
            let points: Vec<(i64, i64)> = points.map(|(a, j)| (j, order(&a).into())).collect();
            for k in 1..=*omega as i64 {
                let chords = points
                    .iter()
                    .cartesian_product(&points)
                    .filter(|(a, b)| a.0 <= k && k <= b.0);
                let height = |(a, b): (&(i64, i64), &(i64, i64))| {
                    fraction(
                        (a.1 * (b.0 - k).max(i64::from(a == b)) + b.1 * (k - a.0)).into(),
                        (b.0 - a.0).max(1).into(),
                    )
                };
                steps.push((chords.map(height).min()?, part));
            }
        }
        steps.sort_by(|a, b| b.0.cmp(&a.0));
        // A long constant term gets a letter.
        let constant = -&repeated[0].0.coefficient(ROOT, 0);
        let letter =
            (repeated.len() == 1 && space.written(&constant, "", "").len() > 3).then_some(constant);
        let lettered = |phi: &Laurent| {
            letter.as_ref().map_or(phi.clone(), |value| {
                &(phi + value) - &Laurent::power(COFACTOR, 1)
            })
        };
        let modulus = steps.iter().fold(BigInt::one(), |common, (height, _)| {
            common.lcm(height.denom())
        });
        let mut numerators: Vec<_> = (0..space.degree())
            .map(|k| Laurent::power(ROOT, k as i32))
            .collect();
        let (mut slopes, mut divisor) = (vec![0; space.degree()], Laurent::integer(1));
        for (height, part) in steps {
            divisor = &divisor * &lettered(&repeated[part].0);
            let q = quotient(f, &divisor);
            for i in 0..repeated[part].0.degree(ROOT) {
                let degree = (q.degree(ROOT) + i) as usize;
                (numerators[degree], slopes[degree]) = (
                    &q * &Laurent::power(ROOT, i),
                    (&height * &modulus).to_integer().to_i64()?,
                );
            }
        }
        Some(Self {
            atom,
            modulus: modulus.to_i64()?,
            slopes,
            numerators,
            letter,
            repeated,
        })
    }

    /// The frame in three forms, the plainest first: with a power of the root wherever the denominator does not
    /// grow, as it is, and with quotients of f for its powers of the root. Those serve where f(0) is small too.
    pub fn forms(self, space: &Space) -> Vec<Self> {
        let (power, f) = (
            |k: usize| Laurent::power(ROOT, k as i32),
            monic_family(space).unwrap_or_default(),
        );
        let with = |element: &dyn Fn(usize, &Laurent) -> Option<Laurent>| {
            let each = self
                .numerators
                .iter()
                .enumerate()
                .map(|(k, g)| element(k, g).unwrap_or(g.clone()));
            Self {
                numerators: each.collect(),
                ..self.clone()
            }
        };
        let lean = with(&|k, _| (self.slopes[k] == 0).then(|| power(k)));
        let rich = with(&|k, g| (*g == power(k)).then(|| quotient(&f, &power(space.degree() - k))));
        let mut forms = vec![lean, self, rich];
        forms.dedup_by(|a, b| a.numerators == b.numerators);
        forms
    }
}
