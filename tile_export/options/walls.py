"""Read a room's walls as people type them: right 3m, up 2m, left 3m."""

import re

from .. import limits
from ..diagnostics import did_you_mean
from ..geometry.units import MM_PER_UNIT
from ..shape.walls import DIRECTIONS, PREFIX, Wall, Walls
from . import units

_DIRECTION = re.compile(f"({'|'.join(DIRECTIONS)})")
_EXAMPLE = f'Write the walls like "{PREFIX}right 3m, up 2m, left 3m"'


def _wall(number: int, direction: str, amount: str) -> Wall:
    try:
        length = units.length(amount)
    except ValueError as fault:
        # A misspelt direction is left among the words of the length before it.
        if stray := re.search(r"\d.*?[\s,;]+([a-z]+)[\s:=]*\d", amount):
            raise ValueError(
                f"'{stray[1]}' follows wall {number}, and the directions are "
                f"{', '.join(DIRECTIONS)}.{did_you_mean(stray[1], DIRECTIONS)}"
            ) from None
        raise ValueError(f"in wall {number}, {fault}") from None
    if not limits.SHORTEST_SIDE <= length <= limits.LONGEST_SIDE:
        raise ValueError(
            f"give wall {number} a length from {limits.SHORTEST_SIDE:g}mm to "
            f"{limits.LONGEST_SIDE:g}mm"
        )
    unit = units.unit_of(amount) or "mm"
    # A correction is seldom a round number of feet.
    return Wall(direction, length, "in" if unit == "ft" else unit)


def _refuse_forgotten_unit(walls: list[Wall], amounts: list[str]) -> None:
    """A bare number is in mm. Refuse one that would suit the room better in the others' unit."""
    sizes = [MM_PER_UNIT[unit] if unit else None for unit in map(units.unit_of, amounts)]
    if not any(sizes):
        return
    longest, unit = max((wall.length, mm) for wall, mm in zip(walls, sizes, strict=True) if mm)
    for number, (wall, mm) in enumerate(zip(walls, sizes, strict=True), 1):
        # Whether the ratio to the longest wall would be nearer to 1 in that unit.
        if not mm and unit > 1 and wall.length**2 * unit < longest**2:
            raise ValueError(f"wall {number} would be only {wall.length:g}mm long. Give it a unit")


def read_walls(text: str) -> Walls:
    """Parse what follows the prefix. The lengths all follow their directions, or all lead them."""
    words = [word.strip(" \t\r\n,;:=") for word in _DIRECTION.split(text.lower())]
    directions, amounts = words[1::2], words[::2]
    if not directions or (amounts[0] and amounts[-1]):
        raise ValueError(f"each wall is one of {', '.join(DIRECTIONS)}, and a length. {_EXAMPLE}")
    if len(directions) > limits.WALLS:
        raise ValueError(f"the limit is {limits.WALLS} walls. Draw the room as an SVG or DXF file")
    amounts = amounts[:-1] if amounts[0] else amounts[1:]
    walls = [_wall(index + 1, each, amounts[index]) for index, each in enumerate(directions)]
    _refuse_forgotten_unit(walls, amounts)
    return Walls(tuple(walls))
