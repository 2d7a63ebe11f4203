"""The lecture's story: the parts of a class, and the slides of each. Every result is computed."""

from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from io import BytesIO

import matplotlib.style
import pandas as pd
from markupsafe import Markup
from matplotlib.figure import Figure

from skillevo import display
from skillevo.model.checking import check
from skillevo.model.learning import Workforce
from skillevo.model.plan import makespan, on_duty
from skillevo.paper.chromosome import Chromosome
from skillevo.paper.decoder import Pick, decode, key_range, plain_pick, roulette_pick
from skillevo.paper.example import example_chromosome, example_instance
from skillevo.plots import gantt, skill_growth
from skillevo.rendering import render
from skillevo.teaching import explain
from skillevo.teaching.walkthrough import Walkthrough
from skillevo.teaching.worked import WorkedExample

_SERIES = 5  # The example is built this many times over, as in the notebook.
_RANDOM_CHROMOSOMES = 400
_DRAWING: list[str | dict] = ["default", {"svg.hashsalt": "lecture", "legend.frameon": False}]


@dataclass(frozen=True)
class Slide:
    """One slide. Its answer and working stay hidden until the class has tried its question.

    Attributes
    ----------
    title, text, panels
        The heading, the paragraphs under it, and the tables or pictures that stand side by side.
    question, answer, working
        What to ask, the answer in words, and any table or picture that goes with the answer.
    mistake
        What students are likely to get wrong. Only the lesson plan shows it.
    """

    title: str
    text: Sequence[str] = ()
    panels: Sequence[Markup] = ()
    question: str = ""
    answer: str = ""
    working: Markup | None = None
    mistake: str = ""


@dataclass(frozen=True)
class Part:
    """A stretch of the class, with advice to the teacher on how to run it."""

    title: str
    minutes: int
    advice: str
    slides: Sequence[Slide]


def parts(worked: WorkedExample) -> list[Part]:
    """The whole class, in order."""
    return [
        _problem(worked),
        _chromosome(worked),
        _order_and_skills(worked),
        _cost_mode(worked),
        _training_mode(worked),
        _consequences(worked),
        _several_projects(),
        _practice(),
    ]


def _problem(worked: WorkedExample) -> Part:
    instance = worked.training.instance
    opening = Slide(
        "From a table of numbers to a schedule",
        [
            "The decoding scheme of Lu Zhiqiang and Chen Cheng, “Multi-project Portfolio "
            "Scheduling Problem Considering Skill Evolution of Flexible Resource”.",
            "By the end of this class, you can decode their example with a pencil.",
        ],
    )
    problem = Slide(
        "The problem",
        [
            "A line builds aircraft one after another. Each is a project, with a deadline.",
            "Workers get faster at the skills that they use. As they do, they rise in level, and "
            "earn more.",
            "Management sets targets: levels that some of the workers must reach.",
            "Who should do what, so that the targets are met soonest, and at least cost?",
        ],
        question="Why might those two aims pull apart?",
        answer="People learn only by working. So training puts slow workers on the job, who must "
        "be paid, who endanger the deadline, and who earn more once they have learnt.",
    )
    example = Slide(
        "The paper's example",
        [
            "Activities need workers in the skills S1 to S3, and come after their predecessors. An "
            "efficiency is a worker's speed, as a share of an expert's. A blank is a skill not "
            "held. We chose the durations, wages and learning rates."
        ],
        [_activities(worked.cost), _workers(worked.cost)],
        "Which activities could come first? Who could do S2?",
        f"Activities {explain.listed(worked.cost.picks[0].candidates)} have no predecessor. "
        f"{explain.listed(instance.holders['S2'])} hold S2.",
        mistake="Reading the first table's S1 to S3 as levels. They count the workers needed.",
    )
    advice = "Give out the handout face down: its example has the answers to today's questions."
    return Part("The problem", 4, advice, [opening, problem, example])


