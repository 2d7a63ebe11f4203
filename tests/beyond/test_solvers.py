"""Our own solvers and bounds, against brute force and against proven fronts."""

import _thread
import math
import signal
import sys
import threading
from dataclasses import replace
from functools import cache

import pandas as pd
import pytest
from brute_force import true_front
from makers import awkward_instance, with_deadlines

from skillevo import (
    Activity,
    InputError,
    Instance,
    ProjectType,
    Target,
    Worker,
    build_instance,
    check,
    lower_bounds,
    read_instance,
    solve,
)
from skillevo.beyond.planner import run
from skillevo.beyond.planner.settings import Settings
from skillevo.beyond.planner.visits import Visitor
from skillevo.experiments import beyond
from skillevo.experiments.small import small_instance

TINY = range(48)
ALL_LARGE = Settings(large_size=0)
NO_LEVELLING = Settings(levelling_share=0.0)


@cache
def tiny(seed):
    """Half have awkward features, and half the kind of trade-off that the paper is about."""
    instance = awkward_instance(seed, 3, 2, 3, 3) if seed % 2 else small_instance(seed, 4, 3, 2)
    return instance, true_front(instance)


def planner(instance, evaluations=200_000, **options):
    return solve(instance, evaluations=evaluations, progress=False, **options)


def one_job(workers, duration, deadlines, targets=()):
    kinds = [
        ProjectType(f"P{n}", d, [Activity("job", duration, demand={"s": 1})])
        for n, d in enumerate(deadlines)
    ]
    return Instance(
        "one job", ["s"], [0.7], [1, 1], workers, targets, kinds, [k.name for k in kinds]
    )


def test_the_tiny_instances_include_trade_offs_and_impossible_ones():
    assert {0, 1, 2} <= {len(tiny(seed)[1]) for seed in TINY}


@pytest.mark.parametrize("seed", TINY)
def test_exact_against_brute_force(seed):
    instance, front = tiny(seed)
    result = solve(instance, "exact")
    assert result.front == front
    assert result.complete and all(result.proven)


@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in TINY[1:])])
def test_the_planner_against_brute_force(seed):
    instance, front = tiny(seed)
    assert planner(instance, 600_000 if front else 20_000).front == front


@pytest.mark.parametrize("seed", range(0, 16, 2))
def test_even_coarse_scaling_changes_no_ceiling(monkeypatch, seed):
    monkeypatch.setattr("skillevo.beyond.exact.formulation.SCALE", 20)
    instance, front = tiny(seed)
    assert solve(instance, "exact").front == front


@pytest.mark.parametrize(("efficiency", "cost"), [(0.7, 1), (0.7 - 1e-8, 6)])
def test_a_duration_on_the_edge_of_its_ceiling(efficiency, cost):
    workers = [
        Worker("cheap", {"s": efficiency}, {"s": 1}, 0),
        Worker("fast", {"s": 1}, {"s": 1}, 0, 5),
    ]
    assert solve(one_job(workers, 21, [30]), "exact").front == [(0, cost)]


def test_exact_gives_bounds_when_its_budget_runs_out():
    instance = small_instance(101, 7, 6, 6)
    result = solve(instance, "exact", evaluations=150)
    best = planner(instance).front
    assert not result.complete
    assert all(0 < result.cost_bounds[f1] <= cost for f1, cost in best)
    assert result == solve(instance, "exact", evaluations=150)


@pytest.mark.parametrize("lowest", [100, 200, 2e-6, 2e5])
def test_exact_proves_a_front_whose_wages_have_endless_digits(lowest):
    line = replace(small_instance(2, 4, 3, 2), wages=[lowest * n / 3 for n in (1, 1.3, 1.6)])
    result = solve(line, "exact")
    assert result.front == true_front(line)
    assert result.complete and all(result.proven)
    assert all(result.cost_bounds[f1] == cost for f1, cost in result.front)


def test_exact_refuses_a_large_model(root):
    with pytest.raises(InputError, match="too large for the exact model"):
        solve(read_instance(root / "data/instances/table10-01.json"), "exact")


