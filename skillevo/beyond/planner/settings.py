"""Every setting of the planner. ``docs/solvers.md`` says where each one acts.

Temperatures and surcharges are in mean wages. Penalties are in *rates*: mean wages for the time of
one whole project, or of 20 activities if that is less. From a ``Range``, a value is drawn afresh
each time, evenly on a logarithmic scale. From an ``UpTo``, it is drawn evenly from 0.
"""

from typing import NamedTuple

Range = tuple[float, float]
UpTo = float


class Goals(NamedTuple):
    """Which value of f1 an episode aims at, and what it starts from."""

    opening: int = 4  # the number of first episodes, which look for the two ends of the front
    cheapest: float = 0.2  # the share of episodes that ignore the targets
    cheapest_if_large: float = 0.25  # a further share on a large line, whose episodes are few
    sooner: float = 0.25  # that try to train sooner than any plan so far
    leaps: float = 0.5  # of those, the share that aim anywhere down to the bound, not one sooner
    soonest: float = 0.15  # that cheapen the soonest plan; the rest aim anywhere after it
    skew: float = 1.5  # of that aim towards the soonest plan, as the power of a random share
    from_sooner_plan: float = 0.7  # the share that start from a sooner plan, and not a later one


class Trainees(NamedTuple):
    """How an episode prices each worker for each target, to draw its direction."""

    noise: UpTo = 0.3  # the spread of random factors, on the prices and on each skill's scarcity
    thrift: UpTo = 2.0  # the power of the worker's wage
    caution: UpTo = 3.0  # the weight of the share of their time that the training would take
    comfortable: float = 0.9  # the share of a skill's work that training may take
    repricing: float = 1.7  # of a skill in which it would take more, before the next attempt
    attempts: int = 8


class Episodes(NamedTuple):
    """How an episode cools, and how it prices what is untrained or late."""

    sweeps: tuple[int, int] = (4, 30)  # the upper end is reached as the run goes on
    exploring: float = 0.5  # the first share of them, in which random prices and surcharges apply
    cold: float = 0.7  # the share after which no visit may end worse than it began
    first_temperature: Range = (0.01, 0.04)
    last_temperature: float = 0.002
    shortfall_penalty: Range = (0.7, 2.8)  # for a unit of experience that the direction lacks
    lateness_penalty: Range = (1.25, 5.0)  # for a unit of time
    growth: tuple[float, float] = (1.5, 2.0)  # of the two, after a sweep that leaves their fault
    relief: float = 0.8  # of the first, after an exploring sweep that does not
    repair_effort: int = 4  # times the usual, for a project that is still late when cold
    repairs: int = 4  # cold sweeps in a row that may fail to remove a fault
    ramp: UpTo = 1.8  # the projects' work over which a pay rise is phased in at first
    lead: UpTo = 0.5  # the share of the ramp that lies before the rise is due
    sharp: float = 0.77  # the share of the sweeps after which the ramps have shrunk to steps
    foresighted: float = 0.4  # the share of episodes that reward practice; all, on a large line
    foresight: Range = (0.3, 1.5)  # that reward, in the later wages that the practice should save
    lasting: float = 0.3  # the share of it that remains after the exploring sweeps
    perturbed: float = 0.6  # at most this share of episodes start hot and with random prices
    stall: int = 60  # that share grows by one in so many with each episode that gains nothing
    reheating: float = 12.0  # of the first temperature, in such an episode


class Finishing(NamedTuple):
    """The last episodes of a line with a small project, which make the teams steadier."""

    share: float = 0.2  # of the budget
    surcharge: Range = (0.01, 0.1)  # for joining or leaving a team
    firmness: float = 10.0  # of the penalties, in those of other episodes


class Hurrying(NamedTuple):
    """A visit to a project that is late, while there is no plan yet."""

    most_activities: int = 150  # up to which annealing shortens it better than the team search
    turns: int = 10  # of annealing, which go forwards and backwards in time; an even number
    moves_per_activity: int = 25  # in each turn
    temperatures: tuple[float, float] = (0.3, 0.18)  # first and last, in fifths of a mean duration
    replacements: float = 0.55  # the share of moves that replace a worker; the rest are shifts
    dispatched: float = 0.5  # the share of shifts after which the later activities are staffed anew
    noise: UpTo = 2.0  # on a worker's rank there, which is their number of skills
    speed_value: float = 10.0  # of a unit of efficiency, against that rank
    practice_reward: Range = (10.0, 1_000.0)  # in earlier projects, for the crews of a late one


