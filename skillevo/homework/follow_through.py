"""Marking a whole sheet, so that one early slip does not cost every later mark.

The student's own order and skills are written into the keys, and the decoder goes on from there.
Their own crews go to the model's functions for times, cost and learning.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from skillevo.model.errors import InputError
from skillevo.model.instance import Activity, Instance
from skillevo.model.learning import Workforce
from skillevo.model.plan import ScheduledActivity, earliest_schedule
from skillevo.paper.chromosome import Chromosome
from skillevo.paper.decoder import Mode, Pick, decode, trace
from skillevo.teaching.worksheet.exercises import (
    Worksheet,
    cost_steps,
    exercises_of,
    finish_steps,
    learning_steps,
    most_practised,
    pick_steps,
)
from skillevo.teaching.worksheet.mistakes import UNREADABLE, Step, first_mistake, in_order_of
from skillevo.teaching.worksheet.notation import Item, Notation, read_keys

Verdict = Literal["right", "follows", "wrong", "unreadable", "blank"]


@dataclass(frozen=True)
class MarkedAnswer:
    """An answer as it was given, its verdict, what to tell the student, and a mistake's kind."""

    given: str
    verdict: Verdict
    message: str
    cause: str = ""

    @property
    def points(self) -> int:
        """1 if the answer is right, or follows from the student's earlier ones."""
        return int(self.verdict in ("right", "follows"))


def mark_sheet(sheet: Worksheet, answers: Mapping[int, str]) -> dict[int, MarkedAnswer]:
    """Mark a student's answers, which are given by the numbers of the exercises that were set."""
    notation = Notation(sheet.instance)
    exercises = dict(enumerate(exercises_of(sheet), 1))
    items = {
        number: notation.items(exercise.kind, answers.get(number), len(exercise.steps))
        for number, exercise in exercises.items()
    }
    own_steps = _own_steps(sheet, items)
    marked = {}
    for number, given in answers.items():
        if not given:
            marked[number] = MarkedAnswer(given, "blank", "No answer was given.")
        elif number == 8:
            marked[number] = _mark_keys(sheet, given)
        else:
            steps = exercises[number].steps
            marked[number] = _mark(given, items[number], steps, own_steps.get(number, steps))
    return marked


def _mark(
    given: str, items: Sequence[Item], steps: Sequence[Step], own_steps: Sequence[Step]
) -> MarkedAnswer:
    mistake, own_mistake = first_mistake(steps, items), first_mistake(own_steps, items)
    if mistake is None:
        return MarkedAnswer(given, "right", "Correct.")
    if own_mistake is None:
        return MarkedAnswer(given, "follows", "It follows correctly from your earlier answers.")
    if UNREADABLE in (mistake.cause, own_mistake.cause):
        message = (mistake if mistake.cause == UNREADABLE else own_mistake).message
        return MarkedAnswer(given, "unreadable", message, UNREADABLE)
    is_other_path = [step.working for step in own_steps] != [step.working for step in steps]
    if is_other_path and own_mistake.steps_right >= mistake.steps_right:
        message = f"We went on from your own earlier answers. {own_mistake.message}"
        return MarkedAnswer(given, "wrong", message, own_mistake.cause)
    return MarkedAnswer(given, "wrong", mistake.message, mistake.cause)


def _mark_keys(sheet: Worksheet, given: str) -> MarkedAnswer:
    feedback = sheet.check(8, given)
    if feedback:
        return MarkedAnswer(given, "right", feedback.message)
    try:
        read_keys(given, *sheet.chromosome.keys[0].shape)
    except InputError:
        return MarkedAnswer(
            given, "unreadable", f"We could not read those keys. {feedback}", UNREADABLE
        )
    return MarkedAnswer(given, "wrong", feedback.message, "Gave keys for another order or crew")


