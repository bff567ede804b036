//! The interface of release 1. Lines are added here, and never changed or taken away.

// The point of these tests is to spell each type out.
#![allow(clippy::type_complexity)]

use crate::shell::{answer, montes};
use montes_algebra::{
    BigInt, BigRational, BigUint, Budget, CoefficientOrder, Error, Input, Prime, QPoly, Result,
    ZPoly, limits, parse_integer, parse_rational,
};
use serde_json::Value;
use std::ops::{Range, RangeInclusive};
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// Compiles only if each function has its signature.
macro_rules! functions {
    ($($path:expr => $signature:ty;)*) => { $(let _: $signature = $path;)* };
}

/// Compiles only if each field is public, and has its type.
macro_rules! fields {
    ($($owner:ty { $($field:tt: $kind:ty),* })*) => { $($(let _: fn($owner) -> $kind = |it| it.$field;)*)* };
}

#[test]
fn the_paths_of_algebra() {
    type B = Budget<'static>;
    functions! {
        Budget::unlimited => fn() -> B;
        Budget::with_time_limit => fn(B, Duration) -> B;
        Budget::cancelled_by => fn(B, &'static AtomicBool) -> B;
        Budget::observed_by => fn(B, &'static (dyn Fn(&str) + Sync)) -> B;
        Budget::check => fn(&B) -> Result<()>;
        Input::parse => fn(&str) -> Result<Input>;
        Input::parse_with => fn(&str, Option<CoefficientOrder>) -> Result<Input>;
        Input::polynomial => fn(&Input) -> &ZPoly;
        Input::variable => fn(&Input) -> &str;
        parse_integer => fn(&str) -> Result<BigInt>;
        parse_rational => fn(&str) -> Result<BigRational>;
        Prime::new => fn(BigInt) -> Result<Prime>;
        Prime::value => fn(&Prime) -> &BigUint;
        Prime::valuation => fn(&Prime, &BigInt) -> Option<u64>;
        Prime::power => fn(&Prime, u64) -> BigInt;
        QPoly::new => fn(Vec<BigRational>) -> QPoly;
        QPoly::coefficients => fn(&QPoly) -> &[BigRational];
        QPoly::degree => fn(&QPoly) -> usize;
        ZPoly::new => fn(Vec<BigInt>) -> ZPoly;
        ZPoly::coefficients => fn(&ZPoly) -> &[BigInt];
        ZPoly::degree => fn(&ZPoly) -> usize;
        ZPoly::leading => fn(&ZPoly) -> &BigInt;
        ZPoly::is_monic => fn(&ZPoly) -> bool;
        ZPoly::primitive => fn(ZPoly) -> ZPoly;
        ZPoly::display => fn(&ZPoly, &str) -> String;
        ZPoly::discriminant => fn(&ZPoly, &Budget) -> Result<BigInt>;
        |message, text, span| Error::Syntax { message, text, span } => fn(String, String, Range<usize>) -> Error;
    }
    let errors = [
        Error::Input("a".into()),
        Error::Check("b".into()),
        Error::TimedOut,
        Error::Cancelled,
    ];
    assert_eq!(errors[0].to_string(), "a");
    let limits = [
        limits::DEGREE,
        limits::COEFFICIENT_DIGITS,
        limits::TOTAL_DIGITS,
        limits::BASIS_DIGITS,
    ];
    let limits =
        limits
            .into_iter()
            .chain([limits::NESTING as u64, limits::PRIME_DIGITS, limits::TERMS]);
    let released = [
        20_000,
        2_000_000,
        100_000_000,
        500_000_000,
        256,
        5_000,
        50_000,
    ];
    assert!(limits.zip(released).all(|(now, then)| now >= then));
    let f = ZPoly::from_iter([1, 1]);
    assert_eq!(&(&(&f * &f) + &f) - &f, "(x+1)^2".parse().unwrap());
    assert_eq!(QPoly::from(&f), "x+1".parse().unwrap());
    let orders = [CoefficientOrder::Ascending, CoefficientOrder::Descending];
    let read = orders.map(|order| {
        Input::parse_with("[2,1]", Some(order))
            .unwrap()
            .polynomial()
            .to_string()
    });
    assert_eq!(read, ["x + 2", "2*x + 1"]);
}

const _ORDER_AND_NEWTON: () = {
    use montes_newton::ore::{self, FirstOrder, PhiPolygon};
    use montes_newton::tree::{Branch, Edge, Node, Point, Residual, Segment, Side};
    use montes_newton::{Decomposition, Factor, Factorisation, PrimeIdeal};
    use montes_order::{Basis, Element, Order, Triangular};
    functions! {
        Element::numerator => fn(&Element) -> ZPoly;
        Element::denominator => fn(&Element) -> &BigInt;
        Basis::elements => fn(&Basis) -> &[Element];
        Order::new => fn(&ZPoly, &Basis, &Budget) -> Result<Order>;
        Order::discriminant => fn(&Order) -> &BigInt;
        Order::is_maximal_at => fn(&Order, &Prime, &Budget) -> Result<bool>;
        Triangular::new => fn(usize, Vec<(ZPoly, BigInt)>) -> Result<Triangular>;
        Triangular::index => fn(&Triangular) -> BigInt;
        Triangular::glue => fn(usize, Vec<Triangular>, &Budget) -> Result<Triangular>;
        Triangular::hermite => fn(&Triangular, &Budget) -> Result<Basis>;
        PrimeIdeal::v_field_disc => fn(&[PrimeIdeal]) -> u64;
        Decomposition::new => fn(&ZPoly, &Prime, &Budget) -> Result<Decomposition>;
        Decomposition::v_index => fn(&Decomposition) -> u64;
        Decomposition::branches => fn(&Decomposition) -> &[Branch];
        Decomposition::primes => fn(&Decomposition, &Budget) -> Result<Vec<PrimeIdeal>>;
        Decomposition::basis => fn(&Decomposition, &Budget) -> Result<Basis>;
        Decomposition::factors => fn(&Decomposition, u64, &Budget) -> Result<Factorisation>;
        PhiPolygon::new => fn(&ZPoly, &Prime, &QPoly, &Budget) -> Result<PhiPolygon>;
        PhiPolygon::is_regular => fn(&PhiPolygon) -> bool;
        PhiPolygon::integral_elements => fn(&PhiPolygon) -> Vec<(QPoly, BigInt)>;
        FirstOrder::new => fn(&ZPoly, &Prime, &[QPoly], &Budget) -> Result<FirstOrder>;
        FirstOrder::factors => fn(&FirstOrder) -> &[(ZPoly, usize)];
        FirstOrder::polygons => fn(&FirstOrder) -> &[PhiPolygon];
        FirstOrder::bound => fn(&FirstOrder) -> u64;
        FirstOrder::is_regular => fn(&FirstOrder) -> bool;
        FirstOrder::v_index => fn(&FirstOrder) -> Option<u64>;
        FirstOrder::complete => fn(&FirstOrder, &Budget) -> Result<Decomposition>;
        Segment::degree => fn(&Segment) -> usize;
        Branch::splitting => fn(&Branch, Option<Edge>) -> (usize, usize);
    }
    fields! {
        PrimeIdeal { e: usize, f: usize, v_different: u64 }
        Factor { coefficients: Vec<BigInt>, e: usize, f: usize, depth: usize }
        Factorisation { unit: BigInt, factors: Vec<Factor> }
        ore::Edge { start: Point, end: Point, h: i64, e: usize, residual: Residual, factors: Vec<(Residual, usize)> }
        PhiPolygon { phi: QPoly, multiplicity: usize, at_infinity: bool, expansion: Vec<QPoly>, index: u64 }
        PhiPolygon { points: Vec<Point>, vertices: Vec<Point>, edges: Vec<ore::Edge> }
        Segment { start: (usize, i64), end: Point, h: i64, e: usize }
        Branch { psi: ZPoly, multiplicity: usize, at_infinity: bool, nodes: Vec<Node>, leaves: Vec<Option<Edge>> }
        Branch { index: u64 }
        Node { parent: Option<Edge>, phi: ZPoly, phi_value: i64, ramification: i64, residue_degrees: Vec<usize> }
        Node { cut: i64, jumped: bool, ordinates: Vec<Option<i64>>, sides: Vec<Side>, index: u64 }
        Side { segment: Segment, residual: Vec<ZPoly>, factors: Vec<(Residual, usize)> }
        Edge { node: usize, choice: Option<(usize, usize)> }
    }
};

const _FIELD_AND_SEXTIC: () = {
    use montes_field::{
        Discriminant, NumberField, Options, Part, PowerBasis, Ramified, RationalFactors, Status,
        common_index_divisors, rational_factors,
    };
    use montes_order::{Basis, Element};
    use montes_sextic::{Case, Row, SexticField, Tables, Trinomial, pure_field_disc};
    type T = &'static Tables;
    functions! {
        Options::new => fn() -> Options;
        Options::known_primes => fn(Options, Vec<Prime>) -> Options;
        Options::only_primes => fn(Options, Vec<Prime>) -> Options;
        Part::v_field_disc => fn(&Part) -> u64;
        Discriminant::new => fn(&ZPoly, &Options, &Budget) -> Result<Discriminant>;
        Discriminant::parts => fn(&Discriminant) -> &[Part];
        |found| found.unfactored().collect() => fn(&Discriminant) -> Vec<&BigUint>;
        Discriminant::is_certified => fn(&Discriminant) -> bool;
        NumberField::new => fn(&ZPoly, &Options, &Budget) -> Result<NumberField>;
        RationalFactors::is_irreducible => fn(&RationalFactors) -> Option<bool>;
        rational_factors => fn(&ZPoly, &Budget) -> Result<RationalFactors>;
        common_index_divisors => fn(&ZPoly, &BigInt, &Budget) -> Result<Vec<Prime>>;
        pure_field_disc => fn(&BigInt, &[Prime]) -> Result<BigInt>;
        Trinomial::new => fn(BigInt, BigInt, &Budget) -> Result<Trinomial>;
        |f| [f.a(), f.b(), f.discriminant()] => fn(&Trinomial) -> [&BigInt; 3];
        Trinomial::polynomial => fn(&Trinomial) -> ZPoly;
        || [Tables::corrected(), Tables::as_printed()] => fn() -> [T; 2];
        |tables| tables.rows().collect() => fn(&Tables) -> Vec<&Row>;
        Tables::case => fn(T, &Trinomial, &Prime) -> Result<Case<'static>>;
        Tables::discriminant => fn(T, &Trinomial, &Options, &Budget) -> Result<Discriminant>;
        Tables::field => fn(T, &Trinomial, &Options, &Budget) -> Result<SexticField<'static>>;
        |row| (row.label(), row.is_corrected(), row.is_wrong()) => fn(&Row) -> (&'static str, bool, bool);
    }
    let _ = [
        Status::Prime,
        Status::Squarefree,
        Status::Unramified,
        Status::Unfactored,
    ];
    let _ = [
        PowerBasis::OfTheRoot,
        PowerBasis::Quadratic,
        PowerBasis::None,
        PowerBasis::Unknown,
    ];
    fields! {
        Part { base: BigUint, v_poly_disc: u64, v_index: u64, status: Status }
        Discriminant { poly_disc: BigInt, field_disc: BigInt, index: BigInt }
        Ramified { p: Prime, v_field_disc: u64, primes: Vec<montes_newton::PrimeIdeal> }
        RationalFactors { factors: Vec<ZPoly>, complete: bool }
        NumberField { discriminant: Discriminant, factors: RationalFactors, signature: (usize, usize) }
        NumberField { ramified: Vec<Ramified>, common_index_divisors: Vec<Prime>, power_basis: PowerBasis, basis: Basis }
        Case<'static> { modulus: BigUint, row: &'static Row, scale: u64, reduced: [BigInt; 2], basis: Basis }
        Case<'static> { v_poly_disc: u64, v_index: u64, v_field_disc: u64, elements: Vec<Element> }
        Case<'static> { letters: Vec<(&'static str, BigInt)> }
        SexticField<'static> { discriminant: Discriminant, basis: Basis, cases: Vec<Case<'static>> }
    }
};

