"""Answers as Python objects. Released pickles name the classes of this module."""

import json
from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

from . import _native, _records
from ._records import Element as Element
from ._records import Record as Record


class ConditionalWarning(UserWarning):
    """Time ran out, so an answer rests on an assumption or is incomplete."""


class Result(Record):
    """The answer to a command. It prints as the command's text, and shows as LaTeX in a notebook."""

    _FORMS: tuple[str, ...] = ("json", "text", "latex", "display")

    def __init__(self, written: "_native.Answer | Mapping[str, str]") -> None:
        self._written = written

    @cached_property
    def _values(self) -> dict[str, Any]:  # type: ignore[override]
        return self._converted(json.loads(self._written["json"]))

    def __reduce__(self) -> tuple[Any, ...]:
        written = self._written
        return type(self), (
            written if isinstance(written, dict) else {form: written[form] for form in self._FORMS},
        )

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


class _Shown(Result):
    """A result that a notebook shows as HTML."""

    _FORMS = (*Result._FORMS, "html")

    def _repr_html_(self) -> str | None:
        # A pickle of format version 1 has none.
        return self._written.get("html") if isinstance(self._written, Mapping) else self._written["html"]


class _OfPolynomial(Result):
    polynomial: str
    root: str | None
    certificate: str | None
    certificate_primes: list[int] | None


class Valuations(_OfPolynomial):
    """An answer at one prime."""

    p: int
    v_poly_disc: int
    v_index: int
    v_field_disc: int


class Local(Valuations):
    """The result of `local`."""

    primes: list[_records.Prime]
    basis: list[Element] | None
    input_precision: int | None
    v_field_index: int | None
    v_field_index_bounds: list[int] | None
    witness: Element | None

    def svg(self) -> str:
        """The pictures, as the command prints them with --format svg."""
        raise ValueError("there is nothing to draw without completions=True")


class Completions(Local, _Shown):
    """The result of `local` with `completions`."""

    _FORMS = (*_Shown._FORMS, "svg")

    def svg(self) -> str:
        """The ramification polygons, as the command prints them with --format svg."""
        return self._written["svg"]

    def _repr_latex_(self) -> None:
        """A notebook would show LaTeX in place of the polygons."""


class Explanation(Local, _Shown):
    """The result of `explain`."""

    ore_bound: int
    regular: bool
    polygons: list[_records.Polygon]
    later_polygons: list[_records.Polygon]

    def svg(self) -> str:
        """The pictures, as the command prints them with --format svg."""
        return self._written["display"]

    def _repr_latex_(self) -> None:
        """A notebook would show LaTeX in place of the polygons."""

    def _repr_svg_(self) -> str:
        return self.svg()


class Disc(_OfPolynomial):
    """The result of `disc`."""

    certified: bool
    unfactored: list[int]
    maximal_at: list[int] | None

    # These three are read in tight loops, so they skip the JSON.
    @property
    def poly_disc(self) -> int:
        return self._written.number(0) if type(self._written) is _native.Answer else int(self["poly_disc"])

    @property
    def field_disc(self) -> int:
        return self._written.number(1) if type(self._written) is _native.Answer else int(self["field_disc"])

    @property
    def index(self) -> int:
        return self._written.number(2) if type(self._written) is _native.Answer else int(self["index"])


class Field(Disc):
    """The result of `field`."""

    irreducible: bool | None
    rational_factors: list[str] | None
    rational_factors_complete: bool | None
    signature: list[int]
    ramified: list[_records.Ramified]
    common_index_divisors: list[int]
    monogenic: bool | None
    basis: list[Element]
    radical_basis: list[str] | None


class _Relative(Result):
    polynomial: str
    root: str | None
    base: str
    base_root: str | None


class RelativeLocal(_Relative):
    """The result of `local` over a base. `v_field_disc` and `primes` are those over Q."""

    p: int
    v_field_disc: int
    primes: list[_records.Prime]
    base_primes: list[_records.BasePrime]


class RelativeDisc(_Relative):
    """The result of `disc` over a base. `field_disc` is the discriminant over Q."""

    field_disc: int
    certified: bool
    unfactored: list[int]
    relative_disc: _records.FactoredIdeal


class RelativeField(RelativeDisc):
    """The result of `field` over a base."""

    irreducible: bool | None
    signature: list[int]
    pseudo_basis: list[_records.PseudoElement]


class Factors(_OfPolynomial):
    """The result of `factor`."""

    p: int
    precision: int
    unit: int
    factors: list[_records.Factor]
    input_precision: int | None


class SexticCase(Valuations, _records.Case):
    """The result of `sextic` at one prime."""


class SexticField(Disc):
    """The result of `sextic` at all primes."""

    basis: list[Element]
    cases: list[_records.Case]


class Table(_Shown):
    """The result of `derive`."""

    format_version: int
    family: str
    parameters: list[str]
    p: int
    finished: bool
    open_measure: Fraction
    maximal_density: list[Fraction]
    rows: list[_records.DerivedRow]
    classes: list[_records.DerivedClass]


class IdealFactors(_OfPolynomial):
    """The result of `ideal`."""

    elements: list[Element]
    p: int | None
    norm: Fraction | None
    certified: bool | None
    unfactored: list[int] | None
    factors: list[_records.IdealFactor]
    basis: list[Element] | None


class Monogenic(Disc):
    """The result of `monogenic`. It is true if the field is monogenic, and false if it is not."""

    field_index: int | None
    common_index_divisors: list[int]
    local_indices: list[_records.LocalIndex]
    monogenic: bool | None
    reason: str
    generator: Element
    generator_index: int
    minimal_polynomial: str
    modulus: int | None
    primes: list[_records.Prime] | None
    searched: _records.Searched | None

    def __bool__(self) -> bool:
        if self.monogenic is None:
            raise ValueError("it is not known whether the field is monogenic; test .monogenic, which is None")
        return self.monogenic


class FamilyTable(_Shown):
    """The result of `table`."""

    _FORMS = (*_Shown._FORMS, "gp", "standalone")

    format_version: int
    family: str
    parameters: list[str]
    of: str
    p: int | None
    complete: bool
    rows: list[_records.Row]

    @property
    def if_(self) -> str | None:
        """The standing assumption, if the table has one."""
        return str(self["if"]) if "if" in self else None

    def gp(self) -> str:
        """The table as a function for PARI/GP."""
        return self._written["gp"]

    def standalone(self) -> str:
        """A whole LaTeX document, which is an article if the table has proofs."""
        try:
            return self._written["standalone"]
        except KeyError:  # An earlier release pickled it.
            return _native.prove_table(self.json(), None)["standalone"]


class Verdict(_Shown, _records.Conditional):
    """The result of `check`. It is true if the claim is proved, and false if it is refuted."""

    family: str
    p: int | None
    then: str
    verdict: str
    vacuous: bool | None
    counterexample: _records.Values | None
    irreducible: bool | None
    truth: _records.Truth | None
    parameters: _records.Values | None
    fails: str | None
    field: _records.FieldOfMember | None
    unused: list[str] | None
    left: list[_records.Left] | None

    def __bool__(self) -> bool:
        if self.verdict == "unknown":
            raise ValueError('the claim is not decided; test .verdict, which is "unknown"')
        return self.verdict == "proved"


class Verdicts(tuple[Verdict, ...]):
    """The results of `check_each`. It is true if each is proved, and false if one is refuted."""

    def __bool__(self) -> bool:
        return not any(found.verdict == "false" for found in self) and all(self)
