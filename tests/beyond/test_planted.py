"""Every bound admits a valid plan that was planted in a random line.

Set SKILLEVO_PLANTED_LINES to try more lines than a quick test can.
"""

import os
from dataclasses import replace
from graphlib import TopologicalSorter

import numpy as np
import pytest

from skillevo import Activity, Instance, ProjectType, Target, Worker, check, lower_bounds, solve
from skillevo.beyond.bounds.careers import Careers
from skillevo.beyond.bounds.periods import Detail
from skillevo.beyond.bounds.stages import HeldSkills, Stages
from skillevo.model.errors import InputError
from skillevo.model.learning import Workforce, level
from skillevo.model.plan import earliest_schedule, learn_from, makespan, workforces
from skillevo.model.training import Training

LINES = int(os.environ.get("SKILLEVO_PLANTED_LINES", 240))
KINDS = [
    "ordinary",
    "one holder for each skill",
    "no spare worker",
    "deadline equal to the makespan",
    "no learning",
    "no wages",
    "huge wages",
    "wages with endless digits",
]
SHARE_OF_OTHER_KINDS = 0.25  # a line of one kind also has the trait of each other kind this often


def planted(seed):
    """A line and a valid plan. The deadlines and the targets are fitted to the plan."""
    rng = np.random.default_rng(seed)
    kind = KINDS[seed % len(KINDS)]
    traits = {kind}
    if kind != "ordinary":
        traits |= {other for other in KINDS[1:5] if rng.random() < SHARE_OF_OTHER_KINDS}
    line = _untimed_line(rng, traits)
    workforce, schedules = Workforce(line), []
    for project in line.projects:
        by_name = {activity.name: activity for activity in project.activities}
        order = TopologicalSorter({name: a.predecessors for name, a in by_name.items()})
        steps = [(by_name[n], _crew(rng, line, by_name[n])) for n in order.static_order()]
        schedules.append(earliest_schedule(workforce, steps))
        learn_from(workforce, project, schedules[-1])
    types = []
    for project in line.project_types:
        own = [s for s, name in zip(schedules, line.sequence, strict=True) if name == project.name]
        slack = 0 if "deadline equal to the makespan" in traits else int(rng.integers(0, 12))
        types.append(replace(project, deadline=max(map(makespan, own), default=0) + slack))
    line = replace(line, project_types=types, targets=_reached(rng, line, schedules))
    return line, Training(line).plan(schedules)


def _untimed_line(rng, traits):
    skills = [f"s{number}" for number in range(rng.integers(1, 4))]
    thresholds = [[], [0.7], [0.6, 0.8], [0.7, 0.9, 1.0]][rng.integers(4)]
    if "one holder for each skill" in traits:
        holdings = [[skill] for skill in skills]
        if len(skills) > 1 and rng.random() < 0.3:
            holdings = [holdings[0] + holdings[1], *holdings[2:]]
    else:
        holdings = [
            [skill for skill in skills if rng.random() < 0.5] or [skills[rng.integers(len(skills))]]
            for _ in range(rng.integers(1, 6))
        ]
    unit = rng.choice([1, 1, 0.1, 2.5])
    if "no wages" in traits:
        unit = 0
    elif "huge wages" in traits:
        unit = rng.choice([1e6 + 0.01, 1e9, 1e10 / 3, 1e10])
    elif "wages with endless digits" in traits:
        unit = rng.choice([1 / 3, 2 / 7, 1e-7 / 3])
    workers = [
        Worker(
            f"w{number}",
            {skill: int(rng.integers(30, 101)) / 100 for skill in held},
            {skill: int(rng.integers(2, 80)) / 2 for skill in held},
            learning_rate=0 if "no learning" in traits else rng.choice([0.1, 0.3, 0.7, 1]).item(),
            base_wage=float(unit * rng.choice([0, 0, 7, 100])),
        )
        for number, held in enumerate(holdings)
    ]
    wages = rng.integers(0, 20, len(thresholds) + 1) * unit
    if rng.random() < 0.8:
        wages.sort()
    types = [
        ProjectType(name, 1, _activities(rng, workers, "no spare worker" in traits))
        for name in "AB"
    ]
    sequence = rng.choice(["A", "B"], rng.integers(1, 13), p=[0.8, 0.2]).tolist()
    return Instance("planted", skills, thresholds, wages.tolist(), workers, [], types, sequence)


def _activities(rng, workers, needs_everybody):
    activities = []
    for number in range(rng.integers(1, 6)):
        demand = {}
        share = 1 if needs_everybody and number == 0 else rng.choice([0.2, 0.5, 0.8])
        for worker in workers:
            if rng.random() < share:
                skill = rng.choice(list(worker.efficiency)).item()
                demand[skill] = demand.get(skill, 0) + 1
        before = [f"a{other}" for other in range(number) if rng.random() < 0.4]
        activities.append(Activity(f"a{number}", int(rng.integers(0, 10)), before, demand))
    return activities


def _crew(rng, line, activity):
    """Draw until the slots are filled. The first workers are favoured, so that teams are small."""
    slots = [skill for skill, count in activity.demand.items() for _ in range(count)]
    order = list(range(len(line.workers)))
    while True:
        if rng.random() < 0.5:
            rng.shuffle(order)
        crew = dict(zip([line.workers[index].name for index in order], slots, strict=False))
        if all(name in line.holders[skill] for name, skill in crew.items()):
            return crew


