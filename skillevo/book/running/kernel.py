"""A Jupyter kernel that runs notebooks headless, one after another."""

import logging
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import ipykernel  # noqa: F401 (without it, there is no kernel to start)
import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

from skillevo.model.errors import InputError

_OPTIONS = ["--HistoryManager.hist_file=:memory:", "--IPKernelApp.log_level=CRITICAL"]
# papermill also raises each error that it logs, so its log would only repeat them.
logging.getLogger("papermill").addHandler(logging.NullHandler())


class Kernel:
    """The Python that skillevo is installed in, whatever kernels the user has.

    Each notebook starts with no variables, and is spared the seconds that the imports take.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (``close`` closes it)
        self._manager = KernelManager(
            kernel_name="python3",
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
            client_class="jupyter_client.asynchronous.AsyncKernelClient",  # nbclient needs this.
            log=logging.getLogger("papermill"),
        )

    def run(self, notebook: Any, parameters: Mapping[str, Any]) -> Any:
        """Return the notebook with its outputs, or raise a ``PapermillExecutionError``."""
        try:
            if not self._manager.has_kernel:
                self._manager.start_kernel(
                    cwd=str(self._folder), extra_arguments=_OPTIONS, stderr=self._errors
                )
            self._execute(one_cell("%reset -f"), {})
        except (OSError, RuntimeError) as error:
            self._errors.seek(0)
            said = self._errors.read().decode(errors="replace").strip() or str(error)
            cause = said.splitlines()[-1]
            raise InputError(f"the kernel that runs the notebooks cannot start: {cause}") from None
        return self._execute(notebook, parameters)

    def _execute(self, notebook: Any, parameters: Mapping[str, Any]) -> Any:
        return papermill.execute_notebook(
            notebook,
            None,
            dict(parameters),
            kernel_name="python3",
            language="python",
            km=self._manager,
            progress_bar=False,
        )

    def kill(self) -> None:
        """From any thread: end the process, so that ``run`` fails."""
        if process := getattr(self._manager.provisioner, "process", None):
            with suppress(OSError):
                process.kill()

    def close(self) -> None:
        """Shut the kernel down."""
        if self._manager.has_kernel:
            self._manager.shutdown_kernel(now=not self._manager.is_alive())
        self._errors.close()


def one_cell(source: str) -> Any:
    """A notebook with nothing but this code."""
    return nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)])
