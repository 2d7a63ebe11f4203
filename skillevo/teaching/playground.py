"""The playground: one HTML file in which a student moves keys and practises, with no Python.

This module supplies its data. The page's scripts are ``decoder.js`` and ``playground*.js`` in
``templates/``. It gets finished practice problems, and nothing that could make or open a sheet.
"""

from dataclasses import dataclass, replace
from typing import Any

from skillevo.display import key_rows, levels_text
from skillevo.model.instance import Instance
from skillevo.paper.chromosome import Chromosome, named_direction
from skillevo.paper.decoder import Mode, decode
from skillevo.paper.example import example_chromosome, example_instance
from skillevo.plots.style import skill_style
from skillevo.rendering import render
from skillevo.teaching.worksheet.exercises import Worksheet, exercises_of
from skillevo.teaching.worksheet.mistakes import Step

PRACTICE_PROBLEMS = 20


@dataclass(frozen=True)
class Preset:
    """An example that the playground can open: the paper's, with a change or two.

    Attributes
    ----------
    name
        What a link calls it. Teachers keep links, so neither it nor its problem may change.
    cell
        The row and the column of the key that is chosen at first, counting from 0.
    """

    name: str
    title: str
    story: str
    instance: Instance
    chromosome: Chromosome
    mode: Mode
    cell: tuple[int, int]


def page() -> str:
    """The whole playground, as one HTML file that loads no other."""
    example = example_instance()
    skills = enumerate(example.skills)
    data = {
        "presets": [_preset_data(preset) for preset in presets()],
        "problems": [_problem_data(sheet) for sheet in practice_sheets()],
        "keyRows": key_rows(len(example_chromosome().keys[0])),
        "colours": {skill: skill_style(index)["facecolor"] for index, skill in skills},
    }
    return render("teaching/templates/playground.html", "page", data=data)


def presets() -> list[Preset]:
    """The examples, of which the page opens the first."""
    return [_paper(), _unequal_gaps(), _several_projects(), _repair()]


def practice_sheets() -> list[Worksheet]:
    """The practice problems, which are the same in every copy of the page."""
    return [Worksheet.for_student(f"playground {n + 1}") for n in range(PRACTICE_PROBLEMS)]


def _paper() -> Preset:
    story = (
        "These are the keys of the paper's Figure 1. Drag the first one below 0.5, and another "
        "activity comes first. Then follow the decoder with “Next pick”. The paper gives no "
        "durations, deadline, wages or learning curves, so those are ours."
    )
    instance, chromosome = example_instance(), example_chromosome()
    return Preset("paper", "The paper's example", story, instance, chromosome, "training", (0, 0))


def _unequal_gaps() -> Preset:
    story = (
        "Here W2 lacks twice as much in S1 as W3 does, and so gets twice as much of the line. "
        "The key in slot 1 of column 5 starts above 0.5, and yet it picks W2. How far must you "
        "drag it to pick W3?"
    )
    example = example_instance()
    workers = list(example.workers)
    workers[1] = replace(workers[1], efficiency={**workers[1].efficiency, "S1": 0.5})
    instance, chromosome = replace(example, workers=workers), _figure_1_with({(2, 4): 0.6})
    return Preset("gaps", "Unequal gaps", story, instance, chromosome, "training", (2, 4))


def _several_projects() -> Preset:
    instance, chromosome = example_instance(projects=5), example_chromosome(projects=5)
    story = (
        "The project is built five times, and the crews learn in between. With Figure 1's keys "
        f"the last gap closes after project {decode(instance, chromosome).projects_to_target}, "
        "and the decoder turns to cost mode. Can you meet the targets as soon, at less cost?"
    )
    return Preset("projects", "Five projects", story, instance, chromosome, "training", (2, 4))


def _repair() -> Preset:
    story = (
        "Here activity 2 needs two workers in S2. In cost mode the starting keys give S3 to W1 "
        "and W5, which leaves only W2 for S2. The paper does not say what happens then. We repair "
        "the crew, by moving a member to S2."
    )
    example = example_instance()
    activities = list(example.projects[0].activities)
    activities[1] = replace(activities[1], demand={"S2": 2, "S3": 2})
    instance = replace(example, project_types=[replace(example.projects[0], activities=activities)])
    chromosome = _figure_1_with({(1, 0): 0.8, (2, 0): 0.1, (3, 0): 0.9})
    return Preset("repair", "A repair", story, instance, chromosome, "cost", (3, 1))


def _figure_1_with(changes: dict[tuple[int, int], float]) -> Chromosome:
    """The paper's chromosome, with new keys at some (row, column)."""
    figure_1 = example_chromosome()
    block = figure_1.keys[0].copy()
    for cell, key in changes.items():
        block[cell] = key
    return Chromosome(figure_1.direction, [block])


def decoder_input(instance: Instance, chromosome: Chromosome) -> dict[str, Any]:
    """An instance and a chromosome, in the form that ``decoder.js`` takes."""
    return {
        "instance": instance.to_dict(),
        "direction": named_direction(instance, chromosome.direction),
        "keys": [block.tolist() for block in chromosome.keys],
    }


def _preset_data(preset: Preset) -> dict[str, Any]:
    someone = preset.instance.workers[0]
    learning = (
        f"Everybody starts with an experience of {someone.experience['S1']:g} in each skill "
        f"held, and has a learning rate of {someone.learning_rate:g}."
    )
    return {
        **decoder_input(preset.instance, preset.chromosome),
        "name": preset.name,
        "title": preset.title,
        "story": preset.story,
        "levels": f"{levels_text(preset.instance)} {learning}",
        "mode": preset.mode,
        "row": preset.cell[0],
        "column": preset.cell[1],
    }


def _step_data(step: Step) -> dict[str, Any]:
    return {
        "question": step.question,
        "answer": step.answer,
        "working": step.working,
        "activity": step.activity,
        "skill": step.pick.skill if step.pick else None,
        "column": step.pick.column + 1 if step.pick else None,
    }


def _problem_data(sheet: Worksheet) -> dict[str, Any]:
    exercises = [
        {"task": exercise.task, "steps": [_step_data(step) for step in exercise.steps]}
        for exercise in exercises_of(sheet)
    ]
    solution = Chromosome(sheet.chromosome.direction, [sheet.answer(8)])
    goal = decode(sheet.instance, solution, "cost").projects[0]
    return {
        **decoder_input(sheet.instance, sheet.chromosome),
        "levels": levels_text(sheet.instance),
        "exercises": exercises,
        "goal": [{"activity": item.activity, "crew": list(item.crew.items())} for item in goal],
    }
