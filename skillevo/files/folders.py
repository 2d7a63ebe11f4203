"""Listing and copying files, and finding out early whether a folder can be written."""

import filecmp
import os
import shutil
import uuid
from collections.abc import Iterable
from pathlib import Path

from skillevo.files.atomic import replacing
from skillevo.model.errors import InputError


def require_writable(folder: Path) -> None:
    """Raise an error unless files can be made in a folder and its subfolders. Nothing is left."""
    nearest = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
    below = folder.glob("[!.]*/") if nearest == folder else ()
    for path in (nearest, *below):
        try:
            # tempfile is no use here, since on Windows it retries a refusal for hours.
            probe = path / f".{uuid.uuid4().hex}"
            probe.touch(exist_ok=False)
            probe.unlink()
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
