"""The record, beside some results, of the world that they were computed in."""

import json
from dataclasses import asdict
from pathlib import Path

from skillevo.experiments.world import SMALL_CREWS, World
from skillevo.files.atomic import write_text
from skillevo.files.text import read_text
from skillevo.model.errors import InputError

_NAME = "world.json"


def write_world(world: World, folder: Path) -> None:
    """Record a world in a folder of results."""
    write_text(folder / _NAME, json.dumps(asdict(world), indent=1) + "\n")


def read_world(folder: Path) -> World:
    """The world of a folder of results. Those without a record are from the small crews' world."""
    path = folder / _NAME
    if not path.is_file():
        return SMALL_CREWS
    text = read_text(path)
    try:
        return World(**json.loads(text))
    except (TypeError, ValueError) as error:
        raise InputError(f"{path}: is not a record of a world: {error}") from None
