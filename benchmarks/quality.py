"""How good the planner is within a time limit."""

import time

import pandas as pd

import skillevo
from benchmarks.common import DATA, WORLD, margin, outside, timed
from skillevo.beyond.planner.campaign import Campaign
from skillevo.experiments import cases

SEEDS = (1, 2, 3)


def lines() -> pd.DataFrame:
    """In 10 s, the planner against each best known point of lines/fronts.csv."""
    rows = []
    for name, known in pd.read_csv(outside("lines") / "fronts.csv").groupby("instance"):
        line = skillevo.read_instance(outside("lines") / f"{name}.json")
        for seed in SEEDS:
            front = skillevo.solve(line, seed=seed, seconds=10, progress=False).front
            saved = [
                margin(front, *point)
                for point in zip(known.projects_to_target, known.cost, strict=True)
            ]
            rows.append(
                (name, seed, *front[0], front[-1][1], min(saved), max(saved), min(saved) >= 0)
            )
    ends = ["soonest", "its_cost", "cheapest"]
    return pd.DataFrame(
        rows, columns=["instance", "seed", *ends, "least_saved", "most_saved", "met"]
    )


def equal_time() -> pd.DataFrame:
    """On Table 10's instances, the planner in HMOTLBO's own run time, against HMOTLBO's front."""
    rows = []
    for line in cases.built(cases.ALGORITHMS, WORLD):
        for seed in SEEDS:
            theirs, allowed = timed(
                skillevo.solve, line, "hmotlbo", seed=seed, **WORLD.method("HMOTLBO").options
            )
            ours, taken = timed(skillevo.solve, line, seed=seed, seconds=allowed, progress=False)
            least = min(
                (margin(ours.front, *point) / point[1] for point in theirs.front), default=1
            )
            rows.append((line.name, seed, allowed, taken, least, least >= 0))
    times = ["hmotlbo_seconds", "planner_seconds"]
    return pd.DataFrame(rows, columns=["instance", "seed", *times, "least_share_saved", "met"])


def small() -> pd.DataFrame:
    """In 1 s, the planner against each proven front."""
    proofs, rows = pd.read_csv(DATA / "results/studies/proofs.csv"), []
    for line in map(skillevo.read_instance, sorted((DATA / "instances/small").glob("*.json"))):
        proven = proofs[proofs.instance == line.name]
        front = skillevo.solve(line, seconds=1, progress=False).front
        rows.append(
            (line.name, front == list(zip(proven.projects_to_target, proven.cost, strict=True)))
        )
    return pd.DataFrame(rows, columns=["instance", "met"])


def mspsp() -> pd.DataFrame:
    """Whether the planner meets a deadline that is the optimal makespan within 5 s, and when."""
    rows = []
    for path in sorted(outside("mspsp").glob("*.json")):
        if not path.name.endswith(".plan.json"):
            line, start = skillevo.read_instance(path), time.perf_counter()
            campaign = Campaign(line, seed=1, allowed=2**62)
            for _ in campaign.steps():  # solve() would go on, to lower the head count
                if (seconds := time.perf_counter() - start) > 5 or campaign.archive.drafts:
                    break
            plans = map(campaign.archive.plan, campaign.archive.drafts.values())
            sound = any(not skillevo.check(line, plan) for plan in plans)
            rows.append((path.stem, seconds, sound and seconds <= 5))
    return pd.DataFrame(rows, columns=["instance", "seconds", "met"])
