"""Reading and writing instances and plans. ``docs/formats.md`` describes every format."""

from skillevo.files.instances import read_instance, read_with_notes, write_instance
from skillevo.files.json_files import read_plan, write_plan

__all__ = ["read_instance", "read_plan", "read_with_notes", "write_instance", "write_plan"]
