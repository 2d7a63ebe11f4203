"""The sample of worlds, the rule that judges claims on it, and the choice of one world."""

from dataclasses import asdict, replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from skillevo import solve
from skillevo.experiments import claims, matching, sampling, statistics, verdicts
from skillevo.experiments.measures import side_by_side
from skillevo.experiments.statistics import Estimate
from skillevo.experiments.world import DEFAULT, FACTORS, World

CHEAPER = next(claim for claim in claims.CLAIMS if claim.key == "cheaper_than_mic")


@pytest.fixture(scope="module")
def worlds():
    return pd.concat(map(sampling.sample, sampling.SIZES), ignore_index=True).assign(no_plan="")


@pytest.fixture(scope="module")
def printed(root):
    return lambda name: pd.read_csv(root / f"data/paper/{name}.csv")


@pytest.fixture
def judge(worlds, monkeypatch):
    """The finding on the generated worlds, for made-up effects with some noise."""
    monkeypatch.setattr(verdicts, "CLAIMS", [CHEAPER])
    monkeypatch.setattr(statistics, "RESAMPLES", 2_000)

    def finding(effects, noise=0.05, later=None):
        noisy = effects + np.random.default_rng(1).normal(0, noise, len(worlds))
        first = worlds.assign(cheaper_than_mic=noisy)
        if later is None:
            return next(verdicts._first_round(first))[0]
        fresh = sampling.follow_up(verdicts.follow_ups(first))
        return verdicts.judged(pd.concat([first, fresh.assign(cheaper_than_mic=later(fresh))]))[0]

    return finding


def test_each_half_fills_the_ranges_evenly_and_no_two_factors_go_together(worlds):
    assert worlds.instance_seed.is_unique and list(FACTORS) == list(asdict(DEFAULT))
    for _, half in worlds.query("networks == 'generated'").groupby("role"):
        assert len(half) == 128 and (half.wage_premium > 6**0.5).sum() == 64
        assert half.largest_demand.value_counts().tolist() == [32] * 4
        ranks = half[[*FACTORS, "projects", "activities"]].rank()
        assert np.abs(ranks.corr() - np.eye(12)).max(axis=None) < 0.15


def test_the_default_world_is_the_librarys(easy):
    for name in ("HMOTLBO", "NSGA-II", "MIC"):
        method = DEFAULT.method(name)
        plain = solve(easy, method.algorithm, evaluations=400)
        assert plain == solve(easy, method.algorithm, evaluations=400, **method.options)


def test_every_factor_reaches_the_instance_or_a_method():
    def everything(world):
        return world.recipe(10, 10), [world.method(name) for name in ("HMOTLBO", "NSGA-II", "MIC")]

    for name, factor in FACTORS.items():
        assert everything(World(**{name: factor.marks[0]})) != everything(
            World(**{name: factor.marks[-1]})
        )


@pytest.mark.parametrize(
    ("effect", "noise", "verdict"),
    [
        (0.1, 0.05, "replicated"),
        (-0.1, 0.05, "not replicated"),
        (0.005, 0.005, "not replicated"),  # surely above 0, and surely below the margin
        (0.01, 0.2, "inconclusive"),
    ],
)
def test_an_effect_that_is_the_same_in_every_world(judge, effect, noise, verdict):
    assert judge(effect, noise).verdict == verdict


@pytest.mark.parametrize(
    ("where", "condition"),
    [
        ("wage_premium > 3", "when level 3 pays more than 3 times level 1"),
        (
            "training_share <= 0.2 and mic_roulette",
            "when the training takes at most 0.2 of the work in its busiest skill, "
            "and MIC has the roulette",
        ),
        ("shared_keys or wrap", "when a type shares its keys, or keys wrap around"),
    ],
)
def test_a_planted_condition_is_found_and_named(judge, worlds, where, condition):
    finding = judge(np.where(worlds.eval(where), 0.2, -0.1))
    row = verdicts.claims_file([finding]).iloc[0]
    assert (row.verdict, row.condition) == ("depends", condition)


