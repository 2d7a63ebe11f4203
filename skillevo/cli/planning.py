"""``skillevo template`` and ``skillevo plan``: from an empty workbook to a report."""

import tempfile
from pathlib import Path
from typing import Any

from skillevo.cli import folders, pages, running
from skillevo.files import read_with_notes
from skillevo.files.atomic import write_text
from skillevo.model.errors import InputError
from skillevo.model.schema import require_number

NOTEBOOK = "11_your_own_line.ipynb"


def template(path: str, example: bool) -> None:
    """Write the workbook to fill in, or the filled example."""
    target = Path(path)
    if target.suffix.lower() != ".xlsx":
        raise InputError(f"{path}: the template is a workbook, so end its name in .xlsx")
    workbook = (
        folders.SHIPPED / "data" / "examples" / ("kestrel.xlsx" if example else "template.xlsx")
    )
    if not folders.copy_unless_changed(workbook, target):
        raise InputError(f"{path}: already exists, and was left as it is; give another name")
    print(f"Wrote {path}. {'Try' if example else 'Fill it in, and run'} skillevo plan on it.")


def plan(
    input: str,
    pick: int | None,
    after: int | None,
    evaluations: int | None,
    seconds: float | None,
    encoding: str | None,
) -> None:
    """Plan a line from a workbook, a folder of CSV files or a JSON file, and write a report."""
    instance, notes = read_with_notes(input, encoding)
    if after is not None:
        require_number(after, "AFTER", 0, len(instance.projects) - 1)
    if pick is not None:
        require_number(pick, "PICK", 1, len(instance.projects) + 2)
    print(*notes, f"Planning {instance.name} ...", sep="\n", flush=True)
    source = Path(input).resolve()
    folder = Path("build", "plan", source.stem)
    with tempfile.TemporaryDirectory() as scratch:  # earlier reports stand until this one is whole
        parameters: dict[str, Any] = {"INPUT": str(source), "OUTPUT": scratch, "ENCODING": encoding}
        parameters |= {"PICK": pick, "AFTER": after, "EVALUATIONS": evaluations, "SECONDS": seconds}
        path = folders.source() / "notebooks" / NOTEBOOK
        (notebook,) = running.execute([path], Path(scratch), parameters)
        hidden = {"guide"} if Path(scratch, "plan.json").exists() else {"guide", "needs-plan"}
        notebook.cells = [
            c for c in notebook.cells if hidden.isdisjoint(c.metadata.get("tags", ()))
        ]
        write_text(
            Path(scratch, "report.html"),
            pages.page(instance.name, pages.cells_html(notebook)),
        )
        _publish(Path(scratch), folder)


def _publish(scratch: Path, folder: Path) -> None:
    """The workbook goes first, as it is the file that a spreadsheet may be holding open."""
    for file in sorted(scratch.iterdir(), key=lambda file: file.name != "plan.xlsx"):
        target, copy = folder / file.name, 1
        while file.name.startswith("after-") and target.exists():  # it may hold corrections
            copy += 1
            target = folder / f"{file.stem}-{copy}{file.suffix}"
        folders.copy(file, target)
        print(f"Wrote {target}")
    if not (scratch / "plan.json").exists():
        (folder / "plan.json").unlink(missing_ok=True)