class Annealing(NamedTuple):
    """A visit to a small project. Shares are of all its moves, unless they say otherwise."""

    moves_per_slot: int = 12
    quick_slots: int = 2_000  # in a line with more slots, the first visits are shorter
    cooling: float = 0.3  # of the temperature, within one visit
    settling: float = 0.25  # the last share of a visit, whose best schedule is its result
    team_changes: float = 0.35
    chances: tuple[float, float] = (0.75, 0.3)  # of a first and a second leaver, and joiner
    mended_slots: int = 120  # with more, a late new team is less often dispatched anew
    shifts: float = 0.15  # if the deadline can bind; the remaining moves replace one worker
    dispatched: float = 0.2  # of the shifts in a late project, after which crews are chosen anew
    outsiders: float = 0.05  # of the replacements, by somebody who is not in the team
    trades: float = 0.3  # of them, in which the two workers swap slots


class Teams(NamedTuple):
    """A visit to a large project, and the episodes of a line that has no small one."""

    least_activities: int = 50  # which make a project large
    passes: int = 150  # in the first episode
    more_passes: int = 15  # with each further one
    most_passes: int = 1_000
    lateness_penalty: float = 2.5  # in the project's cost, for being late by its whole deadline
    slack_value: float = 0.15  # of spare time, in that penalty, as it may let a worker go
    saving: float = 0.7  # the first share of a visit, after which spare time is spent
    heat: float = 3.0  # of the temperature, in that of a small project
    borrowed: int = 6  # schedules that a visit draws from the plans of the front, to start from
    nearness: float = 0.4  # the chance that such a draw stops at each project, from this one on
    sweeps: tuple[int, int] = (2, 3)
    shortfall_penalty: float = 4.0  # times that of a line with small projects
    varied: float = 0.5  # the share of episodes with random surcharges, which vary the teams
    surcharge: UpTo = 0.15  # their spread


class Proposals(NamedTuple):
    """Which teams such a visit tries."""

    same_team: float = 0.2  # the share of trials that only improve the schedule
    chances: tuple[float, float] = (0.75, 0.3)  # of a first and a second leaver, and joiner
    candidates: Range = (1.0, 20.0)  # the number of fit teams from which a trial takes the best
    draws: int = 20  # of random teams, at most, for each candidate
    speed_value: Range = (0.3, 2.0)  # of speed in that choice, in what it costs now
    risk: float = 1.2  # the mean total efficiency that a proposed team may lose


class Passes(NamedTuple):
    """How it tests a team. Prices are in the lateness penalty, shared among the team."""

    justified: float = 0.6  # the share of trials that justify before they reassign
    crowded: float = 1.5  # the mean size of a crew, below which that share falls towards 0
    most: int = 100  # passes of either kind, in one trial
    least_gain: float = 0.05  # of a pass that counts as progress, in temperatures
    patience: tuple[int, int] = (3, 2)  # passes in a row without it that end each kind
    # Justification
    shaking: Range = (0.1, 2.0)  # of a stuck order, in positions for each member of the team
    speed_value: Range = (0.3, 3.0)  # the price of efficiency, in the choice of a crew
    loyalty: Range = (0.01, 0.5)  # the discount for whoever has a slot now, in that price
    hope: float = 0.02  # in deadlines: how much reassigning, or one more pass, may yet save
    # Reassignment
    width: Range = (0.005, 0.1)  # in deadlines: from how long before the end time has a price
    price: Range = (1.0, 10.0)  # of time at the end
    noise: UpTo = 0.1  # as a share of the price of an activity's own time
    stretch: float = 0.05  # in deadlines: the most by which a stuck schedule may grow
    horizon: int = 10  # passes like the last, within which the trial must promise to succeed


class Settings(NamedTuple):
    goals: Goals = Goals()
    trainees: Trainees = Trainees()
    episodes: Episodes = Episodes()
    finishing: Finishing = Finishing()
    hurrying: Hurrying = Hurrying()
    annealing: Annealing = Annealing()
    teams: Teams = Teams()
    proposals: Proposals = Proposals()
    passes: Passes = Passes()
