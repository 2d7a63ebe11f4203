"""The decoder's picks in words and in tables."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

import pandas as pd

from skillevo.display import key_rows
from skillevo.model.instance import Instance
from skillevo.model.learning import Workforce
from skillevo.model.plan import learn_from, makespan, project_cost
from skillevo.paper.chromosome import Chromosome
from skillevo.paper.decoder import Kind, Pick, key_range, key_shares, plain_pick, trace

_NOISE = 1e-13  # Sums of gaps that differ by less than this are equal.


def key_text(pick: Pick) -> str:
    """The key to four decimals, or to more if rounding would seem to change the pick."""
    low, high = key_range(pick, pick.chosen) if pick.candidates else (0, 1)
    for digits in range(4, 18):
        text = f"{pick.key:.{digits}f}"
        if low < float(text) <= high or float(text) == pick.key:
            return text
    return repr(pick.key)


def digits(pick: Pick) -> int:
    """The significant digits with which a roulette's gaps and pointer show who is picked."""
    if not any(pick.gaps):
        return 3
    exact = pick.key * sum(pick.gaps)
    for count in range(3, 12):
        pointer, *gaps = (float(f"{value:.{count}g}") for value in (exact, *pick.gaps))
        edges = [0, *accumulate(gaps)]
        low, high = edges[pick.candidates.index(pick.chosen) :][:2]
        is_above = low == 0 or pointer > low + _NOISE
        is_below = high == edges[-1] or pointer < high - _NOISE
        is_on_the_edge = abs(exact - high) + abs(pointer - high) < _NOISE
        if is_above and (is_below or is_on_the_edge):
            return count
    return 12


class Option(NamedTuple):
    """A candidate's part of the line from 0 to 1, and what to write on it."""

    name: str
    note: str
    share: float
    chosen: bool


def options(pick: Pick) -> list[Option]:
    """The candidates whom some key would pick, from left to right."""
    return [
        Option(
            f"activity {name}" if pick.kind == "activity" else name,
            f"gap {pick.gaps[index]:.{digits(pick)}g}" if any(pick.gaps) else _nth(index + 1),
            share,
            name == pick.chosen,
        )
        for index, (name, share) in enumerate(zip(pick.candidates, key_shares(pick), strict=True))
        if share
    ]


def question(pick: Pick) -> str:
    """What a pick decides, as a question."""
    if pick.kind == "activity":
        return "Which activity comes next?"
    if pick.kind == "skill":
        return f"Which skill of activity {pick.activity} takes column {pick.column + 1}?"
    return f"Who does {pick.skill} in activity {pick.activity}?"


def newcomer(pick: Pick) -> str:
    """What a pick adds. A repair moves a member first, and ends with the worker who joins."""
    return pick.moves[-1][0] if pick.moves else pick.chosen


def arithmetic(pick: Pick) -> str:
    """The sum that settles a pick."""
    if pick.moves:
        return "no candidate: repair"
    if any(pick.gaps):
        total, form = sum(pick.gaps), f".{digits(pick)}g"
        return f"pointer = {key_text(pick)} x {total:{form}} = {pick.key * total:{form}}"
    count = len(pick.candidates)
    position = plain_pick(pick.key, count)
    product = f"ceil({key_text(pick)} x {count})"
    return f"{product} = {position}" if pick.key else f"max(1, {product}) = 1"


def reason(pick: Pick) -> str:
    """Explain why a pick fell as it did.

    Parameters
    ----------
    pick
        One of the picks that ``trace`` returns.

    Returns
    -------
    str
        One sentence.

    Examples
    --------
    >>> from skillevo import example_chromosome, example_instance, trace
    >>> plan, picks = trace(example_instance(), example_chromosome())
    >>> reason(picks[0])
    'Activities 1 and 2 are ready, and the key takes the 2nd: activity 2.'
    """
    if pick.moves:
        chain = ", and ".join(f"{name} takes {skill}" for name, skill in pick.moves)
        return f"Everyone who holds {pick.skill} is already in this crew, so {chain}."
    trainees = [name for name, gap in zip(pick.candidates, pick.gaps, strict=False) if gap]
    if len(trainees) == 1:
        return (
            f"Of the candidates, only {pick.chosen} is below target in {pick.skill}, so any key "
            "picks them."
        )
    if trainees:
        return (
            f"{listed(trainees)} are below target in {pick.skill}, so they share the line in "
            f"proportion to their gaps, and the pointer lands on {pick.chosen}."
        )
    chosen = f"activity {pick.chosen}" if pick.kind == "activity" else pick.chosen
    if len(pick.candidates) == 1:
        state = "ready" if pick.kind == "activity" else "left"
        return f"Only {chosen} is {state}, so the key does not matter."
    names = listed(pick.candidates)
    if pick.kind == "activity":
        lead = f"Activities {names} are ready"
    elif pick.kind == "skill":
        lead = f"Activity {pick.activity} still needs {names}"
    elif pick.gaps:
        lead = f"{names} could do {pick.skill}, none of them has a gap"
    else:
        lead = f"{names} could do {pick.skill}"
    position = _nth(pick.candidates.index(pick.chosen) + 1)
    return f"{lead}, and the key takes the {position}: {chosen}."


