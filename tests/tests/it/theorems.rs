//! Claims that speak of all primes at once, and ranges.

use crate::shell::{montes, piped};
use itertools::Itertools;
use montes_algebra::{BigInt, Budget, Prime};
use montes_condition::Vocabulary;
use montes_family::{Family, Guide, Montes};
use montes_integer::random::Random;
use montes_table::global::{Hunter, Individual, Lead, Refutation, Theorem};
use montes_table::{Decision, Example, Statement};
use serde_json::{Value, json};

/// A claim is written "family [options]: hypothesis => conclusion".
fn verdicts(claim: &str) -> Vec<Value> {
    let (family, rest) = claim.split_once(": ").unwrap();
    let (hypothesis, conclusion) = rest.split_once(" => ").unwrap();
    let run = montes(&format!(
        r#"check {family} --if "{hypothesis}" --then "{conclusion}" --format json"#
    ));
    assert!(run.code != 2, "{claim}: {}", run.err);
    run.json()
}

#[test]
fn theorems_are_proved_as_they_are_stated() {
    for claim in [
        "x^2-m: m is squarefree and m ≢ 1 (mod 4) => d_K = 4m",
        "x^2-m: squarefree(m), m ≡ 1 (mod 4) => is_basis([(1+x)/2, (1-x)/2])",
        "x^2-m: m > 0 => d_K > 0 and field_monogenic",
        "x^3-a*b^2: squarefree(ab) and a^2 ≢ b^2 (mod 9) => d_K = -27a^2b^2 and is_basis([1, x, x^2/b])",
        "x^3-m: m cubefree, m ≢ 0, ±1 (mod 9), 3 ∤ m => |d_K| = 27 rad(m)^2",
        "x^3-m: squarefree(m) => index = 1 or 3",
        "x^3-q: q prime, q > 3 => v_3(d_K) <= 3",
        "x^6-m: squarefree(m), m ≡ 5, 10 (mod 36) => not field_monogenic",
        "x^5-m: squarefree(m), |m| > 1 => irreducible",
        "x^9-m: squarefree(m) => index = 3^(3*(m^2%9==1) + (m^2%27==1))",
        "x^3+ax+b: gcd(2a, 3b) = 1 => poly_monogenic iff squarefree(D)",
        "x^2-m: squarefree(m), p | m => v_index = 0",
        "x^2-m -p 2: m ≡ 1 (mod 12) => is_basis([1, (1+x)/2])",
        "x^n-m n=2,6,100: 1 => poly_monogenic iff (squarefree(m) and every(p ∤ n or v(m^p - m) = 1))",
        "x^72-m: m ≡ 1 (mod 4) => 2 | i(K)",
        "x^n-x-1 n=2..6: squarefree(D) => d_K = D",
    ] {
        for found in verdicts(claim) {
            assert_eq!(
                (&found["verdict"], &found["vacuous"]),
                (&json!("proved"), &json!(false)),
                "{claim}: {found}"
            );
        }
    }
}

#[test]
fn a_counterexample_meets_the_whole_hypothesis_and_is_small() {
    for (claim, member) in [
        (
            "x^3-m: squarefree(m), m^2 ≢ 1 (mod 9) => d_K = 27m^2",
            json!({"m": "2"}),
        ),
        (
            "x^2-m: m ≡ 2 (mod 4), every(p > 1000 or v(m) <= 1) => poly_monogenic",
            json!({"m": "2036162"}),
        ),
        (
            "x^2-m: m > 10^9, squarefree(m), m ≡ 1 (mod 4) => poly_monogenic",
            json!({"m": "1000000001"}),
        ),
        (
            "x^2-m: m > 0, m ≡ 1 (mod 1001), m ≡ 2 (mod 4) => d_K = m",
            json!({"m": "1002"}),
        ),
        ("x^4+a: a > 0, a even => irreducible", json!({"a": "4"})),
        ("x^3+ax+b: b = 2 => rad(a) > 0", json!({"a": "0", "b": "2"})),
        (
            "x^2-m: squarefree(m), m ≡ 1 (mod 4) => v_index = 0",
            json!({"p": "2", "m": "-3"}),
        ),
        ("x^3-12: 1 => not field_monogenic", json!({})),
    ] {
        assert_eq!(verdicts(claim)[0]["counterexample"], member, "{claim}");
    }
}

