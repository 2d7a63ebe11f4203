"""The study of the claims: its runs, and the claims' tests on them and on the paper's tables."""

from collections.abc import Callable, Mapping

import pandas as pd

from skillevo.experiments import algorithms, cases, claims, models, statistics, tuning
from skillevo.experiments.grids import Grid, Store, cross
from skillevo.experiments.measures import per_run
from skillevo.experiments.tables import as_runs
from skillevo.paper.networks import NetworkLibrary

SEEDS = 20
NETWORKS = ("generated", "psplib")

Reader = Callable[[str], pd.DataFrame]  # from the name of a results file to its rows


def run(store: Store, seeds: int | None) -> None:
    store.compute(grids("generated", seeds or SEEDS))


def grids(networks: str, seeds: int, library: NetworkLibrary | None = None) -> dict[str, Grid]:
    """The three experiments of the paper, on every instance of their kind."""
    population = cross(cases.built(cases.TUNING, library), tuning.CONVERGENCE, seeds)
    return {
        f"studies/{networks}_algorithms": algorithms.grid(seeds, library),
        f"studies/{networks}_models": models.grid(seeds, library),
        f"studies/{networks}_population": population,
    }


def run_tables(read: Reader, prefix: str) -> dict[str, pd.DataFrame]:
    """The measured runs behind the claims, for one set of networks."""
    runs = per_run(read(f"studies/{prefix}_models"))
    return {
        "population": claims.at_generations(read(f"studies/{prefix}_population_convergence")),
        "models": claims.with_phases(runs, read(f"studies/{prefix}_models_trajectory")),
        "algorithms": per_run(read(f"studies/{prefix}_algorithms")),
    }


def judged(read: Reader, networks: tuple[str, ...] = NETWORKS) -> pd.DataFrame:
    """Every claim's effect, interval and verdict, for each set of networks."""
    frames = [claims.judge(run_tables(read, name)).assign(networks=name) for name in networks]
    return pd.concat(frames, ignore_index=True)


def claims_file(verdicts: pd.DataFrame) -> pd.DataFrame:
    """The rows of ``claims.csv``."""
    named = {claim.statement: claim for claim in claims.CLAIMS}
    evidence = [
        f"effect {row.effect:+.3f} (95% interval {row.low:+.3f} to {row.high:+.3f}), Holm's p = "
        f"{row.p_holm:.2g}, {row.instances} instances"
        + f" ({row.in_favour} in favour)" * (not named[row.claim].by_size)
        + f"; the effect is {named[row.claim].effect}"
        for row in verdicts.itertuples()
    ]
    return verdicts[["claim", "networks", "verdict"]].assign(evidence=evidence)


def scoreboard(rows: pd.DataFrame) -> str:
    """The README's table of verdicts, from the rows of ``claims.csv``."""
    wide = rows.pivot(index="claim", columns="networks", values="verdict").loc[rows.claim.unique()]
    lines = [f"| {claim} | {row.generated} | {row.psplib} |" for claim, row in wide.iterrows()]
    return "\n".join(
        ["| The paper's claim | Generated networks | PSPLIB networks |", "|---|---|---|", *lines]
    )


def in_the_paper(printed: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Whether Tables 9 and 10 bear each claim out, by the same effects and the same rule."""
    rows = []
    for claim in claims.CLAIMS:
        try:
            found = claims.instance_effects(claim, as_runs(printed[claim.table]))
        except KeyError:  # it rests on a figure, whose numbers are not printed
            continue
        estimate = claims.estimate(claim, found)
        count = "a trend" if claim.by_size else f"{(found.effect > 0).sum()} of {len(found)}"
        rows.append((claim.statement, count, estimate.effect, estimate.p))
    frame = pd.DataFrame(rows, columns=["claim", "rows in favour", "effect", "p"])
    decided = (frame.effect > 0).map({True: "borne out", False: "contradicted"})
    clear = statistics.holm(frame.p) < statistics.LEVEL
    return frame.assign(verdict=decided.where(clear, "not established"))


def contrasts(
    runs: pd.DataFrame, pairs: Mapping[str, tuple[str, str]], measure: str
) -> pd.DataFrame:
    """Named differences between two methods' means on each instance, as one family of tests.

    Cost is compared as a share, and a run with no plan counts as infinitely dear.
    """

    def effect(group: pd.DataFrame, first: str, second: str) -> float:
        a, b = (
            group[group.method == method][measure].to_numpy(float) for method in (first, second)
        )
        return a.mean() - b.mean() if measure == "HV" else statistics.saving(a[:, None], b).mean()

    groups = [group for _, group in runs.groupby("instance")]
    rows = {
        name: vars(statistics.mean_effect([effect(group, *pair) for group in groups]))
        for name, pair in pairs.items()
    }
    frame = pd.DataFrame(rows).T
    return frame.assign(p_holm=statistics.holm(frame.p)).drop(columns="p")
