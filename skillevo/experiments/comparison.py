"""``compare``: any searches on any lines, as a table of runs, and a ranking from that table."""

import warnings
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd

from skillevo.compiled.problem import note_slow_decoder
from skillevo.experiments.grids import SEEDS, Method, cross, tabled
from skillevo.experiments.measures import per_run
from skillevo.experiments.runner import CACHE, Runner, progress_bar
from skillevo.experiments.runs import SearchFunction
from skillevo.experiments.world import ALGORITHM_OF, DEFAULT, World, method_of
from skillevo.files.atomic import PathLike, write_text
from skillevo.model.budget import EVALUATIONS
from skillevo.model.errors import InputError, InputNote
from skillevo.model.instance import Instance, require_instance, require_paper_rules
from skillevo.model.rules import changed
from skillevo.model.schema import quote, require_number
from skillevo.solving import ALGORITHMS

Search = str | SearchFunction
_RUN = ["instance", "method", "seed"]


def compare(
    instances: Iterable[Instance],
    methods: Iterable[Search] | Mapping[str, Search],
    *,
    seeds: int = SEEDS,
    evaluations: int = EVALUATIONS,
    world: World | None = None,
    jobs: int = -1,
    cache: PathLike | None = CACHE,
    progress: bool = True,
) -> pd.DataFrame:
    """Run every method on every line, with several seeds, and measure each run.

    Parameters
    ----------
    instances
        Some lines, each with a name of its own.
    methods
        A list of methods, or a dictionary that names them. Each is an algorithm of ``solve``, such
        as "hmotlbo", or your function of a ``Problem`` and a NumPy generator. A function is judged
        by all that it has evaluated when it returns, or when it asks for more than the budget.
    seeds, evaluations
        The number of runs of each method on each line, and the budget of each run.
    world
        How the paper's algorithms are set up. Without it, they have the defaults of ``solve``.
        The lines are taken as they are.
    jobs
        The number of processes, or -1 for one on each core.
    cache
        A folder that keeps finished runs, so that a call that is repeated resumes, or None. Runs
        of your functions, and those on lines with your own rules, are never kept.
    progress
        Whether to show a progress bar.

    Returns
    -------
    DataFrame
        A row for each ``instance``, ``method`` and ``seed``. ``docs/library.md`` lists the columns.

    Raises
    ------
    InputError
        For a bad argument, or an algorithm that cannot follow a line's own rules.

    Examples
    --------
    >>> import skillevo
    >>> lines = [skillevo.example_instance(3)]
    >>> runs = compare(lines, ["readable_hmotlbo"], seeds=1, evaluations=200, jobs=1, cache=None)
    >>> runs.front[0]
    [(2, 570.0), (3, 520.0)]
    """
    lines = _checked_lines(instances)
    evaluations = require_number(evaluations, "evaluations", 1, 10**15)
    if world is not None and not isinstance(world, World):
        raise InputError(f'world must be a World, such as WORLDS["tables"], not {quote(world)}')
    named = {
        name: _method(name, search, world or DEFAULT, evaluations)
        for name, search in _named(methods).items()
    }
    grid = cross(lines, named, require_number(seeds, "seeds", 1, 10**4))
    jobs = require_number(jobs, "jobs", -1_000, 1_000)
    if jobs == 0:
        raise InputError("jobs must be a number of processes, or -1 for one on each core")
    _require_that_rules_are_followed(lines, named.values())
    with progress_bar("Comparing", len(grid), progress) as bar:
        records = Runner(_usable(cache), jobs, bar=bar).run([run for _, run in grid])
    return _measured(tabled(grid, records)["points"])


def _checked_lines(instances: Iterable[Instance]) -> list[Instance]:
    lines = list(instances) if isinstance(instances, Iterable) else [instances]
    if not lines:
        raise InputError("instances is empty; give at least one line")
    for line in lines:
        require_instance(line)
    name, count = Counter(line.name for line in lines).most_common(1)[0]
    if count > 1:
        raise InputError(
            f"{count} lines are called {name!r}, so their rows could not be told apart; rename "
            'them, as in dataclasses.replace(line, name="another")'
        )
    return lines


