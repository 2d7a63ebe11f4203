"""Wages as the whole numbers that CP-SAT needs, such that its bounds hold for the true costs."""

import math
from fractions import Fraction
from typing import Any

from skillevo.beyond.bounds.money import LARGEST_WHOLE, every_wage, least_stated, share_kept
from skillevo.model.errors import InputError
from skillevo.model.instance import Instance
from skillevo.model.learning import COST_DIGITS

_MOST_PARTS = 10**4  # A cent has this many parts at most.


class Payroll:
    """The objective counts ``cents`` to a unit of money, and a wage counts ``parts`` to a cent.

    A cent is the last decimal that the wages use, or else the last that a cost keeps.
    A wage such as 100/3 has more digits than a cost keeps. It is rounded down to a part, and each
    project's sum is then rounded to a cent, as a plan's is. So the model never overstates a cost.
    Where a sum lies too near half a cent to tell, it takes the lower cent and proves less.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance, wages = instance, every_wage(instance)
        enough = [n for n in range(COST_DIGITS + 1) if all(round(w, n) == w for w in wages)]
        self.exact = bool(enough)  # Whether every wage is a whole number of cents.
        self.cents = 10 ** min(enough, default=COST_DIGITS)
        held_skills = sum(len(worker.efficiency) for worker in instance.workers)
        largest = max(wages) * self.cents * held_skills
        if largest * len(instance.projects) > LARGEST_WHOLE:
            raise InputError("the wages have too many digits for the exact model; round them")
        self.parts = 1 if self.exact else _MOST_PARTS
        while largest * self.parts > LARGEST_WHOLE and self.parts > 1:
            self.parts //= 10
        self._dearest = math.ceil(largest + max(wages) * self.cents * len(instance.workers))

    def whole(self, wage: float) -> int:
        """A wage in parts."""
        if self.exact:
            return round(wage * self.cents)
        return math.floor(Fraction(wage) * share_kept(self._instance) * self.cents * self.parts)

    def project_cost(self, model: Any, wages: Any) -> Any:
        """The cost in cents, from the sum of a project's wages in parts."""
        if self.exact:
            return wages
        cost = model.new_int_var(0, self._dearest, "")
        model.add(cost * self.parts >= wages - self.parts // 2)
        return cost

    def money(self, cents: int) -> float:
        """A bound on the objective, as a bound on the cost that a plan states."""
        return least_stated(self._instance, cents / self.cents)
