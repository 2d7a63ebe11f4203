"""A linear programme that is built an array at a time."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog
from scipy.sparse import coo_array

from skillevo.model.training import Array

Ints = NDArray[np.int64]
_SAFETY = 1e-6  # the share by which an optimum is lowered, against the solver's tolerances
_LARGE = 5_000  # variables, from which the interior-point method is the faster


class Programme:
    """Minimises a cost over variables of at least 0. Variables and rows are arrays of indices."""

    def __init__(self) -> None:
        self.width = self.height = 0
        self._columns: list[Array] = []
        self._rows: list[Array] = []
        self._entries: list[list[Array]] = []

    def variables(self, cost: Any, most: Any = np.inf) -> Ints:
        cost, most = np.broadcast_arrays(cost, most)
        self._columns.append(np.column_stack([cost.ravel(), most.ravel()]))
        self.width += cost.size
        return np.arange(self.width - cost.size, self.width).reshape(cost.shape)

    def at_most(self, sides: Any, equal: bool = False) -> Ints:
        """Rows that are empty so far, and must not exceed these values."""
        sides = np.asarray(sides, float)
        self._rows.append(np.column_stack([sides.ravel(), np.full(sides.size, equal)]))
        self.height += sides.size
        return np.arange(self.height - sides.size, self.height).reshape(sides.shape)

    def equal_to(self, sides: Any) -> Ints:
        return self.at_most(sides, equal=True)

    def add(self, rows: Any, *terms: Any) -> None:
        """Add terms to rows. A term is an array of variables, or a pair (factors, variables)."""
        for term in terms:
            factors, columns = term if isinstance(term, tuple) else (1.0, term)
            self._entries.append([a.ravel() for a in np.broadcast_arrays(factors, rows, columns)])

    def least(self, seconds: float = math.inf) -> float:
        """The optimum, which is infinite if nothing is feasible. 0 if the solver gives up."""
        values, rows, columns = map(np.concatenate, zip(*self._entries, strict=True))
        matrix = coo_array((values, (rows, columns)), (self.height, self.width)).tocsr()
        (costs, most), (sides, equal) = np.vstack(self._columns).T, np.vstack(self._rows).T
        equal, scale = equal > 0, costs.max() or 1
        solved = linprog(
            costs / scale,
            *(matrix[~equal], sides[~equal], matrix[equal], sides[equal]),
            bounds=np.column_stack([np.zeros_like(most), most]),
            method="highs-ipm" if self.width > _LARGE else "highs",
            options={"time_limit": max(0.01, seconds)},
        )
        if solved.status == 2 and "infeasible" in solved.message.lower():
            return math.inf
        return scale * (solved.fun * (1 - _SAFETY) - _SAFETY) if solved.status == 0 else 0.0
