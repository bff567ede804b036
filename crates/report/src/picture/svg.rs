//! All the polygons of an explanation as one SVG, one below another.

use super::Picture;
use super::drawing::{Anchor, HEIGHT, Mark, Place, Shape, Stroke, WIDTH};
use crate::answer::{Answer, Body};
use itertools::Itertools;
use montes_algebra::Notation;
use std::fmt::Write;

/// The space left of a plot and right of it, above it and below it.
const MARGINS: [f64; 4] = [84.0, 76.0, 64.0, 50.0];
const HEADING: f64 = 34.0;

/// Text for XML, cut to one line.
fn escape(text: &str) -> String {
    let cut = if text.chars().count() > 76 {
        text.chars().take(75).chain(['…']).collect()
    } else {
        text.to_owned()
    };
    let cut = cut.replace(|c: char| c.is_control() || c == '\u{fffe}' || c == '\u{ffff}', " ");
    cut.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Marked prose, with its one-symbol and braced subscripts and exponents shifted.
fn typeset(marked: &str) -> String {
    let (text, mut out) = (escape(&marked.replace('$', "")), String::new());
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        let shift = match c {
            '_' => 3,
            '^' => -4,
            _ => {
                out.push(c);
                continue;
            }
        };
        let script: String = match chars.next() {
            Some('{') => chars.by_ref().take_while(|&c| c != '}').collect(),
            single => single.into_iter().collect(),
        };
        let _ = write!(
            out,
            "<tspan dy=\"{shift}\" font-size=\"9\">{script}</tspan><tspan dy=\"{}\">\u{200b}</tspan>",
            -shift
        );
    }
    out
}

pub fn svg(out: &mut String, answer: &Answer, label: Option<&str>, falling: bool) {
    let (Body::Explain(found), Some(input)) = (&answer.body, &answer.input) else { return };
    let (p, x) = (&found.local.p, input.variable());
    let reversed = |at_infinity: bool| if at_infinity { " (reversed polynomial)" } else { "" };
    let first = found.first_order.polygons().iter().map(|polygon| {
        let title = format!(
            "Order 1{}: φ = {}",
            reversed(polygon.at_infinity),
            polygon.phi.written(x, Notation::Plain)
        );
        (title, Picture::first_order(polygon, p, falling))
    });
    let later = found.later_polygons().map(|(branch, node)| {
        let (order, refined) = (node.residue_degrees.len(), if node.cut > 0 { ", refined" } else { "" });
        (
            format!("Order {order}{refined}{}: φ = {}", reversed(branch.at_infinity), node.phi.display(x)),
            Picture::later(node, falling),
        )
    });
    let mut pictures = first.collect_vec();
    pictures.extend(later.filter(|_| !found.first_order.is_regular()));

    let (width, panel) = (MARGINS[0] + WIDTH + MARGINS[1], MARGINS[2] + HEIGHT + MARGINS[3]);
    let height = HEADING + (panel * pictures.len() as f64).max(HEADING);
    let heading = escape(&format!(
        "{}At p = {p}: f = {}",
        label.map_or(String::new(), |label| format!("{label}. ")),
        input.polynomial().display(x)
    ));
    let _ = writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"sans-serif\" font-size=\"12\">\n<title>{heading}</title>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n<text x=\"12\" y=\"22\" font-weight=\"bold\">{heading}</text>"
    );
    if pictures.is_empty() {
        out.push_str(
            "<text x=\"12\" y=\"50\">No factor is repeated modulo p, so there is no polygon.</text>\n",
        );
    }
    for (i, (title, picture)) in pictures.iter().enumerate() {
        let top = HEADING + panel * i as f64;
        let _ = writeln!(out, "<text x=\"12\" y=\"{}\">{}</text>", top + 14.0, escape(title));
        draw(out, picture, |(x, y)| (MARGINS[0] + x, top + MARGINS[2] + HEIGHT - y));
    }
    out.push_str("</svg>\n");
}

fn draw(out: &mut String, picture: &Picture, locate: impl Fn(Place) -> Place) {
    let path = |places: &[Place]| {
        places.iter().map(|&place| locate(place)).map(|(x, y)| format!("{x:.1},{y:.1}")).join(" ")
    };
    for shape in picture.shapes() {
        let _ = match shape {
            Shape::Region(corners) => {
                writeln!(out, "<polygon points=\"{}\" fill=\"#fdeaea\"/>", path(&corners))
            }
            Shape::Line(places, stroke) => {
                let style = match stroke {
                    Stroke::Axis => "stroke=\"#777\"",
                    Stroke::Side => "stroke=\"#14348c\" stroke-width=\"2\"",
                    Stroke::Infinite => "stroke=\"#14348c\" stroke-width=\"2\" stroke-dasharray=\"4 3\"",
                };
                writeln!(out, "<polyline points=\"{}\" fill=\"none\" {style}/>", path(&places))
            }
            Shape::Dot(centre, mark, radius) => {
                let style = match mark {
                    Mark::Vertex => "fill=\"none\" stroke=\"#14348c\" stroke-width=\"2.5\"",
                    Mark::Point => "fill=\"none\" stroke=\"black\"",
                    Mark::Counted => "fill=\"#c41e1e\"",
                };
                let (x, y) = locate(centre);
                writeln!(out, "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\" {style}/>")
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
