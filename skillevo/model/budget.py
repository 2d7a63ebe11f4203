"""What ends a search: a limit on evaluations, a limit on seconds, or Ctrl-C."""

import math
import signal
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

_T = TypeVar("_T")
EVALUATIONS = 50_000  # The paper's algorithms are compared at this budget.


@dataclass(frozen=True)
class Budget:
    """A limit on evaluations, on seconds, or on both. None is no limit."""

    evaluations: int | None = None
    seconds: float | None = None

    def start(self) -> "Clock":
        """Start counting. Algorithms call this once their kernels are compiled."""
        return Clock(self, time.perf_counter())


@dataclass(frozen=True)
class Clock:
    """A budget that is being spent."""

    budget: Budget
    started: float

    def used(self, evaluations: int, reserve: float = 0) -> float:
        """The share of the budget that is gone, or is held in ``reserve`` seconds. Stop at 1."""
        return max(
            evaluations / (self.budget.evaluations or math.inf),
            (time.perf_counter() - self.started + reserve) / (self.budget.seconds or math.inf),
        )


@contextmanager
def on_ctrl_c(handler: Any) -> Iterator[None]:
    """Handle Ctrl-C in another way for a while, unless somebody else has taken it over."""
    ours = threading.current_thread() is threading.main_thread() and (
        signal.getsignal(signal.SIGINT) is signal.default_int_handler
    )
    if ours:
        signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)


@contextmanager
def interruptions() -> Iterator[list[int]]:
    """Note Ctrl-C in a list, so that a search can stop where its plans are whole."""
    noted: list[int] = []
    try:
        with on_ctrl_c(lambda number, _: noted.append(number)):
            yield noted
    except KeyboardInterrupt:  # Somebody else's handler raised it.
        noted.append(signal.SIGINT)


def awaited(future: Future[_T]) -> _T:
    """A future's result. On Windows, a wait without a time limit would ignore Ctrl-C."""
    while not future.done():
        wait([future], timeout=0.1)
    return future.result()
