"""Scans of families."""

import json
import time
import warnings
from collections.abc import Callable, Iterator, Mapping, Set
from dataclasses import dataclass
from typing import Any

from . import _native
from ._records import Member
from ._results import ConditionalWarning
from ._text import numbers, text, texts

Ranges = str | Mapping[str, object]


# How each option is made plain data. Sage's numbers are not Python's.
_OPTIONS: dict[str, Callable[[Any], object]] = {
    "irreducible": bool,
    "index_one": bool,
    "max_disc": text,
    "common_index_divisor": bool,
    "cross_check": bool,
    "known_primes": numbers,
    "monogenic": bool,
    "prime": text,
}
LATE = "time ran out on some members of the scan; see their keys `certified`, `irreducible` and `error`"


def range_text(name: str, values: object) -> str:
    if isinstance(values, range):
        last = values.stop - (1 if values.step > 0 else -1)
        return f"{name}={text(values.start)}..{text(last)}:{text(values.step)}"
    if isinstance(values, Set):
        if not values:
            raise ValueError(f"the set of values of {name} is empty")
        return f"{name}={','.join(texts(sorted(values)))}"
    if isinstance(values, tuple | list):
        if len(values) != 2:
            raise ValueError(f"the range of {name} must be a pair of ends; give a list of values as a set")
        return f"{name}={'..'.join(texts(values))}"
    return f"{name}={text(values)}"


@dataclass(frozen=True)
class Job:
    """A scan as plain data, which can be sent to another process."""

    family: str
    ranges: list[str]
    options: dict[str, Any]
    time_limit: float | None

    @staticmethod
    def of(family: object, ranges: tuple[Ranges, ...], keywords: dict[str, Any]) -> "Job":
        """The keyword p is a range if the family has a parameter p, and otherwise the prime."""
        if "p" not in keywords or "prime" in keywords:
            return Job._read(family, ranges, keywords)
        others = {key: value for key, value in keywords.items() if key != "p"}
        if keywords["p"] is None:
            return Job._read(family, ranges, others)
        # Only the parser can tell the parameter p from a letter of "kappa", and it refuses an idle range.
        try:
            job = Job._read(family, ranges, keywords)
            job.start()
        except ValueError:
            if isinstance(keywords["p"], range | Set | tuple | list):
                raise
            return Job._read(family, ranges, {**others, "prime": keywords["p"]})
        return job

    @staticmethod
    def _read(family: object, ranges: tuple[Ranges, ...], given_keywords: dict[str, Any]) -> "Job":
        keywords = dict(given_keywords)
        limit = keywords.pop("time_limit", 60)
        options = {
            key: plain(value)
            for key, plain in _OPTIONS.items()
            if (value := keywords.pop(key, None)) is not None
        }
        written: list[str] = []
        for given in (*ranges, keywords):
            written += (
                [range_text(*item) for item in given.items()] if isinstance(given, Mapping) else [text(given)]
            )
        return Job(text(family), written, options, None if limit is None else float(limit))

    def start(self) -> _native.Scan:
        return _native.Scan(
            json.dumps(dict(self.options, family=self.family, ranges=self.ranges)), self.time_limit
        )


def batches(native: _native.Scan, members: tuple[int, int], parallel: bool) -> Iterator[tuple[str, bool]]:
    """JSON lines, and whether time ran out on any, in batches that grow while they are quick."""
    (start, end), size = members, 1
    while start < end:
        began, stop = time.monotonic(), min(start + size, end)
        lines = native.lines(start, stop, parallel)
        start, size = stop, min(2 * size, 8192) if time.monotonic() - began < 0.2 else size
        yield lines


def scan(
    family: object, *ranges: Ranges, shard: tuple[int, int] = (1, 1), **keywords: Any
) -> Iterator[Member]:
    """Yields each member of a family, with the last parameter varying fastest.

    Args:
        family: a polynomial with integer parameters, which may be in exponents.
        ranges: strings such as "a=-10..10" or "a=1,3,5", or dicts of keywords.
        shard: (I, N) does part I of N, counting from 1.
        keywords: the values of each parameter: a=(-10, 10) or a=[-10, 10] with both ends, a=range(1, 99, 2),
            or a set a={1, 3, 5}. Also the command's options: p (or prime, if the family has a parameter p),
            irreducible, index_one, max_disc, common_index_divisor, monogenic, cross_check, known_primes
            and time_limit.

    Returns:
        The members that pass the filters, with `parameters`, `irreducible`, and the keys of disc or, at
        a prime, of local.
    """
    native = Job.of(family, ranges, keywords).start()
    members = native.shard(*shard)

    def records() -> Iterator[Member]:
        for lines, late in batches(native, members, parallel=True):
            if late:
                warnings.warn(LATE, ConditionalWarning, stacklevel=2)
            yield from (Member(json.loads(line)) for line in lines.splitlines())

    return records()
