"""The stepper, the explorer, and what objects look like in Jupyter."""

import io
import re
from itertools import pairwise

import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter
from makers import awkward_instance, renamed

from skillevo import Chromosome, Problem, decode, example_chromosome, example_instance, trace
from skillevo.display import key_rows
from skillevo.paper import hmotlbo
from skillevo.teaching import Explorer, Stepper, explain, story_table
from skillevo.teaching.changes import Change
from skillevo.teaching.walkthrough import Walkthrough

HOSTILE = ["<script>", "$x^$", '"><b>', "007", "&amp;"]


@pytest.fixture
def explorer(example):
    return Explorer(example, example_chromosome())


def texts(figure):
    return [text.get_text() for owner in (figure, *figure.axes) for text in owner.texts]


def bars(figure):
    return sum(len(collection.get_paths()) for collection in figure.axes[-1].collections)


def test_frames_show_the_arithmetic_the_roulette_and_a_growing_chart(example):
    stepper = Stepper(example, example_chromosome())
    assert "ceil(0.6127 x 2) = 2" in texts(stepper.frame(1))
    assert any("pointer lands on W2" in " ".join(t.split()) for t in texts(stepper.frame(15)))
    assert [bars(stepper.frame(n)) for n in (9, 11, 12, 14, 17)] == [0, 0, 3, 5, 8]


def test_slides_have_a_page_for_each_pick(tmp_path):
    instance = awkward_instance(2, 3, 2, 2, 2)
    stepper = Stepper(instance, Chromosome.random(instance, 1), project=2)
    stepper.write_slides(tmp_path / "slides.pdf")
    pages = re.findall(rb"/Type /Page\b", (tmp_path / "slides.pdf").read_bytes())
    assert len(pages) == len(stepper.picks) > 2


def test_a_question_shows_the_tables_and_gives_nothing_away(example):
    stepper = Stepper(example, example_chromosome())
    asked, answered = (" ".join(texts(stepper.frame(11, answer=a))) for a in (False, True))
    assert "after" in asked and "0.2 in S2" in asked and "W5" in asked
    assert "pointer =" in answered and "pointer" not in asked
    assert [bars(stepper.frame(12, answer=answer)) for answer in (False, True)] == [0, 3]


def test_every_pick_of_any_instance_has_a_true_explanation():
    repairs = 0
    for seed in range(40):
        instance = awkward_instance(seed)
        for pick in trace(instance, Chromosome.random(instance, seed))[1]:
            assert pick.chosen in explain.reason(pick)
            repairs += bool(pick.moves)
            if not pick.moves:
                low, high = explain.key_range(pick, pick.chosen)
                assert low < float(explain.key_text(pick)) <= high
    assert repairs


def test_a_repair_and_hostile_names_can_be_drawn():
    instance = renamed(awkward_instance(3, 5, 3, 5, 1), HOSTILE)
    steppers = (Stepper(instance, Chromosome.random(instance, seed)) for seed in range(50))
    stepper, number = next((s, n) for s in steppers for n, p in enumerate(s.picks, 1) if p.moves)
    stepper.frame(number).savefig(io.BytesIO())
    assert "no candidate: repair" in texts(stepper.frame(number))


def test_the_crew_so_far_has_the_worker_whom_a_repair_brought_in():
    after_repairs = 0
    for seed in range(200):
        instance = awkward_instance(seed)
        walk = Walkthrough(instance, Chromosome.random(instance, seed), "cost", 1)
        for index, (last, pick) in enumerate(pairwise(walk.picks), 1):
            if last.moves and last.activity == pick.activity:
                after_repairs += 1
                crew = walk.so_far(index).partition(": ")[2].removesuffix(".").split(", ")
                assert len(set(crew)) == len(crew) and crew[-1] == last.moves[-1][0]
    assert after_repairs


def test_moving_a_key_redraws_and_lists_the_changed_picks(explorer):
    picture = explorer.picture.value
    assert "Picks changed: 0" in explorer.changes.value
    explorer.sliders[3][5].value = 0.1
    assert explorer.plan.projects[0][2].crew == {"W2": "S1", "W3": "S3", "W1": "S3"}
    assert "Picks changed: 1" in explorer.changes.value and "W4 on S3" in explorer.changes.value
    assert "Cost 150" in explorer.status.value and explorer.picture.value != picture


def test_switching_mode_and_resetting(explorer, example):
    explorer.mode.value = "cost"
    assert explorer.plan == decode(example, example_chromosome(), "cost")
    explorer.sliders[0][0].value, explorer.directions[0].value = 0, 1
    explorer.reset.click()
    assert explorer.plan == decode(example, example_chromosome())


def test_an_impossible_direction_is_explained(explorer):
    explorer.directions[1].value = 0
    explorer.directions[4].value = 1
    assert explorer.plan is None and "gain no new ones" in explorer.status.value
    explorer.directions[4].value, explorer.directions[0].value = 0, 1
    assert explorer.plan.direction == {"W1": "T1", "W3": "T2"}


def test_the_explorer_edits_the_selected_project():
    explorer = Explorer(example_instance(2), example_chromosome(2))
    explorer.project.value = 2
    explorer.sliders[0][0].value = 0
    assert [schedule[0].activity for schedule in explorer.plan.projects] == ["2", "1"]
    assert "image/png" in explorer._repr_mimebundle_()[0]


def test_the_story_of_many_projects():
    story = story_table(example_instance(4), example_chromosome(4))
    assert story["mode"].tolist() == ["training"] * 3 + ["cost"]
    assert story.loc[1, ["then a level up", "wage rises"]].tolist() == ["W3 in S3", "W3 40 → 45"]


def test_a_change_lists_the_picks_that_a_move_alters():
    problem, rng = Problem(example_instance(4)), np.random.default_rng(1)
    (member,) = hmotlbo.random_population(problem, rng, 1)
    same = Change(problem, member, member.keys, member.direction)
    assert same.picks.empty and same.kept
    for kind, rows in {"activity": key_rows(1), "worker": key_rows(4)[2:]}.items():
        change = Change(problem, member, *hmotlbo.change_pick(problem, member, kind, rng))
        assert change.picks.row[0] in rows


def test_a_frame_shows_itself_before_pyplot_has_drawn_anything(example):
    shown, _ = DisplayFormatter().format(Stepper(example, example_chromosome()).frame(1))
    assert shown["image/png"].startswith(b"\x89PNG")
