"""Fresh problems in the style of the worked example, which can be decoded with a pencil."""

from dataclasses import replace

import numpy as np

from skillevo.model.errors import InputError
from skillevo.model.instance import Activity, Instance, ProjectType
from skillevo.paper.chromosome import Chromosome, block_shape
from skillevo.paper.decoder import Pick, key_range, trace
from skillevo.paper.example import example_instance
from skillevo.teaching.worksheet.codes import hashed

# Workers 2 and 3 train for targets 1 and 2.
_DIRECTION = [0, 1, 2, 0, 0]
# The workers that an activity may need in each of the three skills.
_DEMANDS = [(1, 1, 0), (0, 1, 2), (1, 0, 2), (2, 0, 0), (1, 0, 1), (0, 0, 1), (0, 2, 0)]
_KNOWN_STREAM = 0x19D9F4FB22E008FA  # This is the hash of the draws in ``require_known_stream``.


def require_known_stream() -> None:
    """Refuse a NumPy whose random numbers would put another problem behind every code.

    NumPy promises the stream of its bits, but not what a ``Generator``'s methods make of them.
    """
    draws = []
    for seed in (0, 7, 2**64 - 1):
        rng = np.random.default_rng(seed)  # These are all the kinds of draw that a sheet makes.
        draws += [rng.choice(range(count), 9).tolist() for count in (2, 3, 4)]
        draws += [[int(rng.choice([1, 2, 3])), int(rng.integers(2, 6))] for _ in range(5)]
        draws += rng.choice(_DEMANDS, 4, replace=False).tolist()
        draws += rng.integers(1, 100, (4, 7)).tolist()
    if hashed(repr(draws)) != _KNOWN_STREAM:
        raise InputError(
            f"NumPy {np.__version__} draws other random numbers than those that define the sheets, "
            "so each code would open the wrong one; install the NumPy of requirements.lock, or "
            "NumPy 2.0.2"
        )


def variant(number: int) -> tuple[Instance, Chromosome]:
    """The problem of a sheet's number. It has a roulette with more than one trainee."""
    require_known_stream()
    rng = np.random.default_rng(number)
    while True:
        instance = _varied_example(rng)
        keys = rng.integers(1, 100, block_shape(instance.projects[0])) / 100
        chromosome = Chromosome(_DIRECTION, [keys])
        picks = trace(instance, chromosome)[1] + trace(instance, chromosome, "cost")[1]
        has_roulette = any(np.count_nonzero(pick.gaps) > 1 for pick in picks)
        if has_roulette and all(map(_is_clear, picks)):
            return instance, chromosome


def _is_clear(pick: Pick) -> bool:
    """No repair, and no key so near an edge that rounding on paper could change the pick."""
    return not pick.moves and all(
        abs(pick.key - edge) > 0.005 for edge in key_range(pick, pick.chosen)
    )


def _varied_example(rng: np.random.Generator) -> Instance:
    """The worked example's skills and targets, with new efficiencies and four new activities."""
    example = example_instance()
    # A change to the order of these draws would change the sheet behind every printed code.
    workers = []
    for worker, target in zip(example.workers, _DIRECTION, strict=True):
        choices = [0.5, 0.6] if target else [0.5, 0.6, 0.8, 0.9]
        efficiency = {skill: float(rng.choice(choices)) for skill in worker.efficiency}
        workers.append(replace(worker, efficiency=efficiency))
    demands = rng.choice(_DEMANDS, 4, replace=False).tolist()
    predecessors = [[], [], [str(rng.choice([1, 2]))], [str(rng.choice([1, 2, 3]))]]
    activities = []
    for index in range(4):
        demand = dict(zip(example.skills, demands[index], strict=True))
        duration = int(rng.integers(2, 6))
        activities.append(Activity(str(index + 1), duration, predecessors[index], demand))
    deadline = 2 * sum(activity.duration for activity in activities)
    project_type = ProjectType("A", deadline, activities)
    return replace(example, name="homework", workers=workers, project_types=[project_type])
