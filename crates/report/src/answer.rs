//! Answers, before they are written in any format.

use crate::Kind;
use montes_algebra::{BigInt, BigRational, Input, Prime};
use montes_family::rows::Row;
use montes_family::{CaseTable, Family};
use montes_field::{Discriminant, NumberField};
use montes_newton::ore::FirstOrder;
use montes_newton::tree::{Branch, Node};
use montes_newton::{Decomposition, Factorisation, PrimeIdeal};
use montes_order::Basis;
use montes_sextic::{Case, SexticField};

pub struct Local {
    pub p: Prime,
    pub v_index: u64,
    pub primes: Vec<PrimeIdeal>,
    pub basis: Option<Basis>,
}

impl Local {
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

pub struct Member<'a> {
    pub family: &'a Family,
    pub parameters: Vec<BigInt>,
    pub irreducible: Option<bool>,
    pub discriminant: Option<Discriminant>,
    pub common_index_divisors: Option<Vec<Prime>>,
}

pub struct Derived {
    pub table: CaseTable,
    pub rows: Vec<Row>,
    pub maximal_density: [BigRational; 2],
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
}

pub struct Answer<'a> {
    /// The polynomial asked about, unless it is a whole family.
    pub(crate) input: Option<Input>,
    pub(crate) body: Body<'a>,
    /// The primes that the caller restricted the order to.
    pub(crate) maximal_at: Option<Vec<Prime>>,
    /// Whether the independent certificate has accepted the answer.
    pub(crate) certificate: bool,
}

impl<'a> Answer<'a> {
    pub(crate) fn new(input: Option<Input>, body: Body<'a>) -> Self {
        Self { input, body, maximal_at: None, certificate: false }
    }

    pub(crate) fn variable(&self) -> &str {
        match (&self.input, &self.body) {
            (Some(input), _) => input.variable(),
            (None, Body::Derived(derived)) => derived.table.family().variable(),
            (None, _) => "x",
        }
    }

    pub fn kind(&self) -> Kind<'a> {
        match &self.body {
            Body::Local(_) => Kind::Local,
            Body::Disc(_) => Kind::Disc,
            Body::Field(_) => Kind::Field,
            Body::Factor(..) => Kind::Factor,
            Body::Explain(_) => Kind::Explain,
            Body::SexticCase(..) => Kind::SexticCase,
            Body::SexticField(..) => Kind::SexticField,
            Body::Member(member) => Kind::Scan(member.family),
            Body::Derived(_) => Kind::Derive,
        }
    }

    /// What is missing because time ran out, if anything is.
    #[inline]
    pub fn shortfall(&self) -> Option<&'static str> {
        let (discriminant, irreducible) = match &self.body {
            Body::Disc(discriminant) => (Some(discriminant), Some(true)),
            Body::Field(field) => (Some(&field.discriminant), field.factors.is_irreducible()),
            Body::SexticField(field) => (Some(&field.discriminant), Some(true)),
            Body::Member(member) => (member.discriminant.as_ref(), member.irreducible),
            Body::Derived(derived) if !derived.table.is_finished() => {
                return Some(
                    "the search stopped at its limit on time or on classes, so more classes are open",
                );
            }
            _ => return None,
        };
        if self.maximal_at.is_none() && discriminant.is_some_and(|found| !found.is_certified()) {
            return Some("time ran out: the answer is right if each unfactored number is squarefree");
        }
        irreducible.is_none().then_some("time ran out before irreducibility was decided")
    }
}
