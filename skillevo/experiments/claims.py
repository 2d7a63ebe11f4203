"""The paper's checkable claims (sections 3.2 to 4), and five of ours.

A claim gives each world one number, its *effect*, which is larger the more it favours the claim.
``verdicts.py`` counts the worlds in which the claim holds, ties and fails.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from skillevo.experiments.statistics import saving

FULL = "Full model"  # Section 3.4 calls the same run HMOTLBO.
MODELS = (FULL, "MIC", "MASG")
SEARCHES = (FULL, "MOTLBO", "NSGA-II")
ON_TUNING = "3.2"  # This section of the paper chooses the population and the generations.
OURS = "ours"  # This stands in place of a section of the paper.
# SP is 0 for any two points. On a front's own scale, MID is 0 for one point and 1 for any two. So
# on fronts with fewer points than this, those measures would only restate NS.
LEAST_POINTS = 3
# The paper does not say how it scales MID and SP, so a claim that uses them is judged both ways.
# Each way has its words, and the start of its measures' names.
_SCALES = {"shared": ("on a shared scale", ""), "own": ("on each front's own scale", "own_")}

# Each takes a frame with a row for each world, and a column for each (measure, method).
_Effect = Callable[[pd.DataFrame], ArrayLike]


@dataclass(frozen=True)
class Claim:
    """A statement that compares the runs of some ``methods``.

    Attributes
    ----------
    key
        The name of its column in ``worlds.csv``.
    meaning, unit
        What its effect is, and whether that counts a "share", "projects", "plans" or "HV".
    margin, level
        It holds where the effect exceeds ``level`` by more than ``margin``, fails where it falls
        short by more than that, and otherwise ties.
    """

    key: str
    statement: str
    section: str
    methods: tuple[str, ...]
    meaning: str
    effect: _Effect
    unit: str = "share"
    margin: float = 0
    level: float = 0

    @property
    def on_own_scale(self) -> bool:
        """Whether it repeats another claim, with MID and SP on each front's own scale."""
        return self.key.endswith("_own")


def effects(claim: Claim, runs: pd.DataFrame) -> pd.Series:
    """The claim's effect in each row of ``runs``, or NaN where a run is missing or has no plan."""
    planned = runs["on_time"][list(claim.methods)].eq(True).all(axis=1)
    return pd.Series(claim.effect(runs), runs.index, dtype=float).where(planned)


def _saves(measure: str, ours: str, theirs: str) -> _Effect:
    return lambda runs: saving(runs[measure, ours], runs[measure, theirs])


def _less(measure: str, first: str, second: str) -> _Effect:
    return lambda runs: runs[measure, first] - runs[measure, second]


def _lead(runs: pd.DataFrame, measure: str, ours: str, theirs: str) -> np.ndarray:
    """A relative lead in one of Table 10's indicators."""
    if measure == "NS":
        return saving(runs["NS", theirs], runs["NS", ours])
    lead = saving(runs[measure, ours], runs[measure, theirs])
    if measure in ("SP", "own_SP", "own_MID"):
        lead[runs["NS"][[ours, theirs]].min(axis=1) < LEAST_POINTS] = np.nan
    return lead


def _mean_lead(runs: pd.DataFrame, prefix: str, ours: str, theirs: str) -> pd.Series:
    """The mean of the leads in NS, MID and SP, less those for which a front is too small."""
    measures = ("NS", f"{prefix}MID", f"{prefix}SP")
    leads = {measure: _lead(runs, measure, ours, theirs) for measure in measures}
    return pd.DataFrame(leads, runs.index).mean(axis=1)


def _sooner_than(rival: str) -> Claim:
    return Claim(
        f"sooner_than_{rival.lower()}",
        f"The full model trains sooner than {rival}",
        "3.3",
        (FULL, rival),
        'the projects that it saves, where "never" counts as N + 1',
        _less("projects_to_target", rival, FULL),
        unit="projects",
    )


def _cheaper_than(rival: str) -> Claim:
    return Claim(
        f"cheaper_than_{rival.lower()}",
        f"The full model costs less than {rival}",
        "3.3",
        (FULL, rival),
        "the share of cost that it saves",
        _saves("cost", FULL, rival),
        margin=0.01,
    )


def _finds_more(key: str, statement: str, method: str) -> Claim:
    meaning = "how many more plans its front has"
    effect = _less("NS", method, "NSGA-II")
    return Claim(key, statement, "3.4", (method, "NSGA-II"), meaning, effect, unit="plans")


def _beats_nsga2(measure: str, meaning: str, scale: str) -> Claim:
    words, prefix = _SCALES[scale]
    if prefix + measure != "MID":
        meaning += f", where both fronts have {LEAST_POINTS} plans or more"
    return Claim(
        f"beats_nsga2_{measure.lower()}_{scale}",
        f"HMOTLBO beats NSGA-II on {measure}, {words}",
        "3.4",
        (FULL, "NSGA-II"),
        meaning,
        lambda runs: _lead(runs, prefix + measure, FULL, "NSGA-II"),
        margin=0.05,
    )


