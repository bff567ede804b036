//! What conditions may speak of, and what is known of it on each cell.

use crate::oracle::Guide;
use itertools::Itertools;
use montes_algebra::internal::laurent::Laurent;
use montes_algebra::{BigInt, Prime, Result};
use montes_table::{COFACTOR, COORDINATES, Cell, Count, Formula, ROOT, Scope};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use rayon::prelude::*;
use std::collections::BTreeSet;

/// How willing a reader is to see a feature. The later kinds are dropped from a condition first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    OfParameter,
    OfAtom,
    Period,
    DigitsOfParameter,
    DigitsOfAtom,
    Expression,
}

#[derive(Clone, Debug)]
pub struct Feature {
    pub kind: Kind,
    /// The formula whose value it is.
    pub text: String,
    /// The number of values of a residue or a symbol. A valuation has none.
    pub size: Option<i64>,
    /// The valuations that its formula takes unit parts by.
    pub needs: Vec<usize>,
}

/// The least and the greatest value that a feature may have on a cell.
pub type Span = (i64, i64);
pub const UNKNOWN: Span = (-1, i64::MAX);

pub struct Features {
    pub list: Vec<Feature>,
    /// For each feature, its span on each cell.
    pub spans: Vec<Vec<Span>>,
}

fn span(count: &Count) -> Span {
    match count.as_integer() {
        Some(v) => (v, v),
        None if count.infinite.is_positive() => (1 << 20, i64::MAX),
        None => (count.constant.to_integer().to_i64().unwrap_or(0), i64::MAX),
    }
}

impl Features {
    fn push(&mut self, feature: Feature, spans: Vec<Span>) {
        self.list.push(feature);
        self.spans.push(spans);
    }

    /// Adds v(E), and its residues modulo the periods with which it grows.
    fn valuation(&mut self, kind: Kind, of: &str, cells: &[&Cell], guide: &Guide) -> Result<()> {
        let formula = guide.vocabulary.read(&format!("v({of})"))?;
        let counts: Vec<_> = cells
            .par_iter()
            .map(|cell| Scope::new(cell).count(&formula.expr).ok())
            .collect();
        let spans = counts
            .iter()
            .map(|count| count.as_ref().map_or((0, i64::MAX), span))
            .collect();
        self.push(
            Feature {
                kind,
                text: formula.text.clone(),
                size: None,
                needs: Vec::new(),
            },
            spans,
        );
        let slopes = counts
            .iter()
            .flatten()
            .flat_map(|count| &count.slopes)
            .filter_map(|slope| slope.to_integer().to_i64());
        let periods: BTreeSet<i64> = slopes
            .filter(|_| kind != Kind::Expression)
            .flat_map(|slope| (2..=slope).filter(move |m| slope % m == 0))
            .collect();
        for period in periods {
            let residue = |count: &Option<Count>| {
                Some(span(
                    &count
                        .as_ref()?
                        .residue(&BigInt::from(period).into())
                        .ok()?
                        .into(),
                ))
            };
            let spans = counts
                .iter()
                .map(|count| residue(count).unwrap_or(UNKNOWN))
                .collect();
            self.push(
                Feature {
                    kind: Kind::Period,
                    text: format!("{}%{period}", formula.text),
                    size: Some(period),
                    needs: Vec::new(),
                },
                spans,
            );
        }
        Ok(())
    }

    /// Adds the residues of a formula modulo p, p², …, from the most digits known of it on each cell.
    fn digits(
        &mut self,
        kind: Kind,
        of: &str,
        needs: &[usize],
        p: &Prime,
        known: Vec<(u32, BigInt)>,
    ) {
        let most = known.iter().map(|(level, _)| *level).max().unwrap_or(0);
        for (level, modulus) in (1..=most)
            .filter_map(|level| Some((level, p.power(level.into()).to_i64()?)))
            .filter(|(_, modulus)| *modulus > 2)
        {
            let residue = |(own, residue): &(u32, BigInt)| {
                (residue % modulus)
                    .to_i64()
                    .filter(|_| *own >= level)
                    .map_or(UNKNOWN, |r| (r, r))
            };
            let feature = Feature {
                kind,
                text: format!("{of}%{modulus}"),
                size: Some(modulus),
                needs: needs.to_vec(),
            };
            self.push(feature, known.iter().map(residue).collect());
        }
    }

    fn symbol(&mut self, formula: Formula, needs: &[usize], cells: &[&Cell]) {
        let value = |cell: &&Cell| {
            Scope::new(cell)
                .count(&formula.expr)
                .ok()
                .and_then(|count| count.as_integer())
                .map_or(UNKNOWN, |v| (v, v))
        };
        let spans = cells.par_iter().map(value).collect();
        self.push(
            Feature {
                kind: Kind::Expression,
                text: formula.text,
                size: Some(3),
                needs: needs.to_vec(),
            },
            spans,
        );
    }

