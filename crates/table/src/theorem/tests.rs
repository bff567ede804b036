//! Each theorem on cases from the literature, and on near misses.

mod steps;

use super::polygon::Polygons;
use super::*;
use crate::testing::*;
use crate::{Part, RowAnswer, Substitution};
use montes_algebra::laurent::Laurent;

fn proves(space: &Space, plain: &Plain, p: u64, given: &str, answer: &RowAnswer) -> bool {
    let prover = plain.prover(space);
    outcomes(space, p, given, &|cell| {
        prover.answer(cell, answer, &mut KnownOrder::default())
    }) == [Ok(())]
}

fn proves_basis(family: &str, p: u64, given: &str, basis: &str) -> bool {
    let space = space(family);
    proves(
        &space,
        &Plain::default(),
        p,
        given,
        &RowAnswer::Basis(formulas(&space, basis)),
    )
}

#[test]
fn a_right_basis_is_proved() {
    let near_zero = "k=(v(D)-1)/2, t=-3*b/(2*a); k; 1; 1, x, (x^2+t*x+t^2+a)/p^k";
    for (family, p, given, basis) in [
        ("x^2-a", 2, "a%4==1", "; 1; 0; 1, (x+1)/2"),
        ("x^2-a", 2, "a%4==3", "; 0; 2; 1, x"),
        ("x^2-a", 2, "v(a)%2==1", "k=(v(a)-1)/2; k; 3; 1, x/2^k"),
        ("x^3-a", 3, "a%9==1", "; 1; 1; 1, x, (x^2+x+1)/3"),
        ("x^3-a", 3, "v(a)==2", "; 1; 5; 1, x, x^2/3"),
        ("x^3-a", 0, "v(a)==2", "; 1; 2; 1, x, x^2/p"),
        ("x^3-a", 101, "v(a)==2", "; 1; 2; 1, x, x^2/p"),
        ("x^3-a", 5, "a%125==50", "; 1; 2; 1, 3*x, (a+1)*x^2/p"),
        (
            "x^7-a",
            7,
            "v(a)==2",
            "; 3; 13; 1, x, x^2, x^3, x^4/7, x^5/7, x^6/7",
        ),
        (
            "x^7-a",
            7,
            "a%49==2",
            "; 0; 7; 1, x, x^2, x^3, x^4, x^5, x^6",
        ),
        ("x^3+a*x+b", 0, "v(a)==0 && v(b)==0 && v(D)%2==1", near_zero),
        ("x^3+a*x+b", 0, "v(a)==1 && v(b)>=2", "; 1; 1; 1, x, x^2/p"),
        (
            "x^2+a*x+b",
            0,
            "v(a)==1 && v(b)==2 && v(D)==2",
            "; 1; 0; 1, (x+p/(1+a))/p",
        ),
        ("3*x^2-a", 0, "v(a)==3", "; 1; 1; 1, x/p"),
    ] {
        assert!(
            proves_basis(family, p, given, basis),
            "{family}, {given}: {basis}"
        );
    }
}

#[test]
fn a_wrong_basis_is_not() {
    for (family, p, given, basis) in [
        ("x^2-a", 2, "a%4==1", "; 0; 2; 1, x"),
        ("x^2-a", 2, "a%2==1", "; 0; 2; 1, x"),
        ("x^2-a", 2, "a%4==3", "; 1; 0; 1, (x+1)/2"),
        ("x^2-a", 2, "a%4==1", "; 1; 0; 1, x/2"),
        ("x^2-a", 2, "a%4==1", "; 0; 0; 1, (x+1)/2"),
        ("x^2-a", 2, "a%4==1", "; 1; 2; 1, (x+1)/2"),
        ("x^2-a", 2, "a%4==1", "; 1; 0; 1"),
        ("x^2-a", 2, "a%4==1", "; 1; 0; (x+1)/2, 1"),
        ("x^2-a", 0, "v(a)==2", "; 1; 0; p, x/p^2"),
        ("x^2-a", 0, "v(a)==2", "; 0; 2; 1, x"),
        ("x^2-a", 0, "v(a)==2", "; 1; 0; 1, (x+1)/p"),
        ("x^2-a", 0, "v(a)>=2", "; 1; 0; 1, x/p"),
        ("x^2-a", 0, "v(a)%2==0", "k=v(a)/2; k; 0; 1, (x+1)/p^k"),
        ("x^2-a", 0, "v(a)==2", "; 1; 0; 1, (x+p/(1-a/p^2))/p"),
        ("x^3-a", 3, "a%9==1", "; 0; 3; 1, x, x^2"),
        ("x^3-a", 0, "v(a)==2", "; 0; 4; 1, x, x^2"),
        (
            "x^3+a*x+b",
            0,
            "v(a)==0 && v(b)==0 && v(D)==2",
            "; 0; 2; 1, x, x^2",
        ),
        (
            "x^3+a*x+b",
            11,
            "v(a)==0 && v(b)==0 && v(D)==2",
            "; 0; 2; 1, x, x^2",
        ),
        (
            "x^7-a",
            7,
            "v(a)==2",
            "; 2; 15; 1, x, x^2, x^3, x^4, x^5/7, x^6/7",
        ),
        (
            "x^7-a",
            7,
            "a%49==1",
            "; 0; 7; 1, x, x^2, x^3, x^4, x^5, x^6",
        ),
        ("3*x^2-a", 3, "v(a)==0", "; 0; 1; 1, x"),
        ("x^2-a/3", 3, "v(a)==1", "; 0; 0; 1, x"),
    ] {
        assert!(
            !proves_basis(family, p, given, basis),
            "{family}, {given}: {basis}"
        );
    }
}

