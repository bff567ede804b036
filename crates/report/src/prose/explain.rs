//! The working at one prime, told in the order of the paper.

use super::local;
use super::page::Page;
use crate::picture::{Picture, slope, tree_of_types};
use itertools::Itertools;
use montes_algebra::{Notation, Prime, QPoly, ZPoly, write_terms};
use montes_newton::ore::PhiPolygon;
use montes_newton::tree::{Branch, Node, Point, Residual};
use montes_query::Explanation;
use num_integer::Integer;
use num_traits::Zero;

/// An expansion with more nonzero terms than this is shown at its vertices only.
const MOST_TERMS: usize = 16;

pub fn explain(page: &mut Page, f: &ZPoly, found: &Explanation, falling: bool) {
    let (p, ore) = (&found.local.p, &found.first_order);
    let unit = f
        .coefficients()
        .iter()
        .rev()
        .map(|c| c.mod_floor(&p.power(1)))
        .find(|c| !c.is_zero());
    let unit = unit.filter(|c| *c != 1.into()).map(|c| (c.to_string(), 1));
    let factors = ore
        .factors()
        .iter()
        .map(|(psi, k)| (page.polynomial(psi), *k as u64));
    page.line(&format!(
        "$f ≡ {} (mod {p})$",
        page.product(unit.into_iter().chain(factors))
    ));
    if ore.polygons().is_empty() {
        page.line(&format!(
            "No factor is repeated, so by Dedekind's theorem ${p}$ does not divide the index."
        ));
    } else {
        ore.polygons()
            .iter()
            .for_each(|polygon| first_order(page, p, polygon, falling));
        page.gap();
        page.line(&format!(
            "By Ore's theorem of the index (3.B in Kaur and Khanduja's numbering), $v_{{{p}}}(index) ≥ {}$.",
            ore.bound()
        ));
        page.line(&if ore.is_regular() {
            format!("No residual polynomial has a repeated factor, so $f$ is ${p}$-regular and Ore's bound is exact (their 3.C).")
        } else {
            format!("A residual polynomial has a repeated factor, so $f$ is not ${p}$-regular. The Montes algorithm goes on.")
        });
    }
    if !ore.is_regular() {
        let mut shares = vec![ore.bound()];
        for (branch, node) in found.later_polygons() {
            later(page, p, branch, node, falling);
            shares.push(node.index);
        }
        page.gap();
        let sum = format!("{} = {}", shares.iter().join(" + "), found.tree.v_index());
        page.line(&format!("Every branch has ended in a simple factor, so by Montes' theorem of the index $v_{{{p}}}(index) = {sum}$."));
        page.drawing(
            "The tree of types of the repeated factors:",
            &tree_of_types(&found.tree),
        );
    }
    page.gap();
    local::local(page, &found.local);
    if found.local.basis.is_none() {
        page.line("The basis is past the limit on size, and is left out.");
    }
}

/// A polynomial of the working, with the middle of any long number or long sum left out.
fn brief(page: &Page, f: &QPoly) -> String {
    let written = f.written(&page.variable, page.notation);
    let mut shortened = String::new();
    for (is_number, run) in &written.chars().chunk_by(char::is_ascii_digit) {
        let run: String = run.collect();
        shortened += &if is_number && run.len() > 40 {
            format!("{}…{}", &run[..8], &run[run.len() - 8..])
        } else {
            run
        };
    }
    let cuts = shortened
        .match_indices(" + ")
        .chain(shortened.match_indices(" - "))
        .map(|(at, _)| at)
        .sorted()
        .collect_vec();
    if cuts.len() <= 12 {
        shortened
    } else {
        format!(
            "{} + …{}",
            &shortened[..cuts[3]],
            &shortened[cuts[cuts.len() - 3]..]
        )
    }
}

/// A polynomial in Y over the tower with generators z_0, z_1, … of these degrees.
fn residual(notation: Notation, f: &Residual, degrees: &[usize]) -> String {
    let monomial = |mut place: usize| {
        let power = |(level, degree): (usize, &usize)| {
            let k = place % degree;
            place /= degree;
            (k > 0).then(|| notation.power(format!("z_{{{level}}}"), k as u64))
        };
        degrees
            .iter()
            .enumerate()
            .filter_map(power)
            .join(notation.times())
    };
    let terms = f
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, c)| !c.is_zero())
        .map(|(k, c)| {
            let parts = c
                .coefficients()
                .iter()
                .enumerate()
                .rev()
                .filter(|(_, n)| !n.is_zero());
            let written = write_terms(
                parts.map(|(place, n)| (n.to_string(), monomial(place))),
                notation,
            );
            (
                if k > 0 && written.contains('+') {
                    format!("({written})")
                } else {
                    written
                },
                notation.power("Y", k as u64),
            )
        });
    write_terms(terms, notation)
}

