"""A quick bound on f1, from the work on offer in each skill, with the reason for it."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from itertools import combinations

import numpy as np
from scipy.optimize import linear_sum_assignment

from skillevo.model.graphs import shortage
from skillevo.model.training import Array, Training

_MOST_GROUPS = 500  # This many groups of skills are tried at most.


def training_bound(training: Training) -> tuple[int, str]:
    """The fewest projects that offer enough work for the targets, and why fewer do not.

    With N projects, N + 1 means that all of them offer too little. For 0, the reason is empty.
    """
    relaxation = _Relaxation(training)
    counts = range(len(training.instance.projects) + 1)
    soonest = bisect_left(counts, True, key=lambda done: not relaxation.obstacle(done))
    return soonest, relaxation.obstacle(soonest - 1) if soonest else ""


def within_projects(done: int) -> str:
    """The words with which a reason begins, such as "within 2 projects"."""
    if done == 0:
        return "at the start"
    return "within 1 project" if done == 1 else f"within {done} projects"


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
        within, units = within_projects(done), self.instance.units
        # What each worker would still lack for each target, if given all the work of its skills.
        by_skill = self.needs - self.in_one_skill[done][:, None]
        overall = self.needs.sum(axis=1) - self.in_target[done][:, None]
        allowed = (by_skill.max(axis=1) <= 0) & (overall <= 0)
        if stuck := shortage(allowed)[0]:
            return f"{within}, {self._nearest_miss(list(stuck), allowed, by_skill, overall)}"
        skills = range(len(self.instance.skills))
        groups = [*combinations(skills, 1), *combinations(skills, 2), tuple(skills)]
        for group in groups[:_MOST_GROUPS]:
            needs = np.where(allowed, self.needs[:, group].sum(axis=1), np.inf)
            needed = needs[linear_sum_assignment(needs)].sum()
            offered = self.work[done, group].sum()
            if needed > offered:
                return (
                    f"{within}, the targets need at least {units.practice(needed)} in "
                    f"{self._named(group)} and the work offers {units.span(offered)}, which is "
                    f"{units.span(needed - offered)} too few"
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
        lack = f"does not learn {self._named(skills)} fast enough ever to get there"
        if math.isfinite(miss):
            lack = (
                f"would still lack {self.instance.units.practice(miss)} in {self._named(skills)}, "
                "even if given all of that work"
            )
        name, closest = self.instance.targets[target].name, self.instance.workers[worker].name
        if len(stuck) == 1:
            return f"nobody can reach target {name!r}: the closest, {closest!r}, {lack}"
        # Some of these targets can be filled, and may be filled already, but not all at once.
        targets = ", ".join(repr(self.instance.targets[index].name) for index in sorted(stuck))
        able = int(allowed[stuck].any(axis=0).sum())
        return (
            f"the targets {targets} need {len(stuck)} workers, and just {able} can fill any: the "
            f"closest other, {closest!r} for {name!r}, {lack}"
        )

    def _named(self, skills: Iterable[int]) -> str:
        return " and ".join(repr(self.instance.skills[skill]) for skill in skills)
