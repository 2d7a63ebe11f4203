"""The paper's method (sections 2 and 3.1), in plain Python that is meant to be read."""
