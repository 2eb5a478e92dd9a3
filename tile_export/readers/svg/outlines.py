"""The visible outlines of an SVG file, at their physical size. Faults raise ValueError."""

import io
import math
import re
from xml.etree.ElementTree import Element, tostring

import numpy as np
import svgelements as svg

from ...geometry.paths import CONTROL, ON, START, Paths
from .tree import read_tree

_MM = {"mm": 1.0, "cm": 10.0, "in": 25.4, "pt": 25.4 / 72, "pc": 25.4 / 6, "q": 0.25}
_PIXEL = 25.4 / 96
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"


def _view_box(root: Element) -> list[float]:
    words = root.get("viewBox", "").replace(",", " ").split()
    box = [float(word) for word in words if re.fullmatch(_NUMBER, word.lower())]
    if words and (len(box) != 4 or not min(box[2:]) > 0):
        raise ValueError("its viewBox is not a rectangle. Set the page size and save it again")
    return box


def _scale(root: Element, pixel: float) -> tuple[float, float, bool]:
    """The mm in a user unit along x and y, and whether the file states a physical size."""
    scales, physical = [], False
    for name, units in zip(("width", "height"), _view_box(root)[2:], strict=False):
        text = root.get(name, "auto").strip().lower()
        side = re.fullmatch(rf"({_NUMBER}) *({'|'.join(_MM)}|px|)", text)
        if not side and text != "auto" and not text.endswith("%"):
            raise ValueError(f"its {name}, {text[:20]!r}, is not a size. Save it in mm")
        if side:
            scales.append(float(side[1]) * _MM.get(side[2], pixel) / units)
            physical |= side[2] in _MM
    if len(scales) == 2 and root.get("preserveAspectRatio", "").strip() == "none":
        return scales[0], scales[1], physical
    choose = max if "slice" in root.get("preserveAspectRatio", "") else min
    scale = choose(scales, default=pixel)
    return scale, scale, physical


def _controls(segment: svg.PathSegment) -> list[svg.Point]:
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


def _outlines(shape: svg.Shape) -> list[Paths]:
    """A shape's subpaths. Arcs become cubics before the transform, which may skew them."""
    points: list[svg.Point] = []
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


def _unpainted(paint: svg.Color | None) -> bool:
    return paint is None or paint.value is None


def _without_backdrop(shapes: list[svg.Shape], page: list[float]) -> list[svg.Shape]:
    """Figma puts a white rectangle behind an exported frame, and Illustrator an unpainted one."""

    def blank(shape: svg.Shape) -> bool:
        return _unpainted(shape.stroke) and (_unpainted(shape.fill) or shape.fill == "white")

    def fills_page(shape: svg.Shape) -> bool:
        corners = np.reshape(shape.bbox() or [0] * 4, (2, 2))
        return len(shape.segments()) <= 6 and np.allclose(corners[1] - corners[0], page)

    if not page or all(map(blank, shapes)):
        return shapes
    return [shape for shape in shapes if not (blank(shape) and fills_page(shape))]


def _visible(root: Element) -> tuple[list[tuple[svg.Shape, list[Paths]]], bool]:
    """Each shape that shows, with its outlines in user units; and whether there was a backdrop."""
    page = _view_box(root)[2:]
    if page:
        del root.attrib["viewBox"]
        root.attrib.update(width=str(page[0]), height=str(page[1]))
    try:
        document = svg.SVG.parse(io.BytesIO(tostring(root)), reify=False, ppi=96, on_error="raise")
        shapes = [
            shape
            for shape in (document.elements() if document is not None else ())
            if isinstance(shape, svg.Shape)
            and shape.values.get("visibility") not in ("hidden", "collapse")
        ]
        front = _without_backdrop(shapes, page)
        return [(shape, _outlines(shape)) for shape in front], len(front) < len(shapes)
    except (ValueError, TypeError, AttributeError, IndexError, ArithmeticError):
        raise ValueError("a shape in it is malformed. Save it again as plain SVG") from None


def read_outlines(text: str) -> tuple[list[Paths], list[str]]:
    """The visible outlines, in mm with y up, and notes on how they were read."""
    root = read_tree(text)
    illustrator = "Generator: Adobe Illustrator" in text[:1000]
    x_scale, y_scale, physical = _scale(root, _MM["pt"] if illustrator else _PIXEL)
    found, backdrop = _visible(root)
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
    if not all((abs(path.points) < 1e9).all() for path in paths):
        raise ValueError("its coordinates are too large. Scale it down")
    masked = any("clip-path" in each.attrib or "mask" in each.attrib for each in root.iter())
    notes = {
        "has no units, so it is read at Illustrator's 72 dpi": illustrator and not physical,
        "has a blank rectangle behind its page, which is left out": backdrop,
        "has clipping paths or masks, which are not applied": masked,
    }
    return paths, [note for note, applies in notes.items() if applies]
