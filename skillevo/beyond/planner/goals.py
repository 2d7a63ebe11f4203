"""What an episode aims at: a value of f1, a plan of the front to start from, and trainees."""

from typing import NamedTuple

import numpy as np

from skillevo.beyond.planner.archive import Archive
from skillevo.beyond.planner.directions import Directions
from skillevo.beyond.planner.line import Line
from skillevo.beyond.planner.settings import Settings
from skillevo.beyond.planner.solution import Solution
from skillevo.model.training import Array

# The episodes take these turns, over and over.
_CHEAPEST, _SOONER_THAN_ANY, _ABOUT_THE_SOONEST, _CHEAPEST_AGAIN, _LATER = range(5)
AIMS = _LATER + 1


class Goal(NamedTuple):
    """To gain the experience ``need``, by skill and worker, in ``within`` projects."""

    start: Solution
    within: int
    need: Array


class GoalSetter:
    """Draws the goals of one search."""

    def __init__(
        self, line: Line, archive: Archive, settings: Settings, rng: np.random.Generator
    ) -> None:
        self.line, self.archive, self.rng = line, archive, rng
        self.directions = Directions(line, settings, rng)

    def explore(self, episode: int) -> Goal:
        """Some f1, from a neighbouring plan of the front, with a direction that is drawn afresh."""
        front = self.archive.solutions
        within = self._aim(episode, min(front))
        sooner = [f1 for f1 in front if f1 <= within]
        later = [f1 for f1 in front if f1 > within]
        neighbours = sorted(sooner)[-1:] + sorted(later)[:1]
        return self._goal(front[self.rng.choice(neighbours)], within, keep_direction=False)

    def steady(self, episode: int) -> Goal:
        """The plans of the front in turn, each with the f1 and the direction that it has."""
        front = self.archive.solutions
        within = sorted(front)[episode % len(front)]
        return self._goal(front[within], within, keep_direction=True)

    def _aim(self, episode: int, soonest_found: int) -> int:
        """Choose this episode's target f1. The cheapest plan is one that need never train."""
        bound, never, turn = self.line.soonest, self.line.never, episode % AIMS
        if turn in (_CHEAPEST, _CHEAPEST_AGAIN) or soonest_found == bound == never:
            return never
        if episode == 1:  # The bound is usually close, so leap most of the way to it.
            return (3 * bound + soonest_found) // 4
        if turn == _SOONER_THAN_ANY and soonest_found > bound:
            return self._between(bound, soonest_found - 1)
        if turn == _ABOUT_THE_SOONEST:
            return self._between(max(bound, soonest_found - 1), soonest_found)
        return self._between(soonest_found, max(soonest_found, never - 1))

    def _between(self, least: int, most: int) -> int:
        return int(self.rng.integers(least, most + 1))

    def _goal(self, start: Solution, within: int, keep_direction: bool) -> Goal:
        if within == self.line.never or not self.line.instance.targets:
            return Goal(start.copy(), 0, np.zeros(start.gain[0].shape))
        gained = start.gained()
        met = self.line.training.soonest(gained, within) if keep_direction else None
        trainees = met[1] if met else self.directions.propose(within, gained[within])
        return Goal(start.copy(), within, self.directions.need_of(trainees))
