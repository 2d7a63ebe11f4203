"""Reading and writing an instance in the format that its path names."""

import os
import warnings
from pathlib import Path

from skillevo.files import json_files
from skillevo.files.atomic import PathLike
from skillevo.files.kinds import is_workbook
from skillevo.files.text import read_bytes, read_text
from skillevo.model.errors import InputError, InputNote
from skillevo.model.instance import Instance
from skillevo.model.validation import instance_problems

_TABLE_SUFFIXES = (".csv", ".tsv", ".xls", ".xlsx", ".xlsm", ".ods", ".htm", ".html")
_FORMATS = "A line is a skillevo JSON file, an .xlsx workbook, or a folder of CSV files."


def read_instance(path: PathLike, *, encoding: str | None = None) -> Instance:
    """Read an instance from a JSON file, an ``.xlsx`` workbook, or a folder of CSV files.

    A file's format is told by its content, whatever its extension. Whatever is assumed or left
    unread gives an ``InputNote`` warning.

    Parameters
    ----------
    path
        The file or the folder.
    encoding
        Of text files that do not mark their own. Without it, the encoding is inferred.

    Returns
    -------
    Instance

    Raises
    ------
    InputError
        Listing every problem, each with its place.
    """
    instance, notes = read_with_notes(path, encoding)
    for note in notes:
        warnings.warn(note, InputNote, stacklevel=2)
    return instance


def read_with_notes(path: PathLike, encoding: str | None = None) -> tuple[Instance, list[str]]:
    """Read an instance, and return the notes instead of warning of them.

    Parameters
    ----------
    path, encoding
        As for ``read_instance``.

    Returns
    -------
    tuple of Instance and list of str

    Raises
    ------
    InputError
        Listing every problem, each with its place.
    """
    path = Path(path)
    if os.path.isdir(path) or is_workbook(path, read_bytes(path)):
        from skillevo.spreadsheets.lines import read_line  # JSON needs none of that room.

        return read_line(path, encoding)
    notes: list[str] = []
    text = read_text(path, encoding, notes)
    if not text.strip():
        raise InputError(f"{path}: is empty; it may be cut off")
    if not text.lstrip().startswith("{"):
        _refuse_other_formats(path, text)
    return json_files.parse_instance(path, text), notes


def _refuse_other_formats(path: Path, text: str) -> None:
    """Say what a text is that cannot be a line's JSON, unless it is meant to be JSON."""
    suffix = path.suffix.lower()
    if suffix in _TABLE_SUFFIXES:
        raise InputError(
            f"{path}: holds text, which is only one sheet; give the folder that holds them all, "
            "or an .xlsx workbook"
        )
    if "PRECEDENCE RELATIONS" in text or suffix in (".sm", ".mm"):
        raise InputError(
            f"{path}: a PSPLIB or MMLIB file has a network, but no workers, so it is not a line. "
            f"{_FORMATS} To build one on such networks, give their folder and their number of "
            'activities, as in skillevo.build_instance(projects=4, activities=30, psplib="folder")'
        )
    if suffix != ".json":
        raise InputError(f"{path}: is in no format that skillevo reads. {_FORMATS}")


def write_instance(instance: Instance, path: PathLike) -> None:
    """Write an instance, so that reading it back loses nothing.

    Parameters
    ----------
    instance, path
        The line, and a ``.json`` file, an ``.xlsx`` workbook or, with no suffix, a folder for CSV.

    Raises
    ------
    InputError
        For another suffix, or a line that could not be read back: one that is too large, has a
        deadline below its critical path, or has rules of your own.
    """
    path, suffix = Path(path), Path(path).suffix.lower()
    if problems := instance_problems(instance.to_dict(), critical_paths=True):
        raise InputError(problems)
    if suffix == ".json" and not path.is_dir():
        json_files.write_instance(instance, path)
    elif suffix in ("", ".xlsx") or path.is_dir():
        from skillevo.spreadsheets.lines import write_line

        write_line(instance, path)
    else:
        raise InputError(f"{path}: end the name in .json or .xlsx, or give a folder for CSV files")
