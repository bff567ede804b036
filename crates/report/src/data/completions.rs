//! The keys of a completion, and the statement that makes polynomials of them in another system.

use super::sink::Sink;
use super::system::System;
use montes_algebra::{BigInt, Prime};
use montes_field::Completion;

pub fn completion<S: Sink>(sink: &mut S, found: &Completion, p: &Prime) {
    sink.key("ramification_polygon")
        .list(&found.polygon.vertices, |sink, &(i, height)| {
            sink.list([i as i64, height], S::number)
        });
    sink.key("slopes")
        .list(&found.polygon.slopes(p), S::rational);
    sink.key("group_orders_if_galois")
        .maybe(found.group_orders_if_galois(p), |sink, orders| {
            sink.list(orders, |sink, order| sink.count(order as u64))
        });
    sink.key("unramified")
        .list(found.unramified.coefficients(), S::integer);
    let zero = BigInt::ZERO;
    sink.key("eisenstein").list(&found.eisenstein, |sink, a| {
        let padded = a.coefficients().iter().chain(std::iter::repeat(&zero));
        sink.list(padded.take(found.f()), S::integer)
    });
}

/// Assigns the pairs U(t), E(x) to `completions`. In gp and Magma they are the last two entries of a prime.
pub fn statement(system: System) -> &'static str {
    match system {
        System::Gp => {
            "completions = [[Polrev(t_[#t_ - 1], 't), Polrev([Polrev(c_, 't) | c_ <- t_[#t_]], 'x)] \
             | t_ <- prime_ideals]"
        }
        System::Sage => {
            "completions = [(ZZ[\"t\"](t_[\"unramified\"]), \
             ZZ[\"t\"][\"x\"]([ZZ[\"t\"](c_) for c_ in t_[\"eisenstein\"]])) for t_ in prime_ideals]"
        }
        System::Magma => {
            "completions := [* <Polynomial([c_ : c_ in t_[#t_ - 1]]), \
             Polynomial([Polynomial([c_ : c_ in a_]) : a_ in t_[#t_]])> : t_ in prime_ideals *]"
        }
    }
}
