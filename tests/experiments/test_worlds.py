"""The sample of worlds, and the rule that judges claims on it."""

from dataclasses import asdict
from operator import itemgetter

import numpy as np
import pandas as pd
import pytest

from skillevo import solve
from skillevo.experiments import claims, likeness, printed, sampling, tables, verdicts
from skillevo.experiments.measures import side_by_side
from skillevo.experiments.verdicts import Counts
from skillevo.experiments.world import DEFAULT, FACTORS, World

BY_KEY = {claim.key: claim for claim in claims.CLAIMS}


@pytest.fixture(scope="module")
def worlds():
    return sampling.sample("generated")


@pytest.fixture(scope="module")
def paper(root):
    return lambda name: pd.read_csv(root / f"data/paper/{name}.csv")


@pytest.fixture
def judge(worlds, monkeypatch):
    """The row of claims.csv for made-up savings over MIC."""
    monkeypatch.setattr(verdicts, "CLAIMS", [BY_KEY["cheaper_than_mic"]])
    return lambda effects: verdicts.claims_table(worlds.assign(cheaper_than_mic=effects)).iloc[0]


def test_the_worlds_fill_the_ranges_evenly_and_no_two_readings_go_together(worlds):
    assert worlds.instance_seed.is_unique and list(FACTORS) == list(asdict(DEFAULT))
    assert (worlds.wage_premium > 6**0.5).sum() == 128
    assert worlds.largest_demand.value_counts().tolist() == [64] * 4
    for some in (worlds, worlds[worlds.extra_runs]):
        ranks = some[[*FACTORS, "projects", "activities"]].rank()
        assert np.abs(ranks.corr() - np.eye(len(FACTORS) + 2)).max(axis=None) < 0.35


def test_the_default_world_is_the_librarys(easy):
    for name in ("HMOTLBO", "NSGA-II", "MIC", "MASG"):
        method = DEFAULT.method(name)
        plain = solve(easy, method.algorithm, evaluations=400)
        assert plain == solve(easy, method.algorithm, evaluations=400, **method.options)


def test_every_reading_reaches_the_instance_or_a_method():
    def everything(world):
        return world.recipe(10, 10), list(map(world.method, ("HMOTLBO", "NSGA-II", "MIC", "MASG")))

    for name, factor in FACTORS.items():
        first, last = (World(**{name: factor.sample(share)}) for share in (0, 0.99))
        assert everything(first) != everything(last), name


@pytest.mark.parametrize(
    ("counts", "verdict"),
    [
        ((75, 0, 25), "usually holds"),
        ((74, 26, 0), "mixed"),
        ((26, 0, 74), "mixed"),
        ((25, 75, 0), "rarely holds"),
        ((0, 0, 0), "untested"),
    ],
)
def test_the_verdict_follows_from_the_share_that_holds(counts, verdict):
    assert Counts(*counts).verdict == verdict


def test_an_effect_within_the_margin_ties_and_a_missing_one_is_not_counted():
    effects = pd.Series([0.011, 1 - 0.99, 0, -0.01, -0.011, -0.5, np.nan])
    assert verdicts.counted(BY_KEY["cheaper_than_mic"], effects) == (1, 3, 2)
    assert verdicts.counted(BY_KEY["meets_targets"], pd.Series([3, 0, -1])) == (2, 0, 1)


@pytest.mark.parametrize(
    ("where", "better", "worse"),
    [
        ("not wrap", "keys are clipped", "keys wrap around"),
        ("wage_premium > 2.5", "level 3 pays more than 2.5", "level 3 pays at most 2.5"),
        ("mic_roulette", "MIC has the roulette", "MIC has no roulette"),
    ],
)
def test_a_planted_reading_is_named_with_the_counts_on_each_side(
    judge, worlds, where, better, worse
):
    inside = worlds.eval(where)
    row, count = judge(np.where(inside, 0.2, -0.1)), inside.sum()
    assert row.better_if.startswith(better) and row.worse_if.startswith(worse)
    assert (row.holds, row.ties, row.fails) == (count, 0, 256 - count)
    assert (row.better_holds, row.better_fails, row.worse_fails) == (count, 0, 256 - count)


