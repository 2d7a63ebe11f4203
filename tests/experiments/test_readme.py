"""The findings that the README, the book's first page and the claims open with."""

import doctest
import re

import nbformat
import pandas as pd
import pytest

from skillevo.experiments.verdicts import MIXED, USUALLY

# The opening sentences rest on these verdicts.
CENTRAL = {
    "sooner_than_mic": USUALLY,
    "sooner_than_masg": USUALLY,
    "cheaper_than_masg": USUALLY,
    "cheaper_than_mic": MIXED,
    "beats_nsga2_ns": MIXED,
    "beats_nsga2_mid_shared": USUALLY,
    "beats_nsga2_sp_shared": MIXED,
}


@pytest.fixture(scope="module")
def claims(root):
    return pd.read_csv(root / "data/results/claims.csv", index_col="key").query(
        "networks == 'both'"
    )


def findings_in(markdown):
    return markdown.split("## What we found\n\n")[1].split("\n## ")[0]


def test_three_pages_open_their_findings_with_the_same_five_plain_sentences(root, claims):
    cells = nbformat.read(root / "notebooks/08_claims.ipynb", 4).cells
    pages = [
        (root / name).read_text("utf-8") for name in ("README.md", "skillevo/book/site/front.md")
    ]
    (answer,) = {
        " ".join(findings_in(page).split("\n\n")[0].split()) for page in [*pages, cells[0].source]
    }
    assert answer.count(".") <= 5 and not re.search(r"[A-Z]{2}|\d", answer)
    assert claims.verdict[list(CENTRAL)].to_dict() == CENTRAL


def test_the_findings_have_the_stored_numbers_and_no_others(root):
    worlds = pd.read_csv(root / "data/results/studies/worlds.csv")
    section = re.sub(r"\[.*?\)", "", findings_in((root / "README.md").read_text("utf-8")))
    assert re.findall(r"\d+", section) == [str(len(worlds)), str(worlds.fits.sum())]


def test_the_readme_is_short_and_its_example_runs(root):
    assert len((root / "README.md").read_text("utf-8").split()) <= 750
    failed, tried = doctest.testfile(str(root / "README.md"), False, encoding="utf-8")
    assert tried and not failed
