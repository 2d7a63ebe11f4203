"""Section 3.1, and our network generator."""

from collections import Counter
from dataclasses import replace
from itertools import groupby

import numpy as np
import pandas as pd
import pytest
from makers import with_deadlines

from skillevo import InputError, build_instance
from skillevo.model.learning import level
from skillevo.paper.generator import random_makespans, training_load
from skillevo.paper.networks import random_network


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
    spans = np.array(random_makespans(instance, kind, np.random.default_rng(9)))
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
    assert build_instance(4, 10, deadline_slack=2) == with_deadlines(plain, lambda days: 2 * days)
    for most in (1, 2, 3, 4):
        activities = build_instance(4, 20, largest_demand=most).projects[0].activities
        assert max(count for a in activities for count in a.demand.values()) == most
    with pytest.raises(InputError, match="largest_demand must be"):
        build_instance(largest_demand=5)
