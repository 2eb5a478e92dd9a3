"""A room as it is measured: a walk along its walls. Lengths are in mm, and y is up."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from .. import limits
from ..diagnostics import Diagnostic, Dimensions, Length, Refusal, Remedy, diagnostic, use
from ..geometry.paths import Paths
from ..geometry.plane import Floats, Size
from ..geometry.units import MM_PER_UNIT
from .sheet_outline import SheetOutline

#: Opens a sheet that is given as walls.
PREFIX = "walls:"
DIRECTIONS = {"right": (1, 0), "up": (0, 1), "left": (-1, 0), "down": (0, -1)}

# A last wall that is out of square by less than this slope, or by less than this share of the
# room's length, is taken for a slip of the tape.
_SLIP_SLOPE, _SLIP_SHARE = math.tan(math.radians(5)), 0.01


@dataclass(frozen=True)
class Wall:
    #: One of DIRECTIONS.
    direction: str
    length: float
    #: The unit in which it was measured, one of MM_PER_UNIT. `length` is in mm all the same.
    unit: str = field(default="mm", compare=False)


@dataclass(frozen=True)
class Walls:
    """The measured walls, in order. One more runs straight back to the start, if need be."""

    measured: tuple[Wall, ...]

    def __str__(self) -> str:
        return PREFIX + ", ".join(f"{w.direction} {w.length:.12g}mm" for w in self.measured)

    @property
    def corners(self) -> Floats:
        """The start, at the origin, and then the end of each measured wall."""
        steps = [np.multiply(DIRECTIONS[wall.direction], wall.length) for wall in self.measured]
        return np.asarray(np.cumsum([(0.0, 0.0), *steps], axis=0).round(6))

    @property
    def size(self) -> Size:
        width, height = np.ptp(self.corners, axis=0).round(6).tolist()
        return width, height


def _ring(walls: Walls) -> Floats:
    """The corners, ending at the start."""
    corners = walls.corners
    return np.r_[corners, corners[:1]] if corners[-1].any() else corners


def _first_crossing(walls: Walls) -> tuple[int, int] | None:
    """The first wall to meet an earlier one away from their corner, and that earlier one."""
    ring = _ring(walls)
    lines = np.asarray(shapely.linestrings(np.stack([ring[:-1], ring[1:]], axis=1)))
    later, earlier = np.tril_indices(len(lines), -1)
    shared = shapely.intersection(lines[later], lines[earlier])
    neighbours = np.isin(later - earlier, (1, len(lines) - 1))
    crossing = np.flatnonzero(
        np.where(neighbours, shapely.length(shared), ~shapely.is_empty(shared))
    )
    return (int(later[crossing[0]]), int(earlier[crossing[0]])) if len(crossing) else None


def _slip(walls: Walls) -> Floats:
    """How far the walk ends from its start in x and y, where that is little enough for a slip."""
    miss = walls.corners[-1]
    most = np.maximum(_SLIP_SLOPE * abs(miss[::-1]), _SLIP_SHARE * max(walls.size))
    return np.where(abs(miss) <= most, miss, 0.0)


def _squared(walls: Walls) -> list[Remedy]:
    """The remedy, if there is one, of taking a slip out of the last wall that runs its way."""
    measured = list(walls.measured)
    for axis, slip in enumerate(_slip(walls).tolist()):
        index = max(i for i, wall in enumerate(measured) if DIRECTIONS[wall.direction][axis])
        wall = measured[index]
        length = wall.length - slip * DIRECTIONS[wall.direction][axis]
        measured[index] = replace(wall, length=round(length, 6))
    mended = Walls(tuple(measured))
    too_short = min(wall.length for wall in measured) < limits.SHORTEST_SIDE
    if too_short or _first_crossing(mended) or _slip(mended).any():
        return []
    words = (f"{w.direction} {w.length / MM_PER_UNIT[w.unit]:.12g}{w.unit}" for w in measured)
    return [use(clip=PREFIX + ", ".join(words))]


def _crossing_refusal(walls: Walls, later: int, earlier: int) -> Refusal:
    def named(index: int) -> Diagnostic:
        if index == len(walls.measured):
            return diagnostic("last-wall", "clip", "the last wall, on its way back to the start,")
        wall = walls.measured[index]
        return diagnostic(
            "wall",
            "clip",
            "wall {number} ({direction} {length:g})",
            number=index + 1,
            direction=wall.direction,
            length=Length(wall.length),
        )

    return Refusal(
        "walls-cross",
        "clip",
        "The walls cross: {later} runs into {earlier}. Check the lengths and directions.",
        *_squared(walls),
        later=named(later),
        earlier=named(earlier),
    )


def _slip_warning(walls: Walls) -> Diagnostic:
    slip, miss = _slip(walls), walls.corners[-1]
    if (slip == miss).all():
        text = "The walls end {slip} from their start."
    else:
        text = "The last wall, back to the start, is {slip} out of square."
    return diagnostic(
        "wall-out-of-square",
        "clip",
        text + " That may be a slip of the tape, so measure again.",
        *_squared(walls),
        slip=Length(math.hypot(*slip)),
    )


def room_outline(walls: Walls) -> tuple[SheetOutline, list[Diagnostic]]:
    """The sheet within the walls, and any warning about it."""
    if not min(walls.size):
        text = "These walls lie in one line. A room needs walls both across and up or down."
        raise Refusal("walls-in-line", "clip", text)
    if max(walls.size) > limits.LONGEST_SIDE:
        text = "These walls span {size}, and the limit for a side is {most}."
        size, most = Dimensions(*walls.size), Length(limits.LONGEST_SIDE)
        raise Refusal("walls-too-long", "clip", text, size=size, most=most)
    if crossing := _first_crossing(walls):
        raise _crossing_refusal(walls, *crossing)
    warnings = [_slip_warning(walls)] if _slip(walls).any() else []
    return SheetOutline.around(Paths.lines([_ring(walls)])), warnings
