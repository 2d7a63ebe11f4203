"""An edit to the model reaches everything that is cached: compiled code and stored runs."""

import json
import math
import os
import re
import shutil
import subprocess
import sys

import pytest
from ways_in import lend_compiled_code

from skillevo.compiled import sources

# Each edit is to one formula of model/learning.py.
EDITS = {
    "duration": ("math.ceil(base * crew_size", "math.ceil(0.5 * base * crew_size"),
    "efficiency_after": ("/ experience) ** rate)", "/ experience) ** (3 * rate))"),
    "level": ("efficiency >= threshold - TOLERANCE", "efficiency >= threshold - 0.15"),
    "wage": ("return base_wage + by_level", "return base_wage + 2 * by_level"),
}

# The check keeps the paper's formulas, and so would rightly refuse the plans of an edited model.
PRELUDE = """
import json, pathlib, skillevo, skillevo.model.result
from skillevo.experiments.runner import Runner
from skillevo.experiments.runs import Run
from skillevo.model.plan import makespan
skillevo.model.result.check = lambda instance, plan: []
line = skillevo.example_instance(3)
"""
QUICK = """
import numba, sys
from skillevo.experiments import runner
kernels = {
    f"{name}.{value.__name__}": value._cache._cache_file._index_name
    for name, module in list(sys.modules.items()) if name.startswith("skillevo")
    for value in vars(module).values()
    if isinstance(value, numba.core.dispatcher.Dispatcher) and value.stats.cache_path
}
print(json.dumps(kernels | {"runs": runner._keys([Run(line, "hmotlbo", 1)])[0]}))
"""
WHOLE = """
from dataclasses import replace
tight = replace(line, project_types=[replace(line.project_types[0], deadline=0)])
problem = skillevo.Problem(tight)
keys, directions = problem.random(20, 1)
scores = problem.evaluate(keys, directions).tolist()
plans = [skillevo.decode(tight, problem.chromosome(*member)) for member in zip(keys, directions)]
assert scores == [[sum(map(makespan, p.projects)), p.projects_to_target, p.cost] for p in plans]

line = replace(line, project_types=[replace(line.project_types[0], deadline=12)])
runs = [Run(line, "random", 1, 2_000), Run(line, "planner", 1, 50_000)]
print(json.dumps([scores, *Runner(pathlib.Path("runs"), jobs=1).run(runs)]))
"""


@pytest.fixture
def library(root, tmp_path):
    ignored = shutil.ignore_patterns("__pycache__")
    return shutil.copytree(root / "skillevo", tmp_path / "skillevo", ignore=ignored)


def edit(library, formula):
    path, (old, new) = library / "model/learning.py", EDITS[formula]
    text = path.read_text("utf-8")
    assert text.count(old) == 1
    path.write_text(text.replace(old, new), "utf-8")


def printed_by(script, library, prelude=PRELUDE):
    environment = os.environ | {"PYTHONPATH": str(library.parent)}
    command = [sys.executable, "-c", prelude + script]
    return json.loads(subprocess.check_output(command, cwd=library.parent, env=environment))


def test_the_digest_follows_every_kind_of_import_and_nothing_else(library, monkeypatch):
    def digest():
        sources.source_digest.cache_clear()
        sources._read.cache_clear()
        return sources.source_digest(library / "a.py")

    monkeypatch.setattr(sources, "_ROOT", library.parent)
    monkeypatch.setattr(sources, "IMPORTED_AT", math.inf)
    texts = {
        "a": "import skillevo.b",
        "b": "from skillevo.c import name",
        "c": "def f():\n    from .d import name",
        "d": "from skillevo.model import (\n    plan,\n    e,\n)\nimport skillevo.a",
        "model/e": "",
        "unused": "",
    }
    for name, text in texts.items():
        (library / f"{name}.py").write_text(text)
    digests = [digest()]
    for name, text in texts.items():
        (library / f"{name}.py").write_text(text + "\nedited = True")
        digests.append(digest())
    assert len(set(digests[:-1])) == len(texts) and digests[-1] == digests[-2]


@pytest.mark.slow
def test_an_edit_to_each_formula_renames_every_cached_kernel_and_run(library):
    before = printed_by(QUICK, library)
    assert "skillevo.compiled.evaluator.decode_projects" in before
    assert any(name.startswith("skillevo.beyond.planner") for name in before)
    for formula in EDITS:
        edit(library, formula)
        after = printed_by(QUICK, library)
        assert [name for name in before if before[name] == after[name]] == []
        before = after


@pytest.mark.slow
def test_a_reworded_comment_or_docstring_compiles_nothing_again(library):
    script = """
from skillevo.experiments import runner
from skillevo.compiled import probe
probe.add(1)
key = runner._keys([Run(line, "hmotlbo", 1)])[0]
print(json.dumps([key, sum(probe.add.stats.cache_hits.values())]))
"""
    source = (
        'from skillevo.compiled.jit import kernel\n@kernel\ndef add(n):\n """A."""\n return n + 1'
    )
    (library / "compiled/probe.py").write_text(source, "utf-8")
    key, hits = printed_by(script, library)
    for path in library.rglob("*.py"):
        text = re.sub(r'(?m)^( *""")(?=[A-Z])', r"\1Reworded. ", path.read_text("utf-8"))
        path.write_text(f"# A new comment moves every line down.\n{text}", "utf-8")
    assert hits == 0 and printed_by(script, library) == [key, 1]
    with (library / "beyond/planner/settings.py").open("a") as file:
        file.write("edited = True\n")
    assert printed_by(script, library)[0] != key


def test_code_that_was_edited_after_it_was_loaded_is_not_filed_under_the_new_source(library):
    """The model is loaded long before the kernels are, and a notebook may edit it in between."""
    digest = """
from skillevo.compiled.sources import source_digest
print(json.dumps(source_digest(pathlib.Path("skillevo/compiled/formulas.py").resolve())))
"""
    editing = """
import skillevo, skillevo.model.learning, json, pathlib, time
time.sleep(0.05)
with open("skillevo/model/learning.py", "a") as file:
    file.write("edited = True")
"""
    during = printed_by(editing + digest, library, prelude="")
    after = [printed_by("import json, pathlib" + digest, library, prelude="") for _ in range(2)]
    assert during != after[0] == after[1]


@pytest.mark.elsewhere
@pytest.mark.parametrize("formula", EDITS)
def test_an_edited_formula_changes_what_the_warm_caches_give(root, library, monkeypatch, formula):
    lend_compiled_code(root, library)
    before = printed_by(WHOLE, library)
    edit(library, formula)
    monkeypatch.setenv("NUMBA_OPT", "0")  # The edit compiles all again, which is then quicker.
    after = printed_by(WHOLE, library)
    assert [old != new for old, new in zip(before, after, strict=True)] == [True] * 3
