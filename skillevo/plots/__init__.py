"""Free functions that draw on ``ax``, or on new axes, and return the axes."""

from skillevo.plots.instances import learning_curves, sequence, targets, workforce
from skillevo.plots.plans import gantt, project_costs, skill_growth
from skillevo.plots.precedence import network
from skillevo.plots.runs import attainment, fronts, lower_bounds, over_seeds
from skillevo.plots.style import use_style

__all__ = [
    "attainment",
    "fronts",
    "gantt",
    "learning_curves",
    "lower_bounds",
    "network",
    "over_seeds",
    "project_costs",
    "sequence",
    "skill_growth",
    "targets",
    "use_style",
    "workforce",
]
