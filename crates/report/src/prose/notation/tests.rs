use super::{Formulas, Medium, Page};
use montes_condition::{Condition, Fact, Member, Value, Vocabulary, random};
use montes_integer::Prime;
use montes_integer::random::Random;
use num_rational::BigRational;

const NAMES: [&str; 4] = ["a", "b", "beta", "x"];

fn vocabulary() -> Vocabulary {
    let parameters = ["a", "b", "beta"].map(String::from);
    Vocabulary::new(&parameters, "x")
        .unwrap()
        .with("x")
        .with_facts()
}

fn written(medium: Medium, write: impl Fn(&Formulas) -> String) -> String {
    let mut out = String::new();
    let page = Page::new(&mut out, medium, "x");
    page.render(&write(&Formulas {
        page: &page,
        root: "x",
    }))
}

fn plain(condition: &Condition) -> String {
    written(Medium::Text, |formulas| formulas.condition(condition))
}

struct Sample {
    prime: Prime,
    values: [i64; 4],
}

impl Member for Sample {
    fn prime(&self) -> &Prime {
        &self.prime
    }

    fn named(&self, name: &str) -> Option<Value> {
        let place = NAMES.iter().position(|own| *own == name)?;
        Some(Value::integer(self.values[place]))
    }

    fn discriminant(&self) -> Option<BigRational> {
        Some(BigRational::from_integer((-12).into()))
    }

    fn fact(&self, fact: Fact) -> Option<u64> {
        Some(3 - fact as u64)
    }

    fn primes(&self) -> Option<Vec<(usize, usize)>> {
        Some(vec![(1, 1), (2, 1)])
    }
}

#[test]
fn the_plain_text_reads_back_with_the_same_value() {
    let mut random = Random::new(1);
    for _ in 0..4000 {
        let choices: Vec<u8> = (0..random.below(40))
            .map(|_| random.below(256) as u8)
            .collect();
        let condition = random::Formulas::new(&choices, &NAMES).condition();
        let term = random::Formulas::new(&choices, &NAMES).term();
        let condition_text = plain(&condition);
        let term_text = written(Medium::Text, |formulas| formulas.formula(&term));
        let condition_read = vocabulary()
            .condition(&condition_text)
            .expect(&condition_text);
        let term_read = vocabulary().term(&term_text).expect(&term_text);
        for p in [2, 2, 3, 5] {
            let member = Sample {
                prime: Prime::new(p).unwrap(),
                values: [(); 4].map(|()| *random.pick(&[0, 0, 1, -1, 2, 3, -4, 5, 6])),
            };
            assert_eq!(
                condition_read.at(&member),
                condition.at(&member),
                "{condition} as {condition_text}"
            );
            assert_eq!(
                term_read.at(&member),
                term.at(&member),
                "{term} as {term_text}"
            );
        }
    }
}

#[test]
fn conditions_look_as_in_a_paper() {
    for text in [
        "a ≡ 3, 5 (mod 8), b ≢ -1, 1 (mod 9), v(D) odd",
        "1 ≤ v(a) ≤ 3, (a^2 - 4b ∣ p) = -1",
        "(p = 2, a ≡ b (mod 4)) or v_2(a) ≥ ⌊v(b)/2⌋",
        "v(a) - 1 ≡ 0 (mod 2), v(a) ≡ v(b) (mod 3)",
        "v(index) = 0 iff (v(d_K) > 2 or primes ≠ [[1, 1], [2, 1]])",
        "1 ≤ a and b ≤ 3",
        "always",
    ] {
        assert_eq!(plain(&vocabulary().condition(text).unwrap()), text);
    }
    let either = vocabulary().condition("(p==2&&a>0)||b%4==1").unwrap();
    let lines = written(Medium::Text, |formulas| {
        formulas.lines(&[&either]).join("\n")
    });
    assert_eq!(lines, "p = 2, a > 0\nor b ≡ 1 (mod 4)");
}

#[test]
fn a_short_element_is_built_up_in_latex() {
    let element = vocabulary().term("(x^2+2*a*x)/p^(v(b)-1)").unwrap();
    let in_medium = |medium| {
        written(medium, |formulas| {
            format!("${}$", formulas.element(&element))
        })
    };
    assert_eq!(in_medium(Medium::Text), "(θ^2 + 2aθ)/p^(v(b) - 1)");
    assert_eq!(
        in_medium(Medium::Latex),
        r"$\dfrac{\theta ^{2} + 2a\theta }{p^{v(b) - 1}}$"
    );
}
