"""A linear programme over the workers' careers, which no on-time plan can undercut.

For each *period* of the sequence, it counts how often each worker is paid, in which stage each of
their seats then is, and how much work it does there. Work uses up the cheap stages, which forces
pay rises, and only work opens the fast ones. Every plan is a solution, and so is any mixture.
"""

from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from skillevo.beyond.bounds.programme import Ints, Programme
from skillevo.beyond.bounds.stages import Seats, Stages, Work
from skillevo.model.training import Array

_MOST_COVERS = 40  # of Hall's conditions for one project type, the hardest to meet


class Detail(NamedTuple):
    """How fine the programme is. More detail gives a higher bound, and takes longer."""

    cuts: frozenset[int]  # the projects at which a new period begins
    crews: bool  # whether to staff each kind of crew, and not only to share out each skill's work
    timed: bool  # whether each worker's time is counted


class Run(NamedTuple):
    """Equal projects in a row, with a variable for how many of them each worker is paid for."""

    work: Work
    projects: int
    last: int
    paid: Ints


class Period(NamedTuple):
    """Arrays by stage. The last three are variables."""

    runs: list[Run]
    length: int
    speed: Array  # the highest efficiency
    paid: Ints  # the number of projects for which the seat is paid in this stage
    alone: Ints  # the experience that it gains there alone
    in_crews: Ints  # and in crews


