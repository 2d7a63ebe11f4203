"""Homework on any small instance: questions, a checker that explains, and an answer key."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from skillevo import display
from skillevo.model.errors import InputError
from skillevo.model.instance import Instance, require_paper_rules
from skillevo.model.learning import TOLERANCE, Workforce
from skillevo.model.plan import Schedule, learn_from, on_duty, project_cost
from skillevo.model.schema import require_number
from skillevo.paper.chromosome import Chromosome, block_shape
from skillevo.paper.decoder import Pick, key_range, trace
from skillevo.rendering import view
from skillevo.teaching.explain import newcomer, question, worked
from skillevo.teaching.worksheet.codes import hashed, read_code, sheet_number, write_code
from skillevo.teaching.worksheet.mistakes import RIGHT, Feedback, Step, first_mistake
from skillevo.teaching.worksheet.notation import AnswerKind, Notation, read_keys
from skillevo.teaching.worksheet.variants import variant


@dataclass(frozen=True)
class Exercise:
    """What a sheet asks under one number, and the steps of its answer.

    The ``example`` shows an answer's form, with names and numbers that no student's sheet has.
    """

    task: str
    steps: Sequence[Step]
    kind: AnswerKind
    example: str

    @property
    def short_answer(self) -> str:
        """The answer without its working."""
        answers = (step.answer for step in self.steps)
        return ", ".join(item if isinstance(item, str) else f"{item:.12g}" for item in answers)


class Worksheet:
    """Eight exercises on the first project of an instance and a chromosome.

    Parameters
    ----------
    instance, chromosome
        The problem to decode by hand, which should be small.
    title
        The heading of the sheet.

    Attributes
    ----------
    code
        What identifies a sheet that ``for_student`` or ``from_code`` made. Otherwise it is empty.

    Raises
    ------
    InputError
        If the chromosome does not fit the instance, or the instance has rules of your own.

    Examples
    --------
    >>> from skillevo import example_chromosome, example_instance
    >>> sheet = Worksheet(example_instance(), example_chromosome())
    >>> sheet.check(1, "2, 1, 3")
    Correct.
    >>> sheet.check(1, "2")
    Right so far, with 2 to go. Which activity comes next?
    """

    def __init__(
        self, instance: Instance, chromosome: Chromosome, title: str = "Worksheet"
    ) -> None:
        require_paper_rules(instance, "a worksheet")
        project_type = instance.projects[0]
        self.title, self.code = title, ""
        self.instance = replace(
            instance, project_types=[project_type], sequence=[project_type.name]
        )
        self.chromosome = Chromosome(chromosome.direction, chromosome.keys[:1])
        plan, picks = trace(self.instance, self.chromosome)
        cost_picks = trace(self.instance, self.chromosome, "cost")[1]
        self._direction, schedule = plan.direction, plan.projects[0]
        # Exercise 8 shows the schedule of some hidden keys, and asks for keys that give it.
        rng = np.random.default_rng(hashed(repr(self.chromosome.keys[0].tolist())))
        self._hidden = Chromosome(
            chromosome.direction, [rng.integers(1, 100, block_shape(project_type)) / 100]
        )
        self._goal = trace(self.instance, self._hidden, "cost")[0].projects[0]
        learning = learning_steps(self.instance, schedule, most_practised(self.instance, schedule))
        slots = sum(pick.kind == "worker" for pick in picks)
        self._exercises = [
            Exercise(
                "Decode the activity row of the keys. List the activities in order.",
                pick_steps(picks, "activity"),
                "activity",
                "7, 9, 6, 8",
            ),
            Exercise(
                "Decode the skill row. List the skills, column by column.",
                pick_steps(picks, "skill"),
                "skill",
                "S8, S7, S9, S7, …",
            ),
            Exercise(
                f"List the {slots} picks of workers in cost mode, going down each column.",
                pick_steps(cost_picks, "worker"),
                "worker",
                "W8, W6, W9, W6, …",
            ),
            Exercise(
                f"List the {slots} picks of workers in training mode, in the same order.",
                pick_steps(picks, "worker"),
                "worker",
                "W7, W6, W9, W8, …",
            ),
            Exercise(
                "In training mode, when does each activity finish? Use the order of exercise 1.",
                finish_steps(self.instance, schedule),
                "finish",
                "61, 58, 70, 75",
            ),
            Exercise(
                "In training mode, what does the project cost?",
                cost_steps(self.instance, schedule),
                "number",
                "985",
            ),
            Exercise(learning[0].question, learning, "number", "0.123"),
        ]

    @classmethod
    def for_student(cls, student: str, seed: int = 1, *, graded: bool = False) -> "Worksheet":
        """Make a fresh problem, which is always the same for one name and seed.

        Parameters
        ----------
        student
            A name, in any letter case and spacing.
        seed
            A whole number from 0 to 2**64. Another seed gives every student another problem.
        graded
            Whether the sheet's code needs the seed to open it. Otherwise anybody can open it.

        Returns
        -------
        Worksheet
            With five workers and four activities.

        Raises
        ------
        InputError
            If the seed is not such a number.
        """
        sheet = cls.from_code(code_for(student, seed, graded), seed)
        sheet.title = f"Worksheet for {student}"
        return sheet

    @classmethod
    def from_code(cls, code: str, seed: int | None = None) -> "Worksheet":
        """Open the sheet that a code is printed on.

        Parameters
        ----------
        code
            Such as "P-7K3M-Q2XA-9BTD-4HWN", in any letter case and spacing.
        seed
            The teacher's seed, which only a graded sheet (G) needs.

        Returns
        -------
        Worksheet
            The same problem, without the student's name.

        Raises
        ------
        InputError
            If the code is mistyped, or the seed of a graded sheet is missing or wrong.
        """
        seed = None if seed is None else require_number(seed, "seed", 0, 2**64)
        number, secret = read_code(code, seed)
        sheet = cls(*variant(number))
        sheet.code = write_code(number, secret)
        return sheet

    def __repr__(self) -> str:
        return f"<{self.title}>"

    def answer(self, exercise: int) -> Any:
        """Give a right answer.

        Parameters
        ----------
        exercise
            Its number, from 1 to 8.

        Returns
        -------
        list
            Names or numbers, one for each step. For exercise 8, it is rows of keys.

        Raises
        ------
        InputError
            If there is no such exercise.
        """
        number = require_number(exercise, "exercise", 1, 8)
        if number == 8:
            return self._hidden.keys[0].tolist()
        return [step.answer for step in self._exercises[number - 1].steps]

    def check(self, exercise: int, answer: Any) -> Feedback:
        """Mark an answer.

        Parameters
        ----------
        exercise
            Its number, from 1 to 8.
        answer
            A list, a number or text. For exercise 8, it is rows of keys.

        Returns
        -------
        Feedback
            True if the answer is right. Its ``message`` explains the first mistake.

        Raises
        ------
        InputError
            If there is no such exercise.
        """
        number = require_number(exercise, "exercise", 1, 8)
        if number == 8:
            return self._check_keys(answer)
        asked = self._exercises[number - 1]
        items = Notation(self.instance).items(asked.kind, answer, len(asked.steps))
        mistake = first_mistake(asked.steps, items)
        return Feedback(False, mistake.message) if mistake else RIGHT

    def _check_keys(self, answer: Any) -> Feedback:
        try:
            keys = read_keys(answer, *self.chromosome.keys[0].shape)
        except InputError as error:
            return Feedback(False, str(error))
        plan, picks = trace(self.instance, Chromosome(self.chromosome.direction, [keys]), "cost")
        if plan.projects[0] == self._goal:
            return RIGHT
        crews = {item.activity: item.crew for item in self._goal}
        for pick in picks:
            if pick.kind == "skill":
                continue  # Any order of the skills may lead to the right crews.
            if pick.kind == "activity":
                wanted = [self._goal[pick.column].activity]
            else:
                crew = crews[pick.activity]
                wanted = [name for name, skill in crew.items() if skill == pick.skill]
            if pick.chosen not in wanted:
                return Feedback(False, _hint(pick, wanted))
        return Feedback(
            False, "A repair moves a worker to another skill; order the skills differently."
        )

    def html(self, answers: bool = False) -> str:
        """Write the sheet as HTML.

        Parameters
        ----------
        answers
            Whether to write its key, with each answer and its working.

        Returns
        -------
        str
            A block to put in a page.
        """
        instance = self.instance
        return view(
            "teaching/templates/worksheet.html",
            "worksheet",
            sheet=self,
            answers=answers,
            levels=display.levels_text(instance),
            workers=self._workers_table(),
            targets=display.targets_table(instance),
            activities=display.activities_table(instance, instance.projects[0]),
            keys=display.keys_table(self.chromosome.keys[0]),
            exercises=self._exercises,
            goal=display.schedule_table(self._goal, by_start=False)[["activity", "crew"]],
            goal_keys=display.keys_table(self._hidden.keys[0]),
        )

    def _workers_table(self) -> pd.DataFrame:
        """The efficiencies, beside all else that the exercises need to know of each worker."""
        rows = []
        for worker in self.instance.workers:
            experience = ", ".join(dict.fromkeys(f"{t:g}" for t in worker.experience.values()))
            target = self._direction.get(worker.name, "")
            rows.append((experience, worker.learning_rate, worker.base_wage, target))
        columns = ["experience", "learning rate", "base wage", "trains for"]
        rest = pd.DataFrame(rows, columns=columns)
        if not rest["base wage"].any():
            del rest["base wage"]
        return pd.concat([display.workers_table(self.instance), rest], axis=1)

    def _repr_html_(self) -> str:
        return self.html()


def code_for(student: str, seed: int, graded: bool) -> str:
    """The code of a student's sheet."""
    seed = require_number(seed, "seed", 0, 2**64)
    return write_code(sheet_number(str(student), seed), seed if graded else None)


