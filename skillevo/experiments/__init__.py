"""The experiments behind the notebooks.

``runs``, ``runner`` and ``grids`` compute. ``world``, ``cases``, ``measures``, ``tables`` and
``statistics`` are shared. Each other file is one study, from its grid of runs to its table, except
that the study of the claims takes four: ``sampling``, ``claims``, ``conditions`` and ``verdicts``.
"""

# The parts of ``skillevo studies``.
STUDIES = ("psplib", "claims", "diagnosis", "readings", "beyond", "lookahead")
