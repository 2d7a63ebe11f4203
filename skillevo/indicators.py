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

REFERENCE = 1.1  # of the hypervolume, in both objectives on the pooled scale


def c_all(
    projects_to_target: int, cost: float, projects: int, start_gap: float, end_gap: float
) -> float:
    """Eq. 22: both objectives as one cost. The gaps RD0 and RD count only if training fails."""
    if projects_to_target <= projects:
        return cost * (1 + projects_to_target / projects)
    if end_gap >= start_gap:
        return math.inf
    return cost * (1 + start_gap / (start_gap - end_gap))


def overall_cost(instance: Instance, plan: Plan) -> float:
    """C_all of a plan."""
    gaps = 0.0, 0.0
    if plan.projects_to_target > len(plan.projects):
        *_, end = workforces(instance, plan.projects)
        gaps = Workforce(instance).resource_gap(), end.resource_gap()
    return c_all(plan.projects_to_target, plan.cost, len(plan.projects), *gaps)


def compromise(instance: Instance, plans: Iterable[Plan]) -> Plan:
    """The plan with the least C_all, by which section 3.3 picks one from a front."""
    if not (plans := list(plans)):
        raise InputError("there is no plan to choose from; the result's reason says why")
    return min(plans, key=lambda plan: overall_cost(instance, plan))


@dataclass(frozen=True)
class Scale:
    """The ideal point and the ranges of (f1, f2), pooled over all fronts of one instance."""

    ideal: NDArray[np.float64]
    span: NDArray[np.float64]

    @classmethod
    def pooled(cls, fronts: Sequence[ArrayLike]) -> "Scale":
        points = np.vstack([_points(front) for front in fronts])
        if not len(points):
            return cls(np.zeros(2), np.ones(2))
        span = np.ptp(points, axis=0)
        return cls(points.min(axis=0), np.where(span > 0, span, 1))

    def __call__(self, front: ArrayLike) -> NDArray[np.float64]:
        return (_points(front) - self.ideal) / self.span


def number_of_solutions(front: ArrayLike) -> int:
    """NS: the number of distinct points."""
    return len(_points(front))


def mean_ideal_distance(front: ArrayLike, scale: Scale) -> float:
    """MID: the mean Euclidean distance to the ideal point, or NaN for an empty front."""
    points = scale(front)
    return float(np.hypot(*points.T).mean()) if len(points) else math.nan


def spacing(front: ArrayLike, scale: Scale) -> float:
    """SP (Schott): the sample deviation of city-block distances to the nearest neighbour.

    It is 0 for any two points, and NaN for fewer.
    """
    points = scale(front)
    if len(points) < 2:
        return math.nan
    distances = np.abs(points[:, None] - points).sum(axis=2)
    np.fill_diagonal(distances, np.inf)
    return float(distances.min(axis=1).std(ddof=1))


def hypervolume(front: ArrayLike, scale: Scale) -> float:
    """The share of the box from the ideal point to ``REFERENCE`` that a front dominates."""
    points = scale(front)
    if not len(points):
        return 0.0
    return float(moocore.hypervolume(points, ref=[REFERENCE] * 2)) / REFERENCE**2


def _points(front: ArrayLike) -> NDArray[np.float64]:
    return np.unique(np.asarray(front, dtype=float).reshape(-1, 2), axis=0)
