"""The planner's loop: a first plan, and then episodes of sweeps, each aimed at one value of f1."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from skillevo.beyond.planner.archive import Archive
from skillevo.beyond.planner.episode import HIGHEST_PENALTY, Episode, Exploration, Finish, draw
from skillevo.beyond.planner.goals import GoalSetter
from skillevo.beyond.planner.line import Line
from skillevo.beyond.planner.settings import Settings
from skillevo.beyond.planner.visits import Visitor


class Search:
    """Searches without end. ``steps`` yields between visits, so that its caller can stop it.

    Several searches may run at once, and share an archive. ``finishing`` is for the caller to set.
    """

    def __init__(
        self, line: Line, archive: Archive, settings: Settings, seed: list[int], allowed: int
    ) -> None:
        self.line, self.archive, self.settings = line, archive, settings
        self.started = self.finishing = False
        self.rng = np.random.default_rng(seed)
        self.visitor = Visitor(line, archive, settings, self.rng, allowed)
        self.large, self.last = all(self.visitor.large), len(line.networks) - 1
        self.goals = GoalSetter(line, archive, settings, self.large, self.rng)

    def steps(self) -> Iterator[None]:
        yield from self._start()
        idle = 0  # episodes since the front last improved
        for number in count():
            before = self.archive.improvements
            yield from self._cool(self._episode(number, idle), number)
            idle = idle + 1 if self.archive.improvements == before else 0

    def _episode(self, number: int, idle: int) -> Episode:
        given = self.line, self.settings, self.rng
        if self.finishing and not self.large:  # a large line needs all its time to explore
            return Finish(*given, self.goals.steady(number))
        return Exploration(*given, self.goals.explore(number), self.large, number, idle)

    def _start(self) -> Iterator[None]:
        """Build a first plan, and work on its late projects until all are on time."""
        solution = self.visitor.solution
        while True:
            for project in range(self.last + 1):
                yield from self.visitor.hurry(project, first=not self.started)
                if project == self.last:
                    self.started = True
                    self.archive.offer(solution)
                yield
            if self.archive.solutions:
                return
            yield from self._rehearse(int(np.flatnonzero(solution.lateness)[-1]))

    def _rehearse(self, late: int) -> Iterator[None]:
        """A late project may need workers who have practised, so reward that in earlier ones."""
        line, rng, visitor, work = self.line, self.rng, self.visitor, self.visitor.work
        seats = len(work.gain)
        used = visitor.solution.gain[late] + rng.random(seats) * line.span / 4
        room = (1 - work.start_efficiency) * np.resize(work.learning_rate, seats)
        reward = draw(rng, self.settings.hurrying.practice_reward) * line.wage / line.span**2
        prices = visitor.plain._replace(experience_price=-reward * used * room * rng.random(seats))
        temperature = self.settings.episodes.first_temperature[0] * line.wage
        for project in range(late):
            visitor.improve(project, prices, temperature, HIGHEST_PENALTY * line.wage, 0, False)
            yield

    def _cool(self, episode: Episode, number: int) -> Iterator[None]:
        """Sweep over the projects in order, until the episode is cold and has no fault to mend."""
        self.visitor.solution = solution = episode.goal.start
        while True:
            projects = episode.projects(solution)
            for project in projects:
                prices = episode.prices(solution, project)
                penalty = episode.lateness_penalty[project]
                self.visitor.improve(
                    project, prices, episode.temperature, penalty, number, episode.is_cold
                )
                if project == self.last:
                    self.archive.offer(solution, prices.need if prices.within else None)
                yield
            if not episode.advance(solution, whole=self.last in projects):
                return
