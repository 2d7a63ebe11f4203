"""The ``skillevo`` command, and running and exporting notebooks."""
