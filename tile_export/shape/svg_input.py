"""A user's own edge curve or sheet outline, from an SVG file."""

import io
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, tostring

import numpy as np
import shapely
import svgelements as svg

from .. import limits
from ..errors import RequestError
from ..paths import CONTROL, ON, START, Paths
from ..textfile import read_text
from .geometry import to_polygons
from .sheet import Sheet
from .svg_tree import read_tree

_MM = {"mm": 1.0, "cm": 10.0, "in": 25.4, "pt": 25.4 / 72, "pc": 25.4 / 6, "q": 0.25}
_PIXEL = 25.4 / 96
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


def _scale(root: Element, pixel: float) -> tuple[float, float, bool]:
    """The mm in a user unit along x and y, and whether the file states a physical size."""
    box = [float(part) for part in root.get("viewBox", "").replace(",", " ").split()]
    if box and (len(box) != 4 or not min(box[2:]) > 0):
        raise ValueError("its viewBox is not a rectangle. Set the page size and save it again")
    scales, physical = [], False
    for name, units in zip(("width", "height"), box[2:], strict=False):
        if side := re.fullmatch(
            r"([\d.e+-]+) *(mm|cm|in|pt|pc|q|px|)", root.get(name, "").strip().lower()
        ):
            scales.append(float(side[1]) * _MM.get(side[2], pixel) / units)
            physical |= side[2] in _MM
    if len(scales) == 2 and root.get("preserveAspectRatio", "").strip() == "none":
        return scales[0], scales[1], physical
    choose = max if "slice" in root.get("preserveAspectRatio", "") else min
    scale = choose(scales, default=pixel)
    return scale, scale, physical


def _controls(segment: Any) -> list[Any]:
    """What a segment adds to a path: an end, or two controls and an end for each cubic."""
    if isinstance(segment, svg.QuadraticBezier):
        start, control, end = segment
        return [start + (control - start) * (2 / 3), end + (control - end) * (2 / 3), end]
    if isinstance(segment, svg.CubicBezier):
        return list(segment)[1:]
    if isinstance(segment, svg.Arc) and segment.sweep:
        cubics = segment.as_cubic_curves(math.ceil(abs(segment.sweep) / math.radians(15) - 1e-6))
        return [point for cubic in cubics for point in list(cubic)[1:]]
    return [segment.end]


def _outlines(shape: Any) -> list[Paths]:
    """A shape's subpaths. Arcs become cubics before the transform, which may skew them."""
    points: list[Any] = []
    kinds: list[int] = []
    closed = False
    for segment in shape.segments(transformed=False):
        if isinstance(segment, svg.Move) or closed:
            points.append(segment.end if isinstance(segment, svg.Move) else segment.start)
            kinds.append(START)
        closed = isinstance(segment, svg.Close)
        added = [] if isinstance(segment, svg.Move) else _controls(segment)
        if any(point != points[-1] for point in added):
            points += added
            kinds += [ON] if len(added) == 1 else [CONTROL, CONTROL, ON] * (len(added) // 3)
    m = shape.transform
    xy = np.array([(point.x, point.y) for point in points], dtype=float).reshape(-1, 2)
    paths = Paths(xy @ [[m.a, m.b], [m.c, m.d]] + [m.e, m.f], np.array(kinds, dtype=np.uint8))
    return [path for path in paths.each() if np.ptp(path.points, axis=0).any()]


def _is_backdrop(shape: Any, page: list[float]) -> bool:
    """Figma puts a white rectangle behind whatever is exported from a frame."""
    unstroked = shape.stroke is None or shape.stroke.value is None
    return bool(
        unstroked
        and shape.fill == "white"
        and len(shape.segments()) <= 6
        and np.allclose(np.diff(np.reshape(shape.bbox() or [0] * 4, (2, 2)), axis=0), page)
    )


def _shapes(root: Element) -> Iterator[Any]:
    document = svg.SVG.parse(io.BytesIO(tostring(root)), reify=False, ppi=96, on_error="raise")
    for shape in document.elements() if document is not None else ():
        if isinstance(shape, svg.Shape) and shape.values.get("visibility") not in (
            "hidden",
            "collapse",
        ):
            yield shape


def _read(text: str, most_segments: int) -> tuple[list[Paths], list[str]]:
    """The visible outlines, in mm with y up, and notes on how their size was read."""
    root, notes = read_tree(text), []
    illustrator = "Generator: Adobe Illustrator" in text[:1000]
    x_scale, y_scale, physical = _scale(root, _MM["pt"] if illustrator else _PIXEL)
    if illustrator and not physical:
        notes.append("has no physical units, so it is read at Illustrator's 72 pixels an inch")
    if any("clip-path" in e.attrib or "mask" in e.attrib for e in root.iter()):
        notes.append("has clipping paths or masks, which are not applied")
    box = root.attrib.pop("viewBox", "").replace(",", " ").split()
    if box:
        root.attrib.update(width=box[2], height=box[3])
    numbers = sum(
        len(re.findall(r"\d+\.?\d*", e.get("d", e.get("points", "")))) for e in root.iter()
    )
    too_many = ValueError(f"it has more than the limit of {most_segments:,} segments. Simplify it")
    if numbers > 7 * limits.SHEET_SEGMENTS:
        raise too_many

    try:
        shapes = list(_shapes(root))
        page = [float(side) for side in box[2:]]
        front = [shape for shape in shapes if not (page and _is_backdrop(shape, page))] or shapes
        found = [(shape, _outlines(shape)) for shape in front]
    except (ValueError, TypeError, AttributeError, IndexError, ArithmeticError):
        raise ValueError("a shape in it is malformed. Save it again as plain SVG") from None
    for shape, outlines in found:
        if outlines and "data-text" in shape.values:
            raise ValueError(
                f"it has text ({shape.values['data-text']!r}) that is not converted to paths. "
                "Delete it, or use Object to Path, Create Outlines or Outline Stroke"
            )
        if "data-scaled-symbol" in shape.values:
            raise ValueError("it uses a symbol with a scale of its own. Unlink the symbol")
    paths = [p.transformed(np.diag([x_scale, -y_scale])) for _, each in found for p in each]
    if not paths:
        raise ValueError("it has no path or shape to use. Draw one; images do not count")
    if sum(int((path.kinds == ON).sum()) for path in paths) > most_segments:
        raise too_many
    if not all((abs(path.points) < 1e9).all() for path in paths):
        raise ValueError("its coordinates are too large. Scale it down")
    return paths, notes


def read_curve(file: Path) -> Paths:
    """The file's one open path, moved, turned and scaled to run from (0, 0) to (1, 0)."""
    with _naming(option := f"--curve {file}"):
        paths, _ = _read(read_text(file, limits.SVG_BYTES, option), limits.CURVE_SEGMENTS)
        if len(paths) > 1:
            raise ValueError(
                f"it has {len(paths)} paths, and an edge is one open path. Join them, or keep one"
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
        paths, notes = _read(read_text(file, limits.SVG_BYTES, option), limits.SHEET_SEGMENTS)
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
