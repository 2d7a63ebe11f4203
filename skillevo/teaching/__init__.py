"""The decoding scheme for the classroom, drawn from the readable decoder's record of its picks."""

from skillevo.teaching.explain import picks_table, reason, story_table
from skillevo.teaching.explorer import Explorer
from skillevo.teaching.stepper import Stepper
from skillevo.teaching.worksheet.exercises import Worksheet

__all__ = ["Explorer", "Stepper", "Worksheet", "picks_table", "reason", "story_table"]