#[test]
fn dedekinds_criterion_is_decided_by_remainders_and_by_the_discriminant() {
    for (family, p, given, is_maximal) in [
        ("x^100-a", 2, "a%4==3 || v(a)==1", true),
        ("x^100-a", 2, "a%4==1 || v(a)>=2", false),
        ("x^100-a", 0, "v(a)<=1", true),
        ("x^100-a", 0, "v(a)>=2", false),
        ("x^5-a", 5, "v(a^5-a)==1", true),
        ("x^5-a", 5, "v(a^5-a)>=2", false),
        (
            "x^4+a*x^2+b",
            0,
            "v(a)==0 && v(b)==0 && v(a^2-4*b)==1",
            true,
        ),
        (
            "x^4+a*x^2+b",
            7,
            "v(a)==0 && v(b)==0 && v(a^2-4*b)>=2",
            false,
        ),
        ("x^4+a*x^2+b", 0, "v(a)>=1 && v(b)==1", true),
        ("x^4+a*x^2+b", 0, "v(a)==0 && v(b)==2", false),
    ] {
        assert_eq!(
            outcomes(&space(family), p, given, &is_root_maximal),
            [Ok(is_maximal)],
            "{family}, {given}"
        );
    }
}

#[test]
fn a_pth_power_modulo_p_is_decided_by_its_resultant() {
    for (family, given, is_maximal) in [
        ("x^11-a", "v(a)==0 && v(a^11-a)==1", true),
        ("x^11-a", "v(a)==0 && v(a^11-a)>=2", false),
        // Here G has two roots.
        ("x^22-1+11*(b-1)", "v(b-1)==0", true),
        ("x^22-1+11*(b-1)", "v(b-1)>=1", false),
        // x divides f once, and then twice.
        ("x^12-x+11*b", "v(b)==0", true),
        ("x^12-x+121*b+11*x", "v(b)>=0", true),
        ("x^13-x^2+121*b+11*x", "v(b)>=0", false),
        ("x^13-x^2+11*b", "v(b)==0", true),
    ] {
        let by_resultant = |cell: &Cell| Ok(Frobenius::decide(cell)?.unwrap());
        assert_eq!(
            outcomes(&space(family), 11, given, &by_resultant),
            [Ok(is_maximal)],
            "{family}, {given}"
        );
    }
    // The first is no p-th power, and the second is one of a square.
    for family in ["x^12+x+1+11*a", "x^22+2*x^11+1+11*a"] {
        let applies = |cell: &Cell| Ok(Frobenius::on(cell)?.is_some());
        assert_eq!(outcomes(&space(family), 11, "0==0", &applies), [Ok(false)]);
    }
}

#[test]
fn the_discriminant_decides_only_at_primes_that_divide_no_exponent() {
    for (family, given, set_aside) in [
        ("x^6*(x+1)-a", "v(a)==1", [2, 3]),
        ("(x+1)^3*(x+2)^2*(x+3)-a", "v(a)==1", [2, 3]),
        ("(x^2+1)^3-a", "v(a)==1 && v(a-1)==0", [2, 3]),
    ] {
        let space = space(family);
        let is_set_aside = |cell: &Cell| {
            is_root_maximal(cell)?;
            Ok(set_aside.map(|p| cell.primes().has(&prime(p))))
        };
        assert_eq!(
            outcomes(&space, 0, given, &is_set_aside),
            [Ok([false, false])]
        );
    }
}

