"""The amounts that a plan can cost, and how a bound is rounded to one of them."""

import math
import sys
from fractions import Fraction

from skillevo.model.instance import Instance
from skillevo.model.learning import COST_DIGITS
from skillevo.model.result import FLOAT_ERROR

LAST_DIGIT = Fraction(1, 10**COST_DIGITS)  # of a cost
LARGEST_WHOLE = 2**52  # up to which a float holds every whole number


def every_wage(instance: Instance) -> list[float]:
    """The wage of each level, and the base wage of each worker."""
    return [*instance.wages, *(worker.base_wage for worker in instance.workers)]


def wage_unit(instance: Instance) -> Fraction | None:
    """The greatest common divisor of the wages, unless one has more digits than a cost keeps."""
    wages = every_wage(instance)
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
        return least_stated(instance, rounded_up(bound, unit))
    lost = len(instance.sequence) * LAST_DIGIT / 2  # if each project's cost is rounded down
    return rounded_up(max(0.0, bound * (1 - FLOAT_ERROR) - lost), LAST_DIGIT)


def least_stated(instance: Instance, total: float) -> float:
    """The least cost that a plan can state, if its wages truly add up to a total or more.

    A plan adds its wages as floats. Whole numbers lose nothing that way, and rounding to a cost's
    last digit mends a small sum. A sum of many millions with decimals can come out too low.
    """
    if total <= LARGEST_WHOLE and all(wage % 1 == 0 for wage in every_wage(instance)):
        return total
    in_a_project = sum(1 + len(worker.efficiency) for worker in instance.workers)
    roundings = in_a_project + len(instance.sequence) + 4  # four to convert and round the amounts
    return round(total * (1 - roundings * sys.float_info.epsilon), COST_DIGITS)
