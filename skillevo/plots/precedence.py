"""A project type's network of activities, laid out in columns so that no arc crosses a box."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from skillevo.model.graphs import earliest_finishes
from skillevo.model.instance import Instance, ProjectType
from skillevo.plots import style

Slot = tuple[str, int]  # an activity and a column: its box, or further right a lane for its arcs

_HALF = 0.29  # of a box's width and height
_BOX_ROOM, _LANE_ROOM = 0.8, 0.2
_SWEEPS = 8


def network(instance: Instance, kind: ProjectType, ax: Axes | None = None) -> Axes:
    """Activities from left to right in precedence, each with its duration and a dot per worker."""
    before = {activity.name: activity.predecessors for activity in kind.activities}
    column = earliest_finishes(dict.fromkeys(before, 1), before)
    height = _heights(before, column)
    reach = max(map(abs, height.values())) + _BOX_ROOM / 2
    columns = max(column.values())
    ax = style.axes(ax, min(12, 2.5 + 1.7 * columns), 0.8 + 1.7 * reach)
    arrow = {"arrowstyle": "-|>", "color": style.GREY, "shrinkA": 0, "shrinkB": 0, "linewidth": 1}
    for activity in kind.activities:
        x, y = column[activity.name], height[activity.name, column[activity.name]]
        corner = x - _HALF, y - _HALF
        ax.add_patch(Rectangle(corner, 2 * _HALF, 2 * _HALF, fill=False, edgecolor=style.INK))
        label = style.literal(f"{activity.name} ({activity.duration})")
        ax.text(x, y - 0.1, label, ha="center", va="center", size=10)
        for name in activity.predecessors:
            lane = range(column[name], x)
            _, *path = [(c + side * _HALF, height[name, c]) for c in lane for side in (-1, 1)]
            ax.plot(*zip(*path, strict=True), color=style.GREY, linewidth=1)
            ax.annotate("", (x - _HALF, y), path[-1], arrowprops=arrow)
        crew = [i for i, s in enumerate(instance.skills) for _ in range(activity.demand.get(s, 0))]
        spots = x + 0.52 / max(9, len(crew)) * (np.arange(len(crew)) - (len(crew) - 1) / 2)
        colours = [style.skill_style(index)["facecolor"] for index in crew]
        ax.scatter(spots, [y + 0.15] * len(crew), s=30, color=colours or None, linewidths=0)
    ax.set(xlim=(0.5, columns + 0.5), ylim=(reach, -reach))
    ax.set_title(style.literal(f"Type {kind.name}: activity (base duration), a dot per worker"))
    ax.axis("off")
    style.skill_legend(ax, instance.skills)
    return style.finished(ax)


def _heights(before: Mapping[str, Sequence[str]], column: Mapping[str, int]) -> dict[Slot, float]:
    """Sugiyama's method. An arc that skips a column gets a slot of its own there.

    Each column is sorted by the mean height of its neighbours, from the left and from the right in
    turn, and the order with the fewest crossings is kept.
    """
    links: dict[tuple[Slot, Slot], None] = {}
    for name, predecessors in before.items():
        for other in predecessors:
            lane = [(other, c) for c in range(column[other], column[name])]
            links |= dict.fromkeys(pairwise([*lane, (name, column[name])]))
    neighbours: dict[tuple[Slot, int], list[Slot]] = defaultdict(list)
    for left, right in links:
        neighbours[right, -1].append(left)
        neighbours[left, 1].append(right)
    height = dict.fromkeys([*column.items(), *(right for _, right in links)], 0.0)
    tried = []
    for side in (-1, 1) * _SWEEPS:
        for number in sorted(set(column.values()), reverse=side > 0):
            pull = {
                slot: np.mean([height[other] for other in neighbours[slot, side] or [slot]])
                for slot in height
                if slot[1] == number
            }
            slots = sorted(pull, key=lambda slot: (round(pull[slot], 9), height[slot]))
            room = np.array([_BOX_ROOM if column[n] == c else _LANE_ROOM for n, c in slots])
            height |= zip(slots, (room.cumsum() - room / 2 - room.sum() / 2).tolist(), strict=True)
        tried.append(dict(height))

    def crossings(height: dict[Slot, float]) -> int:
        gap, start, end = np.reshape([(a[1], height[a], height[b]) for a, b in links], (-1, 3)).T
        swapped = (start[:, None] < start) & (end[:, None] > end)
        return int((swapped & (gap[:, None] == gap)).sum())

    return min(tried, key=crossings)