#[test]
fn nothing_is_passed_over_in_silence() {
    let found = verdicts("x^2-m: irreducible, m > 7, squarefree(m) => index <= 2").remove(0);
    assert_eq!(found["unused"], json!(["irreducible", "m>7"]));
    let found = verdicts("x^2-m: squarefree(m/2) => m even").remove(0);
    assert!(
        found["left"][0]["reason"]
            .as_str()
            .unwrap()
            .contains("fraction"),
        "{found}"
    );
    assert_eq!(
        verdicts("x^2-m: squarefree(m), 36 | m => index = 7")[0]["vacuous"],
        true
    );
    for (line, advice) in [
        ("x^2-m --then monogenic", "field_monogenic"),
        ("x^p-m p=3,5 --then poly_monogenic", "such as q"),
        (
            "x^q-m q=3,5 --if q||m --then irreducible",
            "divides exactly",
        ),
        ("x^2-m k=1..3 --then index=1", "neither"),
    ] {
        let run = montes(&format!("check {line}"));
        assert!(
            run.code == 2 && run.err.contains(advice),
            "{line}: {}",
            run.err
        );
    }
}

#[test]
fn a_range_is_summed_up_with_its_exceptions() {
    let run = montes("check x^n-3 n=2..20 --then poly_monogenic");
    assert!(
        run.code == 1 && run.out.contains("x^11 - 3, for n = 11"),
        "{}",
        run.out
    );
    assert!(
        run.out
            .ends_with("FALSE for n = 11. Proved for n = 2 to 10, 12 to 20.\n"),
        "{}",
        run.out
    );
    let rows = "family,ranges,if,then\nx^q-m,\"q=3,5 k=1..2\",v_q(m) = k,q | d_K\nx^2-m,,squarefree(m),index < 3\n";
    let lines = piped("check --input - --format json", rows).json();
    assert_eq!(
        (lines.len(), &lines[3]["parameters"]),
        (5, &json!({"q": "5", "k": "2"}))
    );
    assert!(lines.iter().all(|line| line["verdict"] == "proved"));
}

#[test]
fn the_plain_evaluator_defines_the_global_words() {
    let family = Family::parse("x^2-m").unwrap();
    let words = Vocabulary::new(family.parameters(), "x")
        .unwrap()
        .with_global_words();
    let parameters = [BigInt::from(5 * 1009 * 1009)];
    let member = Individual::new(&family, Some(&parameters), &Montes, &Budget::unlimited());
    for (text, truth) in [
        (
            "index = 2018, d_K = 5, i(K) = 1, rad(-m) = 5045, rad(0) = 0",
            Some(true),
        ),
        (
            "powerfree(m, 3), not squarefree(m), not squarefree(0), not isprime(-5)",
            Some(true),
        ),
        (
            "irreducible, field_monogenic, not poly_monogenic",
            Some(true),
        ),
        (
            "is_basis([x^2/m, (1009 + x)/2018]), not is_basis([1, x/1009])",
            Some(true),
        ),
        ("squarefree(m/2)", None),
        ("every(v(m) <= 1)", Some(false)),
        (
            "every(p = 1009 or v(m) <= 1), every(p ≡ 1 (mod 4) or p ∤ m)",
            Some(true),
        ),
        ("every(p < 10^12)", Some(false)),
        ("every(p < 100 or p % 97 != 1)", Some(false)),
        ("every(p ∤ 6 or v(m^p - m) >= 1)", Some(true)),
        ("every(v(m^p - m) >= 1)", None),
    ] {
        assert_eq!(
            member.truth(&words.condition(text).unwrap()),
            truth,
            "{text}"
        );
    }
}

/// The number of random claims about each family.
const ROUNDS: usize = 90;

/// With no counterexample to end it, the prover has to stop by itself.
struct Idle;

impl Hunter for Idle {
    fn counterexample(&self, _: &Lead) -> Option<Refutation> {
        None
    }

    fn witness(&self, _: &Lead) -> Option<Example> {
        None
    }
}

