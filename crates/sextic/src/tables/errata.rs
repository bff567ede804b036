//! The five rows that are wrong as printed, and what they should say.

use super::printed::LAST_NEAR_ZERO;
use crate::row::{RowText, row};

/// The printed fifth element is this one for ε = 1, that is for a ≡ -3 (mod 9) only.
const F22_TO_F24: &str =
    "1, θ, θ^2, θ^3, (-1 - εθ + εθ^3 + θ^4)/3, (-5x^5 + x^4θ + x^3θ^2 + x^2θ^3 + xθ^4 + θ^5)/p^m";

/// E14 and E15 keep their labels with their conclusions, and swap their conditions on D_2.
#[rustfmt::skip]
pub const CORRECTIONS: [RowText; 5] = [
    row("E14", "v(a) = 1; b ≡ 1 mod 4; v(D) even; D_2 ≡ 3 mod 4", "≥ 8", 4, LAST_NEAR_ZERO)
        .with("m = (v(D) - 4)/2; 5(a/2)x - p^(m-1) + 3b ≡ 0 mod p^m"),
    row("E15", "v(a) = 1; b ≡ 1 mod 4; v(D) even; D_2 ≡ 1 mod 4", "≥ 8", 6, LAST_NEAR_ZERO)
        .with("m = (v(D) - 6)/2; 5(a/2)x + 3b ≡ 0 mod p^m"),
    row("F22", "b ≡ 5 mod 9; a ≡ 3, -3 mod 9; v(D) = 9", "9", 3, F22_TO_F24)
        .with("m = 2; ε ≡ -a/3 mod 3; 5(a/3)x + 2b ≡ 0 mod p^m"),
    row("F23", "b ≡ 5 mod 9; a ≡ 3, -3 mod 9; v(D) ≥ 10; v(D) even", "≥ 10", 4, F22_TO_F24)
        .with("m = (v(D) - 6)/2; ε ≡ -a/3 mod 3; 5(a/3)x + 2b ≡ 0 mod p^m"),
    row("F24", "b ≡ 5 mod 9; a ≡ 3, -3 mod 9; v(D) ≥ 11; v(D) odd", "≥ 11", 3, F22_TO_F24)
        .with("m = (v(D) - 5)/2; ε ≡ -a/3 mod 3; 5(a/3)x + 2b ≡ 0 mod p^m"),
];