def test_a_rivals_own_reading_is_tried_only_for_the_claims_about_that_rival(worlds):
    def largest_shift(key):
        effects = np.where(worlds.mutation == "redraw", 0.2, -0.2)
        return max(verdicts.shifts(BY_KEY[key], worlds.assign(**{key: effects})), key=itemgetter(0))

    shift, _, split = largest_shift("hv_over_nsga2_offset")
    assert (shift, split.first_words) == (2, "NSGA-II redraws a tenth of its keys")
    assert largest_shift("hv_over_motlbo_offset")[1] != "mutation"


def test_no_reading_is_named_if_none_matters(judge):
    row = judge(0.2)
    assert (row.verdict, row["median"]) == ("usually holds", 0.2) and "reading" not in row


def test_worlds_with_no_plan_or_tiny_fronts_have_no_effect():
    rows = [
        (name, method, cost < np.inf, cost, points, spacing)
        for name, fronts in {
            "whole": [(80, 4, 0.1), (100, 3, 0.2)],
            "tiny": [(80, 2, 0.0), (100, 5, 0.2)],
            "none": [(80, 4, 0.1), (np.nan, 0, np.nan)],
        }.items()
        for method, (cost, points, spacing) in zip(
            ("Full model", "MIC", "NSGA-II"), [*fronts, fronts[1]], strict=True
        )
    ]
    runs = pd.DataFrame(rows, columns=["instance", "method", "on_time", "cost", "NS", "SP"])
    runs = side_by_side(runs.assign(seed=1, projects=10, activities=10, own_MID=runs.SP))
    found = {
        key: claims.effects(BY_KEY[key], runs).dropna().droplevel("seed").round(2).to_dict()
        for key in (
            "cheaper_than_mic",
            "beats_nsga2_ns",
            "beats_nsga2_sp_shared",
            "beats_nsga2_mid_own",
        )
    }
    assert found == {
        "cheaper_than_mic": {"whole": 0.2, "tiny": 0.2},
        "beats_nsga2_ns": {"whole": 1, "tiny": -3},
        "beats_nsga2_sp_shared": {"whole": 0.5},
        "beats_nsga2_mid_own": {"whole": 0.5},
    }


def test_the_paper_against_its_own_tables(paper):
    models, searches = (
        printed.counts_on(tables.as_runs(paper(name)).assign(on_time=True))
        for name in ("table9", "table10")
    )
    assert models["meets_targets"] == (11, 0, 1)
    assert models["cheaper_than_masg"] == (12, 0, 0)
    assert models["mic_dearest"] == (2, 2, 8)
    assert searches["beats_nsga2_ns"] == (9, 1, 0)


def test_a_profile_does_not_depend_on_who_wins(paper):
    rows = tables.as_runs(paper("table9"))
    profile = likeness.profile_of_models(rows)
    assert profile["runs that meet the targets"] == pytest.approx(30 / 36)
    swapped = rows.replace({"method": {"MIC": "Full model", "Full model": "MIC"}})
    assert likeness.profile_of_models(swapped) == profile


def test_the_workers_paid_are_those_of_instances_on_which_every_model_has_a_plan(root):
    points, teams = (
        pd.read_csv(root / f"data/results/studies/{name}.csv")
        for name in ("likeness", "likeness_team")
    )
    tight = teams.query("largest_demand == 3 and deadline_slack == 0.8")
    by_model = tight.pivot(index="instance", columns="method", values="workers")
    assert by_model.isna().any(axis=None)
    paid = likeness.profiles(points, teams).loc[(3, 0.8), "workers paid in a project"]
    assert paid == pytest.approx(by_model.dropna().mean(axis=None))
