"""Instances and plans as JSON. Version 2 of an instance adds units, and 3 a first project."""

import json
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from skillevo.files.atomic import PathLike, write_text
from skillevo.files.text import read_text, require_size
from skillevo.model.errors import Fault, InputError, path_text
from skillevo.model.instance import Instance
from skillevo.model.plan import Plan, ScheduledActivity
from skillevo.model.schema import Repeating, Schema, unreadable_version
from skillevo.model.units import Units
from skillevo.model.validation import MOST_ACTIVITIES, MOST_PROJECTS
from skillevo.model.values import plain

NEWEST = {"skillevo-instance": 3, "skillevo-plan": 1}
DEEPEST = 20
MOST_VALUES = 2_000_000
_HUGE = 10**20


def parse_instance(path: PathLike, text: str) -> Instance:
    """The instance in the text of a JSON file."""
    document = _load(path, text, "skillevo-instance")
    try:
        return Instance.from_dict(document)
    except InputError as error:
        raise _located(path, error.problems) from None


def write_instance(instance: Instance, path: PathLike) -> None:
    """Write an instance as JSON, in the oldest version that can hold it."""
    document, units = instance.to_dict(), plain(instance.units)
    if instance.units.first_project != 1:
        document |= {"version": 3, "units": units}
    elif instance.units != Units():
        del units["first_project"]
        document |= {"version": 2, "units": units}
    _dump(path, "skillevo-instance", document)


def read_plan(path: PathLike) -> Plan:
    """Read a plan. Only its form is examined here; ``check`` does the rest.

    Parameters
    ----------
    path
        A JSON file, as ``write_plan`` writes it.

    Returns
    -------
    Plan

    Raises
    ------
    InputError
        Listing every problem, each with its place.
    """
    schema = Schema()
    fields = ("projects_to_target", "cost", "direction", "projects")
    top = schema.record(_load(path, read_text(path), "skillevo-plan"), (), fields)

    def number(owner: Any, at: tuple, whole: bool = True) -> Any:
        value = owner.get(at[-1], 0)
        sound = schema.number(value, at, f"the {at[-1]}", -_HUGE, _HUGE, whole=whole)
        return int(value) if sound and whole else value

    def names(owner: Any, at: tuple, what: str) -> Any:
        for name, value in schema.mapping(owner.get(at[-1], {}), at).items():
            schema.name(name, at, "worker")
            schema.name(value, (*at, name), what)
        return owner.get(at[-1])

    def activity(entry: Any, at: tuple) -> ScheduledActivity:
        item = schema.record(entry, at, ("activity", "start", "finish", "crew"))
        name = item.get("activity", "missing")
        schema.name(name, (*at, "activity"), "activity")
        times = number(item, (*at, "start")), number(item, (*at, "finish"))
        return ScheduledActivity(name, *times, names(item, (*at, "crew"), "skill"))

    plan = Plan(
        number(top, ("projects_to_target",)),
        number(top, ("cost",), whole=False),
        names(top, ("direction",), "target"),
        [
            [activity(entry, at) for at, entry in schema.entries(schedule, place, MOST_ACTIVITIES)]
            for place, schedule in schema.items(top, ("projects",), MOST_PROJECTS)
        ],
    )
    if schema.problems:
        raise _located(path, schema.problems)
    return plan


def write_plan(plan: Plan, path: PathLike) -> None:
    """Write a plan as JSON.

    Parameters
    ----------
    plan, path
        The plan, and the file to make or replace.

    Raises
    ------
    InputError
        If the file would be too large to read back.
    """
    _dump(path, "skillevo-plan", plain(plan))


def _located(path: PathLike, problems: Iterable[Fault]) -> InputError:
    return InputError(
        replace(p, place=f"{path}, {path_text(p.path)}" if p.path else str(path)) for p in problems
    )


def _load(path: PathLike, text: str, kind: str) -> dict[str, Any]:
    _require_limits(path, text)
    try:
        document = json.loads(text, object_pairs_hook=_object, parse_int=_integer)
    except json.JSONDecodeError as error:
        place = f"{path}, line {error.lineno}, column {error.colno}"
        ended = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the file is cut off" if ended else f"not valid JSON, or cut off: {error.msg}"
        raise InputError(f"{place}: {cause}") from None
    if not isinstance(document, dict) or document.pop("format", None) != kind:
        raise InputError(f'{path}: expected a JSON object with "format": "{kind}"')
    version = document.pop("version", None)
    if version not in range(1, NEWEST[kind] + 1) or isinstance(version, bool):
        raise InputError(f"{path}: format {unreadable_version(version, NEWEST[kind])}")
    return document


def _require_limits(path: PathLike, text: str) -> None:
    if sum(map(text.count, ",[{")) > MOST_VALUES:
        raise InputError(f"{path}: has more than the limit of {MOST_VALUES:,} values")
    unescaped = text.replace("\\\\", "").replace('\\"', "")
    outside = np.frombuffer(
        re.sub('"[^"]*"', "", unescaped, count=2 * MOST_VALUES).encode(errors="replace"), np.uint8
    )
    brackets = outside[np.isin(outside, list(b"[]{}"))]
    if np.where(np.isin(brackets, list(b"[{")), 1, -1).cumsum().max(initial=0) > DEEPEST:
        raise InputError(f"{path}: is nested deeper than the limit of {DEEPEST} levels")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) == len(pairs):
        return fields
    repeating = Repeating(fields)
    repeating.repeated = [
        key for key, count in Counter(key for key, _ in pairs).items() if count > 1
    ]
    return repeating


def _integer(digits: str) -> float:
    return int(digits) if len(digits) < 30 else float(digits)


def _dump(path: PathLike, kind: str, document: dict[str, Any]) -> None:
    text = _layout({"format": kind, "version": 1, **document}) + "\n"
    require_size(path, len(text.encode()))
    _require_limits(path, text)
    write_text(path, text)


def _layout(value: Any, indent: str = "") -> str:
    """JSON with one worker, target or activity to a line."""
    if not _has_records(value):
        return json.dumps(value, ensure_ascii=False, allow_nan=False)
    inner = indent + " "
    if isinstance(value, dict):
        lines = [f"{inner}{json.dumps(key)}: {_layout(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    return "[\n" + ",\n".join(inner + _layout(item, inner) for item in value) + f"\n{indent}]"


def _has_records(value: Any) -> bool:
    if isinstance(value, dict):
        return any(map(_has_records, value.values()))
    return isinstance(value, list) and any(isinstance(item, dict | list) for item in value)
