"""A planner's report on their own line: what its notebook shows, and the workbook beside it."""

from skillevo.report.report import Report

__all__ = ["Report"]
