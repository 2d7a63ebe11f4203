"""A linear programme that is built an array at a time."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array

from skillevo.beyond.bounds.certificates import Linear, linear_bound
from skillevo.model.training import Array

Ints = NDArray[np.int64]


class Programme:
    """Minimises a cost over variables of at least 0. Variables and rows are arrays of indices."""

    def __init__(self) -> None:
        self.width = self.height = 0
        self._columns: list[Array] = []
        self._rows: list[Array] = []
        self._entries: list[list[Array]] = []

    def variables(self, cost: Any, most: Any) -> Ints:
        """Variables from 0 to ``most``, which must be finite for a bound to be certified."""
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
        """A certified bound on the optimum, which is infinite if nothing is feasible."""
        values, rows, columns = map(np.concatenate, zip(*self._entries, strict=True))
        matrix = coo_array((values, (rows, columns)), (self.height, self.width)).tocsr()
        (costs, most), (sides, equal) = np.vstack(self._columns).T, np.vstack(self._rows).T
        linear = Linear(costs, matrix, sides, equal > 0, np.zeros(self.width), most)
        return linear_bound(linear, seconds).cost
