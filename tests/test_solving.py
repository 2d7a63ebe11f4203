"""What ``solve`` promises of every algorithm."""

from dataclasses import replace

import pytest
from makers import awkward_instance, with_deadlines

from skillevo import (
    InputError,
    check,
    solve,
)
from skillevo.compiled.space import SearchSpace
from skillevo.solving import ALGORITHMS

# The exact solver counts work that CP-SAT may overshoot, and tests/beyond/ tests its budget.
SEARCHES = [name for name in ALGORITHMS if name != "exact"]


@pytest.mark.parametrize("algorithm", SEARCHES)
@pytest.mark.parametrize("evaluations", [7, 1_234])
def test_a_run_spends_its_budget_exactly_and_repeats(easy, algorithm, evaluations):
    if algorithm == "readable_hmotlbo":  # It is hundreds of times slower.
        evaluations = min(evaluations, 170)
    if algorithm == "planner":  # Its first plan is the same for every seed.
        evaluations += 50_000
    result = solve(easy, algorithm, seed=4, evaluations=evaluations)
    assert result.evaluations == evaluations
    assert result.plans
    assert result == solve(easy, algorithm, seed=4, evaluations=evaluations)
    assert result.plans != solve(easy, algorithm, seed=5, evaluations=evaluations).plans


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_plans_are_sound_and_non_dominated_on_awkward_instances(algorithm):
    found = 0
    for seed in range(25):
        instance = awkward_instance(seed)
        result = solve(instance, algorithm, evaluations=300)
        assert [check(instance, plan) for plan in result.plans] == [[]] * len(result.plans)
        assert all(
            a[0] < b[0] and a[1] > b[1]
            for a, b in zip(result.front, result.front[1:], strict=False)
        )
        assert bool(result.plans) != bool(result.reason)
        found += bool(result.plans)
    assert found > 10


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_a_late_plan_is_never_returned(line, algorithm):
    result = solve(with_deadlines(line, lambda _: 3), algorithm, evaluations=300)
    assert result.plans == []
    assert "on-time" in result.reason


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_a_time_limit_ends_the_run(easy, algorithm):
    assert solve(easy, algorithm, seconds=0.01, evaluations=10**12).evaluations < 10**12


def test_generations_can_be_the_budget(easy):
    result = solve(easy, "motlbo", generations=3, population=10)
    assert 10 + 3 * 2 * 5 <= result.evaluations <= 10 + 3 * 2 * 9  # two phases for each student
    assert solve(easy, "nsga2", generations=3, population=10).evaluations == 10 + 3 * 10
    assert all(50 < solve(easy, name, generations=1).evaluations < 400 for name in ("mic", "masg"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"algorithm": "tlbo"}, "unknown algorithm 'tlbo'"),
        ({"evaluations": 0}, "evaluations must be"),
        ({"seconds": float("nan")}, "seconds must be"),
        ({"seed": -1}, "seed must be"),
        ({"populaton": 5}, "no option 'populaton'"),
        ({"population": 1}, "population must be"),
        ({"neighbourhoods": [4]}, "neighbourhoods must"),
        ({"algorithm": "nsga2", "mutation": "both"}, "mutation must be"),
        (
            {"start_direction": "best"},
            "start_direction must be 'random', 'closest' or 'mixed', not 'best'",
        ),
        ({"algorithm": "nsga2", "generations": 0}, "generations must be"),
        ({"algorithm": "readable_hmotlbo", "population": 1}, "population must be"),
        ({"algorithm": "mic", "generations": 1.5}, "generations must be"),
    ],
)
def test_bad_arguments_are_named(example, arguments, message):
    with pytest.raises(InputError, match=message):
        solve(example, **{"algorithm": "hmotlbo", **arguments})


def test_solve_refuses_to_pass_on_a_bad_plan(easy, monkeypatch):
    honest = SearchSpace.result

    def cheat(space):
        result = honest(space)
        return replace(result, plans=[replace(result.plans[0], cost=1)])

    monkeypatch.setattr(SearchSpace, "result", cheat)
    with pytest.raises(RuntimeError, match="the cost is"):
        solve(easy, "hmotlbo", evaluations=100)
