//! The Montes algorithm on one factor of f modulo p, at one precision.
//!
//! It rests on three theorems of Guàrdia, Montes and Nart, for a monic separable f and a type of any
//! order. Polygons fall. By the theorem of the polygon, the factor of f that has the type splits over
//! Z_p into one factor for each side. By the theorem of the residual polynomial, each of those splits
//! into one for each irreducible factor of the side's residual polynomial, and is irreducible if that
//! factor is simple. By the theorem of the index, the lattice points under all the polygons, each
//! weighted by its residue degree, add up to v_p(index), and so the walk ends.

use crate::polygon::{Segment, lattice_count, lower_hull};
use crate::reciprocal::Reciprocal;
use crate::residual::{Mode, residual_factors, residual_polynomial};
use crate::tree::{Branch, Edge, Node, Side};
use crate::types::{Term, Type};
use montes_algebra::poly::{self, Poly, Powers};
use montes_algebra::{Reduction, TowerElement, ZPoly};
use montes_integer::ring::{Attempt, Field, Modular, Obstacle};
use smallvec::SmallVec;

/// A key polynomial waiting for its polygon.
struct Task<R: Modular> {
    phi: Poly<R::El>,
    omega: usize,
    parent: Option<Edge>,
    cut: i64,
    /// The refinements in a row that have separated no roots, and the cut before them.
    streak: (u32, i64),
    jumped: bool,
}

/// After this many fruitless refinements in a row, Newton steps take over.
const PATIENCE: u32 = 3;

pub struct Walk<'a, R: Modular, P: Modular> {
    f: &'a [R::El],
    ty: Type<'a, R, P>,
    mode: Mode,
    branch: &'a mut Branch,
}

/// Adds to `branch` all that lies above the type `ty` of order 0, which f has `omega` times.
pub fn walk<'a, R: Modular, P: Modular>(
    f: &'a [R::El],
    ty: Type<'a, R, P>,
    phi: Poly<R::El>,
    omega: usize,
    mode: Mode,
    branch: &'a mut Branch,
) -> Attempt<()> {
    Walk {
        f,
        ty,
        mode,
        branch,
    }
    .explore(Task {
        phi,
        omega,
        parent: None,
        cut: 0,
        streak: (0, 0),
        jumped: false,
    })
}

