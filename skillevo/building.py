"""``build_instance``: section 3.1's generator, with checked arguments and PSPLIB's files."""

from skillevo.files.atomic import PathLike
from skillevo.files.psplib import read_library
from skillevo.model.instance import Instance
from skillevo.model.schema import require_number
from skillevo.model.validation import MOST_PROJECTS, MOST_SKILLS, MOST_WORKERS
from skillevo.paper.generator import Recipe, checked_readings, generate_instance


def build_instance(
    projects: int = 20,
    activities: int = 20,
    seed: int = 1,
    psplib: PathLike | None = None,
    *,
    workers: int = Recipe.workers,
    skills: int = Recipe.skills,
    training_share: float = Recipe.training_share,
    deadline_percentile: float = Recipe.deadline_percentile,
    deadline_slack: float = Recipe.deadline_slack,
    wage_premium: float = Recipe.wage_premium,
    largest_demand: int = Recipe.largest_demand,
    training_basis: str = Recipe.training_basis,
    level_2_share: float = Recipe.level_2_share,
) -> Instance:
    """Build a random line. The same arguments always give the same instance.

    Parameters
    ----------
    projects, activities
        The number of projects (N), and of activities in each.
    seed
        A whole number from 0.
    psplib
        A folder of PSPLIB ``.mm`` or ``.sm`` files to draw the networks from, in place of our
        generator. Each project type is then named after its file.
    workers, skills
        At least the paper's 20 and 3. There are half as many targets as workers.
    training_share, training_basis
        How long the training takes, which sets the starting experience. With the basis "closest
        direction", the trainees who need the least practice must do that share of all the work in
        one skill. With "random crews", crews that are picked at random meet the targets after about
        that share of the projects.
    deadline_percentile
        Where a deadline lies among the makespans of random cost-mode decodings.
    deadline_slack
        A factor on every deadline. Below 1, an on-time plan may not exist.
    wage_premium, level_2_share
        How many times the wage of level 1 is paid for level 3, and the share of that rise, from 0
        to 1, that comes at level 2.
    largest_demand
        The most workers that an activity needs in one skill, from 1 to 10. With 10, the crews are
        PSPLIB's requests as they are. A crew that the workforce could not staff is trimmed.

    Returns
    -------
    Instance

    Raises
    ------
    InputError
        If a number is out of range, or the folder has too few readable networks of that size.

    Examples
    --------
    >>> build_instance(projects=4, activities=5)
    <Instance 'line-4x5-seed1': 4 projects, 20 workers, 3 skills, 10 targets>
    """
    recipe = Recipe(
        require_number(projects, "projects", 1, MOST_PROJECTS),
        require_number(activities, "activities", 1, 2_000),
        require_number(workers, "workers", Recipe.workers, MOST_WORKERS),
        require_number(skills, "skills", Recipe.skills, MOST_SKILLS),
        deadline_percentile=require_number(
            deadline_percentile, "deadline_percentile", 0, 100, whole=False
        ),
        **checked_readings(
            wage_premium=wage_premium,
            level_2_share=level_2_share,
            training_share=training_share,
            training_basis=training_basis,
            deadline_slack=deadline_slack,
            largest_demand=largest_demand,
        ),
    )
    seed = require_number(seed, "seed", 0, 2**64)
    return generate_instance(recipe, seed, None if psplib is None else read_library(psplib))
