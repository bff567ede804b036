//! The grammar of conditions, above that of sums.
//!
//! ```text
//! condition  = relation {("&&" | ",") relation} {"||" relation}
//! relation   = sum ["mod" product] [comparison sum [modulus] | "≡" sum {"," sum} modulus | "|" sum | "odd" | "even"]
//! modulus    = "(mod" sum ")" | "mod" product
//! ```
//!
//! gp gives `&&` and `||` one precedence, and most people do not, so `a || b && c` is refused.

use crate::grammar::{Parsed, Parser};
use crate::lexer::Token;
use crate::tree::{Kind, Operator, Place, Siblings};

impl Parser<'_> {
    /// A comma means "and" at the `top`, and ends an argument elsewhere.
    pub fn condition(&mut self, top: bool) -> Parsed {
        let and = if top { "∧,;" } else { "∧" };
        let mut all = self.siblings(Self::relation)?;
        while let Some(joiner) = self.take(and)? {
            if joiner == ';' && *self.peek() == Token::End {
                break;
            }
            if joiner != '∧' {
                self.eat('∧')?;
            }
            self.relation()
                .map(|next| self.tree.append(&mut all, next))?;
        }
        let mut any = self.siblings(|parser| Ok(parser.chain(Kind::All, all)))?;
        while self.eat('∨')? {
            self.relation()
                .map(|next| self.tree.append(&mut any, next))?;
        }
        let span = self.span();
        if self.take(and)?.is_some() {
            return Err((
                "\"and\" after \"or\" can be read in two ways; add brackets".into(),
                span,
            ));
        }
        Ok(self.chain(Kind::Any, any))
    }

    /// What follows "not": the word takes a whole relation, and gp's `!` only an atom.
    pub fn negated(&mut self) -> Parsed {
        if self.tree.is_letter_before(self.end) {
            self.relation()
        } else {
            self.atom()
        }
    }

    fn relation(&mut self) -> Parsed {
        let mut left = self.sum()?;
        if self.eat('m')? {
            left = self
                .product()
                .map(|modulus| self.pair(Kind::Binary(Operator::Remainder), left, modulus))?;
        }
        self.eat('i')?;
        let Some(sign) = self.take("=≠<≤>≥≡≢|∤oe")? else {
            return Ok(left);
        };
        let positive = match sign {
            'o' | 'e' => self.parent(Kind::Parity(sign == 'o'), left),
            '|' | '∤' => self
                .sum()
                .map(|right| self.pair(Kind::Divides, left, right))?,
            '<' | '≤' | '>' | '≥' => self.inequality(left, sign)?,
            _ => {
                let mut parts = Siblings {
                    first: left,
                    last: left,
                };
                self.residue(&mut parts)?;
                while "≡≢".contains(sign) && self.eat(',')? {
                    self.residue(&mut parts)?;
                }
                match (self.modulus()?, sign) {
                    (Some(modulus), _) => self.tree.append(&mut parts, modulus),
                    (None, '=') => return Ok(self.parent(Kind::Binary(Operator::Equal), left)),
                    (None, '≠') => return Ok(self.parent(Kind::Binary(Operator::Unequal), left)),
                    (None, _) => return Err(self.unexpected("a modulus, as in a ≡ 3 (mod 4)")),
                }
                self.parent(Kind::Congruent, left)
            }
        };
        Ok(if "≠≢∤".contains(sign) {
            self.parent(Kind::Not, positive)
        } else {
            positive
        })
    }

    fn inequality(&mut self, left: Place, sign: char) -> Parsed {
        let middle = self.sum()?;
        if let Some(second) = self.take(if "<≤".contains(sign) { "<≤" } else { "" })? {
            let mut parts = Siblings {
                first: left,
                last: left,
            };
            self.tree.append(&mut parts, middle);
            self.sum()
                .map(|right| self.tree.append(&mut parts, right))?;
            return Ok(self.parent(Kind::Between(sign == '<', second == '<'), left));
        }
        let operator = match sign {
            '<' => Operator::Less,
            '≤' => Operator::AtMost,
            '>' => Operator::Greater,
            _ => Operator::AtLeast,
        };
        Ok(self.pair(Kind::Binary(operator), left, middle))
    }

    fn residue(&mut self, parts: &mut Siblings) -> Parsed<()> {
        let either = self.eat('±')?;
        let value = self.sum().map(|value| {
            if either {
                self.parent(Kind::PlusOrMinus, value)
            } else {
                value
            }
        })?;
        self.tree.append(parts, value);
        Ok(())
    }

    fn modulus(&mut self) -> Parsed<Option<Place>> {
        let span = self.span();
        match self.take("mM")? {
            Some('m') => self.product().map(Some),
            Some(_) => self
                .sum()
                .and_then(|modulus| self.close('(', span).map(|()| Some(modulus))),
            None => Ok(None),
        }
    }
}
