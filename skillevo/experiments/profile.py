"""A table's *profile*: statistics that pool its methods, and so cannot tell who wins.

Each statistic has a value for an instance, which is one row of Table 9 or 10. Some instances *fit*
the paper in a statistic if their mean is as near to its mean as its own rows would lead us to
expect. That limit is wide for one instance, and narrower for a whole table.
"""

import pandas as pd

from skillevo.experiments.claims import MODELS, SEARCHES
from skillevo.experiments.measures import per_run
from skillevo.experiments.tables import as_runs

SPREAD = "dearest model's cost over the cheapest's"
TRAINING_TIME = "training time over the number of projects"
TRAINED = "share of runs that meet the targets"
FRONT = "plans on a front, over the number of projects"
LONGER_LINE = "cost of a project, with 20 projects over 10"
LARGER_PROJECT = "cost of a project, with 20 activities over 10"
OF_ONE_ROW = [SPREAD, TRAINING_TIME, TRAINED]  # One row of Table 9 has these.
STANDARD_ERRORS = 2  # A mean may lie this many standard errors from the paper's.

_CASE = ["instance", "seed"]


def of_models(runs: pd.DataFrame) -> pd.DataFrame:
    """The statistics of the three models' measured runs, with a row for each instance.

    An instance and seed counts if all three found a plan. "Never" counts as N + 1 projects.
    """
    whole = runs[runs.groupby(_CASE).cost.transform("count") == len(MODELS)]
    costs = whole.groupby(_CASE).cost
    by_run = whole.assign(
        spread=costs.transform("max") / costs.transform("min"),
        time=whole.projects_to_target / whole.projects,
        trained=whole.projects_to_target <= whole.projects,
        cost=whole.cost / whole.projects,
    )
    columns = ["projects", "activities", "spread", "time", "trained", "cost"]
    rows = by_run.groupby("instance", sort=False)[columns].mean()
    return pd.DataFrame(
        {
            SPREAD: rows.spread,
            TRAINING_TIME: rows.time,
            TRAINED: rows.trained,
            LONGER_LINE: _cost_at_20_over_10(rows, "projects", "activities"),
            LARGER_PROJECT: _cost_at_20_over_10(rows, "activities", "projects"),
        }
    )


def _cost_at_20_over_10(rows: pd.DataFrame, varied: str, held: str) -> pd.Series:
    """For each instance of size 20: its cost over the mean of those of size 10 that are like it."""
    smaller = rows[rows[varied] == 10].groupby(held).cost.mean()
    return (rows.cost / rows[held].map(smaller)).where(rows[varied] == 20)


def of_searches(runs: pd.DataFrame) -> pd.DataFrame:
    """The statistic of the three searches' measured runs that found a plan, by instance."""
    planned = runs[runs.NS > 0]
    shares = planned.NS / planned.projects
    return shares.groupby(planned.instance, sort=False).mean().to_frame(FRONT)


def of_plans(points: pd.DataFrame) -> pd.DataFrame:
    """All the statistics, from the rows of a results file that has the five methods."""
    models, searches = (per_run(points[points.method.isin(names)]) for names in (MODELS, SEARCHES))
    return pd.concat([of_models(models), of_searches(searches)], axis=1)


def of_paper(table_9: pd.DataFrame, table_10: pd.DataFrame) -> pd.DataFrame:
    """All the statistics, from the printed tables. No instance stands in both."""
    rows = [of_models(as_runs(table_9)), of_searches(as_runs(table_10))]
    return pd.concat(rows, ignore_index=True)


def tolerance(theirs: pd.DataFrame, instances: int | pd.Series) -> pd.Series:
    """By statistic, how far a mean over some instances may lie from that of the paper's rows.

    Both means are uncertain, and the scatter of the paper's rows says by how much.
    """
    return STANDARD_ERRORS * theirs.std() * (1 / theirs.count() + 1 / instances) ** 0.5


def compared(ours: pd.DataFrame, theirs: pd.DataFrame) -> pd.DataFrame:
    """By statistic: the paper's mean, the tolerance, our mean, and whether that fits."""
    theirs = theirs[ours.columns]
    table = pd.DataFrame(
        {"paper": theirs.mean(), "tolerance": tolerance(theirs, ours.count()), "ours": ours.mean()}
    )
    return table.assign(fits=(table.ours - table.paper).abs() <= table.tolerance)


def fitting(ours: pd.DataFrame, theirs: pd.DataFrame) -> pd.DataFrame:
    """By instance and statistic: whether that instance alone could be a row of the paper's."""
    return (ours - theirs.mean()).abs() <= tolerance(theirs, 1)
