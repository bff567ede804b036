//! The argument of one case, on one cell.

use super::expansion::{Expansion, cofactor};
use super::integral::{Integrality, Polygons};
use super::outline::{Outline, Points, Weight};
use super::polynomials::{coefficients, is_separable};
use super::{Method, PolygonDraft};
use crate::cell::{Affine, Cell, Count, Factored, Step, Stop};
use crate::row::{BasisFormulas, RowAnswer};
use crate::scope::Scope;
use crate::space::Space;
use crate::theorem::require_monic;
use itertools::Itertools;
use montes_algebra::BigInt;
use montes_condition::{Name, Term};

const NO_SUCH_METHOD: Stop = Stop::Wrong("the method does not answer the row's question");
const NO_RESIDUE_FIELD: Stop = Stop::stuck("a residual polynomial lies over a larger field");

/// What all the cases of a row share.
pub struct Setting<'a> {
    pub space: &'a Space,
    pub answer: &'a RowAnswer,
    pub lets: &'a [(Name, Term)],
    /// The counts in whose terms other counts may be written, the plainest first.
    pub gauges: Vec<Term>,
}

impl<'a> Setting<'a> {
    pub fn new(space: &'a Space, answer: &'a RowAnswer) -> Self {
        let lets = match answer {
            RowAnswer::Basis(formulas) => &formulas.lets[..],
            _ => &[],
        };
        let letters = lets.iter().filter(|(_, value)| value.may_be_infinite());
        let atoms = (0..space.atoms().len()).map(|atom| space.atom_term(atom));
        let parameters = space.coordinates().map(|slot| space.slot_term(slot));
        let gauges = letters
            .map(|(name, _)| Term::Name(name.clone()))
            .chain(atoms.chain(parameters).map(Term::valuation))
            .unique()
            .collect();
        Self {
            space,
            answer,
            lets,
            gauges,
        }
    }

    /// The scope with the variable, the letters of the row, and some more.
    pub fn scope<'c>(&self, cell: &'c Cell<'c>, more: &[(Name, Term)]) -> Scope<'c> {
        let formulas = BasisFormulas {
            lets: [self.lets, more].concat(),
            v_index: 0.into(),
            v_field_disc: 0.into(),
            basis: Vec::new(),
        };
        Scope::of_formulas(cell, &formulas)
    }

    /// The value of each gauge that has an exact one.
    pub fn measures(&self, cell: &Cell) -> Vec<Option<Affine>> {
        let scope = self.scope(cell, &[]);
        self.gauges
            .iter()
            .map(|gauge| scope.count(gauge).ok()?.finite().ok())
            .collect()
    }
}

/// A method, with the identities that it needs.
pub struct Argument<'a> {
    pub(super) setting: &'a Setting<'a>,
    pub(super) method: Method,
    pub(super) weight: Weight,
    pub(super) polygons: Vec<(Expansion, PolygonDraft)>,
    /// The letters for the roots of the φ.
    pub(super) letters: Vec<(Name, Term)>,
    /// The coefficients of the quotient of f by the product of the φ^ω.
    pub(super) cofactor: Vec<Term>,
}

/// What was seen on a cell on which an argument holds.
#[derive(Clone, Debug)]
pub struct Observation {
    pub(super) measures: Vec<Option<Affine>>,
    pub(super) v_disc: Count,
    pub outlines: Vec<Outline>,
    /// The least residues of the coefficients of the cofactor, if they are the same on the whole cell.
    pub(super) residues: Option<Vec<BigInt>>,
    /// For each polygon, whether its residual polynomials lie over the field of two elements.
    pub(super) is_binary: Vec<bool>,
    /// For each element of the basis, why it is integral.
    pub(super) reasons: Vec<Vec<Integrality>>,
}

impl<'a> Argument<'a> {
    pub fn new(setting: &'a Setting<'a>, method: &Method) -> Step<Self> {
        let space = setting.space;
        let mut lets = setting.lets.to_vec();
        let mut expand = |phi: &Term| {
            let expansion = Expansion::new(space, phi, &lets)?;
            lets.extend(expansion.letter.clone());
            Step::Ok(expansion)
        };
        let mut weight = Weight::GAUSS;
        let mut polygons = Vec::new();
        match method {
            Method::Discriminant | Method::Order => {}
            Method::Polygons(drafts) => {
                for draft in drafts {
                    polygons.push((expand(&draft.phi)?, draft.clone()));
                }
            }
            Method::SecondOrder(own, draft) if own.h > 0 && own.e > 0 => {
                weight = *own;
                polygons.push((expand(&draft.phi)?, draft.clone()));
            }
            Method::SecondOrder(..) => {
                return Err(Stop::Wrong("the polygon of x has no positive slope"));
            }
            Method::Dedekind(factors) => {
                for (phi, exponent) in factors {
                    let expansion = expand(phi)?;
                    let last = expansion.length();
                    let start = last.checked_sub(*exponent).filter(|_| *exponent > 1);
                    let start =
                        start.ok_or(Stop::Wrong("a repeated factor has no such exponent"))?;
                    let draft = PolygonDraft {
                        phi: phi.clone(),
                        abscissae: vec![start, last],
                        heights: None,
                    };
                    polygons.push((expansion, draft));
                }
            }
        }
        let mut powers = Vec::new();
        for (expansion, draft) in &polygons {
            let start = draft
                .abscissae
                .first()
                .and_then(|&i| expansion.length().checked_sub(i));
            powers.push((
                expansion,
                start.ok_or(Stop::Wrong("a polygon is too long"))?,
            ));
        }
        Ok(Self {
            setting,
            method: method.clone(),
            weight,
            cofactor: cofactor(space, &powers)?,
            polygons,
            letters: lets.split_off(setting.lets.len()),
        })
    }

