"""Activity networks: PSPLIB's own, or generated in the style of its multi-mode sets."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from skillevo.model.errors import InputError
from skillevo.model.graphs import earliest_finishes

RESOURCES = 3  # The first three resource columns become skills.
LARGEST_REQUEST = 10  # In PSPLIB, an activity asks for at most this much of one resource.
_WHOLE_UNITS_UP_TO = 4  # In crews up to this size, a worker stands for a whole number of units.
# A network has this many first and last activities, and at most as many arcs into or out of any.
_ENDS = 3


@dataclass(frozen=True)
class Network:
    """The real activities of a project in their fastest mode, numbered from 0."""

    durations: tuple[int, ...]
    predecessors: tuple[tuple[int, ...], ...]
    requests: tuple[tuple[int, ...], ...]  # These are in PSPLIB's resource units.

    def crews(self, largest_demand: int = 3) -> list[list[int]]:
        """The workers needed per activity, for each of the first three resources.

        Requests are scaled so that PSPLIB's largest needs ``largest_demand`` workers, and are
        rounded up. So a ``largest_demand`` of 10 leaves them as they are.
        """
        units = Fraction(LARGEST_REQUEST, largest_demand)  # One worker stands for these units.
        if largest_demand <= _WHOLE_UNITS_UP_TO:
            units = Fraction(math.ceil(units))
        return [[math.ceil(n / units) for n in row[:RESOURCES]] for row in self.requests]

    def statistics(self, largest_demand: int = 3) -> dict[str, float]:
        """The measures by which generated networks are compared with PSPLIB's."""
        crews = np.array(self.crews(largest_demand))
        finishes = earliest_finishes(
            {str(j): time for j, time in enumerate(self.durations)},
            {str(j): list(map(str, before)) for j, before in enumerate(self.predecessors)},
        )
        return {
            "activities": len(self.durations),
            "arcs": sum(map(len, self.predecessors)),
            "start_activities": self.predecessors.count(()),
            "most_predecessors": max(map(len, self.predecessors)),
            "duration": float(np.mean(self.durations)),
            "critical_path": max(finishes.values()),
            "nonzero_demands": float(np.mean(crews > 0)),
            "crew": float(crews.sum(axis=1).mean()),
        }


@dataclass(frozen=True, eq=False)
class NetworkLibrary:
    """Real networks to draw from, by name. ``source`` says in messages where they came from."""

    networks: Mapping[str, Network]
    source: str

    def draw(self, count: int, activities: int, rng: np.random.Generator) -> dict[str, Network]:
        """Distinct networks of one size, by name."""
        fitting = [item for item in self.networks.items() if len(item[1].durations) == activities]
        if len(fitting) < count:
            sizes = sorted({len(network.durations) for network in self.networks.values()})
            raise InputError(
                f"{self.source}: {count} networks of {activities} activities are needed, and "
                f"there are {len(fitting)}; the folder has the sizes {sizes}"
            )
        return dict(fitting[index] for index in rng.permutation(len(fitting))[:count])


def random_networks(count: int, activities: int, rng: np.random.Generator) -> dict[str, Network]:
    """Generated networks, named A, B, C and so on."""
    names = [chr(ord("A") + n % 26) + (str(n // 26) if n >= 26 else "") for n in range(count)]
    return {name: random_network(activities, rng) for name in names}


def random_network(activities: int, rng: np.random.Generator) -> Network:
    """Draw a network whose means match PSPLIB's j10-j20 in mode 1."""
    # We take the fastest of three modes.
    durations = rng.integers(1, 11, (activities, 3)).min(axis=1)
    # A fast mode needs more resources, so about half of the requests are the larger of two draws.
    draws = rng.integers(1, 11, (2, activities, RESOURCES))
    requests = np.where(rng.random(draws[0].shape) < 0.55, draws.max(axis=0), draws[0])
    if rng.random() < 0.48:  # A sparse network uses one of the first two, and maybe the third.
        requests[np.arange(activities), rng.integers(0, 2, activities)] = 0
        requests[rng.random(activities) < 0.5, 2] = 0
    # PSPLIB counts arcs per node with the dummy source and sink and their six arcs.
    wanted = math.ceil((1.5 if activities <= 10 else 1.8) * (activities + 2)) - 2 * _ENDS
    best: list[list[int]] = []
    for _ in range(20):
        drawn = _random_arcs(activities, wanted, rng)
        if not best or sum(map(len, drawn)) > sum(map(len, best)):
            best = drawn
        if sum(map(len, best)) >= wanted:
            break
    return Network(
        tuple(durations.tolist()),
        tuple(tuple(sorted(before)) for before in best),
        tuple(map(tuple, requests.tolist())),
    )


def _random_arcs(count: int, wanted: int, rng: np.random.Generator) -> list[list[int]]:
    """Predecessor lists with up to ``wanted`` arcs, none of which is implied by the others."""
    ends = min(_ENDS, max(1, count // 2))
    arc = np.zeros((count, count), dtype=bool)
    reach = np.eye(count, dtype=bool)  # reach[i, j] says that i is j, or comes before it.

    def add(i: int, j: int) -> bool:
        if not (i < min(j, count - ends) and j >= ends) or reach[i, j]:
            return False
        if arc[i].sum() >= _ENDS or arc[:, j].sum() >= _ENDS:
            return False
        bridged = np.ix_(reach[:, i], reach[j])
        if arc[bridged].any():
            return False
        arc[i, j] = reach[bridged] = True
        return True

    for j in range(ends, count):
        for i in rng.permutation(j):
            if add(i, j):
                break
    for i in range(count - ends):
        if not arc[i].any():
            for j in rng.permutation(count):
                if add(i, j):
                    break
    missing = wanted - int(arc.sum())
    for pair in rng.permutation(count * count):
        if missing <= 0:
            break
        if add(*divmod(pair, count)):
            missing -= 1
    return [np.flatnonzero(column).tolist() for column in arc.T]
