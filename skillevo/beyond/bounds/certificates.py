"""Bounds on linear and whole-number programmes that hold whatever the solver answers.

A solver works within tolerances, so its optimum may be too high, and it may call a feasible
programme infeasible. It is therefore only asked for a price on each row. Any prices at all give a
valid bound, which is computed here, and good prices give a high one. The method is from Neumaier
and Shcherbina, "Safe bounds in linear and mixed-integer linear programming" (2004).
"""

import heapq
import itertools
import math
import time
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog
from scipy.sparse import csr_array, eye_array, hstack

from skillevo.beyond.bounds.money import rounded_up
from skillevo.model.training import Array

_LARGE = 5_000  # With more variables than this, the interior-point method is the faster.
_PENALTY = 1e4  # To break a row by 1 costs this many times the largest cost.
_DATA_ROUNDINGS = 1_000  # We allow for this many roundings in each number of a programme.
_NODES = 200  # Branch and bound stops after this many nodes, with a weaker bound.


class Linear(NamedTuple):
    """Minimise ``costs @ x``, with ``matrix @ x <= sides`` and ``0 <= low <= x <= most``.

    The rows marked ``equal`` are equations. No cost is negative, and every number is finite.
    """

    costs: Array
    matrix: csr_array
    sides: Array
    equal: NDArray[np.bool_]
    low: Array
    most: Array


class _Answer(NamedTuple):
    """What the solver says: a price for each row, and a solution. Neither is trusted."""

    prices: Array
    solution: Array


class Bound(NamedTuple):
    """A certified cost, and the solver's own solution if it has one."""

    cost: float
    solution: Array | None = None


def safe_bound(linear: Linear, prices: Array) -> float:
    """A cost that no solution undercuts, from any prices of the rows.

    At a price of at least 0, ``price * (row @ x - side)`` is not positive for a solution. So
    adding it to the cost cannot raise that. What results is least with each variable at one of its
    limits. Then the most that rounding can have added is taken off.
    """
    prices = np.where(linear.equal, prices, np.maximum(prices, 0))
    reduced = linear.costs + prices @ linear.matrix
    bound = reduced @ np.where(reduced < 0, linear.most, linear.low) - prices @ linear.sides

    sizes = linear.costs + abs(prices) @ abs(linear.matrix)
    size = sizes @ linear.most + abs(prices) @ abs(linear.sides)
    roundings = sum(linear.matrix.shape) + _DATA_ROUNDINGS
    bound -= roundings * np.finfo(float).eps * size
    return float(bound) if 0 < bound < math.inf else 0.0


def linear_bound(linear: Linear, seconds: float = math.inf) -> Bound:
    """A bound for fractional variables, from the best prices that the solver gives in the time.

    It is infinite if some prices show that nothing is feasible, and 0 if there are no prices.
    """
    end = time.perf_counter() + seconds
    scale = linear.costs.max(initial=0) or 1.0
    scaled = linear._replace(costs=linear.costs / scale)
    answer = _ask(scaled, end)
    if answer is None:
        # With no costs, any solution costs 0. So a bound above 0 shows that there is none.
        free = linear._replace(costs=np.zeros_like(linear.costs))
        answer = _ask(_elastic(free, 1), end)
        if answer is not None and safe_bound(free, answer.prices) > 0:
            return Bound(math.inf)
        answer = _ask(_elastic(scaled, _PENALTY), end)
    if answer is None:
        return Bound(0.0)
    return Bound(safe_bound(linear, scale * answer.prices), answer.solution[: len(linear.costs)])


def whole_bound(linear: Linear, unit: Fraction | None) -> float:
    """A bound for whole variables, by branch and bound on ``linear_bound``.

    The open branches together hold every solution, so the lowest of their bounds is valid at any
    time. The solver's solutions only say where to branch, which is on the first fraction.
    Each cost is a multiple of the ``unit``, if there is one.
    """
    newest_first = itertools.count(0, -1)  # This breaks ties between equal bounds.

    def branch(part: Linear, known: float) -> tuple[float, int, Linear, Array | None]:
        bound, solution = linear_bound(part)
        return max(known, rounded_up(bound, unit)), next(newest_first), part, solution

    branches = [branch(linear, 0.0)]
    for _ in range(_NODES // 2):
        bound, _, part, solution = branches[0]
        if solution is None:
            break
        fractional = np.flatnonzero(abs(solution - solution.round()) > 1e-6)
        if not len(fractional):
            break
        chosen = fractional[0]
        low, most = part.low.copy(), part.most.copy()
        most[chosen] = math.floor(solution[chosen])
        low[chosen] = most[chosen] + 1
        heapq.heapreplace(branches, branch(part._replace(most=most), bound))
        heapq.heappush(branches, branch(part._replace(low=low), bound))
    return branches[0][0]


def _elastic(linear: Linear, penalty: float) -> Linear:
    """A programme that always has a solution, since each row may be broken for a penalty."""
    identity = eye_array(len(linear.sides), format="csc")
    breaches = hstack([-identity, identity[:, linear.equal]])
    count = breaches.shape[1]
    return linear._replace(
        costs=np.append(linear.costs, np.full(count, penalty)),
        matrix=hstack([linear.matrix, breaches], format="csr"),
        low=np.append(linear.low, np.zeros(count)),
        most=np.append(linear.most, np.full(count, np.inf)),
    )


def _ask(linear: Linear, end: float) -> _Answer | None:
    """The solver's answer, unless it has no optimum by the time ``end``."""
    seconds = end - time.perf_counter()
    if seconds <= 0:
        return None
    costs, matrix, sides, equal, low, most = linear
    solved = linprog(
        costs,
        *(matrix[~equal], sides[~equal], matrix[equal], sides[equal]),
        bounds=np.column_stack([low, most]),
        method="highs-ipm" if len(costs) > _LARGE else "highs",
        options={"time_limit": seconds},
    )
    if solved.status != 0:
        return None
    prices = np.zeros(len(sides))
    prices[~equal], prices[equal] = -solved.ineqlin.marginals, -solved.eqlin.marginals
    return _Answer(prices, solved.x)
