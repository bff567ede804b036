//! Answers as keys and values. `keys` names them once, and each format is a [`Sink`].

mod csv;
mod export;
mod json;
mod keys;

pub use csv::{csv, csv_failure, csv_header};
pub use export::{System, export};
pub use json::{json, json_failure};

use montes_algebra::{BigInt, BigUint, Error, ZPoly};
use montes_family::Family;
use montes_order::Element;
use std::fmt;

/// A row of a file, or a member of a scan, that has no answer.
pub struct Failure<'a> {
    pub line: Option<u64>,
    pub member: Option<(&'a Family, Vec<BigInt>)>,
    pub label: Option<&'a str>,
    pub error: &'a Error,
}

impl fmt::Display for Failure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        if let Some((family, values)) = &self.member {
            let assignments: Vec<_> = family
                .parameters()
                .iter()
                .zip(values)
                .map(|(name, value)| format!("{name} = {value}"))
                .collect();
            write!(f, "{}: ", assignments.join(", "))?;
        }
        self.error.fmt(f)
    }
}

/// Takes a stream of keys and values, inside an object that is already open.
trait Sink: Sized {
    /// Whether the format has room for more than the main facts.
    const DETAILED: bool = false;

    /// Starts the value of a key, which needs no escaping.
    fn key(&mut self, name: &str) -> &mut Self;
    /// Starts item `place` of a list.
    fn item(&mut self, place: usize);
    fn open(&mut self, nest: Nest);
    fn close(&mut self, nest: Nest);
    fn integer(&mut self, n: &BigInt);
    fn count(&mut self, n: u64);
    fn truth(&mut self, value: Option<bool>);
    fn text(&mut self, text: &str);
    fn polynomial(&mut self, f: &ZPoly);
    fn element(&mut self, element: &Element);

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
    fn objects<T>(&mut self, items: impl IntoIterator<Item = T>, mut fill: impl FnMut(&mut Self, T)) {
        self.list(items, |sink, item| sink.object(|sink| fill(sink, item)));
    }

    fn parameters(&mut self, family: &Family, values: &[BigInt]) {
        let named = family.parameters().iter().zip(values);
        self.key("parameters").object(|sink| named.for_each(|(name, value)| sink.key(name).integer(value)));
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Nest {
    List,
    Object,
}