def exercises_of(sheet: Worksheet) -> list[Exercise]:
    """Exercises 1 to 7 of a sheet. Exercise 8 has many answers, and so no steps."""
    return list(sheet._exercises)


def _hint(pick: Pick, wanted: Sequence[str]) -> str:
    """Why a key of exercise 8 is wrong, and which keys would pick one of the wanted names."""
    ranges = []
    for name in wanted:
        if name in pick.candidates:
            # Rounded down, the edges are exact for keys of four decimals. The playground agrees.
            low, high = (math.floor(edge * 1e4 + TOLERANCE) / 1e4 for edge in key_range(pick, name))
            ranges.append(f"above {low:g} and up to {high:g} to pick {name}")
    return (
        f"The key in {display.key_place(pick.row, pick.column)} is wrong. {question(pick)} "
        f"{worked(pick)} The schedule needs another key: {', or '.join(ranges)}."
    )


def pick_steps(picks: Sequence[Pick], kind: str) -> list[Step]:
    """A step for each pick of one kind."""
    steps = []
    crews: dict[str, list[str]] = defaultdict(list)
    for pick in picks:
        if pick.kind != kind:
            continue
        working = worked(pick)
        if kind == "worker":
            if crew := crews[pick.activity]:
                working = f"Already in this crew: {', '.join(crew)}. {working}"
            crew.append(newcomer(pick))
        steps.append(Step(question(pick), pick.chosen, working, pick.activity, pick))
    return steps