def worked(pick: Pick) -> str:
    """A pick's arithmetic and its reason, together."""
    return f"{arithmetic(pick)}. {reason(pick)}"


def _nth(number: int) -> str:
    if number % 100 in (11, 12, 13):
        return f"{number}th"
    return str(number) + {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")


def picks_table(picks: Iterable[Pick], kind: Kind) -> pd.DataFrame:
    """Tabulate the picks of one kind, as in the paper's Tables 6 to 8.

    Parameters
    ----------
    picks
        The picks that ``trace`` returns.
    kind
        "activity" (Table 6), "skill" (Table 7) or "worker" (Table 8).

    Returns
    -------
    DataFrame
        A row for each pick, from 1, with its candidates, its arithmetic and what it picked.
    """
    rows = []
    for pick in picks:
        if pick.kind != kind:
            continue
        row: dict[str, object] = {"stage": pick.column + 1}
        if kind != "activity":
            row["activity"] = pick.activity
        if kind == "worker":
            row["skill"] = pick.skill
        row["candidates"] = ", ".join(pick.candidates)
        if pick.gaps:
            row["gaps"] = ", ".join(f"{gap:.{digits(pick)}g}" for gap in pick.gaps)
        rows.append({**row, "arithmetic": arithmetic(pick), "picked": pick.chosen})
    return pd.DataFrame(rows).fillna("").rename(lambda index: index + 1).rename_axis("pick")


def changed_picks(before: Sequence[Pick], after: Sequence[Pick]) -> pd.DataFrame:
    """The keys that now decide something else, or decide it differently."""

    def outcome(pick: Pick | None) -> str:
        if pick is None:
            return "not read"
        if pick.kind == "worker":
            return f"{pick.chosen} on {pick.skill} of {pick.activity}"
        return f"{pick.skill} of {pick.activity}" if pick.skill else f"activity {pick.chosen}"

    # The decoder reads the first two rows one after the other, and the rest column by column.
    def in_reading_order(cell: tuple[int, int, int]) -> tuple[int, ...]:
        project, row, column = cell
        return project, min(row, 2), column, row

    old = {(pick.project, pick.row, pick.column): pick for pick in before}
    new = {(pick.project, pick.row, pick.column): pick for pick in after}
    rows = []
    for cell in sorted(old.keys() | new.keys(), key=in_reading_order):
        project, row, column = cell
        was, now = outcome(old.get(cell)), outcome(new.get(cell))
        if was != now:
            rows.append((project + 1, key_rows(row + 1)[row], column + 1, was, now))
    return pd.DataFrame(rows, columns=["project", "row", "column", "before", "after"])


def story_table(instance: Instance, chromosome: Chromosome) -> pd.DataFrame:
    """Tell what happens in each project of a decoding.

    Parameters
    ----------
    instance, chromosome
        What to decode, in training mode.

    Returns
    -------
    DataFrame
        A row for each project, from 1: the decoder's mode, the makespan and the cost, and then
        the levels gained and the wages changed by it, and how many gaps are left.

    Raises
    ------
    InputError
        If the chromosome does not fit the instance.
    """
    plan, picks = trace(instance, chromosome)
    modes = {pick.project: pick.mode for pick in picks}
    now = Workforce(instance)
    held_skills = [(name, skill) for name, held in now.efficiency.items() for skill in held]
    rows = []
    for index, schedule in enumerate(plan.projects):
        cost = project_cost(now, schedule)
        levels = {held_skill: now.level(*held_skill) for held_skill in held_skills}
        wages = {name: now.wage(name) for name in now.workers}
        learn_from(now, instance.projects[index], schedule)
        promotions = [
            f"{name} in {skill}"
            for (name, skill), level in levels.items()
            if now.level(name, skill) > level
        ]
        rises = [
            f"{name} {wage:g} → {now.wage(name):g}"
            for name, wage in wages.items()
            if now.wage(name) != wage
        ]
        during = index + 1, modes[index], makespan(schedule), cost
        after = ", ".join(promotions), ", ".join(rises), len(now.gaps(plan.direction))
        rows.append(during + after)
    columns = ["project", "mode", "makespan", "cost", "then a level up", "wage rises", "gaps left"]
    return pd.DataFrame(rows, columns=columns).set_index("project")


def listed(names: Sequence[str]) -> str:
    """Names as a phrase, such as "W1, W2 and W5". A long list is cut short."""
    if len(names) == 1:
        return names[0]
    shown = names if len(names) <= 8 else [*names[:7], f"{len(names) - 7} more"]
    return f"{', '.join(shown[:-1])} and {shown[-1]}"
