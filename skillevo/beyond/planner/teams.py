"""One visit to a large project: a local search over teams, each of which is tested by passes."""

import math
from typing import Any, NamedTuple

import numpy as np

from skillevo.beyond.planner.annealing import construct, remember
from skillevo.beyond.planner.costs import future_cost, prepare, recount, seat_of, store
from skillevo.beyond.planner.dispatching import (
    NEVER,
    dispatch,
    dispatch_without_delay,
    replace_leavers,
)
from skillevo.beyond.planner.moves import shift_activity
from skillevo.beyond.planner.passes import Pass, longest_paths, reassign, sort_by_time
from skillevo.beyond.planner.settings import Range, Teams
from skillevo.beyond.planner.state import (
    BEST_COST,
    BEST_LATENESS,
    CHANGES,
    COST,
    TEAM,
    Network,
    Prices,
    Solution,
    Workspace,
)
from skillevo.compiled.jit import below, copy, helper, inlined, kernel, signed, uniform

_MOST_PASSES = 100  # in one trial


class TeamEffort(NamedTuple):
    """How to search. The temperature and the penalty are in units of cost."""

    passes: int
    temperature: float
    lateness_penalty: float
    model: int  # a project of the same type whose schedule to try first
    fresh: bool  # if the project has no crews yet
    settings: Teams


@kernel
def search_teams(
    work: Workspace,
    network: Network,
    solution: Solution,
    project: int,
    prices: Prices,
    effort: TeamEffort,
) -> int:
    """Improve one project of the solution. Returns the number of passes made.

    The search may go through late schedules, but keeps the cheapest of the least late. If wages
    have no weight, it ends as soon as the project is on time.
    """
    prepare(work, network, solution, project, prices)
    _find_speeds(work, network)
    work.tally[BEST_LATENESS] = np.inf
    starts = 1 + (effort.model != project and not effort.fresh)
    made, trials, cost, overrun = 0, 0, np.inf, 0
    while trials < starts or (
        made < effort.passes and (prices.weight or work.tally[BEST_LATENESS])
    ):
        # Spare time is worth having while it may let a worker go, and is spent at the end.
        saving = made < effort.settings.saving * effort.passes
        slack_value = effort.lateness_penalty * effort.settings.slack_value * saving
        ceiling = cost + _time_price(overrun, slack_value, effort)
        ceiling -= effort.temperature * math.log(1 - uniform(work.stream))
        if trials < starts:
            source = project if trials else effort.model
            copy(work.order, solution.order[source])
            copy(work.crew, solution.crew[source])
            if effort.fresh and source == project:
                construct(work, network)
            recount(work, network, prices.weight)
            _keep_if_best(work, longest_paths(work, network, False) - network.deadline)
        copy(work.pool, work.team)
        pool = work.counts[TEAM] if prices.weight else len(work.pool)
        if trials >= starts and prices.weight and uniform(work.stream) > effort.settings.same_team:
            found = _propose(work, network, ceiling - cost, slack_value, effort)
            pool = _change_team(work, network, effort) if found else 0
        if pool and trials >= starts and uniform(work.stream) < effort.settings.rebuilds:
            _rebuild(work, network, pool, prices.weight, effort)
            made += 1
        trials, made, over = trials + 1, made + 1, 0
        if pool:
            over, passes = _test(work, network, pool, prices.weight, ceiling, slack_value, effort)
            made += passes
        if pool and work.tally[COST] + _time_price(over, slack_value, effort) <= ceiling:
            cost, overrun = work.tally[COST], over
            copy(work.old_order, work.order)
            copy(work.old_crew, work.crew)
        else:
            copy(work.order, work.old_order)
            copy(work.crew, work.old_crew)
            recount(work, network, prices.weight)
    copy(work.order, work.best_order)
    copy(work.crew, work.best_crew)
    store(work, network, solution, project)
    return made


@inlined
def _find_speeds(work: Workspace, network: Network) -> None:
    work.speed[:] = 0
    for skill in range(len(network.skill_work)):
        for worker in range(len(work.speed) if network.skill_work[skill] else 0):
            speed = work.efficiency[seat_of(work, skill, worker)]
            work.speed[worker] = max(work.speed[worker], speed)


@inlined
def _keep_if_best(work: Workspace, overrun: int) -> None:
    late, least = max(0, overrun), work.tally[BEST_LATENESS]
    if late < least or (late == least and work.tally[COST] < work.tally[BEST_COST]):
        work.tally[BEST_LATENESS], work.tally[BEST_COST] = late, work.tally[COST]
        remember(work)


@inlined
def _draw(work: Workspace, ends: Range) -> float:
    return ends[0] * math.exp(math.log(ends[1] / ends[0]) * uniform(work.stream))


@inlined
def _time_price(overrun: int, slack_value: float, effort: TeamEffort) -> float:
    return overrun * (effort.lateness_penalty if overrun > 0 else slack_value)


@helper
def _test(
    work: Workspace,
    network: Network,
    pool: int,
    weight: float,
    ceiling: float,
    slack_value: float,
    effort: TeamEffort,
) -> tuple[int, int]:
    """Make passes while they promise to get under the ceiling. Returns (overrun, passes)."""
    settings, scale = effort.settings, max(1, network.deadline)
    least, passes, idle, overrun = np.inf, 0, 0, 1
    backward = uniform(work.stream) < 0.5
    while idle < settings.patience and passes < _MOST_PASSES and (weight or overrun > 0):
        stuck = (overrun > 0 or slack_value > 0) and (idle > 0 or not passes)
        how = Pass(
            backward,
            0 if slack_value else network.deadline,
            scale * _draw(work, settings.width),
            effort.lateness_penalty / pool * _draw(work, settings.price),
            settings.noise * uniform(work.stream),
            settings.stretch * scale * uniform(work.stream) ** 3 * stuck,
        )
        overrun = reassign(work, network, pool, weight, how) - network.deadline
        _keep_if_best(work, overrun)
        energy = work.tally[COST] + _time_price(overrun, slack_value, effort)
        gain = least - energy
        promising = gain > effort.temperature / 20 and energy - 10 * gain <= ceiling
        least, passes, backward = min(least, energy), passes + 1, not backward
        idle = 0 if promising else idle + 1
    return overrun, passes


