"""The library's objects as tables, and as the HTML that Jupyter shows. All text is escaped."""

from collections.abc import Callable, Iterator, Mapping
from html import escape
from typing import Any

import pandas as pd

from skillevo.model.instance import Instance, ProjectType
from skillevo.model.plan import Plan, Schedule
from skillevo.model.result import Result
from skillevo.model.values import to_html
from skillevo.paper.chromosome import Chromosome

MOST_ROWS = 60
MOST_SECTIONS = 25


def as_text(html: str) -> str:
    """Keep MathJax away from a block, so that a name such as ``$x$`` stays as it is."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'


def table(frame: pd.DataFrame, most: int | None = MOST_ROWS, index: bool = False) -> str:
    """A data frame as escaped HTML, whole unless it has more than ``most`` rows."""
    with pd.option_context("display.max_colwidth", None):
        html = frame.to_html(
            index=index, na_rep="", max_rows=most, border=0, float_format="{:.10g}".format
        )
    return html.replace("\n", "")


def section(title: str, body: str, opened: bool = False) -> str:
    return f"<details{' open' * opened}><summary>{escape(title)}</summary>{body}</details>"


def workers_table(instance: Instance) -> pd.DataFrame:
    """The starting efficiencies, by worker and skill (the paper's Table 4)."""
    return _by_skill(instance, {w.name: w.efficiency for w in instance.workers}, "worker")


def targets_table(instance: Instance) -> pd.DataFrame:
    """The target levels (Table 5)."""
    return _by_skill(instance, {t.name: t.levels for t in instance.targets}, "target")


def activities_table(instance: Instance, project_type: ProjectType) -> pd.DataFrame:
    """One project type's activities (Table 3)."""
    frame = _by_skill(instance, {a.name: a.demand for a in project_type.activities}, "activity")
    frame.insert(1, "after", [", ".join(a.predecessors) for a in project_type.activities], True)
    frame.insert(2, "base duration", [a.duration for a in project_type.activities], True)
    return frame


def schedule_table(schedule: Schedule, by_start: bool = True) -> pd.DataFrame:
    """One project's roster."""
    rows = [
        (
            item.activity,
            item.start,
            item.finish,
            ", ".join(f"{w} ({s})" for w, s in item.crew.items()),
        )
        for item in sorted(schedule, key=lambda item: item.start * by_start)
    ]
    return pd.DataFrame(rows, columns=["activity", "start", "finish", "crew"])


def key_rows(count: int) -> list[str]:
    """What each row of a block of keys decides."""
    return ["activity", "skill", *(f"worker {n + 1}" for n in range(count - 2))][:count]


def keys_html(block: Any) -> str:
    """One project's keys, as in Figure 1."""
    frame = pd.DataFrame(block, key_rows(len(block)), range(1, block.shape[1] + 1))
    return table(frame.map("{:.4f}".format), index=True)


def levels_text(instance: Instance) -> str:
    starts = ", ".join(f"{value:g}" for value in instance.level_thresholds) or "none"
    wages = ", ".join(f"{wage:,.12g}" for wage in instance.wages)
    return f"Level thresholds: {starts}. Wage for each skill held, by level: {wages}."


def _by_skill(
    instance: Instance, rows: Mapping[str, Mapping[str, float]], what: str
) -> pd.DataFrame:
    cells = [[name, *(row.get(skill) for skill in instance.skills)] for name, row in rows.items()]
    return pd.DataFrame(cells, columns=[what, *instance.skills], dtype=object).fillna("")


def _sections(parts: list[tuple[str, Any]], draw: Any) -> Iterator[str]:
    for title, part in parts[:MOST_SECTIONS]:
        yield section(title, draw(part), opened=len(parts) == 1)
    if len(parts) > MOST_SECTIONS:
        yield f"<p>and {len(parts) - MOST_SECTIONS} more</p>"


def _view_of(shown: type) -> Callable:
    """Register a function that yields pieces of HTML as what Jupyter shows for a class."""
    return lambda view: to_html.register(shown, lambda value: as_text("".join(view(value))))


@_view_of(Instance)
def _instance(instance: Instance) -> Iterator[str]:
    yield f"<p><b>{escape(instance.name)}</b>. {levels_text(instance)}</p>"
    small = len(instance.workers) <= 10
    yield section(f"{len(instance.workers)} workers", table(workers_table(instance)), small)
    yield section(f"{len(instance.targets)} targets", table(targets_table(instance)), small)
    project_types = [(f"Type {k.name}, deadline {k.deadline}", k) for k in instance.project_types]
    yield from _sections(
        project_types, lambda project_type: table(activities_table(instance, project_type))
    )
    yield f"<p>Build sequence: {escape(', '.join(instance.sequence))}</p>"


@_view_of(Chromosome)
def _chromosome(chromosome: Chromosome) -> Iterator[str]:
    workers = [f"worker {n + 1}" for n in range(len(chromosome.direction))]
    yield table(pd.DataFrame([chromosome.direction], ["trains for target"], workers), index=True)
    yield from _sections(
        [(f"Keys of project {n}", k) for n, k in enumerate(chromosome.keys, 1)], keys_html
    )


@_view_of(Plan)
def _plan(plan: Plan) -> Iterator[str]:
    trained, count = plan.projects_to_target, len(plan.projects)
    met = f"met after {trained} of {count} projects" if trained <= count else "not met"
    direction = ", ".join(f"{worker} → {target}" for worker, target in plan.direction.items())
    yield f"<p><b>Cost {plan.cost:,.12g}; the targets are {met}.</b> "
    yield f"Direction: {escape(direction) or 'none'}</p>"
    projects = [(f"Project {n}", schedule) for n, schedule in enumerate(plan.projects, 1)]
    yield from _sections(projects, lambda schedule: table(schedule_table(schedule)))


@_view_of(Result)
def _result(result: Result) -> Iterator[str]:
    outcome = (
        escape(result.reason)
        or f"{len(result.plans)} non-dominated plan{'s' * (len(result.plans) > 1)}"
    )
    yield f"<p><b>{escape(result.algorithm)}</b>, {result.evaluations:,} evaluations: {outcome}</p>"
    if result.plans:
        frame = pd.DataFrame(result.front, columns=["projects to target", "cost"])
        frame["targets met"] = [p.projects_to_target <= len(p.projects) for p in result.plans]
        if result.cost_bounds:
            frame["cost bound"] = [result.cost_bounds[f1] for f1, _ in result.front]
            frame["proven"] = result.proven
        yield table(frame)
