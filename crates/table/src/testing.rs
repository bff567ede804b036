//! What the tests of this crate share: ways to write a cell down, and a plain adviser and engine.

use crate::cell::{Cell, Doubt, Fate, Ground, Split, Step, Stop, Walk};
use crate::{
    Adviser, BasisFormulas, COORDINATES, Engine, Example, Family, POWERS, Prover, ROOT, Scope,
    Sketch, Space, Splitting, Truth, VARIABLES,
};
use itertools::Itertools;
use montes_algebra::laurent::Laurent;
use montes_algebra::{BigInt, Budget, Error, Prime, Result, ZPoly};
use montes_condition::{Condition, Vocabulary};
use montes_order::{Basis, Triangular};
use std::sync::Arc;

pub const A: usize = COORDINATES.start;
pub const B: usize = COORDINATES.start + 1;

pub fn prime(p: u64) -> Prime {
    Prime::new(p).unwrap()
}

/// The one factor of the discriminant that is looked for is a² - 4b.
pub fn space(family: &str) -> Space {
    let factor = &Laurent::power(A, 2) - &(&Laurent::power(B, 1) * &Laurent::integer(4));
    Space::new(
        &Family::parse(family).unwrap(),
        &|_| Ok(vec![factor.clone()]),
        &Budget::unlimited(),
    )
    .unwrap()
}

/// At the prime p, or at almost all for 0.
pub fn ground(space: &Space, p: u64) -> Ground<'_> {
    Ground::new(
        space,
        (p > 0).then(|| prime(p)).as_ref(),
        &Budget::unlimited(),
    )
}

pub fn words(space: &Space) -> Vocabulary {
    let family = space.family();
    Vocabulary::new(family.parameters(), family.variable())
        .unwrap()
        .with_facts()
}

pub fn condition(space: &Space, text: &str) -> Condition {
    words(space).condition(text).unwrap()
}

/// A Laurent polynomial in x, p and the parameters.
pub fn polynomial(space: &Space, text: &str) -> Laurent {
    let ground = ground(space, 0);
    let cell = Cell::whole(&ground);
    let of = |text: &str| {
        let term = words(space).with("x").term(text).unwrap();
        Scope::with_variable(&cell, "x")
            .function(&term)
            .unwrap()
            .polynomial()
            .unwrap()
    };
    match text.split_once(" over ") {
        Some((above, below)) => &of(above) * &of(below).pow(-1),
        None => of(text),
    }
}

/// "lets; v_index; v_field_disc; elements", where the lets and the elements are joined by commas.
pub fn formulas(space: &Space, text: &str) -> Arc<BasisFormulas> {
    let [definitions, v_index, v_field_disc, basis] = text.split(';').collect_vec()[..] else {
        panic!("{text}")
    };
    let mut words = words(space).with("x");
    let mut lets = Vec::new();
    for (name, value) in definitions
        .split(',')
        .filter_map(|part| part.split_once('='))
    {
        lets.push((name.trim().into(), words.term(value).unwrap()));
        words = words.with(name.trim());
    }
    Arc::new(BasisFormulas {
        lets,
        v_index: words.term(v_index).unwrap(),
        v_field_disc: words.term(v_field_disc).unwrap(),
        basis: basis
            .split(',')
            .map(|element| words.term(element).unwrap())
            .collect(),
    })
}

/// The plainest split for a doubt.
pub fn plain_split(cell: &Cell, doubt: &Doubt) -> Step<Split> {
    let refine = |slots: &[usize]| {
        let is_open =
            |slot: &usize| POWERS.contains(slot) || cell.is_free(*slot) || cell.prime().is_some();
        let slot = slots
            .iter()
            .copied()
            .filter(is_open)
            .min_by_key(|&slot| cell.ball(slot).level)?;
        Some(match slot {
            _ if POWERS.contains(&slot) => Split::Peel(slot),
            _ if cell.is_free(slot) => Split::Step(slot),
            _ => Split::Digit(slot),
        })
    };
    let has_room = cell.relation().is_none();
    let found = match doubt {
        Doubt::Split(split) => Some(split.clone()),
        Doubt::Slots(slots) => refine(slots),
        Doubt::NextDigit(g) => {
            refine(&cell.leading(g).slots()).or(Some(Split::Assume((**g).clone())))
        }
        Doubt::Valuation(g) => {
            let slots = cell.leading(g).slots();
            let is_open = |slot: &usize| POWERS.contains(slot) || cell.is_free(*slot);
            match VARIABLES
                .clone()
                .find(|&slot| **g == Laurent::power(slot, 1))
            {
                Some(slot) if cell.is_free(slot) => Some(Split::Tail(slot)),
                Some(slot) => Some(Split::Unfold(slot)),
                None if has_room && !slots.iter().any(is_open) => {
                    Some(Split::Relate((**g).clone()))
                }
                None => refine(&slots),
            }
        }
    };
    found
        .filter(|_| cell.depth() < 30)
        .ok_or(Stop::stuck("the plain adviser has no split"))
}

/// The different outcomes of a question on the cells where a condition holds.
pub fn outcomes<T: PartialEq + Send>(
    space: &Space,
    p: u64,
    given: &str,
    ask: &(dyn Fn(&Cell) -> Step<T> + Sync),
) -> Vec<Step<T>> {
    let (ground, given) = (ground(space, p), condition(space, given));
    let walk = Walk {
        ask: &|cell, _: &mut ()| {
            Scope::new(cell)
                .holds(&given)?
                .then(|| ask(cell))
                .transpose()
        },
        choose: &plain_split,
        fate: &|_| Fate::Keep,
        most_cells: 3000,
    };
    let mut different = Vec::new();
    for leaf in walk.leaves(Cell::whole(&ground), ()).unwrap() {
        if let Some(outcome) = leaf
            .outcome
            .transpose()
            .filter(|outcome| !different.contains(outcome))
        {
            different.push(outcome);
        }
    }
    different
}

