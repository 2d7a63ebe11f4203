"""A few lines on how a line was read, so that a misreading is at least seen."""

from skillevo.model.instance import Instance

_MOST_NAMES = 8
_MOST_TYPES = 10


def line_summary(instance: Instance) -> str:
    """The workers, and for each network its activities and where it starts and ends."""
    workers = [worker.name for worker in instance.workers]
    lines = [f"Read {_counted(workers, 'worker', 'workers')}."]
    for project_type in instance.project_types[:_MOST_TYPES]:
        activities = project_type.activities
        names = [activity.name for activity in activities]
        awaited = {name for activity in activities for name in activity.predecessors}
        first = [activity.name for activity in activities if not activity.predecessors]
        last = [name for name in names if name not in awaited]
        lines.append(f"Type {project_type.name} has {_counted(names, 'activity', 'activities')}.")
        lines.append(f"  It starts with {_listed(first)}, and ends with {_listed(last)}.")
    if others := [project_type.name for project_type in instance.project_types[_MOST_TYPES:]]:
        lines.append(f"Read {_counted(others, 'more type', 'more types')}.")
    return "\n".join(lines)


def _counted(names: list[str], singular: str, plural: str) -> str:
    return f"{len(names):,} {singular if len(names) == 1 else plural}: {_listed(names)}"


def _listed(names: list[str]) -> str:
    """A long list keeps both its ends, since that is where a stray row would be."""
    if len(names) > _MOST_NAMES:
        names = [*names[:3], f"({len(names) - 6:,} more)", *names[-3:]]
    return "; ".join(names)
