//! One member of a family at all primes, for the plain evaluator.

use crate::family::Family;
use crate::member::{Example, Specimen};
use crate::outside::Engine;
use montes_algebra::{BigInt, BigRational, BigUint, Budget, Prime, ZPoly};
use montes_condition::evaluate::exponent_in;
use montes_condition::{Condition, Fact, Invariant, Member, Property, Term, Value, Whole};
use montes_integer::ring::fraction;
use montes_order::Basis;
use num_traits::{One, Signed, Zero};
use std::cell::OnceCell;

/// Facts about one polynomial at all primes. These are trusted. `None` says that time did not suffice.
pub trait WholeEngine: Engine {
    /// d_K and the index, both certain.
    fn discriminant(&self, f: &ZPoly, budget: &Budget) -> Option<(BigInt, BigInt)>;

    fn integral_basis(&self, f: &ZPoly, budget: &Budget) -> Option<Basis>;

    fn common_index_divisors(&self, f: &ZPoly, budget: &Budget) -> Option<Vec<Prime>>;

    /// Whether a field is monogenic, if a search settles it.
    fn is_monogenic(&self, f: &ZPoly, budget: &Budget) -> Option<bool>;
}

/// What costs time is found when a formula first asks for it, with no use of cells.
pub struct Individual<'a> {
    family: &'a Family,
    /// Without these it stands for any member, and only a formula that needs none has a value.
    parameters: Option<&'a [BigInt]>,
    engine: &'a dyn WholeEngine,
    budget: Budget<'a>,
    /// Whether a generator may be searched for.
    may_search: bool,
    poly_disc: OnceCell<Option<BigRational>>,
    field_disc_and_index: OnceCell<Option<(BigInt, BigInt)>>,
    divisors: OnceCell<Option<Vec<Prime>>>,
    is_irreducible: OnceCell<Option<bool>>,
}

fn two() -> Prime {
    Prime::new(2).expect("2 is prime")
}

impl<'a> Individual<'a> {
    pub fn new(
        family: &'a Family,
        parameters: Option<&'a [BigInt]>,
        engine: &'a dyn WholeEngine,
        budget: &Budget<'a>,
    ) -> Self {
        Self {
            family,
            parameters,
            engine,
            budget: *budget,
            may_search: false,
            poly_disc: OnceCell::new(),
            field_disc_and_index: OnceCell::new(),
            divisors: OnceCell::new(),
            is_irreducible: OnceCell::new(),
        }
    }

    /// With `may_search`, `field_monogenic` may rest on more than the index and the common index divisors.
    pub fn searching(self, may_search: bool) -> Self {
        Self { may_search, ..self }
    }

    /// The truth of a condition that does not depend on p.
    pub fn truth(&self, condition: &Condition) -> Option<bool> {
        (!condition.depends_on_p()).then(|| condition.at(&*self.at_prime(&two())))?
    }

    /// The finite value of a term that does not depend on p.
    pub fn number(&self, term: &Term) -> Option<BigRational> {
        (!term.depends_on_p()).then(|| term.at(&*self.at_prime(&two()))?.into_number())?
    }

    pub fn parameters(&self) -> Option<&[BigInt]> {
        self.parameters
    }

    /// Whether it has the family's degree and D ≠ 0.
    pub fn is_member(&self) -> bool {
        self.poly_disc().is_some_and(|value| !value.is_zero())
    }

    pub fn poly_disc(&self) -> Option<BigRational> {
        let find = || self.ask_specimen(&two(), |specimen| specimen.discriminant());
        self.poly_disc.get_or_init(find).clone()
    }

    pub fn common_index_divisors(&self) -> Option<&[Prime]> {
        let find = || {
            self.engine
                .common_index_divisors(&self.polynomial()?, &self.budget)
        };
        self.divisors.get_or_init(find).as_deref()
    }

    fn polynomial(&self) -> Option<ZPoly> {
        self.is_member()
            .then_some(self.family.member(self.parameters?))
    }

    pub(super) fn ask_specimen<T>(
        &self,
        p: &Prime,
        ask: impl FnOnce(&Specimen) -> Option<T>,
    ) -> Option<T> {
        let example = Example {
            p: p.clone(),
            parameters: self.parameters?.to_vec(),
        };
        ask(&Specimen::new(
            self.family,
            &example,
            self.engine,
            &self.budget,
        ))
    }

    fn is_monogenic(&self) -> Option<bool> {
        let f = self.polynomial()?.primitive();
        if !self.common_index_divisors()?.is_empty() {
            Some(false)
        } else if f.degree() <= 2 || f.is_monic() && self.has(Property::PolyMonogenic)? {
            Some(true)
        } else if self.may_search {
            self.engine.is_monogenic(&f, &self.budget)
        } else {
            None
        }
    }
}

