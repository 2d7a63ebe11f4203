"""MIC and MASG (section 3.3): the same search, looking at one project at a time."""

from dataclasses import replace

from skillevo.compiled.space import SearchSpace
from skillevo.compiled.tlbo import evolve, new_tlbo
from skillevo.model.budget import Budget
from skillevo.model.instance import Instance
from skillevo.model.learning import Workforce
from skillevo.model.plan import Schedule, learn_from
from skillevo.model.result import Result
from skillevo.model.training import Training
from skillevo.paper.decoder import decode


def mic(instance: Instance, budget: Budget, seed: int, *, wrap: bool = False) -> Result:
    """Minimise the cost of each project in turn."""
    return _project_by_project(instance, budget, seed, wrap, maximise_gain=False)


def masg(instance: Instance, budget: Budget, seed: int, *, wrap: bool = False) -> Result:
    """Maximise the total efficiency gained in each project in turn."""
    return _project_by_project(instance, budget, seed, wrap, maximise_gain=True)


def _project_by_project(
    instance: Instance, budget: Budget, seed: int, wrap: bool, maximise_gain: bool
) -> Result:
    """N single-project decodings count as one evaluation, so each project gets them all."""
    count = len(instance.projects)
    share = Budget(budget.evaluations, budget.seconds and budget.seconds / count)
    workforce = Workforce(instance)
    schedules: list[Schedule] = []
    decodings = 0
    for index, project_type in enumerate(instance.projects):
        alone = replace(
            instance,
            workers=workforce.as_workers(),
            targets=(),
            project_types=[project_type],
            sequence=[project_type.name],
        )
        space = SearchSpace(alone, share, seed * count + index)
        space.search = space.search._replace(
            decoder=space.search.decoder._replace(maximise_gain=maximise_gain)
        )
        for _ in evolve(space, new_tlbo(space, wrap=wrap), share):
            pass
        decodings += space.evaluations
        if not space.front():
            reason = f"no on-time schedule was found for project {index + 1}"
            return Result([], decodings // count, reason)
        schedules.append(decode(alone, space.best(0)).projects[0])
        learn_from(workforce, project_type, schedules[-1])
    # These models have no direction, so they are given the best one in hindsight.
    return Result([Training(instance).plan(schedules)], decodings // count)
