"""Each make target in one fresh clone, whose .venv gains the extras that each target installs.

``test_installed.py`` adds the extras in another order, and draws every notebook. ``make setup``,
``lint`` and the tests install every extra, and CI itself runs those.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import time
import urllib.request
from contextlib import ExitStack

import pytest
from processes import kill
from ways_in import PAPER, STUDIES, assert_drawn, environment, lend_compiled_code, said_by

pytestmark = [
    pytest.mark.elsewhere,
    pytest.mark.xdist_group("clone"),
    pytest.mark.skipif(not shutil.which("make") or os.name == "nt", reason="needs make"),
]
PYTHON = f"PYTHON={os.path.realpath(sys.executable)}"


@pytest.fixture(scope="module")
def fresh(root, tmp_path_factory):
    """The files that git tracks or would add, without the figures, and with short searches."""
    tmp_path = tmp_path_factory.mktemp("fresh")
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    for name in subprocess.check_output(listing, cwd=root, text=True).split("\0"):
        if (root / name).is_file() and not name.startswith("figures/"):
            (tmp_path / "clone" / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(root / name, tmp_path / "clone" / name)
    lend_compiled_code(root, tmp_path / "clone/skillevo")
    grids = tmp_path / "clone/skillevo/experiments/grids.py"
    text, budget = grids.read_text("utf-8"), "evaluations: int | None = "
    assert text.count(f"{budget}EVALUATIONS") == 1
    grids.write_text(text.replace(f"{budget}EVALUATIONS", f"{budget}500"), "utf-8")
    return tmp_path / "clone"


@pytest.fixture
def make(fresh):
    def run(*arguments, extras, status=0):
        said = said_by(["make", PYTHON, *arguments], fresh, status)
        assert installed(fresh) == set(extras.split())
        return said

    return run


@pytest.fixture
def spawn(fresh):
    """Starts programs in the clone, and kills them with their children at the end."""

    def start(*command, **settings):
        process = subprocess.Popen(command, cwd=fresh, env=environment() | settings)
        stack.callback(kill, process)
        return process

    with ExitStack() as stack:
        yield start


def installed(clone):
    return {path.name.removeprefix(".has-") for path in clone.glob(".venv/.has-*")}


def announced(server, folder, pattern):
    """The JSON file in which a server says where it listens."""
    while server.poll() is None:
        for path in folder.glob(pattern):
            if (text := path.read_text("utf-8")).rstrip().endswith("}"):
                return json.loads(text)
        time.sleep(0.1)
    pytest.fail("the server has ended")


def test_the_targets_that_compute(make, fresh, root, spawn, tmp_path):
    assert "make figures" in make("help", extras="")
    said = make("figures", "SEEDS=1", extras="run")
    assert "build/figures-seeds-1/figures/paper.html" in said.splitlines()[-1]
    assert_drawn(root, fresh / "build/figures-seeds-1", PAPER)

    make("plan", "INPUT=data/examples/kestrel.xlsx", "EVALUATIONS=100000", "AFTER=1", extras="run")
    assert len(list(fresh.glob("build/plan/kestrel/*"))) == 4
    (fresh / "names.txt").write_text("one\n", "utf-8")
    make("worksheets", "STUDENTS=names.txt", extras="run")
    assert len(list(fresh.glob("build/worksheets/*/*.html"))) == 2
    said = make("marks", "ANSWERS=build/worksheets/answers/index.csv", extras="run")
    assert "mean is 7.0 out of 7" in said
    (fresh / "benchmarks/results/reading.csv").unlink()
    make("bench", "ONLY=reading", extras="run")
    assert (fresh / "benchmarks/results/reading.csv").is_file()

    make("studies", "SEEDS=1", "ONLY=readings", extras="run exact")
    assert_drawn(root, out := fresh / "build/studies-seeds-1", STUDIES)

    here = (out / "data/results/studies/rivals.csv").read_bytes()
    shutil.rmtree(out)
    for run in (lost := sorted(fresh.glob(".cache/runs/*"))[::8]):
        run.unlink()
    make(".venv/.has-cluster", extras="run exact cluster")
    local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
    dask, file = fresh / ".venv/bin/dask", tmp_path / "scheduler.json"
    scheduler = spawn(dask, "scheduler", *local, "--port", "0", "--scheduler-file", file)
    address = announced(scheduler, tmp_path, file.name)["address"]
    spawn(dask, "worker", address, *local, "--nthreads", "1", "--local-directory", tmp_path)
    make("studies", "SEEDS=1", "ONLY=readings", f"SCHEDULER={address}", extras="run exact cluster")
    assert any(run.exists() for run in lost)
    assert (out / "data/results/studies/rivals.csv").read_bytes() == here
    assert_drawn(root, out, STUDIES)


def test_the_targets_that_show_the_notebooks(make, fresh, root, spawn, tmp_path):
    for path in fresh.glob("notebooks/*.ipynb"):
        if not path.name.startswith(("00", "03")):
            path.unlink()
    before = " ".join(installed(fresh))
    make("site", "STUDENTS=1", extras=f"{before} commands")
    assert len(list(fresh.glob("build/site/[0-9]*.html"))) == 2
    assert not (fresh / "build/site/lesson-plan.html").exists()
    make("redraw", extras=f"{before} commands exact")
    assert_drawn(root, fresh, ["00", "03"])

    settings = {"ip": "127.0.0.1", "port": 0, "allow_root": True, "open_browser": False}
    (tmp_path / "jupyter_server_config.json").write_text(
        json.dumps({"ServerApp": settings, "LabApp": {"open_browser": False}}), "utf-8"
    )
    folders = dict.fromkeys(["JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR"], str(tmp_path))
    server = announced(spawn("make", PYTHON, "lab", **folders), tmp_path, "jpserver-*.json")
    assert installed(fresh) == {*before.split(), "commands", "exact", "notebooks"}
    ask = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    url = f"{server['url']}%s?token={server['token']}"
    assert b"JupyterLab" in ask(url % "lab").read()
    assert json.load(ask(url % "api/contents/00_start_here.ipynb"))["type"] == "notebook"
    assert json.load(ask(url % "api/kernels", b"{}"))["name"] == "python3"


def test_make_lock_keeps_every_pin(fresh, root, tmp_path):
    pip = sys.executable, "-m", "pip", "install", "--quiet", "--prefix", tmp_path / "tool", "uv"
    said_by(pip, fresh)
    said_by(["make", "lock", f"PATH={tmp_path}/tool/bin:{os.environ['PATH']}"], fresh)
    new, old = ((folder / "requirements.lock").read_text("utf-8") for folder in (fresh, root))
    assert re.findall(r"\S+==\S+", new) == re.findall(r"\S+==\S+", old) != []
