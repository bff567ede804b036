"""Answers as Python objects."""

import json
import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from . import _native

_NUMBER = re.compile(r"-?[0-9]+(/[0-9]+)?")
# The keys whose strings are formulas, though they may look like numbers, and those that are rational.
_FORMULAS = frozenset({"polynomial", "expansion"})
_RATIONALS = frozenset({"slope", "density", "open_measure", "maximal_density"})


class ConditionalWarning(UserWarning):
    """Time ran out, so an answer rests on an assumption or is incomplete."""


class Record(Mapping[str, Any]):
    """A JSON object with Python numbers. Its keys can be read as attributes too."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self._values = {key: _convert(key, value) for key, value in values.items()}

    def __getitem__(self, key: str) -> Any:
        return self._values[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._values:
            raise AttributeError(f"this result has no {name!r}")
        return self._values[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._values]

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{key}={value!r}' for key, value in self.items())})"


class Element(Record):
    """An element of a basis: a polynomial in the root, constant term first, over an integer."""

    numerator: list[int]
    denominator: int

    @property
    def coefficients(self) -> list[Fraction]:
        return [Fraction(c, self.denominator) for c in self.numerator]


def _convert(key: str, value: Any) -> Any:
    if isinstance(value, dict):
        return Element(value) if key.endswith("basis") else Record(value)
    if isinstance(value, list):
        return [_convert(key, item) for item in value]
    if isinstance(value, str) and key not in _FORMULAS and _NUMBER.fullmatch(value):
        parts = [_native.integer(part) for part in value.split("/")]
        return Fraction(*parts) if key in _RATIONALS else parts[0]
    return value


class Result(Record):
    """The answer to a command. It prints as the command's text, and shows as LaTeX in a notebook."""

    def __init__(self, written: "_native.Written") -> None:
        super().__init__(json.loads(written["json"]))
        self._written = written

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._written,)

    def __repr__(self) -> str:
        return self._written["text"].rstrip()

    def json(self) -> str:
        """What the command prints with --format json."""
        return self._written["json"]

    def latex(self) -> str:
        """What the command prints with --format latex."""
        return self._written["latex"]

    def _repr_latex_(self) -> str | None:
        return self._written["display"]


class Valuations(Result):
    p: int
    v_poly_disc: int
    v_index: int
    v_field_disc: int
    basis: list[Element]


class Local(Valuations):
    primes: list[Record]


class Explanation(Local):
    ore_bound: int
    regular: bool
    polygons: list[Record]

    def _repr_latex_(self) -> None:
        """A notebook would show LaTeX in place of the polygons."""

    def _repr_svg_(self) -> str:
        return self._written["display"]


class Disc(Result):
    poly_disc: int
    field_disc: int
    index: int
    certified: bool
    unfactored: list[int]


class Field(Disc):
    irreducible: bool | None
    signature: list[int]
    ramified: list[Record]
    common_index_divisors: list[int]
    monogenic: bool | None
    basis: list[Element]


class Factors(Result):
    unit: int
    factors: list[Record]


class SexticCase(Valuations):
    row: str
    corrected: bool


class SexticField(Disc):
    basis: list[Element]
    cases: list[Record]


class Table(Result):
    finished: bool
    open_measure: Fraction
    maximal_density: list[Fraction]
    rows: list[Record]
    classes: list[Record]
