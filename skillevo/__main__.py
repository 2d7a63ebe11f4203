"""The commands behind the make targets: ``python -m skillevo --help``."""

import argparse
import sys
from collections.abc import Callable, Sequence

from skillevo.errors import InputError
from skillevo.experiments.pipelines import STUDIES


def _positive(kind: type) -> Callable[[str], float]:
    def positive_number(text: str) -> float:
        if not 0 < (value := kind(text)) < 1e15:
            raise ValueError
        return value

    positive_number.__name__ = "positive number"
    return positive_number


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "python -m skillevo", description="Run in a clone of skillevo."
    )
    add = parser.add_subparsers(dest="command", required=True).add_parser
    figures = add("figures", help="compute and draw the paper's tables and figures")
    studies = add("studies", help="compute and draw the replication report and our own studies")
    for command in (figures, studies):
        command.add_argument("--seeds", type=_positive(int), help="another number of seeds")
        command.add_argument("--psplib", help="a folder of PSPLIB files")
        command.add_argument(
            "--jobs", type=_positive(int), default=-1, help="processes (default: all cores)"
        )
    studies.add_argument("--scheduler", help="the address of a Dask scheduler")
    studies.add_argument("--only", nargs="+", choices=STUDIES, help="compute just these parts")
    redraw = add("redraw", help="run the notebooks again on the stored results")
    redraw.add_argument("names", nargs="*", help="the start of some notebooks' names, such as 04")
    add("site", help="write the notebooks as pages in build/site/")
    worksheets = add("worksheets", help="write a worksheet and its key for each student")
    worksheets.add_argument("students", help="a text file with one name to a line")
    worksheets.add_argument("--seed", type=int, default=1)
    plan = add("plan", help="plan your own line, and write a report in build/plan/")
    plan.add_argument("input", help="a workbook, a folder of CSV files or a JSON file")
    plan.add_argument("--pick", type=int, help="the number of the plan to describe")
    plan.add_argument(
        "--after", type=int, help="also write the line as it stands after so many projects"
    )
    plan.add_argument("--evaluations", type=_positive(int), help="a budget that repeats exactly")
    plan.add_argument("--seconds", type=_positive(float), help="a time limit instead")
    plan.add_argument("--encoding", help="of text files that are not Unicode, such as gbk")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Bad input gives its message alone, and exit status 1."""
    options = vars(_parser().parse_args(arguments))
    try:
        from skillevo.book import commands
    except ModuleNotFoundError as error:
        print(
            f'{error.name} is missing: run pip install ".[notebooks]" in the clone', file=sys.stderr
        )
        return 1
    try:
        getattr(commands, options.pop("command"))(**options)
    except (InputError, OSError) as error:
        print(f"skillevo: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("skillevo: interrupted; finished runs are kept for the next time", file=sys.stderr)
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
