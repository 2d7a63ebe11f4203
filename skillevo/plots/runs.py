"""Pictures of fronts, and of runs over seeds."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import moocore
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from skillevo.plots import style

Front = Sequence[tuple[float, float]]


def objective_axes(ax: Axes, projects: int, first: int | None = None) -> None:
    """Label f1 and f2, from ``first`` or the present left edge, and write N + 1 as "never"."""
    if first is None:
        first = max(0, int(np.ceil(ax.get_xlim()[0])))
    start = min(projects, first)
    step = 1 + (projects - start) // 7
    # The ticks are counted back from "never", so that it is one even step from the last number.
    ticks = sorted(range(projects + 1 - step, start - 1, -step))
    ax.set_xticks([*ticks, projects + 1], [*map(str, ticks), "never"])
    ax.set_xlim(start - 0.5, projects + 1.7)
    ax.set(xlabel="Projects until the targets are met, $f_1$", ylabel="Total cost, $f_2$")


def fronts(named: Mapping[str, Front], projects: int, ax: Axes | None = None) -> Axes:
    """Draw each front as a staircase of the least cost within each number of projects.

    Parameters
    ----------
    named
        Fronts by name, each a list of (f1, cost) such as ``result.front``.
    projects
        How many projects the line has. An f1 above that is labelled "never".
    ax
        Where to draw. The default is a new figure.

    Returns
    -------
    Axes

    Examples
    --------
    >>> ax = fronts({"mine": [(2, 900), (4, 750)]}, projects=3)
    >>> ax.get_xticklabels()[-1].get_text()
    'never'
    """
    ax = style.axes(ax)
    for name, front in named.items():
        look = style.method_style(name, named)
        x, y = np.array(sorted(front), dtype=float).reshape(-1, 2).T
        label = style.literal(name if len(x) else f"{name}: no on-time plan")
        ax.plot(x, y, linestyle="", markersize=7, label=label, **look)
        if len(x):
            ax.step(
                [*x, projects + 1], [*y, y[-1]], where="post", color=look["color"], linewidth=1.2
            )
    ax.plot([], [], color=style.GREY, linewidth=1.2, label="least cost by that time")
    objective_axes(ax, projects)
    style.legend(ax)
    return ax


def attainment(points: pd.DataFrame, ax: Axes | None = None, legend: bool = True) -> Axes:
    """Draw what each method attains on one instance, over its seeds.

    The thick line is the cost that half of all seeds reach, where one with no on-time plan
    reaches nothing. The thin line is the best of any seed, and the dots are the plans.

    Parameters
    ----------
    points
        One instance's rows of a results file, with the columns ``method``, ``seed``,
        ``projects``, ``projects_to_target`` and ``cost``.
    ax
        Where to draw. The default is a new figure.
    legend
        Whether to name the methods beside the axes.

    Returns
    -------
    Axes
    """
    ax = style.axes(ax)
    projects = int(points.projects.iloc[0])
    grid = np.arange(projects + 3)
    for (name, rows), dashes in zip(points.groupby("method", sort=False), cycle(style.DASHES)):
        look = style.method_style(str(name), points.method.unique())
        colour, found = look["color"], rows.dropna(subset="cost")
        seeds = rows.seed.nunique()
        failed = seeds - found.seed.nunique()
        best, median = attained(found, 1, grid), attained(found, (seeds + 1) // 2, grid)
        label = style.literal(f"{name} (no plan in {failed} of {seeds})" if failed else str(name))
        ax.plot(found.projects_to_target, found.cost, linestyle="", alpha=0.6, markersize=4, **look)
        # The line's marker shows in the legend only. On the line it would pass for a plan.
        ax.step(grid, median, where="post", label=label, markevery=[], lw=2, ls=dashes, **look)
        ax.step(grid, best, where="post", color=colour, linewidth=0.7, linestyle=dashes)
        ax.fill_between(grid, best, median, step="post", color=colour, alpha=0.15, linewidth=0)
    ax.plot([], [], "o", color=style.GREY, markersize=4, label="a plan of one run")
    ax.plot([], [], color=style.GREY, linewidth=2, label="thick: median of the runs")
    ax.plot([], [], color=style.GREY, linewidth=0.7, label="thin: best of the runs")
    ax.fill_between([], [], color=style.GREY, alpha=0.25, linewidth=0, label="between the two")
    first = points.projects_to_target.min()
    objective_axes(ax, projects, 0 if pd.isna(first) else max(0, int(first) - 1))
    if legend:
        style.legend(ax)
    return ax


def attained(found: pd.DataFrame, count: int, grid: np.ndarray) -> np.ndarray:
    """For each f1 of the grid, the least cost that ``count`` seeds attain, or NaN."""
    seeds = found.seed.nunique()
    if count > seeds:
        return np.full(len(grid), np.nan)
    found = found.sort_values("seed")  # moocore needs the rows of each set to be together.
    points = found[["projects_to_target", "cost"]].to_numpy(float)
    surface = moocore.eaf(points, found.seed.to_numpy(int), percentiles=[100 * count / seeds])
    costs = np.where(surface[:, 0] <= grid[:, None], surface[:, 1], np.inf).min(axis=1)
    return np.where(np.isfinite(costs), costs, np.nan)


def over_seeds(
    rows: pd.DataFrame, x: str, y: str, xlabel: str, ylabel: str, ax: Axes | None = None
) -> Axes:
    """Draw each method's median over its seeds, in a band from the least to the most.

    Parameters
    ----------
    rows
        A table with a ``method`` column, and a row for each seed and value of ``x``.
    x, y
        The names of the columns to draw.
    xlabel, ylabel
        The labels of the axes.
    ax
        Where to draw. The default is a new figure.

    Returns
    -------
    Axes
    """
    ax = style.axes(ax)
    for (name, series), dashes in zip(rows.groupby("method", sort=False), cycle(style.DASHES)):
        spread = series.groupby(x)[y].agg(["median", "min", "max"]).replace(np.inf, np.nan)
        look = style.method_style(str(name), rows.method.unique())
        look |= {"linestyle": dashes, "markersize": 4, "markevery": 1 + len(spread) // 11}
        ax.plot(spread.index, spread["median"], label=style.literal(str(name)), **look)
        ax.fill_between(
            spread.index, spread["min"], spread["max"], color=look["color"], alpha=0.13, linewidth=0
        )
    if rows.duplicated(["method", x]).any():  # A single run has no band to explain.
        ax.plot([], [], color=style.GREY, label="line: median of the runs")
        ax.fill_between([], [], color=style.GREY, alpha=0.25, lw=0, label="band: their range")
    ax.set(xlabel=xlabel, ylabel=ylabel)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    style.legend(ax)
    return ax


def lower_bounds(projects_to_target: float, cost: float | Sequence[float], ax: Axes) -> Axes:
    """Shade what the lower bounds rule out.

    Parameters
    ----------
    projects_to_target
        The bound on f1.
    cost
        One bound on the cost, or one for each f1 from 0, such as ``LowerBounds.costs``.
    ax
        Axes that already show some fronts.

    Returns
    -------
    Axes
    """
    left, right = min(ax.get_xlim()[0], projects_to_target - 1.5), ax.get_xlim()[1]
    top = ax.get_ylim()[1]
    costs = np.asarray(cost)[int(projects_to_target) :] if np.ndim(cost) else np.array([cost])
    steps = np.minimum(costs, top)
    edges = [*(projects_to_target - 0.15 + np.arange(len(steps))), right]
    stairs = [(edges[n + side], step) for n, step in enumerate(steps) for side in (0, 1)]
    outline = [(left, 0), (left, top), (edges[0], top), *stairs, (right, 0)]
    hatched: dict = {"facecolor": "#DDDDDD", "edgecolor": "white", "hatch": "//", "linewidth": 0}
    ax.fill(*zip(*outline, strict=True), zorder=0, label="impossible", **hatched)
    ax.set(xlim=(left, right), ylim=(0, top))
    style.legend(ax)
    return ax
