"""Our own search, on explicit orders, crews and directions. ``docs/solvers.md`` describes it."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from skillevo.instance import Instance
from skillevo.search.planner.campaign import Campaign
from skillevo.search.result import Budget, Clock, Result

EVALUATIONS = 20_000_000
QUIET_SECONDS = 1  # before the progress bar appears
_BAR = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}{postfix}"


def planner(instance: Instance, budget: Budget, seed: int, *, progress: bool = True) -> Result:
    """Search until the budget is spent or Ctrl-C is pressed. One evaluation is one move tried."""
    budget = Budget(EVALUATIONS) if budget == Budget() else budget
    begun = time.perf_counter()
    campaign = Campaign(instance, seed, budget.evaluations or 2**62)
    preparation = time.perf_counter() - begun
    campaign.compile()
    clock, archive = Clock(budget, time.perf_counter() - preparation), campaign.archive

    per_plan, shown = 0.0, None
    bar = tqdm(
        desc="planner",
        total=1,
        bar_format=_BAR,
        delay=QUIET_SECONDS,
        leave=False,
        disable=not progress,
    )
    with bar, _interruptions() as interrupted:
        for _ in campaign.steps():
            if archive.drafts is not shown and archive.drafts:
                shown = archive.drafts
                if budget.seconds and not per_plan:
                    begun = time.perf_counter()
                    archive.plan(shown[min(shown)])
                    per_plan = 2 * (time.perf_counter() - begun)  # as much again for the check
                cheapest = shown[max(shown)].cost.sum()
                bar.set_postfix_str(
                    f"{len(shown)} plans, soonest {min(shown)}, cheapest {cheapest:,.0f}", False
                )
            # The first plan is finished even with no moves left, and time is kept for the handover.
            reserve = min(per_plan * len(archive.drafts), (budget.seconds or 0) / 4)
            used = clock.used(campaign.evaluations * campaign.started, reserve)
            bar.update(min(used, 1) - bar.n)
            if used >= 1 or interrupted:
                break
    plans = [archive.plan(draft) for draft in archive.drafts.values()]
    return Result(plans, campaign.evaluations, archive.lateness(), shortfall=archive.shortfall())


@contextmanager
def _interruptions() -> Iterator[list[int]]:
    """Note Ctrl-C in a list, so that it cannot strike in the middle of a visit."""
    noted: list[int] = []
    ours = threading.current_thread() is threading.main_thread() and (
        signal.getsignal(signal.SIGINT) is signal.default_int_handler
    )
    if ours:
        signal.signal(signal.SIGINT, lambda number, _: noted.append(number))
    try:
        yield noted
    except KeyboardInterrupt:  # raised by somebody else's handler
        pass
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)