const _FAMILY: () = {
    use montes_family::{
        Ball, Case, CaseTable, Claim, Class, Family, Member, Rescaling, Scan, Verdict,
    };
    type Cases = Vec<(Class, Verdict)>;
    functions! {
        Family::parse => fn(&str) -> Result<Family>;
        Family::with_parameters => fn(&str, &[&str]) -> Result<Family>;
        Family::variable => fn(&Family) -> &str;
        Family::parameters => fn(&Family) -> &[String];
        Family::degree => fn(&Family) -> usize;
        Family::member => fn(&Family, &[BigInt]) -> ZPoly;
        |level, residue| Class(vec![Ball { level, residue }]) => fn(u32, BigInt) -> Class;
        Class::contains => fn(&Class, &[BigInt], &Prime) -> bool;
        Claim::v_poly_disc => fn(&Claim) -> u64;
        |claim| [Verdict::Proved(claim), Verdict::Rescaled, Verdict::Open] => fn(Claim) -> [Verdict; 3];
        CaseTable::derive => fn(&Family, &Prime, &BigRational, &Budget) -> Result<CaseTable>;
        CaseTable::prove => fn(&Family, &Prime, Cases, &Budget) -> Result<CaseTable>;
        CaseTable::family => fn(&CaseTable) -> &Family;
        CaseTable::p => fn(&CaseTable) -> &Prime;
        CaseTable::cases => fn(&CaseTable) -> &[Case];
        CaseTable::case_of => for<'a> fn(&'a CaseTable, &[BigInt]) -> Option<&'a Case>;
        CaseTable::rescaling => fn(&CaseTable) -> Option<&Rescaling>;
        CaseTable::is_finished => fn(&CaseTable) -> bool;
        CaseTable::open_measure => fn(&CaseTable) -> BigRational;
        CaseTable::maximal_density => fn(&CaseTable, &Budget) -> Result<[BigRational; 2]>;
        Scan::new => fn(Family, &[RangeInclusive<BigInt>]) -> Result<Scan>;
        Scan::family => fn(&Scan) -> &Family;
        Scan::count => fn(&Scan) -> u64;
        Scan::parameters => fn(&Scan, u64) -> Vec<BigInt>;
        Scan::member => fn(&Scan, u64, &Budget) -> Result<Member>;
    }
    fields! {
        Claim { v_index: u64, v_field_disc: u64, basis: montes_order::Basis, splitting: Option<Vec<(usize, usize)>> }
        Case { class: Class, verdict: Verdict }
        Rescaling { scale: u32, weights: Vec<u32> }
        Member { parameters: Vec<BigInt>, polynomial: ZPoly, irreducible: Option<bool> }
    }
};

