"""Pictures for the replication report."""

import textwrap

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm
from matplotlib.ticker import FixedLocator, NullLocator, PercentFormatter

from skillevo.experiments import verdicts
from skillevo.experiments.claims import Claim
from skillevo.experiments.ranges import FITTED, Amount
from skillevo.plots import style

# Each outcome has a colour and a marker. The colours differ in lightness too.
_OUTCOMES = {"holds": (style.BLUE, "o"), "ties": ("#DDDDDD", "s"), "fails": (style.ORANGE, "X")}
_PLAIN_NAMES = {
    "Full model": "All aircraft\nplanned together",
    "MIC": "One at a time,\nfor least cost",
    "MASG": "One at a time,\nfor most learning",
}
_AGAINST_AND_FOR = LinearSegmentedColormap.from_list("", [style.RED, "#F2F2F2", style.BLUE])


def intervals(effects: pd.DataFrame, xlabel: str, ax: Axes | None = None) -> Axes:
    """A row for each effect, with its interval."""
    ax = style.axes(ax, 9, 1.2 + 0.33 * len(effects))
    rows = range(len(effects))
    ax.hlines(rows, effects.low, effects.high, color=style.INK, linewidth=2)
    ax.plot(effects.effect, rows, "o", color=style.INK)
    ax.axvline(0, color=style.INK, linewidth=0.8)
    ax.set_yticks(rows, list(effects.index))
    ax.set(xlabel=xlabel, ylim=(len(effects) - 0.4, -0.6))
    return ax


def models_at_a_glance(runs: pd.DataFrame, ax: Axes) -> Axes:
    """Each model's mean training time and cost, in plain words. See ``models.relative``."""
    for name, mean in runs.groupby("method", sort=False).mean().iterrows():
        look, place = style.method_style(str(name)), (mean.training_time, mean.cost - 1)
        ax.plot(*place, markersize=14, **look)
        above: dict = {"xytext": (0, 11), "textcoords": "offset points", "ha": "center"}
        ax.annotate(_PLAIN_NAMES[str(name)], place, color=look["color"], weight="bold", **above)
    ax.set(xlabel="Share of the aircraft built before the training is done")
    ax.set(ylabel="Wages, against the mean of the three")
    ax.xaxis.set_major_formatter(PercentFormatter(1, 0))
    ax.yaxis.set_major_formatter(lambda share, _: f"{share:+.0%}" if round(share, 6) else "equal")
    ax.margins(0.4, 0.3)
    ax.xaxis.set_major_locator(FixedLocator(np.linspace(0, 1, 6).tolist()))
    return ax


def outcomes(claims: pd.DataFrame, ax: Axes, prefix: str = "") -> Axes:
    """A bar for each row of ``claims.csv``: the worlds in which it holds, ties and fails.

    With the prefix "other_", those are the worlds that do not fit the paper.
    """
    counts = pd.DataFrame({outcome: claims[prefix + outcome] for outcome in _OUTCOMES})
    shares = counts.div(counts.sum(axis=1), axis=0)
    starts = shares.cumsum(axis=1) - shares
    for outcome, (colour, _) in _OUTCOMES.items():
        bars = ax.barh(claims.claim, shares[outcome], left=starts[outcome], color=colour)
        bars.set_label(outcome)
        numbers = counts[outcome].astype(str).where(shares[outcome] >= 0.07, "")
        ink = "white" if outcome == "holds" else style.INK
        ax.bar_label(bars, numbers, label_type="center", color=ink, size=9)
    ax.set(xlim=(0, 1), ylim=(len(claims) - 0.4, -0.6), xlabel="Share of the worlds")
    ax.set_xticks([0, 0.25, 0.5, 0.75, 1])
    ax.xaxis.set_major_formatter(PercentFormatter(1, 0))
    ax.tick_params(labelsize=10)
    return ax


