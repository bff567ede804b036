import importlib
import os
import shutil
import subprocess

import pytest
from distributed import Client, LocalCluster


@pytest.fixture
def client():
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )
    with cluster, Client(cluster) as client:
        yield client


@pytest.fixture(scope="session")
def gp():
    """Runs a program, and gives the lines that it prints."""
    path = os.environ.get("GP") or shutil.which("gp")
    if path is None:
        pytest.skip("set GP to the path of gp")

    def run(program):
        command = [path, "-qf", "-s", "64M", "-D", "colors=no"]
        done = subprocess.run(command, input=program, capture_output=True, encoding="utf-8", check=True)
        assert not done.stderr, done.stderr
        return done.stdout.splitlines()

    return run


@pytest.fixture(scope="session")
def sage():
    """Runs a program as Sage loads a .sage file, and gives the names that it leaves."""
    # The whole of .ci/run has Sage, and must not pass for want of it.
    load = importlib.import_module if "MONTES" in os.environ else pytest.importorskip
    library = {}
    for part in ("modules", "pari", "flint"):
        library.update(vars(load(f"sage.all__sagemath_{part}")))
    preparse_file = load("sage.repl.preparse").preparse_file

    def run(program):
        names = dict(library)
        exec(preparse_file(program), names)
        return names

    return run
