"""One early slip costs one mark, and an answer that is no attempt earns no later one."""

import numpy as np
import pytest

from skillevo import Chromosome, example_chromosome
from skillevo.homework.follow_through import mark_sheet
from skillevo.teaching import Worksheet
from skillevo.teaching.worksheet.exercises import exercises_of


@pytest.fixture(scope="module")
def verdicts(example):
    """Marks the paper's example, whose answers are right unless they are given."""
    sheet = Worksheet(example, example_chromosome())

    def verdicts(changes):
        marked = mark_sheet(sheet, answers_of(sheet) | changes)
        return {n: answer.verdict for n, answer in marked.items() if answer.verdict != "right"}

    return verdicts


def answers_of(sheet):
    return {n: exercise.short_answer for n, exercise in enumerate(exercises_of(sheet), 1)}


@pytest.mark.parametrize(("row", "exercise"), [(0, 1), (1, 2)])
def test_a_misread_key_costs_only_its_own_exercise(row, exercise):
    """A student who misreads a key does the sheet that has that other key, without a fault."""
    followed = set()
    for number in range(30):
        sheet = Worksheet.for_student(str(number))
        keys = np.array(sheet.chromosome.keys[0])
        keys[row, 0] = 1 - keys[row, 0]
        misread = Worksheet(sheet.instance, Chromosome(sheet.chromosome.direction, [keys]))
        answers = answers_of(misread)
        if exercises_of(misread)[6].task != exercises_of(sheet)[6].task:
            del answers[7]
        marked = mark_sheet(sheet, answers)
        slips = {exercise} if misread.answer(exercise) != sheet.answer(exercise) else set()
        assert {n for n, answer in marked.items() if not answer.points} == slips
        followed |= {n for n, answer in marked.items() if answer.verdict == "follows"}
    assert followed >= set(range(exercise + 1, 7))


# W5 takes W2's place in activity 1, which then lasts ceil(3 x 2 / 1.4) = 5. W5 costs 45, and W2
# has 4 of practice in S2, which gives 0.5 x (24 / 20) ^ 0.7.
OTHER_CREW = {4: "2 3 1 5 3 2 3 4", 5: "7, 12, 15", 6: "240", 7: "0.568"}


def test_times_cost_and_learning_follow_the_students_crews(verdicts):
    assert verdicts(OTHER_CREW) == {4: "wrong", 5: "follows", 6: "follows", 7: "follows"}


def test_a_right_answer_is_right_after_any_slip(verdicts):
    assert verdicts({1: "1 2 3", 4: OTHER_CREW[4]}) == {1: "wrong", 4: "wrong"}


def test_a_slip_in_copying_out_the_order_goes_no_further(verdicts):
    assert verdicts(OTHER_CREW | {1: "1 2 3"}) == verdicts(OTHER_CREW) | {1: "wrong"}


def test_an_order_that_breaks_precedence_gives_skills_but_no_times(verdicts):
    found = verdicts({1: "3 2 1", 2: "S1 S3 S3 S2 S1 S2", 4: "2 3 1 3 4 2 3 2", 5: "3 10 16"})
    assert found[2] == "follows" and found[5] == "wrong"


def test_one_impossible_pick_leaves_the_cost_and_the_learning(verdicts):
    twice = OTHER_CREW | {4: "2 3 3 5 3 2 3 4", 6: "170"}
    assert verdicts(twice) == {4: "wrong", 5: "wrong", 6: "follows", 7: "follows"}


@pytest.mark.parametrize(
    ("crews", "cost"),
    [("1 1 1 1 1 1 1 1", "70"), ("W1", "70"), ("", "0"), ("a b c d e f g h", "0")]
    + [("2 3 1 5 3 2 3", "195.5"), ("2 3 1 5 3 2 3 4 4", "240")],
)
def test_crews_that_are_no_attempt_earn_nothing_later(verdicts, crews, cost):
    found = verdicts({4: crews, 5: "0 0 0", 6: cost, 7: "0.5"})
    assert [found[number] for number in (5, 6, 7)] == ["wrong"] * 3


@pytest.mark.parametrize("order", ["1", "1 1 1", "1 2 3 3", "none"])
def test_an_order_that_is_no_attempt_earns_nothing_later(verdicts, order):
    found = verdicts({1: order, 2: "S1 S2", 3: "W2 W1", 4: "W2 W1"})
    assert set(found.values()) <= {"wrong", "unreadable"} and len(found) == 4


def test_an_efficiency_that_is_copied_from_the_table_earns_nothing(verdicts):
    assert verdicts({4: "5 3 1 5 3 2 3 4", 7: "0.5"})[7] == "wrong"


def test_a_second_slip_is_explained_from_the_students_own_crews(example):
    sheet = Worksheet(example, example_chromosome())
    marked = mark_sheet(sheet, OTHER_CREW | {5: "7, 12, 14"})
    assert "your own earlier answers. Step 3 is wrong" in marked[5].message
    assert marked[4].cause == "Passed over a trainee, for a worker with no gap"
