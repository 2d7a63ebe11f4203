"""Every setting of the planner. ``docs/solvers.md`` says where each one acts.

Each is given in a unit of the line, so that it suits lines of any size and any currency. From a
``Range``, a value is drawn afresh each time, evenly on a logarithmic scale.
"""

from typing import NamedTuple

Range = tuple[float, float]


class Settings(NamedTuple):
    """The defaults are those of ``solve``. The ablation benchmark passes others."""

    # --- Drawing a direction ---
    # The largest spread of the random factors on a trainee's price.
    direction_noise: float = 0.5

    # --- Episodes ---
    # The fewest and the most sweeps in which an episode cools. Early episodes have few.
    sweeps: tuple[int, int] = (2, 30)
    # The most sweeps that follow those, while a target is unmet or a project is late.
    repair_sweeps: int = 4
    # The temperatures of the first and the last sweep, as shares of the visited project's cost.
    temperatures: tuple[float, float] = (0.005, 0.0005)
    # For lacking one mean activity's practice, in mean wages. An episode starts with this over its
    # number of sweeps, since a long one has the time to raise it.
    shortfall_penalty: Range = (0.7, 2.8)
    # For being late by the whole deadline, in the project's cost. It is divided in the same way.
    lateness_penalty: Range = (4.0, 10.0)
    # Multiplies a penalty after a sweep that leaves its fault.
    penalty_growth: float = 1.6
    # The most projects' work over which a later pay rise is phased in, in the first sweep.
    pay_rise_ramp: float = 1.8
    # The share of the episodes that begin with a random price on each held skill's practice.
    perturbed_share: float = 0.4
    # The spread of those prices, in mean wages for one project's work.
    price_noise: Range = (0.1, 2.0)
    # The last share of the budget, which makes the teams steadier.
    finishing_share: float = 0.2

    # --- Annealing a small project ---
    # The moves of a visit for each slot, or for each activity while a late project is shortened.
    visit_length: int = 10
    # The shares of the moves that change the team, and that shift an activity in the order. The
    # others replace one worker.
    team_change_share: float = 0.35
    shift_share: float = 0.15
    # The temperature while a late project is shortened at any cost, in mean durations.
    hurry_temperature: float = 0.04
    # The spread of the random preference for one worker over another then, in efficiency.
    rank_noise: float = 0.5

    # --- Searching the teams of a large project ---
    # A project is large from this product of its activities and its slots.
    large_size: int = 3_600
    # The length of a visit in the first episode. It grows with the root of the number of episodes.
    passes: int = 160
    # The reward for practice, in the later wages that it should save. It halves in an episode.
    foresight: Range = (0.3, 1.3)
    # The plans of the front from which a visit borrows schedules to start from.
    lending_plans: int = 2
    # The number of changes of team from which a trial takes the most promising.
    team_candidates: Range = (1.0, 20.0)
    # How much slower such a change may make the team, on average, in workers.
    slowdown_allowed: float = 1.2
    # The share of the trials that dispatch before they reassign, where all work is done in crews.
    dispatch_share: float = 0.7
    # The passes in a row without a gain that end either stage of a trial.
    patience: int = 2
    # The least that counts as a gain, in temperatures.
    least_gain: float = 0.05
    # A trial is given up if its team is later than it can afford by this share of the deadline.
    give_up_margin: float = 0.04
    # In reassigning, the price of a worker's time at the deadline, in their share of the penalty.
    time_price: Range = (1.0, 10.0)
    # The share of the deadline, at its end, in which time has a price.
    critical_margin: Range = (0.005, 0.1)

    # --- Levelling, where the workers of each skill are interchangeable ---
    # Its share of the evaluations.
    levelling_share: float = 0.9
    # Its moves in one visit, over the square of the number of activities.
    levelling_moves: int = 200
    # Its first and last temperature, in the mean work that an activity asks of one skill.
    levelling_temperatures: tuple[float, float] = (0.1, 0.013)