#[test]
fn the_options_of_each_command() {
    let common = "--format --standalone --output --threads --time-limit --known-primes";
    for (command, own) in [
        (
            "local",
            "--input --coefficients -p, --prime --basis --certify",
        ),
        ("disc", "--input --coefficients --primes"),
        ("field", "--input --coefficients --primes --certify"),
        ("factor", "--input --coefficients -p, --prime --precision"),
        (
            "explain",
            "--input --coefficients -p, --prime --phi --falling",
        ),
        ("sextic", "-p, --prime --as-printed --certify"),
        (
            "scan",
            "--irreducible --index-one --max-disc --common-index-divisor --summary --cross-check",
        ),
        ("scan", "--resume --shard"),
        ("derive", "-p, --prime --tolerance --input"),
        ("completions", "<SHELL>"),
    ] {
        let help = montes(&format!("{command} --help")).out;
        for option in own.split(' ').chain(common.split(' ')) {
            assert!(
                help.split_whitespace().any(|word| word == option),
                "{command} {option}"
            );
        }
    }
}

/// Whether `now` has every key and value of `then`.
fn extends(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => then
            .iter()
            .all(|(key, then)| now.get(key).is_some_and(|now| extends(now, then))),
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| extends(now, then))
        }
        _ => now == then,
    }
}

