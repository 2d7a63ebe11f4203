"""Pictures of an instance and of the learning model."""

from collections import Counter
from itertools import groupby

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from skillevo.model.graphs import earliest_finishes
from skillevo.model.instance import Instance, ProjectType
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
    ax.set(xlabel=style.literal(f"Time spent on {skill}"), ylabel="Efficiency")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return style.finished(ax)


def network(instance: Instance, kind: ProjectType, ax: Axes | None = None) -> Axes:
    """Activities from left to right in precedence, each with its duration and a dot per worker."""
    before = {activity.name: activity.predecessors for activity in kind.activities}
    column = earliest_finishes(dict.fromkeys(before, 1), before)
    sizes, where = Counter(column.values()), dict[str, tuple[float, float]]()
    for depth in sorted(sizes):
        names = [name for name in before if column[name] == depth]
        names.sort(key=lambda name: np.mean([where[p][1] for p in before[name]] or [0]))
        lift = 0.2 * (depth % 2)  # so that an arc which skips a column misses its boxes
        where |= {
            name: (depth, row - (sizes[depth] - 1) / 2 + lift) for row, name in enumerate(names)
        }
    ax = style.axes(ax, min(12, 2.5 + 1.7 * len(sizes)), 1 + 0.75 * max(sizes.values()))
    arrow = {"arrowstyle": "-|>", "color": style.GREY, "shrinkA": 0, "shrinkB": 0}
    half = 0.29  # of a box's width and height
    for activity in kind.activities:
        x, y = where[activity.name]
        box = Rectangle(
            (x - half, y - half), 2 * half, 2 * half, facecolor="#FFFFFFA0", edgecolor=style.INK
        )
        ax.add_patch(box)
        label = style.literal(f"{activity.name} ({activity.duration})")
        ax.text(x, y - 0.1, label, ha="center", va="center", size=10)
        for name in activity.predecessors:
            source = where[name][0] + half, where[name][1]
            ax.annotate("", (x - half, y), source, arrowprops=arrow, zorder=0)
        crew = [i for i, s in enumerate(instance.skills) for _ in range(activity.demand.get(s, 0))]
        spots = x + 0.52 / max(9, len(crew)) * (np.arange(len(crew)) - (len(crew) - 1) / 2)
        colours = [style.skill_style(index)["facecolor"] for index in crew]
        ax.scatter(
            spots, [y + 0.15] * len(crew), s=30, color=colours or None, linewidths=0, zorder=2
        )
    reach = max(sizes.values()) / 2
    ax.set(xlim=(0.5, len(sizes) + 0.5), ylim=(reach + 0.2, -reach))
    ax.set_title(style.literal(f"Type {kind.name}: activity (base duration), a dot per worker"))
    ax.axis("off")
    style.skill_legend(ax, instance.skills)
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
