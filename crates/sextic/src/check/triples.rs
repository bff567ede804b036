//! One trinomial at one prime, three ways.

use crate::reduced::Reduced;
use crate::row::PaperRow;
use crate::{Tables, Trinomial};
use montes_algebra::{Budget, Error, Prime, Result};
use montes_newton::{Decomposition, PrimeIdeal};
use montes_order::{Basis, certify};

#[derive(Clone, Debug)]
pub struct Triple {
    pub f: Trinomial,
    pub p: Prime,
}

/// The engine's answer, which the certificate has accepted.
#[derive(Clone, Debug)]
pub struct Reference {
    pub v_poly_disc: u64,
    pub v_index: u64,
    pub v_field_disc: u64,
    pub basis: Basis,
}

/// A disagreement.
#[derive(Clone, Debug)]
pub struct Finding {
    /// The rows that apply, of which there should be one.
    pub rows: Vec<&'static str>,
    pub triple: Triple,
    pub problem: String,
}

impl Triple {
    pub fn rows<'t>(&self, tables: &'t Tables) -> Vec<&'t PaperRow> {
        let reduced = Reduced::new(&self.f, self.p.value());
        tables
            .table_for(self.p.value())
            .iter()
            .filter(|row| reduced.matches(row))
            .collect()
    }

    pub fn reference(&self) -> Result<Reference> {
        let (f, budget) = (self.f.polynomial(), &Budget::unlimited());
        let engine = Decomposition::new(&f, &self.p, budget)?;
        let (v_index, v_field_disc) = (
            engine.v_index(),
            PrimeIdeal::v_field_disc(&engine.primes(budget)?),
        );
        let basis = engine.basis(budget)?;
        let disc = certify(
            &f,
            &basis,
            &self.p.power(v_index),
            std::slice::from_ref(&self.p),
            budget,
        )?;
        if self.p.valuation(&disc) != Some(v_field_disc) {
            return Err(Error::check("the certificate rejects the engine's answer"));
        }
        Ok(Reference {
            v_poly_disc: 2 * v_index + v_field_disc,
            v_index,
            v_field_disc,
            basis,
        })
    }

    /// The label of the one row that applies, if all that it says is right.
    pub fn check(
        &self,
        tables: &Tables,
        reference: &Reference,
    ) -> std::result::Result<&'static str, Box<Finding>> {
        let rows = self.rows(tables);
        let problem = match rows[..] {
            [row] => match Reduced::new(&self.f, self.p.value()).case(row) {
                Err(error) => error.to_string(),
                Ok(case) if case.v_field_disc != reference.v_field_disc => {
                    format!(
                        "the row gives v(d_K) = {}, but it is {}",
                        case.v_field_disc, reference.v_field_disc
                    )
                }
                Ok(case)
                    if (case.v_poly_disc, case.v_index)
                        != (reference.v_poly_disc, reference.v_index) =>
                {
                    format!(
                        "the row gives v(D) = {}, but it is {}",
                        case.v_poly_disc, reference.v_poly_disc
                    )
                }
                Ok(case) if case.basis != reference.basis => {
                    let mut pairs = case.basis.elements().iter().zip(reference.basis.elements());
                    let (wrong, right) = pairs.find(|(a, b)| a != b).expect("the bases differ");
                    format!("the row's basis has {wrong} where it should have {right}")
                }
                Ok(_) => return Ok(row.label()),
            },
            _ => format!("{} rows apply", rows.len()),
        };
        Err(Box::new(Finding {
            rows: rows.iter().map(|row| row.label()).collect(),
            triple: self.clone(),
            problem,
        }))
    }

    /// The command that shows this triple, and fails if its answer is wrong.
    pub fn command(&self) -> String {
        format!(
            "montes sextic {} {} -p {} --certify",
            self.f.a(),
            self.f.b(),
            self.p
        )
    }
}
