//! Zassenhaus' recombination of p-adic factors into factors over Q.

use montes_algebra::{BigInt, BigUint, Budget, Prime, Result, ZPoly};
use montes_newton::Decomposition;
use num_integer::Integer;
use num_traits::{Pow, ToPrimitive, Zero};

/// The power sums of the roots, up to this one, go into a factor's fingerprint.
const POWER_SUMS: usize = 4;

struct Piece {
    factor: ZPoly,
    /// A combination of the power sums of its roots, as a fraction of p^N in units of 2^-64. Over
    /// the pieces of a true factor, these add up to very nearly 0.
    fingerprint: u64,
}

struct Search<'a> {
    f: ZPoly,
    modulus: BigInt,
    pieces: Vec<Piece>,
    possible: &'a BigUint,
    chosen: Vec<usize>,
    budget: &'a Budget<'a>,
}

/// Splits the one polynomial in `factors`, keeping their product the same throughout. The prime p
/// does not divide its leading coefficient, and `possible` has a bit for each degree of a factor.
pub fn recombine(factors: &mut Vec<ZPoly>, p: &Prime, possible: &BigUint, budget: &Budget) -> Result<()> {
    let f = factors[0].clone();
    // Mignotte's bound, and 64 bits beyond the size of a true fingerprint.
    let bits = (f.degree() as u64 + 2 * f.height() + 20).max(POWER_SUMS as u64 * (f.height() + 1) + 110);
    let precision = (64 * bits).div_ceil(p.power(64).bits() - 1);
    let modulus = p.power(precision);
    let local = Decomposition::new(&f, p, budget)?.lifted_factors(precision, budget)?;
    let piece = |factor: ZPoly| Piece { fingerprint: fingerprint(&factor, f.leading(), &modulus), factor };
    let pieces = local.factors.into_iter().map(|factor| piece(ZPoly::new(factor.coefficients))).collect();
    let mut search = Search { f, modulus, pieces, possible, chosen: Vec::new(), budget };
    let mut size = 1;
    while 2 * size <= search.pieces.len() {
        budget
            .report(|| format!("irreducibility: {size} of {} p-adic factors at a time", search.pieces.len()));
        match search.extend(0, size, 0)? {
            None => size += 1,
            Some((factor, rest)) => {
                search.chosen.drain(..).rev().for_each(|i| drop(search.pieces.remove(i)));
                factors[0].clone_from(&rest);
                factors.push(factor);
                search.f = rest;
            }
        }
    }
    Ok(())
}

/// Newton's identities give the power sums of a·θ, which are integers for a true factor.
fn fingerprint(g: &ZPoly, a: &BigInt, modulus: &BigInt) -> u64 {
    let below_top =
        |i: usize| g.degree().checked_sub(i).map_or(BigInt::ZERO, |k| g.coefficients()[k].clone());
    let mut sums: Vec<BigInt> = Vec::new();
    for k in 1..=POWER_SUMS {
        let earlier: BigInt = (1..k).map(|i| below_top(i) * &sums[k - i - 1]).sum();
        sums.push((-earlier - below_top(k) * k) % modulus);
    }
    let mixed: BigInt =
        sums.iter().zip(1usize..).map(|(sum, k)| sum * Pow::pow(a, k) * (1009 + 420 * k * k)).sum();
    ((mixed.mod_floor(modulus) << 64u8) / modulus).to_u64().expect("the fraction is below 1")
}

impl Search<'_> {
    /// Adds `more` pieces from `start` on to the chosen ones, in every way, until they make a factor.
    fn extend(&mut self, start: usize, more: usize, sum: u64) -> Result<Option<(ZPoly, ZPoly)>> {
        let slack = self.pieces.len() as u64 + 2;
        if more > 3 {
            self.budget.check()?;
        }
        for i in start..=self.pieces.len() - more {
            let sum = sum.wrapping_add(self.pieces[i].fingerprint);
            if more == 1 && sum.wrapping_add(slack) > 2 * slack {
                continue;
            }
            self.chosen.push(i);
            let found = if more == 1 { self.try_chosen()? } else { self.extend(i + 1, more - 1, sum)? };
            if found.is_some() {
                return Ok(found);
            }
            self.chosen.pop();
        }
        Ok(None)
    }

    /// The factor that the chosen pieces make, if they do, and its cofactor.
    fn try_chosen(&self) -> Result<Option<(ZPoly, ZPoly)>> {
        let chosen = || self.chosen.iter().map(|&i| &self.pieces[i].factor);
        self.budget.check()?;
        if !self.possible.bit(chosen().map(ZPoly::degree).sum::<usize>() as u64) {
            return Ok(None);
        }
        let (lead, half) = (self.f.leading(), &self.modulus >> 1u8);
        let centred = |c: &BigInt| (c + &half).mod_floor(&self.modulus) - &half;
        let constant = chosen().fold(lead.clone(), |c, g| centred(&(c * &g.coefficients()[0])));
        let multiple = lead * &self.f.coefficients()[0];
        if !multiple.is_zero() && (constant.is_zero() || !multiple.is_multiple_of(&constant)) {
            return Ok(None);
        }
        let times = |product: ZPoly, g: &ZPoly| (&product * g).coefficients().iter().map(centred).collect();
        let candidate = chosen().fold(ZPoly::monomial(lead.clone(), 0), times).primitive();
        Ok(self.f.exact_quotient(&candidate).map(|rest| (candidate, rest)))
    }
}
