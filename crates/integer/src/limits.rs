//! The largest input that is accepted. Anything past a limit is refused before it is expanded.

/// The degree of a polynomial, in any one variable.
pub const DEGREE: u64 = 100_000;
/// Decimal digits in one coefficient.
pub const COEFFICIENT_DIGITS: u64 = 2_000_000;
/// Decimal digits in all the coefficients of a polynomial, or of its p-adic factors, together.
pub const TOTAL_DIGITS: u64 = 100_000_000;
/// Decimal digits in a basis, with each coefficient counted as at least 16.
pub const BASIS_DIGITS: u64 = 500_000_000;
/// Brackets and exponents inside one another.
pub const NESTING: usize = 256;
/// Decimal digits of a prime.
pub const PRIME_DIGITS: u64 = 5_000;
/// Terms in a polynomial with parameters.
pub const TERMS: u64 = 50_000;