def world_map(worlds: pd.DataFrame, claim: Claim, x: str, y: str, ax: Axes) -> Axes:
    """A mark for each world that tests a claim, by two readings that are amounts."""
    found = verdicts.outcomes(claim, worlds[claim.key])
    for outcome, (colour, marker) in _OUTCOMES.items():
        some = worlds.loc[found.index[found == outcome]]
        look: dict = {"marker": marker, "edgecolors": style.INK, "linewidths": 0.3}
        ax.scatter(some[x], some[y], 40, colour, label=outcome, **look)
    ax.set(xscale="log", yscale="log", xlabel=FITTED[x].label, ylabel=FITTED[y].label)
    for axis, factor in ((ax.xaxis, FITTED[x]), (ax.yaxis, FITTED[y])):
        assert isinstance(factor, Amount)
        marks = factor.low, factor.middle, factor.high
        axis.set_ticks(marks, [f"{mark:g}" for mark in marks])
        axis.set_minor_locator(NullLocator())
    return ax


def sensitivity(shifts: pd.DataFrame, ax: Axes | None = None) -> Axes:
    """How far each side of a reading (column) moves each claim's balance (row), from -2 to 2."""
    ax = style.axes(ax, 11, 4.2 + 0.3 * len(shifts))
    shown = shifts.map(lambda value: f"{value:+.1f}" if abs(value) >= 0.35 else "")
    look = {"cmap": _AGAINST_AND_FOR, "vmin": -1.6, "vmax": 1.6, "linewidths": 2}
    key = {
        "label": "Shift in the claim's balance",
        "location": "bottom",
        "shrink": 0.5,
        "pad": 0.02,
    }
    sns.heatmap(shifts, annot=shown, fmt="", annot_kws={"size": 10}, cbar_kws=key, ax=ax, **look)
    ax.xaxis.tick_top()
    ax.set_xticklabels([textwrap.fill(words, 30) for words in shifts.columns], rotation=90)
    ax.tick_params(length=0, labelsize=10)
    ax.set(xlabel="", ylabel="")
    return ax


def savings_by_premium(savings: pd.DataFrame, printed: pd.Series, ax: Axes | None = None) -> Axes:
    """The full model's saving over each rival against the wage premium, and the paper's own."""
    ax = style.axes(ax, 9, 4)
    for name, rows in savings.groupby("method", sort=False):
        look, spread = style.method_style(str(name)), rows.groupby("wage_premium").saving
        ax.plot(spread.mean(), label=f"over {name}, ours", **look)
        band = spread.quantile(0.25), spread.quantile(0.75)
        ax.fill_between(band[0].index, *band, color=look["color"], alpha=0.15, linewidth=0)
        ax.axhline(printed[name], color=look["color"], ls=":", label=f"over {name}, as printed")
    ax.fill_between([], [], color=style.GREY, alpha=0.25, lw=0, label="middle half of instances")
    ax.axhline(0, color=style.INK, linewidth=0.8)
    ax.set(
        xlabel="Level 3's wage, as a multiple of level 1's", ylabel="Cost that the full model saves"
    )
    ax.set_xticks(np.unique(savings.wage_premium))
    ax.yaxis.set_major_formatter(PercentFormatter(1, 0))
    style.legend(ax)
    return ax


def key_drift(histograms: pd.DataFrame, ax: Axes | None = None) -> Axes:
    """For one method's runs: the share of keys in each tenth of [0, 1], as the search goes on."""
    ax = style.axes(ax)
    steps = histograms.groupby(histograms.groupby("seed").cumcount())
    means = steps.mean(numeric_only=True)[steps.size() == histograms.seed.nunique()]
    shares = means.filter(like="bin_").T
    middles = [(n + 0.5) / len(shares) for n in range(len(shares))]
    # An even spread, of a tenth, is in the middle of the scale.
    ax.pcolormesh(
        means.generation, middles, shares.clip(0.05), norm=LogNorm(0.05, 0.2), cmap="cividis"
    )
    ax.set(xlabel="Generation", ylabel="Key", xlim=(0, means.generation.max()))
    return ax
