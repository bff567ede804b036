//! The value at one member of a term that is a polynomial in a variable, such as an element of a basis.

use crate::evaluate::Member;
use crate::formula::Term;
use crate::rational;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

/// A polynomial of higher degree is given no value.
const MOST_DEGREE: usize = 4096;

/// The coefficients, from the constant term to the last that is not 0.
pub fn coefficients(term: &Term, variable: &str, member: &dyn Member) -> Option<Vec<BigRational>> {
    let of = |part: &Term| coefficients(part, variable, member);
    let number = |part: &Term| part.at(member)?.into_number();
    let one = vec![BigRational::one()];
    let mut found = match term {
        _ if !term.mentions(variable) => vec![number(term)?],
        Term::Name(_) => vec![BigRational::zero(), BigRational::one()],
        Term::Negative(inner) => of(inner)?.into_iter().map(|c| -c).collect(),
        Term::Sum(terms) => terms
            .iter()
            .try_fold(Vec::new(), |total, part| Some(sum(total, &of(part)?)))?,
        Term::Product(factors) => factors
            .iter()
            .try_fold(one, |total, part| product(&total, &of(part)?))?,
        Term::Quotient(above, below) => {
            let divisor = number(below).filter(|divisor| !divisor.is_zero())?;
            product(&of(above)?, &[divisor.recip()])?
        }
        Term::Power(base, exponent) => {
            let exponent = number(exponent).filter(BigRational::is_integer)?;
            let exponent = exponent.to_usize().filter(|&k| k <= MOST_DEGREE)?;
            let base = of(base)?;
            (0..exponent).try_fold(one, |total, _| product(&total, &base))?
        }
        _ => return None,
    };
    while found.last().is_some_and(Zero::is_zero) {
        found.pop();
    }
    Some(found)
}

fn sum(mut total: Vec<BigRational>, other: &[BigRational]) -> Vec<BigRational> {
    total.resize(total.len().max(other.len()), BigRational::zero());
    for (entry, c) in total.iter_mut().zip(other) {
        *entry = rational::sum(entry, c);
    }
    total
}

fn product(left: &[BigRational], right: &[BigRational]) -> Option<Vec<BigRational>> {
    let length = (left.len() + right.len()).saturating_sub(1);
    if length > MOST_DEGREE + 1 {
        return None;
    }
    let mut total = vec![BigRational::zero(); length];
    for (i, a) in left.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        for (j, b) in right.iter().enumerate().filter(|(_, b)| !b.is_zero()) {
            total[i + j] = rational::sum(&total[i + j], &rational::product(a, b));
        }
    }
    Some(total)
}
