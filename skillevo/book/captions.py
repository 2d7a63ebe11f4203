"""The captions of Figures 1 to 5, for the notebooks and for the page that collects them."""

import pandas as pd

from skillevo.experiments.ranges import described
from skillevo.experiments.world import FIGURES, GENERATIONS, World, differences

FIGURE_1 = (
    "Figure 1. A chromosome for one project. The top line is the direction: the target for which "
    "each worker trains, or 0 for none. Below it, the first row of keys orders the activities, the "
    "second orders each activity's skills, and each of the others fills one slot of a crew."
)


def world(used: World) -> str:
    """Which world some results are from."""
    if used == FIGURES:
        return (
            "These results are from the world of our tables. We fitted its readings to the paper's "
            "by statistics that pool the methods, after early trials that had seen who won."
        )
    clauses = "; ".join(described(used, reading) for reading in differences(used, FIGURES))
    return f"These results are from a world that differs from that of our tables. Here, {clauses}."


def figure_2(history: pd.DataFrame) -> str:
    """The caption for some runs' convergence."""
    return (
        "Figure 2. How the paper's search, HMOTLBO (hybrid multi-objective teaching-learning-based "
        f"optimisation), converges with four sizes of population, {_on(history)}. The overall cost "
        "is a plan's cost, marked up by its training time (Eq. 22), and lower is better. The "
        "random start is left out, since it lies far above the rest."
    )


def figure_3(paths: pd.DataFrame, used: World) -> str:
    """The caption for the models' resource gaps."""
    return (
        "Figure 3. The least further practice that would meet the targets (Eq. 23), after each "
        f"project, {_on(paths)}. It is 0 once they are met. {_models(used)}"
    )


def figure_4(paths: pd.DataFrame, used: World) -> str:
    """The caption for the models' costs."""
    return f"Figure 4. The wages paid for each single project, {_on(paths)}. {_models(used)}"


def figure_5(points: pd.DataFrame) -> str:
    """The caption for the searches' fronts."""
    return (
        f"Figure 5. The fronts of the three searches, {_on(points)}. Each mark is a plan, and "
        'lower and further left is better. A plan at "never" misses the targets.'
    )


def rows(points: pd.DataFrame, used: World) -> str:
    """What a row of Table 9 or 10 holds."""
    seeds, budget = points.seed.nunique(), f"{points.evaluations.max():,} evaluations"
    if used.budget == "generations":
        budget = f"{GENERATIONS} generations"
    text = "N counts an instance's projects, and jobs the activities in each. Each method has "
    if seeds == 1:
        text += f"one run of {budget} on it, and n/a means that a value is undefined."
    else:
        text += (
            f"{seeds} runs of {budget} on it. A cell gives their mean ± standard deviation, or "
            "their median and range. Where some have no value, n says how many do."
        )
    if points.cost.isna().any():
        text += " The last column counts each method's runs that found no on-time plan."
    return text


def _models(used: World) -> str:
    mic = ", and gives trainees the first claim on work" if used.mic_roulette else ""
    masg = ", until the targets are met" if used.masg_until_trained else ""
    return (
        f"The full model plans all the projects together. MIC plans each for its least cost{mic}. "
        f"MASG plans each for the most growth in skill{masg}."
    )


def _on(rows: pd.DataFrame) -> str:
    if rows.empty:
        return "but on no instance did every method find an on-time plan"
    projects, activities, seeds = (
        rows.projects.iloc[0],
        rows.activities.iloc[0],
        rows.seed.nunique(),
    )
    runs = "one run" if seeds == 1 else f"{seeds} runs"
    return f"in {runs} each on our instance with {projects} projects of {activities} activities"
