"""The paper's mixed-integer model on CP-SAT. ``sweep.exact`` is the way in."""
