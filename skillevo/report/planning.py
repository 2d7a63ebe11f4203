"""``skillevo plan``: from the description of a line to a report."""

import re
import tempfile
from pathlib import Path

import matplotlib

from skillevo import plots
from skillevo.files import folders, read_with_notes
from skillevo.files.atomic import write_text
from skillevo.files.text import read_text
from skillevo.model.instance import Instance
from skillevo.model.schema import require_number
from skillevo.options import spelt
from skillevo.rendering import render
from skillevo.report import Report
from skillevo.report.understood import line_summary

_REPORTS = Path("build", "plan")
_OWNERS = _REPORTS / ".re-plans"  # A file in it says which re-plan the folder of its name is for.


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
        require_number(after, spelt("after"), 0, len(instance.projects) - 1)
    folder, identity = _folder_for(Path(input), instance)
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
        report.write(scratch, after, like=input, encoding=encoding)
        write_text(Path(scratch, "report.html"), _page(report))
        _publish(Path(scratch), folder)
    if identity:
        write_text(_OWNERS / folder.name, identity)


def _folder_for(path: Path, instance: Instance) -> tuple[Path, str]:
    """A report's folder, which has the name of its input, and for a re-plan what it is of.

    Every line's re-plans have names such as ``after-3``, so each of those gets a folder of its own.
    """
    path = path.resolve()
    if instance.units.first_project == 1 and not re.match(r"after-\d", path.stem):
        return _REPORTS / path.stem, ""
    place = path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path
    identity, name, copy = f"{instance.name} in {place.as_posix()}", path.stem, 1
    while (_REPORTS / name).exists() and _owner(name) != identity:
        copy += 1
        name = f"{path.stem}-{copy}"
    return _REPORTS / name, identity


def _owner(name: str) -> str:
    return read_text(_OWNERS / name) if (_OWNERS / name).is_file() else ""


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
