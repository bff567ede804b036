"""Scans spread over a Dask cluster. Install with the extra: montes[dask]."""

import json
import operator
import os
import re
import uuid
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._records import Member
from ._results import ConditionalWarning
from ._scan import LATE, Job, Ranges, batches

if TYPE_CHECKING:
    from distributed import Client

__all__ = ["read", "scan"]

_FORMAT_VERSION = 1
# The names of our own unfinished files, and the marks of a member on which time ran out.
_DRAFT = re.compile(r"(shard-\d+-of-\d+\.jsonl|scan\.json)\.[0-9a-f]{32}\.partial")
_UNSETTLED = re.compile(r'"certified":false|"irreducible":null|"error":')


def scan(
    client: "Client",
    family: object,
    *ranges: Ranges,
    directory: str | os.PathLike[str],
    shards: int = 64,
    **keywords: Any,
) -> list[Path]:
    """Writes one file of JSON lines for each shard, and returns their paths in order.

    A shard's file appears only when it is whole. The same call made again does just the missing shards,
    and the members on which time ran out.

    Args:
        client: a client of `distributed`.
        family, ranges, keywords: as for montes.scan.
        directory: a folder that all the workers see.
        shards: the number of files.
    """
    from distributed import wait

    shards = operator.index(shards)
    if shards < 1:
        raise ValueError("there must be at least one shard")
    job, folder = Job.of(family, ranges, keywords), Path(directory).resolve()
    _claim(folder, {"format_version": _FORMAT_VERSION, "scan": job.start().description(), "shards": shards})
    paths = [folder / f"shard-{i:0{len(str(shards))}}-of-{shards}.jsonl" for i in range(1, shards + 1)]
    submit: Any = client.submit
    futures = [submit(_write_shard, job, (i, shards), path, pure=False) for i, path in enumerate(paths, 1)]
    # Let every shard end before any failure is raised, so that no finished work is lost.
    wait(futures)  # type: ignore[no-untyped-call]
    if any([future.result() for future in futures]):
        warnings.warn(LATE, ConditionalWarning, stacklevel=2)
    for leftover in folder.glob("*.partial"):
        if _DRAFT.fullmatch(leftover.name):
            leftover.unlink(missing_ok=True)
    return paths


def read(paths: Iterable[str | os.PathLike[str]]) -> Iterator[Member]:
    """The members in some shard files, or in any files that `montes scan --format json` wrote."""
    for path in paths:
        with open(path, encoding="utf-8") as file:
            yield from (Member(json.loads(line)) for line in file)


def _claim(folder: Path, manifest: dict[str, Any]) -> None:
    """Notes which scan a folder is for, so that the shards of two are never mixed."""
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / "scan.json"
    if not path.exists():
        _write_whole(path, [json.dumps(manifest)])
    if (found := json.loads(path.read_text(encoding="utf-8"))) != manifest:
        raise ValueError(f"{folder} holds a different scan: {found}")


def _write_whole(path: Path, pieces: Iterable[str]) -> None:
    draft = path.with_name(f"{path.name}.{uuid.uuid4().hex}.partial")
    with draft.open("w", encoding="utf-8", newline="") as file:
        file.writelines(pieces)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)


def _is_settled(path: Path) -> bool:
    with path.open(encoding="utf-8") as file:
        return not any(map(_UNSETTLED.search, file))


def _retried(job: Job, path: Path) -> Iterator[str]:
    """The lines of a shard, with each member on which time ran out done again."""
    with path.open(encoding="utf-8", newline="") as file:
        for line in file:
            if _UNSETTLED.search(line):
                alone = [f"{name}={value}" for name, value in json.loads(line)["parameters"].items()]
                again, late = replace(job, ranges=alone).start().lines(0, 1, False)
                yield line if late else again
            else:
                yield line


def _write_shard(job: Job, shard: tuple[int, int], path: Path) -> bool:
    """Runs on a worker, on one thread, perhaps more than once. Says whether any member is left unsettled."""
    if not path.exists():
        native = job.start()
        _write_whole(path, (lines for lines, _ in batches(native, native.shard(*shard), parallel=False)))
    elif _is_settled(path):
        return False
    else:
        _write_whole(path, _retried(job, path))
    return not _is_settled(path)
