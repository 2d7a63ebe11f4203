"""From the worlds' runs to ``worlds.csv``, and from that to a verdict on each claim.

The rule below is an amendment, made after a first study whose verdicts proved to hang on our own
guesses. It and the ranges in ``world.py`` were committed before any world was run.

1. The first half of the generated worlds finds the condition that best separates where a claim
   holds from where it fails. Every other world, generated or real, can only confirm it.
2. The verdict is *depends* if, among those others, the 95% interval of the mean effect lies above
   the claim's margin where the condition is met, and below it where it is not.
3. Otherwise it is *replicated* if the 99% interval over all worlds lies above the margin, and
   the confirming worlds' mean does so too on both sides of the condition.
4. It is *not replicated* if all three lie below. That includes an effect too small to matter.
5. Anything else is *inconclusive*.

A second round was added after those verdicts were seen, and committed before its worlds were run.
For each claim that did not yet depend, all the generated worlds are searched more closely. If that
finds a promising condition, it replaces the first one, and steps 2 to 5 are applied again, with
fresh worlds on each of its sides as the confirming ones. It can take a verdict away as well. Where
a condition is confirmed and PSPLIB's sample has too few worlds to test it, that is *inconclusive*.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace

import pandas as pd
from scipy.stats import binomtest

from skillevo.experiments import claims, conditions, matching, sampling
from skillevo.experiments.claims import CLAIMS, FULL, Claim
from skillevo.experiments.measures import per_run, side_by_side
from skillevo.experiments.statistics import FEWEST, Estimate, mean_effect
from skillevo.experiments.tables import as_runs

REPLICATED, NOT_REPLICATED = "replicated", "not replicated"
DEPENDS, INCONCLUSIVE = "depends", "inconclusive"
OVERALL, SIDES = 0.99, 0.95  # the confidence of the intervals
EARLY = 0.25  # of the projects
_MEASURES = ["projects", "activities", "projects_to_target", "cost", "NS", "MID", "SP"]
_MEASURES += ["early_gap", "early_cost", "c_all_500", "c_all_1000"]  # even where nothing has them

Reader = Callable[[str], pd.DataFrame]  # from the name of a results file to its rows


@dataclass(frozen=True)
class Finding:
    """What one sample of worlds says of one claim.

    ``inside`` and ``outside`` are from the confirming worlds that meet the condition, and do not.
    ``no_plan`` counts the worlds that were left out because a run found no on-time plan.
    """

    claim: Claim
    networks: str
    condition: conditions.Condition | None
    overall: Estimate
    inside: Estimate
    outside: Estimate
    no_plan: int
    followed_up: bool = False
    depends_elsewhere: bool = False

    @property
    def verdict(self) -> str:
        margin, sides = self.claim.margin, (self.inside.effect, self.outside.effect)
        if self.inside.low > margin > self.outside.high:
            return DEPENDS
        if self.depends_elsewhere and min(self.inside.count, self.outside.count) < FEWEST:
            return INCONCLUSIVE
        if self.overall.low > margin and all(side > margin for side in sides):
            return REPLICATED
        if self.overall.high < margin and all(side < margin for side in sides):
            return NOT_REPLICATED
        return INCONCLUSIVE


def measured(
    read: Reader, networks: str, parts: Collection[str] = ("runs", "tuning")
) -> pd.DataFrame:
    """A row for each world and seed, and a column for each (measure, method)."""
    prefix, run = f"studies/{networks}", ["instance", "method", "seed"]
    frames = [pd.DataFrame(columns=_MEASURES, dtype=float)]
    if "runs" in parts:
        paths, points = read(f"{prefix}_runs_trajectory"), read(f"{prefix}_runs")
        paths["resource_gap"] /= paths.groupby(run).resource_gap.transform("first")
        early = paths[(paths.project > 0) & (paths.project <= EARLY * paths.projects)].groupby(run)
        means = early.agg(early_gap=("resource_gap", "mean"), early_cost=("cost", "mean"))
        # As in Table 10, the three algorithms alone set the scale of their indicators.
        groups = points.groupby(points.method.isin(sampling.RIVALS))
        frames += [per_run(group).join(means, on=run) for _, group in groups]
    if "tuning" in parts:
        history = read(f"{prefix}_tuning_convergence").pivot(
            index=run, columns="generation", values="c_all"
        )
        tuned = history[[500, 1000]].add_prefix("c_all_").reset_index()
        frames += [tuned.assign(on_time=tuned.c_all_500 < float("inf"))]
    runs = side_by_side(pd.concat(frames))
    every = [runs.columns.unique(0), sampling.METHODS + sampling.LONG_RUNS]
    return runs.reindex(columns=pd.MultiIndex.from_product(every))


def even_worlds(read: Reader, paper: pd.Series) -> pd.DataFrame:
    """The first round's rows of ``worlds.csv``: settings, likeness to the paper, and effects."""
    tables = []
    for networks in sampling.SIZES:
        runs = measured(read, networks)
        profiles = matching.profiles(runs).groupby("instance").mean()
        profiles.insert(0, "distance", matching.distance(profiles, paper))
        columns = profiles.join(_effects(runs)).round(4)
        tables.append(sampling.sample(networks).join(columns, on="instance"))
    return pd.concat(tables, ignore_index=True)


