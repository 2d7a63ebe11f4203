"""Workers, targets and project types: the parameters of the paper's Table 2."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from skillevo.model.errors import InputError
from skillevo.model.rules import Rules, changed
from skillevo.model.schema import quote
from skillevo.model.units import Units
from skillevo.model.validation import instance_problems
from skillevo.model.values import Displayed, Frozen, plain


@dataclass(frozen=True)
class Worker(Frozen):
    """A member of the starting workforce (the paper's resource r).

    Attributes
    ----------
    name
        Unique among the workers.
    efficiency, experience
        For each held skill: the efficiency (eta), from 0.001 to 1, and the time already worked
        (Delta T), above 0.
    learning_rate
        The exponent a of the learning curve (Eq. 3), from 0 to 1.
    base_wage
        Paid per project worked, on top of the wages of the worker's skill levels.
    """

    name: str
    efficiency: Mapping[str, float]
    experience: Mapping[str, float]
    learning_rate: float
    base_wage: float = 0


@dataclass(frozen=True)
class Target(Frozen):
    """A profile that one worker must reach.

    Attributes
    ----------
    name, levels
        A unique name, and the least level, from 1, in each skill that matters.
    """

    name: str
    levels: Mapping[str, int]


@dataclass(frozen=True)
class Activity(Frozen):
    """One job of a project.

    Attributes
    ----------
    name, predecessors
        Its name, unique in its project type, and those of the activities that must finish first.
    duration
        The base duration (t_ij): the whole time steps that it takes at an efficiency of 1.
    demand
        The number of workers needed in each skill (q_ijs). Zeros are dropped.
    """

    name: str
    duration: int
    predecessors: Sequence[str] = ()
    demand: Mapping[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if isinstance(self.demand, Mapping):
            object.__setattr__(self, "demand", {s: n for s, n in self.demand.items() if n != 0})
        super().__post_init__()


@dataclass(frozen=True)
class ProjectType(Frozen):
    """One kind of aircraft.

    Attributes
    ----------
    name, activities
        A unique name, and at least one activity.
    deadline
        The whole time steps allowed from a project's start (T_i).
    """

    name: str
    deadline: int
    activities: Sequence[Activity]


@dataclass(frozen=True, repr=False)
class Instance(Frozen, Displayed):
    """A line to plan. It is validated on creation; change it with ``dataclasses.replace``.

    Attributes
    ----------
    name, skills
        The names of the line and of its skills.
    workers, targets, project_types
        Its parts. Each target needs a worker of its own who holds all its skills.
    level_thresholds
        The rising efficiencies at which levels 2, 3, ... begin.
    wages
        What each skill held adds to a worker's wage, by level.
    sequence
        The names of the project types, in the order in which they are built.
    units
        How reports name times and costs. It takes no part in comparing two instances.
    rules
        Your own ``Rules``, if any.

    Raises
    ------
    InputError
        Listing every fault.
    """

    name: str
    skills: Sequence[str]
    level_thresholds: Sequence[float]
    wages: Sequence[float]
    workers: Sequence[Worker]
    targets: Sequence[Target]
    project_types: Sequence[ProjectType]
    sequence: Sequence[str]
    units: Units = field(default=Units(), compare=False)
    rules: Rules = Rules()

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.rules, Rules):
            raise InputError(f"rules: expected Rules, as in Rules(pay=f), not {quote(self.rules)}")
        units = plain(self.units) if isinstance(self.units, Units) else [self.units]
        if problems := instance_problems(self._data() | {"units": units}):
            raise InputError(problems)
        # 3.0 is a valid count, and everything downstream may rely on its being an int.
        targets = tuple(replace(t, levels=_whole(t.levels)) for t in self.targets)
        object.__setattr__(self, "targets", targets)
        object.__setattr__(self, "project_types", tuple(map(_whole_times, self.project_types)))

    def __repr__(self) -> str:
        own = "".join(f", own {name} rule" for name in changed(self.rules))
        return (
            f"<Instance {self.name!r}: {len(self.sequence)} projects, {len(self.workers)} workers, "
            f"{len(self.skills)} skills, {len(self.targets)} targets{own}>"
        )

    @cached_property
    def projects(self) -> tuple[ProjectType, ...]:
        """The type of each project, in building order."""
        by_name = {t.name: t for t in self.project_types}
        return tuple(by_name[name] for name in self.sequence)

    @cached_property
    def holders(self) -> Mapping[str, tuple[str, ...]]:
        """The names of the workers who hold each skill, in instance order."""
        return {s: tuple(w.name for w in self.workers if s in w.efficiency) for s in self.skills}

    def to_dict(self) -> dict[str, Any]:
        """The instance as plain dictionaries, lists and numbers.

        Returns
        -------
        dict
            The fields of the JSON format, less ``format``, ``version`` and ``units``.

        Raises
        ------
        InputError
            If it has rules of your own, which would be lost.
        """
        require_paper_rules(self, "a file or a dictionary")
        return self._data()

    def _data(self) -> dict[str, Any]:
        return {name: value for name, value in plain(self).items() if name != "rules"}

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> "Instance":
        """Build an instance from a user's data.

        Parameters
        ----------
        document
            In the form that ``to_dict`` returns, with ``units`` if there are any.

        Returns
        -------
        Instance

        Raises
        ------
        InputError
            Listing every fault. Here, a deadline below the critical path is also one.
        """
        if problems := instance_problems(document, critical_paths=True):
            raise InputError(problems)
        parts = {
            "units": Units(**document.get("units", {})),
            "workers": [Worker(**worker) for worker in document["workers"]],
            "targets": [Target(**target) for target in document["targets"]],
            "project_types": [
                ProjectType(t["name"], t["deadline"], [Activity(**a) for a in t["activities"]])
                for t in document["project_types"]
            ],
        }
        return cls(**{**document, **parts})


def require_instance(instance: Any) -> None:
    """Raise an ``InputError`` unless an argument is an ``Instance``."""
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, as read_instance returns, not {quote(instance)}")


def require_paper_rules(instance: Instance, user: str, only: str | None = None) -> None:
    """Raise an ``InputError`` if an instance has own rules, which ``user`` would have to ignore.

    ``only`` names the one rule that matters to ``user``, if the others do not.
    """
    own = [name for name in changed(instance.rules) if only in (None, name)]
    if own:
        raise InputError(
            f"{user} cannot follow your own rule for {' and '.join(own)}. decode, trace, check, "
            'Problem and solve(instance, "readable_hmotlbo") can. To go back to the paper\'s '
            "rules, use dataclasses.replace(instance, rules=Rules())"
        )


def _whole(counts: Mapping[str, int]) -> dict[str, int]:
    return {skill: int(count) for skill, count in counts.items()}


def _whole_times(project_type: ProjectType) -> ProjectType:
    activities = [
        replace(a, duration=int(a.duration), demand=_whole(a.demand))
        for a in project_type.activities
    ]
    return ProjectType(project_type.name, int(project_type.deadline), activities)
