"""``Problem``: the same scores as the readable decoder, a strict budget, and clear refusals."""

import multiprocessing
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from makers import awkward_instance

from skillevo import (
    Chromosome,
    InputError,
    InputNote,
    Problem,
    Rules,
    check,
    decode,
    example_instance,
    solve,
    trace,
)
from skillevo.compiled.problem import BudgetSpent
from skillevo.model.plan import makespan
from skillevo.model.result import non_dominated
from skillevo.paper.decoder import key_range


def scored(instance, plan):
    pairs = zip(plan.projects, instance.projects, strict=True)
    lateness = sum(max(0, makespan(schedule) - project.deadline) for schedule, project in pairs)
    return [lateness, plan.projects_to_target, plan.cost]


@pytest.mark.parametrize("seed", range(25))
def test_scores_and_the_result_are_those_of_the_readable_decoder(seed):
    instance, rng = awkward_instance(seed), np.random.default_rng(seed)
    problem = Problem(instance)
    directions = problem.random(12, rng)[1]
    keys = rng.random((12, problem.length))
    keys[:2] = [[0], [1]]
    plans = [
        decode(instance, problem.chromosome(*member))
        for member in zip(keys, directions, strict=True)
    ]
    assert problem.evaluate(keys, directions).tolist() == [scored(instance, p) for p in plans]
    on_time = non_dominated(plan for plan in plans if not check(instance, plan))
    assert problem.result().front == [(plan.projects_to_target, plan.cost) for plan in on_time]
    assert problem.result().evaluations == 12


@pytest.mark.parametrize("key", [0.2, 0.4, 0.6, 0.8, 1 / 3, 2 / 3, 0.1, 0.3])
def test_a_key_on_an_edge_picks_as_it_does_on_paper(line, key):
    problem = Problem(line)
    direction = problem.random(1, 1)[1][0]
    rounded = problem.chromosome(np.full(problem.length, key), direction)
    typed = Chromosome(direction, [np.full(block.shape, key) for block in rounded.keys])
    assert decode(line, rounded, "cost") == decode(line, typed, "cost")


def test_the_budget_is_never_overdrawn(example):
    problem = Problem(example, evaluations=5)
    members = problem.random(3, 1)
    assert np.isfinite(problem.evaluate(*members)).all() and problem.remaining == 2
    assert np.isinf(problem.evaluate(*members)).all(axis=1).tolist() == [False, False, True]
    with pytest.raises(InputError, match="all 5 evaluations are used"):
        problem.evaluate(*members)
    assert (problem.used, problem.remaining, problem.result().evaluations) == (5, 0, 5)


def test_arrays_of_any_layout_are_read_and_left_alone(example):
    problem = Problem(example)
    keys, directions = problem.random(6, 1)
    scores, front = problem.evaluate(keys, directions), problem.result().front
    frozen = keys.astype(float)
    frozen.flags.writeable = False
    for same in (keys.tolist(), np.asfortranarray(keys), frozen, keys.astype(">f8")):
        assert (problem.evaluate(same, directions.astype(np.float32)) == scores).all()
    assert (problem.evaluate(keys[::-2], directions[::-2].tolist()) == scores[::-2]).all()
    assert problem.evaluate(*problem.random(0, 1)).shape == (0, 3)
    keys[:], directions[:] = 0, 0
    assert problem.result().front == front != []


GOOD, DIRECTION = [0.5] * 24, [0, 1, 2, 0, 0]


@pytest.mark.parametrize(
    ("keys", "directions", "message"),
    [
        (GOOD, [DIRECTION], r"shape \(members, 24\), not \(24,\); for one member, pass \[keys\]"),
        ([GOOD[1:]], [DIRECTION], r"keys must have the shape \(members, 24\), not \(1, 23\)"),
        ([GOOD, GOOD[1:]], [DIRECTION] * 2, "its rows differ"),
        ([["a"] * 24], [DIRECTION], "keys must hold real numbers"),
        ([GOOD], None, "directions must hold real numbers"),
        ([GOOD], [DIRECTION[1:]], r"directions must have the shape \(members, 5\)"),
        ([GOOD] * 2, [DIRECTION], "keys has 2 rows and directions has 1"),
        ([GOOD, [*GOOD[1:], 1.01]], [DIRECTION] * 2, r"keys\[1, 23\] is 1.01"),
        (
            [[np.nan, *GOOD[1:]]],
            [DIRECTION],
            r"keys\[0, 0\] is nan, .* clipping will not mend it.*nan_to_num",
        ),
        ([[1 + 2e-16, *GOOD[1:]]], [DIRECTION], r"is 1\.0000000000000002, and must be"),
        ([GOOD], [[0, 1 + 1e-9, 2, 0, 0]], r"whole numbers, not 1\.000000001"),
        ([[-1e-60, *GOOD[1:]]], [DIRECTION], r"keys\[0, 0\] is -1e-60"),
        ([GOOD] * 2, [DIRECTION, [0, 0, 2, 0, 1]], r"directions\[1\]: 'W5' cannot train for 'T1'"),
        ([GOOD], [[1, 1, 2, 0, 0]], "'T1' needs exactly one worker, and has 2"),
        ([GOOD], [[0, 1, 0, 0, 0]], "'T2' needs exactly one worker, and has 0"),
        ([GOOD], [[0, 1, 2, 3, 0]], "'W4' has 3, which is not from 0 to 2"),
        ([GOOD], [[-1, 1, 2, 0, 0]], "'W1' has -1"),
        ([GOOD], [[0, 1.5, 2, 0, 0]], "whole numbers, not 1.5"),
        ([GOOD], [[np.inf, 1, 2, 0, 0]], "whole numbers, not inf"),
    ],
)
def test_a_bad_batch_is_refused_and_costs_nothing(example, keys, directions, message):
    problem = Problem(example)
    with pytest.raises(InputError, match=message):
        problem.evaluate(keys, directions)
    assert problem.used == 0 and "no on-time plan" in problem.result().reason


