"""What a stepper shows at each pick, whether it is drawn as a page or as a slide."""

from functools import cached_property

import numpy as np
import pandas as pd

from skillevo.display import activities_table, workers_table
from skillevo.model.instance import Instance
from skillevo.model.learning import Workforce
from skillevo.model.plan import instance_after, on_duty
from skillevo.paper.chromosome import Chromosome
from skillevo.paper.decoder import Kind, Mode, trace
from skillevo.plots.plans import time_shown
from skillevo.teaching.explain import key_text, newcomer, question

_PASSES = {
    "activity": "Pass 1: order the activities",
    "skill": "Pass 2: order the skills",
    "worker": "Pass 3: pick the workers",
}


class Walkthrough:
    """The decoding of one project, counting from 1. A pick's ``index`` counts from 0.

    Attributes
    ----------
    instance
        The line as it stands when that project starts.
    horizon
        Where the time axis of the Gantt chart ends.
    """

    def __init__(self, instance: Instance, chromosome: Chromosome, mode: Mode, project: int):
        plan, picks = trace(instance, chromosome, mode)
        self.instance = instance_after(instance, plan, project - 1)
        self.direction = plan.direction
        self.keys = chromosome.keys[project - 1]
        self.picks = [pick for pick in picks if pick.project == project - 1]
        self.schedule = plan.projects[project - 1]
        self.activities = activities_table(self.instance, self.instance.projects[0])
        self.horizon = time_shown(self.schedule, self.instance.projects[0].deadline)

    def index(self, kind: Kind, column: int = 0) -> int:
        """The index of the first pick of a kind in a column, which counts from 0."""
        return [(pick.kind, pick.column) for pick in self.picks].index((kind, column))

    def heading(self, index: int) -> str:
        """Where a pick stands in the decoding."""
        pick = self.picks[index]
        heading = f"Pick {index + 1} of {len(self.picks)}. {_PASSES[pick.kind]}"
        return f"{heading}, in {pick.mode} mode" if pick.kind == "worker" else heading

    def question(self, index: int) -> str:
        """What a pick decides, and its key."""
        return f"{question(self.picks[index])} The key is {key_text(self.picks[index])}."

    def so_far(self, index: int) -> str:
        """What the earlier picks have settled, as far as this one depends on it."""
        pick = self.picks[index]
        earlier = [other for other in self.picks[:index] if other.kind == pick.kind]
        if pick.kind == "activity":
            placed = ", ".join(f"activity {other.chosen}" for other in earlier)
            return f"Already placed: {placed or 'nothing'}."
        taken = ", ".join(newcomer(other) for other in earlier if other.activity == pick.activity)
        if pick.kind == "skill":
            return f"Skills of activity {pick.activity} that have a column: {taken or 'none'}."
        return f"Already working on activity {pick.activity}: {taken or 'nobody'}."

    @cached_property
    def workers(self) -> pd.DataFrame:
        """Who holds each skill, and what each trainee still lacks."""
        table = workers_table(self.instance).map(
            lambda cell: cell if isinstance(cell, str) else f"{cell:.3g}"
        )
        if self.picks[0].mode == "training":
            gaps: dict[str, list[str]] = {worker.name: [] for worker in self.instance.workers}
            for (name, skill), gap in Workforce(self.instance).gaps(self.direction).items():
                gaps[name].append(f"{gap:.2g} in {skill}")
            lacking = [", ".join(texts) for texts in gaps.values()]
            table.insert(len(table.columns), "gaps", lacking, allow_duplicates=True)
        return table

    @cached_property
    def placed_by(self) -> dict[str, int]:
        """For each activity, the index of the pick after which its times are known."""
        last = {pick.activity: index for index, pick in enumerate(self.picks)}
        names = [item.activity for item in self.schedule]
        settled = np.maximum.accumulate([last[name] for name in names])
        return dict(zip(names, settled.tolist(), strict=True))

    @property
    def rows(self) -> list[str]:
        """The workers in the Gantt chart: all of a small workforce, or else those who take part."""
        names = [worker.name for worker in self.instance.workers]
        if len(names) <= 6:
            return names
        paid = on_duty(self.schedule)
        return [name for name in names if name in paid]