def _chromosome(worked: WorkedExample) -> Part:
    walk = worked.training
    instance = walk.instance
    row = pd.DataFrame([example_chromosome().direction], columns=[w.name for w in instance.workers])
    direction = Slide(
        "A chromosome, part 1: the direction",
        [
            "A search varies coded plans, called chromosomes. The direction says who trains for "
            f"which target: here {display.direction_text(worked.plan)}. A 0 means no target."
        ],
        [
            _table("The direction", row),
            _table("Targets, and their levels", display.targets_table(instance)),
            _workers(worked.cost),
        ],
        "Could W5 train for T1?",
        "No. T1 asks for S1, which W5 does not hold, and nobody gains a new skill.",
    )
    keys = Slide(
        "A chromosome, part 2: the keys",
        [
            "Each project has a block of keys, which are numbers from 0 to 1. The decoder reads "
            "it in three passes. Row 1 orders the activities, row 2 their skills, and the slot "
            "rows pick their workers."
        ],
        [_keys(walk)],
        "Why not let the search change the schedule itself?",
        "Almost any change to a schedule breaks a rule. Any keys at all decode to a plan that "
        "keeps every rule, except perhaps the deadline.",
    )
    pick = worked.cost.picks[worked.cost.index("worker")]
    rule = Slide(
        "How a key picks",
        [
            "List the n candidates in the order of the tables.",
            "Cut the line from 0 to 1 into n equal parts. The key lands in one of them.",
            "That is part number ceil(key × n), where ceil rounds up. A key of 0 takes the first.",
        ],
        question=f"The candidates are {explain.listed(pick.candidates)}. "
        f"Whom does the key {explain.key_text(pick)} pick?",
        answer=f"{explain.arithmetic(pick)}, so it picks {pick.chosen}.",
        working=_bar(pick),
        mistake=f"Rounding {pick.key * len(pick.candidates):g} to the nearest whole number, "
        "instead of up.",
    )
    low, high = key_range(pick, pick.candidates[-1])
    backwards = Slide(
        "Your turn: backwards",
        [f"The candidates are still {explain.listed(pick.candidates)}."],
        question=f"Which keys would pick {pick.candidates[-1]}?",
        answer=f"Any key above {Fraction(low).limit_denominator()}, and up to {high:g}. A small "
        "change to a key therefore often changes nothing, and many chromosomes give one plan.",
        working=_bar(replace(pick, key=(low + high) / 2, chosen=pick.candidates[-1])),
        mistake="Giving a key on a border to the later candidate. It belongs to the earlier one.",
    )
    advice = (
        "Everything later rests on the pick, so wait until the whole class agrees on it. Working "
        "it backwards prepares them for the homework's last exercise."
    )
    return Part("The chromosome", 6, advice, [direction, keys, rule, backwards])


def _order_and_skills(worked: WorkedExample) -> Part:
    walk, first_skill = worked.cost, worked.cost.index("skill")
    order = ", ".join(item.activity for item in walk.schedule)
    slides = [
        _pick_slide(
            "Pass 1: order the activities",
            "Each key of the first row picks among the activities that are ready: those not yet "
            "placed, whose predecessors all are.",
            walk,
            0,
            "Counting activity 3 as a candidate before activity 2 is placed.",
        ),
        _rest_slide(
            "Your turn: finish the order",
            walk,
            range(1, first_skill),
            f"Activity {walk.picks[0].chosen} is placed. Which come next?",
            f"The order is {order}. The row's other keys are never read.",
            "Listing the ready activities in the order in which they became ready, or keeping "
            "the old list. Make it afresh for each key, in the order of the table.",
        ),
        _pick_slide(
            "Pass 2: order the skills",
            f"Take the activities in the order {order}. Each key of the second row picks a skill "
            "that the activity still needs. That skill gets the key's column.",
            walk,
            first_skill,
            "Giving a skill two columns because it needs two workers. It gets one.",
        ),
        _rest_slide(
            "Your turn: finish the skills",
            walk,
            range(first_skill + 1, walk.index("worker")),
            f"The order is {order}. What does each of the other columns stand for?",
            "",
            "Going back to column 1 for the next activity, or saving the key when only one skill "
            "is left. Every pick uses up a key.",
        ),
    ]
    advice = "Work the first pick of each pass together. Give pairs a minute or two for the rest."
    return Part("Order and skills", 7, advice, slides)