def _named(methods: Iterable[Search] | Mapping[str, Search]) -> dict[str, Search]:
    """The methods by name. In a list, a function has its own name."""
    if isinstance(methods, Mapping):
        named = {str(name): search for name, search in methods.items()}
    elif isinstance(methods, str) or not isinstance(methods, Iterable):
        raise InputError('methods must be a list or a dictionary, such as ["hmotlbo", my_search]')
    else:
        named = {}
        for search in methods:
            name = getattr(search, "__name__", str(search))
            if name in named:
                raise InputError(f"two methods are called {name!r}; name them in a dictionary")
            named[name] = search
    if not named:
        raise InputError("methods is empty; give at least one")
    return named


def _method(name: str, search: Search, world: World, evaluations: int) -> Method:
    if not callable(search) and not (isinstance(search, str) and search in ALGORITHMS):
        raise InputError(
            f"{name}: expected a function of (problem, rng), or one of {', '.join(ALGORITHMS)}, "
            f"not {quote(search)}"
        )
    if isinstance(search, str) and search in ALGORITHM_OF.values():
        return method_of(world, search).within(evaluations)
    return Method(search, evaluations=evaluations)


def _require_that_rules_are_followed(lines: list[Instance], methods: Iterable[Method]) -> None:
    """Refuse before any run is made, and not when that algorithm's turn comes."""
    searches = [method.algorithm for method in methods]
    with_rules = [line for line in lines if changed(line.rules)]
    for line in with_rules:
        for search in searches:
            if isinstance(search, str) and search != "readable_hmotlbo":
                require_paper_rules(line, f"On {line.name!r}, the algorithm {search!r}")
    if with_rules and any(map(callable, searches)):
        note_slow_decoder()


def _usable(cache: PathLike | None) -> Path | None:
    """The cache's folder, unless nothing can be written there."""
    if cache is None:
        return None
    try:
        write_text(Path(cache, "README.txt"), "These are finished runs. You may delete them.\n")
    except OSError as error:
        note = f"Finished runs will not be kept, since {cache} cannot be written: {error.strerror}."
        warnings.warn(note, InputNote, stacklevel=3)
        return None
    return Path(cache)


def _measured(points: pd.DataFrame) -> pd.DataFrame:
    """From a row for each plan to a row for each run."""
    runs = per_run(points).drop(columns=["own_MID", "own_SP"])
    spent, fronts = {}, {}
    for run, rows in points.groupby(_RUN):
        plans = rows.dropna(subset="cost")
        spent[run] = rows.evaluations.iloc[0]
        costs = plans.cost.astype(float)
        fronts[run] = list(zip(plans.projects_to_target.astype(int), costs, strict=True))
    order = list(runs[_RUN].itertuples(index=False, name=None))
    return runs.assign(
        evaluations=[spent[run] for run in order], front=[fronts[run] for run in order]
    )


def ranked(runs: pd.DataFrame) -> pd.DataFrame:
    """Each method's means over a table of ``compare``, in order of its mean rank by hypervolume."""
    volume = runs.pivot_table("HV", "instance", "method", sort=False)
    least = runs.groupby("instance").cheapest.transform("min")
    shares = runs.assign(
        trained=runs.soonest <= runs.projects, extra_cost=runs.cheapest / least - 1
    )
    columns = {"HV": "HV", "NS": "NS", "extra_cost": "extra cost", "trained": "trained"}
    table = shares.groupby("method")[[*columns, "on_time"]].mean()
    table = table.rename(columns=columns | {"on_time": "on time"})
    table.insert(0, "mean rank", volume.rank(axis=1, ascending=False).mean())
    table["evaluations"] = runs.groupby("method").evaluations.mean().round().astype(int)
    return table.sort_values(["mean rank", "HV"], ascending=[True, False]).rename_axis("search")
