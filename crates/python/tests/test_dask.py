import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import montes
import montes.dask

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
