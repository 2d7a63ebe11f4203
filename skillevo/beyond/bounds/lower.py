"""``lower_bounds``: which programmes to solve for a line, and the staircase that they give."""

import math
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
from joblib import cpu_count

from skillevo.beyond.bounds.careers import Careers
from skillevo.beyond.bounds.money import payable
from skillevo.beyond.bounds.periods import Detail
from skillevo.beyond.bounds.stages import HeldSkills, Stages
from skillevo.beyond.bounds.training import training_bound, within_projects
from skillevo.model.budget import awaited
from skillevo.model.instance import Instance, require_instance
from skillevo.model.schema import require_number
from skillevo.model.training import Training

_STEP = 0.15  # Where deadlines matter, efficiency grows by about this share within a stage.
_EARLY_CUTS = {1, 2, 4, 8}  # Such a line also gets short periods at first, when learning is fast.
_MOST_VARIABLES = 20_000  # A larger programme is made coarser.
_TOO_MANY_STAGES = 12_000  # With more stages than this, no programme is solved.
_EFFORT = 45_000  # The programmes between the least and the largest f1 share this many variables.
_FLAT = 0.005  # They are left out if those two bounds differ by less than this share.


@dataclass(frozen=True)
class LowerBounds:
    """No on-time plan trains in fewer projects, or costs less.

    Attributes
    ----------
    projects_to_target
        The bound on f1. With N projects, N + 1 means that the targets are out of reach.
    cost
        The bound on the cost of any on-time plan. If it is infinite, no plan can be on time.
    reason
        What rules out training one project sooner. It is empty if the bound on f1 is 0.
    costs
        Entry k, from 0 to N + 1, bounds the cost of any plan with ``projects_to_target <= k``.
        An infinite entry means that there is no such plan. The last entry is ``cost``.
    """

    projects_to_target: int
    cost: float
    reason: str
    costs: tuple[float, ...] = ()


def lower_bounds(instance: Instance, *, seconds: float | None = None) -> LowerBounds:
    """Bound f1, and the cost for each f1. It takes a few seconds at the paper's size.

    Parameters
    ----------
    instance
        The line.
    seconds
        Stops the linear programmes after about this long, which gives weaker bounds. Without it
        the effort is fixed, so the bounds repeat.

    Returns
    -------
    LowerBounds
        Bounds that hold for every on-time plan. The best plan may lie well above them.

    Raises
    ------
    InputError
        If ``instance`` is not an ``Instance``, or ``seconds`` is not above 0 and at most 10**9.

    Examples
    --------
    >>> import skillevo
    >>> line = skillevo.example_instance()
    >>> plan = skillevo.decode(line, skillevo.example_chromosome())
    >>> skillevo.lower_bounds(line).costs[plan.projects_to_target] <= plan.cost
    True
    """
    require_instance(instance)
    if seconds is not None:
        seconds = require_number(seconds, "seconds", 0, 10**9, whole=False, above=True)
    return bounds_for(instance, None, seconds or math.inf)


def bounds_for(
    instance: Instance, wanted: Iterable[int] | None, seconds: float = math.inf
) -> LowerBounds:
    """As ``lower_bounds``, with programmes only for the ``wanted`` values of f1 and for N + 1.

    If ``wanted`` is None, it chooses those values itself. With 0 ``seconds``, it solves none.
    """
    end, training = time.perf_counter() + seconds, Training(instance)
    soonest, reason = training_bound(training)
    held, never = HeldSkills(training), len(instance.sequence) + 1
    floor = _cheapest_teams(held)
    known = {never: floor}
    if seconds and floor < math.inf and len(held.every) and (detail := _detail(held)):
        known = _solve_programmes(held, detail, floor, soonest, wanted, end)

    costs, bound = [math.inf] * (never + 1), 0.0
    for within in reversed(range(soonest, never + 1)):  # To train sooner is never cheaper.
        bound = max(bound, known.get(within, 0.0))
        costs[within] = payable(instance, bound)
    if soonest < costs.count(math.inf) <= never:
        soonest = costs.count(math.inf)
        reason = (
            f"{within_projects(soonest - 1)}, the trainees cannot all get their practice from the "
            "work that there is, when each can only work until the deadline"
        )
    return LowerBounds(soonest, costs[-1], reason, tuple(costs))


def _cheapest_teams(held: HeldSkills) -> float:
    """A team for each project. After the first, the last project of each type stands for all."""
    names = held.instance.sequence
    last = {name: project for project, name in enumerate(names)}
    return math.fsum(map(held.cheapest_team, [0, *(last[name] for name in names[1:])]))


def _solve_programmes(
    held: HeldSkills,
    detail: Detail,
    floor: float,
    soonest: int,
    wanted: Iterable[int] | None,
    end: float,
) -> dict[int, float]:
    """Bounds of at least ``floor``, by f1, from the programmes begun before the time ``end``."""
    never = len(held.instance.sequence) + 1
    known = {never: floor}

    def solve(within: int) -> int:
        """Note one bound, and return the number of variables that it took."""
        seconds = end - time.perf_counter()
        if seconds <= 0:
            return _EFFORT
        programme = Careers(held, detail, within).programme
        known[within] = max(floor, programme.least(seconds))
        return programme.width

    if soonest in (0, never):  # The targets are met at the start, or cannot be met.
        solve(never)
        return known
    with ThreadPoolExecutor(cpu_count()) as pool:  # The solver releases the GIL.
        cheapest = pool.submit(solve, never)
        if wanted is None:
            for first in range(soonest, never):  # Find the least f1 that is not ruled out.
                size = solve(first)
                if known.get(first) != math.inf or first - soonest >= 4 * _EFFORT // size:
                    break
            awaited(cheapest)
            if known.get(first, math.inf) <= (1 + _FLAT) * known[never]:
                return known
            wanted = _most_telling(first, never)[: _EFFORT // size]
        try:
            others = [pool.submit(solve, within) for within in sorted(set(wanted) - {never})]
            for future in [*others, cheapest]:
                awaited(future)
        finally:
            pool.shutdown(cancel_futures=True)
    return known


def _detail(held: HeldSkills) -> Detail | None:
    """The finest programme that is not too large, if there is one."""
    names = held.instance.sequence
    works = [held.work[name] for name in names]
    changes = {project for project in range(1, len(names)) if names[project] != names[project - 1]}
    # Time is counted if the deadline asks for more workers than the largest crew does.
    timed = any(
        held.team(project).pace.speed / held.start.mean() > works[project].largest_crew
        for project in {0, *(change - 1 for change in changes), len(names) - 1}
    )
    choices = [(0.0, changes), (0.0, set())]
    if timed:
        choices.insert(0, (_STEP, changes | _EARLY_CUTS))
    for step, cuts in choices:
        stages = Stages(held, step)
        size = stages.count * (len(cuts) + 2) * (6 if timed else 3)  # The variables, roughly.
        if size <= _MOST_VARIABLES or (not cuts and stages.count < _TOO_MANY_STAGES):
            starts = [0, 0, *(start for start in changes | cuts if start < len(names))]
            slots = sum(np.count_nonzero(works[start].demand[:, stages.skill]) for start in starts)
            return Detail(stages, frozenset(cuts), bool(size + slots <= _MOST_VARIABLES), timed)
    return None


def _most_telling(first: int, never: int) -> list[int]:
    """The values of f1 between two, the most telling first. Costs fall fastest early on."""
    last = never - 1
    telling = [first + 1, last, first + 3, first + 7, first + 2, (first + 7 + last) // 2]
    return [k for k in dict.fromkeys([*telling, *range(first, never)]) if first < k < never]