def worlds_table(read: Reader, paper: pd.Series) -> pd.DataFrame:
    """All the rows of ``worlds.csv``. A follow-up world has only some runs, and so no profile."""
    worlds = even_worlds(read, paper)
    if not (wanted := follow_ups(worlds)):
        return worlds
    parts = {"tuning" if claim.section == "3.2" else "runs" for claim in wanted}
    effects = _effects(measured(read, sampling.FOLLOW_UP, parts)).round(4)
    return pd.concat(
        [worlds, sampling.follow_up(wanted).join(effects, on="instance")], ignore_index=True
    )


def _effects(runs: pd.DataFrame) -> pd.DataFrame:
    """For each world: the methods that found no plan, and each claim's effect."""
    failed = runs["on_time"].eq(False).groupby("instance").any()
    found = pd.DataFrame({claim.key: claims.effects(claim, runs) for claim in CLAIMS})
    names = failed.apply(lambda row: "; ".join(row.index[row]), axis=1)
    return names.to_frame("no_plan").join(found.groupby("instance").mean())


def follow_ups(worlds: pd.DataFrame) -> dict[Claim, conditions.Condition]:
    """The conditions that the second round tests."""
    return {
        first.claim: condition for first, condition in _first_round(worlds) if condition is not None
    }


def _first_round(worlds: pd.DataFrame) -> Iterator[tuple[Finding, conditions.Condition | None]]:
    """Each claim's finding on the generated worlds, and any condition to follow up."""
    generated, finding = (
        worlds[worlds.networks == "generated"],
        worlds[worlds.role == sampling.FINDS],
    )
    for claim in CLAIMS:
        condition = conditions.strongest(finding, finding[claim.key], claim.margin)
        first = _finding(claim, generated, condition)
        settled = first.verdict == DEPENDS
        yield (
            first,
            None
            if settled
            else conditions.promising(generated, generated[claim.key], claim.margin),
        )


def judged(worlds: pd.DataFrame) -> list[Finding]:
    """Apply the rule to every claim: on the generated worlds, and then on PSPLIB's."""
    generated, real, fresh = (
        worlds[worlds.networks == name] for name in (*sampling.SIZES, sampling.FOLLOW_UP)
    )
    findings = []
    for finding, closer in _first_round(worlds):
        if closer:
            finding = _finding(finding.claim, generated, closer, fresh)
        again = _finding(finding.claim, real, finding.condition)
        findings += [finding, replace(again, depends_elsewhere=finding.verdict == DEPENDS)]
    return findings


def _finding(
    claim: Claim,
    sample: pd.DataFrame,
    condition: conditions.Condition | None,
    fresh: pd.DataFrame | None = None,
) -> Finding:
    if fresh is None:
        others, most = sample[sample.role == sampling.CONFIRMS], None
    else:
        others, most = fresh, sampling.EACH_SIDE
    sides = sampling.sides(others, condition, most) if condition else [others, others]
    inside, outside = (mean_effect(side[claim.key], SIDES, claim.yes_or_no) for side in sides)
    overall = mean_effect(sample[claim.key], OVERALL, claim.yes_or_no)
    failed = sample.no_plan.fillna("").str.split("; ")
    no_plan = sum(not set(claim.methods).isdisjoint(names) for names in failed)
    return Finding(
        claim,
        sample.networks.iloc[0],
        condition,
        overall,
        inside,
        outside,
        no_plan,
        fresh is not None,
    )


def claims_file(findings: list[Finding]) -> pd.DataFrame:
    """The rows of ``claims.csv``. Only *depends* has a condition."""
    rows = [
        (
            f.claim.statement,
            f.networks,
            f.verdict,
            _evidence(f),
            str(f.condition) * (f.verdict == DEPENDS),
        )
        for f in findings
    ]
    return pd.DataFrame(rows, columns=["claim", "networks", "verdict", "evidence", "condition"])


def _evidence(finding: Finding) -> str:
    def told(found: Estimate, confidence: float) -> str:
        interval = f" ({confidence:.0%} interval {found.low:+.3f} to {found.high:+.3f})"
        mean = f"{found.effect:+.3f}" if found.count else "none"
        return mean + interval * (found.low <= found.high) + f" in {found.count} worlds"

    claim = finding.claim
    parts = [f"effect {told(finding.overall, OVERALL)}, against a margin of {claim.margin:+g}"]
    if finding.condition:
        parts += [
            f"among the {'follow-up' if finding.followed_up else 'confirming'} worlds, "
            f"{told(finding.inside, SIDES)} {finding.condition}, and "
            f"otherwise {told(finding.outside, SIDES)}"
        ]
    parts += [f"{finding.no_plan} worlds left out for a run with no plan"]
    return "; ".join([*parts, f"the effect is {claim.meaning}"])


def printed_runs(tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """The printed Tables 9 and 10 in the form of ``measured``, by the section of each."""
    return {
        section: side_by_side(
            as_runs(table).replace({"method": {"HMOTLBO": FULL}}).assign(on_time=True)
        )
        for section, table in tables.items()
    }


def in_the_paper(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The same effects on the rows of the paper's own tables, with an exact sign test."""
    printed, rows = printed_runs(tables), {}
    for claim in CLAIMS:
        try:
            found = claims.effects(claim, printed[claim.section])
        except KeyError:  # it rests on a figure, whose numbers are not printed
            continue
        above = int((found > claim.margin).sum())
        test = f"{above} of {len(found)}", f"{binomtest(above, len(found)).pvalue:.2g}"
        rows[claim.statement] = (
            found.mean(),
            claim.margin,
            *(("a trend", "") if claim.trend else test),
        )
    return pd.DataFrame.from_dict(
        rows, "index", columns=["effect", "margin", "rows above the margin", "p"]
    )
