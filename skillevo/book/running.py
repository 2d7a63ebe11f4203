"""Running a notebook headless, so that the same inputs always store the same notebook."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import nbformat
import papermill

from skillevo.errors import InputError
from skillevo.files.atomic import write_text

WIDGET = "application/vnd.jupyter.widget-view+json"
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def execute(source: Path, target: Path, parameters: Mapping[str, Any]) -> Any:
    """Run a notebook in its own folder, as Jupyter would, and store it only if it succeeds."""
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"
    known = papermill.inspect_notebook(str(source))
    if unknown := sorted(parameters.keys() - known.keys()):  # papermill itself only warns
        raise InputError(f"{source.name} has no parameter {unknown[0]!r}, only {', '.join(known)}")
    notebook = papermill.execute_notebook(
        str(source),
        None,
        dict(parameters),
        kernel_name="python3",
        cwd=source.parent,
        progress_bar=False,
        extra_arguments=["--IPKernelApp.log_level=CRITICAL"],  # or it logs its own shutdown
    )
    _tidy(notebook, keep_parameters=target.resolve() != source.resolve())
    write_text(target, nbformat.writes(notebook) + "\n")
    return notebook


def _tidy(notebook: Any, keep_parameters: bool) -> None:
    """Drop timings and paths, and leave each widget's picture in place of the dead widget."""
    notebook.metadata = nbformat.from_dict(
        {"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    )
    if not keep_parameters:
        notebook.cells = [c for c in notebook.cells if "injected-parameters" not in c.metadata.tags]
    count = 0
    for cell in notebook.cells:
        cell.metadata = nbformat.from_dict(
            {"tags": cell.metadata.tags} if cell.metadata.tags else {}
        )
        if cell.cell_type == "code":
            cell.execution_count = count = count + 1
            for output in cell.outputs:
                output.get("data", {}).pop(WIDGET, None)
                if "execution_count" in output:
                    output.execution_count = count
