"""Refuse a drawing that would take too long to paint, before the work starts."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np
import shapely

from ... import limits
from ...diagnostics import Refusal
from ...geometry.plane import Floats, Ints
from ...geometry.polygons import Geometries
from ..artwork import ClipMask, PaintedPath, all_paths
from .canvas import Canvas

_CHUNK, _MOST_NEIGHBOURS = 200, 2_000_000


def _overlapping(geometries: Geometries) -> Iterator[tuple[Ints, Ints]]:
    """The pairs whose boxes overlap, a few at a time, since all of them may not fit in memory."""
    tree = shapely.STRtree(geometries)
    for start in range(0, len(geometries), _CHUNK):
        one, other = tree.query(geometries[start : start + _CHUNK])
        yield start + one, other


def _cross(first: Floats, second: Floats) -> Floats:
    """Whether each of two segments has the ends of the other on either side of it."""
    (a, b), (c, d) = ((each @ [1, 1j]).T for each in (first, second))
    apart = [
        ((q - p).conj() * (r - p)).imag * ((q - p).conj() * (s - p)).imag < 0
        for p, q, r, s in ((a, b, c, d), (c, d, a, b))
    ]
    return np.asarray(apart[0] & apart[1])


def _with_masks(shapes: Sequence[PaintedPath], seen: set[ClipMask]) -> Iterator[PaintedPath]:
    """The shapes, and those of each mask that clips them or clips another such mask."""
    for shape in shapes:
        yield shape
        for mask in shape.clips:
            if mask not in seen:
                seen.add(mask)
                yield from _with_masks(mask.shapes, seen)


def check_complexity(shapes: Sequence[PaintedPath], canvas: Canvas) -> None:
    """Painting takes time for each point and each crossing, so both are counted first."""
    paths = all_paths(list(_with_masks(shapes, set())))
    if paths.flat_points(canvas.tolerance) > limits.DRAWING_POINTS:
        text = (
            "at this size its curves need more than the limit of {most} points. Simplify it, or "
            "make it smaller."
        )
        raise Refusal("drawing-too-detailed", None, text, most=limits.DRAWING_POINTS)
    ends = paths.flattened(canvas.size / 1000).segment_ends()
    neighbours, crossings = 0, 0
    for one, other in _overlapping(np.asarray(shapely.linestrings(ends))):
        neighbours += len(one)
        crossings += int(_cross(ends[one], ends[other]).sum())
        if crossings > 2 * limits.DRAWING_CROSSINGS or neighbours > _MOST_NEIGHBOURS:
            text = (
                "its lines cross or crowd each other more than the limit of {most} times. Save the "
                "outline alone."
            )
            raise Refusal("drawing-too-tangled", None, text, most=limits.DRAWING_CROSSINGS)


def check_overlaps(outlines: Geometries) -> None:
    """Nesting takes time for each two outlines whose boxes overlap, even if no lines cross."""
    for pairs in accumulate(len(one) for one, _ in _overlapping(outlines)):
        if pairs > limits.SHEET_OUTLINES**2:
            text = "it has more than the limit of {most} outlines within each other. Simplify it."
            raise Refusal("outlines-nest-too-deeply", None, text, most=limits.SHEET_OUTLINES)


def check_separate_outlines(canvas: Canvas, with_holes: bool) -> None:
    """Refuse so many outlines that cannot unite, as their boxes alone show. Holes may count too."""
    shapes = canvas.artwork.shapes
    rings = all_paths(shapes)
    if len(rings) <= limits.SHEET_OUTLINES:
        return
    low, high = (end.reduceat(rings.points, rings.offsets[:-1]) for end in (np.minimum, np.maximum))
    reach = max(canvas.kerf, canvas.slip, canvas.gap)
    boxes = np.asarray(shapely.box(*(low - reach).T, *(high + reach).T))
    is_solid = [not s.clips and not (s.fill and s.fill.white) for s in shapes]
    counted = np.repeat(is_solid, [len(shape.paths) for shape in shapes]) & rings.closed
    counted &= (high - low).min(axis=1) > canvas.speck
    if canvas.artwork.page is not None:
        counted &= shapely.intersects(shapely.box(*canvas.artwork.page.ravel()), boxes)
    # A line within another is a hole, but a fill within another may be a part of it.
    nested_too = with_holes and not any(shape.fill for shape in shapes)
    for one, other in _overlapping(boxes):
        around = nested_too & (low[other] < low[one]).all(1) & (high[other] > high[one]).all(1)
        counted[one[(one != other) & ~around]] = False
    if counted.sum() > limits.SHEET_OUTLINES:
        raise Refusal(
            "too-many-separate-outlines",
            None,
            "it has {count} separate outlines, more than the limit of {most} outlines. Save the "
            "sheet's outline alone, or choose a part of it with {--clip-area}.",
            count=int(counted.sum()),
            most=limits.SHEET_OUTLINES,
        )
