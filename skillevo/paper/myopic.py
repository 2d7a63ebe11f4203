"""Section 3.3's rival models, which plan each project as if it were the only one."""

from collections.abc import Callable
from dataclasses import replace

from skillevo.model.instance import Instance
from skillevo.model.learning import Workforce
from skillevo.model.plan import Schedule, learn_from
from skillevo.model.result import Result
from skillevo.model.training import Training


def project_by_project(
    instance: Instance, solve_one: Callable[[Instance, int], Result], with_targets: bool = False
) -> Result:
    """Take the last plan that ``solve_one(project, index)`` gives for each project in turn.

    N single-project evaluations count as one. The plan gets its best direction in hindsight.
    """
    workforce, count = Workforce(instance), len(instance.projects)
    schedules: list[Schedule] = []
    spent = 0
    for index, project_type in enumerate(instance.projects):
        alone = replace(
            instance,
            workers=workforce.as_workers(),
            targets=instance.targets if with_targets else (),
            project_types=[project_type],
            sequence=[project_type.name],
        )
        result = solve_one(alone, index)
        spent += result.evaluations
        if result.interrupted:
            raise KeyboardInterrupt
        if not result.plans:
            reason = f"no on-time schedule was found for project {index + 1}"
            return Result([], spent // count, reason)
        schedules.append(result.plans[-1].projects[0])
        learn_from(workforce, project_type, schedules[-1])
    return Result([Training(instance).plan(schedules)], spent // count)
