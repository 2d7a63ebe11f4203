"""A reader's own rules: whatever takes an instance either follows them or refuses.

``tests/teaching/test_own_rules_shown.py`` does the same for the teaching, the report and the plots.
"""

import inspect
import pkgutil
from dataclasses import replace
from itertools import count

import nbformat
import numpy as np
import pytest
from makers import awkward_instance

import skillevo
from skillevo import (
    Activity,
    Chromosome,
    InputError,
    Instance,
    Plan,
    ProjectType,
    Rules,
    Target,
    Worker,
    check,
    decode,
    solve,
)
from skillevo.experiments.runner import Runner
from skillevo.experiments.runs import Run
from skillevo.solving import ALGORITHMS


def slowest(activity, efficiencies):
    return activity.duration / min(efficiencies)


def curve(worker, skill, practice):
    growth = (1 + practice / worker.experience[skill]) ** worker.learning_rate
    return min(1, worker.efficiency[skill] * growth)


def forgetting(worker, skill, practice):
    return curve(worker, skill, practice) if practice else 0.5 * worker.efficiency[skill]


def hourly(worker, wage, time):
    return wage * time / 10


OWN = {"duration": slowest, "learning": forgetting, "pay": hourly}
KEYS = skillevo.example_chromosome(3)


def example_with(**rules):
    return replace(skillevo.example_instance(3), rules=Rules(**rules))


@pytest.fixture
def lapse():
    """One worker, who reaches the target in project 1, and is idle in that skill in project 2."""
    worker = Worker("w", {"a": 0.5, "b": 1}, {"a": 10, "b": 10}, learning_rate=1)
    types = [ProjectType(skill, 99, [Activity("job", 5, (), {skill: 1})]) for skill in "ab"]
    parts = ["a", "b"], [0.7], [10, 20], [worker], [Target("t", {"a": 2})], types
    line = Instance("lapse", *parts, list("aba"), rules=Rules(learning=forgetting, pay=hourly))
    return line, Chromosome.random(line, 1)


def test_forgetting_and_hourly_pay_by_hand(lapse):
    line, chromosome = lapse
    plan = decode(line, chromosome)
    growth = plan.skill_growth(line)
    assert growth.efficiency[growth.skill == "a"].tolist() == [0.5, 0.75, 0.375, 0.5]
    assert growth.efficiency[growth.skill == "b"].tolist() == [1, 0.5, 0.75, 0.375]
    assert plan.summary(line).makespan.tolist() == [10, 10, 14]
    assert plan.summary(line).cost.tolist() == [30, 30, 42] and plan.cost == 102
    assert check(line, plan) == [] and check(replace(line, rules=Rules()), plan)


def test_f1_is_when_the_targets_are_first_met_and_training_resumes_after_a_lapse(lapse):
    plan, picks = skillevo.trace(*lapse)
    assert plan.projects_to_target == 1
    assert [pick.mode for pick in picks if pick.kind == "worker"] == [
        "training",
        "cost",
        "training",
    ]


def test_the_papers_rules_written_as_ones_own_change_nothing():
    rules = Rules(
        duration=lambda activity, efficiencies: activity.duration / np.mean(efficiencies),
        learning=curve,
        pay=lambda worker, wage, time: wage,
    )
    for seed in range(40):
        line = awkward_instance(seed)
        chromosome = Chromosome.random(line, seed)
        assert decode(replace(line, rules=rules), chromosome) == decode(line, chromosome)


@pytest.mark.parametrize("name", OWN)
def test_the_decoder_the_views_and_the_check_follow_each_rule(name):
    differing = 0
    for seed in range(40):
        paper = awkward_instance(seed, projects=3)
        line, chromosome = (
            replace(paper, rules=Rules(**{name: OWN[name]})),
            Chromosome.random(paper, seed),
        )
        plan = decode(line, chromosome)
        assert all("it is late" in fault for fault in check(line, plan))
        assert Plan.from_schedules(line, plan.direction, plan.projects) == plan
        assert plan.summary(line).cost.sum() == pytest.approx(plan.cost)
        rest = Chromosome(chromosome.direction, chromosome.keys[1:])
        assert decode(skillevo.instance_after(line, plan, 1), rest).projects == plan.projects[1:]
        differing += any("it is late" not in fault for fault in check(paper, plan))
    assert differing > 10


@pytest.mark.parametrize("name", OWN)
def test_the_readable_search_follows_each_rule(name):
    line = example_with(**{name: OWN[name]})
    result = solve(line, "readable_hmotlbo", evaluations=200, population=10)
    assert result.plans and not any(check(line, plan) for plan in result.plans)
    assert any(check(example_with(), plan) for plan in result.plans)


