"""Homework on any small instance: questions, a checker that explains, and an answer key."""

import hashlib
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import Any

import numpy as np

from skillevo import display
from skillevo.model.errors import InputError
from skillevo.model.instance import Activity, Instance, ProjectType
from skillevo.model.learning import Workforce
from skillevo.model.plan import Schedule, learn_from, on_duty, project_cost
from skillevo.model.schema import require_number
from skillevo.paper.chromosome import Chromosome, block_shape
from skillevo.paper.decoder import Pick, trace
from skillevo.paper.example import example_instance
from skillevo.teaching.explain import key_range, question, worked


@dataclass(frozen=True)
class Feedback:
    """Whether an answer is right, and if not, its first mistake and why it is one."""

    correct: bool
    message: str

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return self.message


@dataclass(frozen=True)
class _Step:
    asks: str
    answer: str | float
    why: str


@dataclass(frozen=True)
class _Exercise:
    task: str
    steps: Sequence[_Step]


_RIGHT = Feedback(True, "Correct.")


class Worksheet:
    """Eight exercises on the first project of an instance and a chromosome."""

    def __init__(
        self, instance: Instance, chromosome: Chromosome, title: str = "Worksheet"
    ) -> None:
        project_type = instance.projects[0]
        self.title = title
        self.instance = replace(
            instance, project_types=[project_type], sequence=[project_type.name]
        )
        self.chromosome = Chromosome(chromosome.direction, chromosome.keys[:1])
        plan, picks = trace(self.instance, self.chromosome)
        cost_picks = trace(self.instance, self.chromosome, "cost")[1]
        self._direction, schedule = plan.direction, plan.projects[0]
        rng = np.random.default_rng(_number(repr(self.chromosome.keys[0].tolist())))
        self._hidden = Chromosome(
            chromosome.direction, [rng.integers(1, 100, block_shape(project_type)) / 100]
        )
        self._goal = trace(self.instance, self._hidden, "cost")[0].projects[0]
        self._exercises = [
            _Exercise("Decode row 1. List the activities in order.", _steps(picks, "activity")),
            _Exercise("Decode row 2. List the skills, column by column.", _steps(picks, "skill")),
            _Exercise(
                "List the workers picked in cost mode, column by column.",
                _steps(cost_picks, "worker"),
            ),
            _Exercise("List the workers picked in training mode.", _steps(picks, "worker")),
            _Exercise(
                "In training mode, when does each activity finish? Follow their order.",
                _finishes(self.instance, schedule),
            ),
            _Exercise(
                "In training mode, what does the project cost?", _cost(self.instance, schedule)
            ),
            _learning(self.instance, schedule),
        ]

    @classmethod
    def for_student(cls, student: str, seed: int = 1) -> "Worksheet":
        """A fresh problem, always the same for the same name and seed, with a real roulette."""
        rng = np.random.default_rng(_number(f"{require_number(seed, 'seed', 0, 2**64)} {student}"))
        while True:
            instance = _varied_example(rng)
            keys = rng.integers(1, 100, block_shape(instance.projects[0])) / 100
            chromosome = Chromosome([0, 1, 2, 0, 0], [keys])
            picks = trace(instance, chromosome)[1] + trace(instance, chromosome, "cost")[1]
            if all(map(_is_clear, picks)) and any(np.count_nonzero(p.gaps) > 1 for p in picks):
                return cls(instance, chromosome, f"Worksheet for {student}")

    def __repr__(self) -> str:
        return f"<{self.title}>"

    def answer(self, exercise: int) -> Any:
        """A right answer to an exercise, from 1 to 8."""
        number = require_number(exercise, "exercise", 1, 8)
        if number == 8:
            return self._hidden.keys[0].tolist()
        return [step.answer for step in self._exercises[number - 1].steps]

    def check(self, exercise: int, answer: Any) -> Feedback:
        """Mark an answer: a list, or text with commas. For exercise 8, rows of keys."""
        number = require_number(exercise, "exercise", 1, 8)
        if number == 8:
            return self._check_keys(answer)
        steps = self._exercises[number - 1].steps
        if isinstance(answer, str):
            answer = answer.split("," if "," in answer else None)
        given = [str(item).strip() for item in np.ravel(np.array(answer, dtype=object))]
        for position, (step, item) in enumerate(zip(steps, given, strict=False), 1):
            if not _matches(item, step.answer):
                return Feedback(
                    False, f"Step {position} is wrong. {step.asks} You gave {item}. {step.why}"
                )
        if len(given) < len(steps):
            return Feedback(
                False,
                f"Right so far, with {len(steps) - len(given)} to go. {steps[len(given)].asks}",
            )
        return (
            _RIGHT
            if len(given) == len(steps)
            else Feedback(False, f"Too many: {len(steps)} are enough.")
        )

    def _check_keys(self, keys: Any) -> Feedback:
        try:
            plan, picks = trace(
                self.instance, Chromosome(self.chromosome.direction, [keys]), "cost"
            )
        except InputError as error:
            return Feedback(False, f"These keys cannot be decoded: {error}")
        if plan.projects[0] == self._goal:
            return _RIGHT
        crews = {item.activity: item.crew for item in self._goal}
        for pick in picks:
            wanted = [self._goal[pick.column].activity] if pick.kind == "activity" else []
            if pick.kind == "worker":
                wanted = [
                    name for name, skill in crews[pick.activity].items() if skill == pick.skill
                ]
            if wanted and pick.chosen not in wanted:
                ranges = [
                    "above {:.3g} and up to {:.3g} for ".format(*key_range(pick, name)) + name
                    for name in wanted
                    if name in pick.candidates
                ]
                return Feedback(
                    False,
                    f"The key in row {pick.row + 1}, column {pick.column + 1} is wrong. "
                    f"{question(pick)} "
                    f"{worked(pick)} The schedule needs a key {', or '.join(ranges)}.",
                )
        return Feedback(
            False, "A repair moves a worker to another skill; order the skills differently."
        )

    def html(self, answers: bool = False) -> str:
        """The worksheet as HTML, or with ``answers`` its key."""
        instance, project_type = self.instance, self.instance.projects[0]
        workers = display.workers_table(instance)
        workers["experience"] = [
            ", ".join(dict.fromkeys(f"{t:g}" for t in w.experience.values()))
            for w in instance.workers
        ]
        workers["learning rate"] = [worker.learning_rate for worker in instance.workers]
        if any(worker.base_wage for worker in instance.workers):
            workers["base wage"] = [worker.base_wage for worker in instance.workers]
        workers["trains for"] = [
            self._direction.get(worker.name, "") for worker in instance.workers
        ]
        frames = (
            workers,
            display.targets_table(instance),
            display.activities_table(instance, project_type),
        )
        tables = "".join(f"<div>{display.table(frame)}</div>" for frame in frames)
        items = [
            escape(exercise.task) + answers * _solution(exercise.steps)
            for exercise in self._exercises
        ]
        goal = display.schedule_table(self._goal, by_start=False)
        items.append(
            f"Find keys that give this order and these crews in cost mode.{display.table(goal)}"
            + answers * f"One answer of many:{display.keys_html(self._hidden.keys[0])}"
        )
        return display.as_text(
            f"<h3>{escape(self.title)}{': answer key' * answers}</h3>"
            f"<p>{escape(display.levels_text(instance))}</p>"
            f'<div style="display:flex;flex-wrap:wrap;gap:0 36px">{tables}</div>'
            f"{display.keys_html(self.chromosome.keys[0])}<ol><li>{'</li><li>'.join(items)}</li></ol>"
        )

    def _repr_html_(self) -> str:
        return self.html()


