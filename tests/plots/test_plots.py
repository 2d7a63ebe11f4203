"""Users' names in plots, and the layout of a network."""

import io
import warnings

import numpy as np
import pandas as pd
import pytest
from makers import renamed
from needs import missing

from skillevo import (
    build_instance,
    decode,
    example_chromosome,
    example_instance,
    plots,
)
from skillevo.plots import style

NAMES = ["=1+1", "<script>", "$x^$", "007", "_under"]


def test_names_stay_text_in_every_plot():
    instance = renamed(example_instance(2), NAMES[::-1])
    plan, worker = decode(instance, example_chromosome(2)), instance.workers[2]
    for ax in (
        plots.gantt(instance, plan),
        plots.skill_growth(instance, plan),
        plots.network(instance, instance.projects[0]),
        plots.workforce(instance),
        plots.targets(instance),
        plots.sequence(instance),
        plots.learning_curves(instance, worker.name, "$x^$"),
    ):
        ax.figure.savefig(io.BytesIO())  # "$x^$" is not valid mathematics, and would raise
    legend = plots.gantt(instance, plan).get_legend()
    assert [text.get_text() for text in legend.get_texts()] == ["_under", "007", r"\$x^\$"]


def test_the_name_of_a_method_stays_text():
    row = {"method": "$x^$", "seed": 1, "projects": 3, "projects_to_target": 2, "cost": 9.0}
    rows = pd.DataFrame([row])
    for ax in (plots.attainment(rows), plots.over_seeds(rows, "projects", "cost", "x", "y")):
        assert ax.get_legend().get_texts()[0].get_text() == r"\$x^\$"


def drawn_warnings(name):
    style._hint_once.cache_clear()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        plots.workforce(renamed(example_instance(), [name, *NAMES[1:]])).figure.savefig(
            io.BytesIO()
        )
    return [str(warning.message) for warning in caught]


def test_chinese_names_are_drawn_if_a_font_has_them():
    if not style._family_with("钻"):
        missing("no Chinese font is installed")
    assert drawn_warnings("钻孔") == []


def test_without_a_font_there_is_one_hint(monkeypatch):
    monkeypatch.setattr(style, "_family_with", lambda character: None)
    monkeypatch.setitem(style.plt.rcParams, "font.family", ["DejaVu Sans"])
    (hint,) = drawn_warnings("钻孔")
    assert "install Noto Sans CJK" in hint


@pytest.mark.parametrize("activities", [10, 16, 20, 40])
def test_no_arc_crosses_a_box(activities):
    line = build_instance(projects=12, activities=activities, seed=activities)
    for project_type in line.project_types:
        ax = plots.network(line, project_type)
        arrows = [[text.xyann, text.xy] for text in ax.texts if hasattr(text, "xyann")]
        assert len(arrows) == sum(len(a.predecessors) for a in project_type.activities)
        paths = [np.array(path) for path in arrows + [line.get_xydata() for line in ax.lines]]
        points = np.vstack([np.linspace(p[:-1], p[1:], 50).reshape(-1, 2) for p in paths])
        for box in (patch.get_bbox().padded(-1e-6) for patch in ax.patches):
            assert not box.count_contains(points)


def test_an_own_search_does_not_take_the_colour_of_one_of_ours():
    ax = plots.fronts({name: [(1, 5)] for name in ("mine", "yours", "HMOTLBO", "MOTLBO")}, 3)
    methods = ax.get_legend().get_lines()[:4]  # The key to the lines follows them.
    assert len({line.get_color() for line in methods}) == 4
