"""Numbers and polynomials of Python, SymPy, Sage and cypari2, as text for the parser."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from . import _native
from ._records import Element

_NOT_OVER_Q = "the polynomial is over a ring of positive characteristic; lift it to the integers first"


def text(value: Any, variable: str = "x") -> str:
    """An Element is written in `variable`. No other system is imported for its objects."""
    if isinstance(value, str):
        return value
    if isinstance(value, int):
        return _native.decimal(value)
    if isinstance(value, Fraction):
        return f"{text(value.numerator)}/{text(value.denominator)}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(texts(value))}]"
    if isinstance(value, Element):
        return written(value, variable)
    system = type(value).__module__.partition(".")[0]
    if system == "sympy":
        return _sympy(value)
    # A polynomial over a finite field prints like one over the integers.
    if system == "sage" and hasattr(value, "base_ring") and value.base_ring().characteristic() != 0:
        raise ValueError(_NOT_OVER_Q)
    return str(value)


def written(element: Element, variable: str) -> str:
    def term(k: int, c: int) -> str:
        power = variable if k == 1 else f"{variable}^{k}"
        return text(c) if k == 0 else power if c == 1 else f"-{power}" if c == -1 else f"{text(c)}*{power}"

    terms = [term(k, c) for k, c in enumerate(element.numerator) if c]
    above = " + ".join(terms).replace("+ -", "- ") or "0"
    if element.denominator == 1:
        return above
    return f"{f'({above})' if len(terms) > 1 else above}/{text(element.denominator)}"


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
    for kind, operator in (("is_Add", " + "), ("is_Mul", "*"), ("is_Pow", "^"), ("is_Equality", " = ")):
        if getattr(value, kind, False):
            return operator.join(f"({_sympy(part)})" for part in value.args)
    if getattr(value, "is_Symbol", False) or getattr(value, "is_Float", False):
        return str(value)
    raise ValueError(f"{value} is not a polynomial over Q")


def numbers(values: Any) -> list[str]:
    """One number, several with commas between them, or a collection."""
    if isinstance(values, str):
        return values.split(",") if values.strip() else []
    try:
        return texts(values)
    except TypeError:
        return [text(values)]
