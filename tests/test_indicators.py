"""Eq. 22 and the measures of a front, against values worked out on paper."""

import math

import pytest

from skillevo import (
    InputError,
    decode,
    example_chromosome,
    indicators,
    overall_cost,
)


def test_equation_22():
    assert indicators.c_all(6, 7100, 10, 0, 0) == pytest.approx(11_360)
    assert indicators.c_all(11, 1000, 10, 200, 40) == pytest.approx(2250)
    assert indicators.c_all(11, 1000, 10, 200, 200) == math.inf


def test_the_overall_cost_of_an_untrained_plan_uses_its_gaps(example):
    # W2 and W3 each need 20 x ((0.7 / 0.6) ^ (1 / 0.7) - 1) = 4.927 in S1; W1 could fill T1 with
    # that alone, and W4 needs 12.343 for T2, where W3 needs two such amounts. So RD0 = 14.78.
    # Afterwards W3 lacks 1.927 in S1, and W1 still 4.927: RD = 6.854.
    plan = decode(example, example_chromosome())
    assert plan.resource_gaps(example) == pytest.approx([14.781, 6.854], abs=0.001)
    assert overall_cost(example, plan) == pytest.approx(195 * (1 + 14.781 / 7.927), rel=1e-4)


def test_front_indicators():
    front, other = [(2, 300), (4, 200), (10, 100), (10, 100)], [(12, 500)]
    scale = indicators.Scale.pooled([front, other])  # gives (0, .5), (.2, .25), (.8, 0)
    assert indicators.number_of_solutions(front) == 3
    assert indicators.mean_ideal_distance(front, scale) == pytest.approx(
        (0.5 + 0.32016 + 0.8) / 3, 1e-4
    )
    assert indicators.spacing(front, scale) == pytest.approx(0.4 / math.sqrt(3))  # of .45, .45, .85
    area = 0.2 * 0.6 + 0.6 * 0.85 + 0.3 * 1.1
    assert indicators.hypervolume(front, scale) == pytest.approx(area / 1.21)
    assert indicators.hypervolume([], scale) == 0
    assert math.isnan(indicators.spacing(other, scale))


@pytest.mark.parametrize(
    ("front", "message"),
    [
        ([(0, 2, 300), (0, 4, 200)], r"not the shape \(2, 3\); of the scores of Problem.evaluate"),
        ([(0, 2, 300)] * 4, r"scores\[scores\[:, 0\] == 0, 1:\]$"),
        ([(2, 4, 6, 8), (400, 300, 200, 100)], "transpose it"),
        ([(2, 300), (math.inf, math.inf)], r"row 1 of a front is \(inf, inf\)"),
        ([(2, math.nan)], "which is no plan"),
        ([2, 300, 4, 200], r"not the shape \(4,\)"),
        ([(2, 300), (4,)], "such as result.front"),
    ],
)
def test_what_is_not_a_front_is_refused_by_every_measure(front, message):
    scale = indicators.Scale.pooled([[(2, 300), (4, 200)]])
    measures = indicators.mean_ideal_distance, indicators.spacing, indicators.hypervolume
    calls = [scale, indicators.number_of_solutions, lambda f: indicators.Scale.pooled([f])]
    for call in [*calls, *(lambda f, measure=measure: measure(f, scale) for measure in measures)]:
        with pytest.raises(InputError, match=message):
            call(front)