/// The file holds commands, each followed by the line that release 1 printed for it.
#[test]
fn the_keys_and_values_of_each_answer() {
    let lines: Vec<&str> = include_str!("../../stored/answers-v1.txt")
        .lines()
        .collect();
    for pair in lines.chunks(2) {
        let now = answer(pair[0]);
        assert!(
            extends(&now, &serde_json::from_str(pair[1]).unwrap()),
            "{}: {now}",
            pair[0]
        );
    }
}

#[test]
fn the_commands_of_the_library() {
    use montes::ask::{
        Answer, Check, Derive, Disc, Explain, Factor, Field, Format, Ideal, Local, Members,
        Monogenic, Of, Outcome, Scan, Sextic, Style, Table,
    };
    type S = &'static str;
    type List = Vec<S>;
    type B = Budget<'static>;
    macro_rules! methods {
        ($($owner:ident { $($method:ident($($argument:ty),*)),* })*) => {
            $($(let _: fn($owner $(, $argument)*) -> $owner = $owner::$method;)*)*
        };
    }
    macro_rules! runs {
        ($($owner:ident),*) => { $(let _: fn(&$owner, &B) -> Result<Answer> = $owner::run;)* };
    }
    functions! {
        Local::new => fn(S, u32) -> Local;
        Factor::new => fn(S, u32, u64) -> Factor;
        Explain::new => fn(S, Prime) -> Explain;
        Disc::new => fn(ZPoly) -> Disc;
        Field::new => fn(String) -> Field;
        Monogenic::new => fn(S) -> Monogenic;
        Ideal::new => fn(S, List) -> Ideal;
        Sextic::new => fn(i32, BigInt) -> Sextic;
        Scan::new => fn(S, List) -> Scan;
        Derive::new => fn(S, u32) -> Derive;
        Table::new => fn(S) -> Table;
        Check::new => fn(S, S) -> Check;
        Scan::run => fn(&Scan, &B) -> Result<Members<'static>>;
        Members::next => fn(&mut Members<'static>) -> Option<Result<Answer>>;
        Table::prove_stored => fn(&str, &B) -> Result<Answer>;
        Derive::prove_stored => fn(&str, &B) -> Result<Answer>;
        Answer::outcome => fn(&Answer) -> Outcome;
        Answer::shortfall => fn(&Answer) -> Option<&str>;
        Answer::data => fn(&Answer) -> Value;
        Answer::render => fn(&Answer, Format) -> Result<String>;
        Answer::render => fn(&Answer, Style) -> Result<String>;
        Answer::to_string => fn(&Answer) -> String;
        Style::new => fn(Format) -> Style;
        Style::render_all => fn(&Style, &[Answer]) -> Result<String>;
    }
    runs!(
        Local, Factor, Explain, Disc, Field, Monogenic, Ideal, Sextic, Derive, Table, Check
    );
    methods! {
        Local { coefficients(CoefficientOrder), certify(), basis(), generators(), field_index(), completions() }
        Factor { coefficients(CoefficientOrder) }
        Explain { coefficients(CoefficientOrder), phi(S) }
        Disc { coefficients(CoefficientOrder), certify(), known_primes(List), only_primes(List) }
        Field { coefficients(CoefficientOrder), certify(), known_primes(List), only_primes(List) }
        Local { over(S) }
        Disc { over(S) }
        Field { over(S) }
        Monogenic { coefficients(CoefficientOrder), known_primes(List) }
        Monogenic { effort(std::num::NonZeroU32) }
        Ideal { coefficients(CoefficientOrder), known_primes(List), at(u32), basis() }
        Sextic { at(u32), certify(), known_primes(List), uncorrected() }
        Scan { at(u32), known_primes(List), max_disc(u64), shard(u64, u64), cross_check() }
        Scan { irreducible(), index_one(), common_index_divisor(), monogenic() }
        Derive { tolerance(S) }
        Table { at(u32), of(Of), assuming(S) }
        Check { at(u32), assuming(S) }
        Style { standalone(), falling() }
    }
    let _ = [Format::Text, Format::Json, Format::Csv, Format::Latex];
    let _ = [Format::Gp, Format::Sage, Format::Magma, Format::Svg];
    let _ = [Of::Basis, Of::Splitting, Of::FieldIndex, Of::Maximality];
    let _ = [Outcome::Complete, Outcome::Refuted, Outcome::Incomplete];

    fn crosses_threads<T: Send + Sync + std::fmt::Debug>() {}
    crosses_threads::<(Answer, Members<'static>, Local, Scan, Table, Check)>();
}
