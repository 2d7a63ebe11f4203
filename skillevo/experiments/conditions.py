"""The search for a condition under which a claim holds, and without which it fails."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from skillevo.experiments.world import DEFAULT, FACTORS, Choice

FEWEST_WORLDS = 16  # on each side of a condition
SECOND_CLAUSE = 1.0  # the standard errors that a second clause must gain


@dataclass(frozen=True)
class Clause:
    """A factor is above a mark, or is a choice. Or, if not ``true``, it is not."""

    factor: str
    mark: Any
    true: bool

    def met(self, worlds: pd.DataFrame) -> np.ndarray:
        values = worlds[self.factor]
        is_choice = isinstance(FACTORS[self.factor], Choice)
        return ((values == self.mark if is_choice else values > self.mark) == self.true).to_numpy()

    def __str__(self) -> str:
        factor = FACTORS[self.factor]
        if not isinstance(factor, Choice):
            return factor.sentence.format(
                f"{'more than' if self.true else 'at most'} {self.mark:g}"
            )
        meant = [
            text for mark, text in factor.sentences.items() if (mark == self.mark) == self.true
        ]
        return meant[0] if len(meant) == 1 else f"either {' or '.join(meant)}"


@dataclass(frozen=True)
class Condition:
    """One clause, or two that are joined by "and" or by "or"."""

    clauses: tuple[Clause, ...]
    joint: str = "and"

    def met(self, worlds: pd.DataFrame) -> np.ndarray:
        return (np.all if self.joint == "and" else np.any)(
            [c.met(worlds) for c in self.clauses], axis=0
        )

    def __str__(self) -> str:
        return "when " + f", {self.joint} ".join(map(str, self.clauses))


def strongest(worlds: pd.DataFrame, effects: pd.Series, margin: float) -> Condition | None:
    """The condition whose two sides lie most clearly on opposite sides of the margin.

    Where none does, it is the one that comes nearest, and so marks the claim's weakest ground.
    """
    known = effects.notna().to_numpy()
    excess = effects.to_numpy()[known] - margin
    met = {clause: clause.met(worlds)[known] for clause in _clauses()}
    scores = {Condition((clause,)): _separation(excess, inside) for clause, inside in met.items()}
    for a, b in combinations(met, 2):
        if a.factor != b.factor:
            for joint, inside in (("and", met[a] & met[b]), ("or", met[a] | met[b])):
                scores[Condition((a, b), joint)] = _separation(excess, inside) - SECOND_CLAUSE
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] > -math.inf else None


def _clauses() -> Iterator[Clause]:
    for name, factor in FACTORS.items():
        several = isinstance(factor, Choice) and len(factor.marks) > 2
        for mark in factor.marks if several else factor.marks[:-1]:
            yield from (Clause(name, mark, true) for true in (True, False))


def _separation(excess: np.ndarray, inside: np.ndarray) -> float:
    """In standard errors, the lesser of how far the inside is above 0 and the outside below it."""
    count = int(inside.sum())
    if min(count, len(inside) - count) < FEWEST_WORLDS:
        return -math.inf
    above, below = excess[inside], excess[~inside]
    pooled = (count * above.var() + len(below) * below.var()) / len(inside)
    least = min(above.mean() * math.sqrt(count), -below.mean() * math.sqrt(len(below)))
    return round(least / math.sqrt(pooled + 1e-12), 9)  # so that the last bit breaks no tie


def shifts(worlds: pd.DataFrame, effects: pd.Series) -> pd.Series:
    """How much each reading raises an effect, in standard deviations over the worlds.

    An amount's upper half is set against its lower half, and a choice against the default.
    """
    found = {}
    for name, factor in FACTORS.items():
        values, default = worlds[name], getattr(DEFAULT, name)
        if isinstance(factor, Choice):
            for mark, sentence in factor.sentences.items():
                if mark != default:
                    found[sentence] = (
                        effects[values == mark].mean() - effects[values == default].mean()
                    )
        else:
            upper = values > values.median()
            found[f"a higher {factor.label.lower()}"] = (
                effects[upper].mean() - effects[~upper].mean()
            )
    return pd.Series(found) / effects.std()
