"""The paper's algorithms: their operators and their switches."""

import numpy as np
import pytest

from skillevo import (
    Activity,
    InputError,
    Instance,
    ProjectType,
    Target,
    Worker,
    solve,
    trace,
)
from skillevo.compiled import nsga2, operators
from skillevo.compiled.evaluator import NO_PICKS, ORDER_PICKS, WORKER_PICKS, decode_projects
from skillevo.compiled.generation import advance
from skillevo.compiled.space import Encoding, SearchSpace, evaluate_all
from skillevo.compiled.tlbo import new_tlbo
from skillevo.model.budget import Budget
from skillevo.model.learning import Workforce
from skillevo.paper.chromosome import closest_direction, named_direction

MANY = 20_000


def stream(seed=1):
    return np.array([seed], np.uint64)


def full(value):
    return np.full(MANY, value, np.float32)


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
        {"start_direction": "closest"},
    ],
)
def test_each_switch_changes_the_search(easy, switch):
    whole = solve(easy, "hmotlbo", evaluations=3_000)
    assert solve(easy, "hmotlbo", evaluations=3_000, **switch).plans != whole.plans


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
    # Once trained, it gives the third project to the cheap worker, as MIC gives all three.
    assert solve(instance, "masg", evaluations=200, until_trained=True).front == [(2, 13)]


def test_the_teaching_step_is_equation_19():
    child = full(0)
    operators.step(child, full(0.8), full(0.9), full(0.2), 0.25, 0.75, 2.0, False, True, stream())
    rand = (child - 0.25 * 0.8) / (0.75 * (0.9 - 2 * 0.2))
    assert np.quantile(rand, [0, 0.25, 0.5, 0.75, 1]) == pytest.approx(
        [0, 0.25, 0.5, 0.75, 1], abs=0.01
    )


def test_one_rand_for_a_student_moves_all_keys_by_the_same_share():
    child, rng, steps = full(0), stream(), []
    for _ in range(400):
        operators.step(child, full(0), full(1), full(0), 1.0, 1.0, 1.0, False, False, rng)
        assert child.min() == child.max()
        steps.append(child[0])
    assert np.quantile(steps, [0.1, 0.5, 0.9]) == pytest.approx([0.1, 0.5, 0.9], abs=0.07)


@pytest.mark.parametrize("algorithm", ["hmotlbo", "motlbo", "mic", "masg"])
def test_the_reading_of_rand_reaches_each_teaching_search(line, algorithm):
    def run(**options):
        return solve(line, algorithm, evaluations=600, **options).plans

    assert run() == run(rand="key") != run(rand="student")
    with pytest.raises(InputError, match="rand"):
        run(rand="class")


def test_keys_are_clipped_or_wrapped():
    child = full(0)
    operators.step(child, full(0.25), full(0), full(1), 1.0, 1.0, 1.0, False, True, stream())
    assert (child == 0).mean() == pytest.approx(0.75, abs=0.01)
    operators.step(child, full(0.25), full(0), full(1), 1.0, 1.0, 1.0, True, True, stream())
    assert (child > 0.25).mean() == pytest.approx(0.75, abs=0.01)


def test_n1_swaps_only_workers_with_the_same_skills(line):
    tlbo = new_tlbo(SearchSpace(line, Budget(), 1))
    direction, state = tlbo.population.direction[0], stream()
    for _ in range(50):
        before = direction.copy()
        assert operators.swap_directions(direction, tlbo.same_skills, state)
        a, b = np.flatnonzero(before != direction)
        assert line.workers[a].efficiency.keys() == line.workers[b].efficiency.keys()
        assert len(named_direction(line, direction.tolist())) == len(line.targets)
    assert not operators.swap_directions(direction * 0, tlbo.same_skills, state)


