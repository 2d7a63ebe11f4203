"""The tables of a planner's report."""

import math
from collections.abc import Sequence

import pandas as pd

from skillevo.display import schedule_table
from skillevo.indicators import compromise, overall_cost
from skillevo.model.instance import Instance
from skillevo.model.plan import Plan, Schedule
from skillevo.model.training import time_to_reach
from skillevo.plots.plans import activity_marks


def offers(instance: Instance, plans: Sequence[Plan], chosen: Plan) -> pd.DataFrame:
    """The front, with the compromise and the chosen plan marked."""
    marks = {"C_all compromise": compromise(instance, plans), "chosen": chosen}
    rows = [
        {
            "plan": number,
            "targets met after": plan.projects_to_target
            if plan.projects_to_target <= len(plan.projects)
            else "never",
            "cost": plan.cost,
            "C_all": round(overall, 2)
            if math.isfinite(overall := overall_cost(instance, plan))
            else "infinite",
            "note": ", ".join(mark for mark, marked in marks.items() if marked is plan),
        }
        for number, plan in enumerate(plans, 1)
    ]
    return pd.DataFrame(rows)


def training(instance: Instance, plan: Plan) -> pd.DataFrame:
    """For each skill of each target: its trainee, and when they get there or what they lack."""
    growth = plan.skill_growth(instance).groupby(["worker", "skill"])
    trainees = {target: name for name, target in plan.direction.items()}
    workers = {worker.name: worker for worker in instance.workers}
    rows = []
    for target in instance.targets:
        name = trainees[target.name]
        for skill, wanted in target.levels.items():
            curve = growth.get_group((name, skill))
            reached = curve.projects_done[curve.level >= wanted].min()
            if pd.notna(reached):
                when = f"after project {reached}" if reached else "already"
            else:
                needed = time_to_reach(workers[name], skill, instance.level_thresholds[wanted - 2])
                lack = needed - (curve.experience.iloc[-1] - curve.experience.iloc[0])
                when = (
                    f"no: {lack:,.0f} time units short" if lack < math.inf else "no: not learning"
                )
            rows.append((target.name, name, skill, curve.level.iloc[0], wanted, when))
    return pd.DataFrame(
        rows, columns=["target", "worker", "skill", "level now", "level needed", "gets there"]
    )


def schedule(items: Schedule) -> pd.DataFrame:
    """One project's roster, with the marks that its Gantt chart uses."""
    frame, marks = schedule_table(items), activity_marks(items)
    if any(name != mark for name, mark in marks.items()):
        frame.insert(0, "no.", frame.activity.map(marks))
    return frame
