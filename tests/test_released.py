"""Whatever ``released.txt`` lists keeps working. Add to it, and never take anything out."""

import ast
import inspect
import pkgutil
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import nbformat
import pytest

import skillevo
from skillevo.cli.main import _parser
from skillevo.solving import load

LINES = Path(__file__).with_name("released.txt").read_text("utf-8").splitlines()


def released(kind):
    return [line.split(" ", 1)[1] for line in LINES if line.startswith(f"{kind} ")]


def described(parameter):
    """A parameter as its kind, its name and its default, which is None if it has none."""
    default = None if parameter.default is parameter.empty else repr(parameter.default)
    return parameter.kind, parameter.name, default


def assert_accepts(function, arguments):
    """Every call that fitted the released arguments fits today's, and means the same."""
    namespace = {"factory": ...}
    exec(f"def then{arguments}: pass", namespace)
    then = list(map(described, inspect.signature(namespace["then"]).parameters.values()))
    now = [
        (kind, name, "Ellipsis" if default == "<factory>" else default)
        for kind, name, default in map(described, inspect.signature(function).parameters.values())
    ]
    by_position = [p for p in then if p[0] <= inspect.Parameter.POSITIONAL_OR_KEYWORD]
    assert now[: len(by_position)] == by_position and set(then) <= set(now)
    assert all(default is not None for _, _, default in set(now) - set(then))


@pytest.mark.parametrize("line", released("python"))
def test_names_and_arguments(line):
    name, bracket, arguments = line.partition("(")
    owner, _, member = name.rpartition(".")
    found = pkgutil.resolve_name(owner)
    if bracket:
        assert_accepts(getattr(found, member), bracket + arguments)
    else:
        assert hasattr(found, member)


@pytest.mark.parametrize("line", released("algorithm"))
def test_algorithms_and_their_options(line):
    name, bracket, options = line.partition("(")
    assert_accepts(load(name), f"(instance, budget, seed, {options}")


@pytest.mark.parametrize("line", released("command"))
def test_commands(line, capsys):
    if line == "--version":
        with pytest.raises(SystemExit, match="0"):
            _parser().parse_args([line])
        assert re.match(r"skillevo \d+\.\d+", capsys.readouterr().out)
    else:
        assert _parser().parse_args(line.split()).command == line.split()[0]


@pytest.mark.parametrize("line", released("make"))
def test_make_targets_and_their_settings(root, line):
    target, *settings = line.split()
    makefile = (root / "Makefile").read_text("utf-8")
    recipe = re.search(rf"^{target}:.*((\n\t.*)*)", makefile, re.MULTILINE)[1]
    recipe = recipe.replace("$(GRID)", re.search("^GRID = (.*)", makefile, re.MULTILINE)[1])
    assert all(setting in recipe for setting in settings)


@pytest.mark.parametrize("line", released("notebook"))
def test_notebooks_and_their_parameters(root, line):
    name, *parameters = line.split()
    cells = nbformat.read(root / "notebooks" / name, 4).cells
    (cell,) = [cell for cell in cells if "parameters" in cell.metadata.get("tags", ())]
    assert set(parameters) <= {line.targets[0].id for line in ast.parse(cell.source).body}


def test_extras(root):
    project = tomllib.loads((root / "pyproject.toml").read_text("utf-8"))["project"]
    assert set(released("extra")) <= project["optional-dependencies"].keys()


def test_editors_are_told_of_the_names_that_are_loaded_on_first_use():
    stub = Path(skillevo.__file__).with_suffix(".pyi").read_text("utf-8")
    told = re.findall(r"from (\S+) import (\w+) as", stub)
    assert sorted(name for _, name in told) == skillevo.__all__
    for module, name in told:
        assert getattr(skillevo, name) is pkgutil.resolve_name(f"{module}:{name}")


def test_whatever_is_exported_is_listed():
    listed = {line.partition("(")[0] for line in released("python")}
    modules = "", ".book", ".files", ".plots", ".report", ".teaching"
    for module in map(pkgutil.resolve_name, (skillevo.__name__ + name for name in modules)):
        assert {f"{module.__name__}.{name}" for name in module.__all__} <= listed


@pytest.mark.slow
@pytest.mark.parametrize(
    "script",
    [
        "import skillevo; assert 'solve' in dir(skillevo)",
        "import skillevo; skillevo.files.read_plan, skillevo.indicators.hypervolume",
        "from skillevo import *; solve, Instance",
        "from skillevo import plots, teaching; import skillevo; assert not hasattr(skillevo, 'x')",
        "from skillevo.paper.example import example_instance as e; assert e()._repr_html_()",
    ],
)
def test_the_interface_is_whole_however_it_is_first_used(script):
    subprocess.run([sys.executable, "-c", script], check=True)
