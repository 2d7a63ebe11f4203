"""The plain HMOTLBO, by hand and against its compiled twin."""

import numpy as np
import pytest
from makers import awkward_instance
from numba import njit

from skillevo import Problem, example_instance, solve
from skillevo.compiled import jit
from skillevo.compiled.generation import advance
from skillevo.compiled.space import SearchSpace, evaluate_all
from skillevo.compiled.tlbo import new_tlbo
from skillevo.indicators import Scale, hypervolume
from skillevo.model.budget import Budget
from skillevo.paper import hmotlbo
from skillevo.paper.hmotlbo import Member, Score
from skillevo.paper.readable import ReadableProblem


def member(key, *score, before=None):
    return Member(np.array([key]), np.array([0]), Score(*score), before)


def test_equations_19_to_21_by_hand():
    assert hmotlbo.teach(0.8, 0.9, 0.2, 0.25, 2, 0.5) == pytest.approx(0.2 + 0.5 * 0.75 * 0.5)
    better, worse = member(0.4, 0, 1, 10), member(0.6, 0, 1, 20)
    assert hmotlbo.learn(member(0.4, 0, 1, 10, before=0.1), worse, 0.5) == pytest.approx(0.55)
    assert hmotlbo.learn(better, worse, 0.5) == pytest.approx(0.3)
    assert hmotlbo.learn(worse, better, 0.5) == pytest.approx(0.5)
    assert hmotlbo.learn(better, member(0.6, 0, 2, 5), 0.5) == pytest.approx(0.5)


def test_the_front_puts_lateness_first_and_has_one_member_for_each_point():
    scores = [(1, 0, 1), (0, 2, 9), (0, 3, 8), (0, 2, 9), (0, 3, 9)]
    population = [member(0, *score) for score in scores]
    assert hmotlbo.front(population) == population[1:3]


@njit
def _below(state, count):
    return jit.below(state, count)


@njit
def _uniform(state):
    return jit.uniform(state)


@njit
def _noise(state, out):
    salt = jit.random_bits(state)
    for i in range(len(out)):
        out[i] = jit.noise(salt, i)
    return out


class CompiledDraws:
    """Stands in for a NumPy generator, with the numbers that the compiled search would draw."""

    def __init__(self, state):
        self.state = state.copy()

    def integers(self, count):
        return _below(self.state, count)

    def random(self, size=None):
        return _noise(self.state, np.empty(size, np.float32)) if size else _uniform(self.state)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_from_the_same_draws_both_take_every_step_alike(line, seed):
    space = SearchSpace(line, Budget(1_500), seed)
    compiled = new_tlbo(space, population=12)
    evaluate_all(space.search, compiled.population, np.inf)
    problem, draws = Problem(line, 1_500), CompiledDraws(space.search.rng)
    start, first = compiled.population.keys.copy(), compiled.population.direction.copy()
    population = list(map(Member, start, first, map(Score._make, problem.evaluate(start, first))))
    while problem.remaining:
        advance(space.search, compiled, 0, 1, np.inf, 0.0)
        hmotlbo.generation(problem, population, draws)
        keys, directions, scores = compiled.population
        assert problem.used == space.evaluations
        assert [list(member.score) for member in population] == scores.tolist()
        assert (np.array([member.direction for member in population]) == directions).all()
        assert np.allclose([member.keys for member in population], keys, rtol=0, atol=1e-6)
    assert (keys != start).any(axis=1).all() and problem.result().front == space.result().front


@pytest.mark.slow
def test_with_their_own_draws_both_are_as_good(easy):
    seeds, budget = range(1, 13), 2_000
    plain = [hmotlbo.hmotlbo(Problem(easy, budget), np.random.default_rng(s)) for s in seeds]
    compiled, floor = (
        [solve(easy, name, seed=s, evaluations=budget) for s in seeds]
        for name in ("hmotlbo", "random")
    )
    scale = Scale.pooled([result.front for result in plain + compiled + floor])
    ours, twin, low = (
        np.array([hypervolume(result.front, scale) for result in results])
        for results in (plain, compiled, floor)
    )
    error = np.sqrt((ours.var(ddof=1) + twin.var(ddof=1)) / len(seeds))
    assert abs(ours.mean() - twin.mean()) < 2.5 * error < twin.mean() - low.mean()
    assert {result.evaluations for result in plain} == {budget}


@pytest.mark.parametrize(("size", "budget"), [(1, 60), (2, 60), (50, 7)])
def test_a_tiny_class_or_budget_still_ends(size, budget):
    problem = Problem(example_instance(2), budget)
    assert hmotlbo.hmotlbo(problem, np.random.default_rng(1), size).evaluations == budget


@pytest.mark.parametrize("seed", range(20))
def test_the_readable_problem_answers_as_the_compiled_one(seed):
    line = awkward_instance(seed)
    compiled, readable = Problem(line, 5), ReadableProblem(line, Budget(5))
    keys, directions = readable.random(6, np.random.default_rng(seed))
    assert readable.evaluate(keys, directions) == pytest.approx(compiled.evaluate(keys, directions))
    assert readable.result().front == compiled.result().front and not readable.remaining
    for kind in ("activity", "worker"):
        asked = keys[0], directions[0], len(line.projects), kind
        expected = np.array(compiled.choices(*asked))
        assert np.array(readable.choices(*asked)) == pytest.approx(expected)
