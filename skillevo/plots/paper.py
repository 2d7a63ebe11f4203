"""The paper's Figures 2 to 5, drawn for a journal's column and legible in greyscale."""

from itertools import cycle

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from skillevo.experiments.world import GENERATIONS
from skillevo.plots import style
from skillevo.plots.runs import objective_axes, over_seeds

_HEIGHT = 3.0
_THINNER = 0.7  # Lines and markers that suit a screen are too heavy for a column.


def figure_2(history: pd.DataFrame) -> Figure:
    """The least overall cost so far, by generation, without the random start."""
    searched = history.query("generation > 0")
    label = r"Least overall cost so far, $C_\mathrm{all}$"
    ax = over_seeds(searched, "generation", "c_all", "Generation", label, _new_axes())
    ax.axvline(GENERATIONS, color=style.INK, linewidth=0.8)
    at_the_top: dict = {"transform": ax.get_xaxis_transform(), "va": "top"}
    ax.text(GENERATIONS, 0.98, " the paper's chosen limit", size=style.PRINT_POINTS, **at_the_top)
    ax.xaxis.set_major_locator(MaxNLocator(5, steps=[2.5, 5]))
    return _for_print(ax)


def figure_3(paths: pd.DataFrame) -> Figure:
    """The resource gap of each model after each project of one instance."""
    labels = "Projects finished", "Resource gap, $RD$ (units of time)"
    return _by_project(over_seeds(paths, "project", "resource_gap", *labels, _new_axes()))


def figure_4(paths: pd.DataFrame) -> Figure:
    """What each project of one instance costs under each model."""
    built, labels = paths.query("project > 0"), ("Project", "Cost of the project")
    return _by_project(over_seeds(built, "project", "cost", *labels, _new_axes()))


def figure_5(points: pd.DataFrame) -> Figure:
    """The front of one run of each search, on one instance."""
    ax = _new_axes()
    for (name, front), dashes in zip(points.groupby("method", sort=False), cycle(style.DASHES)):
        look = style.method_style(str(name))
        ax.plot(front.projects_to_target, front.cost, linestyle=dashes, label=name, **look)
    objective_axes(ax, int(points.projects.iloc[0]))
    return _for_print(ax)


def _new_axes() -> Axes:
    size = style.COLUMN_WIDTH, _HEIGHT
    return style.Picture(size, style.PRINT_DPI, layout="constrained").subplots()


def _by_project(ax: Axes) -> Figure:
    ax.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5]))
    return _for_print(ax)


def _for_print(ax: Axes) -> Figure:
    """Shrink the type and the lines, and move the legend under the axes."""
    figure = ax.figure
    assert isinstance(figure, Figure)
    for line in ax.lines:
        line.set_linewidth(_THINNER * line.get_linewidth())
        line.set_markersize(min(line.get_markersize(), 3.2))
    for spine in ax.spines.values():
        spine.set_linewidth(0.6)
    ax.tick_params(labelsize=style.PRINT_POINTS, width=0.6, length=2.5, pad=2)
    for label in (ax.xaxis.label, ax.yaxis.label):
        label.set_fontsize(style.PRINT_POINTS)
    ax.yaxis.set_major_formatter("{x:,.0f}")
    if legend := ax.get_legend():
        legend.remove()
    look: dict = {"fontsize": style.PRINT_POINTS, "handlelength": 3.2, "labelspacing": 0.25}
    columns = 3 if len(ax.get_legend_handles_labels()[0]) == 3 else 2
    figure.legend(loc="outside lower center", ncols=columns, columnspacing=1.2, borderpad=0, **look)
    return figure