/// An adviser that knows what a test tells it, and an engine for x² - a.
#[derive(Default)]
pub struct Plain {
    /// Each basis comes with the condition under which it is proposed.
    pub bases: Vec<(Condition, Arc<BasisFormulas>)>,
    pub sketches: Vec<Sketch>,
}

impl Plain {
    pub fn with_bases(space: &Space, bases: &[(&str, &str)]) -> Self {
        let bases = bases
            .iter()
            .map(|(given, basis)| (condition(space, given), formulas(space, basis)));
        Self {
            bases: bases.collect(),
            sketches: vec![Sketch::apart()],
        }
    }

    pub fn prover<'a>(&'a self, space: &'a Space) -> Prover<'a> {
        Prover::new(space, self, self)
    }
}

impl Adviser for Plain {
    fn split(&self, cell: &Cell, doubt: &Doubt) -> Step<Split> {
        plain_split(cell, doubt)
    }

    fn basis(&self, cell: &Cell) -> Step<Arc<BasisFormulas>> {
        for (given, basis) in &self.bases {
            if Scope::new(cell).holds(given)? {
                return Ok(basis.clone());
            }
        }
        Err(Stop::stuck("the plain adviser has no basis"))
    }

    fn sketches(&self, _: &Cell) -> Step<Vec<Sketch>> {
        Ok(self.sketches.clone())
    }

    /// Images of a few points of the box, which need not meet the rest of what the cell asks.
    fn members(&self, cell: &Cell, attempts: u64) -> Vec<Example> {
        let in_range = montes_integer::primes(2000)
            .filter(|p| cell.primes().has(p) && cell.prime_range().has(p));
        let mut examples = Vec::new();
        for (p, offset) in in_range.take(3).cartesian_product(1..=attempts.min(6)) {
            let mut point = cell.space().point(&[]);
            point[crate::PRIME] = p.power(1).into();
            point[POWERS].fill(BigInt::from(1).into());
            for slot in VARIABLES {
                point[slot] =
                    (&cell.ball(slot).residue + cell.ball(slot).modulus(&p) * offset).into();
            }
            let parameters = cell
                .parameters()
                .iter()
                .map(|g| g.evaluate(&point).unwrap().to_integer());
            examples.push(Example {
                parameters: parameters.collect(),
                p,
            });
        }
        examples
    }

    fn describe(&self, cells: &[&Cell], _: &[usize]) -> Condition {
        cells[0].space().slot_term(A).valuation().at_least(1)
    }
}

/// For x² - a: the k with p^k as the index, and the discriminant of the p-maximal order.
fn quadratic(f: &ZPoly, p: &Prime) -> Result<(u64, BigInt)> {
    if f.degree() != 2 || f.coefficients()[1] != 0.into() {
        return Err(Error::input("the plain engine knows x^2 - a"));
    }
    let mut discriminant: BigInt = &f.coefficients()[0] * -4;
    let is_discriminant =
        |d: &BigInt| *p != prime(2) || p.valuation(&(d * (d - 1))).is_none_or(|v| v >= 2);
    let mut v_index = 0;
    while p.valuation(&discriminant) >= Some(2) && is_discriminant(&(&discriminant / p.power(2))) {
        discriminant /= p.power(2);
        v_index += 1;
    }
    Ok((v_index, discriminant))
}

impl Engine for Plain {
    fn truth(&self, f: &ZPoly, p: &Prime, _: &Budget) -> Result<Truth> {
        let (v_index, discriminant) = quadratic(f, p)?;
        let primes = match montes_integer::kronecker(&discriminant, p.value()) {
            0 => vec![(2, 1)],
            1 => vec![(1, 1), (1, 1)],
            _ => vec![(1, 2)],
        };
        Ok(Truth {
            v_index,
            v_field_disc: p.valuation(&discriminant).unwrap(),
            primes,
        })
    }

    fn basis(&self, f: &ZPoly, p: &Prime, budget: &Budget) -> Result<Basis> {
        let (v_index, discriminant) = quadratic(f, p)?;
        let is_halved = *p == prime(2) && discriminant.bit(0);
        let shift = if is_halved {
            p.power(v_index - 1)
        } else {
            0.into()
        };
        Triangular::new(
            2,
            vec![(ZPoly::new(vec![shift, 1.into()]), p.power(v_index))],
        )?
        .hermite(budget)
    }

    fn field_index(&self, _: &ZPoly, _: &Prime, _: &Budget) -> Result<Option<u64>> {
        Ok(Some(0))
    }

    fn least_field_index(&self, _: &ZPoly, _: &Prime, _: &Budget) -> Result<u64> {
        Ok(0)
    }

    fn is_index_divisor(&self, p: &Prime, splitting: &Splitting) -> bool {
        *p.value() < splitting.iter().filter(|(_, f)| *f == 1).count().into()
    }

    fn is_irreducible(&self, f: &ZPoly, _: &Budget) -> Option<bool> {
        let a = -&f.coefficients()[ROOT];
        Some(a < 0.into() || a.sqrt().pow(2) != a)
    }
}
