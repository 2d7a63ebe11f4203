"""``build_instance``: section 3.1's generator, with checked arguments and PSPLIB's files."""

from skillevo.files.atomic import PathLike
from skillevo.files.psplib import read_library
from skillevo.model.instance import Instance
from skillevo.model.schema import require_number
from skillevo.model.validation import MOST_PROJECTS, MOST_SKILLS, MOST_WORKERS
from skillevo.paper.generator import Recipe, generate_instance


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
) -> Instance:
    """Build a random line. The same arguments always give the same instance.

    Parameters
    ----------
    projects, activities
        The number of projects (N), and of activities in each.
    psplib
        A folder of PSPLIB ``.mm`` or ``.sm`` files to draw the networks from, in place of our
        generator. Each project type is then named after its file.
    workers, skills
        At least the paper's 20 and 3. There are half as many targets as workers.
    training_share
        The share of the portfolio's work that the closest direction needs as training, in its
        most loaded skill. It sets the starting experience.
    deadline_percentile
        Where a deadline lies among the makespans of random cost-mode decodings.
    """
    recipe = Recipe(
        require_number(projects, "projects", 1, MOST_PROJECTS),
        require_number(activities, "activities", 1, 2_000),
        require_number(workers, "workers", Recipe.workers, MOST_WORKERS),
        require_number(skills, "skills", Recipe.skills, MOST_SKILLS),
        require_number(training_share, "training_share", 0, 100, whole=False, above=True),
        require_number(deadline_percentile, "deadline_percentile", 0, 100, whole=False),
    )
    seed = require_number(seed, "seed", 0, 2**64)
    return generate_instance(recipe, seed, None if psplib is None else read_library(psplib))
