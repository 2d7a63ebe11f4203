"""A *world* is one setting of everything that the paper leaves open."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, fields, replace
from typing import Any

from skillevo.building import build_instance
from skillevo.compiled.nsga2 import MUTATION_READING
from skillevo.experiments.grids import Method
from skillevo.files.atomic import PathLike
from skillevo.model.errors import InputError
from skillevo.model.instance import Instance
from skillevo.model.schema import quote, require_choice
from skillevo.model.values import FrozenDict, plain
from skillevo.paper.generator import READINGS, Recipe, checked_readings

GENERATIONS = 500  # The paper runs HMOTLBO for this many generations.
ALGORITHM_OF = {
    "HMOTLBO": "hmotlbo",
    "Full model": "hmotlbo",  # This is HMOTLBO's name in section 3.3.
    "MOTLBO": "motlbo",
    "NSGA-II": "nsga2",
    "MIC": "mic",
    "MASG": "masg",
}
_CHOICES = {
    "start_direction": ("random", "closest", "mixed"),
    "mutation": ("child", "gene", "redraw"),
    "budget": ("evaluations", "generations"),
    "rand": ("key", "student"),
}
_YES_OR_NO = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True, kw_only=True)
class World:
    """One guess, or *reading*, for each thing that the paper leaves unsaid.

    The defaults are those of ``build_instance`` and ``solve``. ``WORLDS["tables"]`` is the world of
    our tables. Change a world with ``dataclasses.replace``.

    Attributes
    ----------
    wage_premium
        How many times the wage of level 1 is paid for level 3.
    level_2_share
        The share of that rise, from 0 to 1, that comes at level 2.
    training_share, training_basis
        How long the training takes, which sets the starting experience. With the basis "closest
        direction", the trainees who need the least practice must do that share of all the work in
        one skill. With "random crews", such crews meet the targets after that share of the
        projects.
    deadline_slack
        A factor on every deadline. At 1, nine in ten random schedules of a project are on time.
    largest_demand
        The most workers that an activity needs in one skill, from 1 to 10.
    start_direction
        Whether a search's members start from "random" directions, from the "closest" one, which
        needs the least practice, or "mixed", with half in each way.
    mic_roulette
        Whether MIC gives trainees the first claim on work.
    masg_until_trained
        Whether MASG turns to the least cost once the targets are met.
    shared_keys
        Whether all the projects of a type are decoded from one block of keys.
    wrap
        Whether a key that leaves the range from 0 to 1 wraps around. Otherwise it is clipped.
    mutation
        Whether NSGA-II nudges a tenth of its keys ("gene"), or of its children ("child"), or draws
        a tenth of its keys again ("redraw").
    budget
        Whether the paper's methods get equally many "evaluations", or 500 "generations" each.
    rand
        Whether the random factor of Eqs. 19 to 21 is drawn for each "key", or once for a "student".

    Raises
    ------
    InputError
        If a reading has a value that it cannot take.

    Examples
    --------
    >>> import dataclasses, skillevo
    >>> steep = dataclasses.replace(skillevo.WORLDS["tables"], wage_premium=5)
    >>> steep.instance(projects=4, activities=5).wages
    (20, 30, 100)
    """

    wage_premium: float = Recipe.wage_premium
    training_share: float = Recipe.training_share
    deadline_slack: float = Recipe.deadline_slack
    largest_demand: int = Recipe.largest_demand
    start_direction: str = "random"
    mic_roulette: bool = False
    shared_keys: bool = False
    wrap: bool = False
    mutation: str = MUTATION_READING
    budget: str = "evaluations"
    masg_until_trained: bool = False
    rand: str = "key"
    training_basis: str = Recipe.training_basis
    level_2_share: float = Recipe.level_2_share

    def __post_init__(self) -> None:
        for field in fields(self):
            value = plain(getattr(self, field.name))  # This also unwraps NumPy's numbers.
            object.__setattr__(self, field.name, value)
            if field.name in _CHOICES:
                require_choice(value, field.name, *_CHOICES[field.name])
            if field.type is bool and not isinstance(value, bool):
                raise InputError(f"{field.name} must be True or False, not {quote(value)}")
        checked_readings(**_of_instances(self))

    def instance(
        self, projects: int, activities: int, seed: int = 1, psplib: PathLike | None = None
    ) -> Instance:
        """Build a random line with this world's wages, crews, experience and deadlines.

        Parameters
        ----------
        projects, activities, seed, psplib
            As for ``build_instance``.

        Returns
        -------
        Instance
        """
        return build_instance(projects, activities, seed, psplib, **_of_instances(self))


def _of_instances(world: World) -> dict[str, Any]:
    """The readings that shape an instance. The others shape a search."""
    return {name: getattr(world, name) for name in READINGS}


DEFAULT = World()
# The world of ``make figures``. It is the one that ``likeness.nearest`` chooses.
FIGURES = World(
    wage_premium=3,
    level_2_share=0.125,
    training_share=1,
    training_basis="random crews",
    deadline_slack=1.15,
    largest_demand=10,
    start_direction="mixed",
)
# This has the library's small crews, and gives each rival its strongest reading.
SMALL_CREWS = World(start_direction="closest", mic_roulette=True, masg_until_trained=True)
WORLDS: Mapping[str, World] = FrozenDict({"tables": FIGURES, "small-crews": SMALL_CREWS})


def world_in(row: Mapping[str, Any]) -> World:
    """The world in a row of a stored table."""
    return World(**{field.name: row[field.name] for field in fields(World)})


def changed_by(world: World, settings: Iterable[str]) -> World:
    """A world with some readings changed, each given as a text such as "wage_premium=4"."""
    kinds = {field.name: field.type for field in fields(World)}
    changes: dict[str, Any] = {}
    for text in settings:
        for setting in re.split(r"[\s,]+(?=\w+=)", text.strip()):
            name, equals, value = (part.strip() for part in setting.partition("="))
            if name not in kinds:
                raise InputError(f"unknown reading {quote(name)}; use {', '.join(kinds)}")
            if not equals:
                raise InputError(f"give {name} a value, as in {name}={getattr(world, name)}")
            if name in changes:
                raise InputError(f"{name} is set twice")
            changes[name] = _parsed(value, kinds[name])
    return replace(world, **changes)


def _parsed(text: str, kind: Any) -> Any:
    """A text as a value of some type, or else as it is, for ``World`` to refuse."""
    if kind is bool:
        return _YES_OR_NO.get(text.lower(), text)
    if kind is str:
        return text.replace("_", " ")
    try:
        number = float(text)
    except ValueError:
        return text
    return int(number) if number.is_integer() else number


def differences(world: World, other: World) -> dict[str, Any]:
    """The readings of a world that another does not share."""
    return {name: value for name, value in asdict(world).items() if value != getattr(other, name)}


def recipe_of(world: World, projects: int, activities: int) -> Recipe:
    """The generator's settings for an instance of this size."""
    return Recipe(projects, activities, **checked_readings(**_of_instances(world)))


def method_of(world: World, name: str, series: str = "", **changes: Any) -> Method:
    """One of the paper's methods as a world reads it, with any further options."""
    algorithm = ALGORITHM_OF.get(name, name)
    options: dict[str, Any] = {"wrap": world.wrap}
    if algorithm == "mic":
        options["roulette"] = world.mic_roulette
    if algorithm == "masg":
        options["until_trained"] = world.masg_until_trained
    # MIC and MASG hold one project's keys, and no direction of their own.
    if algorithm not in ("mic", "masg"):
        options |= {"shared_keys": world.shared_keys, "start_direction": world.start_direction}
    if algorithm == "nsga2":
        options["mutation"] = world.mutation
    else:
        options["rand"] = world.rand
    if world.budget == "generations":
        options["generations"] = GENERATIONS
    options |= changes
    if "generations" in options:
        return Method(algorithm, options, series, evaluations=None)
    return Method(algorithm, options, series)
