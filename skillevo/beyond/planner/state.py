"""The arrays on which the planner works. A *seat* is one skill of one worker."""

from typing import NamedTuple

import numpy as np

from skillevo.beyond.planner.network import Network
from skillevo.compiled.arrays import indices
from skillevo.compiled.jit import Bits, Floats, Indices, Ints, new_rng
from skillevo.model.instance import Instance
from skillevo.model.training import Training

# The entries of Workspace.tally.
COST = 0  # wages and future costs
BEST_COST, BEST_LATENESS = 1, 2  # of the best schedule that the team search has seen
HELD_COST = 3  # of the one from which its next trial starts
CEILING = 4  # the highest energy at which another takes that one's place
# The entries of Workspace.counts.
SERIAL = 0  # the sum of the activities' times
TEAM = 1  # its size
CHANGES = 2  # logged since the last move that stood
STAMP = 3  # a number that is never used twice, so that marks need no clearing
HELD_OVERRUN, PASSES, EVENTS = 4, 5, 6  # of the team search


class Solution(NamedTuple):
    """A whole plan, with a row for each project."""

    order: Indices
    crew: Indices  # the worker in each slot
    gain: Ints  # the experience that the project adds, by seat
    paid: Ints  # 1 for the workers who take part
    cost: Floats
    lateness: Ints

    def copy(self) -> "Solution":
        return Solution._make(array.copy() for array in self)


class Prices(NamedTuple):
    """What the search is after, beside wages. The arrays are by seat."""

    within: int  # the number of projects in which the training must fit
    need: Floats  # the experience that the direction needs
    shortfall_penalty: Floats  # for each unit of it that is missing
    experience_price: Floats  # a price on experience itself, which may be a reward
    surcharge: Floats  # by worker: what the search adds to their wage
    ramp: float = 1.0  # over how much experience a later pay rise is phased in; 1 is exact
    lead: float = 0.0  # the share of that which lies before the rise is due
    foresight: float = 0.0  # the weight of the later wages that practice should save
    weight: float = 1.0  # of wages: 1, or 0 while only the deadline matters


class Workspace(NamedTuple):
    """The workforce, and the one project that is being worked on."""

    start_efficiency: Floats  # by seat; 0 if the skill is not held
    start_experience: Floats
    learning_rate: Floats  # by worker
    base_wage: Floats
    wages: Floats
    to_level: Floats  # by seat, the experience to add for levels 2, 3, ...
    by_value: Indices  # the workers, by starting wage over mean efficiency
    stream: Bits
    efficiency: Floats  # by seat, at the project's start
    true_wage: Floats  # by worker
    wage: Floats  # with the surcharge
    # What the project's gain in a seat means for the rest of the plan; see costs.future_cost.
    missing: Floats
    shortfall_penalty: Floats
    experience_price: Floats
    first_rise: Indices
    rise: Floats  # rows of (start, 1 / ramp, height)
    future_cost: Floats
    # The project itself.
    order: Indices
    crew: Indices
    gain: Ints
    load: Ints  # by worker, the number of slots
    team: Indices  # the workers with a load, and then the others
    team_place: Indices
    strength: Floats  # by activity, the sum of the crew's efficiencies
    time: Ints
    finish: Ints
    free_at: Ints
    tally: Floats
    counts: Ints
    changes: Indices  # rows of (slot, former worker), to undo a move
    old_order: Indices
    best_order: Indices
    best_crew: Indices
    # Room for the team search.
    old_crew: Indices  # with old_order, the schedule that it holds
    head: Ints  # by activity: the longest path from the start that ends with it
    tail: Ints  # and the longest to the end that begins with it
    beyond: Ints  # by slot: the longest path from its worker's next activity
    remaining: Ints  # the same by worker, at one point of a pass
    speed: Floats  # by worker: their highest efficiency in a skill that the project needs
    capacity: Floats  # by skill: the team's total efficiency
    holders: Bits  # by skill: which members of the pool hold it
    event: Ints  # the times of the profile
    free_from: Bits  # by event: which members are free until the next
    keys: Floats
    merged: Indices
    proposal: Ints  # two rows of two leavers and two joiners: the latest, and the best
    # Room for building one crew.
    pool: Indices
    rank: Floats  # by worker, lower for those to prefer
    seated: Ints  # by slot: the worker, or -1
    busy: Ints  # by worker: the stamp of the crew that they are in
    reached: Ints  # by skill: the stamp of the search that reached it
    queue: Indices
    came_from: Indices


