"""The readable decoder (section 2.2): from a chromosome to a plan, one recorded pick at a time."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Literal

from skillevo.model.errors import InputError
from skillevo.model.instance import Activity, Instance, ProjectType
from skillevo.model.learning import COST_DIGITS, Workforce
from skillevo.model.plan import Plan, ScheduledActivity, earliest_schedule, learn_from, project_cost
from skillevo.model.schema import require_choice
from skillevo.paper.chromosome import Chromosome, block_shape, named_direction

Mode = Literal["training", "cost"]
Kind = Literal["activity", "skill", "worker"]


@dataclass(frozen=True)
class Pick:
    """One decision of the decoder. ``keys[project][row, column]`` is its key, counting from 0.

    Attributes
    ----------
    project, row, column, key
        Where its key lies, and the key.
    kind, candidates, chosen
        Whether an "activity", a "skill" or a "worker" is picked, from which, and the one picked.
    activity, skill
        What is being placed or staffed. ``skill`` is None while activities are ordered.
    mode
        The project's mode: "training" if it starts with the targets unmet, and otherwise "cost".
    gaps
        For a worker pick in training mode, the efficiency each candidate lacks in the skill. If
        any is above 0 the pick is a roulette, and otherwise a plain one.
    moves
        For a repair, when no candidate is left: each (worker, new skill) along the augmenting
        path, starting with ``chosen``.
    """

    project: int
    kind: Kind
    row: int
    column: int
    key: float
    candidates: tuple[str, ...]
    chosen: str
    activity: str
    skill: str | None
    mode: Mode
    gaps: tuple[float, ...] = ()
    moves: tuple[tuple[str, str], ...] = ()


def decode(instance: Instance, chromosome: Chromosome, mode: Mode = "training") -> Plan:
    """Turn a chromosome into a plan.

    Parameters
    ----------
    instance, chromosome
        A line, and a chromosome with a block of keys for each of its projects.
    mode
        "training" is the paper's scheme: trainees come first in each project that starts with the
        targets unmet, and the others are decoded in cost mode. "cost" uses cost mode throughout.

    Returns
    -------
    Plan
        It may be late, and ``check`` then says so.

    Raises
    ------
    InputError
        If the chromosome does not fit the line, or the mode is unknown.

    Examples
    --------
    >>> import skillevo
    >>> plan = decode(skillevo.example_instance(), skillevo.example_chromosome())
    >>> [item.activity for item in plan.projects[0]]
    ['2', '1', '3']
    """
    return _decode(instance, chromosome, mode, None)


def trace(
    instance: Instance, chromosome: Chromosome, mode: Mode = "training"
) -> tuple[Plan, list[Pick]]:
    """Decode as ``decode`` does, and keep a record.

    Parameters
    ----------
    instance, chromosome, mode
        As for ``decode``.

    Returns
    -------
    tuple of Plan and list of Pick
        The plan, and every pick in the order in which it was made.

    Raises
    ------
    InputError
        If the chromosome does not fit the line, or the mode is unknown.
    """
    picks: list[Pick] = []
    return _decode(instance, chromosome, mode, picks), picks


def key_shares(pick: Pick) -> list[float]:
    """Each candidate's share of the keys: equal, or in proportion to the gaps in a roulette."""
    weights = pick.gaps if any(pick.gaps) else [1.0] * len(pick.candidates)
    return [weight / sum(weights) for weight in weights]


def key_range(pick: Pick, candidate: str) -> tuple[float, float]:
    """The keys, above the first value and up to the second, that would choose a candidate."""
    edges = [0, *accumulate(key_shares(pick))]
    position = pick.candidates.index(candidate)
    return edges[position], edges[position + 1]


def plain_pick(key: float, count: int) -> int:
    """The position, from 1, that a key picks among ``count`` items: the paper's A."""
    return max(1, math.ceil(key * count))


def roulette_pick(key: float, gaps: Sequence[float]) -> int:
    """The position, from 1, of the first trainee whose running gap reaches key x total."""
    running = list(accumulate(gaps))
    pointer = key * running[-1]
    return next(i + 1 for i, gap in enumerate(gaps) if gap > 0 and running[i] >= pointer)


def _decode(
    instance: Instance, chromosome: Chromosome, mode: Mode, picks: list[Pick] | None
) -> Plan:
    """Steps 1-5 of the paper."""
    _check_fit(instance, chromosome, mode)
    direction = named_direction(instance, chromosome.direction)
    workforce = Workforce(instance)
    schedules, cost = [], 0.0
    gaps = workforce.gaps(direction)
    met = [not gaps]  # Entry k says whether the targets are met after k projects.
    for index, project_type in enumerate(instance.projects):
        keys = chromosome.keys[index].tolist()
        project = _Project(workforce, gaps if mode == "training" else {}, keys, index, picks)
        schedules.append(project.schedule(project_type))
        cost += project_cost(workforce, schedules[-1])
        learn_from(workforce, project_type, schedules[-1])
        gaps = workforce.gaps(direction)
        met.append(not gaps)
    projects_to_target = met.index(True) if any(met) else len(met)
    return Plan(projects_to_target, round(cost, COST_DIGITS), direction, schedules)


