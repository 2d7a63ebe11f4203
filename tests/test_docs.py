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


ACRONYMS = {
    "HMOTLBO": "hybrid multi-objective teaching-learning-based optimisation",
    "MOTLBO": "without its hybrid parts",
    "NSGA-II": "non-dominated sorting genetic algorithm",
    "MIC": "minimum investment cost",
    "MASG": "maximum skill growth",
    "NS": "number of solutions",
    "MID": "mean ideal distance",
    "SP": "spacing",
    "HV": "hypervolume",
    "RD": "resource gap",
    "NPRT": "projects until the targets are met|projects finished when the targets are first met",
    "PSPLIB": "library of (scheduling problems|project networks)",
}


def shown(page):
    """All the text that a page shows, without its code."""
    text = markdown(page)
    if page.suffix == ".ipynb":
        outputs = (o for cell in nbformat.read(page, 4).cells for o in cell.get("outputs", ()))
        for data in (output.get("data", {}) for output in outputs):
            text += " " + data.get("text/markdown", data.get("text/plain", ""))
    return " ".join(re.sub(r"(?s)```.*?```|`.*?`", "", text).split())


def test_each_acronym_is_defined_on_every_page_that_uses_it(root):
    patterns = "README.md", "docs/*.md", "notebooks/*.ipynb", "figures/paper.html"
    undefined = []
    for page in [page for pattern in patterns for page in sorted(root.glob(pattern))]:
        text = shown(page)
        for acronym, words in ACRONYMS.items():
            if re.search(rf"\b{acronym}\b", text) and not re.search(words, text, re.IGNORECASE):
                undefined.append(f"{page.name}: {acronym}")
    assert not undefined, "\n".join(undefined)
