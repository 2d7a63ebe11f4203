"""Random search: the floor that any of the paper's algorithms should clear."""

from skillevo.instance import Instance
from skillevo.search.evaluator import Keys
from skillevo.search.jit import Floats, Ints, kernel, noise, random_bits, signed, warm
from skillevo.search.operators import redirect
from skillevo.search.result import Budget, Result
from skillevo.search.space import Search, Space, evaluate, spent, with_default

_BATCH = 200


def random(instance: Instance, budget: Budget, seed: int) -> Result:
    """Decode uniform keys. Each batch starts from a fresh direction, which then drifts."""
    budget = with_default(budget)
    space = Space(instance, budget, seed)
    warm(_sample, space.search, *(rows[0] for rows in space.random_population(1)))
    clock = budget.start()
    while clock.used(space.evaluations) < 1:
        _sample(space.search, *(rows[0] for rows in space.random_population(1)))
    return space.result()


@kernel
def _sample(search: Search, keys: Keys, direction: Ints, score: Floats) -> None:
    for _ in range(_BATCH):
        if spent(search):
            return
        salt = random_bits(search.stream)
        for i in range(len(keys)):
            keys[i] = noise(salt, i)
        redirect(direction, search.decoder, search.stream)
        evaluate(search, keys, direction, score, signed(0), 0.0)
