"""Self-contained HTML pages: a worksheet, or a planner's report."""

from html import escape
from importlib.resources import files


def page(title: str, body: str) -> str:
    """A whole page, which loads nothing from anywhere else."""
    css = files("skillevo.cli").joinpath("page.css").read_text("utf-8")
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<link rel="icon" href="data:,"><title>{escape(title)}</title><style>{css}</style></head>'
        f"<body>{body}</body></html>\n"
    )
