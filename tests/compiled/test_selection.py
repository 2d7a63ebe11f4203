"""NSGA-II's survival and tournament, held to pymoo's on the same populations."""

from collections import Counter

import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2, binary_tournament
from pymoo.core.population import Population
from pymoo.core.problem import Problem

from skillevo.compiled import selection


def scores(seed, size=60):
    """With many ties, and from no late member to all."""
    rng = np.random.default_rng(seed)
    late = rng.integers(1, 6, size) * (rng.random(size) < [0, 0.3, 0.8, 1][seed % 4])
    costs = rng.integers(0, [4, 30, 10**6][seed % 3], size)
    return np.column_stack([late, rng.integers(0, 1 + seed % 7, size), costs]).astype(float)


def pymoo_survivors(score, count):
    members = Population.new(F=score[:, 1:], G=score[:, :1], row=np.arange(len(score)))
    problem, rng = Problem(n_obj=2, n_ieq_constr=1), np.random.default_rng(1)
    return NSGA2().survival.do(problem, members, n_survive=count, random_state=rng)


@pytest.mark.parametrize("seed", range(24))
def test_ranks_crowding_and_survivors_are_pymoos(seed):
    score = scores(seed)
    rank, crowding = selection.rank_and_crowding(score)
    for member in pymoo_survivors(score, len(score)):
        if (row := member.get("row")) in np.flatnonzero(score[:, 0] == 0):
            assert member.get("rank", "crowding") == pytest.approx((rank[row], crowding[row]))
    ours, kept = selection.survivors(score, 25, np.random.default_rng(seed))
    assert kept.tolist() == crowding[ours].tolist() and len(set(ours)) == 25

    def standing(rows):  # the two may differ only in how the lot falls among equals
        return Counter((score[row, 0], rank[row], round(crowding[row], 12)) for row in rows)

    assert standing(ours) == standing(pymoo_survivors(score, 25).get("row"))


class FirstOfATie:
    def choice(self, pair):
        return pair[0]


@pytest.mark.parametrize("seed", range(12))
def test_every_duel_ends_as_in_pymoo(seed):
    members = pymoo_survivors(scores(seed), 20)
    score = np.hstack(members.get("G", "F"))
    crowding = np.array([member.get("crowding") or 0 for member in members], dtype=float)
    pairs, pymoo = np.argwhere(np.ones((20, 20))), NSGA2()
    pymoo.random_state = FirstOfATie()
    theirs = binary_tournament(members, pairs, pymoo).ravel()
    assert selection.duel(score, crowding, *pairs.T).tolist() == theirs.tolist()


def test_every_member_enters_equally_often_and_ties_fall_by_lot():
    rng, lateness = np.random.default_rng(1), np.arange(1.0, 11)
    ranked = np.column_stack([lateness, np.zeros((10, 2))])
    wins = Counter(selection.tournaments(ranked, np.zeros(10), 10, rng))
    assert (wins[0], wins[9], wins.total()) == (2, 0, 10)
    kept = {selection.survivors(np.ones((10, 3)), 1, rng)[0][0] for _ in range(100)}
    assert len(kept) == 10
