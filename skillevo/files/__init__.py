"""Reading and writing instances and plans, one module per format."""

from skillevo.files.json_files import read_instance, read_plan, write_instance, write_plan

__all__ = ["read_instance", "read_plan", "write_instance", "write_plan"]
