//! A polygon as it is shown: its points, its sides and the lattice points that count.

use montes_algebra::Prime;
use montes_field::RamificationPolygon;
use montes_newton::ore::PhiPolygon;
use montes_newton::tree::{Node, Point};
use num_integer::Integer;

pub fn slope(h: i64, e: usize) -> String {
    if e == 1 {
        h.to_string()
    } else {
        format!("{h}/{e}")
    }
}

/// A polygon in the paper's rising coordinates, which are mirrored on the way out if it is to fall.
pub struct Picture {
    pub(super) points: Vec<Point>,
    pub(super) vertices: Vec<Point>,
    /// The last abscissa, whose points never count.
    pub(super) width: usize,
    /// The points that count lie above the line of this slope through the lowest vertex.
    pub(super) cut: i64,
    /// Whether a side of infinite slope follows the last vertex.
    pub steep: bool,
    pub(super) falling: bool,
    /// What the heights are, as marked prose.
    pub(super) heights: String,
    /// Whether it is the polygon of an expansion in φ, where lattice points count towards the index.
    pub(super) counts: bool,
}

impl Picture {
    pub fn first_order(polygon: &PhiPolygon, p: &Prime, falling: bool) -> Self {
        let (points, vertices) = (polygon.points.clone(), polygon.vertices.clone());
        Self::new(
            points,
            vertices,
            polygon.expansion.len() - 1,
            0,
            falling,
            format!("$v_{{{p}}}(a_j)$"),
        )
    }

    pub fn later(node: &Node, falling: bool) -> Self {
        let omega = node.ordinates.len() - 1;
        let points: Vec<Point> = node
            .ordinates
            .iter()
            .rev()
            .enumerate()
            .filter_map(|(x, u)| Some((x, (*u)?)))
            .collect();
        let corners = node
            .sides
            .iter()
            .rev()
            .map(|side| (omega - side.segment.start.0, side.segment.start.1));
        let vertices = [points[0]].into_iter().chain(corners).collect();
        Self::new(
            points,
            vertices,
            omega,
            node.cut,
            falling,
            "$v(a_j φ^j)$".into(),
        )
    }

    /// It falls from i = 1, as Greve and Pauli have it.
    pub fn ramification(polygon: &RamificationPolygon) -> Self {
        let e = polygon.points.len();
        let mirrored = |points: &[Point]| points.iter().rev().map(|&(i, y)| (e - i, y)).collect();
        Self {
            points: mirrored(&polygon.points),
            vertices: mirrored(&polygon.vertices),
            width: e,
            cut: 0,
            steep: false,
            falling: true,
            heights: "$v(ρ_i)$".into(),
            counts: false,
        }
    }

    fn new(
        points: Vec<Point>,
        vertices: Vec<Point>,
        width: usize,
        cut: i64,
        falling: bool,
        heights: String,
    ) -> Self {
        Self {
            steep: vertices[vertices.len() - 1].0 < width,
            points,
            vertices,
            width,
            cut,
            falling,
            heights,
            counts: true,
        }
    }

    /// The abscissa as it is shown.
    pub(super) fn shown(&self, x: usize) -> usize {
        if self.falling { self.width - x } else { x }
    }

    /// What the abscissa is, as marked prose.
    pub(super) fn abscissa(&self) -> String {
        if !self.counts {
            "$i$".into()
        } else if self.falling {
            "$j$".into()
        } else {
            format!("${} - j$", self.width)
        }
    }

    /// The ends of a side from left to right, and its slope, as they are shown.
    pub fn side(&self, ends: [Point; 2]) -> ([Point; 2], String) {
        let mut ends = ends.map(|(x, y)| (self.shown(x), y));
        ends.sort_unstable();
        let (run, rise) = ((ends[1].0 - ends[0].0) as i64, ends[1].1 - ends[0].1);
        let common = run.gcd(&rise);
        (ends, slope(rise / common, (run / common) as usize))
    }

    /// The vertices from the last lowest one on.
    pub(super) fn rising(&self) -> &[Point] {
        let floor = self.vertices.iter().map(|vertex| vertex.1).min();
        &self.vertices[self
            .vertices
            .iter()
            .rposition(|vertex| Some(vertex.1) == floor)
            .unwrap_or(0)..]
    }

    /// The heights shown. Points far above the polygon are left out, so that they do not flatten it.
    pub(super) fn range(&self) -> (i64, i64) {
        let (low, top) = (
            self.rising()[0].1,
            self.vertices
                .iter()
                .map(|vertex| vertex.1)
                .max()
                .unwrap_or(0),
        );
        let near = self
            .points
            .iter()
            .map(|point| point.1)
            .filter(|&y| y <= top + 1 + (top - low) / 4);
        (low, near.max().unwrap_or(top).max(low + 1))
    }

    /// For each abscissa, the heights of the lattice points that count.
    pub(super) fn counted(&self) -> impl Iterator<Item = (usize, std::ops::RangeInclusive<i64>)> {
        let (x0, y0) = self.rising()[0];
        let columns = self.rising().windows(2).flat_map(move |ends| {
            let (run, rise) = ((ends[1].0 - ends[0].0) as i64, ends[1].1 - ends[0].1);
            (ends[0].0 + 1..=ends[1].0).map(move |x| {
                (
                    x,
                    y0 + self.cut * (x - x0) as i64 + 1
                        ..=ends[0].1 + rise * (x - ends[0].0) as i64 / run,
                )
            })
        });
        columns.filter(|(x, heights)| self.counts && *x < self.width && !heights.is_empty())
    }

    pub(super) fn count(&self) -> i64 {
        self.counted()
            .map(|(_, heights)| heights.end() - heights.start() + 1)
            .sum()
    }

    /// The corners of the region that holds the points that count.
    pub(super) fn region(&self) -> Vec<Point> {
        let (rising, last) = (self.rising(), self.vertices[self.vertices.len() - 1].0);
        [
            rising,
            &[(last, rising[0].1 + self.cut * (last - rising[0].0) as i64)],
        ]
        .concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use montes_algebra::Budget;
    use montes_newton::ore::FirstOrder;

    #[test]
    fn the_points_marked_are_the_points_counted() {
        for (f, p) in [
            ("x^6+12", 2),
            ("x^3+4x", 2),
            ("(x-5)(x-1029)(x-37)", 2),
            ("((x^2+1)^2+27)^3+3^20", 3),
            ("9x^4+3x^2+x+27", 3),
        ] {
            let (p, budget) = (Prime::new(p).unwrap(), Budget::unlimited());
            let ore = FirstOrder::new(&f.parse().unwrap(), &p, &[], &budget).unwrap();
            for polygon in ore.polygons() {
                assert_eq!(
                    Picture::first_order(polygon, &p, false).count() as u64
                        * polygon.phi.degree() as u64,
                    polygon.index
                );
            }
            for node in ore
                .complete(&budget)
                .unwrap()
                .branches()
                .iter()
                .flat_map(|branch| &branch.nodes)
            {
                let weight: usize = node.residue_degrees.iter().product();
                assert_eq!(
                    Picture::later(node, true).count() as u64 * weight as u64,
                    node.index,
                    "{f}"
                );
            }
        }
    }
}
