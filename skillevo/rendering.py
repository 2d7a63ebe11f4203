"""HTML from the Jinja macros in each room's ``templates/``, which escape all their values."""

import re
from typing import Any

import jinja2
import pandas as pd
from jinja2.ext import Extension
from markupsafe import Markup


def render(template: str, macro: str, /, **arguments: Any) -> str:
    """The HTML that a macro makes of its arguments. ``template`` is a path in the package."""
    macros = _ENVIRONMENT.get_template(template).module
    return str(getattr(macros, macro)(**arguments))


def view(template: str, macro: str, /, **arguments: Any) -> str:
    """As ``render``, in a block that MathJax skips, so that a name such as ``$x$`` stays text."""
    content = Markup(render(template, macro, **arguments))
    return render("templates/common.html", "without_mathjax", content=content)


def _table(frame: pd.DataFrame, most_rows: int | None = 60, index: bool = False) -> Markup:
    """A data frame as a table. pandas escapes the cells and the headings."""
    with pd.option_context("display.max_colwidth", None):
        html = frame.to_html(
            index=index, na_rep="", max_rows=most_rows, border=0, float_format="{:.10g}".format
        )
    return Markup(html.replace("\n", ""))


class _JoinedLines(Extension):
    """Removes the line breaks and indents of an HTML template, which would show as spaces."""

    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        return re.sub(r"\n\s*", "", source) if name and name.endswith(".html") else source


_ENVIRONMENT = jinja2.Environment(
    loader=jinja2.PackageLoader("skillevo", "."),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    extensions=[_JoinedLines],
    keep_trailing_newline=True,
)
_ENVIRONMENT.filters["table"] = _table
