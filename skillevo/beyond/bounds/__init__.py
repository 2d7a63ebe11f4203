"""Lower bounds on both objectives, valid at any size."""