fn side(
    page: &mut Page,
    picture: &Picture,
    ends: [Point; 2],
    whole: &Residual,
    factors: &[(Residual, usize)],
    degrees: &[usize],
) {
    let written = residual(page.notation, whole, degrees);
    let factored = match factors {
        [(_, 1)] => "$, irreducible".into(),
        _ => format!(
            " = {}$",
            page.product(
                factors
                    .iter()
                    .map(|(psi, k)| (residual(page.notation, psi, degrees), *k as u64))
            )
        ),
    };
    let ([(x0, y0), (x1, y1)], slope) = picture.side(ends);
    page.line(&format!(
        "Side from $({x0}, {y0})$ to $({x1}, {y1})$, slope ${slope}$: $T(Y) = {written}{factored}."
    ));
}

fn first_order(page: &mut Page, p: &Prime, polygon: &PhiPolygon, falling: bool) {
    let (phi, m, d) = (
        brief(page, &polygon.phi),
        polygon.phi.degree(),
        polygon.expansion.len() - 1,
    );
    page.gap();
    if polygon.at_infinity {
        page.line(&format!(
            "Some roots are not ${p}$-integral. For them, $f$ stands for the reversed polynomial."
        ));
    }
    let (shown, which) = if polygon.points.len() <= MOST_TERMS {
        (&polygon.points, "nonzero terms")
    } else {
        (&polygon.vertices, "terms at the vertices")
    };
    page.line(&format!(
        "$φ = {phi}$, of multiplicity {}. In $f = Σ a_j φ^j$ the {which} are",
        polygon.multiplicity
    ));
    for &(x, v) in shown {
        page.indented(&format!(
            "$a_{{{}}} = {}$, with $v_{{{p}}} = {v}$",
            d - x,
            brief(page, &polygon.expansion[d - x])
        ));
    }
    let picture = Picture::first_order(polygon, p, falling);
    page.picture(&picture);
    if m > 1 {
        page.line(&format!(
            "The residue field is $F_{{{p}}}(z_{{0}})$, where $φ(z_{{0}}) = 0$."
        ));
    }
    polygon.edges.iter().for_each(|edge| {
        side(
            page,
            &picture,
            [edge.start, edge.end],
            &edge.residual,
            &edge.factors,
            &[m],
        )
    });
    if picture.steep {
        page.line("$φ$ divides $f$, which gives one more side, of length 1 and infinite slope.");
    }
    page.line(&format!(
        "Lattice points that count: {}. Times $deg φ = {m}$, the $φ$-index is {}.",
        polygon.index / m as u64,
        polygon.index
    ));
}

fn later(page: &mut Page, p: &Prime, branch: &Branch, node: &Node, falling: bool) {
    let Some((parent, (place, factor))) = node
        .parent
        .and_then(|edge| Some((&branch.nodes[edge.node], edge.choice?)))
    else {
        return;
    };
    let (from, order, omega) = (
        &parent.sides[place],
        node.residue_degrees.len(),
        node.ordinates.len() - 1,
    );
    let psi = residual(
        page.notation,
        &from.factors[factor].0,
        &parent.residue_degrees,
    );
    let sign = if falling { "-" } else { "" };
    let side_name = format!(
        "the side of slope ${sign}{}$ for ${}$",
        slope(from.segment.h, from.segment.e),
        brief(page, &(&parent.phi).into())
    );
    let step = match (node.cut, node.jumped) {
        (0, _) => format!("Order {order}"),
        (_, false) => format!("Refinement at order {order}"),
        (_, true) => format!("Refinement at order {order}, by a Newton step"),
    };
    page.gap();
    let reversed = if branch.at_infinity {
        " (reversed polynomial)"
    } else {
        ""
    };
    page.line(&format!(
        "{step}{reversed}: the factor ${}$ on {side_name} gives",
        page.power(&psi, omega as u64)
    ));
    page.indented(&format!("$φ = {}$", brief(page, &(&node.phi).into())));
    if node.cut == 0 && from.factors[factor].0.len() > 2 {
        page.line(&format!(
            "The residue field gains a root $z_{{{}}}$ of ${psi}$.",
            order - 1
        ));
    }
    if order > 1 {
        let (e, v) = (node.ramification, node.phi_value);
        page.line(&format!(
            "The heights are $v(a_j φ^j)$, in the valuation with $v({p}) = {e}$ and $v(φ) = {v}$."
        ));
    }
    let picture = Picture::later(node, falling);
    page.picture(&picture);
    for found in node.sides.iter().rev() {
        let ends = [found.segment.end, found.segment.start].map(|(j, u)| (omega - j, u));
        side(
            page,
            &picture,
            ends,
            &found.residual,
            &found.factors,
            &node.residue_degrees,
        );
    }
    if picture.steep {
        page.line(
            "$a_0$ vanishes to the working precision, which gives one more side, steeper and of length 1.",
        );
    }
    let weight: usize = node.residue_degrees.iter().product();
    let which = if node.cut > 0 {
        format!(", those above the line of slope ${sign}{}$", node.cut)
    } else {
        String::new()
    };
    page.line(&format!(
        "Lattice points that count{which}: {}. Times the residue degree {weight}, they add {}.",
        node.index / weight as u64,
        node.index
    ));
}
