//! What a format must be able to write.

use montes_algebra::{BigInt, BigRational, BigUint, Notation, ZPoly};
use montes_order::Element;
use montes_tower::OverBase;

/// Takes a stream of keys and values, inside an object that is already open.
pub trait Sink: Sized {
    /// Whether the format has room for more than the main facts.
    const HAS_ROOM: bool = true;
    /// Whether a p-adic factor is a list of coefficients, and not a polynomial.
    const LISTS_COEFFICIENTS: bool = false;

    /// Starts the value of a key, which needs no escaping.
    fn key(&mut self, name: &str) -> &mut Self;
    /// Starts item `place` of a list.
    fn item(&mut self, place: usize);
    fn open(&mut self, nest: Nest);
    fn close(&mut self, nest: Nest);
    fn integer(&mut self, n: &BigInt);
    fn number(&mut self, n: i64);
    fn truth(&mut self, value: Option<bool>);
    fn text(&mut self, text: &str);
    fn polynomial(&mut self, f: &ZPoly);
    fn element(&mut self, element: &Element);

    fn count(&mut self, n: u64) {
        self.number(n as i64);
    }

    fn rational(&mut self, q: &BigRational) {
        self.text(&q.to_string());
    }

    /// A polynomial in the first of two variables, over the field of the second.
    fn over_base(&mut self, f: &OverBase, variables: [&str; 2]) {
        self.text(&f.written(variables, Notation::Plain));
    }

    /// An element that stands beside such polynomials, and so is written as they are.
    fn in_base(&mut self, element: &Element, variable: &str) {
        self.text(&element.written(variable, Notation::Plain));
    }

    /// A value that may not be known.
    fn maybe<T>(&mut self, value: Option<T>, write: impl FnOnce(&mut Self, T)) {
        match value {
            Some(value) => write(self, value),
            None => self.truth(None),
        }
    }

    fn natural(&mut self, n: &BigUint) {
        self.integer(&n.clone().into());
    }

    #[inline]
    fn list<T>(&mut self, items: impl IntoIterator<Item = T>, mut each: impl FnMut(&mut Self, T)) {
        self.open(Nest::List);
        for (place, item) in items.into_iter().enumerate() {
            self.item(place);
            each(self, item);
        }
        self.close(Nest::List);
    }

    #[inline]
    fn object(&mut self, fill: impl FnOnce(&mut Self)) {
        self.open(Nest::Object);
        fill(self);
        self.close(Nest::Object);
    }

    /// A list of objects.
    fn objects<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut fill: impl FnMut(&mut Self, T),
    ) {
        self.list(items, |sink, item| sink.object(|sink| fill(sink, item)));
    }

    fn parameters(&mut self, names: &[String], values: &[BigInt]) {
        let named = names.iter().zip(values);
        self.key("parameters")
            .object(|sink| named.for_each(|(name, value)| sink.key(name).integer(value)));
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nest {
    List,
    Object,
}
