"""No answer of the solver makes a false bound, and a false bound is never shown as a proof."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import OptimizeResult, linprog
from scipy.sparse import csr_array

from skillevo import Activity, Instance, ProjectType, Worker, lower_bounds, solve
from skillevo.beyond.bounds import certificates, teams
from skillevo.beyond.bounds.certificates import Linear, linear_bound, safe_bound
from skillevo.beyond.bounds.money import payable
from skillevo.experiments import beyond
from skillevo.model.result import checked_front
from skillevo.report import Report
from skillevo.report.findings import upper_percent


def two_sources(needed):
    """Buy up to 4 at a price of 1, and up to 4 more at 3."""
    matrix, sides = csr_array([[-1.0, -1.0]]), np.array([-float(needed)])
    return Linear(np.array([1.0, 3]), matrix, sides, np.zeros(1, bool), np.zeros(2), np.full(2, 4))


def everybody_needed(projects=9, wages=(10, 30, 60)):
    workers = [
        Worker("fitter", {"fit": 0.5}, {"fit": 40}, 0.5, base_wage=100),
        Worker("painter", {"paint": 0.8}, {"paint": 2}, 0),
    ]
    jobs = [Activity("fit", 5, demand={"fit": 1}), Activity("paint", 6, ["fit"], {"paint": 1})]
    types = [ProjectType("P", 18, jobs)]
    sequence = ["P"] * projects
    return Instance("two", ["fit", "paint"], [0.7, 0.9], wages, workers, [], types, sequence)


def test_any_price_gives_a_valid_bound_and_the_right_one_gives_the_optimum():
    bounds = [safe_bound(two_sources(6), np.array([p])) for p in (-5, 0, 1, 3, 9, 1e300, math.nan)]
    assert max(bounds) < 10 and bounds == pytest.approx([0, 0, 6, 10, 0, 0, 0])


def test_only_a_certificate_makes_a_bound_infinite():
    assert linear_bound(two_sources(8.001)).cost == math.inf
    assert linear_bound(two_sources(8)).cost == pytest.approx(16)


@pytest.mark.parametrize("lie", ["infeasible", "infeasible at first", "too high"])
def test_a_solver_that_lies_only_weakens_the_bounds(monkeypatch, lie):
    line, rng = everybody_needed(), np.random.default_rng(1)

    def liar(costs, *rows, bounds, **options):
        elastic = np.isinf(bounds).any()
        if lie == "infeasible" or (lie == "infeasible at first" and not elastic):
            return OptimizeResult(status=2, message="The problem is infeasible.")
        solved = linprog(costs, *rows, bounds=bounds, **options)
        if lie == "too high" and solved.status == 0:
            solved.fun += 1e6
            solved.ineqlin.marginals *= rng.uniform(0.5, 2, len(solved.ineqlin.marginals))
        return solved

    honest, ((_, cost),) = lower_bounds(line).cost, solve(line, "exact").front
    monkeypatch.setattr(certificates, "linprog", liar)
    assert lower_bounds(line).cost <= honest <= cost <= 1.02 * honest
    if lie == "infeasible at first":
        assert lower_bounds(line).cost == honest


@pytest.mark.parametrize("seed", range(20))
def test_the_cheapest_team_against_every_team(seed):
    rng = np.random.default_rng(seed)
    rows, fees = rng.integers(0, 9, (4, 8)) / 8, rng.integers(1, 6, 8) * 5.0
    needed = rows.sum(axis=1) * rng.choice([0.3, 0.6, 1, 1.1], 4, p=[0.5, 0.4, 0.05, 0.05])
    able = [team for team in product([0, 1], repeat=8) if (rows @ team >= needed).all()]
    cheapest = min((fees @ team for team in able), default=math.inf)
    assert teams.cheapest_team(rows, needed, fees, Fraction(5)) == cheapest


@pytest.mark.parametrize(
    ("wages", "bound", "rounded"),
    [
        ((10, 30, 60), 120.001, 130),
        ((10, 30, 60), 120 + 1e-13, 120),
        ((1e9, 3e9, 6e9), 12e9 + 1, 12e9 + 100),  # the base wage is 100
        ((0.1, 0.2, 0.3), 0.1 + 0.2, 0.3),
        ((1 / 3, 1, 2), 303 + 1, 303.999999),  # three projects may each lose a third of a digit
    ],
)
def test_a_bound_is_rounded_to_what_a_plan_can_cost(wages, bound, rounded):
    assert payable(everybody_needed(3, wages), bound) == rounded


def test_exact_proves_a_huge_cost_that_floats_add_up_too_low():
    result = solve(everybody_needed(10, [155_999_951.56] * 3), "exact")
    assert result.cost_bounds[-1] <= result.plans[0].cost < 3_120_000_031.2  # the true sum
    assert result.complete and result.proven == [True]


def test_a_gap_is_shown_as_none_only_if_there_is_none():
    assert [upper_percent(gap) for gap in (0, 1e-12, 0.001, 0.0011)] == [
        "0%",
        "0.1%",
        "0.1%",
        "0.2%",
    ]


@pytest.mark.parametrize("false", [math.inf, 1e4, math.nan])
def test_a_report_refuses_a_bound_that_its_plan_beats(monkeypatch, false):
    line = everybody_needed()
    bounds = replace(lower_bounds(line), costs=(false,) * 11)
    monkeypatch.setattr("skillevo.report.study.bounds_for", lambda *_: bounds)
    with pytest.raises(RuntimeError, match="a fault in skillevo: .* below its lower bound"):
        Report.for_line(line, evaluations=2_000).findings()


def test_a_result_refuses_a_bound_that_its_plan_beats():
    line = everybody_needed(2)
    result = solve(line, "exact")
    raised = [bound + 0.01 for bound in result.cost_bounds]
    with pytest.raises(RuntimeError, match="a fault in skillevo"):
        checked_front(line, replace(result, cost_bounds=raised), "exact")


def test_stored_plans_are_held_against_stored_bounds(root):
    steps = pd.read_csv(root / "data/results/studies/bound_steps.csv")
    points = pd.read_csv(root / "data/results/studies/planner.csv")
    aircraft = pd.read_csv(root / "benchmarks/results/aircraft.csv", index_col="instance")
    beyond.confirm_points(points, steps)
    beyond.confirm_aircraft(aircraft)
    with pytest.raises(RuntimeError, match="a fault in skillevo"):
        beyond.confirm_points(points.assign(cost=points.cost / 2), steps)
    with pytest.raises(RuntimeError, match="beats its bound on assembly-1-x20"):
        beyond.confirm_aircraft(aircraft.assign(soonest=0))
