"""MIC and MASG (section 3.3): the same search, looking at one project at a time."""

from dataclasses import replace

from skillevo.decoding import decode
from skillevo.instance import Instance
from skillevo.learning import Workforce
from skillevo.plan import Schedule, learn_from
from skillevo.search.result import Budget, Result
from skillevo.search.space import Space, with_default
from skillevo.search.tlbo import lessons, new_classroom
from skillevo.training import Training


def mic(instance: Instance, budget: Budget, seed: int, *, wrap: bool = False) -> Result:
    """Minimise the cost of each project in turn."""
    return _project_by_project(instance, budget, seed, wrap, seek_gain=False)


def masg(instance: Instance, budget: Budget, seed: int, *, wrap: bool = False) -> Result:
    """Maximise the total efficiency gained in each project in turn."""
    return _project_by_project(instance, budget, seed, wrap, seek_gain=True)


def _project_by_project(
    instance: Instance, budget: Budget, seed: int, wrap: bool, seek_gain: bool
) -> Result:
    """N single-project decodings count as one evaluation, so each project gets them all."""
    count = len(instance.projects)
    budget = with_default(budget)
    share = Budget(budget.evaluations, budget.seconds and budget.seconds / count)
    workforce = Workforce(instance)
    schedules: list[Schedule] = []
    decodings = 0
    for index, kind in enumerate(instance.projects):
        alone = replace(
            instance,
            workers=workforce.as_workers(),
            targets=(),
            project_types=[kind],
            sequence=[kind.name],
        )
        space = Space(alone, share, seed * count + index)
        space.search = space.search._replace(
            decoder=space.search.decoder._replace(seek_gain=seek_gain)
        )
        for _ in lessons(space, new_classroom(space, wrap=wrap), share):
            pass
        decodings += space.evaluations
        if not space.front():
            reason = f"no on-time schedule was found for project {index + 1}"
            return Result([], decodings // count, reason)
        schedules.append(decode(alone, space.best(0)).projects[0])
        learn_from(workforce, kind, schedules[-1])
    # These models have no direction, so they are given the best one in hindsight.
    return Result([Training(instance).plan(schedules)], decodings // count)
