//! All the polygons of an answer as one SVG, one below another.

use super::drawing::{Anchor, Drawing, Mark, Place, Shape, Stroke, WIDTH};
use super::polygon::Picture;
use super::tree::tree_of_types;
use crate::spelling::html;
use itertools::Itertools;
use montes_algebra::Notation;
use montes_query::{Answer, Body, Explanation, Local};
use std::fmt::Write;

/// The space left of a plot and right of it, above it and below it.
const MARGINS: [f64; 4] = [84.0, 76.0, 36.0, 64.0];
const HEADING: f64 = 34.0;

/// Text for XML, cut to one line.
fn escape(text: &str) -> String {
    let cut = if text.chars().count() > 76 {
        text.chars().take(75).chain(['…']).collect()
    } else {
        text.to_owned()
    };
    let cut = cut.replace(
        |c: char| c.is_control() || c == '\u{fffe}' || c == '\u{ffff}',
        " ",
    );
    cut.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// Marked prose, with its subscripts and exponents shifted.
fn typeset(marked: &str) -> String {
    let shifted = |raised: bool, script: String| {
        let shift = if raised { -5 } else { 3 };
        format!(
            "<tspan dy=\"{shift}\" font-size=\"9\">{script}</tspan><tspan dy=\"{}\">\u{200b}</tspan>",
            -shift
        )
    };
    let part = |(i, part): (usize, &str)| {
        if i % 2 == 0 {
            escape(part)
        } else {
            html::mathematics(part, &shifted)
        }
    };
    marked.split('$').enumerate().map(part).collect()
}

/// A polynomial, without its middle terms if it is too long for a title.
fn abridged(polynomial: &str) -> String {
    const ROOM: usize = 64;
    let cut = polynomial
        .match_indices(' ')
        .map(|(place, _)| place)
        .filter(|&place| place < ROOM)
        .step_by(2)
        .last();
    match cut {
        _ if polynomial.len() <= ROOM + 16 => polynomial.into(),
        Some(cut) => format!("{} …", &polynomial[..cut + 2]),
        None => "…".into(),
    }
}

fn open(out: &mut String, height: f64) {
    let width = MARGINS[0] + WIDTH + MARGINS[1];
    let _ = writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
font-family=\"sans-serif\" font-size=\"12\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>"
    );
}

/// The room that a drawing takes.
fn panel(drawing: &Drawing) -> f64 {
    MARGINS[2] + drawing.height + MARGINS[3]
}

impl Drawing {
    pub fn svg(&self, out: &mut String) {
        open(out, panel(self));
        draw(out, self, 0.0);
        out.push_str("</svg><br>\n");
    }
}

/// The drawings of an explanation, with their titles.
fn newton_polygons(found: &Explanation, x: &str, falling: bool) -> Vec<(String, Drawing)> {
    let p = &found.local.p;
    let title = |order: String, at_infinity: bool, phi: String| {
        format!(
            "Order {order}{}: $φ = {}$",
            if at_infinity {
                " (reversed polynomial)"
            } else {
                ""
            },
            abridged(&phi)
        )
    };
    let first = found.first_order.polygons().iter().map(|polygon| {
        (
            title(
                "1".into(),
                polygon.at_infinity,
                polygon.phi.written(x, Notation::Plain),
            ),
            Picture::first_order(polygon, p, falling).drawing(),
        )
    });
    let later = found.later_polygons().map(|(branch, node)| {
        let order = format!(
            "{}{}",
            node.residue_degrees.len(),
            if node.cut > 0 { ", refined" } else { "" }
        );
        (
            title(order, branch.at_infinity, node.phi.display(x).to_string()),
            Picture::later(node, falling).drawing(),
        )
    });
    let mut pictures = first.collect_vec();
    if !found.first_order.is_regular() {
        pictures.extend(later.chain([("The tree of types".into(), tree_of_types(&found.tree))]));
    }
    pictures
}