def _reached(rng, line, schedules):
    """Targets that ask for just the levels which some workers have after one of the projects."""
    *_, workforce = workforces(line, schedules[: rng.integers(1, len(schedules) + 1)])
    return [
        Target(f"like {name}", {s: level(e, line.level_thresholds) for s, e in held.items()})
        for name, held in workforce.efficiency.items()
        if rng.random() < 0.6
    ]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_the_lower_bounds_admit_a_planted_plan(kind):
    beaten, tight = [], 0
    seeds = range(KINDS.index(kind), LINES, len(KINDS))
    for seed in seeds:
        line, plan = planted(seed)
        assert not check(line, plan)
        bounds = lower_bounds(line)
        bound = bounds.costs[plan.projects_to_target]
        if bound > plan.cost or bounds.projects_to_target > plan.projects_to_target:
            beaten.append(seed)
        tight += bound >= 0.99 * plan.cost
    print(f"{kind}: {len(beaten)} of {len(seeds)} bounds beaten, and {tight} within 1% of the plan")
    assert not beaten
    assert tight, "a bound of 0 would pass"


def _as_solution(line, plan, careers, detail):
    """The values that docs/bounds.md gives the variables for a plan, after the constant 1."""
    held, stages, later = careers.held, careers.stages, careers.stages.later
    values = np.append(1.0, np.zeros(careers.programme.width))
    workers = [worker.name for worker in line.workers]
    number = {(worker.name, skill): n for n, (worker, skill) in enumerate(held.named)}
    gained, practice = np.zeros(len(number)), np.zeros(len(later))
    projects = iter(zip(line.projects, plan.projects, strict=True))

    def note(progress):
        room = stages.low[later] - 1 - gained[stages.held_skill[later]]
        values[progress.reached.columns] = room < 0
        values[progress.practice.columns] = practice
        values[progress.room.columns] = np.maximum(room, 0)

    def add_project(period, batch, slots, project, schedule):
        now = gained[stages.held_skill]
        stage = np.flatnonzero((stages.low <= now) & (now <= stages.top))  # By held skill.
        speed, before = held.speed(held.every, gained), gained.copy()
        for worker in {workers.index(name) for item in schedule for name in item.crew}:
            own = np.flatnonzero(held.worker == worker)
            values[batch.paid.columns[worker]] += 1
            values[period.paid.columns[stage[own]]] += 1
            values[period.fastest.columns[stage[own[speed[own].argmax()]]]] += 1
        activities = {activity.name: activity for activity in project.activities}
        for item in schedule:
            activity = activities[item.activity]
            crew = [number[member] for member in item.crew.items()]
            gained[crew] += activity.duration
            if len(crew) <= 1:
                values[period.alone.columns[stage[crew]]] += activity.duration
                continue
            values[period.in_crews.columns[stage[crew]]] += activity.duration
            delay = max(0, activity.duration / speed[crew].mean() - activity.duration)
            values[period.delay.columns[stage[crew]]] += delay
            if slots:
                demand = {skill: activity.demand.get(skill, 0) for skill in line.skills}
                kind = batch.work.demand.tolist().index(list(demand.values()))
                share = 1 / sum(other.demand == activity.demand for other in project.activities)
                if batch.work.durations[kind]:
                    share = activity.duration / batch.work.durations[kind]
                filled = (slots.kind == kind) & np.isin(slots.stage, stage[crew])
                values[slots.filled.columns[filled]] += share
        below = now[later] < stages.low[later]
        practice[below] += (gained - before)[stages.held_skill[later[below]]]

    note(careers.periods[0].before)
    for period in careers.periods:
        for index, batch in enumerate(period.batches):
            slots = period.slots[index] if detail.crews else None
            for _ in range(batch.length):
                add_project(period, batch, slots, *next(projects))
        note(period.after)
    if careers.choice:
        trains = [plan.direction.get(name) == t.name for t in line.targets for name in workers]
        values[careers.choice.trains.columns] = trains
    return values


@pytest.mark.parametrize("crews", [True, False])
@pytest.mark.slow
def test_a_planted_plan_meets_each_constraint_of_the_programme(crews):
    for seed in range(LINES // 4):
        line, plan = planted(seed)
        held = HeldSkills(Training(line))
        detail = Detail(Stages(held, 0.1), frozenset({1, 4}), crews, timed=True)
        careers = Careers(held, detail, plan.projects_to_target)
        values, programme = _as_solution(line, plan, careers, detail), careers.programme
        for name, (sums, equal) in programme.blocks:
            excess = sums.matrix(len(values)) @ values
            assert ((abs(excess) if equal else excess) <= 1e-9).all(), (seed, name)
        assert (values[1:] <= np.concatenate(programme.limits) + 1e-9).all(), seed
        cost = np.concatenate(programme.costs) @ values[1:]
        assert cost == pytest.approx(plan.cost, rel=1e-12, abs=1e-5), seed


@pytest.mark.parametrize("seed", [3646, 4230, 5662, 11518, 13174, 14150])
def test_a_bound_admits_a_huge_cost_that_floats_add_up_too_low(seed):
    line, plan = planted(seed)
    bound = lower_bounds(line).costs[plan.projects_to_target]
    assert plan.cost * (1 - 1e-13) <= bound <= plan.cost


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_the_exact_solver_admits_a_planted_plan(kind):
    solved = 0
    for seed in range(KINDS.index(kind), LINES // 2, len(KINDS)):
        line, plan = planted(seed)
        try:
            result = solve(line, "exact", evaluations=200)
        except InputError as error:
            assert kind == "huge wages" and "too many digits" in str(error)
        else:
            assert result.cost_bounds[plan.projects_to_target] <= plan.cost, seed
            solved += 1
    assert solved