def _cost_mode(worked: WorkedExample) -> Part:
    walk = worked.cost
    last = walk.index("worker", column=4)
    activity = next(a for a in walk.instance.projects[0].activities if a.name == "3")
    needs = explain.listed([f"{count} in {skill}" for skill, count in activity.demand.items()])
    crews = (f"{', '.join(item.crew)} on activity {item.activity}" for item in walk.schedule)
    slides = [
        _pick_slide(
            "Pass 3: pick the workers, in cost mode",
            "Go down each column, with one key for each worker needed. The candidates hold the "
            "skill, and are not yet in this activity's crew. Column 1 is the pick that we tried "
            "earlier.",
            walk,
            walk.index("worker", column=1),
            "Taking the cheapest worker. Cost mode never looks at a wage: it is the search that "
            "lowers the cost, by keeping the chromosomes that turn out cheap.",
        ),
        _pick_slide(
            "A second worker in the same skill",
            "Activity 2 needs two workers in S3, so we go one row down in the same column.",
            walk,
            walk.index("worker", column=1) + 1,
            "Moving to the next column, or keeping the worker just picked among the candidates.",
        ),
        _pick_slide(
            "A new activity starts a new crew",
            "Work on another activity rules nobody out. "
            "If a busy worker is picked, the activity waits.",
            walk,
            walk.index("worker", column=2),
            "Leaving out the workers of activity 2.",
        ),
        _rest_slide(
            "Your turn: the last crew",
            walk,
            range(last, len(walk.picks)),
            f"Activity {activity.name} needs {needs}. Who works on it?",
            f"In all, cost mode puts {'; '.join(crews)}.",
            "Forgetting that whoever takes S1 is no longer a candidate for S3.",
        ),
    ]
    advice = "Have the class name the candidates aloud before anybody multiplies."
    return Part("Crews in cost mode", 6, advice, slides)


def _training_mode(worked: WorkedExample) -> Part:
    walk, instance = worked.training, worked.training.instance
    gaps = Slide(
        "Training mode: trainees come first",
        [
            "A trainee's gap in a skill is the efficiency that they lack to reach their target's "
            f"level. Level 2 begins at {instance.level_thresholds[0]:g}."
        ],
        [
            _table("Targets, and their levels", display.targets_table(instance)),
            _workers(worked.cost),
        ],
        f"The direction is {display.direction_text(worked.plan)}. What are the gaps?",
        f"{worked.gaps} Nobody else has a target, so nobody else has a gap.",
        mistake="Giving a gap to every worker at level 1, or measuring it up to 1.",
    )
    # The paper's one contest has equal gaps. Another trainee and another key make it unequal.
    contest = walk.index("worker", column=4)
    keys = walk.keys.copy()
    keys[walk.picks[contest].row, walk.picks[contest].column] = 0.45
    other = Walkthrough(instance, Chromosome([0, 1, 0, 2, 0], [keys]), "training", 1)
    pick = other.picks[contest]
    trainees = [option.name for option in explain.options(pick)]
    by_equal_parts = trainees[plain_pick(pick.key, len(trainees)) - 1]
    slides = [
        gaps,
        _pick_slide(
            "The same keys, in training mode",
            "If any candidate has a gap in this skill, only those with a gap count. If none has, "
            "pick as in cost mode.",
            walk,
            walk.index("worker", column=1),
            f"Answering {worked.cost.picks[walk.index('worker', column=1)].chosen}, as in cost "
            "mode. Also watch for a gap in another skill being counted.",
        ),
        _pick_slide(
            "The roulette",
            "Lay the candidates' gaps end to end. The pointer is the key times their total, and "
            "picks the trainee in whose gap it lands.",
            walk,
            contest,
            "Comparing the key itself with the gaps, without multiplying it by their total.",
        ),
        _pick_slide(
            "A roulette with unequal gaps",
            "Suppose that W4, and not W3, trains for T2, and that we change the lit key. A "
            "larger gap gets a larger part of the line.",
            other,
            contest,
            f"Cutting the line into equal parts, which gives {by_equal_parts}. Others will take "
            "the largest gap, which happens to be right here. Ask them about a key of 0.2, which "
            f"picks {pick.candidates[roulette_pick(0.2, pick.gaps) - 1]}.",
        ),
    ]
    advice = (
        "End this part with two minutes in the playground, which opens on the same example. Change "
        "between the modes. Then choose its example “Unequal gaps”, and drag the roulette's key "
        "while the class predicts where the pick will change."
    )
    return Part("Crews in training mode", 10, advice, slides)


