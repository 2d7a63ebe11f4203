"""The stored results come from today's code."""

import shutil

import pandas as pd
import pytest

from skillevo import read_instance
from skillevo.experiments import (
    algorithms,
    beyond,
    cases,
    diagnosis,
    grids,
    likeness,
    lookahead,
    models,
    pipelines,
    readings,
    real_networks,
    sampling,
)
from skillevo.experiments.runs import execute
from skillevo.experiments.world import DEFAULT, FIGURES


@pytest.fixture(scope="module")
def read(root):
    return lambda name: pd.read_csv(root / f"data/results/{name}.csv")


def assert_recomputed(stored, labels, run):
    rows = stored[(stored[list(labels)] == pd.Series(labels)).all(axis=1)]
    fresh = pd.DataFrame(execute(run)["points"])
    assert rows[fresh.columns].to_numpy().tolist() == fresh.to_numpy().tolist()


@pytest.mark.parametrize(
    ("name", "case", "study"),
    [("algorithms", cases.ALGORITHMS[0], algorithms), ("models", cases.MODELS[0], models)],
)
def test_one_stored_run_of_each_algorithm_recomputes(read, name, case, study):
    for labels, run in grids.cross(cases.built([case], FIGURES), study.methods(FIGURES), 1):
        assert_recomputed(read(name), labels, run)


def test_one_stored_run_of_each_ablation_recomputes(read):
    for labels, run in grids.cross(
        cases.built(cases.DIAGNOSIS[:1], DEFAULT), diagnosis.ABLATIONS, 1
    ):
        assert_recomputed(read("studies/ablation"), labels, run)


def smallest_world(networks, library=None):
    rows = sampling.sample(networks).nsmallest(1, ["activities", "projects", "largest_demand"])
    return sampling.grids(rows.to_dict("records")[0], 1, library)


def test_the_stored_runs_of_a_world_recompute(read):
    for part in ("runs", "planner"):
        for labels, run in smallest_world("generated")[part]:
            assert_recomputed(read(f"studies/generated_{part}"), labels, run)


def test_stored_runs_of_the_controls_and_the_readings_recompute(read):
    first = sampling.grids(sampling.sample("generated").to_dict("records")[0], 1)
    for name, grid in {
        "generated_offset": first["offset"],
        "generated_sizes": first["sizes"],
        "rivals": readings.rivals_grid(FIGURES, 1),
        "wages": readings.wages_grid(cases.MODELS[:1], FIGURES, 1),
        "likeness": likeness.grid(cases.MODELS[:1], FIGURES, 1),
    }.items():
        assert_recomputed(read(f"studies/{name}"), *grid[0])


def test_each_rival_has_its_strongest_reading_in_the_tables(read):
    strongest = readings.strengths(read("studies/rivals")).strongest
    for rival, (reading, _) in readings.RIVALS.items():
        assert strongest[rival, str(getattr(FIGURES, reading))], rival


def test_a_stored_run_on_real_networks_recomputes(read, benchmarks):
    library = real_networks.selected(benchmarks / "psplib", read("studies/psplib_files"))
    assert_recomputed(read("studies/psplib_runs"), *smallest_world("psplib", library)["runs"][0])


def test_stored_runs_of_our_own_solvers_recompute(read):
    small = beyond.with_trade_off(read("studies/proofs"))[:1]
    line, method = cases.build(cases.FIGURE_5, FIGURES), beyond.at_budget(FIGURES, "planner", 10**6)
    (anytime,) = grids.cross([line], {"planner": method}, 1, budget=10**6)
    assert_recomputed(read("studies/anytime"), *anytime)
    assert_recomputed(read("studies/small"), *grids.cross(small, {"planner": beyond.QUICK}, 1)[0])
    assert_recomputed(read("studies/proofs"), *beyond.proof_grids()["studies/proofs"][0])
    assert_recomputed(read("studies/lookahead"), *lookahead.grid([], small, FIGURES, 1)[0])


def test_an_exact_plan_that_looks_ahead_never_costs_more_than_a_myopic_one(read):
    exact = read("studies/lookahead").query("search == 'exact'")
    cheapest = exact.pivot_table("cost", "instance", "method", aggfunc="min")
    assert len(cheapest) >= 20 and (cheapest[lookahead.AHEAD] == cheapest[lookahead.FULL]).all()
    assert not (cheapest[lookahead.AHEAD] > cheapest[lookahead.MYOPIC]).any()


@pytest.mark.parametrize("case", [cases.TUNING[0], cases.MODELS[-1], cases.ALGORITHMS[4]])
def test_stored_instances_come_from_their_seeds(root, case):
    assert read_instance(root / f"data/instances/{case.name}.json") == cases.build(case, FIGURES)


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("models", 12 * 3 * 3),
        ("algorithms", 10 * 3 * 3),
        ("studies/generated_runs", 256 * 5),
        ("studies/generated_tuning", 96 * 2),
        ("studies/generated_offset", 96 * 3),
        ("studies/generated_planner", 256),
        ("studies/psplib_runs", 64 * 5),
        ("studies/psplib_tuning", 24 * 2),
        ("studies/ablation", 30 * 13),
    ],
)
def test_no_run_is_missing_or_doubled(read, name, count):
    rows, run = read(name), ["instance", "method", "seed"]
    assert len(rows[run].drop_duplicates()) == count
    assert not rows.duplicated([*run, "projects_to_target"]).any()


def test_the_worlds_and_the_verdicts_follow_from_the_stored_runs(root, tmp_path):
    data = shutil.copytree(root / "data", tmp_path / "data")
    names = "results/studies/worlds.csv", "results/claims.csv"
    for name in names:
        (data / name).unlink()
    pipelines.judge(grids.Store(data, None))
    for name in names:
        assert (data / name).read_text("utf-8") == (root / "data" / name).read_text("utf-8")
