"""``skillevo site``: the notebooks, the manual and the docstrings as one book."""
