import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import montes
import montes.dask
from montes._scan import Job

FAMILY = ("x^5+ax+b", "a=1..600", "b=-500..499")


def kill_a_worker_in_the_middle_of_a_shard(client, folder, scanning):
    """Both are frozen first, so that the unfinished file is sure to be the victim's or to outlast it."""
    workers = list(client.run(os.getpid).values())
    while not scanning.done():
        for pid in workers:
            os.kill(pid, signal.SIGSTOP)
        both_busy = len(list(folder.glob("shard*.partial"))) == 2
        os.kill(workers[0], signal.SIGKILL if both_busy else signal.SIGCONT)
        os.kill(workers[1], signal.SIGCONT)
        if both_busy:
            return True
        time.sleep(0.01)
    return False


def test_a_scan_survives_a_killed_worker_and_a_rerun_does_only_what_is_missing(client, tmp_path):
    def run(shards=8):
        return montes.dask.scan(client, *FAMILY, directory=tmp_path, shards=shards, max_disc=10**12)

    with ThreadPoolExecutor(1) as pool:
        scanning = pool.submit(run)
        assert kill_a_worker_in_the_middle_of_a_shard(client, tmp_path, scanning)
        paths = scanning.result()
    expected = list(montes.scan(*FAMILY, max_disc=10**12))
    assert expected and list(montes.dask.read(paths)) == expected
    assert sorted(tmp_path.iterdir()) == sorted([*paths, tmp_path / "scan.json"])

    paths[2].unlink()
    kept = {path: path.stat().st_mtime_ns for path in paths if path.exists()}
    assert list(montes.dask.read(run())) == expected
    assert {path: path.stat().st_mtime_ns for path in kept} == kept
    with pytest.raises(ValueError, match="different scan"):
        run(shards=9)


class Foreign:
    """An integer that is no int, as Sage's are."""

    def __init__(self, n):
        self.n = n

    def __index__(self):
        return self.n

    def __str__(self):
        return str(self.n)


def test_a_longer_limit_settles_what_was_conditional_and_other_files_stay(client, tmp_path):
    (tmp_path / "thesis.partial").write_text("mine")

    def run(limit):
        family, ends = "x^2 - a*(2^61-1)*(2^89-1)", (Foreign(2), Foreign(3))
        paths = montes.dask.scan(
            client, family, a=ends, directory=tmp_path, shards=Foreign(1), time_limit=limit
        )
        return [member.get("certified", False) for member in montes.dask.read(paths)]

    with pytest.warns(montes.ConditionalWarning):
        assert run(Foreign(0)) == [False, False]
    assert run(Foreign(60)) == [True, True]
    assert run(0) == [True, True] and (tmp_path / "thesis.partial").read_text() == "mine"


def test_a_task_that_is_run_again_keeps_its_finished_shard(tmp_path):
    task = Job.of("x^2-a", ("a=1..9",), {}), (1, 1), tmp_path / "shard"
    montes.dask._write_shard(*task)
    written = task[2].stat().st_ino
    assert not montes.dask._write_shard(*task) and task[2].stat().st_ino == written
