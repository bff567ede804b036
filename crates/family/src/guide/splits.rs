//! Which split to make for a doubt.
//!
//! The aim is a cell on which each polynomial that matters is a monomial in the powers of p times a unit.
//! A linear polynomial becomes a coordinate, and a smooth factor of D the cofactor. Where several vanish
//! together, the coordinates get powers of p, and these are put in order.

use super::Guide;
use itertools::Itertools;
use montes_algebra::laurent::{Laurent, SLOTS};
use montes_table::cell::{Bound, Cell, Count, Doubt, Split, Step, Stop};
use montes_table::{COFACTOR, COORDINATES, POWERS, VARIABLES};

/// A valuation that no chart can hold is followed for so many digits.
const MOST_DIGITS_FOLLOWED: i64 = 14;
/// Among the splits of a cell that is only to be made smaller, one in so many is of a power of p.
const SPLITS_TO_A_PEEL: usize = 3;

pub struct Strategy<'a> {
    pub guide: &'a Guide<'a>,
    pub cell: &'a Cell<'a>,
}

/// The slot of a polynomial that is one variable.
fn as_variable(g: &Laurent) -> Option<usize> {
    VARIABLES
        .clone()
        .find(|&slot| *g == Laurent::power(slot, 1))
}

/// The polynomial with 0 for some slots.
fn at_zero(g: &Laurent, slots: impl Iterator<Item = usize>) -> Laurent {
    slots.fold(g.clone(), |g, slot| g.coefficient(slot, 0))
}

/// The r of which `g` is a constant times a power r^k with k > 1, if r is linear in some variable.
fn linear_root(g: &Laurent) -> Option<Laurent> {
    VARIABLES
        .filter(|&slot| g.degree(slot) > 1)
        .find_map(|slot| {
            let derivative = (1..g.degree(slot)).fold(g.clone(), |g, _| g.derivative(slot));
            let root = derivative.content().1;
            (root.terms().len() > 1 && g.remove(&root).1 > 1).then_some(root)
        })
}

