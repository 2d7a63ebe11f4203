"""Telling what a file holds from its content, since an export's extension often misleads."""

import re
from pathlib import Path

from skillevo.model.errors import InputError

_RESAVE = "open it in a spreadsheet, and save it as an .xlsx workbook first"
_COPY = "copy its table into a spreadsheet, and save that as an .xlsx workbook"
# The formats that we do not read, by how their files begin.
_UNREAD = {
    rb"\xd0\xcf\x11\xe0": f"is in an old Office format, or protected by a password; {_RESAVE}",
    rb"PK.{28}mimetypeapplication/vnd.oasis": f"is an OpenDocument file; {_RESAVE}",
    rb"(\xef\xbb\xbf)?MIME-Version:": f"is a web archive; {_RESAVE}",
    rb"(\xef\xbb\xbf)?\s*<\?xml.{,500}<Workbook": f"is in Excel's XML of 2003; {_RESAVE}",
    rb"%PDF-": f"is a PDF file; {_COPY}",
    rb"\{\\rtf|PK\x03\x04.*word/document\.xml": f"is a text document; {_COPY}",
}


def is_workbook(path: Path, data: bytes) -> bool:
    """Whether a file is a workbook rather than text. A format that we do not read is an error."""
    for start, message in _UNREAD.items():
        if re.match(start, data, re.DOTALL):
            raise InputError(f"{path}: {message}")
    return data.startswith(b"PK\x03\x04")
