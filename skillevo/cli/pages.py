"""Notebooks as self-contained HTML pages: the site, and a planner's report."""

import re
from html import escape
from importlib.resources import files
from pathlib import Path
from typing import Any

import nbformat
from nbconvert import HTMLExporter
from pygments.formatters import HtmlFormatter

from skillevo.cli.running import WIDGET
from skillevo.files.atomic import write_text


def page(title: str, body: str) -> str:
    """A whole page, which loads nothing from anywhere else."""
    css = files("skillevo.cli").joinpath("page.css").read_text("utf-8")
    css += HtmlFormatter().get_style_defs(".highlight")
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<link rel="icon" href="data:,"><title>{escape(title)}</title><style>{css}</style></head>'
        f"<body>{body}</body></html>\n"
    )


def cells_html(notebook: Any, code: bool = True) -> str:
    """A notebook's cells, with each widget's picture in its place."""
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            output.get("data", {}).pop(WIDGET, None)
    exporter = HTMLExporter(
        template_name="basic",
        exclude_input=not code,
        exclude_input_prompt=True,
        exclude_output_prompt=True,
        exclude_anchor_links=True,
    )
    exporter.log.setLevel("ERROR")
    return f"<main>{exporter.from_notebook_node(notebook)[0]}</main>"


def write_site(notebooks: Path, folder: Path) -> None:
    """Write a page for each notebook as it is stored, linked in order, and ``index.html``."""
    books = {path.stem: nbformat.read(path, 4) for path in sorted(notebooks.glob("*.ipynb"))}
    heads = {
        name: book.cells[0].source.removeprefix("# ").split("\n\n") for name, book in books.items()
    }
    names = list(books)

    def link(index: int, form: str = "{}") -> str:
        if not 0 <= index < len(names):
            return "<span></span>"
        return f'<a href="{names[index]}.html">{form.format(escape(heads[names[index]][0]))}</a>'

    for index, (name, book) in enumerate(books.items()):
        home = '<a href="index.html">Contents</a>'
        nav = f"<nav>{link(index - 1, '← {}')}{home}{link(index + 1, '{} →')}</nav>"
        body = re.sub(r'href="(\w+)\.ipynb', r'href="\1.html', cells_html(book))
        write_text(folder / f"{name}.html", page(heads[name][0], nav + body + nav))
    entries = "".join(
        f"<li>{link(index)}<br>{escape(heads[name][1].replace('*', ''))}</li>"
        for index, name in enumerate(names)
    )
    intro = "A companion to Lu and Chen's paper on multi-project scheduling with skill evolution."
    contents = (
        f'<main><h1>skillevo</h1><p>{intro}</p><ol start="0" class="contents">{entries}</ol></main>'
    )
    write_text(folder / "index.html", page("skillevo", contents))
