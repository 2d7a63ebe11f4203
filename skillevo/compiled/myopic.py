"""MIC and MASG (section 3.3): HMOTLBO, looking at one project at a time."""

from collections.abc import Callable
from dataclasses import replace

from skillevo.compiled.space import Encoding, SearchSpace
from skillevo.compiled.tlbo import evolve, new_tlbo
from skillevo.model.budget import Budget
from skillevo.model.instance import Instance
from skillevo.model.learning import Workforce
from skillevo.model.result import Result
from skillevo.paper.myopic import project_by_project


def mic(
    instance: Instance,
    budget: Budget,
    seed: int,
    *,
    wrap: bool = False,
    generations: int | None = None,
    roulette: bool = False,
    rand: str = "key",
) -> Result:
    """Minimise the cost of each project in turn.

    With ``roulette``, each project is decoded in training mode, for the direction that is then
    closest. The paper denies a direction only to MASG.
    """
    encoding = Encoding(start_direction="closest" if roulette else "random")
    return _run(instance, budget, seed, wrap, generations, rand, lambda project: encoding)


def masg(
    instance: Instance,
    budget: Budget,
    seed: int,
    *,
    wrap: bool = False,
    generations: int | None = None,
    until_trained: bool = False,
    rand: str = "key",
) -> Result:
    """Maximise the total efficiency gained in each project in turn.

    With ``until_trained``, a project that starts with the targets met is planned for least cost.
    """

    def encoding(project: Instance) -> Encoding:
        if until_trained and Workforce(project).resource_gap() == 0:
            return Encoding()
        return Encoding(maximise_gain=True)

    return _run(instance, budget, seed, wrap, generations, rand, encoding)


def _run(
    instance: Instance,
    budget: Budget,
    seed: int,
    wrap: bool,
    generations: int | None,
    rand: str,
    encoding_for: Callable[[Instance], Encoding],
) -> Result:
    """N single-project decodings count as one evaluation, so each project gets them all."""
    count = len(instance.projects)
    share = Budget(budget.evaluations, budget.seconds / count if budget.seconds else None)

    def solve_one(project: Instance, index: int) -> Result:
        encoding = encoding_for(project)
        directed = encoding.start_direction == "closest"
        if not directed:
            project = replace(project, targets=())
        space = SearchSpace(project, share, seed * count + index, encoding)
        # N1 would change the direction, and the cheapest direction is one that trains least.
        neighbourhoods = (2, 3) if directed else (1, 2, 3)
        tlbo = new_tlbo(space, neighbourhoods=neighbourhoods, wrap=wrap, rand=rand)
        for _ in evolve(space, tlbo, share, generations):
            pass
        return space.result()

    return project_by_project(instance, solve_one, with_targets=True)
