import math
import pickle
import subprocess
import sys
from fractions import Fraction

import pytest

import montes


def test_a_table_keeps_its_formulas_as_text():
    table = pickle.loads(pickle.dumps(montes.table("x^2-a")))
    assert table.complete and table.rows[0].basis == ["1", "(x+1)/2"] and table.rows[0].v_index == "1"
    assert table.rows[0].if_ == "p==2&&a%4==1" and table.rows[0].example.a % 4 == 1
    assert table.rows[-1].becomes == {"a": "a/p^2"}
    assert "<table" in table._repr_html_() and "montes_table" in table.gp()
    assert montes.prove_table(table.json()) == table
    with pytest.raises(ArithmeticError):
        montes.prove_table(table.json().replace("(x+1)/2", "x/2"))


def test_verdicts():
    found = montes.check("x^2-a", "a odd", "v_index = 0", p=2)
    assert found.verdict == "false" and found.counterexample.a % 4 == 1 and found.truth.v_index == 1
    assert montes.check("x^2-a", then="v_field_disc < 4").verdict == "proved"
    assert "&lt;" in montes.check("x^2-a", then="v_field_disc < 4")._repr_html_()


def test_ideals_in_a_field_with_its_own_variable():
    field = montes.NumberField("2t^3+t+4")
    ideal = field.ideal("t/3", Fraction(8, 5))
    assert ideal / ideal == field.ideal(1) and len({ideal, ideal**1}) == 1
    assert ideal + ideal**2 == ideal * (field.ideal(1) + ideal) != ideal
    assert field.ideal(*ideal.basis) == ideal and all(element in ideal for element in ideal.basis)
    assert math.prod(Fraction(prime.p) ** (prime.f * k) for prime, k in ideal.factors) == ideal.norm
    for prime in field.primes_above(2):
        assert field.ideal(2, prime.generator) == prime and prime.valuation(0) == math.inf
        assert prime.valuation(ideal) == dict(ideal.factors).get(prime, 0)
    with pytest.raises(ValueError, match="different fields"):
        ideal * montes.NumberField("t^2+1").ideal(2)
    assert montes.ideal("x^2+5", 6, "x+1").norm == 6


def test_power_bases_and_scans():
    assert montes.monogenic("x^3-12").monogenic and montes.monogenic("x^3-20").monogenic is False
    assert montes.local("x^3-x^2-2x-8", 2, field_index=True).v_field_index == 1

    def values(given):
        return [member.parameters.a for member in montes.scan("x^2-a", a=given, p=2)]

    assert values([3, 7]) == [3, 4, 5, 6, 7] and values({7, 3}) == [3, 7] == values(range(3, 8, 4))
    assert values(range(7, 2, -2)) == [7, 5, 3]


def test_an_explanation_shows_its_whole_argument():
    found = montes.explain("x^6+12", 2)
    assert "Ore" in found._repr_html_() and "<svg" in found._repr_html_() and found.svg().startswith("<svg")


def test_mypy_rejects_a_misspelt_key(tmp_path):
    code = 'import montes\nK = montes.field("x^2+1")\nprint(K.field_disc + K.feild_disc)\n'
    done = subprocess.run(
        [sys.executable, "-m", "mypy", "-c", code], capture_output=True, text=True, cwd=tmp_path
    )
    assert done.stdout.count("error:") == 1 and "feild_disc" in done.stdout
