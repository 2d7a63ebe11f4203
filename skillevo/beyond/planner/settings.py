"""Every setting of the planner. ``docs/solvers.md`` says where each one acts.

Temperatures and surcharges are in mean wages. Penalties are in *rates*: mean wages for the time of
one whole project, or of 20 activities if that is less. A pair is a range, from which a value is
drawn afresh each time, evenly on a logarithmic scale.
"""

from typing import NamedTuple

Range = tuple[float, float]


class Goals(NamedTuple):
    """Which value of f1 an episode aims at, and what it starts from."""

    opening: int = 4  # the number of first episodes, which look for the two ends of the front
    cheapest: float = 0.2  # the share of episodes that ignore the targets
    cheapest_if_large: float = 0.25  # a further share on a large line, whose episodes are few
    sooner: float = 0.25  # that try to train sooner than any plan so far
    soonest: float = 0.15  # that cheapen the soonest plan; the rest aim anywhere after it
    from_sooner_plan: float = 0.7  # the share that start from a sooner plan, and not a later one


class Episodes(NamedTuple):
    """How an episode cools, and how it prices what is untrained or late."""

    sweeps: tuple[int, int] = (4, 30)  # the upper end is reached as the run goes on
    first_temperature: Range = (0.01, 0.04)
    last_temperature: float = 0.002
    shortfall_penalty: Range = (0.7, 2.8)  # for a unit of experience that the direction lacks
    lateness_penalty: Range = (1.25, 5.0)  # for a unit of time
    growth: tuple[float, float] = (1.5, 2.0)  # of the two, after a sweep that leaves their fault
    relief: float = 0.8  # of the first, after an early sweep that does not
    repair_effort: int = 4  # times the usual, for a project that is still late when cold
    repairs: int = 4  # cold sweeps in a row that may fail to remove a fault
    smoothing: float = 1.8  # at most so many projects' work are the ramp of a pay rise
    perturbed: float = 0.6  # at most this share of episodes start hot and with random prices
    stall: int = 60  # that share grows by one in so many with each episode that gains nothing
    reheating: float = 12.0  # of the first temperature, in such an episode
    steadiness: Range = (0.01, 0.1)  # the surcharge for joining or leaving a team
    firmness: float = 10.0  # of the penalties, while teams are made steadier
    finishing: float = 0.2  # the last share of the budget, which goes to steadier teams


class Hurrying(NamedTuple):
    """A visit to a small project that is late, while there is no plan yet."""

    turns: int = 10  # of annealing, which go forwards and backwards in time; an even number
    moves_per_activity: int = 25  # in each turn
    temperatures: tuple[float, float] = (0.3, 0.18)  # first and last, in fifths of a mean duration
    practice_reward: Range = (10.0, 1_000.0)  # in earlier projects, for the crews of a late one


class Annealing(NamedTuple):
    """A visit to a small project. Shares are of all its moves, unless they say otherwise."""

    moves_per_slot: int = 12
    quick_slots: int = 2_000  # in a line with more slots, the first visits are shorter
    cooling: float = 0.3  # of the temperature, within one visit
    team_changes: float = 0.35
    shifts: float = 0.15  # if the deadline can bind; the remaining moves replace one worker
    outsiders: float = 0.05  # of those replacements, by somebody who is not in the team
    trades: float = 0.3  # of them, in which the two workers swap slots


class Teams(NamedTuple):
    """A visit to a large project."""

    least_activities: int = 50  # which make a project large
    passes: int = 400  # in the first episode
    more_passes: int = 100  # with each further one
    most_passes: int = 1_000
    sweeps: tuple[int, int] = (2, 3)
    lateness_penalty: float = 2.5  # in the project's cost, for being late by its whole deadline
    heat: float = 3.0  # of the temperature, in that of a small project
    shortfall_penalty: float = 4.0  # times that of a small project
    from_earlier: float = 0.7  # the share of visits that try an earlier twin, and not a later
    varied: float = 0.5  # the share of episodes with surcharges
    surcharge: float = 0.15  # the spread of the random surcharges that vary the teams


class Proposals(NamedTuple):
    """Which teams such a visit tries."""

    same_team: float = 0.2  # the share of trials that only improve the schedule
    slack_value: float = 0.15  # of spare time, in lateness penalties
    saving: float = 0.7  # the share of a visit in which spare time has that value
    chances: tuple[float, float] = (0.75, 0.3)  # of a first and a second leaver, and joiner
    candidates: Range = (1.0, 20.0)  # the number of fit teams from which a trial takes the best
    draws: int = 20  # of random teams, at most, for each candidate
    speed_value: Range = (0.3, 2.0)  # of speed in that choice, in what it costs now
    risk: float = 1.2  # the mean total efficiency that a proposed team may lose
    skill_weight: float = 1.0


class Passes(NamedTuple):
    """How it tests a team."""

    justified: float = 0.6  # the share of trials that begin by justification
    most: int = 100  # passes of either kind, in one trial
    patience: tuple[int, int] = (3, 2)  # passes of each kind in a row that may gain too little
    near: float = 0.02  # to the ceiling, in the penalty for a whole deadline
    handover: float = 2.0
    shaking: Range = (0.1, 2.0)  # positions in the order, for each member of the team
    speed_value: Range = (0.3, 3.0)
    loyalty: Range = (0.01, 0.5)
    rank_noise: float = 0.1
    width: Range = (0.005, 0.1)  # see ``Reassignment``; in deadlines
    price: Range = (1.0, 10.0)  # in the lateness penalty, shared among the team
    noise: float = 0.1
    stretch: float = 0.05  # in deadlines


class Settings(NamedTuple):
    goals: Goals = Goals()
    episodes: Episodes = Episodes()
    hurrying: Hurrying = Hurrying()
    annealing: Annealing = Annealing()
    teams: Teams = Teams()
    proposals: Proposals = Proposals()
    passes: Passes = Passes()
