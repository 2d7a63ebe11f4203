"""The planner's budget, cores and progress bar. ``docs/solvers.md`` describes the search itself."""

import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event

from joblib import cpu_count
from tqdm import tqdm

from skillevo.beyond.planner.archive import Archive
from skillevo.beyond.planner.line import Line
from skillevo.beyond.planner.search import Search
from skillevo.beyond.planner.settings import Settings
from skillevo.beyond.planner.solution import Solution
from skillevo.model.budget import Budget, Clock, awaited, interruptions
from skillevo.model.instance import Instance
from skillevo.model.result import Result

QUIET_SECONDS = 1  # The progress bar appears after this time.
_BAR = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
# Building a plan and then checking it takes about this many times as long as building it alone.
_HANDOVER_TIME = 2.5


def planner(
    instance: Instance,
    budget: Budget,
    seed: int,
    *,
    progress: bool = True,
    _settings: Settings | None = None,
) -> Result:
    """Search until the budget is spent or Ctrl-C is pressed. One evaluation is one move tried.

    A budget of evaluations is spent by one search, so that it repeats. A time limit alone is spent
    by a search on every core. ``_settings`` is for the ablation and the tests, and is not stable.
    """
    begun, settings = time.perf_counter(), _settings or Settings()
    line = Line(instance)
    archive = Archive(line)
    cores, allowed = (1, budget.evaluations) if budget.evaluations else (cpu_count(), sys.maxsize)
    searches = [Search(line, archive, settings, [seed, core], allowed) for core in range(cores)]
    first, preparation = searches[0], time.perf_counter() - begun
    first.visitor.compile()
    clock = Clock(budget, time.perf_counter() - preparation)

    seconds_per_plan = 0.0
    bar = tqdm(
        desc="planner",
        total=1,
        bar_format=_BAR,
        delay=QUIET_SECONDS,
        leave=False,
        disable=not progress,
    )
    with bar, interruptions() as interrupted, alongside(searches[1:]):
        for _ in first.steps():
            front = archive.solutions
            if front and progress:
                bar.set_postfix_str(_describe(front), refresh=False)
            if front and budget.seconds and not seconds_per_plan:
                seconds_per_plan = _seconds_to_hand_over(archive)
            # Time is kept for handing the plans over, up to a quarter of the limit.
            reserve = min(seconds_per_plan * len(front), (budget.seconds or 0) / 4)
            # The first crews are chosen even if there are no evaluations left.
            evaluations = first.visitor.evaluations if first.started else 0
            used = clock.used(evaluations, reserve)
            bar.update(min(used, 1) - bar.n)
            if used >= 1 or interrupted:
                break
            # The clock must not steer a search that is to repeat.
            spent = evaluations / budget.evaluations if budget.evaluations else used
            for search in searches:
                search.finishing = spent > 1 - settings.finishing_share
    return Result(
        [archive.plan(solution) for solution in archive.solutions.values()],
        sum(search.visitor.evaluations for search in searches),
        archive.lateness(),
        shortfall=archive.shortfall(),
        interrupted=bool(interrupted),
    )


def _describe(front: dict[int, Solution]) -> str:
    cheapest = front[max(front)].cost.sum()
    return f"{len(front)} plans, soonest {min(front)}, cheapest {cheapest:,.0f}"


def _seconds_to_hand_over(archive: Archive) -> float:
    """How long one plan of the result will take, by timing one."""
    begun = time.thread_time()
    archive.plan(next(iter(archive.solutions.values())))
    return _HANDOVER_TIME * (time.thread_time() - begun)


@contextmanager
def alongside(searches: list[Search]) -> Iterator[None]:
    """Run searches in threads for as long as a block runs. Their kernels release the GIL."""
    over = Event()

    def run(search: Search) -> None:
        for _ in search.steps():
            if over.is_set():
                return

    with ThreadPoolExecutor(max(1, len(searches))) as pool:
        running = [pool.submit(run, search) for search in searches]
        try:
            yield
        finally:
            over.set()
        for future in running:
            awaited(future)
