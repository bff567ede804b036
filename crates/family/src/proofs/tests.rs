//! What the arguments say of all the members of a case, against the engine at some of them.

use super::{find_arguments, prove_arguments};
use crate::engine::Montes;
use crate::tables::find_table;
use itertools::Itertools;
use montes_algebra::{BigInt, BigRational, Budget, Prime, QPoly, ZPoly};
use montes_condition::evaluate::exponent_in;
use montes_condition::{Condition, Member, Term, Vocabulary, coefficients};
use montes_integer::random::Random;
use montes_newton::ore::PhiPolygon;
use montes_order::Element;
use montes_table::{
    CaseDraft, Column, Engine, Example, Factorisation, Family, Method, PolygonDraft,
    ProvedArguments, ProvedCase, ProvedPolygon, ProvedTable, Reasoning, RowAnswer, Specimen,
    Weight,
};
use std::collections::BTreeMap;

const MEMBERS_OF_A_ROW: usize = 30;

fn table(family: &str, column: Column, p: Option<u64>) -> ProvedTable {
    let p = p.map(|p| Prime::new(p).unwrap());
    let family = Family::parse(family).unwrap();
    find_table(
        &family,
        column,
        p.as_ref(),
        &Condition::ALWAYS,
        &Budget::unlimited(),
    )
    .unwrap()
}

/// One member of a case, with the letters of its row and of its φ.
struct Trial<'a> {
    member: Specimen<'a>,
    variable: &'a str,
    f: ZPoly,
}

