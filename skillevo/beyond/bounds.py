"""Quick lower bounds on both objectives, valid at any size."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, linear_sum_assignment, milp

from skillevo.model.graphs import shortage
from skillevo.model.instance import Instance, ProjectType
from skillevo.model.learning import COST_DIGITS, efficiency_after
from skillevo.model.training import Array, Training

_NODES = 200  # of branch and bound; stopping early only weakens the bound


@dataclass(frozen=True)
class LowerBounds:
    """No on-time plan trains in fewer projects, or costs less.

    Attributes
    ----------
    projects_to_target
        N + 1 means that the targets are out of reach.
    cost
        Infinite if some project cannot be staffed within its deadline.
    reason
        What rules out training one project sooner, with the skill and the amount.
    """

    projects_to_target: int
    cost: float
    reason: str


def lower_bounds(instance: Instance) -> LowerBounds:
    """Bound f1 by the work available in each skill, and f2 by each project's cheapest team."""
    training = Training(instance)
    soonest, reason = training_bound(training)
    return LowerBounds(soonest, _cost_bound(training), reason)


def training_bound(training: Training) -> tuple[int, str]:
    """The fewest projects that offer enough work for the targets, and why fewer do not."""
    relaxation = _Relaxation(training)
    counts = range(len(training.instance.projects) + 1)
    soonest = bisect_left(counts, True, key=lambda done: not relaxation.obstacle(done))
    return soonest, relaxation.obstacle(soonest - 1) if soonest else ""


class _Relaxation:
    """Training without deadlines, as if work could be divided freely."""

    def __init__(self, training: Training) -> None:
        self.instance, self.eligible = training.instance, training.eligible
        self.needs, self.work = training.needs(), training.work()
        self.in_one_skill = training.personal_work(np.eye(len(self.instance.skills), dtype=bool))
        self.in_target = training.personal_work(training.wanted > 0)

    def obstacle(self, done: int) -> str:
        """Why the targets cannot be met after ``done`` projects, or an empty string."""
        if not self.instance.targets:
            return ""
        within = f"within {done} project{'s' * (done != 1)}" if done else "at the start"
        units = self.instance.units
        by_skill = self.needs - self.in_one_skill[done][:, None]
        overall = self.needs.sum(axis=1) - self.in_target[done][:, None]
        allowed = (by_skill.max(axis=1) <= 0) & (overall <= 0)
        if stuck := shortage(allowed)[0]:
            return f"{within}, {self._nearest_miss(list(stuck), allowed, by_skill, overall)}"
        skills = range(len(self.instance.skills))
        for group in [*([s] for s in skills), *map(list, combinations(skills, 2)), [*skills]][:500]:
            needs = np.where(allowed, self.needs[:, group].sum(axis=1), np.inf)
            needed, offered = (
                needs[linear_sum_assignment(needs)].sum(),
                self.work[done, group].sum(),
            )
            if needed > offered:
                return (
                    f"{within}, the targets need at least {units.practice(needed)} in "
                    f"{' and '.join(repr(self.instance.skills[s]) for s in group)} and the work "
                    f"offers {units.span(offered)}, which is {units.span(needed - offered)} too few"
                )
        return ""

    def _nearest_miss(
        self, stuck: list[int], allowed: Array, by_skill: Array, overall: Array
    ) -> str:
        """Of the workers who could relieve some targets, describe the one who comes closest."""
        spare = self.eligible[stuck] & ~allowed[stuck].any(axis=0)
        misses = np.maximum(by_skill.max(axis=1), overall)[stuck]
        row, worker = min(np.argwhere(spare).tolist(), key=lambda pair: misses[tuple(pair)])
        target, miss = stuck[row], misses[row, worker]
        skills = [int(by_skill[target, :, worker].argmax())]
        if overall[target, worker] > by_skill[target, skills[0], worker]:
            skills = np.flatnonzero(self.needs[target, :, worker]).tolist()
        named = " and ".join(repr(self.instance.skills[s]) for s in skills)
        lack = f"would still lack {self.instance.units.practice(miss)} in {named}"
        lack += ", even if given all of that work"
        return (
            f"nobody is left who can reach target {self.instance.targets[target].name!r}: the "
            f"closest, {self.instance.workers[worker].name!r}, "
            + (
                lack
                if math.isfinite(miss)
                else f"does not learn {named} fast enough ever to get there"
            )
        )


def _cost_bound(training: Training) -> float:
    """Give every worker their lowest wage and highest efficiency, and solve each project alone."""
    instance = training.instance
    most = training.personal_work(np.eye(len(instance.skills), dtype=bool))
    levels = training.to_level[:, :, 1:]
    held = levels[:, :, 0] == 0
    starting = (levels == 0).sum(axis=2)
    own_or_later = np.arange(1, len(instance.wages) + 1) >= starting[:, :, None]
    total, known = 0.0, {}
    last = {name: done for done, name in enumerate(instance.sequence)}
    for done, project_type in enumerate(instance.projects):
        done = (
            last[project_type.name] if done else 0
        )  # one programme for each type, and one for the start
        if done not in known:
            possible = own_or_later & (levels <= most[done][:, None, None])
            wages = np.where(possible, np.array(instance.wages, dtype=float), np.inf).min(axis=2)
            fees = np.where(held, wages, 0).sum(axis=0) + [w.base_wage for w in instance.workers]
            known[done] = _cheapest_team(
                instance, project_type, fees, best_efficiency(instance, most[done])
            )
        total += known[done]
    return round(total, COST_DIGITS)


def best_efficiency(instance: Instance, gained: Array) -> Array:
    """By skill and worker: the efficiency after gaining the given experience in each skill."""
    return np.array(
        [
            [
                efficiency_after(w.efficiency[skill], w.experience[skill], w.learning_rate, time)
                if skill in w.efficiency
                else 0
                for w in instance.workers
            ]
            for skill, time in zip(instance.skills, gained.tolist(), strict=True)
        ]
    )


def _cheapest_team(
    instance: Instance, project_type: ProjectType, fees: Array, efficiency: Array
) -> float:
    """A team must cover every crew (Hall's condition), and get through the work in time."""
    numbers = {skill: number for number, skill in enumerate(instance.skills)}
    seats: dict[tuple[int, ...], int] = {}
    for activity in project_type.activities:
        demand = sorted((numbers[skill], count) for skill, count in activity.demand.items())
        for size in {1, 2, len(demand)} - {0}:
            for part in combinations(demand, size):
                group = tuple(skill for skill, _ in part)
                seats[group] = max(seats.get(group, 0), sum(count for _, count in part))
    rows = [(efficiency[list(group)] > 0).any(axis=0) for group in seats]
    # By Eq. 1, a crew's efficiencies times the activity's duration add up to base x crew size.
    work = sum(a.duration * sum(a.demand.values()) for a in project_type.activities)
    rows.append(efficiency.max(axis=0) * project_type.deadline)
    solved = milp(
        fees,
        constraints=LinearConstraint(np.array(rows, float), [*seats.values(), work * (1 - 1e-8)]),
        integrality=np.ones(len(fees)),
        bounds=Bounds(0, 1),
        options={"node_limit": _NODES, "mip_rel_gap": 0},
    )
    if solved.status == 2:
        return math.inf
    return max(0.0, solved.get("mip_dual_bound") or 0.0)
