"""The worked example (Tables 6-8), and the decoder's other rules."""

import numpy as np
import pytest

from skillevo import (
    Activity,
    Chromosome,
    InputError,
    Instance,
    ProjectType,
    Worker,
    decode,
    example_chromosome,
    example_instance,
    trace,
)
from skillevo.paper.decoder import plain_pick, roulette_pick


def picks(kind, mode="training", **variant):
    made = trace(example_instance(**variant), example_chromosome(), mode)[1]
    return [pick for pick in made if pick.kind == kind]


def numbers(names):
    return [int(name[-1]) for name in names]


def test_table_6():
    made = picks("activity")
    assert [numbers(pick.candidates) for pick in made] == [[1, 2], [1, 3], [3]]
    assert numbers(pick.chosen for pick in made) == [2, 1, 3]


def test_table_7():
    made = picks("skill")
    assert numbers(pick.activity for pick in made) == [2, 2, 1, 1, 3, 3]
    assert [numbers(pick.candidates) for pick in made] == [[2, 3], [3], [1, 2], [1], [1, 3], [3]]
    assert numbers(pick.chosen for pick in made) == [2, 3, 2, 1, 1, 3]


def test_table_8_in_cost_mode():
    made = picks("worker", "cost")
    assert [len(pick.candidates) for pick in made] == [3, 4, 3, 3, 3, 4, 4, 3]
    assert numbers(pick.chosen for pick in made) == [2, 1, 3, 1, 3, 2, 3, 4]


def test_table_8_in_training_mode():
    made = picks("worker")
    assert numbers(pick.chosen for pick in made) == [2, 3, 1, 2, 3, 2, 3, 4]
    assert made[0].gaps == pytest.approx([0, 0.2, 0])
    assert made[5].gaps == pytest.approx([0, 0.1, 0.1, 0])


def test_table_8_with_table_5_as_printed():
    assert numbers(p.chosen for p in picks("worker", as_printed=True)) == [2, 3, 1, 1, 3, 2, 3, 4]


def test_times_and_cost_of_the_example(example):
    plan = decode(example, example_chromosome())
    assert [(item.start, item.finish) for item in plan.projects[0]] == [(0, 7), (7, 13), (13, 16)]
    assert (plan.projects_to_target, plan.cost) == (2, 70 + 40 + 40 + 45)


def test_the_decoder_switches_mode_once_the_targets_are_met():
    plan, made = trace(example_instance(5), example_chromosome(5))
    modes = list({pick.project: pick.mode for pick in made}.values())
    assert modes == ["training"] * plan.projects_to_target + ["cost"] * (
        5 - plan.projects_to_target
    )
    assert 0 < plan.projects_to_target < 5


def test_keys_on_an_edge():
    assert [plain_pick(key, 4) for key in (0, 0.25, 0.2501, 1)] == [1, 1, 2, 4]
    assert [roulette_pick(key, [0, 0.25, 0, 0.75, 0]) for key in (0, 0.25, 0.26, 1)] == [2, 2, 4, 4]


def test_a_dead_end_is_repaired():
    both = Worker("both", {"a": 1, "b": 1}, {"a": 1, "b": 1}, 0)
    kind = ProjectType("A", 9, [Activity("job", 1, demand={"a": 1, "b": 1})])
    instance = Instance(
        "x", ["a", "b"], [], [1], [both, Worker("one", {"a": 1}, {"a": 1}, 0)], [], [kind], ["A"]
    )
    plan, made = trace(instance, Chromosome([0, 0], [np.zeros((3, 2))]))
    assert made[-1].moves == (("both", "b"), ("one", "a"))
    assert plan.projects[0][0].crew == {"both": "b", "one": "a"}


@pytest.mark.parametrize(
    ("direction", "keys", "message"),
    [
        ([0, 1, 2], [np.zeros((4, 6))], "5 workers need"),
        ([0, 1, 1, 0, 0], [np.zeros((4, 6))], "'T2' needs exactly one worker"),
        ([0, 2, 1, 0, 0], [np.zeros((4, 6))], "'W2' cannot train for 'T2', which needs 'S3'"),
        ([0, 1, 2, 0, 7], [np.zeros((4, 6))], "not from 0 to 2"),
        ([0, 1.5, 2, 0, 0], [np.zeros((4, 6))], "whole numbers"),
        ([0, 1, 2, 0, 0], [np.zeros((4, 5))], r"expected the shape \(4, 6\)"),
        ([0, 1, 2, 0, 0], np.zeros((4, 6)), "2-D array"),
        ([0, 1, 2, 0, 0], [], "1 projects need"),
        ([0, 1, 2, 0, 0], [np.full((4, 6), np.nan)], "row 1, column 1"),
    ],
)
def test_a_bad_chromosome_is_explained(example, direction, keys, message):
    with pytest.raises(InputError, match=message):
        decode(example, Chromosome(direction, keys))
