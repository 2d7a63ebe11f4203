"""The report's picture of the plans on offer, and any picture in the form that a page embeds."""

from base64 import b64encode

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

from skillevo import plots
from skillevo.plots import style
from skillevo.report.study import Study


def embedded(ax: Axes) -> str:
    """Close the figure of some axes, and return it as a PNG in base 64."""
    figure = ax.get_figure(root=True)
    assert figure is not None
    png = style.as_png(figure)
    plt.close(figure)
    return b64encode(png).decode()


def front(study: Study) -> Axes:
    """The numbered plans on offer, with the suggested and the chosen one marked."""
    points = study.result.front
    ax = plots.fronts({"planner": points}, study.count, style.axes(None, 10, 3.8))
    for number, point in enumerate(points, 1):
        ax.annotate(str(number), point, (14, 10), textcoords="offset points")
    marks = []
    for plan, marker, colour, size in [
        (study.suggested, "o", style.BLUE, 16),
        (study.plan, "s", style.INK, 21),
    ]:
        assert plan is not None
        point = plan.projects_to_target, plan.cost
        marks += ax.plot(*point, marker, color=colour, fillstyle="none", markersize=size)
    # An invisible point brings the proven limit into view.
    ax.plot([points[-1][0]], [study.bounds.cost], alpha=0)
    ax.margins(y=0.15)
    bottom = ax.get_ylim()[0]
    plots.lower_bounds(study.bounds.projects_to_target, study.bounds.costs, ax)
    ax.set_ylim(bottom=bottom)
    ax.ticklabel_format(axis="y", useOffset=False, style="plain")
    labels = ["suggested", "chosen", "proven impossible"]
    style.legend(ax, [*marks, ax.patches[-1]], labels, labelspacing=1.4)
    further = "Further projects" if study.built else "Projects"
    ax.set_xlabel(f"{further} until the targets are met")
    ax.set_ylabel(style.literal(study.units.heading("Total cost", money=True)))
    return style.finished(ax)
