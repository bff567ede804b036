//! Keys that several answers have.

use super::sink::Sink;
use montes_field::Discriminant;
use montes_order::Basis;

pub fn basis<S: Sink>(sink: &mut S, basis: &Basis) {
    sink.key("basis").list(basis.elements(), S::element);
}

pub fn valuations<S: Sink>(sink: &mut S, v_index: u64, v_field_disc: u64) {
    sink.key("v_poly_disc").count(2 * v_index + v_field_disc);
    sink.key("v_index").count(v_index);
    sink.key("v_field_disc").count(v_field_disc);
}

#[inline(always)]
pub fn ideal<S: Sink>(sink: &mut S, &(e, f): &(usize, usize)) {
    sink.key("e").count(e as u64);
    sink.key("f").count(f as u64);
}

#[inline]
pub fn discriminant<S: Sink>(sink: &mut S, found: &Discriminant, sound: bool) {
    sink.key("poly_disc").integer(&found.poly_disc);
    sink.key("field_disc").integer(&found.field_disc);
    sink.key("index").integer(&found.index);
    sink.key("certified")
        .truth(Some(sound && found.is_certified()));
    sink.key("unfactored").list(found.unfactored(), S::natural);
}
