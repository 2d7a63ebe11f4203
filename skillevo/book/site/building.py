"""Building the site with Sphinx and MyST-NB."""

import base64
import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path

from skillevo.book.site.contents import page_name
from skillevo.files import folders, shipped
from skillevo.files.atomic import write_text
from skillevo.model.errors import InputError

# Where an earlier site may have left files that the new one lacks.
_REPLACED = (
    "[0-9]*.html",
    "lesson-plan.html",
    "docs/*.html",
    "api/*.html",
    "_downloads/*/*",
    "_images/*",
    "_static/figures/*",
)


def write_site(folder: Path, classroom: Mapping[str, str], for_students: bool) -> list[str]:
    """Write the book with the ``classroom`` pages, and tell which of the user's files it has."""
    folders.require_writable(folder)
    if not all(map(find_spec, ("sphinx-mathjax-offline", "myst_nb", "sphinx_book_theme"))):
        raise ModuleNotFoundError('the site needs Sphinx: run pip install "skillevo[commands]"')
    from skillevo.book.site.sources import write_sources  # This needs Sphinx.

    # The earlier site stays in place until the new one is built.
    with tempfile.TemporaryDirectory() as scratch:
        source, built = Path(scratch, "source"), Path(scratch, "built")
        names = [Path(name).stem for name in classroom]
        told = write_sources(shipped.source(), source, built / "_static", names, for_students)
        sphinx = [
            sys.executable,
            "-m",
            "sphinx",
            "--quiet",
            "--conf-dir",
            str(Path(__file__).parent),
        ]
        if subprocess.call([*sphinx, "--doctree-dir", Path(scratch, "doctrees"), source, built]):
            raise InputError("Sphinx could not build the site, for the reason above")
        shutil.rmtree(built / "_sources", ignore_errors=True)
        for name, html in classroom.items():
            write_text(built / name, html)
        for file in source.glob("beside/*"):
            folders.copy(file, built / file.name)
        _write_download_scripts(built)
        _replace(folder, built)
    return told


def _write_download_scripts(built: Path) -> None:
    """Repeat each notebook as a script, for the reason that ``site.js`` gives."""
    for notebook in built.glob("_downloads/*/*.ipynb"):
        contents = base64.b64encode(notebook.read_bytes()).decode()
        script = f'saveNotebook({json.dumps(notebook.name)}, "{contents}");\n'
        write_text(notebook.with_suffix(".ipynb.js"), script)


def _replace(folder: Path, built: Path) -> None:
    """Copy the new site over the earlier one, and leave whatever else the reader has put there."""
    earlier = folders.listed(folder, _REPLACED)
    earlier += [Path(f"{page_name(name.stem)}.html") for name in earlier if name.suffix == ".ipynb"]
    for name in folders.listed(built, ["**/*"]):
        folders.copy(built / name, folder / name)
    for name in earlier:
        if not (built / name).exists():
            (folder / name).unlink(missing_ok=True)
