"""The commands with one answer.

A polynomial may be a string, an object of SymPy, Sage or cypari2, or a list of coefficients in the order
that `coefficients` names. A time limit is in seconds, and None means that there is no limit.
"""

import warnings
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, Literal, TypeVar, overload

from . import _native
from ._results import (
    ConditionalWarning,
    Disc,
    Explanation,
    Factors,
    Field,
    Local,
    Result,
    SexticCase,
    SexticField,
    Table,
)
from ._text import text, texts

_Order = Literal["ascending", "descending"] | None
_R = TypeVar("_R", bound=Result)


def _result(kind: type[_R], written: "_native.Written") -> _R:
    if written["shortfall"]:
        warnings.warn(written["shortfall"], ConditionalWarning, stacklevel=3)
    return kind(written)


def _hints(known_primes: Iterable[object], primes: Iterable[object] | None = None) -> dict[str, Any]:
    return {"known_primes": texts(known_primes), "primes": None if primes is None else texts(primes)}


def local(
    f: object,
    p: object,
    *,
    basis: bool = False,
    certify: bool = False,
    coefficients: _Order = None,
    time_limit: float | None = 60,
) -> Local:
    """The valuations of the index and the discriminant at p, the splitting of p, and a p-basis if asked."""
    keywords = dict(p=text(p), basis=basis, certify=certify, coefficients=coefficients, time_limit=time_limit)
    return _result(Local, _native.ask("local", text(f), keywords))


def disc(
    f: object,
    *,
    known_primes: Iterable[object] = (),
    primes: Iterable[object] | None = None,
    coefficients: _Order = None,
    time_limit: float | None = 60,
) -> Disc:
    """The field discriminant and the index. With `primes`, those of the order maximal at just these."""
    keywords = dict(_hints(known_primes, primes), coefficients=coefficients, time_limit=time_limit)
    return _result(Disc, _native.ask("disc", text(f), keywords))


def field(
    f: object,
    *,
    certify: bool = False,
    known_primes: Iterable[object] = (),
    primes: Iterable[object] | None = None,
    coefficients: _Order = None,
    time_limit: float | None = 60,
) -> Field:
    """What disc gives, with an integral basis, the signature, ramification and common index divisors."""
    keywords = dict(
        _hints(known_primes, primes), certify=certify, coefficients=coefficients, time_limit=time_limit
    )
    return _result(Field, _native.ask("field", text(f), keywords))


def factor(
    f: object,
    p: object,
    precision: object = 20,
    *,
    coefficients: _Order = None,
    time_limit: float | None = 60,
) -> Factors:
    """The factors over Q_p, modulo p^precision."""
    keywords = dict(p=text(p), precision=text(precision), coefficients=coefficients, time_limit=time_limit)
    return _result(Factors, _native.ask("factor", text(f), keywords))


def explain(
    f: object,
    p: object,
    *,
    phi: object = (),
    falling: bool = False,
    coefficients: _Order = None,
    time_limit: float | None = 60,
) -> Explanation:
    """The working at p. `phi` is a lift of a factor modulo p, or a list of them."""
    phis = texts(phi if isinstance(phi, list | tuple) else [phi])
    keywords = dict(p=text(p), phi=phis, falling=falling, coefficients=coefficients, time_limit=time_limit)
    return _result(Explanation, _native.ask("explain", text(f), keywords))


@overload
def sextic(a: object, b: object, p: None = None, **keywords: Any) -> SexticField: ...
@overload
def sextic(a: object, b: object, p: int | str, **keywords: Any) -> SexticCase: ...
def sextic(  # type: ignore[misc]
    a: object,
    b: object,
    p: object = None,
    *,
    as_printed: bool = False,
    certify: bool = False,
    known_primes: Iterable[object] = (),
    time_limit: float | None = 60,
) -> SexticField | SexticCase:
    """x^6 + ax + b from the tables of Kaur and Khanduja: the whole field, or the row at p."""
    keywords = dict(
        _hints(known_primes), p=None if p is None else text(p), certify=certify, time_limit=time_limit
    )
    written = _native.sextic(text(a), text(b), as_printed, keywords)
    return _result(SexticField, written) if p is None else _result(SexticCase, written)


def derive(
    family: object, p: object, tolerance: object = Fraction(1, 1000), *, time_limit: float | None = 60
) -> Table:
    """A proved case table at p for a monic family with one to three parameters."""
    return _result(Table, _native.derive(text(family), text(p), text(tolerance), dict(time_limit=time_limit)))


def prove(json: str, *, time_limit: float | None = 60) -> Table:
    """Reads the JSON of a derived table and proves it again. Raises ArithmeticError if it is wrong."""
    return _result(Table, _native.prove(json, dict(time_limit=time_limit)))
