"""What the make targets do. Each runs in a clone of the repository, which holds the notebooks."""

import re
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from joblib.externals.loky import get_reusable_executor
from papermill import PapermillExecutionError

from skillevo.book import pages, running
from skillevo.errors import InputError
from skillevo.experiments import grids
from skillevo.experiments.pipelines import STUDIES, Pipeline
from skillevo.experiments.runner import Runner
from skillevo.files import read_with_notes
from skillevo.files.atomic import replacing, write_text
from skillevo.files.text import read_text
from skillevo.schema import require_number
from skillevo.teaching import Worksheet

_OWN_LINE = "11_your_own_line.ipynb"
_PAPER, _STUDIES = "0[0-5]_*.ipynb", ("07_*.ipynb", "08_*.ipynb", "09_*.ipynb", "10_*.ipynb")


def figures(seeds: int | None, psplib: str | None, jobs: int) -> None:
    """Compute the paper's experiments, and draw its tables and figures."""
    seeds = None if seeds == grids.SEEDS else seeds
    out = _output(
        "figures",
        seeds=seeds,
        psplib=psplib and Path(psplib).resolve().name,
    )
    Pipeline(_runner(jobs, None), out / "data", seeds, psplib).figures()
    _draw([_PAPER], out)


def studies(
    seeds: int | None,
    psplib: str | None,
    jobs: int,
    scheduler: str | None,
    only: Sequence[str] | None,
) -> None:
    """Compute the replication report and the studies of our own solvers, and draw them."""
    out = _output(
        "studies",
        seeds=seeds,
    )
    if not psplib:
        print("No PSPLIB folder was given, so the stored results on real networks are kept.")
    pipeline = Pipeline(_runner(jobs, scheduler), out / "data", seeds, psplib)
    pipeline.studies(tuple(only or STUDIES))
    _draw(_STUDIES, out)


def redraw(names: Sequence[str] = ()) -> None:
    """Run the notebooks again on the stored results."""
    _draw([f"{name}*.ipynb" for name in names] or ["*.ipynb"], _root())


def site() -> None:
    """Write every notebook as a page in build/site/."""
    pages.write_site(_root() / "notebooks", _root() / "build" / "site")
    print("Open build/site/index.html")


def worksheets(students: str, seed: int) -> None:
    """Write a worksheet and an answer key for each name in a text file, one name to a line."""
    names = [line.strip() for line in read_text(students).split("\n") if line.strip()]
    if not names:
        raise InputError(f"{students}: has no names")
    folder = _root() / "build" / "worksheets"
    for number, name in enumerate(names, 1):
        sheet = Worksheet.for_student(name, seed)
        stem = f"{number:02}-" + re.sub(r"\W+", "-", name)[:40].strip("-")
        for part, answers in (("questions", False), ("answers", True)):
            body = f"<main>{sheet.html(answers)}</main>"
            write_text(folder / part / f"{stem}.html", pages.page(sheet.title, body))
    print(f"Wrote {len(names)} worksheets, and their keys, in build/worksheets/")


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
    folder = _root() / "build" / "plan" / source.stem
    with tempfile.TemporaryDirectory() as scratch:  # earlier reports stand until this one is whole
        parameters: dict[str, Any] = {"INPUT": str(source), "OUTPUT": scratch, "ENCODING": encoding}
        parameters |= {"PICK": pick, "AFTER": after, "EVALUATIONS": evaluations, "SECONDS": seconds}
        notebook = _execute(
            _root() / "notebooks" / _OWN_LINE,
            Path(scratch, "report.ipynb"),
            parameters,
        )
        Path(scratch, "report.ipynb").unlink()
        hidden = {"guide"} if Path(scratch, "plan.json").exists() else {"guide", "needs-plan"}
        notebook.cells = [
            c for c in notebook.cells if hidden.isdisjoint(c.metadata.get("tags", ()))
        ]
        write_text(
            Path(scratch, "report.html"),
            pages.page(instance.name, pages.cells_html(notebook, code=False)),
        )
        _publish(Path(scratch), folder)


def _publish(scratch: Path, folder: Path) -> None:
    """The workbook goes first, as it is the file that a spreadsheet may be holding open."""
    for file in sorted(scratch.iterdir(), key=lambda file: file.name != "plan.xlsx"):
        target, copy = folder / file.name, 1
        while file.name.startswith("after-") and target.exists():  # it may hold corrections
            copy += 1
            target = folder / f"{file.stem}-{copy}{file.suffix}"
        with replacing(target) as new:
            shutil.copyfile(file, new)
        print(f"Wrote {target.relative_to(_root())}")
    if not (scratch / "plan.json").exists():
        (folder / "plan.json").unlink(missing_ok=True)


def _root() -> Path:
    if not Path("notebooks", "00_start_here.ipynb").is_file():
        raise InputError("run this in the top folder of a clone of skillevo, beside notebooks/")
    return Path.cwd()


def _runner(jobs: int, scheduler: str | None) -> Runner:
    return Runner(_root() / ".cache" / "runs", jobs, scheduler)


def _output(command: str, **changes: Any) -> Path:
    """The clone itself for the standard run, and otherwise a folder under build/."""
    label = "-".join(f"{name}-{value}" for name, value in changes.items() if value)
    if not label:
        return _root()
    out = _root() / "build" / f"{command}-{label}"
    part = "data/paper" if command == "figures" else "data"
    shutil.copytree(_root() / part, out / part, dirs_exist_ok=True)
    return out


def _draw(patterns: Sequence[str], out: Path) -> None:
    get_reusable_executor().shutdown()  # the runner's idle workers hold memory
    notebooks = sorted(n for pattern in patterns for n in (_root() / "notebooks").glob(pattern))
    if not notebooks:
        raise InputError(f"no notebook matches {', '.join(patterns)}")
    for notebook in notebooks:
        print(f"Running {notebook.name}", flush=True)
        home = Path("..", out.relative_to(_root()))
        parameters = {"DATA": (home / "data").as_posix(), "FIGURES": (home / "figures").as_posix()}
        _execute(
            notebook,
            out / "notebooks" / notebook.name,
            {} if notebook.name == _OWN_LINE else parameters,
        )
    print(f"Tables and figures are in {(out / 'figures').relative_to(_root())}/")


def _execute(source: Path, target: Path, parameters: dict[str, Any]) -> Any:
    try:
        return running.execute(source, target, parameters)
    except PapermillExecutionError as error:
        if error.ename == "InputError":
            raise InputError(error.evalue) from None
        raise
