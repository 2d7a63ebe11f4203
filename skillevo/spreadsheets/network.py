"""The links between one type's activities, however its rows refer to each other."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from skillevo.files.text import fold
from skillevo.model.schema import quote
from skillevo.spreadsheets import records
from skillevo.spreadsheets.cells import CellError, is_blank, letter, text_of, without_point_zero
from skillevo.spreadsheets.predecessors import Predecessors
from skillevo.spreadsheets.table import Table

_PASSING_ON = (records.SUMMARY_TASK, records.INACTIVE)  # The links of such a row still hold.
_MOST_LINKS = 1_000_000


class LinkReader:
    """Reads one type's links, from its columns of predecessors and successors.

    ``rows`` are all the type's rows, even those left out, and ``names`` are its activities by row.
    """

    def __init__(self, table: Table, rows: list[int], names: dict[int, str]) -> None:
        self.table, self.rows, self.names = table, rows, names
        self.linked = [r for r in rows if r in names or table.left_out[r] in _PASSING_ON]
        self.lists = [
            (row, column, heading.removesuffix("s"))
            for heading in ("predecessors", "successors")
            for column in table.auxiliary.get(heading, [])
            for row in self.linked
            if not is_blank(table.cell(row, column))
        ]
        self.by_name: dict[str, int] = {}
        for row in self.linked:
            self.by_name.setdefault(names.get(row) or table.label(row), row)
        self.by_name |= {name: row for row, name in names.items()}  # An activity comes first.
        self.gone = {
            fold(str(text)): row
            for row in rows
            if row not in names
            for text in (table.label(row), table.cell(row, "id"))
            if text is not None
        }

    def predecessors(self) -> dict[int, list[str]]:
        """By row, the names of the activities that each activity waits for."""
        before: dict[int, list[int]] = defaultdict(list)
        for earlier, later in self._links(self._ids(), is_trial=False) or []:
            before[later].append(earlier)
        if len(self.linked) == len(self.names) and "successors" not in self.table.auxiliary:
            return {row: [self.names[other] for other in before[row]] for row in self.names}
        return self._between_activities(before)

    def _rows_listed(
        self, known: Predecessors, by_reference: dict[str, int], what: str, cell: Any
    ) -> list[int]:
        listed = known.split(cell)
        unknown = [name for name in listed if name not in by_reference]
        for name in unknown:
            if row := self.gone.get(fold(name)):
                raise CellError(
                    f"the {what} {quote(name)} is row {row}, which was left out as "
                    f"{self.table.left_out[row]}; name the activities that must "
                    f"{'finish first' if what == 'predecessor' else 'follow'} instead"
                )
        if unknown:
            project_type = quote(str(self.table.cell(self.rows[0], "type")))
            message = f"unknown {what} {', '.join(map(quote, unknown[:5]))} in type {project_type}"
            if unknown[0].isdigit() and "id" not in self.table.columns:
                message += "; to refer to activities by number, add a column 'ID' that numbers them"
            raise CellError(message)
        return [by_reference[name] for name in listed]

    def _ids(self) -> dict[str, int]:
        """The rows by their IDs, if some list needs more than names."""
        table = self.table
        if self._links({}) is not None:
            if "id" in table.columns:
                table.notes.add("The IDs in Activities were not read, as no predecessor needs them")
            return {}
        if "id" not in table.columns:
            return self._inferred_ids()
        codes = {row: table.read(row, "id", text_of, "") for row in self.linked}
        by_id: dict[str, int] = {}
        for row, code in codes.items():
            if not is_blank(code) and by_id.setdefault(without_point_zero(code), row) != row:
                other = quote(table.label(by_id[without_point_zero(code)]))
                table.report(row, "id", f"{other} has the ID {quote(code)} too")
        # Beside an outline's numbers, such as 2.1, project tools still refer to rows.
        is_outline = any("." in code for code in by_id)
        if is_outline and not self._sound_links(by_id) and (inferred := self._inferred_ids()):
            return inferred
        table.notes.add("Predecessors were looked up by the IDs in Activities")
        return by_id

    def _sound_links(self, by_id: dict[str, int]) -> list[tuple[int, int]]:
        """The links under some IDs, or none if one is unknown or makes a row wait for itself."""
        links = self._links(by_id) or []
        if any(earlier in self.table.lineage(later) for earlier, later in links):
            return []
        return links

    def _inferred_ids(self) -> dict[str, int]:
        """The numbering of the rows that fits every list, unless another fits with other links."""
        if any(name.isdigit() for name in self.by_name):
            return {}
        numberings = dict(self._numberings())
        readings = {name: self._sound_links(by_id) for name, by_id in numberings.items()}
        fitting = {name: links for name, links in readings.items() if links}
        # Activities are mostly listed after their predecessors, which settles most doubts.
        in_order = {name: links for name, links in fitting.items() if all(a < b for a, b in links)}
        best = in_order or fitting
        if len(set(map(tuple, best.values()))) != 1:
            return {}
        description = next(iter(best))
        code, row = next(iter(numberings[description].items()))
        what = f"The links in Activities were read as {description}"
        self.table.notes.add(what, f"{code} is {self.table.label(row)}")
        return numberings[description]

    def _numberings(self) -> Iterator[tuple[str, dict[str, int]]]:
        table, linked = self.table, self.linked
        yield "rows, counted from the header", {str(row - table.header): row for row in linked}
        counted = {row: str(number) for number, row in enumerate(self.rows, 1)}
        yield "rows, counted within each type", {counted[row]: row for row in linked}
        yield "the sheet's row numbers", {str(row): row for row in linked}
        for column in sorted(set(range(len(table.grid.rows[linked[0]]))) - set(table.used)):
            filled = [row for row in linked if not is_blank(table.cell(row, column))]
            by_id = {without_point_zero(str(table.cell(row, column))): row for row in filled}
            if len(by_id) == len(linked):
                yield f"the values in column {letter(column)}", by_id

    def _links(self, by_id: dict[str, int], is_trial: bool = True) -> list[tuple[int, int]] | None:
        """Each link as an earlier row and a later one. A fault ends a trial, which gives None."""
        known = Predecessors(by_id or self.by_name, self.by_name)
        by_reference = self.by_name | by_id
        links = []
        for row, column, what in self.lists:
            try:
                others = self._rows_listed(known, by_reference, what, self.table.cell(row, column))
            except CellError as error:
                if is_trial:
                    return None
                self.table.report(row, column, str(error))
                continue
            links += [(o, row) if what == "predecessor" else (row, o) for o in others]
        if not is_trial:
            self.table.notes.add_all("Ranges of predecessors that were read", known.ranges)
        return links

    def _between_activities(self, before: dict[int, list[int]]) -> dict[int, list[str]]:
        """Replace each link that touches a summary task or an inactive one.

        A subtask waits for whatever its summary tasks wait for. To wait for a summary task is to
        wait for its subtasks, and to wait for an inactive task is to wait for what that waited for.
        """
        subtasks = defaultdict(list)
        for row in self.linked:
            if row in self.table.parents and self.table.left_out.get(row) != records.INACTIVE:
                subtasks[self.table.parents[row]].append(row)

        def awaited(row: int) -> list[int]:
            return [other for task in self.table.lineage(row) for other in before.get(task, [])]

        found, size = {}, 0
        for row in self.names:
            activities, seen, pending = [], set(), awaited(row)[::-1]
            while pending:
                other = pending.pop()
                if other in seen:
                    continue
                seen.add(other)
                if other in self.names:
                    activities.append(self.names[other])
                else:
                    pending += reversed(subtasks.get(other) or awaited(other))
            found[row] = activities
            size += len(seen)
            if size > _MOST_LINKS:
                self.table.report(row, None, f"more than the limit of {_MOST_LINKS:,} links")
                return {row: [] for row in self.names}
        return found
