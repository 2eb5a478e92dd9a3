"""Recognise the page-sized shape that many programs put behind a drawing."""

from collections.abc import Sequence

import shapely

from ...diagnostics import diagnostic
from ...geometry.paths import Paths
from ..artwork import Paint, PaintedPath
from .canvas import Canvas
from .compositing import dark_stroke
from .fill_rules import filled, rings_of, subpaths


def covers_page(shape: PaintedPath, shapes: Sequence[PaintedPath], canvas: Canvas) -> bool:
    """Whether it is one outline around 90% of the page or, without a page, of all the `shapes`."""
    if len(shape.paths) > 1:
        return False
    corners = canvas.artwork.page
    if corners is None:
        corners = Paths.join([each.paths for each in shapes]).bounds()
    page = shapely.box(*corners.ravel())
    area = filled(rings_of(subpaths(shape, canvas)), shape.even_odd)
    return bool(shapely.intersection(area, page).area >= 0.9 * page.area)


def without_backdrop(canvas: Canvas) -> Sequence[PaintedPath]:
    """The drawing's shapes, less a white page behind them or a dark one behind light lines."""
    shapes = canvas.artwork.shapes
    while len(shapes) > 1:
        back, front = shapes[0], shapes[1:]
        paint = back.fill or back.stroke or Paint()
        lit = any(each.stroke and each.stroke.lightness >= 0.5 for each in front)
        dark = back.fill and paint.lightness < 0.35 and lit and not any(e.fill for e in front)
        white = paint.white and not dark_stroke(back)
        if not (dark or white) or not covers_page(back, shapes, canvas):
            break
        if dark:
            text = "{file} has a dark backdrop behind light lines, which is left out."
            canvas.warnings.append(diagnostic("dark-backdrop", None, text))
        shapes = front
    return shapes
