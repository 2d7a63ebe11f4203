"""``lower_bounds``: which programmes to solve for a line, and the staircase that they give."""

import math
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import accumulate

from joblib import cpu_count

from skillevo.beyond.bounds.careers import Careers, Detail
from skillevo.beyond.bounds.money import payable
from skillevo.beyond.bounds.stages import Seats, Stages
from skillevo.beyond.bounds.training import training_bound
from skillevo.model.instance import Instance, require_instance
from skillevo.model.schema import require_number
from skillevo.model.training import Training

_STEP = 0.15  # in efficiency, between the stages of a line whose deadlines matter
_EARLY_CUTS = {1, 2, 4, 8}  # such a line changes fastest at first
_MOST_VARIABLES = 20_000  # above which a programme is made coarser
_TOO_MANY_STAGES = 12_000  # for any programme
_EFFORT = 45_000  # variables, over all the programmes after the first two
_FLAT = 0.005  # if those two differ by less than this share, the steps between them are left out


@dataclass(frozen=True)
class LowerBounds:
    """No on-time plan trains in fewer projects, or costs less.

    Attributes
    ----------
    projects_to_target
        N + 1 means that the targets are out of reach.
    cost
        Infinite if no plan can keep the deadlines.
    reason
        What rules out training one project sooner.
    costs
        Entry k, from 0 to N + 1, bounds the cost of any plan with ``projects_to_target <= k``.
        It is infinite where there is no such plan, and the last is ``cost``.
    """

    projects_to_target: int
    cost: float
    reason: str
    costs: tuple[float, ...] = ()


def lower_bounds(instance: Instance, *, seconds: float | None = None) -> LowerBounds:
    """Bound f1, and the cost for each f1. It takes a few seconds at the paper's size.

    The effort is fixed, so the bounds repeat. ``seconds`` stops it early, with weaker ones.
    """
    require_instance(instance)
    if seconds is not None:
        seconds = require_number(seconds, "seconds", 0, 10**9, whole=False, above=True)
    return bounds_for(instance, None, seconds or math.inf)


def bounds_for(
    instance: Instance, wanted: Iterable[int] | None, seconds: float = math.inf
) -> LowerBounds:
    """The same, with the effort spent only on some values of f1, if any are ``wanted``."""
    end, training = time.perf_counter() + seconds, Training(instance)
    never, (soonest, reason) = len(instance.sequence) + 1, training_bound(training)
    seats = Seats(training)
    last = {name: project for project, name in enumerate(instance.sequence)}
    floor = math.fsum(
        seats.cheapest_team(last[name] if n else 0) for n, name in enumerate(instance.sequence)
    )
    known = {never: floor}
    if seconds and floor < math.inf and len(seats.every) and (chosen := _detail(seats)):

        def solve(within: int) -> int:
            """Note one bound, and return the size of its programme."""
            if (left := end - time.perf_counter()) <= 0:
                return _EFFORT
            programme = Careers(seats, *chosen, within).programme
            known[within] = max(floor, programme.least(left))
            return programme.width

        with ThreadPoolExecutor(cpu_count()) as pool:  # the solver releases the GIL
            cheapest, first = pool.submit(solve, never), soonest
            if soonest and wanted is None:
                while first < never and (width := solve(first)) and known.get(first) == math.inf:
                    if (first := first + 1) - soonest > 4 * _EFFORT // width:
                        break
                cheapest.result()
                flat = first == never or known.get(first, math.inf) <= (1 + _FLAT) * known[never]
                wanted = [] if flat else _spread(first, never)[: _EFFORT // width]
            list(pool.map(solve, sorted(set(wanted or ()) - {never}) if soonest else ()))
            cheapest.result()
    steps = [math.inf if k < soonest else known.get(k, 0.0) for k in range(never + 1)]
    costs = [payable(instance, cost) for cost in accumulate(steps[::-1], max)][::-1]
    if (later := costs.count(math.inf)) > soonest and later <= never:
        soonest = later
        reason = (
            f"within {later - 1} project{'s' * (later != 2)}, the trainees cannot all get their "
            "practice from the work that there is, when each can only work until the deadline"
        )
    return LowerBounds(soonest, costs[-1], reason, tuple(costs))


def _detail(seats: Seats) -> tuple[Stages, Detail] | None:
    """The finest programme that is not too large."""
    names, works = seats.instance.sequence, seats.work
    changes = {project for project in range(1, len(names)) if names[project] != names[project - 1]}
    timed = any(
        seats.team(project).speed / seats.start.mean()
        > works[names[project]].crews.sum(axis=1).max(initial=0)
        for project in {0, *(change - 1 for change in changes), len(names) - 1}
    )
    ladder = [(_STEP, changes | _EARLY_CUTS)] * timed + [(0.0, changes), (0.0, set())]
    for step, cuts in ladder:
        stages = Stages(seats, step)
        size = len(stages.seat) * (len(cuts) + 2) * (6 if timed else 3)
        if size <= _MOST_VARIABLES or (not cuts and len(stages.seat) < _TOO_MANY_STAGES):
            starts = [0, 0, *(start for start in changes | cuts if start < len(names))]
            size += sum(int((works[names[s]].crews[:, stages.skill] > 0).sum()) for s in starts)
            return stages, Detail(frozenset(cuts), size <= _MOST_VARIABLES, timed)
    return None


def _spread(first: int, never: int) -> list[int]:
    """The values of f1 after the first, the most telling first. Costs fall fastest early on."""
    last = never - 1
    telling = [first + 1, last, first + 3, first + 7, first + 2, (first + 7 + last) // 2]
    return [k for k in dict.fromkeys([*telling, *range(first, never)]) if first < k < never]