REFUSING = {
    "lower_bounds": lambda line, folder: skillevo.lower_bounds(line),
    "to_dict": lambda line, folder: line.to_dict(),
    "write_instance": lambda line, folder: skillevo.write_instance(line, folder / "line.json"),
    "a workbook": lambda line, folder: skillevo.write_instance(line, folder / "line.xlsx"),
}


@pytest.mark.parametrize("name", OWN)
@pytest.mark.parametrize("user", REFUSING)
def test_what_cannot_follow_a_rule_refuses_it(name, user, tmp_path):
    with pytest.raises(InputError, match=f"cannot follow your own rule for {name}"):
        REFUSING[user](example_with(**{name: OWN[name]}), tmp_path)
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize("name", OWN)
def test_the_runner_stores_no_run_that_has_a_rule(name, tmp_path):
    run = Run(example_with(**{name: OWN[name]}), "readable_hmotlbo", 1, evaluations=9)
    assert Runner(tmp_path, jobs=1).run([run]) and not any(tmp_path.iterdir())


@pytest.mark.parametrize("name", OWN)
@pytest.mark.parametrize("algorithm", sorted(ALGORITHMS.keys() - {"readable_hmotlbo"}))
def test_every_other_algorithm_refuses(name, algorithm):
    if algorithm == "exact":
        pytest.importorskip("ortools")
    with pytest.raises(InputError, match=f"cannot follow your own rule for {name}"):
        solve(example_with(**{name: OWN[name]}), algorithm, evaluations=9)


def test_the_resource_gap_refuses_only_another_curve():
    plan = replace(decode(example_with(), KEYS), projects_to_target=4)
    for measure in (
        plan.resource_gaps,
        lambda line: skillevo.overall_cost(line, plan),
        lambda line: skillevo.compromise(line, [plan]),
    ):
        assert measure(example_with(duration=slowest, pay=hourly)) == measure(example_with())
        with pytest.raises(InputError, match="the resource gap .* cannot follow"):
            measure(example_with(learning=forgetting))


def test_c_all_of_a_plan_that_trains_needs_no_curve(lapse):
    assert skillevo.overall_cost(lapse[0], decode(*lapse)) == pytest.approx(102 * 4 / 3)


def test_every_released_function_of_an_instance_is_accounted_for(root):
    following = """check decode trace solve instance_after from_schedules summary skill_growth
        resource_gaps overall_cost compromise gantt project_costs story_table Stepper Explorer
        Problem"""
    refusing = [*REFUSING, "Report", "for_line", "Worksheet", "learning_curves"]
    data_only = "random network sequence targets workforce"
    found = set()
    for line in (root / "tests/released.txt").read_text("utf-8").splitlines():
        if line.startswith("python ") and "(" in line:
            name = line.removeprefix("python ").partition("(")[0]
            if "instance" in inspect.signature(pkgutil.resolve_name(name)).parameters:
                found.add(name.rpartition(".")[2])
    assert found <= {*following.split(), *data_only.split(), *refusing}


@pytest.mark.parametrize(
    ("name", "answer"),
    [("duration", -1), ("duration", "3"), ("learning", 1.2), ("learning", None), ("pay", np.nan)],
)
def test_an_impossible_answer_names_the_rule(name, answer):
    line = example_with(**{name: lambda *_: answer})
    with pytest.raises(
        InputError, match=f"what your {name} rule returns for '.*' must be a number"
    ):
        decode(line, KEYS)


def test_a_rule_that_does_not_repeat_is_caught():
    calls = count()
    with pytest.raises(InputError, match="must depend on its arguments alone"):
        solve(example_with(pay=lambda *_: next(calls)), "readable_hmotlbo", evaluations=60)


def test_rules_are_validated_compared_and_shown(example):
    with pytest.raises(InputError, match="the pay rule must be a function, not 3"):
        Rules(pay=3)
    with pytest.raises(InputError, match="rules: expected Rules"):
        replace(example, rules=hourly)
    assert example_with(pay=hourly) == example_with(pay=hourly) != example_with()
    assert repr(example_with(pay=hourly)).endswith("2 targets, own pay rule>")


def test_the_notebooks_folded_solution_runs_and_says_what_it_finds(root, capsys):
    text = nbformat.read(root / "notebooks/13_your_own_model.ipynb", 4).cells[-1].source
    line = skillevo.example_instance(8)
    before = solve(line, "readable_hmotlbo", evaluations=500)
    known = {"skillevo": skillevo, "replace": replace, "line": line, "before": before}
    exec(text.split("```python")[1].split("```")[0], known | {"EVALUATIONS": 500})
    by_the_project, by_the_hour = map(float, capsys.readouterr().out.split())
    assert by_the_hour > by_the_project
