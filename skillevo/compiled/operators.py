"""The moves of sections 2.3 and 2.4, each on one chromosome, and two more for the rivals."""

import numpy as np

from skillevo.compiled.evaluator import Decoder, Keys
from skillevo.compiled.jit import Bits, Ints, below, inlined, kernel, noise, random_bits, uniform

_TINY = np.float32(1e-20)  # Eq. 19 shrinks keys without end, and subnormal numbers are slow.


@inlined
def bounded(key: np.float32, wrap: bool) -> np.float32:
    """A key clipped to [0, 1], or wrapped modulo 1."""
    key = key - np.floor(key) if wrap else key
    return min(key, np.float32(1)) if key > _TINY else np.float32(0)


@kernel
def step(
    child: Keys,
    keys: Keys,
    toward: Keys,
    away: Keys,
    keep: float,
    reach: float,
    factor: float,
    wrap: bool,
    rand_per_key: bool,
    rng: Bits,
) -> None:
    """``child = keep * keys + rand * reach * (toward - factor * away)``.

    Eqs. 19, 20 and 21 all have this form. ``rand`` is drawn for each key, or once for them all.
    """
    salt = random_bits(rng)
    keep32, reach32, factor32 = np.float32(keep), np.float32(reach), np.float32(factor)
    for i in range(len(child)):
        rand = noise(salt, i if rand_per_key else 0)
        key = keep32 * keys[i] + rand * reach32 * (toward[i] - factor32 * away[i])
        child[i] = bounded(key, wrap)


@kernel
def swap_directions(direction: Ints, same_skills: Ints, rng: Bits) -> bool:
    """N1: exchange the directions of two workers with the same skills, if any two differ.

    ``same_skills`` lists the pairs of workers who hold the same skills.
    """
    count = 0
    for a, b in same_skills:
        count += direction[a] != direction[b]
    left = below(rng, count)
    for a, b in same_skills:
        left -= direction[a] != direction[b]
        if left < 0:
            direction[a], direction[b] = direction[b], direction[a]
            return True
    return False


@kernel
def change_pick(keys: Keys, decoder: Decoder, rng: Bits) -> bool:
    """N2 and N3: redraw the key of one of the picks just noted, so that it picks another item."""
    if decoder.noted[0] == 0:
        return False
    pick = 1 + below(rng, decoder.noted[0])
    position, (low, high) = decoder.noted[pick], decoder.noted_span[pick]
    key = uniform(rng) * (1 - (high - low))
    if key >= low:
        key += high - low
    if len(decoder.offsets):
        key = (key - decoder.offsets[position]) % 1
    keys[position] = key
    return True


@kernel
def redirect(direction: Ints, decoder: Decoder, rng: Bits) -> None:
    """Exchange the directions of any two workers who can fill each other's targets, if drawn."""
    eligible = decoder.workers.eligible
    for _ in range(len(direction)):
        a, b = below(rng, len(direction)), below(rng, len(direction))
        if direction[a] != direction[b] and eligible[direction[a], b] and eligible[direction[b], a]:
            direction[a], direction[b] = direction[b], direction[a]
            return
