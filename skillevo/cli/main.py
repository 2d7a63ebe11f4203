"""The ``skillevo`` command, which the make targets call: ``skillevo --help``."""

import argparse
import io
import sys
import warnings
from collections.abc import Callable, Sequence

from skillevo.experiments.pipelines import STUDIES
from skillevo.model.errors import InputError, InputNote


def _positive(kind: type) -> Callable[[str], float]:
    def positive_number(text: str) -> float:
        if not 0 < (value := kind(text)) < 1e15:
            raise ValueError
        return value

    positive_number.__name__ = "positive number"
    return positive_number


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "skillevo", description="Reproduce, teach and try Lu and Chen's scheduling model."
    )
    add = parser.add_subparsers(dest="command", required=True).add_parser
    figures = add("figures", help="compute and draw the paper's tables and figures")
    studies = add("studies", help="compute and draw the replication report and our own studies")
    for command in (figures, studies):
        command.add_argument("--seeds", type=_positive(int), help="another number of seeds")
        command.add_argument("--psplib", help="a folder with PSPLIB, as it is unpacked")
        command.add_argument(
            "--jobs", type=_positive(int), default=-1, help="processes (default: all cores)"
        )
    studies.add_argument("--scheduler", help="the address of a Dask scheduler")
    studies.add_argument("--only", nargs="+", choices=STUDIES, help="compute just these parts")
    redraw = add("redraw", help="run the notebooks again on the stored results")
    redraw.add_argument("names", nargs="*", help="the start of some notebooks' names, such as 04")
    notebooks = add("notebooks", help="copy the notebooks and their data out, to read and edit")
    notebooks.add_argument("folder", nargs="?", default=".", help="(default: the current one)")
    add("site", help="write the notebooks as a book in build/site/")
    worksheets = add("worksheets", help="write a worksheet and its key for each student")
    worksheets.add_argument("students", help="a class list: plain names, CSV or a workbook")
    worksheets.add_argument("--seed", type=int, help="(default: a secret one, which is kept)")
    worksheets.add_argument(
        "--practice", action="store_true", help="write sheets that students can check themselves"
    )
    template = add("template", help="write a workbook to describe your own line in")
    template.add_argument("path", help="a new file, such as line.xlsx")
    template.add_argument("--example", action="store_true", help="write a filled one instead")
    plan = add("plan", help="plan your own line, and write a report in build/plan/")
    plan.add_argument("input", help="a workbook, a folder of CSV files or a JSON file")
    plan.add_argument("--pick", type=int, help="the number of the plan to describe")
    plan.add_argument(
        "--after", type=int, help="also write the line as it stands after so many projects"
    )
    plan.add_argument("--margin", help="the share of each deadline to keep in hand, such as 10%%")
    plan.add_argument("--evaluations", type=_positive(int), help="a budget that repeats exactly")
    plan.add_argument("--seconds", type=_positive(float), help="a time limit instead")
    for command in (worksheets, plan):
        command.add_argument("--encoding", help="of the text files, such as gbk")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Bad input gives its message alone, and exit status 1."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a name may not fit the console's code page
            stream.reconfigure(errors="backslashreplace")
    options = vars(_parser().parse_args(arguments))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", InputNote)
            warnings.showwarning = lambda message, *_: print(message, file=sys.stderr)
            _command(options.pop("command"))(**options)
    except (InputError, ImportError, OSError) as error:
        print(f"skillevo: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("skillevo: interrupted; finished runs are kept for the next time", file=sys.stderr)
        return 130
    return 0


def _command(name: str) -> Callable[..., None]:
    """The commands need an extra that the library does not, so they are imported on use."""
    try:
        if name in ("plan", "template"):
            from skillevo.cli import planning

            return getattr(planning, name)
        if name == "worksheets":
            from skillevo.cli import homework

            return homework.worksheets
        from skillevo.cli import commands

        return getattr(commands, name)
    except ModuleNotFoundError as error:
        advice = f'{error.name} is missing: run pip install "skillevo[notebooks]"'
        raise ModuleNotFoundError(advice) from None
