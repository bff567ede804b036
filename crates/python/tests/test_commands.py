import doctest
import json
import multiprocessing
import os
import pickle
import signal
import threading
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import montes

HARD = "x^2 - (2^521-1)*(2^607-1)"


def test_each_command():
    assert montes.field("x^6+135").field_disc == -(3**7) * 5**5
    assert montes.local("x^6+12", 2).primes == [{"e": 3, "f": 2, "v_different": 2}]
    assert montes.local("x^2-5", 2, basis=True).basis[1].coefficients == [Fraction(1, 2)] * 2
    assert montes.disc("x^6+135", primes=[2]).index == 8
    assert montes.factor("x^2+1", 5, 3).factors[0].coefficients == [57, 1]
    assert montes.explain("x^6+2x+5", 2, phi="x+3").regular
    assert montes.explain("x^6+4x+8", 2).polygons[0].sides[0].slope == Fraction(2, 5)
    assert montes.sextic(4, 4).field_disc == -546496
    assert montes.sextic(-6, 1, 2, certify=True).row == "E15"
    table = montes.derive("x^2-a", 2, 0.01)
    assert (table.open_measure, table.maximal_density) == (0, [Fraction(1, 2)] * 2)
    assert montes.prove(table.json()).classes == table.classes


def test_each_way_to_give_a_range():
    for members in (
        montes.scan("x^2-a", "a=2..5"),
        montes.scan("x^2-a", a=(2, 5)),
        montes.scan("x^2-a", {"a": (2, 5)}),
        montes.scan("x^2-a", a=range(2, 6)),
    ):
        assert [(m.parameters.a, m.get("field_disc")) for m in members] == [
            (2, 8),
            (3, 12),
            (4, None),
            (5, 5),
        ]
    assert [m.parameters.a for m in montes.scan("x^2-a", a=(2, 7), index_one=True, shard=(2, 2))] == [6, 7]


def test_sympy_objects_and_lists():
    t = sympy.Symbol("t")
    for f in (t**3 / 2 - 1, sympy.Poly(t**3 - 2), sympy.Eq(t**3, 2), (t + 1) ** 3 - 2):
        assert montes.disc(f).field_disc == -108
    assert montes.disc([-1, 0, 0, Fraction(1, 2)], coefficients="ascending").field_disc == -108
    for wrong in (
        t**2 + 0.5,
        t**2 + sympy.sqrt(2),
        t**2 + sympy.I,
        sympy.Poly(t**2 + 1, modulus=3),
        sympy.pi + 1,
    ):
        with pytest.raises(ValueError):
            montes.disc(wrong)


def test_cypari2_objects():
    pari = pytest.importorskip("cypari2").Pari()
    assert montes.local(pari("y^6 + 12"), pari(2)).v_index == 6


def test_numbers_longer_than_python_will_print():
    n = 10**5000
    assert montes.disc(sympy.Symbol("x") ** 2 - 3 * n**2).index == n
    assert montes.sextic(0, 12 * n**6, 5).v_index == 75000


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: montes.local("x^2+1", 91), "91 is not a prime"),
        (lambda: montes.disc("x^2+0.5"), "decimal point"),
        (lambda: montes.disc([1, 0, 1]), "bare list is ambiguous"),
        (lambda: montes.factor("x^2+1", 5, -1), "at least 1"),
        (lambda: montes.sextic(0, -1), "reducible"),
        (lambda: montes.scan("x^2+a+b", a=(1, 2)), "no range"),
        (lambda: montes.field("x^2+1", time_limit=-1), "time limit"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_conditional_answer_warns():
    with pytest.warns(montes.ConditionalWarning, match="squarefree") as caught:
        found = montes.disc(HARD, time_limit=0.1)
    assert caught[0].filename == __file__
    assert (found.certified, found.unfactored) == (False, [(2**521 - 1) * (2**607 - 1)])
    assert montes.disc(HARD, known_primes=[2**521 - 1]).certified


def test_results_pickle_and_show_themselves():
    field, working = montes.field("x^6+135"), montes.explain("x^6+12", 2)
    for result in (field, working, field.basis[3], next(montes.scan("x^2-a", a=(2, 3)))):
        copy = pickle.loads(pickle.dumps(result))
        assert (copy, repr(copy), type(copy)) == (result, repr(result), type(result))
    assert json.loads(field.json())["index"] == "17496"
    assert r"\frac{3 + x^{3}}{6}" in field._repr_latex_() and field._repr_latex_().count("$") == 2
    assert working._repr_svg_().startswith("<svg") and working._repr_latex_() is None


@pytest.mark.parametrize(
    "call",
    [
        lambda: montes.disc(HARD, time_limit=None),
        lambda: list(montes.scan("x^2-a", a=(1, 10**15), max_disc=0)),
    ],
)
def test_ctrl_c_stops_a_call_that_would_not_end(call):
    # The timer's thread can run only if the call has released the GIL.
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        call()


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md", "docs/python.md", "docs/ideals.md"])
def test_the_python_lines_of_the_manual(page):
    text = (Path(__file__).parents[3] / page).read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert attempted and not failed


def test_a_string_of_primes_is_not_read_digit_by_digit():
    for primes in ("23", 23, [23], ["23"]):
        assert montes.disc("x^2 - 36*23^2*5", primes=primes).index == 23
    assert montes.disc("x^2 - 36*23^2*7", primes="3, 23").index == 69


def test_a_long_basis_has_a_repr():
    assert repr(montes.local("x^2 - 3*5^20000", 5, basis=True).basis).endswith("625]")


def parallel_work():
    return len(montes.derive("x^3+ax+b", 2, 0.1).classes), len(list(montes.scan("x^2-a", a=(1, 99))))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
def test_a_forked_child_works_after_a_parallel_call():
    expected = parallel_work()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(parallel_work).get(60) == expected
