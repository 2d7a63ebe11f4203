"""Multi-project scheduling with skill evolution, after Lu and Chen.

``docs/library.md`` describes the stable interface, and ``_interface.py`` lists it. That is imported
on first use, since it takes seconds, in which a command could not answer Ctrl-C.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

if _TYPE_CHECKING:
    from skillevo._interface import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        interface = _import_module("skillevo._interface")
        for public in getattr(interface, "__all__", ()):  # it has none while it is being imported
            globals()[public] = getattr(interface, public)
        if name == "__all__":
            return interface.__all__
        if name not in globals():  # which now also holds the subpackages that were imported
            raise AttributeError(f"module 'skillevo' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*_import_module("skillevo._interface").__all__, *globals()})
