"""The views of a planner's report, and its workbook."""

from base64 import b64encode
from collections.abc import Sequence
from html import escape
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd
from IPython.display import HTML
from matplotlib.axes import Axes

from skillevo import display, plots
from skillevo.beyond.bounds import lower_bounds
from skillevo.files import write_instance, write_plan
from skillevo.files.atomic import PathLike
from skillevo.files.sheets.workbook import write_workbook
from skillevo.indicators import compromise
from skillevo.model.errors import InputError
from skillevo.model.instance import Instance
from skillevo.model.plan import instance_after
from skillevo.model.result import Result
from skillevo.plots import style
from skillevo.report import tables

_NOTES = {
    "Summary": "What was found, and what was assumed in reading the input.",
    "Plans": "Every plan on offer. C_all joins time and cost into one figure; less is better.",
    "Training": "Who trains for which target in the chosen plan, and when they get there.",
    "Projects": "The chosen plan, project by project.",
    "Roster": "Who does what. Times count from the start of each project.",
    "Skill growth": "Every worker's skills after each project.",
}


class Report:
    """The views of one result. Each returns something to display, or None if there is no plan.

    Parameters
    ----------
    pick
        The number of the plan to describe, counting from 1. The default is the C_all compromise.
    """

    def __init__(
        self, instance: Instance, result: Result, pick: int | None = None, notes: Sequence[str] = ()
    ) -> None:
        self.instance, self.result, self.notes = instance, result, notes
        plans = result.plans
        if plans and pick is not None and pick not in range(1, len(plans) + 1):
            raise InputError(f"there is no plan {pick!r} to pick: the plans are 1 to {len(plans)}")
        self._compromise = compromise(instance, plans) if plans else None
        self.plan = plans[int(pick) - 1] if plans and pick else self._compromise
        self._bounds = lower_bounds(instance)

    def findings(self) -> list[str]:
        """The outcome in a few sentences, with the cause if something cannot be done."""
        result, plan, bounds = self.result, self.plan, self._bounds
        count, lines = len(self.instance.projects), []
        if plan is None:
            lines.append(f"There is no plan: {result.reason}.")
        else:
            met = f"meets the targets after {plan.projects_to_target} of {count} projects"
            if plan.projects_to_target > count:
                met = "does not meet the targets"
            lines.append(
                f"Plan {result.plans.index(plan) + 1} of {len(result.plans)} keeps every "
                f"deadline, costs {plan.cost:,.12g} and {met}."
            )
        soonest = result.plans[0].projects_to_target if result.plans else count + 1
        if bounds.projects_to_target > count:
            lines.append(f"The targets are out of reach: {bounds.reason}.")
        elif plan and soonest > count:
            lines.append(
                f"There is enough work to meet the targets, but no plan was found "
                f"that does so on time. {result.shortfall}".strip()
            )
        elif plan and 0 < soonest == bounds.projects_to_target:
            lines.append(f"No plan can train sooner than plan 1: {bounds.reason}.")
        if plan:
            lines.append(f"No plan can cost less than {bounds.cost:,.12g}.")
        return lines

    def summary(self) -> HTML:
        first, *rest = map(escape, self.findings())
        body = f"<h2>{escape(self.instance.name)}</h2><p><b>{first}</b></p>"
        return HTML(display.as_text(body + "".join(f"<p>{line}</p>" for line in rest)))

    def assumptions(self) -> HTML:
        items = "".join(f"<li>{escape(note)}</li>" for note in self.notes)
        return HTML(
            display.as_text(f"<ul>{items}</ul>" if items else "<p>No default was needed.</p>")
        )

    def front(self) -> HTML | None:
        if not (self.plan and self._compromise):
            return None
        ax = plots.fronts(
            {"planner": self.result.front}, len(self.instance.projects), style.axes(None, 10, 3.8)
        )
        for number, point in enumerate(self.result.front, 1):
            ax.annotate(str(number), point, (14, 10), textcoords="offset points")
        marks = [
            ax.plot(
                plan.projects_to_target,
                plan.cost,
                marker,
                color=colour,
                fillstyle="none",
                markersize=size,
            )[0]
            for plan, marker, colour, size in [
                (self._compromise, "o", style.BLUE, 16),
                (self.plan, "s", style.INK, 21),
            ]
        ]
        ax.margins(y=0.15)
        ax.legend(
            marks,
            ["C_all compromise", "chosen"],
            loc="upper left",
            bbox_to_anchor=(1, 1),
            labelspacing=1.4,
        )
        return self._view(ax, "The plans on offer", self._frames()["Plans"])

    def training(self) -> HTML | None:
        if not self.plan:
            return None
        ax = plots.skill_growth(self.instance, self.plan)
        return self._view(ax, "Skill growth", tables.training(self.instance, self.plan))

    def costs(self) -> HTML | None:
        if not self.plan:
            return None
        ax = plots.project_costs(self.instance, self.plan)
        return self._view(ax, "Cost per project", self.plan.summary(self.instance))

    def projects(self) -> HTML | None:
        if not self.plan:
            return None
        parts = [
            display.section(
                f"Project {number} ({project_type.name})",
                _image(
                    plots.gantt(self.instance, self.plan, number),
                    f"Gantt chart of project {number}",
                )
                + display.table(tables.schedule(self.plan.projects[number - 1]), None),
                opened=number == 1,
            )
            for number, project_type in enumerate(self.instance.projects, 1)
        ]
        return HTML(display.as_text("".join(parts)))

    def write(self, folder: PathLike, after: int | None = None) -> None:
        """Write ``plan.xlsx`` and ``plan.json``, and on request the line after some projects."""
        sheets = {
            title: [
                list(frame.columns),
                *frame.astype(object).where(frame.notna(), None).to_numpy().tolist(),
            ]
            for title, frame in self._frames().items()
        }
        if self.plan and after is not None:
            write_instance(
                instance_after(self.instance, self.plan, after), Path(folder, f"after-{after}.xlsx")
            )
        write_workbook(Path(folder, "plan.xlsx"), sheets, _NOTES)
        if self.plan:
            write_plan(self.plan, Path(folder, "plan.json"))

    def _frames(self) -> dict[str, pd.DataFrame]:
        instance, plan = self.instance, self.plan
        frames = {
            "Summary": pd.DataFrame({"finding": [instance.name, *self.findings(), *self.notes]})
        }
        if plan:
            frames |= {
                "Plans": tables.offers(instance, self.result.plans, plan),
                "Training": tables.training(instance, plan),
                "Projects": plan.summary(instance),
                "Roster": plan.roster().sort_values(["project", "start"], kind="stable"),
                "Skill growth": plan.skill_growth(instance).round(4),
            }
        return frames

    def _view(self, ax: Axes, title: str, frame: pd.DataFrame) -> HTML:
        return HTML(display.as_text(_image(ax, title) + display.table(frame, None)))


def _image(ax: Axes, description: str) -> str:
    figure = ax.get_figure(root=True)
    assert figure is not None
    data = b64encode(style.as_png(figure)).decode()
    plt.close(figure)
    return (
        f'<img alt="A chart for the chosen plan: {description}" src="data:image/png;base64,{data}">'
    )
