"""The stored results come from today's code."""

import shutil

import numpy as np
import pandas as pd
import pytest

from skillevo import read_instance
from skillevo.experiments import (
    algorithms,
    beyond,
    cases,
    claims,
    diagnosis,
    grids,
    lookahead,
    matching,
    models,
    pipelines,
    real_networks,
    sampling,
    verdicts,
)
from skillevo.experiments.runs import execute
from skillevo.experiments.world import DEFAULT


@pytest.fixture(scope="module")
def read(root):
    return lambda name: pd.read_csv(root / f"data/results/{name}.csv")


def assert_recomputed(stored, labels, run):
    rows = stored[(stored[list(labels)] == pd.Series(labels)).all(axis=1)]
    fresh = pd.DataFrame(execute(run)["points"])
    assert rows[fresh.columns].to_numpy().tolist() == fresh.to_numpy().tolist()


@pytest.fixture(scope="module")
def world(read):
    return matching.chosen(read)


@pytest.mark.parametrize(
    ("name", "case", "study"),
    [("algorithms", cases.ALGORITHMS[0], algorithms), ("models", cases.MODELS[0], models)],
)
def test_one_stored_run_of_each_algorithm_recomputes(read, world, name, case, study):
    for labels, run in grids.cross(cases.built([case], world), study.methods(world), 1):
        assert_recomputed(read(name), labels, run)


def test_one_stored_run_of_each_ablation_recomputes(read):
    for labels, run in grids.cross(
        cases.built(cases.DIAGNOSIS[:1], DEFAULT), diagnosis.ABLATIONS, 1
    ):
        assert_recomputed(read("studies/ablation"), labels, run)


def smallest_world(networks, library=None):
    rows = sampling.sample(networks).nsmallest(1, ["activities", "projects", "largest_demand"])
    instance = sampling.instance_of(rows.to_dict("records")[0], library)
    return sampling.grids(rows, [instance], [sampling.METHODS], 1)[f"studies/{networks}_runs"]


def test_the_stored_runs_of_a_world_recompute(read):
    for labels, run in smallest_world("generated"):
        assert_recomputed(read("studies/generated_runs"), labels, run)


def test_a_stored_run_on_real_networks_recomputes(read, benchmarks):
    library = real_networks.selected(benchmarks / "psplib", read("studies/psplib_files"))
    assert_recomputed(read("studies/psplib_runs"), *smallest_world("psplib", library)[0])


def test_stored_runs_of_our_own_solvers_recompute(read, world):
    small = beyond.with_trade_off(read("studies/proofs"))[:1]
    line, method = cases.build(cases.FIGURE_5, world), beyond.at_budget(world, "planner", 10**6)
    (anytime,) = grids.cross([line], {"planner": method}, 1, budget=10**6)
    assert_recomputed(read("studies/anytime"), *anytime)
    assert_recomputed(read("studies/small"), *grids.cross(small, {"planner": beyond.QUICK}, 1)[0])
    assert_recomputed(read("studies/proofs"), *beyond.proof_grids()["studies/proofs"][0])
    assert_recomputed(read("studies/lookahead"), *lookahead.grid([], small, world, 1)[0])


def test_an_exact_plan_that_looks_ahead_never_costs_more_than_a_myopic_one(read):
    exact = read("studies/lookahead").query("search == 'exact'")
    cheapest = exact.pivot_table("cost", "instance", "method", aggfunc="min")
    assert len(cheapest) >= 20 and (cheapest[lookahead.AHEAD] == cheapest[lookahead.FULL]).all()
    assert not (cheapest[lookahead.AHEAD] > cheapest[lookahead.MYOPIC]).any()


@pytest.mark.parametrize("case", [cases.TUNING[0], cases.MODELS[-1], cases.ALGORITHMS[4]])
def test_stored_instances_come_from_their_seeds(root, world, case):
    assert read_instance(root / f"data/instances/{case.name}.json") == cases.build(case, world)


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("models", 12 * 3 * 3),
        ("algorithms", 10 * 3 * 3),
        ("studies/generated_runs", 256 * 5),
        ("studies/generated_tuning", 96 * 2),
        ("studies/psplib_runs", 64 * 5),
        ("studies/psplib_tuning", 24 * 2),
        ("studies/ablation", 30 * 13),
    ],
)
def test_no_run_is_missing_or_doubled(read, name, count):
    rows, run = read(name), ["instance", "method", "seed"]
    assert len(rows[run].drop_duplicates()) == count
    assert not rows.duplicated([*run, "projects_to_target"]).any()


def test_the_worlds_the_verdicts_and_the_chosen_world_follow_from_the_stored_runs(root, tmp_path):
    data = shutil.copytree(root / "data", tmp_path / "data")
    names = "results/studies/worlds.csv", "results/claims.csv", "results/studies/matching.csv"
    for name in names:
        (data / name).unlink()
    pipelines.judge(grids.Store(data, None))
    for name in names:
        assert (data / name).read_text("utf-8") == (root / "data" / name).read_text("utf-8")


def test_no_two_claims_are_one_number(read):
    effects = read("studies/worlds")[[claim.key for claim in claims.CLAIMS]]
    assert np.abs(effects.corr() - np.eye(len(claims.CLAIMS))).max(axis=None) < 0.9


def test_each_followed_up_condition_has_fresh_worlds_with_the_runs_that_it_needs(read):
    worlds = read("studies/worlds")
    fresh, wanted = worlds.query("networks == 'followup'"), verdicts.follow_ups(worlds)
    assert wanted and worlds.instance_seed.is_unique
    for claim, condition in wanted.items():
        for side in sampling.sides(fresh, condition, sampling.EACH_SIDE):
            assert len(side) == 32 and (side[claim.key].notna() | side.no_plan.notna()).all()


def test_the_readme_counts_the_verdicts_as_the_claims_file_does(root, read):
    count = read("claims").query("networks == 'generated'").verdict.value_counts()
    assert (
        f"Of {count.sum()} claims, {count['replicated']} hold whatever was left unsaid, "
        f"{count['not replicated']} fail throughout, {count['depends']} depend on it, and "
        f"{count['inconclusive']} "
    ) in " ".join((root / "README.md").read_text("utf-8").split())