def _number(text: str) -> int:
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:8])


def _steps(picks: Sequence[Pick], kind: str) -> list[_Step]:
    return [_Step(question(pick), pick.chosen, worked(pick)) for pick in picks if pick.kind == kind]


def _finishes(instance: Instance, schedule: Schedule) -> list[_Step]:
    base = {activity.name: activity.duration for activity in instance.projects[0].activities}
    now, steps = Workforce(instance), []
    for item in schedule:
        rates = " + ".join(f"{now.efficiency[name][skill]:g}" for name, skill in item.crew.items())
        takes = f"ceil({base[item.activity]} x {len(item.crew)} / ({rates})) = " * bool(rates)
        why = f"Its predecessors and crew are free at {item.start}, and it takes {takes}"
        why += f"{item.finish - item.start}."
        steps.append(_Step(f"When does activity {item.activity} finish?", item.finish, why))
    return steps


def _cost(instance: Instance, schedule: Schedule) -> list[_Step]:
    now = Workforce(instance)
    fees = ", ".join(f"{name} {now.wage(name):g}" for name in on_duty(schedule))
    why = f"Whoever works at all is paid once, for every skill that they hold: {fees}."
    return [_Step("What is the cost?", project_cost(now, schedule), why)]


def _learning(instance: Instance, schedule: Schedule) -> _Exercise:
    now = Workforce(instance)
    learn_from(now, instance.projects[0], schedule)
    worked = [(name, skill) for name, times in now.gained.items() for skill in times]
    name, skill = max(worked, key=lambda seat: now.gained[seat[0]][seat[1]])
    worker, after = now.workers[name], now.efficiency[name][skill]
    why = (
        f"They gain the base durations, {now.gained[name][skill]} in all, so it is min(1, "
        f"{worker.efficiency[skill]:g} x ({now.experience(name, skill):g} / "
        f"{worker.experience[skill]:g}) ^ {worker.learning_rate:g}) = {after:.3f}."
    )
    asks = f"After that project, what is the efficiency of {name} in {skill}, to three decimals?"
    return _Exercise(asks, [_Step(asks, round(after, 3), why)])


