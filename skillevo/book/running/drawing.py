"""Running notebooks in the background, and putting what they draw in its place."""

import ast
import re
import tempfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import LifoQueue
from typing import Any

import papermill

from skillevo.book import stored
from skillevo.book.running.kernel import Kernel, one_cell
from skillevo.files import folders
from skillevo.model.errors import InputError

# This notebook reads no results and saves no figures, so it takes neither parameter.
_OWN_LINE = "11_your_own_line.ipynb"
# A notebook's errors of these types are raised again as they are, for the command to explain.
_PASSED_ON = {error.__name__: error for error in (InputError, ImportError, ModuleNotFoundError)}
# Some imports happen only when something is saved.
_REHEARSAL = """
import matplotlib.pyplot, pandas, skillevo.book, tempfile
with tempfile.TemporaryDirectory() as folder:
    book = skillevo.book.Book(figures=folder)
    book.table(pandas.DataFrame({"a": [1]}), "table")
    book.figure(matplotlib.pyplot.figure(figsize=(1, 1)).text(0, 0, "a"), "figure")
"""


class Drawing:
    """Some kernels, for use in a ``with``. Leaving that stops whatever they are still running.

    Each has a thread that waits for it, so that the main thread can compute, and hear Ctrl-C.
    """

    def __init__(self, out: Path, kernels: int) -> None:
        self._out = out.resolve()
        (self._out / "notebooks").mkdir(parents=True, exist_ok=True)
        self._kernels = [Kernel(self._out / "notebooks") for _ in range(kernels)]
        self._idle = LifoQueue[Kernel]()
        for kernel in self._kernels:
            self._idle.put(kernel)
        self._threads = ThreadPoolExecutor(kernels)
        self._tasks: list[Future] = []

    def __enter__(self) -> "Drawing":
        return self

    def __exit__(self, *_: Any) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        while running := [task for task in self._tasks if not task.done()]:
            # The kernels are killed on every turn, since one may have been about to start.
            for kernel in self._kernels:
                kernel.kill()
            wait(running, 0.05)
        for kernel in self._kernels:
            kernel.close()

    def rehearse(self, paths: Iterable[Path]) -> Future:
        """Start a kernel, import all that some notebooks do, and save a table and a figure."""
        imports = dict.fromkeys(line for path in paths for line in _imports(stored.read(path)))
        return self._submit(self._rehearse, "\n".join([*imports, _REHEARSAL]))

    def draw(self, path: Path) -> Future:
        """Run a notebook, and then store it and its figures."""
        return self._submit(self._draw, path)

    def _submit(self, task: Callable[[Any], None], argument: Any) -> Future:
        self._tasks.append(self._threads.submit(task, argument))
        return self._tasks[-1]

    @contextmanager
    def _kernel(self) -> Iterator[Kernel]:
        kernel = self._idle.get()
        try:
            yield kernel
        finally:
            self._idle.put(kernel)

    def _rehearse(self, source: str) -> None:
        try:
            with self._kernel() as kernel:
                kernel.run(one_cell(source), {})
        except papermill.PapermillExecutionError as error:
            if missing := re.match(r"No module named '(\w+)", error.evalue):
                raise ModuleNotFoundError(error.evalue, name=missing[1]) from None
            cause = " ".join(f"{error.ename}: {error.evalue}".split())
            raise InputError(f"the notebooks cannot run in this environment: {cause}") from None

    def _draw(self, path: Path) -> None:
        """Draw in a scratch folder, so that a killed kernel leaves no half-written file."""
        notebook = stored.read(path)
        with tempfile.TemporaryDirectory() as scratch, self._kernel() as kernel:
            parameters = {} if path.name == _OWN_LINE else {"DATA": "../data", "FIGURES": scratch}
            known = papermill.inspect_notebook(notebook)
            # papermill itself only warns of an unknown parameter.
            if unknown := sorted(parameters.keys() - known.keys()):
                raise InputError(f"{path.name} has no parameter {unknown[0]!r}")
            try:
                notebook = kernel.run(notebook, parameters)
            except papermill.PapermillExecutionError as error:
                if error.ename in _PASSED_ON:
                    raise _PASSED_ON[error.ename](error.evalue) from None
                raise
            for name in folders.listed(Path(scratch), ["**/*"]):
                folders.copy(scratch / name, self._out / "figures" / name)
        stored.write(notebook, self._out / "notebooks" / path.name)


def _imports(notebook: Any) -> Iterator[str]:
    for cell in notebook.cells:
        if cell.cell_type == "code":
            with suppress(SyntaxError):  # The cell may use IPython's own syntax.
                for statement in ast.parse(cell.source).body:
                    if isinstance(statement, ast.Import | ast.ImportFrom):
                        yield ast.unparse(statement)
