"""Self-contained HTML pages: a worksheet, or a planner's report."""

from html import escape
from importlib.resources import files
from typing import Any

from nbconvert import HTMLExporter


def page(title: str, body: str) -> str:
    """A whole page, which loads nothing from anywhere else."""
    css = files("skillevo.cli").joinpath("page.css").read_text("utf-8")
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<link rel="icon" href="data:,"><title>{escape(title)}</title><style>{css}</style></head>'
        f"<body>{body}</body></html>\n"
    )


def cells_html(notebook: Any) -> str:
    """A notebook's prose and outputs, without its code."""
    exporter = HTMLExporter(
        template_name="basic",
        exclude_input=True,
        exclude_input_prompt=True,
        exclude_output_prompt=True,
        exclude_anchor_links=True,
    )
    exporter.log.setLevel("ERROR")
    return f"<main>{exporter.from_notebook_node(notebook)[0]}</main>"
