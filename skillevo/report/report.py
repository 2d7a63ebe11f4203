"""A planner's report: the search behind it, its views, and its workbook."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import HTML
from matplotlib.axes import Axes

from skillevo import plots
from skillevo.files import write_plan
from skillevo.files.atomic import PathLike
from skillevo.model.instance import Instance, require_instance, require_paper_rules
from skillevo.model.plan import instance_after
from skillevo.model.result import Result
from skillevo.model.schema import LONGEST_NAME
from skillevo.rendering import view
from skillevo.report import pictures, tables
from skillevo.report.findings import findings
from skillevo.report.replay import DRAWS, FASTER, NOISE, SLOWER
from skillevo.report.study import Margin, Study, margin_share, with_margin
from skillevo.solving import solve
from skillevo.spreadsheets.lines import write_sheets
from skillevo.spreadsheets.printing import write_workbook
from skillevo.spreadsheets.replanning import replan_sheets

# The default budget grows with the slots in all the crews of all projects, between these limits.
_MOVES_PER_SLOT = 15_000
_FEWEST_MOVES, _MOST_MOVES, _MOST_SECONDS = 500_000, 20_000_000, 60

_NOTES = {
    "Summary": "What was found, and what was assumed in reading the input.",
    "Plans": "Each plan keeps every deadline, and none is both sooner and cheaper than another. "
    "The suggested one has the least cost, once that is marked up by the share of the projects "
    "that its training takes. The cost of training is what a plan costs over the cheapest. "
    "The last column is how close to the least possible cost we can prove each plan to be. It is "
    "a limit of the proof, and no sign that a cheaper plan exists.",
    "Training": "Who trains for which target in the chosen plan, and when they get there.",
    "Projects": "Whoever works on a project at all is paid for it once, at the wages of all the "
    "skills that they hold. Among plans that cost the same and train as soon, the one with the "
    "steadiest team is kept.",
    "Load": "For each project, the per cent of its length for which a worker is at work. A blank "
    "means that they are not in its team, and are not paid for it.",
    "Risks": "The plan is replayed with the same crews in the same order, and nobody reacts to a "
    f"delay. Slower and faster learning turn a curve of 80% into {0.8**SLOWER:.0%} and "
    f"{0.8**FASTER:.0%}, and others in proportion. Durations vary by about {NOISE:.0%} each, in "
    f"{DRAWS:,} replays. In the last row, each person's learning also lies anywhere between slower "
    "and faster. The delay and the training date are those of a typical replay.",
    "Deadlines": "The time that each project has to spare, and how often it is on time.",
    "Margin": "What the margin costs and buys, when both durations and learning vary.",
    "Roster": "Who does what. Times count from the start of each project.",
    "Skill growth": "Every worker's skills after each project.",
}


class Report:
    """The findings of one result, as views to display and as a workbook.

    Parameters
    ----------
    instance, result
        A line, and what ``solve`` found for it.
    pick
        The number of the plan to describe, counting from 1. The default is the C_all compromise.
    notes
        What was assumed in reading the input, as ``read_with_notes`` returns it.

    Attributes
    ----------
    plan
        The plan that is described, or None if the result has none.

    Raises
    ------
    InputError
        If the result has plans but none of that number, or the line has rules of your own.

    Examples
    --------
    >>> from skillevo import Result, decode, example_chromosome, example_instance
    >>> line = example_instance(projects=4)
    >>> result = Result([decode(line, example_chromosome(projects=4))], evaluations=1)
    >>> Report(line, result).plan.projects_to_target
    3
    """

    def __init__(
        self, instance: Instance, result: Result, pick: int | None = None, notes: Sequence[str] = ()
    ) -> None:
        require_paper_rules(instance, "a report")
        self.notes = notes
        self._describe(Study(instance, result, pick, None))

    @classmethod
    def for_line(
        cls,
        instance: Instance,
        *,
        pick: int | None = None,
        notes: Sequence[str] = (),
        margin: str | float | None = None,
        evaluations: int | None = None,
        seconds: float | None = None,
    ) -> "Report":
        """Run the planner, and report on what it finds.

        Parameters
        ----------
        instance, pick, notes
            As for ``Report``.
        margin
            The share of each deadline to keep in hand, up to 90%: "10%", 10 or 0.1. A second
            search, with the same budget and no margin, shows what that costs.
        evaluations, seconds
            The budget, as for ``solve``. The default grows with the line, up to 60 seconds.

        Returns
        -------
        Report
            If no plan is found with the margin, it describes one without, and says so.

        Raises
        ------
        InputError
            If the margin or the budget is out of range, there is no such plan to pick, or the line
            has rules of your own.
        """
        require_instance(instance)
        share = margin_share(margin)
        if evaluations is None and seconds is None:
            activities = [item for project in instance.projects for item in project.activities]
            slots = sum(sum(activity.demand.values()) for activity in activities)
            evaluations = min(_MOST_MOVES, max(_FEWEST_MOVES, _MOVES_PER_SLOT * slots))
            seconds = _MOST_SECONDS

        def search(line: Instance) -> Result:
            return solve(line, evaluations=evaluations, seconds=seconds, progress=False)

        ignored = search(instance)
        if not share or not ignored.plans or ignored.interrupted:
            return cls(instance, ignored, pick, notes)
        kept = search(with_margin(instance, share))
        shown = kept if kept.plans else ignored
        report = cls(instance, ignored, None, notes)
        report._describe(Study(instance, shown, pick, Margin(share, kept, ignored)))
        return report

    def _describe(self, study: Study) -> None:
        self._study = study
        self.instance, self.result, self.plan = study.instance, study.result, study.plan

    def findings(self) -> list[str]:
        """Tell the outcome, with the cause if something cannot be done.

        Returns
        -------
        list of str
            Short paragraphs, with the most important first.
        """
        return findings(self._study)

    def summary(self) -> HTML:
        """Show the line's name and the findings.

        Returns
        -------
        HTML
        """
        return _view("summary", name=self.instance.name, findings=self.findings())

    def assumptions(self) -> HTML:
        """Show the notes on how the input was read.

        Returns
        -------
        HTML
        """
        return _view("assumptions", notes=self.notes)

    def front(self) -> HTML | None:
        """Show the plans on offer, with what each costs and how soon it trains.

        Returns
        -------
        HTML or None
            None if there is no plan.
        """
        if not self.plan:
            return None
        alt = "The cost of each plan on offer, against how soon it trains"
        return _illustrated(pictures.front(self._study), alt, "Plans", tables.offers(self._study))

    def training(self) -> HTML | None:
        """Show who trains for which target, and when they get there.

        Returns
        -------
        HTML or None
            None if there is no plan.
        """
        if not self.plan:
            return None
        frame = tables.training(self._study)
        if not (frame["level now"] < frame["level needed"]).any():
            return _view("no_training", frame=frame)
        ax = plots.skill_growth(self.instance, self.plan)
        return _illustrated(ax, "Each trainee's efficiency, project by project", "Training", frame)

    def costs(self) -> HTML | None:
        """Show each project's team and cost.

        Returns
        -------
        HTML or None
            None if there is no plan.
        """
        if not self.plan:
            return None
        ax = plots.project_costs(self.instance, self.plan)
        alt = "The cost of each project, during the training and after it"
        return _illustrated(ax, alt, "Projects", tables.projects(self._study))

    def load(self) -> HTML | None:
        """Show how busy each worker is on each project.

        Returns
        -------
        HTML or None
            None if there is no plan.
        """
        if not self.plan:
            return None
        return _view("load", note=_NOTES["Load"], frame=tables.load(self._study))

    def risks(self) -> HTML | None:
        """Show how often the deadlines and the training date hold if our guesses are off.

        Returns
        -------
        HTML or None
            None if there is no plan.
        """
        if not self.plan:
            return None
        return _view("risks", notes=_NOTES, frames=self._risk_frames())

    def projects(self) -> HTML | None:
        """Show each project's Gantt chart and roster.

        Returns
        -------
        HTML or None
            None if there is no plan.
        """
        if not self.plan:
            return None
        projects = []
        for index, schedule in enumerate(self.plan.projects):
            gantt = pictures.embedded(plots.gantt(self.instance, self.plan, index + 1))
            roster = tables.schedule(self._study, schedule)
            number = self._study.built + index + 1
            projects.append((number, self.instance.sequence[index], gantt, roster))
        return _view("projects", note=_NOTES["Roster"], projects=projects)

    def write(
        self,
        folder: PathLike,
        after: int | None = None,
        *,
        like: PathLike | None = None,
        encoding: str | None = None,
    ) -> None:
        """Write the workbook ``plan.xlsx``, and ``plan.json`` if there is a plan.

        Parameters
        ----------
        folder
            Where to write. Files of the same names are replaced.
        after
            Also write the line as it stands after that many projects, such as ``after-5.xlsx``.
        like, encoding
            The file that the line was read from. The new one then has its columns and its units.

        Raises
        ------
        InputError
            If there is a plan, and ``after`` is not from 0 to one less than its projects.
        """
        sheets = {}
        for title, frame in self._frames().items():
            cells = frame.astype(object).where(frame.notna(), None)
            sheets[title] = [list(frame.columns), *cells.to_numpy().tolist()]
        if self.plan and after is not None:
            source = None if like is None else Path(like)
            replan = replan_sheets(*self._line_after(after, source), source, encoding)
            write_sheets(replan, Path(folder, f"after-{after}.xlsx"))
        write_workbook(Path(folder, "plan.xlsx"), sheets, _NOTES)
        if self.plan:
            write_plan(self.plan, Path(folder, "plan.json"))

    def _line_after(self, projects: int, source: Path | None) -> tuple[Instance, str]:
        """The line after some projects, whose numbers go on, and words for where it came from."""
        plan, plans, units = self._study.chosen, self.result.plans, self.instance.units
        line = instance_after(self.instance, plan, projects)
        built = units.first_project - 1 + projects
        name = self.instance.name.removesuffix(f" after {units.first_project - 1}")
        origin = (
            f"plan {plans.index(plan) + 1} of {len(plans)}, which cost {units.price(plan.cost)}, "
            f"for the line {self.instance.name}{f' in {source.resolve().name}' if source else ''}"
        )
        name = f"{name[: LONGEST_NAME - 20]} after {built}"
        return replace(line, name=name, units=replace(units, first_project=built + 1)), origin

    def _risk_frames(self) -> dict[str, pd.DataFrame]:
        study = self._study
        frames = {"Risks": tables.risks(study), "Deadlines": tables.deadlines(study)}
        if study.without_margin:
            frames["Margin"] = tables.margin(study, study.without_margin)
        return frames

    def _frames(self) -> dict[str, pd.DataFrame]:
        study, lines = self._study, [self.instance.name, *self.findings(), *self.notes]
        frames = {"Summary": pd.DataFrame({"finding": lines})}
        if self.plan:
            frames |= {
                "Plans": tables.offers(study),
                "Training": tables.training(study),
                "Projects": tables.projects(study),
                "Load": tables.load(study),
                **self._risk_frames(),
                "Roster": tables.roster(study),
                "Skill growth": tables.skill_growth(study),
            }
        return frames


def _view(macro: str, **arguments: Any) -> HTML:
    return HTML(view("report/templates/report.html", macro, **arguments))


def _illustrated(ax: Axes, alt: str, title: str, frame: pd.DataFrame) -> HTML:
    """A picture, and under it the note and the table of one sheet of the workbook."""
    return _view("illustrated", png=pictures.embedded(ax), alt=alt, note=_NOTES[title], frame=frame)
