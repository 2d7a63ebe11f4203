"""The docs agree with the code."""

import pkgutil
import re

import nbformat

from skillevo.solving import ALGORITHMS


def markdown(page):
    """The text of a Markdown file, or that of a notebook's Markdown cells."""
    if page.suffix != ".ipynb":
        return page.read_text("utf-8")
    return "\n".join(c.source for c in nbformat.read(page, 4).cells if c.cell_type == "markdown")


def anchors(page):
    """The anchors that GitHub gives a page's headings."""
    headings = re.findall(r"^#+ (.*)", markdown(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_in_the_docs_lead_somewhere(root):
    patterns = "*.md", "docs/*.md", "benchmarks/*.md", "notebooks/*.ipynb"
    for page in [page for pattern in patterns for page in root.glob(pattern)]:
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", markdown(page)):
            if "build/site/" in file:  # The site's own tests follow these.
                continue
            target = page.parent / file if file else page
            assert target.exists(), f"{page.name}: {file}"
            assert not anchor or anchor in anchors(target), f"{page.name}: {file}#{anchor}"


def test_the_architecture_page_maps_every_equation_to_a_function_that_exists(root):
    table = (root / "docs/architecture.md").read_text("utf-8").split("## From the paper")[1]
    rows = [row for row in table.splitlines() if row.startswith("| ")][1:]
    for name in re.findall("`(.*?)`", "".join(rows)):
        assert callable(pkgutil.resolve_name(f"skillevo.{name}"))
    spans = re.findall(r"\| Eqs?\. (\d+)-?(\d*) \|", "".join(rows))
    assert {n for a, b in spans for n in range(int(a), int(b or a) + 1)} == set(range(1, 24))


def test_each_name_in_the_key_to_the_terms_is_in_the_code(root):
    rows = re.findall(r"^\|.*", (root / "docs/terms.md").read_text("utf-8"), re.MULTILINE)
    names = re.findall("`(.*?)`", "".join(rows))
    assert len(names) > 100
    for name in names:
        if name.startswith('"'):
            assert name.strip('"') in ALGORITHMS
        else:
            path, _, last = f"skillevo.{name}".rpartition(".")
            owner = pkgutil.resolve_name(path)
            assert hasattr(owner, last) or last in getattr(owner, "__annotations__", ()), name
