"""Our Tables 9 and 10 beside the paper's: the claims that each bears out, and its profile."""

from collections.abc import Callable

import pandas as pd

from skillevo.experiments import tables, verdicts
from skillevo.experiments.claims import CLAIMS, FULL
from skillevo.experiments.measures import side_by_side
from skillevo.experiments.statistics import FEWEST

TOO_FEW = "too few to judge"


def counts_beside(runs: pd.DataFrame, printed: pd.DataFrame) -> pd.DataFrame:
    """For each claim that a printed table tests: the counts over its rows, and over our runs.

    The paper's scale for MID and SP is unknown, so its one column stands for both of ours.
    """
    rows = tables.as_runs(printed).assign(on_time=True)
    if "MID" in rows:
        rows = rows.assign(own_MID=rows.MID, own_SP=rows.SP)
    theirs, ours = (counts_on(frame) for frame in (rows, runs))
    found: dict[str, dict] = {}
    for claim in CLAIMS:
        if claim.key in theirs:
            found[claim.statement] = {}
            for source, counts in ((tables.PRINTED, theirs), (tables.OURS, ours)):
                count = counts[claim.key]
                verdict = count.verdict if sum(count) >= FEWEST else TOO_FEW
                found[claim.statement][source, "holds / ties / fails"] = str(count)
                found[claim.statement][source, "verdict"] = verdict
    return pd.DataFrame.from_dict(found, "index")


def counts_on(runs: pd.DataFrame) -> dict[str, verdicts.Counts]:
    """By key, the counts over some measured runs, for each claim that they can test."""
    return verdicts.on_instances(side_by_side(runs.replace({"method": {"HMOTLBO": FULL}})))


def profiles_beside(
    profile: Callable[[pd.DataFrame], dict[str, float]], runs: pd.DataFrame, printed: pd.DataFrame
) -> pd.DataFrame:
    """One of the profiles of ``likeness.py``, for the printed table and for our runs."""
    both = {tables.PRINTED: profile(tables.as_runs(printed)), tables.OURS: profile(runs)}
    return pd.DataFrame(both).map(rounded)


def rounded(value: float) -> str:
    """A number of a profile, with two decimals unless it is large or whole."""
    if value >= 100 or value == round(value):
        return f"{value:,.0f}"
    return f"{value:.2f}"
