"""The captions of Figures 1 to 5, for the notebooks and for the page that collects them."""

import pandas as pd

FIGURE_1 = (
    "Figure 1. A chromosome for one project. The top line is the direction: the target for which "
    "each worker trains, or 0 for none. Below it, the first row of keys orders the activities, the "
    "second orders each activity's skills, and each of the others fills one slot of a crew."
)


def figure_2(history: pd.DataFrame) -> str:
    """The caption for some runs' convergence."""
    return (
        "Figure 2. How the paper's search, HMOTLBO (hybrid multi-objective teaching-learning-based "
        f"optimisation), converges with four sizes of population, {_on(history)}. The overall cost "
        "is a plan's cost, marked up by its training time (Eq. 22), and lower is better. The "
        "random start is left out, since it lies far above the rest."
    )


def figure_3(paths: pd.DataFrame) -> str:
    """The caption for the models' resource gaps."""
    return (
        "Figure 3. The least further practice that would meet the targets (Eq. 23), after each "
        f"project, {_on(paths)}. It is 0 once they are met. {_MODELS}"
    )


def figure_4(paths: pd.DataFrame) -> str:
    """The caption for the models' costs."""
    return f"Figure 4. The wages paid for each single project, {_on(paths)}. {_MODELS}"


def figure_5(points: pd.DataFrame) -> str:
    """The caption for the searches' fronts."""
    return (
        f"Figure 5. The fronts of the three searches, {_on(points)}. Each mark is a plan, and "
        'lower and further left is better. A plan at "never" misses the targets.'
    )


def rows(seeds: int) -> str:
    """What a row of Table 9 or 10 holds."""
    size = "An instance has N projects, with so many jobs, or activities, in each."
    if seeds == 1:
        return f"{size} Each method has one run on it, and n/a means that a value is undefined."
    return (
        f"{size} Each method has {seeds} runs on it. A cell gives their mean ± standard deviation, "
        "or their median and range. Where some have no value, n says how many do."
    )


_MODELS = (
    "The full model plans all the projects together. MIC plans each for its least cost, and MASG "
    "for the most growth in skill."
)


def _on(rows: pd.DataFrame) -> str:
    projects, activities, seeds = (
        rows.projects.iloc[0],
        rows.activities.iloc[0],
        rows.seed.nunique(),
    )
    runs = "one run" if seeds == 1 else f"{seeds} runs"
    return f"in {runs} each on our instance with {projects} projects of {activities} activities"
