"""JSON objects with Python numbers, and the typed parts of answers."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cache
from types import NoneType
from typing import TYPE_CHECKING, Any, get_args

from . import _native

_NUMBER = re.compile(r"-?[0-9]+(/[0-9]+)?")
_NAME = re.compile(r"[^\W\d]\w*")
# The keys whose strings are formulas, though they may look like numbers, and those that are rational.
_FORMULAS = frozenset({"polynomial", "expansion", "if"})
_RATIONALS = frozenset({"slope", "slopes", "density", "open_measure", "maximal_density", "norm"})


class Record(Mapping[str, Any]):
    """A read-only JSON object with Python numbers. Its keys can be read as attributes too.

    An attribute whose type allows None is None where the key is absent.
    """

    _values: dict[str, Any]
    # The name of the root, for elements. Pickles of format version 1 do not have it.
    _variable = "x"

    def __init__(self, values: Mapping[str, Any], variable: str = "x") -> None:
        self._variable = variable
        self._values = self._converted(values)

    def _converted(self, values: Mapping[str, Any]) -> dict[str, Any]:
        variable = _variable_in(values) or self._variable
        return {key: _convert(key, value, self._part(key), variable) for key, value in values.items()}

    @classmethod
    def _annotation(cls, key: str) -> Any:
        declared = (getattr(owner, "__annotations__", {}) for owner in cls.__mro__)
        return next((annotations[key] for annotations in declared if key in annotations), None)

    @classmethod
    @cache
    def _part(cls, key: str) -> "type[Record] | type[str]":
        """The class of the objects under a key, which its annotation names, or str if it holds formulas."""
        kind = cls._annotation(key)
        while arguments := getattr(kind, "__args__", None):
            kind = arguments[-1] if getattr(kind, "__origin__", None) is Mapping else arguments[0]
        if kind is str:
            return str
        if isinstance(kind, type) and issubclass(kind, Record):
            return kind
        return Element if key.endswith("basis") else Record

    def __getitem__(self, key: str) -> Any:
        return self._values[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    # A type checker is to go by the annotations of the subclasses.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if not name.startswith("_") and name in self._values:
                return self._values[name]
            if NoneType in get_args(self._annotation(name)):
                return None
            raise AttributeError(f"this result has no {name!r}")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._values]

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{key}={shown(value)}' for key, value in self.items())})"


def shown(value: object) -> str:
    """repr, without Python's limit on the digits of an integer."""
    if type(value) is int:
        return _native.decimal(value)
    if isinstance(value, Fraction):
        return f"Fraction({shown(value.numerator)}, {shown(value.denominator)})"
    if isinstance(value, list):
        return f"[{', '.join(map(shown, value))}]"
    return repr(value)


def _variable_in(values: Mapping[str, Any]) -> str | None:
    """The variable of the polynomial or the family that an answer is about, or else of its base field."""
    written = values.get("base") or values.get("polynomial") or values.get("family")
    if not isinstance(written, str):
        return None
    parameters = values.get("parameters", ())
    names = (found.group() for found in _NAME.finditer(written))
    return next((name for name in names if name not in parameters), None)


def _convert(key: str, value: Any, part: "type[Record] | type[str]", variable: str) -> Any:
    if isinstance(value, dict):
        return part(value, variable) if issubclass(part, Record) else Formulas(value)
    if isinstance(value, list):
        return [_convert(key, item, part, variable) for item in value]
    if isinstance(value, str) and part is not str and key not in _FORMULAS and _NUMBER.fullmatch(value):
        parts = [int(digits) if len(digits) < 600 else _native.integer(digits) for digits in value.split("/")]
        return Fraction(*parts) if key in _RATIONALS else parts[0]
    return value


class Values(Record):
    """Integers by name, such as the parameters of a member."""

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> int: ...


class Formulas(Record):
    """Formulas by name."""

    def _converted(self, values: Mapping[str, Any]) -> dict[str, Any]:
        return dict(values)


class Element(Record):
    """An element of a field: a polynomial in the root, constant term first, over an integer.

    It prints as the commands write it, such as (3 + x^3)/6.
    """

    numerator: list[int]
    denominator: int

    @property
    def coefficients(self) -> list[Fraction]:
        return [Fraction(c, self.denominator) for c in self.numerator]

    def __repr__(self) -> str:
        return written(self.numerator, self.denominator, self._variable)


def written(numerator: list[int], denominator: int, variable: str) -> str:
    """An element as the commands write it."""

    def term(degree: int, coefficient: int) -> str:
        if degree == 0:
            return shown(coefficient)
        power = variable if degree == 1 else f"{variable}^{degree}"
        factor = {1: "", -1: "-"}.get(coefficient, f"{shown(coefficient)}*")
        return factor + power

    terms = [term(degree, coefficient) for degree, coefficient in enumerate(numerator) if coefficient]
    above = " + ".join(terms).replace("+ -", "- ") or "0"
    if denominator == 1:
        return above
    if len(terms) > 1:
        above = f"({above})"
    return f"{above}/{shown(denominator)}"


class Prime(Record):
    """A prime ideal above p. Answers about families, and about power bases, give only e and f."""

    e: int
    f: int
    v_different: int | None
    generator: Element | None
    ramification_polygon: list[list[int]] | None
    slopes: list[Fraction] | None
    group_orders_if_galois: list[int] | None
    unramified: list[int] | None
    eisenstein: list[list[int]] | None


