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
    gain: Array  # the most experience from one project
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
        crossed = self._follow_stages(periods)
        if within <= count and self.instance.targets:
            split = edges.index(within)
            self._train(within, periods[:split], crossed[split])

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
        gain = np.max([seats.most_gain(run.work, stages.seat, speed) for run in runs], axis=0)
        most_gained = reached * gain * (end - first)
        alone, in_crews = (
            lp.variables(0.0, most_gained * (np.sum(amounts, axis=0)[stages.skill] > 0))
            for amounts in zip(*((run.work.alone, run.work.in_crews) for run in runs), strict=True)
        )
        in_one_stage = lp.equal_to(np.zeros(len(seats.every)))
        lp.add(in_one_stage[stages.seat], paid)
        lp.add(in_one_stage, *((-1, run.paid[seats.worker]) for run in runs))
        lp.add(lp.at_most(np.zeros(len(paid))), alone, in_crews, (-gain, paid))
        return Period(runs, end - first, speed, gain, paid, alone, in_crews)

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
            # How often a stage is in a kind of crew.
            places = lp.variables(np.zeros(len(kind)), projects)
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
        longest = max(run.work.deadline for run in period.runs)
        delay = lp.variables(zeros, longest * period.length)  # in crews, beyond the base durations
        times = (1 / speed, period.alone), period.in_crews, delay
        by_worker = lp.at_most(np.zeros(len(self.instance.workers)))
        lp.add(by_worker[stages.worker], *times)
        lp.add(by_worker, *((-run.work.deadline, run.paid) for run in period.runs))
        lp.add(lp.at_most(zeros), *times, (-longest, period.paid))
        lp.add(lp.at_most(0), (1 - speed, period.in_crews), (-speed, delay))
        size = max(run.work.crews.sum(axis=1).max(initial=1) for run in period.runs)
        slowest = (
            seats.efficiency(stages.seat, stages.low) + (size - 1) * seats.start.min()
        ) / size
        lp.add(lp.at_most(zeros), delay, (1 - (1 + 1e-7) / slowest, period.in_crews))

        busiest = lp.variables(zeros, period.length)  # a seat's share of the busiest window of time
        lp.add(lp.at_most(zeros), busiest, (-1, period.paid))
        by_worker = lp.at_most(np.zeros(len(self.instance.workers)))
        lp.add(by_worker[stages.worker], busiest)
        lp.add(by_worker, *((-1, run.paid) for run in period.runs))
        needed = sum(run.projects * seats.team(run.last).speed for run in period.runs)
        lp.add(lp.at_most(-needed), (-speed, busiest))

    def _follow_stages(self, periods: list[Period]) -> list[Ints]:
        """A seat crosses each threshold once, by its work below it, and never goes back.

        Returns, for the start and for the end of each period, whether it has crossed by then.
        """
        lp, stages = self.programme, self.stages
        opened, below, above = stages.opened, stages.below, stages.above
        low, zeros = stages.low[opened], np.zeros(len(opened))
        crossed = [lp.variables(zeros, 0)]
        done, room = lp.variables(zeros, 0), lp.variables(zeros, low - 1)
        second = np.flatnonzero(np.diff(opened) == 1) + 1  # the thresholds that follow another
        overshoot = np.max([period.gain[opened - 1] for period in periods], axis=0)
        between = np.diff(low)[second - 1] + 1 - overshoot[second - 1]
        most_gained = 0.0
        for period in periods:
            was, now, length = crossed[-1], lp.variables(zeros, 1), period.length
            most_gained += length * period.gain.max()
            so_far, left = lp.variables(zeros, most_gained), lp.variables(zeros, low - 1)
            rows = lp.equal_to(zeros)  # ``so_far`` is the experience gained below the threshold
            lp.add(rows, done, (-1, so_far))
            lp.add(rows[below.threshold], period.alone[below.stage], period.in_crews[below.stage])
            lp.add(lp.at_most(zeros), (low, now), (-1, so_far))
            lp.add(lp.at_most(zeros), was, (-1, now))
            lp.add(lp.at_most(zeros[second]), now[second], (-1, now[second - 1]))
            rows = lp.at_most(zeros[second])
            lp.add(rows, (between, now[second]), so_far[second - 1], (-1, so_far[second]))

            # ``left`` is the room below it. The project that crosses it may overshoot that.
            over = period.gain[opened - 1]
            rows = lp.at_most(zeros)
            lp.add(rows, left, (-1, room), so_far, (-1, done), (-over, now), (over, was))
            lp.add(lp.at_most(zeros), left, (-1, room))
            lp.add(lp.at_most(low - 1), left, (low - 1, now))

            rows = lp.at_most(zeros + length)  # the projects paid below it end when it is crossed
            lp.add(rows, (length, was))
            lp.add(rows[below.threshold], period.paid[below.stage])
            rows = lp.at_most(zeros)  # and those above it begin with the next
            lp.add(rows, (1 - length, now), (-1, was))
            lp.add(rows[above.threshold], period.paid[above.stage])
            crossed, done, room = [*crossed, now], so_far, left
        return crossed

    def _train(self, within: int, before: list[Period], crossed: Ints) -> None:
        """Each target has a trainee, who has ``crossed`` its thresholds in the periods before."""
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

        seat, low = stages.seat[stages.opened], stages.low[stages.opened]
        target, threshold = np.nonzero(needs[:, seat] >= low)
        rows = lp.at_most(np.zeros(len(low)))
        lp.add(rows, (-1, crossed))
        lp.add(rows[threshold], trains[target, seats.worker[seat[threshold]]])
