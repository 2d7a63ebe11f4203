"""What a site does not publish: a homework's secrets, removed cells, and for students solutions."""

import re
from pathlib import Path
from typing import Any

import nbformat

_SOLUTION = re.compile(r"<details>\s*<summary>Show the solution</summary>.*?</details>", re.DOTALL)
# These are a secret seed, a table of codes or marks, and a key or feedback, under any file's name.
_SECRET = re.compile(
    rb"\A\s*\d{13,19}\s*\Z|\A\W{0,4}name\W+ID\W+e-mail\W+code|: answer key</h3>|<h1>Feedback for "
)


def is_homework_secret(file: Path) -> bool:
    """Whether a file holds a homework's seed, keys or marks."""
    file = file.resolve()
    is_table = file.suffix == ".csv" and (file.parent / "answers" / "index.csv").exists()
    return file.name == "seed.txt" or is_table or bool(_SECRET.search(file.read_bytes()))


def withhold_cells(notebook: Any, for_students: bool) -> bool:
    """Take out all that a notebook's readers must not get, and say whether there was any."""
    before = nbformat.writes(notebook)
    removed = {"remove-cell", "remove_cell"}
    notebook.cells = [c for c in notebook.cells if removed.isdisjoint(c.metadata.get("tags", []))]
    if for_students:
        notebook.cells = list(map(_without_solution, notebook.cells))
    return nbformat.writes(notebook) != before


def _without_solution(cell: Any) -> Any:
    """The code of an exercise works its solution out, so just the question is left, as text."""
    texts = [output.get("data", {}).get("text/markdown", "") for output in cell.get("outputs", [])]
    if any(map(_SOLUTION.search, texts)) or re.search(r"(?m)^solution\(", cell.source):
        kept = {"id": cell.id} if "id" in cell else {}
        text = {"cell_type": "markdown", "metadata": {}, "source": "\n\n".join(texts)}
        cell = nbformat.from_dict(kept | text)
    if cell.cell_type == "markdown":
        cell.source = _SOLUTION.sub("", cell.source)
    return cell
