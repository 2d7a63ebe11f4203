"""The files that Sphinx reads: a copy of each page, altered for the site, and the front page."""

import inspect
import json
import pkgutil
import re
import textwrap
from collections.abc import Collection, Iterable
from contextlib import suppress
from importlib.resources import files
from itertools import groupby
from pathlib import Path
from typing import Any

import nbformat

from skillevo.book import stored
from skillevo.book.site import api, cells, contents
from skillevo.book.site.contents import Page
from skillevo.book.site.links import Linker, page_link
from skillevo.book.site.places import with_anchors
from skillevo.book.site.withheld import withhold_cells
from skillevo.files import folders, shipped
from skillevo.files.atomic import write_text
from skillevo.files.text import read_text

_ON_THIS_PAGE = "```{contents} On this page\n:local:\n:depth: 1\n:backlinks: none\n```"
_HOW_TO_RUN = """```{{container}} notebook-note
Download this chapter as the notebook {download}. To run it, [install](/docs/commands.md#installing)
`skillevo[{extras}]`, run `skillevo notebooks` to get its data, and open it from the folder
`notebooks/` that this makes.
```"""
_OUR_FOLDERS = ("data/", "figures/", "benchmarks/", "skillevo/", "tests/")
_NEEDS_THE_EXACT_SOLVER = "07_beyond_the_paper"


def write_sources(
    root: Path, source: Path, static: Path, classroom: Collection[str], for_students: bool
) -> list[str]:
    """Write the pages under ``root`` into ``source``, and what they show into ``static``.

    Returns sentences on which of the user's own files were published, and which were not.
    """
    chapters, documents = contents.chapters(root), contents.documents(root)
    beside = {name: contents.CLASSROOM[name] for name in classroom}
    linker = Linker(root, chapters + documents, source, beside, for_students)
    if results := linker.find("figures/paper.html"):
        beside[contents.RESULTS] = "The paper's tables and figures", "Ours, beside the paper's."
        for name in folders.listed(results.parents[1], shipped.RESULTS):
            folders.copy(results.parents[1] / name, source / "beside" / name.name)
    places: dict[str, list[str]] = {}
    summaries = {}
    for page in chapters:
        notebook = stored.read(root / page.path)
        withhold_cells(notebook, for_students)
        for cell in notebook.cells:
            if cell.cell_type == "markdown" and page.is_ours:
                cell.source = with_anchors(cell.source, page, places)
        summaries[page] = _write_chapter(page, notebook, source, static, linker)
    write_text(static / "places.js", f"const PLACES = {json.dumps(places)};\n")
    for page in documents:
        _write_document(page, source, linker)
    write_text(source / f"{contents.CODE}.md", _code_page(linker.code))
    modules = [Page("", contents.CODE, "API reference")]
    for module, text in api.pages().items():
        modules.append(Page("", f"api/{module}", "API reference"))
        write_text(source / "api" / f"{module}.rst", text)
    # These stand in for the real pages, so that Sphinx can link to them and its search finds them.
    for stem, (title, summary) in beside.items():
        write_text(source / f"{stem}.md", f"---\norphan: true\n---\n# {title}\n\n{summary}\n")
    front = linker.rewrite(files(__package__).joinpath("front.md").read_text("utf-8"), "index.md")
    sidebar = _toctrees(chapters + documents + modules)
    write_text(source / "index.md", front + _list_of_chapters(summaries) + sidebar)

    own = [page.path for page in chapters + documents if not page.is_ours]
    own += [
        path
        for path, origin in linker.copied.items()
        if origin in own or not path.startswith(_OUR_FOLDERS)
    ]
    told = {
        "These notebooks and files of your own were published": own,
        "These hold a homework's seed, keys or marks, and were not": sorted(linker.refused),
    }
    return ["\n  ".join([f"{what}:", *paths]) for what, paths in told.items() if paths]


def _code_page(names: Iterable[str]) -> str:
    text = f"# The equations as code\n\nThese follow the chapters' order.\n\n{_ON_THIS_PAGE}\n"
    for name in names:
        with suppress(ImportError, AttributeError, OSError, TypeError):  # A user may name anything.
            code = textwrap.dedent(inspect.getsource(pkgutil.resolve_name(name)))
            text += f"\n## {name}\n\n````python\n{code}````\n"
    return text


def _write_chapter(page: Page, notebook: Any, source: Path, static: Path, linker: Linker) -> str:
    """Write a notebook's page, and return the paragraph that says what it is about."""
    notebook.metadata.setdefault("language_info", {"name": "python"})
    for number, cell in enumerate(notebook.cells):
        if cell.cell_type == "markdown":
            cell.source = linker.rewrite(cell.source, page.path)
        elif cell.cell_type == "code":
            cells.fold_code(cell)
            cells.mark_table_cells(cell)
            cells.link_pictures(cell, static, f"figures/{page.name}-{number}")
            for output in cell.outputs:
                if prose := output.get("data", {}).get("text/markdown"):
                    output.data["text/markdown"] = linker.rewrite(prose, page.path)
    first = _first_markdown_cell(notebook)
    title, body = _split_title(first.source, page)
    extras = "notebooks,exact" if page.name == _NEEDS_THE_EXACT_SOLVER else "notebooks"
    download = linker.download(f"`{Path(page.path).name}`", page.path)
    note = _HOW_TO_RUN.format(download=download, extras=extras)
    first.source = "\n\n".join([f"# {page.number} {title}", note, _ON_THIS_PAGE, body])
    write_text(source / page.source, nbformat.writes(notebook))
    summary = body.split("\n\n")[0].replace("\n", " ")
    return summary if summary[:1].isalnum() else ""  # A heading or a table is no summary.


def _first_markdown_cell(notebook: Any) -> Any:
    """The first cell, after an empty one is put first if the notebook does not open with prose."""
    if not notebook.cells or notebook.cells[0].cell_type != "markdown":
        notebook.cells.insert(0, nbformat.v4.new_markdown_cell())
        nbformat.v4.upgrade(notebook)  # The new cell has an ID, which older formats forbid.
    return notebook.cells[0]


def _write_document(page: Page, source: Path, linker: Linker) -> None:
    file = linker.find(page.path)
    assert file is not None
    markdown = linker.rewrite(read_text(file), page.path)
    title, body = _split_title(markdown, page)
    write_text(source / page.source, "\n\n".join([f"# {title}", _ON_THIS_PAGE, body]))


def _split_title(markdown: str, page: Page) -> tuple[str, str]:
    """The title and the rest. Without a title, the file's name serves as one."""
    if heading := re.match(r"\s*# +(.+)\s*", markdown):
        return heading[1], markdown[heading.end() :]
    return Path(page.path).stem, markdown


def _list_of_chapters(summaries: dict[Page, str]) -> str:
    text = ""
    for part, chapters in groupby(summaries, lambda page: page.part):
        text += f"\n## {part}\n\n```{{container}} chapters\n"
        for page in chapters:
            text += f"- **{page_link('', page)}** `{Path(page.path).stem}`"
            text += f"\\\n  {summaries[page]}\n" if summaries[page] else "\n"
        text += "```\n"
    return text


def _toctrees(pages: list[Page]) -> str:
    text = ""
    for part, group in groupby(pages, lambda page: page.part):
        names = "\n".join(page.name for page in group)
        text += f"\n```{{toctree}}\n:hidden:\n:caption: {part}\n\n{names}\n```\n"
    return text
