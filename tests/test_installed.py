"""The wheel in a new environment, which gains one extra after another as the tests go on.

So each command meets just the extras that it is said to need. ``test_make_targets.py`` adds them
in another order, for ``run,exact``. The commands run in an empty folder, with no environment
activated.
"""

import os
import shutil
import subprocess
import venv

import pandas as pd
import pytest
from ways_in import EVERY, PAPER, STUDIES, assert_drawn, environment, lend_compiled_code, said_by

from skillevo import read_instance, solve
from skillevo.cli.main import COMMANDS
from skillevo.experiments.world import FIGURES, method_of

pytestmark = [pytest.mark.elsewhere, pytest.mark.xdist_group("wheel")]
ORDER = ["", "run", "commands", "commands,exact"]

LIBRARY = """
import skillevo, skillevo.files, skillevo.indicators, skillevo.plots
from skillevo.solving import ALGORITHMS

line = skillevo.example_instance(projects=3)
for name in ("line.json", "line.xlsx", "line"):
    skillevo.write_instance(line, name)
    assert skillevo.read_instance(name).workers == line.workers
for algorithm in sorted(ALGORITHMS.keys() - {"exact"}):
    plan = skillevo.solve(line, algorithm, evaluations=5_000).plans[0]
    assert line._repr_html_() and plan._repr_html_() and not skillevo.check(line, plan)
assert 0 < skillevo.lower_bounds(line).cost <= plan.cost
skillevo.plots.gantt(line, plan, 1).figure.savefig("gantt.pdf")
print(skillevo.build_instance())
try:
    skillevo.solve(line, "exact")
except ImportError as error:
    print(error)
"""


@pytest.fixture(scope="module")
def program(root, wheel, tmp_path_factory):
    """The path of a program, once the environment has some extras."""
    folder = tmp_path_factory.mktemp("installed") / "a{b}"
    venv.create(folder, with_pip=True)
    scripts = folder / ("Scripts" if os.name == "nt" else "bin")
    steps = []

    def program(name, extras):
        assert not steps or ORDER.index(extras) >= ORDER.index(steps[-1]), "the tests are reordered"
        if extras not in steps:
            options = "--quiet", "--no-compile", "--constraint", root / "requirements.lock"
            wanted = f"{wheel}[{extras}]" if extras else wheel
            said_by([shutil.which("pip", path=scripts), "install", *options, wanted], folder)
            lend_compiled_code(root, next(folder.glob("**/site-packages/skillevo")))
            steps.append(extras)
        return shutil.which(name, path=scripts)

    return program


@pytest.fixture
def here(tmp_path):
    (folder := tmp_path / "c{d} e").mkdir()
    return folder


@pytest.fixture
def skillevo(program, here):
    def run(command, *arguments, extras=None, status=0):
        extras = COMMANDS[command][1] if extras is None else extras
        return said_by([program("skillevo", extras), command, *arguments], here, status)

    return run


def test_the_library_needs_no_extra(program, here):
    said = said_by([program("python", ""), "-c", LIBRARY], here)
    assert "10 targets>" in said and 'pip install "skillevo[exact]"' in said
    assert (here / "gantt.pdf").is_file()


@pytest.mark.parametrize("command", [name for name, (_, extras) in COMMANDS.items() if extras])
def test_a_missing_extra_is_named(skillevo, here, command):
    file = ["a.xlsx"] if command in ("mark", "plan", "worksheets") else []
    (line,) = skillevo(command, *file, extras="", status=1).splitlines()
    assert line.endswith(f'run pip install "skillevo[{COMMANDS[command][1]}]"')
    assert not list(here.iterdir())


def test_solve_works_with_no_writable_cache_folder(program, here):
    (here / "file").touch()
    settings = {
        "NUMBA_CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator",
        "NUMBA_CACHE_DIR": str(here / "file/cache"),
    }
    script = "import skillevo as s; print(s.solve(s.example_instance(), 'random', evaluations=9))"
    done = subprocess.run(
        [program("python", ""), "-c", script],
        cwd=here,
        env=environment() | settings,
        capture_output=True,
        text=True,
    )
    assert done.stdout.startswith("<Result of random after 9 evaluations: [(")
    assert done.stderr.count("Set NUMBA_CACHE_DIR") == 1


