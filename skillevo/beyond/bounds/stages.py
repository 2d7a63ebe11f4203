"""The data of the programme over careers: what each project asks for, and how seats can grow.

A *seat* is one skill of one worker. Its experience passes through *stages*, each of which has one
wage and a highest efficiency.
"""

import math
from collections import Counter
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from skillevo.beyond.bounds import teams
from skillevo.beyond.bounds.money import wage_unit
from skillevo.beyond.bounds.programme import Ints
from skillevo.model.instance import ProjectType
from skillevo.model.training import Array, Training, time_to_reach

_SURE = 1 + 1e-8  # lifts an efficiency over any rounding error


class Work(NamedTuple):
    """What a project type asks for."""

    deadline: int
    crews: Ints  # the distinct demands, by skill
    durations: Array  # of all the activities with each of those
    alone: Array  # by skill: the durations of the activities for one worker
    in_crews: Array  # and of those for several


class Team(NamedTuple):
    """What every team of a project has: ``rows @ team >= needed``."""

    rows: Array
    needed: Array
    speed: float


class Seats:
    """Arrays by seat. ``most`` is also by projects done: the most experience gained by then."""

    def __init__(self, training: Training) -> None:
        self.training, self.instance = training, training.instance
        staff, skills = self.instance.workers, self.instance.skills
        self.holds = training.to_level[:, :, 1] == 0
        self.skill, self.worker = np.nonzero(self.holds)
        self.named = [(staff[r], skills[s]) for s, r in np.argwhere(self.holds).tolist()]
        curves = [(w.efficiency[s], w.experience[s], w.learning_rate) for w, s in self.named]
        self.start, self.experience, self.rate = np.array(curves, float).reshape(-1, 3).T
        self.every = np.arange(len(self.named))
        self.work = {t.name: self._work(t) for t in self.instance.project_types}
        most = [np.zeros(len(self.named))]
        for name in self.instance.sequence:
            speed = self.efficiency(self.every, most[-1])
            most.append(most[-1] + self.most_gain(self.work[name], self.every, speed))
        self.most = np.array(most)
        self.pace = cache(teams.least_pace)
        self.team, self.cheapest_team = cache(self._team), cache(self._cheapest_team)

    def _work(self, project_type: ProjectType) -> Work:
        skills, kinds = self.instance.skills, Counter[tuple[int, ...]]()
        for activity in (a for a in project_type.activities if a.demand):
            kinds[tuple(activity.demand.get(skill, 0) for skill in skills)] += activity.duration
        crews = np.array(list(kinds), np.int64).reshape(-1, len(skills))
        durations, alone = np.array(list(kinds.values()), float), crews.sum(axis=1) == 1
        by_skill = (durations[rows] @ (crews[rows] > 0) for rows in (alone, ~alone))
        return Work(project_type.deadline, crews, durations, *by_skill)

    def efficiency(self, seat: Ints, gained: Array) -> Array:
        growth = (1 + gained / self.experience[seat]) ** self.rate[seat]
        return np.minimum(1, self.start[seat] * growth) * _SURE

    def most_gain(self, work: Work, seat: Ints, efficiency: Array) -> Array:
        """In one project. In a crew, a slow worker may be carried along at nearly full speed."""
        in_crews = np.minimum(work.in_crews[self.skill[seat]], work.deadline)
        alone = np.minimum(work.alone[self.skill[seat]], efficiency * (work.deadline - in_crews))
        return np.floor(in_crews + alone)

    def _team(self, project: int) -> Team:
        """For a project, and so for all earlier ones of its type, whose workers are slower."""
        project_type, skills = self.instance.projects[project], self.instance.skills
        best = np.zeros(self.holds.shape)
        best[self.holds] = np.minimum(1, self.efficiency(self.every, self.most[project]))
        pace = self.pace(project_type, teams.shortest_durations(project_type, skills, best))
        rows, needed = teams.covers(project_type, skills, self.holds, pace.holders)
        rows = np.vstack([rows, best.max(axis=0), self.holds.any(axis=0)])
        return Team(rows, np.append(needed, [pace.speed, pace.size]), pace.speed)

    def lowest_fees(self, project: int) -> Array:
        """By worker: the lowest wage that they can have, then or earlier. Wages may fall."""
        needs = self.training.to_level[self.skill, self.worker, 1:]
        left_behind = np.column_stack([needs[:, 1:] == 0, np.zeros(len(needs), bool)])
        possible = (needs <= self.most[project][:, None]) & ~left_behind
        wages = np.where(possible, np.array(self.instance.wages, float), np.inf).min(axis=1)
        base = [worker.base_wage for worker in self.instance.workers]
        return np.bincount(self.worker, wages, len(base)) + np.array(base, float)

    def _cheapest_team(self, project: int) -> float:
        rows, needed, _ = self.team(project)
        return teams.cheapest_team(
            rows, needed, self.lowest_fees(project), wage_unit(self.instance)
        )


class Pairs(NamedTuple):
    threshold: Ints
    stage: Ints


def _pairs(firsts: Ints, ends: Ints) -> Pairs:
    """Each threshold with each stage of its range."""
    pairs = [
        (n, stage)
        for n, span in enumerate(zip(firsts, ends, strict=True))
        for stage in range(*span)
    ]
    return Pairs(*np.array(pairs, np.int64).reshape(-1, 2).T)


class Stages:
    """Arrays by stage, in the order of the seats. A stage runs from ``low`` to ``top`` experience.

    Stages begin at each level, and wherever efficiency has grown by a further ``step``.

    Attributes
    ----------
    opened
        By threshold, which is where one stage gives way to the next: that next stage.
    below, above
        Every pair of a threshold and a stage of its seat on that side of it.
    """

    def __init__(self, seats: Seats, step: float) -> None:
        lows = [self._lows(seats, seat, step) for seat in range(len(seats.every))]
        self.seat = np.repeat(seats.every, list(map(len, lows)))
        self.skill, self.worker = seats.skill[self.seat], seats.worker[self.seat]
        self.low = np.array([low for own in lows for low in own], float)
        self.top = np.array([high - 1 for own in lows for high in [*own[1:], np.inf]], float)
        needs = seats.training.to_level[self.skill, self.worker, 1:]
        self.wage = np.array(seats.instance.wages, float)[(needs <= self.low[:, None]).sum(1) - 1]
        self.opened = np.flatnonzero(self.low > 0)
        firsts, seat = np.cumsum([0, *map(len, lows)]), self.seat[self.opened]
        self.below = _pairs(firsts[seat], self.opened)
        self.above = _pairs(self.opened, firsts[seat + 1])

    @staticmethod
    def _lows(seats: Seats, seat: int, step: float) -> list[float]:
        start, (worker, skill) = seats.start[seat], seats.named[seat]
        lows = {0, *seats.training.to_level[seats.skill[seat], seats.worker[seat], 1:]}
        edges = [start, *(t for t in seats.instance.level_thresholds if t > start), 1]
        for low, high in pairwise(edges if step else ()):
            parts = min(4, math.ceil(math.log(high / low) / step))
            marks = (low * (high / low) ** (part / parts) for part in range(1, parts))
            lows |= {1, *(time_to_reach(worker, skill, mark) for mark in marks)}
        return sorted(low for low in lows if low <= seats.most[-1, seat])
