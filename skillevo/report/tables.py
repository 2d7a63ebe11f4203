"""The tables of a report, in the user's own units."""

import math

import numpy as np
import pandas as pd

from skillevo.display import schedule_table
from skillevo.model.learning import least_efficiency
from skillevo.model.plan import Plan, Schedule, makespan
from skillevo.model.training import time_to_reach
from skillevo.model.units import span_in_words
from skillevo.plots.plans import activity_marks
from skillevo.report.findings import percent, upper_percent
from skillevo.report.replay import AS_PLANNED, SCENARIOS, UNCERTAIN, Replays, replay
from skillevo.report.study import Study, count_team_changes, team_changes


def offers(study: Study) -> pd.DataFrame:
    """The front, with the suggested and the chosen plan marked."""
    marks = {"suggested": study.suggested, "chosen": study.plan}
    cheapest, heading = study.result.plans[-1], study.units.heading
    rows = []
    for number, plan in enumerate(study.result.plans, 1):
        gap = study.gap(plan)
        rows.append(
            {
                "plan": number,
                "targets met after": _when(study, plan.projects_to_target),
                heading("cost", money=True): plan.cost,
                heading("of which training", money=True): round(plan.cost - cheapest.cost, 6),
                "note": ", ".join(mark for mark, marked in marks.items() if marked is plan),
                "team changes": count_team_changes(plan),
                "proven within": "" if gap is None else upper_percent(gap),
            }
        )
    return pd.DataFrame(rows)


def training(study: Study) -> pd.DataFrame:
    """For each skill of each target: its trainee, and when they get there or what they lack."""
    instance, plan = study.instance, study.chosen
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
                when = f"after project {study.built + reached}" if reached else "already"
            else:
                threshold = least_efficiency(wanted, instance.level_thresholds)
                needed = time_to_reach(workers[name], skill, threshold)
                lack = needed - (curve.experience.iloc[-1] - curve.experience.iloc[0])
                when = "no: not learning"
                if lack < math.inf:
                    when = f"no: {span_in_words(study.units, lack)} short"
            rows.append((target.name, name, skill, curve.level.iloc[0], wanted, when))
    return pd.DataFrame(
        rows, columns=["target", "worker", "skill", "level now", "level needed", "gets there"]
    )


def projects(study: Study) -> pd.DataFrame:
    """Each project's finish, team and cost, and who joins or leaves the team at its start."""
    frame = study.chosen.summary(study.instance)
    changes = [([], []), *team_changes(study.chosen)]
    frame["joins"] = [", ".join(joins) for joins, _ in changes]
    frame["leaves"] = [", ".join(leaves) for _, leaves in changes]
    cost = study.units.heading("cost", money=True)
    frame = frame.rename(columns={"makespan": "finishes at", "cost": cost})
    return _as_the_user_counts(study, frame, "finishes at", "deadline")


def load(study: Study) -> pd.DataFrame:
    """By worker and project: the per cent of the project's length for which they are at work."""
    roster = study.chosen.roster()
    busy = (roster.finish - roster.start).groupby([roster.worker, roster.project]).sum().to_dict()
    rows = []
    for worker in study.instance.workers:
        row: list = [worker.name]
        for number, schedule in enumerate(study.chosen.projects, 1):
            time = busy.get((worker.name, number))
            row.append(None if time is None else round(100 * time / max(1, makespan(schedule))))
        rows.append(row)
    return pd.DataFrame(
        rows,
        columns=["worker", *range(study.built + 1, study.built + study.count + 1)],
        dtype=object,
    )


def risks(study: Study) -> pd.DataFrame:
    """How the chosen plan fares in each scenario."""
    return pd.DataFrame(
        {"if": name, **_outcome(study, study.chosen, replays)}
        for name, replays in study.replays.items()
    )


def deadlines(study: Study) -> pd.DataFrame:
    """For each project, its spare time and how often it is on time in each scenario."""
    summary = study.chosen.summary(study.instance)
    frame = summary[["project", "type"]].assign(spare=summary.deadline - summary.makespan)
    for name, replays in study.replays.items():
        if SCENARIOS[name].noise:
            frame[name] = [percent(share) for share in replays.on_time]
        elif name != AS_PLANNED:
            frame[name] = ["on time" if share else "late" for share in replays.on_time]
    return _as_the_user_counts(study, frame, "spare")


def margin(study: Study, rival: Plan) -> pd.DataFrame:
    """The chosen plan beside one without a margin, when both durations and learning vary."""
    rows = [
        {
            "margin": name,
            study.units.heading("cost", money=True): plan.cost,
            **_outcome(study, plan, replay(study.instance, plan, SCENARIOS[UNCERTAIN])),
        }
        for name, plan in [("none", rival), (f"{100 * study.slack:g}%", study.chosen)]
    ]
    return pd.DataFrame(rows)


def roster(study: Study) -> pd.DataFrame:
    """Who does what, in order of time."""
    frame = study.chosen.roster().sort_values(["project", "start"], kind="stable")
    return _as_the_user_counts(study, frame, "start", "finish")


def skill_growth(study: Study) -> pd.DataFrame:
    """Every held skill after each project."""
    frame = study.chosen.skill_growth(study.instance).round(4)
    return _as_the_user_counts(
        study, frame.rename(columns={"projects_done": "projects done"}), "experience"
    )


def schedule(study: Study, items: Schedule) -> pd.DataFrame:
    """One project's roster, with the marks that its Gantt chart uses."""
    frame, marks = schedule_table(items), activity_marks(items)
    if any(name != mark for name, mark in marks.items()):
        frame.insert(0, "no.", frame.activity.map(marks))
    return _as_the_user_counts(study, frame, "start", "finish")


def _when(study: Study, projects: int) -> int | str:
    return study.built + projects if projects <= study.count else "never"


def _outcome(study: Study, plan: Plan, replays: Replays) -> dict[str, object]:
    worst = np.maximum(replays.overrun, 0).max(axis=1)
    outcome: dict[str, object] = {
        "projects on time": percent(replays.on_time.mean()),
        "every deadline holds": percent(replays.all_on_time),
        study.units.heading("worst delay"): round(study.units.of_time(float(np.median(worst))), 4),
    }
    if 0 < plan.projects_to_target <= study.count:
        met_after = np.sort(replays.projects_to_target)
        outcome["training date holds"] = percent((met_after <= plan.projects_to_target).mean())
        outcome["targets met after"] = _when(study, int(met_after[len(met_after) // 2]))
    return outcome


def _as_the_user_counts(study: Study, frame: pd.DataFrame, *columns: str) -> pd.DataFrame:
    """A table with the user's numbers for the projects, and some columns of times in their unit."""
    units = study.units
    for name in {"project", "projects done"}.intersection(frame.columns):
        frame = frame.assign(**{name: frame[name] + study.built})
    if units.steps > 1:
        frame = frame.assign(**{name: (frame[name] / units.steps).round(4) for name in columns})
    return frame.rename(columns={name: units.heading(name) for name in columns})
