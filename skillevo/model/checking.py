"""The check: it recomputes a plan from its times and crews, and shares no code with a solver.

So it has its own copy of the paper's formulas. A reader's own rules have no second copy, and it
asks them with arguments that it works out itself.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from skillevo.model.instance import Instance, ProjectType, Worker
from skillevo.model.plan import Plan, Schedule
from skillevo.model.rules import Rules, ask

_SLACK = 1e-9

_Workers = Mapping[str, Worker]  # These are by name, as they stand between two projects.


def check(instance: Instance, plan: Plan) -> list[str]:
    """List the ways in which a plan breaks the model (Eqs. 1-18), or the line's own rules.

    Parameters
    ----------
    instance, plan
        A line, and a plan for it from any source.

    Returns
    -------
    list of str
        A sentence for each violation, and so ``[]`` for a sound plan.

    Examples
    --------
    >>> import dataclasses, skillevo
    >>> line = skillevo.example_instance()
    >>> plan = skillevo.decode(line, skillevo.example_chromosome())
    >>> check(line, dataclasses.replace(plan, cost=1))
    ['the cost is 195, not 1']
    """
    violations = list(direction_faults(instance, plan))
    count = len(instance.projects)
    if len(plan.projects) != count:
        return [*violations, f"the plan has {len(plan.projects)} projects, not {count}"]

    workers = {worker.name: worker for worker in instance.workers}
    directed = not violations
    met = [directed and _targets_met(instance, plan, workers)]
    fees: list[float] = []
    for number, (project_type, schedule) in enumerate(
        zip(instance.projects, plan.projects, strict=True), 1
    ):
        faults = [
            *timing_faults(project_type, schedule),
            *crew_faults(project_type, schedule, workers, instance.rules),
            *clashes(schedule),
        ]
        violations += [f"project {number}: {fault}" for fault in faults]
        fees += _fees(instance, schedule, workers)
        workers |= _learners(instance.rules, project_type, schedule, workers)
        met.append(directed and _targets_met(instance, plan, workers))

    trained = met.index(True) if any(met) else count + 1
    if directed and plan.projects_to_target != trained:
        violations.append(f"projects_to_target is {trained}, not {plan.projects_to_target}")
    cost = math.fsum(fees)
    if not math.isclose(plan.cost, cost, rel_tol=1e-11, abs_tol=1e-6 * (count + 1)):
        violations.append(f"the cost is {cost:.12g}, not {plan.cost:.12g}")
    return violations


def _level(instance: Instance, efficiency: float) -> int:
    return 1 + sum(efficiency >= threshold - _SLACK for threshold in instance.level_thresholds)


def _targets_met(instance: Instance, plan: Plan, workers: _Workers) -> bool:
    """Eq. 8."""
    targets = {target.name: target for target in instance.targets}
    return all(
        _level(instance, workers[name].efficiency[skill]) >= wanted
        for name, target in plan.direction.items()
        for skill, wanted in targets[target].levels.items()
    )


def _fees(instance: Instance, schedule: Schedule, workers: _Workers) -> Iterator[float]:
    """Eq. 7: the pay of each worker who takes part in a project."""
    for name in {name for item in schedule for name in item.crew} & workers.keys():
        worker = workers[name]
        levels = [_level(instance, efficiency) for efficiency in worker.efficiency.values()]
        fee = worker.base_wage + sum(instance.wages[level - 1] for level in levels)
        if instance.rules.pay is not None:
            time = sum(max(0, item.finish - item.start) for item in schedule if name in item.crew)
            fee = ask(instance.rules, "pay", worker, fee, time)
        yield fee


def _learners(
    rules: Rules, project_type: ProjectType, schedule: Schedule, workers: _Workers
) -> _Workers:
    """Eq. 4, project by project as it is printed: the workers who change, afterwards."""
    base = {activity.name: activity.duration for activity in project_type.activities}
    practice: dict[str, Counter[str]] = defaultdict(Counter)
    for item in schedule:
        for name, skill in item.crew.items():
            practice[name][skill] += base.get(item.activity, 0)
    after = {}
    for name, worker in workers.items():
        if rules.learning is None and name not in practice:
            continue
        efficiency, experience = {}, {}
        for skill, before in worker.efficiency.items():
            time = practice[name][skill]
            experience[skill] = worker.experience[skill] + time
            if rules.learning is None:
                growth = (1 + time / worker.experience[skill]) ** worker.learning_rate
                efficiency[skill] = min(1.0, before * growth)
            else:
                efficiency[skill] = ask(rules, "learning", worker, skill, time)
        after[name] = replace(worker, efficiency=efficiency, experience=experience)
    return after


def direction_faults(instance: Instance, plan: Plan) -> Iterator[str]:
    """Eqs. 17-18: each target has exactly one worker, who holds all its skills."""
    held = {worker.name: worker.efficiency for worker in instance.workers}
    wanted = {target.name: target.levels for target in instance.targets}
    for name, target in plan.direction.items():
        if name not in held:
            yield f"direction: unknown worker {name!r}"
        elif target not in wanted:
            yield f"direction: unknown target {target!r}"
        else:
            for skill in wanted[target]:
                if skill not in held[name]:
                    yield f"direction: {name!r} lacks the skill {skill!r} of target {target!r}"
    trainees = Counter(plan.direction.values())
    for target in wanted:
        if trainees[target] != 1:
            yield f"direction: target {target!r} has {trainees[target]} workers, not 1"


def timing_faults(project_type: ProjectType, schedule: Schedule) -> Iterator[str]:
    """Eqs. 10-12: each activity runs once, after its predecessors and within the deadline."""
    activities = {activity.name: activity for activity in project_type.activities}
    times = Counter(item.activity for item in schedule)
    for name in activities:
        if times[name] != 1:
            yield f"activity {name!r} is scheduled {times[name]} times, not once"
    finish = {item.activity: item.finish for item in schedule}
    for item in schedule:
        label = f"activity {item.activity!r}"
        if item.activity not in activities:
            yield f"unknown {label}"
            continue
        if not (item.start >= 0 and item.start % 1 == 0):
            yield f"{label} starts at {item.start}, which is not a whole time from 0"
        for other in activities[item.activity].predecessors:
            if item.start < finish.get(other, item.start):
                yield f"{label} starts before its predecessor {other!r} finishes at {finish[other]}"
    end = max(finish.values(), default=0)
    if end > project_type.deadline:
        yield f"it is late, ending at {end} against a deadline of {project_type.deadline}"


def crew_faults(
    project_type: ProjectType, schedule: Schedule, workers: _Workers, rules: Rules
) -> Iterator[str]:
    """Eqs. 1 and 13: each activity has the crew that it needs, and lasts as long as they take."""
    activities = {activity.name: activity for activity in project_type.activities}
    for item in (item for item in schedule if item.activity in activities):
        label, activity = f"activity {item.activity!r}", activities[item.activity]
        staffed = Counter(item.crew.values())
        for skill in dict.fromkeys([*activity.demand, *staffed]):
            needed = activity.demand.get(skill, 0)
            if staffed[skill] != needed:
                noun = "worker" if staffed[skill] == 1 else "workers"
                yield f"{label} has {staffed[skill]} {noun} in {skill!r}, and needs {needed}"
        efficiencies = []
        for name, skill in item.crew.items():
            if name not in workers:
                yield f"{label} has the unknown worker {name!r}"
            elif skill not in workers[name].efficiency:
                yield f"{label} has {name!r} doing {skill!r}, which they do not hold"
            else:
                efficiencies.append(workers[name].efficiency[skill])
        if len(efficiencies) < len(item.crew):
            continue
        if not efficiencies:
            exact: float = activity.duration
        elif rules.duration is None:
            exact = activity.duration / (math.fsum(efficiencies) / len(efficiencies))
        else:
            exact = ask(rules, "duration", activity, efficiencies)
        takes = math.ceil(exact - _SLACK)
        if item.finish - item.start != takes:
            yield f"{label} lasts {item.finish - item.start}, but its crew takes {takes}"


def clashes(schedule: Schedule) -> Iterator[str]:
    """Eqs. 15-16. An activity of zero duration occupies nobody."""
    busy: dict[str, tuple[float, str]] = defaultdict(lambda: (-math.inf, ""))
    lasting = [item for item in schedule if item.finish > item.start]
    for item in sorted(lasting, key=lambda item: item.start):
        for name in item.crew:
            until, other = busy[name]
            if item.start < until:
                yield f"{name!r} is on {other!r} and {item.activity!r} at once, at {item.start}"
            busy[name] = max(busy[name], (item.finish, item.activity))
