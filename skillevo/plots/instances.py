"""Pictures of an instance and of the learning model."""

from itertools import groupby

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes

from skillevo.model.instance import Instance
from skillevo.model.learning import Workforce, efficiency_after
from skillevo.plots import style


def learning_curves(instance: Instance, worker: str, skill: str, ax: Axes | None = None) -> Axes:
    """Eq. 3 from one worker's starting point, at their own learning rate and two others."""
    ax = style.axes(ax)
    person = Workforce(instance).workers[worker]
    start, experience = person.efficiency[skill], person.experience[skill]
    gained = np.linspace(0, 2 * experience, 200)
    for rate in sorted({0.5, person.learning_rate, 0.9}):
        curve = [efficiency_after(start, experience, rate, time) for time in gained]
        own = rate == person.learning_rate
        label = style.literal(f"learning rate {rate:g}" + f" ({worker})" * own)
        ax.plot(gained, curve, linewidth=3 if own else 1.5, label=label)
    edges = [0, *instance.level_thresholds]
    for level, (edge, wage) in enumerate(zip(edges, instance.wages, strict=True), 1):
        if edge > start:
            ax.axhline(edge, color=style.GREY, linewidth=0.8, zorder=0)
        note = f"level {level}, wage {wage:g}"
        ax.text(gained[-1], max(edge, start), note, ha="right", va="bottom", color=style.GREY)
    ax.set(xlabel=style.literal(f"Further time spent on {skill}"), ylabel="Efficiency")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return style.finished(ax)


def workforce(instance: Instance, ax: Axes | None = None) -> Axes:
    """The starting efficiencies, shaded by level."""
    now = Workforce(instance)
    levels = {
        n: {skill: now.level(n, skill) for skill in held} for n, held in now.efficiency.items()
    }
    return _matrix(instance, levels, now.efficiency, "Workers: efficiency, darker by level", ax)


def targets(instance: Instance, ax: Axes | None = None) -> Axes:
    """The level that each target asks in each skill."""
    levels = {target.name: dict(target.levels) for target in instance.targets}
    return _matrix(instance, levels, levels, "Targets: the least level", ax)


def _matrix(instance: Instance, shades: dict, texts: dict, title: str, ax: Axes | None) -> Axes:
    ax = style.axes(ax, 1.6 + 0.5 * len(shades), 1 + 0.4 * len(instance.skills))
    shade, text = (
        pd.DataFrame(cells, index=instance.skills, dtype=float) for cells in (shades, texts)
    )
    columns, rows = style.labels(shades), style.labels(instance.skills)
    style.finished(ax)  # seaborn draws the labels at once
    sns.heatmap(
        shade,
        annot=text,
        fmt=".2g",
        annot_kws={"size": 9},
        cmap=sns.light_palette(style.BLUE, as_cmap=True),
        vmin=0.5,
        vmax=len(instance.wages),
        cbar=False,
        linewidths=2,
        xticklabels=columns,
        yticklabels=rows,
        ax=ax,
    )
    ax.tick_params(length=0, labelsize=9)
    ax.tick_params(axis="y", rotation=0)
    ax.set_title(title)
    return style.finished(ax)


def sequence(instance: Instance, ax: Axes | None = None) -> Axes:
    """The projects in building order, each as tall as its deadline."""
    ax, first = style.axes(ax, 10, 2.4), 1
    for index, (kind, run) in enumerate(groupby(instance.projects)):
        numbers = range(first, first := first + len(list(run)))
        ax.bar(numbers, kind.deadline, color=[style.BLUE, style.GREY][index % 2])
        label = style.literal(f"type {kind.name}")
        ax.text((numbers[0] + numbers[-1]) / 2, kind.deadline, label, ha="center", va="bottom")
    ax.set(xlabel="Project", ylabel="Deadline", xticks=range(1, first))
    ax.margins(y=0.25)
    return style.finished(ax)
