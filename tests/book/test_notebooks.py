"""The stored notebooks, and that the tests notice when one goes wrong."""

import json
import os
import pkgutil
import re
import subprocess
import sys
from contextlib import closing
from itertools import pairwise

import nbformat
import pytest

from skillevo.book.running.kernel import Kernel, one_cell


def outputs(notebook):
    return [o.data for cell in notebook.cells for o in cell.get("outputs", ()) if "data" in o]


@pytest.mark.slow
def test_nbval_fails_on_a_changed_number_and_on_a_lost_picture(clone, root):
    path = clone / "notebooks/03_tuning.ipynb"
    notebook = nbformat.read(path, 4)
    prose = next(data for data in outputs(notebook) if "seeds" in data.get("text/markdown", ""))
    prose["text/markdown"] = prose["text/markdown"].replace("3 seeds", "6 seeds")
    drawing = next(cell for cell in notebook.cells if "book.figure(" in cell.source)
    drawing.source = (
        "import IPython.display as shown, matplotlib.pyplot as plt\n"
        "shown.display({'text/plain': '<Figure size 1x1 with 1 Axes>'}, raw=True)\n"
        + re.sub(r"(?s)book\.figure\(.*", "plt.close()", drawing.source)
    )
    nbformat.write(notebook, path)
    options = "--nbval", "--nbval-current-env", "--nbval-sanitize-with", root / "tests/nbval.cfg"
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-p", "conftest", *options, path.name],
        capture_output=True,
        cwd=path.parent,
        env=os.environ | {"PYTHONPATH": str(root / "tests")},
    )
    assert done.returncode == 1 and re.search(rb"\b2 failed, \d+ passed", done.stdout)
    assert b"image/png" in done.stdout


def test_every_stored_figure_has_its_picture(root):
    figures = [
        (path.name, data)
        for path in root.glob("notebooks/*.ipynb")
        for data in outputs(nbformat.read(path, 4))
        if re.search("<(Figure|Picture|Axes|matplotlib)", data.get("text/plain", ""))
    ]
    assert len(figures) > 30
    assert [name for name, data in figures if "image/png" not in data] == []


def test_notebooks_are_run_small_and_free_of_machine_paths(root):
    for path in root.glob("notebooks/*.ipynb"):
        text = path.read_text("utf-8")
        code = [cell for cell in json.loads(text)["cells"] if cell["cell_type"] == "code"]
        assert all(cell["execution_count"] for cell in code), path.name
        assert all(out.get("name") != "stderr" for cell in code for out in cell["outputs"]), (
            path.name
        )
        assert len(text) < 2_000_000 and str(root) not in text and "site-packages" not in text


def test_every_equation_is_typeset_once_and_points_to_code_that_exists(root):
    cells = (c for path in root.glob("notebooks/*.ipynb") for c in nbformat.read(path, 4).cells)
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    _, *parts = re.split(r"\\tag\{(\d+)\}", prose)
    assert sorted(map(int, parts[::2])) == list(range(1, 24))
    for after in parts[1::2]:
        names = re.findall(r"`(skillevo\.[\w.]+)`", re.search(r"\*Code:\*.*", after)[0])
        assert names and all(callable(pkgutil.resolve_name(name)) for name in names)


@pytest.mark.slow
def test_a_cell_that_the_reader_is_told_to_run_works_alone_in_a_new_kernel(root, tmp_path):
    advised = []
    for path in root.glob("notebooks/*.ipynb"):
        for prose, code in pairwise(nbformat.read(path, 4).cells):
            if re.search(r"(?i)\brun (the|this|that) (next )?cell", prose.source):
                advised.append(code.source)
    assert len(advised) >= 3
    for source in advised:
        with closing(Kernel(tmp_path)) as kernel:
            (shown,) = outputs(kernel.run(one_cell(source), {}))
        assert "text/html" in shown or "application/vnd.jupyter.widget-view+json" in shown


@pytest.mark.parametrize("chapter", ["02", "04", "05", "06"])
def test_a_chapter_has_exercises_whose_solutions_and_code_are_folded(root, chapter):
    cells = nbformat.read(next(root.glob(f"notebooks/{chapter}*.ipynb")), 4).cells
    exercises = [cell for cell in cells if "solution(" in cell.source]
    assert 2 <= len(exercises) <= 3
    for number, cell in enumerate(exercises, 1):
        question, solution = (output.data["text/markdown"] for output in cell.outputs)
        assert question.startswith(f"**Exercise {number}.") and "?" in question
        assert solution.startswith("<details>") and solution.endswith("</details>")
        assert cell.metadata.jupyter.source_hidden


def test_the_front_that_forms_ends_with_several_plans(root):
    shown = outputs(nbformat.read(root / "notebooks/06_the_search.ipynb", 4))
    (table,) = (data["text/plain"] for data in shown if "front's cost" in data["text/plain"])
    _generation, *costs = map(int, table.splitlines()[-1].split())
    assert len(costs) >= 3 and costs == sorted(set(costs), reverse=True)
