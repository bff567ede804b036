//! The systems that answers are exported to, and the punctuation of each.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Gp,
    Sage,
    Magma,
}

impl System {
    /// The one of these that is for this system.
    pub(super) fn pick<T>(self, gp: T, sage: T, magma: T) -> T {
        match self {
            Self::Gp => gp,
            Self::Sage => sage,
            Self::Magma => magma,
        }
    }

    /// Starts the list that many answers are gathered in.
    pub fn header(self) -> &'static str {
        self.pick(
            "results = List();\n",
            "results = []\n",
            "results := [* *];\n",
        )
    }

    pub fn comment(self) -> &'static str {
        self.pick("\\\\", "#", "//")
    }

    pub(super) fn assignment(self) -> &'static str {
        self.pick(" = ", " = ", " := ")
    }

    pub(super) fn end_of_statement(self) -> &'static str {
        self.pick(";\n", "\n", ";\n")
    }
}
