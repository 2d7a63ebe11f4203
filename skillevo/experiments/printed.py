"""Our Tables 9 and 10 beside the paper's: the claims that each bears out, and its profile."""

import pandas as pd

from skillevo.experiments import profile, tables, verdicts
from skillevo.experiments.claims import CLAIMS, FULL
from skillevo.experiments.measures import side_by_side
from skillevo.experiments.statistics import FEWEST

TOO_FEW = "too few to judge"


def counts_beside(
    runs: pd.DataFrame, printed: pd.DataFrame, own_scale: bool = False
) -> pd.DataFrame:
    """For each claim that a printed table tests: the counts over its rows, and over our runs.

    With ``own_scale``, it has just the claims that are judged again on each front's own scale.
    """
    rows = tables.as_runs(printed).assign(on_time=True)
    if "MID" in rows:
        rows = rows.assign(own_MID=rows.MID, own_SP=rows.SP)
    theirs, ours = (counts_on(frame) for frame in (rows, runs))
    found: dict[str, dict] = {}
    for claim in CLAIMS:
        if claim.key in theirs and claim.on_own_scale == own_scale:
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


def profile_beside(ours: pd.DataFrame, theirs: pd.DataFrame) -> pd.DataFrame:
    """For each statistic of our profile: the paper's mean, its tolerance, and our mean."""
    found = profile.compared(ours, theirs).dropna()
    columns = {
        tables.PRINTED: found.paper.map("{:.2f}".format),
        "tolerance": found.tolerance.map("± {:.2f}".format),
        tables.OURS: found.ours.map("{:.2f}".format),
        "fits": found.fits.map({True: "yes", False: "no"}),
    }
    return pd.DataFrame(columns)
