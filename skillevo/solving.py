"""``solve``, and the table of algorithms behind it."""

import inspect
from collections.abc import Callable
from typing import Any

from skillevo.model.budget import EVALUATIONS, Budget
from skillevo.model.errors import InputError
from skillevo.model.instance import Instance, require_instance
from skillevo.model.result import Result, checked_front
from skillevo.model.schema import quote, require_number

# Each algorithm, with its default budget.
ALGORITHMS = {
    # These two are ours.
    "planner": Budget(20_000_000),
    "exact": Budget(seconds=60),
    # These are the paper's algorithm, its two rivals, and its two single-project models.
    "hmotlbo": Budget(EVALUATIONS),
    "motlbo": Budget(EVALUATIONS),
    "nsga2": Budget(EVALUATIONS),
    "mic": Budget(EVALUATIONS),
    "masg": Budget(EVALUATIONS),
    # This is HMOTLBO in plain Python, which alone follows a reader's own rules.
    "readable_hmotlbo": Budget(2_000),
    # Any search should beat random chromosomes.
    "random": Budget(EVALUATIONS),
}


def load(algorithm: str) -> Callable[..., Result]:
    """Import one algorithm, which is a function of ``(instance, budget, seed, *, options)``.

    The imports are written out, since the cache of runs follows them to notice an edit.
    """
    if algorithm == "planner":
        from skillevo.beyond.planner.run import planner

        return planner
    if algorithm == "exact":
        from skillevo.beyond.exact.sweep import exact

        return exact
    if algorithm in ("hmotlbo", "motlbo"):
        from skillevo.compiled.tlbo import hmotlbo, motlbo

        return hmotlbo if algorithm == "hmotlbo" else motlbo
    if algorithm == "nsga2":
        from skillevo.compiled.nsga2 import nsga2

        return nsga2
    if algorithm in ("mic", "masg"):
        from skillevo.compiled.myopic import masg, mic

        return mic if algorithm == "mic" else masg
    if algorithm == "readable_hmotlbo":
        from skillevo.paper.readable import readable_hmotlbo

        return readable_hmotlbo
    if algorithm == "random":
        from skillevo.compiled.sampling import random_search

        return random_search
    raise ValueError(f"solving.load does not import {algorithm!r}")


def solve(
    instance: Instance,
    algorithm: str = "planner",
    *,
    seed: int = 1,
    evaluations: int | None = None,
    seconds: float | None = None,
    **options: Any,
) -> Result:
    """Search for the plans that trade training time against cost.

    Parameters
    ----------
    instance
        The line to plan.
    algorithm
        Ours: "planner" and "exact". The paper's: "hmotlbo", "motlbo", "nsga2", and the
        single-project models "mic" and "masg". "random" samples chromosomes, as a floor.
        "readable_hmotlbo" is slow, and is the one that follows ``Rules`` of your own.
    seed, evaluations
        With both, and no ``seconds``, a run repeats exactly.
    seconds
        A time limit, which leaves out one-time compilation. Given both limits, the search stops
        at the first.
    options
        Settings of the algorithm, listed in ``docs/library.md``.

    Returns
    -------
    Result
        Its plans are on time, checked and non-dominated. If there is none, its ``reason`` says why.

    Raises
    ------
    InputError
        For a bad argument or option, or if the algorithm cannot follow the line's own rules.
    ImportError
        If "exact" is asked for without OR-Tools 9.15 or later.

    Examples
    --------
    >>> import skillevo
    >>> solve(skillevo.example_instance(3), "readable_hmotlbo", evaluations=200).front
    [(2, 570.0), (3, 520.0)]
    """
    require_instance(instance)
    if not isinstance(algorithm, str) or algorithm not in ALGORITHMS:
        raise InputError(f"unknown algorithm {quote(algorithm)}; use {', '.join(ALGORITHMS)}")
    seed = require_number(seed, "seed", 0, 2**64)
    if evaluations is not None:
        evaluations = require_number(evaluations, "evaluations", 1, 10**15)
    if seconds is not None:
        seconds = require_number(seconds, "seconds", 0, 10**9, whole=False, above=True)

    run, default = load(algorithm), ALGORITHMS[algorithm]
    names = list(inspect.signature(run).parameters)[3:]
    if unknown := sorted(options.keys() - names):
        known = ", ".join(name for name in names if not name.startswith("_")) or "none"
        raise InputError(f"{algorithm} has no option {unknown[0]!r}; its options: {known}")
    limited = evaluations or seconds or options.get("generations") is not None
    result = run(instance, Budget(evaluations, seconds) if limited else default, seed, **options)
    return checked_front(instance, result, algorithm)
