"""A study's outcome in sentences for a plant manager, with the cause of what cannot be done."""

import math
from collections.abc import Iterator

from skillevo.model.plan import Plan, makespan, on_duty
from skillevo.options import spelt
from skillevo.report.replay import NOISE, SCENARIOS, SLOWER_LEARNING, UNCERTAIN, VARYING, replay
from skillevo.report.study import Study, count_team_changes

_MOST_NAMED = 12


def findings(study: Study) -> list[str]:
    """The findings, with the most important first."""
    if study.plan is None:
        return [*_no_plan(study), *_training_limit(study)]
    parts = _headline, _margin, _training_cost, _training_limit, _team, _risk, _proof, _others
    return [sentence for part in parts for sentence in part(study)]


def percent(share: float) -> str:
    """A share that shows as 0% or 100% only if it is that."""
    if 0 < share < 0.005:
        return "under 1%"
    return "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"


def upper_percent(share: float) -> str:
    """A share in per cent, rounded up since it is an upper limit."""
    if share <= 0:
        return "0%"
    return f"{max(1, math.ceil(1000 * share - 1e-6)) / 10:g}%"


def _counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"


def _no_plan(study: Study) -> Iterator[str]:
    yield f"There is no plan: {study.result.reason}."
    if math.isinf(study.bounds.cost):
        yield "No plan at all can keep these deadlines. Allow more time, or add workers."
    else:
        longer = spelt("seconds", 300)
        yield f"Allow more time, or add workers. A longer search, with {longer}, may also find one."


def _headline(study: Study) -> Iterator[str]:
    plan, plans = study.chosen, study.result.plans
    if plan.projects_to_target > study.count:
        met = "does not meet the targets"
    elif plan.projects_to_target == 0:
        met = "needs no training"
    else:
        projects = _counted(study.count, "project")
        met = f"meets the targets after {plan.projects_to_target} of {projects}"
        if study.built:
            met += f", that is, after project {study.built + plan.projects_to_target}"
    in_hand = f" with {100 * study.slack:g}% in hand" if study.slack else ""
    yield (
        f"Plan {plans.index(plan) + 1} of {len(plans)} keeps every deadline{in_hand}, costs "
        f"{study.units.price(plan.cost)} and {met}."
    )


def _margin(study: Study) -> Iterator[str]:
    if study.margin and not study.slack:
        yield (
            f"No plan was found with a margin of {100 * study.margin.share:g}%, so this plan has "
            "none. Try a smaller one."
        )
    rival = study.without_margin
    if study.margin is None or rival is None:
        return
    if rival is study.plan:
        yield "The margin costs nothing: no cheaper plan that trains as soon was found without it."
    else:
        before = replay(study.instance, rival, SCENARIOS[UNCERTAIN]).on_time.mean()
        yield (
            f"The margin costs {_extra(study, study.chosen, rival)}. When durations and learning "
            f"vary, it raises the share of projects on time from {percent(before)} to "
            f"{percent(study.replays[UNCERTAIN].on_time.mean())}."
        )
    soonest = study.margin.ignored.plans[0].projects_to_target
    if soonest < study.result.plans[0].projects_to_target:
        yield f"Without it, the targets could be met after {_counted(soonest, 'project')}."


def _extra(study: Study, plan: Plan, base: Plan) -> str:
    share = f" ({plan.cost / base.cost - 1:.1%})" if base.cost else ""
    return study.units.price(plan.cost - base.cost) + share


def _training_cost(study: Study) -> Iterator[str]:
    plan, cheapest = study.chosen, study.result.plans[-1]
    if not 0 < plan.projects_to_target <= study.count:
        return
    if plan is cheapest:
        yield "The training costs nothing extra: no cheaper plan was found with no targets."
    else:
        extra = _extra(study, plan, cheapest)
        yield f"The training costs {extra} over the cheapest plan found with no targets."


def _training_limit(study: Study) -> Iterator[str]:
    bounds, plans = study.bounds, study.result.plans
    soonest = plans[0].projects_to_target if plans else None
    if bounds.projects_to_target > study.count and bounds.reason:
        yield f"The targets are out of reach: {bounds.reason}."
    elif soonest and soonest > study.count:
        found = "No plan was found that meets the targets and also keeps the deadlines."
        yield f"{found} {study.result.shortfall}".strip()
    elif soonest and 1 < soonest == bounds.projects_to_target:
        yield f"No plan can train sooner than plan 1: {bounds.reason}."


def _team(study: Study) -> Iterator[str]:
    plan, staff = study.chosen, len(study.instance.workers)
    sizes = [len(on_duty(schedule)) for schedule in plan.projects]
    size = str(sizes[0]) if min(sizes) == max(sizes) else f"{min(sizes)} to {max(sizes)}"
    text = f"Each project uses {size} of the {_counted(staff, 'worker')}"
    if changes := count_team_changes(plan):
        text += f", and the team changes at {changes} of {_counted(study.count - 1, 'handover')}"
    elif study.count > 1:
        text += ", and the team never changes"
    idle = study.idle()
    for what, names in (
        ("Never needed", [name for name in idle if name not in plan.direction]),
        ("On no project, but filling a target", [name for name in idle if name in plan.direction]),
    ):
        if names:
            text += f". {what}: {', '.join(names[:_MOST_NAMED])}"
        if len(names) > _MOST_NAMED:
            text += f", and {len(names) - _MOST_NAMED} more"
    yield text + "."
    if min(sizes) < staff:
        yield (
            "The cost pays only those who work on a project, as if the others had work elsewhere. "
            f"Paying everybody throughout would cost {study.units.price(study.full_payroll())}."
        )


def _risk(study: Study) -> Iterator[str]:
    plan, replays = study.chosen, study.replays
    projects = zip(study.instance.projects, plan.projects, strict=True)
    tight = sum(makespan(schedule) == project.deadline for project, schedule in projects)
    share = replays[VARYING].on_time.mean()
    text = (
        f"If each duration varies by about {NOISE:.0%}, {percent(share)} of the projects are on "
        "time."
    )
    if tight:
        which = f"{tight} of {_counted(study.count, 'project')}"
        text = f"{which} {'ends' if tight == 1 else 'end'} exactly on the deadline. {text}"
    if share < 0.9 and not study.margin:
        text += f" To plan with time in hand, add {spelt('margin', '10%')}."
    yield text
    if 0 < plan.projects_to_target <= study.count:
        slower = int(replays[SLOWER_LEARNING].projects_to_target[0])
        when = f"are met after {_counted(slower, 'project')}"
        if slower > study.count:
            when = "are not met"
        elif slower == plan.projects_to_target:
            when = "are still met as planned"
        yield f"If people learn a third more slowly than assumed, the targets {when}."


def _proof(study: Study) -> Iterator[str]:
    gap = study.gap(study.chosen)
    if gap is None:
        return
    if gap <= 0:
        yield "It is proven that no plan which trains as soon costs less."
    else:
        yield (
            f"The cost is proven to be within {upper_percent(gap)} of the least possible. That is "
            "as far as our proof reaches, and does not mean that a cheaper plan exists."
        )


def _others(study: Study) -> Iterator[str]:
    plans = study.result.plans
    if len(plans) > 1:
        other = spelt("pick", 2 if study.plan is plans[0] else 1)
        yield f"To describe another of the {len(plans)} plans, give its number, as in {other}."