impl Trial<'_> {
    fn number(&self, term: &Term) -> Option<BigRational> {
        term.at(&self.member).unwrap().into_number()
    }

    fn integer(&self, term: &Term) -> Option<i64> {
        self.number(term)
            .map(|n| n.to_integer().try_into().unwrap())
    }

    fn polynomial(&self, term: &Term) -> QPoly {
        QPoly::new(coefficients(term, self.variable, &self.member).unwrap())
    }

    fn identities(&self, polygon: &ProvedPolygon) {
        let expansion = &polygon.expansion;
        let powers = expansion.digits.iter().rev().zip(0..);
        let sum =
            Term::sum(powers.map(|(digit, k)| digit.term.clone() * expansion.phi.clone().pow(k)));
        let f = self
            .f
            .coefficients()
            .iter()
            .cloned()
            .map(BigRational::from)
            .collect_vec();
        assert_eq!(self.polynomial(&sum).coefficients(), f);
        for digit in &expansion.digits {
            assert_eq!(self.polynomial(&digit.term), self.polynomial(digit.value()));
        }
    }

    fn heights(&self, polygon: &ProvedPolygon, Weight { h, e }: Weight) {
        let expansion = &polygon.expansion;
        for (i, relation, stated) in &polygon.points {
            let digit = self.polynomial(&expansion.digits[*i].term);
            let terms = digit.coefficients().iter().zip(0..);
            let values =
                terms.filter_map(|(c, j)| Some(e * exponent_in(c, self.member.prime())? + h * j));
            let height = values
                .min()
                .map(|least| least - h * (i * expansion.degree) as i64);
            let height = height.map_or(Term::from(0).valuation(), Term::from);
            assert_eq!(
                height.compare(*relation, stated.clone()).at(&self.member),
                Some(true)
            );
        }
    }

    /// Whether the engine draws this polygon, which it does if φ is irreducible modulo p.
    fn agrees_with_ore(&self, polygon: &ProvedPolygon) -> bool {
        let phi = self.polynomial(&polygon.expansion.phi);
        let Ok(own) = PhiPolygon::new(&self.f, self.member.prime(), &phi, &Budget::unlimited())
        else {
            return false;
        };
        let vertices = polygon
            .vertices
            .iter()
            .filter_map(|(i, height)| Some((*i, self.integer(height)?)));
        assert_eq!(own.vertices, vertices.collect_vec());
        assert_eq!(
            (own.multiplicity, Some(own.index as i64)),
            (polygon.exponent, self.integer(&polygon.index))
        );
        assert!(own.is_regular());
        for (edge, side) in own.edges.iter().zip(&polygon.sides) {
            assert_eq!(
                (edge.start.0, edge.end.0, edge.e),
                (side.left, side.right, side.e)
            );
        }
        true
    }

    /// Each quotient, over p to the floor of its bound, lies in the engine's maximal order.
    fn quotients(&self, polygon: &ProvedPolygon) {
        let p = self.member.prime();
        let order = Montes.basis(&self.f, p, &Budget::unlimited()).unwrap();
        for (i, bound) in &polygon.bounds {
            let numerator =
                Element::of(&self.polynomial(&polygon.expansion.quotients[*i])).numerator();
            let element =
                Element::fraction(&numerator, p.power(self.integer(bound).unwrap() as u64));
            assert!(order.coordinates(&element).is_some());
        }
    }

    fn polygons(&mut self, found: &Factorisation) -> &'static str {
        let mut index = found.first_index;
        let mut rule = "second order";
        for polygon in &found.polygons {
            if let Some((name, root)) = &polygon.expansion.letter {
                self.member.define(name, root);
            }
            self.identities(polygon);
            self.heights(polygon, found.weight);
            self.quotients(polygon);
            if found.weight == Weight::GAUSS {
                rule = if self.agrees_with_ore(polygon) {
                    "irreducible φ"
                } else {
                    "reducible φ"
                };
            }
            index += self.integer(&polygon.index).unwrap();
        }
        let truth = self.member.truth().unwrap();
        assert_eq!(index, truth.v_index as i64);
        // Each residue degree counts as so many primes with its e.
        let mut stated = vec![1; found.cofactor_degree];
        for polygon in &found.polygons {
            let e = found.weight.e as usize;
            for side in &polygon.sides {
                stated.extend(vec![side.e * e; side.degree * polygon.expansion.degree / e]);
            }
        }
        let actual = truth.primes.iter().flat_map(|&(e, f)| vec![e; f]);
        assert_eq!(
            stated.into_iter().sorted().collect_vec(),
            actual.sorted().collect_vec()
        );
        rule
    }

    /// Checks a case, and names the rule that it used.
    fn case(&mut self, case: &ProvedCase) -> &'static str {
        let v_index = self.member.truth().unwrap().v_index;
        if let Some(v_disc) = &case.v_disc {
            assert_eq!(
                self.number(v_disc),
                self.number(&Term::Discriminant.valuation())
            );
        }
        match &case.reasoning {
            Reasoning::Discriminant => {
                assert!(self.integer(&Term::Discriminant.valuation()) <= Some(1));
                "discriminant"
            }
            Reasoning::Polygons(found, _) => self.polygons(found),
            Reasoning::Dedekind(found) => {
                self.polygons(found);
                assert_eq!(v_index, 0);
                "Dedekind"
            }
            Reasoning::Square(_) => {
                assert!(v_index > 0);
                "square"
            }
            Reasoning::Order => "order",
        }
    }
}

/// Tries members that lie p-adically near each row's example, and counts the uses of each rule.
fn try_members(arguments: &ProvedArguments, uses: &mut BTreeMap<&'static str, usize>) {
    let (family, budget) = (arguments.table().family(), Budget::unlimited());
    let mut random = Random::new(26);
    for example in arguments.rows().filter_map(|(row, _)| row.example.as_ref()) {
        for _ in 0..MEMBERS_OF_A_ROW {
            let moved =
                |value: &BigInt| value + example.p.power(random.below(9)) * random.between(-30, 30);
            let near = Example {
                p: example.p.clone(),
                parameters: example.parameters.iter().map(moved).collect(),
            };
            let mut member = Specimen::new(family, &near, &Montes, &budget);
            if !member.is_member() {
                continue;
            }
            let (row, cases) = arguments
                .rows()
                .find(|(row, _)| row.condition.at(&member) == Some(true))
                .unwrap();
            if let RowAnswer::Basis(formulas) = &row.answer {
                formulas
                    .lets
                    .iter()
                    .for_each(|(name, value)| member.define(name, value));
            }
            let holding = cases
                .iter()
                .filter(|case| case.condition.at(&member) == Some(true))
                .collect_vec();
            assert_eq!(holding.len(), usize::from(row.needs_argument()));
            let mut trial = Trial {
                f: member.polynomial(),
                member,
                variable: family.variable(),
            };
            holding
                .iter()
                .for_each(|case| *uses.entry(trial.case(case)).or_default() += 1);
        }
    }
}

