"""The figures of a report, and its shaded table of loads, as HTML."""

from base64 import b64encode
from html import escape

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes

from skillevo import plots
from skillevo.plots import style
from skillevo.report.study import Study


def image(ax: Axes, description: str) -> str:
    figure = ax.get_figure(root=True)
    assert figure is not None
    data = b64encode(style.as_png(figure)).decode()
    plt.close(figure)
    return f'<img alt="{escape(description)}" src="data:image/png;base64,{data}">'


def front(study: Study) -> str:
    points = study.result.front
    ax = plots.fronts({"planner": points}, study.count, style.axes(None, 10, 3.8))
    for number, point in enumerate(points, 1):
        ax.annotate(str(number), point, (14, 10), textcoords="offset points")
    looks = {
        "suggested": (study.suggested, "o", style.BLUE, 16),
        "chosen": (study.plan, "s", style.INK, 21),
    }
    marks = [
        ax.plot(plan.projects_to_target, plan.cost, marker, c=colour, fillstyle="none", ms=size)[0]
        for plan, marker, colour, size in looks.values()
        if plan
    ]
    ax.plot([points[-1][0]], [study.bounds.cost], alpha=0)  # to have the proven limit in view
    ax.margins(y=0.15)
    bottom = ax.get_ylim()[0]
    plots.lower_bounds(study.bounds.projects_to_target, study.bounds.costs, ax).set_ylim(
        bottom=bottom
    )
    ax.ticklabel_format(axis="y", useOffset=False, style="plain")
    ax.legend(
        [*marks, ax.patches[-1]],
        [*looks, "proven impossible"],
        loc="upper left",
        bbox_to_anchor=(1, 1),
        labelspacing=1.4,
    )
    ax.set_xlabel("Projects until the targets are met")
    ax.set_ylabel(style.literal(study.units.heading("Total cost", money=True)))
    return image(style.finished(ax), "The cost of each plan on offer, against how soon it trains")


def shaded(loads: pd.DataFrame) -> str:
    """A table whose first column has names, and whose per cents are also shown as shades."""

    def cell(value: int | None) -> str:
        shade = f"background:rgba(86,180,233,{0.1 + (value or 0) / 130:.2f});text-align:right"
        return "<td></td>" if value is None else f'<td style="{shade}">{value}</td>'

    head = "".join(f"<th>{heading}</th>" for heading in loads.columns)
    body = "".join(
        f"<tr><td>{escape(name)}</td>{''.join(map(cell, values))}</tr>"
        for name, *values in loads.itertuples(index=False)
    )
    return f'<table class="dataframe"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
