"""A field that keeps its work between calls, with its ideals."""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property

from . import _native
from ._commands import Order, documented
from ._records import Element
from ._text import numbers, text, written


def _element(fraction: tuple[list[int], int]) -> Element:
    return Element({"numerator": fraction[0], "denominator": fraction[1]})


class NumberField:
    """K = Q[x]/f, for its elements and ideals. No integral basis is built unless an ideal's is asked for.

    An element is a polynomial in the variable of f, in any form that f may have, or a number, or an Element.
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
        self._native = _native.Arithmetic((text(f), coefficients, None, time_limit), numbers(known_primes))
        self.polynomial, self.variable = self._native.names()

    def __repr__(self) -> str:
        return f"NumberField({self.polynomial!r})"

    def primes_above(self, p: object) -> "list[PrimeIdeal]":
        """The primes above the prime p, in the order of `local`."""
        return [PrimeIdeal(self, place) for place in self._native.primes_above(text(p))]

    def ideal(self, *elements: object) -> "Ideal":
        """The fractional ideal that the elements generate. It must not be zero in any factor of K."""
        return Ideal(self, self._native.ideal([text(element, self.variable) for element in elements]))

    def crt(self, congruences: "Iterable[tuple[object, Ideal]]") -> Element:
        """An integer of K that is congruent to each integral element modulo its integral ideal."""
        pairs = list(congruences)
        elements = [text(element, self.variable) for element, _ in pairs]
        return _element(self._native.crt(elements, [self._coerced(ideal) for _, ideal in pairs]))

    def _coerced(self, value: object) -> _native.Ideal:
        return (value if isinstance(value, Ideal) else self.ideal(value))._native


class Ideal:
    """A fractional ideal of a NumberField, with *, /, + (the gcd), **, == and `in`."""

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
        return self._native.contains(text(element, self.field.variable))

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
        return [_element(fraction) for fraction in self._native.basis()]


class PrimeIdeal(Ideal):
    """The prime (p, generator), with ramification index e and residue degree f."""

    def __init__(self, field: NumberField, place: _native.Place) -> None:
        super().__init__(field, place.ideal())
        self._place = place
        self.p, self.e, self.f, _ = place.invariants()

    def __repr__(self) -> str:
        p, alpha = text(self.p), written(self.generator, self.field.variable)
        return f"({p})" if alpha == p else f"({p}, {alpha})"

    @cached_property
    def generator(self) -> Element:
        """An integer with valuation 1 here, and 0 at the other primes above p."""
        return _element(self._place.generator())

    @cached_property
    def residue_field(self) -> list[int]:
        """The coefficients, constant term first, of an irreducible m with residue field F_p[t]/m."""
        return self._place.residue_field()

    def valuation(self, element: object) -> int | float:
        """The valuation of an element, which is math.inf at 0, or the exponent of this prime in an ideal."""
        if isinstance(element, Ideal):
            return dict((element * self).factors).get(self, 0) - 1
        value = self._place.valuation(text(element, self.field.variable))
        return math.inf if value is None else value

    def residue(self, element: object) -> list[int]:
        """The f coefficients of 1, t, ... of an element's residue. Its valuation must not be negative."""
        residue = self._place.residue(text(element, self.field.variable))
        return residue + [0] * (self.f - len(residue))
