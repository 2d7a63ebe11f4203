"""What the tests of the make targets and of the installed commands share."""

import os
import shutil
import subprocess

import nbformat

PAPER, STUDIES = ("00", "01", "02", "03", "04", "05"), ("04", "07", "08", "09", "10")
EVERY = tuple(f"{number:02}" for number in range(14))
# What each notebook saves, under figures/. The paper's own tables and figures lie at the top.
SAVED = {
    "00": "start/*",
    "01": "decoding/*",
    "02": "instances/*",
    "04": "models/*",
    "05": "*.*",  # It is the last of those that write there, and the page follows it.
    "06": "search/*",
    "07": "beyond/*",
    "08": "claims/*",
    "09": "why/*",
    "10": "readings/*",
    "12": "own/*",
    "13": "own_model/*",
}


def environment():
    """This process's, less what would lead a program to the developer's packages or make flags."""
    hidden = "PYTHONPATH", "VIRTUAL_ENV", "MAKEFLAGS", "MAKELEVEL", "PYTHONDONTWRITEBYTECODE"
    paths = [path for path in os.environ["PATH"].split(os.pathsep) if ".venv" not in path]
    kept = {name: value for name, value in os.environ.items() if name not in hidden}
    return kept | {"PATH": os.pathsep.join(paths), "PYTHONIOENCODING": "cp1252"}


def said_by(command, folder, status=0):
    """Run a command on a Western Windows console, and return all that it prints."""
    done = subprocess.run(
        command,
        cwd=folder,
        env=environment(),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="cp1252",
        errors="replace",
    )
    assert done.returncode == status and "Traceback" not in done.stdout, done.stdout
    return done.stdout


def lend_compiled_code(root, package):
    """Spare a new copy of the package from compiling. The cache does not depend on the path."""
    for file in (root / "skillevo").rglob("*.nb[ic]"):
        target = package / file.relative_to(root / "skillevo")
        target.parent.mkdir(exist_ok=True)
        shutil.copy(file, target)


def assert_drawn(root, out, numbers):
    """Every cell of some notebooks has run, and they saved all that the clone has of theirs."""
    for number in numbers:
        (path,) = out.glob(f"notebooks/{number}*.ipynb")
        assert all(c.execution_count for c in nbformat.read(path, 4).cells if "outputs" in c)
        if pattern := SAVED.get(number):
            fresh, stored = ({p.name for p in f.glob(f"figures/{pattern}")} for f in (out, root))
            assert stored and fresh == stored
