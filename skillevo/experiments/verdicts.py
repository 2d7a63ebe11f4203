"""From each claim's effects to ``claims.csv``: how often it holds, and the verdict that follows."""

from typing import NamedTuple

import pandas as pd

from skillevo.experiments import claims
from skillevo.experiments.claims import CLAIMS, Claim
from skillevo.experiments.readings import RIVALS
from skillevo.experiments.statistics import median_effect
from skillevo.experiments.world import FACTORS, Split

USUALLY, MIXED, RARELY = "usually holds", "mixed", "rarely holds"
RULE = (
    "A claim *usually holds* if it holds in at least three quarters of the worlds that test it, "
    "*rarely holds* if it holds in at most a quarter, and is otherwise *mixed*."
)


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

    A reading is left out where only luck could make a difference: a rival's own one if the claim
    is not about that rival, and the budget for the claims on tuning, whose runs have their own.
    """
    tested = worlds.dropna(subset=claim.key)
    compared = {method.partition(",")[0] for method in claim.methods}
    irrelevant = {reading for rival, (reading, _) in RIVALS.items() if rival not in compared}
    if claim.section == claims.ON_TUNING:
        irrelevant.add("budget")
    found = []
    for name, factor in FACTORS.items():
        if name in irrelevant:
            continue
        for split in factor.splits(tested[name]):
            if split.first.any() and not split.first.all():
                first = counted(claim, tested[claim.key][split.first])
                second = counted(claim, tested[claim.key][~split.first])
                found.append((first.balance - second.balance, name, split))
    return found


def claims_table(worlds: pd.DataFrame) -> pd.DataFrame:
    """The rows of ``claims.csv``: one for each claim and each kind of network."""
    rows = []
    for networks, sample in worlds.groupby("networks", sort=False):
        for claim in CLAIMS:
            counts, median = counted(claim, sample[claim.key]), median_effect(sample[claim.key])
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
                    **_reading_that_matters_most(claim, sample),
                    "effect": claim.meaning,
                }
            )
    return pd.DataFrame(rows)


def _reading_that_matters_most(claim: Claim, worlds: pd.DataFrame) -> dict[str, str | int]:
    """The split whose groups differ most in balance, with the counts in the better and the worse.

    There is none if the claim fares the same in every world.
    """
    shift, name, split = max(shifts(claim, worlds), key=lambda found: round(abs(found[0]), 9))
    if shift == 0:
        return {}
    groups = [(split.first_words, split.first), (split.second_words, ~split.first)]
    if shift < 0:
        groups.reverse()
    columns: dict[str, str | int] = {"reading": name}
    for side, (words, flags) in zip(("better", "worse"), groups, strict=True):
        counts = counted(claim, worlds[claim.key].dropna()[flags])
        columns[f"{side}_if"] = words
        columns |= {f"{side}_{outcome}": count for outcome, count in counts._asdict().items()}
    return columns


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
