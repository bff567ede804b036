//! Small polygons side by side, with formulas as their labels.

use super::drawing::{Anchor, Drawing, Mark, Place, Shape, Stroke};
use itertools::Itertools;

/// So many figures fit in a line.
pub const FIGURES_IN_A_LINE: usize = 3;
/// The size of one plot, and the distance from its left edge to that of the next.
const SIZE: Place = (150.0, 92.0);
const PITCH: f64 = 190.0;
/// Lattice points are left out if they would lie closer than this.
const LEAST_SPACING: f64 = 5.0;

/// A rising polygon of a whole case.
#[derive(Clone, Debug)]
pub struct Figure {
    /// Each vertex as some member has it, with the formula for its height in marked prose.
    pub vertices: Vec<(i64, i64, String)>,
    /// Whether the lattice points under it are the same for all the members.
    pub is_fixed: bool,
    /// Whether its last side may be any steeper.
    pub is_open_ended: bool,
}

impl PartialEq for Figure {
    fn eq(&self, other: &Self) -> bool {
        let labels = |figure: &'_ Self| {
            figure
                .vertices
                .iter()
                .map(|(i, _, label)| (*i, label.clone()))
                .collect_vec()
        };
        labels(self) == labels(other)
    }
}

impl Figure {
    fn counted_points(&self) -> Vec<(i64, i64)> {
        let last = self.vertices.last().map_or(0, |vertex| vertex.0);
        let mut points = Vec::new();
        for ((left, foot, _), (right, top, _)) in self.vertices.iter().tuple_windows() {
            for i in left + 1..=(*right).min(last - 1) {
                let height = foot + (i - left) * (top - foot) / (right - left);
                points.extend((1..=height).map(|j| (i, j)));
            }
        }
        points
    }

    fn shapes(&self, left: f64, caption: String) -> Vec<Shape> {
        let Some((length, height, _)) = self.vertices.last() else {
            return Vec::new();
        };
        let unit = (SIZE.0 / *length as f64, SIZE.1 / (*height).max(3) as f64);
        let at = |i: i64, j: i64| (left + unit.0 * i as f64, unit.1 * j as f64);
        let path = self
            .vertices
            .iter()
            .map(|(i, j, _)| at(*i, *j))
            .collect_vec();
        let mut shapes = vec![
            Shape::Region([&path[..], &[at(*length, 0)]].concat()),
            Shape::Line(
                vec![(left, SIZE.1 + 14.0), at(0, 0), (left + SIZE.0 + 10.0, 0.0)],
                Stroke::Axis,
            ),
            Shape::Label((left + SIZE.0 / 2.0, -30.0), caption, Anchor::Middle),
        ];
        let firm = path.len() - usize::from(self.is_open_ended);
        shapes.extend((firm > 1).then(|| Shape::Line(path[..firm].to_vec(), Stroke::Side)));
        shapes.extend(
            self.is_open_ended
                .then(|| Shape::Line(path[firm - 1..].to_vec(), Stroke::Infinite)),
        );
        for (i, j, label) in &self.vertices {
            let (x, y) = at(*i, *j);
            shapes.push(Shape::Dot((x, y), Mark::Vertex, 2.6));
            shapes.push(match j {
                0 => Shape::Label((x, -12.0), format!("${i}$"), Anchor::Middle),
                _ => Shape::Label((x - 4.0, y + 8.0), format!("$({i}, {label})$"), Anchor::End),
            });
        }
        if self.is_fixed && unit.0.min(unit.1) >= LEAST_SPACING {
            let points = self.counted_points().into_iter();
            shapes.extend(points.map(|(i, j)| Shape::Dot(at(i, j), Mark::Counted, 1.7)));
        }
        shapes
    }
}

/// A line of figures, each with its number.
pub fn figures(numbered: &[(usize, &Figure)]) -> Drawing {
    let panel = |(place, (number, figure)): (usize, &(usize, &Figure))| {
        figure.shapes(PITCH * place as f64, format!("Figure {number}"))
    };
    Drawing {
        height: SIZE.1,
        shapes: numbered.iter().enumerate().flat_map(panel).collect(),
    }
}