    /// The cells all belong to the same primes. Where digits are enumerated, the features tell any two apart.
    pub fn new(guide: &Guide, cells: &[&Cell]) -> Result<Self> {
        let (space, mut features) = (
            &guide.space,
            Self {
                list: Vec::new(),
                spans: Vec::new(),
            },
        );
        let names = space.family.parameters();
        let atoms = (0..space.atoms.len())
            .filter(|&atom| space.atoms[atom].0.terms().len() > 1)
            .map(|atom| space.atom_name(atom));
        let lead = Some(space.f.coefficient(ROOT, space.degree() as i32))
            .filter(|lead| lead.terms().len() > 1);
        let subjects: Vec<String> = names
            .iter()
            .cloned()
            .chain(atoms)
            .chain(lead.map(|lead| space.written(&lead, "", "")))
            .collect();
        let mut places = Vec::new();
        for (i, subject) in subjects.iter().enumerate() {
            places.push(features.list.len());
            features.valuation(
                if i < names.len() {
                    Kind::OfParameter
                } else {
                    Kind::OfAtom
                },
                subject,
                cells,
                guide,
            )?;
        }
        let Some(p) = cells.first().and_then(|cell| cell.digits()) else {
            guide.symbols().iter().try_for_each(|symbol| {
                guide
                    .vocabulary
                    .read(symbol)
                    .map(|formula| features.symbol(formula, &[], cells))
            })?;
            return Ok(features);
        };
        let deepest = cells
            .iter()
            .flat_map(|cell| cell.balls.iter())
            .map(|ball| ball.level)
            .max()
            .unwrap_or(0);
        let evaluated = |text: &str, is_known: &(dyn Fn(&Cell) -> bool + Sync)| {
            let formula = guide.vocabulary.read(text)?;
            let known = |cell: &&Cell| {
                let (scope, value) = (
                    Scope::new(cell),
                    is_known(cell)
                        .then(|| Scope::new(cell).adic(&formula.expr).ok())
                        .flatten(),
                );
                let at = |level: u32| {
                    Some((
                        level,
                        scope
                            .residue(value.as_ref()?, &Count::of(level.into()))
                            .ok()?,
                    ))
                };
                (1..=deepest.max(cell.balls[COFACTOR].level) + 1)
                    .map_while(at)
                    .last()
                    .unwrap_or_default()
            };
            Result::Ok(cells.par_iter().map(known).collect::<Vec<_>>())
        };
        for (i, subject) in subjects.iter().enumerate() {
            let (unit, needs) = (format!("unit({subject})"), [places[i]]);
            if i < names.len() {
                let ball = |cell: &&Cell| {
                    (
                        cell.balls[COORDINATES.start + i].level,
                        cell.balls[COORDINATES.start + i].residue.clone(),
                    )
                };
                features.digits(
                    Kind::DigitsOfParameter,
                    &unit,
                    &needs,
                    p,
                    cells.iter().map(ball).collect(),
                );
            } else {
                features.digits(
                    Kind::DigitsOfAtom,
                    &unit,
                    &needs,
                    p,
                    evaluated(&unit, &|_| true)?,
                );
            }
            if p.value().bits() > 2 {
                features.symbol(
                    guide.vocabulary.read(&format!("kronecker({unit},p)"))?,
                    &needs,
                    cells,
                );
            }
        }
        // Dedekind's criterion looks at f at a repeated root modulo p, which is often one of these.
        let roots = [Laurent::integer(1)]
            .into_iter()
            .chain(space.coordinates().map(|slot| Laurent::power(slot, 1)));
        let values = roots
            .flat_map(|root| [-&root, root])
            .map(|root| space.f.substitute(ROOT, &root).content().1);
        for value in values
            .filter(|value| (2..=4).contains(&value.terms().len()))
            .unique()
        {
            features.valuation(
                Kind::Expression,
                &space.written(&value, "", ""),
                cells,
                guide,
            )?;
        }
        for (name, place) in names.iter().zip(&places).filter(|_| p.value().bits() > 2) {
            features.valuation(
                Kind::Expression,
                &format!("unit({name})^{}-1", p.value() - 1u8),
                cells,
                guide,
            )?;
            features
                .list
                .last_mut()
                .expect("one was added")
                .needs
                .push(*place);
        }
        // Multiplying the root by a unit changes nothing, and fixes this ratio.
        if let (Some([w, z]), [a, b]) = (
            space
                .rescaling
                .as_ref()
                .map(|rescaling| &rescaling.weights[..]),
            names,
        ) {
            let power = |name: &String, k: u32| {
                if k == 1 {
                    format!("unit({name})")
                } else {
                    format!("unit({name})^{k}")
                }
            };
            let ratio = format!("({}/{})", power(a, z / w.gcd(z)), power(b, w / w.gcd(z)));
            let known = evaluated(&ratio, &|cell| {
                space.coordinates().all(|slot| cell.is_unit[slot])
            })?;
            features.digits(Kind::Expression, &ratio, &places[..2], p, known);
        }
        Ok(features)
    }
}
