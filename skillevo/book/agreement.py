"""For each of the paper's experiments, a few words on whether our results agree with it.

We never saw Figures 2 to 5, so ours are held against what the paper's text says of them.
"""

import math

import pandas as pd

from skillevo.book.findings import listed
from skillevo.experiments import tables
from skillevo.experiments.claims import CLAIMS, FULL
from skillevo.experiments.effects import EARLY, early_and_late
from skillevo.experiments.measures import per_run
from skillevo.experiments.printed import TOO_FEW
from skillevo.experiments.statistics import saving
from skillevo.experiments.verdicts import USUALLY, outcomes
from skillevo.experiments.world import GENERATIONS

_CLAIMS = {claim.key: claim for claim in CLAIMS}
_NO_PLAN = "We cannot tell whether we agree with the paper, since a run found no on-time plan."


def figure_2(history: pd.DataFrame) -> str:
    """Whether the search stops gaining where the paper says, and more members gain nothing."""
    medians = history.pivot_table("c_all", "generation", "method", aggfunc="median")
    at_limit = medians.loc[GENERATIONS]
    if not all(map(math.isfinite, at_limit)):
        return _NO_PLAN
    later = 1 - medians["population 50"].iloc[-1] / at_limit["population 50"]
    larger = 1 - at_limit[["population 70", "population 100"]].min() / at_limit["population 50"]
    opening = _opening(
        _outcome("generations_suffice", -later), _outcome("population_suffices", -larger)
    )
    return (
        f"{opening}. It reports no gain after generation {GENERATIONS}, and hardly any from "
        f"more than 50 members. Our median with 50 gains another {later:.1%} after that "
        f"generation, and the better of the larger populations is {abs(larger):.1%} "
        f"{'ahead of' if larger > 0 else 'behind'} it there."
    )


def figure_3(paths: pd.DataFrame) -> str:
    """Whether MASG leads at first, and both rivals are still untrained at the end."""
    if paths.empty:
        return _NO_PLAN
    early = early_and_late(paths).early_gap.groupby("method").median()
    left = paths[paths.project == paths.projects].groupby("method").resource_gap.median()
    leads = _outcome("masg_leads_early", early[FULL] - early.MASG)
    opening = _opening(leads, _holds_if(left.MASG > 0), _holds_if(left.MIC > 0))
    standing = {"holds": "ahead of", "ties": "level with", "fails": "behind"}[leads]
    finished = [name for name in left.index if left[name] == 0]
    unfinished = [
        f"{name} ends with a gap of {math.ceil(gap):,}" for name, gap in left.items() if gap
    ]
    ending = "The targets are met by " + listed(finished or ["none"])
    return (
        f"{opening}. It says that MASG leads at first, and that neither rival finishes. Over our "
        f"first {_quarter(paths)} projects, MASG is {standing} the full model. "
        f"{', and '.join([ending, *unfinished]).replace(FULL, 'the full model')}."
    )


def figure_4(paths: pd.DataFrame) -> str:
    """Whether MIC is cheaper than the full model at first, and whether it is dearer later."""
    if paths.empty:
        return _NO_PLAN
    costs = early_and_late(paths).groupby("method").median()
    early = float(saving(costs.early_cost.MIC, costs.early_cost[FULL]))
    late = float(saving(costs.late_cost[FULL], costs.late_cost.MIC))
    first, last = _outcome("mic_cheaper_early", early), _outcome("mic_dearer_late", late)
    words = {"holds": "which agrees", "ties": "which is a tie", "fails": "which does not agree"}
    return (
        f"{_opening(first, last)}. It says that MIC is cheaper than the full model at first, "
        f"and is then overtaken. Over our first {_quarter(paths)} projects, MIC pays "
        f"{costs.early_cost.MIC:,.0f} a project against the full model's "
        f"{costs.early_cost[FULL]:,.0f}, {words[first]}. Over the last {_quarter(paths)}, it pays "
        f"{costs.late_cost.MIC:,.0f} against {costs.late_cost[FULL]:,.0f}, {words[last]}. Costs "
        f"within {_CLAIMS['mic_cheaper_early'].margin:.0%} of each other tie."
    )


def figure_5(points: pd.DataFrame) -> str:
    """Whether the two teaching searches find more plans than NSGA-II, and better ones."""
    if points.cost.isna().any():
        return _NO_PLAN
    runs = per_run(points).set_index("method")
    leads = runs.drop("NSGA-II")[["NS", "HV"]] - runs.loc["NSGA-II", ["NS", "HV"]]
    more = [_outcome("motlbo_finds_more", lead) for lead in leads.NS]
    better = [_outcome("motlbo_finds_better", lead) for lead in leads.HV]
    return (
        f"{_opening(*more, *better)}. It says that HMOTLBO and MOTLBO find far more plans than "
        f"NSGA-II, and better ones. Here {listed(runs.index)} find "
        f"{listed(runs.NS.astype(str))} plans. Their hypervolumes, by which we judge what is "
        f"better, are {listed(runs.HV.map('{:.2f}'.format))}."
    )


def table(counts: pd.DataFrame) -> str:
    """Whether our runs bear out the claims that a printed table does. See ``counts_beside``."""
    theirs, ours = (counts[source, "verdict"] for source in (tables.PRINTED, tables.OURS))
    supported = ours[theirs == USUALLY]
    judged = supported[supported != TOO_FEW]
    if judged.empty:
        return "We have too few runs to tell whether we agree with the paper."
    groups = {
        "These usually hold in its rows and in ours": judged[judged == USUALLY],
        "These usually hold in its rows, but not in ours": judged[judged != USUALLY],
        "Too few of our rows test these": supported[supported == TOO_FEW],
        "These hold in under three quarters of its own rows": ours[theirs != USUALLY],
    }
    sentences = [f"{words}: {_quoted(group)}." for words, group in groups.items() if len(group)]
    return " ".join([f"{_opening(*map(_holds_if, judged == USUALLY))}.", *sentences])


def _quoted(by_statement: pd.Series) -> str:
    return "; ".join(f"“{statement}”" for statement in by_statement.index)


def picks(ours: pd.Series, printed: pd.Series) -> str:
    """How many of the worked example's picks are those that the paper prints."""
    same = ours.to_numpy() == printed.to_numpy()
    opening = _opening(*map(_holds_if, same))
    return f"{opening}: {same.sum()} of our {len(same)} picks are those that it prints."


def _quarter(paths: pd.DataFrame) -> int:
    return int(EARLY * paths.projects.iloc[0])


def _outcome(key: str, effect: float) -> str:
    """Whether a claim "holds", "ties" or "fails", by the same limits as in the worlds."""
    found = outcomes(_CLAIMS[key], pd.Series([effect]))
    return found.iloc[0] if len(found) else "ties"


def _holds_if(condition: bool) -> str:
    return "holds" if condition else "fails"


def _opening(*parts: str) -> str:
    """A verdict on all the parts of a statement, each of which "holds", "ties" or "fails"."""
    if set(parts) == {"holds"}:
        return "We agree with the paper"
    if "holds" in parts:
        if parts.count("fails") > parts.count("holds"):
            return "We mostly do not agree with the paper"
        return "We agree with the paper in part"
    if "fails" in parts:
        return "We do not agree with the paper"
    return "Our result is too close to tell whether we agree with the paper"
