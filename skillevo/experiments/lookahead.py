"""The model apart from the algorithm: what a direction, looking ahead and the search each add.

The paper's full model differs from MIC in having a direction and in looking ahead, and both are
solved by a weak search. Here each is switched alone, and both models get stronger searches.
"""

from dataclasses import replace

from skillevo.experiments import beyond, cases
from skillevo.experiments.grids import Grid, Method, Store, cross
from skillevo.experiments.world import World
from skillevo.model.instance import Instance

MYOPIC, DIRECTED, AHEAD, FULL = "myopic", "myopic, direction", "ahead", "ahead, direction"
PLANNER = Method("planner", evaluations=5_000_000)


def run(store: Store, world: World, seeds: int | None) -> None:
    """The small lines are those whose fronts ``beyond`` has proven."""
    small = beyond.with_trade_off(store.read("studies/proofs"))
    store.compute(
        {"studies/lookahead": grid(cases.built(cases.MODELS, world), small, world, seeds or 1)}
    )


def grid(lines: list[Instance], small: list[Instance], world: World, seeds: int) -> Grid:
    """A line with no direction has no targets. Only the paper's decoder has a roulette."""
    paper = {
        MYOPIC: world.method("MIC", roulette=False),
        DIRECTED: world.method("MIC", roulette=True),
        FULL: world.method("HMOTLBO"),
    }
    runs: Grid = []
    for search, instances, methods, count in (
        ("HMOTLBO", lines, paper, seeds),
        ("planner", lines, {MYOPIC: replace(PLANNER, myopic=True), FULL: PLANNER}, seeds),
        ("exact", small, {MYOPIC: replace(beyond.EXACT, myopic=True), FULL: beyond.EXACT}, 1),
    ):
        aimless = [replace(instance, targets=()) for instance in instances]
        runs += cross(instances, methods, count, search=search)
        runs += cross(aimless, {AHEAD: methods[FULL]}, count, search=search)
    return runs
