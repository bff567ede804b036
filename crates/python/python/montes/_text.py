"""Numbers and polynomials of Python, SymPy, Sage and cypari2, as text for the parser."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from . import _native
from ._records import Element

_NOT_OVER_Q = "the polynomial is over a ring of positive characteristic; lift it to the integers first"
# A name, unless it is that of a function or the exponent of a decimal.
_NAME = re.compile(r"\b[^\W\d]\w*\b(?!\()")
_ODD_ROOT = re.compile(r"\)\^\(-?\d+/\d*[13579]\)")
# The modules of Sage's rings whose generators are variables, with no relation between them.
_FREE_RINGS = (
    "sage.rings.polynomial.polynomial_ring",
    "sage.rings.polynomial.multi_polynomial",
    "sage.rings.polynomial.laurent_polynomial",
    "sage.rings.fraction_field",
    "sage.rings.power_series_ring",
)


def system_of(value: object) -> str:
    """The package that an object comes from. None is imported for its objects."""
    return type(value).__module__.partition(".")[0]


def text(value: Any) -> str:
    """A rational number, or a polynomial over Q. An element of a number field is neither."""
    if isinstance(value, str):
        return value
    if isinstance(value, int):
        return _native.decimal(value)
    if isinstance(value, Fraction):
        return f"{text(value.numerator)}/{text(value.denominator)}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(texts(value))}]"
    if value is None or isinstance(value, bytes):
        raise ValueError(f"{value!r} is neither a number nor a polynomial")
    if isinstance(value, Element) and len(value.numerator) > 1:
        raise ValueError(f"{value} is an element of a field; give the polynomial that defines the field")
    match system_of(value):
        case "sympy":
            return _sympy(value)
        case "sage":
            return _sage(value)
        case "cypari2":
            return _pari(value)
    return str(value)


def _in_variables(printed: str, variables: Iterable[object]) -> str:
    """An algebraic number prints like a polynomial. It is found by a name that is not a variable."""
    strangers = set(_NAME.findall(printed)) - {str(variable) for variable in variables}
    if strangers:
        raise ValueError(
            f"{printed} is not a polynomial over Q, as {min(strangers)} is not a variable there; "
            "for the field of an algebraic number, give its minimal polynomial"
        )
    return printed


def _sage(value: Any) -> str:
    # A polynomial over a finite field prints like one over the integers.
    if hasattr(value, "base_ring") and value.base_ring().characteristic() != 0:
        raise ValueError(_NOT_OVER_Q)
    module = type(value).__module__
    is_element = any(kind.__module__ == "sage.structure.element" for kind in type(value).__mro__)
    if not is_element or module.startswith("sage.interfaces"):
        return str(value)
    if module.startswith("sage.symbolic"):
        if "-" in str(value) and _ODD_ROOT.search(str(value)):
            raise ValueError(f"in {value}, Sage's odd root of a negative number is not real; give a string")
        return _in_variables(str(value), value.variables())
    ring = value.parent()
    variables: list[str] = []
    while type(ring).__module__.startswith(_FREE_RINGS):
        variables += ring.variable_names()
        ring = ring.base_ring()
    return _in_variables(str(value), variables)


def _pari(value: Any) -> str:
    printed = str(value)
    if value.type() == "t_STR":
        return printed
    if "Mod(" in printed:
        raise ValueError(
            f"{printed} is not a polynomial over Q; lift it, or for the field of an algebraic number, "
            "give its minimal polynomial"
        )
    return _in_variables(printed, value.variables())


def texts(values: Iterable[Any]) -> list[str]:
    return [text(value) for value in values]


def _sympy(value: Any) -> str:
    """Walks the expression, since SymPy cannot print a long integer."""
    if getattr(value, "is_Poly", False):
        if value.domain.characteristic() != 0:
            raise ValueError(_NOT_OVER_Q)
        return _sympy(value.as_expr())
    if getattr(value, "is_Rational", False):
        return text(Fraction(int(value.p), int(value.q)))
    if number := _sympy_radical(value):
        return number
    for kind, operator in (("is_Add", " + "), ("is_Mul", "*"), ("is_Pow", "^"), ("is_Equality", " = ")):
        if getattr(value, kind, False):
            return operator.join(f"({_sympy(part)})" for part in value.args)
    if getattr(value, "is_Symbol", False) or getattr(value, "is_Float", False):
        return str(value)
    raise ValueError(f"{value} is not a polynomial over Q")


def _sympy_radical(value: Any) -> str | None:
    """i, a root of unity, or a root of a negative number, which in SymPy is never the real one."""
    name = type(value).__name__
    if name in ("ImaginaryUnit", "Pi"):
        return "pi" if name == "Pi" else "zeta_4"
    if name in ("exp", "cos", "sin"):
        return f"{name}({_sympy(value.args[0])})"
    if name == "Pow" and value.exp.is_Rational and value.exp.q > 1 and value.base.is_number:
        if value.base.is_negative is None:
            raise ValueError(f"SymPy cannot tell which root {value} is; give a string")
        if value.base.is_negative:
            return f"({_sympy(-value.base)})^({value.exp})*zeta_{2 * value.exp.q}^({value.exp.p})"
    return None


def numbers(values: Any) -> list[str]:
    """One number, several with commas between them, or a collection."""
    if isinstance(values, str):
        return values.split(",") if values.strip() else []
    try:
        return texts(values)
    except TypeError:
        return [text(values)]
