"""Scans spread over a Dask cluster. Install with the extra: montes[dask]."""

import json
import os
import uuid
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._results import ConditionalWarning, Record
from ._scan import LATE, Job, Ranges, batches

if TYPE_CHECKING:
    from distributed import Client

__all__ = ["read", "scan"]

_FORMAT_VERSION = 1


def scan(
    client: "Client",
    family: object,
    *ranges: Ranges,
    directory: str | os.PathLike[str],
    shards: int = 64,
    **keywords: Any,
) -> list[Path]:
    """Writes one file of JSON lines for each shard, and returns their paths in order.

    The workers must all see `directory`. A shard's file appears only when it is whole, so the same call
    made again does just the missing ones. Ranges and options are those of montes.scan.
    """
    from distributed import wait

    if shards < 1:
        raise ValueError("there must be at least one shard")
    job, folder = Job.of(family, ranges, keywords), Path(directory).resolve()
    _claim(folder, {"format_version": _FORMAT_VERSION, "scan": job.start().description(), "shards": shards})
    paths = [folder / f"shard-{i:0{len(str(shards))}}-of-{shards}.jsonl" for i in range(1, shards + 1)]
    submit: Any = client.submit
    missing = [(i, path) for i, path in enumerate(paths, 1) if not path.exists()]
    futures = [submit(_write_shard, job, (i, shards), path, pure=False) for i, path in missing]
    # Let every shard end before any failure is raised, so that no finished work is lost.
    wait(futures)  # type: ignore[no-untyped-call]
    if any([future.result() for future in futures]):
        warnings.warn(LATE, ConditionalWarning, stacklevel=2)
    for leftover in folder.glob("*.partial"):
        leftover.unlink(missing_ok=True)
    return paths


def read(paths: Iterable[str | os.PathLike[str]]) -> Iterator[Record]:
    """The members in some shard files, or in any files that `montes scan --format json` wrote."""
    for path in paths:
        with open(path, encoding="utf-8") as file:
            yield from (Record(json.loads(line)) for line in file)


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


def _write_shard(job: Job, shard: tuple[int, int], path: Path) -> bool:
    """Runs on a worker, on one thread. Says whether time ran out on any member."""
    native, any_late = job.start(), False

    def pieces() -> Iterator[str]:
        nonlocal any_late
        for lines, late in batches(native, native.shard(*shard), parallel=False):
            any_late |= late
            yield lines

    _write_whole(path, pieces())
    return any_late
