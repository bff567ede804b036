//! A polygon laid out on a plane, as shapes that SVG and TikZ both have.

use super::Picture;
use montes_newton::tree::Point;

/// The plot is this large whatever the polygon, with its origin at the lower left.
pub const WIDTH: f64 = 480.0;
pub const HEIGHT: f64 = 260.0;
/// The space between the axes and the nearest lattice points.
const INSET: f64 = 14.0;
/// Rough sizes of a character, for keeping labels apart.
const CHARACTER: (f64, f64) = (6.6, 14.0);

pub type Place = (f64, f64);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    Axis,
    Side,
    Infinite,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Vertex,
    Point,
    Counted,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

pub enum Shape {
    Region(Vec<Place>),
    Line(Vec<Place>, Stroke),
    /// With its radius.
    Dot(Place, Mark, f64),
    /// Marked prose, centred vertically on its place.
    Label(Place, String, Anchor),
}

struct Layout {
    shapes: Vec<Shape>,
    /// The left edge, right edge and middle height of each label.
    taken: Vec<(f64, f64, f64)>,
}

/// The left and right edges of a label.
fn extent(x: f64, text: &str, anchor: Anchor) -> (f64, f64) {
    let width = CHARACTER.0 * text.chars().filter(|c| !"${}".contains(*c)).count() as f64 + 8.0;
    let left = x - width * f64::from(anchor as u8) / 2.0;
    (left, left + width)
}

impl Layout {
    /// Adds a label, unless it would overlap an earlier one.
    fn label(&mut self, (x, y): Place, text: &str, anchor: Anchor) -> bool {
        let (left, right) = extent(x, text, anchor);
        let free = self.taken.iter().all(|&(l, r, h)| r < left || right < l || (h - y).abs() >= CHARACTER.1);
        if free {
            self.taken.push((left, right, y));
            self.shapes.push(Shape::Label((x, y), text.into(), anchor));
        }
        free
    }

    /// Whether a label there would be above the polygon and clear of every point.
    fn is_clear(&self, (x, y): Place, text: &str, anchor: Anchor) -> bool {
        let ((left, right), bottom) = (extent(x, text, anchor), y - CHARACTER.1 / 2.0);
        let under = |ends: &[Place]| {
            let (low, high) = (ends[0].0.min(ends[1].0).max(left), ends[0].0.max(ends[1].0).min(right));
            let height =
                |x: f64| ends[0].1 + (ends[1].1 - ends[0].1) * (x - ends[0].0) / (ends[1].0 - ends[0].0);
            low > high || height(low).max(height(high)) < bottom
        };
        self.shapes.iter().all(|shape| match shape {
            Shape::Dot(at, Mark::Point, radius) => {
                at.0 < left - radius || at.0 > right + radius || (at.1 - y).abs() > CHARACTER.1 / 2.0 + radius
            }
            Shape::Line(path, Stroke::Side) => path.windows(2).all(under),
            _ => true,
        })
    }

    /// Puts a label at the lowest free place above a point, to its left or right.
    fn beside(&mut self, (x, y): Place, text: &str) {
        for lift in (12..64).step_by(6) {
            for (shift, anchor) in [(-6.0, Anchor::End), (6.0, Anchor::Start)] {
                let (at, (left, right)) = ((x + shift, y + f64::from(lift)), extent(x + shift, text, anchor));
                let inside = left > 0.0 && right < WIDTH + 70.0 && at.1 < HEIGHT + 26.0;
                if inside && self.is_clear(at, text, anchor) && self.label(at, text, anchor) {
                    return;
                }
            }
        }
    }
}

/// Round numbers from `low` to `high`, about eight of them.
fn round_numbers(low: i64, high: i64) -> impl Iterator<Item = i64> {
    let steps = (0..18).flat_map(|k| [1, 2, 5].map(|digit| digit * 10i64.pow(k)));
    let step = steps.into_iter().find(|step| (high - low) / step <= 10).unwrap_or(i64::MAX);
    (low.div_euclid(step)..=high / step).map(move |k| k * step).filter(move |&n| n >= low)
}

