"""Our own search, on explicit orders, crews and directions. ``search.planner`` is the way in."""