impl Strategy<'_> {
    pub fn choose(&self, doubt: &Doubt) -> Step<Split> {
        if self.guide.is_for_dedekind
            && let Some(split) = self.for_dedekind(doubt)?
        {
            return Ok(split);
        }
        if let Some(split) = self.approach(doubt)? {
            return Ok(split);
        }
        match doubt {
            Doubt::Split(split) => Ok(split.clone()),
            Doubt::Slots(slots) => self.refine(slots),
            Doubt::NextDigit(g) => self.next_digit(g),
            Doubt::Valuation(g) => self.exact(g),
        }
    }

    fn valuation(&self, g: &Laurent) -> Step<Count> {
        self.cell.valuation(&g.into())
    }

    /// The polynomial on which the valuation of `g` hangs, unless that is exact.
    pub(super) fn unsettled(&self, g: &Laurent) -> Step<Option<Laurent>> {
        Ok(match self.valuation(g)?.exact() {
            Err(Stop::Doubt(Doubt::Valuation(part))) => Some((*part).clone()),
            _ => None,
        })
    }

    /// The variables and the other factors of the atoms whose valuations are in doubt.
    fn unsettled_atoms(&self) -> Step<Vec<Laurent>> {
        let mut found = Vec::new();
        for atom in self.cell.atoms() {
            let (term, rest) = atom.content();
            found.extend(self.unsettled(&term)?);
            found.extend(self.unsettled(&rest)?);
        }
        Ok(found.into_iter().unique().collect())
    }

    fn atom_of(&self, g: &Laurent) -> Option<usize> {
        self.cell
            .atoms()
            .iter()
            .position(|atom| atom.content().1 == *g)
    }

    /// What must be settled before a polynomial may take the cell's one equation.
    fn rivals(&self, g: &Laurent) -> Step<Vec<Laurent>> {
        let mut rivals = self.unsettled_atoms()?;
        if let Some(atom) = self.atom_of(g) {
            for witness in &self.guide.landmarks().witnesses[atom] {
                rivals.extend(self.unsettled(&self.cell.image(witness)?)?);
            }
        }
        rivals.retain(|rival| rival != g);
        Ok(rivals)
    }

    fn has_room(&self) -> bool {
        self.cell.relation().is_none() && !self.cell.uses(COFACTOR)
    }

    fn free_slots(&self, g: &Laurent) -> Vec<usize> {
        VARIABLES
            .filter(|&slot| g.has(slot) && self.cell.is_free(slot))
            .collect()
    }

    pub(super) fn goes_by_digits(&self, g: &Laurent) -> bool {
        let has_digits = VARIABLES
            .clone()
            .any(|slot| g.has(slot) && self.cell.has_digits(slot));
        has_digits
            || self
                .cell
                .prime()
                .is_some_and(|p| *p.value() <= self.guide.digits_up_to.into())
    }

    /// The family's weights, while each parameter is still a multiple of its own coordinate.
    fn weights(&self) -> Option<Vec<(usize, u32)>> {
        let parameters = self.cell.parameters();
        if self.cell.relation().is_some() || parameters.iter().any(|g| g.terms().len() > 1) {
            return None;
        }
        let weights = COORDINATES.zip(self.cell.space().rescaling()?.weights.iter().copied());
        Some(
            weights
                .filter(|&(slot, weight)| weight > 0 && self.cell.uses(slot))
                .collect(),
        )
    }

    /// Tells more of one slot: a power of p, or else the variable of which the fewest digits are fixed.
    pub(super) fn refine(&self, slots: &[usize]) -> Step<Split> {
        let cell = self.cell;
        let is_general = Stop::from(Doubt::Slots(slots.to_vec())) == cell.any_doubt();
        let power = slots.iter().copied().find(|slot| POWERS.contains(slot));
        let can_refine = |slot: &usize| {
            VARIABLES.contains(slot) && (cell.is_free(*slot) || cell.prime().is_some())
        };
        // The cofactor may stay free for ever, on a cell that only the digits of a coordinate show to be empty.
        let rests = is_general && cell.depth() % SPLITS_TO_A_PEEL == 1;
        let variable = slots
            .iter()
            .copied()
            .filter(can_refine)
            .min_by_key(|&slot| {
                (
                    slot == COFACTOR && rests,
                    !cell.is_free(slot),
                    cell.ball(slot).level,
                )
            });
        match (power, variable) {
            (Some(power), None) => Ok(Split::Peel(power)),
            (Some(power), _) if !is_general || cell.depth().is_multiple_of(SPLITS_TO_A_PEEL) => {
                Ok(Split::Peel(power))
            }
            (_, Some(slot)) if cell.is_free(slot) => Ok(Split::Step(slot)),
            (_, Some(slot)) => Ok(Split::Digit(slot)),
            (None, None) => Err(Stop::stuck("the answer depends on residues modulo p")),
        }
    }

    /// Whether one more p divides `g`.
    pub(super) fn next_digit(&self, g: &Laurent) -> Step<Split> {
        if let Some(slot) = as_variable(g) {
            return self.refine(&[slot]);
        }
        let leading = self.cell.leading(g);
        let free = self.free_slots(&leading.form);
        let is_known_multiple =
            self.valuation(g)?.at_least(&(leading.least + 1).into()) == Ok(true);
        let is_atom = self.atom_of(g).is_some();
        let by_digits = self.goes_by_digits(g);
        let factor = free
            .iter()
            .find(|&&slot| leading.form.lowest()[slot] > 0 || slot == COFACTOR);
        // A point at which branches meet has been moved to the origin, and has weights of its own.
        let has_meetings = !self.guide.landmarks().meetings.is_empty();
        let is_weighted = is_atom && (self.weights().is_some() || has_meetings);
        if let Some(&slot) = factor.or(free.first().filter(|_| by_digits || is_weighted)) {
            return Ok(Split::Step(slot));
        }
        if let Some(power) = POWERS.clone().find(|&slot| leading.form.has(slot)) {
            return Ok(Split::Peel(power));
        }
        let can_relate = is_atom && self.has_room() && self.rivals(g)?.is_empty();
        if by_digits {
            return if can_relate {
                Ok(Split::Relate(g.clone()))
            } else {
                self.refine(&leading.slots())
            };
        }
        if is_known_multiple && can_relate {
            return Ok(Split::Relate(g.clone()));
        }
        let power_of = linear_root(&leading.form);
        let straight = [
            (!is_atom).then_some(g),
            power_of.as_ref(),
            (!is_atom).then_some(&leading.form),
        ];
        for candidate in straight.into_iter().flatten() {
            if let Some(split) = self.straighten(candidate)? {
                return Ok(split);
            }
        }
        Ok(Split::Assume(g.clone()))
    }

    /// The split that makes `g` a coordinate, if it is linear in one that no atom has become.
    pub(super) fn straighten(&self, g: &Laurent) -> Step<Option<Split>> {
        let cell = self.cell;
        let least = cell.leading(g).least;
        let is_atom = |slot: usize| {
            !cell.is_unit(slot) && cell.atoms().iter().any(|atom| atom.lowest()[slot] > 0)
        };
        let mut choices = Vec::new();
        for slot in VARIABLES
            .rev()
            .filter(|&slot| g.degree(slot) == 1 && !is_atom(slot))
        {
            let slope = g.coefficient(slot, 1);
            let unit = &slope * &cell.p_to(i64::from(cell.ball(slot).level) - least)?;
            let is_unit = |c: &_| cell.prime().is_none() || cell.primes().is_unit(c);
            if let Some(c) = unit.as_constant().filter(is_unit) {
                choices.push((c.numer().bits() + c.denom().bits(), slot, slope));
            }
        }
        let Some((_, slot, slope)) = choices.into_iter().min_by_key(|choice| choice.0) else {
            return Ok(None);
        };
        if let Some(folded) = VARIABLES
            .clone()
            .find(|&slot| g.has(slot) && cell.has_digits(slot))
        {
            return Ok(Some(Split::Unfold(folded)));
        }
        let scaled = &cell.p_to(least)? * &Laurent::power(slot, 1);
        Ok(Some(Split::Shift(
            slot,
            &(&scaled - &g.coefficient(slot, 0)) * &slope.pow(-1),
        )))
    }

    /// The exact valuation of `g`.
    fn exact(&self, g: &Laurent) -> Step<Split> {
        let Some(slot) = as_variable(g) else {
            return self.exact_polynomial(g);
        };
        // A variable gets a power of p only when the atoms that have it are settled, or need one too.
        let atoms = self.unsettled_atoms()?;
        match atoms.iter().find(|atom| atom.has(slot) && *atom != g) {
            Some(atom) => self.exact_polynomial(atom),
            None => Ok(self.tail(slot)),
        }
    }

    fn tail(&self, slot: usize) -> Split {
        if self.cell.has_digits(slot) {
            Split::Unfold(slot)
        } else {
            Split::Tail(slot)
        }
    }

    /// The same for a polynomial that another one waits for.
    fn exact_at_once(&self, g: &Laurent) -> Step<Split> {
        match as_variable(g) {
            Some(slot) => Ok(self.tail(slot)),
            None => self.straighten(g)?.map_or_else(|| self.follow(g), Ok),
        }
    }

    fn exact_polynomial(&self, g: &Laurent) -> Step<Split> {
        let free = self.free_slots(g);
        let without_powers = at_zero(g, POWERS);
        let at_origin = at_zero(&without_powers, free.iter().copied());
        if without_powers.is_zero() {
            return Ok(order_of_powers(g));
        }
        if at_origin.is_zero()
            && let Some(weights) = self.weights()
            && weights.iter().all(|&(slot, _)| self.cell.is_free(slot))
        {
            return Ok(Split::Scale(weights));
        }
        let is_atom = self.atom_of(g).is_some();
        let ends_by_itself =
            |part: &Laurent| Step::Ok(!part.is_zero() && self.unsettled(part)?.is_none());
        let takes_steps =
            self.goes_by_digits(g) || self.weights().is_some() || self.cell.uses(COFACTOR);
        if ends_by_itself(&without_powers)?
            || is_atom && takes_steps && ends_by_itself(&at_origin)? && !free.is_empty()
        {
            let leading = self.cell.leading(g);
            if leading
                .slots()
                .iter()
                .any(|slot| free.contains(slot) || POWERS.contains(slot))
            {
                return self.refine(&leading.slots());
            }
        }
        let rivals = self.rivals(g)?;
        // First it is found out which of them vanish together.
        if !self.goes_by_digits(g) {
            for candidate in [g].into_iter().chain(&rivals).filter(|_| is_atom) {
                if self.may_be_unit(candidate)? {
                    return self.next_digit(candidate);
                }
            }
        }
        let worse = self.singular_part(g, &without_powers)?;
        if is_atom && rivals.is_empty() && worse.is_none() && self.has_room() {
            return Ok(Split::Relate(g.clone()));
        }
        if let Some(split) = self.straighten(g)? {
            return Ok(split);
        }
        if !is_atom && self.may_be_unit(g)? && !self.goes_by_digits(g) {
            return self.next_digit(g);
        }
        let shares_a_slot =
            |rival: &&Laurent| VARIABLES.clone().any(|slot| rival.has(slot) && g.has(slot));
        match worse.as_ref().or(rivals.iter().find(shares_a_slot)) {
            Some(other) if !is_atom && self.atom_of(other).is_some() => {
                self.exact_polynomial(other)
            }
            Some(other) => self.exact_at_once(other),
            None if self.has_room() => Ok(Split::Relate(g.clone())),
            None => self.follow(g),
        }
    }

    /// Whether nothing is known yet of the first digit of a polynomial, or of the atom that a variable is.
    fn may_be_unit(&self, g: &Laurent) -> Step<bool> {
        let is_its_atom =
            |atom: &&Laurent| as_variable(g).is_some_and(|slot| atom.lowest()[slot] > 0);
        let whole = self.cell.atoms().iter().find(is_its_atom);
        if whole.is_none() && as_variable(g).is_some() {
            return Ok(false);
        }
        let whole = whole
            .or(self.atom_of(g).map(|atom| &self.cell.atoms()[atom]))
            .unwrap_or(g);
        let is_level =
            |bound: Bound| matches!(bound, Bound::Finite(affine) if affine.is_constant());
        Ok(is_level(self.valuation(whole)?.low()) && self.cell.divides(1, whole) != Ok(true))
    }

    /// A variable or a linear polynomial whose power divides `g` where the powers of p are 0.
    fn singular_part(&self, g: &Laurent, without_powers: &Laurent) -> Step<Option<Laurent>> {
        if g == without_powers {
            return Ok(None);
        }
        let (term, rest) = without_powers.content();
        match (self.unsettled(&term)?, linear_root(&rest)) {
            (Some(variable), _) => Ok(Some(variable)),
            (None, Some(root)) => self.unsettled(&root),
            (None, None) => Ok(None),
        }
    }

    /// One more digit of a valuation that no chart holds.
    fn follow(&self, g: &Laurent) -> Step<Split> {
        let base = self.cell.leading_of_offsets(g).least;
        if self.cell.divides(base + MOST_DIGITS_FOLLOWED, g) == Ok(true) {
            return Err(Stop::stuck(
                "two polynomials that are not linear vanish together",
            ));
        }
        self.next_digit(g)
    }
}

/// For a polynomial in which each term has a power of p: two powers that stand against each other in its
/// lowest terms. Putting them in order again and again ends, as Euclid's algorithm does.
fn order_of_powers(g: &Laurent) -> Split {
    let exponents = |monomial: &[i32; SLOTS]| monomial[POWERS].to_vec();
    let terms = g
        .terms()
        .iter()
        .map(|(monomial, _)| exponents(monomial))
        .unique()
        .collect_vec();
    let divides =
        |low: &Vec<i32>, high: &Vec<i32>| low != high && low.iter().zip(high).all(|(l, h)| l <= h);
    let lowest = terms
        .iter()
        .filter(|term| !terms.iter().any(|other| divides(other, term)))
        .collect_vec();
    let excess = |place: &usize| lowest[0][*place] - lowest[lowest.len() - 1][*place];
    let first = (0..POWERS.len()).max_by_key(excess).unwrap_or(0);
    let second = (0..POWERS.len()).min_by_key(excess).unwrap_or(0);
    Split::Order(POWERS.start + first, POWERS.start + second)
}
