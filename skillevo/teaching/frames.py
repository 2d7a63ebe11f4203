"""One pick as one picture, sized for a projector."""

import io
import textwrap
from collections.abc import Collection
from itertools import accumulate
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from PIL import Image

from skillevo.display import key_rows
from skillevo.model.instance import Instance
from skillevo.paper.chromosome import Chromosome
from skillevo.paper.decoder import Pick
from skillevo.plots import style
from skillevo.plots.plans import draw_schedule
from skillevo.teaching.explain import arithmetic, digits, key_text, options, reason
from skillevo.teaching.walkthrough import Walkthrough

_DIM, _RULE = "#555555", "#CCCCCC"
_MOST_KEY_COLUMNS = 8
_MOST_TABLE_ROWS = 6

Cell = tuple[int, int]


def draw_frame(walk: Walkthrough, index: int, answer: bool) -> Figure:
    """The question of ``walk.picks[index]``, beside the tables that it needs, and its answer."""
    pick = walk.picks[index]
    made = walk.picks[: index + 1] if answer else walk.picks[:index]
    figure = style.Picture(figsize=(12.8, 7.2), dpi=100)
    figure.set_layout_engine("none")
    figure.text(0.02, 0.965, walk.heading(index), size=15, va="center", color=_DIM)
    _write(figure, 0.915, walk.question(index), 85, size=18, weight="bold")
    _write(figure, 0.865, walk.so_far(index), 105, size=15)
    draw_keys(
        figure.add_axes((0.02, 0.54, 0.52, 0.29)),
        walk.keys,
        lit=[(pick.row, pick.column)],
        used=[(other.row, other.column) for other in made],
        purposes={
            other.column: f"{other.chosen[:4]} of {other.activity[:3]}"
            for other in made
            if other.kind == "skill"
        },
    )
    if answer:
        _draw_choice(figure.add_axes((0.58, 0.55, 0.4, 0.28)), pick)
        _write(figure, 0.5, reason(pick), 112, most_lines=2, size=14, color=style.BLUE)
    else:
        figure.text(0.78, 0.69, "?", size=60, ha="center", va="center", color=style.GREY)
    _draw_table(figure.add_axes((0.02, 0.27, 0.5, 0.19)), walk.activities, [pick.activity])
    _draw_table(figure.add_axes((0.02, 0.01, 0.5, 0.24)), walk.workers, pick.candidates)
    _draw_chart(figure.add_axes((0.63, 0.09, 0.27, 0.34)), walk, len(made))
    return figure


def _write(
    figure: Figure, y: float, text: str, width: int, most_lines: int = 1, **look: Any
) -> None:
    lines = textwrap.wrap(text, width, max_lines=most_lines, placeholder=" …")
    figure.text(0.02, y, style.literal("\n".join(lines)), va="center", **look)


def _draw_table(ax: Axes, table: pd.DataFrame, wanted: Collection[str]) -> None:
    """A long table shows the rows that are wanted, and a wide one shrinks."""
    rows = table.astype(str).to_numpy().tolist()
    shown = sorted(rows, key=lambda row: row[0] not in wanted)[:_MOST_TABLE_ROWS]
    lines = [list(table.columns), *(row for row in rows if row in shown)]
    if len(shown) < len(rows):
        lines.append(["…"] * len(table.columns))
    widths = [2 + min(22, max(map(len, column))) for column in zip(*lines, strict=True)]
    size = 13 * min(1, 56 / sum(widths), ax.get_position().height * 30 / len(lines))
    for y, line in enumerate(lines):
        weight = "bold" if y == 0 else "normal"
        labels = style.labels(line, 22)
        for label, end, width in zip(labels, accumulate(widths), widths, strict=True):
            ax.text(end - width / 2, y, label, ha="center", va="center", size=size, weight=weight)
    ax.plot([0, sum(widths)], [0.5, 0.5], color=style.INK, linewidth=0.8)
    ax.set(xlim=(0, max(56, sum(widths))), ylim=(len(lines) - 0.5, -0.5))
    ax.axis("off")


def draw_chromosome(instance: Instance, chromosome: Chromosome) -> Figure:
    """The direction and the first project's keys, as in Figure 1, for a journal's column."""
    size = style.PRINT_POINTS
    figure = style.Picture((style.COLUMN_WIDTH, 1.75), style.PRINT_DPI, layout="constrained")
    top, block = figure.subplots(2, 1, height_ratios=[1, 2.6])
    centred: dict = {"ha": "center", "va": "center", "size": size}
    for column, worker in enumerate(instance.workers):
        top.add_patch(Rectangle((column - 0.5, -0.5), 1, 1, facecolor="white", edgecolor=_RULE))
        top.text(column, 0, str(chromosome.direction[column]), **centred)
        top.text(column, -0.95, style.literal(worker.name), color=_DIM, **centred)
    top.text(-0.6, 0, "direction", ha="right", va="center", size=size)
    top.set(xlim=(-1.85, max(6, len(instance.workers)) - 0.45), ylim=(0.7, -1.3))
    top.axis("off")
    draw_keys(block, chromosome.keys[0], size=size)
    block.text(-0.6, -0.95, "stage", ha="right", va="center", size=size, color=_DIM)
    block.set_ylim(bottom=len(chromosome.keys[0]) - 0.4)
    return figure


