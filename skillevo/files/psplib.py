"""A validating reader for the single-mode (.sm) and multi-mode (.mm) files of PSPLIB and MMLIB."""

import re
import warnings
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from skillevo.files.atomic import PathLike
from skillevo.files.text import read_text
from skillevo.model.errors import InputError, InputNote
from skillevo.paper.networks import Network, NetworkLibrary

_Row = tuple[int, list[int]]  # A row is a line's number, and the numbers on that line.
# Optima, heuristic solutions and lower bounds, such as j10opt.mm, j30hrs.mm and j120lb.sm.
_LIST_NAME = re.compile(r"[a-z]+[0-9]+[_-]?(opt|hrs|lb)", re.IGNORECASE)
_LIST_HEADS = re.compile(r"^[^\S\n]*par\w*\.?[^\S\n]+inst", re.IGNORECASE | re.MULTILINE)


def read_library(folder: PathLike) -> NetworkLibrary:
    """Read every instance in a folder and its subfolders, in the order of their names.

    PSPLIB's lists of solutions end in .mm and .sm too. They are skipped, with an ``InputNote``.
    """
    paths = find_files(folder)
    lists = [name for name, path in paths.items() if _is_solution_list(path)]
    networks = {name: read_network(path) for name, path in paths.items() if name not in lists}
    if not networks:
        only = f", only lists of solutions ({', '.join(lists)})" if lists else ""
        raise InputError(f"{folder}: not a folder with PSPLIB .mm or .sm instances{only}")
    if lists:
        note = f"Skipped as lists of solutions, not instances: {', '.join(lists)}."
        warnings.warn(note, InputNote, stacklevel=3)
    return NetworkLibrary(networks, str(folder))


def find_files(folder: PathLike) -> dict[str, Path]:
    """The .mm and .sm files under a folder, by name. A set unpacks into a folder such as j10.mm."""
    paths = [
        path
        for path in Path(folder).rglob("*")
        if path.suffix.lower() in (".mm", ".sm") and path.name[0] != "." and not path.is_dir()
    ]
    return {path.name: path for path in sorted(paths, key=lambda path: (path.name, path))}


def _is_solution_list(path: Path) -> bool:
    """A list is known by its name or its column heads, so a cut-off instance is not one."""
    if _LIST_NAME.fullmatch(path.stem):
        return True
    return _LIST_HEADS.search(read_text(path, "Latin-1")) is not None


def read_network(path: PathLike) -> Network:
    """Read the real activities in mode 1, leaving out the dummy source and sink."""
    file = _File(path)
    jobs = file.count("jobs")
    resources = sum(map(file.count, ("- renewable", "- nonrenewable", "- doubly constrained")))
    arcs = file.table("PRECEDENCE RELATIONS")
    requests = iter(file.table("REQUESTS/DURATIONS"))
    if [len(row) for _, row in file.table("RESOURCEAVAILABILITIES")] != [resources]:
        raise InputError(f"{path}: RESOURCEAVAILABILITIES must list {resources} numbers")
    if len(arcs) != jobs or jobs < 3:
        raise InputError(f"{path}: {len(arcs)} jobs are listed, of {jobs}; at least 3 are needed")

    before: dict[int, list[int]] = {job: [] for job in range(1, jobs + 1)}
    first_modes = []
    for job, (line, row) in enumerate(arcs, 1):
        if len(row) < 3 or row[0] != job or row[1] < 1 or len(row) != 3 + row[2]:
            raise file.error(line, f"expected job {job}, its modes, and its counted successors")
        for successor in row[3:]:
            if not 1 < successor <= jobs or job == jobs:
                raise file.error(line, f"job {job} cannot have the successor {successor}")
            before[successor].append(job)
        for mode in range(1, row[1] + 1):
            lead = [job, mode] if mode == 1 else [mode]
            line, values = next(requests, (len(file.lines), []))
            if values[: len(lead)] != lead or len(values) != len(lead) + 1 + resources:
                what = f"job {job}, mode {mode}, with a duration and {resources} requests"
                raise file.error(line, f"expected {what}")
            if mode == 1:
                if job in (1, jobs) and any(values[2:]):
                    message = f"job {job} must be a dummy, with no duration or request"
                    raise file.error(line, message)
                first_modes.append(values[2:])
    if surplus := next(requests, None):
        raise file.error(surplus[0], "more requests than there are jobs and modes")
    try:
        TopologicalSorter(before).prepare()
    except CycleError as error:
        cycle = " -> ".join(map(str, error.args[1]))
        raise InputError(f"{path}: precedence cycle: {cycle}") from None
    return Network(
        tuple(values[0] for values in first_modes[1:-1]),
        tuple(tuple(sorted({p - 2 for p in before[job] if p > 1})) for job in range(2, jobs)),
        tuple(tuple(values[1:]) for values in first_modes[1:-1]),
    )


class _File:
    def __init__(self, path: PathLike) -> None:
        self.path = path
        self.lines = [" ".join(line.split()) for line in read_text(path, "Latin-1").splitlines()]

    def error(self, line: int, message: str) -> InputError:
        return InputError(f"{self.path}, line {line}: {message}")

    def find(self, label: str) -> int:
        """The number of the first line that starts with a label. MMLIB spaces some differently."""
        for number, line in enumerate(self.lines, 1):
            if line.lower().replace(" ", "").startswith(label.lower().replace(" ", "")):
                return number
        raise InputError(f"{self.path}: no {label!r} line; the file is cut off, or not PSPLIB's")

    def count(self, label: str) -> int:
        number = self.find(label)
        if match := re.search(r": ?([0-9]{1,9})( |$)", self.lines[number - 1]):
            return int(match[1])
        raise self.error(number, f"expected a count after {label!r}")

    def table(self, title: str) -> list[_Row]:
        """The rows of numbers between a section's column heads and its closing stars."""
        start = self.find(title)
        numbered = enumerate(self.lines[start:], start + 1)
        body = [(number, text) for number, text in numbered if text.strip("-")]
        rows: list[_Row] = []
        for number, text in body[1:]:
            if text.startswith("*"):
                return rows
            for word in text.split():
                if not re.fullmatch("[0-9]{1,9}", word):
                    raise self.error(number, f"expected a whole number, not {word[:40]!r}")
            rows.append((number, [int(word) for word in text.split()]))
        raise self.error(len(self.lines), f"the file is cut off inside {title}")
