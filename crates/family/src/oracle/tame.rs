//! The splitting of p on a cell where p is a variable, by Ore's theorem.
//!
//! A side of slope h/e whose residual polynomial is separable gives one prime of ramification index e
//! for each factor of that polynomial. Near a branch of the discriminant, f is G(φ) times a factor that
//! stays apart, with φ from the frame. If each root z of G is small enough for φ - z to have the polygon
//! and residual polynomial of φ, the algebra of G(φ) is the tensor product of those of φ and of G.
//! The primes that divide an e are excluded, so all ramification is tame.

use super::frames::{Frame, digits, monic_family, quotient};
use itertools::Itertools;
use montes_algebra::internal::laurent::Laurent;
use montes_algebra::{BigRational, Budget};
use montes_integer::ring::fraction;
use montes_table::{Cell, Count, Part, ROOT, Scope, Step, Stop, Vocabulary, residual_variable};
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

/// A side of a falling polygon.
struct Side {
    left: usize,
    right: usize,
    /// The height of the right end, and the rise for each step to the left.
    foot: Count,
    slope: Count,
    e: usize,
    /// The coefficients of the residual polynomial, with `None` for 0.
    residual: Vec<Option<String>>,
}

pub struct Tame<'a> {
    pub cell: &'a Cell<'a>,
    pub vocabulary: Vocabulary,
    /// Hears each Kronecker symbol that the answer depends on.
    pub asked: &'a dyn Fn(&str),
}

fn ratio(above: usize, below: usize) -> BigRational {
    fraction(above.into(), below.into())
}

fn bracketed(text: &str) -> String {
    let is_plain = |text: &str| !text.contains(['+', '-', '/']);
    if is_plain(text)
        || text.starts_with("unit(") && text.ends_with(')') && text.matches("unit(").count() == 1
    {
        text.into()
    } else {
        format!("({text})")
    }
}

/// The product of some formulas.
fn product<'s>(factors: impl IntoIterator<Item = &'s str>) -> String {
    Some(
        factors
            .into_iter()
            .filter(|factor| *factor != "1")
            .map(bracketed)
            .join("*"),
    )
    .filter(|text| !text.is_empty())
    .unwrap_or("1".into())
}

