"""The sample of worlds, and the rule that judges claims on it."""

from dataclasses import asdict
from functools import partial
from operator import itemgetter

import numpy as np
import pandas as pd
import pytest

from skillevo import solve
from skillevo.experiments import claims, likeness, printed, sampling, tables, verdicts
from skillevo.experiments.measures import side_by_side
from skillevo.experiments.ranges import FITTED, WIDE
from skillevo.experiments.verdicts import Counts
from skillevo.experiments.world import DEFAULT, World, method_of, recipe_of

BY_KEY = {claim.key: claim for claim in claims.CLAIMS}


@pytest.fixture(scope="module")
def worlds():
    return sampling.sample("generated").query("ranges == 'fitted'").assign(fits=True)


@pytest.fixture(scope="module")
def paper(root):
    return lambda name: pd.read_csv(root / f"data/paper/{name}.csv")


@pytest.fixture
def judge(worlds, monkeypatch):
    """The row of claims.csv for made-up savings over MIC."""
    monkeypatch.setattr(verdicts, "CLAIMS", [BY_KEY["cheaper_than_mic"]])
    return lambda effects: verdicts.claims_table(worlds.assign(cheaper_than_mic=effects)).iloc[0]


@pytest.mark.parametrize(("name", "ranges"), [("wide", WIDE), ("fitted", FITTED)])
def test_the_worlds_fill_the_ranges_evenly_and_no_two_readings_go_together(name, ranges):
    everything = pd.concat(map(sampling.sample, sampling.WAVES))
    assert everything.instance_seed.is_unique and list(ranges) == list(asdict(DEFAULT))
    worlds = everything.query("networks == 'generated' and ranges == @name")
    assert (worlds.wage_premium > 6**0.5).sum() == len(worlds) / 2
    assert np.ptp(worlds.largest_demand.value_counts()) <= 2
    settings = worlds[[*ranges, "projects", "activities"]]
    ranks = settings.loc[:, settings.nunique() > 1].rank()
    assert np.abs(ranks.corr() - np.eye(ranks.shape[1])).max(axis=None) < 0.35


def test_the_default_world_is_the_librarys(easy):
    for name in ("HMOTLBO", "NSGA-II", "MIC", "MASG"):
        method = method_of(DEFAULT, name)
        plain = solve(easy, method.algorithm, evaluations=400)
        assert plain == solve(easy, method.algorithm, evaluations=400, **method.options)


def test_every_reading_reaches_the_instance_or_a_method():
    def everything(world):
        return recipe_of(world, 10, 10), list(
            map(partial(method_of, world), ("HMOTLBO", "NSGA-II", "MIC", "MASG"))
        )

    for name in WIDE:
        values = {ranges[name].sample(share) for ranges in (WIDE, FITTED) for share in (0, 0.99)}
        first, last = (World(**{name: value}) for value in (min(values), max(values)))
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
        ("shared_keys", "a type shares its keys", "each project has its own keys"),
    ],
)
def test_a_planted_reading_is_named_with_the_counts_on_each_side(
    judge, worlds, where, better, worse
):
    inside = worlds.eval(where)
    row, count = judge(np.where(inside, 0.2, -0.1)), inside.sum()
    assert row.better_if.startswith(better) and row.worse_if.startswith(worse)
    assert (row.holds, row.ties, row.fails) == (count, 0, 128 - count)
    assert (row.better_holds, row.better_fails, row.worse_fails) == (count, 0, 128 - count)
    assert row.decisive


def test_a_reading_that_leads_by_luck_or_leaves_the_verdict_alone_is_not_decisive(judge, worlds):
    luck = np.random.default_rng(1).choice([0.2, -0.2], len(worlds), p=[0.75, 0.25])
    assert not judge(luck).decisive
    few_fail = worlds.wrap & (worlds.wrap.cumsum() <= 15)
    row = judge(np.where(few_fail, -0.2, 0.2))
    assert row.reading == "wrap" and not row.decisive


def test_only_the_worlds_that_fit_give_the_verdict(worlds, monkeypatch):
    monkeypatch.setattr(verdicts, "CLAIMS", [BY_KEY["cheaper_than_mic"]])
    fits = np.arange(len(worlds)) < 20
    marked = worlds.assign(fits=fits, cheaper_than_mic=np.where(fits, 0.2, -0.2))
    row = verdicts.claims_table(marked).iloc[0]
    assert (row.verdict, row.holds, row.fails, row.other_fails) == ("usually holds", 20, 0, 108)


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


def test_the_world_that_fits_best_is_chosen_and_then_the_one_nearest_the_text():
    def chosen(**misses):
        """By candidate, how many tolerances it lies from the paper in each of two statistics."""
        frames = {
            names[name]: pd.DataFrame({"paper": 0, "tolerance": 1, "ours": ours})
            for name, ours in misses.items()
        }
        compared = pd.concat(frames, names=["world", "statistic"])
        return likeness.nearest(compared.assign(fits=compared.ours <= 1))

    names = {"centre": "the centre", "mic": "MIC has the roulette", "pay": "a wage premium of 6"}
    assert chosen(centre=[0, 1.1], mic=[1, 1]) == names["mic"]
    assert chosen(centre=[1, 1], mic=[0, 0]) == names["centre"]
    assert chosen(centre=[1, 1], mic=[0, 0], pay=[1, 0.5]) == names["pay"]
