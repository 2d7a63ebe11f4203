"""What every algorithm is given, and what it returns."""

import math
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from skillevo.plan import Plan
from skillevo.values import Displayed, Frozen


@dataclass(frozen=True, repr=False)
class Result(Frozen, Displayed):
    """The outcome of ``solve``.

    Attributes
    ----------
    plans
        On time, checked and non-dominated, by rising ``projects_to_target``.
    evaluations
        How much of the budget was used.
    reason
        Why there is no plan, if there is none.
    """

    plans: Sequence[Plan]
    evaluations: int
    reason: str = ""
    algorithm: str = ""

    def __repr__(self) -> str:
        found = self.front if self.plans else self.reason
        return f"<Result of {self.algorithm} after {self.evaluations:,} evaluations: {found}>"

    @property
    def front(self) -> list[tuple[int, float]]:
        """The (projects_to_target, cost) of each plan."""
        return [(plan.projects_to_target, plan.cost) for plan in self.plans]


@dataclass(frozen=True)
class Budget:
    """A limit on evaluations, on seconds, or on both. None is no limit."""

    evaluations: int | None = None
    seconds: float | None = None

    def start(self) -> "Clock":
        """Start counting. Algorithms call this once their kernels are compiled."""
        return Clock(self, time.perf_counter())


@dataclass(frozen=True)
class Clock:
    """A budget that is being spent."""

    budget: Budget
    started: float

    def elapsed(self) -> float:
        return time.perf_counter() - self.started

    def used(self, evaluations: int) -> float:
        """The share of the budget that is gone. The search must stop when it reaches 1."""
        return max(
            evaluations / (self.budget.evaluations or math.inf),
            self.elapsed() / (self.budget.seconds or math.inf),
        )


def non_dominated(plans: Iterable[Plan]) -> list[Plan]:
    """One plan for each point of the Pareto front, by rising ``projects_to_target``."""
    front: list[Plan] = []
    for plan in sorted(plans, key=lambda plan: (plan.projects_to_target, plan.cost)):
        if not front or plan.cost < front[-1].cost:
            front.append(plan)
    return front