impl Picture {
    pub(super) fn shapes(&self) -> Vec<Shape> {
        let (low, high) = self.range();
        let unit =
            ((WIDTH - 2.0 * INSET) / self.width.max(1) as f64, (HEIGHT - 2.0 * INSET) / (high - low) as f64);
        let place =
            |(x, y): Point| (INSET + self.shown(x) as f64 * unit.0, INSET + (y - low) as f64 * unit.1);
        let mut layout = Layout { shapes: Vec::new(), taken: Vec::new() };

        let (count, spacing) = (self.count(), unit.0.min(unit.1));
        let one_by_one = spacing >= 3.0 && count <= 1_500;
        if count > 0 {
            layout.shapes.push(Shape::Region(self.region().into_iter().map(place).collect()));
        }
        layout.shapes.push(Shape::Line(vec![(0.0, HEIGHT), (0.0, 0.0), (WIDTH, 0.0)], Stroke::Axis));
        layout.shapes.push(Shape::Line(self.vertices.iter().copied().map(place).collect(), Stroke::Side));
        if self.steep {
            let (x, y) = place(self.vertices[self.vertices.len() - 1]);
            layout.shapes.push(Shape::Line(vec![(x, y), (x, HEIGHT + 8.0)], Stroke::Infinite));
        }
        let counted =
            self.counted().filter(|_| one_by_one).flat_map(|(x, heights)| heights.map(move |y| (x, y)));
        layout
            .shapes
            .extend(counted.map(|point| Shape::Dot(place(point), Mark::Counted, (spacing / 3.0).min(2.6))));
        // Of points that would be drawn on top of one another, one is enough.
        let mut points: Vec<Place> =
            self.points.iter().filter(|point| point.1 <= high).map(|&point| place(point)).collect();
        points.dedup_by(|a, b| (a.0 - b.0).hypot(a.1 - b.1) < 1.5);
        layout
            .shapes
            .extend(points.into_iter().map(|at| Shape::Dot(at, Mark::Point, (unit.0 / 2.0).clamp(1.2, 4.2))));
        layout
            .shapes
            .extend(self.vertices.iter().map(|&vertex| Shape::Dot(place(vertex), Mark::Vertex, 4.2)));

        layout.label((WIDTH + 8.0, 0.0), &self.abscissa(), Anchor::Start);
        layout.label((-8.0, HEIGHT + 22.0), &self.heights, Anchor::Middle);
        let key: String = match (count, one_by_one) {
            (0, _) => "no lattice point counts".into(),
            (_, true) => format!("lattice points that count, in red: {count}"),
            (_, false) => format!("lattice points that count, in the shaded region: {count}"),
        };
        layout.label((WIDTH / 2.0, -34.0), &key, Anchor::Middle);
        self.label_polygon(&mut layout, place);
        for x in self
            .vertices
            .iter()
            .map(|vertex| self.shown(vertex.0) as i64)
            .chain(round_numbers(0, self.width as i64))
        {
            let at = INSET + x as f64 * unit.0;
            if layout.label((at, -14.0), &format!("${x}$"), Anchor::Middle) {
                layout.shapes.push(Shape::Line(vec![(at, 0.0), (at, -4.0)], Stroke::Axis));
            }
        }
        for y in self.vertices.iter().map(|vertex| vertex.1).chain(round_numbers(low, high)) {
            let at = place((0, y)).1;
            if layout.label((-8.0, at), &format!("${y}$"), Anchor::End) {
                layout.shapes.push(Shape::Line(vec![(0.0, at), (-4.0, at)], Stroke::Axis));
            }
        }
        layout.shapes
    }

    /// Slopes and vertices are labelled on the upper side of the polygon, the longest sides first.
    fn label_polygon(&self, layout: &mut Layout, place: impl Fn(Point) -> Place) {
        let mut sides: Vec<_> = self
            .vertices
            .windows(2)
            .map(|ends| (place(ends[0]), place(ends[1]), [ends[0], ends[1]]))
            .collect();
        let length = |(a, b, _): &(Place, Place, _)| (a.0 - b.0).hypot(a.1 - b.1);
        sides.sort_by(|a, b| length(b).total_cmp(&length(a)));
        for (a, b, ends) in sides {
            layout.beside(((a.0 + b.0) / 2.0, (a.1 + b.1) / 2.0), &format!("slope ${}$", self.side(ends).1));
        }
        for &(x, y) in self.vertices.iter().rev() {
            layout.beside(place((x, y)), &format!("$({}, {y})$", self.shown(x)));
        }
    }
}
