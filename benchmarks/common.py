"""What the benchmarks share."""

import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import skillevo

DATA = Path(__file__).parent.parent / "data"


def compile_searches() -> None:
    """Before any clock runs."""
    for algorithm in ("hmotlbo", "planner"):
        skillevo.solve(skillevo.example_instance(), algorithm, evaluations=1_000)
    skillevo.solve(skillevo.build_instance(4, 60), evaluations=1_000, progress=False)


def timed(function: Callable[..., Any], *args: Any, **kwargs: Any) -> tuple[Any, float]:
    start = time.perf_counter()
    return function(*args, **kwargs), time.perf_counter() - start


def margin(ours: Iterable[tuple[int, float]], f1: int, cost: float) -> float:
    """How much less a front pays than a point, training no later; minus infinity if it cannot."""
    return cost - min((c for f, c in ours if f <= f1), default=float("inf"))
