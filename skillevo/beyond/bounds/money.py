"""The amounts that a plan can cost, and how a bound is rounded to one of them."""

import math
from fractions import Fraction

from skillevo.model.instance import Instance
from skillevo.model.learning import COST_DIGITS
from skillevo.model.result import FLOAT_ERROR

LAST_DIGIT = Fraction(1, 10**COST_DIGITS)  # of a cost


def wage_unit(instance: Instance) -> Fraction | None:
    """The greatest common divisor of the wages, unless one has more digits than a cost keeps."""
    wages = [*instance.wages, *(worker.base_wage for worker in instance.workers)]
    if any(round(wage, COST_DIGITS) != wage for wage in wages):
        return None
    multiples = [round(Fraction(str(wage)) / LAST_DIGIT) for wage in wages]
    return (math.gcd(*multiples) or 1) * LAST_DIGIT


def rounded_up(bound: float, unit: Fraction | None) -> float:
    """A bound on a cost that is a multiple of a unit, raised to the next such multiple."""
    if unit is None or math.isinf(bound):
        return bound
    return float(math.ceil(Fraction(bound * (1 - FLOAT_ERROR)) / unit) * unit)


def payable(instance: Instance, bound: float) -> float:
    """A bound on the sum of the wages, as a bound on the cost that a plan states."""
    if unit := wage_unit(instance):
        return rounded_up(bound, unit)
    lost = len(instance.sequence) * LAST_DIGIT / 2  # if each project's cost is rounded down
    return rounded_up(max(0.0, bound * (1 - FLOAT_ERROR) - lost), LAST_DIGIT)