def test_a_condition_that_only_the_finding_worlds_show_is_not_confirmed(judge, worlds):
    finding = judge(np.where(worlds.eval("role == 'finds' and wrap"), -0.1, 0.2))
    assert "clipped" in str(finding.condition) and finding.verdict == "replicated"
    assert verdicts.claims_file([finding]).condition.tolist() == [""]


@pytest.mark.parametrize(("inside", "verdict"), [(0.1, "depends"), (-0.1, "not replicated")])
def test_fresh_worlds_decide_a_corner_of_three_clauses(judge, worlds, inside, verdict):
    corner = "wrap and shared_keys and mic_roulette"
    finding = judge(
        np.where(worlds.eval(corner), 0.1, -0.2),
        later=lambda fresh: np.where(fresh.eval(corner), inside, -0.2),
    )
    assert (finding.verdict, finding.followed_up, finding.inside.count) == (verdict, True, 32)
    assert {c.factor for c in finding.condition.clauses} == {"wrap", "shared_keys", "mic_roulette"}


def test_a_claim_that_holds_on_average_but_may_fail_in_a_part_is_inconclusive():
    clear, doubtful = Estimate(0.3, 0.2, 0.4, 64), Estimate(0, -0.1, 0.1, 64)
    finding = verdicts.Finding(CHEAPER, "generated", None, clear, clear, doubtful, 0)
    assert finding.verdict == "inconclusive"


def test_a_few_worlds_cannot_deny_a_condition_that_another_sample_confirmed():
    many, few = Estimate(-0.2, -0.3, -0.1, 59), Estimate(0, np.nan, np.nan, 5)
    finding = verdicts.Finding(CHEAPER, "psplib", None, many, few, many, 0)
    assert finding.verdict == "not replicated"
    assert replace(finding, depends_elsewhere=True).verdict == "inconclusive"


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
    runs = side_by_side(runs.assign(seed=1, projects=10, activities=10))
    by_key = {claim.key: claim for claim in claims.CLAIMS}
    found = {
        key: claims.effects(by_key[key], runs).dropna().droplevel("seed").round(2).to_dict()
        for key in ("cheaper_than_mic", "beats_nsga2_ns", "beats_nsga2_sp")
    }
    assert found == {
        "cheaper_than_mic": {"whole": 0.2, "tiny": 0.2},
        "beats_nsga2_ns": {"whole": 0.25, "tiny": -0.6},
        "beats_nsga2_sp": {"whole": 0.5},
    }


def test_the_paper_against_its_own_tables(printed):
    found = verdicts.in_the_paper({"3.3": printed("table9"), "3.4": printed("table10")})
    rows = found["rows above the margin"]
    assert rows["MIC usually costs most"] == "3 of 12"
    assert rows["The full model costs less than MASG"] == "12 of 12"
    assert rows["HMOTLBO beats NSGA-II on NS"] == "9 of 10"
    assert found.p["The full model costs less than MASG"] == f"{2 / 2**12:.2g}"


def test_the_papers_profile_does_not_depend_on_who_wins(printed):
    paper = matching.of_the_paper(printed)
    assert paper.trained == pytest.approx(30 / 36)
    swaps = {"MIC": "Full model", "Full model": "MIC", "HMOTLBO": "NSGA-II", "NSGA-II": "HMOTLBO"}
    swapped = matching.of_the_paper(lambda name: printed(name).replace({"method": swaps}))
    pd.testing.assert_series_equal(swapped, paper)


def test_matching_changes_only_the_readings_that_move_the_profile(worlds):
    made_up = worlds.assign(
        trained=expit(-2 * np.log(worlds.training_share / 0.1)),
        training_time=0.8,
        front_size=np.where(worlds.wrap, 0.5, 0.2),
    )
    steps = matching.steps(
        made_up, pd.Series({"trained": 0.5, "training_time": 0.8, "front_size": 0.5})
    )
    assert matching.chosen(lambda name: steps) == World(training_share=0.1, wrap=True)
