"""The ``skillevo`` command, which the make targets call: ``skillevo --help``."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Callable, Sequence
from importlib import import_module, metadata
from typing import Any

from skillevo.cli import interrupts
from skillevo.experiments import EXHIBITS, STUDIES
from skillevo.model.errors import InputError, InputNote
from skillevo.options import WAY_IN

# Each command's module, and the extras that it needs. A module is imported only when it is used.
COMMANDS = {
    "figures": ("book.running.commands", "run"),
    "studies": ("book.running.commands", "run,exact"),
    "redraw": ("book.running.commands", "commands,exact"),
    "site": ("cli.site", "commands"),
    "worksheets": ("homework.worksheets", "run"),
    "mark": ("homework.marks", "run"),
    "plan": ("report.planning", "run"),
    "check": ("cli.checking", ""),
    "template": ("files.shipped", ""),
    "notebooks": ("files.shipped", ""),
}


class _Version(argparse.Action):
    """Looks the version up only on request, so that a clone that is not installed still runs."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any) -> None:
        try:
            print("skillevo", metadata.version("skillevo"))
        except metadata.PackageNotFoundError:
            parser.exit(1, "skillevo: this copy is not installed, so it has no version\n")
        parser.exit()


def _positive(kind: type) -> Callable[[str], float]:
    def positive_number(text: str) -> float:
        value = kind(text)
        if not 0 < value < 1e15:
            raise ValueError
        return value

    positive_number.__name__ = "positive number"  # argparse puts this name in its message.
    return positive_number


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "skillevo", description="Reproduce, teach and try Lu and Chen's scheduling model."
    )
    parser.add_argument(
        "--version",
        action=_Version,
        nargs=0,
        default=argparse.SUPPRESS,
        help="show the version and exit",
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
    figures.add_argument(
        "--set",
        dest="settings",
        action="append",
        default=[],
        metavar="READING=VALUE",
        help="change one of our guesses, as in wage_premium=4; it may be repeated",
    )
    figures.add_argument(
        "--world", default="tables", help="the guesses to start from: tables or small-crews"
    )
    figures.add_argument(
        "--only", nargs="+", action="extend", choices=EXHIBITS, help="compute just these"
    )
    figures.add_argument(
        "--evaluations", type=_positive(int), help="the budget of each run in Tables 9 and 10"
    )
    studies.add_argument("--scheduler", help="the address of a Dask scheduler")
    studies.add_argument("--only", nargs="+", choices=STUDIES, help="compute just these parts")
    redraw = add("redraw", help="run the notebooks again on the stored results")
    redraw.add_argument("names", nargs="*", help="the start of some notebooks' names, such as 04")
    notebooks = add("notebooks", help="copy the notebooks and their data out, to read and edit")
    notebooks.add_argument("folder", nargs="?", default=".", help="(default: the current one)")
    site = add("site", help="write the book, the playground and the lecture in build/site/")
    site.add_argument(
        "--students", action="store_true", help="leave out the lesson plan and the solutions"
    )
    worksheets = add("worksheets", help="write a worksheet and its key for each student")
    worksheets.add_argument("students", help="a class list: plain names, CSV or a workbook")
    worksheets.add_argument("--seed", type=int, help="(default: a secret one, which is kept)")
    worksheets.add_argument(
        "--practice", action="store_true", help="write sheets that students can check themselves"
    )
    mark = add("mark", help="mark the answers to the graded worksheets, and write feedback")
    mark.add_argument("answers", help="a form's export: CSV or a workbook")
    mark.add_argument("--seed", type=int, help="of the sheets (default: the one that was kept)")
    template = add("template", help="write a workbook to describe your own line in")
    template.add_argument("path", help="a new file, such as line.xlsx")
    template.add_argument("--example", action="store_true", help="write a filled one instead")
    plan = add("plan", help="plan your own line, and write a report in build/plan/")
    plan.add_argument("input", help="a workbook, a folder of CSV files or a JSON file")
    plan.add_argument("--pick", type=int, help="the number of the plan to describe")
    plan.add_argument(
        "--after", type=int, help="also write the line as it stands after this many projects"
    )
    plan.add_argument("--margin", help="the share of each deadline to keep in hand, such as 10%%")
    plan.add_argument("--evaluations", type=_positive(int), help="a budget that repeats exactly")
    plan.add_argument("--seconds", type=_positive(float), help="a time limit instead")
    check = add("check", help="print a plan's objectives, or its violations with exit status 3")
    check.add_argument("line", help="a JSON file, a workbook or a folder of CSV files")
    check.add_argument("plan", help="a JSON file, as write_plan writes it")
    for command in (worksheets, mark, plan, check):
        command.add_argument("--encoding", help="of the text files, such as gbk")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Bad input gives its message alone, and exit status 1."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A name may not fit the console's code page.
            stream.reconfigure(errors="backslashreplace")
    options = vars(_parser().parse_args(arguments))
    name = options.pop("command")
    module, extras = COMMANDS[name]
    way_in = WAY_IN.set("make" if os.environ.get("SKILLEVO_FROM_MAKE") else "command")
    try:
        with warnings.catch_warnings(), interrupts.never_lost():
            warnings.simplefilter("default", InputNote)
            warnings.showwarning = lambda message, *_: print(message, file=sys.stderr)
            with interrupts.ending_at_once():
                command = getattr(import_module(f"skillevo.{module}"), name)
            return command(**options) or 0
    except (InputError, ImportError, OSError) as error:
        print(f"skillevo: {_explained(error, extras)}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        interrupts.announce()
        return interrupts.STATUS
    finally:
        WAY_IN.reset(way_in)


def _explained(error: Exception, extras: str) -> str:
    if isinstance(error, ModuleNotFoundError) and error.name and "pip install" not in str(error):
        wanted = f"skillevo[{extras}]" if extras else "skillevo"
        return f'{error.name.split(".")[0]} is missing: run pip install "{wanted}"'
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    return str(error)
