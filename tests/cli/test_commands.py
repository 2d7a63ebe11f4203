"""The commands, in a clone and in an empty folder."""

import io
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
import tomllib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from importlib import metadata
from pathlib import Path

import pandas as pd
import pytest
from makers import with_deadlines

from skillevo import (
    decode,
    example_chromosome,
    example_instance,
    read_instance,
    write_instance,
    write_plan,
)
from skillevo.book.running import commands
from skillevo.book.running.output import output_folder
from skillevo.cli.main import main
from skillevo.experiments import cases, grids, models, tuning
from skillevo.files import folders
from skillevo.model.budget import awaited
from skillevo.report import planning
from skillevo.report.understood import line_summary


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def empty(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.slow
def test_a_small_run_goes_through_papermill_into_build(clone, monkeypatch, capsys):
    for study in (tuning, models):
        monkeypatch.setattr(study, "methods", lambda _: {"MIC": grids.Method("mic", evaluations=9)})
    monkeypatch.setattr(cases, "FIGURE_2", cases.FIGURE_5)
    for group in ("TUNING", "MODELS", "ALGORITHMS"):
        monkeypatch.setattr(cases, group, [cases.FIGURE_5])
    monkeypatch.setattr(commands, "_DRAWN_AT_ONCE", [])
    only_the_last = {"population": [], "models": [], "algorithms": [], "spread": ["05"]}
    monkeypatch.setattr(commands, "_DRAWN_AFTER", only_the_last)
    monkeypatch.setattr(commands, "write_paper_page", lambda out: out / "page.html")
    before = snapshot(clone / "data") | snapshot(clone / "notebooks")
    assert main(["figures", "--seeds", "1", "--jobs", "1"]) == 0
    assert "build/figures-seeds-1/page.html" in capsys.readouterr().out.splitlines()[-1]
    assert snapshot(clone / "data") | snapshot(clone / "notebooks") == before
    out = clone / "build/figures-seeds-1"
    assert {"figure5.png", "figure5.pdf", "table10.csv", "table10.tex"} <= set(
        os.listdir(out / "figures")
    )
    fresh, stored = (pd.read_csv(folder / "data/results/algorithms.csv") for folder in (out, clone))
    assert (
        fresh.cost.tolist() == stored.query("instance == 'table10-10' and seed == 1").cost.tolist()
    )


@pytest.mark.parametrize("fault", ["input", "pick"])
def test_a_failed_plan_says_why_and_keeps_the_earlier_report(clone, capsys, fault):
    earlier = clone / "build/plan/kestrel/report.html"
    earlier.parent.mkdir(parents=True)
    earlier.write_text("earlier")
    if fault == "input":
        (clone / "data/examples/kestrel/targets.csv").unlink()
    assert main(["plan", "data/examples/kestrel", "--evaluations", "9000", "--pick", "14"]) == 1
    said = capsys.readouterr().err
    assert {"input": "no file targets.csv", "pick": "no plan 14 to pick"}[fault] in said
    assert "Traceback" not in said and snapshot(earlier.parent) == {earlier: b"earlier"}


def test_what_was_understood_is_printed_first(empty, capsys):
    write_instance(example_instance(), "line.json")
    assert main(["plan", "line.json", "--evaluations", "9000", "--margin", "wide"]) == 1
    assert capsys.readouterr().out.splitlines()[:3] == [
        "Read 5 workers: W1; W2; W3; W4; W5.",
        "Type A has 3 activities: 1; 2; 3.",
        "  It starts with 1; 2, and ends with 1; 3.",
    ]


def test_a_long_line_is_summed_up_by_both_its_ends():
    line = example_instance()
    workers = [replace(line.workers[n % 5], name=f"W{n}") for n in range(20)]
    types = [replace(line.project_types[0], name=name) for name in "ABCDEFGHIJKL"]
    lines = line_summary(replace(line, workers=workers, project_types=types)).splitlines()
    assert lines[0] == "Read 20 workers: W0; W1; W2; (14 more); W17; W18; W19."
    assert lines[-1] == "Read 2 more types: K; L."


def test_the_finding_is_printed_even_with_no_plan(empty, capsys):
    write_instance(with_deadlines(example_instance(), lambda _: 6), "late.json")
    assert main(["plan", "late.json", "--evaluations", "9000"]) == 0
    assert "There is no plan: " in capsys.readouterr().out


def test_a_corrected_replanning_file_is_never_overwritten(clone):
    for folder, text in (("new", "fresh"), ("build", "corrected")):
        (clone / folder).mkdir()
        (clone / folder / "after-2.xlsx").write_text(text)
    planning._publish(clone / "new", clone / "build")
    assert {p.name: p.read_text("utf-8") for p in (clone / "build").iterdir()} == {
        "after-2.xlsx": "corrected",
        "after-2-2.xlsx": "fresh",
    }


def test_the_notebooks_are_copied_out_and_an_edited_one_is_kept(empty, root, capsys):
    assert main(["notebooks", "mine"]) == 0
    for part in (
        "notebooks/*.ipynb",
        "data/*/*.*",
        "data/*/*/*.*",
        "benchmarks/results/anytime.csv",
    ):
        assert (names := {path.relative_to(root) for path in root.glob(part)})
        assert all((empty / "mine" / n).read_bytes() == (root / n).read_bytes() for n in names)
    edited, lost = empty / "mine/notebooks/01_decoding.ipynb", empty / "mine/data/paper/table9.csv"
    edited.write_bytes(b"my notes")
    lost.unlink()
    assert main(["notebooks", "mine"]) == 0
    assert edited.read_bytes() == b"my notes" and lost.exists()
    assert capsys.readouterr().out.count("Kept your") == 1


def test_outside_a_clone_nothing_is_written_beside_the_users_files(empty):
    assert output_folder("figures", ["data/paper/*"], ["figures"]) == Path("build/figures")
    assert [path.name for path in empty.iterdir()] == ["build"]
    assert (empty / "build/figures/data/paper/table9.csv").is_file()
    assert main(["notebooks"]) == 0
    assert output_folder("figures", ["data/paper/*"], ["figures"], seeds=None) == Path()


@pytest.mark.filterwarnings("ignore::skillevo.InputNote")
def test_the_template_is_written_and_never_over_a_filled_one(empty, capsys):
    assert main(["template", "new.xlsx"]) == main(["template", "full.xlsx", "--example"]) == 0
    assert [len(read_instance(name).workers) for name in ("new.xlsx", "full.xlsx")] == [2, 13]
    assert main(["template", "full.xlsx"]) == main(["template", "line.csv"]) == 1
    assert len(read_instance("full.xlsx").workers) == 13 and not (empty / "line.csv").exists()
    assert re.search("already exists(.|\n)*end its name in .xlsx", capsys.readouterr().err)


@pytest.mark.slow
def test_a_name_that_the_console_cannot_show_is_escaped(empty, monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", console)
    write_instance(replace(example_instance(), name="总装 é"), "线.json")
    assert main(["plan", "线.json"]) == 0
    assert b"Planning \\u603b\\u88c5 \xe9" in console.buffer.getvalue()
    assert (empty / "build/plan/线/report.html").is_file()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["redraw", "04", "99"], "no notebook's name starts with '99'"),
        (["figures", "--psplib", "nowhere"], "nowhere: not a folder with PSPLIB"),
        (["studies"], "needs OR-Tools"),
        (["redraw"], "needs OR-Tools"),
    ],
)
def test_a_command_that_cannot_finish_says_so_at_once(
    clone, monkeypatch, capsys, arguments, message
):
    monkeypatch.setitem(sys.modules, "ortools.sat.python", None)
    assert main(arguments) == 1
    assert message in capsys.readouterr().err
    assert sorted(path.name for path in clone.iterdir()) == ["data", "notebooks"]


