"""The three implementations of the model agree: readable decoder, compiled evaluator, check."""

import os
import subprocess
import sys
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from makers import awkward_instance

from skillevo import build_instance, check, trace
from skillevo.compiled.space import Encoding, SearchSpace, evaluate_all
from skillevo.compiled.tlbo import evolve, new_tlbo
from skillevo.model.budget import Budget
from skillevo.model.plan import makespan

seeds = st.integers(0, 2**32)
encodings = st.builds(Encoding, st.booleans(), st.booleans(), st.booleans())


def assert_scores_are_true(space, population):
    """Returns the picks of the readable decoder."""
    instance, picks = space.instance, []
    for keys, direction, score in zip(*population, strict=True):
        plan, made = trace(instance, space.chromosome(keys, direction), space.mode)
        overruns = [
            max(0, makespan(schedule) - kind.deadline)
            for kind, schedule in zip(instance.projects, plan.projects, strict=True)
        ]
        assert score.tolist() == pytest.approx([sum(overruns), plan.projects_to_target, plan.cost])
        violations = check(instance, plan)
        assert len(violations) == np.count_nonzero(overruns)
        assert all("it is late" in violation for violation in violations)
        picks += made
    return picks


def compare(instance, seed, encoding=None, size=4):
    space = SearchSpace(instance, Budget(), seed, encoding)
    population = space.random_population(size)
    population.keys[0] = np.round(population.keys[0] * 4) / 4  # 0, 1, and the edges between picks
    population.keys[1] **= 30
    evaluate_all(space.search, population, np.inf)
    return assert_scores_are_true(space, population)


@settings(max_examples=200)
@given(seeds, encodings)
def test_decoders_agree_and_check_finds_only_lateness(seed, encoding):
    compare(awkward_instance(seed), seed, encoding)


def test_decoders_agree_on_repairs_of_several_steps():
    picks = [p for s in range(25) for p in compare(awkward_instance(s, workers=7, skills=5), s)]
    assert {2, 3} <= {len(pick.moves) for pick in picks}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("most", [7, 10])
def test_decoders_agree_on_crews_as_large_as_psplibs(most, seed):
    line = build_instance(8, 10, seed, largest_demand=most, training_share=0.1)
    picks = compare(line, seed, Encoding(roulette=seed > 0))
    assert any(pick.moves for pick in picks)
    space = SearchSpace(line, Budget(1_500), seed)
    tlbo = new_tlbo(space, population=5)
    for _ in evolve(space, tlbo, Budget(1_500)):
        pass
    assert_scores_are_true(space, tlbo.population)


def test_decoders_agree_on_repairs_among_more_than_64_workers():
    line = awkward_instance(1, projects=2, workers=150, skills=4, activities=4)
    # Each worker is needed in their last skill, so early picks often take the wrong people.
    everybody = Counter(list(worker.efficiency)[-1] for worker in line.workers if worker.efficiency)
    project_types = [
        replace(kind, activities=[replace(a, demand=everybody) for a in kind.activities])
        for kind in line.project_types
    ]
    picks = compare(replace(line, project_types=project_types), 1, size=2)
    assert sum(bool(pick.moves) for pick in picks) > 50


@pytest.mark.parametrize(
    "size",
    [
        {"workers": 64, "activities": 64, "skills": 3},
        {"workers": 65},
        {"workers": 140, "skills": 70, "activities": 3},
        {"activities": 130},
    ],
)
def test_there_is_no_limit_of_64(size):
    for seed in range(2):
        compare(awkward_instance(seed, projects=2, **size), seed, size=2)


def test_experience_beyond_the_table_is_computed(monkeypatch, line):
    monkeypatch.setattr("skillevo.compiled.arrays._TABLE_CELLS", 200)
    compare(line, 1)


@settings(max_examples=40)
@given(seeds, encodings)
def test_scores_stay_true_through_early_stops_and_partial_decodings(seed, encoding):
    space = SearchSpace(awkward_instance(seed, projects=4), Budget(600), seed, encoding)
    tlbo = new_tlbo(space, population=5)
    for _ in evolve(space, tlbo, Budget(600)):
        pass
    assert_scores_are_true(space, tlbo.population)
    assert [plan.cost for plan in space.result().plans] == pytest.approx([*space.front().values()])


def test_bit_selection_without_bmi2():
    script = (
        "import numba, numpy as np; from skillevo.compiled.jit import drop_lowest;"
        "drop = numba.njit(lambda word, count: drop_lowest(word, count));"
        "print([int(drop(np.uint64(2**63 + 0b10110), n)) % 2**62 for n in range(4)])"
    )
    generic = {**os.environ, "NUMBA_CPU_NAME": "generic"}
    printed = subprocess.check_output([sys.executable, "-c", script], env=generic, text=True)
    assert printed.strip() == "[22, 20, 16, 0]"
