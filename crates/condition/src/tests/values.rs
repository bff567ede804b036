//! One test for each function of the evaluator.

use super::{sample, vocabulary};
use crate::{Value, coefficients};
use itertools::Itertools;

/// Each case is a formula, `->`, and its value at the sample. There v(a) is infinite.
#[track_caller]
fn check(cases: &[&str]) {
    for case in cases {
        let (text, expected) = case.split_once(" -> ").unwrap();
        let value = match vocabulary().term(text).unwrap().at(&sample()) {
            Some(Value::Number(number)) => number.to_string(),
            Some(Value::Infinity) => "∞".into(),
            Some(Value::MinusInfinity) => "-∞".into(),
            None => "none".into(),
        };
        assert_eq!(value, expected, "{text}");
    }
}

#[test]
fn names() {
    check(&[
        "b -> 18",
        "p -> 3",
        "D -> -27",
        "v_index -> 4",
        "v_field_disc -> 7",
    ]);
    check(&["beta -> none", "v_field_index -> none", "0*beta -> none"]);
}

#[test]
fn sums() {
    check(&[
        "b+1/2-p -> 31/2",
        "v(a)+1 -> ∞",
        "1-v(a) -> -∞",
        "v(a)+v(a) -> ∞",
    ]);
    check(&["v(a)-v(a) -> none", "-v(a)-v(a) -> -∞"]);
}

#[test]
fn products() {
    check(&[
        "-b*p -> -54",
        "2*v(a) -> ∞",
        "D*v(a) -> -∞",
        "v(a)*D -> -∞",
        "D*(1-v(a)) -> ∞",
    ]);
    check(&["0*v(a) -> none", "v(a)*0 -> none", "a*b -> 0"]);
}

#[test]
fn quotients() {
    check(&[
        "b/D -> -2/3",
        "b/a -> none",
        "a/a -> none",
        "v(a)/D -> -∞",
        "1/v(a) -> none",
    ]);
}

#[test]
fn floor_quotients() {
    check(&[
        r"7\2 -> 3",
        r"-7\2 -> -4",
        r"7\-2 -> -3",
        r"-7\-2 -> 4",
        r"(7/2)\1 -> 3",
    ]);
    check(&[
        r"v(a)\2 -> ∞",
        r"b\a -> none",
        "⌊b/D⌋ -> -1",
        "⌈7/2⌉ -> 4",
        "⌊-7/2⌋ -> -4",
    ]);
}

#[test]
fn remainders() {
    check(&[
        "-7%4 -> 1",
        "7%-4 -> 3",
        "(1/2)%5 -> 3",
        "(-1/2)%5 -> 2",
        "(1/2)%1 -> 0",
    ]);
    check(&[
        "(1/2)%4 -> none",
        "b%0 -> none",
        "b%(1/2) -> none",
        "v(a)%5 -> 0",
        "(v(a)+1)%5 -> 0",
    ]);
}

#[test]
fn powers() {
    check(&[
        "(-2)^3 -> -8",
        "2^-2 -> 1/4",
        "0^0 -> 1",
        "0^2 -> 0",
        "0^-1 -> none",
    ]);
    check(&[
        "4^(1/2) -> none",
        "p^v(a) -> none",
        "v(a)^2 -> none",
        "(-1)^(10^15+1) -> -1",
    ]);
    check(&[
        "2^(2^22)%3 -> 1",
        "2^(2^22+1) -> none",
        "(1/2)^(2^22+1) -> none",
    ]);
}

#[test]
fn least_and_greatest() {
    check(&[
        "min(b,v(a),p) -> 3",
        "max(b,v(a)) -> ∞",
        "min(D,-v(a)) -> -∞",
        "min(1,1/0) -> none",
    ]);
}

#[test]
fn common_divisors() {
    check(&[
        "gcd(b,D) -> 9",
        "gcd(b,D,6) -> 3",
        "gcd(a,a) -> 0",
        "gcd(8,v(a)) -> 8",
    ]);
    check(&["gcd(0,v(a)) -> ∞", "gcd(1/2,1) -> none"]);
}

#[test]
fn valuations() {
    check(&[
        "v(b) -> 2",
        "v(b/D) -> -1",
        "v(a) -> ∞",
        "v_2(b) -> 1",
        "v(v(a)) -> none",
    ]);
}

#[test]
fn unit_parts() {
    check(&[
        "unit(b) -> 2",
        "unit(5/D) -> -5",
        "unit(a) -> 0",
        "unit(1/2) -> 1/2",
    ]);
}

#[test]
fn kronecker_symbols() {
    check(&[
        "kronecker(2,p) -> -1",
        "kronecker(-2,p) -> 1",
        "kronecker(b,p) -> 0",
    ]);
    check(&[
        "kronecker(1/2,p) -> -1",
        "kronecker(5,2) -> -1",
        "kronecker(2,15) -> 1",
    ]);
    check(&[
        "kronecker(1/3,p) -> none",
        "kronecker(2,0) -> none",
        "kronecker(2,-3) -> none",
    ]);
}

#[test]
fn comparisons() {
    for (sign, below, equal, above) in [
        ("==", 0, 1, 0),
        ("!=", 1, 0, 1),
        ("<", 1, 0, 0),
        ("<=", 1, 1, 0),
        (">", 0, 0, 1),
        (">=", 0, 1, 1),
    ] {
        check(&[
            &format!("b{sign}v(a) -> {below}"),
            &format!("v(a){sign}v(a)+1 -> {equal}"),
            &format!("b{sign}-v(a) -> {above}"),
            &format!("!(b{sign}v(a)) -> {}", 1 - below),
            &format!("!(b{sign}b) -> {}", 1 - equal),
            &format!("b{sign}1/0 -> none"),
        ]);
    }
}

#[test]
fn a_part_with_no_value_matters_only_if_it_could_decide() {
    check(&[
        "1/a>0 && b<0 -> 0",
        "1/a>0 && b>0 -> none",
        "a==0 && b>0 -> 1",
    ]);
    check(&[
        "1/a>0 || b>0 -> 1",
        "1/a>0 || b<0 -> none",
        "a>0 || b<0 -> 0",
    ]);
    check(&[
        "!(1/a>0 || b<0) -> none",
        "!(a>0 || b<0) -> 1",
        "1/a>0 iff 1/a>0 -> none",
    ]);
}

#[test]
fn the_pairs_of_primes_have_no_order() {
    check(&[
        "primes==[[1,1],[1,p],[v(b),1]] -> 1",
        "primes==[[1,1],[3,1],[2,1]] -> 0",
    ]);
    check(&["primes==[[1,1],[2,1]] -> 0", "primes==[[1/0,1]] -> none"]);
}

#[test]
fn coefficients_of_an_element() {
    let of = |text: &str| {
        let term = vocabulary().with("x").term(text).unwrap();
        coefficients(&term, "x", &sample()).map(|found| found.iter().join(" "))
    };
    assert_eq!(of("-(θ-b/9)^2*x/p").unwrap(), "0 -4/3 4/3 -1/3");
    assert_eq!(of("a*x^2+1").unwrap(), "1");
    for text in [
        "1/x",
        "x/a",
        "x^-1",
        "x^(1/2)",
        "v(x)",
        "x*v(a)",
        "x^5000",
        "x^4000*x^4000",
    ] {
        assert_eq!(of(text), None, "{text}");
    }
}
