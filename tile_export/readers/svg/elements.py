"""The paths of one element, in its own user units."""

import cmath
import math
import re
from itertools import islice

import svgelements as svg

from ... import limits
from ...geometry.paths import Paths
from ..artwork import PathBuilder
from .lengths import NUMBER, Viewport
from .styles import Style

SHAPES = {"path", "rect", "circle", "ellipse", "line", "polyline", "polygon"}
# How many numbers a segment takes, for the path commands where that is not 2.
_NUMBERS = {"a": 7, "c": 6, "q": 4, "s": 4, "h": 1, "v": 1}


def _data(tag: str, style: Style) -> str:
    if tag == "path":
        data = style.get("d", "none")
        return "" if data == "none" else data.removeprefix("path(").strip("\"') ")
    points = style.get("points", "").strip() if tag.startswith("poly") else ""
    closing = "Z" if tag == "polygon" else ""
    return f"M{points}{closing}" if points else ""


def count_segments(tag: str, style: Style) -> int:
    """An estimate from the path's text, which is far quicker than parsing it."""
    commands = re.finditer(r"(?i)([achlmqstvz])([^achlmqstvz]*)", _data(tag, style))
    return sum(
        max(1, len(re.findall(r"\d*\.\d+|\d+", found[2])) // _NUMBERS.get(found[1].lower(), 2))
        for found in islice(commands, limits.DRAWING_SEGMENTS + 1)
    )


def _arc(builder: PathBuilder, arc: svg.Arc) -> None:
    start, end, centre, sweep = complex(arc.start), complex(arc.end), complex(arc.center), arc.sweep
    # A half turn's centre comes from the square root of nearly nothing, which magnifies noise.
    if abs(abs(sweep) - math.pi) < 1e-6:
        centre, sweep = (start + end) / 2, math.copysign(math.pi, sweep)
    along = cmath.rect(1, arc.get_rotation())
    builder.arc(centre, (arc.rx * along, arc.ry * along * 1j), sweep, end)


def _path(builder: PathBuilder, data: str) -> None:
    if not re.search(NUMBER, data):
        return
    if re.search(r"[^\s\d.,+\-eachlmqstvz]", data, re.IGNORECASE) or data.strip()[:1] not in "Mm":
        raise ValueError("its path data cannot be read")
    path, closed = svg.Path(), False
    path.parse(data)
    for segment in path:
        end = complex(segment.end)
        if closed and not isinstance(segment, svg.Move):
            builder.move(complex(segment.start))
        closed = isinstance(segment, svg.Close)
        if isinstance(segment, svg.Move):
            builder.move(end)
        elif isinstance(segment, svg.QuadraticBezier):
            builder.quadratic(complex(segment.control), end)
        elif isinstance(segment, svg.CubicBezier):
            builder.cubic(complex(segment.control1), complex(segment.control2), end)
        elif isinstance(segment, svg.Arc) and segment.sweep and segment.rx and segment.ry:
            _arc(builder, segment)
        else:
            builder.line(end)


def _radii(style: Style, box: Viewport) -> tuple[float, float]:
    """The radii rx and ry. One that is left out equals the other."""
    given = [
        abs(box.length(style[name], name[1]))
        for name in ("rx", "ry")
        if style.get(name, "auto") != "auto"
    ]
    return (given[0], given[-1]) if given else (0.0, 0.0)


def _rectangle(builder: PathBuilder, corner: complex, size: complex, rx: float, ry: float) -> None:
    width, height = size.real, size.imag
    rx, ry = (min(rx, width / 2), min(ry, height / 2)) if rx and ry else (0, 0)
    builder.move(corner + rx)
    # Each corner, with the way into it and the way out of it.
    for at, into, out in (
        (corner + width, rx, ry * 1j),
        (corner + width + height * 1j, ry * 1j, -rx),
        (corner + height * 1j, -rx, -ry * 1j),
        (corner, -ry * 1j, rx),
    ):
        builder.line(at - into)
        if rx:
            builder.arc(at - into + out, (rx, ry * 1j), math.pi / 2, at + out)


def paths_of(tag: str, style: Style, box: Viewport) -> Paths:
    def length(name: str, axis: str = "") -> float:
        text = style.get(name, "auto")
        return 0.0 if text == "auto" else box.length(text, axis)

    def point(x: str, y: str) -> complex:
        return complex(length(x, "x"), length(y, "y"))

    builder = PathBuilder()
    if tag == "rect":
        size = point("width", "height")
        if min(size.real, size.imag) > 0:
            _rectangle(builder, point("x", "y"), size, *_radii(style, box))
    elif tag in ("circle", "ellipse"):
        rx, ry = (length("r"),) * 2 if tag == "circle" else _radii(style, box)
        if min(rx, ry) > 0:
            centre = point("cx", "cy")
            builder.move(centre + rx)
            builder.arc(centre, (rx, ry * 1j), math.tau, centre + rx)
    elif tag == "line":
        builder.move(point("x1", "y1"))
        builder.line(point("x2", "y2"))
    else:
        _path(builder, _data(tag, style))
    return builder.paths()
