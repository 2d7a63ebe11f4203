"""A project type's network of activities, laid out in columns so that no arc crosses a box."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from skillevo.model.graphs import earliest_finishes
from skillevo.model.instance import Instance, ProjectType
from skillevo.plots import style

# A node is an activity and a column: the activity's box, or further right a lane for its arcs.
Node = tuple[str, int]

_HALF_BOX = 0.29
_BOX_ROOM, _LANE_ROOM = 0.8, 0.2
_SWEEPS = 8
_DOTS_IN_A_ROW = 9


def network(instance: Instance, kind: ProjectType, ax: Axes | None = None) -> Axes:
    """Draw activities in order of precedence, each with its duration and a dot per worker.

    Parameters
    ----------
    instance, kind
        A line, and one of its project types, such as ``instance.projects[0]``.
    ax
        Where to draw. The default is a new figure.

    Returns
    -------
    Axes
    """
    before = {activity.name: activity.predecessors for activity in kind.activities}
    column = earliest_finishes(dict.fromkeys(before, 1), before)
    height = _heights(before, column)
    reach = max(map(abs, height.values())) + _BOX_ROOM / 2
    columns = max(column.values())
    ax = style.axes(ax, min(12, 2.5 + 1.7 * columns), 0.8 + 1.7 * reach)
    arrow = {"arrowstyle": "-|>", "color": style.GREY, "shrinkA": 0, "shrinkB": 0, "linewidth": 1}
    for activity in kind.activities:
        x, y = column[activity.name], height[activity.name, column[activity.name]]
        corner = x - _HALF_BOX, y - _HALF_BOX
        ax.add_patch(
            Rectangle(corner, 2 * _HALF_BOX, 2 * _HALF_BOX, fill=False, edgecolor=style.INK)
        )
        label = style.literal(f"{activity.name} ({activity.duration})")
        ax.text(x, y - 0.1, label, ha="center", va="center", size=10)
        for name in activity.predecessors:
            # An arc starts at the right edge of its box, and is horizontal within each column.
            path = [(column[name] + _HALF_BOX, height[name, column[name]])]
            for between in range(column[name] + 1, x):
                lane = height[name, between]
                path += [(between - _HALF_BOX, lane), (between + _HALF_BOX, lane)]
            ax.plot(*zip(*path, strict=True), color=style.GREY, linewidth=1)
            ax.annotate("", (x - _HALF_BOX, y), path[-1], arrowprops=arrow)
        colours = []
        for index, skill in enumerate(instance.skills):
            colours += [style.skill_style(index)["facecolor"]] * activity.demand.get(skill, 0)
        _draw_crew(colours, x, y + 0.15, ax)
    ax.set(xlim=(0.5, columns + 0.5), ylim=(reach, -reach))
    ax.set_title(style.literal(f"Type {kind.name}: activity (base duration), a dot per worker"))
    ax.axis("off")
    style.skill_legend(ax, instance.skills)
    return style.finished(ax)


def _draw_crew(colours: Sequence[str], x: float, y: float, ax: Axes) -> None:
    """A dot for each worker, around a point. A large crew has two rows of smaller dots."""
    crew = len(colours)
    rows = 1 if crew <= _DOTS_IN_A_ROW else 2
    column, row = np.divmod(np.arange(crew), rows)
    columns = math.ceil(crew / rows)
    across = x + 0.52 / max(_DOTS_IN_A_ROW, columns) * (column - (columns - 1) / 2)
    down = y + 0.11 * (row - (rows - 1) / 2)
    ax.scatter(across, down, s=30 if rows == 1 else 20, color=colours or None, linewidths=0)


def _heights(before: Mapping[str, Sequence[str]], column: Mapping[str, int]) -> dict[Node, float]:
    """Sugiyama's method. An arc that skips a column gets a node of its own there.

    Each column is sorted by the mean height of its neighbours, from the left and from the right in
    turn, and the order with the fewest crossings is kept.
    """
    links: dict[tuple[Node, Node], None] = {}
    for name, predecessors in before.items():
        for other in predecessors:
            lane = [(other, between) for between in range(column[other], column[name])]
            links |= dict.fromkeys(pairwise([*lane, (name, column[name])]))
    # A node's neighbours are listed by side, which is -1 for the left and 1 for the right.
    neighbours: dict[tuple[Node, int], list[Node]] = defaultdict(list)
    for left, right in links:
        neighbours[right, -1].append(left)
        neighbours[left, 1].append(right)
    height = dict.fromkeys([*column.items(), *(right for _, right in links)], 0.0)
    tried = []
    for side in (-1, 1) * _SWEEPS:
        for number in sorted(set(column.values()), reverse=side > 0):
            pull = {
                node: np.mean([height[other] for other in neighbours[node, side] or [node]])
                for node in height
                if node[1] == number
            }
            nodes = sorted(pull, key=lambda node: (round(pull[node], 9), height[node]))
            is_box = [column[name] == number for name, _ in nodes]
            room = np.where(is_box, _BOX_ROOM, _LANE_ROOM)
            height |= zip(nodes, (room.cumsum() - room / 2 - room.sum() / 2).tolist(), strict=True)
        tried.append(dict(height))

    def crossings(height: dict[Node, float]) -> int:
        segments = [(left[1], height[left], height[right]) for left, right in links]
        columns, start, end = np.reshape(segments, (-1, 3)).T
        swapped = (start[:, None] < start) & (end[:, None] > end)
        return int((swapped & (columns[:, None] == columns)).sum())

    return min(tried, key=crossings)