def _matches(given: str, answer: str | float) -> bool:
    if isinstance(answer, str):  # "2" will do for "W2", as the paper writes it
        return given.casefold() == answer.casefold() or (
            answer[0].isalpha() and given == answer[1:] and given.isdigit()
        )
    try:
        return math.isclose(float(given), answer, abs_tol=0.0011)
    except ValueError:
        return False


def _solution(steps: Sequence[_Step]) -> str:
    answers = ", ".join(s.answer if isinstance(s.answer, str) else f"{s.answer:g}" for s in steps)
    return (
        f" <b>{escape(answers)}</b><ul>{''.join(f'<li>{escape(s.why)}</li>' for s in steps)}</ul>"
    )


def _is_clear(pick: Pick) -> bool:
    """No repair, and no key so near an edge that rounding on paper could change the pick."""
    return not pick.moves and all(
        abs(pick.key - edge) > 0.005 for edge in key_range(pick, pick.chosen)
    )


def _varied_example(rng: np.random.Generator) -> Instance:
    """The worked example's skills and targets, with new efficiencies and four new activities."""
    example = example_instance()
    pick: Callable[..., Any] = rng.choice
    workers = [
        replace(
            w,
            efficiency={
                s: float(pick([0.5, 0.6] if n in (1, 2) else [0.5, 0.6, 0.8, 0.9]))
                for s in w.efficiency
            },
        )
        for n, w in enumerate(example.workers)
    ]
    crews = pick(
        [(1, 1, 0), (0, 1, 2), (1, 0, 2), (2, 0, 0), (1, 0, 1), (0, 0, 1), (0, 2, 0)], 4, False
    )
    before = [(), (), (str(pick([1, 2])),), (str(pick([1, 2, 3])),)]
    activities = [
        Activity(
            str(n + 1),
            int(rng.integers(2, 6)),
            before[n],
            dict(zip(example.skills, crew, strict=True)),
        )
        for n, crew in enumerate(crews.tolist())
    ]
    project_type = ProjectType(
        "A", 2 * sum(activity.duration for activity in activities), activities
    )
    return replace(example, name="homework", workers=workers, project_types=[project_type])
