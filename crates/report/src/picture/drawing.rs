//! Shapes that SVG and TikZ both have, and labels that keep clear of them.

use itertools::Itertools;
/// The plot is this large whatever the polygon, with its origin at the lower left.
pub const WIDTH: f64 = 480.0;
pub const HEIGHT: f64 = 260.0;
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

#[derive(Clone)]
pub enum Shape {
    Region(Vec<Place>),
    Line(Vec<Place>, Stroke),
    /// With its radius.
    Dot(Place, Mark, f64),
    /// Marked prose, centred vertically on its place.
    Label(Place, String, Anchor),
}

pub struct Drawing {
    pub height: f64,
    pub shapes: Vec<Shape>,
}

/// The lower left and upper right corners of a label.
fn extent((x, y): Place, text: &str, anchor: Anchor) -> [Place; 2] {
    let width = CHARACTER.0 * text.chars().filter(|c| !"${}^_".contains(*c)).count() as f64;
    let left = x - width * f64::from(anchor as u8) / 2.0;
    [
        (left, y - CHARACTER.1 / 2.0),
        (left + width, y + CHARACTER.1 / 2.0),
    ]
}

impl Shape {
    fn meets(&self, [low, high]: [Place; 2]) -> bool {
        let is_near = |(x, y): Place, gap: f64| {
            low.0 - gap < x && x < high.0 + gap && low.1 - gap < y && y < high.1 + gap
        };
        match self {
            Self::Region(_) => false,
            Self::Dot(centre, _, radius) => is_near(*centre, *radius),
            Self::Line(path, _) => path.windows(2).any(|ends| {
                let (run, rise) = (ends[1].0 - ends[0].0, ends[1].1 - ends[0].1);
                let steps = (run.hypot(rise) / 2.0).ceil().max(1.0);
                (0..=steps as u32)
                    .map(|k| f64::from(k) / steps)
                    .any(|t| is_near((ends[0].0 + t * run, ends[0].1 + t * rise), 1.5))
            }),
            Self::Label(place, text, anchor) => {
                let [left, right] = extent(*place, text, *anchor);
                left.0 < high.0 + 6.0 && low.0 < right.0 + 6.0 && left.1 < high.1 && low.1 < right.1
            }
        }
    }
}

impl Drawing {
    /// Adds a label, unless it would touch something.
    pub fn label(&mut self, place: Place, text: &str, anchor: Anchor) -> bool {
        let is_free = !self
            .shapes
            .iter()
            .any(|shape| shape.meets(extent(place, text, anchor)));
        self.shapes
            .extend(is_free.then(|| Shape::Label(place, text.into(), anchor)));
        is_free
    }

    /// Puts a label next to one of some points. If all their surroundings are taken, a line leads to it from the first.
    pub fn beside(&mut self, points: &[Place], text: &str) {
        const WAYS: [Place; 9] = [
            (-0.7, 0.7),
            (0.7, 0.7),
            (0.0, 1.0),
            (0.01, 1.0),
            (0.7, -0.7),
            (-0.7, -0.7),
            (1.0, 0.0),
            (-1.0, 0.0),
            (0.0, -1.0),
        ];
        for gap in [7.0, 10.0, 13.0, 16.0, 26.0, 38.0, 54.0, 72.0] {
            for ((x, y), (dx, dy)) in points
                .iter()
                .take(if gap > 20.0 { 1 } else { points.len() })
                .cartesian_product(WAYS)
            {
                let anchor = if dx < 0.0 {
                    Anchor::End
                } else if dx > 0.0 {
                    Anchor::Start
                } else {
                    Anchor::Middle
                };
                let (end, lift) = (
                    (x + gap * dx, y + gap * dy),
                    if dy == 0.0 {
                        0.0
                    } else {
                        CHARACTER.1.copysign(dy) / 2.0
                    },
                );
                let [low, high] = extent((end.0, end.1 + lift), text, anchor);
                let is_inside = low.0 > 0.0
                    && low.1 > 0.0
                    && high.0 < WIDTH + 70.0
                    && high.1 < self.height + 30.0;
                if is_inside && self.label((end.0, end.1 + lift), text, anchor) {
                    self.shapes.extend((gap > 20.0).then(|| {
                        Shape::Line(vec![(x + 4.0 * dx, y + 4.0 * dy), end], Stroke::Axis)
                    }));
                    return;
                }
            }
        }
    }
}
