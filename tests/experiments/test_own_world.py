"""A reader's own world: its readings, its record, and the tables that are drawn in it."""

import re
import subprocess
from dataclasses import asdict, replace

import nbformat
import numpy as np
import pandas as pd
import pytest
from ways_in import environment

from skillevo import WORLDS, InputError, World, build_instance, read_instance
from skillevo.book import Book, captions
from skillevo.book.running.output import output_folder
from skillevo.cli.main import main
from skillevo.experiments import algorithms, cases, models, recorded
from skillevo.experiments.tables import PRINTED
from skillevo.experiments.world import changed_by

TABLES = WORLDS["tables"]


def test_a_world_builds_the_librarys_lines_and_the_stored_ones(root):
    assert (
        World().instance(4, 5, 2)
        == build_instance(4, 5, 2)
        == WORLDS["small-crews"].instance(4, 5, 2)
    )
    case = cases.MODELS[0]
    built = replace(TABLES.instance(case.projects, case.activities, case.seed), name=case.name)
    assert built == read_instance(root / f"data/instances/{case.name}.json")


def test_settings_are_read_in_their_own_types():
    given = ["wage_premium=4.5 wrap=True", "training_basis=closest direction, largest_demand=7"]
    assert changed_by(TABLES, given) == replace(
        TABLES, wage_premium=4.5, wrap=True, training_basis="closest direction", largest_demand=7
    )
    assert changed_by(World(wrap=True), ["wrap=no", "training_basis=random_crews"]) == World(
        training_basis="random crews"
    )
    assert type(World(wrap=np.True_).wrap) is bool


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--set wages=4", "unknown reading 'wages'; use wage_premium, .*level_2_share"),
        ("--set wage_premium", "as in wage_premium=3"),
        ("--set wage_premium=steep", "wage_premium must be a number from 0 to 1,000, not 'steep'"),
        ("--set wage_premium=nan", "wage_premium must be a number"),
        ("--set largest_demand=2.5", "a whole number from 1 to 10"),
        ("--set wrap=maybe", "wrap must be True or False"),
        ("--set mutation=all", "'child', 'gene' or 'redraw'"),
        ("--set wrap=1 --set wrap=0", "wrap is set twice"),
        ("--set budget=generations --evaluations 9", "cannot be given with budget=generations"),
        ("--world mine", "'tables' or 'small-crews'"),
    ],
)
def test_a_bad_setting_gets_the_right_ones_at_once(
    tmp_path, monkeypatch, capsys, arguments, message
):
    monkeypatch.chdir(tmp_path)
    assert main(["figures", *arguments.split()]) == 1
    assert re.search(message, capsys.readouterr().err) and not list(tmp_path.iterdir())


def test_make_hands_on_the_same_settings(root):
    settings = "wage_premium=4", "training_basis=random crews", "SET=wrap=1", "EVALUATIONS=9"
    command = ["make", "-s", "figures", "READY=", "RUN=printf '%s|'", "ONLY=table9", *settings]
    said = subprocess.check_output(command, cwd=root, env=environment(), text=True)
    assert said == (
        "figures|--set=wrap=1|--set|training_basis=random crews|--set|wage_premium=4|"
        "--evaluations=9|--only|table9|"
    )


@pytest.mark.slow
def test_one_table_is_drawn_in_a_world_of_ones_own(clone):
    arguments = "--set wage_premium=4 --set mic_roulette=true --only table9 --evaluations 100"
    assert main(["figures", *arguments.split(), "--jobs", "1"]) == 0
    (out,) = (clone / "build").iterdir()
    book = Book(out / "data")
    assert book.world == replace(TABLES, wage_premium=4, mic_roulette=True)
    assert book.instance("table9-01").wages[-1] == 80
    assert set(book.results("models").evaluations) == {100}
    page = (out / "figures/paper.html").read_text("utf-8")
    assert re.findall("<h2[^>]*>(.*?)</h2>", page) == ["Table 9", "Figure 3", "Figure 4"]
    (notebook,) = (path.read_text("utf-8") for path in out.glob("notebooks/*"))
    for text in (page, notebook):
        assert "level 3 pays 4 times level 1" in text and "run of 100 evaluations" in text
        assert "least cost, and gives trainees the first claim" in text
    assert "Table 9 above has a premium of 4." in notebook and "**This study and" in notebook


@pytest.mark.slow
def test_a_world_in_which_no_plan_is_on_time_still_gets_its_page(clone, monkeypatch):
    for group in ("MODELS", "ALGORITHMS"):
        monkeypatch.setattr(cases, group, getattr(cases, group)[:1])
    arguments = "--set deadline_slack=0.7 --only table9 table10 --seeds 1 --evaluations 60 --jobs 1"
    assert main(["figures", *arguments.split()]) == 0
    (page,) = clone.glob("build/*/figures/paper.html")
    assert page.read_text("utf-8").count("since a run found no on-time plan") == 3


@pytest.mark.slow
def test_deadlines_that_nobody_could_meet_are_put_down_to_the_world(clone, capsys):
    assert main(["figures", "--set", "deadline_slack=0.1", "--only", "figure2"]) == 1
    assert "in this world, tuning-01 is not a valid line" in capsys.readouterr().err


def test_every_reading_that_differs_is_described():
    for name, value in asdict(WORLDS["small-crews"]).items():
        if value != getattr(TABLES, name):
            assert "Here, " in captions.world(replace(TABLES, **{name: value}))
    assert "0.4 of all the work in one skill" in captions.world(WORLDS["small-crews"])


def test_results_record_their_world_and_those_without_a_record_have_small_crews(root, tmp_path):
    assert Book(root / "data").world == TABLES == recorded.read_world(root / "data/results/studies")
    assert Book(tmp_path).world == WORLDS["small-crews"]
    for text in ('{"wages": 1}', '{"wrap": 3}', "[", "[]"):
        (tmp_path / "world.json").write_text(text, "utf-8")
        with pytest.raises(InputError, match=r"world\.json: is not a record of a world"):
            recorded.read_world(tmp_path)


def test_many_changes_still_give_a_folder_of_their_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {output_folder("figures", [], [], long="x" * 300, last=last).name for last in (1, 2)}
    assert len(names) == 2 and max(map(len, names)) < 120


@pytest.mark.parametrize(
    ("results", "printed", "table"),
    [("models", "table9", models.table_9), ("algorithms", "table10", algorithms.table_10)],
)
def test_some_instances_stand_beside_their_own_printed_rows(root, results, printed, table):
    book = Book(root / "data")
    points, theirs = book.results(results), book.printed(printed)
    seventh = points[points.instance == f"{printed}-07"]
    some = table(pd.concat([seventh.assign(instance="mine"), seventh]), theirs)
    assert some.index.get_level_values("No.").tolist() == ["mine", 7, 7]
    assert some.loc[7, 20, 10, PRINTED].equals(table(points, theirs).loc[7, 20, 10, PRINTED])


@pytest.mark.parametrize("chapter", ["04_models", "05_algorithms"])
def test_the_live_cell_starts_from_the_world_of_the_tables(root, chapter):
    cells = nbformat.read(root / f"notebooks/{chapter}.ipynb", 4).cells
    (source,) = (cell.source for cell in cells if cell.source.startswith("world = "))
    assert eval(source.split("\nline =")[0].removeprefix("world = skillevo.")) == TABLES