#[test]
fn each_stated_step_holds_for_random_members() {
    let mut uses = BTreeMap::new();
    for (family, column, p) in [
        ("x^4+a*x+b", Column::Basis, None),
        ("x^6+a", Column::Basis, None),
        ("x^5+a*x^2+b", Column::Basis, Some(3)),
        ("x^3+a*x+b", Column::Splitting, None),
        ("x^4+a*x+b", Column::Maximality, None),
        ("x^6+a", Column::Maximality, None),
    ] {
        try_members(
            &find_arguments(table(family, column, p), &Budget::unlimited()).unwrap(),
            &mut uses,
        );
    }
    for rule in [
        "discriminant",
        "irreducible φ",
        "reducible φ",
        "second order",
        "Dedekind",
        "square",
    ] {
        assert!(uses.get(rule) >= Some(&20), "{uses:?}");
    }
}

/// The one row of a table at p that has the members with `given`, and why these cases do not prove it.
fn objection(
    family: &str,
    column: Column,
    p: u64,
    given: &str,
    cases: &dyn Fn(&Vocabulary) -> Vec<CaseDraft>,
) -> Option<String> {
    let (family, budget) = (Family::parse(family).unwrap(), Budget::unlimited());
    let words = Vocabulary::new(family.parameters(), family.variable()).unwrap();
    let given = words.condition(&format!("p = {p}, {given}")).unwrap();
    let p = Prime::new(p).unwrap();
    let table = find_table(&family, column, Some(&p), &given, &budget).unwrap();
    assert_eq!(table.rows().len(), 1);
    let outcome = prove_arguments(table, &[cases(&words.with("x"))], &budget);
    outcome.err().map(|error| error.to_string())
}

fn draft(words: &Vocabulary, phi: &str, abscissae: &[usize]) -> PolygonDraft {
    PolygonDraft {
        phi: words.term(phi).unwrap(),
        abscissae: abscissae.to_vec(),
        heights: None,
    }
}

fn always(method: Method) -> Vec<CaseDraft> {
    vec![CaseDraft {
        condition: Condition::ALWAYS,
        method,
    }]
}

#[track_caller]
fn expect(objection: Option<String>, expected: Option<&str>) {
    match (&objection, expected) {
        (None, None) => {}
        (Some(found), Some(expected)) if found.contains(expected) => {}
        _ => panic!("{objection:?} in place of {expected:?}"),
    }
}

