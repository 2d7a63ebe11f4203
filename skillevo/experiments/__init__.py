"""The experiments behind the notebooks.

``runs``, ``runner`` and ``grids`` compute. ``world``, ``cases``, ``measures``, ``tables`` and
``statistics`` are shared, and ``pipelines`` says what each command computes. Most other files are
one study each, from its methods to its table. ``profile`` says whether a table looks like the
paper's, and ``likeness`` searches for a world in which it does. The study of the claims takes
``sampling``, ``real_networks``, ``claims``, ``effects`` and ``verdicts``, and ``printed`` applies
it to the paper's own tables.
"""

# The parts of ``skillevo studies``.
STUDIES = ("psplib", "claims", "diagnosis", "readings", "likeness", "beyond", "lookahead")
# The parts of ``skillevo figures``. Table 9 comes with Figures 3 and 4, and Table 10 with Figure 5.
EXHIBITS = ("figure2", "table9", "table10")