def _own_steps(sheet: Worksheet, items: Mapping[int, Sequence[Item]]) -> dict[int, list[Step]]:
    """The steps of each exercise from 2 to 7, as far as the earlier answers allow any."""
    instance, direction = sheet.instance, sheet.chromosome.direction
    activities = {activity.name: activity for activity in instance.projects[0].activities}
    schedule = decode(instance, sheet.chromosome).projects[0]
    right_order = [activities[item.activity] for item in schedule]
    order = right_order
    if sorted(_names(items[1])) == sorted(activities):
        order = [activities[name] for name in _names(items[1])]

    def picks(order: list[Activity], skill_keys: Sequence[float], mode: Mode) -> list[Pick]:
        # With the activities listed in this order and none waiting, keys of 0 keep to it.
        listed = [replace(activity, predecessors=()) for activity in order]
        project_type = replace(instance.projects[0], activities=listed)
        keys = np.array(sheet.chromosome.keys[0])
        keys[0] = 0
        keys[1, : len(skill_keys)] = skill_keys
        in_order = replace(instance, project_types=[project_type])
        return trace(in_order, Chromosome(direction, [keys]), mode)[1]

    steps = {2: pick_steps(picks(order, [], "cost"), "skill")}
    skill_keys = _keys_for_skills(instance, order, items[2])
    # Skills that fit only the right order show that the slip went no further than exercise 1.
    if not skill_keys and (skill_keys := _keys_for_skills(instance, right_order, items[2])):
        order = right_order
    steps[3] = pick_steps(picks(order, skill_keys, "cost"), "worker")
    steps[4] = pick_steps(picks(order, skill_keys, "training"), "worker")
    held_skill = most_practised(instance, schedule)
    return steps | _steps_from_crews(instance, order, steps[4], items[4], held_skill)


def _names(items: Sequence[Item]) -> list[str]:
    return [str(item.meanings[0]) if item.meanings else "" for item in items]


def _keys_for_skills(
    instance: Instance, order: Sequence[Activity], items: Sequence[Item]
) -> list[float]:
    """Keys that pick the student's skills. There are none unless each activity gets its own."""
    given, keys = _names(items), []
    for activity in order:
        left = [skill for skill in instance.skills if skill in activity.demand]
        while left:
            if not given or given[0] not in left:
                return []
            keys.append((left.index(given[0]) + 0.5) / len(left))
            left.remove(given.pop(0))
    return [] if given else keys


def _steps_from_crews(
    instance: Instance,
    order: Sequence[Activity],
    slots: Sequence[Step],
    items: Sequence[Item],
    held_skill: tuple[str, str],
) -> dict[int, list[Step]]:
    """The steps of exercises 5 to 7 for the student's crews, which must fill every slot.

    One impossible pick is a slip, which leaves a cost and a gain in skill but no times. Crews with
    more are no attempt, or else "W1" in every slot would make the later exercises trivial.
    """
    items = in_order_of(slots, items)
    if len(items) != len(slots) or not all(item.meanings for item in items):
        return {}
    crews: dict[str, dict[str, str]] = {activity.name: {} for activity in order}
    work: list[ScheduledActivity] = []  # It has an entry for each slot, and no times.
    impossible = 0
    for slot, item, worker in zip(slots, items, _names(items), strict=True):
        activity, skill = str(slot.activity), str(slot.pick and slot.pick.skill)
        is_candidate = worker in instance.holders[skill] and worker not in crews[activity]
        if not (is_candidate and slot.is_about(item)):
            impossible += 1
        crews[activity][worker] = skill
        work.append(ScheduledActivity(activity, 0, 0, {worker: skill}))
    if impossible > 1:
        return {}

    steps = {6: cost_steps(instance, work)}
    # Without any practice, the answer to exercise 7 could be copied from the table of workers.
    if practice := {item.activity: item for item in work if held_skill in item.crew.items()}:
        steps[7] = learning_steps(instance, list(practice.values()), held_skill)
    if not impossible and _keeps_precedence(order):
        staffed = [(activity, crews[activity.name]) for activity in order]
        schedule = earliest_schedule(Workforce(instance), staffed, instants_wait=True)
        steps[5] = finish_steps(instance, schedule)
    return steps


def _keeps_precedence(order: Sequence[Activity]) -> bool:
    names = [activity.name for activity in order]
    return all(set(a.predecessors) <= set(names[:place]) for place, a in enumerate(order))
