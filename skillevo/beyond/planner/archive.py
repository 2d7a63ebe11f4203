"""The best drafts so far, the nearest misses, and how a draft becomes a plan."""

import math

import numpy as np

from skillevo.beyond.planner.state import Draft, Kind
from skillevo.compiled.jit import Ints
from skillevo.model.learning import COST_DIGITS, Workforce
from skillevo.model.plan import Plan, Schedule, earliest_schedule, learn_from
from skillevo.model.training import Array, Training

_MOST_NAMED = 10


class Archive:
    """``drafts`` holds the non-dominated on-time drafts, by f1."""

    def __init__(self, training: Training, kinds: list[Kind]) -> None:
        self.training, self.instance, self.kinds = training, training.instance, kinds
        self.never = len(kinds) + 1
        self.drafts: dict[int, Draft] = {}
        self._least_late: Ints | None = None
        self._least_lack: Array | None = None

    def gained(self, draft: Draft) -> Ints:
        """By projects done, skill and worker."""
        gained = np.vstack([np.zeros_like(draft.gain[:1]), draft.gain.cumsum(axis=0)])
        return gained.reshape(len(gained), -1, len(self.instance.workers))

    def offer(self, draft: Draft, need: Array | None = None) -> None:
        """Keep a copy of a draft, if it is on time and nothing here is as good."""
        if draft.lateness.any():
            if self._least_late is None or draft.lateness.sum() < self._least_late.sum():
                self._least_late = draft.lateness.copy()
            return
        cost = _cost(draft)
        beaten = min((f1 for f1, d in self.drafts.items() if _cost(d) <= cost), default=math.inf)
        met = self.training.soonest(self.gained(draft), int(min(beaten, self.never)) - 1)
        f1 = met[0] if met else self.never
        if f1 < beaten:
            kept = {f: d for f, d in self.drafts.items() if f < f1 or _cost(d) < cost}
            self.drafts = {**kept, f1: draft.copy()}
        if need is not None and min(self.drafts) == self.never:
            lack = np.maximum(need - draft.gain.sum(axis=0), 0)
            if self._least_lack is None or lack.sum() < self._least_lack.sum():
                self._least_lack = lack

    def lateness(self) -> str:
        """If no plan is on time, which projects are late in the nearest miss, and by how much."""
        if self.drafts:
            return ""
        if self._least_late is None:
            return "the search was stopped before it had built a first plan"
        span = self.instance.units.span
        late = [
            f"project {number} ({kind.name}) ends {span(over)} after its deadline of "
            f"{span(kind.deadline)}"
            for number, (kind, over) in enumerate(
                zip(self.instance.projects, self._least_late, strict=True), 1
            )
            if over
        ]
        return f"no on-time plan was found; at best, {_some(late)}"

    def shortfall(self) -> str:
        """If no plan meets the targets, who lacks what in the nearest miss."""
        if self._least_lack is None or min(self.drafts) < self.never:
            return ""
        workers, lack = (
            self.instance.workers,
            self._least_lack.reshape(len(self.instance.skills), -1),
        )
        short = [
            f"{workers[w].name} lacks {self.instance.units.practice(lack[s, w])} "
            f"in {self.instance.skills[s]}"
            for s, w in np.argwhere(lack).tolist()
        ]
        return f"In the nearest attempt that keeps the deadlines, {_some(short)}."

    def plan(self, draft: Draft) -> Plan:
        instance, workforce = self.instance, Workforce(self.instance)
        schedules: list[Schedule] = []
        for project, kind, order, crew in zip(
            instance.projects, self.kinds, draft.order, draft.crew, strict=True
        ):
            seats = zip(crew.tolist(), kind.slot_skill.tolist(), strict=False)
            slots = [(instance.workers[w].name, instance.skills[s]) for w, s in seats]
            first = kind.first_slot.tolist()
            steps = [
                (project.activities[a], dict(slots[first[a] : first[a + 1]]))
                for a in order[: len(project.activities)].tolist()
            ]
            schedules.append(earliest_schedule(workforce, steps))
            learn_from(workforce, project, schedules[-1])
        return self.training.plan(schedules)


def _cost(draft: Draft) -> float:
    return round(math.fsum(draft.cost), COST_DIGITS)


def _some(items: list[str]) -> str:
    more = len(items) - _MOST_NAMED
    return "; ".join(items[:_MOST_NAMED]) + f"; and {more} more" * (more > 0)