#[test]
fn ores_theorem_counts_the_points_of_a_regular_polygon() {
    let index = |family: &str, p: u64, given: &str| {
        outcomes(&space(family), p, given, &|cell| {
            Polygons::plain(cell).index()
        })
    };
    assert_eq!(index("x^6+a*x+b", 7, "v(a)==3 && v(b)==4"), [Ok(Some(7))]);
    assert_eq!(index("x^6+a*x+b", 7, "v(a)==2 && b==0"), [Ok(Some(4))]);
    assert_eq!(index("x^2+a", 2, "v(a)==2"), [Ok(None)]);
    assert_eq!(index("x^2+a", 3, "v(a)%2==1"), [Ok(None)]);
}

fn parts(space: &Space, text: &str) -> RowAnswer {
    let part = |text: &str| {
        let fields: Vec<&str> = text.split_whitespace().collect();
        let factors_of = fields
            .get(2)
            .map(|g| words(space).with("y").term(g).unwrap());
        Part {
            e: fields[0].parse().unwrap(),
            f: fields[1].parse().unwrap(),
            factors_of,
        }
    };
    RowAnswer::Splitting(text.split(',').map(part).collect())
}

/// Whether "e f polynomial, …" is proved, with a sketch in which φ is repeated.
fn proves_splitting(family: &str, p: u64, phi: &str, given: &str, stated: &str) -> bool {
    let space = space(family);
    let mut plain = Plain::with_bases(
        &space,
        &[
            ("p==2 && a%4==1", "; 1; 0; 1, (x+1)/2"),
            ("p==2", "; 0; v(D); 1, x"),
        ],
    );
    plain.sketches.push(Sketch {
        repeated: vec![(polynomial(&space, phi), 2)],
        ..Sketch::apart()
    });
    proves(&space, &plain, p, given, &parts(&space, stated))
}

#[test]
fn a_splitting_is_proved_just_if_it_is_right() {
    let double_root = "x*2*a+3*b over 2*a";
    let units = "v(a)==0 && v(b)==0";
    let even = &format!("{units} && v(a^2-4*b)>0 && v(a^2-4*b)%2==0");
    let inert = &format!("{even} && kronecker(unit(a^2-4*b),p)==-1");
    for (family, p, phi, given, right, wrong) in [
        ("x^2-a", 2, "x", "a%8==1", "1 1, 1 1", "1 2"),
        ("x^2-a", 2, "x", "a%8==5", "1 1 y^2+y+1", "1 1 y^2+1"),
        ("x^2-a", 2, "x", "a%4==3", "2 1", "2 1, 1 1"),
        ("x^2-a", 5, "x", "a%5==2", "1 2", "1 1 5*y^2+y+1, 1 1"),
        ("x^5-a", 5, "x", "a%25==2", "5 1", "1 5"),
        ("x^2-a", 0, "x", "v(a)==0", "1 1 3*y^2-3*a+p", "1 1 y^2+a"),
        (
            "x^2-a",
            0,
            "x",
            "v(a)%2==0 && a!=0",
            "1 1 y^2-unit(a)",
            "1 1 p*y^2-p*unit(a)",
        ),
        (
            "x^6-a",
            0,
            "x",
            "v(a)==2",
            "3 1 y^2-unit(a)",
            "3 2 y^2-unit(a)",
        ),
        ("x^3+a*x+b", 0, "x", "v(a)==1 && v(b)>=2", "1 1, 2 1", "2 1"),
        (
            "x^3+a*x+b",
            0,
            "x",
            "v(a)==2 && v(b)==3 && v(D)==6",
            "1 1 y^3+a/p^2*y+unit(b)",
            "1 1 y^3+unit(b)",
        ),
        (
            "x^3+a*x+b",
            0,
            double_root,
            &format!("{units} && v(D)%2==1"),
            "1 1, 2 1",
            "3 1",
        ),
        (
            "x^3+a*x+b",
            0,
            double_root,
            &format!("{units} && v(D)==2"),
            "1 1, 1 1 -9*b/(2*a)*y^2+unit(b*D/(8*a^3))",
            "1 1, 2 1",
        ),
        (
            "x^4+a*x^2+b",
            0,
            "x^2+a/2",
            &format!("{units} && v(a^2-4*b)==1"),
            "2 1 y^2+a/2",
            "2 1 y^2-a/2",
        ),
        ("x^4+a*x^2+b", 0, "x^2+a/2", inert, "1 2, 1 2", "1 4"),
        (
            "x^4+a*x^2+b",
            0,
            "x^2+a/2",
            &format!("{even} && kronecker(unit(a^2-4*b),p)==1"),
            "1 1 y^2+a/2, 1 1 y^2+a/2",
            "1 2, 1 2",
        ),
        (
            "x^4+a*x^2+b",
            0,
            "x^2+a/2",
            "v(a)==1 && v(b)==2 && v(a^2-4*b)==4",
            "2 1 y^2-unit(a^2-4*b)/4",
            "2 2",
        ),
        (
            "x^4+a*x^2+b",
            0,
            "x^2+a/2",
            "v(a)==1 && v(b)==2 && v(a^2-4*b)==3",
            "2 1 y^2+unit(a/2)*unit(a^2-4*b)/4",
            "2 1 y^2-unit(a/2)*unit(a^2-4*b)/4",
        ),
        (
            "x^6+a*x^3+b",
            0,
            "x^3+a/2",
            &format!("{inert} && p%3==1"),
            "1 2 y^3+a/2",
            "1 2, 1 2, 1 2",
        ),
        (
            "x^6+a*x^3+b",
            0,
            "x^3+a/2",
            &format!("{inert} && p%3==2"),
            "1 2, 1 2, 1 2",
            "1 2 y^3+a/2",
        ),
        (
            "x^8+a*x^4+b",
            0,
            "x^4+a/2",
            &format!("{inert} && kronecker(-2*a,p)==1"),
            "1 2, 1 2, 1 2, 1 2",
            "1 4, 1 4",
        ),
        (
            "x^8+a*x^4+b",
            0,
            "x^4+a/2",
            &format!("{inert} && p%4==3"),
            "1 2, 1 2, 1 2, 1 2",
            "1 4, 1 4",
        ),
        (
            "x^8+a*x^4+b",
            0,
            "x^4+a/2",
            &format!("{inert} && p%4==1 && kronecker(-2*a,p)==-1"),
            "1 4, 1 4",
            "1 2, 1 2, 1 2, 1 2",
        ),
    ] {
        assert!(
            proves_splitting(family, p, phi, given, right),
            "{family}, {given}: {right}"
        );
        assert!(
            !proves_splitting(family, p, phi, given, wrong),
            "{family}, {given}: {wrong}"
        );
    }
}

