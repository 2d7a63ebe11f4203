"""The decoder's picks in words and in tables."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

import pandas as pd

from skillevo.display import key_rows
from skillevo.model.instance import Instance
from skillevo.model.plan import makespan, project_cost, workforces
from skillevo.paper.chromosome import Chromosome
from skillevo.paper.decoder import Kind, Pick, plain_pick, trace


def key_text(pick: Pick) -> str:
    """The key to four decimals, or to more if rounding would seem to change the pick."""
    low, high = key_range(pick, pick.chosen) if pick.candidates else (0, 1)
    texts = (f"{pick.key:.{digits}f}" for digits in range(4, 18))
    return next(
        (t for t in texts if low < float(t) <= high or float(t) == pick.key), repr(pick.key)
    )


def shares(pick: Pick) -> list[float]:
    """Each candidate's share of the keys: equal, or in proportion to the gaps in a roulette."""
    weights = pick.gaps if any(pick.gaps) else [1.0] * len(pick.candidates)
    return [weight / sum(weights) for weight in weights]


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
            f"gap {pick.gaps[index]:.2g}" if any(pick.gaps) else _nth(index + 1),
            share,
            name == pick.chosen,
        )
        for index, (name, share) in enumerate(zip(pick.candidates, shares(pick), strict=True))
        if share
    ]


def key_range(pick: Pick, candidate: str) -> tuple[float, float]:
    """The keys, above the first value and up to the second, that would choose a candidate."""
    edges = [0, *accumulate(shares(pick))]
    position = pick.candidates.index(candidate)
    return edges[position], edges[position + 1]


def question(pick: Pick) -> str:
    if pick.kind == "activity":
        return "Which activity comes next?"
    if pick.kind == "skill":
        return f"Which skill of activity {pick.activity} takes column {pick.column + 1}?"
    return f"Who does {pick.skill} in activity {pick.activity}?"


def arithmetic(pick: Pick) -> str:
    """The sum that settles a pick."""
    if pick.moves:
        return "no candidate: repair"
    if any(pick.gaps):
        return (
            f"pointer = {key_text(pick)} x {sum(pick.gaps):.3g} = {pick.key * sum(pick.gaps):.3g}"
        )
    count = len(pick.candidates)
    position = plain_pick(pick.key, count)
    product = f"ceil({key_text(pick)} x {count})"
    return f"{product} = {position}" if pick.key else f"max(1, {product}) = 1"


def reason(pick: Pick) -> str:
    """Why a pick fell as it did, in one sentence."""
    if pick.moves:
        chain = ", and ".join(f"{name} takes {skill}" for name, skill in pick.moves)
        return f"Everyone who holds {pick.skill} is already in this crew, so {chain}."
    trainees = [name for name, gap in zip(pick.candidates, pick.gaps, strict=False) if gap]
    if len(trainees) == 1:
        return f"Only {pick.chosen} is below target in {pick.skill}, so any key picks them."
    if trainees:
        return (
            f"{_listed(trainees)} are below target in {pick.skill}, so they share the line in "
            f"proportion to their gaps, and the pointer lands on {pick.chosen}."
        )
    chosen = f"activity {pick.chosen}" if pick.kind == "activity" else pick.chosen
    if len(pick.candidates) == 1:
        state = "ready" if pick.kind == "activity" else "left"
        return f"Only {chosen} is {state}, so the key does not matter."
    names = _listed(pick.candidates)
    lead = {
        "activity": f"Activities {names} are ready",
        "skill": f"Activity {pick.activity} still needs {names}",
        "worker": f"{names} could do {pick.skill}" + ", none of them has a gap" * bool(pick.gaps),
    }[pick.kind]
    position = _nth(pick.candidates.index(pick.chosen) + 1)
    return f"{lead}, and the key takes the {position}: {chosen}."


def worked(pick: Pick) -> str:
    """A pick's arithmetic and its reason, together."""
    return f"{arithmetic(pick)}. {reason(pick)}"


def _nth(number: int) -> str:
    ending = {1: "st", 2: "nd", 3: "rd"}.get(number % 10 * (number // 10 % 10 != 1), "th")
    return f"{number}{ending}"


def picks_table(picks: Iterable[Pick], kind: Kind) -> pd.DataFrame:
    """The picks of one kind, as in the paper's Table 6 (activity), 7 (skill) or 8 (worker)."""
    rows = []
    for pick in (pick for pick in picks if pick.kind == kind):
        row = {"stage": pick.column + 1, "activity": pick.activity, "skill": pick.skill}
        row = dict(list(row.items())[: 1 + ("activity", "skill", "worker").index(kind)])
        row["candidates"] = ", ".join(pick.candidates)
        if pick.gaps:
            row["gaps"] = ", ".join(f"{gap:.3g}" for gap in pick.gaps)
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

    old, new = (
        {(p.project, min(p.row, 2), p.column, p.row): p for p in ps} for ps in (before, after)
    )
    rows = [
        (
            key[0] + 1,
            key_rows(key[3] + 1)[-1],
            key[2] + 1,
            outcome(old.get(key)),
            outcome(new.get(key)),
        )
        for key in sorted(old.keys() | new.keys())
        if outcome(old.get(key)) != outcome(new.get(key))
    ]
    return pd.DataFrame(rows, columns=["project", "row", "column", "before", "after"])


def story_table(instance: Instance, chromosome: Chromosome) -> pd.DataFrame:
    """Project by project: the decoder's mode, the cost, and the levels reached afterwards."""
    plan, picks = trace(instance, chromosome)
    modes = {pick.project: pick.mode for pick in picks}
    rows: list[dict] = []
    levels: dict[tuple[str, str], int] = {}
    wages: dict[str, float] = {}
    for done, now in enumerate(workforces(instance, plan.projects)):
        before, paid = levels, wages
        levels = {(w, s): now.level(w, s) for w, held in now.efficiency.items() for s in held}
        wages = {name: now.wage(name) for name in now.workers}
        if done:
            rises = [f"{w} {paid[w]:g} → {wage:g}" for w, wage in wages.items() if wage != paid[w]]
            rows[-1] |= {
                "then a level up": ", ".join(
                    f"{w} in {s}" for (w, s), n in levels.items() if n > before[w, s]
                ),
                "wage rises": ", ".join(rises),
                "gaps left": len(now.gaps(plan.direction)),
            }
        if done < len(plan.projects):
            schedule = plan.projects[done]
            cost = project_cost(now, schedule)
            rows.append(
                {
                    "project": done + 1,
                    "mode": modes[done],
                    "makespan": makespan(schedule),
                    "cost": cost,
                }
            )
    return pd.DataFrame(rows).set_index("project")


def _listed(names: Sequence[str]) -> str:
    shown = names if len(names) <= 8 else [*names[:7], f"{len(names) - 7} more"]
    return f"{', '.join(shown[:-1])} and {shown[-1]}"
