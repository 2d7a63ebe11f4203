"""Pictures of one plan."""

from collections.abc import Sequence
from itertools import product

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from skillevo.model.errors import InputError
from skillevo.model.instance import Instance, require_paper_rules
from skillevo.model.learning import least_efficiency
from skillevo.model.plan import Plan, Schedule, makespan, on_duty, workforces
from skillevo.plots import style


def gantt(
    instance: Instance, plan: Plan, project: int = 1, ax: Axes | None = None, *, wages: bool = False
) -> Axes:
    """Draw one project's schedule, with a row for each worker who is paid.

    Parameters
    ----------
    instance, plan
        A line, and a plan for it.
    project
        The project, counting from 1.
    ax
        Where to draw. The default is a new figure.
    wages
        Whether to write each worker's wage beside their name.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If there is no such project, or ``wages`` is asked of a line with a pay rule of your own.

    Examples
    --------
    >>> from skillevo import decode, example_chromosome, example_instance
    >>> line = example_instance()
    >>> gantt(line, decode(line, example_chromosome())).get_xlabel()
    'Time (deadline 17, dashed)'
    """
    if not 1 <= project <= len(plan.projects):
        raise InputError(f"project must be from 1 to {len(plan.projects)}, not {project!r}")
    if wages:
        require_paper_rules(instance, "a Gantt chart with wages", only="pay")
    schedule, project_type = plan.projects[project - 1], instance.projects[project - 1]
    paid = set(on_duty(schedule))
    workers = [worker.name for worker in instance.workers if worker.name in paid]
    ax = style.axes(ax, 10, 1.5 + 0.32 * max(3, len(workers)))
    draw_schedule(ax, instance, schedule, workers, project_type.deadline)
    if wages:
        *_, now = workforces(instance, plan.projects[: project - 1])
        ax.set_yticklabels([style.literal(f"{name} ({now.wage(name):g})") for name in workers])
        ax.set_ylabel("Worker (wage)")
    style.skill_legend(ax, instance.skills)
    number = instance.units.first_project + project - 1
    ax.set_title(style.literal(f"Project {number} ({project_type.name}): {len(workers)} workers"))
    return style.finished(ax)


def time_shown(schedule: Schedule, deadline: int) -> int:
    """Where a Gantt chart ends: at the deadline, unless the project is late or far too early."""
    end = makespan(schedule)
    return max(1, end, min(deadline, 2 * end))


def draw_schedule(
    ax: Axes,
    instance: Instance,
    schedule: Schedule,
    workers: Sequence[str],
    deadline: int,
    horizon: int = 0,
    size: float = 9,
) -> None:
    """Bars coloured by skill. Each carries its activity's name, or its number if that is long."""
    end = max(horizon, time_shown(schedule, deadline))
    rows = {name: row for row, name in enumerate(workers)}
    bars: dict[tuple[str, str], list[tuple[int, int]]] = {}
    marks = activity_marks(schedule)
    width_in_points = 72 * ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi
    for item in schedule:
        length, mark = item.finish - item.start, marks[item.activity]
        mark_fits = length / end * width_in_points > 0.6 * size * len(mark)
        for name, skill in item.crew.items():
            bars.setdefault((name, skill), []).append((item.start, length))
            if mark_fits:
                middle, label = item.start + length / 2, style.literal(mark)
                ax.text(middle, rows[name], label, ha="center", va="center", size=size)
    for (name, skill), spans in bars.items():
        fill = style.skill_style(instance.skills.index(skill))
        ax.broken_barh(spans, (rows[name] - 0.4, 0.8), **fill)
    units = instance.units
    note = f"deadline {units.span(deadline)}"
    if deadline <= end:
        ax.axvline(deadline, color=style.RED, linestyle="--")
        note += ", dashed"
    ax.set_yticks(range(len(workers)), style.labels(workers))
    ax.set(xlim=(0, end * 1.02), ylim=(max(1, len(workers)) - 0.5, -0.5))
    ax.set_xlabel(style.literal(f"Time ({note})"))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    if units.steps > 1:
        last = end / units.steps
        ticks = [tick for tick in MaxNLocator().tick_values(0, last) if 0 <= tick <= last]
        ax.set_xticks([tick * units.steps for tick in ticks], [f"{tick:g}" for tick in ticks])


def activity_marks(schedule: Schedule) -> dict[str, str]:
    """What a Gantt chart writes on each activity: short names, or else numbers by start time."""
    if all(len(item.activity) <= 4 for item in schedule):
        return {item.activity: item.activity for item in schedule}
    by_start = sorted(schedule, key=lambda item: item.start)
    return {item.activity: str(number) for number, item in enumerate(by_start, 1)}


def skill_growth(instance: Instance, plan: Plan, ax: Axes | None = None) -> Axes:
    """Draw each trainee's efficiency, in the skills where they start below their target.

    Parameters
    ----------
    instance, plan
        A line, and a plan for it.
    ax
        Where to draw. The default is a new figure.

    Returns
    -------
    Axes
    """
    ax = style.axes(ax, 10, 4.5)
    built, table = instance.units.first_project - 1, plan.skill_growth(instance)
    growth = table.assign(projects_done=table.projects_done + built).groupby(["worker", "skill"])
    targets = {target.name: target.levels for target in instance.targets}
    looks = list(product(["-", "--", ":"], style.PALETTE[:-1]))  # Yellow is too pale for a line.
    lines: list = []
    names = []
    for name, target in plan.direction.items():
        for skill, wanted in targets[target].items():
            curve = growth.get_group((name, skill))
            if curve.level.iloc[0] < wanted:
                dashes, colour = looks[len(lines) % len(looks)]
                lines += ax.plot(curve.projects_done, curve.efficiency, dashes, color=colour)
                names.append(f"{name}: {skill}")
                there = curve[curve.level >= wanted].head(1)
                ax.plot(there.projects_done, there.efficiency, "o", color=colour)
    for level in range(2, len(instance.wages) + 1):
        threshold = least_efficiency(level, instance.level_thresholds)
        ax.axhline(threshold, color=style.GREY, linewidth=0.8, zorder=0)
        ax.text(built, threshold, f" level {level}", color=style.GREY, va="bottom", size=9)
    if 0 < len(lines) <= len(looks):
        style.legend(ax, lines, style.labels(names, 48), fontsize=9)
    ax.set(xlabel="Projects finished (a dot marks the target level)", ylabel="Efficiency")
    ax.set_xlim(left=built)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    return style.finished(ax)


def project_costs(instance: Instance, plan: Plan, ax: Axes | None = None) -> Axes:
    """Draw the cost of each project, during the training and after it.

    Parameters
    ----------
    instance, plan
        A line, and a plan for it.
    ax
        Where to draw. The default is a new figure.

    Returns
    -------
    Axes
    """
    ax = style.axes(ax, 10, 3.2)
    summary = plan.summary(instance)
    training = summary.project <= plan.projects_to_target
    numbers = summary.project + instance.units.first_project - 1
    for rows, colour, label in [
        (training, style.ORANGE, "targets not yet met"),
        (~training, style.BLUE, "targets met"),
    ]:
        if rows.any():
            ax.bar(numbers[rows], summary.cost[rows], color=colour, label=label)
    cost = style.literal(instance.units.heading("Cost", money=True))
    ax.set(xlabel="Project", ylabel=cost, xlim=(numbers.min() - 0.6, numbers.max() + 0.6))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    style.legend(ax)
    return style.finished(ax)
