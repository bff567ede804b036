//! A drawing as a TikZ picture.

use super::drawing::{Anchor, Drawing, Mark, Place, Shape, Stroke};
use itertools::Itertools;
use std::fmt::Write;

impl Drawing {
    /// `render` turns marked prose into LaTeX.
    pub fn tikz(&self, out: &mut String, render: impl Fn(&str) -> String) {
        let at = |(x, y): &Place| format!("({x:.1},{y:.1})");
        out.push_str(
            "\\begin{center}\\begin{tikzpicture}[x=0.6pt,y=0.6pt,inner sep=0pt,font=\\scriptsize]\n",
        );
        for shape in self.shapes.iter().cloned() {
            let _ = match shape {
                Shape::Region(corners) => {
                    writeln!(
                        out,
                        "\\fill[red!8] {} -- cycle;",
                        corners.iter().map(at).join(" -- ")
                    )
                }
                Shape::Line(path, stroke) => {
                    let style = match stroke {
                        Stroke::Axis => "gray",
                        Stroke::Side => "thick,blue!60!black",
                        Stroke::Infinite => "thick,dashed,blue!60!black",
                    };
                    writeln!(out, "\\draw[{style}] {};", path.iter().map(at).join(" -- "))
                }
                Shape::Dot(centre, mark, radius) => {
                    let command = match mark {
                        Mark::Vertex => "draw[very thick,blue!60!black]",
                        Mark::Point => "draw",
                        Mark::Counted => "fill[red!80!black]",
                    };
                    writeln!(
                        out,
                        "\\{command} {} circle[radius={radius:.1}];",
                        at(&centre)
                    )
                }
                Shape::Label(place, text, anchor) => {
                    let anchor = match anchor {
                        Anchor::Start => "west",
                        Anchor::Middle => "center",
                        Anchor::End => "east",
                    };
                    writeln!(
                        out,
                        "\\node[anchor={anchor}] at {} {{{}}};",
                        at(&place),
                        render(&text)
                    )
                }
            };
        }
        out.push_str("\\end{tikzpicture}\\end{center}\n");
    }
}
