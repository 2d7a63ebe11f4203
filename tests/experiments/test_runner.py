"""The runner: its cache, and that no run is lost or counted twice when processes die."""

import gc
import json
import pickle
import re
import subprocess
import sys
import time
from contextlib import ExitStack
from dataclasses import replace

import pytest
from makers import with_deadlines
from processes import kill

from skillevo import InputError, Result, solving
from skillevo.experiments import runner
from skillevo.experiments.runner import Runner
from skillevo.experiments.runs import Run, execute

SCRIPT = """
import json, pathlib, pickle, sys
from skillevo.experiments.runner import Runner
folder = pathlib.Path(sys.argv[1])
runs = pickle.loads((folder / "runs.pickle").read_bytes())
records = Runner(folder / "cache", 2, *sys.argv[2:]).run(runs)
(folder / "records.json").write_text(json.dumps(records))
"""


@pytest.fixture(scope="module")
def runs(line):
    return [Run(line, "hmotlbo", seed, 10_000) for seed in range(30)]


@pytest.fixture(scope="module")
def expected(runs):
    return [execute(run) for run in runs]


@pytest.fixture
def executed(monkeypatch):
    calls = []
    monkeypatch.setattr(runner, "execute", lambda run: calls.append(run) or execute(run))
    return calls


@pytest.fixture
def spawn():
    """Starts Python processes, and kills them with their children at the end."""

    def start(*arguments):
        process = subprocess.Popen([sys.executable, *map(str, arguments)])
        stack.callback(kill, process)
        return process

    with ExitStack() as stack:
        yield start


def wait_for(condition):
    for _ in range(12_000):
        if condition():
            return
        time.sleep(0.01)
    raise TimeoutError


def cached(folder):
    return list(folder.glob("cache/[!.]*.json"))


@pytest.mark.slow
def test_each_distinct_run_is_done_once(tmp_path, runs, expected, executed):
    assert Runner(tmp_path, 1).run([runs[0], runs[1], runs[0]]) == [
        expected[0],
        expected[1],
        expected[0],
    ]
    assert Runner(tmp_path, 1).run(runs[:3]) == expected[:3]
    assert executed == runs[:3]


def test_the_cache_never_serves_a_stale_or_damaged_result(tmp_path, runs, executed, monkeypatch):
    run = replace(runs[0], evaluations=100)
    changes = {"seed": 9, "evaluations": 101, "algorithm": "motlbo", "options": {"wrap": True}}
    changes["instance"] = with_deadlines(run.instance, lambda deadline: deadline + 1)
    Runner(tmp_path, 1).run([run])
    next(tmp_path.iterdir()).write_text('{"points": [')
    Runner(tmp_path, 1).run(
        [run, *(replace(run, **{key: value}) for key, value in changes.items())]
    )
    monkeypatch.setattr(runner, "_software", lambda is_exact: "other source")
    Runner(tmp_path, 1).run([run])
    assert len(executed) == 2 + len(changes) + 1


@pytest.mark.slow
def test_a_killed_runner_resumes_and_the_number_of_workers_does_not_matter(
    tmp_path, runs, expected, executed, spawn
):
    (tmp_path / "runs.pickle").write_bytes(pickle.dumps(runs))
    process = spawn("-c", SCRIPT, tmp_path)
    wait_for(lambda: len(cached(tmp_path)) >= 5)
    kill(process)
    done = len(cached(tmp_path))
    assert Runner(tmp_path / "cache", 1).run(runs) == expected
    assert 0 < len(executed) == len(runs) - done


@pytest.mark.slow
def test_a_cluster_gives_the_same_results_when_a_worker_is_killed(tmp_path, runs, expected, spawn):
    from distributed import Client

    local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
    file = tmp_path / "scheduler.json"
    spawn("-m", "distributed.cli.dask_scheduler", *local, "--port", 0, "--scheduler-file", file)
    wait_for(lambda: file.exists() and file.read_text("utf-8").rstrip().endswith("}"))
    address = json.loads(file.read_text("utf-8"))["address"]
    worker = "-m", "distributed.cli.dask_worker", address, *local, "--no-nanny", "--nthreads", 1
    victim, _ = (spawn(*worker, "--local-directory", tmp_path) for _ in range(2))
    (tmp_path / "runs.pickle").write_bytes(pickle.dumps(runs))
    with Client(address) as client:
        client.wait_for_workers(2, timeout=120)
        process = spawn("-c", SCRIPT, tmp_path, address)
        wait_for(lambda: cached(tmp_path) and all(client.processing().values()))
        kill(victim)
    assert len(cached(tmp_path)) < len(runs)
    assert process.wait(120) == 0
    assert json.loads((tmp_path / "records.json").read_text("utf-8")) == expected
    assert len(cached(tmp_path)) == len(runs)


def test_a_worker_with_other_source_is_refused(runs):
    with pytest.raises(InputError, match="other skillevo source"):
        runner._keyed("key", runs[0], "another digest")


@pytest.mark.parametrize(
    ("package", "stale"),
    [("ortools", ["exact"]), ("numba", ["exact", "nsga2"]), ("moocore", ["exact", "nsga2"])],
)
def test_a_new_version_of_a_package_outdates_the_runs_that_use_it(
    example, monkeypatch, package, stale
):
    runs = [Run(example, "exact", 1), Run(example, "nsga2", 1)]
    before = runner._keys(runs)
    version = runner.version
    monkeypatch.setattr(runner, "version", lambda name: version(name) + "1" * (name == package))
    monkeypatch.setattr(runner, "_software", runner._software.__wrapped__)
    changed = zip(runs, before, runner._keys(runs), strict=True)
    assert [run.algorithm for run, old, new in changed if old != new] == stale


def test_an_interrupted_run_is_never_stored(tmp_path, line, monkeypatch):
    def interrupted(instance, budget, seed, *, progress):
        return Result([], 5, "no plan yet", interrupted=True)

    monkeypatch.setattr(solving, "load", lambda _: interrupted)
    with pytest.raises(KeyboardInterrupt):
        Runner(tmp_path, 1).run([Run(line, "planner", 1)])
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_the_documented_dask_command_starts_a_worker_on_every_core(root, monkeypatch):
    from distributed.cli import dask_worker

    class Counted(Exception):
        pass

    def count(worker_port, nanny_port, workers, nanny):
        raise Counted(workers)

    monkeypatch.setattr(dask_worker, "CPU_COUNT", 16)
    monkeypatch.setattr(dask_worker, "_apportion_ports", count)  # before anything is started
    for side_effect in ("enable_proctitle_on_current", "enable_proctitle_on_children"):
        monkeypatch.setattr(dask_worker, side_effect, lambda: None)
    monkeypatch.setattr(gc, "set_threshold", lambda *_: None)
    page = (root / "docs/commands.md").read_text("utf-8")
    options = re.search(r"^dask worker ADDRESS (.*)", page, re.MULTILINE)[1]
    with pytest.raises(Counted, match="^16$"):
        dask_worker.main(["tcp://127.0.0.1:1", *options.split()], standalone_mode=False)
    assert "--nthreads 1" in options
