//! A p-basis as numeric coordinates in a frame, and as formulas.

use super::frames::Frame;
use montes_algebra::internal::laurent::{Laurent, SLOTS};
use montes_algebra::{BigInt, BigRational, Budget, Prime, Result};
use montes_integer::ring::{Rationals, Ring, fraction};
use montes_newton::Decomposition;
use montes_order::Basis;
use montes_table::{
    BasisAnswer, COFACTOR, COORDINATES, Example, FamilyWorkings, POWERS, PRIME, ROOT, Space,
    Vocabulary, balanced, valuation_at,
};
use num_traits::Zero;

/// What the rows of one formula share.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shape {
    pub v_field_disc: u64,
    /// The place of the frame, and the r of v(h) = r + κ·modulus. With none, the frame is 1, θ, θ², ….
    pub frame: Option<(usize, i64)>,
    /// Element i is p^-`exponents[i]` times element i of the frame, plus lower ones.
    pub exponents: Vec<i64>,
}

/// A Hermite form over Z_(p), in which equal lattices are equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lattice {
    pub shape: Shape,
    /// The multiples of the lower elements of the frame, in the numerator of each element.
    pub rows: Vec<Vec<BigRational>>,
}

/// A member with the engine's answer.
#[derive(Clone, Debug)]
pub struct Sample {
    pub example: Example,
    basis: Basis,
    v_field_disc: u64,
}

impl Sample {
    pub fn new(space: &Space, example: Example, budget: &Budget) -> Result<Self> {
        let (p, point) = (&example.p, space.point(&example.parameters));
        let tree = Decomposition::new(&space.family.member(&example.parameters), p, budget)?;
        let atoms = space.atoms.iter().map(|(atom, k)| {
            valuation_at(p, &atom.evaluate(&point).unwrap_or_default()) * i64::from(*k)
        });
        let v_disc = valuation_at(p, &space.constant) + atoms.sum::<i64>();
        Ok(Self {
            basis: tree.basis(budget)?,
            v_field_disc: (v_disc as u64).saturating_sub(2 * tree.v_index()),
            example,
        })
    }

    /// The member's lattice in a frame, and its κ.
    pub fn lattice(&self, space: &Space, frame: Option<(usize, &Frame)>) -> Option<(Lattice, i64)> {
        let (p, mut point) = (&self.example.p, space.point(&self.example.parameters));
        let p_to = |k: i64| BigRational::from(p.power(1)).pow(k as i32);
        let mut coordinates: Vec<Vec<BigRational>> = Vec::new();
        for element in self.basis.elements() {
            coordinates.push(
                element
                    .numerator()
                    .coefficients()
                    .iter()
                    .map(|c| fraction(c.clone(), element.denominator().clone()))
                    .collect(),
            );
        }
        let (mut class, mut kappa) = (None, 0);
        if let Some((place, frame)) = frame {
            let v = valuation_at(p, &space.atoms[frame.atom].0.evaluate(&point)?);
            (class, kappa) = (Some((place, v % frame.modulus)), v / frame.modulus);
            point[COFACTOR] = frame
                .letter
                .as_ref()
                .map_or(Some(BigRational::zero()), |letter| letter.evaluate(&point))?;
            for (k, numerator) in frame.numerators.iter().enumerate().rev() {
                let g = numerator
                    .coefficients(ROOT)
                    .iter()
                    .map(|c| c.evaluate(&point))
                    .collect::<Option<Vec<_>>>()?;
                for row in &mut coordinates[k..] {
                    let top = row[k].clone();
                    subtract(row, &top, &g[..k]);
                    row[k] *= p_to(kappa * frame.slopes[k]);
                }
            }
        }
        let (mut exponents, mut rows) = (Vec::<i64>::new(), Vec::<Vec<BigRational>>::new());
        for mut row in coordinates {
            let lead = row.pop()?;
            row.iter_mut()
                .filter(|c| !c.is_zero())
                .for_each(|c| *c /= &lead);
            let own = -valuation_at(p, &lead);
            for k in (0..row.len()).rev() {
                if !row[k].is_zero() {
                    // Entry k matters modulo p^(own - exponents[k]).
                    let (v, digits) = (valuation_at(p, &row[k]), own - exponents[k]);
                    let unit = if v < digits {
                        balanced(&(&row[k] * p_to(-v)), &p.power((digits - v) as u64))?
                    } else {
                        BigInt::ZERO
                    };
                    let excess = &row[k] - p_to(v) * unit;
                    row[k] -= &excess;
                    subtract(&mut row, &excess, &rows[k]);
                }
            }
            exponents.push(own);
            rows.push(row);
        }
        Some((
            Lattice {
                shape: Shape {
                    v_field_disc: self.v_field_disc,
                    frame: class,
                    exponents,
                },
                rows,
            },
            kappa,
        ))
    }
}

fn subtract(row: &mut [BigRational], multiple: &BigRational, other: &[BigRational]) {
    for (own, c) in row
        .iter_mut()
        .zip(other)
        .filter(|(_, c)| !c.is_zero() && !multiple.is_zero())
    {
        *own = Rationals.sub(own, &Rationals.mul(multiple, c));
    }
}

impl Lattice {
    /// How many numbers there are to print.
    pub fn cost(&self) -> usize {
        self.rows.iter().flatten().filter(|c| !c.is_zero()).count()
    }

