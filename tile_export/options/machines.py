"""What each cutter's program needs of a file. Each is a TOML file beside the templates."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ..geometry.plane import Size
from . import units

# A wheel holds the templates inside the package, and a checkout beside it.
_PACKAGE = Path(__file__).parents[1]
FOLDER = (
    _PACKAGE / "templates" if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent / "templates"
)
MACHINES = {path.stem: path for path in sorted(FOLDER.glob("machines/*.toml"))}


@dataclass(frozen=True)
class Machine:
    title: str
    #: Options by name, with their values as in a job file.
    settings: Mapping[str, object]
    #: The settings by which its program tells cutting from marking, and which must so be kept.
    fixed: tuple[str, ...]
    #: What to do in its program, by the case in which it applies. See `plan/advice.py`.
    advice: Mapping[str, str]
    #: Whether its program can be made to cut in the file's order.
    keeps_order: bool
    #: The colour of holes, for a program that keeps an order only between colours.
    hole_stroke: str | None
    #: The width and depth that its head covers, where all of its models agree.
    reach: Size | None


@cache
def machine(name: str) -> Machine:
    table = tomllib.loads(MACHINES[name].read_text(encoding="utf-8"))
    return Machine(
        table["title"],
        {key.replace("-", "_"): value for key, value in table["options"].items()},
        tuple(key.replace("-", "_") for key in table.get("fixed", ())),
        table["advice"],
        table.get("keeps-order", True),
        table.get("hole-stroke"),
        units.size(table["reach"]) if "reach" in table else None,
    )
