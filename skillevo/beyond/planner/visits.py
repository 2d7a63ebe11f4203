"""Visits to single projects: which kernel a project gets, with what effort, and its count."""

from typing import NamedTuple

import numpy as np

from skillevo.beyond.planner.annealing import anneal
from skillevo.beyond.planner.construction import construct, evaluate, staff_levelled
from skillevo.beyond.planner.costs import Prices, plain_prices
from skillevo.beyond.planner.draft import Snapshot
from skillevo.beyond.planner.foresight import add_value_of_practice
from skillevo.beyond.planner.levelling import level, new_profile
from skillevo.beyond.planner.line import Line
from skillevo.beyond.planner.network import NumberedProject, mirrored
from skillevo.beyond.planner.settings import Settings
from skillevo.beyond.planner.solution import Solution
from skillevo.beyond.planner.teams import new_progress, search_teams
from skillevo.beyond.planner.workspace import Terms, Workspace, new_workspace
from skillevo.compiled.jit import Floats, precompile

# A visit cannot be interrupted, so it handles at most this many slots. That takes under a second.
_LONGEST_VISIT = 2_000_000
# A pass over this many slots counts as one evaluation, since it takes about as long as a move.
_SLOTS_PER_EVALUATION = 10
# Levelling keeps a row for each unit of time, so it is left out beyond this deadline.
_LONGEST_LEVELLED = 2_000
# As a lateness penalty, this outweighs any cost.
AT_ANY_COST = 1e6


class Request(NamedTuple):
    """What a visit is to seek. Its numbers are in the units of their settings."""

    prices: Prices
    temperature: float
    lateness_penalty: float
    # These two matter only to a large project.
    foresight: float = 0.0
    effort: float = 1.0  # It multiplies the number of passes.


