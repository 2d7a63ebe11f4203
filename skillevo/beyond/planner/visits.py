"""Visits to single projects: which kernel a project gets, with what effort, and its count."""

import numpy as np

from skillevo.beyond.planner.annealing import Effort, anneal
from skillevo.beyond.planner.line import Line
from skillevo.beyond.planner.settings import Settings
from skillevo.beyond.planner.state import Network, Prices, new_workspace
from skillevo.beyond.planner.teams import TeamEffort, search_teams
from skillevo.compiled.jit import precompile

_LONGEST_VISIT = 2 * 10**6  # in slots, over all its passes: a fraction of a second


class Visitor:
    """Changes ``solution``, one project at a time, for at most ``allowed`` evaluations in all."""

    def __init__(
        self, line: Line, settings: Settings, rng: np.random.Generator, allowed: int
    ) -> None:
        self.line, self.settings, self.rng, self.allowed = line, settings, rng, allowed
        self.solution, self.evaluations = line.empty_solution(), 0
        self.work = new_workspace(line.training, self.solution, line.fees, rng)
        least = settings.teams.least_activities
        self.large = [len(n.duration) >= least and n.skill_work.any() for n in line.networks]
        nothing = np.zeros(self.solution.gain.shape[1])
        self.plain = Prices(0, nothing, nothing, nothing, np.zeros(len(line.fees)), 1.0, 0.0, 1.0)

    def compile(self) -> None:
        given = self.work, self.line.networks[0], self.solution, 0, self.plain
        if not all(self.large):
            precompile(anneal, *given, Effort(0, 1.0, 1.0, 1.0))
        if any(self.large):
            precompile(
                search_teams,
                *given,
                TeamEffort(0, 1.0, 1.0, 0, False, self.settings.proposals, self.settings.passes),
            )

    def hurry(self, project: int, first: bool) -> None:
        """Shorten a project until it is on time, whatever that costs."""
        line, settings = self.line, self.settings.hurrying
        network, prices = line.networks[project], self.plain._replace(weight=0.0)
        activities = len(network.duration)
        hot, cold = (t * max(1.0, network.duration.mean() / 5) for t in settings.temperatures)
        if self.large[project] and first:  # a large team is slow to trim, so wages count at once
            temperature = self.settings.episodes.first_temperature[0] * line.wage
            self._improve_large(project, self.plain, temperature, self.settings.teams.passes, True)
        elif self.large[project]:
            self._search_teams(
                project, prices, self.settings.teams.passes, hot, 1.0, project, False
            )
        else:
            effort = Effort(settings.moves_per_activity * activities, hot, cold, 1.0, first, first)
            order = self.solution.order[project, :activities]
            for turn in range(settings.turns):
                mirrored = turn % 2 == 1
                travelled = line.mirrored(project) if mirrored else network
                self._anneal(travelled, project, prices, effort._replace(fresh=first and not turn))
                late = self.solution.lateness[project] > 0
                if not (late or mirrored):
                    return
                # The last to finish comes first, so that the next turn packs from the other end.
                backwards = order[::-1]
                order[:] = backwards[np.argsort(-self.work.finish[backwards] * late, kind="stable")]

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
        network, small, teams = (
            self.line.networks[project],
            self.settings.annealing,
            self.settings.teams,
        )
        longer = (
            self.settings.episodes.repair_effort if cold and self.solution.lateness[project] else 1
        )
        if self.large[project]:
            passes = min(teams.most_passes, teams.passes + teams.more_passes * episode)
            self._improve_large(project, prices, temperature, longer * passes, False)
        else:
            share = min(1, small.quick_slots * (1 + episode) / max(1, self.line.slots))
            moves = longer * (1 + int(share * small.moves_per_slot * (len(network.slot_skill) + 5)))
            effort = Effort(
                moves, temperature, small.cooling * temperature, penalty, cold, False, small
            )
            self._anneal(network, project, prices, effort)

    def _improve_large(
        self, project: int, prices: Prices, temperature: float, passes: int, fresh: bool
    ) -> None:
        line, network, teams = self.line, self.line.networks[project], self.settings.teams
        deadline = max(1, network.deadline)
        cost = self.solution.cost[project] or line.wage * (1 + network.skill_work.sum() / deadline)
        penalty = teams.lateness_penalty * cost / deadline
        model = line.twin(project, -1 if fresh or self.rng.random() < teams.from_earlier else 1)
        self._search_teams(project, prices, passes, teams.heat * temperature, penalty, model, fresh)

    def _anneal(self, network: Network, project: int, prices: Prices, effort: Effort) -> None:
        effort = effort._replace(moves=min(effort.moves, self.allowed - self.evaluations))
        self.evaluations += anneal(self.work, network, self.solution, project, prices, effort)

    def _search_teams(
        self,
        project: int,
        prices: Prices,
        passes: int,
        temperature: float,
        penalty: float,
        model: int,
        fresh: bool,
    ) -> None:
        """A pass takes about as long as a move of annealing for every tenth slot."""
        network = self.line.networks[project]
        slots, left = len(network.slot_skill), self.allowed - self.evaluations
        each = 1 + slots // 10
        passes = min(passes, left // each, 1 + _LONGEST_VISIT // slots)
        effort = TeamEffort(
            passes,
            temperature,
            penalty,
            model,
            fresh,
            self.settings.proposals,
            self.settings.passes,
        )
        made = search_teams(self.work, network, self.solution, project, prices, effort)
        self.evaluations += min(left, made * each)
