"""Create .venv, and install skillevo and some of its extras at the versions of the lock file.

    python tools/install.py commands,exact

It needs no other package, and runs on Pythons that it must turn away.
"""

from __future__ import annotations

import os
import platform
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OLDEST, NEWEST, NEWEST_FOR_EXACT = (3, 11), (3, 15), (3, 14)
SUPPORTED = (
    "skillevo's packages have builds for Python 3.11 to 3.15 on Linux (x86-64 or ARM), on Macs "
    "with Apple silicon and on Windows (x86-64). The exact solver stops at Python 3.14. Name "
    "another Python with, for example, make PYTHON=python3.12."
)


def obstacle(python: tuple[int, int], system: str, machine: str, extras: list[str]) -> str:
    """Why the locked packages cannot be installed on a computer, or an empty string."""
    if not OLDEST <= python <= NEWEST:
        return f"This is Python {python[0]}.{python[1]}."
    if (system, machine) == ("Darwin", "x86_64"):
        return "numba has no build for Intel Macs, nor for an Intel Python on a newer Mac."
    if "exact" in extras and python > NEWEST_FOR_EXACT:
        return (
            f"This needs the exact solver, and OR-Tools has no build for Python 3.{python[1]}. "
            "make figures, plan, worksheets, site and lab work without it."
        )
    return ""


def install(extras: str) -> str | None:
    """Returns what went wrong, if anything did."""
    version = sys.version_info[:2]
    reason = obstacle(version, platform.system(), platform.machine(), extras.split(","))
    if reason:
        return f"{reason} {SUPPORTED}"
    folder = ROOT / ".venv"
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    same = _passes(python, f"import sys; assert sys.version_info[:2] == {version}")
    is_usable = same and not is_moved(folder)
    if not (is_usable and _passes(python, "import pip")):
        venv.create(folder, clear=not is_usable, symlinks=os.name != "nt", with_pip=True)
    print(f"Installing skillevo[{extras}] in .venv", flush=True)
    pip = [str(python), "-m", "pip", "install", "--quiet", "--no-compile"]
    pip += ["--constraint", "requirements.lock", "--only-binary", "llvmlite,numba,ortools"]
    for wanted in (["hatchling"], ["--no-build-isolation", "--editable", f".[{extras}]"]):
        if subprocess.call(pip + wanted, cwd=ROOT):
            return f"pip failed, for the reason above. {SUPPORTED}"
    (folder / ".clone").write_bytes(os.fsencode(ROOT))  # The Makefile compares this with its own.
    return None


def is_moved(folder: Path) -> bool:
    """Whether an environment was made in another place, to which its programs still point."""
    if (folder / ".clone").exists():
        return (folder / ".clone").read_bytes() != os.fsencode(folder.parent)
    pip = folder / "bin" / "pip"
    return pip.exists() and os.fsencode(folder) not in pip.read_bytes()


def _passes(python: Path, script: str) -> bool:
    return python.exists() and not subprocess.call(
        [python, "-c", script], stderr=subprocess.DEVNULL
    )


if __name__ == "__main__":
    try:
        sys.exit(install(sys.argv[1] if len(sys.argv) > 1 else "commands"))
    except OSError as error:
        sys.exit(f"Cannot create .venv: {error}")
    except subprocess.CalledProcessError:
        sys.exit("Cannot put pip in .venv. On Debian or Ubuntu, install the package python3-venv.")
    except KeyboardInterrupt:
        sys.exit(130)
