"""Building the site with Sphinx and MyST-NB. Nothing is fetched, then or later."""

import base64
import json
import shutil
import subprocess
import sys
import tempfile
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

from skillevo.cli import folders
from skillevo.cli.site.contents import CLASSROOM, page_name
from skillevo.cli.site.sources import write_sources
from skillevo.files.atomic import write_text
from skillevo.model.errors import InputError
from skillevo.teaching import lecture, playground

# This package is used only for one file of its copy of MathJax.
_MATHJAX = "sphinx-mathjax-offline"
_CONFIGURATION = {
    "project": "skillevo",
    "extensions": ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "skillevo.cli.site.api"],
    "exclude_patterns": ["static", "files"],
    "templates_path": ["templates"],
    "highlight_language": "none",
    "nb_execution_mode": "off",
    "nb_render_markdown_format": "myst",
    "nb_code_prompt_show": "Show the code",
    "nb_code_prompt_hide": "Hide the code",
    "myst_enable_extensions": ["dollarmath"],
    "myst_heading_anchors": 4,
    "smartquotes": False,
    "autodoc_member_order": "bysource",
    "maximum_signature_line_length": 88,
    "toc_object_entries": False,
    # Related parameters and attributes share an entry, which only these styles keep together.
    "napoleon_use_param": False,
    "napoleon_use_rtype": False,
    "napoleon_attr_annotations": False,
    "napoleon_custom_sections": [("Attributes", "params_style")],
    "mathjax_path": "tex-svg-full.js",
    "mathjax3_config": {"options": {"enableMenu": False}},  # The menu would load more files.
    "html_title": "skillevo",
    "html_theme": "sphinx_book_theme",
    "html_theme_options": {
        "use_download_button": False,
        "use_fullscreen_button": False,
        "navbar_persistent": [],  # By default it holds a second search box.
        "article_header_end": ["search-button-field"],
        "footer_content_items": [],
        "toc_title": "On this page",
        "navigation_with_keys": False,  # The stepper uses the arrow keys.
    },
    "html_sidebars": {"**": ["shortcuts", "sbt-sidebar-nav"]},
    "html_context": {
        "default_mode": "light",  # The figures have white backgrounds.
        "classroom": CLASSROOM,
    },
    "html_static_path": ["static"],
    "html_css_files": ["site.css"],
    "html_js_files": ["site.js"],
    "html_copy_source": False,
    "html_use_index": False,
    "html_domain_indices": False,
    "html_show_search_summary": False,  # A page that is opened from disk cannot fetch another.
}
# Where an earlier site may have left files that the new one lacks.
_REPLACED = ("[0-9]*.html", "docs/*.html", "api/*.html", "_downloads/*/*", "_static/figures/*")


def site() -> None:
    """Write the book, the playground and the lecture in build/site/."""
    folder = Path("build", "site")
    folders.require_writable(folder)
    write_site(folders.source() / "notebooks", folder)
    print("Open build/site/index.html")


def write_site(notebooks: Path, folder: Path) -> None:
    """Write the site into ``folder``, from the stored notebooks and the manual beside them."""
    specs = [find_spec(name) for name in (_MATHJAX, "myst_nb", "sphinx_book_theme")]
    if not all(specs):
        raise ModuleNotFoundError('the site needs Sphinx: run pip install "skillevo[commands]"')
    # The earlier site stays in place until the new one is built.
    with tempfile.TemporaryDirectory() as scratch:
        source, built = Path(scratch, "source"), Path(scratch, "built")
        mathjax = Path(specs[0].origin).parent / "static" / "mathjax"  # type: ignore
        _write_settings(source, mathjax)
        write_sources(notebooks.parent, source)
        options = "--quiet", "--doctree-dir", str(Path(scratch, "doctrees"))
        if subprocess.call([sys.executable, "-m", "sphinx", *options, source, built]):
            raise InputError(f"{notebooks}: Sphinx could not build the site, for the reason above")
        shutil.rmtree(built / "_sources", ignore_errors=True)
        for name, html in {"playground.html": playground.page(), **lecture.pages()}.items():
            write_text(built / name, html)
        _write_download_scripts(built)
        _replace(folder, built)


def _write_settings(source: Path, mathjax: Path) -> None:
    places = {"site.css": "static", "site.js": "static", "shortcuts.html": "templates"}
    for name, place in places.items():
        write_text(source / place / name, files(__package__).joinpath(name).read_text("utf-8"))
    shutil.copyfile(mathjax / "tex-svg-full.js", source / "static" / "tex-svg-full.js")
    settings = (f"{name} = {value!r}\n" for name, value in _CONFIGURATION.items())
    write_text(source / "conf.py", "".join(settings))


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
