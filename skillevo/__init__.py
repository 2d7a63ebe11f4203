"""Multi-project scheduling with skill evolution, after Lu and Chen.

To read the paper as code, open ``model/`` and ``paper/``. ``docs/library.md`` describes the names
below. Each is imported when it is first used, so a program loads only what it needs.
"""

import importlib as _importlib

from skillevo import started as _started  # noqa: F401 (it notes the time)
from skillevo.model.values import Displayed as _Displayed

# The stable names, by their modules. __init__.pyi repeats them for editors and type checkers.
_NAMES = {
    "model.checking": ["check"],
    "model.errors": ["InputError", "InputNote"],
    "model.instance": ["Activity", "Instance", "ProjectType", "Target", "Worker"],
    "model.plan": ["Plan", "ScheduledActivity", "instance_after"],
    "model.result": ["Result"],
    "model.rules": ["Rules"],
    "model.units": ["Units"],
    "paper.chromosome": ["Chromosome"],
    "paper.decoder": ["Pick", "decode", "trace"],
    "paper.example": ["example_chromosome", "example_instance"],
    "files": ["read_instance", "read_plan", "write_instance", "write_plan"],
    "building": ["build_instance"],
    "solving": ["solve"],
    "indicators": ["compromise", "overall_cost"],
    "compiled.problem": ["Problem"],
    "experiments.comparison": ["compare"],
    "experiments.world": ["WORLDS", "World"],
    "beyond.bounds.lower": ["LowerBounds", "lower_bounds"],
}
_MODULES = ("display", "files", "indicators", "plots")  # These need no import of their own.
__all__ = sorted(name for names in _NAMES.values() for name in names)


def __getattr__(name: str) -> object:
    if name in _MODULES:
        return _importlib.import_module(f"skillevo.{name}")
    for module, names in _NAMES.items():
        if name in names:
            globals()[name] = getattr(_importlib.import_module(f"skillevo.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module 'skillevo' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*__all__, *_MODULES, *globals()})


def _to_html(value: object) -> str | None:
    from skillevo.display import to_html

    return to_html(value)


# The model knows nothing of HTML, so it is told here what Jupyter should show.
_Displayed._view = _to_html