    pub fn entries(&self) -> Vec<Vec<Laurent>> {
        self.rows
            .iter()
            .map(|row| row.iter().cloned().map(Laurent::from).collect())
            .collect()
    }
}

/// slope·k + constant.
fn linear(slope: i64, k: &str, constant: i64) -> String {
    let multiple = if slope == 1 {
        k.into()
    } else {
        format!("{slope}*{k}")
    };
    match (slope, constant) {
        (0, _) => constant.to_string(),
        (_, 0) => multiple,
        _ => format!("{multiple}{constant:+}"),
    }
}

fn bracketed(text: String) -> String {
    if text.contains(['+', '-']) {
        format!("({text})")
    } else {
        text
    }
}

impl Shape {
    /// The formulas, for one κ or for all. In `entries`, the slots of the powers of p stand for the
    /// unit parts of the parameters. `p` is given if its digits are enumerated.
    pub fn answer(
        &self,
        space: &Space,
        frames: &[Frame],
        entries: &[Vec<Laurent>],
        kappa: Option<i64>,
        p: Option<&Prime>,
    ) -> Result<BasisAnswer> {
        let (n, frame) = (
            space.degree(),
            self.frame.map(|(place, r)| (&frames[place], r)),
        );
        let slopes = frame.map_or(vec![0; n], |(frame, _)| frame.slopes.clone());
        let numerator = |i: usize| {
            frame.map_or(Laurent::power(ROOT, i as i32), |(frame, _)| {
                frame.numerators[i].clone()
            })
        };
        let kappa = kappa.or(slopes.iter().all(|&slope| slope == 0).then_some(0));
        // The letter k is κ + shift, which makes the last exponent a multiple of k if it can be.
        let shift = kappa.map_or(
            self.exponents[n - 1].div_euclid(slopes[n - 1].max(1)),
            |kappa| -kappa,
        );
        let growth = |i: usize| if kappa.is_some() { 0 } else { slopes[i] };
        let [k, q, t] =
            ["kjlmKJ", "qrsuQR", "tcwzTC"].map(|letters| space.family.fresh_name(letters));
        let units: Vec<String> = space
            .family
            .parameters()
            .iter()
            .map(|name| format!("unit({name})"))
            .collect();
        let names: [&str; SLOTS] = std::array::from_fn(|slot| match slot {
            ROOT => space.family.variable(),
            PRIME => &q,
            COFACTOR => &t,
            _ if POWERS.contains(&slot) => {
                units.get(slot - POWERS.start).map_or("", String::as_str)
            }
            _ => space
                .family
                .parameters()
                .get(slot - COORDINATES.start)
                .map_or("", String::as_str),
        });
        let base = p.map_or("p".into(), Prime::to_string);
        let scale = p.map_or(Laurent::integer(1), |p| {
            Laurent::integer(p.power(1)).pow(-shift as i32)
        });
        let scale = if kappa.is_some() {
            scale
        } else {
            &scale * &Laurent::power(PRIME, 1)
        };
        let lower = |i: usize| entries[i].iter().enumerate().filter(|(_, c)| !c.is_zero());
        let sum = |i: usize| {
            lower(i).fold(numerator(i), |sum, (j, c)| {
                &sum + &(&(c * &scale.pow((slopes[i] - slopes[j]) as i32)) * &numerator(j))
            })
        };
        let exponent = |i: usize| self.exponents[i] - slopes[i] * shift;
        // An element with no denominator may as well be a power of the root.
        let simplest = |i: usize| {
            if growth(i) == 0 && exponent(i) == 0 {
                Laurent::power(ROOT, i as i32)
            } else {
                sum(i)
            }
        };
        let sums: Vec<Laurent> = (0..n).map(simplest).collect();
        let element = |i: usize| match (sums[i].written(&names), linear(growth(i), &k, exponent(i)))
        {
            (above, below) if below == "0" => above,
            (above, below) if below == "1" => format!("{}/{base}", bracketed(above)),
            (above, below) if below.contains('*') => {
                format!("{}/{base}^({below})", bracketed(above))
            }
            (above, below) => format!("{}/{base}^{}", bracketed(above), bracketed(below)),
        };
        let mut lets = Vec::new();
        if let Some((frame, r)) = frame {
            let value = linear(
                1,
                &format!("v({})", space.atom_name(frame.atom)),
                frame.modulus * shift - r,
            );
            let value = match frame.modulus {
                1 => value,
                modulus if value.ends_with(')') => format!("{value}/{modulus}"),
                modulus => format!("({value})/{modulus}"),
            };
            lets.extend(kappa.is_none().then(|| (k.clone(), value)));
            lets.extend(
                sums.iter()
                    .any(|sum| sum.has(PRIME))
                    .then(|| (q.clone(), format!("{base}^{k}"))),
            );
            lets.extend(
                frame
                    .letter
                    .as_ref()
                    .filter(|_| sums.iter().any(|sum| sum.has(COFACTOR)))
                    .map(|value| (t.clone(), value.written(&names))),
            );
        }
        let v_index = linear((0..n).map(growth).sum(), &k, (0..n).map(exponent).sum());
        let (vocabulary, basis) = (
            Vocabulary::of(&space.family)?,
            (0..n).map(element).collect::<Vec<_>>(),
        );
        BasisAnswer::read(
            &vocabulary,
            names[ROOT],
            &lets,
            [&v_index, &self.v_field_disc.to_string()],
            &basis,
        )
    }
}
