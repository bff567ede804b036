//! A table as an article: the theorem, the results that are used, the proofs, and an example.

mod argument;
mod example;
mod layout;
mod proofs;
mod results;

use super::notation::Formulas;
use super::page::Page;
use super::table;
use crate::data::typed;
use montes_condition::Condition;
use montes_query::Paper;
use montes_table::{Column, ProvedTable, RowAnswer};

/// The command that finds a table.
fn command(table: &ProvedTable) -> String {
    let mut command = format!("montes table \"{}\"", typed(table.family()));
    if table.column() != Column::Basis {
        command += &format!(" --of {}", table.column().name());
    }
    if let Some(p) = table.p() {
        command += &format!(" -p {p}");
    }
    if *table.given() != Condition::ALWAYS {
        command += &format!(" --if \"{}\"", table.given());
    }
    command
}

/// The title, and what the rows give.
fn subject(column: Column) -> (&'static str, &'static str) {
    match column {
        Column::Basis => (
            "Discriminants and integral bases",
            "the valuations of the index and of $d_K$, and a $p$-integral basis of $K$",
        ),
        Column::Splitting => (
            "The splitting of primes",
            "the ramification index and the residue degree of each prime of $K$ above $p$",
        ),
        Column::Maximality => (
            "The primes that divide the index",
            "whether $p$ divides the index",
        ),
        Column::FieldIndex => ("The field index", "the valuation of the field index"),
    }
}

/// The title and the abstract of a whole document in LaTeX.
pub fn front_matter(page: &mut Page, paper: &Paper) {
    let table = paper.arguments.table();
    let (title, answer) = subject(table.column());
    let family = table::family(page, table.family());
    let answer = answer.replace("$d_K$", "the field discriminant");
    let text = format!(
        "\\title[{title}]{{{title} for ${family}$}}\n\\begin{{abstract}}\nLet $K$ be defined by a root of ${family}$. For \
         a prime $p$, a table of {} gives {answer}. This article has no author: the program montes {} found the \
         table and its proofs, checked each step of them by exact computation for all the members at once, and wrote \
         the text from the checked steps.\n\\end{{abstract}}\n\\maketitle\n\\tolerance=2000 \\emergencystretch=6em \\raggedbottom\n",
        match table.rows().len() {
            1 => "one row".into(),
            count => format!("{count} rows"),
        },
        env!("CARGO_PKG_VERSION"),
    );
    page.raw(&page.render(&text));
}

fn theorem(page: &mut Page, paper: &Paper) {
    let table = paper.arguments.table();
    let family = table.family();
    let formulas = Formulas {
        page,
        root: family.variable(),
    };
    let parameters: Vec<String> = family
        .parameters()
        .iter()
        .map(|name| format!("${}$", page.name(name)))
        .collect();
    let notation = format!(
        "Let $f = {}$, with {} in ${}$, and let its discriminant $D = {}$ not be $0$. Let $θ$ be a root of $f$, and $K = {}(θ)$ \
         have the discriminant $d_K$. If $f$ is reducible, $K$ is the product of the fields of its factors. The index is that of \
         $Z[θ]$ in the ring of integers of $K$, and $v$ is the valuation at a prime $p$, with $v(p) = 1$.",
        table::family(page, family),
        layout::listed(&parameters),
        page.blackboard('Z'),
        formulas.formula(paper.arguments.discriminant()),
        page.blackboard('Q'),
    );
    let mut scope = table
        .p()
        .map_or("Let $p$ be a prime".into(), |p| format!("Let $p = {p}$"));
    if *table.given() != Condition::ALWAYS {
        scope += &format!(", and assume that {}", formulas.condition(table.given()));
    }
    let exceptions = match table.is_complete() {
        true => "",
        false => " Nothing is claimed for a row that is marked as open.",
    };
    let rescaling = match table
        .rows()
        .iter()
        .any(|row| matches!(row.answer, RowAnswer::Rescaled(_)))
    {
        true => ", or else another member with the same field",
        false => "",
    };
    page.section("The theorem");
    page.paragraph(&notation);
    table::notes(page, table);
    let answer = subject(table.column()).1;
    page.statement(
        "Theorem.",
        &format!("{scope}. Then $f$ meets the conditions of exactly one row below. That row gives {answer}{rescaling}.{exceptions}"),
    );
    table::grids(page, table);
}

pub fn paper(page: &mut Page, paper: &Paper) {
    let table = paper.arguments.table();
    theorem(page, paper);
    let references = results::results(page, &paper.arguments);
    page.section("The proof");
    page.paragraph(
        "That each member lies in exactly one row, and in exactly one case of it, was checked by machine. So was each \
         valuation, congruence and identity below, for all the members of its case. A letter such as $k$ has the meaning that \
         its row gives it. The rows and their proofs come from",
    );
    page.command(&format!("{} --proofs", command(table)));
    proofs::proofs(page, &paper.arguments);
    if let Some(found) = &paper.example {
        example::example(page, table, found);
    }
    references.write(page);
}
