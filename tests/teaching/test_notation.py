"""The checker accepts each form in which our pages print an answer, and only a right one."""

import re

import numpy as np
import pytest
from makers import renamed

from skillevo import Chromosome, display, example_chromosome, example_instance, trace
from skillevo.rendering import _table
from skillevo.teaching import Worksheet, picks_table
from skillevo.teaching.explain import changed_picks
from skillevo.teaching.worked import WorkedExample
from skillevo.teaching.worksheet.exercises import exercises_of


@pytest.fixture(scope="module")
def sheets():
    return [Worksheet.for_student(str(number)) for number in range(12)]


@pytest.fixture(scope="module")
def sheet(example):
    return Worksheet(example, example_chromosome())


def copied(html):
    """The text that a browser copies from a table."""
    return re.sub("<[^>]*>", "", re.sub(r"</t[dh]>", "\t", html.replace("</tr>", "\n")))


def pasted(frame, index=True):
    """A table from a page, from a one-line field of a form, from a console and from a file."""
    text = copied(str(_table(frame, index=index)))
    return [text, " ".join(text.split()), frame.to_string(), frame.to_csv(), frame]


def printed(sheet, chromosome):
    """Each form of the answers that a chromosome gives, from the code that prints it."""
    forms = {number: [] for number in range(1, 8)}
    for number, exercise in enumerate(exercises_of(Worksheet(sheet.instance, chromosome)), 1):
        answers = [step.answer for step in exercise.steps]
        forms[number] += [exercise.short_answer, str(answers)]
    for mode, crews in (("cost", 3), ("training", 4)):
        plan, picks = trace(sheet.instance, chromosome, mode)
        schedule = plan.projects[0]
        outcomes = changed_picks([], picks)
        table = display.schedule_table(schedule, by_start=False)
        tables = [*pasted(table, index=False), *pasted(plan.roster(), index=False)]
        for number, kind in ((1, "activity"), (2, "skill"), (crews, "worker")):
            rows = outcomes.row == kind if number < 3 else outcomes.row.str.startswith("slot")
            forms[number] += [", ".join(outcomes.after[rows]), str(list(outcomes.after[rows]))]
            forms[number] += [*pasted(picks_table(picks, kind)), *tables]
        forms[crews] += [", ".join(table.crew), "\n".join(table.activity + ": " + table.crew)]
        forms[crews] += [str({item.activity: dict(item.crew) for item in schedule})]
        forms[crews] += pasted(display.schedule_table(schedule), index=False)
    times = {item.activity: (item.start, item.finish) for item in schedule}
    finishes = [f"{item.activity}: {item.finish}" for item in schedule]
    forms[5] += [*tables, str(times), times, ", ".join(finishes), " ".join(sorted(finishes))]
    bars = (
        f"{worker} {skill} of {item.activity} from {item.start} to {item.finish};"
        for item in schedule
        for worker, skill in item.crew.items()
    )
    forms[5] += [" ".join(sorted(bars))]
    return forms


def test_every_printed_form_is_accepted(sheets):
    for sheet in sheets:
        for number, forms in printed(sheet, sheet.chromosome).items():
            for form in forms:
                assert sheet.check(number, form), (number, form)


def test_a_wrong_answer_is_wrong_in_every_printed_form(sheets):
    """Other keys in a row give other answers, which the same code then prints."""
    rng, refused = np.random.default_rng(1), set()
    for sheet in sheets:
        for rows, numbers in ((slice(0, 1), [1]), (slice(1, 2), [2]), (slice(2, 4), [3, 4, 5, 6])):
            keys = np.array(sheet.chromosome.keys[0])
            keys[rows] = rng.integers(1, 100, keys[rows].shape) / 100
            chromosome = Chromosome(sheet.chromosome.direction, [keys])
            other, forms = Worksheet(sheet.instance, chromosome), printed(sheet, chromosome)
            for number in (n for n in numbers if other.answer(n) != sheet.answer(n)):
                refused.add(number)
                for form in forms[number]:
                    assert not sheet.check(number, form), (number, form)
    assert refused == {1, 2, 3, 4, 5, 6}


