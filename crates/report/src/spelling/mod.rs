//! Marked prose as each medium spells it. Pages and pictures both write their words with these.

pub mod html;
pub mod latex;
