"""Recognise the page-sized shape that many programs put behind a drawing."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from ...diagnostics import diagnostic
from ...geometry.paths import Paths
from ..artwork import Paint, PaintedPath
from .canvas import Canvas
from .compositing import dark_stroke
from .fill_rules import filled, rings_of


def covers_page(shape: PaintedPath, shapes: Sequence[PaintedPath], canvas: Canvas) -> bool:
    """Whether it is one outline around 90% of the page or, without a page, of all the `shapes`."""
    if len(shape.paths) > 1:
        return False
    corners = canvas.artwork.page
    if corners is None:
        corners = Paths.join([each.paths for each in shapes]).bounds()
    page = shapely.box(*corners.ravel())
    rough = shape.paths.flattened(np.ptp(shape.paths.points, axis=0).max() / 1000)
    area = filled(rings_of(rough), shape.even_odd)
    return bool(shapely.intersection(area, page).area >= 0.9 * page.area)


def _bleeds(shape: PaintedPath, canvas: Canvas) -> bool:
    """Whether it is a fill that runs well past the page on all sides."""
    if not shape.fill or shape.clips or (page := canvas.artwork.page) is None:
        return False
    return bool(((shape.paths.bounds() - page) * [[-1], [1]] > 0.02 * np.ptp(page, axis=0)).all())


def without_backdrop(canvas: Canvas) -> Sequence[PaintedPath]:
    """The drawing's shapes, less those that only colour the page behind them.

    A backdrop is white, or runs past the page on all sides, or is dark behind light lines.
    """
    shapes = canvas.artwork.shapes
    while len(shapes) > 1:
        back, front = shapes[0], shapes[1:]
        paint = back.fill or back.stroke or Paint()
        white = paint.white and not dark_stroke(back)
        lit = any(each.stroke and each.stroke.lightness >= 0.5 for each in front)
        dark = back.fill and paint.lightness < 0.35 and lit and not any(e.fill for e in front)
        if not (white or dark or _bleeds(back, canvas)) or not covers_page(back, shapes, canvas):
            break
        if not white:
            text = "{file} has a coloured backdrop ({shape}), which is left out."
            canvas.warnings.append(diagnostic("backdrop-left-out", None, text, shape=back.name))
        shapes = front
    return shapes


def as_on_white(
    shapes: Sequence[PaintedPath], backdrop: Sequence[PaintedPath]
) -> Sequence[PaintedPath]:
    """The shapes in front of a backdrop, recoloured so that white is their background.

    On a coloured backdrop, white shows and the backdrop's own colour does not. A drawing that is
    all white is meant for such a backdrop.
    """
    behind = backdrop[-1].fill if backdrop else None
    if behind is None or behind.white:
        paints = (paint for shape in shapes for paint in (shape.fill, shape.stroke) if paint)
        if not all(paint.white for paint in paints):
            return shapes
        behind = None

    def swapped(fill: Paint | None) -> Paint | None:
        if fill and fill == behind:
            return Paint(1, 1, 1)
        return Paint() if fill and fill.white else fill

    return [replace(shape, fill=swapped(shape.fill)) for shape in shapes]
