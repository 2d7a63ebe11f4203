"""The experiments behind the notebooks.

``runs``, ``runner`` and ``grids`` compute; ``cases``, ``measures``, ``tables`` and ``statistics``
are shared; and each other file is one study, from its grid of runs to its table.
"""