def _consequences(worked: WorkedExample) -> Part:
    walk, instance = worked.training, worked.training.instance
    first, second = walk.schedule[:2]
    crews = _table(
        "Crews in training mode", display.schedule_table(walk.schedule, False)[["activity", "crew"]]
    )
    with matplotlib.style.context(_DRAWING):
        figure = Figure(figsize=(6.2, 1.6), layout="constrained")
        gantt(instance, worked.plan, ax=figure.subplots()).set_title("")
        chart = _picture(figure, f"A Gantt chart. {worked.times}")
    duration = Slide(
        "How long an activity takes",
        ["It lasts ceil(base duration × crew size / sum of the crew's efficiencies)."],
        [crews, _workers(worked.cost)],
        f"Activity {first.activity} has a base duration of {worked.base[first.activity]}. How "
        "long does it take?",
        f"{worked.duration(first)}. Each efficiency is in the skill that the worker does.",
        mistake="Rounding to the nearest whole number, or using a worker's best skill.",
    )
    start = Slide(
        "When it starts",
        ["In the order of pass 1, each waits for its predecessors, and for its crew to be free."],
        [crews, _activities(walk)],
        f"Activity {second.activity} has no predecessor. When does it start?",
        f"At {second.start}, when its crew is free. The project "
        f"ends at {makespan(walk.schedule)}, its makespan.",
        chart,
        f"Starting activity {second.activity} at 0.",
    )
    idle = [w.name for w in instance.workers if w.name not in on_duty(walk.schedule)]
    cost = Slide(
        "What the project costs",
        [
            "Whoever works at all is paid once, for every skill that they hold: "
            f"{instance.wages[0]:g} at level 1, and {instance.wages[1]:g} at level 2, which begins "
            f"at {instance.level_thresholds[0]:g}."
        ],
        [crews, _workers(worked.cost)],
        "What is W1 paid? What does the project cost?",
        f"{worked.cost_of_project} {explain.listed(idle)} does nothing, and is not paid.",
        mistake="Paying for each activity, or only for the skills that are used.",
    )
    trainee = instance.workers[1]
    learning = Slide(
        "What the crews learn",
        [
            "After the project, each worker gains the base durations of their activities as "
            "experience, in the skill used. Their efficiency is multiplied by (new experience / "
            "old experience) to the power of their learning rate, and stops at 1."
        ],
        [crews, _activities(walk)],
        f"In S2, {trainee.name} had the efficiency {trainee.efficiency['S2']:g} and the experience "
        f"{trainee.experience['S2']:g}. Their learning rate is {trainee.learning_rate:g}. What is "
        "that efficiency now?",
        worked.learning(trainee.name, "S2"),
        mistake="Adding the actual durations, instead of the base ones.",
    )
    advice = "The last question needs a calculator. If time is short, show its answer at once."
    return Part("Times, cost and learning", 7, advice, [duration, start, cost, learning])


def _several_projects() -> Part:
    series, repeated = example_instance(_SERIES), example_chromosome(_SERIES)
    plan, story = decode(series, repeated), explain.story_table(series, repeated)
    with matplotlib.style.context(_DRAWING):
        figure = Figure(figsize=(5.8, 2.2), layout="constrained")
        skill_growth(series, plan, figure.subplots())
        growth = _picture(figure, "The trainees' efficiencies rise into level 2, one by one.")
    drawn = (Chromosome.random(series, seed) for seed in range(_RANDOM_CHROMOSOMES))
    plans = [decode(series, chromosome) for chromosome in drawn]
    scores = [(p.projects_to_target, p.cost) for p in plans if not check(series, p)]
    ends = {"A": min(scores), "B": min(scores, key=lambda score: score[::-1])}
    choice = pd.DataFrame(
        [(name, *score) for name, score in ends.items()],
        columns=["plan", "projects until the targets are met", "total cost"],
    )
    slides = [
        Slide(
            "From one project to many",
            [f"Here is the example built {_SERIES} times over, with the same keys each time."],
            [growth],
            "After how many projects are the targets met?",
            f"After {plan.projects_to_target}, when the last gap closes. That number is the "
            "first objective, f1.",
            mistake="Stopping at the first trainee who arrives. Every gap must close.",
        ),
        Slide(
            "Then the decoder changes mode",
            ["A project that starts with a gap is in training mode. The rest are in cost mode."],
            [_table("", story.drop(columns="wage rises").reset_index())],
            "The keys stay the same. Why do the makespan and the cost change?",
            "Efficiencies rise, and wages rise with the levels. A gap that closes can also change "
            f"who is picked. The total cost, {plan.cost:g}, is the second objective, f2.",
        ),
        Slide(
            "Other keys, other plans",
            [
                f"We decoded {_RANDOM_CHROMOSOMES} random chromosomes for those projects. Of the "
                "plans that keep every deadline, A trains soonest and B costs least."
            ],
            [_table("", choice)],
            "Which is the better plan?",
            "Neither is better in both respects, so neither dominates the other. The paper's "
            "search varies the chromosomes to find the plans that nothing dominates.",
        ),
    ]
    advice = "If you are behind, skip this part, and set the playground's “Five projects” instead."
    return Part("Several projects", 4, advice, slides)