#[test]
fn a_wrong_sketch_gives_nothing() {
    let space = space("x^3+a*x+b");
    for phi in ["x", "x-1", "x*2*a-3*b over 2*a", "x^2+a", "2*x+a", "x+p"] {
        let sketch = Sketch {
            repeated: vec![(polynomial(&space, phi), 2)],
            ..Sketch::apart()
        };
        let given = "a%7==4 && b%7==5 && v(D)==1";
        for outcome in outcomes(&space, 7, given, &|cell| sketch.splitting(cell)) {
            assert!(!matches!(outcome, Ok(Some(_))), "{phi}");
        }
    }
    // Seen from the double root, the polygon is regular.
    let sketch = Sketch {
        centre: Laurent::integer(-1),
        ..Sketch::apart()
    };
    let counts = outcomes(&space, 7, "a%7==4 && b%7==5 && v(D)==1", &|cell| {
        Ok(sketch.splitting(cell)?.map(|found| found.0.len()))
    });
    assert_eq!(counts, [Ok(Some(2))]);
}

#[test]
fn a_substitution_must_give_an_integral_member() {
    let space = space("x^2+a*x+b");
    let proves_it = |given: &str, scale: u32, terms: [&str; 3]| {
        let [shift, a, b] = terms.map(|text| words(&space).term(text).unwrap());
        proves(
            &space,
            &Plain::default(),
            0,
            given,
            &RowAnswer::Rescaled(Substitution {
                scale,
                shift,
                becomes: vec![a, b],
            }),
        )
    };
    assert!(proves_it("v(a)>=1 && v(b)>=2", 1, ["0", "a/p", "b/p^2"]));
    assert!(proves_it(
        "v(a)>=1 && v(b)>=2",
        1,
        ["p", "a/p+2", "b/p^2+a/p+1"]
    ));
    assert!(!proves_it("v(a)>=1 && v(b)>=1", 1, ["0", "a/p", "b/p^2"]));
    assert!(!proves_it("v(a)>=1 && v(b)>=2", 1, ["0", "a/p", "b/p"]));
    assert!(!proves_it("v(a)>=2 && v(b)>=4", 2, ["0", "a/p", "b/p^2"]));
    assert!(!proves_it("1", 0, ["0", "a", "b"]));
}

