//! From the tree of a text to a typed formula.

use crate::formula::{Condition, Relation, Term};
use crate::vocabulary::{PRIMES, Vocabulary};
use montes_integer::{Prime, long};
use montes_syntax::{Dialect, Fault, Function, Kind, Node, Operator};

type Read<T> = Result<T, Fault>;

pub fn is_word(name: &str) -> bool {
    let dialect = Dialect::Condition(&[name]);
    let call = format!("{name}({name})");
    let tree = montes_syntax::parse(&call, dialect, &|| true);
    !tree.is_ok_and(|tree| tree.root().kind() == Kind::Product)
}

pub fn term(text: &str, vocabulary: &Vocabulary) -> Read<Term> {
    let names = vocabulary.names();
    let tree = montes_syntax::parse(text, Dialect::Condition(&names), &|| true)?;
    Reader(vocabulary).term(tree.root())
}

pub fn condition(text: &str, vocabulary: &Vocabulary) -> Read<Condition> {
    let names = vocabulary.names();
    let tree = montes_syntax::parse(text, Dialect::Condition(&names), &|| true)?;
    Reader(vocabulary).condition(tree.root())
}

struct Reader<'a>(&'a Vocabulary);

impl Reader<'_> {
    fn term(&self, node: Node) -> Read<Term> {
        let at = |i| self.term(node.child(i));
        let all = || -> Read<Vec<Term>> { node.children().map(|part| self.term(part)).collect() };
        Ok(match node.kind() {
            Kind::Number => Term::Integer(long::from_decimal(&node.digits()).into()),
            Kind::Variable(i) if node.text() != PRIMES => {
                self.0.meaning(self.0.names()[usize::from(i)])
            }
            Kind::Variable(_) | Kind::List => return Err(node.fault("a list is no number")),
            Kind::Negative => -at(0)?,
            Kind::Sum => Term::sum(all()?),
            Kind::Product => node.children().try_fold(Term::from(1), |before, next| {
                Read::Ok(match next.kind() {
                    Kind::Reciprocal => before / self.term(next.child(0))?,
                    _ => before * self.term(next)?,
                })
            })?,
            Kind::Power => at(0)?.pow(at(1)?),
            Kind::Binary(Operator::Quotient) => at(0)?.floor_div(at(1)?),
            Kind::Binary(Operator::Remainder) => at(0)? % at(1)?,
            Kind::Call(Function::Min) => Term::Min(all()?),
            Kind::Call(Function::Max) => Term::Max(all()?),
            Kind::Call(Function::Unit) => at(0)?.unit(),
            Kind::Call(Function::Kronecker) => Term::Kronecker(at(0)?.into(), at(1)?.into()),
            Kind::Call(_) => match all()?.get(1) {
                None | Some(Term::Prime) => at(0)?.valuation(),
                Some(Term::Integer(q)) => {
                    let q = Prime::new(q.clone()).map_err(|e| node.fault(e.to_string()))?;
                    Term::ValuationAt(q, at(0)?.into())
                }
                Some(_) => return Err(node.fault("a valuation is taken at p or at a prime")),
            },
            Kind::PlusOrMinus => at(0)?,
            _ => self.condition(node)?.into(),
        })
    }

    fn condition(&self, node: Node) -> Read<Condition> {
        let at = |i| self.term(node.child(i));
        let all = || -> Read<Vec<_>> { node.children().map(|part| self.condition(part)).collect() };
        let below = |strict| {
            if strict {
                Relation::Less
            } else {
                Relation::AtMost
            }
        };
        Ok(match node.kind() {
            Kind::All => Condition::all(all()?),
            Kind::Any => Condition::any(all()?),
            Kind::Not => !self.condition(node.child(0))?,
            Kind::Binary(Operator::Equal) if node.child(0).text() == PRIMES => {
                self.primes(node.child(1))?
            }
            Kind::Binary(Operator::Unequal) if node.child(0).text() == PRIMES => {
                !self.primes(node.child(1))?
            }
            Kind::Binary(Operator::Equal) => at(0)?.equals(at(1)?),
            Kind::Binary(Operator::Unequal) => at(0)?.differs_from(at(1)?),
            Kind::Binary(Operator::Less) => at(0)?.compare(Relation::Less, at(1)?),
            Kind::Binary(Operator::Greater) => at(0)?.compare(Relation::Greater, at(1)?),
            Kind::Binary(Operator::AtMost) => at(0)?.at_most(at(1)?),
            Kind::Binary(Operator::AtLeast) => at(0)?.at_least(at(1)?),
            Kind::Between(first, second) => {
                let low = at(0)?.compare(below(first), at(1)?);
                low.and(at(1)?.compare(below(second), at(2)?))
            }
            Kind::Congruent => {
                let modulus = node.children().count() - 1;
                let mut residues = Vec::new();
                for residue in node.children().take(modulus).skip(1) {
                    residues.push(self.term(residue)?);
                    if residue.kind() == Kind::PlusOrMinus {
                        residues.push(-self.term(residue)?);
                    }
                }
                let (value, modulus) = (at(0)?, at(modulus)?);
                let leaves = |r| ((value.clone() - r) % modulus.clone()).equals(0);
                Condition::any(residues.into_iter().map(leaves))
            }
            Kind::Divides => (at(1)? % at(0)?).equals(0),
            Kind::Parity(odd) => (at(0)? % 2).equals(i64::from(odd)),
            _ => match self.term(node)? {
                one if one.is_one() => Condition::ALWAYS,
                zero if zero.is_zero() => Condition::NEVER,
                other => other.differs_from(0),
            },
        })
    }

    fn primes(&self, list: Node) -> Read<Condition> {
        let is_pair = |pair: Node| pair.kind() == Kind::List && pair.children().count() == 2;
        if list.kind() != Kind::List || !list.children().all(is_pair) {
            return Err(list.fault("primes is a list of pairs [e, f]"));
        }
        let pair = |pair: Node| Ok((self.term(pair.child(0))?, self.term(pair.child(1))?));
        Ok(Condition::Primes(
            list.children().map(pair).collect::<Read<_>>()?,
        ))
    }
}