def test_a_missing_extra_gets_the_install_command(monkeypatch, example):
    monkeypatch.setitem(sys.modules, "ortools.sat.python", None)
    with pytest.raises(ModuleNotFoundError, match=r"pip install .*\[exact\]"):
        solve(example, "exact")


def test_an_old_or_tools_is_named(monkeypatch, example):
    monkeypatch.delattr("ortools.sat.python.cp_model.CpSolver.deterministic_time")
    with pytest.raises(ImportError, match="OR-Tools 9.15 or later"):
        solve(example, "exact")


def raise_interrupt(*_):
    raise KeyboardInterrupt


@pytest.mark.parametrize("handler", [signal.default_int_handler, raise_interrupt])
def test_ctrl_c_stops_the_exact_solver_inside_a_step_and_keeps_its_plan(monkeypatch, handler):
    from ortools.sat.python import cp_model

    class PressCtrlC(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            if not pressed:
                pressed.append(_thread.interrupt_main())

    pressed, plain = [], cp_model.CpSolver.solve
    monkeypatch.setattr(cp_model.CpSolver, "solve", lambda *both: plain(*both, PressCtrlC()))
    instance, before = small_instance(101, 7, 6, 6), signal.signal(signal.SIGINT, handler)
    try:
        result = solve(instance, "exact", evaluations=30_000)  # its first step may take a third
    finally:
        assert signal.signal(signal.SIGINT, before) is handler
    assert result.interrupted and result.evaluations < 3_000 and not result.complete
    assert 0 < result.cost_bounds[-1] < result.plans[-1].cost


@pytest.mark.slow
def test_the_stored_proven_fronts_bound_and_are_found(root):
    proofs = pd.read_csv(root / "data/results/studies/proofs.csv")
    paths = sorted((root / "data/instances/small").glob("*.json"))
    assert len(paths) >= 20
    sample = [path.stem for path in paths[::7]]
    found_now = 0
    for instance in map(read_instance, paths):
        rows = proofs[proofs.instance == instance.name]
        front, bounds = (
            list(zip(rows.projects_to_target, rows.cost, strict=True)),
            lower_bounds(instance),
        )
        assert len(front) > 1 and rows.proven.all()
        assert bounds.projects_to_target <= front[0][0] and bounds.cost <= front[-1][1]
        assert all(bounds.costs[f1] <= cost for f1, cost in front)
        if instance.name in sample:
            found_now += planner(instance, beyond.QUICK.evaluations).front == front
    assert found_now >= len(sample) - 1
    runs = pd.read_csv(root / "data/results/studies/small.csv").query("method == 'planner'")
    found = beyond.distances(runs, proofs)["whole front"]
    assert found.mean() >= 0.95
    assert f"{found.sum()} of {len(found)} runs" in (root / "docs/performance.md").read_text(
        "utf-8"
    )


def test_the_planner_is_the_default_spends_its_budget_and_repeats(line):
    result = planner(line, 123_456)
    assert (result.algorithm, result.evaluations) == ("planner", 123_456)
    assert result == planner(line, 123_456) != planner(line, 123_456, seed=2)


def test_the_planner_beats_hmotlbo(line):
    ours = planner(line, 1_000_000).front
    theirs = solve(line, "hmotlbo").front
    assert theirs
    for f1, cost in theirs:
        assert any(f <= f1 and c < cost for f, c in ours)


@pytest.mark.slow
def test_the_planner_on_larger_awkward_instances():
    results = [(i, planner(i, 20_000)) for i in map(awkward_instance, range(120))]
    results += [(i := awkward_instance(1, 70, 8, 70, 2), planner(i, 5_000))]
    assert all(check(instance, plan) == [] for instance, result in results for plan in result.plans)
    assert all(bool(result.plans) != bool(result.reason) for _, result in results)
    assert sum(bool(result.plans) for _, result in results) > 80


def test_the_planner_trains_a_worker_when_a_later_deadline_needs_it():
    workers = [
        Worker("cheap", {"s": 0.6}, {"s": 1}, 0),
        Worker("keen", {"s": 0.5}, {"s": 10}, 1, 9),
    ]
    assert planner(one_job(workers, 5, [99, 99, 5])).front == [(0, 30)]


@pytest.mark.slow
def test_the_planner_trains_where_small_teams_leave_projects_a_little_late():
    readings = {"wage_premium": 2.071, "training_share": 0.203, "deadline_slack": 0.965}
    line = build_instance(10, 18, seed=10145, largest_demand=1, **readings)
    soonest = planner(line, 1_000_000).front[0][0]
    assert soonest == lower_bounds(line).projects_to_target == 5


@pytest.mark.slow
def test_the_team_search_on_awkward_instances():
    instances = [*map(awkward_instance, range(60)), awkward_instance(1, 70, 8, 70, 2)]
    annealed = [bool(planner(instance, 20_000).plans) for instance in instances]
    results = [planner(instance, 20_000, _settings=ALL_LARGE) for instance in instances]
    for instance, result in zip(instances, results, strict=True):
        assert all(check(instance, plan) == [] for plan in result.plans)
    assert sum(bool(result.plans) for result in results) >= sum(annealed) - 1 > 30


@pytest.mark.slow
@pytest.mark.parametrize("settings", [Settings(), NO_LEVELLING])
def test_a_large_project_is_packed_into_its_least_team(settings):
    """Two stages of 60 jobs, each after all of the one before, fill 4 workers exactly."""
    first = [Activity(f"a{n}", 1 + n % 5, demand={"s": 1}) for n in range(60)]
    names = [activity.name for activity in first]
    second = [replace(a, name=f"b{a.name}", predecessors=names) for a in first]
    workers = [Worker(f"w{n}", {"s": 1}, {"s": 1}, 0, n) for n in range(9)]
    project = ProjectType("P", 90, first + second)
    line = Instance("stages", ["s"], [], [10], workers, [], [project], ["P"] * 2)
    assert planner(line, _settings=settings).front == [(0, 92)] and lower_bounds(line).cost == 92


def crew_jobs(sizes, durations, deadline, workers):
    """Independent jobs, for workers who cost 10, 11, 12, ..."""
    jobs = [
        Activity(f"a{n}", duration, demand={"s": size})
        for n, (size, duration) in enumerate(zip(sizes, durations, strict=True))
    ]
    staff = [Worker(f"w{n}", {"s": 1}, {"s": 1}, 0, n) for n in range(workers)]
    return Instance("crews", ["s"], [], [10], staff, [], [ProjectType("P", deadline, jobs)], ["P"])


@pytest.mark.parametrize("settings", [Settings(), NO_LEVELLING])
@pytest.mark.slow
def test_crews_of_mixed_sizes_are_packed_side_by_side(settings):
    """Jobs of equal length pair up as 5 + 1, 4 + 2 and 3 + 3, and so fill 6 workers exactly."""
    durations = [2 + n // 6 for n in range(60)]
    line = crew_jobs([5, 4, 3, 1, 2, 3] * 10, durations, sum(durations) // 2, 12)
    assert planner(line, _settings=settings).front == [(0, sum(range(10, 16)))]


@pytest.mark.parametrize("settings", [Settings(), NO_LEVELLING])
def test_a_team_of_more_than_64_is_trimmed_too(settings):
    line = crew_jobs([22] * 60, [1] * 60, 20, 80)
    assert planner(line, _settings=settings).front == [(0, sum(range(10, 76)))]


def test_a_versatile_worker_moves_aside_to_complete_a_crew():
    people = [("ab", 1), ("a", 2), ("ab", 3), ("a", 4), ("b", 50), ("b", 60)]
    staff = [
        Worker(f"w{n}", dict.fromkeys(held, 1), dict.fromkeys(held, 1), 0, wage)
        for n, (held, wage) in enumerate(people)
    ]
    jobs = [Activity(f"j{n}", n % 3, demand={"a": 1, "b": 1}) for n in range(180)]
    line = Instance("pairs", ["a", "b"], [], [0], staff, [], [ProjectType("P", 90, jobs)], ["P"])
    assert planner(line).front == [(0, 1 + 2 + 3 + 4)]


def test_among_equal_plans_the_team_is_steady():
    twins = [Worker(f"w{n}", {"s": 1}, {"s": 1}, 0) for n in range(6)]
    for seed in range(3):
        (plan,) = planner(one_job(twins, 3, [9] * 8), 20_000, seed=seed).plans
        assert plan.roster().worker.nunique() == 1


def test_a_time_limit_uses_every_core_and_a_budget_does_not_depend_on_them(line, monkeypatch):
    alone, improve, threads = planner(line, 50_000), Visitor.improve, set()

    def noted(*arguments):
        threads.add(threading.get_ident())
        improve(*arguments)

    monkeypatch.setattr(run, "cpu_count", lambda: 3)
    monkeypatch.setattr(Visitor, "improve", noted)
    assert planner(line, 50_000) == alone and len(threads) == 1
    assert planner(line, None, seconds=1).plans and len(threads) == 3


def test_a_time_limit_ends_the_run(line):
    assert planner(line, 10**12, seconds=0.05).evaluations < 10**12


def test_ctrl_c_returns_the_plans_so_far(line, monkeypatch):
    visit = Visitor.improve

    def interrupt(search, *arguments):
        visit(search, *arguments)
        if search.evaluations > 50_000:
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Visitor, "improve", interrupt)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    result = planner(line, 10**12)
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
    assert result.plans and result.evaluations < 60_000 and result.interrupted


def test_progress_is_shown(line, capsys, monkeypatch):
    monkeypatch.setattr("skillevo.beyond.planner.run.QUIET_SECONDS", 0)
    solve(line, evaluations=10_000)
    assert "planner:" in capsys.readouterr().err


def test_a_late_project_is_named_with_its_overrun():
    instance = one_job([Worker("slow", {"s": 0.5}, {"s": 1}, 0)], 5, [10, 7])
    assert "project 2 (P1) ends 3 after its deadline of 7" in planner(instance, 5_000).reason
    assert lower_bounds(instance).cost == math.inf
    assert "proven" in solve(instance, "exact").reason


def test_training_that_the_deadlines_forbid_is_explained():
    workers = [Worker("fast", {"s": 1}, {"s": 1}, 0), Worker("slow", {"s": 0.5}, {"s": 10}, 1)]
    instance = one_job(workers, 5, [5, 5], [Target("a", {"s": 2}), Target("b", {"s": 2})])
    assert "slow lacks 4 time units of practice in s" in planner(instance, 20_000).shortfall
    assert planner(with_deadlines(instance, lambda _: 10), 20_000).shortfall == ""


def test_the_bound_on_f1_names_the_skill_and_the_amount():
    pupil = Worker("a", {"s": 0.5}, {"s": 20}, 1)  # needs 8, and a project offers 5
    one = one_job([pupil], 5, [99] * 3, [Target("T", {"s": 2})])
    assert lower_bounds(one).projects_to_target == 2
    assert "'a', would still lack 3 time units of practice in 's'" in lower_bounds(one).reason
    two = replace(
        one,
        workers=[pupil, replace(pupil, name="b")],
        targets=[*one.targets, Target("U", {"s": 2})],
    )
    assert lower_bounds(two).projects_to_target == 4
    assert lower_bounds(two).reason == (
        "within 3 projects, the targets need at least 16 time units of practice in 's' and the "
        "work offers 15, which is 1 too few"
    )
    hopeless = lower_bounds(replace(one, workers=[replace(pupil, learning_rate=0)]))
    assert hopeless.projects_to_target == 4
    assert hopeless.reason.endswith("'a', does not learn 's' fast enough ever to get there")


def test_a_single_time_unit_is_named_in_the_singular():
    pupil = Worker("a", {"s": 0.5}, {"s": 20}, 1)  # needs 8, and a project offers 7
    line = one_job([pupil], 7, [99] * 2, [Target("T", {"s": 2})])
    assert "lack 1 time unit of practice" in lower_bounds(line).reason