    /// Proves each step for every member of a cell, and that they end at the row's answer.
    pub fn on(&self, cell: &Cell) -> Step<Observation> {
        let mut seen = Observation {
            measures: Vec::new(),
            v_disc: cell.valuation(&cell.discriminant()?)?,
            outlines: Vec::new(),
            residues: None,
            is_binary: Vec::new(),
            reasons: Vec::new(),
        };
        if self.method == Method::Order {
            return Ok(seen);
        }
        require_monic(cell)?;
        match (&self.method, self.setting.answer) {
            (Method::Discriminant, _) => self.by_discriminant(cell, &seen.v_disc)?,
            (Method::Dedekind(_), RowAnswer::Maximal(false)) => self.require_square(cell)?,
            (Method::Dedekind(_), RowAnswer::Maximal(true))
            | (
                Method::Polygons(_) | Method::SecondOrder(..),
                RowAnswer::Basis(_) | RowAnswer::Splitting(_),
            ) => self.by_polygons(cell, &mut seen)?,
            _ => return Err(NO_SUCH_METHOD),
        }
        seen.measures = self.setting.measures(cell);
        Ok(seen)
    }

    /// Lemma. v(D) = 2·v(index) + v(d_K), so p does not divide the index if v(D) ≤ 1. If v(D) = 0, then p
    /// splits as f does modulo p.
    fn by_discriminant(&self, cell: &Cell, v_disc: &Count) -> Step<()> {
        let too_much = if matches!(self.setting.answer, RowAnswer::Splitting(_)) {
            1
        } else {
            2
        };
        if v_disc.at_least(&too_much.into())? {
            return Err(Stop::Wrong("v(D) is too large to decide"));
        }
        match self.setting.answer {
            RowAnswer::Maximal(true) | RowAnswer::Splitting(_) => Ok(()),
            RowAnswer::Basis(formulas) => self.require_index(cell, formulas, Affine::integer(0)),
            _ => Err(NO_SUCH_METHOD),
        }
    }

    /// Theorem (Dedekind). If φ² divides f modulo p, and p² divides the remainder of f by φ, then p divides the
    /// index. For then the quotient of f by φ is a multiple of p at θ.
    fn require_square(&self, cell: &Cell) -> Step<()> {
        let [(expansion, _)] = &self.polygons[..] else {
            return Err(NO_SUCH_METHOD);
        };
        let points = Points::new(cell, self.setting, expansion, Weight::GAUSS)?;
        let last = expansion.length();
        let exponent_is_two = self.polygons[0].1.abscissae[0] + 2 == last;
        if exponent_is_two
            && points.reaches(last - 1, &Affine::integer(1))?
            && points.reaches(last, &Affine::integer(2))?
        {
            return Ok(());
        }
        Err(Stop::Wrong("f does not lie in the square of (p, φ)"))
    }

    /// Theorem (Ore; Montes in the second order). Let the φ be separable and prime to each other modulo p, and
    /// let the rest of f be separable there. If each residual polynomial is separable, then v(index) is the sum
    /// of the indices of the polygons, and the factors of the residual polynomials give the primes.
    ///
    /// A φ need not be irreducible, as its factors have one polygon, and all this holds over an unramified
    /// extension in which it splits. Dedekind's criterion is the case of polygons of height 1.
    fn by_polygons(&self, cell: &Cell, seen: &mut Observation) -> Step<()> {
        let mut drawn: Vec<(Points, Outline)> = Vec::new();
        for (expansion, draft) in &self.polygons {
            let points = Points::new(cell, self.setting, expansion, self.weight)?;
            let outline = points.outline(&draft.abscissae)?;
            for (other, _) in &drawn {
                if !points.is_prime_to(other)? {
                    return Err(Stop::Wrong("two of the φ have a common factor modulo p"));
                }
            }
            for side in &outline.sides {
                if !points.is_regular(&outline, side)? {
                    return Err(Stop::Wrong("a residual polynomial is not separable"));
                }
            }
            self.require_heights(&points, &outline, draft)?;
            drawn.push((points, outline));
        }
        let scope = self.setting.scope(cell, &self.letters);
        let cofactor: Vec<Factored> = self
            .cofactor
            .iter()
            .map(|c| scope.function(c))
            .try_collect()?;
        if !is_separable(cell, &cofactor)? {
            return Err(Stop::Wrong("f has another repeated factor modulo p"));
        }
        match self.setting.answer {
            RowAnswer::Basis(formulas) => {
                self.require_index(cell, formulas, self.index(&drawn)?)?;
                let polygons = Polygons::new(cell, &drawn, &cofactor)?;
                for element in &formulas.basis {
                    seen.reasons
                        .push(polygons.reasons(&coefficients(&scope.function(element)?)?)?);
                }
            }
            RowAnswer::Splitting(_) => self.require_prime_field(&drawn)?,
            _ => {
                for (points, outline) in &drawn {
                    if !outline.value(points.expansion.length()).equals(&1.into())? {
                        return Err(Stop::Wrong("p² divides a remainder"));
                    }
                }
            }
        }
        seen.residues = cofactor.iter().map(|c| cell.residue(c, 1).ok()).collect();
        seen.is_binary = drawn
            .iter()
            .map(|(points, _)| points.has_binary_residues())
            .collect();
        seen.outlines = drawn.into_iter().map(|(_, outline)| outline).collect();
        Ok(())
    }

