"""The paper's checkable claims (sections 3.2-4), each with its test, and the decision rule.

A test gives every instance one effect, from all of its seeds, which is positive if it favours the
claim. A run with no on-time plan counts as the worst possible, as does a front too small for SP.

The rule: take the mean effect over instances (or its slope, for the claim about size), with a
two-sided t-test, and apply Holm's correction over all claims of one set of networks. At 5%, a
positive effect is *replicated*, a negative one is *not replicated*, and the rest is
*inconclusive*.
"""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd

from skillevo.experiments import statistics
from skillevo.experiments.statistics import cliffs_delta, saving, worst_if_missing

REPLICATED, NOT_REPLICATED, INCONCLUSIVE = "replicated", "not replicated", "inconclusive"
LATE_GAIN = 0.01  # "no improvement" after generation 500: less than this share of C_all
SIZE_GAIN = 0.02  # "very close" to the larger populations: within this share of C_all

_Test = Callable[[pd.DataFrame], float]


@dataclass(frozen=True)
class Claim:
    """A statement of the paper, the table of runs that tests it, and the effect on one instance."""

    statement: str
    section: str
    table: str
    effect: str
    test: _Test
    by_size: bool = False


def _values(runs: pd.DataFrame, method: str, measure: str) -> np.ndarray:
    """One value for each seed, such that less is better."""
    values = runs[runs.method == method].sort_values("seed")[measure].to_numpy(float)
    if measure == "NS":
        return np.divide(1, values, out=np.full(len(values), np.inf), where=values > 0)
    return worst_if_missing(values)


def _less(ours: str, theirs: str, *measures: str) -> _Test:
    def test(runs: pd.DataFrame) -> float:
        deltas = [cliffs_delta(_values(runs, ours, m), _values(runs, theirs, m)) for m in measures]
        return float(np.mean(deltas))

    return test


def _settled(runs: pd.DataFrame) -> float:
    early, late = (_values(runs, "population 50", f"c_all_{n}") for n in (500, 1000))
    return LATE_GAIN - float(saving(late, early).mean())


def _large_enough(runs: pd.DataFrame) -> float:
    ours = _values(runs, "population 50", "c_all_500")[:, None]
    larger = np.hstack([_values(runs, f"population {n}", "c_all_500") for n in (70, 100)])
    return SIZE_GAIN - float(saving(larger, ours).mean())


def _usually_trained(runs: pd.DataFrame) -> float:
    trained = _values(runs, "Full model", "projects_to_target") <= runs.projects.iloc[0]
    return float(trained.mean()) - 0.5


def _mic_dearest(runs: pd.DataFrame) -> float:
    full, mic, masg = (_values(runs, model, "cost") for model in ("Full model", "MIC", "MASG"))
    return float((mic > np.maximum(full, masg)).mean()) - 0.5


def _lead(runs: pd.DataFrame) -> float:
    pairs = [
        (_values(runs, "HMOTLBO", m), _values(runs, "NSGA-II", m)) for m in ("NS", "MID", "SP")
    ]
    return float(np.mean([saving(ours[:, None], theirs).mean() for ours, theirs in pairs]))


def _delta(statement: str, section: str, ours: str, theirs: str, *measures: str) -> Claim:
    table = "models" if section == "3.3" else "algorithms"
    effect = f"Cliff's delta of {ours} over {theirs} in {', '.join(measures)}"
    return Claim(statement, section, table, effect, _less(ours, theirs, *measures))


