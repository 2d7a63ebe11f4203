"""The stepper as HTML. It reads as plain questions and answers if a viewer strips its styles."""

from collections.abc import Iterator
from html import escape
from importlib.resources import files

from skillevo import display
from skillevo.paper.decoder import Pick
from skillevo.plots.plans import activity_marks
from skillevo.plots.style import skill_style
from skillevo.teaching.explain import arithmetic, options, reason
from skillevo.teaching.walkthrough import Walkthrough

_TICKS = 8  # at most, on the time axis


def stepper_html(walk: Walkthrough) -> str:
    style, script = (
        files("skillevo.teaching").joinpath(f"stepper.{kind}").read_text("utf-8")
        for kind in ("css", "js")
    )
    panels = [
        ("keys", "The keys", _keys(walk)),
        (
            "activities",
            "Activities, and the workers they need",
            display.table(walk.activities, None),
        ),
        ("workers", "Workers, and their efficiencies", display.table(walk.workers, None)),
        ("picks", "Work out each pick, and then unfold it", "".join(_picks(walk))),
        ("chart", "The schedule", "".join(_chart(walk))),
    ]
    body = "".join(
        f'<div class="st-panel st-{name}"><div class="st-caption">{caption}</div>{content}</div>'
        for name, caption, content in panels
    )
    return display.as_text(
        f'<style>{style}</style><div class="stepper">{body}</div><script>{script}</script>'
    )


def _keys(walk: Walkthrough) -> str:
    heads = "".join(f"<th>{column + 1}</th>" for column in range(walk.keys.shape[1]))
    rows = [
        f"<tr><th>{name}</th>{''.join(f'<td>{key:.4f}</td>' for key in row)}</tr>"
        for name, row in zip(display.key_rows(len(walk.keys)), walk.keys, strict=True)
    ]
    feet = "".join(
        f'<td data-after="{index}">{escape(pick.chosen)} of {escape(pick.activity)}</td>'
        for index, pick in enumerate(walk.picks)
        if pick.kind == "skill"
    )
    return (
        f"<table><thead><tr><th>column</th>{heads}</tr></thead>"
        f"<tbody>{''.join(rows)}<tr><th>is for</th>{feet}</tr></tbody></table>"
    )


def _picks(walk: Walkthrough) -> Iterator[str]:
    for index, pick in enumerate(walk.picks):
        yield (
            f'<details data-row="{pick.row}" data-column="{pick.column}"><summary>'
            f'<span class="st-heading">{walk.heading(index)}.</span> '
            f"<b>{escape(walk.question(index))}</b> <span>{escape(walk.so_far(index))}</span>"
            f'</summary>{_bar(pick)}<div class="st-sum">{arithmetic(pick)}</div>'
            f"<div>{escape(reason(pick))}</div></details>"
        )


def _bar(pick: Pick) -> str:
    """The candidates' shares of the line from 0 to 1, with the key as a pointer."""
    if not pick.candidates:
        return ""
    parts = "".join(
        f'<span class="{"st-chosen" * option.chosen}" style="width:{option.share:.2%}">'
        f"{escape(option.name)} <small>({option.note})</small> </span>"
        for option in options(pick)
    )
    return f'<div class="st-bar">{parts}<i style="left:{pick.key:.2%}"></i></div>'


def _chart(walk: Walkthrough) -> Iterator[str]:
    marks, end = activity_marks(walk.schedule), walk.horizon
    for name in walk.rows:
        yield f'<div class="st-row"><span>{escape(name)}</span> <span class="st-lane">'
        for item in (item for item in walk.schedule if name in item.crew):
            skill = item.crew[name]
            fill = skill_style(walk.instance.skills.index(skill))["facecolor"]
            place = f"left:{item.start / end:.2%};width:{(item.finish - item.start) / end:.2%}"
            yield (
                f'<span data-after="{walk.placed_by[item.activity]}" '
                f'style="{place};background:{fill}">{escape(skill)} of '
                f"{escape(marks[item.activity])}"
                f'<span class="st-plain"> from {item.start} to {item.finish}; </span></span>'
            )
        yield "</span></div>"
    ticks = "".join(
        f'<span style="left:{time / end:.2%}" data-time="{time}"></span>'
        for time in range(0, end, -(-end // _TICKS))
    )
    yield f'<div class="st-row st-axis"><span></span><span class="st-lane">{ticks}</span></div>'
