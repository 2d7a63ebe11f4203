"""A linear programme over the workers' careers, which no on-time plan can undercut.

For each *period* of the sequence, it counts how often each worker is paid, in which stage each of
their held skills then is, and how much work it does there. Work uses up the cheap stages, which
forces pay rises, and only work opens the fast ones. Every on-time plan is a solution.

docs/bounds.md writes out each constraint under the name of its method, with the reason for it.
"""

from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any

import numpy as np

from skillevo.beyond.bounds.periods import Batch, Detail, Period, Progress, Slots, TraineeChoice
from skillevo.beyond.bounds.programme import Programme, Rows, Sums, total
from skillevo.beyond.bounds.stages import HeldSkills
from skillevo.model.training import Array

_MOST_COVERS = 40  # Of the groups of skills for one project type, only the scarcest are kept.


class Careers:
    """Its ``programme`` bounds the cost of meeting the targets in ``within`` projects."""

    def __init__(self, held: HeldSkills, detail: Detail, within: int) -> None:
        self.held, self.stages, self.programme = held, detail.stages, Programme()
        count = len(held.instance.sequence)
        edges = sorted({0, min(within, count), count, *(cut for cut in detail.cuts if cut < count)})
        self.periods: list[Period] = []
        self.choice: TraineeChoice | None = None
        so_far = Progress(self.programme, self.stages, most_reached=0, most_practice=0)
        for first, end in pairwise(edges):
            self.periods.append(Period(self.programme, held, detail, range(first, end), so_far))
            so_far = self.periods[-1].after
        periods = self.periods
        batches = [batch for period in periods for batch in period.batches]

        if any(batch.cheapest_team == np.inf for batch in batches):
            self._require(batches[:1], self.no_team)
            return
        self._require(periods, self.one_stage, self.gain_limit, self.solo_work)
        if detail.crews:
            self._require(periods, self.crew_experience)
            slots = [slots for period in periods for slots in period.slots]
            self._require(slots, self.full_crews, self.slot_needs_stage, self.one_slot_each)
        else:
            self._require(periods, self.crew_work, self.crew_work_limit)
        self._require(batches, self.team_skills, self.team_size, self.team_wages)
        if detail.timed:
            self._require(periods, self.worker_time, self.stage_time)
            self._require(periods, self.least_delay, self.most_delay)
            self._require(periods, self.fastest_needs_stage, self.one_fastest, self.period_speed)
        self._require(periods, self.practice_adds_up, self.reached_by_practice, self.stays_reached)
        self._require(periods, self.reached_in_order, self.stage_width)
        self._require(periods, self.practice_uses_room, self.room_shrinks, self.no_room_left)
        self._require(periods, self.no_way_back, self.no_early_start)
        if 0 < within <= count and held.instance.targets:
            self.training_periods = periods[: edges.index(within)]
            self.choice = TraineeChoice(self.programme, held, within)
            self._require([self.choice], self.one_trainee, self.one_target)
            self._require([self.choice], self.trainee_takes_part, self.trainee_reaches)

    def _require(self, parts: Iterable[Any], *constraints: Callable[[Any], Rows]) -> None:
        for part in parts:
            self.programme.blocks += [(rule.__name__, rule(part)) for rule in constraints]

    # Pay and work

    def one_stage(self, period: Period) -> Rows:
        """Whenever a worker is paid, each of their held skills is in one stage."""
        paid = total(batch.paid[self.held.worker] for batch in period.batches)
        return period.paid.sum_by(self.stages.held_skill) == paid

    def gain_limit(self, period: Period) -> Rows:
        """A paid project gives only so much experience."""
        return period.alone + period.in_crews <= period.gain * period.paid

    def solo_work(self, period: Period) -> Rows:
        """All the activities for one worker are done."""
        work = sum(batch.length * batch.work.alone for batch in period.batches)
        return period.alone.sum_by(self.stages.skill) == work

    # Crews, kind by kind

    def crew_experience(self, period: Period) -> Rows:
        """Experience in crews comes from the slots that a stage fills."""
        gains = [(s.batch.work.durations[s.kind] * s.filled).sum_by(s.stage) for s in period.slots]
        return period.in_crews == total(gains)

    def full_crews(self, slots: Slots) -> Rows:
        """Every crew has the workers that it needs in each skill."""
        demand = slots.batch.work.demand
        kind_and_skill = slots.kind * demand.shape[1] + self.stages.skill[slots.stage]
        return slots.filled.sum_by(kind_and_skill) == slots.batch.length * demand.ravel()

    def slot_needs_stage(self, slots: Slots) -> Rows:
        """A held skill fills a slot only in a stage in which it is paid."""
        return slots.filled <= slots.period.paid[slots.stage]

    def one_slot_each(self, slots: Slots) -> Rows:
        """A worker fills at most one slot of a crew, and only when paid."""
        kinds, workers = len(slots.batch.work.demand), len(self.held.instance.workers)
        kind_and_worker = slots.kind * workers + self.stages.worker[slots.stage]
        paid = slots.batch.paid[np.tile(np.arange(workers), kinds)]
        return slots.filled.sum_by(kind_and_worker) <= paid

    # Crews, skill by skill

    def crew_work(self, period: Period) -> Rows:
        """All the work in crews is done."""
        work = [batch.length * batch.work.durations @ batch.work.demand for batch in period.batches]
        return period.in_crews.sum_by(self.stages.skill) == sum(work)

    def crew_work_limit(self, period: Period) -> Rows:
        """At most, a paid worker is in every crew that uses their skill."""
        skill, worker = self.held.skill, self.held.worker
        most = total(batch.work.in_crews[skill] * batch.paid[worker] for batch in period.batches)
        return period.in_crews.sum_by(self.stages.held_skill) <= most

    # Teams

    def team_skills(self, batch: Batch) -> Rows:
        """Each team has enough holders of each group of skills."""
        holders, needed = batch.team.holders, batch.team.needed
        plenty = holders.sum(axis=1) / np.maximum(needed, 1e-9)
        scarcest = np.argsort(plenty, kind="stable")[:_MOST_COVERS]
        return _each_team_has(batch, holders[scarcest], needed[scarcest])

    def team_size(self, batch: Batch) -> Rows:
        """Each team has enough members."""
        return _each_team_has(batch, self.held.holds.any(axis=0), batch.team.pace.size)

    def team_wages(self, batch: Batch) -> Rows:
        """No team is cheaper than the cheapest whole team."""
        return _each_team_has(batch, batch.team.wages, batch.cheapest_team)

    def no_team(self, batch: Batch) -> Rows:
        """If no team can finish some project in time, this stands alone, and nothing meets it."""
        return 0 * batch.paid == 1

    # Time. These constraints encode Eq. 1, without its rounding: time is work over efficiency.

    def worker_time(self, period: Period) -> Rows:
        """Nobody works beyond the deadline."""
        allowed = total(batch.work.deadline * batch.paid for batch in period.batches)
        return _time(period).sum_by(self.stages.worker) <= allowed

    def stage_time(self, period: Period) -> Rows:
        """The same holds in each stage."""
        return _time(period) <= period.deadline * period.paid

    def least_delay(self, period: Period) -> Rows:
        """Slow members delay their crews."""
        return period.speed @ period.delay >= (1 - period.speed) @ period.in_crews

    def most_delay(self, period: Period) -> Rows:
        """Nobody is delayed more than in the largest crew, with the slowest colleagues."""
        size = max(batch.work.largest_crew for batch in period.batches)
        own = self.held.speed(self.stages.held_skill, self.stages.low)
        slowest = (own + (size - 1) * self.held.start.min()) / size
        return period.delay <= ((1 + 1e-7) / slowest - 1) * period.in_crews

    def fastest_needs_stage(self, period: Period) -> Rows:
        """A held skill counts as its worker's fastest only in a stage in which it is paid."""
        return period.fastest <= period.paid

    def one_fastest(self, period: Period) -> Rows:
        """A paid worker has one fastest held skill."""
        return period.fastest.sum_by(self.stages.worker) <= _paid(period)

    def period_speed(self, period: Period) -> Rows:
        """The teams have enough efficiency in the stages in which they are paid."""
        needed = sum(batch.length * batch.team.pace.speed for batch in period.batches)
        return period.speed @ period.fastest >= needed

    # Learning. These constraints encode Eq. 4: work adds up, and counts from the next project.

    def practice_adds_up(self, period: Period) -> Rows:
        """The practice for a stage is all the experience gained in the stages before it."""
        gained = self.stages.sum_before(period.alone) + self.stages.sum_before(period.in_crews)
        return period.after.practice == period.before.practice + gained

    def reached_by_practice(self, period: Period) -> Rows:
        """A stage is reached only with enough practice."""
        return self.stages.low[self.stages.later] * period.after.reached <= period.after.practice

    def stays_reached(self, period: Period) -> Rows:
        """Nobody forgets."""
        return period.before.reached <= period.after.reached

    def reached_in_order(self, period: Period) -> Rows:
        """A stage is reached no sooner than the one before it."""
        lower = self.stages.with_next
        return period.after.reached[lower + 1] <= period.after.reached[lower]

    def stage_width(self, period: Period) -> Rows:
        """To pass through a stage takes practice in it, less the overshoot on entering it."""
        lower = self.stages.with_next
        stage = self.stages.later[lower]
        overshoot = np.max([any_period.gain[stage - 1] for any_period in self.periods], axis=0) - 1
        width = self.stages.low[stage + 1] - self.stages.low[stage]
        reached, practice = period.after.reached, period.after.practice
        return (width - overshoot) * reached[lower + 1] <= practice[lower + 1] - practice[lower]

    def practice_uses_room(self, period: Period) -> Rows:
        """Practice uses up the room below a stage, but the project that reaches it may go over."""
        before, after = period.before, period.after
        last_project = period.gain[self.stages.later - 1] * (after.reached - before.reached)
        return after.practice - before.practice <= before.room - after.room + last_project

    def room_shrinks(self, period: Period) -> Rows:
        """The room below a stage never grows."""
        return period.after.room <= period.before.room

    def no_room_left(self, period: Period) -> Rows:
        """There is no room below a stage that is reached."""
        at_first = self.stages.low[self.stages.later] - 1
        return period.after.room + at_first * period.after.reached <= at_first

    def no_way_back(self, period: Period) -> Rows:
        """Once a stage is reached, the stages before it are no longer paid."""
        earlier = self.stages.sum_before(period.paid)
        return earlier + period.length * period.before.reached <= period.length

    def no_early_start(self, period: Period) -> Rows:
        """A stage is first paid in the project after the one that reaches it."""
        allowed = (period.length - 1) * period.after.reached + period.before.reached
        return self.stages.sum_onwards(period.paid) <= allowed

    # Training

    def one_trainee(self, choice: TraineeChoice) -> Rows:
        """Each target has one trainee."""
        return choice.trains.sum_by(choice.target) == 1

    def one_target(self, choice: TraineeChoice) -> Rows:
        """Each worker has at most one target."""
        return choice.trains.sum_by(choice.worker) <= 1

    def trainee_takes_part(self, choice: TraineeChoice) -> Rows:
        """A trainee is paid for enough projects to get their practice in time."""
        paid = total(_paid(period) for period in self.training_periods)
        return (choice.projects.ravel() * choice.trains).sum_by(choice.worker) <= paid

    def trainee_reaches(self, choice: TraineeChoice) -> Rows:
        """A trainee reaches, in time, every stage that their target needs."""
        stages, later = self.stages, self.stages.later
        target, row = np.nonzero(choice.needs[:, stages.held_skill[later]] >= stages.low[later])
        pair = np.ravel_multi_index((target, stages.worker[later[row]]), choice.projects.shape)
        return choice.trains[pair].sum_by(row) <= self.training_periods[-1].after.reached


def _paid(period: Period) -> Sums:
    """By worker: the projects of a period for which they are paid."""
    return total(batch.paid for batch in period.batches)


def _time(period: Period) -> Sums:
    """By stage: the time at work."""
    return 1 / period.speed * period.alone + period.in_crews + period.delay


def _each_team_has(batch: Batch, amounts: Array, needed: Array | float) -> Rows:
    """Rows for amounts by worker. Each is scaled to at most 1 a worker, as wages may be huge."""
    amounts = np.atleast_2d(amounts)
    scale = np.maximum(amounts.max(axis=1), 1e-9)
    return (amounts / scale[:, None]) @ batch.paid >= batch.length * needed * (1 - 1e-8) / scale
