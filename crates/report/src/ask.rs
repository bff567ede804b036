//! From a question to its answer.

use crate::Kind;
use crate::answer::{Answer, Body, Derived, Explanation, Local};
use montes_algebra::{BigInt, BigRational, Budget, Error, Input, Prime, QPoly, Result, ZPoly};
use montes_family::{CaseTable, Family, rows::rows};
use montes_field::{Discriminant, NumberField, Options, certify};
use montes_newton::{Decomposition, ore::FirstOrder};
use montes_order::{Basis, Order};
use montes_sextic::{Tables, Trinomial};

/// What to find out about one polynomial.
#[derive(Clone, Debug)]
pub enum Question {
    Local { basis: bool },
    Disc,
    Field,
    Factor { precision: u64 },
    Explain { phis: Vec<QPoly> },
}

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub options: Options,
    /// Whether to run the independent certificate on the answer.
    pub certify: bool,
}

impl Settings {
    #[inline]
    fn answer(&self, input: Input, body: Body<'static>) -> Answer<'static> {
        Answer {
            input: Some(input),
            body,
            maximal_at: self.options.chosen_primes().map(<[_]>::to_vec),
            certificate: self.certify,
        }
    }
}

impl Question {
    pub fn kind(&self) -> Kind<'static> {
        match self {
            Self::Local { .. } => Kind::Local,
            Self::Disc => Kind::Disc,
            Self::Field => Kind::Field,
            Self::Factor { .. } => Kind::Factor,
            Self::Explain { .. } => Kind::Explain,
        }
    }

    pub fn needs_prime(&self) -> bool {
        !matches!(self, Self::Disc | Self::Field)
    }

    #[inline]
    pub fn ask(
        &self,
        input: Input,
        p: Option<&Prime>,
        settings: &Settings,
        budget: &Budget,
    ) -> Result<Answer<'static>> {
        let f = input.polynomial();
        let prime = || p.ok_or_else(|| Error::input("no prime is given: use -p, or a column named p"));
        let body = match self {
            Self::Disc => Body::Disc(Discriminant::new(f, &settings.options, budget)?),
            Self::Field => {
                let field = NumberField::new(f, &settings.options, budget)?;
                if settings.certify {
                    certify(f, &field.basis, &field.discriminant, &budget.with_grace())?;
                }
                Body::Field(Box::new(field))
            }
            Self::Local { basis } => {
                let mut found = local(
                    &Decomposition::new(f, prime()?, budget)?,
                    prime()?,
                    *basis || settings.certify,
                    budget,
                )?;
                if let (true, Some(basis)) = (settings.certify, &found.basis) {
                    certify_at(f, basis, &found.p, [found.v_index, found.v_field_disc()], budget)?;
                }
                found.basis.take_if(|_| !basis);
                Body::Local(found)
            }
            Self::Factor { precision } => {
                Decomposition::require_precision(f, prime()?, *precision)?;
                Body::Factor(
                    prime()?.clone(),
                    *precision,
                    Decomposition::new(f, prime()?, budget)?.factors(*precision, budget)?,
                )
            }
            Self::Explain { phis } => {
                let first_order = FirstOrder::new(f, prime()?, phis, budget)?;
                let tree = first_order.complete(budget)?;
                if first_order.bound() > tree.v_index()
                    || first_order.v_index().is_some_and(|v| v != tree.v_index())
                {
                    return Err(Error::check("Ore's theorem and the Montes algorithm disagree"));
                }
                // The working is still worth showing when the basis is too large to print.
                let local = match local(&tree, prime()?, true, budget) {
                    Err(Error::Input(_)) => local(&tree, prime()?, false, budget),
                    other => other,
                }?;
                Body::Explain(Box::new(Explanation { first_order, tree, local }))
            }
        };
        Ok(settings.answer(input, body))
    }
}

fn local(tree: &Decomposition, p: &Prime, with_basis: bool, budget: &Budget) -> Result<Local> {
    let basis = with_basis.then(|| tree.basis(budget)).transpose()?;
    Ok(Local { p: p.clone(), v_index: tree.v_index(), primes: tree.primes(budget)?, basis })
}

/// Checks that the basis spans a p-maximal order with the valuations claimed.
fn certify_at(
    f: &ZPoly,
    basis: &Basis,
    p: &Prime,
    [v_index, v_field_disc]: [u64; 2],
    budget: &Budget,
) -> Result<()> {
    let order = Order::new(f, basis, budget)?;
    if !order.is_maximal_at(p, budget)? {
        return Err(Error::check(format!("the order is not maximal at {p}")));
    }
    if p.valuation(order.discriminant()) != Some(v_field_disc) || basis.index_of(f) != p.power(v_index) {
        return Err(Error::check("the basis does not have the index and discriminant claimed"));
    }
    Ok(())
}

/// x^6 + ax + b from the tables, at one prime or at all.
pub fn sextic(
    [a, b]: [BigInt; 2],
    p: Option<&Prime>,
    as_printed: bool,
    settings: &Settings,
    budget: &Budget,
) -> Result<Answer<'static>> {
    let tables = if as_printed { Tables::as_printed() } else { Tables::corrected() };
    let trinomial = Trinomial::new(a, b, budget)?;
    let f = trinomial.polynomial();
    let body = if let Some(p) = p {
        let case = tables.case(&trinomial, p)?;
        if settings.certify {
            certify_at(&f, &case.basis, p, [case.v_index, case.v_field_disc], budget)?;
        }
        Body::SexticCase(Box::new(case))
    } else {
        let field = tables.field(&trinomial, &settings.options, budget)?;
        if settings.certify {
            certify(&f, &field.basis, &field.discriminant, &budget.with_grace())?;
        }
        Body::SexticField(Box::new(field))
    };
    Ok(settings.answer(Input::new(f, "x"), body))
}

pub fn derive(family: &str, p: &Prime, tolerance: &BigRational, budget: &Budget) -> Result<Answer<'static>> {
    tabulate(CaseTable::derive(&Family::parse(family)?, p, tolerance, budget)?, budget)
}

/// Merging classes into rows is bounded by their number, and a finished proof is never thrown away
/// for want of it. So only cancellation stops this.
pub(crate) fn tabulate(table: CaseTable, budget: &Budget) -> Result<Answer<'static>> {
    let budget = &budget.with_time_limit(std::time::Duration::MAX);
    budget.report(|| format!("merging {} classes into rows", table.cases().len()));
    let (rows, maximal_density) = (rows(&table, budget)?, table.maximal_density(budget)?);
    Ok(Answer::new(None, Body::Derived(Box::new(Derived { table, rows, maximal_density }))))
}