#[test]
fn each_hypothesis_of_ores_theorem_is_needed() {
    let check = |family, p, given, polygons: &[(&str, &[usize])], expected| {
        let drafts = |words: &Vocabulary| {
            polygons
                .iter()
                .map(|(phi, abscissae)| draft(words, phi, abscissae))
                .collect()
        };
        expect(
            objection(family, Column::Basis, p, given, &|words| {
                always(Method::Polygons(drafts(words)))
            }),
            expected,
        );
    };
    check(
        "x^3+a*x+b",
        5,
        "v(a) = 1, v(b) >= 2",
        &[("x", &[0, 2, 3])],
        None,
    );
    check(
        "x^3+a*x+b",
        5,
        "v(a) = 1, v(b) >= 2",
        &[("x", &[0, 3])],
        Some("other vertices"),
    );
    check(
        "x^3+a*x+b",
        5,
        "v(a) >= 2, v(b) = 2",
        &[("x", &[0, 2, 3])],
        Some("other vertices"),
    );
    check("x^2+a", 2, "a = 3 mod 8", &[("x+1", &[0, 2])], None);
    check(
        "x^2+a",
        2,
        "a = 3 mod 8",
        &[("x+1", &[1, 2])],
        Some("other vertices"),
    );
    check(
        "x^2+a",
        2,
        "a = 3 mod 8",
        &[("x+1/2", &[0, 2])],
        Some("too low"),
    );
    check(
        "x^3+a",
        3,
        "a = 2 mod 9",
        &[("x+2", &[0, 3]), ("x-1", &[3, 3])],
        Some("other vertices"),
    );
    check(
        "x^6+a",
        2,
        "a = 1 mod 4",
        &[("x+1", &[4, 6]), ("x^2+x+1", &[1, 3])],
        None,
    );
    check("x^6+a", 2, "a = 1 mod 4", &[("x^3+1", &[0, 2])], None);
    check(
        "x^6+a",
        2,
        "a = 1 mod 4",
        &[("x+1", &[4, 6])],
        Some("another repeated factor"),
    );
    check(
        "x^6+a",
        2,
        "a = 1 mod 4",
        &[("x+1", &[4, 6]), ("x-1", &[4, 6])],
        Some("common factor"),
    );
    check(
        "x^4+a",
        2,
        "a = 1 mod 4",
        &[("x^2+1", &[0, 2])],
        Some("φ is not separable"),
    );
    check(
        "x^6+a",
        2,
        "a = 4 mod 16",
        &[("x", &[0, 6])],
        Some("residual polynomial is not separable"),
    );
    check(
        "x^6+a*x+b",
        2,
        "v(a) = 1, b = 3 mod 4",
        &[("x^3+1", &[0, 2])],
        None,
    );
}

#[test]
fn the_second_order_needs_the_right_slope_and_a_key() {
    let check = |height, phi: &str, expected| {
        let method = |words: &Vocabulary| {
            Method::SecondOrder(Weight::of_side(6, height), draft(words, phi, &[0, 2]))
        };
        expect(
            objection("x^6+a", Column::Basis, 2, "a = 4 mod 16", &|words| {
                always(method(words))
            }),
            expected,
        );
    };
    check(2, "x^3+2", None);
    check(2, "x^3+4", Some("not separable"));
    check(4, "x^3+2", Some("too low"));
    check(4, "x^3+4", Some("other vertices"));
}

#[test]
fn dedekinds_criterion_and_the_discriminant_prove_only_what_they_can() {
    let check = |given, phi: &str, exponent, expected| {
        let method =
            |words: &Vocabulary| Method::Dedekind(vec![(words.term(phi).unwrap(), exponent)]);
        expect(
            objection("x^3+a", Column::Maximality, 3, given, &|words| {
                always(method(words))
            }),
            expected,
        );
    };
    check("a = 2 mod 9", "x+a", 3, None);
    check("a = 2 mod 9", "x+a", 2, Some("other vertices"));
    check("a = 1 mod 9", "x+a", 2, None);
    check("a = 1 mod 9", "x", 2, Some("square"));
    let by_discriminant = |p, given| {
        objection("x^2+a", Column::Basis, p, given, &|_| {
            always(Method::Discriminant)
        })
    };
    expect(by_discriminant(3, "v(a) = 1"), None);
    expect(by_discriminant(2, "v(a) = 1"), Some("too large"));
}

#[test]
fn the_cases_must_divide_the_row() {
    let check = |conditions: &[&str], expected| {
        let case = |words: &Vocabulary, text| CaseDraft {
            condition: words.condition(text).unwrap(),
            method: Method::Discriminant,
        };
        let cases = |words: &Vocabulary| conditions.iter().map(|text| case(words, text)).collect();
        expect(
            objection("x^2+a", Column::Basis, 3, "v(a) = 0", &cases),
            expected,
        );
    };
    check(&["a = 1 mod 3", "a = 2 mod 3"], None);
    check(&["a = 1 mod 3"], Some("do not divide"));
    check(&["a = 1 mod 3", "v(a) = 0"], Some("do not divide"));
    check(&["v(a) = 0", "v(a) = 1"], Some("no member"));
}
