//! The results that the proofs use, with their authors. Only those that are used are stated.

use crate::prose::page::Page;
use montes_table::{Column, Factorisation, Integrality, ProvedArguments, Reasoning, Weight};

const DEDEKIND: &str = "R. Dedekind, Über den Zusammenhang zwischen der Theorie der Ideale und der Theorie der höheren \
    Congruenzen, Abh. Königl. Ges. Wiss. Göttingen 23 (1878).";
const ORE: &str = "Ø. Ore, Newtonsche Polygone in der Theorie der algebraischen Körper, Math. Ann. 99 (1928), 84–117.";
const QUOTIENTS: &str = "L. El Fadil, J. Montes and E. Nart, Newton polygons and p-integral bases of quartic number \
    fields, J. Algebra Appl. 11 (2012).";
const MONTES: &str = "J. Guàrdia, J. Montes and E. Nart, Newton polygons of higher order in algebraic number theory, \
    Trans. Amer. Math. Soc. 364 (2012), 361–416.";
const SEXTICS: &str = "S. Kaur and S. K. Khanduja, Discriminant and integral basis of sextic fields defined by x^6+ax+b.";

/// The works that have been cited, in order.
#[derive(Default)]
pub struct References(Vec<&'static str>);

impl References {
    fn cite(&mut self, work: &'static str) -> String {
        self.0.push(work);
        format!("[{}]", self.0.len())
    }

    pub fn write(&self, page: &mut Page) {
        if self.0.is_empty() {
            return;
        }
        page.section("References");
        for (work, number) in self.0.iter().zip(1..) {
            let text = page
                .plain(work)
                .replace(&page.plain("x^6+ax+b"), "$x^{6}+ax+b$");
            page.continued(&format!("[{number}] {text}"));
        }
    }
}

fn polygons(page: &mut Page, x: &str, y: &str) {
    page.paragraph(
        "The valuation of a polynomial is the least of those of its coefficients. Let $φ$ be monic, $p$-integral and \
         separable modulo $p$. The $φ$-expansion of $f$ is $A_0φ^{d} + A_1φ^{d-1} + … + A_d$, where each $A_i$ has a lower \
         degree than $φ$. The polygon of $φ$ is the lower convex hull of the points $(i, v(A_i))$. Its index is $deg φ$ \
         times the number of points with positive integer coordinates that lie on or below it, left of its last vertex. \
         The figures mark these points, where they are the same for all members. A dashed side may be any steeper, or \
         vertical if $A_d = 0$."
    );
    page.paragraph(&format!(
        "Let a side of positive slope have the lattice points $(i_0, h_0), …, (i_m, h_m)$, so that $i_1 - i_0$ is the \
         denominator $e$ of its slope. Its residual polynomial is the sum of the terms $A_{{i_j}}p^{{-h_j}}{y}^{{m-j}}$, taken \
         modulo $p$ and $φ({x})$. If $φ$ is reducible modulo $p$, we ask the same of each of its factors: the two ends of \
         a residual polynomial of a side longer than $1$, and its discriminant, must be prime to $φ$. This was checked \
         wherever such a $φ$ is used."
    ));
}

fn ore(page: &mut Page, column: Column, references: &mut References) {
    let conclusion = match column {
        Column::Splitting => {
            "each irreducible factor of a residual polynomial gives one prime above $p$. Its $e$ is that of the side, and \
             its residue field is the one that the factor defines. The factors of $u$ give the other primes, which are \
             unramified"
        }
        _ => "$v(index)$ is the sum of the indices of the polygons of the $φ_j$",
    };
    page.statement(
        &format!("Ore's theorem {}.", references.cite(ORE)),
        &format!(
            "Let $f$ be congruent modulo $p$ to a product of powers of $φ_1, …, φ_r$ and a polynomial $u$, all separable and \
             prime to each other modulo $p$. If all the residual polynomials are separable, then {conclusion}."
        ),
    );
    page.paragraph(
        "Ore takes each $φ_j$ irreducible. The statement follows from his over an unramified extension in which they split.",
    );
}

fn second_order(page: &mut Page, column: Column, x: &str, references: &mut References) {
    page.paragraph(&format!(
        "Let the polygon of ${x}$ be one side of slope $h/e$ in lowest terms, whose residual polynomial is, up to a unit, \
         a power $ψ^{{d}}$ of a separable $ψ$. Let $φ$ be monic, with one side of that slope and the residual polynomial $ψ$. \
         Write $w$ for the valuation that gives a polynomial the least of the $v(c) + jh/e$ over its terms $c{x}^{{j}}$. The \
         polygon of $φ$, of the second order, is then the hull of the points $(i, H_i)$ with $H_i = e(w(A_i) - i w(φ))$. \
         Its index is $deg ψ$ times the number of its lattice points, and its residual polynomials come from the $A_i$ as before."
    ));
    let conclusion = match column {
        Column::Splitting => "each of their irreducible factors gives one prime, whose ramification index is $e$ times that of its side".into(),
        _ => format!("$v(index)$ is the index of the polygon of ${x}$ plus that of the polygon of $φ$"),
    };
    page.statement(
        &format!("Montes' theorem {}.", references.cite(MONTES)),
        &format!(
            "If the residual polynomials of the second order are separable, then {conclusion}."
        ),
    );
}

fn integrality(
    page: &mut Page,
    has_second_order: bool,
    uses_values: bool,
    references: &mut References,
) {
    let more = if has_second_order {
        " In the second order the bound is $Y_i/e + i w(φ)$."
    } else {
        ""
    };
    page.statement(
        &format!("The lemma on quotients {}.", references.cite(QUOTIENTS)),
        &format!(
            "Let $G_i = A_0φ^{{i}} + … + A_i$, which is the quotient of $f$ by $φ^{{d-i}}$, and let $Y_i$ be the height of the polygon \
             at $i$. Then $v(G_i(θ)) ≥ Y_i$ at each root $θ$ of $f$, so that $G_i(θ)/p^{{⌊Y_i⌋}}$ is integral at $p$.{more}"
        ),
    );
    page.paragraph(&format!(
        "For $G_i(θ)$ is also $-A_{{i+1}}/φ - … - A_d/φ^{{d-i}}$ at $θ$, and as the polygon is convex, each term of one of \
         the two sums meets the bound. Below, a multiple is one by an element of {}.",
        page.local_order()
    ));
    if uses_values {
        page.statement(
            "The lemma on values.",
            "Write an element as $Σ c_j φ^{j}$ for each $φ$ of Ore's theorem, and as $cu + r$. It is integral at $p$ if $pc$ and $r$ \
             are $p$-integral, and $v(c_j) + jλ ≥ 0$ for all $j$, where $λ$ is the least positive slope of the polygon of $φ$.",
        );
        page.paragraph(
            "For at each root of $f$, either $v(φ(θ)) ≥ λ$ for one $φ$, or $v(u(θ)) ≥ 1$.",
        );
    }
    page.statement(
        &format!("The count of denominators {}.", references.cite(SEXTICS).replace(']', ", Proposition 3.A]")),
        "Take one element of each degree in $θ$, all integral at $p$, and let the leading coefficient of the $i$th \
         have the valuation $-k_i$. They are a $p$-integral basis just if $Σ k_i = v(index)$.",
    );
}

pub fn results(page: &mut Page, arguments: &ProvedArguments) -> References {
    let table = arguments.table();
    let (x, y) = (
        page.name(table.family().variable()),
        page.name(&table.family().residual_variable()),
    );
    let reasonings = || {
        arguments
            .rows()
            .flat_map(|(_, cases)| cases)
            .map(|case| &case.reasoning)
    };
    let drawn: Vec<(&Factorisation, &[Integrality])> = reasonings()
        .filter_map(|reasoning| match reasoning {
            Reasoning::Polygons(found, reasons) => Some((found, &reasons[..])),
            _ => None,
        })
        .collect();
    let has_second_order = drawn.iter().any(|(found, _)| found.weight != Weight::GAUSS);
    let reasons = || drawn.iter().flat_map(|(_, reasons)| *reasons);
    let mut references = References::default();
    page.section("The results that are used");
    match table.column() {
        Column::Splitting => page.statement(
            &format!("Dedekind's theorem {}.", references.cite(DEDEKIND)),
            "If $p$ does not divide $D$, each irreducible factor of $f$ modulo $p$ gives one unramified prime, whose residue \
             degree is the degree of the factor.",
        ),
        _ => page.paragraph("As $v(D) = 2v(index) + v(d_K)$, the index is prime to $p$ if $v(D) ≤ 1$, and $v(index)$ gives $v(d_K)$."),
    }
    if table.column() == Column::Maximality {
        page.statement(
            &format!("Dedekind's criterion {}.", references.cite(DEDEKIND)),
            "The prime $p$ divides the index just if there is a monic $φ$ of positive degree whose square divides $f$ modulo $p$, \
             and for which $p^{2}$ divides the remainder of $f$ by $φ$. It is enough to try one $φ$ for each repeated irreducible \
             factor of $f$ modulo $p$.",
        );
    }
    if !drawn.is_empty() {
        polygons(page, &x, &y);
        ore(page, table.column(), &mut references);
    }
    if has_second_order {
        second_order(page, table.column(), &x, &mut references);
    }
    if reasons().any(|reason| *reason != Integrality::Plain) {
        integrality(
            page,
            has_second_order,
            reasons().any(|reason| *reason == Integrality::Values),
            &mut references,
        );
    }
    references
}
