"""A user's own edge curve or sheet outline, from an SVG file."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import shapely

from .. import limits
from ..errors import RequestError
from ..geometry.paths import ON, Paths
from ..geometry.polygons import to_polygons
from ..shape.sheet import Sheet
from .svg.outlines import read_outlines
from .textfile import read_text

# Ends this close, in mm, count as meeting.
_MEETING = 0.01


@contextmanager
def _naming(option: str) -> Iterator[None]:
    try:
        yield
    except RequestError:
        raise
    except ValueError as fault:
        raise RequestError(f"{option}: {fault}.") from None


def read_curve(file: Path) -> Paths:
    """The file's one open path, moved, turned and scaled to run from (0, 0) to (1, 0)."""
    with _naming(option := f"--curve {file}"):
        paths, _ = read_outlines(read_text(file, limits.SVG_BYTES, option))
        if len(paths) > 1:
            raise ValueError(
                f"it has {len(paths)} paths, and an edge is one open path. Join them, or keep one"
            )
        if (paths[0].kinds == ON).sum() > limits.CURVE_SEGMENTS:
            raise ValueError(
                f"it has more than the limit of {limits.CURVE_SEGMENTS} segments. Simplify it"
            )
        points = (paths[0].points - paths[0].points[0]) @ [1, 1j]
        if abs(points[-1]) < 1e-3 * abs(points).max():
            raise ValueError("its path is closed, and an edge is one open path. Draw a single line")
        points = np.round(points / points[-1], 9)
        return Paths(np.stack([points.real, points.imag], axis=1), paths[0].kinds)


def _closed(path: Paths) -> Paths:
    if (gap := math.dist(path.points[0], path.points[-1])) > _MEETING:
        raise ValueError(f"it has an open outline, whose ends are {gap:.3g} mm apart. Close it")
    path.points[-1] = path.points[0]
    flat = path.flattened(_MEETING)
    if len(flat.points) < 4 or not shapely.is_valid(to_polygons(flat)[0]):
        raise ValueError("an outline in it crosses itself. Use Union or Unite on it, or redraw it")
    return path


def _distinct(rings: list[Paths]) -> list[Paths]:
    """A shape that is both filled and stroked may be saved twice, and is no hole in itself."""
    shapes = to_polygons(Paths.join(rings).flattened(_MEETING))
    first, second = shapely.STRtree(shapes).query(shapes)
    boxes = shapely.bounds(shapes)
    alike = (first < second) & (abs(boxes[first] - boxes[second]).max(axis=1) < 3 * _MEETING)
    first, second = first[alike], second[alike]
    differ = shapely.area(shapely.symmetric_difference(shapes[first], shapes[second]))
    repeats = set(second[differ < 3 * _MEETING * shapely.length(shapes[first])].tolist())
    return [ring for number, ring in enumerate(rings) if number not in repeats]


def read_sheet(file: Path) -> tuple[Sheet, list[str]]:
    """The file's closed outlines at their physical size, and any warnings about them."""
    with _naming(option := f"--clip {file}"):
        paths, notes = read_outlines(read_text(file, limits.SVG_BYTES, option))
        if len(paths) > limits.SHEET_OUTLINES:
            raise ValueError(
                f"it has more than the limit of {limits.SHEET_OUTLINES:,} outlines. Simplify it"
            )
        sheet = Sheet.around(Paths.join(_distinct([_closed(path) for path in paths])))
        sides = (sheet.width, sheet.height)
        if min(sides) < limits.SHORTEST_SIDE or max(sides) > limits.LONGEST_SIDE:
            raise ValueError(f"it measures {sides[0]:g} x {sides[1]:g} mm. Check the file's units")
        return sheet, [
            f"{file.name} {note}. The sheet is {sides[0]:.1f} x {sides[1]:.1f} mm."
            for note in notes
        ]
