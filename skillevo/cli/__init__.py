"""The ``skillevo`` command, which parses its arguments and hands them to a room."""
