"""The commands about all the members of a family."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

from . import _native
from ._commands import documented, result
from ._results import FamilyTable, Table, Verdict, Verdicts
from ._scan import range_text
from ._text import text


@documented
def table(
    family: object,
    p: object = None,
    of: Literal["basis", "splitting", "field-index", "maximality"] = "basis",
    *,
    if_: str | Sequence[str] | None = None,
    proofs: bool = False,
    rows: str | Sequence[str] = (),
    time_limit: float | None = 60,
) -> FamilyTable:
    """A proved table for all the members of a family.

    Args:
        family
        p: the one prime to cover, or None for all.
        of: what the rows answer.
        if_: a standing assumption, such as "v(a) = 0", or a list of them. The rows cover those that meet it.
        proofs: whether each row gets a `proof` that a person can follow. `standalone` is then an article.
        rows: the name of the one row to give, such as "2.3", or a list of names.
        time_limit

    Returns:
        The `rows`. If `complete` is false, some are open and claim nothing.
    """
    prime = None if p is None else text(p)
    view = (proofs, [rows] if isinstance(rows, str) else list(rows))
    return result(
        FamilyTable, _native.table(text(family), prime, of, _condition("if_", if_), view, time_limit)
    )


@documented
def prove_table(json: str, *, time_limit: float | None = 60) -> FamilyTable:
    """Proves a stored result of `table` again.

    Args:
        json: what its .json() gave.
        time_limit

    Returns:
        The table. If it is wrong, ArithmeticError is raised.
    """
    return result(FamilyTable, _native.prove_table(json, time_limit))


def _condition(keyword: str, given: object) -> str:
    """One condition, or the conjunction of several."""
    if isinstance(given, str):
        return given
    if given is None:
        return ""
    if not isinstance(given, list | tuple) or not all(isinstance(part, str) for part in given):
        raise ValueError(f'{keyword} must be a condition such as "v(a) = 1", or a list of them')
    return given[0] if len(given) == 1 else " && ".join(f"({part})" for part in given)


@documented
def check(
    family: object,
    if_: str | Sequence[str] | None = "",
    then: str | Sequence[str] = "",
    p: object = None,
    *,
    time_limit: float | None = 60,
) -> Verdict:
    """Proves a claim about a family, or finds its counterexample.

    Args:
        family
        if_: the hypothesis, such as "v(a) = 1 and b = 1 mod 4". With none, the claim is about every member.
        then: the conclusion, such as "v_field_disc = 7" or "d_K = 4m". Either may be a list of conditions.
        p: the prime, or None for all.
        time_limit

    Returns:
        The `verdict` "proved", "false" or "unknown". A false claim has a `counterexample` and the `truth`
        there, and an unknown one the conditions that are `left`. As a truth value the result is the
        verdict, and raises ValueError if that is unknown.
    """
    [answer] = _native.check(_claim(family, if_, then), [], None if p is None else text(p), time_limit)
    return result(Verdict, answer)


@documented
def check_each(
    family: object,
    if_: str | Sequence[str] | None = "",
    then: str | Sequence[str] = "",
    p: object = None,
    *,
    time_limit: float | None = 60,
    **ranges: object,
) -> Verdicts:
    """Checks a claim for each value of some names, which may be in exponents.

    Args:
        family
        if_, then, p: as for check.
        time_limit: the seconds for each value, or None for no limit.
        ranges: the values of each name, as for scan: n=(2, 40) with both ends, range(2, 41), or q={3, 5, 7}.

    Returns:
        One result of check for each value, with its `parameters`. As a truth value they are true if each is
        proved, and false if one is refuted. Otherwise that raises ValueError.
    """
    written = [range_text(name, values) for name, values in ranges.items()]
    answers = _native.check(_claim(family, if_, then), written, None if p is None else text(p), time_limit)
    verdicts = []
    for answer in answers:
        verdicts.append(result(Verdict, answer))
    return Verdicts(verdicts)


def _claim(family: object, if_: str | Sequence[str] | None, then: str | Sequence[str]) -> list[str]:
    hypothesis = _condition("if_", if_)
    conclusion = _condition("then", then)
    if not conclusion.strip():
        raise ValueError("the claim has no conclusion; give it as then=...")
    return [text(family), hypothesis, conclusion]


@documented
def derive(
    family: object, p: object, tolerance: object = Fraction(1, 1000), *, time_limit: float | None = 60
) -> Table:
    """A monic family at one prime, congruence class by class.

    Args:
        family
        p
        tolerance: stop when the classes still open have measure below this.
        time_limit

    Returns:
        The `classes`, the `rows` that they merge into, open_measure and maximal_density.
    """
    return result(Table, _native.derive(text(family), text(p), text(tolerance), time_limit))


@documented
def prove(json: str, *, time_limit: float | None = 60) -> Table:
    """Proves a stored result of `derive` again.

    Args:
        json: what its .json() gave.
        time_limit

    Returns:
        The table. If it is wrong, ArithmeticError is raised.
    """
    return result(Table, _native.prove(json, time_limit))
