"""A field that keeps its work between calls, with its ideals.

Released pickles name the functions of this module that restore objects.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import Any

from . import _native
from ._commands import Order, documented
from ._elements import element_text
from ._records import Element
from ._text import numbers, text


class NumberField:
    """K = Q[x]/f, for its elements and ideals. No integral basis is built unless an ideal's is asked for.

    An element is a polynomial in the variable of f, in any form that f may have, or a number, or an Element.
    It may also be an element of a field of Sage or cypari2 that has the same polynomial.
    """

    @documented
    def __init__(
        self,
        f: object,
        *,
        known_primes: object = (),
        coefficients: Order = None,
        time_limit: float | None = 60,
    ) -> None:
        """Each later call has the time limit to itself, and raises TimeoutError past it.

        Args:
            f
            known_primes
            coefficients
            time_limit
        """
        self._known_primes = numbers(known_primes)
        self._time_limit = time_limit
        self._native = _native.NumberField(text(f), coefficients, self._known_primes, time_limit)
        self.polynomial, self.variable = self._native.names()

    def __repr__(self) -> str:
        return f"NumberField({self.polynomial!r})"

    def __eq__(self, other: object) -> bool:
        return self.polynomial == other.polynomial if isinstance(other, NumberField) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.polynomial)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore_field, (self.polynomial, self._known_primes, self._time_limit)

    def primes_above(self, p: object) -> "list[PrimeIdeal]":
        """The primes above the prime p, in the order of `local`."""
        return [PrimeIdeal(self, place) for place in self._native.primes_above(text(p))]

    def ideal(self, *elements: object) -> "Ideal":
        """The fractional ideal that elements or ideals generate. It must not be zero in any factor of K."""
        ideals = [given for given in elements if isinstance(given, Ideal)]
        texts = [self._text(given) for given in elements if not isinstance(given, Ideal)]
        if not ideals:
            return Ideal(self, self._native.ideal(texts))
        # An integer from one of the ideals changes nothing, and lets the elements be zero.
        generated = self._native.ideal([text(ideals[0]._integer_member()), *texts])
        return sum(ideals, start=Ideal(self, generated))

    def crt(self, congruences: "Iterable[tuple[object, Ideal]]") -> Element:
        """An integer of K that is congruent to each integral element modulo its integral ideal."""
        pairs = list(congruences)
        elements = [self._text(element) for element, _ in pairs]
        return self._element(self._native.crt(elements, [self._coerced(ideal) for _, ideal in pairs]))

    def _text(self, element: object) -> str:
        if isinstance(element, Ideal):
            raise ValueError(f"{element} is an ideal, but an element is wanted")
        return element_text(element, self._native)

    def _element(self, fraction: tuple[list[int], int]) -> Element:
        numerator, denominator = fraction
        return Element({"numerator": numerator, "denominator": denominator}, self.variable)

    def _coerced(self, value: object) -> _native.Ideal:
        return (value if isinstance(value, Ideal) else self.ideal(value))._native


class Ideal:
    """A fractional ideal of a NumberField, with *, /, + (the gcd), **, == and `in`.

    `a in J` says that the element or the ideal a lies in J.
    """

    def __init__(self, field: NumberField, native: _native.Ideal) -> None:
        self.field, self._native = field, native

    def _combined(self, operator: str, other: object) -> "Ideal":
        return Ideal(self.field, self._native.combine(operator, self.field._coerced(other)))

    def __mul__(self, other: object) -> "Ideal":
        return self._combined("*", other)

    def __truediv__(self, other: object) -> "Ideal":
        return self._combined("/", other)

    def __rtruediv__(self, other: object) -> "Ideal":
        return self**-1 * other

    def __add__(self, other: object) -> "Ideal":
        return self._combined("+", other)

    __rmul__, __radd__ = __mul__, __add__

    def __pow__(self, exponent: int) -> "Ideal":
        return Ideal(self.field, self._native.power(exponent))

    def __eq__(self, other: object) -> bool:
        return self._native.equals(other._native) if isinstance(other, Ideal) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple((place.invariants(), k) for place, k in self._native.factors()))

    def __contains__(self, element: object) -> bool:
        if isinstance(element, Ideal):
            return self + element == self
        return self._native.contains(self.field._text(element))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore_ideal, (self.field, self.factors)

    def _integer_member(self) -> int:
        """A positive integer in the ideal."""
        return int(math.prod(prime.p**k for prime, k in self.factors if k > 0))

    def __repr__(self) -> str:
        return " * ".join(repr(prime) + ("" if k == 1 else f"^{k}") for prime, k in self.factors) or "(1)"

    @property
    def norm(self) -> Fraction:
        """The absolute norm."""
        return Fraction(*self._native.norm())

    @property
    def factors(self) -> "list[tuple[PrimeIdeal, int]]":
        """The primes with their exponents, none of them 0, by rising p."""
        return [(PrimeIdeal(self.field, place), k) for place, k in self._native.factors()]

    @cached_property
    def basis(self) -> list[Element]:
        """The Hermite basis."""
        return [self.field._element(fraction) for fraction in self._native.basis()]


class PrimeIdeal(Ideal):
    """The prime (p, generator), with ramification index e and residue degree f."""

    def __init__(self, field: NumberField, place: _native.Place) -> None:
        super().__init__(field, place.ideal())
        self._place = place
        self.p, self.e, self.f, _ = place.invariants()

    def __repr__(self) -> str:
        p, alpha = text(self.p), repr(self.generator)
        return f"({p})" if alpha == p else f"({p}, {alpha})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore_prime, (self.field, self.p, self.generator)

    @cached_property
    def generator(self) -> Element:
        """An integer with valuation 1 here, and 0 at the other primes above p."""
        return self.field._element(self._place.generator())

    @cached_property
    def residue_field(self) -> list[int]:
        """The coefficients, constant term first, of an irreducible m with residue field F_p[t]/m."""
        return self._place.residue_field()

    def valuation(self, element: object) -> int | float:
        """The valuation of an element, which is math.inf at 0, or the exponent of this prime in an ideal."""
        if isinstance(element, Ideal):
            return dict((element * self).factors).get(self, 0) - 1
        value = self._place.valuation(self.field._text(element))
        return math.inf if value is None else value

    def residue(self, element: object) -> list[int]:
        """The f coefficients of 1, t, ... of an element's residue. Its valuation must not be negative."""
        residue = self._place.residue(self.field._text(element))
        return residue + [0] * (self.f - len(residue))


def _restore_field(polynomial: str, known_primes: list[str], time_limit: float | None) -> NumberField:
    return NumberField(polynomial, known_primes=known_primes, time_limit=time_limit)


def _restore_prime(field: NumberField, p: int, generator: Element) -> PrimeIdeal:
    """A prime is stored by its generator, so that a pickle does not depend on the order of the primes."""
    return next(prime for prime in field.primes_above(p) if prime.valuation(generator) > 0)


def _restore_ideal(field: NumberField, factors: list[tuple[PrimeIdeal, int]]) -> Ideal:
    ideal = field.ideal(1)
    for prime, exponent in factors:
        ideal *= prime**exponent
    return ideal