#[test]
fn the_field_is_studied_as_far_as_a_condition_needs() {
    let holds = |family: &str, p: u64, given: &str, text: &str| {
        let space = space(family);
        let bases = [("v(a)%2==1", "k=(v(a)-1)/2; k; 1; 1, x/p^k")];
        let plain = Plain::with_bases(&space, &bases);
        let (prover, asked) = (plain.prover(&space), condition(&space, text));
        outcomes(&space, p, given, &|cell| {
            prover.truth(cell, &asked, &mut KnownOrder::default())
        })
    };
    for (family, p, given, text) in [
        (
            "x^2-a",
            0,
            "v(a)==1",
            "v_index==0 && v_field_disc==1 && v_field_index==0 && common_index_divisor==0",
        ),
        ("x^2-a", 0, "v(a)>=2", "v_index>0"),
        (
            "x^2-a",
            0,
            "v(a)%2==1",
            "2*v_index+1==v(a) && v_field_disc==1 && primes==[[2,1]]",
        ),
        (
            "x^2-a",
            0,
            "v(a)==3",
            "v_index==1 && v_field_index==0 && common_index_divisor==0",
        ),
        ("x^2-a", 0, "kronecker(a,p)==-1", "primes==[[1,2]]"),
        ("x^2-a", 11, "kronecker(a,p)==1", "primes==[[1,1],[1,1]]"),
        ("x^3-a", 0, "v(a)==0 && p%3==2", "primes==[[1,1],[1,2]]"),
        (
            "x^3-a",
            0,
            "v(a)==0 && p%3==1",
            "primes==[[1,3]] || primes==[[1,1],[1,1],[1,1]]",
        ),
        ("x^3-a", 13, "a%13==2", "primes==[[1,3]]"),
    ] {
        assert_eq!(
            holds(family, p, given, text),
            [Ok(true)],
            "{family}, {given}: {text}"
        );
    }
    assert!(
        holds("x^3-a", 0, "v(a)==0 && p%3==1", "primes==[[1,3]]")
            .iter()
            .all(Result::is_err)
    );
    assert!(
        holds("x^2-a", 0, "v(a)==2", "v_index==1")
            .iter()
            .all(Result::is_err)
    );
}

#[test]
fn only_the_offsets_that_meet_the_equation_are_tried() {
    use crate::cell::Split;
    use crate::space::COFACTOR;
    let space = space("x^2+a*x+b");
    let plain = Plain::default();
    let ground = ground(&space, 7);
    let points = |related: &str, basis: &str| {
        let relate = Split::Relate(polynomial(&space, related));
        let cell = Cell::whole(&ground).split(&relate).unwrap().remove(0);
        let basis = formulas(&space, basis);
        let scope = crate::Scope::of_formulas(&cell, &basis);
        let elements = order::elements_of(&scope, &basis).unwrap();
        let structure = plain.prover(&space).structure(&cell, &elements).unwrap();
        let table = offsets::Offsets::new(&cell, &structure, &prime(7), 1).unwrap();
        let points = table.refinements(Default::default(), 0).unwrap();
        let offsets = points
            .iter()
            .map(|point| (point[A], point[B], point[COFACTOR]));
        offsets.collect::<Vec<_>>()
    };
    // The table has only a and the cofactor, so an equation that has b rules out nothing.
    assert_eq!(points("a^2-4*b", "; 0; 0; 1, x").len(), 49);
    let found = points("a^2+b^2+1", "; 0; 0; 1, x+2*a");
    assert_eq!(found.len(), 49);
    for (a, b) in itertools::iproduct!(0..7, 0..7) {
        assert!(found.contains(&(a, b, (a * a + b * b + 1) % 7)));
    }
}

/// Dedekind's cubic x³ - x² - 2x - 8 and its neighbours: every index is even, and some are not multiples of 4.
#[test]
fn a_witness_is_found_just_if_an_index_can_be_so_small() {
    let space = space("x^3-x^2-2*x-a");
    let plain = Plain::with_bases(&space, &[("1", "; 1; 0; 1, x, (x^2+x)/2")]);
    let prover = plain.prover(&space);
    let has_witnesses = |digits: u64| {
        let ask = |cell: &Cell| {
            let structure = prover.table_of_order(cell, &mut KnownOrder::default())?;
            offsets::Offsets::new(cell, &structure, &prime(2), digits)?.require_witnesses()
        };
        outcomes(&space, 2, "a%64==8", &ask) == [Ok(())]
    };
    assert!(!has_witnesses(1) && has_witnesses(2) && has_witnesses(3));
}

#[test]
fn a_verdict_on_the_root_is_proved_just_if_it_is_right() {
    let space = space("x^2-a");
    let proves_it = |given, is_maximal| {
        proves(
            &space,
            &Plain::default(),
            2,
            given,
            &RowAnswer::Maximal(is_maximal),
        )
    };
    assert!(proves_it("a%4==3", true) && proves_it("a%4==1", false));
    assert!(!proves_it("a%4==3", false) && !proves_it("a%2==1", true));
}
