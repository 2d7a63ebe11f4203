"""The wheel in a new environment, with its commands run in an empty folder: make test-elsewhere."""

import os
import shutil
import subprocess
import venv

import nbformat
import pandas as pd
import pytest

from skillevo import read_instance, solve
from skillevo.book import Book
from skillevo.experiments import matching

pytestmark = pytest.mark.elsewhere


@pytest.fixture(scope="module")
def command(root, wheel, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed") / "a{b}"
    venv.create(folder, with_pip=True)
    programs = folder / ("Scripts" if os.name == "nt" else "bin")
    options = "--quiet", "--no-compile", "--constraint", root / "requirements.lock"
    pip = shutil.which("pip", path=programs)
    subprocess.run([pip, "install", *options, f"{wheel}[notebooks]"], check=True)
    return shutil.which("skillevo", path=programs)


@pytest.fixture
def here(tmp_path):
    (folder := tmp_path / "c{d} e").mkdir()
    return folder


@pytest.fixture
def skillevo(command, here):
    """Runs the command, with its environment not activated, on a Western Windows console."""

    def run(*arguments, status=0):
        done = subprocess.run(
            [command, *arguments],
            cwd=here,
            env=os.environ | {"PYTHONIOENCODING": "cp1252", "PYTHONPATH": ""},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="cp1252",
        )
        assert done.returncode == status and "Traceback" not in done.stdout, done.stdout
        return done.stdout

    return run


def test_the_figures_are_drawn_from_psplib_as_it_is_unpacked(skillevo, here, benchmarks, root):
    for size in ("j10", "j16", "j18", "j20"):
        shutil.copytree(
            benchmarks / "psplib" / size,
            here / "real" / f"{size}.mm",
            copy_function=shutil.copyfile,
        ).chmod(0o755)
    (here / "real/j10opt.mm").write_text("Par Inst Makespan\n 2 2 20\n", "ascii")
    said = skillevo("figures", "--seeds", "1", "--psplib", "real")
    assert said.count("Skipped as lists of solutions, not instances: j10opt.mm") == 1
    out = here / "build/figures-seeds-1-psplib-real"
    drawn = {path.name for path in (out / "figures").iterdir()}
    assert (
        drawn >= {path.name for path in root.glob("figures/*.*")} >= {"figure1.png", "table9.tex"}
    )
    line = read_instance(out / "data/instances/table10-01.json")
    assert set(line.sequence) <= {path.name for path in (here / "real/j10.mm").iterdir()}
    method = matching.chosen(Book(root / "data").results).method("HMOTLBO")
    front = solve(line, "hmotlbo", evaluations=method.evaluations, **method.options).front
    fresh = pd.read_csv(out / "data/results/algorithms.csv")
    rows = fresh.query("instance == 'table10-01' and method == 'HMOTLBO'")
    assert list(zip(rows.projects_to_target, rows.cost, strict=True)) == front != []


def test_a_line_is_planned_from_the_template(skillevo, here):
    skillevo("template", "line.xlsx")
    skillevo("template", "总装.xlsx", "--example")
    skillevo("plan", "line.xlsx", "--evaluations", "100000")
    assert "\\u603b\\u88c5" in skillevo("plan", "总装.xlsx")
    for name in ("line", "总装"):
        written = {path.name for path in (here / "build/plan" / name).iterdir()}
        assert written == {"report.html", "plan.xlsx", "plan.json"}


def test_worksheets_and_the_site_are_written(skillevo, here):
    (here / "names.txt").write_text("one\n李\n", "utf-8")
    skillevo("worksheets", "names.txt")
    skillevo("site")
    assert len(list(here.glob("build/worksheets/*/*.html"))) == 4
    assert (here / "build/site/01_decoding.html").is_file()


def test_the_copied_notebooks_run_and_a_missing_extra_is_named(skillevo, here):
    skillevo("notebooks")
    skillevo("redraw", "04")
    assert "Full model" in str(nbformat.read(here / "notebooks/04_models.ipynb", 4))
    assert (here / "figures/table9.csv").is_file()
    assert 'pip install "skillevo[exact]"' in skillevo("redraw", "07", status=1)


def test_solve_works_with_no_writable_cache_folder(command, here):
    (here / "file").touch()
    settings = {
        "NUMBA_CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator",
        "NUMBA_CACHE_DIR": str(here / "file/cache"),
    }
    script = "import skillevo as s; print(s.solve(s.example_instance(), 'random', evaluations=9))"
    python = shutil.which("python", path=os.path.dirname(command))
    done = subprocess.run(
        [python, "-c", script], cwd=here, env=os.environ | settings, capture_output=True, text=True
    )
    assert done.stdout.startswith("<Result of random after 9 evaluations: [(")
    assert done.stderr.count("Set NUMBA_CACHE_DIR") == 1
