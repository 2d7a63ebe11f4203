"""The planner's budget and progress bar. ``docs/solvers.md`` describes the search itself."""

import time

from tqdm import tqdm

from skillevo.beyond.planner.campaign import Campaign
from skillevo.model.budget import Budget, Clock, interruptions
from skillevo.model.instance import Instance
from skillevo.model.result import Result

QUIET_SECONDS = 1  # before the progress bar appears
_BAR = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}{postfix}"


def planner(instance: Instance, budget: Budget, seed: int, *, progress: bool = True) -> Result:
    """Search until the budget is spent or Ctrl-C is pressed. One evaluation is one move tried."""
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
    with bar, interruptions() as interrupted:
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
    return Result(
        plans,
        campaign.evaluations,
        archive.lateness(),
        shortfall=archive.shortfall(),
        interrupted=bool(interrupted),
    )
