//! The library's commands say what the program says.

use crate::shell::montes;
use montes::ask::*;
use montes::{Budget, CoefficientOrder, Error};
use std::time::Duration;

const FORMATS: [(Format, &str); 8] = [
    (Format::Text, "text"),
    (Format::Json, "json"),
    (Format::Csv, "csv"),
    (Format::Latex, "latex"),
    (Format::Gp, "gp"),
    (Format::Sage, "sage"),
    (Format::Magma, "magma"),
    (Format::Svg, "svg"),
];

#[test]
fn each_command_in_each_format() {
    let budget = &Budget::unlimited();
    let list = Disc::new("[1,0,-45]").coefficients(CoefficientOrder::Descending);
    let local = Local::new("x^3-10", 3).basis().generators().field_index();
    let wild = Local::new("x^4+2", 2).completions();
    let claim = Check::new("x^2-a", "v_index=1").assuming("a%2==1").at(2);
    for (line, answer) in [
        (
            "local x^3-10 -p 3 --basis --generators --field-index",
            local.run(budget),
        ),
        ("local x^4+2 -p 2 --completions", wild.run(budget)),
        (
            "disc [1,0,-45] --coefficients descending --primes 3",
            list.only_primes([3]).run(budget),
        ),
        (
            "field 2t^3+t+4 --certify",
            Field::new("2t^3+t+4").certify().run(budget),
        ),
        (
            "factor x^2+1 -p 5 --precision 3",
            Factor::new("x^2+1", 5, 3).run(budget),
        ),
        (
            "explain x^6+2x+5 -p 2 --phi x+3",
            Explain::new("x^6+2x+5", 2).phi("x+3").run(budget),
        ),
        ("sextic 4 4", Sextic::new(4, 4).run(budget)),
        (
            "sextic -6 1 -p 2 --as-printed",
            Sextic::new(-6, 1).at(2).uncorrected().run(budget),
        ),
        (
            "ideal x^2+5 6 x+1 --basis",
            Ideal::new("x^2+5", ["6", "x+1"]).basis().run(budget),
        ),
        (
            "ideal x^2+5 6 -p 3",
            Ideal::new("x^2+5", [6]).at(3).run(budget),
        ),
        ("monogenic x^3-12", Monogenic::new("x^3-12").run(budget)),
        ("derive x^2-a -p 2", Derive::new("x^2-a", 2).run(budget)),
        (
            "table x^2-a -p 2 --of splitting",
            Table::new("x^2-a").at(2).of(Of::Splitting).run(budget),
        ),
        (
            "check x^2-a -p 2 --if a%2==1 --then v_index=1",
            claim.run(budget),
        ),
    ] {
        let answer = answer.unwrap();
        for (format, name) in FORMATS {
            let run = montes(&format!("{line} --format {name}"));
            let Ok(rendered) = answer.render(format) else {
                assert_eq!(run.code, 2, "{line} in {name}");
                continue;
            };
            assert_eq!(rendered, run.out, "{line} in {name}");
            assert_eq!(
                answer.outcome() == Outcome::Refuted,
                run.code == 1,
                "{line}"
            );
        }
    }
}

#[test]
fn a_scan_is_one_output() {
    let scan = Scan::new("x^n-a", ["n=2..3", "a=2..12"])
        .irreducible()
        .shard(2, 2);
    let members = scan.run(&Budget::unlimited()).unwrap();
    let members: Vec<Answer> = members.map(Result::unwrap).collect();
    for (format, name) in &FORMATS[..7] {
        let line = format!("scan x^n-a n=2..3 a=2..12 --irreducible --shard 2/2 --format {name}");
        assert_eq!(
            Style::new(*format).render_all(&members).unwrap(),
            montes(&line).out
        );
    }
    let budget = &Budget::unlimited();
    let mixed = [
        Disc::new("x^2+1").run(budget),
        Local::new("x^2+1", 2).run(budget),
    ];
    assert!(
        Style::new(Format::Csv)
            .render_all(&mixed.map(Result::unwrap))
            .is_err()
    );
}

#[test]
fn bad_input_and_want_of_time() {
    let no_time = &Budget::unlimited().with_time_limit(Duration::ZERO);
    let hard = Disc::new("x^2 - (2^521-1)*(2^607-1)");
    let conditional = hard.run(no_time).unwrap();
    assert_eq!(conditional.outcome(), Outcome::Incomplete);
    assert!(conditional.shortfall().unwrap().contains("squarefree"));
    let settled = hard.known_primes(["2^521-1"]).run(&Budget::unlimited());
    assert_eq!(settled.unwrap().outcome(), Outcome::Complete);

    let mut members = Scan::new("x^2-a", ["a=1..10^12"]).run(no_time).unwrap();
    assert!(matches!(members.next(), Some(Err(Error::TimedOut))));
    assert!(members.next().is_none());

    let refusal = Local::new("x^2+1", 91).run(no_time).unwrap_err();
    assert!(refusal.to_string().contains("not a prime"));
}
