"""The ranges in which the worlds are sampled, and the words for each reading."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from skillevo.experiments.world import GENERATIONS, World


class Split(NamedTuple):
    """Some worlds in two groups by one reading. ``first`` flags the worlds of the first group."""

    first: pd.Series
    first_words: str
    second_words: str


@dataclass(frozen=True)
class Amount:
    """A number, sampled evenly on a logarithmic scale from ``low`` to ``high``.

    A ``whole`` number instead takes each value equally often. ``middle`` is a round value that has
    about half of the worlds on each side.
    """

    label: str
    low: float
    middle: float
    high: float
    sentence: str  # Its {} takes words such as "more than 2" or "at most 2".
    whole: bool = False

    def sample(self, share: float) -> float:
        """The value that lies a share of the way, from 0 to 1, through the range."""
        if self.whole:
            return self.low + int(share * (self.high - self.low + 1))
        return round(self.low * (self.high / self.low) ** share, 3)

    def splits(self, values: pd.Series) -> list[Split]:
        """The upper part of the range against the lower."""
        above = self.sentence.format(f"more than {self.middle:g}")
        below = self.sentence.format(f"at most {self.middle:g}")
        return [Split(values > self.middle, above, below)]


@dataclass(frozen=True)
class Choice:
    """One of some readings, each equally often. ``sentences`` says what each one means."""

    label: str
    sentences: Mapping[Any, str]

    def sample(self, share: float) -> Any:
        """The reading that lies a share of the way, from 0 to 1, through them all."""
        return list(self.sentences)[int(share * len(self.sentences))]

    def splits(self, values: pd.Series) -> list[Split]:
        """The second of two readings against the first, or each of several against the rest."""
        if len(self.sentences) == 2:
            (_, other_words), (reading, words) = self.sentences.items()
            return [Split(values == reading, words, other_words)]
        found = []
        for reading, words in self.sentences.items():
            others = [other for other in self.sentences.values() if other != words]
            found.append(Split(values == reading, words, ", or ".join(others)))
        return found


Ranges = Mapping[str, Amount | Choice]

# These ranges have small crews, and no world in them fits the paper.
WIDE: Ranges = {
    "wage_premium": Amount("Wage premium", 1, 2.5, 6, "level 3 pays {} times level 1"),
    "training_share": Amount(
        "Training share", 0.05, 0.15, 0.5, "trainees must do {} of all the work in one skill"
    ),
    "deadline_slack": Amount(
        "Deadline slack",
        0.9,
        1.15,
        1.5,
        "a deadline is {} times the 90th percentile of random makespans",
    ),
    "largest_demand": Amount(
        "Crew scale", 1, 2, 4, "the largest crew in one skill numbers {}", whole=True
    ),
    "start_direction": Choice(
        "Starting direction",
        {"random": "directions start at random", "closest": "directions start from the closest"},
    ),
    "mic_roulette": Choice(
        "MIC's roulette", {False: "MIC has no roulette", True: "MIC has the roulette"}
    ),
    "shared_keys": Choice(
        "Blocks of keys", {False: "each project has its own keys", True: "a type shares its keys"}
    ),
    "wrap": Choice("Keys out of range", {False: "keys are clipped", True: "keys wrap around"}),
    "mutation": Choice(
        "NSGA-II's mutation",
        {
            "child": "NSGA-II nudges a tenth of its children",
            "gene": "NSGA-II nudges a tenth of its keys",
            "redraw": "NSGA-II redraws a tenth of its keys",
        },
    ),
    "budget": Choice(
        "Budget",
        {
            "evaluations": "all methods have equally many evaluations",
            "generations": f"each method has {GENERATIONS} generations",
        },
    ),
    "masg_until_trained": Choice(
        "MASG's aim",
        {False: "MASG seeks growth to the end", True: "MASG turns to least cost once trained"},
    ),
    "rand": Choice(
        "rand in Eqs. 19-21",
        {"key": "rand is drawn for each key", "student": "rand is one number for a student"},
    ),
    "training_basis": Choice(
        "Starting experience",
        {"closest direction": "the experience is set by the needs of the closest trainees"},
    ),
    "level_2_share": Choice("Level 2's share of the rise", {0.5: "level 2's wage lies halfway"}),
}

# The ranges around the worlds that fit, which ``likeness.py`` found. Where the paper's text favours
# one reading, that is the only one here.
FITTED: Ranges = {
    **WIDE,
    "training_share": Amount("Training share", 0.85, 1, 1.15, "the training share is {}"),
    "deadline_slack": Amount(
        "Deadline slack", 1, 1.2, 1.5, "the slack factor of the deadlines is {}"
    ),
    "largest_demand": Amount(
        "Crew scale", 8, 9, 10, "the largest crew in a skill has {} workers", whole=True
    ),
    "start_direction": Choice(
        "Starting direction",
        {
            "random": "directions start at random",
            "closest": "directions start from the closest",
            "mixed": "half of the directions start from the closest",
        },
    ),
    "mic_roulette": Choice("MIC's roulette", {False: "MIC has no roulette"}),
    "masg_until_trained": Choice("MASG's aim", {False: "MASG seeks growth to the end"}),
    "training_basis": Choice(
        "Starting experience", {"random crews": "the experience is set by the pace of random crews"}
    ),
    "level_2_share": Amount(
        "Level 2's share of the rise",
        0.125,
        0.25,
        0.5,
        "level 2's wage lies {} of the way to level 3's",
    ),
}


def described(world: World, reading: str) -> str:
    """One of a world's readings, as a clause of a sentence."""
    value, factor = getattr(world, reading), FITTED[reading]
    if isinstance(factor, Choice):
        wide = WIDE[reading]
        assert isinstance(wide, Choice)
        return {**wide.sentences, **factor.sentences}[value]
    if reading == "training_share" and world.training_basis == "closest direction":
        factor = WIDE[reading]
        assert isinstance(factor, Amount)
    return factor.sentence.format(f"{value:g}")
