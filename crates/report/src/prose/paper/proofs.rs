//! The proofs of the rows, in an order in which each argument, expansion and polygon is given once.

use super::argument::{Piece, Writer};
use super::layout::listed;
use crate::picture::{FIGURES_IN_A_LINE, Figure, figures};
use crate::prose::notation::Formulas;
use crate::prose::page::Page;
use crate::prose::table::split;
use itertools::Itertools;
use montes_condition::{Condition, Term};
use montes_table::{
    Column, ProvedArguments, ProvedCase, ProvedTable, Reasoning, RowAnswer, TableRow,
};

/// A row, with the words of each of its cases.
struct Proof<'a> {
    row: &'a TableRow,
    cases: &'a [ProvedCase],
    words: Vec<Vec<Piece>>,
}

impl Proof<'_> {
    fn only(&self) -> Option<&Reasoning> {
        self.cases
            .iter()
            .exactly_one()
            .ok()
            .map(|case| &case.reasoning)
    }

    /// Whether the polygon of the variable is all that it needs. Such a proof serves at many primes.
    fn is_plain(&self, x: &Term) -> bool {
        match self.only() {
            Some(Reasoning::Discriminant) => true,
            Some(Reasoning::Polygons(found, _) | Reasoning::Dedekind(found)) => found
                .polygons
                .iter()
                .all(|polygon| polygon.expansion.phi == *x),
            Some(Reasoning::Square(expansion)) => expansion.phi == *x,
            _ => false,
        }
    }
}

/// What has been given so far.
struct Record<'a, 'p> {
    page: &'a mut Page<'p>,
    table: &'a ProvedTable,
    /// Each argument, with the name of the place at which it stands.
    arguments: Vec<(&'a [Piece], String)>,
    expansions: Vec<&'a str>,
    figures: Vec<&'a Figure>,
    drawn: usize,
}

pub fn rows_named(page: &Page, rows: &[&TableRow]) -> String {
    let names = rows.iter().map(|row| page.plain(&row.name)).collect_vec();
    format!(
        "Row{} {}",
        if rows.len() > 1 { "s" } else { "" },
        listed(&names)
    )
}

impl<'a> Record<'a, '_> {
    fn formulas(&self) -> Formulas<'_> {
        Formulas {
            page: self.page,
            root: self.table.family().variable(),
        }
    }

    /// Draws the figures that have been cited, in whole lines unless `all` are due.
    fn draw(&mut self, all: bool) {
        while self.figures.len() - self.drawn >= if all { 1 } else { FIGURES_IN_A_LINE } {
            let line = (1..)
                .zip(self.figures.iter().copied())
                .skip(self.drawn)
                .take(FIGURES_IN_A_LINE)
                .collect_vec();
            self.drawn += line.len();
            self.page.figures(&figures(&line));
        }
    }

    fn cite(&mut self, figure: &'a Figure) -> String {
        if !self.page.has_figures() {
            return ".".into();
        }
        if !self.figures.contains(&figure) {
            self.figures.push(figure);
        }
        let number = self
            .figures
            .iter()
            .take_while(|known| **known != figure)
            .count()
            + 1;
        format!(" (Figure {number}).")
    }

    /// One argument, or a pointer to the place where it has been given.
    fn argue(&mut self, head: &str, opening: String, pieces: &'a [Piece], place: String) {
        let earlier = self
            .arguments
            .iter()
            .find(|(known, _)| *known == pieces && pieces.len() > 1);
        if let Some((_, place)) = earlier {
            let text = format!("{opening} The argument of {place} holds word for word.");
            return self.page.headed(head, text.trim());
        }
        self.arguments.push((pieces, place));
        let mut head = Some(head);
        let mut text = opening;
        let mut flush = |page: &mut Page, text: &mut String| {
            match head.take() {
                Some(head) => page.headed(head, text.trim()),
                None => page.continued(text.trim()),
            }
            text.clear();
        };
        for piece in pieces {
            match piece {
                Piece::Words(words) => text.extend([" ", words]),
                Piece::Figure(figure) => text += &self.cite(figure),
                Piece::Expansion { name, identity } => {
                    match self.expansions.iter().position(|known| known == identity) {
                        Some(place) => {
                            text += &format!(" The ${name}$-expansion is ({}).", place + 1)
                        }
                        None => {
                            self.expansions.push(identity);
                            text += &format!(" The ${name}$-expansion is");
                            flush(self.page, &mut text);
                            self.page
                                .display(&format!("({}) {identity}.", self.expansions.len()));
                        }
                    }
                }
            }
        }
        flush(self.page, &mut text);
        self.draw(false);
    }

    /// “v(a) = 1, so v(D) = 7.”, from the conditions of a row or a case.
    fn hypothesis(&self, conditions: String, case: &ProvedCase) -> String {
        let equation = case.v_disc.as_ref().filter(|value| {
            !value.may_be_infinite() && !matches!(case.reasoning, Reasoning::Discriminant)
        });
        let equation = equation.map(|value| format!("$v(D) = {}$", self.formulas().formula(value)));
        match equation.filter(|equation| !conditions.contains(equation)) {
            Some(equation) => format!("Let {conditions}. Then {equation}."),
            None => format!("Let {conditions}."),
        }
    }

    fn conditions(&self, row: &TableRow) -> String {
        match split(row) {
            (prime, rest) if !prime.is_empty() && matches!(rest[..], [Condition::Any(_)]) => {
                format!(
                    "{}, and let {}",
                    self.formulas().all(&prime),
                    self.formulas().all(&rest)
                )
            }
            _ => self.formulas().all(&[&row.condition]),
        }
    }

    /// Rows that have one case, and the same words.
    fn shared(&mut self, group: &[&'a Proof<'a>]) {
        let first = group[0];
        let head = rows_named(
            self.page,
            &group.iter().map(|proof| proof.row).collect_vec(),
        ) + ".";
        let is_trivial = first.words[0].len() == 1;
        let opening = match group {
            [_] if !is_trivial => self.hypothesis(self.conditions(first.row), &first.cases[0]),
            _ => String::new(),
        };
        self.argue(
            &head,
            opening,
            &first.words[0],
            format!("row {}", self.page.plain(&first.row.name)),
        );
    }

    fn by_cases(&mut self, proof: &'a Proof<'a>) {
        let name = self.page.plain(&proof.row.name);
        let text = format!(
            "Let {}. There are {} cases.",
            self.conditions(proof.row),
            proof.cases.len()
        );
        self.page.headed(&format!("Row {name}."), &text);
        for (number, (case, words)) in (1..).zip(proof.cases.iter().zip(&proof.words)) {
            let hypothesis = self.hypothesis(self.formulas().condition(&case.condition), case);
            self.argue(
                "",
                format!("Case {number}. {hypothesis}"),
                words,
                format!("case {number} of row {name}"),
            );
        }
    }

    fn part(&mut self, heading: &str, proofs: &[&'a Proof<'a>]) {
        if proofs.is_empty() {
            return;
        }
        self.page.subsection(heading);
        let mut left = proofs.to_vec();
        while let Some(&first) = left.first() {
            if first.only().is_none() {
                self.by_cases(left.remove(0));
                continue;
            }
            let group = left
                .extract_if(.., |other| other.words == first.words)
                .collect_vec();
            self.shared(&group);
        }
        self.draw(true);
    }
}