_FULL = "Full model"
CLAIMS = (
    Claim(
        "500 generations suffice",
        "3.2",
        "population",
        f"{LATE_GAIN} minus the share of C_all saved from generation 500 to 1,000",
        _settled,
    ),
    Claim(
        "A population of 50 is enough",
        "3.2",
        "population",
        f"{SIZE_GAIN} minus the share of C_all that 70 and 100 save at generation 500",
        _large_enough,
    ),
    Claim(
        "The full model usually meets the targets",
        "3.3",
        "models",
        "the share of seeds whose compromise plan meets them, minus 0.5",
        _usually_trained,
    ),
    _delta("The full model trains sooner than MIC", "3.3", _FULL, "MIC", "projects_to_target"),
    _delta("The full model trains sooner than MASG", "3.3", _FULL, "MASG", "projects_to_target"),
    _delta("The full model costs less than MIC", "3.3", _FULL, "MIC", "cost"),
    _delta("The full model costs less than MASG", "3.3", _FULL, "MASG", "cost"),
    Claim(
        "MIC usually costs most",
        "3.3",
        "models",
        "the share of seeds in which it is the dearest of the three, minus 0.5",
        _mic_dearest,
    ),
    _delta("MASG leads in training early on", "3.3", "MASG", _FULL, "early_gap"),
    _delta("MASG later falls behind in training", "3.3", _FULL, "MASG", "late_gap"),
    _delta("MIC is cheaper than the full model early on", "3.3", "MIC", _FULL, "early_cost"),
    _delta("The full model later undercuts MIC", "3.3", _FULL, "MIC", "late_cost"),
    _delta("HMOTLBO beats NSGA-II on NS", "3.4", "HMOTLBO", "NSGA-II", "NS"),
    _delta("HMOTLBO beats NSGA-II on MID", "3.4", "HMOTLBO", "NSGA-II", "MID"),
    _delta("HMOTLBO beats NSGA-II on SP", "3.4", "HMOTLBO", "NSGA-II", "SP"),
    Claim(
        "HMOTLBO's lead over NSGA-II grows with size",
        "3.4",
        "algorithms",
        "the change in its mean relative lead on NS, MID and SP per doubling of N x activities",
        _lead,
        by_size=True,
    ),
    _delta("HMOTLBO mostly beats MOTLBO", "3.4", "HMOTLBO", "MOTLBO", "NS", "MID", "SP"),
    _delta("MOTLBO finds more solutions than NSGA-II", "3.4", "MOTLBO", "NSGA-II", "NS"),
)


def with_phases(runs: pd.DataFrame, trajectory: pd.DataFrame) -> pd.DataFrame:
    """Add the mean gap and cost of the first quarter of the projects, and of the second half."""
    done = trajectory.project / trajectory.projects
    for phase, rows in (("early", (done > 0) & (done <= 0.25)), ("late", done > 0.5)):
        means = trajectory[rows].groupby(["instance", "method", "seed"])[["resource_gap", "cost"]]
        named = means.mean().set_axis([f"{phase}_gap", f"{phase}_cost"], axis=1)
        runs = runs.merge(named.reset_index(), how="left")
    return runs


def at_generations(convergence: pd.DataFrame) -> pd.DataFrame:
    """One row for each run, with its best C_all at generations 500 and 1,000."""
    labels = ["instance", "projects", "activities", "method", "seed"]
    wide = convergence.pivot(index=labels, columns="generation", values="c_all")
    return wide.reindex(columns=[500, 1000]).add_prefix("c_all_").reset_index()


def instance_effects(claim: Claim, runs: pd.DataFrame) -> pd.DataFrame:
    """The size of each instance, and the claim's effect on it."""
    rows = [
        (name, group.projects.iloc[0] * group.activities.iloc[0], claim.test(group))
        for name, group in runs.groupby("instance")
    ]
    return pd.DataFrame(rows, columns=["instance", "size", "effect"])


def estimate(claim: Claim, found: pd.DataFrame) -> statistics.Estimate:
    """The effect over all instances, from ``instance_effects``."""
    if claim.by_size:
        return statistics.slope_effect(found["size"], found.effect)
    return statistics.mean_effect(found.effect)


def judge(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Apply the decision rule to every claim whose table of runs is given."""
    rows = []
    for claim in CLAIMS:
        if claim.table in tables:
            found = instance_effects(claim, tables[claim.table])
            counts = {"instances": len(found), "in_favour": int((found.effect > 0).sum())}
            rows.append({"claim": claim.statement, **counts, **asdict(estimate(claim, found))})
    frame = pd.DataFrame(rows)
    frame["p_holm"] = statistics.holm(frame.p)
    decided = np.where(frame.effect > 0, REPLICATED, NOT_REPLICATED)
    frame["verdict"] = np.where(frame.p_holm < statistics.LEVEL, decided, INCONCLUSIVE)
    return frame
