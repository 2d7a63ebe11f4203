"""The page that shows every table and figure, and its sentences on whether we agree."""

import re
import shutil

import pandas as pd
import pytest
from PIL import Image

from skillevo.book import agreement
from skillevo.cli.paper_page import write_paper_page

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


@pytest.mark.parametrize(("last", "agrees"), [(995, True), (950, False)])
def test_the_sentence_on_figure_2_follows_the_late_gain(last, agrees):
    history = pd.DataFrame({"generation": [500, 1000], "c_all": [1000, last]})
    sentence = agreement.figure_2(history.assign(method="population 50"))
    assert sentence.startswith("We agree") == agrees
