"""Users' names in plots."""

import io
import warnings

import pytest
from makers import renamed

from skillevo import (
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
        pytest.skip("no Chinese font is installed")
    assert drawn_warnings("钻孔") == []


def test_without_a_font_there_is_one_hint(monkeypatch):
    monkeypatch.setattr(style, "_family_with", lambda character: None)
    monkeypatch.setitem(style.plt.rcParams, "font.family", ["DejaVu Sans"])
    (hint,) = drawn_warnings("钻孔")
    assert "install Noto Sans CJK" in hint