class Careers:
    """``programme`` bounds the cost of meeting the targets ``within`` so many projects."""

    def __init__(self, seats: Seats, stages: Stages, detail: Detail, within: int) -> None:
        self.seats, self.stages, self.detail = seats, stages, detail
        self.instance, self.programme = seats.instance, Programme()
        count = len(self.instance.sequence)
        edges = sorted({0, min(within, count), count, *(cut for cut in detail.cuts if cut < count)})
        periods = [self._period(first, end) for first, end in pairwise(edges)]
        if any(seats.cheapest_team(run.last) == np.inf for p in periods for run in p.runs):
            self.programme.add(self.programme.equal_to(1), (0, periods[0].paid))  # no team will do
            return
        for period in periods:
            self._share_work(period)
            self._staff_teams(period)
            if detail.timed:
                self._count_time(period)
        self._add_earlier_gains(self.programme.at_most(stages.room), periods, 1)
        if detail.timed:
            self._open_stages(periods)
        if within <= count and self.instance.targets:
            split = edges.index(within)
            self._train(within, periods[:split], periods[split:])

    def _period(self, first: int, end: int) -> Period:
        seats, stages, lp = self.seats, self.stages, self.programme
        base, runs, last = [worker.base_wage for worker in self.instance.workers], [], first - 1
        for name, equal in groupby(self.instance.sequence[first:end]):
            last += (projects := len(list(equal)))
            runs.append(Run(seats.work[name], projects, last, lp.variables(base, projects)))
        most = seats.most[last, stages.seat]
        speed, reached = (
            seats.efficiency(stages.seat, np.minimum(stages.top, most)),
            stages.low <= most,
        )
        paid = lp.variables(stages.wage, reached * (end - first))
        alone, in_crews = (
            lp.variables(
                0.0, np.where(reached & (np.sum(amounts, axis=0)[stages.skill] > 0), np.inf, 0)
            )
            for amounts in zip(*((run.work.alone, run.work.in_crews) for run in runs), strict=True)
        )
        in_one_stage = lp.equal_to(np.zeros(len(seats.every)))
        lp.add(in_one_stage[stages.seat], paid)
        lp.add(in_one_stage, *((-1, run.paid[seats.worker]) for run in runs))
        gain = np.max([seats.most_gain(run.work, stages.seat, speed) for run in runs], axis=0)
        lp.add(lp.at_most(np.zeros(len(paid))), alone, in_crews, (-gain, paid))
        return Period(runs, end - first, speed, paid, alone, in_crews)

    def _share_work(self, period: Period) -> None:
        """All the work is done, and only by those who are paid."""
        seats, stages, lp = self.seats, self.stages, self.programme
        alone = sum(run.projects * run.work.alone for run in period.runs)
        lp.add(lp.equal_to(alone)[stages.skill], period.alone)
        if not self.detail.crews:
            every = sum(run.projects * run.work.durations @ run.work.crews for run in period.runs)
            lp.add(lp.equal_to(every - alone)[stages.skill], period.in_crews)
            rows = lp.at_most(np.zeros(len(seats.every)))
            lp.add(rows[stages.seat], period.in_crews)
            lp.add(
                rows, *((-r.work.in_crews[seats.skill], r.paid[seats.worker]) for r in period.runs)
            )
            return
        gained = lp.equal_to(np.zeros(len(stages.seat)))
        lp.add(gained, (-1, period.in_crews))
        reached = stages.low <= seats.most[period.runs[-1].last, stages.seat]
        for work, projects, _, paid in period.runs:
            several = work.crews.sum(axis=1) > 1
            crews, durations = work.crews[several], work.durations[several]
            kind, stage = np.nonzero(crews[:, stages.skill] * reached)
            places = lp.variables(np.zeros(len(kind)))  # how often a stage is in a kind of crew
            lp.add(lp.equal_to(projects * crews)[kind, stages.skill[stage]], places)
            lp.add(lp.at_most(np.zeros(len(kind))), places, (-1, period.paid[stage]))
            once = lp.at_most(np.zeros((len(crews), len(paid))))
            lp.add(once[kind, stages.worker[stage]], places)
            lp.add(once, (-1, paid))
            lp.add(gained[stage], (durations[kind], places))

    def _staff_teams(self, period: Period) -> None:
        """Each team is at least as able, and as dear, as its project alone requires."""
        seats, lp = self.seats, self.programme
        for _, projects, last, paid in period.runs:
            rows, needed, _ = seats.team(last)
            hardest = np.argsort(rows.sum(axis=1) / np.maximum(needed, 1e-9), kind="stable")
            kept = sorted({*hardest[:_MOST_COVERS], len(rows) - 2, len(rows) - 1})
            rows = np.vstack([rows[kept], seats.lowest_fees(last)])
            needed = np.append(needed[kept], seats.cheapest_team(last)) * (1 - 1e-8)
            scale = np.maximum(rows.max(axis=1), 1e-9)
            lp.add(lp.at_most(-projects * needed / scale)[:, None], (-rows / scale[:, None], paid))

    def _count_time(self, period: Period) -> None:
        """Nobody works beyond the deadline. By Eq. 1, a crew's time is its work over its speed."""
        seats, stages, lp = self.seats, self.stages, self.programme
        zeros, speed = np.zeros(len(stages.seat)), period.speed
        delay = lp.variables(zeros)  # the time in crews beyond the base durations
        times = (1 / speed, period.alone), period.in_crews, delay
        by_worker = lp.at_most(np.zeros(len(self.instance.workers)))
        lp.add(by_worker[stages.worker], *times)
        lp.add(by_worker, *((-run.work.deadline, run.paid) for run in period.runs))
        longest = max(run.work.deadline for run in period.runs)
        lp.add(lp.at_most(zeros), *times, (-longest, period.paid))
        lp.add(lp.at_most(0), (1 - speed, period.in_crews), (-speed, delay))
        size = max(run.work.crews.sum(axis=1).max(initial=1) for run in period.runs)
        slowest = (
            seats.efficiency(stages.seat, stages.low) + (size - 1) * seats.start.min()
        ) / size
        lp.add(lp.at_most(zeros), delay, (1 - (1 + 1e-7) / slowest, period.in_crews))

        busiest = lp.variables(zeros)  # a seat's share of the busiest window of time
        lp.add(lp.at_most(zeros), busiest, (-1, period.paid))
        by_worker = lp.at_most(np.zeros(len(self.instance.workers)))
        lp.add(by_worker[stages.worker], busiest)
        lp.add(by_worker, *((-1, run.paid) for run in period.runs))
        needed = sum(run.projects * seats.team(run.last).speed for run in period.runs)
        lp.add(lp.at_most(-needed), (-speed, busiest))

    def _add_earlier_gains(self, rows: Ints, periods: list[Period], sign: int) -> None:
        """To each stage's row, what its seat gains in earlier stages."""
        earlier = self.stages.earlier
        gains = [(sign, gain[earlier]) for p in periods for gain in (p.alone, p.in_crews)]
        self.programme.add(rows[self.stages.later], *gains)

    def _open_stages(self, periods: list[Period]) -> None:
        """To be in a stage or beyond it, a seat must have done the work of the earlier ones."""
        stages, lp, before = self.stages, self.programme, list[Ints]()
        zeros = np.zeros(len(stages.seat))
        for period in periods:
            so_far, rows = lp.variables(zeros), lp.equal_to(zeros)
            lp.add(rows, (-1, so_far), *before)
            self._add_earlier_gains(rows, [period], 1)
            share, rows = stages.low / period.length, lp.at_most(zeros)
            lp.add(
                rows,
                (share, period.paid),
                (-1, before[0] if before and period.length == 1 else so_far),
            )
            lp.add(rows[stages.earlier], (share[stages.earlier], period.paid[stages.later]))
            before = [so_far]

    def _train(self, within: int, before: list[Period], after: list[Period]) -> None:
        """Each target has a trainee, who does the practice, and then cannot be paid for less."""
        seats, stages, lp = self.seats, self.stages, self.programme
        needs = seats.training.needs()[:, seats.skill, seats.worker]  # by target and seat
        able = seats.training.eligible.copy()
        target, seat = np.nonzero(needs > seats.most[within])
        able[target, seats.worker[seat]] = False
        needs = np.where(able[:, seats.worker], needs, 0)
        trains = lp.variables(0.0, able)
        lp.add(lp.equal_to(np.ones(len(able)))[:, None], trains)
        lp.add(lp.at_most(np.ones(able.shape[1])), trains)

        projects = np.zeros(able.shape)  # the fewest that a trainee must take part in
        gains = np.diff(seats.most[: within + 1], axis=0)
        for name in set(self.instance.sequence[:within]):
            speed = seats.efficiency(seats.every, seats.most[within])
            gains = np.vstack([gains, seats.most_gain(seats.work[name], seats.every, speed)])
        by_seat = np.ceil(needs / gains.max(axis=0, initial=1) - 1e-9)
        np.maximum.at(projects, (np.arange(len(able))[:, None], seats.worker), by_seat)
        rows = lp.at_most(np.zeros(able.shape[1]))
        lp.add(rows, (projects, trains), *((-1, run.paid) for p in before for run in p.runs))

        practice = np.minimum(needs[:, stages.seat], stages.low)  # in the stages before each
        target, stage = np.nonzero(practice)
        rows = lp.at_most(np.zeros(len(stages.seat)))
        lp.add(rows[stage], (practice[target, stage], trains[target, stages.worker[stage]]))
        self._add_earlier_gains(rows, before, -1)

        target, stage = np.nonzero((practice == stages.low) & (stages.low > 0))
        passes = trains[target, stages.worker[stage]]  # that this stage has been reached by then
        rows = lp.at_most(stages.room)
        lp.add(rows[stage], (stages.room[stage], passes))
        self._add_earlier_gains(rows, after, 1)
        for period in after:
            rows = lp.at_most(np.full(len(stages.seat), period.length))
            lp.add(rows[stage], (period.length, passes))
            lp.add(rows[stages.later], period.paid[stages.earlier])