impl<R: Modular, P: Modular> Walk<'_, R, P> {
    /// Each call within this one at least halves ω, and the heaviest refinement is a turn of the
    /// loop, so the recursion is shallow.
    fn explore(&mut self, task: Task<R>) -> Attempt<()> {
        let mut next = Some(task);
        while let Some(task) = next {
            next = self.polygon(&task)?;
        }
        Ok(())
    }

    /// Draws one polygon and follows all that comes of it, except the refinement it returns.
    fn polygon(&mut self, task: &Task<R>) -> Attempt<Option<Task<R>>> {
        let ring = self.ty.adic.ring;
        let m = task.phi.len() - 1;
        let omega = task.omega;
        self.ty.budget.check_before(self.f.len() * ring.cost())?;
        let digits = poly::expansion(ring, self.f, &task.phi, omega + 1, self.ty.budget)?;
        let mut points = SmallVec::<[Option<Term<P>>; 8]>::new();
        for (digit, j) in digits.chunks(m).zip(0..) {
            points.push(self.ty.term(digit)?.map(|term| Term {
                value: term.value + j * self.ty.phi_value(),
                ..term
            }));
            if j == 1 && points.iter().all(Option::is_none) {
                return Err(Obstacle::Precision.into());
            }
        }
        // A point past the horizon is above the hull of the points to its left. The first point
        // may be such too, if its side is sure to be a steeper one of length 1.
        let hull = lower_hull(
            points
                .iter()
                .enumerate()
                .filter_map(|(j, point)| Some((j, point.as_ref()?.value))),
        );
        let segments: SmallVec<[Segment; 4]> = hull
            .windows(2)
            .map(|ends| Segment::new(ends[0], ends[1]))
            .collect();
        let steep = hull[0].0 == 1;
        if points[omega].is_none()
            || steep && (self.ty.horizon() - hull[0].1) * segments[0].e as i64 <= segments[0].h
        {
            return Err(Obstacle::Precision.into());
        }
        let beyond_cut = lattice_count(&hull) - task.cut * (omega * (omega - 1) / 2) as i64;
        let index = beyond_cut as u64 * self.ty.field().degree() as u64;
        self.branch.index += index;
        let node = self.branch.nodes.len();
        if self.mode.record {
            self.record(task, &points, index);
            self.branch
                .leaves
                .extend(steep.then_some(Some(Edge { node, choice: None })));
        }

        let mut heaviest: Option<Task<R>> = None;
        for (side, segment) in segments.iter().enumerate() {
            let mut pending = self.follow_side(node, segment, &points)?;
            while let Some((psi, exponent)) = pending.pop() {
                let edge = Edge {
                    node,
                    choice: Some((side, self.note_factor(node, &psi, exponent))),
                };
                if exponent > 1 && segment.e == 1 && psi.len() == 2 {
                    let mut task = self.refinement(task, segment, &psi, exponent, edge, &digits)?;
                    if let Some(other) = &mut heaviest {
                        if task.omega > other.omega {
                            std::mem::swap(&mut task, other);
                        }
                        self.explore(task)?;
                    } else {
                        heaviest = Some(task);
                    }
                } else if let Some(part) =
                    self.next_level(&task.phi, segment, &psi, exponent, edge)?
                {
                    pending.extend([
                        (poly::div_rem(&self.ty.field(), &psi, &part).0, exponent),
                        (part, exponent),
                    ]);
                }
            }
        }
        Ok(heaviest)
    }

    /// The factors of a side's residual polynomial that are worth following, the first one last.
    fn follow_side(
        &mut self,
        node: usize,
        segment: &Segment,
        points: &[Option<Term<P>>],
    ) -> Attempt<Powers<TowerElement<P>>> {
        let field = self.ty.field();
        let Mode { prime, record } = self.mode;
        if prime && !record && segment.degree() == 1 {
            return Ok(Powers::new());
        }
        let residual = residual_polynomial(&field, segment, points)?;
        if !prime {
            // The polygon is the same at every prime of the modulus only if its vertices are units.
            field.inverse(&residual[0])?;
        }
        let mut factors = residual_factors(
            self.ty.adic.field,
            &field,
            &residual,
            self.mode,
            self.ty.budget,
        )?;
        factors.reverse();
        if record {
            let side = Side {
                segment: *segment,
                residual: field.export(&residual),
                factors: Vec::new(),
            };
            self.branch.nodes[node].sides.push(side);
        }
        Ok(factors)
    }

    /// Follows a factor that ends the branch or opens a level. If it turns out to be reducible,
    /// the work is undone and a proper factor of it returned.
    fn next_level(
        &mut self,
        phi: &[R::El],
        segment: &Segment,
        psi: &[TowerElement<P>],
        omega: usize,
        edge: Edge,
    ) -> Attempt<Option<Poly<TowerElement<P>>>> {
        let depth = self.ty.depth();
        let branch = &mut *self.branch;
        let mark = (branch.index, branch.nodes.len(), branch.leaves.len());
        if omega == 1 {
            branch.leaves.push(Some(edge));
            if self.mode.prime {
                return Ok(None);
            }
        }
        let next = self.ty.representative(phi, segment, psi);
        let outcome = self.ty.push(phi, segment, psi).and_then(|()| match omega {
            1 => self.rehearse_lifting(&next),
            _ => self.explore(Task {
                phi: next,
                omega,
                parent: Some(edge),
                cut: 0,
                streak: (0, 0),
                jumped: false,
            }),
        });
        self.ty.truncate(depth);
        let Err(obstacle) = outcome else {
            return Ok(None);
        };
        match &*obstacle {
            Obstacle::Factor { height, factor } if *height == depth + 2 => {
                self.branch.index = mark.0;
                self.branch.nodes.truncate(mark.1);
                self.branch.leaves.truncate(mark.2);
                self.branch
                    .nodes
                    .get_mut(edge.node)
                    .and_then(|node| node.sides.last_mut()?.factors.pop());
                Ok(Some(self.ty.field().import(
                    &factor.iter().cloned().map(ZPoly::new).collect::<Vec<_>>(),
                )))
            }
            _ => Err(obstacle),
        }
    }

    /// Lifting a leaf inverts a residue. If that is going to split the tower, it must do so now.
    fn rehearse_lifting(&self, phi: &[R::El]) -> Attempt<()> {
        let digits = poly::expansion(self.ty.adic.ring, self.f, phi, 2, self.ty.budget)?;
        let cofactor = self
            .ty
            .term(&digits[phi.len() - 1..])?
            .ok_or(Obstacle::Precision)?;
        self.ty.field().inverse(&cofactor.residue).map(drop)
    }

    /// A better key polynomial of the same degree, for a repeated linear factor on a side of
    /// integer slope.
    fn refinement(
        &self,
        task: &Task<R>,
        segment: &Segment,
        psi: &[TowerElement<P>],
        omega: usize,
        edge: Edge,
        digits: &[R::El],
    ) -> Attempt<Task<R>> {
        let streak = if omega == task.omega {
            (task.streak.0 + 1, task.streak.1)
        } else {
            (0, segment.h)
        };
        let plain = self.ty.representative(&task.phi, segment, psi);
        let jump = if streak.0 > PATIENCE {
            self.jump(task, segment.h, &plain, digits)?
        } else {
            None
        };
        Ok(Task {
            jumped: jump.is_some(),
            phi: jump.unwrap_or(plain),
            omega,
            parent: Some(edge),
            cut: segment.h,
            streak,
        })
    }

    /// A refinement gains about one digit. While ω roots stay together, φ + a_{ω-1}/(ω·a_ω) moves
    /// to their centre and doubles the digits. It is used only if it agrees with the `plain`
    /// refinement to first order, which makes it a representative of the same type.
    fn jump(
        &self,
        task: &Task<R>,
        h: i64,
        plain: &[R::El],
        digits: &[R::El],
    ) -> Attempt<Option<Poly<R::El>>> {
        let ty = &self.ty;
        let ring = self.ty.adic.ring;
        let m = task.phi.len() - 1;
        let (a, last) = digits[(task.omega - 1) * m..].split_at(m);
        let b = poly::scale(ring, last, &ring.small(task.omega as u64));
        let Some(term) = ty.term(&b)? else {
            return Ok(None);
        };
        let mut reciprocal = Reciprocal::new(ty, &term)?;
        let value = ty.phi_value() + h;
        let gain = h - task.streak.1 + 1;
        for _ in 0..=gain.ilog2() {
            ty.budget.check_before(m * m * ring.cost())?;
            reciprocal.improve(ty, &b, &task.phi);
        }
        let step = ty.adic.truncate(
            reciprocal.times(ty, a, &task.phi),
            ((value + gain) / ty.ramification()) as u64 + 1,
        );
        let phi = poly::add(ring, &task.phi, &step);
        Ok(ty
            .term(&poly::sub(ring, &phi, plain))?
            .is_none_or(|difference| difference.value > value)
            .then_some(phi))
    }

    fn record(&mut self, task: &Task<R>, points: &[Option<Term<P>>], index: u64) {
        self.branch.nodes.push(Node {
            parent: task.parent,
            phi: self.ty.adic.ring.lift_poly(&task.phi),
            phi_value: self.ty.phi_value(),
            ramification: self.ty.ramification(),
            residue_degrees: self.ty.residue_degrees(),
            cut: task.cut,
            jumped: task.jumped,
            ordinates: points
                .iter()
                .map(|point| point.as_ref().map(|point| point.value))
                .collect(),
            sides: Vec::new(),
            index,
        });
    }

    /// Records a factor of the node's latest side, and returns its place.
    fn note_factor(&mut self, node: usize, psi: &[TowerElement<P>], exponent: usize) -> usize {
        let Some(side) = self
            .branch
            .nodes
            .get_mut(node)
            .and_then(|node| node.sides.last_mut())
        else {
            return 0;
        };
        side.factors.push((self.ty.field().export(psi), exponent));
        side.factors.len() - 1
    }
}
