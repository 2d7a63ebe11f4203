"""What a stepper shows at each pick, whether it is drawn as a page or as a slide."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from skillevo.display import activities_table, workers_table
from skillevo.model.instance import Instance
from skillevo.model.learning import Workforce
from skillevo.model.plan import Schedule, instance_after, makespan, on_duty
from skillevo.paper.chromosome import Chromosome
from skillevo.paper.decoder import Mode, Pick, trace
from skillevo.teaching.explain import key_text, question

_PASSES = {
    "activity": "Pass 1: order the activities",
    "skill": "Pass 2: order the skills",
    "worker": "Pass 3: pick the workers",
}


@dataclass(frozen=True)
class Walkthrough:
    """One project's decoding. ``instance`` is the line as it stands when that project starts."""

    instance: Instance
    direction: dict[str, str]
    keys: np.ndarray
    picks: list[Pick]
    schedule: Schedule

    @classmethod
    def of(
        cls, instance: Instance, chromosome: Chromosome, mode: Mode, project: int
    ) -> "Walkthrough":
        plan, picks = trace(instance, chromosome, mode)
        return cls(
            instance_after(instance, plan, project - 1),
            dict(plan.direction),
            chromosome.keys[project - 1],
            [pick for pick in picks if pick.project == project - 1],
            plan.projects[project - 1],
        )

    def heading(self, index: int) -> str:
        pick = self.picks[index]
        mode = f", in {pick.mode} mode" * (pick.kind == "worker")
        return f"Pick {index + 1} of {len(self.picks)}. {_PASSES[pick.kind]}{mode}"

    def question(self, index: int) -> str:
        return f"{question(self.picks[index])} The key is {key_text(self.picks[index])}."

    def so_far(self, index: int) -> str:
        """What the earlier picks have settled, as far as this one depends on it."""
        pick = self.picks[index]
        earlier = [other for other in self.picks[:index] if other.kind == pick.kind]
        if pick.kind == "activity":
            placed = ", ".join(f"activity {other.chosen}" for other in earlier)
            return f"Already placed: {placed or 'nothing'}."
        taken = ", ".join(other.chosen for other in earlier if other.activity == pick.activity)
        if pick.kind == "skill":
            return f"Skills of activity {pick.activity} that have a column: {taken or 'none'}."
        return f"Already working on activity {pick.activity}: {taken or 'nobody'}."

    @cached_property
    def activities(self) -> pd.DataFrame:
        """The precedence, and the workers needed in each skill."""
        return activities_table(self.instance, self.instance.projects[0])

    @cached_property
    def workers(self) -> pd.DataFrame:
        """Who holds each skill, and what each trainee still lacks."""
        table = workers_table(self.instance).map(
            lambda cell: cell if isinstance(cell, str) else f"{cell:.3g}"
        )
        gaps = Workforce(self.instance).gaps(self.direction)
        lacking = [
            ", ".join(f"{gap:.2g} in {s}" for (name, s), gap in gaps.items() if name == worker.name)
            for worker in self.instance.workers
        ]
        if self.picks[0].mode == "training":
            table.insert(len(table.columns), "gaps", lacking, True)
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
        names, paid = [worker.name for worker in self.instance.workers], on_duty(self.schedule)
        return [name for name in names if name in paid or len(names) <= 6]

    @property
    def horizon(self) -> int:
        end = makespan(self.schedule)
        return max(1, end, min(self.instance.projects[0].deadline, 2 * end))