impl Whole for Individual<'_> {
    fn at_prime(&self, p: &Prime) -> Box<dyn Member + '_> {
        Box::new(AtPrime {
            whole: self,
            p: p.clone(),
        })
    }

    fn factor(&self, n: &BigUint) -> Option<Vec<(Prime, u64)>> {
        let (factors, rest) = montes_integer::factor(n, &self.budget).ok()?;
        rest.is_one().then_some(factors)
    }

    fn is_prime(&self, n: &BigUint) -> Option<bool> {
        montes_integer::is_prime(n, &self.budget).ok()
    }

    fn invariant(&self, invariant: Invariant) -> Option<BigInt> {
        if invariant == Invariant::FieldIndex {
            let power = |p: &Prime| Some(p.power(self.at_prime(p).fact(Fact::VFieldIndex)?));
            return self.common_index_divisors()?.iter().map(power).product();
        }
        let find = || self.engine.discriminant(&self.polynomial()?, &self.budget);
        let (field_disc, index) = self.field_disc_and_index.get_or_init(find).clone()?;
        Some(if invariant == Invariant::Index {
            index
        } else {
            field_disc
        })
    }

    fn has(&self, property: Property) -> Option<bool> {
        match property {
            Property::Irreducible => {
                let find = || {
                    self.engine
                        .is_irreducible(&self.polynomial()?, &self.budget)
                };
                *self.is_irreducible.get_or_init(find)
            }
            Property::PolyMonogenic => Some(self.invariant(Invariant::Index)?.is_one()),
            Property::FieldMonogenic => self.is_monogenic(),
        }
    }

    fn variable(&self) -> &str {
        self.family.variable()
    }

    /// Their coordinates in the engine's basis must be integers, with a unit as their determinant.
    fn is_basis(&self, elements: &[Vec<BigRational>], p: Option<&Prime>) -> Option<bool> {
        let f = self.polynomial()?;
        if elements.len() != f.degree() {
            return Some(false);
        }
        let basis = match p {
            Some(p) => self.engine.basis(&f, p, &self.budget).ok()?,
            None => self.engine.integral_basis(&f, &self.budget)?,
        };
        let is_integer = |c: &BigRational| {
            p.map_or(c.is_integer(), |p| exponent_in(c, p).is_none_or(|v| v >= 0))
        };
        let matrix: Vec<_> = elements
            .iter()
            .map(|element| coordinates(element, &basis, &f))
            .collect();
        if !matrix.iter().flatten().all(is_integer) {
            return Some(false);
        }
        let size = size_of_determinant(matrix);
        Some(!size.is_zero() && is_integer(&size.recip()))
    }
}

/// Takes from `row` the multiple of `pivot` that clears a place, and gives that multiple.
fn clear(row: &mut [BigRational], pivot: &[BigRational], place: usize) -> BigRational {
    let multiple = &row[place] / &pivot[place];
    for (entry, c) in row.iter_mut().zip(pivot) {
        *entry -= c * &multiple;
    }
    multiple
}

/// Those of a polynomial in the root of f, in a triangular basis, the last first.
fn coordinates(element: &[BigRational], basis: &Basis, f: &ZPoly) -> Vec<BigRational> {
    let over = |g: &ZPoly, d: &BigInt| -> Vec<_> {
        g.coefficients()
            .iter()
            .map(|c| fraction(c.clone(), d.clone()))
            .collect()
    };
    let n = f.degree();
    let mut rest = element.to_vec();
    rest.resize(rest.len().max(n), BigRational::zero());
    for top in (n..rest.len()).rev() {
        clear(&mut rest[top - n..], &over(f, &BigInt::one()), n);
    }
    let rows = basis.elements().iter().enumerate().rev();
    rows.map(|(degree, row)| {
        clear(
            &mut rest,
            &over(&row.numerator(), row.denominator()),
            degree,
        )
    })
    .collect()
}

fn size_of_determinant(mut rows: Vec<Vec<BigRational>>) -> BigRational {
    let mut size = BigRational::one();
    for column in 0..rows.len() {
        let Some(place) = rows.iter().position(|row| !row[column].is_zero()) else {
            return BigRational::zero();
        };
        let pivot = rows.swap_remove(place);
        size *= pivot[column].abs();
        for row in &mut rows {
            clear(row, &pivot, column);
        }
    }
    size
}

struct AtPrime<'a> {
    whole: &'a Individual<'a>,
    p: Prime,
}

impl Member for AtPrime<'_> {
    fn prime(&self) -> &Prime {
        &self.p
    }

    fn named(&self, name: &str) -> Option<Value> {
        let place = self
            .whole
            .family
            .parameters()
            .iter()
            .position(|own| own == name)?;
        Some(Value::integer(self.whole.parameters?[place].clone()))
    }

    fn discriminant(&self) -> Option<BigRational> {
        self.whole.poly_disc()
    }

    fn fact(&self, fact: Fact) -> Option<u64> {
        self.whole
            .ask_specimen(&self.p, |specimen| specimen.fact(fact))
    }

    fn primes(&self) -> Option<Vec<(usize, usize)>> {
        self.whole
            .ask_specimen(&self.p, |specimen| specimen.primes())
    }

    fn whole(&self) -> Option<&dyn Whole> {
        Some(self.whole)
    }
}
