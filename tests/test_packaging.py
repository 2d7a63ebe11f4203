"""The Makefile, the lock file, the supported systems and the wheel."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile

import install
import pytest
from packaging.requirements import Requirement

from skillevo.cli.main import COMMANDS
from skillevo.files.folders import listed
from skillevo.files.shipped import DATA, MANUAL, NOTEBOOKS, RELEASED, RESULTS


@pytest.fixture
def make(root):
    if not shutil.which("make") or os.name == "nt":
        pytest.skip("needs make and a POSIX shell")
    options = {"cwd": root, "text": True, "env": {"PATH": os.environ["PATH"]}}
    return lambda *arguments: subprocess.check_output(["make", *arguments], **options)


def test_make_passes_any_path_through_as_it_is(make):
    path = 'my "line" $(x) `y` it\'s.xlsx'
    said = make("-s", "plan", f"INPUT={path}", "PICK=2", "READY=", "RUN=printf '%s\\n'")
    assert said.splitlines() == ["plan", "--pick=2", "--", path]


def test_the_lock_file_and_conda_follow_pyproject(root):
    project = tomllib.loads((root / "pyproject.toml").read_text("utf-8"))["project"]
    lock = (root / "requirements.lock").read_text("utf-8")
    for text in [*project["dependencies"], *sum(project["optional-dependencies"].values(), [])]:
        wanted = Requirement(text)
        if wanted.name == "skillevo":  # one extra that includes another
            continue
        pins = re.findall(rf"^{wanted.name}==(\S+)", lock, re.MULTILINE)
        assert pins and all(pin in wanted.specifier for pin in pins), text
    assert "://" not in lock
    listed = re.findall(r"^ +- (.*)", (root / "environment.yml").read_text("utf-8"), re.MULTILINE)
    assert listed[1:] == [
        "python=3.11",
        "pip",
        "pip:",
        "--requirement requirements.lock",
        "--editable .",
    ]


@pytest.mark.parametrize(
    ("target", "extras"),
    [
        (["figures"], ["run"]),
        (["plan", "INPUT=x"], ["run"]),
        (["site"], ["commands"]),
        (["redraw"], ["commands", "exact"]),
        (["studies"], ["run", "exact"]),
        (["studies", "SCHEDULER=x"], ["run", "exact", "cluster"]),
    ],
)
def test_a_target_installs_only_what_it_needs(make, target, extras):
    assert re.findall(r"install\.py (\S+)", make("--dry-run", "--always-make", *target)) == extras


def test_a_clone_that_was_renamed_or_copied_installs_again(root, make, tmp_path):
    def installs(clone):
        return "install.py" in make("--dry-run", "--directory", clone, "figures")

    first = tmp_path.resolve() / "a clone"
    (first / ".venv").mkdir(parents=True)
    for name in ("Makefile", "pyproject.toml", "requirements.lock"):
        shutil.copy2(root / name, first)
    (first / ".venv/.has-run").touch()
    (first / ".venv/.clone").write_bytes(bytes(first))
    second = shutil.copytree(first, first.with_name("a copy"))
    assert not installs(first) and not install.is_moved(first / ".venv")
    assert installs(second) and install.is_moved(second / ".venv")


def test_the_manual_names_the_extras_that_each_command_is_tested_with(root):
    page = (root / "docs/commands.md").read_text("utf-8")
    rows = re.findall(r"^\|[^|]*\| `skillevo (\w+).*?` \| `?([\w,]*)`? \|", page, re.MULTILINE)
    assert set(rows) == {(name, extras or "None") for name, (_, extras) in COMMANDS.items()}


@pytest.mark.parametrize(
    ("computer", "extras", "reason"),
    [
        (((3, 11), "Linux", "x86_64"), ["exact"], "^$"),
        (((3, 15), "Darwin", "arm64"), ["commands"], "^$"),
        (((3, 15), "Linux", "x86_64"), ["commands", "exact"], "no build for Python 3.15"),
        (((3, 10), "Linux", "x86_64"), ["commands"], "This is Python 3.10"),
        (((3, 16), "Windows", "AMD64"), ["commands"], "This is Python 3.16"),
        (((3, 12), "Darwin", "x86_64"), ["commands"], "Intel Macs"),
    ],
)
def test_an_unsupported_computer_is_told_why(computer, extras, reason):
    assert re.search(reason, install.obstacle(*computer, extras))


def test_a_wheel_builds_and_solves_an_instance_outside_the_checkout(root, wheel, tmp_path):
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path)
        packed = {name for name in archive.namelist() if name.startswith("skillevo/")}
    sources = [path for path in listed(root, ["skillevo/**/*"]) if "__pycache__" not in path.parts]
    carried = listed(root, [*NOTEBOOKS, *DATA, *MANUAL, *RESULTS, RELEASED])
    shipped = ["skillevo/shipped" / path for path in carried]
    assert packed == {path.as_posix() for path in sources + shipped}
    script = (
        "import skillevo as s; from skillevo.experiments.small import small_instance;"
        "from skillevo.files.shipped import SHIPPED;"
        "assert '<table' in s.example_instance()._repr_html_();"
        "print(SHIPPED, s.build_instance(4, 5),"
        " s.solve(small_instance(1, 4, 2, 2), 'exact').complete)"
    )
    said = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert said.startswith(str(tmp_path / "skillevo/shipped")) and said.endswith(
        "10 targets> True\n"
    )
