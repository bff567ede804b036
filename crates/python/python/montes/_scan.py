"""Scans of families."""

import json
import time
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from . import _native
from ._results import ConditionalWarning, Record
from ._text import text, texts

Ranges = str | Mapping[str, object]

_OPTIONS: dict[str, Any] = {
    "irreducible": False,
    "index_one": False,
    "max_disc": None,
    "common_index_divisor": False,
    "cross_check": False,
    "known_primes": (),
    "time_limit": 60,
}
LATE = "time ran out on some members of the scan; see their keys `certified`, `irreducible` and `error`"


def _range(name: str, values: object) -> str:
    if isinstance(values, range):
        if values.step != 1:
            raise ValueError(f"the range of {name} must have step 1; put the step into the family")
        values = (values.start, values.stop - 1)
    if isinstance(values, tuple | list):
        if len(values) != 2:
            raise ValueError(f"the range of {name} must be a pair of ends")
        return f"{name}={'..'.join(texts(values))}"
    return f"{name}={text(values)}"


@dataclass(frozen=True)
class Job:
    """A scan as plain data, which can be sent to another process."""

    family: str
    ranges: list[str]
    options: dict[str, Any]

    @staticmethod
    def of(family: object, ranges: tuple[Ranges, ...], keywords: dict[str, Any]) -> "Job":
        options = {key: keywords.get(key, default) for key, default in _OPTIONS.items()}
        options["known_primes"] = texts(options["known_primes"])
        if options["max_disc"] is not None:
            options["max_disc"] = text(options["max_disc"])
        written: list[str] = []
        for given in (*ranges, {name: values for name, values in keywords.items() if name not in _OPTIONS}):
            written += (
                [_range(*item) for item in given.items()] if isinstance(given, Mapping) else [text(given)]
            )
        return Job(text(family), written, options)

    def start(self) -> _native.Scan:
        return _native.Scan(self.family, self.ranges, self.options)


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
) -> Iterator[Record]:
    """Yields each member of a family, with the last parameter varying fastest.

    A range is a string such as "a=-10..10", or a keyword: a=(-10, 10) with both ends, or a=range(-10, 11).
    A dict of such keywords will do too.
    The other keywords are the command's options: irreducible, index_one, max_disc, common_index_divisor,
    cross_check, known_primes and time_limit. `shard` is (I, N), counting from 1.
    """
    native = Job.of(family, ranges, keywords).start()
    members = native.shard(*shard)

    def records() -> Iterator[Record]:
        for lines, late in batches(native, members, parallel=True):
            if late:
                warnings.warn(LATE, ConditionalWarning, stacklevel=2)
            yield from (Record(json.loads(line)) for line in lines.splitlines())

    return records()
