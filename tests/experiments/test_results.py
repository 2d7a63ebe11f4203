"""The stored results come from today's code, and the README agrees with them."""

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
    models,
    real_networks,
    verdicts,
)
from skillevo.experiments.runs import execute


@pytest.fixture(scope="module")
def read(root):
    return lambda name: pd.read_csv(root / f"data/results/{name}.csv")


def assert_recomputed(stored, labels, run):
    rows = stored[(stored[list(labels)] == pd.Series(labels)).all(axis=1)]
    fresh = pd.DataFrame(execute(run)["points"])
    assert rows[fresh.columns].to_numpy().tolist() == fresh.to_numpy().tolist()


@pytest.mark.parametrize(
    ("name", "case", "methods"),
    [
        ("algorithms", cases.ALGORITHMS[0], algorithms.METHODS),
        ("models", cases.MODELS[0], models.METHODS),
        ("studies/generated_models", cases.MODELS[1], models.METHODS),
        ("studies/ablation", cases.ALGORITHMS[0], diagnosis.ABLATIONS),
    ],
)
def test_one_stored_run_of_each_algorithm_recomputes(read, name, case, methods):
    for labels, run in grids.cross(cases.built([case]), methods, 1):
        assert_recomputed(read(name), labels, run)


def test_stored_runs_of_our_own_solvers_recompute(read):
    anytime = beyond.planner_grids([], 1)["studies/anytime"]
    assert_recomputed(
        read("studies/anytime"), *next(x for x in anytime if x[1].evaluations == 10**6)
    )
    small = beyond.planner_grids(beyond.with_trade_off(read("studies/proofs"))[:1], 1)[
        "studies/small"
    ]
    assert_recomputed(read("studies/small"), *small[-1])
    assert_recomputed(read("studies/proofs"), *beyond.proof_grids()["studies/proofs"][0])


def test_a_stored_run_on_real_networks_recomputes(read, benchmarks):
    library = real_networks.selected(benchmarks / "psplib", read("studies/psplib_files"))
    grid = grids.cross(cases.built(cases.ALGORITHMS[:1], library), algorithms.METHODS, 1)
    assert_recomputed(read("studies/psplib_algorithms"), *grid[0])


@pytest.mark.parametrize("case", [cases.TUNING[0], cases.MODELS[-1], cases.ALGORITHMS[4]])
def test_stored_instances_come_from_their_seeds(root, case):
    assert read_instance(root / f"data/instances/{case.name}.json") == cases.build(case)


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("models", 12 * 3 * 5),
        ("algorithms", 10 * 3 * 5),
        ("studies/generated_models", 12 * 3 * 20),
        ("studies/generated_algorithms", 10 * 3 * 20),
        ("studies/generated_population", 6 * 4 * 20),
        ("studies/psplib_models", 12 * 3 * 5),
        ("studies/psplib_algorithms", 10 * 3 * 5),
        ("studies/ablation", 10 * 10 * 10),
    ],
)
def test_no_run_is_missing_or_doubled(read, name, count):
    rows, run = read(name), ["instance", "method", "seed"]
    assert len(rows[run].drop_duplicates()) == count
    assert not rows.duplicated([*run, "projects_to_target"]).any()


def test_the_verdicts_follow_from_the_stored_runs(read):
    pd.testing.assert_frame_equal(read("claims"), verdicts.claims_file(verdicts.judged(read)))
    assert len(read("claims")) == 2 * len(claims.CLAIMS)


def test_the_readme_scoreboard_is_the_claims_file(root, read):
    assert verdicts.scoreboard(read("claims")) + "\n\n" in (root / "README.md").read_text("utf-8")
