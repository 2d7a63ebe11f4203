"""The planner's budget, cores and progress bar. ``docs/solvers.md`` describes the search itself."""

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
from skillevo.model.budget import Budget, Clock, interruptions
from skillevo.model.instance import Instance
from skillevo.model.result import Result

QUIET_SECONDS = 1  # before the progress bar appears
SETTINGS = Settings()
_BAR = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}{postfix}"


def planner(instance: Instance, budget: Budget, seed: int, *, progress: bool = True) -> Result:
    """Search until the budget is spent or Ctrl-C is pressed. One evaluation is one move tried.

    A budget of evaluations is spent by one search, so that it repeats. A time limit alone is spent
    by a search on every core.
    """
    begun = time.perf_counter()
    line = Line(instance)
    archive, allowed = Archive(line), budget.evaluations or 2**62
    cores = 1 if budget.evaluations else cpu_count()
    searches = [Search(line, archive, SETTINGS, [seed, core], allowed) for core in range(cores)]
    first, preparation = searches[0], time.perf_counter() - begun
    first.visitor.compile()
    clock = Clock(budget, time.perf_counter() - preparation)

    per_plan, shown = 0.0, None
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
            if archive.solutions is not shown and archive.solutions:
                shown = archive.solutions
                if budget.seconds and not per_plan:
                    begun = time.thread_time()
                    archive.plan(shown[min(shown)])
                    per_plan = 2.5 * (time.thread_time() - begun)  # the check takes longer still
                cheapest = shown[max(shown)].cost.sum()
                bar.set_postfix_str(
                    f"{len(shown)} plans, soonest {min(shown)}, cheapest {cheapest:,.0f}", False
                )
            # The first plan is finished even with no moves left, and time is kept for the handover.
            reserve = min(per_plan * len(archive.solutions), (budget.seconds or 0) / 4)
            moves = first.visitor.evaluations * first.started
            used = clock.used(moves, reserve)
            bar.update(min(used, 1) - bar.n)
            if used >= 1 or interrupted:
                break
            spent = moves / budget.evaluations if budget.evaluations else used
            for search in searches:
                search.finishing = spent > 1 - SETTINGS.finishing.share
    return Result(
        [archive.plan(solution) for solution in archive.solutions.values()],
        sum(search.visitor.evaluations for search in searches),
        archive.lateness(),
        shortfall=archive.shortfall(),
        interrupted=bool(interrupted),
    )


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
            future.result()
