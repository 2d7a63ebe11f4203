"""The code cells of a notebook, as a page shows them."""

import ast
import base64
import re
import struct
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat

from skillevo.rendering import render


def fold_code(cell: Any) -> None:
    """A lesson's code is open, other code is folded, and computed prose shows only as prose."""
    tags = cell.metadata.get("tags", [])
    removing = [tag for tag in tags if tag.startswith("remove")]
    code = _without_prose(cell.source)
    if not code or cell.metadata.get("jupyter", {}).get("source_hidden"):
        tags = ["remove-input"]
    elif "lesson" not in tags:
        tags = ["hide-input"]
    if code:  # The book would leave out an empty cell, and its prose with it.
        cell.source = code
    cell.metadata = nbformat.from_dict({"tags": sorted({*tags, *removing})})


def _without_prose(code: str) -> str:
    """Code less its statements that call ``say``."""
    try:
        statements = ast.parse(code).body
    except SyntaxError:  # A user's cell may have IPython's own syntax.
        return code
    lines = code.split("\n")
    for statement in reversed(statements):
        calls = (node.func for node in ast.walk(statement) if isinstance(node, ast.Call))
        if any(getattr(function, "id", "") == "say" for function in calls):
            del lines[statement.lineno - 1 : statement.end_lineno]
    return "\n".join(lines).strip()


def mark_table_cells(cell: Any) -> None:
    """Let a wide table scroll, where a browser would break "8,913 ± 172" over two lines.

    Where ``site.css`` does break such a cell, it breaks before the sign.
    """

    def marked(match: re.Match[str]) -> str:
        length = "short" if len(match[2]) <= 18 else "long"
        return f'{match[1]} class="{length}">{match[2].replace("± ", "±&nbsp;")}<'

    for output in cell.outputs:
        if "text/html" in output.get("data", ()):
            plain_cell = r'(<t[dh](?: rowspan="\d+" valign="top")?)>([^<]*)<'
            output.data["text/html"] = re.sub(plain_cell, marked, output.data["text/html"])


def link_pictures(cell: Any, static: Path, stem: str) -> None:
    """Give each picture its alt text, and a link to itself at full size, for a small screen."""
    for number, output in enumerate(cell.outputs):
        if "image/png" in output.get("data", ()):
            picture, name = base64.b64decode(output.data["image/png"]), f"{stem}-{number}.png"
            (static / name).parent.mkdir(parents=True, exist_ok=True)
            (static / name).write_bytes(picture)
            width, height = struct.unpack(">II", picture[16:24])  # These are in the PNG's header.
            alt = output.metadata.get("image/png", {}).get("alt") or "A figure"
            link = quote(f"_static/{name}")
            html = render(
                "templates/common.html",
                "linked_picture",
                link=link,
                alt=alt,
                width=width,
                height=height,
            )
            output.data = nbformat.from_dict({"text/html": html})
