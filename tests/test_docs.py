"""The docs agree with the code."""

import pkgutil
import re


def test_links_in_the_docs_lead_somewhere(root):
    for page in [root / "README.md", *root.glob("docs/*.md")]:
        for link in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / link).exists(), f"{page.name}: {link}"


def test_the_architecture_page_maps_every_equation_to_a_function_that_exists(root):
    table = (root / "docs/architecture.md").read_text("utf-8").split("## From the paper")[1]
    rows = [row for row in table.splitlines() if row.startswith("| ")][1:]
    for name in re.findall("`(.*?)`", "".join(rows)):
        assert callable(pkgutil.resolve_name(f"skillevo.{name}"))
    spans = re.findall(r"\| Eqs?\. (\d+)-?(\d*) \|", "".join(rows))
    assert {n for a, b in spans for n in range(int(a), int(b or a) + 1)} == set(range(1, 24))
