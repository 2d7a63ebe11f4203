"""A quick bound on f1, from the work on offer in each skill, with the reason for it."""

import math
from bisect import bisect_left
from itertools import combinations

import numpy as np
from scipy.optimize import linear_sum_assignment

from skillevo.model.graphs import shortage
from skillevo.model.training import Array, Training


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
