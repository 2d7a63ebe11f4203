"""The one place where a file's bytes become text."""

from pathlib import Path

from skillevo.errors import InputError
from skillevo.files.atomic import PathLike


def read_text(path: PathLike) -> str:
    """Read a UTF-8 file, with or without a byte-order mark."""
    try:
        return Path(path).read_text(encoding="utf-8-sig")
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except UnicodeDecodeError as error:
        raise InputError(f"{path}: byte {error.start} is not UTF-8 text") from None
