"""The page that shows every table and figure, and its sentences on whether we agree."""

import re
import shutil

import pandas as pd
import pytest
from PIL import Image

from skillevo.book import agreement
from skillevo.book.paper_page import write_paper_page
from skillevo.experiments.printed import TOO_FEW
from skillevo.experiments.tables import OURS, PRINTED
from skillevo.experiments.verdicts import RARELY, USUALLY
from skillevo.plots import paper

ORDER = "T1 T2 F1 T3 T4 T5 T6 T7 T8 F2 T9 F3 F4 T10 F5"


def test_the_stored_page_follows_from_the_results_and_has_everything_in_order(root, tmp_path):
    for folder in ("data", "figures"):
        shutil.copytree(root / folder, tmp_path / folder)
    (tmp_path / "figures/paper.html").unlink()
    page = write_paper_page(tmp_path).read_text("utf-8")
    assert page == (root / "figures/paper.html").read_text("utf-8")
    names = re.findall(r"<h2[^>]*>([TF])\w+ (\d+)</h2>", page)
    assert " ".join(map("".join, names)) == ORDER
    assert page.count("<p><b>") == len(names)
    assert re.findall('<img src="(.*?)"', page) == [f"figure{n}.png" for n in range(1, 6)]
    assert "7,100" in page and "0.7363" in page  # The paper prints these.
    assert "15 of our 16 picks" in page


@pytest.mark.parametrize("number", range(1, 6))
def test_a_figure_is_one_column_wide_at_300_dots_an_inch(root, number):
    with Image.open(root / f"figures/figure{number}.png") as picture:
        assert picture.width == 3.5 * 300


def paths(measure, **by_model):
    """One run of each model over four projects, from a resource gap of 100."""
    rows = pd.DataFrame({"project": [1, 2, 3, 4], "Full model": 50, **by_model})
    rows = rows.melt("project", var_name="method", value_name=measure)
    start = rows[rows.project == 1].assign(project=0, resource_gap=100, cost=0)
    return pd.concat([start, rows]).fillna(1).assign(instance="a", seed=1, projects=4)


@pytest.mark.parametrize(
    ("first", "last", "opening"),
    [
        (10, 90, "We agree with the paper."),
        (10, 10, "We agree with the paper in part."),
        (90, 90, "We agree with the paper in part."),
        (49.9, 90, "We agree with the paper in part."),
        (90, 10, "We do not agree with the paper."),
        (49.9, 10, "We do not agree with the paper."),
        (49.9, 50.1, "Our result is too close to tell"),
    ],
)
def test_the_sentence_on_figure_4_judges_each_half_with_the_rule_for_ties(first, last, opening):
    sentence = agreement.figure_4(paths("cost", MIC=[first, 50, 50, last]))
    assert sentence.startswith(opening)
    assert sentence.count("which is a tie") == (first == 49.9) + (last == 50.1)


@pytest.mark.parametrize(
    ("masg", "mic", "opening", "words"),
    [
        (
            10,
            10,
            "We agree with the paper.",
            "ahead of the full model. The targets are met by none",
        ),
        (10, 0, "We agree with the paper in part.", "met by MIC, and"),
        (49.9, 10, "We agree with the paper in part.", "level with"),
        (90, 0, "We mostly do not agree with the paper.", "MASG ends with a gap of 90"),
    ],
)
def test_the_sentence_on_figure_3_follows_the_gaps(masg, mic, opening, words):
    sentence = agreement.figure_3(paths("resource_gap", MASG=masg, MIC=mic))
    assert sentence.startswith(opening) and words in sentence


def test_figure_5_has_three_plain_fronts(root):
    points = pd.read_csv(root / "data/results/algorithms.csv").query("instance == 'table10-10'")
    figure = paper.figure_5(points)
    assert len(figure.axes[0].lines) == 3
    assert [text.get_text() for text in figure.legends[0].texts] == ["HMOTLBO", "MOTLBO", "NSGA-II"]


@pytest.mark.parametrize(
    ("last", "larger", "opening"),
    [
        (995, 990, "We agree with the paper."),
        (950, 990, "We agree with the paper in part."),
        (995, 950, "We agree with the paper in part."),
        (950, 950, "We do not agree with the paper."),
    ],
)
def test_the_sentence_on_figure_2_judges_the_generations_and_the_population(last, larger, opening):
    costs = {"population 50": [1000, last], "population 70": 1000, "population 100": larger}
    table = pd.DataFrame({"generation": [500, 1000], **costs})
    history = table.melt("generation", var_name="method", value_name="c_all")
    assert agreement.figure_2(history).startswith(opening)


def test_a_claim_that_both_tables_reject_is_no_agreement_and_few_runs_are_no_verdict():
    verdicts = {
        (PRINTED, "verdict"): [USUALLY, USUALLY, USUALLY, RARELY],
        (OURS, "verdict"): [USUALLY, RARELY, TOO_FEW, RARELY],
    }
    sentence = agreement.table(pd.DataFrame(verdicts, index=list("ABCD")))
    assert "in its rows and in ours: “A”." in sentence and "but not in ours: “B”." in sentence
    assert "test these: “C”." in sentence and sentence.endswith("of its own rows: “D”.")
