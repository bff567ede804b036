"""The commands about one polynomial."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any, Literal, TypeVar, overload

from . import _native
from ._elements import element_text
from ._records import Element, written
from ._results import (
    Completions,
    ConditionalWarning,
    Disc,
    Explanation,
    Factors,
    Field,
    IdealFactors,
    Local,
    Monogenic,
    RelativeDisc,
    RelativeField,
    RelativeLocal,
    Result,
    SexticCase,
    SexticField,
)
from ._text import numbers, text, texts

Order = Literal["ascending", "descending"] | None
_R = TypeVar("_R", bound=Result)
_F = TypeVar("_F", bound=Callable[..., Any])

_PARAMETERS = {
    "f": 'a squarefree polynomial (a string, a list, an object of SymPy, Sage or cypari2), or "Q(√2, i)"',
    "over": "if given, a base field, in which the coefficients of f lie; the answer is then relative",
    "family": 'a polynomial with integer parameters, such as "x^6+ax+b"',
    "p": "a prime",
    "certify": "whether to check the answer with a certificate that uses no polygon",
    "known_primes": "primes to divide the discriminant by before any search for factors",
    "primes": "if given, answer for the order that is maximal at just these primes",
    "coefficients": '"ascending" or "descending": the order of a list of coefficients',
    "time_limit": "in seconds, or None for no limit",
}


def documented(function: _F) -> _F:
    """Writes out each line of a docstring that is just the name of a shared parameter."""
    lines = (function.__doc__ or "").split("\n")
    function.__doc__ = "\n".join(
        f"{line}: {_PARAMETERS[line.strip()]}." if line.strip() in _PARAMETERS else line for line in lines
    )
    return function


def result(kind: type[_R], answer: _native.Answer) -> _R:
    if shortfall := answer.shortfall:
        warnings.warn(shortfall, ConditionalWarning, stacklevel=3)
    return kind(answer)


def hints(known_primes: object, primes: object, certify: bool) -> tuple[list[str], list[str] | None, bool]:
    return (
        [] if known_primes == () else numbers(known_primes),
        None if primes is None else numbers(primes),
        certify,
    )


def _base(over: object) -> str | None:
    return None if over is None else text(over)


def _element_texts(
    elements: Sequence[object], f: object, coefficients: Order, time_limit: float | None
) -> list[str]:
    """Only an object needs f to be read beforehand, for its variable."""
    if all(isinstance(element, str | int) for element in elements):
        return texts(elements)
    own = _native.NumberField(text(f), coefficients, [], time_limit)
    return [element_text(element, own) for element in elements]


@overload
def local(f: object, p: object, *, over: None = None, **keywords: Any) -> Local: ...
@overload
def local(f: object, p: object, *, over: object, **keywords: Any) -> RelativeLocal: ...
@documented  # type: ignore[misc]
def local(
    f: object,
    p: object,
    *,
    over: object = None,
    basis: bool = False,
    generators: bool = False,
    field_index: bool = False,
    completions: bool = False,
    certify: bool = False,
    coefficients: Order = None,
    time_limit: float | None = 60,
) -> Local | RelativeLocal:
    """Everything at one prime. No integer is factored.

    Args:
        f
        p
        over
        basis: whether to give a p-integral basis.
        generators: whether to give each prime as (p, generator).
        field_index: whether to give v_field_index, its bounds and a witness.
        completions: whether to give each prime its ramification_polygon and slopes, and the unramified and
            eisenstein polynomials of its completion. Then .svg() draws the polygons.
        certify
        coefficients
        time_limit

    Returns:
        The valuations v_poly_disc, v_index and v_field_disc, the `primes` above p, and what was asked for.
    """
    wanted = (basis, generators, field_index, completions)
    answer = _native.local((text(f), coefficients, text(p), time_limit), wanted, certify, _base(over))
    if over is not None:
        return result(RelativeLocal, answer)
    return result(Completions if completions else Local, answer)


@overload
def disc(f: object, *, over: None = None, **keywords: Any) -> Disc: ...
@overload
def disc(f: object, *, over: object, **keywords: Any) -> RelativeDisc: ...
@documented  # type: ignore[misc]
def disc(
    f: object,
    *,
    over: object = None,
    certify: bool = False,
    known_primes: object = (),
    primes: object = None,
    coefficients: Order = None,
    time_limit: float | None = 60,
) -> Disc | RelativeDisc:
    """The field discriminant and the index.

    Args:
        f
        over
        certify
        known_primes
        primes
        coefficients
        time_limit

    Returns:
        poly_disc, field_disc and index. If `certified` is false, they are right if each number in
        `unfactored` is squarefree.
    """
    subject = (text(f), coefficients, None, time_limit)
    answer = _native.disc(subject, hints(known_primes, primes, certify), _base(over))
    return result(Disc, answer) if over is None else result(RelativeDisc, answer)


@overload
def field(f: object, *, over: None = None, **keywords: Any) -> Field: ...
@overload
def field(f: object, *, over: object, **keywords: Any) -> RelativeField: ...
@documented  # type: ignore[misc]
def field(
    f: object,
    *,
    over: object = None,
    certify: bool = False,
    known_primes: object = (),
    primes: object = None,
    coefficients: Order = None,
    time_limit: float | None = 60,
) -> Field | RelativeField:
    """The ring of integers and its ramification.

    Args:
        f
        over
        certify
        known_primes
        primes
        coefficients
        time_limit

    Returns:
        What disc gives, and basis, irreducible, signature, ramified and common_index_divisors.
    """
    subject = (text(f), coefficients, None, time_limit)
    answer = _native.field(subject, hints(known_primes, primes, certify), _base(over))
    return result(Field, answer) if over is None else result(RelativeField, answer)


@documented
def factor(
    f: object, p: object, precision: object = 20, *, coefficients: Order = None, time_limit: float | None = 60
) -> Factors:
    """The factors over Q_p.

    Args:
        f
        p
        precision: the number of p-adic digits.
        coefficients
        time_limit

    Returns:
        The `factors` and the `unit` whose product is f modulo p^precision.
    """
    return result(Factors, _native.factor((text(f), coefficients, text(p), time_limit), text(precision)))


@documented
def explain(
    f: object,
    p: object,
    *,
    phi: object = (),
    falling: bool = False,
    coefficients: Order = None,
    time_limit: float | None = 60,
) -> Explanation:
    """The working at one prime.

    Args:
        f
        p
        phi: a lift of a factor modulo p to use, or a list of them.
        falling: whether polygons fall, with the power of phi as abscissa.
        coefficients
        time_limit

    Returns:
        What local gives, and ore_bound, regular, polygons and later_polygons. It prints as the
        argument, and .svg() draws it.
    """
    given = phi if isinstance(phi, list | tuple) else [phi]
    phis = [written(g.numerator, g.denominator, "x") if isinstance(g, Element) else text(g) for g in given]
    return result(Explanation, _native.explain((text(f), coefficients, text(p), time_limit), phis, falling))


@overload
def sextic(a: object, b: object, p: None = None, **keywords: Any) -> SexticField: ...
@overload
def sextic(a: object, b: object, p: int | str, **keywords: Any) -> SexticCase: ...
@documented  # type: ignore[misc]
def sextic(
    a: object,
    b: object,
    p: object = None,
    *,
    as_printed: bool = False,
    certify: bool = False,
    known_primes: object = (),
    time_limit: float | None = 60,
) -> SexticField | SexticCase:
    """x^6 + ax + b from the tables of Kaur and Khanduja.

    Args:
        a, b: integers for which the trinomial is irreducible.
        p: if given, answer at this prime only.
        as_printed: whether to use the paper's five wrong rows.
        certify
        known_primes
        time_limit

    Returns:
        With p, the row, its valuations and its basis. Without, what disc gives, the basis and the `cases`.
    """
    at = None if p is None else text(p)
    answer = _native.sextic(texts([a, b]), at, as_printed, hints(known_primes, None, certify), time_limit)
    return result(SexticField, answer) if p is None else result(SexticCase, answer)


@documented
def ideal(
    f: object,
    *elements: object,
    p: object = None,
    basis: bool = False,
    known_primes: object = (),
    coefficients: Order = None,
    time_limit: float | None = 60,
) -> IdealFactors:
    """The factors of one fractional ideal. For arithmetic with ideals, use NumberField.

    Args:
        f
        elements: its generators, in any form that NumberField takes.
        p: if given, the exponent of every prime above it is found, and no integer is factored.
        basis: whether to give the Hermite basis.
        known_primes
        coefficients
        time_limit

    Returns:
        The `factors` and the `norm`. If `certified` is false, the factors above `unfactored` are missing.
    """
    subject = (text(f), coefficients, None if p is None else text(p), time_limit)
    generators = _element_texts(elements, f, coefficients, time_limit)
    return result(IdealFactors, _native.ideal(subject, generators, basis, hints(known_primes, None, False)))


@documented
def monogenic(
    f: object,
    *,
    effort: int = 1,
    known_primes: object = (),
    coefficients: Order = None,
    time_limit: float | None = 60,
) -> Monogenic:
    """The field index i(K), and whether the field of an irreducible polynomial has a power basis.

    Args:
        f
        effort: how many times the usual number of steps the search may take.
        known_primes
        coefficients
        time_limit

    Returns:
        field_index, and `monogenic` as True, False or None with the `reason`. The `generator` of least
        index found comes with its generator_index and minimal_polynomial.
    """
    if not 1 <= effort < 2**32:
        raise ValueError("the effort must be a positive integer below 2^32")
    subject = (text(f), coefficients, None, time_limit)
    return result(Monogenic, _native.monogenic(subject, numbers(known_primes), effort))
