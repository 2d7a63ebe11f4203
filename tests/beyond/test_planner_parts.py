"""The planner's estimate of what practice is worth, and the schedules that a visit starts from."""

import numpy as np
import pytest

from skillevo import Activity, Instance, ProjectType, Worker
from skillevo.beyond.planner.archive import Archive
from skillevo.beyond.planner.line import Line
from skillevo.beyond.planner.settings import Settings, Teams
from skillevo.beyond.planner.starts import nearby
from skillevo.beyond.planner.visits import Visitor


def line_of(workers, sequence):
    kinds = [ProjectType(name, 99, [Activity("job", 5, demand={"s": 1})]) for name in "AB"]
    return Line(Instance("line", ["s"], [], [10], workers, [], kinds, list(sequence)))


def practice_prices(efficiency, project):
    """For three projects of one job, which a learner does while a dear colleague stays idle."""
    learner = Worker("learner", {"s": efficiency}, {"s": 10}, 0.5)
    line = line_of([learner, Worker("idle", {"s": 0.5}, {"s": 10}, 0.5, 1_000)], "AAA")
    visitor = Visitor(line, Archive(line), Settings(), np.random.default_rng(1), 10**6)
    for number in range(3):
        list(visitor.hurry(number, first=True))
    visitor.improve(project, visitor.plain._replace(foresight=2.0), 0.01, 1.0, 0, True)
    return visitor.work.experience_price.tolist()


def test_practice_is_worth_the_later_wages_that_its_speed_would_save():
    second, third = 1 - (10 / 15) ** 0.5, 1 - (15 / 20) ** 0.5  # speed without the job, over with
    assert practice_prices(0.5, 0) == pytest.approx([-2 * 10 * (second + third) / 5, 0])
    assert practice_prices(0.5, 1) == pytest.approx([-2 * 10 * third / 5, 0])


def test_practice_is_worth_nothing_in_the_last_project_or_at_full_speed():
    assert practice_prices(0.5, 2) == practice_prices(1, 0) == [0, 0]


def test_a_visit_starts_from_its_own_schedule_and_borrows_only_from_its_type():
    line = line_of([Worker(f"w{n}", {"s": 1}, {"s": 1}, 0) for n in range(12)], "ABABAB")
    own, other, rng = line.empty_solution(), line.empty_solution(), np.random.default_rng(1)
    own.crew[:, 0], other.crew[:, 0] = range(6), range(6, 12)
    assert nearby(line, own, 0, [], Teams(), rng).crew[:, 0].tolist() == [0, 2]
    crews = nearby(line, own, 2, [other], Teams(borrowed=99), rng).crew[:, 0].tolist()
    assert crews[:3] == [2, 0, 4] and sorted(crews[3:]) == [6, 8, 10]
