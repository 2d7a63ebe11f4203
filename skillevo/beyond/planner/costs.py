"""What the work in one project costs, given the other projects of the plan.

A change of crew alters the experience that later projects start from. Its effect on their wages and
on the training is priced here, as the *future cost* of each held skill. Its effect on their timing
is not: the sweep puts that right when it gets there.
"""

from typing import NamedTuple

import numpy as np

from skillevo.beyond.planner.network import NumberedProject
from skillevo.beyond.planner.solution import Solution
from skillevo.compiled import formulas
from skillevo.compiled.jit import Floats, Ints, helper, inlined
from skillevo.model import learning
from skillevo.model.training import Training


class Staff(NamedTuple):
    """The starting workforce. A table is by skill and worker, unless it says otherwise."""

    efficiency: Floats  # It is 0 where the skill is not held.
    experience: Floats
    learning_rate: Floats  # By worker.
    base_wage: Floats  # By worker.
    thresholds: Floats
    wages: Floats
    experience_to_rise: Floats  # Also by level from 2: the experience to add to reach it.
    pay_rise: Floats  # Also by level from 2: what reaching it adds to the worker's wage.


class Prices(NamedTuple):
    """What an episode is after, beside low wages. A table is by skill and worker."""

    within: int  # The number of projects in which the training must fit.
    need: Floats  # The experience that the direction needs.
    shortfall_penalty: Floats  # For each unit of it that is missing.
    experience_price: Floats  # For each unit gained. A negative price rewards practice.
    surcharge: Floats  # By worker: what the search adds to their wage.
    ramp: float  # The experience over which a later pay rise is phased in. 1 is exact.


class Costs(NamedTuple):
    """The workforce at the start of the visited project. A table is by skill and worker."""

    prices: Prices
    efficiency: Floats
    levels: Ints  # By worker and skill.
    wage: Floats  # By worker.
    missing: Floats  # The experience that the direction still needs from this project.
    rises: Ints  # The number of pay rises in later projects that this one can bring about.
    rise_after: Floats  # Also by rise: the gain beyond which it begins.
    rise_amount: Floats  # Also by rise.


@inlined
def future_cost(costs: Costs, skill: int, worker: int, gain: int) -> float:
    """What a gain of experience in this project costs in missed training and later pay rises."""
    prices = costs.prices
    cost = prices.experience_price[skill, worker] * gain
    shortfall = costs.missing[skill, worker] - gain
    if shortfall > 0:
        cost += prices.shortfall_penalty[skill, worker] * shortfall
    for rise in range(costs.rises[skill, worker]):
        share = (gain - costs.rise_after[skill, worker, rise]) * (1 / prices.ramp)
        cost += costs.rise_amount[skill, worker, rise] * min(1.0, max(0.0, share))
    return cost


@inlined
def efficiency_with(staff: Staff, skill: int, worker: int, gained: int) -> float:
    """A held skill's efficiency, once it has gained some experience."""
    return formulas.efficiency_after(
        staff.efficiency[skill, worker],
        staff.experience[skill, worker],
        staff.learning_rate[worker],
        gained,
    )


@helper
def prepare(
    costs: Costs, staff: Staff, project: NumberedProject, solution: Solution, number: int
) -> None:
    """Work out the costs of the project with this number, from the other projects."""
    skills, workers = costs.efficiency.shape
    for worker in range(workers):
        for skill in range(skills):
            if staff.efficiency[skill, worker] > 0:
                gained = 0
                for earlier in range(number):
                    gained += solution.gain[earlier, skill, worker]
                efficiency = efficiency_with(staff, skill, worker, gained)
                costs.efficiency[skill, worker] = efficiency
                costs.levels[worker, skill] = formulas.level(efficiency, staff.thresholds)
                costs.missing[skill, worker] = _missing(costs, solution, number, skill, worker)
                _list_rises(costs, staff, project, solution, number, skill, worker, gained)
        levels = costs.levels[worker]
        costs.wage[worker] = formulas.wage(staff.base_wage[worker], levels, staff.wages)


@inlined
def _missing(costs: Costs, solution: Solution, number: int, skill: int, worker: int) -> float:
    """What the other projects of the training leave for this one to add to a held skill."""
    if number >= costs.prices.within:
        return 0.0
    missing = costs.prices.need[skill, worker]
    for other in range(costs.prices.within):
        if other != number:
            missing -= solution.gain[other, skill, worker]
    return missing


@inlined
def _list_rises(
    costs: Costs,
    staff: Staff,
    project: NumberedProject,
    solution: Solution,
    number: int,
    skill: int,
    worker: int,
    gained: int,
) -> None:
    """List each level, in each later project that pays the worker, that this project can affect."""
    prices, count = costs.prices, 0
    for later in range(number + 1, len(solution.cost)):
        if solution.paid[later, worker]:
            for level in range(len(staff.thresholds)):
                to_rise = staff.experience_to_rise[skill, worker, level]
                if later >= prices.within and to_rise <= prices.need[skill, worker]:
                    continue  # The training brings this rise, so nothing is saved by avoiding it.
                amount, free_gain = staff.pay_rise[skill, worker, level], to_rise - gained - 1
                if amount != 0 and -prices.ramp < free_gain < project.skill_work[skill]:
                    costs.rise_after[skill, worker, count] = free_gain
                    costs.rise_amount[skill, worker, count] = amount
                    count += 1
        gained += solution.gain[later, skill, worker]
    costs.rises[skill, worker] = count


def new_staff(training: Training) -> Staff:
    """The starting workforce as arrays."""
    instance = training.instance
    workers, skills = instance.workers, instance.skills
    workforce = learning.Workforce(instance)
    pay_rise = np.zeros((len(skills), len(workers), len(instance.level_thresholds)))
    for index, worker in enumerate(workers):
        start = {skill: workforce.level(worker.name, skill) for skill in worker.efficiency}
        for skill, first in start.items():
            wages = [
                learning.wage(
                    worker.base_wage, [*(start | {skill: level}).values()], instance.wages
                )
                for level in range(first, len(instance.wages) + 1)
            ]
            pay_rise[skills.index(skill), index, first - 1 :] = np.diff(wages)
    return Staff(
        efficiency=np.array([[w.efficiency.get(s, 0) for w in workers] for s in skills], float),
        experience=np.array([[w.experience.get(s, 0) for w in workers] for s in skills], float),
        learning_rate=np.array([worker.learning_rate for worker in workers], float),
        base_wage=np.array([worker.base_wage for worker in workers], float),
        thresholds=np.array(instance.level_thresholds, float),
        wages=np.array(instance.wages, float),
        experience_to_rise=training.to_level[:, :, 2:].copy(),
        pay_rise=pay_rise,
    )


def plain_prices(staff: Staff) -> Prices:
    """Prices that ask for nothing but low wages."""
    nothing = np.zeros_like(staff.efficiency)
    return Prices(0, nothing, nothing, nothing, np.zeros_like(staff.base_wage), 1.0)


def new_costs(staff: Staff, projects: int) -> Costs:
    """Room for ``prepare`` to fill."""
    skills, workers = staff.efficiency.shape
    most_rises = projects * len(staff.thresholds)
    return Costs(
        prices=plain_prices(staff),
        efficiency=np.zeros((skills, workers)),
        levels=np.zeros((workers, skills), np.int64),
        wage=np.zeros(workers),
        missing=np.zeros((skills, workers)),
        rises=np.zeros((skills, workers), np.int64),
        rise_after=np.zeros((skills, workers, most_rises)),
        rise_amount=np.zeros((skills, workers, most_rises)),
    )
