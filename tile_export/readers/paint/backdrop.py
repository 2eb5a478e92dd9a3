"""Recognise the page-sized shape that many programs put behind a drawing."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from ...diagnostics import diagnostic
from ...geometry.plane import Floats
from ..artwork import Artwork, Paint, PaintedPath, all_paths
from .canvas import Canvas
from .fill_rules import filled, rings_of


def covers_page(shape: PaintedPath, shapes: Sequence[PaintedPath], page: Floats | None) -> bool:
    """Whether it is one outline around 90% of the page or, without a page, of all the `shapes`."""
    if len(shape.paths) > 1:
        return False
    box = shapely.box(*(all_paths(shapes).bounds() if page is None else page).ravel())
    rough = shape.paths.flattened(np.ptp(shape.paths.points, axis=0).max() / 1000)
    area = filled(rings_of(rough), shape.even_odd)
    return bool(shapely.intersection(area, box).area >= 0.9 * box.area)


def _is_white(shape: PaintedPath) -> bool:
    return all(paint.white for paint in shape.paints)


def _bleeds(shape: PaintedPath, page: Floats | None) -> bool:
    """Whether it is a fill that runs well past the page on all sides."""
    if not shape.fill or shape.clips or page is None:
        return False
    return bool(((shape.paths.bounds() - page) * [[-1], [1]] > 0.02 * np.ptp(page, axis=0)).all())


def _is_behind_light_lines(back: PaintedPath, front: Sequence[PaintedPath]) -> bool:
    if not back.fill or back.fill.lightness >= 0.35 or any(each.fill for each in front):
        return False
    return any(each.stroke and each.stroke.lightness >= 0.5 for each in front)


def without_backdrop(artwork: Artwork) -> Sequence[PaintedPath]:
    """The drawing's shapes, less those that only colour the page behind them.

    A backdrop is white, or runs past the page on all sides, or is dark behind light lines.
    """
    shapes, page = artwork.shapes, artwork.page
    while len(shapes) > 1:
        back, front = shapes[0], shapes[1:]
        likely = _is_white(back) or _bleeds(back, page) or _is_behind_light_lines(back, front)
        if not likely or not covers_page(back, shapes, page):
            break
        shapes = front
    return shapes


def _without_highlights(shapes: Sequence[PaintedPath]) -> Sequence[PaintedPath]:
    """Translucent white only lightens what is below it, unless the drawing has no other paint."""
    kept = []
    for shape in shapes:
        fill, stroke = (None if p and p.highlight else p for p in (shape.fill, shape.stroke))
        if fill is shape.fill and stroke is shape.stroke:
            kept.append(shape)
        elif fill or stroke:
            kept.append(replace(shape, fill=fill, stroke=stroke))
    return kept or shapes


def as_on_white(canvas: Canvas) -> Sequence[PaintedPath]:
    """The shapes in front of the backdrop, recoloured so that white is their background.

    On a coloured backdrop, white shows and the backdrop's own colour does not. A drawing that is
    all white is meant for such a backdrop.
    """
    front = without_backdrop(canvas.artwork)
    backdrop = canvas.artwork.shapes[: -len(front)]
    for back in backdrop:
        if not _is_white(back):
            text = "{file} has a coloured backdrop ({shape}), which is left out."
            canvas.warnings.append(diagnostic("backdrop-left-out", None, text, shape=back.name))
    shapes = _without_highlights(front)
    behind = backdrop[-1].fill if backdrop else None
    if behind is None or behind.white:
        if not all(map(_is_white, shapes)):
            return shapes
        behind = None

    def swapped(fill: Paint | None) -> Paint | None:
        if fill and fill == behind:
            return Paint(1, 1, 1)
        return Paint() if fill and fill.white else fill

    return [replace(shape, fill=swapped(shape.fill)) for shape in shapes]
