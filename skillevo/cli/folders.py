"""Where the commands find the notebooks and their data, and where they write."""

import filecmp
import hashlib
import os
import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path

from skillevo.files.atomic import replacing
from skillevo.files.shipped import SHIPPED
from skillevo.model.errors import InputError

NOTEBOOKS = ("notebooks/*.ipynb",)
DATA = ("data/**/*", "benchmarks/results/anytime.csv", "benchmarks/results/aircraft.csv")
MANUAL = ("docs/[!.]*.md",)
RELEASED = "tests/released.txt"  # The API reference describes the names in this list.
_LONGEST_NAME = 100


def _has_notebooks() -> bool:
    """Whether the current folder is a clone, or a copy that ``skillevo notebooks`` made."""
    return Path("notebooks", "00_start_here.ipynb").is_file()


def source() -> Path:
    """The folder to take notebooks and data from: the current one, or else the installed ones."""
    return Path.cwd() if _has_notebooks() else SHIPPED


def output(command: str, inputs: Iterable[str], writes: Iterable[str], **changes: object) -> Path:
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
    in_place = _has_notebooks() and not label
    folder = Path() if in_place else Path("build", _short("-".join([command, *label])))
    for part in writes:
        require_writable(folder / part)
    if not in_place:
        for name in listed(source(), inputs):
            copy(source() / name, folder / name)
    return folder


def _short(name: str) -> str:
    """A folder's name that any system allows. A long one ends in a hash of the whole."""
    if len(name) <= _LONGEST_NAME:
        return name
    return f"{name[:_LONGEST_NAME]}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def require_writable(folder: Path) -> None:
    """Raise an error unless files can be made in a folder and its subfolders. Nothing is left."""
    nearest = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
    below = folder.glob("[!.]*/") if nearest == folder else ()
    for path in (nearest, *below):
        try:
            tempfile.TemporaryFile(dir=path).close()
        except OSError as error:
            raise InputError(f"cannot write in {path.absolute()}: {error.strerror}") from None


def listed(folder: Path, patterns: Iterable[str]) -> list[Path]:
    """The files that match some patterns, relative to their folder."""
    found = {path for pattern in patterns for path in folder.glob(pattern) if path.is_file()}
    return sorted(path.relative_to(folder) for path in found)


def copy(file: Path, target: Path) -> None:
    """Copy atomically, and without the permissions, since an installed file may be read-only."""
    with replacing(target) as scratch:
        shutil.copyfile(file, scratch)


def copy_unless_changed(file: Path, target: Path) -> bool:
    """Copy a file, unless that would replace other contents. Returns whether the two now agree."""
    if target.exists():
        return filecmp.cmp(file, target, shallow=False)
    copy(file, target)
    return True