class Visitor:
    """Changes ``solution``, one project at a time, for at most ``allowed`` evaluations in all."""

    def __init__(
        self, line: Line, settings: Settings, rng: np.random.Generator, allowed: int
    ) -> None:
        self.line, self.settings, self.rng = line, settings, rng
        self.evaluations, self.allowed = 0, allowed
        self.solution = line.empty_solution()
        self.work = new_workspace(line, self.solution, rng)
        self.progress = new_progress()
        self.plain = plain_prices(line.staff)
        self.by_value = line.workers_by_value()
        self.large = [
            len(p.duration) * len(p.slot_skill) >= settings.large_size and p.skill_work.any()
            for p in line.projects
        ]
        self.can_level = line.has_interchangeable_workers() and all(
            p.deadline <= _LONGEST_LEVELLED and p.skill_work.any() for p in line.projects
        )

    def compile(self) -> None:
        """Compile the kernels that this line needs, so that no clock counts that."""
        given, terms = (self.work, self.solution, 0), Terms(1, 1.0, 1.0)
        precompile(evaluate, *given)
        precompile(construct, *given, self.by_value)
        precompile(anneal, *given, terms, self.settings)
        if any(self.large):
            self._value_of_practice(0)
            starts = self._starts(0, [])
            precompile(search_teams, *given, starts, self.progress, terms, self.settings)
        if self.can_level:
            zeros = np.zeros_like(self.line.projects[0].duration)
            profile = new_profile(self.line, 0, zeros, zeros)
            precompile(level, profile, zeros, 1, 1.0, 1.0, self.work.rng)
            precompile(staff_levelled, *given, self.by_value, zeros)

    def begin(self, number: int) -> None:
        """Staff a project like the last one of its type, or else from nothing."""
        earlier = self.line.nearest_of_type(number, -1)
        if earlier == number:
            construct(self._workspace(number), self.solution, number, self.by_value)
        else:
            self.solution.copy_project(earlier, number)
        self.evaluate(number)

    def evaluate(self, number: int) -> None:
        """Bring a project's totals up to date with the projects before it."""
        evaluate(self._workspace(number), self.solution, number)

    def improve(self, number: int, request: Request, front: list[Solution]) -> None:
        """Anneal a small project, or search the teams of a large one."""
        project, settings = self.line.projects[number], self.settings
        slots = len(project.slot_skill)
        cost = float(max(self.solution.cost[number], self.line.mean_wage))
        temperature = request.temperature * cost
        penalty = request.lateness_penalty * cost / max(1, project.deadline)
        prices = request.prices
        if not self.large[number]:
            terms = Terms(settings.visit_length * slots, temperature, penalty)
            self._anneal(self._workspace(number, prices), number, terms)
            return
        reward = request.foresight * self._value_of_practice(number)
        prices = prices._replace(experience_price=prices.experience_price - reward)
        work = self._workspace(number, prices)
        left, each = self.allowed - self.evaluations, 1 + slots // _SLOTS_PER_EVALUATION
        passes = min(
            int(settings.passes * request.effort), left // each, 1 + _LONGEST_VISIT // slots
        )
        terms, starts = Terms(passes, temperature, penalty), self._starts(number, front)
        made = search_teams(work, self.solution, number, starts, self.progress, terms, settings)
        self.evaluations += min(left, made * each)

    def hurry(self, number: int) -> None:
        """Bring a project's totals up to date, and if it is late, shorten it at any cost.

        A large one first gets a search of its teams, which still minds the wages. Annealing
        then runs forward and backward in time, since many projects are far easier to pack from one
        end than from the other.
        """
        project, settings = self.line.projects[number], self.settings
        slots, penalty = len(project.slot_skill), AT_ANY_COST * self.line.mean_wage
        moves = min(
            settings.visit_length * len(project.duration), 1 + _LONGEST_VISIT // (1 + slots)
        )
        temperature = settings.hurry_temperature * self.line.mean_duration * penalty
        terms = Terms(moves, temperature, penalty, hurrying=True)
        self.evaluate(number)
        if self.large[number] and self.solution.lateness[number] > 0:
            self.improve(number, Request(self.plain, settings.temperatures[0], AT_ANY_COST), [])
        if self.solution.lateness[number] == 0:
            return
        for travelled in (project, mirrored(project)):
            work = self._workspace(number, project=travelled)
            self._anneal(work, number, terms)
            # What finished last comes first, so that the next turn packs from the other end.
            evaluate(work, self.solution, number)
            order = self.solution.order[number, : len(project.duration)]
            order[:] = order[np.argsort(work.draft.finish[order], kind="stable")][::-1]
        self.evaluate(number)

    def level(self, number: int) -> None:
        """Level an on-time project, and staff it with the team that this leaves."""
        project, work = self.line.projects[number], self._workspace(number)
        activities = len(project.duration)
        evaluate(work, self.solution, number)
        time = work.draft.time[:activities]
        start = work.draft.finish[:activities] - time
        profile = new_profile(self.line, number, time, start)
        moves = min(
            self.settings.levelling_moves * activities**2,
            _LONGEST_VISIT,
            self.allowed - self.evaluations,
        )
        mean_work = project.skill_work.sum() / np.count_nonzero(profile.demand)
        hot, cold = (share * mean_work for share in self.settings.levelling_temperatures)
        level(profile, start, moves, hot, cold, work.rng)
        staff_levelled(work, self.solution, number, self.by_value, start)
        self.evaluations += moves

    def _workspace(
        self, number: int, prices: Prices | None = None, project: NumberedProject | None = None
    ) -> Workspace:
        """The workspace for a project, by default under plain prices and with time as it runs."""
        draft = self.work.draft
        costs = draft.costs._replace(prices=prices or self.plain)
        draft = draft._replace(project=project or self.line.projects[number], costs=costs)
        return self.work._replace(draft=draft)

    def _anneal(self, work: Workspace, number: int, terms: Terms) -> None:
        left = self.allowed - self.evaluations
        terms = terms._replace(effort=min(terms.effort, left))
        made = anneal(work, self.solution, number, terms, self.settings)
        # A project that needs nobody has no moves, but must still use some of the budget.
        self.evaluations += min(left, max(1, made))

    def _value_of_practice(self, number: int) -> Floats:
        gained = self.solution.gain[:number].sum(axis=0)
        value, practice = np.zeros(gained.shape), max(1, int(self.solution.gain[number].max()))
        add_value_of_practice(value, self.line.staff, self.solution, number, gained, practice)
        return value

    def _starts(self, number: int, front: list[Solution]) -> Snapshot:
        """A row for each schedule that the visit to a large project tries first.

        A small team that is on time is slow to find, and often suits the neighbours of its type as
        well. So these are the project's and its neighbours', here and in some plans of the front.
        """
        sources = [(self.solution, number)]
        if front:
            lenders = self.rng.integers(len(front), size=self.settings.lending_plans)
            numbers = [number, *(self.line.nearest_of_type(number, step) for step in (-1, 1))]
            plans = [self.solution, *(front[lender] for lender in lenders)]
            sources = [(plan, other) for plan in plans for other in numbers]
        by_crews: dict[bytes, tuple[Solution, int]] = {}
        for plan, other in sources:
            by_crews.setdefault(plan.crew[other].tobytes(), (plan, other))
        return Snapshot(
            order=np.array([plan.order[other] for plan, other in by_crews.values()]),
            crew=np.array([plan.crew[other] for plan, other in by_crews.values()]),
        )