def finish_steps(instance: Instance, schedule: Schedule) -> list[Step]:
    """A step for the time at which each activity finishes."""
    base = {activity.name: activity.duration for activity in instance.projects[0].activities}
    now, steps = Workforce(instance), []
    for item in schedule:
        takes = str(item.finish - item.start)
        if item.crew:
            total = " + ".join(f"{now.efficiency[name][item.crew[name]]:g}" for name in item.crew)
            takes = f"ceil({base[item.activity]} x {len(item.crew)} / ({total})) = {takes}"
        why = (
            f"Its predecessors and crew are free at {item.start}, and it takes {takes}, so it "
            f"finishes at {item.start} + {item.finish - item.start} = {item.finish}."
        )
        asks = f"When does activity {item.activity} finish?"
        steps.append(Step(asks, item.finish, why, item.activity))
    return steps


def cost_steps(instance: Instance, schedule: Schedule) -> list[Step]:
    """The one step of a project's cost."""
    now = Workforce(instance)
    fees = ", ".join(f"{name} {now.wage(name):g}" for name in on_duty(schedule))
    why = f"Whoever works at all is paid once, for every skill that they hold: {fees}."
    return [Step("What is the cost?", project_cost(now, schedule), why)]


def most_practised(instance: Instance, schedule: Schedule) -> tuple[str, str]:
    """The worker and the skill that gain the most experience, which exercise 7 asks about."""
    now = Workforce(instance)
    learn_from(now, instance.projects[0], schedule)
    gained = {(name, skill): t for name, times in now.gained.items() for skill, t in times.items()}
    return max(gained, key=lambda held_skill: gained[held_skill])


def learning_steps(
    instance: Instance, schedule: Schedule, held_skill: tuple[str, str]
) -> list[Step]:
    """The one step of a worker's efficiency in a skill after the project."""
    now = Workforce(instance)
    learn_from(now, instance.projects[0], schedule)
    name, skill = held_skill
    worker, after = now.workers[name], now.efficiency[name][skill]
    why = (
        f"They gain the base durations, {now.gained[name][skill]} in all, so it is min(1, "
        f"{worker.efficiency[skill]:g} x ({now.experience(name, skill):g} / "
        f"{worker.experience[skill]:g}) ^ {worker.learning_rate:g}) = {after:.3f}."
    )
    asks = f"After that project, what is the efficiency of {name} in {skill}, to three decimals?"
    return [Step(asks, round(after, 3), why)]
