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
    profile,
    readings,
    real_networks,
    sampling,
)
from skillevo.experiments.measures import per_run
from skillevo.experiments.runs import execute
from skillevo.experiments.world import FIGURES


@pytest.fixture(scope="module")
def read(root):
    return lambda name: pd.read_csv(root / f"data/results/{name}.csv")


@pytest.fixture(scope="module")
def theirs(root):
    return profile.of_paper(*(pd.read_csv(root / f"data/paper/table{n}.csv") for n in (9, 10)))


def assert_recomputed(stored, labels, run):
    rows = stored[(stored[list(labels)] == pd.Series(labels)).all(axis=1)]
    fresh = pd.DataFrame(execute(run)["points"])
    assert rows[fresh.columns].to_numpy().tolist() == fresh.to_numpy().tolist()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "case", "study"),
    [("algorithms", cases.ALGORITHMS[0], algorithms), ("models", cases.MODELS[0], models)],
)
def test_one_stored_run_of_each_algorithm_recomputes(read, name, case, study):
    for labels, run in grids.cross(cases.built([case], FIGURES), study.methods(FIGURES), 1):
        assert_recomputed(read(name), labels, run)


@pytest.mark.slow
def test_one_stored_run_of_each_ablation_recomputes(read):
    variants = {name: diagnosis.methods(FIGURES)[name] for name in diagnosis.ABLATIONS}
    for labels, run in grids.cross(cases.built(cases.DIAGNOSIS[:1], FIGURES), variants, 1):
        assert_recomputed(read("studies/ablation"), labels, run)


def smallest_world(networks, ranges, library=None):
    """Among the worlds that have all the runs."""
    rows = sampling.sample(networks).query("ranges == @ranges and extra_runs")
    row = rows.nsmallest(1, ["activities", "projects", "largest_demand"]).to_dict("records")[0]
    return sampling.grids(row, 1, library)


@pytest.mark.parametrize("ranges", ["wide", "fitted"])
@pytest.mark.slow
def test_the_stored_runs_of_a_world_recompute(read, ranges):
    world = smallest_world("generated", ranges)
    for part, count in {"runs": 5, "planner": 1, "offset": 1, "sizes": 1}.items():
        for labels, run in world[part][:count]:
            assert_recomputed(read(f"studies/generated_{part}"), labels, run)


@pytest.mark.slow
def test_stored_runs_of_the_readings_recompute(read):
    for name, grid in {
        "rivals": readings.mutations_grid(FIGURES, 1),
        "wages": readings.wages_grid(cases.MODELS[:1], FIGURES, 1),
        "likeness": likeness.grid(cases.TUNING[:1], {"the centre": likeness.CENTRE}, 1),
    }.items():
        assert_recomputed(read(f"studies/{name}"), *grid[0])


def test_the_world_of_the_tables_is_the_one_that_the_rules_choose(read, theirs):
    compared = likeness.profiles(read("studies/likeness"), theirs)
    assert set(compared.index.unique("world")) == set(likeness.CANDIDATES)
    assert likeness.CANDIDATES[likeness.nearest(compared)] == FIGURES
    assert readings.strengths(read("studies/rivals")).HV.idxmax() == FIGURES.mutation


def test_the_tables_look_like_the_papers(read):
    ours = profile.of_models(per_run(read("models"))).mean()
    assert ours[profile.SPREAD] <= 1.15 and 0.78 <= ours[profile.TRAINING_TIME] <= 1
    assert ours[profile.TRAINED] >= 0.6
    assert profile.of_searches(per_run(read("algorithms")))[profile.FRONT].mean() >= 0.25


def test_the_claims_are_judged_in_at_least_100_worlds_and_some_are_on_real_networks(read):
    fitting = read("studies/worlds").query("fits")
    assert len(fitting) >= 100 and (fitting.networks == "psplib").sum() >= 10


@pytest.mark.slow
def test_a_stored_run_on_real_networks_recomputes(read, benchmarks):
    library = real_networks.selected(benchmarks / "psplib", read("studies/psplib_files"))
    for ranges in ("wide", "fitted"):
        world = smallest_world("psplib", ranges, library)
        assert_recomputed(read("studies/psplib_runs"), *world["runs"][0])


@pytest.mark.slow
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
        ("models", 12 * 3),
        ("algorithms", 10 * 3),
        ("spread", 3 * 3),
        ("studies/generated_runs", (256 + 128) * 5),
        ("studies/generated_tuning", (96 + 24) * 2),
        ("studies/generated_offset", (96 + 24) * 3),
        ("studies/generated_planner", 256 + 128),
        ("studies/psplib_runs", (64 + 32) * 5),
        ("studies/psplib_tuning", (24 + 8) * 2),
        ("studies/ablation", 20 * 13),
    ],
)
def test_no_run_is_missing_or_doubled(read, name, count):
    rows, run = read(name), ["instance", "method", "seed"]
    assert len(rows[run].drop_duplicates()) == count
    assert not rows.duplicated([*run, "projects_to_target"]).any()


@pytest.mark.slow
def test_the_worlds_and_the_verdicts_follow_from_the_stored_runs(root, tmp_path):
    data = shutil.copytree(root / "data", tmp_path / "data")
    names = "results/studies/worlds.csv", "results/claims.csv"
    for name in names:
        (data / name).unlink()
    pipelines.judge(grids.Store(data, None))
    for name in names:
        assert (data / name).read_text("utf-8") == (root / "data" / name).read_text("utf-8")


def test_the_best_known_points_are_the_front_of_all_stored_runs_and_lie_above_their_bounds(read):
    best = read("studies/best_known")
    pd.testing.assert_frame_equal(best, beyond.best_known(read), check_dtype=False)
    assert set(best.instance) == {case.name for case in cases.ALGORITHMS}
    assert (best.cost >= best.cost_bound).all()
    assert (best.projects_to_target >= best.projects_to_target_bound).all()
    assert (best.groupby("instance").cost.diff().dropna() < 0).all()
    for point in pd.concat([read("algorithms"), read("studies/planner")]).itertuples():
        sooner = best.query(
            "instance == @point.instance and projects_to_target <= @point.projects_to_target"
        )
        assert sooner.cost.min() <= point.cost
