"""A plan: who trains for what, and who does each activity when (Table 1's variables)."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from skillevo.model.instance import Activity, Instance, ProjectType
from skillevo.model.learning import COST_DIGITS, Workforce
from skillevo.model.rules import ask
from skillevo.model.schema import LONGEST_NAME, require_number
from skillevo.model.values import Displayed, Frozen

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class ScheduledActivity(Frozen):
    """One activity of a plan.

    Attributes
    ----------
    activity, start, finish
        Its name, and its times in whole steps from its project's start.
    crew
        The skill that each of its workers does.
    """

    activity: str
    start: int
    finish: int
    crew: Mapping[str, str]


Schedule = Sequence[ScheduledActivity]


@dataclass(frozen=True, repr=False)
class Plan(Frozen, Displayed):
    """A direction, and a schedule for every project. ``check`` says whether it is sound.

    Attributes
    ----------
    projects_to_target
        f1 (Eq. 6): the projects finished when the targets are first met, or N + 1 if never.
    cost
        f2 (Eq. 7): over all projects, the wages of the workers who take part.
    direction
        The target of each worker who has one (p in Table 1).
    projects
        For each project in building order, its scheduled activities.
    """

    projects_to_target: int
    cost: float
    direction: Mapping[str, str]
    projects: Sequence[Schedule]

    def __post_init__(self) -> None:
        object.__setattr__(self, "projects", tuple(map(tuple, self.projects)))
        super().__post_init__()

    def __repr__(self) -> str:
        return f"<Plan: projects_to_target={self.projects_to_target}, cost={self.cost:.12g}>"

    @classmethod
    def from_schedules(
        cls, instance: Instance, direction: Mapping[str, str], projects: Sequence[Schedule]
    ) -> "Plan":
        """Make a plan, deriving both objectives from its crews. Nothing is checked.

        Parameters
        ----------
        instance, direction, projects
            The line, the target of each trainee, and the scheduled activities of each project.

        Returns
        -------
        Plan
        """
        cost, trained = 0.0, len(projects) + 1
        for done, workforce in enumerate(workforces(instance, projects)):
            if done < trained and not workforce.gaps(direction):
                trained = done
            if done < len(projects):
                cost += project_cost(workforce, projects[done])
        return cls(trained, round(cost, COST_DIGITS), direction, projects)

    def roster(self) -> "pd.DataFrame":
        """Who does what, and when.

        Returns
        -------
        DataFrame
            One row for each worker on each activity. Projects count from 1.
        """
        rows = [
            (number, item.activity, item.start, item.finish, worker, skill)
            for number, schedule in enumerate(self.projects, 1)
            for item in schedule
            for worker, skill in item.crew.items()
        ]
        columns = ["project", "activity", "start", "finish", "worker", "skill"]
        return _table(rows, columns)

    def summary(self, instance: Instance) -> "pd.DataFrame":
        """The plan, project by project.

        Parameters
        ----------
        instance
            The line that the plan is for.

        Returns
        -------
        DataFrame
            One row for each project: its type, makespan, deadline, head count and cost.
        """
        rows = []
        stages = zip(
            instance.projects, self.projects, workforces(instance, self.projects), strict=False
        )
        for number, (project, schedule, workforce) in enumerate(stages, 1):
            team, cost = len(on_duty(schedule)), project_cost(workforce, schedule)
            rows.append((number, project.name, makespan(schedule), project.deadline, team, cost))
        columns = ["project", "type", "makespan", "deadline", "workers", "cost"]
        return _table(rows, columns)

    def skill_growth(self, instance: Instance) -> "pd.DataFrame":
        """How the workers learn.

        Parameters
        ----------
        instance
            The line that the plan is for.

        Returns
        -------
        DataFrame
            The experience, efficiency and level of each held skill after 0, 1, ..., N projects.
        """
        rows = [
            (done, name, skill, now.experience(name, skill), value, now.level(name, skill))
            for done, now in enumerate(workforces(instance, self.projects))
            for name, held in now.efficiency.items()
            for skill, value in held.items()
        ]
        columns = ["projects_done", "worker", "skill", "experience", "efficiency", "level"]
        return _table(rows, columns)

    def resource_gaps(self, instance: Instance) -> list[float]:
        """How far the workforce is from the targets, in further experience.

        Parameters
        ----------
        instance
            The line that the plan is for.

        Returns
        -------
        list of float
            RD (Eq. 23) after 0, 1, ..., N projects.

        Raises
        ------
        InputError
            If the line has a learning rule of your own, since Eq. 23 inverts the paper's curve.
        """
        return [workforce.resource_gap() for workforce in workforces(instance, self.projects)]


def _table(rows: Sequence[tuple], columns: Sequence[str]) -> "pd.DataFrame":
    import pandas as pd  # It is slow to load, and nothing else in the model needs it.

    return pd.DataFrame(rows, columns=columns)


def instance_after(instance: Instance, plan: Plan, projects: int) -> Instance:
    """The line as it stands part of the way through a plan, to correct and solve again.

    Parameters
    ----------
    instance, plan
        A line, and a plan for it.
    projects
        How many are finished, from 0 to N - 1.

    Returns
    -------
    Instance
        With the remaining projects, what the workers have learnt, and the same rules.

    Raises
    ------
    InputError
        If ``projects`` is out of range.
    """
    done = require_number(
        projects, "the number of finished projects", 0, len(instance.projects) - 1
    )
    *_, workforce = workforces(instance, plan.projects[:done])
    name = f"{instance.name[: LONGEST_NAME - 20]} after {done}"
    return replace(
        instance, name=name, workers=workforce.as_workers(), sequence=instance.sequence[done:]
    )


def earliest_schedule(
    workforce: Workforce,
    steps: Iterable[tuple[Activity, Mapping[str, str]]],
    instants_wait: bool = False,
) -> list[ScheduledActivity]:
    """Start each (activity, crew) once its predecessors and its crew's earlier steps are over.

    An activity of zero duration occupies nobody, so it waits for its crew only on request.
    """
    finish: dict[str, int] = {}
    free_at: dict[str, int] = {}
    schedule = []
    for activity, crew in steps:
        busy = crew if activity.duration or instants_wait else {}
        waits = [finish[p] for p in activity.predecessors] + [free_at.get(w, 0) for w in busy]
        start = max(waits, default=0)
        finish[activity.name] = end = start + workforce.duration(activity, crew)
        free_at.update(dict.fromkeys(busy, end))
        schedule.append(ScheduledActivity(activity.name, start, end, crew))
    return schedule


def makespan(schedule: Schedule) -> int:
    """When a project's last activity finishes."""
    return max((item.finish for item in schedule), default=0)


