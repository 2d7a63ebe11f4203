"""Ctrl-C, which ends a command with one line wherever it strikes."""

import _thread
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from skillevo.model.budget import on_ctrl_c

STATUS = 130


def announce() -> None:
    print("skillevo: interrupted; finished runs are kept for the next time", file=sys.stderr)


@contextmanager
def ending_at_once() -> Iterator[None]:
    """For imports, which leave nothing to tidy, and may turn Ctrl-C into any other error."""

    def end(*_: Any) -> None:
        announce()
        os._exit(STATUS)

    with on_ctrl_c(end):
        yield


@contextmanager
def never_lost() -> Iterator[None]:
    """Python ignores an exception in a callback from C, and numba's compiler makes many of those.

    So a ``KeyboardInterrupt`` that strikes there is raised again a moment later.
    """
    usual = sys.unraisablehook

    def raise_again(unraisable: Any) -> None:
        if unraisable.exc_type is KeyboardInterrupt:
            threading.Timer(0.01, _thread.interrupt_main, [signal.SIGINT]).start()
        else:
            usual(unraisable)

    sys.unraisablehook = raise_again
    try:
        yield
    finally:
        sys.unraisablehook = usual
