"""Claims about all primes at once, and ranges."""

import pickle

import montes


def test_a_global_claim_has_its_counterexample_and_its_unused_hypotheses():
    wrong = montes.check("x^3-m", "squarefree(m) and m = 2 mod 9", "d_K = 27m^2")
    assert (wrong.counterexample.m, wrong.field.field_disc, wrong.fails) == (2, -108, "field_disc==27*m^2")
    assert montes.check("x^2-m", ["irreducible", "squarefree(m)"], "index <= 2").unused == ["irreducible"]


def test_one_false_value_makes_a_range_false():
    found = montes.check_each("x^n-3", then="poly_monogenic", n=(9, 12))
    assert not pickle.loads(pickle.dumps(found))
    assert [each.parameters.n for each in found if not each] == [11]
    assert montes.check_each("x^q-m", "v_q(m) = 1", "irreducible", q={3, 5})
