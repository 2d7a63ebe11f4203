"""Pictures for the replication report."""

import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, LogNorm
from matplotlib.patches import Patch, Rectangle

from skillevo.plots import style

VERDICTS = {
    "replicated": (style.BLUE, "✓"),
    "inconclusive": ("#D9D9D9", "?"),
    "not replicated": (style.RED, "✗"),
}


def intervals(effects: pd.DataFrame, xlabel: str, ax: Axes | None = None) -> Axes:
    """A row for each effect, with its 95% interval, coloured by its verdict if it has one."""
    ax = style.axes(ax, 9, 1.2 + 0.33 * len(effects))
    for row, (_, effect) in enumerate(effects.iterrows()):
        verdict = effect.get("verdict")
        colour = style.GREY if verdict == "inconclusive" else VERDICTS.get(verdict, [style.INK])[0]
        ax.plot([effect.low, effect.high], [row, row], color=colour, linewidth=2)
        ax.plot(effect.effect, row, "o", color=colour)
    ax.axvline(0, color=style.INK, linewidth=0.8)
    ax.set_yticks(range(len(effects)), list(effects.index))
    ax.set(xlabel=xlabel, ylim=(len(effects) - 0.4, -0.6))
    return ax


def verdict_legend(ax: Axes) -> None:
    handles = [Patch(color=colour, label=name) for name, (colour, _) in VERDICTS.items()]
    ax.legend(handles=handles, loc="upper left", bbox_to_anchor=(1, 1))


def verdict_grid(verdicts: pd.DataFrame, effects: pd.DataFrame, ax: Axes | None = None) -> Axes:
    """Verdicts by claim (row) and reading (column). A frame marks a change from column 1."""
    ax = style.axes(ax, 11.5, 1.8 + 0.33 * len(verdicts))
    sns.heatmap(
        verdicts.map(list(VERDICTS).index),
        annot=verdicts.map(lambda verdict: VERDICTS[verdict][1]) + effects.map(" {:+.2f}".format),
        annot_kws={"size": 10},
        fmt="",
        cmap=ListedColormap([colour for colour, _ in VERDICTS.values()]),
        vmin=0,
        vmax=2,
        cbar=False,
        linewidths=3,
        xticklabels=[name.replace(" ", "\n", 1) for name in verdicts.columns],
        ax=ax,
    )
    changed = verdicts.ne(verdicts.iloc[:, 0], axis=0).to_numpy()
    for row, column in zip(*changed.nonzero(), strict=True):
        corner = column + 0.04, row + 0.08
        ax.add_patch(Rectangle(corner, 0.92, 0.84, fill=False, edgecolor=style.INK, linewidth=2.5))
    ax.xaxis.tick_top()
    ax.tick_params(length=0, rotation=0, labelsize=10)
    ax.set(xlabel="", ylabel="")
    verdict_legend(ax)
    return ax


def key_drift(histograms: pd.DataFrame, ax: Axes | None = None) -> Axes:
    """For one method's runs: the share of keys in each tenth of [0, 1], as the search goes on."""
    ax = style.axes(ax)
    steps = histograms.groupby(histograms.groupby("seed").cumcount())
    means = steps.mean(numeric_only=True)[steps.size() == histograms.seed.nunique()]
    shares = means.filter(like="bin_").T
    middles = [(n + 0.5) / len(shares) for n in range(len(shares))]
    ax.pcolormesh(
        means.generation, middles, shares.clip(lower=0.01), norm=LogNorm(0.01, 1), cmap="cividis"
    )
    ax.set(xlabel="Generation", ylabel="Key", xlim=(0, means.generation.max()))
    return ax
