//! What the discriminant does on a congruence class.

use montes_algebra::laurent::Laurent;
use montes_algebra::{BigInt, Budget, Prime};
use montes_table::cell::{Cell, Ground, Leading};
use montes_table::{COORDINATES, Class, Space};
use num_integer::Integer;
use num_traits::ToPrimitive;

/// A monic family and a prime.
#[derive(Clone, Debug)]
pub struct Classes {
    pub space: Space,
    pub p: Prime,
    discriminant: Laurent,
}

impl Classes {
    pub fn new(space: &Space, p: &Prime) -> Self {
        let powers = space.atoms().iter().map(|(atom, k)| atom.pow(*k));
        let discriminant = powers.fold(
            space.constant().clone().into(),
            |product: Laurent, power| &product * &power,
        );
        Self {
            space: space.clone(),
            p: p.clone(),
            discriminant,
        }
    }

    pub fn on_cell<T>(&self, class: &Class, budget: &Budget, ask: impl FnOnce(&Cell) -> T) -> T {
        ask(&Cell::of_class(
            &Ground::new(&self.space, Some(&self.p), budget),
            class,
        ))
    }

    fn leading_of(&self, g: &Laurent, class: &Class) -> Leading {
        self.on_cell(class, &Budget::unlimited(), |cell| cell.leading(g))
    }

    /// The least v_p(D) that the digits of a class allow.
    pub fn least_valuation(&self, class: &Class) -> u64 {
        self.leading_of(&self.discriminant, class).least as u64
    }

    /// A parameter of which another digit is needed to fix v_p(D), if there is one.
    pub fn unsettled(&self, class: &Class) -> Option<usize> {
        self.on_cell(class, &Budget::unlimited(), |cell| {
            let leading = cell.leading(&self.discriminant);
            let parameters = leading
                .slots()
                .into_iter()
                .map(|slot| slot - COORDINATES.start);
            class
                .coarsest(parameters)
                .filter(|_| cell.is_unit_form(&leading.form) != Ok(true))
        })
    }

    /// Whether Hensel's lemma gives a true zero of D in the class.
    pub fn has_simple_zero(&self, class: &Class) -> bool {
        self.on_cell(class, &Budget::unlimited(), |cell| {
            let leading = cell.leading(&self.discriminant);
            let slots = leading.slots();
            let p = self.p.value().to_u64().unwrap_or(u64::MAX);
            let vanishes = cell.zero_test(&leading.form, p);
            let slopes: Vec<_> = slots
                .iter()
                .map(|&slot| cell.zero_test(&leading.form.derivative(slot), p))
                .collect();
            let mut points = cell.points(&slots, p).into_iter().flatten();
            points.any(|point| vanishes(&point) && !slopes.iter().all(|is_flat| is_flat(&point)))
        })
    }

    /// D/p^shift modulo p^digits, if that is constant on the class.
    pub fn discriminant_unit(&self, class: &Class, shift: u64, digits: u32) -> Option<BigInt> {
        let value = self
            .discriminant
            .evaluate(&self.space.point(&class.residues()))?;
        let change = &self.discriminant - &value.clone().into();
        let needed = shift + u64::from(digits);
        let is_constant =
            change.is_zero() || self.leading_of(&change, class).least as u64 >= needed;
        is_constant
            .then(|| value.to_integer().mod_floor(&self.p.power(needed)) / self.p.power(shift))
    }
}
