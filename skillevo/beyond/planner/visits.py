"""Visits to single projects: which kernel a project gets, with what effort, and its count."""

from collections.abc import Iterator

import numpy as np

from skillevo.beyond.planner.annealing import Effort, anneal
from skillevo.beyond.planner.archive import Archive
from skillevo.beyond.planner.line import Line
from skillevo.beyond.planner.network import Network
from skillevo.beyond.planner.settings import Settings
from skillevo.beyond.planner.starts import Starts, nearby, only
from skillevo.beyond.planner.state import Prices, new_workspace
from skillevo.beyond.planner.teams import TeamEffort, search_teams
from skillevo.compiled.jit import precompile

_LONGEST_VISIT = 2 * 10**6  # in slots, over all its passes: a fraction of a second
_SLOTS_PER_MOVE = 10  # a pass over so many slots takes about as long as one move of annealing
_SPARE_SLOTS = 5  # added to a project's own, so that the smallest still get some moves


class Visitor:
    """Changes ``solution``, one project at a time, for at most ``allowed`` evaluations in all."""

    def __init__(
        self,
        line: Line,
        archive: Archive,
        settings: Settings,
        rng: np.random.Generator,
        allowed: int,
    ) -> None:
        self.line, self.archive, self.settings, self.rng = line, archive, settings, rng
        self.solution, self.evaluations, self.allowed = line.empty_solution(), 0, allowed
        self.work = new_workspace(line.training, self.solution, line.fees, rng)
        least = settings.teams.least_activities
        self.large = [len(n.duration) >= least and n.skill_work.any() for n in line.networks]
        most = settings.hurrying.most_activities
        self.huge = [len(network.duration) > most for network in line.networks]
        nothing = np.zeros(self.solution.gain.shape[1])
        self.plain = Prices(0, nothing, nothing, nothing, np.zeros(len(line.fees)))

    def compile(self) -> None:
        given = self.work, self.line.networks[0], self.solution, 0, self.plain
        if not (all(self.large) and all(self.huge)):
            precompile(anneal, *given, self._effort(0, 1.0, 1.0, 1.0, False))
        if any(self.large):
            effort = self._team_effort(0, 1.0, 1.0, only(self.solution, 0), False)
            precompile(search_teams, *given, effort)

    def hurry(self, project: int, first: bool) -> Iterator[None]:
        """Shorten a project until it is on time, whatever that costs. Yields where it may stop."""
        line, settings, passes = self.line, self.settings.hurrying, self.settings.teams.passes
        network, prices = line.networks[project], self.plain._replace(weight=0.0)
        hot, cold = (t * max(1.0, network.duration.mean() / 5) for t in settings.temperatures)
        if self.large[project] and first:  # a large team is slow to trim, so wages count at once
            temperature = self.settings.episodes.first_temperature[0] * line.wage
            twin = line.twin(project, -1)
            start = only(self.solution, twin)
            self._improve_large(project, self.plain, temperature, passes, start, twin == project)
        elif self.large[project] and self.huge[project]:
            start = only(self.solution, project)
            self._search_teams(project, prices, self._team_effort(passes, hot, 1.0, start, False))
        else:
            moves = settings.moves_per_activity * len(network.duration)
            effort = self._effort(moves, hot, cold, 1.0, first)
            yield from self._from_both_ends(project, prices, effort, first)

    def _from_both_ends(
        self, project: int, prices: Prices, effort: Effort, fresh: bool
    ) -> Iterator[None]:
        """Anneal forwards and backwards in time by turns, until the project is on time."""
        network = self.line.networks[project]
        order = self.solution.order[project, : len(network.duration)]
        for turn in range(self.settings.hurrying.turns):
            mirrored = turn % 2 == 1
            travelled = self.line.mirrored(project) if mirrored else network
            self._anneal(travelled, project, prices, effort._replace(fresh=fresh and not turn))
            late = self.solution.lateness[project] > 0
            if not (late or mirrored):
                return
            # The last to finish comes first, so that the next turn packs from the other end.
            backwards = order[::-1]
            order[:] = backwards[np.argsort(-self.work.finish[backwards] * late, kind="stable")]
            if late and mirrored:
                yield

    def improve(
        self,
        project: int,
        prices: Prices,
        temperature: float,
        penalty: float,
        episode: int,
        cold: bool,
    ) -> None:
        """Visits grow longer with the episodes, so that even a large line has good plans early."""
        small, teams = self.settings.annealing, self.settings.teams
        repair = cold and self.solution.lateness[project]
        longer = self.settings.episodes.repair_effort if repair else 1
        if self.large[project]:
            passes = min(teams.most_passes, teams.passes + teams.more_passes * episode)
            front = list(self.archive.solutions.values())
            starts = nearby(self.line, self.solution, project, front, teams, self.rng)
            self._improve_large(project, prices, temperature, longer * passes, starts, False)
        else:
            network = self.line.networks[project]
            share = min(1, small.quick_slots * (1 + episode) / max(1, self.line.slots))
            slots = len(network.slot_skill) + _SPARE_SLOTS
            moves = longer * (1 + int(share * small.moves_per_slot * slots))
            effort = self._effort(moves, temperature, small.cooling * temperature, penalty, cold)
            self._anneal(network, project, prices, effort)

    def _improve_large(
        self,
        project: int,
        prices: Prices,
        temperature: float,
        passes: int,
        starts: Starts,
        fresh: bool,
    ) -> None:
        line, network, teams = self.line, self.line.networks[project], self.settings.teams
        deadline = max(1, network.deadline)
        cost = self.solution.cost[project] or line.wage * (1 + network.skill_work.sum() / deadline)
        penalty = teams.lateness_penalty * cost / deadline
        effort = self._team_effort(passes, teams.heat * temperature, penalty, starts, fresh)
        self._search_teams(project, prices, effort)

    def _effort(self, moves: int, hot: float, cold: float, penalty: float, keep: bool) -> Effort:
        settings = self.settings.annealing, self.settings.hurrying
        return Effort(moves, hot, cold, penalty, keep, False, *settings)

    def _team_effort(
        self, passes: int, temperature: float, penalty: float, starts: Starts, fresh: bool
    ) -> TeamEffort:
        settings = self.settings.teams, self.settings.proposals, self.settings.passes
        return TeamEffort(passes, temperature, penalty, starts, fresh, *settings)

    def _anneal(self, network: Network, project: int, prices: Prices, effort: Effort) -> None:
        effort = effort._replace(moves=min(effort.moves, self.allowed - self.evaluations))
        self.evaluations += anneal(self.work, network, self.solution, project, prices, effort)

    def _search_teams(self, project: int, prices: Prices, effort: TeamEffort) -> None:
        network = self.line.networks[project]
        slots, left = len(network.slot_skill), self.allowed - self.evaluations
        each = 1 + slots // _SLOTS_PER_MOVE
        passes = min(effort.passes, left // each, 1 + _LONGEST_VISIT // slots)
        effort = effort._replace(passes=passes)
        made = search_teams(self.work, network, self.solution, project, prices, effort)
        self.evaluations += min(left, made * each)
