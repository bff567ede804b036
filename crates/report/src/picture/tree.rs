//! The tree of types, growing from left to right, with e and f at its leaves.

use super::drawing::{Anchor, Drawing, Mark, Place, Shape, Stroke, WIDTH};
use super::polygon::slope;
use itertools::Itertools;
use montes_newton::Decomposition;
use montes_newton::tree::{Branch, Edge};

const ROW: f64 = 38.0;
/// Beyond this many leaves, the rest of a node's children are left out.
const MOST_LEAVES: usize = 22;
/// A longer run of equal twigs is drawn once.
const MOST_ALIKE: usize = 3;

/// A key polynomial or a prime, with the slope of the side that leads to it.
#[derive(Clone, PartialEq)]
struct Twig {
    slope: String,
    label: String,
    children: Vec<Twig>,
}

impl Twig {
    fn new(slope: String, label: String, children: impl IntoIterator<Item = Self>) -> Self {
        let merged = |(count, twig): (usize, Self)| match count {
            ..=MOST_ALIKE => vec![twig; count],
            _ => vec![Self {
                label: format!("{} ({count} alike)", twig.label),
                ..twig
            }],
        };
        Self {
            slope,
            label,
            children: children
                .into_iter()
                .dedup_with_count()
                .flat_map(merged)
                .collect(),
        }
    }

    fn leaf(branch: &Branch, edge: Option<Edge>) -> Self {
        let (e, f) = branch.splitting(edge);
        Self::new(
            Self::slope_of(branch, edge),
            format!("$e = {e}$, $f = {f}$"),
            [],
        )
    }

    fn slope_of(branch: &Branch, edge: Option<Edge>) -> String {
        let side = |edge: Edge| {
            edge.choice
                .map(|(side, _)| branch.nodes[edge.node].sides[side].segment)
        };
        edge.map(|edge| {
            side(edge).map_or("steep".into(), |side| {
                format!("${}$", slope(side.h, side.e))
            })
        })
        .unwrap_or_default()
    }

    /// Refinements that separate no roots are passed over.
    fn node(branch: &Branch, mut node: usize) -> Self {
        let slope = Self::slope_of(branch, branch.nodes[node].parent);
        let below = |node: usize| {
            (node + 1..branch.nodes.len())
                .filter(move |&i| branch.nodes[i].parent.is_some_and(|edge| edge.node == node))
        };
        let leaves = |node: usize| {
            branch
                .leaves
                .iter()
                .flatten()
                .filter(move |edge| edge.node == node)
        };
        while let Some(only) = below(node)
            .exactly_one()
            .ok()
            .filter(|&only| branch.nodes[only].cut > 0 && leaves(node).count() == 0)
        {
            node = only;
        }
        let children = leaves(node)
            .map(|&edge| Self::leaf(branch, Some(edge)))
            .chain(below(node).map(|child| Self::node(branch, child)));
        Self::new(slope, branch.nodes[node].phi.degree().to_string(), children)
    }

    fn depth(&self) -> usize {
        self.children
            .iter()
            .map(|child| child.depth() + 1)
            .max()
            .unwrap_or(0)
    }

    /// Draws it from the next free row down, at heights below 0, and returns its place.
    fn draw(&self, x: f64, step: f64, rows: &mut usize, shapes: &mut Vec<Shape>) -> Place {
        let mut places = Vec::new();
        for child in &self.children {
            let rest = Self::new(String::new(), "and more".into(), []);
            let (is_full, child) = if *rows >= MOST_LEAVES && !places.is_empty() {
                (true, &rest)
            } else {
                (false, child)
            };
            let (end, y) = child.draw(x + step, step, rows, shapes);
            shapes.push(Shape::Line(vec![(x, y), (end - 4.0, y)], Stroke::Side));
            shapes.push(Shape::Label(
                (x + step / 2.0, y + 10.0),
                child.slope.clone(),
                Anchor::Middle,
            ));
            places.push(y);
            if is_full {
                break;
            }
        }
        let (Some(&top), Some(&bottom)) = (places.first(), places.last()) else {
            *rows += 1;
            let y = -ROW * *rows as f64;
            shapes.extend([
                Shape::Dot((x, y), Mark::Point, 4.0),
                Shape::Label((x + 10.0, y), self.label.clone(), Anchor::Start),
            ]);
            return (x, y);
        };
        let y = (top + bottom) / 2.0;
        shapes.push(Shape::Line(vec![(x, top), (x, bottom)], Stroke::Side));
        shapes.extend([
            Shape::Dot((x, y), Mark::Counted, 4.5),
            Shape::Label((x - 5.0, y - 12.0), self.label.clone(), Anchor::End),
        ]);
        (x, y)
    }
}

/// The branches of the repeated factors modulo p.
pub fn tree_of_types(tree: &Decomposition) -> Drawing {
    let twig = |branch: &Branch| {
        if branch.nodes.is_empty() {
            Twig::leaf(branch, None)
        } else {
            Twig::node(branch, 0)
        }
    };
    let (root, mut rows, mut shapes) = (
        Twig::new(
            String::new(),
            "$f$".into(),
            tree.branches().iter().map(twig),
        ),
        0,
        Vec::new(),
    );
    root.draw(
        0.0,
        ((WIDTH - 80.0) / root.depth().max(1) as f64).min(110.0),
        &mut rows,
        &mut shapes,
    );
    let height = ROW * rows as f64 - 24.0;
    for shape in &mut shapes {
        match shape {
            Shape::Line(places, _) | Shape::Region(places) => places
                .iter_mut()
                .for_each(|place| place.1 += ROW * rows as f64),
            Shape::Dot(place, ..) | Shape::Label(place, ..) => place.1 += ROW * rows as f64,
        }
    }
    let keys = [
        (
            -30.0,
            "A node is a key polynomial, with its degree below it.",
        ),
        (-46.0, "An edge has the slope of its side."),
    ];
    shapes.extend(keys.map(|(y, key)| Shape::Label((0.0, y), key.into(), Anchor::Start)));
    Drawing { height, shapes }
}