impl Tame<'_> {
    fn valuation(&self, g: &Laurent) -> Step<Count> {
        self.cell.valuation(&self.cell.image(g)?)
    }

    /// A function of the parameters, with the atoms of the discriminant taken out.
    fn written(&self, g: &Laurent) -> String {
        let (space, mut rest, mut atoms) = (self.cell.space, g.clone(), String::new());
        for (i, (atom, _)) in space
            .atoms
            .iter()
            .enumerate()
            .filter(|(_, (atom, _))| atom.terms().len() > 1)
        {
            let k;
            (rest, k) = rest.remove(atom);
            let name = space.atom_name(i);
            if name == "D" {
                rest = rest.scaled(&space.constant.pow(k));
            }
            atoms.extend(std::iter::repeat_n(
                format!("*{}", bracketed(&name)),
                k as usize,
            ));
        }
        let whole = space.written(&rest, "", "");
        let (above, below) = whole.split_at(whole.find('/').unwrap_or(whole.len()));
        match above {
            _ if atoms.is_empty() => whole,
            _ if rest.terms().len() > 1 => format!("({whole}){atoms}"),
            "1" | "-1" => format!("{}{}{below}", above.trim_end_matches('1'), &atoms[1..]),
            _ => format!("{above}{atoms}{below}"),
        }
    }

    /// The sides from the right, down to the first coefficient that is not 0.
    fn sides(&self, coefficients: &[Laurent]) -> Step<Vec<Side>> {
        let values = coefficients
            .iter()
            .map(|c| self.valuation(c))
            .collect::<Step<Vec<_>>>()?;
        let (mut sides, mut right) = (Vec::new(), coefficients.len() - 1);
        while let Some(first) = (0..right).find(|&j| values[j].infinite.is_zero()) {
            let slope_to = |j: usize| values[j].minus(&values[right]).scaled(&ratio(1, right - j));
            let mut left = values[right]
                .exact()
                .and(values[first].exact())
                .map(|_| first)?;
            for j in (first + 1..right).filter(|&j| values[j].infinite.is_zero()) {
                if !slope_to(j).at_least(&slope_to(left))? {
                    left = values[j].exact().map(|_| j)?;
                }
            }
            let (slope, length) = (slope_to(left), right - left);
            let rest = slope.times(length as i64).residue(&ratio(length, 1))?;
            let e = length / length.gcd(&rest.to_integer().to_usize().unwrap_or(0));
            self.cell.primes.exclude(&ratio(e, 1))?;
            let coefficient = |j: usize| {
                let (height, own) = (
                    values[right].plus(&slope.times((right - j) as i64)),
                    self.written(&coefficients[j]),
                );
                let exponent = match height.as_integer() {
                    _ if height.at_least(&values[j]) == Ok(false) => return None,
                    Some(0) => return Some(own),
                    _ if j == left || j == right => return Some(format!("unit({own})")),
                    Some(k) => k.to_string(),
                    None => {
                        let [a, b] = [left, right].map(|end| self.written(&coefficients[end]));
                        format!("({}*v({a})+{}*v({b}))/{length}", right - j, j - left)
                    }
                };
                Some(format!("{}/p^({exponent})", bracketed(&own)).replace("p^(1)", "p"))
            };
            let residual = (left..=right).step_by(e).map(coefficient).collect();
            sides.push(Side {
                left,
                right,
                foot: values[right].clone(),
                slope,
                e,
                residual,
            });
            right = left;
        }
        Ok(sides)
    }

    fn part(&self, e: usize, f: usize, residual: &[Option<String>]) -> Step<Part> {
        let y = residual_variable(&self.cell.space.family);
        let term = |(k, c): (usize, &Option<String>)| {
            let power = if k == 1 {
                y.clone()
            } else {
                format!("{y}^{k}")
            };
            c.as_deref().map(|c| {
                if k == 0 {
                    c.to_owned()
                } else {
                    product([c, &power])
                }
            })
        };
        let text = residual
            .iter()
            .enumerate()
            .rev()
            .filter_map(term)
            .join("+")
            .replace("+-", "-");
        Ok(Part {
            e,
            f,
            factors_of: (residual.len() > 2)
                .then(|| self.vocabulary.with(&[&y]).read(&text))
                .transpose()?,
        })
    }

    /// The parts of a polynomial, if it is regular.
    fn regular(&self, g: &Laurent) -> Step<Option<Vec<Part>>> {
        let sides = self.sides(&g.coefficients(ROOT))?;
        let mut parts = match sides
            .last()
            .map_or(g.degree(ROOT) as usize, |side| side.left)
        {
            0 => Vec::new(),
            1 => vec![self.part(1, 1, &[])?],
            _ => return Ok(None),
        };
        for side in &sides {
            let part = self.part(side.e, 1, &side.residual)?;
            if self
                .cell
                .valuation(&discriminant(&part, self.cell)?)?
                .at_least(&Count::of(1))?
            {
                return Ok(None);
            }
            parts.push(part);
        }
        Ok(Some(parts))
    }

    fn is_square(&self, unit: &str) -> Step<bool> {
        // gp takes the symbol of integers only.
        let symbol = if unit.contains('/') {
            format!("kronecker(({unit})%p,p)")
        } else {
            format!("kronecker({unit},p)")
        };
        (self.asked)(&symbol);
        Scope::new(self.cell).holds(&self.vocabulary.read(&format!("{symbol}==1"))?.expr)
    }

    /// The parts of the tensor product of the algebras of two sides, of which the second is for a double root.
    fn tensor(&self, first: &Side, second: &Side) -> Step<Vec<Part>> {
        let (e, [a, b]) = (
            first.e.lcm(&second.e),
            [first, second].map(|side| &side.residual[..]),
        );
        let copies = |count: usize, f: usize, residual: &[Option<String>]| {
            Ok(vec![self.part(e, f, residual)?; count])
        };
        let minus_ends = |residual: &[Option<String>]| {
            format!(
                "-{}",
                product(
                    residual
                        .iter()
                        .step_by(residual.len() - 1)
                        .flatten()
                        .map(String::as_str)
                )
            )
        };
        let is_binomial = a.iter().flatten().count() == 2;
        match (first.e.gcd(&second.e), a.len() - 1, b.len() - 1) {
            (1, 1, _) => copies(1, 1, b),
            (1, _, 1) => copies(1, 1, a),
            (1, degree, 2) => {
                let discriminant = b[1].as_ref().map_or(minus_ends(b), |middle| {
                    format!("({middle})^2{}*4", minus_ends(b))
                });
                match degree {
                    _ if self.is_square(&discriminant)? => copies(2, 1, a),
                    // The rest is how the first polynomial factors over the field of p² elements.
                    2 => copies(2, 2, &[]),
                    3 if is_binomial && self.is_square("-3")? => copies(1, 2, a),
                    3 if is_binomial => copies(3, 2, &[]),
                    4 if is_binomial
                        && (self.is_square(&minus_ends(a))? || !self.is_square("-1")?) =>
                    {
                        copies(4, 2, &[])
                    }
                    4 if is_binomial => copies(2, 4, &[]),
                    _ => Err(Stop::stuck(
                        "the splitting needs a residue field that the language cannot name",
                    )),
                }
            }
            // Both roots ramify, so their ratio gives a square root of U·y, for the root y of the first.
            (2, degree, 1) if second.e == 2 => {
                let power = |k: usize| {
                    if k == 1 {
                        minus_ends(b)
                    } else {
                        format!("({})^{k}", minus_ends(b))
                    }
                };
                let coefficient = |k: usize| {
                    let own = a[k / 2].as_deref().filter(|_| k.is_multiple_of(2))?;
                    Some(if k == 2 * degree {
                        own.into()
                    } else {
                        product([own, &power(degree - k / 2)])
                    })
                };
                copies(1, 1, &(0..=2 * degree).map(coefficient).collect::<Vec<_>>())
            }
            _ => Err(Stop::stuck("the splitting needs a polygon of higher order")),
        }
    }

    /// The parts of f, if its roots gather only as they do on the frame's branch.
    fn near(&self, f: &Laurent, frame: &Frame) -> Step<Option<Vec<Part>>> {
        let times = |start: Laurent, power: fn(usize) -> i32| {
            frame.repeated.iter().fold(start, |product, (phi, omega)| {
                &product * &phi.pow(power(*omega))
            })
        };
        let rest = quotient(f, &times(Laurent::integer(1), |omega| omega as i32));
        let (Some(mut parts), Some(_)) = (
            self.regular(&rest)?,
            self.regular(&times(rest.clone(), |_| 1))?,
        ) else {
            return Ok(None);
        };
        let model = times(rest, |omega| omega as i32);
        let (polygon, change) = (self.sides(&model.coefficients(ROOT))?, f - &model);
        for side in &polygon {
            for j in side.left..side.right {
                let height = side.foot.plus(&side.slope.times((side.right - j) as i64));
                if height.at_least(&self.valuation(&change.coefficient(ROOT, j as i32))?)? {
                    return Ok(None);
                }
            }
        }
        for (phi, omega) in &frame.repeated {
            let (expansion, own) = (
                digits(f, phi, omega + 1),
                self.sides(&phi.coefficients(ROOT))?,
            );
            if expansion.iter().any(|digit| digit.has(ROOT))
                || phi.degree(ROOT) > 1 && (own.len() != 1 || own[0].left > 0)
            {
                return Ok(None);
            }
            let (sides, Some(simple)) = (
                self.sides(&expansion)?,
                self.regular(&Laurent::from_coefficients(ROOT, &expansion))?,
            ) else {
                return Ok(None);
            };
            let apart = match own.first() {
                Some(side) => side.slope.times(phi.degree(ROOT).into()),
                None => polygon
                    .last()
                    .map_or(Count::of(0), |side| side.slope.clone()),
            };
            if apart.at_least(&sides[0].slope)? || phi.degree(ROOT) > 1 && expansion[0].is_zero() {
                return Ok(None);
            } else if phi.degree(ROOT) == 1 {
                parts.extend(simple);
            } else {
                sides.iter().try_for_each(|side| {
                    self.tensor(&own[0], side).map(|found| parts.extend(found))
                })?;
            }
        }
        Ok(Some(parts))
    }

    pub fn parts(&self, frames: &[Frame]) -> Step<Vec<Part>> {
        let (space, atoms) = (self.cell.space, self.cell.valuations_of_atoms()?);
        self.cell.primes.exclude(&space.constant)?;
        if atoms.iter().all(|v| v.as_integer() == Some(0)) {
            let coefficient = |c: &Laurent| (!c.is_zero()).then(|| space.written(c, "", ""));
            return Ok(vec![
                self.part(
                    1,
                    1,
                    &space
                        .f
                        .coefficients(ROOT)
                        .iter()
                        .map(coefficient)
                        .collect::<Vec<_>>(),
                )?,
            ]);
        }
        let mut found = self.regular(&space.f)?;
        for frame in frames
            .iter()
            .filter(|frame| atoms[frame.atom].as_integer() != Some(0))
        {
            if let (None, Some(f)) = (&found, monic_family(space)) {
                found = self.near(&f, frame)?;
            }
        }
        let mut parts =
            found.ok_or(Stop::stuck("the splitting needs a polygon of higher order"))?;
        parts.sort_by_key(|part| (part.e, part.factors_of.is_some(), part.f));
        Ok(parts)
    }
}

/// The discriminant of a part's polynomial.
pub fn discriminant(part: &Part, cell: &Cell) -> Step<montes_table::Product> {
    let coefficients = part
        .polynomial(cell)?
        .iter()
        .map(|c| c.polynomial())
        .collect::<Step<Vec<_>>>()?;
    Ok((&Laurent::from_coefficients(ROOT, &coefficients)
        .discriminant(ROOT, &Budget::unlimited())?)
        .into())
}
