"""The paper's mixed-integer model, solved on CP-SAT by sweeping a bound on f1."""

import math
from importlib.util import find_spec
from typing import Any

from skillevo.bounds import lower_bounds
from skillevo.instance import Instance
from skillevo.learning import COST_DIGITS
from skillevo.plan import Plan, makespan
from skillevo.search.result import Budget, Result, non_dominated
from skillevo.training import Training

SECONDS = 60
_EFFORT = 1e-3  # one evaluation, in CP-SAT's deterministic seconds


def exact(instance: Instance, budget: Budget, seed: int) -> Result:
    """Find the cheapest plan, then the cheapest that trains sooner, and so on until none does."""
    if find_spec("ortools") is None:
        raise ModuleNotFoundError(
            'the exact solver needs OR-Tools: run pip install ".[exact]" in a clone of skillevo, '
            "or pip install ortools",
            name="ortools",
        )
    from ortools.sat.python import cp_model

    from skillevo.search.exact.formulation import Formulation

    clock = (Budget(seconds=SECONDS) if budget == Budget() else budget).start()
    formulation = Formulation(Training(instance))
    quick = lower_bounds(instance)
    never = len(instance.projects) + 1
    bounds = [math.inf if f1 < quick.projects_to_target else quick.cost for f1 in range(never + 1)]
    plans: list[Plan] = []
    within, spent = never, 0
    while within >= 0 and bounds[within] < math.inf and clock.used(spent) < 1:
        if within < never:
            formulation.require(within)
        # A hard step leaves a share of the budget for the steps after it.
        share = (1 - clock.used(spent)) / min(3, within - quick.projects_to_target + 1)
        solver = _configured(cp_model.CpSolver(), clock.budget, share, seed)
        status = solver.solve(formulation.model)
        spent += math.ceil(solver.deterministic_time / _EFFORT) or 1
        if status == cp_model.MODEL_INVALID:
            raise RuntimeError(f"a fault in skillevo: {formulation.model.validate()}")
        least = solver.best_objective_bound / formulation.cents
        least = math.inf if status == cp_model.INFEASIBLE else round(least, COST_DIGITS)
        bounds[: within + 1] = [max(bound, least) for bound in bounds[: within + 1]]
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            plan = formulation.plan(solver)
            if any(
                makespan(s) > k.deadline
                for s, k in zip(plan.projects, instance.projects, strict=True)
            ):
                formulation.tighten(solver, plan)
                continue
            plans.append(plan)
            within = plan.projects_to_target
        within -= 1

    reason = ""
    if not plans:
        impossible = bounds[never] == math.inf
        reason = (
            "it is proven that no plan is on time"
            if impossible
            else "no on-time plan was found in the time"
        )
    return Result(non_dominated(plans), spent, reason, cost_bounds=tuple(bounds))


def _configured(solver: Any, budget: Budget, share: float, seed: int) -> Any:
    solver.parameters.num_workers = 1  # more would make runs differ
    solver.parameters.catch_sigint_signal = False  # its handler would displace Python's
    solver.parameters.random_seed = seed % 2**31
    if budget.seconds:
        solver.parameters.max_time_in_seconds = budget.seconds * share
    if budget.evaluations:
        solver.parameters.max_deterministic_time = budget.evaluations * share * _EFFORT
    return solver