def _lead_grows(scale: str) -> Claim:
    words, prefix = _SCALES[scale]
    small, large = ((f"{FULL}, {size}", f"NSGA-II, {size}") for size in ("small", "large"))
    return Claim(
        f"lead_grows_{scale}",
        f"HMOTLBO's lead over NSGA-II grows with size, {words}",
        "3.4",
        (*small, *large),
        "its mean lead on NS, MID and SP at Table 10's largest size, less that at the smallest",
        lambda runs: _mean_lead(runs, prefix, *large) - _mean_lead(runs, prefix, *small),
        margin=0.05,
    )


def _beats_motlbo(scale: str) -> Claim:
    words, prefix = _SCALES[scale]
    return Claim(
        f"beats_motlbo_{scale}",
        f"HMOTLBO beats MOTLBO, {words}",
        "3.4",
        (FULL, "MOTLBO"),
        "its mean relative lead on NS, MID and SP",
        lambda runs: _mean_lead(runs, prefix, FULL, "MOTLBO"),
        margin=0.05,
    )


def _more_hypervolume(rival: str, keys: str) -> Claim:
    ours, theirs = f"{FULL}, {keys} keys", f"{rival}, {keys} keys"
    return Claim(
        f"hv_over_{rival.lower().replace('-ii', '2')}_{keys}",
        f"HMOTLBO has more hypervolume than {rival}, with {keys} keys",
        OURS,
        (ours, theirs),
        "its lead in hypervolume",
        _less("HV", ours, theirs),
        unit="HV",
        margin=0.01,
    )


_MID = "its relative lead in the mean distance to the ideal point"
_SP = "its relative lead in spacing"

CLAIMS = (
    Claim(
        "generations_suffice",
        "500 generations suffice",
        ON_TUNING,
        ("population 50",),
        "minus the share of C_all that is saved from generation 500 to 1,000",
        lambda runs: saving(
            runs["c_all_500", "population 50"], runs["c_all_1000", "population 50"]
        ),
        level=-0.01,
    ),
    Claim(
        "population_suffices",
        "A population of 50 is enough",
        ON_TUNING,
        ("population 50", "population 100"),
        "the share of C_all that 50 members save over 100, at generation 500",
        _saves("c_all_500", "population 50", "population 100"),
        level=-0.02,
    ),
    Claim(
        "meets_targets",
        "The full model meets the targets",
        "3.3",
        (FULL,),
        "the projects that are left when it meets them, or -1 if it never does",
        lambda runs: runs["projects", FULL] - runs["projects_to_target", FULL],
        unit="projects",
        level=-0.5,
    ),
    _sooner_than("MIC"),
    _sooner_than("MASG"),
    _cheaper_than("MIC"),
    _cheaper_than("MASG"),
    Claim(
        "mic_dearest",
        "MIC costs most",
        "3.3",
        (FULL, "MIC", "MASG"),
        "the share of cost that the dearer of the other two models saves over it",
        lambda runs: saving(runs["cost"][[FULL, "MASG"]].max(axis=1), runs["cost", "MIC"]),
        margin=0.01,
    ),
    Claim(
        "masg_leads_early",
        "MASG leads in training early on",
        "3.3",
        (FULL, "MASG"),
        "its lead in the first quarter of the projects, as a share of the starting gap",
        _less("early_gap", FULL, "MASG"),
        margin=0.01,
    ),
    Claim(
        "mic_cheaper_early",
        "MIC is cheaper than the full model early on",
        "3.3",
        (FULL, "MIC"),
        "the share of cost that it saves in the first quarter of the projects",
        _saves("early_cost", "MIC", FULL),
        margin=0.01,
    ),
    Claim(
        "mic_dearer_late",
        "The full model is cheaper than MIC late on",
        "3.3",
        (FULL, "MIC"),
        "the share of cost that it saves in the last quarter of the projects",
        _saves("late_cost", FULL, "MIC"),
        margin=0.01,
    ),
    _finds_more("beats_nsga2_ns", "HMOTLBO beats NSGA-II on NS", FULL),
    *(_beats_nsga2("MID", _MID, scale) for scale in _SCALES),
    *(_beats_nsga2("SP", _SP, scale) for scale in _SCALES),
    *(_lead_grows(scale) for scale in _SCALES),
    *(_beats_motlbo(scale) for scale in _SCALES),
    _finds_more("motlbo_finds_more", "MOTLBO finds more solutions than NSGA-II", "MOTLBO"),
    Claim(
        "motlbo_finds_better",
        "MOTLBO finds better solutions than NSGA-II",
        "3.4",
        ("MOTLBO", "NSGA-II"),
        "its lead in hypervolume, which is our measure of better",
        _less("HV", "MOTLBO", "NSGA-II"),
        unit="HV",
        margin=0.01,
    ),
    _more_hypervolume("NSGA-II", "plain"),
    _more_hypervolume("NSGA-II", "offset"),
    _more_hypervolume("MOTLBO", "plain"),
    _more_hypervolume("MOTLBO", "offset"),
    Claim(
        "planner_cheaper",
        "Our planner costs less than HMOTLBO, and trains no later",
        OURS,
        (FULL,),
        "the share that it saves on HMOTLBO's compromise plan, or -100% if it cannot train as soon",
        lambda runs: np.nan_to_num(_saves("cost", "planner", FULL)(runs), nan=-1),
        margin=0.01,
    ),
)
