"""The make targets, the notebooks' machinery, and the package as it is installed."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile

import nbformat
import pandas as pd
import pytest
from packaging.requirements import Requirement

from skillevo import InputError
from skillevo.__main__ import main
from skillevo.book import commands, running
from skillevo.experiments import cases, grids


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_small_run_goes_through_papermill_into_build(clone, monkeypatch):
    grid = grids.cross(grids.built([cases.FIGURE_5]), grids.ALGORITHMS, 1)
    monkeypatch.setattr(grids, "paper_grids", lambda seeds, psplib: {"algorithms": grid})
    monkeypatch.setattr(cases, "CASES", [cases.FIGURE_5])
    monkeypatch.setattr(commands, "_PAPER", "05_*.ipynb")
    before = snapshot(clone / "data") | snapshot(clone / "notebooks")
    assert main(["figures", "--seeds", "1", "--jobs", "1"]) == 0
    assert snapshot(clone / "data") | snapshot(clone / "notebooks") == before
    out = clone / "build/figures-seeds-1"
    assert {"figure5.png", "figure5.pdf", "table10.csv", "table10.tex"} <= set(
        os.listdir(out / "figures")
    )
    fresh, stored = (pd.read_csv(folder / "data/results/algorithms.csv") for folder in (out, clone))
    assert (
        fresh.cost.tolist() == stored.query("instance == 'table10-10' and seed == 1").cost.tolist()
    )


def test_a_misspelt_parameter_is_an_error(clone):
    with pytest.raises(InputError, match="no parameter 'FIGURE'"):
        running.execute(clone / "notebooks/03_tuning.ipynb", clone / "out.ipynb", {"FIGURE": "x"})


def test_nbval_fails_on_a_changed_number(clone, root):
    path = clone / "notebooks/03_tuning.ipynb"
    notebook = nbformat.read(path, 4)
    prose = next(
        o.data for c in notebook.cells for o in c.get("outputs", ()) if "text/markdown" in o.data
    )
    prose["text/markdown"] = prose["text/markdown"].replace("5 seeds", "6 seeds")
    nbformat.write(notebook, path)
    options = "--nbval", "--nbval-current-env", "--nbval-sanitize-with", root / "tests/nbval.cfg"
    done = subprocess.run(
        [sys.executable, "-m", "pytest", *options, path], capture_output=True, text=True
    )
    assert done.returncode == 1 and re.search(r"\b1 failed, \d+ passed", done.stdout)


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


def test_a_corrected_replanning_file_is_never_overwritten(clone):
    for folder, text in (("new", "fresh"), ("build", "corrected")):
        (clone / folder).mkdir()
        (clone / folder / "after-2.xlsx").write_text(text)
    commands._publish(clone / "new", clone / "build")
    assert {p.name: p.read_text() for p in (clone / "build").iterdir()} == {
        "after-2.xlsx": "corrected",
        "after-2-2.xlsx": "fresh",
    }


def test_worksheets_are_written_for_each_student(clone):
    (clone / "class.txt").write_text("../one\n\n李\n", encoding="utf-16")
    assert main(["worksheets", "class.txt"]) == 0
    written = {
        path.relative_to(clone / "build/worksheets").as_posix()
        for path in snapshot(clone / "build")
    }
    assert written == {
        f"{part}/{name}.html" for part in ("questions", "answers") for name in ("01-one", "02-李")
    }


def test_make_passes_any_path_through_as_it_is(root):
    if not shutil.which("make"):
        pytest.skip("make is not installed")
    path = 'my "line" $(x) `y` it\'s.xlsx'
    command = ["make", "-s", "plan", f"INPUT={path}", "PICK=2", "READY=", "RUN=printf '%s\\n'"]
    said = subprocess.check_output(command, cwd=root, text=True, env={"PATH": os.environ["PATH"]})
    assert said.splitlines() == ["plan", "--pick=2", "--", path]


def test_the_lock_file_and_conda_follow_pyproject(root):
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    lock = (root / "requirements.lock").read_text()
    for text in [*project["dependencies"], *sum(project["optional-dependencies"].values(), [])]:
        wanted = Requirement(text)
        pins = re.findall(rf"^{wanted.name}==(\S+)", lock, re.MULTILINE)
        assert pins and all(pin in wanted.specifier for pin in pins), text
    assert "://" not in lock
    listed = re.findall(r"^ +- (.*)", (root / "environment.yml").read_text(), re.MULTILINE)
    assert listed[1:] == [
        "python=3.11",
        "pip",
        "pip:",
        "--requirement requirements.lock",
        "--editable .",
    ]


def test_a_wheel_builds_and_solves_an_instance_outside_the_checkout(root, tmp_path):
    source = tmp_path / "source"
    shutil.copytree(
        root / "skillevo", source / "skillevo", ignore=shutil.ignore_patterns("__pycache__")
    )
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(root / name, source)
    build = "from setuptools import build_meta; build_meta.build_wheel('..')"
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        sources = {p.relative_to(source).as_posix() for p in snapshot(source / "skillevo")}
        assert sources <= set(wheel.namelist())
    script = (
        "import skillevo as s; from skillevo.experiments.small import small_instance;"
        "print(s.__file__, s.build_instance(4, 5),"
        " s.solve(small_instance(1, 4, 2, 2), 'exact').complete)"
    )
    said = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path / "site", text=True)
    assert said.startswith(str(tmp_path / "site")) and said.endswith("10 targets> True\n")
