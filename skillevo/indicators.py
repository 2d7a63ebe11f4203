"""Measures of a plan (C_all) and of a front (NS, MID, SP, hypervolume)."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import moocore
import numpy as np
from numpy.typing import ArrayLike, NDArray

from skillevo.model.errors import InputError
from skillevo.model.instance import Instance
from skillevo.model.learning import Workforce
from skillevo.model.plan import Plan, workforces

REFERENCE = 1.1  # The hypervolume's box ends here, in both objectives on the pooled scale.


def c_all(
    projects_to_target: int, cost: float, projects: int, start_gap: float, end_gap: float
) -> float:
    """Eq. 22: both objectives as one cost.

    Parameters
    ----------
    projects_to_target, cost, projects
        f1, f2 and N.
    start_gap, end_gap
        The resource gaps RD0 and RD, which count only if f1 is above N.

    Returns
    -------
    float
        Infinite if training fails and the gap has not shrunk.

    Examples
    --------
    >>> c_all(5, 1000, 20, 0, 0)
    1250.0
    """
    if projects_to_target <= projects:
        return cost * (1 + projects_to_target / projects)
    if end_gap >= start_gap:
        return math.inf
    return cost * (1 + start_gap / (start_gap - end_gap))


def overall_cost(instance: Instance, plan: Plan) -> float:
    """C_all (Eq. 22) of a plan.

    Parameters
    ----------
    instance, plan
        A line, and a plan for it.

    Returns
    -------
    float

    Raises
    ------
    InputError
        If the plan misses the targets under a learning rule of your own, as Eq. 23 is then needed.
    """
    gaps = 0.0, 0.0
    if plan.projects_to_target > len(plan.projects):
        *_, end = workforces(instance, plan.projects)
        gaps = Workforce(instance).resource_gap(), end.resource_gap()
    return c_all(plan.projects_to_target, plan.cost, len(plan.projects), *gaps)


def compromise(instance: Instance, plans: Iterable[Plan]) -> Plan:
    """The plan with the least C_all, by which section 3.3 picks one from a front.

    Parameters
    ----------
    instance, plans
        A line, and some plans for it, such as ``result.plans``.

    Returns
    -------
    Plan

    Raises
    ------
    InputError
        If there is no plan, or ``overall_cost`` refuses one.
    """
    plans = list(plans)
    if not plans:
        raise InputError("there is no plan to choose from; the result's reason says why")
    return min(plans, key=lambda plan: overall_cost(instance, plan))


@dataclass(frozen=True)
class Scale:
    """A common scale for fronts. Calling it on a front gives its distinct points on that scale.

    Attributes
    ----------
    ideal, span
        The least (f1, f2), which becomes 0, and the range of each, which becomes 1.
    """

    ideal: NDArray[np.float64]
    span: NDArray[np.float64]

    @classmethod
    def pooled(cls, fronts: Sequence[ArrayLike]) -> "Scale":
        """The scale on which some fronts together run from 0 to 1.

        Parameters
        ----------
        fronts
            All those of one instance, each as rows of (f1, f2).

        Returns
        -------
        Scale
            An objective that does not vary gets a span of 1.

        Raises
        ------
        InputError
            If a front is not rows of two finite numbers. Every measure of a front refuses those.
        """
        points = np.vstack([np.empty((0, 2)), *map(_points, fronts)])
        if not len(points):
            return cls(np.zeros(2), np.ones(2))
        span = np.ptp(points, axis=0)
        return cls(points.min(axis=0), np.where(span > 0, span, 1))

    def __call__(self, front: ArrayLike) -> NDArray[np.float64]:
        return (_points(front) - self.ideal) / self.span


def number_of_solutions(front: ArrayLike) -> int:
    """NS: the number of distinct points.

    Parameters
    ----------
    front
        Rows of (f1, f2).

    Returns
    -------
    int
    """
    return len(_points(front))


def mean_ideal_distance(front: ArrayLike, scale: Scale) -> float:
    """MID: the mean Euclidean distance to the ideal point.

    Parameters
    ----------
    front, scale
        Rows of (f1, f2), and the scale of all the fronts that are compared.

    Returns
    -------
    float
        NaN for an empty front.
    """
    points = scale(front)
    return float(np.hypot(*points.T).mean()) if len(points) else math.nan


def spacing(front: ArrayLike, scale: Scale) -> float:
    """SP (Schott): the sample deviation of city-block distances to the nearest neighbour.

    Parameters
    ----------
    front, scale
        Rows of (f1, f2), and the scale of all the fronts that are compared.

    Returns
    -------
    float
        0 for any two points, and NaN for fewer.
    """
    points = scale(front)
    if len(points) < 2:
        return math.nan
    distances = np.abs(points[:, None] - points).sum(axis=2)
    np.fill_diagonal(distances, np.inf)
    return float(distances.min(axis=1).std(ddof=1))


def hypervolume(front: ArrayLike, scale: Scale) -> float:
    """The share of the box from the ideal point to 1.1 in both objectives that a front dominates.

    Parameters
    ----------
    front, scale
        Rows of (f1, f2), and the scale of all the fronts that are compared.

    Returns
    -------
    float
        0 for an empty front.
    """
    points = scale(front)
    if not len(points):
        return 0.0
    return float(moocore.hypervolume(points, ref=[REFERENCE] * 2)) / REFERENCE**2


def _points(front: ArrayLike) -> NDArray[np.float64]:
    """A front's distinct rows, or an ``InputError`` if it is not rows of two finite numbers."""
    try:
        points = np.asarray(front, dtype=float)
    except (TypeError, ValueError):
        raise InputError("a front must be rows of (f1, cost), such as result.front") from None
    if points.size == 0 or points.shape == (2,):
        points = points.reshape(-1, 2)
    if points.ndim != 2 or points.shape[1] != 2:
        advice = ""
        if points.ndim == 2 and points.shape[1] == 3:
            advice += "; of the scores of Problem.evaluate, pass scores[scores[:, 0] == 0, 1:]"
        if points.ndim == 2 and len(points) == 2:
            advice += "; if it has a row for each objective, transpose it"
        raise InputError(
            f"a front must be rows of (f1, cost), not the shape {points.shape}{advice}"
        )
    for number, point in enumerate(points.tolist()):
        if not all(map(math.isfinite, point)):
            raise InputError(
                f"row {number} of a front is {tuple(point)}, which is no plan; leave such rows "
                "out. Problem.evaluate gives infinity for those beyond its budget"
            )
    return np.unique(points, axis=0)
