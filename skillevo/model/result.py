"""What every algorithm returns."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from skillevo.model.checking import check
from skillevo.model.errors import InputError
from skillevo.model.instance import Instance
from skillevo.model.plan import Plan
from skillevo.model.rules import changed
from skillevo.model.values import Displayed

_SLACK = 5e-7  # This is half of the last digit that a cost keeps.
# Adding up wages may lose this share of a cost. One addition loses at most 1.1e-16 of it.
FLOAT_ERROR = 1e-12


@dataclass(frozen=True, repr=False)
class Result(Displayed):
    """The outcome of ``solve``.

    Attributes
    ----------
    plans
        On time, checked and non-dominated, by rising ``projects_to_target``.
    evaluations
        How much of the budget was used.
    reason
        Why there is no plan, if there is none.
    algorithm
        The name of the search.
    shortfall
        From the planner, if no plan meets the targets: who lacks what in its nearest attempt.
    cost_bounds
        From the exact solver only: entry k is a lower bound on the cost of any on-time plan with
        ``projects_to_target <= k``. It is infinite where no such plan exists.
    interrupted
        Whether Ctrl-C ended the planner or the exact solver before its budget did.
    """

    plans: list[Plan]
    evaluations: int
    reason: str = ""
    algorithm: str = ""
    shortfall: str = ""
    cost_bounds: Sequence[float] = ()
    interrupted: bool = False

    def __repr__(self) -> str:
        found = self.front if self.plans else self.reason
        return f"<Result of {self.algorithm} after {self.evaluations:,} evaluations: {found}>"

    @property
    def front(self) -> list[tuple[int, float]]:
        """The (projects_to_target, cost) of each plan."""
        return [(plan.projects_to_target, plan.cost) for plan in self.plans]

    @property
    def proven(self) -> list[bool]:
        """For each plan, whether the bounds show that no other plan dominates it."""
        if not self.cost_bounds:
            return [False] * len(self.plans)
        bounds = [*self.cost_bounds, math.inf]  # For f1 = 0, bounds[-1] says: none is sooner.
        return [
            not _below(bounds[f1], cost) and _below(cost, bounds[f1 - 1]) for f1, cost in self.front
        ]

    @property
    def complete(self) -> bool:
        """Whether the plans are proven to be the whole Pareto front, even an empty one."""
        return bool(self.cost_bounds) and not any(
            _below(bound, min((c for f1, c in self.front if f1 <= within), default=math.inf))
            for within, bound in enumerate(self.cost_bounds)
        )


def search_result(plans: list[Plan], evaluations: int) -> Result:
    """The outcome of one of the paper's searches, with a reason if it found no plan."""
    reason = "" if plans else f"no on-time plan was found in {evaluations:,} evaluations"
    return Result(plans, evaluations, reason)


def _below(amount: float, other: float) -> bool:
    """Whether an amount of money is less than another by more than rounding can explain."""
    return amount < other and not math.isclose(amount, other, rel_tol=FLOAT_ERROR, abs_tol=_SLACK)


def checked_front(instance: Instance, result: Result, algorithm: str) -> Result:
    """A search's result as users get it: non-dominated, and with every plan passed by ``check``."""
    plans = non_dominated(result.plans)
    for plan in plans:
        if violations := check(instance, plan):
            if changed(instance.rules):
                raise InputError(
                    f"a plan fails the check ({violations[0]}); each of your rules must depend "
                    "on its arguments alone, and on no random number or earlier call"
                )
            raise RuntimeError(f"a fault in skillevo: {algorithm} made a bad plan: {violations[0]}")
    checked = replace(result, plans=plans, algorithm=algorithm)
    if checked.cost_bounds:
        confirm_bounds(checked.cost_bounds, checked.front)
    return checked


def confirm_bounds(costs: Sequence[float], front: Iterable[tuple[int, float]]) -> None:
    """Raise an error if a plan beats its bound. Call it before a bound is shown beside a plan.

    Entry k of ``costs`` bounds the cost of any plan with ``projects_to_target <= k``.
    """
    for f1, cost in front:
        if math.isnan(costs[f1]) or _below(cost, costs[f1]):
            raise RuntimeError(
                f"a fault in skillevo: a plan with projects_to_target {f1} costs {cost}, which is "
                f"below its lower bound of {costs[f1]}. Do not trust the bounds of this line."
            )


def non_dominated(plans: Iterable[Plan]) -> list[Plan]:
    """One plan for each point of the Pareto front, by rising ``projects_to_target``."""
    front: list[Plan] = []
    for plan in sorted(plans, key=lambda plan: (plan.projects_to_target, plan.cost)):
        if not front or plan.cost < front[-1].cost:
            front.append(plan)
    return front
