"""One pick as one picture, sized for a projector."""

import io
import textwrap
from collections.abc import Collection, Sequence
from itertools import accumulate, takewhile

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from PIL import Image

from skillevo.display import key_rows
from skillevo.model.instance import Instance
from skillevo.model.plan import Plan, makespan
from skillevo.paper.chromosome import Chromosome
from skillevo.paper.decoder import Pick
from skillevo.plots import style
from skillevo.plots.plans import draw_schedule
from skillevo.teaching.explain import arithmetic, question, reason, shares

_MOST_COLUMNS = 8
_PASSES = {"activity": "Pass 1: order", "skill": "Pass 2: skills", "worker": "Pass 3: workers"}

Cell = tuple[int, int]


def draw_frame(
    instance: Instance, chromosome: Chromosome, plan: Plan, picks: Sequence[Pick], index: int
) -> Figure:
    """The state after ``picks[index]``, where ``picks`` are those of one project."""
    pick, made = picks[index], picks[: index + 1]
    figure = style.Picture(figsize=(12, 6), dpi=100)
    figure.set_layout_engine("none")
    title = f"Pick {index + 1} of {len(picks)}  ·  {_PASSES[pick.kind]}  ·  {pick.mode} mode"
    figure.text(0.02, 0.95, title, size=17, weight="bold", va="center")
    trainees = ", ".join(f"{worker} → {target}" for worker, target in plan.direction.items())
    direction = textwrap.shorten(f"Direction: {trainees or 'none'}", 44, placeholder=" …")
    figure.text(0.98, 0.95, style.literal(direction), size=14, ha="right", va="center")

    heads = {p.column: f"{p.activity[:4]}: {p.chosen[:4]}" for p in made if p.kind == "skill"}
    draw_keys(
        figure.add_axes((0.02, 0.54, 0.5, 0.36)),
        chromosome.keys[pick.project],
        lit=[(pick.row, pick.column)],
        used=[(p.row, p.column) for p in made],
        feet=heads,
    )
    _draw_choice(figure.add_axes((0.56, 0.54, 0.42, 0.36)), pick)
    sentence = "\n".join(textwrap.wrap(reason(pick), 100, max_lines=2, placeholder=" …"))
    figure.text(0.02, 0.485, style.literal(sentence), size=15, va="center", color=style.BLUE)
    _draw_progress(figure.add_axes((0.09, 0.1, 0.62, 0.33)), instance, plan, picks, index)
    return figure


def draw_chromosome(instance: Instance, chromosome: Chromosome) -> Figure:
    """The direction and the first project's keys, as in Figure 1."""
    figure = style.Picture(figsize=(8, 3.4), layout="constrained")
    top, block = figure.subplots(2, 1, height_ratios=[1, 2.6])
    for column, (worker, number) in enumerate(
        zip(instance.workers, chromosome.direction, strict=True)
    ):
        top.add_patch(Rectangle((column - 0.5, -0.5), 1, 1, facecolor="white", edgecolor="#CCCCCC"))
        top.text(column, 0, str(number), ha="center", va="center", size=14)
        top.text(
            column,
            -0.85,
            style.literal(worker.name),
            ha="center",
            va="center",
            size=14,
            color=style.GREY,
        )
    top.text(-0.6, 0, "direction", ha="right", va="center", size=14)
    top.set(xlim=(-1.85, max(6, len(instance.workers)) - 0.45), ylim=(0.9, -1.2))
    top.axis("off")
    draw_keys(block, chromosome.keys[0])
    return figure


