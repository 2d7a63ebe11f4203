"""Seeded random instances with the awkward features that the paper's own never have."""

from dataclasses import replace

import numpy as np

from skillevo import Activity, Instance, ProjectType, Target, Worker


def awkward_instance(seed, workers=None, skills=None, activities=None, projects=None):
    """Crews as large as the workforce, zero durations, no demand, shuffled activities, ties."""
    rng = np.random.default_rng(seed)
    names = [f"s{n}" for n in range(skills or rng.integers(1, 6))]
    thresholds = [[], [0.7], [0.6, 0.8], [0.7, 0.9, 1.0]][rng.integers(4)]
    staff = []
    for number in range(workers or rng.integers(1, 8)):
        held = [name for name in names if rng.random() < 0.55] or [names[rng.integers(len(names))]]
        staff.append(
            Worker(
                f"w{number}",
                {name: int(rng.integers(4, 11)) / 10 for name in held},
                {name: int(rng.integers(2, 60)) / 2 for name in held},
                learning_rate=[0, 0.3, 0.7, 1][rng.integers(4)],
                base_wage=[0, 0.1, 7][rng.integers(3)],
            )
        )
    targets = [
        Target(
            f"t{n}",
            {
                s: int(rng.integers(1, len(thresholds) + 2))
                for s in w.efficiency
                if rng.random() < 0.8
            },
        )
        for n, w in enumerate(staff)
        if rng.random() < 0.4
    ]
    kinds = []
    for name in "AB":
        jobs = []
        for number in range(activities or rng.integers(1, 7)):
            demand, share = {}, rng.choice([0, 0.3, 0.6, 1])
            for worker in staff:  # a crew that exists, which may need everybody
                if rng.random() < share:
                    skill = list(worker.efficiency)[rng.integers(len(worker.efficiency))]
                    demand[skill] = demand.get(skill, 0) + 1
            before = [f"a{other}" for other in range(number) if rng.random() < 1 / number]
            jobs.append(Activity(f"a{number}", int(rng.integers(0, 7)), before, demand))
        deadline = int(sum(job.duration for job in jobs) * rng.uniform(1, 1.8))
        kinds.append(ProjectType(name, deadline, [jobs[i] for i in rng.permutation(len(jobs))]))
    wages = rng.integers(0, 300, len(thresholds) + 1) / 10
    sequence = rng.choice(["A", "B"], projects or rng.integers(1, 5)).tolist()
    return Instance("awkward", names, thresholds, wages.tolist(), staff, targets, kinds, sequence)


def with_deadlines(instance, change):
    kinds = [replace(kind, deadline=change(kind.deadline)) for kind in instance.project_types]
    return replace(instance, project_types=kinds)


AWKWARD_NAMES = [
    *(
        "=1+1",
        "<script>",
        "$x$",
        "007",
        "钻孔",
        "-",
        "3.0",
        "1",
        "2",
        "1 2",
        "1,2",
        "1.2",
        " a",
        "A",
    ),
    *(
        "duration",
        "skill",
        "skill: a",
        "L2",
        "_x0041_",
        "'x",
        "'=x",
        "#REF!",
        '="a"',
        "TRUE",
        "1-2",
    ),
]


def renamed(instance, names):
    """The same line, with every skill, worker, target, type and activity named from a list."""

    def table(items):
        return dict(zip(items, names, strict=False))

    def by_skill(values):
        return {skills[skill]: value for skill, value in values.items()}

    skills, types = table(instance.skills), table(kind.name for kind in instance.project_types)
    workers = [
        replace(w, name=name, efficiency=by_skill(w.efficiency), experience=by_skill(w.experience))
        for w, name in zip(instance.workers, names, strict=True)
    ]
    targets = [
        Target(name, by_skill(t.levels)) for t, name in zip(instance.targets, names, strict=False)
    ]
    kinds = []
    for kind in instance.project_types:
        jobs = table(activity.name for activity in kind.activities)
        activities = [
            Activity(
                jobs[a.name], a.duration, [jobs[p] for p in a.predecessors], by_skill(a.demand)
            )
            for a in kind.activities
        ]
        kinds.append(ProjectType(types[kind.name], kind.deadline, activities))
    parts = {"workers": workers, "targets": targets, "project_types": kinds}
    sequence = [types[name] for name in instance.sequence]
    return replace(
        instance, name=names[0], skills=list(skills.values()), sequence=sequence, **parts
    )
