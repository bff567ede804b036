//! The base field, with the work on it that all its extensions share.

use crate::factor::factors_over_q;
use crate::named::NamedField;
use crate::number::Number;
use crate::tower::Tower;
use itertools::Itertools;
use montes_algebra::{BigInt, Budget, CoefficientOrder, Error, Prime, QPoly, Result, ZPoly};
use montes_field::{Arithmetic, Discriminant, Options, Place};
use montes_newton::Decomposition;
use montes_order::Element;
use num_traits::One;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Primes of so many bits come up again and again in a file of extensions. The work at a larger one is not kept.
const KEPT_BITS: u64 = 10;

/// A prime of the base.
#[derive(Debug)]
pub(super) struct BasePrime {
    pub place: Place,
    pub v_different: u64,
    generator: OnceLock<Number>,
}

impl BasePrime {
    /// An integer of value 1 here, and of value 0 at the other primes above p.
    pub fn generator(&self, budget: &Budget) -> Result<&Number> {
        if let Some(known) = self.generator.get() {
            return Ok(known);
        }
        let found = Number::of(&Element::of(&self.place.generator(budget)?));
        Ok(self.generator.get_or_init(|| found))
    }

    /// `i64::MAX` for 0.
    pub fn value(&self, a: &Number, budget: &Budget) -> Result<i64> {
        if a.is_zero() {
            return Ok(i64::MAX);
        }
        let value = self.place.valuation(&QPoly::from(&a.coordinates), budget)?;
        let value = value.ok_or_else(|| Error::check("a field has a zero divisor"))?;
        let below = self.place.p().valuation(&a.denominator).unwrap_or(0);
        Ok(value - below as i64 * self.place.e() as i64)
    }
}

#[derive(Debug)]
pub struct Base {
    pub(super) field: NamedField,
    /// Whether the user wrote the variable of its polynomial.
    pub(super) has_variable: bool,
    /// Its one floor has the generator ξ, whose polynomial is `monic`.
    pub(super) tower: Tower,
    pub(super) monic: ZPoly,
    pub(super) monic_disc: BigInt,
    pub(super) arithmetic: Arithmetic,
    pub(super) options: Options,
    primes: Mutex<BTreeMap<Prime, Arc<Vec<BasePrime>>>>,
    discriminant: OnceLock<Arc<Discriminant>>,
}

impl Base {
    pub fn read(
        text: &str,
        order: Option<CoefficientOrder>,
        options: &Options,
        budget: &Budget,
    ) -> Result<Self> {
        let field = NamedField::read(text, order, None, budget)?;
        let (g, variable) = (field.input.polynomial(), field.input.variable());
        let tower = Tower::simple(g, budget)?;
        if field.root.is_none() {
            require_irreducible(g, variable, budget)?;
        }
        let monic = g.monic_transform();
        Ok(Self {
            has_variable: field.root.is_none() && (variable != "x" || text.contains('x')),
            tower,
            monic_disc: monic.discriminant(budget)?,
            arithmetic: Arithmetic::new(&monic, options)?,
            monic,
            options: options.clone(),
            field,
            primes: Mutex::default(),
            discriminant: OnceLock::new(),
        })
    }

    pub(super) fn degree(&self) -> usize {
        self.monic.degree()
    }

    /// A polynomial in ξ, as one in the user's root.
    pub(super) fn outward(&self, a: &Number) -> Element {
        match &self.tower.top().scale {
            scale if scale.is_one() => a.to_element(),
            scale => a.stretched(scale).to_element(),
        }
    }

    pub(super) fn discriminant(&self, budget: &Budget) -> Result<Arc<Discriminant>> {
        if let Some(known) = self.discriminant.get() {
            return Ok(known.clone());
        }
        let found = Arc::new(Discriminant::new(
            self.field.input.polynomial(),
            &self.options,
            budget,
        )?);
        if found.is_certified() {
            self.discriminant.get_or_init(|| found.clone());
        }
        Ok(found)
    }

    pub(super) fn primes_above(&self, p: &Prime, budget: &Budget) -> Result<Arc<Vec<BasePrime>>> {
        let kept = || self.primes.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = kept().get(p) {
            return Ok(known.clone());
        }
        let places = Arithmetic::new(&self.monic, &self.options)?.primes_above(p, budget)?;
        // Both lists are in the order of e, f and the different.
        let differents = if places.iter().all(|place| place.e() == 1) {
            vec![0; places.len()]
        } else {
            let ideals = Decomposition::new(&self.monic, p, budget)?.primes(budget)?;
            ideals.iter().map(|ideal| ideal.v_different).collect()
        };
        let prime = |(place, v_different)| BasePrime {
            place,
            v_different,
            generator: OnceLock::new(),
        };
        let primes = Arc::new(places.into_iter().zip(differents).map(prime).collect_vec());
        if p.value().bits() <= KEPT_BITS {
            kept().insert(p.clone(), primes.clone());
        }
        Ok(primes)
    }
}

fn require_irreducible(g: &ZPoly, variable: &str, budget: &Budget) -> Result<()> {
    let repeated = g.gcd(&g.derivative(), budget)?;
    let factor = match repeated.degree() {
        0 => factors_over_q(g, budget)?.swap_remove(0),
        _ => repeated,
    };
    if factor.degree() == g.degree() {
        return Ok(());
    }
    Err(Error::input(format!(
        "the base must be a field, but its polynomial is reducible: it has the factor {}",
        factor.display(variable)
    )))
}
