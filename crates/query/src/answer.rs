//! Answers, before they are written in any format.

use crate::families::{Checked, Coverage, Summary};
use crate::ideals::Factored;
use crate::paper::Paper;
use montes_algebra::{BigInt, BigRational, Budget, Error, Input, Prime, Result};
use montes_family::CaseTable;
use montes_family::rows::ClassRow;
use montes_field::{Completion, Discriminant, FieldIndex, Monogenity, NumberField, Reason};
use montes_newton::ore::FirstOrder;
use montes_newton::tree::{Branch, Node};
use montes_newton::{Decomposition, Factorisation, PrimeIdeal};
use montes_order::{Basis, Element};
use montes_sextic::{Case, SexticField};
use montes_table::{Decision, ProvedTable};
use montes_tower::{AtPrime, Presentation, RelativeDisc, RelativeField, Term};
use num_traits::One;
use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

pub struct Local {
    pub p: Prime,
    pub v_index: u64,
    pub primes: Vec<PrimeIdeal>,
    pub basis: Option<Basis>,
    /// One for each of the primes, if they were asked for.
    pub generators: Vec<Element>,
    /// Likewise.
    pub completions: Vec<Completion>,
    pub field_index: Option<FieldIndex>,
}

impl Local {
    pub(crate) fn new(
        tree: &Decomposition,
        p: &Prime,
        with_basis: bool,
        budget: &Budget,
    ) -> Result<Self> {
        let basis = with_basis.then(|| tree.basis(budget)).transpose()?;
        Ok(Self {
            p: p.clone(),
            v_index: tree.v_index(),
            primes: tree.primes(budget)?,
            basis,
            generators: Vec::new(),
            completions: Vec::new(),
            field_index: None,
        })
    }

    pub fn v_field_disc(&self) -> u64 {
        PrimeIdeal::v_field_disc(&self.primes)
    }
}

pub struct Explanation {
    pub first_order: FirstOrder,
    pub tree: Decomposition,
    pub local: Local,
}

impl Explanation {
    /// Every polygon after the first of its branch.
    pub fn later_polygons(&self) -> impl Iterator<Item = (&Branch, &Node)> {
        let branches = self.tree.branches().iter();
        branches.flat_map(|branch| branch.nodes.iter().skip(1).map(move |node| (branch, node)))
    }
}

/// What the members of a scan have.
#[derive(Clone, Debug)]
pub struct Columns {
    pub names: Vec<String>,
    /// The prime, if the answers are local.
    pub p: Option<Prime>,
    pub with_generator: bool,
}

pub struct Member<'a> {
    pub columns: Cow<'a, Columns>,
    pub local: Option<Box<Local>>,
    pub monogenity: Option<Box<Monogenity>>,
    pub parameters: Vec<BigInt>,
    pub irreducible: Option<bool>,
    pub discriminant: Option<Discriminant>,
    pub common_index_divisors: Option<Vec<Prime>>,
}

pub struct Derived {
    pub table: CaseTable,
    pub rows: Vec<ClassRow>,
    pub maximal_density: [BigRational; 2],
}

/// An answer about an extension of a number field.
pub struct Relative {
    pub presentation: Presentation,
    pub body: RelativeBody,
}

pub enum RelativeBody {
    Local(AtPrime),
    Global(RelativeDisc, Option<RelativeField>),
}

/// The command that is asked over a base.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Local,
    Disc,
    Field,
}

