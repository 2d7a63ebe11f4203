"""Running a notebook headless, so that the same inputs always store the same notebook."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from multiprocessing.pool import ThreadPool
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager

from skillevo.files.atomic import write_text
from skillevo.model.errors import InputError

_WIDGET = "application/vnd.jupyter.widget-view+json"
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
_PASSED_ON = {error.__name__: error for error in (InputError, ImportError, ModuleNotFoundError)}


class _ThisPython(AsyncKernelManager):
    """Starts the Python that skillevo is installed in, whatever kernels the user has."""

    def __init__(self, **options: Any) -> None:
        super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **options)


def execute(
    paths: Sequence[Path], folder: Path, parameters: Mapping[str, Any], jobs: int = 1
) -> Iterator[Any]:
    """Run notebooks in a working folder, and yield each without timings, paths or widgets.

    Each has a kernel, and a thread that waits for it. In the main thread, nbclient would take
    Ctrl-C for itself and then report a dead kernel.
    """
    with ThreadPool(jobs) as pool:
        yield from pool.imap(partial(_run, folder=folder.resolve(), parameters=parameters), paths)


def _run(path: Path, folder: Path, parameters: Mapping[str, Any]) -> Any:
    notebook = nbformat.read(path, 4)  # papermill would take braces in a path for a template
    known = papermill.inspect_notebook(notebook)
    if unknown := sorted(parameters.keys() - known.keys()):  # papermill itself only warns
        raise InputError(f"{path.name} has no parameter {unknown[0]!r}, only {', '.join(known)}")
    try:
        notebook = papermill.execute_notebook(
            notebook,
            None,
            dict(parameters),
            kernel_name="python3",
            kernel_manager_class=_ThisPython,
            resources={"metadata": {"path": str(folder)}},  # cwd= would move this process too
            progress_bar=False,
            extra_arguments=["--IPKernelApp.log_level=CRITICAL"],  # or it logs its own shutdown
        )
    except papermill.PapermillExecutionError as error:
        if error.ename in _PASSED_ON:
            raise _PASSED_ON[error.ename](error.evalue) from None
        raise
    _tidy(notebook)
    return notebook


def store(notebook: Any, path: Path) -> None:
    write_text(path, nbformat.writes(notebook) + "\n")


def _only_prose(cell: Any) -> bool:
    """Whether a code cell is there for the text that it writes, and not as a lesson in code."""
    prose = ["text/markdown" in output.get("data", ()) for output in cell.outputs]
    return bool(prose) and all(prose) and "lesson" not in cell.metadata.get("tags", ())


def _tidy(notebook: Any) -> None:
    notebook.metadata = nbformat.from_dict(
        {"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    )
    notebook.cells = [c for c in notebook.cells if "injected-parameters" not in c.metadata.tags]
    count = 0
    for cell in notebook.cells:
        cell.metadata = nbformat.from_dict(
            {"tags": cell.metadata.tags} if cell.metadata.tags else {}
        )
        if cell.cell_type == "code":
            if _only_prose(cell):
                cell.metadata["jupyter"] = {"source_hidden": True}
            cell.execution_count = count = count + 1
            for output in cell.outputs:
                output.get("data", {}).pop(_WIDGET, None)
                if "execution_count" in output:
                    output.execution_count = count
