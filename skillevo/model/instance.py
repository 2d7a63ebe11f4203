"""Workers, targets and project types: the parameters of the paper's Table 2."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from skillevo.model.errors import InputError
from skillevo.model.schema import quote
from skillevo.model.units import Units
from skillevo.model.validation import instance_problems
from skillevo.model.values import Displayed, Frozen, plain


@dataclass(frozen=True)
class Worker(Frozen):
    """A member of the starting workforce (the paper's resource r).

    Attributes
    ----------
    efficiency
        Starting efficiency (eta) in (0, 1], for each skill held.
    experience
        Time already worked (Delta T), for each skill held.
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
    """A profile that one worker must reach: the least level in each listed skill."""

    name: str
    levels: Mapping[str, int]


@dataclass(frozen=True)
class Activity(Frozen):
    """A job with a base duration (t_ij) and a number of workers per skill (q_ijs)."""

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
    """One kind of aircraft: its activities, and the time allowed for them (T_i)."""

    name: str
    deadline: int
    activities: Sequence[Activity]


@dataclass(frozen=True, repr=False)
class Instance(Frozen, Displayed):
    """A line to plan. It is validated on creation; change it with ``dataclasses.replace``.

    Attributes
    ----------
    level_thresholds
        The rising efficiencies at which levels 2, 3, ... begin.
    wages
        What each skill held adds to a worker's wage, by level.
    sequence
        The names of the project types, in the order in which they are built.
    units
        How reports name times and costs. It takes no part in comparing two instances.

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

    def __post_init__(self) -> None:
        super().__post_init__()
        units = plain(self.units) if isinstance(self.units, Units) else [self.units]
        if problems := instance_problems(self.to_dict() | {"units": units}):
            raise InputError(problems)
        # 3.0 is a valid count, and everything downstream may rely on its being an int.
        targets = tuple(replace(t, levels=_whole(t.levels)) for t in self.targets)
        object.__setattr__(self, "targets", targets)
        object.__setattr__(self, "project_types", tuple(map(_whole_times, self.project_types)))

    def __repr__(self) -> str:
        return (
            f"<Instance {self.name!r}: {len(self.sequence)} projects, {len(self.workers)} workers, "
            f"{len(self.skills)} skills, {len(self.targets)} targets>"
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
        """Return the fields of the JSON format, less ``format``, ``version`` and ``units``."""
        return plain(self)

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> "Instance":
        """Build an instance from a user's data, in the form that ``to_dict`` returns.

        Stricter than the constructor in one way: a deadline below the critical path is a fault.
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
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, as read_instance returns, not {quote(instance)}")


def _whole(counts: Mapping[str, int]) -> dict[str, int]:
    return {skill: int(count) for skill, count in counts.items()}


def _whole_times(project_type: ProjectType) -> ProjectType:
    activities = [
        replace(a, duration=int(a.duration), demand=_whole(a.demand))
        for a in project_type.activities
    ]
    return ProjectType(project_type.name, int(project_type.deadline), activities)
