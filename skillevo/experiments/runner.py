"""Many runs at once, on this machine's cores or on a Dask cluster, through a cache on disk."""

import hashlib
import json
import signal
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from joblib import Parallel, delayed
from tqdm import tqdm

from skillevo.compiled.sources import source_digest
from skillevo.experiments.runs import Record, Run, execute
from skillevo.files.atomic import write_text
from skillevo.model.budget import on_ctrl_c
from skillevo.model.errors import InputError
from skillevo.model.rules import changed
from skillevo.model.values import plain
from skillevo.paper.example import example_instance
from skillevo.solving import ALGORITHMS, load, solve

# Load and hash at import, so that results are filed under the code that ran.
for _algorithm in ALGORITHMS:
    load(_algorithm)
_SOURCE = source_digest(Path(__file__).with_name("runs.py"))
CACHE = ".cache/runs"
_NOT_STORED = "own-"  # The key of a run that must not be stored starts with this.
_NUMERICS = ("llvmlite", "moocore", "numba", "numpy", "pandas", "scipy")


@cache
def _software(is_exact: bool) -> str:
    """The source and the package versions that a run's results depend on."""
    packages = [*_NUMERICS, "ortools"] if is_exact else _NUMERICS
    return " ".join([_SOURCE, *map(version, packages)])


@dataclass(frozen=True)
class Runner:
    """Does each distinct run once. Only this process writes the cache, as results arrive.

    Attributes
    ----------
    cache
        The folder of stored runs, or None to store none. A run with a reader's own search or rules
        is never stored, since an edit to those could not be noticed.
    jobs
        The number of local processes; -1 is one for each core.
    scheduler
        The address of a Dask scheduler to use instead.
    bar
        A progress bar to use instead of a new one for each call.
    steps
        How far each run moves the bar.
    """

    cache: Path | None
    jobs: int = -1
    scheduler: str | None = None
    bar: tqdm | None = None
    steps: int = 1

    def run(self, runs: Sequence[Run], title: str = "runs") -> list[Record]:
        """Return the record of each run, in order, whatever order they finish in."""
        keys = _keys(runs)
        stored = {key: self._load(key) for key in keys}
        records = {key: record for key, record in stored.items() if record is not None}
        todo = {key: run for key, run in zip(keys, runs, strict=True) if key not in records}
        total = self.steps * len(runs)
        with progress_bar(title, total) if self.bar is None else nullcontext(self.bar) as bar:
            # Stored runs take no time, and must not count as speed.
            bar.total -= self.steps * (len(runs) - len(todo))
            for key, record in self._execute(todo):
                if file := self._file(key):
                    write_text(file, json.dumps(record))
                records[key] = record
                bar.update(self.steps)
        return [records[key] for key in keys]

    def _file(self, key: str) -> Path | None:
        if self.cache is None or key.startswith(_NOT_STORED):
            return None
        return self.cache / f"{key}.json"

    def _load(self, key: str) -> Record | None:
        file = self._file(key)
        if file is None:
            return None
        try:
            record = json.loads(file.read_bytes())
        except (OSError, ValueError):
            return None
        return record if isinstance(record, dict) and "points" in record else None

    def _execute(self, todo: dict[str, Run]) -> Iterator[tuple[str, Record]]:
        if not todo:
            return iter(())
        calls = [(key, run, _software(run.algorithm == "exact")) for key, run in todo.items()]
        if self.scheduler:
            return _on_cluster(self.scheduler, calls)
        if self.jobs != 1:
            named = {run.algorithm for run in todo.values() if isinstance(run.algorithm, str)}
            for algorithm in named - {"exact"}:
                _compile(algorithm)
        parallel = Parallel(self.jobs, return_as="generator_unordered", batch_size=1)
        # Workers that start now inherit this, and so leave Ctrl-C to the process that stops them.
        with on_ctrl_c(signal.SIG_IGN):
            return parallel(delayed(_keyed)(*call) for call in calls)


def progress_bar(title: str, steps: int, shown: bool = True) -> tqdm:
    """A bar that shows the time left.

    Move it from one thread alone. tqdm keeps its lock after Ctrl-C or a failed write, and a second
    thread would then wait for ever.
    """
    look = "{desc}: {percentage:3.0f}%|{bar}| {elapsed} gone, {remaining} left"
    pace = {"mininterval": 1, "miniters": 1, "smoothing": 0.05}
    return tqdm(desc=title, total=steps, bar_format=look, disable=not shown, **pace)


@cache
def _compile(algorithm: str) -> None:
    """Fill numba's cache once, or every process would compile the same code."""
    quiet: dict[str, Any] = {"progress": False} if algorithm == "planner" else {}
    solve(example_instance(), algorithm, seconds=1, evaluations=2, **quiet)


def _keys(runs: Sequence[Run]) -> list[str]:
    def digest(value: Any) -> str:
        return hashlib.sha256(json.dumps(plain(value)).encode()).hexdigest()[:32]

    digests: dict[int, Any] = {}  # Many runs share an instance, which is slow to digest.
    keys = []
    for number, run in enumerate(runs):
        if callable(run.algorithm) or changed(run.instance.rules):
            keys.append(f"{_NOT_STORED}{number}")
            continue
        if id(run.instance) not in digests:
            digests[id(run.instance)] = digest(run.instance.to_dict())
        software = _software(run.algorithm == "exact")
        keys.append(digest([software, replace(run, instance=digests[id(run.instance)])]))
    return keys


def _keyed(key: str, run: Run, software: str) -> tuple[str, Record]:
    if _software(run.algorithm == "exact") != software:
        raise InputError(
            "a worker has other skillevo source or numerics than the main process; if you have "
            "edited the source, restart Python"
        )
    return key, execute(run)


def dask() -> Any:
    """Dask's module, which is an optional extra, or an error that says how to get it."""
    try:
        import distributed
    except ImportError:
        raise InputError('a scheduler needs Dask: run pip install "skillevo[cluster]"') from None
    return distributed


def _on_cluster(address: str, calls: Sequence[tuple[str, Run, str]]) -> Iterator[Any]:
    """Dask reschedules the runs of a lost worker, and each future is yielded once."""
    distributed = dask()
    try:
        client = distributed.Client(address, timeout=15, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        futures = [client.submit(_keyed, *call, key=f"run-{call[0]}") for call in calls]
        for future in distributed.as_completed(futures, loop=client.loop):
            yield future.result()
