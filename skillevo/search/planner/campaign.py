"""The planner's outer loop: episodes of sweeps over the projects, each aimed at one value of f1.

Temperatures are in units of the mean wage, and prices in mean wages per project's worth of time.
Each episode draws them afresh around values that were tuned on generated instances.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np

from skillevo.bounds import training_bound
from skillevo.instance import Instance
from skillevo.learning import Workforce
from skillevo.search.jit import warm
from skillevo.search.planner.annealing import Visit, visit
from skillevo.search.planner.archive import Archive
from skillevo.search.planner.directions import Directions
from skillevo.search.planner.state import Prices, new_bench, new_draft, new_kind
from skillevo.training import Array, Training

HOT, COLD = 0.02, 0.002
PENALTY, FINE = 1.4, 2.5  # for a unit of missing experience, and of lateness
MOVES_PER_SLOT = 12
MOST_SWEEPS = 30
SHAKES = 0.1  # the share of episodes that start much hotter, with random prices on experience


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
        self.bench = new_bench(self.training, self.draft, self.rng)
        self.archive = Archive(self.training, self.kinds)

        workforce = Workforce(instance)
        fees = np.array([workforce.wage(worker.name) for worker in instance.workers], dtype=float)
        self.directions = Directions(self.training, fees, self.rng)
        self.wage = float(fees.mean() or max(instance.wages) or 1)
        self.span = max(1.0, float(np.mean([kind.duration.sum() for kind in self.kinds])))
        nothing = np.zeros(self.draft.gain.shape[1])
        self.plain = Prices(0, nothing, nothing, nothing, 1.0, 0.0, 1.0)

    def compile(self) -> None:
        warm(visit, self.bench, self.kinds[0], self.draft, 0, self.plain, Visit(0, 1.0, 1.0, 1.0))

    def steps(self) -> Iterator[None]:
        yield from self._get_on_time()
        for episode in count():
            yield from self._episode(episode)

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
            how = Visit(self._moves(project), HOT * self.wage, COLD * self.wage, 10**4 * self.wage)
            self._visit(project, self.plain._replace(nudge=reward), how)
            yield

    def _moves(self, project: int) -> int:
        return MOVES_PER_SLOT * (len(self.kinds[project].slot_skill) + 5)

    def _goal(self, episode: int) -> int:
        """The f1 to aim at: never, sooner than so far, as soon as so far, or in between."""
        fastest, never, draw = min(self.archive.drafts), self.archive.never, self.rng.random()
        if episode == 0 or self.soonest == never or (draw < 0.2 and episode > 3):
            return never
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

    def _episode(self, episode: int) -> Iterator[None]:
        """Cool the whole plan once, raising the price of whatever stays untrained or late."""
        rng, goal, rate = self.rng, self._goal(episode), self.wage / self.span
        aim = self._start(goal)
        within, need = (0, self.plain.need) if aim is None else (goal, aim)
        penalty = np.full(len(need), self._around(PENALTY * rate))
        fines = np.full(len(self.kinds), self._around(FINE * rate))
        sweeps = min(MOST_SWEEPS, 5 + episode // 3)
        hot, softness = self._around(HOT), 1.8 * self.span * rng.random()
        nudge, lead = self.plain.nudge, 0.5 * rng.random()
        if episode > 10 and rng.random() < SHAKES:
            hot, nudge = 12 * hot, rate * rng.standard_normal(len(need))
        for sweep in range(sweeps + 4):  # the spare sweeps are for mending
            share = min(1, sweep / (sweeps - 1))
            temperature = self.wage * hot * (COLD / hot) ** share
            soft = 1 + softness * max(0, 1 - 1.3 * share)
            prices = Prices(within, need, penalty, nudge * (share < 0.5), soft, lead, 1.0)
            for project, fine in enumerate(fines.tolist()):
                how = Visit(self._moves(project), temperature, 0.3 * temperature, fine, share > 0.7)
                self._visit(project, prices, how)
                if project == len(fines) - 1:
                    self.archive.offer(self.draft, aim)
                yield
            short, late = self.draft.gain[:within].sum(axis=0) < need, self.draft.lateness > 0
            if share == 1 and not short.any() and not late.any():
                return
            penalty = penalty * np.where(
                short, 2.25 if share == 1 else 1.5, 0.8 if share < 0.5 else 1
            )
            fines = fines * np.where(late, 4 if share == 1 else 2, 1)
