"""The paper's algorithms: their operators, their switches, and what ``solve`` promises."""

from dataclasses import replace

import numpy as np
import pytest
from makers import awkward_instance, with_deadlines

from skillevo import (
    Activity,
    InputError,
    Instance,
    ProjectType,
    Target,
    Worker,
    check,
    solve,
    trace,
)
from skillevo.chromosome import named_direction
from skillevo.search import nsga2, operators
from skillevo.search.classroom import generation
from skillevo.search.result import Budget
from skillevo.search.space import Encoding, Space, evaluate_all
from skillevo.search.tlbo import new_classroom

PAPER = ["hmotlbo", "motlbo", "nsga2", "mic", "masg", "random"]
MANY = 20_000


@pytest.fixture(scope="module")
def easy(line):
    return with_deadlines(line, lambda deadline: 2 * deadline)


def stream(seed=1):
    return np.array([seed], np.uint64)


def full(value):
    return np.full(MANY, value, np.float32)


@pytest.mark.parametrize("algorithm", PAPER)
@pytest.mark.parametrize("evaluations", [7, 1_234])
def test_a_run_spends_its_budget_exactly_and_repeats(easy, algorithm, evaluations):
    result = solve(easy, algorithm, seed=4, evaluations=evaluations)
    assert result.evaluations == evaluations
    assert result.plans
    assert result == solve(easy, algorithm, seed=4, evaluations=evaluations)
    assert result.plans != solve(easy, algorithm, seed=5, evaluations=evaluations).plans


@pytest.mark.parametrize("algorithm", PAPER)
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


@pytest.mark.parametrize("algorithm", PAPER)
def test_a_late_plan_is_never_returned(line, algorithm):
    result = solve(with_deadlines(line, lambda _: 3), algorithm, evaluations=300)
    assert result.plans == []
    assert "on-time" in result.reason


@pytest.mark.parametrize("algorithm", PAPER)
def test_a_time_limit_ends_the_run(easy, algorithm):
    assert solve(easy, algorithm, seconds=0.01, evaluations=10**12).evaluations < 10**12


@pytest.mark.parametrize(
    "switch",
    [
        {"adaptive_teaching": False},
        {"self_learning": False},
        {"neighbourhoods": (2, 3)},
        {"neighbourhoods": (1, 3)},
        {"neighbourhoods": (1, 2)},
        {"roulette": False},
        {"wrap": True},
        {"key_offset": True},
        {"shared_keys": True},
        {"population": 20},
    ],
)
def test_each_switch_changes_the_search(easy, switch):
    whole = solve(easy, "hmotlbo", evaluations=3_000)
    assert solve(easy, "hmotlbo", evaluations=3_000, **switch).plans != whole.plans


def test_generations_can_be_the_budget(easy):
    result = solve(easy, "motlbo", generations=3, population=10)
    assert 10 + 3 * 2 * 5 <= result.evaluations <= 10 + 3 * 2 * 9  # two phases for each student


@pytest.mark.parametrize("algorithm", ["hmotlbo", "motlbo", "nsga2"])
def test_search_beats_random_sampling(easy, algorithm):
    floor = solve(easy, "random", evaluations=10_000).plans[-1].cost
    assert solve(easy, algorithm, evaluations=10_000).plans[-1].cost < floor


def test_mic_takes_the_cheap_worker_and_masg_the_fast_learner():
    cheap = Worker("cheap", {"s": 0.5}, {"s": 10}, learning_rate=0.1)
    quick = Worker("quick", {"s": 0.5}, {"s": 10}, learning_rate=1, base_wage=5)
    kind = ProjectType("A", 9, [Activity("job", 2, demand={"s": 1})])
    instance = Instance(
        "two", ["s"], [0.7], [1, 1], [cheap, quick], [Target("T", {"s": 2})], [kind], ["A"] * 3
    )
    assert solve(instance, "mic", evaluations=200).front == [(4, 3)]
    assert solve(instance, "masg", evaluations=200).front == [(2, 18)]  # 0.5 x 14 / 10 = 0.7


def test_the_teaching_step_is_equation_19():
    child = full(0)
    operators.step(child, full(0.8), full(0.9), full(0.2), 0.25, 0.75, 2.0, False, stream())
    rand = (child - 0.25 * 0.8) / (0.75 * (0.9 - 2 * 0.2))
    assert np.quantile(rand, [0, 0.25, 0.5, 0.75, 1]) == pytest.approx(
        [0, 0.25, 0.5, 0.75, 1], abs=0.01
    )