def on_duty(schedule: Schedule) -> list[str]:
    """The workers who take any part in a project."""
    return list(dict.fromkeys(name for item in schedule for name in item.crew))


def project_cost(workforce: Workforce, schedule: Schedule) -> float:
    """One project's term of Eq. 7."""
    pay = {name: workforce.wage(name) for name in on_duty(schedule)}
    if workforce.rules.pay is not None:
        for name, wage in pay.items():
            time = sum(item.finish - item.start for item in schedule if name in item.crew)
            pay[name] = ask(workforce.rules, "pay", workforce.as_worker(name), wage, time)
    return round(sum(pay.values()), COST_DIGITS)


def learn_from(workforce: Workforce, project_type: ProjectType, schedule: Schedule) -> None:
    """Eq. 4: credit each crew member with the base duration of their activities."""
    base = {activity.name: activity.duration for activity in project_type.activities}
    practice: Counter[tuple[str, str]] = Counter()
    for item in schedule:
        for held_skill in item.crew.items():
            practice[held_skill] += base[item.activity]
    workforce.practise(practice)


def workforces(instance: Instance, projects: Sequence[Schedule]) -> Iterator[Workforce]:
    """Yield the workforce after 0, 1, 2, ... projects. It is one object, updated in place."""
    workforce = Workforce(instance)
    yield workforce
    for project_type, schedule in zip(instance.projects, projects, strict=False):
        learn_from(workforce, project_type, schedule)
        yield workforce
