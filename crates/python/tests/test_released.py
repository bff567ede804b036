"""The interface of release 1, and what it stored. Lines are added here, and never changed."""

import inspect
import pickle
import shutil
from pathlib import Path

import montes
import montes.dask

STORED = Path(__file__).parents[3] / "tests" / "stored"
HINTS = "known_primes primes coefficients time_limit"


def test_names_and_parameters():
    for function, positional, keywords in [
        (montes.local, "f p", "basis certify coefficients time_limit"),
        (montes.disc, "f", HINTS),
        (montes.field, "f", f"certify {HINTS}"),
        (montes.factor, "f p precision", "coefficients time_limit"),
        (montes.explain, "f p", "phi falling coefficients time_limit"),
        (montes.sextic, "a b p", "as_printed certify known_primes time_limit"),
        (montes.derive, "family p tolerance", "time_limit"),
        (montes.prove, "json", "time_limit"),
        (montes.scan, "family ranges", "shard"),
        (montes.dask.scan, "client family ranges", "directory shards"),
        (montes.dask.read, "paths", ""),
    ]:
        names = list(inspect.signature(function).parameters)
        assert names[: len(positional.split())] == positional.split()
        assert set(keywords.split()) <= set(names)
    assert issubclass(montes.Result, montes.Record) and issubclass(montes.ConditionalWarning, UserWarning)
    assert isinstance(montes.__version__, str)


def test_pickles_load_whole():
    calls = pickle.loads((STORED / "results-v1.pickle").read_bytes())
    for name, arguments, stored in calls["results"]:
        fresh = getattr(montes, name)(*arguments)
        assert isinstance(fresh, type(stored)) and {key: fresh[key] for key in stored} == dict(stored)
        assert repr(stored) and stored.latex() and stored.json().startswith("{")
        assert pickle.loads(pickle.dumps(stored)) == stored
    assert calls["member"] == next(montes.scan("x^2-a", a=[5, 6]))
    assert calls["element"].coefficients == montes.field("x^2-5").basis[1].coefficients


def test_a_dask_folder_is_gone_on_with(client, tmp_path):
    folder = shutil.copytree(STORED / "dask-v1", tmp_path / "folder")
    (folder / "shard-2-of-2.jsonl").unlink()
    kept = (folder / "shard-1-of-2.jsonl").stat().st_mtime_ns
    paths = montes.dask.scan(client, "x^2-a", a=(2, 5), directory=folder, shards=2)
    assert list(montes.dask.read(paths)) == list(montes.dask.read(sorted(STORED.glob("dask-v1/shard*"))))
    assert paths[0].stat().st_mtime_ns == kept


def test_pickled_ideals_load():
    field, primes, ideal = pickle.loads((STORED / "ideals-v1.pickle").read_bytes())
    assert field == montes.NumberField("2t^3+t+4") and primes == field.primes_above(2)
    assert ideal == field.ideal("t/3", "8/5")