/// Statements in which E and F stand for polynomials, and N, M and K for small numbers.
#[rustfmt::skip]
const STATEMENTS: [&str; 36] = [
    "squarefree(E)", "powerfree(E, K)", "isprime(E)", "squarefree(E/2)", "squarefree(E/2^v_2(E))",
    "E % M == N", "E ≡ F (mod M)", "E % M < N", "E > N", "E*F >= 0", "E == N", "abs(E) <= N", "E | F",
    "gcd(E, F) == 1", "gcd(E, M) == N", "gcd(E, F) > 1", "rad(E) == abs(E)", "rad(E) | d_K", "rad(E) <= N",
    "every(v(E) <= v(F))", "every(p < 5 or v(E) <= 1)", "every(p | E implies p | d_K)", "every(v(rad(E)) < 2)",
    "poly_monogenic", "irreducible", "index == K", "M | index", "index odd", "index == 2^v_2(E)", "d_K == D",
    "d_K == N*E", "d_K < 0", "v_3(d_K) == N", "v(E) == 1", "v_index == 0", "is_basis([1, (N+x)/K])",
];

fn statement(random: &mut Random, polynomials: &[&str]) -> String {
    let mut text = random.pick(&STATEMENTS).to_string();
    for letter in ["E", "F"] {
        text = text.replace(letter, &format!("({})", random.pick(polynomials)));
    }
    let numbers = [
        ("N", [0, 1, 2, 4]),
        ("M", [2, 4, 6, 12]),
        ("K", [1, 2, 2, 3]),
    ];
    for (letter, values) in numbers {
        text = text
            .replace("d_K", "field_disc")
            .replace(letter, &random.pick(&values).to_string());
    }
    if random.below(3) == 0 {
        format!("not ({text})")
    } else {
        text
    }
}

/// Most of these claims are false. None that is proved may fail at a small member.
#[test]
fn the_plain_evaluator_agrees_with_each_proof() {
    let (budget, mut random) = (&Budget::unlimited(), Random::new(5));
    let primes = [2, 3, 5].map(|p| Prime::new(p).unwrap());
    let mut proved = 0;
    for (text, polynomials, reach) in [
        ("x^2-a", &["a", "a", "a", "a-1", "2a"][..], 50),
        ("x^3-a", &["a", "a", "a+1"], 50),
        ("x^2+ax+b", &["a", "b", "D", "ab"], 6),
    ] {
        let family = Family::parse(text).unwrap();
        let guide = Guide::new(&family, budget).unwrap();
        let words = Vocabulary::new(family.parameters(), "x")
            .unwrap()
            .with_global_words();
        let values = family
            .parameters()
            .iter()
            .map(|_| (-reach..=reach).map(BigInt::from));
        let members = values.multi_cartesian_product().collect_vec();
        for _ in 0..ROUNDS {
            let [first, second, third, fourth] =
                [(); 4].map(|()| statement(&mut random, polynomials));
            let hypothesis = format!("({first}) && ({second})");
            let conclusion = format!("({third}) {} ({fourth})", random.pick(&["||", "||", "iff"]));
            let statement = Statement {
                hypothesis: words.condition(&hypothesis).expect(&hypothesis),
                conclusion: words.condition(&conclusion).expect(&conclusion),
                p: None,
            };
            let theorem = Theorem {
                family: &family,
                statement: &statement,
                engine: &Montes,
            };
            // A claim that is not soon proved is passed over, like one that is undecided.
            let patience = &budget.with_time_limit(std::time::Duration::from_millis(150));
            let Ok(Decision::Proved(proof)) =
                theorem.decide(&guide.prover(), &Idle, None, patience)
            else {
                continue;
            };
            proved += 1;
            let claim = format!("{text}: {hypothesis} => {conclusion}");
            for (parameters, p) in members.iter().cartesian_product(&primes) {
                let member = theorem.member(parameters, budget);
                assert!(
                    theorem.refuted_by(&member, p).is_none(),
                    "{claim} at {parameters:?}"
                );
                assert!(
                    proof.vacuous != Some(true) || !theorem.is_met_by(&member, p),
                    "{claim} at {parameters:?}"
                );
            }
        }
    }
    assert!(proved > ROUNDS / 3, "only {proved} claims were proved");
}
