"""Multi-project scheduling with skill evolution, after Lu and Chen.

The names below are the stable interface. ``docs/library.md`` describes them.
"""

from skillevo.bounds import LowerBounds, lower_bounds
from skillevo.checking import check
from skillevo.chromosome import Chromosome
from skillevo.decoding import Pick, decode, trace
from skillevo.errors import InputError, InputNote
from skillevo.example import example_chromosome, example_instance
from skillevo.files import read_instance, read_plan, write_instance, write_plan
from skillevo.generate import build_instance
from skillevo.indicators import compromise, overall_cost
from skillevo.instance import Activity, Instance, ProjectType, Target, Worker
from skillevo.plan import Plan, ScheduledActivity, instance_after
from skillevo.search import Result, solve

__all__ = [
    "Activity",
    "Chromosome",
    "InputError",
    "InputNote",
    "Instance",
    "LowerBounds",
    "Pick",
    "Plan",
    "ProjectType",
    "Result",
    "ScheduledActivity",
    "Target",
    "Worker",
    "build_instance",
    "check",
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