def _check_fit(instance: Instance, chromosome: Chromosome, mode: Mode) -> None:
    require_choice(mode, "mode", "training", "cost")
    count = len(instance.projects)
    if len(chromosome.keys) != count:
        raise InputError(f"keys: {count} projects need as many blocks, not {len(chromosome.keys)}")
    for index, block in enumerate(chromosome.keys):
        shape = block_shape(instance.projects[index])
        if block.shape != shape:
            raise InputError(f"keys[{index}]: expected the shape {shape}, not {block.shape}")


@dataclass
class _Project:
    """Decodes one block of keys, in the three passes of Tables 6, 7 and 8."""

    workforce: Workforce
    gaps: Mapping[tuple[str, str], float]  # There are none in cost mode.
    keys: list[list[float]]
    index: int
    picks: list[Pick] | None

    def schedule(self, project_type: ProjectType) -> list[ScheduledActivity]:
        order = self.order_activities(project_type)
        crews: dict[str, dict[str, str]] = {activity.name: {} for activity in order}
        for column, (activity, skill) in enumerate(self.order_skills(order)):
            for row in range(2, 2 + activity.demand[skill]):
                self.add_worker(crews[activity.name], activity.name, skill, row, column)
        steps = [(activity, crews[activity.name]) for activity in order]
        return earliest_schedule(self.workforce, steps, instants_wait=True)

    def order_activities(self, project_type: ProjectType) -> list[Activity]:
        waiting = {activity.name: activity for activity in project_type.activities}
        order = []
        for column in range(len(waiting)):
            ready = [n for n, a in waiting.items() if not any(p in waiting for p in a.predecessors)]
            order.append(waiting.pop(self.pick("activity", 0, column, ready)))
        return order

    def order_skills(self, order: Sequence[Activity]) -> list[tuple[Activity, str]]:
        columns: list[tuple[Activity, str]] = []
        for activity in order:
            left = [skill for skill in self.workforce.instance.skills if skill in activity.demand]
            while left:
                skill = self.pick("skill", 1, len(columns), left, activity.name)
                left.remove(skill)
                columns.append((activity, skill))
        return columns

    def add_worker(
        self, crew: dict[str, str], activity: str, skill: str, row: int, column: int
    ) -> None:
        holders = self.workforce.instance.holders
        if candidates := [name for name in holders[skill] if name not in crew]:
            gaps = [self.gaps.get((name, skill), 0.0) for name in candidates] if self.gaps else []
            crew[self.pick("worker", row, column, candidates, activity, skill, gaps)] = skill
        else:
            moves = _augmenting_path(holders, crew, skill)
            crew.update(moves)
            self.record("worker", row, column, (), moves[0][0], activity, skill, (), moves)

    def pick(
        self,
        kind: Kind,
        row: int,
        column: int,
        candidates: Sequence[str],
        activity: str | None = None,
        skill: str | None = None,
        gaps: Sequence[float] = (),
    ) -> str:
        key = self.keys[row][column]
        position = roulette_pick(key, gaps) if any(gaps) else plain_pick(key, len(candidates))
        chosen = candidates[position - 1]
        if self.picks is not None:
            skill = chosen if kind == "skill" else skill
            self.record(kind, row, column, candidates, chosen, activity or chosen, skill, gaps)
        return chosen

    def record(
        self,
        kind: Kind,
        row: int,
        column: int,
        candidates: Sequence[str],
        chosen: str,
        activity: str,
        skill: str | None,
        gaps: Sequence[float],
        moves: Sequence[tuple[str, str]] = (),
    ) -> None:
        if self.picks is not None:
            self.picks.append(
                Pick(
                    self.index,
                    kind,
                    row,
                    column,
                    self.keys[row][column],
                    tuple(candidates),
                    chosen,
                    activity,
                    skill,
                    "training" if self.gaps else "cost",
                    tuple(gaps),
                    tuple(moves),
                )
            )


def _augmenting_path(
    holders: Mapping[str, Sequence[str]], crew: Mapping[str, str], skill: str
) -> list[tuple[str, str]]:
    """The shortest chain of (worker, new skill) that adds ``skill`` to a crew.

    A member moves to the skill, another takes the slot that they leave, and so on, until a
    worker from outside takes the last slot.
    """
    paths: list[tuple[str, list[tuple[str, str]]]] = [(skill, [])]
    seen = {skill}
    for vacant, moves in paths:
        for name in holders[vacant]:
            if name not in crew:
                return [*moves, (name, vacant)]
            if crew[name] not in seen:
                seen.add(crew[name])
                paths.append((crew[name], [*moves, (name, vacant)]))
    raise AssertionError("a validated instance can staff every activity")