/// The polygons that are not flat, with their titles.
fn ramification_polygons(found: &Local) -> Vec<(String, Drawing)> {
    let mut pictures = Vec::new();
    for (own, i) in found.completions.iter().zip(1..) {
        if own.polygon.is_wild() {
            let slopes = own.polygon.slopes(&found.p).iter().join(", ");
            let title = format!(
                "The ramification polygon at $P_{{{i}}}$: $e = {}$, $f = {}$, Artin slopes $[{slopes}]$",
                own.e(),
                own.f()
            );
            pictures.push((title, Picture::ramification(&own.polygon).drawing()));
        }
    }
    pictures
}

pub fn svg(out: &mut String, answer: &Answer, label: Option<&str>, falling: bool) {
    let Some(input) = &answer.input else {
        return;
    };
    let x = input.variable();
    let (p, pictures, subject, why_none) = match &answer.body {
        Body::Explain(found) => (
            &found.local.p,
            newton_polygons(found, x, falling),
            "Newton polygons",
            "No factor is repeated modulo p, so there is no polygon.",
        ),
        Body::Local(found) => (
            &found.p,
            ramification_polygons(found),
            "Ramification polygons",
            "No prime is wildly ramified, so every ramification polygon is flat.",
        ),
        _ => return,
    };
    open(
        out,
        HEADING
            + pictures
                .iter()
                .map(|(_, drawing)| HEADING + panel(drawing))
                .sum::<f64>()
                .max(HEADING),
    );
    let (label, f) = (
        label.map_or(String::new(), |label| escape(label) + ". "),
        abridged(&input.polynomial().display(x).to_string()),
    );
    let heading = typeset(&format!("At $p = {p}$: $f = {f}$"));
    let _ = writeln!(
        out,
        "<title>{label}{subject} at {p}</title>\n<text x=\"12\" y=\"22\" font-weight=\"bold\">{label}{heading}</text>"
    );
    if pictures.is_empty() {
        let _ = writeln!(out, "<text x=\"12\" y=\"50\">{why_none}</text>");
    }
    let mut top = HEADING;
    for (title, drawing) in &pictures {
        let _ = writeln!(
            out,
            "<text x=\"12\" y=\"{}\">{}</text>",
            top + 24.0,
            typeset(title)
        );
        draw(out, drawing, top + HEADING);
        top += HEADING + panel(drawing);
    }
    out.push_str("</svg>\n");
}

fn draw(out: &mut String, drawing: &Drawing, top: f64) {
    let locate = |(x, y): Place| (MARGINS[0] + x, top + MARGINS[2] + drawing.height - y);
    let path = |places: &[Place]| {
        places
            .iter()
            .map(|&place| locate(place))
            .map(|(x, y)| format!("{x:.1},{y:.1}"))
            .join(" ")
    };
    for shape in drawing.shapes.iter().cloned() {
        let _ = match shape {
            Shape::Region(corners) => {
                writeln!(
                    out,
                    "<polygon points=\"{}\" fill=\"#fdeaea\"/>",
                    path(&corners)
                )
            }
            Shape::Line(places, stroke) => {
                let style = match stroke {
                    Stroke::Axis => "stroke=\"#777\"",
                    Stroke::Side => "stroke=\"#14348c\" stroke-width=\"2\"",
                    Stroke::Infinite => {
                        "stroke=\"#14348c\" stroke-width=\"2\" stroke-dasharray=\"4 3\""
                    }
                };
                writeln!(
                    out,
                    "<polyline points=\"{}\" fill=\"none\" {style}/>",
                    path(&places)
                )
            }
            Shape::Dot(centre, mark, radius) => {
                let style = match mark {
                    Mark::Vertex => "fill=\"none\" stroke=\"#14348c\" stroke-width=\"2.5\"",
                    Mark::Point => "fill=\"none\" stroke=\"black\"",
                    Mark::Counted => "fill=\"#c41e1e\"",
                };
                let (x, y) = locate(centre);
                writeln!(
                    out,
                    "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\" {style}/>"
                )
            }
            Shape::Label(place, text, anchor) => {
                let anchor = match anchor {
                    Anchor::Start => "start",
                    Anchor::Middle => "middle",
                    Anchor::End => "end",
                };
                let (x, y) = locate(place);
                writeln!(
                    out,
                    "<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\">{}</text>",
                    y + 4.0,
                    typeset(&text)
                )
            }
        };
    }
}
