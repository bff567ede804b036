//! Expression trees. The nodes lie in one list, at 20 bytes each, so that a long text stays cheap.

use std::ops::Range;

/// The order of a bare list of coefficients, which is never guessed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoefficientOrder {
    /// The constant term first, as in the LMFDB and Sage.
    Ascending,
    /// The leading coefficient first, as in PARI's `Vec` and `Pol`.
    Descending,
}

/// What a text is read as. The names given are numbered first.
#[derive(Clone, Copy)]
pub enum Dialect<'a> {
    /// A run of letters is one name.
    Polynomial(Option<CoefficientOrder>),
    /// A run of letters is a product of these names, Greek names and single letters.
    Family(&'a [&'a str]),
}

/// A message, and the bytes that it is about.
pub type Fault = (String, Range<usize>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    /// The cyclotomic polynomial of the first argument, in the second.
    Cyclotomic,
    /// An unknown p-adic multiple of the argument.
    BigO,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Variable(u8),
    Negative,
    Reciprocal,
    Sum,
    Product,
    Power,
    /// The polynomial in this variable whose coefficients are the children.
    Coefficients(CoefficientOrder, u8),
    Call(Function),
}

/// The place of a node in its tree.
pub(crate) type Place = u32;
const NONE: Place = Place::MAX;

struct Stored {
    kind: Kind,
    start: u32,
    end: u32,
    child: Place,
    sibling: Place,
}

/// Siblings that have no parent yet.
#[derive(Clone, Copy)]
pub(crate) struct Siblings {
    pub first: Place,
    pub last: Place,
}

pub struct Tree<'a> {
    text: &'a str,
    nodes: Vec<Stored>,
    /// Each name, with the place where it first stands.
    pub variables: Vec<(String, Range<usize>)>,
}

impl<'a> Tree<'a> {
    pub(crate) fn new(text: &'a str, names: &[&str]) -> Self {
        Self {
            text,
            nodes: Vec::new(),
            variables: names.iter().map(|name| (name.to_string(), 0..0)).collect(),
        }
    }

    pub(crate) fn add(&mut self, kind: Kind, child: Option<Place>, span: Range<usize>) -> Place {
        let (start, end) = (span.start as u32, span.end as u32);
        self.nodes.push(Stored {
            kind,
            start,
            end,
            child: child.unwrap_or(NONE),
            sibling: NONE,
        });
        self.nodes.len() as Place - 1
    }

    pub(crate) fn append(&mut self, siblings: &mut Siblings, next: Place) {
        self.nodes[siblings.last as usize].sibling = next;
        siblings.last = next;
    }

    pub(crate) fn set_span(&mut self, place: Place, span: Range<usize>) {
        let node = &mut self.nodes[place as usize];
        (node.start, node.end) = (span.start as u32, span.end as u32);
    }

    pub(crate) fn at(&self, place: Place) -> Node<'_> {
        Node {
            tree: self,
            stored: &self.nodes[place as usize],
        }
    }

    /// A parent is stored after its children, so the root is the last node.
    pub fn root(&self) -> Node<'_> {
        self.at(self.nodes.len() as Place - 1)
    }
}

#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree<'a>,
    stored: &'a Stored,
}

impl<'a> Node<'a> {
    pub fn kind(self) -> Kind {
        self.stored.kind
    }

    pub fn span(self) -> Range<usize> {
        self.stored.start as usize..self.stored.end as usize
    }

    pub fn text(self) -> &'a str {
        &self.tree.text[self.span()]
    }

    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let node = move |place: Place| (place != NONE).then(|| self.tree.at(place));
        std::iter::successors(node(self.stored.child), move |child| {
            node(child.stored.sibling)
        })
    }

    /// Child `i`, which the kind of the node must provide for.
    pub fn child(self, i: usize) -> Self {
        self.children()
            .nth(i)
            .expect("the grammar counts the children")
    }

    /// The ASCII digits of a number.
    pub fn digits(self) -> std::borrow::Cow<'a, str> {
        match self.text() {
            plain if plain.bytes().all(|byte| byte.is_ascii_digit()) => plain.into(),
            other => other.chars().filter_map(crate::words::digit).collect(),
        }
    }

    pub fn fault(self, message: impl Into<String>) -> Fault {
        (message.into(), self.span())
    }
}
