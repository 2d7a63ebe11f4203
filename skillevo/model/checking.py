"""The check: it recomputes a plan from its times and crews, and shares no code with a solver."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator

from skillevo.model.instance import Instance, ProjectType
from skillevo.model.plan import Plan, Schedule

_SLACK = 1e-9

_BySkill = dict[str, dict[str, float]]  # by worker, then by skill


def check(instance: Instance, plan: Plan) -> list[str]:
    """List the ways in which a plan breaks the model (Eqs. 1-18). A sound plan gives ``[]``."""
    violations = list(direction_faults(instance, plan))
    count = len(instance.projects)
    if len(plan.projects) != count:
        return [*violations, f"the plan has {len(plan.projects)} projects, not {count}"]

    workers = {worker.name: worker for worker in instance.workers}
    targets = {target.name: target for target in instance.targets}
    efficiency = {name: dict(worker.efficiency) for name, worker in workers.items()}
    experience = {name: dict(worker.experience) for name, worker in workers.items()}

    def level(name: str, skill: str) -> int:
        if skill not in efficiency.get(name, ()):
            return 0
        return 1 + sum(efficiency[name][skill] >= t - _SLACK for t in instance.level_thresholds)

    def targets_met() -> bool:
        return all(
            level(name, skill) >= wanted
            for name, target in plan.direction.items()
            for skill, wanted in targets[target].levels.items()
        )

    directed = not violations
    met = [directed and targets_met()]
    fees: list[float] = []
    for number, (project_type, schedule) in enumerate(
        zip(instance.projects, plan.projects, strict=True), 1
    ):
        faults = [
            *timing_faults(project_type, schedule),
            *crew_faults(project_type, schedule, efficiency),
            *clashes(schedule),
        ]
        violations += [f"project {number}: {fault}" for fault in faults]

        for name in {name for item in schedule for name in item.crew} & workers.keys():
            fees.append(workers[name].base_wage)
            fees += [instance.wages[level(name, skill) - 1] for skill in efficiency[name]]

        base = {activity.name: activity.duration for activity in project_type.activities}
        worked: Counter[tuple[str, str]] = Counter()
        for item in schedule:
            for pair in item.crew.items():
                worked[pair] += base.get(item.activity, 0)
        for (name, skill), time in worked.items():
            if skill in efficiency.get(name, ()):  # Eq. 4, project by project as it is printed
                growth = (1 + time / experience[name][skill]) ** workers[name].learning_rate
                efficiency[name][skill] = min(1.0, efficiency[name][skill] * growth)
                experience[name][skill] += time
        met.append(directed and targets_met())

    trained = met.index(True) if any(met) else count + 1
    if directed and plan.projects_to_target != trained:
        violations.append(f"projects_to_target is {trained}, not {plan.projects_to_target}")
    cost = math.fsum(fees)
    if not math.isclose(plan.cost, cost, rel_tol=1e-11, abs_tol=1e-6 * (count + 1)):
        violations.append(f"the cost is {cost:.12g}, not {plan.cost:.12g}")
    return violations


def direction_faults(instance: Instance, plan: Plan) -> Iterator[str]:
    """Eqs. 17-18."""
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
    if (end := max(finish.values(), default=0)) > project_type.deadline:
        yield f"it is late, ending at {end} against a deadline of {project_type.deadline}"


def crew_faults(
    project_type: ProjectType, schedule: Schedule, efficiency: _BySkill
) -> Iterator[str]:
    """Eqs. 1 and 13: each activity has the crew that it needs, and lasts as long as they take."""
    activities = {activity.name: activity for activity in project_type.activities}
    for item in (item for item in schedule if item.activity in activities):
        label, activity = f"activity {item.activity!r}", activities[item.activity]
        staffed = Counter(item.crew.values())
        for skill in dict.fromkeys([*activity.demand, *staffed]):
            if staffed[skill] != (needed := activity.demand.get(skill, 0)):
                workers = f"{staffed[skill]} worker{'s' * (staffed[skill] != 1)}"
                yield f"{label} has {workers} in {skill!r}, and needs {needed}"
        rates = []
        for name, skill in item.crew.items():
            if name not in efficiency:
                yield f"{label} has the unknown worker {name!r}"
            elif skill not in efficiency[name]:
                yield f"{label} has {name!r} doing {skill!r}, which they do not hold"
            else:
                rates.append(efficiency[name][skill])
        mean = math.fsum(rates) / len(rates) if rates else 1
        takes = math.ceil(activity.duration / mean - _SLACK)
        if len(rates) == len(item.crew) and item.finish - item.start != takes:
            yield f"{label} lasts {item.finish - item.start}, but its crew takes {takes}"


def clashes(schedule: Schedule) -> Iterator[str]:
    """Eqs. 15-16. An activity of zero duration occupies nobody."""
    busy: dict[str, tuple[float, str]] = defaultdict(lambda: (-math.inf, ""))
    for item in sorted(schedule, key=lambda item: item.start):
        for name in item.crew if item.finish > item.start else ():
            until, other = busy[name]
            if item.start < until:
                yield f"{name!r} is on {other!r} and {item.activity!r} at once, at {item.start}"
            busy[name] = max(busy[name], (item.finish, item.activity))
