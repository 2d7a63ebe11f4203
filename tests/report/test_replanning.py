"""A re-plan means what the first plan meant."""

import math
import shutil
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from sheet_makers import SAVERS, column, save_xlsx, yard

from skillevo import (
    Activity,
    Instance,
    ProjectType,
    Result,
    Target,
    Units,
    Worker,
    example_instance,
    lower_bounds,
    read_instance,
    solve,
    write_instance,
)
from skillevo.cli.main import main
from skillevo.files import read_with_notes
from skillevo.report import Report

QUICK = "--evaluations", "9000"


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def own_yard():
    return yard(
        *column("Workers", "B", "Learning curve", 0.8, 0.75, 0.9),
        *column("Workers", "F", "Staff no", "E1", "E2", "E3"),
        ("Activities", "C1", "Duration (h)"),
        *column("Sequence", "B", "Deadline (days)", 5),
        ("Settings", ["hours per day", 8]),
    )


def write_after(path, projects):
    line, _ = read_with_notes(path)
    Report(line, solve(line, evaluations=9_000, progress=False)).write(".", projects, like=path)
    return Path(f"after-{projects}.xlsx")


@SAVERS
def test_what_is_typed_into_a_replan_means_what_it_did_in_the_first_file(tmp_path, save):
    (tmp_path / "own").mkdir()
    after = write_after(save(tmp_path / "own", own_yard()), 1)
    book = openpyxl.load_workbook(after)
    workers, sequence = (list(book[title].values)[1:] for title in ("Workers", "Sequence"))
    assert (workers[0][1], workers[1][1], workers[0][5], workers[1][5]) == (
        "Learning curve",
        0.8,
        "Staff no",
        "E1",
    )
    assert (sequence[0][1], sequence[1][1]) == ("Deadline (days)", 5)
    book["Workers"].append(["New", 0.8, 1, 0.6])
    book["Sequence"]["B3"] = 6
    book.save(after)
    line, notes = read_with_notes(after)
    assert line.workers[-1].learning_rate == line.workers[0].learning_rate == -math.log2(0.8)
    assert line.projects[0].deadline == 48 and len(line.projects) == 2
    assert any("came from: plan " in note and "the line Yard in " in note for note in notes)


def test_the_aircraft_keep_their_numbers_through_two_replans(tmp_path):
    second = write_after(write_after(save_xlsx(tmp_path, own_yard()), 1).rename("next.xlsx"), 1)
    line, _ = read_with_notes(second)
    assert (line.name, line.units.first_project, line.projects[0].deadline) == (
        "Yard after 2",
        3,
        40,
    )
    report = Report(line, solve(line, evaluations=9_000, progress=False))
    assert (
        "Project 3 (Barge)" in report.projects().data and "Project 1" not in report.projects().data
    )
    report.write("out")
    book = openpyxl.load_workbook("out/plan.xlsx")
    assert [book[title]["A3"].value for title in ("Projects", "Deadlines", "Roster")] == [3] * 3
    assert book["Load"]["B2"].value == 3


@pytest.mark.parametrize("name", ["instance.json", "instance.xlsx", "instance"])
def test_version_3_keeps_the_first_project(root, name):
    line = replace(example_instance(2), units=Units("h", 4, "€", first_project=4))
    write_instance(line, name)
    for read in map(read_instance, (name, root / "tests/samples/v3" / name)):
        assert (read, read.units) == (line, line.units)


@pytest.mark.slow
def test_the_replans_of_two_lines_get_two_folders():
    for name in ("a", "b"):
        Path(name).mkdir()
        shutil.move(write_after(save_xlsx(Path(name), own_yard()), 1), name)
    for name in "aba":
        assert main(["plan", f"{name}/after-1.xlsx", *QUICK]) == 0
    reports = Path("build/plan").glob("*/report.html")
    assert sorted(path.parent.name for path in reports) == ["after-1", "after-1-2"]


@pytest.mark.parametrize(
    ("from_make", "name", "advice"), [("", "--pick", "--seconds 300"), ("1", "PICK", "SECONDS=300")]
)
def test_advice_is_spelt_as_the_command_was_run(monkeypatch, capsys, from_make, name, advice):
    monkeypatch.setenv("SKILLEVO_FROM_MAKE", from_make)
    line = example_instance(4)
    write_instance(line, "line.json")
    assert main(["plan", "line.json", *QUICK, "--pick", "99"]) == 1
    plans = len(solve(line, evaluations=9_000, progress=False).plans)
    said = capsys.readouterr().err
    assert f"{name}: there is no plan 99 to pick, as the plans are 1 to {plans}" in said
    monkeypatch.setattr(Report, "for_line", lambda line, **_: Report(line, Result([], 1, "none")))
    assert main(["plan", "line.json"]) == 0 and advice in capsys.readouterr().out


def test_a_report_says_how_to_choose_another_plan():
    line = example_instance(4)
    report = Report(line, solve(line, evaluations=9_000, progress=False), pick=1)
    assert report.findings()[-1].endswith("give its number, as in pick=2.")


def test_whoever_fills_a_target_already_is_neither_missing_nor_unneeded():
    workers = [Worker("expert", {"s": 1}, {"s": 1}, 0, 99), Worker("slow", {"s": 0.5}, {"s": 1}, 0)]
    project = ProjectType("P", 99, [Activity("job", 7, demand={"s": 1})])
    targets = [Target("T", {"s": 2}), Target("U", {"s": 2})]
    line = Instance("l", ["s"], [0.7], [1, 1], workers, targets, [project], ["P"])
    reason = lower_bounds(line).reason
    assert "'T', 'U' need 2 workers, and just 1 can fill any" in reason and "nobody" not in reason
    line = replace(line, targets=targets[:1])
    said = " ".join(Report(line, solve(line, evaluations=9_000, progress=False)).findings())
    assert "On no project, but filling a target: expert." in said and "Never needed" not in said