@pytest.mark.parametrize("key_offset", [False, True])
@pytest.mark.parametrize(("picks", "kind"), [(ORDER_PICKS, "activity"), (WORKER_PICKS, "worker")])
def test_n2_and_n3_always_change_the_pick_of_their_key(easy, picks, kind, key_offset):
    for seed in range(15):
        space = SearchSpace(easy, Budget(3), seed, Encoding(key_offset=key_offset))
        (keys,), (direction,), (score,) = space.random_population(1)
        decoder, checkpoints, changed = *space.search[:2], keys.copy()
        decode_projects(decoder, checkpoints, keys, direction, 0, 8, np.inf, NO_PICKS, score)
        first = seed % 8
        decode_projects(decoder, checkpoints, keys, direction, first, first + 1, -1.0, picks, score)
        assert operators.change_pick(changed, decoder, stream(seed))
        assert np.count_nonzero(changed != keys) == 1
        old, new = (trace(easy, space.chromosome(k, direction))[1] for k in (keys, changed))
        first, second = next((a, b) for a, b in zip(old, new, strict=True) if a != b)
        assert first.kind == kind
        assert first.chosen != second.chosen


def test_nobody_in_the_class_ever_gets_worse(line):
    space = SearchSpace(line, Budget(), 1)
    tlbo = new_tlbo(space)
    evaluate_all(space.search, tlbo.population, np.inf)
    start = tlbo.population.score.copy()
    for progress in (0.1, 0.5, 0.9):
        before = tlbo.population.score.copy()
        advance(space.search, tlbo, 0, 1, np.inf, progress)
        after = tlbo.population.score
        assert ((after[:, 0] < before[:, 0]) | (after <= before).all(axis=1)).all()
    assert (tlbo.population.score != start).any()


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
    nsga2.mutate(keys, nsga2.new_mutation("gene", MANY), False, stream())
    shifts = keys[keys != 0.5] - 0.5
    assert len(shifts) / MANY == pytest.approx(0.1, abs=0.01)
    assert np.abs(shifts).mean() == pytest.approx(1 / 22, abs=0.004)


def test_the_other_readings_of_the_mutation():
    keys = full(0.5)
    nsga2.mutate(keys, nsga2.new_mutation("redraw", MANY), False, stream())
    redrawn = keys[keys != 0.5]
    assert len(redrawn) / MANY == pytest.approx(0.1, abs=0.01)
    assert np.quantile(redrawn, [0.1, 0.5, 0.9]) == pytest.approx([0.1, 0.5, 0.9], abs=0.03)
    keys, once = full(0.5), nsga2.new_mutation("child", 100)
    nsga2.mutate(keys, once, False, stream())
    assert (once.child, np.mean(keys != 0.5)) == pytest.approx((0.1, 1 / 100), abs=0.002)


def test_every_member_can_start_from_the_closest_direction(line):
    space = SearchSpace(line, Budget(), 1, Encoding(start_direction="closest"))
    for direction in space.random_population(3).direction.tolist():
        assert named_direction(line, direction) == Workforce(line).closest_direction()


def test_mic_with_the_roulette_trains_and_then_takes_the_cheap_worker():
    cheap = Worker("cheap", {"s": 0.5}, {"s": 10}, learning_rate=0.1)
    quick = Worker("quick", {"s": 0.5}, {"s": 10}, learning_rate=1, base_wage=5)
    kind = ProjectType("A", 9, [Activity("job", 2, demand={"s": 1})])
    instance = Instance(
        "two", ["s"], [0.7], [1, 1], [cheap, quick], [Target("T", {"s": 2})], [kind], ["A"] * 3
    )
    assert solve(instance, "mic", evaluations=200, roulette=True).front == [(2, 6 + 6 + 1)]


def test_running_generations_in_batches_changes_nothing(easy):
    seen = []
    watched = solve(easy, "hmotlbo", generations=40, _watch=lambda done, *_: seen.append(done))
    assert watched == solve(easy, "hmotlbo", generations=40) and seen == list(range(41))


def test_a_mixed_start_has_the_closest_direction_in_half_of_its_members(line):
    space = SearchSpace(line, Budget(), 1, Encoding(start_direction="mixed"))
    is_closest = (space.random_population(10).direction == closest_direction(line)).all(axis=1)
    assert is_closest.tolist() == [True, False] * 5
