//! p-adic integers to a fixed precision.

use montes_algebra::BigUint;
use montes_algebra::poly::{self, Poly};
use montes_integer::power;
use montes_integer::ring::Modular;

/// Z/p^precision, together with its residue field.
pub struct Adic<'a, R: Modular, P: Modular> {
    pub ring: &'a R,
    pub field: &'a P,
    pub precision: u64,
    p: R::El,
}

/// Evaluates `$body` with `$adic` bound to the [`Adic`] of a residue field, its characteristic
/// and a precision of at least 2.
macro_rules! with_precision {
    ($field:expr, $p:expr, $precision:expr, $adic:ident => $body:expr) => {
        match montes_integer::power($p, $precision) {
            modulus if modulus.bits() <= montes_integer::ring::WordMod::BITS => {
                let ring = $crate::adic::ring_like($field, &modulus);
                let $adic = $crate::adic::Adic::new(&ring, $field, $p, $precision);
                $body
            }
            modulus => {
                let ring: montes_integer::ring::BigMod =
                    montes_integer::ring::Modular::new(&modulus);
                let $adic = $crate::adic::Adic::new(&ring, $field, $p, $precision);
                $body
            }
        }
    };
}
pub(crate) use with_precision;

/// Z/`modulus`, of the same type as a residue field. If p^k fits a word then so does p, and saying it
/// this way spares compiling the engine for a long field under a short ring.
#[inline(always)]
pub fn ring_like<P: Modular>(_field: &P, modulus: &BigUint) -> P {
    P::new(modulus)
}

impl<'a, R: Modular, P: Modular> Adic<'a, R, P> {
    #[inline]
    pub fn new(ring: &'a R, field: &'a P, p: &BigUint, precision: u64) -> Self {
        Self {
            ring,
            field,
            precision,
            p: ring.reduce(&p.clone().into()),
        }
    }

    /// p^k.
    pub fn power(&self, k: u64) -> R::El {
        if k >= self.precision {
            self.ring.zero()
        } else {
            self.ring.reduce(&power(&self.ring.lift(&self.p), k).into())
        }
    }

    /// The least valuation v of a coefficient of `a`, and a/p^v modulo p. `None` if `a` is 0.
    #[inline]
    pub fn leading_part(&self, a: &[R::El]) -> Option<(u64, Poly<P::El>)> {
        let mut least = u64::MAX;
        let mut part = Poly::new();
        for (i, c) in a.iter().enumerate().filter(|(_, c)| !self.ring.is_zero(c)) {
            let (v, unit) = self.ring.remove(c, &self.p);
            if v < least {
                least = v;
                part.clear();
            }
            if v == least {
                part.resize(i, self.field.zero());
                part.push(self.field.carry(self.ring, &unit));
            }
        }
        (!part.is_empty()).then_some((least, part))
    }

    /// a/d, coefficient by coefficient, for a power d of p that divides them.
    pub fn divide(&self, a: &[R::El], d: &R::El) -> Poly<R::El> {
        poly::trimmed(
            self.ring,
            a.iter().map(|c| self.ring.div_rem(c, d).0).collect(),
        )
    }

    /// `a` with its digits from p^k on left out.
    pub fn truncate(&self, a: Poly<R::El>, k: u64) -> Poly<R::El> {
        if k >= self.precision {
            return a;
        }
        let modulus = self.power(k);
        poly::trimmed(
            self.ring,
            a.iter().map(|c| self.ring.div_rem(c, &modulus).1).collect(),
        )
    }
}