def test_keys_are_clipped_or_wrapped():
    child = full(0)
    operators.step(child, full(0.25), full(0), full(1), 1.0, 1.0, 1.0, False, stream())
    assert (child == 0).mean() == pytest.approx(0.75, abs=0.01)
    operators.step(child, full(0.25), full(0), full(1), 1.0, 1.0, 1.0, True, stream())
    assert (child > 0.25).mean() == pytest.approx(0.75, abs=0.01)


def test_n1_swaps_only_workers_with_the_same_skills(line):
    room = new_classroom(Space(line, Budget(), 1))
    direction, state = room.group.direction[0], stream()
    for _ in range(50):
        before = direction.copy()
        assert operators.swap_directions(direction, room.peers, state)
        a, b = np.flatnonzero(before != direction)
        assert line.workers[a].efficiency.keys() == line.workers[b].efficiency.keys()
        assert len(named_direction(line, direction.tolist())) == len(line.targets)
    assert not operators.swap_directions(direction * 0, room.peers, state)


@pytest.mark.parametrize("key_offset", [False, True])
@pytest.mark.parametrize(("number", "kind"), [(2, "activity"), (3, "worker")])
def test_n2_and_n3_always_change_the_pick_of_their_key(easy, number, kind, key_offset):
    for seed in range(15):
        space = Space(easy, Budget(3), seed, Encoding(key_offset=key_offset))
        room = new_classroom(space, population=2, neighbourhoods=[number])
        keys, direction = room.group.keys[0].copy(), room.group.direction[0]
        changed = space.neighbour(keys, direction, number)
        assert np.count_nonzero(changed.keys[0] != keys) == 1
        old, new = (trace(easy, space.chromosome(k, direction))[1] for k in (keys, changed.keys[0]))
        first, second = next((a, b) for a, b in zip(old, new, strict=True) if a != b)
        assert first.kind == kind
        assert first.chosen != second.chosen


def test_nobody_in_the_class_ever_gets_worse(line):
    space = Space(line, Budget(), 1)
    room = new_classroom(space)
    evaluate_all(space.search, room.group, np.inf)
    start = room.group.score.copy()
    for progress in (0.1, 0.5, 0.9):
        before = room.group.score.copy()
        generation(space.search, room, progress)
        after = room.group.score
        assert ((after[:, 0] < before[:, 0]) | (after <= before).all(axis=1)).all()
    assert (room.group.score != start).any()


def test_crossover_is_simulated_binary():
    a, b, salt = full(0), full(0), np.uint64(0x1234567890ABCDEF)
    nsga2.cross(a, full(0.4), full(0.6), salt, False)
    nsga2.cross(b, full(0.6), full(0.4), salt, False)
    assert a + b == pytest.approx(1, abs=1e-6)
    spread = np.abs(a - b)[a != np.float32(0.4)] / 0.2
    assert len(spread) / MANY == pytest.approx(0.5, abs=0.02)
    assert np.quantile(spread, [0.1, 0.9]) == pytest.approx(
        [0.2 ** (1 / 16), 5 ** (1 / 16)], abs=0.01
    )


def test_mutation_is_polynomial_at_its_rate():
    keys = full(0.5)
    nsga2.mutate(keys, 0.1, False, stream())
    shifts = keys[keys != 0.5] - 0.5
    assert len(shifts) / MANY == pytest.approx(0.1, abs=0.01)
    assert np.abs(shifts).mean() == pytest.approx(1 / 22, abs=0.004)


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
    ],
)
def test_bad_arguments_are_named(example, arguments, message):
    with pytest.raises(InputError, match=message):
        solve(example, **{"algorithm": "hmotlbo", **arguments})


def test_solve_refuses_to_pass_on_a_bad_plan(easy, monkeypatch):
    honest = Space.result

    def cheat(space):
        result = honest(space)
        return replace(result, plans=[replace(result.plans[0], cost=1)])

    monkeypatch.setattr(Space, "result", cheat)
    with pytest.raises(RuntimeError, match="the cost is"):
        solve(easy, "hmotlbo", evaluations=100)
