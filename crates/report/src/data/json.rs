//! JSON, one object a line.

use super::keys;
use super::sink::{Nest, Sink};
use montes_algebra::{BigInt, BigUint, Notation, ZPoly, push_integer, push_natural};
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

impl Sink for Json<'_> {
    const LISTS_COEFFICIENTS: bool = true;

    #[inline(always)]
    fn key(&mut self, name: &str) -> &mut Self {
        if !std::mem::take(&mut self.empty) {
            self.out.push(',');
        }
        self.out.push('"');
        self.out.push_str(name);
        self.out.push_str("\":");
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

    #[inline]
    fn number(&mut self, n: i64) {
        match n {
            0..10 => self.out.push(char::from(b'0' + n as u8)),
            _ => push_integer(self.out, &n.into()),
        }
    }

    #[inline]
    fn truth(&mut self, value: Option<bool>) {
        self.out
            .push_str(value.map_or("null", |value| if value { "true" } else { "false" }));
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
