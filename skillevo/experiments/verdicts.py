"""From each claim's effects to ``claims.csv``: how often it holds, and the verdict that follows."""

from typing import Any, NamedTuple

import pandas as pd
from scipy.stats import fisher_exact

from skillevo.experiments import claims
from skillevo.experiments.claims import CLAIMS, Claim
from skillevo.experiments.ranges import FITTED, Split
from skillevo.experiments.statistics import median_effect

USUALLY, MIXED, RARELY = "usually holds", "mixed", "rarely holds"
RULE = (
    "A claim *usually holds* if it holds in at least three quarters of the worlds that test it, "
    "*rarely holds* if it holds in at most a quarter, and is otherwise *mixed*."
)
_SIDES = ("better", "worse")
_LUCK = 0.05  # A difference with a smaller chance than this is not put down to luck.


class Counts(NamedTuple):
    """In how many worlds a claim holds, ties and fails."""

    holds: int
    ties: int
    fails: int

    def __str__(self) -> str:
        return f"{self.holds} / {self.ties} / {self.fails}"

    @property
    def verdict(self) -> str:
        """What ``RULE`` says of these counts."""
        if not any(self):
            return "untested"
        if self.holds >= 3 / 4 * sum(self):
            return USUALLY
        if self.holds <= 1 / 4 * sum(self):
            return RARELY
        return MIXED

    @property
    def balance(self) -> float:
        """The share of the worlds in which the claim holds, less the share in which it fails."""
        return (self.holds - self.fails) / sum(self)


def outcomes(claim: Claim, effects: pd.Series) -> pd.Series:
    """For each effect that exists: whether the claim "holds", "ties" or "fails" there."""
    excess = (effects.dropna() - claim.level).round(9)  # The last bit must not break a tie.
    found = pd.Series("ties", excess.index)
    found[excess > claim.margin] = "holds"
    found[excess < -claim.margin] = "fails"
    return found


def counted(claim: Claim, effects: pd.Series) -> Counts:
    """Count the effects that exist."""
    found = outcomes(claim, effects)
    return Counts(*(int((found == outcome).sum()) for outcome in Counts._fields))


def shifts(claim: Claim, worlds: pd.DataFrame) -> list[tuple[float, str, Split]]:
    """For each way to split the worlds by one reading: by how much the claim's balance is better
    in the first group than in the second, the reading's name, and the split.

    A reading is left out where only luck could make a difference: NSGA-II's mutation if the claim
    is not about NSGA-II, and the budget for the claims on tuning, whose runs have their own.
    """
    tested = worlds.dropna(subset=claim.key)
    irrelevant = set()
    if not any(method.startswith("NSGA-II") for method in claim.methods):
        irrelevant.add("mutation")
    if claim.section == claims.ON_TUNING:
        irrelevant.add("budget")
    found = []
    for name, factor in FITTED.items():
        if name in irrelevant:
            continue
        for split in factor.splits(tested[name]):
            if split.first.any() and not split.first.all():
                first = counted(claim, tested[claim.key][split.first])
                second = counted(claim, tested[claim.key][~split.first])
                found.append((first.balance - second.balance, name, split))
    return found


def claims_table(worlds: pd.DataFrame) -> pd.DataFrame:
    """The rows of ``claims.csv``: one for each claim on each kind of network, and on both.

    A claim is judged in the worlds that fit the paper, and is also counted in the others. The row
    names the reading that matters most, unless the claim fares the same in every world.
    """
    rows = []
    for networks, group in [("both", worlds), *worlds.groupby("networks", sort=False)]:
        sample, others = group[group.fits], group[~group.fits]
        for claim in CLAIMS:
            counts, median = counted(claim, sample[claim.key]), median_effect(sample[claim.key])
            elsewhere = counted(claim, others[claim.key])
            rows.append(
                {
                    "claim": claim.statement,
                    "key": claim.key,
                    "section": claim.section,
                    "networks": networks,
                    "verdict": counts.verdict,
                    **counts._asdict(),
                    "median": median.effect,
                    "low": median.low,
                    "high": median.high,
                    "unit": claim.unit,
                    "holds_above": claim.level + claim.margin,
                    "fails_below": claim.level - claim.margin,
                    **{f"other_{name}": count for name, count in elsewhere._asdict().items()},
                    **next(iter(sides(claim, sample)), {"decisive": False}),
                    "effect": claim.meaning,
                }
            )
    return pd.DataFrame(rows)


def sides(claim: Claim, worlds: pd.DataFrame) -> list[dict[str, Any]]:
    """Each of the ``shifts`` with the counts in its better and its worse group, the largest first.

    A split is ``decisive`` if the groups get different verdicts, and differ by more than luck would
    make the best of so many splits do.
    """
    tried, rows = shifts(claim, worlds), []
    effects = worlds[claim.key].dropna()
    for shift, name, split in sorted(tried, key=lambda found: -round(abs(found[0]), 9)):
        if shift == 0:
            break
        groups = [(split.first_words, split.first), (split.second_words, ~split.first)]
        if shift < 0:
            groups.reverse()
        better, worse = (counted(claim, effects[flags]) for _, flags in groups)
        chance = fisher_exact([[side.holds, side.ties + side.fails] for side in (better, worse)])
        row: dict[str, Any] = {
            "reading": name,
            "decisive": better.verdict != worse.verdict and chance.pvalue * len(tried) < _LUCK,
        }
        for side, (words, _), counts in zip(_SIDES, groups, (better, worse), strict=True):
            row[f"{side}_if"] = words
            row |= {f"{side}_{outcome}": count for outcome, count in counts._asdict().items()}
        rows.append(row)
    return rows


def on_instances(runs: pd.DataFrame) -> dict[str, Counts]:
    """By key, the counts over the rows of a table, for each claim that its measures can test.

    ``runs`` comes from ``side_by_side``, and may hold the paper's printed numbers or ours.
    """
    found = {}
    for claim in CLAIMS:
        try:
            effects = claims.effects(claim, runs)
        except KeyError:  # The table lacks a method or a measure that the claim needs.
            continue
        if claim.section != claims.OURS:
            found[claim.key] = counted(claim, effects)
    return found