@helper
def _propose(
    work: Workspace, network: Network, allowance: float, slack_value: float, effort: TeamEffort
) -> int:
    """Draw changes of team, and note the one that looks best. Returns 1, or 0 if none is fit.

    A change is fit if it adds no more than the allowance to the cost, and leaves enough efficiency.
    """
    size, settings = work.counts[TEAM], effort.settings
    speed, wages, needed = 1e-9, 0.0, 0.0
    for i in range(size):
        speed += work.speed[work.team[i]]
        wages += work.wage[work.team[i]]
    for amount in network.skill_work:
        needed += amount / max(1, network.deadline)
    value = wages / speed * _draw(work, settings.speed_value)
    most_lost = min(speed - needed, -settings.risk * math.log(1 - uniform(work.stream)))
    least, drawn, wanted = np.inf, work.proposal[0], int(_draw(work, settings.proposals))
    for _ in range(20 * wanted):
        dearer = faster = 0.0
        for i in range(4):  # two who may leave, and two who may join
            low, high, sign = (0, size, -1) if i < 2 else (size, len(work.team), 1)
            drawn[i] = -1
            if low < high and uniform(work.stream) < (0.3 if i % 2 else 0.75):
                worker = signed(work.team[low + below(work.stream, high - low)])
                if not (i % 2 and worker == drawn[i - 1]):
                    drawn[i] = worker
                    faster += sign * work.speed[worker]
                    dearer += sign * work.wage[worker] + _future_change(work, network, worker)
        changes = max(drawn[0], drawn[1], drawn[2], drawn[3]) >= 0
        if (
            changes
            and dearer <= allowance + slack_value * network.deadline * max(0.0, faster) / speed
            and -faster <= most_lost
        ):
            if dearer - value * faster < least:
                least = dearer - value * faster
                copy(work.proposal[1], drawn)
            if not (wanted := wanted - 1):
                break
    return signed(least < np.inf)


@inlined
def _future_change(work: Workspace, network: Network, worker: Any) -> float:
    """A guess at the change in future cost if a member leaves the team, or somebody joins it."""
    change = 0.0
    for skill in range(len(network.skill_work)):
        seat = seat_of(work, skill, worker)
        if work.efficiency[seat] and work.load[worker]:
            change += future_cost(work, seat, signed(0)) - work.future_cost[seat]
        elif work.efficiency[seat]:
            share = 2 * network.skill_work[skill] / max(1, work.counts[TEAM])
            gain = signed(min(network.deadline * work.efficiency[seat], share))
            change += min(0.0, future_cost(work, seat, gain) - work.future_cost[seat])
    return change


@inlined
def _change_team(work: Workspace, network: Network, effort: TeamEffort) -> int:
    """Hand the leavers' work to the others, the joiners first. Returns the team's size, or 0."""
    size, change, pool = work.counts[TEAM], work.proposal[1], signed(0)
    work.free_at[:] = 0
    for i in range(size + 2):
        worker = signed(work.team[i]) if i < size else change[2 + i - size]
        if worker >= 0 and (worker == change[0] or worker == change[1]):
            work.free_at[worker] = NEVER
        elif worker >= 0:
            work.rank[worker] = effort.temperature * (uniform(work.stream) - 100 * (i >= size))
            work.pool[pool] = worker
            pool += 1
    work.counts[CHANGES] = 0
    return pool * replace_leavers(work, network, pool, effort.temperature, 1.0)


@helper
def _rebuild(
    work: Workspace, network: Network, pool: int, weight: float, effort: TeamEffort
) -> None:
    """Shift some activities, and schedule the project again by dispatching, in either direction.

    Passes alone keep the order of each worker's activities, and soon get stuck.
    """
    for _ in range(int(_draw(work, effort.settings.shifts))):
        shift_activity(work, network)
    backward = uniform(work.stream) < 0.5
    if uniform(work.stream) < 0.5:
        longest_paths(work, network, False)
        longest_paths(work, network, True)
        sort_by_time(work, len(network.duration), 0.0 if backward else 1.0)
    speed_weight = effort.lateness_penalty * _draw(work, effort.settings.speed_weight)
    for i in range(pool):
        work.rank[work.pool[i]] = speed_weight * uniform(work.stream) ** 2
    work.counts[CHANGES], keep = 0, uniform(work.stream) < 0.5
    travelled = _reverse(work, network) if backward else network
    if uniform(work.stream) < effort.settings.without_delay:
        dispatch_without_delay(work, travelled, weight, pool, speed_weight)
    else:
        dispatch(work, travelled, weight, pool, signed(0), keep, speed_weight, np.inf)
    if backward:
        _reverse(work, travelled)


@inlined
def _reverse(work: Workspace, network: Network) -> Network:
    """Turn the order round, and return the network with its arcs turned round."""
    last = len(network.duration) - 1
    for i in range((last + 1) // 2):
        work.order[i], work.order[last - i] = work.order[last - i], work.order[i]
    return Network(
        network.deadline,
        network.duration,
        network.tail,
        network.first_successor,
        network.successor,
        network.first_predecessor,
        network.predecessor,
        network.first_slot,
        network.slot_skill,
        network.slot_activity,
        network.by_size,
        network.skill_work,
    )
