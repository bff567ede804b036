//! The tables for x^6 + ax + b.

use montes_algebra::{Budget, parse_integer};
use montes_field::{NumberField, Options};
use montes_newton::ore::FirstOrder;
use montes_sextic::check::{self, Triple};
use montes_sextic::{RowText, Tables, Trinomial};
use montes_table::Fault;
use std::collections::BTreeSet;
use std::fmt::Write;
use std::sync::LazyLock;

static SAMPLES: LazyLock<Vec<Triple>> = LazyLock::new(|| check::aimed(Tables::corrected(), 12, 1));

/// The rows that sampling finds fault with.
fn faulty_rows(tables: &Tables) -> BTreeSet<&'static str> {
    static REFERENCES: LazyLock<Vec<check::Reference>> = LazyLock::new(|| {
        SAMPLES
            .iter()
            .map(|triple| triple.reference().unwrap())
            .collect()
    });
    let findings = SAMPLES
        .iter()
        .zip(&*REFERENCES)
        .filter_map(|(triple, reference)| triple.check(tables, reference).err());
    findings
        .flat_map(|finding| {
            if finding.rows.is_empty() {
                vec!["none"]
            } else {
                finding.rows
            }
        })
        .collect()
}

/// The rows that the checker refutes.
fn refuted_rows(tables: &Tables) -> BTreeSet<String> {
    let (rows, findings) = check::prove(tables, &Budget::unlimited()).unwrap();
    let names = |finding: &montes_table::Finding| match finding.fault {
        Fault::Gap => vec!["none".to_owned()],
        Fault::Overlap(i, j) => vec![rows[i].name.clone(), rows[j].name.clone()],
        Fault::False(i, _) => vec![rows[i].name.clone()],
        Fault::Unproved(..) => vec!["unproved".to_owned()],
    };
    findings.iter().flat_map(names).collect()
}

#[test]
fn verification_catches_an_altered_condition_valuation_or_coefficient() {
    type Change = fn(RowText) -> RowText;
    let changes: [(&str, Change, &[&str]); 6] = [
        ("E1", |row| row, &[]),
        (
            "E5",
            |row| RowText {
                conditions: "v(b) ≥ 2; v(a) = 2",
                ..row
            },
            &["E18", "E5"],
        ),
        (
            "E5",
            |row| RowText {
                conditions: "v(b) ≥ 4; v(a) = 2",
                ..row
            },
            &["none"],
        ),
        (
            "E19",
            |row| RowText {
                v_field_disc: 8,
                ..row
            },
            &["E19"],
        ),
        (
            "E6",
            |row| RowText {
                v_poly_disc: "20",
                ..row
            },
            &["E6"],
        ),
        (
            "E20",
            |row| RowText {
                basis: "1, θ, θ^2, (1 + θ^3)/2^2, (2θ + θ^4)/2^2, (2θ^2 + θ^5)/2^2",
                ..row
            },
            &["E20"],
        ),
    ];
    for (label, change, caught) in changes {
        let (tables, caught) = (
            Tables::corrected().altered(label, change),
            BTreeSet::from_iter(caught.iter().copied()),
        );
        assert_eq!(faulty_rows(&tables), caught);
        // The proof takes the column v(D) as one more condition.
        let caught = if label == "E6" {
            ["none"].into()
        } else {
            caught
        };
        assert!(refuted_rows(&tables).iter().eq(caught), "{label}");
    }
}

#[test]
fn the_whole_field_agrees_with_the_engine() {
    let budget = Budget::unlimited();
    // N is too hard to factor, and falls in one row of Table IV after θ becomes θ/N.
    let large = [("4*N^5", "4*N^6"), ("0", "135*N^12"), ("-10^12", "7*10^14")];
    let large = large.map(|pair| {
        <[&str; 2]>::from(pair)
            .map(|text| parse_integer(&text.replace('N', "((2^127-1)*(2^521-1))")).unwrap())
    });
    let small = SAMPLES
        .iter()
        .filter(|triple| triple.f.discriminant().bits() < 80)
        .map(|triple| triple.f.clone());
    for f in small.chain(large.map(|[a, b]| Trinomial::new(a, b, &budget).unwrap())) {
        let closed = Tables::corrected()
            .field(&f, &Options::new(), &budget)
            .unwrap();
        let engine = NumberField::new(&f.polynomial(), &Options::new(), &budget).unwrap();
        assert_eq!(
            (closed.discriminant.field_disc, closed.basis),
            (engine.discriminant.field_disc, engine.basis),
            "{}",
            f.polynomial()
        );
    }
}

/// For the smallest member of each row that needs no rescaling, the paper's entry and the engine's working.
fn side_by_side(letter: char) -> String {
    let (tables, budget, mut out) = (Tables::corrected(), Budget::unlimited(), String::new());
    let pool: Vec<_> = check::aimed(tables, 40, 2)
        .into_iter()
        .map(|triple| (tables.case(&triple.f, &triple.p).unwrap(), triple))
        .collect();
    for row in tables.rows().filter(|row| row.label().starts_with(letter)) {
        let members = pool
            .iter()
            .filter(|(case, _)| case.row.label() == row.label() && case.scale == 0);
        let (case, triple) = members
            .min_by_key(|(case, triple)| {
                (
                    case.v_poly_disc == 0,
                    triple.f.a().magnitude() + triple.f.b().magnitude(),
                )
            })
            .unwrap();
        let (text, engine) = (row.text(), triple.reference().unwrap());
        let ore = FirstOrder::new(&triple.f.polynomial(), &triple.p, &[], &budget).unwrap();
        writeln!(
            out,
            "{}{}: {} at {}",
            text.label,
            if row.is_corrected() {
                " (corrected)"
            } else {
                ""
            },
            triple.f.polynomial(),
            triple.p
        )
        .unwrap();
        writeln!(
            out,
            "  paper   {}\n          v(D) {}, v(d_K) {}: {}",
            text.conditions, text.v_poly_disc, text.v_field_disc, text.basis
        )
        .unwrap();
        writeln!(
            out,
            "  engine  v(D) {}, v(d_K) {}: {}",
            engine.v_poly_disc, engine.v_field_disc, engine.basis
        )
        .unwrap();
        for polygon in ore.polygons() {
            writeln!(
                out,
                "          phi = {}: vertices {:?}, phi-index {}",
                polygon.phi, polygon.vertices, polygon.index
            )
            .unwrap();
            for edge in &polygon.edges {
                let residual: Vec<_> = edge.residual.iter().map(|c| c.display("z")).collect();
                let exponents: Vec<_> = edge.factors.iter().map(|(_, exponent)| exponent).collect();
                writeln!(
                    out,
                    "            slope {}/{}: residual [{}], exponents {exponents:?}",
                    edge.h,
                    edge.e,
                    residual.join(", ")
                )
                .unwrap();
            }
        }
        writeln!(
            out,
            "          Ore's bound {}, regular {}, v(index) {}\n",
            ore.bound(),
            ore.is_regular(),
            engine.v_index
        )
        .unwrap();
        assert_eq!(case.basis, engine.basis);
    }
    out
}

#[test]
fn tables_beside_the_engine() {
    for (name, letter) in [
        ("table_i", 'E'),
        ("table_ii", 'F'),
        ("table_iii", 'G'),
        ("table_iv", 'H'),
    ] {
        insta::assert_snapshot!(name, side_by_side(letter));
    }
}
