"""Every number in the README's findings is a count or an effect from claims.csv."""

import re

import pandas as pd

from skillevo.book import findings
from skillevo.experiments.claims import OURS
from skillevo.experiments.verdicts import MIXED, RARELY, USUALLY

CENTRAL = (
    "sooner_than_masg",
    "cheaper_than_masg",
    "sooner_than_mic",
    "cheaper_than_mic",
    "beats_nsga2_ns",
    "beats_nsga2_mid_shared",
    "beats_nsga2_mid_own",
    "beats_nsga2_sp_shared",
)


def out_of(row, side=""):
    counts = [row[side + outcome] for outcome in ("holds", "ties", "fails")]
    return f"{counts[0]:.0f} of {sum(counts):.0f}"


def phrases(claims):
    """The README's words around each number, as the table would have them."""
    tally = claims[claims.section != OURS].verdict.value_counts()
    yield (
        f"{tally.sum()} verdicts: {tally[USUALLY]} times a claim usually holds, {tally[MIXED]} "
        f"times it is mixed, and {tally[RARELY]} times it rarely holds."
    )
    for _, row in claims.loc[list(CENTRAL)].iterrows():
        yield f"| {row.claim} | {row.verdict} | {findings.counts(row)} | {findings.effect(row)} |"

    sooner, cheaper = claims.loc["sooner_than_mic"], claims.loc["cheaper_than_mic"]
    assert (sooner.better_if, cheaper.better_if) == ("MIC has no roulette", "keys are clipped")
    yield (
        f"trains sooner in {out_of(sooner, 'better_')} worlds where MIC does not favour trainees, "
        f"and in {out_of(sooner, 'worse_')} where it does"
    )
    yield f"costs less in {out_of(cheaper, 'better_')} worlds where the search clips"
    yield f"in {out_of(cheaper, 'worse_')} where it wraps"

    plain, offset = claims.loc["hv_over_nsga2_plain"], claims.loc["hv_over_nsga2_offset"]
    yield f"leads in {out_of(plain)} worlds, and the median lead is {plain['median']:.2f}."
    assert offset["median"] < plain["median"] / 2
    yield f"leads in {offset.holds} worlds, and the median is {offset['median']:.2f},"

    planner = claims.loc["planner_cheaper"]
    yield f"trains no later,** in {out_of(planner)} worlds"
    yield f"Its median saving is {planner['median']:.1%}."


def test_the_findings_have_the_tables_numbers_and_no_others(root):
    claims = pd.read_csv(root / "data/results/claims.csv", index_col="key")
    section = (root / "README.md").read_text("utf-8").split("## What we found")[1].split("\n## ")[0]
    text = " ".join(section.split())
    for phrase in phrases(claims.query("networks == 'generated'")):
        assert phrase in text
        text = text.replace(phrase, "")
    without_names = re.sub(r"`.*?`|\(notebooks/.*?\)", "", text)
    assert not re.findall(r".{0,20}\d.{0,20}", without_names)
