"""What is ours and not the paper's: the planner, the exact solver and the lower bounds."""
