"""Elements of a number field, from this package, Sage or cypari2, as text in the field's variable."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from . import _native
from ._records import Element, written
from ._text import system_of, text


def element_text(value: Any, field: _native.NumberField) -> str:
    """An element of another system's field is taken only if that field has the same polynomial."""
    polynomial, variable = field.names()
    if isinstance(value, Element):
        return written(value.numerator, value.denominator, variable)
    residue = _as_residue(value)
    if residue is None:
        return text(value)
    coefficients, modulus = residue
    if len(coefficients) > 1:
        own, _ = _native.NumberField(_in_variable(modulus, variable), None, [], None).names()
        if own != polynomial:
            raise ValueError(f"{value} lies in the field of {own}, and not in that of {polynomial}")
    return _in_variable(coefficients, variable)


def _as_residue(value: Any) -> tuple[list[Any], list[Any]] | None:
    """For a polynomial modulo another, the coefficients of both, constant term first."""
    system = system_of(value)
    if system == "cypari2" and value.type() == "t_POLMOD":
        return list(value.lift().Vecrev()), list(value.mod().Vecrev())
    if system != "sage":
        return None
    modules = [kind.__module__ for kind in type(value).__mro__]
    if "sage.rings.polynomial.polynomial_quotient_ring_element" in modules:
        return value.lift().list(), value.parent().modulus().list()
    if "sage.rings.number_field.number_field_element" not in modules:
        return None
    field = value.parent().fraction_field()
    if not field.is_absolute():
        raise ValueError(f"{value} lies in a relative field; map it to the absolute field first")
    return value.polynomial().list(), field.defining_polynomial().list()


def _in_variable(coefficients: Iterable[Any], variable: str) -> str:
    fractions = [_fraction(coefficient) for coefficient in coefficients]
    denominator = math.lcm(*(fraction.denominator for fraction in fractions))
    return written([int(fraction * denominator) for fraction in fractions], denominator, variable)


def _fraction(number: Any) -> Fraction:
    above, _, below = text(number).partition("/")
    return Fraction(_native.integer(above), _native.integer(below or "1"))