@pytest.mark.parametrize(
    ("arguments", "blocked"),
    [
        (["figures"], "figures"),
        (["figures"], ".cache"),
        (["figures", "--seeds", "1"], "build"),
        (["studies"], "figures"),
        (["redraw"], "figures"),
        (["site"], "build"),
        (["plan", "data/examples/kestrel"], "build"),
        (["worksheets", "names.txt"], "build"),
    ],
)
def test_a_folder_that_cannot_be_written_is_named_first(clone, capsys, arguments, blocked):
    """A file stands in the folder's place, since permissions do not stop an administrator."""
    (clone / "names.txt").write_text("one", "utf-8")
    (clone / blocked).touch()
    before = snapshot(clone)
    assert main(arguments) == 1
    out, error = capsys.readouterr()
    assert error.startswith(f"skillevo: cannot write in {clone / blocked}: ")
    assert error.count("\n") == 1 and not out and snapshot(clone) == before


def test_a_failed_write_names_the_file_and_not_its_scratch_copy(empty, monkeypatch, capsys):
    def refuse(_, target):
        raise PermissionError(13, "Permission denied", str(target))

    monkeypatch.setattr(folders.shutil, "copyfile", refuse)
    assert main(["template", "line.xlsx"]) == 1
    assert capsys.readouterr().err == f"skillevo: {empty / 'line.xlsx'}: Permission denied\n"


def test_the_version_is_the_project_s_and_needs_no_slow_import(root):
    version = tomllib.loads((root / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    command = [sys.executable, "-X", "importtime", "-m", "skillevo", "--version"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stdout == f"skillevo {version}\n"
    assert "skillevo.cli.main" in done.stderr and "numpy" not in done.stderr


def test_a_copy_that_is_not_installed_runs_but_has_no_version(empty, monkeypatch, capsys):
    def missing(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(metadata, "version", missing)
    assert main(["template", "line.xlsx"]) == 0
    with pytest.raises(SystemExit, match="1"):
        main(["--version"])
    assert "is not installed" in capsys.readouterr().err


def test_check_tells_a_sound_plan_from_an_unsound_one_and_from_a_bad_file(empty, capsys):
    plan = decode(example_instance(), example_chromosome())
    write_instance(example_instance(), "line.json")
    write_plan(plan, "good.json")
    write_plan(replace(plan, cost=1), "bad.json")
    assert main(["check", "line.json", "good.json"]) == 0
    assert capsys.readouterr().out.endswith("projects_to_target: 2 (never)\ncost: 195\n")
    assert main(["check", "line.json", "bad.json"]) == 3
    assert capsys.readouterr().out == "The plan has 1 violation:\n- the cost is 195, not 1\n"
    assert main(["check", "good.json", "line.json"]) == 1
    assert "good.json" in capsys.readouterr().err


def test_nothing_is_used_that_can_hang_on_windows(empty, monkeypatch):
    """There tempfile retries a refusal for hours, and a wait with no time limit ignores Ctrl-C."""
    monkeypatch.setattr(tempfile, "_mkstemp_inner", lambda *_: pytest.fail("tempfile was used"))
    folders.require_writable(empty / "build")
    assert not list(empty.iterdir())
    limits, wait = [], threading.Condition.wait
    with ThreadPoolExecutor() as pool:
        future = pool.submit(time.sleep, 0.3)
        monkeypatch.setattr(
            threading.Condition,
            "wait",
            lambda c, limit=None: limits.append(limit) or wait(c, limit),
        )
        awaited(future)
    assert limits and None not in limits