def test_other_bad_arguments(example):
    problem = Problem(example)
    for call, message in [
        (lambda: Problem("line.json"), "expected an Instance"),
        (lambda: Problem(example, evaluations=0), "evaluations must be"),
        (lambda: problem.random(2, "seed"), "rng, if not a Generator, must be"),
        (lambda: problem.chromosome([GOOD], DIRECTION), r"shape \(24,\), for one member"),
        (lambda: problem.choices(GOOD, DIRECTION, 2, "worker"), "project must be"),
        (lambda: problem.choices(GOOD, DIRECTION, 1, "skill"), "kind must be"),
    ]:
        with pytest.raises(InputError, match=message):
            call()


@pytest.mark.parametrize("kind", ["activity", "worker"])
@pytest.mark.parametrize("project", [1, 4])
def test_choices_are_the_traced_picks_that_had_an_alternative(kind, project):
    instance = example_instance(4)
    problem = Problem(instance)
    (keys,), (direction,) = problem.random(1, project)
    picks = trace(instance, problem.chromosome(keys, direction))[1]
    expected = [
        (24 * pick.project + 6 * pick.row + pick.column, *key_range(pick, pick.chosen))
        for pick in picks
        if (pick.project + 1, pick.kind) == (project, kind)
        and (np.count_nonzero(pick.gaps) or len(pick.candidates)) > 1
    ]
    assert np.allclose(problem.choices(keys, direction, project, kind), expected) and expected
    assert problem.used == 0


def test_threads_get_the_scores_the_choices_and_the_count_of_a_serial_run(easy):
    serial, shared = Problem(easy), Problem(easy)
    keys, directions = serial.random(2_000, 1)

    def work(problem, row):
        score = problem.evaluate(keys[row : row + 1], directions[row : row + 1])[0].tolist()
        return score, problem.choices(keys[row], directions[row], 3, "worker")

    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda row: work(shared, row), range(2_000)))
    assert found == [work(serial, row) for row in range(2_000)]
    assert shared.used == 2_000 and shared.result().front == serial.result().front


def test_threads_never_overdraw_the_budget(easy):
    problem = Problem(easy, evaluations=1_001)

    def spend(seed):
        scored = 0
        with pytest.raises(BudgetSpent):
            while True:
                scored += np.isfinite(problem.evaluate(*problem.random(3, seed))[:, 0]).sum()
        return scored

    with ThreadPoolExecutor(4) as pool:
        assert sum(pool.map(spend, range(4))) == 1_001 == problem.used


@pytest.mark.parametrize("algorithm", ["hmotlbo", "nsga2", "masg", "random", "planner"])
def test_searches_in_threads_share_no_workspace(easy, algorithm):
    quiet = {"progress": False} if algorithm == "planner" else {}

    def search(seed):
        return solve(easy, algorithm, seed=seed, evaluations=2_000, **quiet)

    serial = list(map(search, range(4)))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(search, range(4))) == serial


def test_a_copy_works_and_says_once_that_it_counts_for_itself(example):
    problem = Problem(example)
    with pytest.warns(InputNote, match="counts its own evaluations.*skillevo.compare") as notes:
        copy, _ = (pickle.loads(pickle.dumps(problem)) for _ in range(2))
    members = problem.random(5, 1)
    assert (copy.evaluate(*members) == Problem(example).evaluate(*members)).all()
    assert (len(notes), copy.used, problem.used) == (1, 5, 0)
    assert "Each copy of a Problem" in problem.result().reason


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_copy_says_so_too(example):
    problem, context = Problem(example), multiprocessing.get_context("fork")
    members, said = problem.random(1, 1), context.SimpleQueue()
    problem.evaluate(*members)

    def child():
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always")
            problem.evaluate(*members)
        said.put([str(note.message)[:9] for note in notes])

    process = context.Process(target=child)
    process.start()
    process.join(60)
    assert process.exitcode == 0 and said.get() == ["Each copy"]


@pytest.mark.filterwarnings("ignore::skillevo.InputNote")
@pytest.mark.parametrize("seed", range(10))
def test_with_own_rules_a_problem_does_the_same_by_the_readable_decoder(seed):
    line = awkward_instance(seed)
    twice = replace(line, rules=Rules(pay=lambda worker, wage, time: 2 * wage))
    compiled, readable = Problem(line, 10), Problem(twice, 10)
    keys, directions = readable.random(12, seed)
    scores = readable.evaluate(keys, directions)
    assert np.allclose(scores, compiled.evaluate(keys, directions) * [1, 1, 2], atol=1e-4)
    assert (readable.length, readable.used, readable.remaining) == (compiled.length, 10, 0)
    member = keys[0], directions[0]
    assert readable.chromosome(*member) == compiled.chromosome(*member)
    assert np.allclose(*(p.choices(*member, 1, "worker") for p in (readable, compiled)))
    assert not any(check(twice, plan) for plan in readable.result().plans)
    with pytest.raises(BudgetSpent):
        readable.evaluate(keys, directions)
    with pytest.raises(InputError, match="is 2.0, and must be"):
        Problem(twice).evaluate(np.full_like(keys, 2), directions)