class Ramified(Record):
    """A ramified prime."""

    p: int
    v_field_disc: int
    primes: list[Prime]


class Factor(Record):
    """A factor over Q_p."""

    coefficients: list[int]
    e: int
    f: int
    depth: int


class ResidualFactor(Record):
    """An irreducible factor of a residual polynomial."""

    residual: list[list[int]]
    exponent: int


class Side(Record):
    """A side of a polygon."""

    ends: list[list[int]]
    slope: Fraction
    residual: list[list[int]]
    factors: list[ResidualFactor]


class Polygon(Record):
    """A Newton polygon. A first one has an expansion and vertices, and a later one an order."""

    phi: str
    multiplicity: int | None
    at_infinity: bool
    expansion: list[str] | None
    vertices: list[list[int]] | None
    order: int | None
    refinement: bool | None
    residue_degrees: list[int] | None
    phi_index: int
    sides: list[Side]


class Case(Record):
    """The row of the sextic tables at one prime."""

    p: int
    row: str
    corrected: bool
    conditions: str
    rescaled: int
    v_poly_disc: int
    v_index: int
    v_field_disc: int
    basis: list[Element]
    paper_basis: list[Element]
    warning: str | None


class Member(Record):
    """A member of a scan. One that is reducible has no discriminant."""

    parameters: Values
    polynomial: str | None
    irreducible: bool | None
    poly_disc: int | None
    field_disc: int | None
    index: int | None
    certified: bool | None
    unfactored: list[int] | None
    common_index_divisors: list[int] | None
    p: int | None
    v_poly_disc: int | None
    v_index: int | None
    v_field_disc: int | None
    primes: list[Prime] | None
    monogenic: bool | None
    generator: Element | None
    generator_index: int | None
    minimal_polynomial: str | None
    error: str | None


class DerivedRow(Record):
    """Classes of a derived table that share their valuations."""

    conditions: str
    near_zero: bool
    meets_open: bool
    v_poly_disc: int
    v_index: int
    v_field_disc: int
    basis: list[Element] | None
    primes: list[Prime] | None
    density: Fraction
    example: Values


class DerivedClass(Record):
    """A congruence class of a derived table."""

    conditions: Mapping[str, Record]
    status: str
    v_poly_disc: int | None
    v_index: int | None
    v_field_disc: int | None
    basis: list[Element] | None
    primes: list[Prime] | None
    substitution: str | None
    divisors: Values | None


class IdealFactor(Record):
    """The prime (p, generator), with its exponent in an ideal."""

    p: int
    e: int
    f: int
    exponent: int
    generator: Element


class BasePrime(Record):
    """The prime (p, generator) of a base field. The valuations and the `primes` are relative to it."""

    e: int
    f: int
    generator: Element
    v_poly_disc: int
    v_index: int
    v_field_disc: int
    primes: list[Prime]


class FactoredIdeal(Record):
    """An ideal of a base field."""

    norm: Fraction
    factors: list[IdealFactor]


class PseudoElement(Record):
    """An element of a pseudo-basis, and generators of its ideal, as formulas."""

    element: str
    ideal: list[str]


class LocalIndex(Record):
    """The exponent of a common index divisor in the field index."""

    p: int
    v_field_index: int | None
    v_field_index_bounds: list[int]
    witness: Element


class Searched(Record):
    """Where a generator was looked for."""

    basis: list[Element]
    radius: int
    convergent_digits: int | None


class Conditional(Record):
    """Something with the key "if", which cannot be an attribute."""

    @property
    def if_(self) -> str:
        return str(self["if"])


class Part(Record):
    """A prime above p, or one for each irreducible factor of `factors_of` modulo p."""

    e: int
    f: int
    factors_of: str | None


class ProofPolygon(Record):
    """A polygon of a proof. Its φ and its vertices are formulas."""

    phi: str
    vertices: list[list[str]]


class ProofFactor(Record):
    """A repeated factor modulo p, in Dedekind's criterion."""

    phi: str
    exponent: int


class ProofCase(Conditional):
    """A part of a row, with the method that proves the row's answer there."""

    method: str
    polygons: list[ProofPolygon] | None
    factors: list[ProofFactor] | None


class Row(Conditional):
    """A row of a table. Its answers are formulas that gp evaluates."""

    name: str
    status: str
    let: list[list[str]] | None
    v_index: str | None
    v_field_disc: str | None
    basis: list[str] | None
    primes: list[Part] | None
    v_field_index: int | None
    maximal: bool | None
    becomes: Formulas | None
    shift: str | None
    reason: str | None
    example: Values | None
    proof: list[ProofCase] | None


class Truth(Record):
    """What holds for a counterexample."""

    v_poly_disc: int
    v_index: int
    v_field_disc: int
    v_field_index: int | None
    common_index_divisor: bool
    primes: list[Prime]


class FieldOfMember(Record):
    """What holds at all primes for a counterexample."""

    field_disc: int | None
    index: int | None
    field_index: int | None
    common_index_divisors: list[int]


class Left(Conditional):
    """Members for which a claim is not decided."""

    reason: str
