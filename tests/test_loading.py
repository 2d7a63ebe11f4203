"""A program loads only what it uses."""

import json
import subprocess
import sys

import pytest

HEAVY = {"numba", "pandas", "matplotlib", "openpyxl", "jinja2"}


def loaded_by(script, folder):
    script = (
        "import json, sys, skillevo as s; line = s.example_instance()\n"
        f"{script}\nprint(json.dumps(list(sys.modules)))"
    )
    return set(json.loads(subprocess.check_output([sys.executable, "-c", script], cwd=folder)))


@pytest.mark.parametrize(
    "script",
    [
        "assert s.check(line, s.decode(line, s.example_chromosome())) == []",
        "s.solve(line, 'readable_hmotlbo', evaluations=9)",
        "s.write_instance(line, 'a.json'); s.read_instance('a.json')",
    ],
)
def test_the_small_library_needs_few_modules_and_no_heavy_package(script, tmp_path):
    modules = loaded_by(script, tmp_path)
    assert 10 < sum(name.startswith("skillevo") for name in modules) <= 30
    assert not modules & HEAVY


def test_solve_loads_only_the_algorithm_that_it_runs(tmp_path):
    modules = loaded_by("s.solve(line, 'random', evaluations=9)", tmp_path)
    assert "skillevo.compiled.sampling" in modules
    others = "beyond", "compiled.tlbo", "compiled.nsga2", "compiled.myopic"
    assert not modules & {f"skillevo.{name}" for name in others}
