"""The parts of the programme over careers, each with its own data and variables.

docs/bounds.md defines the attributes, under the symbols that stand beside them here.
"""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from skillevo.beyond.bounds.programme import Ints, Programme
from skillevo.beyond.bounds.stages import HeldSkills, Stages, most_gain


class Detail(NamedTuple):
    """How fine the programme is. More detail takes longer, and tends to give a higher bound."""

    stages: Stages
    cuts: frozenset[int]  # The projects at which a new period begins.
    crews: bool  # Whether each kind of crew is staffed, or only each skill's work is shared out.
    timed: bool  # Whether each worker's time is counted.


class Batch:
    """Consecutive projects of one type within a period. ``last`` is the index of the last."""

    def __init__(self, programme: Programme, held: HeldSkills, last: int, length: int) -> None:
        self.length = length  # n
        self.work, self.team = held.work[held.instance.sequence[last]], held.team(last)
        self.cheapest_team = held.cheapest_team(last)  # F
        base_wages = [worker.base_wage for worker in held.instance.workers]
        self.paid = programme.variables(len(base_wages), length, cost=base_wages)  # x


class Slots:
    """Who fills a batch's crews, for each ``kind`` of crew and ``stage`` that could be in it."""

    def __init__(self, programme: Programme, period: "Period", batch: Batch, skills: Ints) -> None:
        self.period, self.batch = period, batch
        self.kind, self.stage = np.nonzero((batch.work.demand[:, skills] > 0) & period.usable)
        self.filled = programme.variables(len(self.kind), batch.length)  # z


class Progress:
    """How far the held skills have come between two periods, by later stage."""

    def __init__(
        self, programme: Programme, stages: Stages, most_reached: int, most_practice: int
    ) -> None:
        count = len(stages.later)
        self.reached = programme.variables(count, most_reached)  # v
        self.practice = programme.variables(count, most_practice)  # e
        self.room = programme.variables(count, stages.low[stages.later] - 1)  # l


class Period:
    """Consecutive projects, by index, that are counted together. Arrays are by stage."""

    def __init__(
        self,
        programme: Programme,
        held: HeldSkills,
        detail: Detail,
        projects: range,
        before: Progress,
    ) -> None:
        stages, length = detail.stages, len(projects)
        self.length, self.before = length, before  # n
        self.batches = []
        for _, group in groupby(projects, key=lambda project: held.instance.sequence[project]):
            equal = list(group)
            self.batches.append(Batch(programme, held, equal[-1], len(equal)))
        works = [batch.work for batch in self.batches]
        most = held.most[projects[-1], stages.held_skill]
        self.usable = stages.low <= most
        self.deadline = max(work.deadline for work in works)  # T
        self.speed = held.speed(stages.held_skill, np.minimum(stages.top, most))  # eta
        gains = [most_gain(work, stages.skill, self.speed) for work in works]
        self.gain = np.max(gains, axis=0)  # gamma

        most_paid = np.where(self.usable, length, 0)
        self.paid = programme.variables(stages.count, most_paid, cost=stages.wage)  # y
        self.alone = programme.variables(stages.count, self.gain * length)  # a
        self.in_crews = programme.variables(stages.count, self.gain * length)  # c
        if detail.crews:
            self.slots = [Slots(programme, self, batch, stages.skill) for batch in self.batches]
        if detail.timed:
            self.delay = programme.variables(stages.count, self.deadline * length)  # d
            self.fastest = programme.variables(stages.count, length)  # u
        time_so_far = sum(project.deadline for project in held.instance.projects[: projects.stop])
        self.after = Progress(programme, stages, most_reached=1, most_practice=time_so_far)


class TraineeChoice:
    """Who trains for which target, if the targets are to be met in ``within`` projects.

    ``target`` and ``worker`` list every pair of the two, and ``trains`` has a variable for each.
    """

    def __init__(self, programme: Programme, held: HeldSkills, within: int) -> None:
        needs = held.training.needs()[:, held.skill, held.worker]
        able = held.training.eligible.copy()
        target, out_of_reach = np.nonzero(needs > held.most[within])
        able[target, held.worker[out_of_reach]] = False
        self.needs = np.where(able[:, held.worker], needs, 0)  # Q

        speed = held.speed(held.every, held.most[within])
        works = [held.work[name] for name in set(held.instance.sequence[:within])]
        gain = np.max([most_gain(work, held.skill, speed) for work in works], axis=0, initial=1)
        self.projects = np.zeros(able.shape)  # m
        np.maximum.at(self.projects.T, held.worker, np.ceil(self.needs / gain - 1e-9).T)

        self.target, self.worker = np.indices(able.shape).reshape(2, -1)
        self.trains = programme.variables(able.size, able.ravel())  # t
