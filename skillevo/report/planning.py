"""``skillevo plan``: from the description of a line to a report."""

import tempfile
from pathlib import Path

import matplotlib

from skillevo import plots
from skillevo.files import folders, read_with_notes
from skillevo.files.atomic import write_text
from skillevo.model.schema import require_number
from skillevo.rendering import render
from skillevo.report import Report
from skillevo.report.understood import line_summary


def plan(
    input: str,
    pick: int | None,
    after: int | None,
    evaluations: int | None,
    seconds: float | None,
    encoding: str | None,
    margin: str | None,
) -> None:
    """Plan a line from a workbook, a folder of CSV files or a JSON file, and write a report."""
    instance, notes = read_with_notes(input, encoding)
    if after is not None:
        require_number(after, "AFTER", 0, len(instance.projects) - 1)
    if pick is not None:
        require_number(pick, "PICK", 1, len(instance.projects) + 2)
    folder = Path("build", "plan", Path(input).resolve().stem)
    folders.require_writable(folder)
    print(line_summary(instance), *notes, f"Planning {instance.name} ...", sep="\n", flush=True)
    report = Report.for_line(
        instance, pick=pick, notes=notes, margin=margin, evaluations=evaluations, seconds=seconds
    )
    if report.result.interrupted:
        raise KeyboardInterrupt
    print("", *report.findings(), "", sep="\n", flush=True)
    # The earlier report stays in place until the new one is written.
    with tempfile.TemporaryDirectory() as scratch:
        report.write(scratch, after)
        write_text(Path(scratch, "report.html"), _page(report))
        _publish(Path(scratch), folder)


def _page(report: Report) -> str:
    matplotlib.use("agg")
    plots.use_style()
    return render("report/templates/report.html", "page", report=report)


def _publish(scratch: Path, folder: Path) -> None:
    """The workbook goes first, as it is the file that a spreadsheet may be holding open."""
    for file in sorted(scratch.iterdir(), key=lambda file: file.name != "plan.xlsx"):
        target, copy = folder / file.name, 1
        # An earlier "after" file may hold the user's corrections, so it is not replaced.
        while file.name.startswith("after-") and target.exists():
            copy += 1
            target = folder / f"{file.stem}-{copy}{file.suffix}"
        folders.copy(file, target)
        print(f"Wrote {target}")
    if not (scratch / "plan.json").exists():
        (folder / "plan.json").unlink(missing_ok=True)
