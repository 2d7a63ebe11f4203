"""What keeps a ``Problem`` right when several threads or processes use it."""

import os
import warnings
from threading import Lock

from skillevo.model.errors import InputNote

COPIES = (
    "Each copy of a Problem, such as one in a pool of processes, counts its own evaluations and "
    "keeps its own best plans, so the original's budget and result() miss them. Evaluate whole "
    "batches in one process, and use skillevo.compare to spread whole runs over the cores."
)


class Guard:
    """A lock on a decoder's workspace, for use in a ``with``. It warns once if it is copied."""

    def __init__(self) -> None:
        self._lock, self._process, self._has_warned = Lock(), os.getpid(), False

    def __enter__(self) -> None:
        if self._process != os.getpid():  # A fork copies it without pickling it.
            self._lock, self._process = Lock(), os.getpid()
            self._warn()
        self._lock.acquire()

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    def __reduce__(self) -> tuple[type, tuple]:
        self._warn()
        return Guard, ()

    def _warn(self) -> None:
        if not self._has_warned:
            self._has_warned = True
            warnings.warn(COPIES, InputNote, stacklevel=1)
