"""A notebook as it is stored: without the timings, paths and widgets that differ by run."""

from pathlib import Path
from typing import Any

import nbformat

from skillevo.files.atomic import write_text
from skillevo.model.errors import InputError

_WIDGET = "application/vnd.jupyter.widget-view+json"
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def read(path: Path) -> Any:
    """Read a notebook, or raise an ``InputError``."""
    try:
        return nbformat.read(path, 4)
    except (ValueError, nbformat.ValidationError) as error:
        raise InputError(f"{path}: is not a readable notebook: {error}") from None


def write(notebook: Any, path: Path) -> None:
    """Store a notebook that papermill has run."""
    _tidy(notebook)
    write_text(path, nbformat.writes(notebook) + "\n")


def _only_prose(cell: Any) -> bool:
    """Whether a code cell is there for the text that it writes, and not as a lesson in code."""
    prose = ["text/markdown" in output.get("data", ()) for output in cell.outputs]
    return bool(prose) and all(prose) and "lesson" not in cell.metadata.get("tags", ())


def _tidy(notebook: Any) -> None:
    notebook.metadata = nbformat.from_dict(
        {"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    )
    notebook.cells = [
        cell for cell in notebook.cells if "injected-parameters" not in cell.metadata.tags
    ]
    count = 0
    for cell in notebook.cells:
        tags = cell.metadata.tags
        cell.metadata = nbformat.from_dict({"tags": tags} if tags else {})
        if cell.cell_type == "code":
            if _only_prose(cell):
                cell.metadata["jupyter"] = {"source_hidden": True}
            count += 1
            cell.execution_count = count
            for output in cell.outputs:
                output.get("data", {}).pop(_WIDGET, None)
                if "execution_count" in output:
                    output.execution_count = count