def test_the_template_and_the_notebooks_are_copied_with_no_extra(skillevo, here):
    skillevo("template", "line.xlsx")
    skillevo("notebooks")
    assert (here / "line.xlsx").is_file() and len(list(here.glob("notebooks/*"))) == len(EVERY)


def test_the_other_modules_need_only_the_run_extra(program, here):
    modules = "skillevo.book, skillevo.report, skillevo.teaching"
    assert said_by([program("python", "run"), "-c", f"import {modules}; print(1)"], here) == "1\n"


def test_the_figures_are_drawn_from_psplib_as_it_is_unpacked(skillevo, here, benchmarks, root):
    for size in ("j10", "j16", "j18", "j20"):
        shutil.copytree(
            benchmarks / "psplib" / size,
            here / "real" / f"{size}.mm",
            copy_function=shutil.copyfile,
        ).chmod(0o755)
    (here / "real/j10opt.mm").write_text("Par Inst Makespan\n 2 2 20\n", "ascii")
    said = skillevo("figures", "--seeds", "1", "--psplib", "real", "--evaluations", "500")
    assert said.count("Skipped as lists of solutions, not instances: j10opt.mm") == 1
    assert_drawn(root, out := here / "build/figures-seeds-1-psplib-real-evaluations-500", PAPER)
    line = read_instance(out / "data/instances/table10-01.json")
    assert set(line.sequence) <= {path.name for path in (here / "real/j10.mm").iterdir()}
    method = method_of(FIGURES, "HMOTLBO")
    front = solve(line, "hmotlbo", evaluations=500, **method.options).front
    fresh = pd.read_csv(out / "data/results/algorithms.csv")
    rows = fresh.query("instance == 'table10-01' and method == 'HMOTLBO'")
    assert list(zip(rows.projects_to_target, rows.cost, strict=True)) == front != []


def test_a_line_is_planned_from_the_template(skillevo, here):
    skillevo("template", "line.xlsx", extras="run")
    skillevo("template", "总装.xlsx", "--example", extras="run")
    skillevo("plan", "line.xlsx", "--evaluations", "100000")
    assert "\\u603b\\u88c5" in skillevo("plan", "总装.xlsx")
    for name in ("line", "总装"):
        written = {path.name for path in (here / "build/plan" / name).iterdir()}
        assert written == {"report.html", "plan.xlsx", "plan.json"}


def test_worksheets_and_their_marks_are_written(skillevo, here):
    (here / "names.txt").write_text("one\n李\n", "utf-8")
    skillevo("worksheets", "names.txt")
    assert len(list(here.glob("build/worksheets/*/*.html"))) == 4
    assert "marked: 2 of 2" in skillevo("mark", "build/worksheets/answers/index.csv")


def test_a_notebook_names_the_extra_that_it_lacks(skillevo):
    skillevo("notebooks", extras="run")
    assert 'pip install "skillevo[exact]"' in skillevo("redraw", "07", extras="run", status=1)
    assert "pymoo is missing" in skillevo("redraw", "12", extras="run", status=1)


def test_the_site_is_written(skillevo, here):
    skillevo("site")
    assert len(list(here.glob("build/site/[0-9]*.html"))) == len(EVERY)


def test_the_copied_notebooks_are_redrawn(skillevo, here, root):
    skillevo("notebooks", extras="commands,exact")
    skillevo("redraw")
    assert_drawn(root, here, EVERY)


def test_the_studies_are_drawn(skillevo, here, root):
    """With no runs to do, since the test of ``make studies`` does some, with fewer extras."""
    skillevo("studies", "--seeds", "1", "--only", "psplib", extras="commands,exact")
    assert_drawn(root, here / "build/studies-seeds-1", STUDIES)
