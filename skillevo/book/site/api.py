"""The API reference: a page for each module, from the docstrings of its released names."""

import inspect
import pkgutil
import re
from collections.abc import Mapping
from typing import Any

from docutils import nodes
from numpy.typing import ArrayLike
from sphinx.util.typing import stringify_annotation

from skillevo.files import shipped

_INTRODUCTION = """
{summary}

These names are stable. :doc:`/docs/library` shows how they fit together.

.. contents:: On this page
   :local:
   :backlinks: none

.. currentmodule:: {module}
"""


def pages() -> dict[str, str]:
    """The reStructuredText of each module's page, by the name of the module."""
    released = (shipped.SHIPPED / shipped.RELEASED).read_text("utf-8")
    members: dict[str, set[str]] = {}
    for owner, name in re.findall(r"^python ([\w.]+)\.(\w+)", released, re.MULTILINE):
        members.setdefault(owner, set()).add(name)
    texts = {}
    described: dict[Any, str] = {}
    for owner in sorted(members):
        module = pkgutil.resolve_name(owner)
        if not inspect.ismodule(module):
            continue
        summary = (inspect.getdoc(module) or "").split("\n\n")[0]
        text = _heading(owner, "=") + _INTRODUCTION.format(summary=summary, module=owner)
        for name in sorted(members[owner], key=str.lower):
            item, full_name = getattr(module, name), f"{owner}.{name}"
            text += "\n" + _heading(name, "-") + "\n"
            if item in described:
                text += f"This is :obj:`{described[item]}`.\n"
            else:
                described[item] = full_name
                text += _directive(name, item, members.get(full_name, set()))
        texts[owner] = text
    return texts


def setup(app: Any) -> None:
    """Sphinx calls this, since it loads this module as an extension."""
    app.connect("autodoc-process-signature", _readable)
    app.connect("doctree-read", _with_dashes)


def _readable(*event: Any) -> tuple[str | None, str | None]:
    """A signature and its result, with NumPy's ``ArrayLike`` by its name, and not spelt out.

    Sphinx also cannot parse a signature that has a dataclass's ``<factory>`` as a default.
    """
    signature, result = event[-2:]
    if signature:
        spelt_out = stringify_annotation(ArrayLike, "smart")
        signature = signature.replace(spelt_out, "ArrayLike").replace("<factory>", "...")
    return signature, result


def _with_dashes(app: Any, document: Any) -> None:
    """Sphinx puts two hyphens between a name and its description, as its smart quotes are off."""
    for field in document.findall(nodes.field_body):
        for text in list(field.findall(nodes.Text)):
            text.parent.replace(text, nodes.Text(text.replace(" -- ", " – ")))


def _heading(text: str, rule: str) -> str:
    return f"{text}\n{rule * len(text)}\n"


def _directive(name: str, item: Any, members: set[str]) -> str:
    """What makes autodoc describe a value, a function, or a class with its released methods."""
    if isinstance(item, Mapping):
        keys = ", ".join(f"``{key!r}``" for key in item)
        return f".. py:data:: {name}\n\n   A dictionary with the keys {keys}.\n"
    if not inspect.isclass(item):
        return f".. autofunction:: {name}\n"
    # A field has no docstring. It is described in that of its class.
    methods = [
        member
        for member in sorted(members)
        if inspect.isroutine(found := getattr(item, member, None)) or isinstance(found, property)
    ]
    if not methods:
        return f".. autoclass:: {name}\n"
    return f".. autoclass:: {name}\n   :members: {', '.join(methods)}\n"
