"""Section 3.1, and our network generator."""

import hashlib
import json
from collections import Counter
from dataclasses import replace
from itertools import groupby

import numpy as np
import pandas as pd
import pytest
from makers import with_deadlines

from skillevo import Activity, Chromosome, InputError, Worker, build_instance, decode
from skillevo.model.learning import level
from skillevo.model.plan import makespan
from skillevo.paper import generator
from skillevo.paper.generator import Recipe, random_schedules, training_load
from skillevo.paper.networks import Network, random_network


@pytest.mark.parametrize("seed", range(3))
def test_an_instance_follows_section_3_1(seed):
    instance = build_instance(projects=17, activities=16, seed=seed)
    held = [
        level(e, instance.level_thresholds) for w in instance.workers for e in w.efficiency.values()
    ]
    wanted = [n for target in instance.targets for n in target.levels.values()]
    assert (len(instance.workers), len(instance.targets), len(instance.projects)) == (20, 10, 17)
    assert Counter(held) == {1: 22, 2: 10, 3: 4}  # 36 skills, 6:3:1
    assert Counter(wanted) == {1: 5, 2: 9, 3: 4}  # 18 skills, 3:5:2
    assert min(len(list(run)) for _, run in groupby(instance.sequence)) >= 4
    assert min(map(len, instance.holders.values())) >= 9
    assert all(0.5 <= worker.learning_rate <= 0.9 for worker in instance.workers)
    assert max(training_load(instance).values()) == pytest.approx(0.4, abs=0.005)
    kind = instance.projects[0]
    spans = np.array(
        list(map(makespan, random_schedules(instance, kind, np.random.default_rng(9))))
    )
    assert 0.75 < (spans <= kind.deadline).mean() < 1


def test_the_seed_decides_the_instance():
    assert (
        build_instance(4, 5, seed=2) == build_instance(4, 5, seed=2) != build_instance(4, 5, seed=3)
    )


def test_larger_workforces():
    instance = build_instance(2, 6, workers=70, skills=5)
    assert sum(len(worker.efficiency) for worker in instance.workers) == 210
    assert len(instance.targets) == 35


@pytest.mark.parametrize(
    ("size", "arcs", "path"), [(10, 12, 14.8), (16, 27, 21.3), (18, 30, 22.8), (20, 34, 23.9)]
)
def test_generated_networks_match_the_means_of_psplib(size, arcs, path):
    rng = np.random.default_rng(1)
    means = pd.DataFrame(random_network(size, rng).statistics() for _ in range(120)).mean()
    assert (means.arcs, means.start_activities) == (arcs, 3)
    measured = means[["most_predecessors", "duration", "critical_path", "nonzero_demands", "crew"]]
    assert measured.tolist() == pytest.approx([3, 3.0, path, 0.76, 4.6], rel=0.09)


def test_each_reading_changes_only_what_it_names():
    plain = build_instance(4, 10)
    assert plain.wages == (20, 25, 30)
    assert build_instance(4, 10, wage_premium=6) == replace(plain, wages=(20, 70, 120))
    assert build_instance(4, 10, wage_premium=3, level_2_share=0.125).wages == (20, 25, 60)
    assert build_instance(4, 10, deadline_slack=2) == with_deadlines(plain, lambda days: 2 * days)
    for most in range(1, 11):
        activities = build_instance(4, 20, largest_demand=most).projects[0].activities
        assert max(count for a in activities for count in a.demand.values()) == most
    with pytest.raises(InputError, match="largest_demand must be"):
        build_instance(largest_demand=11)


@pytest.mark.parametrize(
    ("most", "digest"),
    [(1, "e30035654ac7"), (2, "7c5576885b26"), (3, "dbb014034586"), (4, "da82ce85ca84")],
)
def test_small_crews_give_the_lines_that_were_released(most, digest):
    text = json.dumps(build_instance(8, 10, seed=7, largest_demand=most).to_dict())
    assert hashlib.sha256(text.encode()).hexdigest()[:12] == digest


def test_requests_are_scaled_to_the_largest_demand_and_ten_leaves_them_alone():
    network = Network((1,) * 11, ((),) * 11, tuple((request,) for request in range(11)))
    assert network.crews(10) == [[request] for request in range(11)]
    assert network.crews(7) == [[crew] for crew in (0, 1, 2, 3, 3, 4, 5, 5, 6, 7, 7)]


@pytest.mark.parametrize(
    ("asked", "kept"),
    [
        ({"a": 2, "b": 1, "c": 4}, {"a": 2, "b": 1, "c": 4}),
        ({"a": 3, "c": 4}, {"a": 2, "c": 4}),  # The largest demand is not the one that is short.
        ({"a": 2, "b": 2, "c": 4}, {"a": 1, "b": 2, "c": 4}),
        ({"a": 2, "b": 2, "c": 9}, {"a": 1, "b": 2, "c": 4}),
    ],
)
def test_a_crew_is_trimmed_just_where_workers_are_short(asked, kept):
    holds = ["a", "ab", "b", "c", "c", "c", "c"]
    workers = [
        Worker(str(n), dict.fromkeys(own, 0.5), dict.fromkeys(own, 1), 0.5)
        for n, own in enumerate(holds)
    ]
    assert generator._trimmed(Activity("1", 1, (), asked), workers).demand == kept


def test_the_count_of_trimmed_crews_is_that_of_the_line():
    line = build_instance(8, 20, seed=3, largest_demand=10)
    asked, kept = np.array(generator.crews_asked_and_kept(Recipe(8, 20, largest_demand=10), 3)).T
    crews = [sum(a.demand.values()) for kind in line.project_types for a in kind.activities]
    assert kept.tolist() == crews and 0 < (kept < asked).sum() < len(crews) / 2


@pytest.mark.parametrize("seed", range(3))
def test_random_crews_meet_the_targets_after_about_the_training_share(seed):
    recipe = Recipe(20, 10, largest_demand=10, training_basis="random crews", training_share=0.7)
    line = generator.generate_instance(recipe, seed)
    plans = [decode(line, Chromosome.random(line, n), "cost") for n in range(5)]
    needed = [np.count_nonzero(plan.resource_gaps(line)) for plan in plans]
    assert np.median(needed) == pytest.approx(0.7 * 20, abs=2.5)
