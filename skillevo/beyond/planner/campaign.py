"""The planner's outer loop: episodes of sweeps over the projects, each aimed at one value of f1.

Temperatures are in units of the mean wage, and prices in mean wages per project's worth of time, or
per 20 activities' worth if that is less.
Each episode draws them afresh around values that were tuned on generated instances.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np

from skillevo.beyond.bounds import training_bound
from skillevo.beyond.planner.annealing import Visit, visit
from skillevo.beyond.planner.archive import Archive
from skillevo.beyond.planner.directions import Directions
from skillevo.beyond.planner.state import Prices, new_bench, new_draft, new_kind
from skillevo.compiled.jit import precompile
from skillevo.model.instance import Instance
from skillevo.model.learning import Workforce
from skillevo.model.training import Array, Training

HOT, COLD = 0.02, 0.002
PENALTY, FINE = 1.4, 2.5  # for a unit of missing experience, and of lateness
MOVES_PER_SLOT = 12
QUICK_SLOTS = 2_000  # about the paper's largest size
MOST_SWEEPS = 30
MENDING = 4  # cold sweeps that may fail to mend anything
SHAKES = 0.6  # once progress stalls, the share of episodes that start hot and with random prices


class Campaign:
    """Searches without end. ``steps`` yields after each visit, so that its caller can stop it."""

    def __init__(self, instance: Instance, seed: int, allowed: int) -> None:
        self.allowed, self.evaluations, self.started = allowed, 0, False
        self.rng = np.random.default_rng(seed)
        self.training = Training(instance)
        self.soonest = training_bound(self.training)[0]
        built = {kind.name: new_kind(instance, kind) for kind in instance.project_types}
        self.kinds = [built[name][0] for name in instance.sequence]
        self.draft = new_draft(instance, self.kinds)
        for row, name in zip(self.draft.order, instance.sequence, strict=True):
            row[: len(built[name][1])] = built[name][1]
        self.archive = Archive(self.training, self.kinds)

        workforce = Workforce(instance)
        fees = np.array([workforce.wage(worker.name) for worker in instance.workers], dtype=float)
        self.bench = new_bench(self.training, self.draft, fees, self.rng)
        self.slots = sum(len(kind.slot_skill) for kind in self.kinds)
        self.directions = Directions(self.training, fees, self.rng)
        self.wage = float(fees.mean() or max(instance.wages) or 1)
        self.span = max(1.0, float(np.mean([kind.duration.sum() for kind in self.kinds])))
        activities = np.mean([len(kind.duration) for kind in self.kinds])
        self.rate = self.wage / self.span * max(1.0, float(activities) / 20)
        nothing = np.zeros(self.draft.gain.shape[1])
        self.plain = Prices(0, nothing, nothing, nothing, 1.0, 0.0, 1.0)

    def compile(self) -> None:
        precompile(
            visit, self.bench, self.kinds[0], self.draft, 0, self.plain, Visit(0, 1.0, 1.0, 1.0)
        )

    def steps(self) -> Iterator[None]:
        yield from self._get_on_time()
        idle = 0  # episodes since the front last improved
        for episode in count():
            before = self.archive.drafts
            yield from self._episode(episode, idle)
            idle = idle + 1 if self.archive.drafts is before else 0

    def _visit(self, project: int, prices: Prices, how: Visit) -> None:
        how = how._replace(moves=min(how.moves, self.allowed - self.evaluations))
        self.evaluations += visit(self.bench, self.kinds[project], self.draft, project, prices, how)

    def _around(self, value: float) -> float:
        return value * 2 ** self.rng.uniform(-1, 1)

    def _get_on_time(self) -> Iterator[None]:
        """Build a first plan, and work on its late projects for longer and longer."""
        hurry = self.plain._replace(weight=0.0)
        for attempt in count():
            for project, kind in enumerate(self.kinds):
                activities, scale = len(kind.duration), max(1.0, kind.duration.mean() / 5)
                longest = 1 + 10**8 // (activities * len(self.bench.gain))  # a fraction of a second
                moves = min(longest, int(100 * activities * 1.3 ** min(attempt, 20)))
                first = attempt == 0
                self._visit(
                    project, hurry, Visit(moves, 0.5 * scale, 0.1 * scale, 1.0, first, first)
                )
                self.started |= project == len(self.kinds) - 1
                if project == len(self.kinds) - 1:
                    self.archive.offer(self.draft)
                yield
            if self.archive.drafts:
                return
            yield from self._rehearse(int(np.flatnonzero(self.draft.lateness)[-1]))

    def _rehearse(self, late: int) -> Iterator[None]:
        """A late project may need workers who have practised, so reward that in earlier ones."""
        used = self.draft.gain[late] + self.rng.random(len(self.plain.need)) * self.span / 4
        room = (1 - self.bench.start_efficiency) * self.rng.random(len(used))
        learns = np.resize(self.bench.learning_rate, len(used))
        reward = -(10 ** self.rng.uniform(1, 3)) * self.wage * used * room * learns / self.span**2
        for project in range(late):
            how = Visit(
                self._moves(project, 0), HOT * self.wage, COLD * self.wage, 10**4 * self.wage
            )
            self._visit(project, self.plain._replace(nudge=reward), how)
            yield

    def _moves(self, project: int, episode: int) -> int:
        """A large line starts with short visits, so that it too has good plans early."""
        share = min(1, QUICK_SLOTS * (1 + episode) / max(1, self.slots))
        return 1 + int(share * MOVES_PER_SLOT * (len(self.kinds[project].slot_skill) + 5))

    def _goal(self, episode: int) -> int:
        """The f1 to aim at: never, sooner than so far, as soon as so far, or in between."""
        fastest, never, draw = min(self.archive.drafts), self.archive.never, self.rng.random()
        if episode == 0 or self.soonest == never or (draw < 0.2 and episode > 3):
            return never
        if episode <= 3 and fastest > self.soonest + 4 and self.slots <= 2 * QUICK_SLOTS:
            return self.soonest + episode - 1  # the bound is usually tight, so leap for it
        if fastest > self.soonest and (draw < 0.45 or episode <= 3):
            return int(
                self.rng.choice([fastest - 1, int(self.rng.integers(self.soonest, fastest))])
            )
        return (
            fastest if draw < 0.6 else int(fastest + (never - fastest) * self.rng.random() ** 1.5)
        )

    def _start(self, goal: int) -> Array | None:
        """Take up a neighbour's draft. Returns the experience to aim for, if training matters."""
        drafts, rng = self.archive.drafts, self.rng
        sooner, later = [f1 for f1 in drafts if f1 <= goal], [f1 for f1 in drafts if f1 > goal]
        start = max(sooner) if sooner and (not later or rng.random() < 0.7) else min(later)
        self.draft = drafts[start].copy()
        if goal == self.archive.never or not self.training.instance.targets:
            return None
        gained = self.archive.gained(self.draft)
        met = self.training.soonest(gained, goal) if rng.random() < 0.15 else None
        return self.directions.by_seat(
            met[1] if met else self.directions.propose(goal, gained[goal])
        )

    def _episode(self, episode: int, idle: int) -> Iterator[None]:
        """Cool the whole plan once, raising the price of whatever stays untrained or late."""
        rng, goal, rate = self.rng, self._goal(episode), self.rate
        aim = self._start(goal)
        within, need = (0, self.plain.need) if aim is None else (goal, aim)
        penalty = np.full(len(need), self._around(PENALTY * rate))
        fines = np.full(len(self.kinds), self._around(FINE * rate))
        sweeps = int(rng.uniform(4, min(MOST_SWEEPS, 6 + episode / 2)))
        hot, softness, lead = self._around(HOT), 1.8 * self.span * rng.random(), 0.5 * rng.random()
        shake, pull = self.plain.nudge, np.zeros(self.draft.gain.shape)
        if rng.random() < min(SHAKES, idle / 60):
            hot, shake = 12 * hot, rate * rng.standard_normal(len(need))
        foresight = 10 ** rng.uniform(0, 1.3) * (rng.random() < 0.5)
        faults, patience = np.inf, MENDING
        for sweep in count():
            share = min(1, sweep / (sweeps - 1))
            temperature = self.wage * hot * (COLD / hot) ** share
            soft = 1 + softness * max(0, 1 - 1.3 * share)
            nudges = shake * (share < 0.5) + pull.cumsum(axis=0) - pull.sum(axis=0)
            for project, fine in enumerate(fines.tolist()):
                moves = self._moves(project, episode)
                if share == 1 and self.draft.lateness[project]:
                    moves *= 4
                how = Visit(moves, temperature, 0.3 * temperature, fine, share > 0.7)
                self._visit(
                    project, Prices(within, need, penalty, nudges[project], soft, lead, 1.0), how
                )
                if project == len(fines) - 1:
                    self.archive.offer(self.draft, aim)
                yield
            short, late = self.draft.gain[:within].sum(axis=0) < need, self.draft.lateness > 0
            if foresight and late.any() and share < 1:
                pull = (
                    0.8 * pull
                    + foresight * (fines * late / late.sum())[:, None] * self._worth_of_practice()
                )
            if share < 1:
                penalty = penalty * np.where(short, 1.5, 0.8 if share < 0.5 else 1)
                fines = fines * np.where(late, 1.4 if foresight else 2, 1)
                continue
            # Mend while that gets anywhere. All prices rise, so no fault is traded for another.
            left = short.sum() + late.sum()
            faults, patience = min(faults, left), patience - (left >= faults)
            if not left or not patience:
                return
            penalty = np.minimum(penalty * np.where(short, 3, 2), 1e4 * rate)
            fines = np.minimum(fines * np.where(late, 3, 2), 1e4 * rate)

    def _worth_of_practice(self) -> Array:
        """By project and seat: roughly the time that one more unit of earlier experience saves."""
        bench, gain = self.bench, self.draft.gain
        rates = np.resize(bench.learning_rate, gain.shape[1]) * (bench.start_efficiency < 1)
        return gain * rates / (bench.start_experience + gain.cumsum(axis=0))
