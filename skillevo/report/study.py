"""What a report is about: the plans on offer, the chosen one, and what it is compared with."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from skillevo.beyond.bounds.lower import LowerBounds, bounds_for
from skillevo.indicators import compromise
from skillevo.model.errors import InputError
from skillevo.model.instance import Instance
from skillevo.model.learning import TOLERANCE
from skillevo.model.plan import Plan, on_duty, workforces
from skillevo.model.result import Result, confirm_bounds
from skillevo.model.schema import quote
from skillevo.options import spelt
from skillevo.report.replay import SCENARIOS, Replays, replay

LARGEST_MARGIN = 0.9
_PROVING_SECONDS = 20  # Only a large line needs this long for its bounds.


@dataclass(frozen=True)
class Margin:
    """The share of each deadline to keep in hand, and the results of searching with and without."""

    share: float
    kept: Result
    ignored: Result


def margin_share(margin: str | float | None) -> float:
    """A margin such as "10%", 10 or 0.1, as a share."""
    text = str(margin or 0).strip().replace(",", ".")
    try:
        share = float(text.removesuffix("%"))
    except ValueError:
        share = math.nan
    if text.endswith("%") or share >= 1:
        share /= 100
    if not 0 <= share <= LARGEST_MARGIN:
        raise InputError(
            f"{spelt('margin')} must be from 0% to {LARGEST_MARGIN:.0%}, such as 10%, not "
            f"{quote(margin)}"
        )
    return share


def with_margin(instance: Instance, share: float) -> Instance:
    """The line with a share taken off each deadline."""
    types = [
        replace(kind, deadline=kind.deadline - math.ceil(kind.deadline * share - TOLERANCE))
        for kind in instance.project_types
    ]
    return replace(instance, project_types=types) if share else instance


def team_changes(plan: Plan) -> list[tuple[list[str], list[str]]]:
    """For each handover from one project to the next, who joins and who leaves."""
    changes = []
    for before, after in pairwise(map(on_duty, plan.projects)):
        joins = [name for name in after if name not in before]
        leaves = [name for name in before if name not in after]
        changes.append((joins, leaves))
    return changes


def count_team_changes(plan: Plan) -> int:
    """At how many handovers anybody joins or leaves."""
    return sum(1 for joins, leaves in team_changes(plan) if joins or leaves)


class Study:
    """A result, the plan of it to describe, and what is worked out about that plan.

    Attributes
    ----------
    count, built
        The number of projects, and of those that were built before the first of them.
    suggested, plan
        The C_all compromise and the chosen plan. Both are None if there is no plan.
    slack
        The share of each deadline that the plans keep in hand.
    """

    def __init__(
        self, instance: Instance, result: Result, pick: int | None, margin: Margin | None
    ) -> None:
        self.instance, self.result, self.margin = instance, result, margin
        self.units, self.count = instance.units, len(instance.projects)
        self.built = self.units.first_project - 1
        plans = result.plans
        if plans and pick is not None and pick not in range(1, len(plans) + 1):
            known = f"the plans are 1 to {len(plans)}" if plans[1:] else "there is just plan 1"
            raise InputError(f"{spelt('pick')}: there is no plan {pick!r} to pick, as {known}")
        self.suggested = compromise(instance, plans) if plans else None
        self.plan = plans[int(pick) - 1] if plans and pick else self.suggested
        self.slack = margin.share if margin and margin.kept.plans else 0

    @property
    def chosen(self) -> Plan:
        """The chosen plan, for code that runs only if there is one."""
        assert self.plan is not None
        return self.plan

    @cached_property
    def bounds(self) -> LowerBounds:
        """The lower bounds, for plans that keep the same margin."""
        front = [f1 for f1, _ in self.result.front]
        bounds = bounds_for(with_margin(self.instance, self.slack), front, _PROVING_SECONDS)
        confirm_bounds(bounds.costs, self.result.front)
        return bounds

    def gap(self, plan: Plan) -> float | None:
        """By what share a plan costs more than our bound for plans that train as soon."""
        bound = self.bounds.costs[plan.projects_to_target]
        if bound:
            return plan.cost / bound - 1
        return None if plan.cost else 0.0  # A gap cannot be given as a share of a bound of 0.

    @cached_property
    def replays(self) -> dict[str, Replays]:
        """How the chosen plan fares, by scenario."""
        return {name: replay(self.instance, self.chosen, how) for name, how in SCENARIOS.items()}

    @cached_property
    def without_margin(self) -> Plan | None:
        """The cheapest plan known that trains no later than the chosen one, margin or not."""
        if not (self.margin and self.slack):
            return None
        soon = self.chosen.projects_to_target
        rivals = [plan for plan in self.margin.ignored.plans if plan.projects_to_target <= soon]
        return min([self.chosen, *rivals], key=lambda plan: plan.cost)

    def idle(self) -> list[str]:
        """The workers who take no part in any project."""
        paid = {name for schedule in self.chosen.projects for name in on_duty(schedule)}
        return [worker.name for worker in self.instance.workers if worker.name not in paid]

    def full_payroll(self) -> float:
        """What the chosen plan would cost if everybody were paid for every project."""
        stages = workforces(self.instance, self.chosen.projects[:-1])
        return sum(now.wage(name) for now in stages for name in now.workers)
