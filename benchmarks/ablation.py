"""What each mechanism of the planner is worth.

The settings were tuned on these same lines, with other seeds, so this is no blind test.
"""

from typing import Any

import pandas as pd
from joblib import Parallel, delayed

import skillevo
from benchmarks import cheapest_team, outside
from benchmarks.common import DATA
from skillevo.beyond.planner.settings import Settings

Front = list[tuple[int, float]]
# By kind of line, the number of runs on each, and the seconds of one run.
RUNS = {"tiny": (6, 0.25), "small": (8, 1), "large": (4, 4), "interchangeable": (12, 1)}
FIRST_SEED = 21
# By kind of line, the settings that switch each mechanism off.
WITHOUT: dict[str, dict[str, dict[str, Any]]] = {
    "tiny": {"perturbed episodes": {"perturbed_share": 0.0}},
    "small": {
        "team changes": {"team_change_share": 0.0},
        "shifts": {"shift_share": 0.0},
        "ramps for pay rises": {"pay_rise_ramp": 0.0},
    },
    "large": {
        "the team search": {"large_size": 10**9},
        "dispatching": {"dispatch_share": 0.0},
        "borrowed schedules": {"lending_plans": 0},
        "a choice among teams": {"team_candidates": (1.0, 1.0), "slowdown_allowed": 100.0},
        "foresight": {"foresight": (1e-9, 1e-9)},
    },
    "interchangeable": {"levelling": {"levelling_share": 0.0}},
}


def ablation() -> pd.DataFrame:
    """In equal time on one core: how the two ends of the front change without a mechanism."""
    rows, lines = [], _lines()
    for kind, variants in WITHOUT.items():
        whole = _fronts(lines[kind], *RUNS[kind], Settings())
        for name, changes in variants.items():
            fronts = _fronts(lines[kind], *RUNS[kind], Settings(**changes))
            effects = pd.DataFrame(
                _effect(front, other)
                for front, other in zip(fronts, whole, strict=True)
                if front and other
            )
            means_and_errors = effects.agg(["mean", "sem"]).unstack()
            rows.append((kind, name, *means_and_errors, len(effects), len(whole) - len(effects)))
    names = ("cheapest_dearer", "soonest_dearer", "projects_later")
    measures = [column for name in names for column in (name, f"{name}_error")]
    return pd.DataFrame(rows, columns=["lines", "without", *measures, "runs", "runs_with_no_plan"])


def _lines() -> dict[str, list[skillevo.Instance]]:
    build, aircraft = skillevo.build_instance, outside.folder("aircraft")
    return {
        "tiny": [skillevo.read_instance(p) for p in sorted(DATA.glob("instances/small/*.json"))],
        "small": [
            build(15, 16, seed=77, deadline_slack=0.85),
            build(15, 20, seed=78, wage_premium=6, training_share=0.125),
            build(20, 10, seed=79),
            build(10, 14, seed=93, deadline_slack=0.75, wage_premium=3),
        ],
        "large": [skillevo.read_instance(path) for path in sorted(aircraft.glob("*.json"))],
        "interchangeable": cheapest_team.lines(),
    }


def _fronts(
    lines: list[skillevo.Instance], count: int, seconds: float, settings: Settings
) -> list[Front]:
    seeds = range(FIRST_SEED, FIRST_SEED + count)
    runs = (delayed(_front)(line, seed, seconds, settings) for line in lines for seed in seeds)
    return Parallel(-1)(runs)


def _front(line: skillevo.Instance, seed: int, seconds: float, settings: Settings) -> Front:
    one_core = {"seconds": seconds, "evaluations": 10**12}
    return skillevo.solve(line, seed=seed, progress=False, _settings=settings, **one_core).front


def _effect(front: Front, whole: Front) -> tuple[float, float, int]:
    """The per cent that the cheapest and the soonest plan cost more, and the latter's delay."""
    cheapest, soonest = (100 * (front[end][1] / whole[end][1] - 1) for end in (-1, 0))
    return cheapest, soonest, front[0][0] - whole[0][0]
