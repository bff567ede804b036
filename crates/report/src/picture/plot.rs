//! A polygon laid out on a plane.

use super::drawing::{Anchor, Drawing, HEIGHT, Mark, Place, Shape, Stroke, WIDTH};
use super::polygon::Picture;
use montes_newton::tree::Point;

/// The space between the axes and the nearest lattice points.
const INSET: f64 = 14.0;

/// Round numbers from `low` to `high`, about eight of them.
fn round_numbers(low: i64, high: i64) -> impl Iterator<Item = i64> {
    let steps = (0..18).flat_map(|k| [1, 2, 5].map(|digit| digit * 10i64.pow(k)));
    let step = steps
        .into_iter()
        .find(|step| (high - low) / step <= 10)
        .unwrap_or(i64::MAX);
    (low.div_euclid(step)..=high / step)
        .map(move |k| k * step)
        .filter(move |&n| n >= low)
}

impl Picture {
    pub fn drawing(&self) -> Drawing {
        let (low, high) = self.range();
        let unit = (
            (WIDTH - 2.0 * INSET) / self.width.max(1) as f64,
            (HEIGHT - 2.0 * INSET) / (high - low) as f64,
        );
        let place = |(x, y): Point| {
            (
                INSET + self.shown(x) as f64 * unit.0,
                INSET + (y - low) as f64 * unit.1,
            )
        };
        let mut layout = Drawing {
            height: HEIGHT,
            shapes: Vec::new(),
        };

        let (count, spacing) = (self.count(), unit.0.min(unit.1));
        let one_by_one = spacing >= 3.0 && count <= 1_500;
        if count > 0 {
            layout.shapes.push(Shape::Region(
                self.region().into_iter().map(place).collect(),
            ));
        }
        layout.shapes.push(Shape::Line(
            vec![(0.0, HEIGHT), (0.0, 0.0), (WIDTH, 0.0)],
            Stroke::Axis,
        ));
        layout.shapes.push(Shape::Line(
            self.vertices.iter().copied().map(place).collect(),
            Stroke::Side,
        ));
        if self.steep {
            let (x, y) = place(self.vertices[self.vertices.len() - 1]);
            layout.shapes.push(Shape::Line(
                vec![(x, y), (x, HEIGHT + 8.0)],
                Stroke::Infinite,
            ));
        }
        let counted = self
            .counted()
            .filter(|_| one_by_one)
            .flat_map(|(x, heights)| heights.map(move |y| (x, y)));
        layout.shapes.extend(
            counted.map(|point| Shape::Dot(place(point), Mark::Counted, (spacing / 3.0).min(2.6))),
        );
        // Of points that would be drawn on top of one another, one is enough.
        let mut points: Vec<Place> = self
            .points
            .iter()
            .filter(|point| point.1 <= high)
            .map(|&point| place(point))
            .collect();
        points.dedup_by(|a, b| (a.0 - b.0).hypot(a.1 - b.1) < 1.5);
        layout.shapes.extend(
            points
                .into_iter()
                .map(|at| Shape::Dot(at, Mark::Point, (unit.0 / 2.0).clamp(1.2, 4.2))),
        );
        layout.shapes.extend(
            self.vertices
                .iter()
                .map(|&vertex| Shape::Dot(place(vertex), Mark::Vertex, 4.2)),
        );

        layout.label((WIDTH + 8.0, 0.0), &self.abscissa(), Anchor::Start);
        layout.label((-8.0, HEIGHT + 22.0), &self.heights, Anchor::Middle);
        let counted = match (count, one_by_one) {
            _ if !self.counts => String::new(),
            (0, _) => "no lattice point counts".into(),
            (_, true) => format!("lattice points that count: {count}"),
            (_, false) => format!("lattice points that count (shaded): {count}"),
        };
        for (x, mark, text) in [
            (0.0, Mark::Vertex, "vertex"),
            (80.0, Mark::Point, "point of a coefficient"),
            (250.0, Mark::Counted, &counted),
        ] {
            if text.is_empty() {
                continue;
            }
            if mark != Mark::Counted || count > 0 && one_by_one {
                layout.shapes.push(Shape::Dot(
                    (x, -40.0),
                    mark,
                    if mark == Mark::Counted { 2.6 } else { 4.2 },
                ));
            }
            layout.label((x + 10.0, -40.0), text, Anchor::Start);
        }
        self.label_polygon(&mut layout, place);
        for x in self
            .vertices
            .iter()
            .map(|vertex| self.shown(vertex.0) as i64)
            .chain(round_numbers(0, self.width as i64))
        {
            let at = INSET + x as f64 * unit.0;
            if layout.label((at, -15.0), &format!("${x}$"), Anchor::Middle) {
                layout
                    .shapes
                    .push(Shape::Line(vec![(at, 0.0), (at, -4.0)], Stroke::Axis));
            }
        }
        for y in self
            .vertices
            .iter()
            .map(|vertex| vertex.1)
            .chain(round_numbers(low, high))
        {
            let at = place((0, y)).1;
            if layout.label((-8.0, at), &format!("${y}$"), Anchor::End) {
                layout
                    .shapes
                    .push(Shape::Line(vec![(0.0, at), (-4.0, at)], Stroke::Axis));
            }
        }
        layout
    }

    /// Slopes and vertices are labelled, the longest sides first.
    fn label_polygon(&self, layout: &mut Drawing, place: impl Fn(Point) -> Place) {
        let mut sides: Vec<_> = self
            .vertices
            .windows(2)
            .map(|ends| (place(ends[0]), place(ends[1]), [ends[0], ends[1]]))
            .collect();
        let length = |(a, b, _): &(Place, Place, _)| (a.0 - b.0).hypot(a.1 - b.1);
        sides.sort_by(|a, b| length(b).total_cmp(&length(a)));
        for (a, b, ends) in sides {
            layout.beside(
                &[0.5, 0.4, 0.6, 0.3, 0.7].map(|t| (a.0 + t * (b.0 - a.0), a.1 + t * (b.1 - a.1))),
                &format!("slope ${}$", self.side(ends).1),
            );
        }
        for &(x, y) in self.vertices.iter().rev() {
            layout.beside(&[place((x, y))], &format!("$({}, {y})$", self.shown(x)));
        }
    }
}
