"""The data of the programme over careers: what projects ask for, and how held skills can grow.

A *held skill* is one skill of one worker. Its experience passes through *stages*, each of which
has one wage and a highest efficiency. Experience is counted from the start of the line.
"""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from skillevo.beyond.bounds import teams
from skillevo.beyond.bounds.money import wage_unit
from skillevo.beyond.bounds.programme import Ints, Sums, Variables
from skillevo.model.instance import ProjectType
from skillevo.model.learning import efficiency_after, level, wage
from skillevo.model.training import Array, Training, time_to_reach

_MARGIN = 1 + 1e-8  # This lifts an efficiency over rounding errors and the tolerance of Eq. 1.
_MOST_PARTS = 4  # A level is split into at most this many stages.


class Work(NamedTuple):
    """What a project type asks for. Activities with the same demand have one *kind* of crew."""

    deadline: int
    demand: Ints  # By kind of crew and skill, for the crews of two or more.
    durations: Array  # By kind of crew: the total base duration of its activities.
    alone: Array  # By skill: the total base duration of the activities for one worker.
    in_crews: Array  # By skill: the same for two or more, however many of them use the skill.

    @property
    def largest_crew(self) -> int:
        """The most workers on one activity, and at least 1."""
        return self.demand.sum(axis=1).max(initial=1)


class Team(NamedTuple):
    """What every on-time team of a project must have, and what each worker can bring to it."""

    pace: teams.Pace
    holders: Array  # By group of skills and worker: 1 if the worker holds any of the group.
    needed: Array  # By group of skills: the fewest such members.
    speeds: Array  # By worker: the highest efficiency in any skill.
    wages: Array  # By worker: the lowest wage.


class HeldSkills:
    """Arrays by held skill.

    Attributes
    ----------
    skill, worker
        Their numbers in the instance.
    start
        The starting efficiency.
    most
        By projects done and held skill: the most experience that it can have gained.
    work
        The ``Work`` of each project type, by name.
    team, cheapest_team
        For a project's index: its ``Team``, and a lower bound on that team's wages. Both also hold
        for the earlier projects of its type, whose workers have had less time to learn.
    """

    def __init__(self, training: Training) -> None:
        self.training, self.instance = training, training.instance
        workers, skills = self.instance.workers, self.instance.skills
        self.holds = training.to_level[:, :, 1] == 0
        self.skill, self.worker = np.nonzero(self.holds)
        self.named = [(workers[r], skills[s]) for s, r in np.argwhere(self.holds).tolist()]
        curves = [(w.efficiency[s], w.experience[s], w.learning_rate) for w, s in self.named]
        self._curves = np.array(curves, float).reshape(-1, 3).T
        self.start = self._curves[0]
        self.every = np.arange(len(self.named))
        self.work = {t.name: _work(t, skills) for t in self.instance.project_types}
        self.most = np.zeros((len(self.instance.sequence) + 1, len(self.named)))
        for done, name in enumerate(self.instance.sequence):
            speed = self.speed(self.every, self.most[done])
            self.most[done + 1] = self.most[done] + most_gain(self.work[name], self.skill, speed)
        self._least_pace = cache(teams.least_pace)
        self.team, self.cheapest_team = cache(self._team), cache(self._cheapest_team)

    def speed(self, held_skills: Ints, gained: Array) -> Array:
        """The efficiency after some experience (Eqs. 3-4), raised by a margin for safety."""
        return _MARGIN * self._efficiency(held_skills, gained)

    def levels(self, held_skills: Ints, gained: Array) -> list[int]:
        """The level after some experience."""
        thresholds = self.instance.level_thresholds
        return [level(value, thresholds) for value in self._efficiency(held_skills, gained)]

    def _efficiency(self, held_skills: Ints, gained: Array) -> Array:
        return np.vectorize(efficiency_after, [float])(*self._curves[:, held_skills], gained)

    def _team(self, project: int) -> Team:
        project_type, skills = self.instance.projects[project], self.instance.skills
        best = np.zeros(self.holds.shape)
        best[self.holds] = np.minimum(1, self.speed(self.every, self.most[project]))
        pace = self._least_pace(project_type, teams.shortest_durations(project_type, skills, best))
        holders, needed = teams.covers(project_type, skills, self.holds, pace.holders)
        return Team(pace, holders, needed, best.max(axis=0), self._lowest_wages(project))

    def _lowest_wages(self, project: int) -> Array:
        """By worker. A higher level may pay less, so every level within reach is tried."""
        workers, wages = self.instance.workers, self.instance.wages
        lowest = self.levels(self.every, self.most[0])
        highest = self.levels(self.every, self.most[project])
        cheapest: list[list[int]] = [[] for _ in workers]
        for worker, low, high in zip(self.worker, lowest, highest, strict=True):
            cheapest[worker].append(min(range(low, high + 1), key=lambda n: wage(0, [n], wages)))
        return np.array(
            [wage(w.base_wage, own, wages) for w, own in zip(workers, cheapest, strict=True)], float
        )

    def _cheapest_team(self, project: int) -> float:
        team = self.team(project)
        rows = np.vstack([team.holders, team.speeds, self.holds.any(axis=0)])
        needed = np.append(team.needed, [team.pace.speed, team.pace.size])
        return teams.cheapest_team(rows, needed, team.wages, wage_unit(self.instance))