def draw_keys(
    ax: Axes,
    block: np.ndarray,
    lit: Collection[Cell] = (),
    used: Collection[Cell] = (),
    feet: dict[int, str] | None = None,
    size: float = 14,
) -> None:
    """A block of keys as a grid. A wide one shows the columns around the first lit key."""
    rows, columns = block.shape
    centre = min((column for _, column in lit), default=0)
    first = max(0, min(centre - _MOST_COLUMNS // 2, columns - _MOST_COLUMNS))
    shown = range(first, min(columns, first + _MOST_COLUMNS))
    size *= min(1, 6.3 / len(shown), 6 / rows)
    centred: dict = {"ha": "center", "va": "center", "size": size}
    for column in shown:
        ax.text(column, -0.85, str(column + 1), color=style.GREY, **centred)
        ax.text(column, rows - 0.1, style.literal((feet or {}).get(column, "")), **centred)
        for row in range(rows):
            active = (row, column) in lit
            fill = style.YELLOW if active else style.PALE if (row, column) in used else "white"
            edge: dict = {"edgecolor": style.INK if active else "#CCCCCC", "zorder": 1 + active}
            ax.add_patch(Rectangle((column - 0.5, row - 0.5), 1, 1, facecolor=fill, **edge))
            ax.text(column, row, f"{block[row, column]:.4f}", **centred)
    for row, name in enumerate(key_rows(rows) + ["staffs"] * bool(feet)):
        ax.text(first - 0.6, min(row, rows - 0.1), name, **{**centred, "ha": "right"})
    ax.set(xlim=(first - 1.85, first + max(6, len(shown)) - 0.45), ylim=(rows + 0.3, -1.2))
    ax.axis("off")


def _draw_choice(ax: Axes, pick: Pick) -> None:
    """The candidates as a bar from 0 to 1, with the key as its pointer."""
    ax.text(
        0,
        0.93,
        style.literal(textwrap.shorten(question(pick), 46, placeholder=" …")),
        size=15,
        va="center",
    )
    ax.text(0.5, 0.02, arithmetic(pick), size=18, ha="center", family="DejaVu Sans Mono")
    widths = shares(pick)
    for position, (end, width) in enumerate(zip(accumulate(widths), widths, strict=True)):
        if width:
            name = pick.candidates[position]
            fill = style.YELLOW if name == pick.chosen else style.PALE
            ax.add_patch(
                Rectangle((end - width, 0.3), width, 0.27, facecolor=fill, edgecolor=style.INK)
            )
            room = max(2, int(width * 38))
            under = f"gap {pick.gaps[position]:.2g}" if any(pick.gaps) else f"no. {position + 1}"
            label = style.labels([name], max(room, 3))[0] + f"\n{under}" * (len(under) <= room)
            ax.text(
                end - width / 2, 0.43, label, ha="center", va="center", size=14 if room > 3 else 10
            )
    if pick.candidates:
        total = sum(pick.gaps) or 1
        pointer = f"pointer {pick.key * total:.3g}" if any(pick.gaps) else f"key {pick.key:.4f}"
        ax.plot([pick.key], [0.62], "v", color=style.RED, markersize=15, clip_on=False)
        ax.text(
            np.clip(pick.key, 0.16, 0.84),
            0.7,
            pointer,
            ha="center",
            size=14,
            color=style.RED,
        )
        for end in (0, 1):
            ax.text(
                end, 0.27, f"{end * total:.3g}", ha="center", va="top", size=12, color=style.GREY
            )
    if skipped := [n for n, width in zip(pick.candidates, widths, strict=True) if not width]:
        note = textwrap.shorten(f"no gap: {', '.join(skipped)}", 40, placeholder=" …")
        ax.text(0.5, 0.27, style.literal(note), ha="center", va="top", size=13, color="#555555")
    ax.set(xlim=(-0.01, 1.01), ylim=(0, 1))
    ax.axis("off")


def _draw_progress(
    ax: Axes, instance: Instance, plan: Plan, picks: Sequence[Pick], index: int
) -> None:
    """The Gantt chart of the activities whose crews are complete, and the order so far."""
    pick, whole = picks[index], plan.projects[picks[index].project]
    pending = {p.activity for p in picks[index + 1 :]}
    placed = list(takewhile(lambda item: item.activity not in pending, whole))
    paid = {name for item in whole for name in item.crew}
    workers = [w.name for w in instance.workers if w.name in paid or len(instance.workers) <= 6]
    deadline = instance.projects[pick.project].deadline
    horizon = max(makespan(whole), min(deadline, 2 * makespan(whole)))
    size = min(14, 100 / max(1, len(workers)))
    draw_schedule(ax, instance, placed, workers, deadline, horizon, size)
    ax.set_yticklabels(style.labels(workers, 9), size=size)
    ax.tick_params(axis="x", labelsize=13)
    ax.xaxis.label.set_fontsize(13)
    ax.spines[["top", "right"]].set_visible(False)
    style.skill_legend(ax, instance.skills, fontsize=13 if len(instance.skills) < 7 else 8)

    style.finished(ax)

    made = picks[: index + 1]
    order = ", ".join(p.chosen for p in made if p.kind == "activity")
    crew = ", ".join(p.chosen for p in made if p.kind == "worker" and p.activity == pick.activity)
    lines = [
        f"Order: {order}",
        *([f"Crew of {pick.activity}: {crew}"] if pick.kind == "worker" else []),
    ]
    wrapped = (textwrap.fill(line, 16, max_lines=3, placeholder=" …") for line in lines)
    ax.text(
        1.21, 0.93, style.literal("\n\n".join(wrapped)), transform=ax.transAxes, va="top", size=14
    )


def png(figure: Figure) -> bytes:
    """A figure as a PNG of few colours, which keeps a notebook of many frames small."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    buffer = io.BytesIO()
    image.quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(buffer, "PNG")
    return buffer.getvalue()
