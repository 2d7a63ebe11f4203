"""The page that shows every table and figure, and its sentences on whether we agree."""

import re
import shutil

import pandas as pd
import pytest
from PIL import Image

from skillevo.book import agreement
from skillevo.cli.paper_page import write_paper_page
from skillevo.experiments.printed import TOO_FEW
from skillevo.experiments.tables import OURS, PRINTED
from skillevo.experiments.verdicts import RARELY, USUALLY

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


@pytest.mark.parametrize(
    ("mic", "opening"),
    [
        ([1, 5, 5, 9], "We agree with the paper:"),
        ([1, 1, 1, 1], "We do not agree with the paper:"),
        ([9, 5, 5, 1], "We do not agree with the paper:"),
    ],
)
def test_the_sentence_on_figure_4_follows_the_costs(mic, opening):
    costs = pd.DataFrame({"project": [1, 2, 3, 4], "Full model": 5, "MIC": mic})
    paths = costs.melt("project", var_name="method", value_name="cost")
    assert agreement.figure_4(paths).startswith(opening)


@pytest.mark.parametrize(
    ("masg", "mic", "opening"),
    [
        ([1, 1, 1, 1], 1, "We agree with the paper:"),
        ([1, 1, 1, 1], 0, "We agree with the paper in part:"),
        ([9, 9, 9, 9], 0, "We mostly do not agree with the paper:"),
    ],
)
def test_the_sentence_on_figure_3_follows_the_gaps(masg, mic, opening):
    gaps = pd.DataFrame({"project": [1, 2, 3, 4], "Full model": 5, "MASG": masg, "MIC": mic})
    paths = gaps.melt("project", var_name="method", value_name="resource_gap")
    assert agreement.figure_3(paths).startswith(opening)


@pytest.mark.parametrize(
    ("last", "larger", "opening"),
    [
        (995, 990, "We agree with the paper:"),
        (950, 990, "We agree with the paper in part:"),
        (995, 950, "We agree with the paper in part:"),
        (950, 950, "We do not agree with the paper:"),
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
    assert "we can judge 2, and 1 usually holds in our runs. These do not: “B”." in sentence
    assert sentence.endswith("Its own rows do not usually bear out “D”.")
