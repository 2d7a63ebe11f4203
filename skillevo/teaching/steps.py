"""The search's own operators, applied once to a small instance so that each can be seen."""

from dataclasses import dataclass

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from skillevo.compiled.evaluator import F1, F2, LATENESS, Keys
from skillevo.compiled.generation import neighbour
from skillevo.compiled.operators import step
from skillevo.compiled.space import Population, SearchSpace, evaluate_all, no_worse
from skillevo.compiled.tlbo import evolve, new_tlbo
from skillevo.model.budget import Budget
from skillevo.model.checking import check
from skillevo.model.errors import InputError
from skillevo.model.instance import Instance
from skillevo.paper.chromosome import Chromosome
from skillevo.paper.decoder import decode, trace
from skillevo.plots import gantt, style
from skillevo.plots.runs import objective_axes
from skillevo.teaching.explain import changed_picks
from skillevo.teaching.frames import draw_keys


@dataclass(frozen=True)
class Change:
    """A chromosome before and after one move, and whether the search would keep the move."""

    instance: Instance
    before: Chromosome
    after: Chromosome
    kept: bool

    def picks(self) -> pd.DataFrame:
        """The picks that the move changed."""
        return changed_picks(*(trace(self.instance, c)[1] for c in (self.before, self.after)))

    def draw(self) -> Figure:
        """The keys and the schedule of the first project that changed, before and after."""
        project = min(self.picks().project, default=1)
        old, new = self.before.keys[project - 1], self.after.keys[project - 1]
        figure, grid = plt.subplots(2, 2, figsize=(11.5, 5.4), layout="constrained")
        moved = [(row, column) for row, column in np.argwhere(old != new).tolist()]
        for (left, right), name, chromosome in zip(
            grid, ("Before", "After"), (self.before, self.after), strict=True
        ):
            plan = decode(self.instance, chromosome)
            draw_keys(
                left, chromosome.keys[project - 1], lit=moved if name == "After" else (), size=12
            )
            direction = ", ".join(
                f"{worker} → {target}" for worker, target in plan.direction.items()
            )
            left.set_title(style.literal(f"{name}: keys of project {project}; {direction}"))
            late = ", late" * bool(check(self.instance, plan))
            verdict = (": kept" if self.kept else ": rejected") * (name == "After")
            title = f"f1 = {plan.projects_to_target}, f2 = {plan.cost:g}{late}{verdict}"
            gantt(self.instance, plan, project, right).set_title(title)
        return figure


class Lesson:
    """A small random class. Its best member is the teacher, and its worst the student."""

    def __init__(self, instance: Instance, seed: int = 1, population: int = 8) -> None:
        self._space = SearchSpace(instance, Budget(), seed)
        self._tlbo = new_tlbo(self._space, population)
        self._members = self._tlbo.population
        evaluate_all(self._space.search, self._members, np.inf)
        self._teacher, *_, self._other, self._student = np.lexsort(self._members.score.T[::-1])

    def scores(self) -> pd.DataFrame:
        frame = pd.DataFrame(self._members.score, columns=["lateness", "f1", "f2"])
        frame = frame.astype({"lateness": int, "f1": int})
        roles = {self._teacher: "teacher", self._student: "student", self._other: "classmate"}
        return frame.assign(role=[roles.get(index, "") for index in frame.index])

    def teach(self, progress: float = 0.5, factor: int = 1) -> Change:
        """Eq. 19 at t / T_max = ``progress``, with the teaching factor TF."""
        keys = self._members.keys
        return self._step(keys[self._teacher], keys.mean(axis=0), progress, 1 - progress, factor)

    def discuss(self) -> Change:
        """Eq. 21: the student, who dominates nobody, moves towards a classmate."""
        return self._step(
            self._members.keys[self._other], self._members.keys[self._student], 1, 1, 1
        )

    def neighbour(self, number: int) -> Change:
        """One move of N1, N2 or N3 on the teacher."""
        if number not in (1, 2, 3):
            raise InputError(f"the neighbourhoods are 1, 2 and 3, not {number!r}")
        neighbour(self._space.search, self._tlbo, self._teacher, int(number))
        return self._judge(self._teacher, self._tlbo.child)

    def _step(self, toward: Keys, away: Keys, keep: float, reach: float, factor: float) -> Change:
        child, own = self._members.rows([self._student]), self._members.keys[self._student]
        weights = float(keep), float(reach), float(factor)
        step(child.keys[0], own, toward, away, *weights, False, self._space.search.rng)
        return self._judge(self._student, child)

    def _judge(self, parent: int, child: Population) -> Change:
        evaluate_all(self._space.search, child, np.inf)
        old, new = self._members.score[parent], child.score[0]
        before = self._space.chromosome(self._members.keys[parent], self._members.direction[parent])
        after = self._space.chromosome(child.keys[0], child.direction[0])
        return Change(self._space.instance, before, after, no_worse(new, old))


def generations(
    instance: Instance, count: int, seed: int = 1, population: int = 20
) -> pd.DataFrame:
    """Run HMOTLBO, and list every member's score and the archive after each generation."""
    space = SearchSpace(instance, Budget(), seed)
    tlbo, rows = new_tlbo(space, population), []
    for done in evolve(space, tlbo, Budget(), count, watched=True):
        rows += [
            (done, "late" if s[LATENESS] else "on time", s[F1], s[F2])
            for s in tlbo.population.score.tolist()
        ]
        rows += [(done, "front", f1, cost) for f1, cost in space.front().items()]
    return pd.DataFrame(rows, columns=["generation", "kind", "f1", "f2"])


def draw_generations(history: pd.DataFrame, shown: list[int], projects: int) -> Figure:
    """The class and the front at some generations, side by side."""
    figure, row = plt.subplots(
        1, len(shown), figsize=(11.5, 3.6), sharey=True, squeeze=False, layout="constrained"
    )
    looks: dict[str, dict] = {
        "late": {"color": style.GREY, "marker": "x", "linestyle": ""},
        "on time": {"color": style.BLUE, "marker": "o", "linestyle": "", "alpha": 0.4},
        "front": {
            "color": style.RED,
            "marker": "D",
            "markersize": 9,
            "fillstyle": "none",
            "drawstyle": "steps-post",
        },
    }
    for ax, generation in zip(row[0], shown, strict=True):
        for kind, look in looks.items():
            points = history[(history.generation == generation) & (history.kind == kind)]
            ax.plot(points.f1, points.f2, label=kind, **look)
        objective_axes(ax, projects, int(history.f1.min()))
        ax.set(title=f"Generation {generation}", xlabel="f1")
        ax.label_outer()
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return figure
