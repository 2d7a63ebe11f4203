"""Running notebooks: the kernel, the rehearsal before a long command, and Ctrl-C."""

import json
import os
import signal
import subprocess
import sys
import time

import nbformat
import psutil
import pytest
from processes import kill

from skillevo.book.running.drawing import Drawing
from skillevo.cli import interrupts
from skillevo.cli.main import COMMANDS, main
from skillevo.experiments.runner import Runner

pytestmark = pytest.mark.slow  # Each test starts a kernel or a command.
posix_only = pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")


def notebook(folder, source, name="00_start_here", parameters="DATA = None\nFIGURES = None"):
    cells = [
        nbformat.v4.new_code_cell(parameters, metadata={"tags": ["parameters"]}),
        nbformat.v4.new_code_cell(source),
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    (folder / "notebooks").mkdir(exist_ok=True)
    path = folder / "notebooks" / f"{name}.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)
    return path


def printed(path):
    return nbformat.read(path, 4).cells[-1].outputs[0].text


def shadow(folder, monkeypatch, module, source):
    """Put another module in a package's place, for the processes that start from now on."""
    (folder / "shadow").mkdir()
    (folder / "shadow" / f"{module}.py").write_text(source, "utf-8")
    monkeypatch.setenv("PYTHONPATH", str(folder / "shadow"))


def test_a_notebook_runs_on_this_python_whatever_kernels_the_user_has(tmp_path, monkeypatch):
    (kernel := tmp_path / "jupyter/kernels/python3").mkdir(parents=True)
    spec = {"argv": ["no-such-python"], "display_name": "Another", "language": "python"}
    (kernel / "kernel.json").write_text(json.dumps(spec), "ascii")
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))
    path = notebook(tmp_path, "import sys; print(sys.prefix)")
    with Drawing(tmp_path, 1) as drawing:
        drawing.draw(path).result()
    assert printed(path) == f"{sys.prefix}\n"


def test_a_notebook_sees_no_variable_of_the_one_before_it(tmp_path):
    paths = [notebook(tmp_path, "print('seen' in globals()); seen = 1", name) for name in "ab"]
    with Drawing(tmp_path, 1) as drawing:
        for path in paths:
            drawing.draw(path).result()
    assert list(map(printed, paths)) == ["False\n"] * 2


def test_a_missing_parameter_is_an_error(tmp_path):
    path = notebook(tmp_path, "", parameters="DATA = None\nFIGURE = None")
    with Drawing(tmp_path, 1) as drawing, pytest.raises(ValueError, match="no parameter 'FIGURES'"):
        drawing.draw(path).result()


@pytest.mark.parametrize(
    ("command", "module", "source", "message"),
    [
        ("figures", "ipywidgets", "import no", 'no is missing: run pip install "skillevo[run]"'),
        ("studies", "seaborn", "1 / 0", "in this environment: ZeroDivisionError: division by zero"),
        ("figures", "ipykernel_launcher", "import gone", "start: ModuleNotFoundError: No module"),
    ],
)
def test_what_the_notebooks_lack_is_named_before_any_run(
    clone, monkeypatch, capfd, command, module, source, message
):
    shadow(clone, monkeypatch, module, source)
    monkeypatch.setattr(Runner, "run", lambda *_, **__: pytest.fail("a run was started"))
    assert main([command]) == 1
    (line,) = capfd.readouterr().err.splitlines()
    assert line.startswith("skillevo: ") and message in line


def test_a_command_ends_when_nobody_reads_its_progress(tmp_path):
    notebook(tmp_path, "import time; time.sleep(1.5)")  # the bar is drawn at most once a second
    command = [sys.executable, "-m", "skillevo", "redraw"]
    process = subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE)
    try:
        assert b"Drawing" in process.stderr.read(10)
        process.stderr.close()
        assert process.wait(timeout=60) != 0
    finally:
        kill(process)


def interrupted(arguments, folder, ready):
    """Press Ctrl-C once a file exists, which a terminal sends to the whole group of processes."""
    command = [sys.executable, "-m", "skillevo", *arguments]
    options = {"cwd": folder, "stderr": subprocess.PIPE, "text": True, "start_new_session": True}
    with subprocess.Popen(command, **options) as process:
        while not ready.exists():
            assert process.poll() is None, process.stderr.read()
            time.sleep(0.01)
        children = psutil.Process(process.pid).children(recursive=True)
        os.kill(-process.pid, signal.SIGINT)
        said = process.communicate(timeout=60)[1]
    assert process.returncode == 130 and "Traceback" not in said
    assert said.splitlines()[-1].startswith("skillevo: interrupted")
    assert not psutil.wait_procs(children, 10)[1]


@posix_only
@pytest.mark.parametrize("command", COMMANDS)
def test_ctrl_c_during_the_imports_gives_one_line(tmp_path, monkeypatch, command):
    slow = "import time; open('importing', 'w').close(); time.sleep(99)"
    shadow(tmp_path, monkeypatch, "numpy", slow)
    files = {"plan": 1, "template": 1, "worksheets": 1, "mark": 1, "check": 2}.get(command, 0)
    interrupted([command, *["a.xlsx"] * files], tmp_path, tmp_path / "importing")


@posix_only
def test_ctrl_c_while_a_figure_is_saved_leaves_nothing_behind(tmp_path):
    source = """
import pathlib, time
from skillevo.files.atomic import replacing
with replacing(pathlib.Path(FIGURES, "figure.pdf")) as scratch:
    scratch.write_text("half")
    pathlib.Path("../saving").touch()
    time.sleep(99)
"""
    path = notebook(tmp_path, source)
    before = path.read_bytes()
    interrupted(["redraw"], tmp_path, tmp_path / "saving")
    assert {p for p in tmp_path.rglob("*") if p.is_file()} == {path, tmp_path / "saving"}
    assert path.read_bytes() == before


def test_ctrl_c_is_not_lost_where_python_ignores_exceptions():
    class Callback:
        def __del__(self):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), interrupts.never_lost():
        Callback()
        for _ in range(1_000):
            time.sleep(0.01)
