//! The first splits, which part the singular points of D = 0 and move each to the origin.
//!
//! They do not depend on what is asked of D. So a row is checked on much the same cells as it was found on.

use super::splits::Strategy;
use itertools::Itertools;
use montes_algebra::laurent::Laurent;
use montes_table::cell::{Bound, Doubt, Split, Step};

/// The coefficients about the centre are made coordinates only so early in a walk.
const DEPTH_FOR_CENTRING: usize = 6;

/// A polynomial on the cell whose valuation is not exact, and the power of p that is known to divide it.
#[derive(Clone)]
struct Open {
    image: Laurent,
    least: i64,
}

impl Strategy<'_> {
    /// The next of these splits, if the doubt is about D or a landmark.
    pub fn approach(&self, doubt: &Doubt) -> Step<Option<Split>> {
        let landmarks = self.guide.landmarks();
        let has_no_approach = landmarks.centred.is_empty()
            && landmarks.posts.is_empty()
            && landmarks.meetings.is_empty();
        if has_no_approach || !self.is_about_landmark(doubt)? {
            return Ok(None);
        }
        if let Some(split) = self.centring()? {
            return Ok(Some(split));
        }
        match self.next_to_part()? {
            Some(open) => self.first_digit(&open.image).map(Some),
            None => self.to_origin(),
        }
    }

    /// Where two atoms may still vanish together, the post below them becomes a coordinate, and then one of them.
    fn to_origin(&self) -> Step<Option<Split>> {
        let atoms = self.cell.space().atoms();
        for meeting in &self.guide.landmarks().meetings {
            let [first, second] = meeting.atoms.map(|atom| self.open(&atoms[atom].0));
            let (Some(first), Some(second)) = (first?, second?) else {
                continue;
            };
            if [&first, &second]
                .iter()
                .any(|atom| atom.image.terms().len() == 1)
            {
                continue;
            }
            let posts = meeting
                .posts
                .iter()
                .map(|post| self.open(post))
                .collect::<Step<Vec<_>>>()?;
            let Ok(post) = posts.into_iter().flatten().exactly_one() else {
                continue;
            };
            if post.image.terms().len() > 1 {
                return self.straighten(&post.image.content().1);
            }
            let atom = [first, second]
                .map(|atom| atom.image.content().1)
                .into_iter()
                .min_by_key(|atom| atom.terms().len());
            let atom = atom.unwrap_or_default();
            let slots = self.cell.leading(&atom).slots();
            if slots.iter().all(|&slot| post.image.has(slot)) {
                return self.refine(&slots).map(Some);
            }
            return self.straighten(&atom);
        }
        Ok(None)
    }

    fn is_about_landmark(&self, doubt: &Doubt) -> Step<bool> {
        let (Doubt::NextDigit(g) | Doubt::Valuation(g)) = doubt else {
            return Ok(false);
        };
        let landmarks = self.guide.landmarks();
        let images = landmarks
            .all
            .iter()
            .chain(&landmarks.posts)
            .map(|landmark| self.cell.image(landmark));
        let images = images.collect::<Step<Vec<_>>>()?;
        Ok(images.iter().chain(self.cell.atoms()).any(|image| {
            image
                .exact_quotient(g)
                .is_some_and(|rest| rest.terms().len() == 1)
        }))
    }

    fn centring(&self) -> Step<Option<Split>> {
        if self.cell.depth() > DEPTH_FOR_CENTRING || self.guide.centre_on(self.cell).is_none() {
            return Ok(None);
        }
        for coefficient in &self.guide.landmarks().centred {
            let image = self.cell.image(coefficient)?;
            if image.terms().len() > 1
                && let Some(Split::Shift(slot, straight)) = self.straighten(&image)?
                && self.cell.is_free(slot)
            {
                return Ok(Some(Split::Shift(slot, straight)));
            }
        }
        Ok(None)
    }

    fn open(&self, g: &Laurent) -> Step<Option<Open>> {
        let image = self.cell.image(g)?;
        let valuation = self.cell.valuation(&(&image).into())?;
        Ok(match valuation.low() {
            Bound::Finite(low) if valuation.exact().is_err() && low.is_constant() => Some(Open {
                image,
                least: low.constant,
            }),
            _ => None,
        })
    }

    /// A post or an atom that may be a unit, or that cannot vanish together with another that is open.
    fn next_to_part(&self) -> Step<Option<Open>> {
        let landmarks = self.guide.landmarks();
        let posts = landmarks
            .posts
            .iter()
            .map(|post| self.open(post))
            .collect::<Step<Vec<_>>>()?;
        let posts = posts.into_iter().flatten().collect_vec();
        let has_rival = posts.len() > 1;
        let lowest = posts.into_iter().min_by_key(|post| post.least);
        if let Some(post) = lowest.filter(|post| has_rival || post.least == 0) {
            return Ok(Some(post));
        }
        if landmarks.meetings.is_empty() {
            return Ok(None);
        }
        let atoms = self
            .cell
            .space()
            .atoms()
            .iter()
            .map(|(atom, _)| self.open(atom));
        let atoms = atoms.collect::<Step<Vec<_>>>()?;
        let mut candidates = atoms
            .iter()
            .flatten()
            .filter(|atom| atom.least == 0)
            .collect_vec();
        for meeting in &landmarks.meetings {
            let [Some(first), Some(second)] = meeting.atoms.map(|atom| &atoms[atom]) else {
                continue;
            };
            let is_bounded = |post: &Laurent| {
                let valuation = self
                    .cell
                    .image(post)
                    .and_then(|image| self.cell.valuation(&(&image).into()));
                valuation.is_ok_and(|valuation| valuation.as_integer().is_some())
            };
            if meeting.posts.iter().all(is_bounded) {
                candidates.extend([first, second]);
            }
        }
        Ok(candidates
            .into_iter()
            .min_by_key(|atom| atom.least)
            .cloned())
    }

    /// Whether one more p divides `g`, with `g` as a coordinate if it can be one.
    fn first_digit(&self, g: &Laurent) -> Step<Split> {
        let (term, rest) = g.content();
        if self.unsettled(&rest)?.is_none() {
            return self.next_digit(&self.unsettled(&term)?.unwrap_or(term));
        }
        if self.goes_by_digits(&rest) {
            return self.refine(&self.cell.leading(&rest).slots());
        }
        let is_a_variable = self.cell.leading(&rest).form.terms().len() == 1;
        let straight = if is_a_variable {
            None
        } else {
            self.straighten(&rest)?
        };
        straight.map_or_else(|| self.next_digit(&rest), Ok)
    }
}