def new_solution(instance: Instance, networks: list[Network]) -> Solution:
    """An empty plan."""
    projects, workers = len(networks), len(instance.workers)
    return Solution(
        np.zeros((projects, max(len(network.duration) for network in networks)), np.uint32),
        np.zeros((projects, max(len(network.slot_skill) for network in networks)), np.uint32),
        np.zeros((projects, len(instance.skills) * workers), np.int64),
        np.zeros((projects, workers), np.int64),
        np.zeros(projects),
        np.zeros(projects, np.int64),
    )


def new_workspace(
    training: Training, solution: Solution, fees: Floats, rng: np.random.Generator
) -> Workspace:
    staff, skills = training.instance.workers, training.instance.skills
    (projects, activities), slots = solution.order.shape, solution.crew.shape[1]
    workers, seats = len(staff), len(skills) * len(staff)
    to_level = np.ascontiguousarray(training.to_level[:, :, 2:]).reshape(seats, -1)
    means = [np.mean([*worker.efficiency.values()] or [1e-9]) for worker in staff]
    return Workspace(
        np.array([w.efficiency.get(skill, 0) for skill in skills for w in staff], float),
        np.array([w.experience.get(skill, 1) for skill in skills for w in staff], float),
        np.array([w.learning_rate for w in staff], float),
        np.array([w.base_wage for w in staff], float),
        np.array(training.instance.wages, float),
        to_level,
        indices(np.argsort(fees / np.array(means), kind="stable")),
        new_rng(rng),
        efficiency=np.zeros(seats),
        true_wage=np.zeros(workers),
        wage=np.zeros(workers),
        missing=np.zeros(seats),
        shortfall_penalty=np.zeros(seats),
        experience_price=np.zeros(seats),
        first_rise=np.zeros(seats + 1, np.uint32),
        rise=np.zeros((projects * np.count_nonzero(np.isfinite(to_level) & (to_level > 0)), 3)),
        future_cost=np.zeros(seats),
        order=np.zeros(activities, np.uint32),
        crew=np.zeros(slots, np.uint32),
        gain=np.zeros(seats, np.int64),
        load=np.zeros(workers, np.int64),
        team=np.arange(workers, dtype=np.uint32),
        team_place=np.arange(workers, dtype=np.uint32),
        strength=np.zeros(activities),
        time=np.zeros(activities, np.int64),
        finish=np.zeros(activities, np.int64),
        free_at=np.zeros(workers, np.int64),
        tally=np.zeros(CEILING + 1),
        counts=np.zeros(EVENTS + 1, np.int64),
        changes=np.zeros((8 * slots + 8, 2), np.uint32),
        old_order=np.zeros(activities, np.uint32),
        best_order=np.zeros(activities, np.uint32),
        best_crew=np.zeros(slots, np.uint32),
        old_crew=np.zeros(slots, np.uint32),
        head=np.zeros(activities, np.int64),
        tail=np.zeros(activities, np.int64),
        beyond=np.zeros(slots, np.int64),
        remaining=np.zeros(workers, np.int64),
        speed=np.zeros(workers),
        capacity=np.zeros(len(skills)),
        holders=np.zeros(len(skills), np.uint64),
        event=np.zeros(2 * activities + 2, np.int64),
        free_from=np.zeros(2 * activities + 2, np.uint64),
        keys=np.zeros(activities),
        merged=np.zeros(activities, np.uint32),
        proposal=np.zeros((2, 4), np.int64),
        pool=np.zeros(workers, np.uint32),
        rank=np.zeros(workers),
        seated=np.zeros(slots, np.int64),
        busy=np.zeros(workers, np.int64),
        reached=np.zeros(len(skills), np.int64),
        queue=np.zeros(slots, np.uint32),
        came_from=np.zeros(slots, np.uint32),
    )
