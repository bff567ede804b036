//! The steps inside the theorems: every point of a cell, unit denominators, the trace form, the field index.

use super::*;
use crate::{Engine, Truth};
use montes_algebra::{Budget, Error, Result, ZPoly};
use montes_order::Basis;

/// In each wrong case the centre of the cell has a maximal order, and some other point has not.
#[test]
fn a_table_is_tried_at_every_point() {
    assert!(proves_basis(
        "x^3+3*a*x+3",
        3,
        "v(a)==0",
        "; 0; 3; 1, x, x^2"
    ));
    for (family, p, given, basis) in [
        ("x^2+a", 2, "a%2==1", "; 0; 2; 1, x"),
        ("x^2+2*x+2*a+2", 2, "1", "; 0; 2; 1, x"),
        ("x^3-3*a-2", 3, "1", "; 0; 3; 1, x, x^2"),
        ("x^2-4*a-12", 2, "a%2==0", "; 1; 2; 1, x/2"),
    ] {
        assert!(!proves_basis(family, p, given, basis), "{family}");
    }
    assert!(!proves_splitting("x^2+x+a", 2, "x", "1", "1 1, 1 1"));
    assert!(proves_splitting("x^2+x+a", 2, "x", "a%2==0", "1 1, 1 1"));
}

#[test]
fn a_unit_of_the_cell_may_be_divided_by() {
    let proves_it = |t: &str| {
        let basis = format!("k=(v(D)-1)/2, t={t}; k; 1; 1, x, (x^2+t*x+t^2+a+1)/p^k");
        proves_basis(
            "x^3+(a+1)*x+b",
            0,
            "v(a)==0 && v(a+1)==0 && v(b)==0 && v(D)%2==1",
            &basis,
        )
    };
    assert!(proves_it("-3*b/(2*(a+1))") && !proves_it("-3*b*(a+1)/2"));
    let given = "v(a)==1 && v(b)==2 && v(D)==2";
    assert!(proves_basis(
        "x^2+a*x+b",
        0,
        given,
        "; 1; 0; 1, (x+p^2/(a+p^2))/p"
    ));
    assert!(!proves_basis(
        "x^2+a*x+b",
        0,
        given,
        "; 1; 0; 1, (x+p/(a+p^2))/p"
    ));
}

#[test]
fn the_trace_form_need_not_be_diagonal() {
    for (family, rest, basis) in [
        ("(x+1)^3-a", "0; 2", "1, x, x^2"),
        ("((x+1)^2-a)*((x+3)^2-a)", "0; 2", "1, x, x^2, x^3"),
        ("((x+2)^3-a)*(x-1)", "0; 2", "1, x, x^2, x^3"),
    ] {
        assert!(
            proves_basis(family, 0, "v(a)==1", &format!("; {rest}; {basis}")),
            "{family}"
        );
    }
    assert!(!proves_basis(
        "((x+2)^2-a)*(x-1)",
        0,
        "v(a)==2",
        "; 0; 2; 1, x, x^2"
    ));
}

#[test]
fn a_side_may_grow_and_have_a_point_on_it() {
    let given = "v(a)>=1 && a!=0 && v(b)==2*v(a) && v(unit(a)^2-4*unit(b))==0";
    assert!(proves_splitting(
        "x^2+a*x+b",
        0,
        "x",
        given,
        "1 1 y^2+unit(a)*y+unit(b)"
    ));
    assert!(!proves_splitting(
        "x^2+a*x+b",
        0,
        "x",
        given,
        "1 1 y^2+unit(b)"
    ));
}

#[test]
fn a_sketch_must_be_of_monic_factors_that_fit_in_the_degree() {
    let space = space("x^3+a*x+b");
    let given = "v(a)==0 && v(b)==0 && v(D)%2==1";
    let is_used = |phi: &str, omega: usize| {
        let sketch = Sketch {
            repeated: vec![(polynomial(&space, phi), omega)],
            ..Sketch::apart()
        };
        outcomes(&space, 0, given, &|cell| {
            Ok(sketch.splitting(cell)?.is_some())
        }) == [Ok(true)]
    };
    let double_root = "x*2*a+3*b over 2*a";
    assert!(is_used(double_root, 2));
    assert!(
        !is_used(double_root, 1)
            && !is_used(double_root, 4)
            && !is_used("x*2*a+3*b", 2)
            && !is_used("1", 2)
    );
}

/// An engine for which 2 splits completely in a cubic field, with v(i(K)) = 1.
struct Dedekind;

impl Engine for Dedekind {
    fn truth(&self, _: &ZPoly, _: &Prime, _: &Budget) -> Result<Truth> {
        Ok(Truth {
            v_index: 1,
            v_field_disc: 0,
            primes: vec![(1, 1); 3],
        })
    }

    fn basis(&self, _: &ZPoly, _: &Prime, _: &Budget) -> Result<Basis> {
        Err(Error::input("no basis is needed"))
    }

    fn field_index(&self, _: &ZPoly, _: &Prime, _: &Budget) -> Result<Option<u64>> {
        Ok(Some(1))
    }

    fn least_field_index(&self, _: &ZPoly, _: &Prime, _: &Budget) -> Result<u64> {
        Err(Error::input("the splitting fixes the value"))
    }

    fn is_index_divisor(&self, p: &Prime, splitting: &Splitting) -> bool {
        Plain::default().is_index_divisor(p, splitting)
    }

    fn is_irreducible(&self, _: &ZPoly, _: &Budget) -> Option<bool> {
        None
    }
}

#[test]
fn the_field_index_is_that_of_the_splitting_below_the_degree() {
    let space = space("x^3-x^2-2*x-a");
    let plain = Plain::with_bases(
        &space,
        &[
            ("v(a)==0", "; 0; 0; 1, x, x^2"),
            ("1", "; 1; 0; 1, x, (x^2+x)/2"),
        ],
    );
    let prover = Prover::new(&space, &Dedekind, &plain);
    let proves_it = |p: u64, given: &str, v: u64| {
        let ask = |cell: &Cell| {
            prover.answer(cell, &RowAnswer::FieldIndex(v), &mut KnownOrder::default())
        };
        outcomes(&space, p, given, &ask) == [Ok(())]
    };
    assert!(proves_it(2, "a%64==8", 1) && !proves_it(2, "a%64==8", 0));
    assert!(proves_it(2, "a%2==1", 0) && proves_it(3, "1", 0) && !proves_it(3, "1", 1));
    let primes_left = |cell: &Cell| {
        prover.field_index(cell, &mut KnownOrder::default())?;
        Ok([2, 3].map(|p| cell.primes().has(&prime(p))))
    };
    assert_eq!(outcomes(&space, 0, "1", &primes_left), [Ok([false, true])]);
}
