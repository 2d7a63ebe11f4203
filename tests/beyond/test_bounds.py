"""The lower bounds never exceed the truth, and see what they are meant to see."""

import math
import re
from dataclasses import replace

import pytest
from brute_force import true_front
from makers import awkward_instance, with_deadlines

from skillevo import Activity, Instance, ProjectType, Target, Worker, lower_bounds, solve
from skillevo.beyond.bounds.careers import Careers
from skillevo.beyond.bounds.periods import Detail
from skillevo.beyond.bounds.stages import HeldSkills, Stages
from skillevo.beyond.bounds.teams import least_pace
from skillevo.experiments.small import small_instance
from skillevo.model.training import Training

CHANGES = {
    "as drawn": lambda i: i,
    "falling wages": lambda i: replace(i, wages=sorted(i.wages, reverse=True)),
    "flat wages": lambda i: replace(i, wages=[7.5] * len(i.wages)),
    "no learning": lambda i: replace(i, workers=[replace(w, learning_rate=0) for w in i.workers]),
    "tight deadlines": lambda i: with_deadlines(i, lambda deadline: deadline * 4 // 5),
}


def assert_below(instance, front):
    """For the bounds that users get, and for the programme in every degree of detail."""
    bounds, held = lower_bounds(instance), HeldSkills(Training(instance))
    assert len(bounds.costs) == len(instance.projects) + 2 and bounds.costs[-1] == bounds.cost
    assert list(bounds.costs) == sorted(bounds.costs, reverse=True)
    for f1, cost in front:
        assert bounds.projects_to_target <= f1 and bounds.costs[f1] <= cost + 1e-6
        for step, cuts, crews in [(0.05, range(1, 9), True), (0.0, (), False)]:
            detail = Detail(Stages(held, step), frozenset(cuts), crews, timed=True)
            assert Careers(held, detail, f1).programme.least() <= cost + 1e-6
    return sum(bounds.costs[f1] >= cost - 1e-4 for f1, cost in front)


@pytest.mark.slow
@pytest.mark.parametrize("change", CHANGES)
def test_against_brute_force(change):
    """The awkward instances have zero durations, and activities that need nobody or everybody."""
    drawn = [awkward_instance(100 + seed, 3, 2, 3, 3) for seed in range(16)]
    drawn += [small_instance(100 + seed, 4, 3, 2) for seed in range(6)]
    exact = sum(assert_below(i, true_front(i)) for i in map(CHANGES[change], drawn))
    assert exact


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.slow
def test_against_the_planner_on_larger_instances(seed):
    instance = awkward_instance(seed, 7, 3, 12, 4)
    instance = with_deadlines(instance, lambda deadline: deadline * (6 + seed % 5) // 10)
    assert_below(instance, solve(instance, evaluations=30_000, progress=False).front)


def line_of(workers, activities, deadline, projects, wages=(10, 30), targets=()):
    project = ProjectType("P", deadline, activities)
    return Instance("line", ["s"], [0.7], wages, workers, targets, [project], ["P"] * projects)


def test_work_forces_pay_rises_and_training_has_a_price():
    pupil = Worker("pupil", {"s": 0.5}, {"s": 20}, 1)  # reaches level 2 after two projects
    job = [Activity("job", 5, demand={"s": 1})]
    assert lower_bounds(line_of([pupil], job, 99, 6)).cost >= 2 * 10 + 3.5 * 30
    cheap = Worker("cheap", {"s": 0.5}, {"s": 1}, 0)
    line = line_of(
        [replace(pupil, base_wage=4), cheap], job, 99, 3, targets=[Target("T", {"s": 2})]
    )
    assert lower_bounds(line).costs == (math.inf, math.inf, 38, 38, 30)


def test_one_person_can_only_work_until_the_deadline():
    workers = [Worker(name, {"s": 0.5}, {"s": 40}, 1) for name in "abcd"]  # each needs 16
    jobs = [Activity(f"job{n}", 5, demand={"s": 1}) for n in range(4)]
    bounds = lower_bounds(line_of(workers, jobs, 10, 6, targets=[Target("T", {"s": 2})]))
    assert bounds.projects_to_target == 3 and "until the deadline" in bounds.reason


def test_the_page_and_the_code_name_the_same_constraints_in_the_same_order(root):
    page = (root / "docs/bounds.md").read_text("utf-8")
    written = re.findall(r"^\*\*`(\w+)`\*\*(?:.+\n)+\n\$\$", page, re.MULTILINE)
    assert written == [name for name in vars(Careers) if not name.startswith("_")]

    pupil, job = Worker("pupil", {"s": 0.5}, {"s": 20}, 1), [Activity("job", 5, demand={"s": 1})]
    built = set()
    for deadline, crews in [(99, True), (99, False), (5, True)]:  # Nobody can do the job in 5.
        line = line_of([pupil], job, deadline, 3, targets=[Target("T", {"s": 2})])
        held = HeldSkills(Training(line))
        detail = Detail(Stages(held, 0), frozenset(), crews, timed=True)
        built |= {name for name, _ in Careers(held, detail, 2).programme.blocks}
    assert built == set(written)


def test_the_least_team_of_a_project():
    def pace(deadline, *activities):
        project = ProjectType("P", deadline, activities)
        return least_pace(project, [activity.duration for activity in activities])

    rush = [Activity(f"job{n}", 2, ["wait"], {"s": 1}) for n in range(6)]
    assert pace(12, Activity("wait", 8), *rush)[:2] == pytest.approx((3, 3))
    assert pace(9, Activity("wait", 8), *rush).size == math.inf
    other = Activity("other", 12, demand={"t": 1})
    assert pace(12, Activity("wait", 8), *rush, other).holders == {"s": 3, "t": 1}
    crews = [Activity(f"job{n}", 4, demand={"s": 3}) for n in range(3)]
    assert pace(11, *crews).size == 6  # two must overlap, although four workers have the time
    checks = [Activity(f"check{n}", 4, [job.name for job in crews], {"s": 1}) for n in range(5)]
    assert pace(16, *crews, *checks).size == 5
    assert pace(15, *crews, *checks).size == 6  # or the checks would start too late
