"""The problem (section 1): instances, learning, plans, and the check that a plan is sound."""
