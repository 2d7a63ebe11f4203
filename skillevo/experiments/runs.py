"""One run of one algorithm on one instance, and what is recorded of it."""

import math
import warnings
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from skillevo.compiled.problem import SLOW_NOTE, BudgetSpent, Problem
from skillevo.compiled.space import Population, SearchSpace
from skillevo.indicators import c_all, compromise, overall_cost
from skillevo.model.budget import EVALUATIONS
from skillevo.model.instance import Instance
from skillevo.model.result import Result
from skillevo.paper.decoder import decode
from skillevo.paper.myopic import project_by_project
from skillevo.solving import solve

Rows = list[dict[str, Any]]
Record = dict[str, Rows]  # by table: "points", and the run's series if it has one

SearchFunction = Callable[[Problem, np.random.Generator], object]

KEY_BINS = 10
_GENERATION_STEP = 20
_EVALUATION_STEP = 2_500


@dataclass(frozen=True)
class Run:
    """Everything that a result depends on.

    Attributes
    ----------
    instance, algorithm, seed, evaluations, options
        The arguments of ``solve``. The algorithm may also be a reader's own search.
    series
        What to record beside the front: "trajectory" (the compromise plan, project by project),
        "convergence" (the best C_all by generation), "keys" (their histogram), or nothing.
    myopic
        Whether to solve each project alone, for the least cost, as MIC does.
    last_generation
        Where to cut off a run that records its convergence, and was planned to go on.
    """

    instance: Instance
    algorithm: str | SearchFunction
    seed: int
    evaluations: int | None = EVALUATIONS
    options: Mapping[str, Any] = field(default_factory=dict)
    series: str = ""
    myopic: bool = False
    last_generation: int | None = None


def execute(run: Run) -> Record:
    """Do a run, and record its front and its series."""
    instance, options = run.instance, dict(run.options)
    series: Rows = []
    if run.series == "convergence":
        options["_watch"] = _Convergence(series, run.last_generation)
    elif run.series == "keys":
        options["_watch"] = _KeyHistogram(series)
    if run.algorithm == "planner":
        options["progress"] = False

    def search(line: Instance, _: int = 0) -> Result:
        if callable(run.algorithm):
            return _own_search(line, run.algorithm, run.seed, run.evaluations or EVALUATIONS)
        return solve(line, run.algorithm, seed=run.seed, evaluations=run.evaluations, **options)

    result = project_by_project(instance, search) if run.myopic else search(instance)
    if result.interrupted:  # A run that was cut short must never be stored as a whole one.
        raise KeyboardInterrupt
    points = front_rows(instance, result)
    if run.series == "trajectory" and result.plans:
        plan = compromise(instance, result.plans)
        stages = zip(plan.resource_gaps(instance), [0, *plan.summary(instance).cost], strict=True)
        series += [
            {"project": number, "resource_gap": round(gap, 1), "cost": cost}
            for number, (gap, cost) in enumerate(stages)
        ]
    if result.cost_bounds:
        for point, proven in zip(points, result.proven or [False], strict=True):
            point |= {"proven": proven, "complete": result.complete}
    record = {"points": points}
    return {**record, run.series: series} if run.series else record


def _own_search(instance: Instance, search: SearchFunction, seed: int, evaluations: int) -> Result:
    """All that a search has evaluated when it returns, or when it asks for more than the budget."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", SLOW_NOTE)  # ``compare`` says it once for all its runs.
        problem = Problem(instance, evaluations)
    with suppress(BudgetSpent):
        search(problem, np.random.default_rng(seed))
    return problem.result()


def front_rows(instance: Instance, result: Result) -> Rows:
    """A row for each plan, or one without objectives if there is none."""
    points = []
    for plan in result.plans:
        is_trained = plan.projects_to_target <= len(plan.projects)
        if is_trained or instance.rules.learning is None:
            gap = 0 if is_trained else round(plan.resource_gaps(instance)[-1], 2)
            overall = round(overall_cost(instance, plan), 2)
        else:
            gap = overall = math.nan  # Eq. 23 needs the paper's learning curve.
        points.append(
            {
                "evaluations": result.evaluations,
                "projects_to_target": plan.projects_to_target,
                "cost": plan.cost,
                "resource_gap": gap,
                "c_all": overall,
            }
        )
    return points or [{"evaluations": result.evaluations}]


class _Convergence:
    """Records the least C_all that the archive has held."""

    def __init__(self, rows: Rows, last: int | None) -> None:
        self.rows, self.last, self.best = rows, last, math.inf
        self.front: dict[int, float] = {}

    def __call__(self, generation: int, space: SearchSpace, _: Population) -> bool:
        if generation % _GENERATION_STEP:
            return False
        front, projects = space.front(), len(space.instance.projects)
        for f1, cost in sorted(front.items() - self.front.items()):
            if f1 <= projects:
                self.best = min(self.best, c_all(f1, cost, projects, 0, 0))
            elif 2 * cost < self.best:  # Eq. 22 gives an untrained plan at least twice its cost.
                plan = decode(space.instance, space.best(f1), space.mode)
                self.best = min(self.best, overall_cost(space.instance, plan))
        self.front = front
        self.rows.append({"generation": generation, "c_all": round(self.best, 2)})
        return generation == self.last


class _KeyHistogram:
    """Records how the population's keys are distributed, as the budget is spent."""

    def __init__(self, rows: Rows) -> None:
        self.rows, self.due = rows, 0

    def __call__(self, generation: int, space: SearchSpace, population: Population) -> None:
        if space.evaluations >= self.due:
            self.due += _EVALUATION_STEP
            counts = np.histogram(population.keys, KEY_BINS, (0, 1))[0]
            shares = {
                f"bin_{n + 1}": round(c / population.keys.size, 4)
                for n, c in enumerate(counts.tolist())
            }
            self.rows.append({"generation": generation, "evaluations": space.evaluations, **shares})
