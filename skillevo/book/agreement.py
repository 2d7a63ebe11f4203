"""For each of the paper's experiments, a few words on whether our results agree with it.

We never saw Figures 2 to 5, so ours are held against what the paper's text says of them.
"""

import pandas as pd

from skillevo.experiments import tables
from skillevo.experiments.claims import CLAIMS, FULL
from skillevo.experiments.effects import EARLY
from skillevo.experiments.measures import per_run
from skillevo.experiments.printed import TOO_FEW
from skillevo.experiments.verdicts import USUALLY
from skillevo.experiments.world import GENERATIONS

# By claim, the share that a search may lose and still bear the claim out.
_LOSS_ALLOWED = {claim.key: -claim.level for claim in CLAIMS}


def figure_2(history: pd.DataFrame) -> str:
    """Whether the search stops gaining where the paper says, and more members gain nothing."""
    medians = history.pivot_table("c_all", "generation", "method", aggfunc="median")
    at_limit = medians.loc[GENERATIONS]
    later = 1 - medians["population 50"].iloc[-1] / at_limit["population 50"]
    larger = 1 - at_limit[["population 70", "population 100"]].min() / at_limit["population 50"]
    opening = _opening(
        later < _LOSS_ALLOWED["generations_suffice"], larger < _LOSS_ALLOWED["population_suffices"]
    )
    return (
        f"{opening}: the paper reports no gain after generation {GENERATIONS}, and hardly any from "
        f"more than 50 members. Our median with 50 gains another {later:.1%} after that "
        f"generation, and the better of the larger populations is {abs(larger):.1%} "
        f"{'ahead of' if larger > 0 else 'behind'} it there."
    )


def figure_3(paths: pd.DataFrame) -> str:
    """Whether MASG leads at first, and both rivals are still untrained at the end."""
    gaps = _by_project(paths, "resource_gap")
    early, left = gaps[gaps.index <= EARLY * len(gaps)], gaps.iloc[-1]
    leads = (early[FULL] > early.MASG).sum()
    return (
        f"{_opening(2 * leads > len(early), left.MASG > 0, left.MIC > 0)}: the paper says that "
        "MASG leads at first, and that neither rival finishes. Our MASG leads the full model "
        f"after {leads} of the first {len(early)} projects and ends with a gap of "
        f"{left.MASG:,.0f}. Our MIC, which favours trainees, ends with a gap of {left.MIC:,.0f}."
    )


def figure_4(paths: pd.DataFrame) -> str:
    """Whether the full model overtakes MIC, which takes being dearer at first and cheaper later."""
    costs = _by_project(paths, "cost")
    count = int(EARLY * len(costs))
    first, last = costs.head(count).mean(), costs.tail(count).mean()
    overtakes = first[FULL] > first.MIC and last[FULL] < last.MIC
    return (
        f"{_opening(overtakes)}: the paper says that MIC is cheaper than the full model at first, "
        f"and is then overtaken. Our MIC pays {first.MIC:,.0f} a project against the full model's "
        f"{first[FULL]:,.0f} in the first {count}, and {last.MIC:,.0f} against {last[FULL]:,.0f} "
        f"in the last {count}."
    )


def figure_5(points: pd.DataFrame) -> str:
    """Whether the two teaching searches find more plans than NSGA-II, and better ones."""
    means = per_run(points).groupby("method", sort=False)[["NS", "HV"]].mean()
    ahead = (means.drop("NSGA-II") > means.loc["NSGA-II"]).all()
    found = ", ".join(f"{m.NS:.1f} and {m.HV:.2f} for {m.Index}" for m in means.itertuples())
    return (
        f"{_opening(ahead.NS, ahead.HV)}: the paper says that HMOTLBO and MOTLBO find far more "
        f"plans than NSGA-II, and better ones, and our mean number of plans and hypervolume are "
        f"{found}."
    )


def table(counts: pd.DataFrame) -> str:
    """Whether our runs bear out the claims that a printed table does. See ``counts_beside``."""
    theirs, ours = (counts[source, "verdict"] for source in (tables.PRINTED, tables.OURS))
    supported = ours[theirs == USUALLY]
    agreed = supported[supported != TOO_FEW] == USUALLY
    if agreed.empty:
        return "We have too few runs to tell whether we agree with the paper."
    text = (
        f"{_opening(*agreed)}: of the statements that usually hold in its rows, we can judge "
        f"{len(agreed)}, and {agreed.sum()} usually {'holds' if agreed.sum() == 1 else 'hold'} in "
        "our runs."
    )
    if not agreed.all():
        text += f" These do not: {_quoted(agreed[~agreed])}."
    if len(supported) < len(ours):
        text += f" Its own rows do not usually bear out {_quoted(ours[theirs != USUALLY])}."
    return text


def _quoted(by_statement: pd.Series) -> str:
    return "; ".join(f"“{statement}”" for statement in by_statement.index)


def picks(ours: pd.Series, printed: pd.Series) -> str:
    """How many of the worked example's picks are those that the paper prints."""
    same = ours.to_numpy() == printed.to_numpy()
    return f"{_opening(*same)}: {same.sum()} of our {len(same)} picks are those that it prints."


def _by_project(paths: pd.DataFrame, measure: str) -> pd.DataFrame:
    return paths.query("project > 0").pivot_table(measure, "project", "method", aggfunc="median")


def _opening(*agreements: bool) -> str:
    if all(agreements):
        return "We agree with the paper"
    if 2 * sum(agreements) >= len(agreements):
        return "We agree with the paper in part"
    if any(agreements):
        return "We mostly do not agree with the paper"
    return "We do not agree with the paper"