/// The rows that have a case which rests on the proof of the table alone.
fn by_machine(page: &mut Page, arguments: &ProvedArguments) {
    let is_order = |case: &ProvedCase| matches!(case.reasoning, Reasoning::Order);
    let mut places = Vec::new();
    for (row, cases) in arguments.rows() {
        let name = page.plain(&row.name);
        places.extend(
            cases
                .iter()
                .positions(is_order)
                .map(|place| match cases.len() {
                    1 => format!("row {name}"),
                    _ => format!("case {} of row {name}", place + 1),
                }),
        );
    }
    if places.is_empty() {
        return;
    }
    let table = arguments.table();
    let check = match table.column() {
        Column::Basis => {
            "There the multiplication table of the basis was checked by machine, for all the members at once: its \
             entries are $p$-integral, so the basis spans an order, and that order is maximal at $p$."
        }
        Column::Maximality => {
            "There Dedekind's criterion was checked by machine, for all the members at once."
        }
        _ => {
            "There the splitting was checked by machine for all the members at once, from the multiplication table of \
             the maximal order or from polygons over a larger field."
        }
    };
    page.subsection("What was checked by machine alone");
    page.paragraph(&format!(
        "No short argument was found for {}. {check} To repeat the check, run",
        listed(&places)
    ));
    page.command(&format!(
        "{} --format json > table.json",
        super::command(table)
    ));
    page.command("montes table --input table.json");
}

fn rescaled_rows(page: &mut Page, table: &ProvedTable) {
    let rows = table
        .rows()
        .iter()
        .filter(|row| matches!(row.answer, RowAnswer::Rescaled(_)))
        .collect_vec();
    if !rows.is_empty() {
        page.headed(
            &(rows_named(page, &rows) + "."),
            "Substitution shows that the new root is a root of the stated member, whose $v(D)$ is smaller, so that \
             finitely many such steps lead to another row.",
        );
    }
}

pub fn proofs(page: &mut Page, arguments: &ProvedArguments) {
    let table = arguments.table();
    let family = table.family();
    let words = |case: &ProvedCase| Writer::pieces(page, family, table.column(), &case.reasoning);
    let proofs = arguments.rows().map(|(row, cases)| Proof {
        row,
        cases,
        words: cases.iter().map(words).collect(),
    });
    let proofs = proofs
        .filter(|proof| {
            proof
                .cases
                .iter()
                .any(|case| !matches!(case.reasoning, Reasoning::Order))
        })
        .collect_vec();
    let x = Term::name(family.variable());
    let (mut plain, others): (Vec<&Proof>, Vec<&Proof>) =
        proofs.iter().partition(|proof| proof.is_plain(&x));
    plain.sort_by_key(|proof| proof.words[0].len() > 1);
    rescaled_rows(page, table);
    let heading = format!(
        "Rows that need no factor but ${}$",
        page.name(family.variable())
    );
    let mut record = Record {
        page,
        table,
        arguments: Vec::new(),
        expansions: Vec::new(),
        figures: Vec::new(),
        drawn: 0,
    };
    record.part(&heading, &plain);
    let other = if plain.is_empty() { "" } else { " other" };
    for (prime, proofs) in &others.into_iter().chunk_by(|proof| split(proof.row).0) {
        let heading = match prime[..] {
            [] => format!("The{other} rows"),
            _ => format!("The{other} rows for {}", record.formulas().all(&prime)),
        };
        record.part(&heading, &proofs.collect_vec());
    }
    by_machine(page, arguments);
}