def _work(project_type: ProjectType, skills: Sequence[str]) -> Work:
    kinds = Counter[tuple[int, ...]]()
    for activity in project_type.activities:
        kinds[tuple(activity.demand.get(skill, 0) for skill in skills)] += activity.duration
    demand = np.array(list(kinds), np.int64).reshape(-1, len(skills))
    durations = np.array(list(kinds.values()), float)
    one, several = demand.sum(axis=1) == 1, demand.sum(axis=1) > 1
    alone = durations[one] @ demand[one]
    in_crews = durations[several] @ (demand[several] > 0)
    return Work(project_type.deadline, demand[several], durations[several], alone, in_crews)


def most_gain(work: Work, skills: Ints, speeds: Array) -> Array:
    """The most experience that one project can give in each of some skills, at these speeds.

    This is Eq. 1 read backwards. A worker alone gains their speed in each unit of time. In a crew,
    fast colleagues can bring that up to 1.
    """
    in_crews = np.minimum(work.in_crews[skills], work.deadline)
    alone = np.minimum(work.alone[skills], speeds * (work.deadline - in_crews))
    return np.floor(in_crews + alone)


class Stages:
    """Arrays by stage. The stages of a held skill are consecutive, by rising experience.

    A stage begins at each level. With a ``step`` above 0, one also begins with the first work, and
    levels are split so that efficiency grows by about that share within a stage.

    Attributes
    ----------
    held_skill, skill, worker
        Whose stage it is.
    low, top
        The least and the most experience in the stage.
    wage
        What the stage adds to its worker's wage.
    later
        The numbers of the *later stages*, which are all but the first of each held skill.
    with_next
        The positions in ``later`` of those that are not the last of their held skill.
    """

    def __init__(self, held: HeldSkills, step: float) -> None:
        lows = [_lows(held, held_skill, step) for held_skill in range(len(held.every))]
        self.held_skill = np.repeat(held.every, [len(own) for own in lows])
        self.count = len(self.held_skill)
        self.skill, self.worker = held.skill[self.held_skill], held.worker[self.held_skill]
        self.low = np.array([low for own in lows for low in own], float)
        self.top = np.array([high - 1 for own in lows for high in [*own[1:], np.inf]], float)
        # A linear programme needs a wage that is a sum, with one term for each held skill.
        levels = held.levels(self.held_skill, self.low)
        self.wage = np.array([wage(0, [n], held.instance.wages) for n in levels], float)
        self.later = np.flatnonzero(self.low > 0)
        self.with_next = np.flatnonzero(np.diff(self.later) == 1)

    def sum_before(self, values: Variables) -> Sums:
        """For each later stage, the total over the stages of its held skill that come before it."""
        firsts = np.searchsorted(self.held_skill, self.held_skill[self.later], "left")
        return _sum_ranges(values, firsts, self.later)

    def sum_onwards(self, values: Variables) -> Sums:
        """For each later stage, the total over itself and the stages that come after it."""
        ends = np.searchsorted(self.held_skill, self.held_skill[self.later], "right")
        return _sum_ranges(values, self.later, ends)


def _sum_ranges(values: Variables, firsts: Ints, ends: Ints) -> Sums:
    rows = [row for first, end in zip(firsts, ends, strict=True) for row in range(first, end)]
    return values[np.array(rows, int)].sum_by(np.repeat(np.arange(len(firsts)), ends - firsts))


def _lows(held: HeldSkills, held_skill: int, step: float) -> list[float]:
    """The experience at which each stage of a held skill begins, as far as it can get."""
    worker, skill = held.named[held_skill]
    lows = {0, *held.training.to_level[held.skill[held_skill], held.worker[held_skill], 1:]}
    if step:
        start = worker.efficiency[skill]
        for low, high in pairwise(
            [start, *(t for t in held.instance.level_thresholds if t > start), 1]
        ):
            parts = min(_MOST_PARTS, math.ceil(math.log(high / low) / step))
            marks = (low * (high / low) ** (part / parts) for part in range(1, parts))
            lows |= {1, *(time_to_reach(worker, skill, mark) for mark in marks)}
    return sorted(low for low in lows if low <= held.most[-1, held_skill])