def test_a_table_of_keys_may_be_pasted_with_its_headings(sheets):
    for sheet in sheets:
        right, wrong = np.array(sheet.answer(8)), sheet.chromosome.keys[0]
        earlier = display.keys_table(right).rename(lambda row: row.replace("slot", "worker"))
        stepper = copied(str(_table(display.keys_table(right), index=True))) + "is for\tS2 of 1"
        for form in (*pasted(display.keys_table(right)), *pasted(earlier), stepper, repr(right)):
            assert sheet.check(8, form), form
        for form in pasted(display.keys_table(wrong)):
            assert "is wrong" in sheet.check(8, form).message


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        (1, "2:1:3"),
        (1, "2 => 1 => 3"),
        (1, "The whole order is 2, 1, 3."),
        (2, "is for\tS2 of 2\tS3 of 2\tS2 of 1\tS1 of 1\tS1 of 3\tS3 of 3"),
        (3, "W2, W1, W3 on activity 2; W1, W3 on activity 1; W2, W3, W4 on activity 3"),
        (3, "cost mode\tW2\tW1+W3\tW1\tW3\tW2\tW3 & W4"),
        (5, WorkedExample().times),
        (6, WorkedExample().cost_of_project),
        (7, WorkedExample().learning("W2", "S2").striptags()),
        (7, "6.17E-01"),
        (1, "1. 2\n2. 1\n3. 3"),
        (1, "activity 2, then activity 1 and A3"),
        (2, "2: S2, S3; 1: S2, S1; 3: S1, S3"),
        (2, "1: S2, 2: S3, 3: S2, 4: S1, 5: S1, 6: S3"),
        (2, "S2 of 2, S3, S2 of activity 1, 1, 1, 3"),
        (3, "2:1:3:1:3:2:3:4"),
        (3, "S2 of 2: W2, S3 of 2: W1 W3, S2 of 1: W1, S1 of 1: W3, S1 of 3: W2, S3 of 3: W3 W4"),
        (3, "S2: W2 S3: W1 W3 S2: W1 S1: W3 S1: W2 S3: W3 W4"),
        (3, "W2-S2 W1-S3 W3-S3 W1-S2 W3-S1 W2-S1 W3-S3 W4-S3"),
        (5, "7:13:16"),
        (5, "7-13-16"),
        (5, "1=13; 2=7; 3=16"),
        (5, "activity 2: 0 to 7, activity 1: 7-13, activity 3: from 13 to 16"),
        (6, "70 + 40 + 40 + 45 = 195"),
        (7, "W2 in S2: 0.617"),
        (7, "min(1, 0.5 x (27 / 20) ^ 0.7) = 0.617."),
    ],
)
def test_forms_that_students_make_of_ours(sheet, exercise, answer):
    assert sheet.check(exercise, answer)


@pytest.mark.parametrize(
    ("exercise", "answer", "said"),
    [
        (2, "S2 of 1, S3 of 1, S2 of 2, S1 of 2, S1 of 3, S3 of 3", "S2 for activity 1"),
        (3, "W2 (S3), W1 (S2), W3, W1, W3, W2, W3, W4", "You gave W2 on S3"),
        (3, "W2 (S2) W1 (S3) W3 (S3) W1 (S2) W3 (S1) W2 (S1) W3 (S3) W4 (S3) W5", "Too many"),
        (5, "1: 7, 2: 13, 3: 16", "When does activity 2 finish? You gave 13"),
        (5, "2: 7, 2: 13, 3: 16", "You gave 13 for activity 2"),
        (5, "2, 7, 1, 13, 3, 16", "could not read"),
    ],
)
def test_a_wrong_label_makes_an_answer_wrong(sheet, exercise, answer, said):
    feedback = sheet.check(exercise, answer)
    assert not feedback and said in feedback.message


@pytest.mark.parametrize(
    "names",
    [["a, b", "(c)", "-d", "e: f", "and"], ["1", "2", "3", "4", "5"], ["x", "X", "李", "x y", "$"]],
)
def test_any_names_pass_their_own_key(names):
    sheet = Worksheet(renamed(example_instance(), names), example_chromosome())
    for number, exercise in enumerate(exercises_of(sheet), 1):
        assert sheet.check(number, sheet.answer(number))
        assert sheet.check(number, exercise.short_answer)


def test_an_example_shows_a_form_and_no_answer(sheets):
    for sheet in sheets:
        for number, exercise in enumerate(exercises_of(sheet), 1):
            assert exercise.example in sheet.html()
            assert re.match("(Step 1|That) is wrong", sheet.check(number, exercise.example).message)
