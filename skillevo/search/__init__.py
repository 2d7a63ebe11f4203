"""``solve``, and the algorithms behind it."""

import inspect
from dataclasses import replace
from importlib import import_module
from typing import Any

from skillevo.checking import check
from skillevo.errors import InputError
from skillevo.instance import Instance
from skillevo.schema import quote, require_number
from skillevo.search.result import Budget, Result, non_dominated

__all__ = ["Result", "solve"]

# The module of each algorithm, imported on first use. It has a function of the algorithm's name:
# (instance, budget, seed, *, options) -> Result, which sets its own default for an empty budget.
_MODULES = {
    "planner": "planner",
    "exact": "exact",
    "hmotlbo": "tlbo",
    "motlbo": "tlbo",
    "nsga2": "nsga2",
    "mic": "myopic",
    "masg": "myopic",
    "random": "sampling",
}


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
    algorithm
        Ours: "planner" and "exact". The paper's: "hmotlbo", "motlbo", "nsga2", and the
        single-project models "mic" and "masg". "random" samples chromosomes, as a floor.
    seed, evaluations
        With both, and no ``seconds``, a run repeats exactly.
    seconds
        A time limit, which leaves out one-time compilation. Given both limits, the search stops
        at the first.
    options
        Settings of the algorithm, listed in ``docs/library.md``.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, as read_instance returns, not {quote(instance)}")
    if not isinstance(algorithm, str) or algorithm not in _MODULES:
        raise InputError(f"unknown algorithm {quote(algorithm)}; use {', '.join(_MODULES)}")
    seed = require_number(seed, "seed", 0, 2**64)
    if evaluations is not None:
        evaluations = require_number(evaluations, "evaluations", 1, 10**15)
    if seconds is not None:
        seconds = require_number(seconds, "seconds", 0, 10**9, whole=False, above=True)

    run = getattr(import_module(f"{__name__}.{_MODULES[algorithm]}"), algorithm)
    names = list(inspect.signature(run).parameters)[3:]
    if unknown := sorted(options.keys() - names):
        known = ", ".join(name for name in names if not name.startswith("_")) or "none"
        raise InputError(f"{algorithm} has no option {unknown[0]!r}; its options: {known}")
    result = run(instance, Budget(evaluations, seconds), seed, **options)

    plans = non_dominated(result.plans)
    for plan in plans:
        if violations := check(instance, plan):
            raise RuntimeError(f"a fault in skillevo: {algorithm} made a bad plan: {violations[0]}")
    return replace(result, plans=plans, algorithm=algorithm)
