use super::vocabulary;
use crate::Term;
use crate::random::Formulas;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_text_of_a_formula_reads_back_as_it(choices in prop::collection::vec(any::<u8>(), 0..60)) {
        let mut formulas = Formulas::new(&choices, &["a", "b", "beta"]);
        let condition = formulas.condition();
        prop_assert_eq!(vocabulary().condition(&condition.to_string()), Ok(condition.clone()), "{}", condition);
        let term = Formulas::new(&choices, &["a", "b", "beta"]).term();
        prop_assert_eq!(vocabulary().term(&term.to_string()), Ok(term.clone()), "{}", term);
    }

    #[test]
    fn so_does_that_of_a_global_one(choices in prop::collection::vec(any::<u8>(), 0..60)) {
        let condition = Formulas::new(&choices, &["a", "b"]).global_condition();
        let read = vocabulary().with_global_words().condition(&condition.to_string());
        prop_assert_eq!(read, Ok(condition.clone()), "{}", condition);
    }

    #[test]
    fn a_name_is_replaced_wherever_it_stands(choices in prop::collection::vec(any::<u8>(), 0..60)) {
        let with = |name| Formulas::new(&choices, &[name]).condition();
        let rename = |term: &Term| (*term == Term::name("a")).then(|| Term::name("b"));
        prop_assert_eq!(with("a").replaced(&rename), with("b"));
    }
}