    /// A stated height is the valuation of its coefficient by definition, or else has its exact value.
    fn require_heights(
        &self,
        points: &Points,
        outline: &Outline,
        draft: &PolygonDraft,
    ) -> Step<()> {
        let Some(heights) = &draft.heights else {
            return Ok(());
        };
        if heights.len() != draft.abscissae.len() {
            return Err(Stop::Wrong("a vertex has no height"));
        }
        let scope = self.setting.scope(points.cell, &[]);
        for (&i, stated) in draft.abscissae.iter().zip(heights) {
            let literal = points
                .expansion
                .unlettered(&self.height_term(points.expansion, i));
            let is_right = match (stated, &literal) {
                _ if stated.to_string() == literal.to_string() => true,
                _ if outline.value(i).exact().is_ok() => {
                    scope.count(stated)?.equals(outline.value(i))?
                }
                (Term::Valuation(stated), Term::Valuation(own)) => scope
                    .function(stated)?
                    .minus(&scope.function(own)?)?
                    .is_zero(),
                _ => false,
            };
            if !is_right {
                return Err(Stop::Wrong("a vertex has another height"));
            }
        }
        Ok(())
    }

    /// The definition of the height of point i, as a formula.
    pub(super) fn height_term(&self, expansion: &Expansion, i: usize) -> Term {
        let Weight { h, e } = self.weight;
        let terms = expansion.digits[i]
            .coefficients
            .iter()
            .zip(0i64..)
            .filter(|(c, _)| !c.is_zero());
        let of_term = |(c, j): (&Term, i64)| {
            let size = c.clone().split_sign().1;
            Term::from(e) * size.valuation() + h * (j - (i * expansion.degree) as i64)
        };
        terms
            .map(of_term)
            .reduce(Term::least)
            .unwrap_or(Term::from(0).valuation())
    }

    /// The index of the polygon of x, if the others are of the second order.
    pub(super) fn first_index(&self) -> i64 {
        (1..self.setting.space.degree() as i64)
            .map(|i| i * self.weight.h / self.weight.e)
            .sum()
    }

    /// What the lattice points of a polygon are each worth: the degree of its residue algebra.
    pub(super) fn residue_degree(&self, expansion: &Expansion) -> i64 {
        expansion.degree as i64 / self.weight.e
    }

    fn index(&self, drawn: &[(Points, Outline)]) -> Step<Affine> {
        let mut sum = Affine::integer(self.first_index());
        for (points, outline) in drawn {
            sum = sum.plus(
                &outline
                    .lattice_points()?
                    .scaled(self.residue_degree(points.expansion), 1)?,
            )?;
        }
        Ok(sum)
    }

    /// The proof of the table has shown that the row's v(index) counts the denominators of its basis.
    fn require_index(&self, cell: &Cell, formulas: &BasisFormulas, found: Affine) -> Step<()> {
        if self
            .setting
            .scope(cell, &[])
            .count(&formulas.v_index)?
            .equals(&found.into())?
        {
            return Ok(());
        }
        Err(Stop::Wrong("the polygons do not give the row's index"))
    }

    /// Ore's theorem and the proof of the table both give the splitting of each member, so they agree. But a
    /// reader sees that only if each side's primes come from one polynomial over the field of p elements.
    fn require_prime_field(&self, drawn: &[(Points, Outline)]) -> Step<()> {
        for (points, outline) in drawn {
            let has_one_root = self.residue_degree(points.expansion) == 1;
            let are_linear = outline.sides.iter().all(|side| side.degree() == 1);
            let is_plain = match self.weight {
                Weight::GAUSS => has_one_root || are_linear,
                _ => has_one_root && are_linear,
            };
            if !is_plain {
                return Err(NO_RESIDUE_FIELD);
            }
        }
        Ok(())
    }
}

/// Σ c_j·y^j, with the highest power first.
pub(super) fn polynomial_in(y: &Term, coefficients: &[Term]) -> Term {
    let term = |(j, c): (usize, &Term)| match j {
        0 => c.clone(),
        _ => c.clone() * y.clone().pow(j as i64),
    };
    Term::sum(
        coefficients
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, c)| !c.is_zero())
            .map(term),
    )
}
