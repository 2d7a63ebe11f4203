"""The folder in which a command writes its data, figures and notebooks."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

from skillevo.files import shipped
from skillevo.files.folders import copy, listed, require_writable

_LONGEST_NAME = 100


def output_folder(
    command: str, inputs: Iterable[str], writes: Iterable[str], **changes: object
) -> Path:
    """Where a command writes its data, figures and notebooks, once it is known that it can.

    The standard run works in place, in a clone or a copy. Any other run has a folder in ``build/``.

    Parameters
    ----------
    inputs
        Patterns for the files that its notebooks read, which are copied to a folder in ``build/``.
    writes
        The subfolders that must be writable.
    **changes
        How the run differs from the standard one. Those that are not None name its folder.
    """
    label = [f"{name}-{value}" for name, value in changes.items() if value]
    in_place = shipped.has_notebooks() and not label
    folder = Path() if in_place else Path("build", _short("-".join([command, *label])))
    for part in writes:
        require_writable(folder / part)
    if not in_place:
        for name in listed(shipped.source(), inputs):
            copy(shipped.source() / name, folder / name)
    return folder


def _short(name: str) -> str:
    """A folder's name that any system allows. A long one ends in a hash of the whole."""
    if len(name) <= _LONGEST_NAME:
        return name
    return f"{name[:_LONGEST_NAME]}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"