def draw_keys(
    ax: Axes,
    block: np.ndarray,
    lit: Collection[Cell] = (),
    used: Collection[Cell] = (),
    purposes: dict[int, str] | None = None,
    size: float = 14,
) -> None:
    """A block of keys as a grid. A wide one shows the columns around the first lit key.

    Parameters
    ----------
    lit, used
        The keys to show in yellow and in grey, as (row, column).
    purposes
        What to write under some of the columns.
    """
    rows, columns = block.shape
    centre = min((column for _, column in lit), default=0)
    first = max(0, min(centre - _MOST_KEY_COLUMNS // 2, columns - _MOST_KEY_COLUMNS))
    shown = range(first, min(columns, first + _MOST_KEY_COLUMNS))
    size *= min(1, 6.3 / len(shown), 6 / rows)
    centred: dict = {"ha": "center", "va": "center"}
    for column in shown:
        ax.text(column, -0.95, str(column + 1), color=_DIM, size=size, **centred)
        if purposes and column in purposes:
            purpose = style.literal(purposes[column])
            ax.text(column, rows - 0.1, purpose, size=0.85 * size, **centred)
        for row in range(rows):
            box = Rectangle((column - 0.5, row - 0.5), 1, 1, facecolor="white", edgecolor=_RULE)
            if (row, column) in lit:
                box.set(facecolor=style.YELLOW, edgecolor=style.INK, zorder=2)
            elif (row, column) in used:
                box.set(facecolor=style.PALE)
            ax.add_patch(box)
            ax.text(column, row, f"{block[row, column]:.4f}", size=size, **centred)
    for row, name in enumerate(key_rows(rows)):
        ax.text(first - 0.6, row, name, ha="right", va="center", size=size)
    if purposes is not None:
        ax.text(first - 0.6, rows - 0.1, "is for", ha="right", va="center", size=size)
    ax.set(xlim=(first - 1.85, first + max(6, len(shown)) - 0.45), ylim=(rows + 0.3, -1.2))
    ax.axis("off")


def _draw_choice(ax: Axes, pick: Pick) -> None:
    """The candidates' shares of the line from 0 to 1, with the key as a pointer."""
    ax.text(0.5, 0.03, arithmetic(pick), size=17, ha="center", family="DejaVu Sans Mono")
    start = 0.0
    for option in options(pick):
        fill = style.YELLOW if option.chosen else style.PALE
        ax.add_patch(
            Rectangle((start, 0.35), option.share, 0.33, facecolor=fill, edgecolor=style.INK)
        )
        room = max(3, int(option.share * 38))
        (label,) = style.labels([option.name], room)
        if len(option.note) <= room:
            label += f"\n{option.note}"
        size = 14 if room > 3 else 10
        ax.text(start + option.share / 2, 0.51, label, ha="center", va="center", size=size)
        start += option.share
    if pick.candidates:
        total = sum(pick.gaps) or 1
        pointer = f"key {key_text(pick)}"
        if any(pick.gaps):
            pointer = f"pointer {pick.key * total:.{digits(pick)}g}"
        ax.plot([pick.key], [0.74], "v", color=style.RED, markersize=15, clip_on=False)
        ax.text(np.clip(pick.key, 0.16, 0.84), 0.84, pointer, ha="center", size=14, color=style.RED)
        for end in (0, 1):
            ax.text(end, 0.32, f"{end * total:.3g}", ha="center", va="top", size=12, color=_DIM)
    ax.set(xlim=(-0.01, 1.01), ylim=(0, 1))
    ax.axis("off")


def _draw_chart(ax: Axes, walk: Walkthrough, picks_made: int) -> None:
    """The Gantt chart of the activities whose times are settled."""
    instance = walk.instance
    size = min(14, 100 / max(1, len(walk.rows)))
    placed = [item for item in walk.schedule if walk.placed_by[item.activity] < picks_made]
    draw_schedule(
        ax, instance, placed, walk.rows, instance.projects[0].deadline, walk.horizon, size
    )
    ax.set_yticklabels(style.labels(walk.rows, 9), size=size)
    ax.tick_params(axis="x", labelsize=13)
    ax.xaxis.label.set_fontsize(13)
    ax.spines[["top", "right"]].set_visible(False)
    style.skill_legend(ax, instance.skills, fontsize=12 if len(instance.skills) < 7 else 8)
    style.finished(ax)


def png(figure: Figure) -> bytes:
    """A figure as a PNG of few colours, which keeps a notebook of many frames small."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    buffer = io.BytesIO()
    image.quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(buffer, "PNG")
    return buffer.getvalue()
