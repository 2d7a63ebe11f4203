"""The planner's parts, each against a plain calculation of what it must give."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from makers import awkward_instance

from skillevo import Activity, Instance, ProjectType, Target, Worker, solve
from skillevo.beyond.planner.archive import Archive
from skillevo.beyond.planner.directions import Directions
from skillevo.beyond.planner.line import Line
from skillevo.beyond.planner.network import mirrored
from skillevo.beyond.planner.search import Search
from skillevo.beyond.planner.settings import Settings
from skillevo.beyond.planner.visits import Visitor
from skillevo.model.plan import makespan


def visitor_for(instance):
    return Visitor(Line(instance), Settings(), np.random.default_rng(1), 10**9)


def test_there_are_at_most_35_settings():
    assert len(Settings._fields) <= 35


@pytest.mark.parametrize("settings", [Settings(), Settings(large_size=0)])
def test_the_totals_of_a_solution_are_those_of_the_model(settings):
    """Late solutions too, which never reach the check."""
    for instance in map(awkward_instance, range(40)):
        line = Line(instance)
        archive = Archive(line)
        search = Search(line, archive, settings, [1], 10**9)
        for _ in zip(range(30), search.steps(), strict=False):
            pass
        for number in search.numbers:
            search.visitor.evaluate(number)
        solution = search.visitor.solution
        plan = archive.plan(solution)
        assert solution.cost.sum() == pytest.approx(plan.cost, abs=1e-4)
        assert solution.lateness.tolist() == [
            max(0, makespan(schedule) - project.deadline)
            for schedule, project in zip(plan.projects, instance.projects, strict=True)
        ]


def test_a_crew_is_found_however_far_its_members_must_move():
    """The faster worker of each skill is the one whom the next skill cannot do without."""
    skills = ["a", "b", "c", "d"]
    held = [{"a": 0.5}, {"a": 1, "b": 0.5}, {"b": 1, "c": 0.5}, {"c": 1, "d": 0.5}]
    project = ProjectType("P", 2, [Activity("job", 1, demand=dict.fromkeys(skills, 1))])
    for order in permutations(range(4)):
        workers = [Worker(f"w{n}", held[n], dict.fromkeys(held[n], 1), 0) for n in order]
        visitor = visitor_for(Instance("chain", skills, [], [1], workers, [], [project], ["P"]))
        visitor.begin(0)
        assert [order[worker] for worker in visitor.solution.crew[0]] == [0, 1, 2, 3]


def test_a_mirrored_project_has_the_time_before_each_activity_after_it():
    jobs = [Activity("a", 2), Activity("b", 3, ["a"]), Activity("c", 4, ["b"]), Activity("d", 1)]
    worker = Worker("w", {"s": 1}, {"s": 1}, 0)
    line = Line(Instance("l", ["s"], [], [1], [worker], [], [ProjectType("P", 9, jobs)], ["P"]))
    assert line.projects[0].time_after.tolist() == [7, 4, 0, 0]
    assert mirrored(line.projects[0]).time_after.tolist() == [0, 2, 5, 0]


def test_a_visit_starts_from_its_own_schedule_and_borrows_only_from_its_type():
    kinds = [ProjectType(name, 99, [Activity("job", 5, demand={"s": 1})]) for name in "AB"]
    workers = [Worker(f"w{n}", {"s": 1}, {"s": 1}, 0) for n in range(12)]
    visitor = visitor_for(Instance("line", ["s"], [], [10], workers, [], kinds, list("ABABAB")))
    other = visitor.solution.copy()
    visitor.solution.crew[:, 0], other.crew[:, 0] = range(6), range(6, 12)
    assert visitor._starts(2, []).crew[:, 0].tolist() == [2]
    assert visitor._starts(0, [other]).crew[:, 0].tolist() == [0, 2, 6, 8]
    assert visitor._starts(2, [other]).crew[:, 0].tolist() == [2, 0, 4, 8, 6, 10]


def test_practice_is_worth_the_later_wages_that_its_speed_would_save():
    """The first project doubles the experience, so the second is faster by the root of 2."""
    project = ProjectType("P", 99, [Activity("job", 10, demand={"s": 1})])
    worker = Worker("w", {"s": 0.5}, {"s": 10}, 0.5)
    visitor = visitor_for(Instance("line", ["s"], [], [30], [worker], [], [project], ["P", "P"]))
    visitor.begin(0)
    visitor.begin(1)
    assert visitor._value_of_practice(0)[0, 0] == pytest.approx(30 * (1 - 2**-0.5) / 10)
    assert visitor._value_of_practice(1)[0, 0] == 0


@pytest.mark.parametrize("work_in_a, trainees", [(20, {0, 1}), (10, {2, 3})])
def test_the_trainees_need_no_more_practice_than_there_is_work(work_in_a, trainees):
    """The first two workers each need 8 units in skill a, and the others 12 in skill b."""
    starts = [{"a": 0.6, "b": 0.8}] * 2 + [{"a": 0.8, "b": 0.56}] * 2
    workers = [Worker(f"w{n}", start, {"a": 48, "b": 48}, 1) for n, start in enumerate(starts)]
    targets = [Target(name, {"a": 2, "b": 2}) for name in "XY"]
    jobs = [Activity("x", work_in_a, demand={"a": 1}), Activity("y", 30, demand={"b": 1})]
    project = ProjectType("P", 99, jobs)
    line = Line(Instance("line", ["a", "b"], [0.7], [1, 2], workers, targets, [project], ["P"]))
    plain = Settings(direction_noise=0)
    directions = Directions(line, plain, np.random.default_rng(1))
    assert set(directions.propose(1, np.zeros((2, 4), int))) == trainees


def specialists(seed):
    """Two skills with five holders each, whose wages differ, and jobs that may take no time."""
    rng = np.random.default_rng(seed)
    workers = [
        Worker(f"{skill}{n}", {skill: speed}, {skill: 1}, 0, int(rng.integers(scale)))
        for skill, speed, scale in (("a", 1, 5), ("b", 0.8, 20))
        for n in range(5)
    ]
    jobs = [
        Activity(
            str(n),
            int(rng.integers(5)),
            [str(other) for other in range(n) if rng.random() < 0.15],
            dict(zip("ab", rng.integers(3, size=2).tolist(), strict=True)),
        )
        for n in range(7)
    ]
    project = ProjectType("P", int(0.6 * sum(job.duration for job in jobs)) + 1, jobs)
    return Instance("specialists", ["a", "b"], [], [1], workers, [], [project], ["P"])


def test_levelling_alone_finds_the_cheapest_team():
    cheaper = 0
    for instance in map(specialists, range(20)):
        visitor = visitor_for(instance)
        visitor.begin(0)
        if visitor.solution.lateness.any():
            continue
        first = visitor.solution.cost[0]
        for _ in range(10):
            visitor.level(0)
        exact = solve(instance, "exact")
        assert exact.complete and not visitor.solution.lateness.any()
        assert exact.front == [(0, visitor.solution.cost[0])]
        cheaper += visitor.solution.cost[0] < first
    assert cheaper >= 5


@pytest.mark.parametrize(
    "change",
    [
        {"efficiency": {"b": 0.7}},
        {"efficiency": {"a": 1, "b": 0.8}, "experience": {"a": 1, "b": 1}},
        {"learning_rate": 0.1},
    ],
)
def test_one_worker_who_differs_rules_levelling_out(change):
    instance = specialists(0)
    assert Line(instance).has_interchangeable_workers()
    workers = [*instance.workers[:-1], replace(instance.workers[-1], **change)]
    assert not Line(replace(instance, workers=workers)).has_interchangeable_workers()
