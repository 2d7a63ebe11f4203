"""The stable interface, which ``import skillevo`` offers."""

import skillevo.display  # noqa: F401 (so that ``skillevo.display`` needs no import of its own)
from skillevo.beyond.bounds.lower import LowerBounds, lower_bounds
from skillevo.building import build_instance
from skillevo.compiled.problem import Problem
from skillevo.experiments.comparison import compare
from skillevo.experiments.world import WORLDS, World
from skillevo.files import read_instance, read_plan, write_instance, write_plan
from skillevo.indicators import compromise, overall_cost
from skillevo.model.checking import check
from skillevo.model.errors import InputError, InputNote
from skillevo.model.instance import Activity, Instance, ProjectType, Target, Worker
from skillevo.model.plan import Plan, ScheduledActivity, instance_after
from skillevo.model.result import Result
from skillevo.model.rules import Rules
from skillevo.model.units import Units
from skillevo.paper.chromosome import Chromosome
from skillevo.paper.decoder import Pick, decode, trace
from skillevo.paper.example import example_chromosome, example_instance
from skillevo.solving import solve

__all__ = [
    "Activity",
    "Chromosome",
    "InputError",
    "InputNote",
    "Instance",
    "LowerBounds",
    "Pick",
    "Plan",
    "Problem",
    "ProjectType",
    "Result",
    "Rules",
    "ScheduledActivity",
    "Target",
    "Units",
    "WORLDS",
    "Worker",
    "World",
    "build_instance",
    "check",
    "compare",
    "compromise",
    "decode",
    "example_chromosome",
    "example_instance",
    "instance_after",
    "lower_bounds",
    "overall_cost",
    "read_instance",
    "read_plan",
    "solve",
    "trace",
    "write_instance",
    "write_plan",
]
