"""Layers that show what will be on the table, rather than the lines that make it."""

from dataclasses import replace

from ..design.layout import Layout
from ..geometry.drawing import Layer, Mark, Pen
from ..geometry.polygons import Geometries, from_polygons

#: Plywood, its burnt edge, a line that is only marked on it, and the table seen through a gap.
WOOD, EDGE, _SCORE, _GAP = "#e2c79b", "#5e3f22", "#ac8550", "#ffffff"


def line_width(layout: Layout) -> float:
    """A width that shows on a screen, however large the sheet, and leaves small tiles clear."""
    return min(max(layout.paper.size) / 500, layout.shape.edge / 10)


def _with_pen(layer: Layer, name: str, pen: Pen) -> Layer:
    changed = layer.changed(lambda mark: replace(mark, pen=pen))
    return replace(changed, name=name, colour=str(pen.stroke))


def material(areas: Geometries, layout: Layout, filled: bool = True) -> Layer:
    """Under a photo it is not `filled`, and only its edge shows."""
    pen = Pen(EDGE, 0.6 * line_width(layout), WOOD if filled else None)
    return Layer.of("material", WOOD, [Mark(from_polygons(areas), pen)])


def scores(layer: Layer, layout: Layout) -> Layer:
    return _with_pen(layer, "scores", Pen(_SCORE, line_width(layout)))


def gaps(layer: Layer, layout: Layout) -> list[Layer]:
    """Cuts as narrow gaps between burnt edges, so that the pieces are seen to be apart."""
    width = 0.8 * line_width(layout)
    edges = _with_pen(layer, f"{layer.name}-edges", Pen(EDGE, 3 * width))
    return [edges, _with_pen(layer, f"{layer.name}-gaps", Pen(_GAP, 1.7 * width))]
