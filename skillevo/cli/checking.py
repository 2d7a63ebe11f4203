"""``skillevo check``: whether a plan from any source is sound."""

from skillevo.files import read_instance, read_plan
from skillevo.model import checking

# Status 1 is a file that cannot be read, and 2 a mistyped command.
_UNSOUND = 3


def check(line: str, plan: str, encoding: str | None) -> int:
    """Print a plan's objectives or its violations, and return the exit status."""
    instance, found = read_instance(line, encoding=encoding), read_plan(plan)
    if violations := checking.check(instance, found):
        count = f"{len(violations)} violation{'' if len(violations) == 1 else 's'}"
        print(f"The plan has {count}:", *(f"- {text}" for text in violations), sep="\n")
        return _UNSOUND
    never = " (never)" if found.projects_to_target > len(instance.projects) else ""
    print("The plan is sound.")
    print(f"projects_to_target: {found.projects_to_target}{never}")
    print(f"cost: {found.cost:.12g}")
    return 0
