//! Which primes are known, and which are asked about.

use montes_algebra::Prime;

/// What the caller knows, and wants, about the primes of the discriminant.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) known_primes: Vec<Prime>,
    pub(crate) only_primes: Option<Vec<Prime>>,
}

impl Options {
    /// The maximal order, with no hints.
    pub fn new() -> Self {
        Self::default()
    }

    /// Primes to divide by before any search for factors. One that does not divide is harmless.
    pub fn known_primes(self, known_primes: Vec<Prime>) -> Self {
        Self {
            known_primes,
            ..self
        }
    }

    /// Asks for the order that is maximal at these primes, and is the order of f at all others.
    pub fn only_primes(self, primes: Vec<Prime>) -> Self {
        Self {
            only_primes: Some(primes),
            ..self
        }
    }
}

#[doc(hidden)]
impl Options {
    pub fn chosen_primes(&self) -> Option<&[Prime]> {
        self.only_primes.as_deref()
    }
}
