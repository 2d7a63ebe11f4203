"""The planner's loop: a first plan, and then episodes of sweeps, each aimed at one value of f1."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from skillevo.beyond.planner.archive import Archive
from skillevo.beyond.planner.episode import Episode, random_practice_prices
from skillevo.beyond.planner.goals import GoalSetter
from skillevo.beyond.planner.line import Line
from skillevo.beyond.planner.settings import Settings
from skillevo.beyond.planner.visits import AT_ANY_COST, Request, Visitor


class Search:
    """One search without end. Several may run at once, and share an archive.

    Attributes
    ----------
    started
        Whether every project has its first crews.
    finishing
        For the caller to set when the budget is nearly spent.
    """

    def __init__(
        self, line: Line, archive: Archive, settings: Settings, seed: list[int], allowed: int
    ) -> None:
        self.line, self.archive, self.settings = line, archive, settings
        self.started = self.finishing = False
        self.rng = np.random.default_rng(seed)
        self.visitor = Visitor(line, settings, self.rng, allowed)
        self.goals = GoalSetter(line, archive, settings, self.rng)
        self.numbers = range(len(line.projects))

    def steps(self) -> Iterator[None]:
        """Search, and yield after each visit, so that the caller can stop."""
        yield from self._start()
        visitor, spent_levelling = self.visitor, 0
        for episode in count():
            share = self.settings.levelling_share
            while visitor.can_level and spent_levelling < share * (1 + visitor.evaluations):
                before = visitor.evaluations
                yield from self._level()
                spent_levelling += visitor.evaluations - before
            # A line of large projects has few episodes, and needs them all to explore.
            if self.finishing and not all(visitor.large):
                yield from self._steady(episode)
            else:
                yield from self._explore(episode)

    def _start(self) -> Iterator[None]:
        """Build a first plan, and work on its late projects until all are on time."""
        visitor, settings = self.visitor, self.settings
        plain = Request(visitor.plain, settings.temperatures[0], settings.lateness_penalty[0])
        for number in self.numbers:
            visitor.begin(number)
            if visitor.large[number]:  # Trimming its team is slow, and the next project copies it.
                visitor.improve(number, plain, [])
                visitor.hurry(number)
            yield
        self.archive.offer(visitor.solution)
        self.started = True
        while not self.archive.solutions:
            for number in self.numbers:
                visitor.hurry(number)
                if number == self.numbers[-1]:
                    self.archive.offer(visitor.solution)
                yield
            if not self.archive.solutions:
                yield from self._rehearse()

    def _rehearse(self) -> Iterator[None]:
        """A late project may need workers who have practised, so reward that in earlier ones."""
        visitor, staff = self.visitor, self.line.staff
        late = int(np.flatnonzero(visitor.solution.lateness)[-1])
        room_to_learn = (1 - staff.efficiency) * staff.learning_rate
        use = visitor.solution.gain[late] + self.line.mean_duration
        reward = (
            abs(random_practice_prices(self.line, self.settings, self.rng)) * room_to_learn * use
        )
        prices = visitor.plain._replace(experience_price=-reward)
        request = Request(prices, self.settings.temperatures[0], AT_ANY_COST)
        for number in range(late):
            visitor.improve(number, request, [])
            yield

    def _explore(self, episode_number: int) -> Iterator[None]:
        """Sweep over the projects in order, until the episode is cold and has no fault to mend."""
        goal = self.goals.explore(episode_number)
        episode = Episode(self.line, self.settings, self.rng, goal, episode_number)
        self.visitor.solution = solution = goal.start
        while True:
            for number in self.numbers:
                if number == goal.within and episode.shortfalls(solution).any():
                    break  # The training comes first, since the later projects build on it.
                # Annealing can get stuck with a team that is a little late, whatever the penalty.
                stuck = solution.lateness[number] > 0 and not self.visitor.large[number]
                if stuck and episode.repairing:
                    self.visitor.hurry(number)
                front = list(self.archive.solutions.values())
                self.visitor.improve(number, episode.request(number), front)
                if number == self.numbers[-1]:
                    self.archive.offer(solution, goal.need)
                yield
            if not episode.advance(solution):
                return

    def _steady(self, episode_number: int) -> Iterator[None]:
        """Staff one project like its neighbour, and sweep on with a price on changes of team."""
        line, rng, settings = self.line, self.rng, self.settings
        goal = self.goals.steady(episode_number)
        self.visitor.solution = solution = goal.start
        first = int(rng.choice(self.numbers))
        solution.copy_project(line.nearest_of_type(first, int(rng.choice([-1, 1]))), first)
        penalty = np.full(goal.need.shape, AT_ANY_COST * line.mean_wage)
        prices = self.visitor.plain._replace(
            within=goal.within, need=goal.need, shortfall_penalty=penalty
        )
        temperature, lateness_penalty = settings.temperatures[0], settings.lateness_penalty[1]
        for number in self.numbers[first:]:
            neighbours = [other for other in (number - 1, number + 1) if other in self.numbers]
            changes_if_paid = np.where(solution.paid[neighbours], -1, 1).sum(axis=0)
            # A change of team is priced at the temperature, so it only settles near ties.
            surcharge = temperature * max(solution.cost[number], line.mean_wage) * changes_if_paid
            request = Request(prices._replace(surcharge=surcharge), temperature, lateness_penalty)
            self.visitor.improve(number, request, [])
            if number == self.numbers[-1]:
                self.archive.offer(solution)
            yield

    def _level(self) -> Iterator[None]:
        """Level one project of each type in the cheapest plan, and staff the others like it."""
        front = self.archive.solutions
        self.visitor.solution = solution = front[max(front)].copy()
        for number in self.numbers:
            earlier = self.line.nearest_of_type(number, -1)
            if earlier == number:
                self.visitor.level(number)
            else:
                solution.copy_project(earlier, number)
                self.visitor.evaluate(number)
            if number == self.numbers[-1]:
                self.archive.offer(solution)
            yield
