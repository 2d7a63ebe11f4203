"""What any team that finishes one project in time must have: its skills, speed and head count."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from graphlib import TopologicalSorter
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.sparse import block_array, eye_array

from skillevo.beyond.bounds.certificates import Linear, whole_bound
from skillevo.model.instance import ProjectType
from skillevo.model.learning import duration
from skillevo.model.training import Array

_EDGES = 40  # A window of time has at most this many starts, and as many ends.
_MOST_ACTIVITIES = 2_500  # Up to here, the work of all that must precede an activity is counted.
_ROUNDS = 4  # This many speeds are tried in narrowing the windows.
_SPEED_GROWTH = 1.12  # After a speed is shown to be needed, the next try multiplies it by this.


class Pace(NamedTuple):
    """The least total efficiency and head count of a team. Infinite if no team can be on time."""

    speed: float
    size: float
    holders: Mapping[str, int]  # By skill: the fewest members who hold it.


def covers(
    project_type: ProjectType, skills: Sequence[str], holds: Array, holders: Mapping[str, int]
) -> tuple[Array, Array]:
    """Hall's condition: for groups of skills, who holds any, and how many of them a team needs.

    The groups are each skill, each two skills of a crew, and all the skills of a crew. ``holds`` is
    by skill and worker, and ``holders`` is what the deadline asks for, as in ``Pace``.
    """
    numbers = {skill: number for number, skill in enumerate(skills)}
    needed: dict[tuple[int, ...], int] = {(numbers[skill],): n for skill, n in holders.items()}
    for demand in {tuple(a.demand.items()) for a in project_type.activities}:
        numbered = sorted((numbers[skill], count) for skill, count in demand)
        for size in {1, 2, len(numbered)} - {0}:
            for part in combinations(numbered, size):
                group = tuple(skill for skill, _ in part)
                needed[group] = max(needed.get(group, 0), sum(count for _, count in part))
    groups = sorted(needed)
    rows = np.array([holds[list(group)].any(axis=0) for group in groups], float)
    return rows.reshape(len(groups), holds.shape[1]), np.array([needed[g] for g in groups], float)


def cheapest_team(rows: Array, needed: Array, wages: Array, unit: Fraction | None) -> float:
    """A bound on the wages of any whole team for which ``rows @ team >= needed``."""
    if np.isinf(needed).any():
        return math.inf
    # The first variables count the members who earn each wage or more. To branch on those settles
    # far more than to branch on one worker, whose place a similar one would take.
    earning = (wages >= np.unique(wages)[:, None]).astype(float)
    counts = len(earning)
    linear = Linear(
        costs=np.append(np.zeros(counts), wages),
        matrix=block_array([[-eye_array(counts), earning], [None, -rows]], format="csr"),
        sides=np.append(np.zeros(counts), -needed),
        equal=np.arange(counts + len(needed)) < counts,
        low=np.zeros(counts + len(wages)),
        most=np.append(earning.sum(axis=1), np.ones(len(wages))),
    )
    return whole_bound(linear, unit)


def shortest_durations(
    project_type: ProjectType, skills: Sequence[str], efficiency: Array
) -> tuple[int, ...]:
    """Each activity's duration with the fastest workers. ``efficiency`` is by skill and worker."""
    raised = efficiency * (1 + 1e-12)  # The order of a sum must not make a duration longer.
    fastest = dict(zip(skills, (-np.sort(-raised)).tolist(), strict=True))
    durations = []
    for activity in project_type.activities:
        crew = [speed for skill, n in activity.demand.items() for speed in fastest[skill][:n]]
        durations.append(duration(activity.duration, len(crew), sum(crew)))
    return tuple(durations)


def least_pace(project_type: ProjectType, shortest: Sequence[int]) -> Pace:
    """Energetic reasoning: the work that must fall in a window of time, over its length.

    A slow or small team also starts each activity late, as all the work before it must be done
    first. That narrows the windows, and so rules out some teams that would otherwise pass.
    ``shortest`` has a lower bound on each activity's duration.
    """
    windows = _TimeWindows(project_type, shortest)
    speed, size, holders = windows.pace(windows.shares_by_speed(math.inf))
    if 0 < speed < math.inf and len(shortest) <= _MOST_ACTIVITIES:
        tried = speed
        for _ in range(_ROUNDS):
            tried = _SPEED_GROWTH * tried if speed >= tried else (speed + tried) / 2
            # A team is either faster than the speed that is tried, or has these narrower windows.
            narrow = windows.pace(windows.shares_by_speed(tried))
            speed = max(speed, min(tried, narrow.speed))
            size = max(size, min(narrow.size, math.floor(tried) + 1))
    while 0 < size < math.inf and not windows.fits(windows.shares_by_size(size)):
        size = size + 1 if size < windows.size.sum() else math.inf
    return Pace(speed, size, holders)


