"""local(..., completions=True)."""

import pickle
from fractions import Fraction

import pytest

import montes


def test_a_completion_has_python_numbers():
    (prime,) = montes.local("x^6+12", 3, completions=True).primes
    assert prime.slopes == [Fraction(5, 2)]
    assert prime.ramification_polygon == [[1, 6], [3, 0], [6, 0]]
    assert prime.group_orders_if_galois == [6, 3, 3, 3, 1]
    assert prime.unramified == [0, 1]
    assert prime.eisenstein == [[12], [0], [0], [0], [0], [0], [1]]


def test_the_picture_outlives_a_pickle():
    found = montes.local("x^4+2", 2, completions=True)
    assert "Artin slopes" in found.svg()
    assert pickle.loads(pickle.dumps(found)).svg() == found.svg()


def test_nothing_is_given_unasked():
    found = montes.local("x^4+2", 2)
    assert found.primes[0].slopes is None
    with pytest.raises(ValueError, match="completions=True"):
        found.svg()
