"""The findings that the README, the book's first page and the claims open with."""

import re

import nbformat
import pandas as pd
import pytest

from skillevo.book import findings
from skillevo.experiments import verdicts
from skillevo.experiments.claims import CLAIMS
from skillevo.experiments.verdicts import MIXED, USUALLY

# The rows of the README's table, each with the verdict that the opening sentences rest on.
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
        (root / name).read_text("utf-8") for name in ("README.md", "skillevo/cli/site/front.md")
    ]
    (answer,) = {
        " ".join(findings_in(page).split("\n\n")[0].split()) for page in [*pages, cells[0].source]
    }
    assert answer.count(".") <= 5 and not re.search(r"[A-Z]{2}|\d", answer)
    assert claims.verdict[list(CENTRAL)].to_dict() == CENTRAL


def phrases(claims, worlds):
    """The README's words around each number, as the stored results would have them."""
    wide, fitted = (worlds.fits[worlds.ranges == name] for name in ("wide", "fitted"))
    assert not wide.any()
    yield f"None of {len(wide)} worlds with small crews fits, and {fitted.sum()} of {len(fitted)}"
    yield " ".join(
        f"| {row.verdict} | {findings.counts(row)} | {findings.counts(row, 'other_')} |"
        for _, row in claims.loc[list(CENTRAL)].iterrows()
    )

    def decisive(key, reading):
        (claim,) = (claim for claim in CLAIMS if claim.key == key)
        rows = verdicts.sides(claim, worlds[worlds.fits])
        row = next(row for row in rows if row["reading"] == reading and row["decisive"])
        return findings.out_of(row, "better_"), findings.out_of(row, "worse_"), row

    better, worse, row = decisive("cheaper_than_mic", "wage_premium")
    assert row["better_if"] == "level 3 pays more than 2.5 times level 1"
    yield f"in {better} worlds where the top level pays over 2.5 times the lowest, and in {worse}"
    assert decisive("cheaper_than_mic", "shared_keys")
    better, worse, row = decisive("beats_nsga2_mid_shared", "mutation")
    assert row["worse_if"] == "NSGA-II nudges a tenth of its keys"
    yield f"in {worse} worlds where the genetic algorithm has its strongest mutation"
    yield f"and in {better} where it has another"

    planner = claims.loc["planner_cheaper"]
    yield f"in {findings.out_of(planner)} worlds that fit"
    savings = worlds.planner_cheaper[worlds.fits]
    yield f"In {(savings == -1).sum()} it fails to train as soon"
    yield f"Its median saving is {planner['median']:.1%} if"
    yield f"and {savings[savings > -1].median():.1%} without them"
    yield f"in {findings.out_of(planner, 'other_')} other worlds"


def test_the_findings_have_the_tables_numbers_and_no_others(root, claims):
    section = findings_in((root / "README.md").read_text("utf-8"))
    text = " ".join(re.sub(r"(?m)^\|[^|]*", "", section).split())  # This drops each row's words.
    for phrase in phrases(claims, pd.read_csv(root / "data/results/studies/worlds.csv")):
        assert phrase in text
        text = text.replace(phrase, "")
    without_names = re.sub(r"`.*?`|\(notebooks/.*?\)", "", text)
    assert not re.findall(r".{0,20}\d.{0,20}", without_names)
