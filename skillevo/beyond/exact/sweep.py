"""The Pareto front, proven by solving the model under an ever lower bound on f1."""

import math
import signal
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

from skillevo.beyond.bounds.lower import bounds_for
from skillevo.beyond.exact.formulation import Formulation
from skillevo.model.budget import Budget, interruptions
from skillevo.model.instance import Instance
from skillevo.model.plan import Plan, makespan
from skillevo.model.result import Result, non_dominated
from skillevo.model.training import Training

_EFFORT = 1e-3  # One evaluation is this many of CP-SAT's deterministic seconds.
_POLL_SECONDS = 0.05
_ADVICE = (
    'the exact solver needs OR-Tools 9.15 or later: run pip install "skillevo[exact]". '
    "OR-Tools 9.15 has no build for Python 3.15"
)


def cp_sat() -> Any:
    """OR-Tools' module, which is an optional extra, or an error that says how to get it."""
    try:
        from ortools.sat.python import cp_model
    except ModuleNotFoundError:
        raise ModuleNotFoundError(_ADVICE, name="ortools") from None
    if not hasattr(cp_model.CpSolver, "deterministic_time"):
        raise ImportError(_ADVICE, name="ortools")
    return cp_model


def exact(instance: Instance, budget: Budget, seed: int) -> Result:
    """Find the cheapest plan, then the cheapest that trains sooner, and so on until none does.

    On Ctrl-C it returns the plans and the bounds that it has.
    """
    cp_model, clock = cp_sat(), budget.start()
    formulation = Formulation(Training(instance), cp_model.CpModel())
    quick = bounds_for(instance, (), seconds=0)  # CP-SAT does the work of the programmes.
    never = len(instance.projects) + 1
    bounds = [math.inf if f1 < quick.projects_to_target else quick.cost for f1 in range(never + 1)]
    plans: list[Plan] = []
    within, spent = never, 0
    with interruptions() as interrupted:
        while within >= 0 and bounds[within] < math.inf:
            used = clock.used(spent)
            if interrupted or used >= 1:
                break
            if within < never:
                formulation.require(within)
            # A hard step leaves a share of the budget for the steps after it.
            share = (1 - used) / min(3, within - quick.projects_to_target + 1)
            solver = _configured(cp_model.CpSolver(), budget, share, seed)
            status = _solve(solver, formulation.model, interrupted)
            spent += max(1, math.ceil(solver.deterministic_time / _EFFORT))
            if status == cp_model.MODEL_INVALID:
                raise RuntimeError(f"a fault in skillevo: {formulation.model.validate()}")
            least = math.inf
            if status != cp_model.INFEASIBLE:
                # This is a whole number. ``best_objective_bound`` is a float, which may round up.
                cents = solver.response_proto.inner_objective_lower_bound
                least = formulation.payroll.money(cents)
            bounds[: within + 1] = [max(bound, least) for bound in bounds[: within + 1]]
            if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
                plan = formulation.plan(solver)
                if _is_late(instance, plan):
                    formulation.tighten(solver, plan)
                    continue
                plans.append(plan)
                within = plan.projects_to_target
            within -= 1

    reason = "" if plans else "no on-time plan was found in the time"
    if bounds[never] == math.inf:
        reason = "it is proven that no plan is on time"
    return Result(
        non_dominated(plans),
        spent,
        reason,
        cost_bounds=tuple(bounds),
        interrupted=bool(interrupted),
    )


def _is_late(instance: Instance, plan: Plan) -> bool:
    projects = zip(plan.projects, instance.projects, strict=True)
    return any(makespan(schedule) > project.deadline for schedule, project in projects)


def _solve(solver: Any, model: Any, interrupted: list[int]) -> Any:
    """Solve in a thread, because Python cannot see Ctrl-C while it is itself inside CP-SAT."""
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model)
        try:
            while not (solving.done() or interrupted):
                wait([solving], _POLL_SECONDS)
        except KeyboardInterrupt:  # Another handler of Ctrl-C has raised it.
            interrupted.append(signal.SIGINT)
        finally:
            while not solving.done():  # A request is lost if it comes before the search starts.
                solver.stop_search()
                wait([solving], _POLL_SECONDS)
    return solving.result()


def _configured(solver: Any, budget: Budget, share: float, seed: int) -> Any:
    solver.parameters.num_workers = 1  # With more, runs would differ.
    solver.parameters.catch_sigint_signal = False  # Its handler would displace Python's.
    solver.parameters.random_seed = seed % 2**31
    if budget.seconds:
        solver.parameters.max_time_in_seconds = budget.seconds * share
    if budget.evaluations:
        solver.parameters.max_deterministic_time = budget.evaluations * share * _EFFORT
    return solver
