//! JSON, one object a line.

use super::keys;
use super::sink::{Nest, Sink};
use montes_algebra::{BigInt, BigUint, Notation, ZPoly, push_count, push_integer, push_natural};
use montes_order::Element;
use montes_query::{Answer, Failure};

struct Json<'a> {
    out: &'a mut String,
    variable: &'a str,
    /// Whether the open object has no key yet.
    empty: bool,
}

pub fn json(out: &mut String, answer: &Answer, label: Option<&str>) {
    Json {
        out,
        variable: answer.variable(),
        empty: true,
    }
    .object(|sink| keys::answer(sink, answer, label));
    out.push('\n');
}

pub fn json_failure(out: &mut String, failure: &Failure) {
    Json {
        out,
        variable: "x",
        empty: true,
    }
    .object(|sink| keys::failure(sink, failure));
    out.push('\n');
}

/// With the text as an argument of its own, its length stays in a register.
#[inline(always)]
fn push_key(out: &mut String, name: &str, is_first: bool) {
    out.reserve(name.len() + 4);
    if is_first {
        out.push('"');
    } else {
        out.push_str(",\"");
    }
    out.push_str(name);
    out.push_str("\":");
}

impl Sink for Json<'_> {
    const LISTS_COEFFICIENTS: bool = true;

    #[inline(always)]
    fn key(&mut self, name: &str) -> &mut Self {
        push_key(self.out, name, std::mem::take(&mut self.empty));
        self
    }

    #[inline]
    fn item(&mut self, place: usize) {
        if place > 0 {
            self.out.push(',');
        }
    }

    #[inline]
    fn open(&mut self, nest: Nest) {
        self.out.push(if nest == Nest::List { '[' } else { '{' });
        self.empty = true;
    }

    #[inline]
    fn close(&mut self, nest: Nest) {
        self.out.push(if nest == Nest::List { ']' } else { '}' });
        self.empty = false;
    }

    #[inline]
    fn integer(&mut self, n: &BigInt) {
        self.out.push('"');
        push_integer(self.out, n);
        self.out.push('"');
    }

    #[inline]
    fn natural(&mut self, n: &BigUint) {
        self.out.push('"');
        push_natural(self.out, n);
        self.out.push('"');
    }

    fn number(&mut self, n: i64) {
        push_integer(self.out, &n.into());
    }

    #[inline(always)]
    fn count(&mut self, n: u64) {
        push_count(self.out, n);
    }

    #[inline]
    fn truth(&mut self, value: Option<bool>) {
        match value {
            Some(true) => self.out.push_str("true"),
            Some(false) => self.out.push_str("false"),
            None => self.out.push_str("null"),
        }
    }

    fn text(&mut self, text: &str) {
        self.out
            .push_str(&serde_json::Value::from(text).to_string());
    }

    #[inline]
    fn polynomial(&mut self, f: &ZPoly) {
        self.out.push('"');
        f.push_to(self.out, self.variable, Notation::Plain);
        self.out.push('"');
    }

    fn element(&mut self, element: &Element) {
        self.out.push_str("{\"numerator\":[");
        let mut written = 0;
        for (k, c) in element.terms() {
            self.item(written);
            (written..*k).for_each(|_| self.out.push_str("\"0\","));
            self.integer(c);
            written = k + 1;
        }
        self.out.push_str("],\"denominator\":");
        self.integer(element.denominator());
        self.out.push('}');
    }
}