/// The answers that come in great numbers are not boxed.
#[allow(clippy::large_enum_variant)]
pub enum Body<'a> {
    Local(Local),
    Disc(Discriminant),
    Field(Box<NumberField>),
    Factor(Prime, u64, Factorisation),
    Explain(Box<Explanation>),
    SexticCase(Box<Case<'static>>),
    SexticField(Box<SexticField<'static>>),
    Member(Member<'a>),
    Derived(Box<Derived>),
    Ideal(Box<Factored>),
    Relative(Box<Relative>),
    Monogenic(Box<Monogenity>),
    Table(Box<ProvedTable>),
    /// A table with its proofs.
    Paper(Box<Paper>),
    Verdict(Box<Checked>),
    Coverage(Box<Coverage>),
    Summary(Box<Summary>),
}

pub struct Answer<'a> {
    /// The polynomial asked about, unless it is a whole family.
    pub input: Option<Input>,
    pub body: Body<'a>,
    /// The primes that the caller restricted the order to.
    pub maximal_at: Option<Vec<Prime>>,
    /// If the independent certificate has run, the primes at which it tested maximality.
    pub certificate: Option<Vec<Prime>>,
    /// If the coefficients are known only modulo a power of p, its exponent.
    pub digits: Option<u64>,
    /// The root of the polynomial as a number, if it was named or had to be chosen.
    pub root: Option<Arc<Term>>,
    /// The integral basis in the radicals that name the field.
    pub radical_basis: Option<Vec<Term>>,
}

impl<'a> Answer<'a> {
    pub fn new(input: Option<Input>, body: Body<'a>) -> Self {
        Self {
            input,
            body,
            maximal_at: None,
            certificate: None,
            digits: None,
            root: None,
            radical_basis: None,
        }
    }

    pub fn variable(&self) -> &str {
        match (&self.input, &self.body) {
            (Some(input), _) => input.variable(),
            (None, Body::Derived(derived)) => derived.table.family().variable(),
            (None, Body::Verdict(found)) => found.family.variable(),
            (None, Body::Relative(found)) => found.presentation.base.variable(),
            (None, _) => "x",
        }
    }

    /// The table of a family, with or without its proofs.
    pub fn table(&self) -> Option<&ProvedTable> {
        match &self.body {
            Body::Table(table) => Some(table),
            Body::Paper(paper) => Some(paper.arguments.table()),
            _ => None,
        }
    }

    pub fn kind(&self) -> Kind<'_> {
        match &self.body {
            Body::Local(found) => Kind::Local {
                field_index: found.field_index.is_some(),
                completions: !found.completions.is_empty(),
            },
            Body::Ideal(_) => Kind::Ideal,
            Body::Relative(found) => Kind::Relative(match found.body {
                RelativeBody::Local(_) => Scope::Local,
                RelativeBody::Global(_, None) => Scope::Disc,
                RelativeBody::Global(..) => Scope::Field,
            }),
            Body::Monogenic(_) => Kind::Monogenic,
            Body::Disc(_) => Kind::Disc,
            Body::Field(_) => Kind::Field,
            Body::Factor(..) => Kind::Factor,
            Body::Explain(_) => Kind::Explain,
            Body::SexticCase(..) => Kind::SexticCase,
            Body::SexticField(..) => Kind::SexticField,
            Body::Member(member) => Kind::Scan(&member.columns),
            Body::Derived(_) => Kind::Derive,
            Body::Table(_) | Body::Paper(_) => Kind::Table,
            Body::Verdict(_) | Body::Coverage(_) | Body::Summary(_) => Kind::Check,
        }
    }

    /// The discriminant of a global answer.
    #[inline]
    pub fn discriminant(&self) -> Option<&Discriminant> {
        match &self.body {
            Body::Disc(found) => Some(found),
            Body::Field(field) => Some(&field.discriminant),
            Body::SexticField(field) => Some(&field.discriminant),
            Body::Monogenic(found) => Some(&found.discriminant),
            Body::Member(member) => member.discriminant.as_ref(),
            _ => None,
        }
    }

    /// Whether the answer assumes that some number is squarefree.
    #[inline]
    pub fn is_conditional(&self) -> bool {
        if let Body::Relative(found) = &self.body {
            return matches!(&found.body, RelativeBody::Global(disc, _) if !disc.unfactored.is_empty());
        }
        self.maximal_at.is_none()
            && self
                .discriminant()
                .is_some_and(|found| !found.is_certified())
    }

    pub fn is_refutation(&self) -> bool {
        matches!(&self.body, Body::Verdict(found) if matches!(found.decision, Decision::False(_) | Decision::Refuted(_)))
    }

    /// What is missing, if anything is.
    #[inline]
    pub fn shortfall(&self) -> Option<&'static str> {
        const UNDECIDED: &str = "time ran out before irreducibility was decided";
        match &self.body {
            _ if self.is_conditional() => {
                Some("time ran out: the answer is right if each unfactored number is squarefree")
            }
            Body::Field(field) => field
                .factors
                .is_irreducible()
                .is_none()
                .then_some(UNDECIDED),
            Body::Relative(found) => match &found.body {
                RelativeBody::Global(_, Some(field)) => {
                    field.irreducible.is_none().then_some(UNDECIDED)
                }
                _ => None,
            },
            Body::Member(member) => member.irreducible.is_none().then_some(UNDECIDED),
            Body::Derived(derived) if !derived.table.is_finished() => Some(
                "the search stopped at its limit on time or on classes, so more classes are open",
            ),
            Body::Local(found) => found
                .field_index
                .as_ref()
                .filter(|own| own.exact().is_none())
                .map(|_| "the bounds for the field index do not meet"),
            Body::Ideal(found) if !found.unfactored.is_one() => {
                Some("time ran out before the norm was factored")
            }
            Body::Ideal(found) => {
                (found.basis == Some(None)).then_some("time ran out before the basis was found")
            }
            Body::Monogenic(found) => matches!(
                found.reason,
                Reason::Unknown {
                    timed_out: true,
                    ..
                }
            )
            .then_some("time ran out during the search"),
            Body::Table(_) | Body::Paper(_) => {
                (!self.table()?.is_complete()).then_some("the table has open rows")
            }
            Body::Verdict(found) => matches!(found.decision, Decision::Unknown { .. })
                .then_some("the claim is not decided"),
            _ => None,
        }
    }
}

/// The sort of answer that a run writes.
#[derive(Clone, Copy, Debug)]
pub enum Kind<'a> {
    Local {
        field_index: bool,
        completions: bool,
    },
    Ideal,
    Relative(Scope),
    Monogenic,
    Disc,
    Field,
    Factor,
    Explain,
    SexticCase,
    SexticField,
    Scan(&'a Columns),
    Derive,
    Table,
    Check,
}

/// A row of a file, or a member of a scan, that has no answer.
pub struct Failure<'a> {
    pub line: Option<u64>,
    pub member: Option<(&'a [String], Vec<BigInt>)>,
    pub label: Option<&'a str>,
    pub error: &'a Error,
}

impl fmt::Display for Failure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        if let Some((names, values)) = &self.member {
            let assignments: Vec<_> = names
                .iter()
                .zip(values)
                .map(|(name, value)| format!("{name} = {value}"))
                .collect();
            write!(f, "{}: ", assignments.join(", "))?;
        }
        self.error.fmt(f)
    }
}