def _practice() -> Part:
    slide = Slide(
        "Now decode one of your own",
        [
            "Open playground.html, on a phone or a laptop, and start a practice problem.",
            "It marks each answer as you type it, and explains your first mistake.",
            "Your handout has all the rules, and today's example.",
            "Your homework is a sheet of the same kind. Hand in its code with your answers.",
        ],
    )
    advice = (
        "Students turn the handout over, and start a practice problem in the playground. Aim for "
        "the order and the skills, and walk around. Keep the last minute to give out the homework."
    )
    return Part("Practice and homework", 6, advice, [slide])


def _pick_slide(title: str, rule: str, walk: Walkthrough, index: int, mistake: str) -> Slide:
    """One step of the stepper, in large type."""
    pick = walk.picks[index]
    if pick.kind == "worker":
        rule += f" {walk.so_far(index)}"
    is_contest = len(explain.options(pick)) > 1
    answer = explain.worked(pick) if is_contest else explain.reason(pick)
    panels = _panels(walk, range(index, index + 1))
    return Slide(title, [rule], panels, walk.question(index), answer, _bar(pick), mistake)


def _rest_slide(
    title: str, walk: Walkthrough, indices: range, question: str, answer: str, mistake: str
) -> Slide:
    """Several picks of one kind, for the class to work out."""
    picks = [walk.picks[index] for index in indices]
    table = explain.picks_table(picks, picks[0].kind).rename(columns={"stage": "column"})
    return Slide(title, [], _panels(walk, indices), question, answer, _table("", table), mistake)


def _panels(walk: Walkthrough, indices: range) -> list[Markup]:
    """The keys with those of some picks lit, and the table that those picks need."""
    is_worker = walk.picks[indices.start].kind == "worker"
    keys = _keys(walk, walk.picks[: indices.start], walk.picks[indices.start])
    return [keys, _workers(walk) if is_worker else _activities(walk)]


def _keys(walk: Walkthrough, made: Sequence[Pick] = (), lit: Pick | None = None) -> Markup:
    rows = dict(zip(display.key_rows(len(walk.keys)), walk.keys, strict=True))
    return Markup(render("teaching/templates/slides.html", "keys", rows=rows, made=made, lit=lit))


def _activities(walk: Walkthrough) -> Markup:
    table = walk.activities.rename(columns={"base duration": "base"})
    return _table("Base duration, workers needed", table)


def _workers(walk: Walkthrough) -> Markup:
    """The efficiencies. In training mode, each gap stands beside its own."""
    table = display.workers_table(walk.instance).set_index("worker")
    if walk.picks[0].mode == "cost":
        return _table("Efficiencies", table.reset_index())
    for (name, skill), gap in Workforce(walk.instance).gaps(walk.direction).items():
        table.loc[name, skill] = f"{table.loc[name, skill]} ({gap:.2g})"
    return _table("Efficiencies (and gaps)", table.reset_index())


def _table(caption: str, frame: pd.DataFrame) -> Markup:
    return Markup(render("teaching/templates/slides.html", "table", caption=caption, frame=frame))


def _bar(pick: Pick) -> Markup:
    return Markup(
        render(
            "teaching/templates/stepper.html", "bar", options=explain.options(pick), key=pick.key
        )
    )


def _picture(figure: Figure, alt: str) -> Markup:
    """A small figure as a vector picture, so that its type grows as it fills the slide."""
    svg = BytesIO()
    figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return Markup(
        render(
            "teaching/templates/slides.html",
            "picture",
            svg=b64encode(svg.getvalue()).decode(),
            alt=alt,
        )
    )