class _TimeWindows:
    """When each activity of a project can run. Arrays are by activity.

    An activity's *share* is the time for which it would take up the whole team. Shares come in
    columns, each of which is a valid way to count them.
    """

    def __init__(self, project_type: ProjectType, shortest: Sequence[int]) -> None:
        activities, self.deadline = project_type.activities, project_type.deadline
        number = {activity.name: index for index, activity in enumerate(activities)}
        self.before = [[number[name] for name in a.predecessors] for a in activities]
        self.after: list[list[int]] = [[] for _ in activities]
        for activity, others in enumerate(self.before):
            for other in others:
                self.after[other].append(activity)
        self.order = list(TopologicalSorter(dict(enumerate(self.before))).static_order())
        self.base = np.array([activity.duration for activity in activities], float)
        self.skills = sorted({skill for activity in activities for skill in activity.demand})
        self.demand = np.array(
            [[a.demand.get(s, 0) for s in self.skills] for a in activities], float
        ).reshape(len(activities), len(self.skills))
        self.size = self.demand.sum(axis=1)
        self.shortest = np.array(shortest, float)

    def shares_by_speed(self, speed: float) -> Array:
        """The shares of a team with this total efficiency, by Eq. 1 without its rounding."""
        return (self.base * self.size / speed)[:, None]

    def shares_by_size(self, size: float) -> Array:
        """The same for a head count, in a column for each way to round the sizes of the crews.

        Each is a dual feasible function: crews that fit in the team together still do so when
        rounded. Both families are from Carlier, Clautiaux and Moukrim (2007).
        """
        crews, columns = self.size, []
        for unit in range(1, int(min((size + 1) // 2, crews.max())) + 1):
            # A crew below the unit counts as nothing, and one that leaves less as the whole team.
            columns.append(np.select([crews > size - unit, crews >= unit], [size, crews]) / size)
            # A small crew counts its whole units, and a large one those that it does not leave.
            whole = size // unit
            small, large = crews // unit, whole - (size - crews) // unit
            rounded = np.select([2 * crews < size, 2 * crews > size], [small, large], whole / 2)
            columns.append(rounded / whole)
        return self.shortest[:, None] * np.unique(columns, axis=0).T

    def fits(self, shares: Array) -> bool:
        """Whether every window of time has room for the shares that must fall in it."""
        opens, closes = self._windows(shares)
        if (opens + self.shortest > closes + 1e-6).any():
            return False
        rates = shares / np.maximum(self.shortest, 1)[:, None]
        return all(
            (time @ rates <= lengths[:, None] * (1 + 1e-9)).all()
            for lengths, _, time in self._overlaps(opens, closes)
        )

    def pace(self, shares: Array) -> Pace:
        """What a team needs, given that the activities take at least these shares of it."""
        opens, closes = self._windows(shares)
        if (opens + self.shortest > closes + 1e-6).any():
            return Pace(math.inf, math.inf, {})
        needed, size, holders = 0.0, 0.0, np.zeros(len(self.skills))
        for lengths, work, time in self._overlaps(opens, closes):
            needed = max(needed, (work @ self.size / lengths).max(initial=0))
            at_work = time @ self.demand / lengths[:, None]
            size = max(size, at_work.sum(axis=1).max(initial=0))
            holders = np.maximum(holders, at_work.max(axis=0, initial=0))
        by_skill = {s: math.ceil(n - 1e-6) for s, n in zip(self.skills, holders, strict=True)}
        return Pace(needed * (1 - 1e-7), math.ceil(max(size, needed) - 1e-6), by_skill)

    def _overlaps(self, opens: Array, closes: Array) -> Iterator[tuple[Array, Array, Array]]:
        """For the windows from each start: their lengths, and the work and time in each."""
        ends = _some(closes)
        for start in _some(opens):
            lengths = ends[ends > start] - start
            early = np.maximum(0, start - opens)
            late = np.maximum(0, closes - start - lengths[:, None])
            # A slow activity may reach out of the window at both ends, and work there.
            work = np.maximum(0, self.base - early - late)
            time = np.clip(self.shortest - np.maximum(early, late), 0, lengths[:, None])
            yield lengths, work, time

    def _windows(self, shares: Array) -> tuple[Array, Array]:
        """The earliest start and the latest finish of each activity."""
        tails = self._heads(self.order[::-1], self.after, shares)
        return self._heads(self.order, self.before, shares), self.deadline - tails

    def _heads(self, order: list[int], before: list[list[int]], shares: Array) -> Array:
        """The time that must pass before each activity: for its predecessors, and their shares."""
        heads = np.zeros(len(order))
        count_shares = shares.any() and len(order) <= _MOST_ACTIVITIES
        if count_shares:
            earlier = np.zeros((len(order), len(order)), bool)
        for activity in order:
            others = before[activity]
            if not others:
                continue
            heads[activity] = (heads[others] + self.shortest[others]).max()
            if count_shares:
                earlier[activity] = earlier[others].any(axis=0)
                earlier[activity, others] = True
                found = np.flatnonzero(earlier[activity])
                found = found[np.argsort(-heads[found], kind="stable")]
                done = (heads[found, None] + shares[found].cumsum(axis=0)).max()
                heads[activity] = max(heads[activity], math.ceil(done - 1e-6))
        return heads


def _some(times: Array) -> Array:
    """At most ``_EDGES`` of the distinct times, evenly spread."""
    distinct = np.unique(times)
    return distinct[np.unique(np.linspace(0, len(distinct) - 1, _EDGES).astype(int))]
