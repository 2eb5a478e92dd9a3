"""Number a drawing's areas, list them, and unite those that are chosen."""

from collections.abc import Sequence

import numpy as np
import shapely

from ...diagnostics import Diagnostic, Dimensions, Refusal, diagnostic, use
from ...geometry.plane import Floats, Ints, Mask
from ...geometry.polygons import Geometries, Geometry, area_of
from .canvas import Canvas
from .cracks import without_cracks
from .measures import box_sides, thinner_than

# Flattening changes an area by less than a strip this many mm wide along its outline.
_EQUAL = 0.002


def _ranks(values: Floats, slack: Floats | float) -> Ints:
    """Each value's rank, from the lowest. One within the slack of the last shares its rank."""
    order = np.argsort(values, kind="stable")
    steps = np.diff(values[order], prepend=-np.inf) > np.broadcast_to(slack, len(values))[order]
    ranks = np.empty(len(values), dtype=np.intp)
    ranks[order] = np.cumsum(steps)
    return ranks


def wider_than_kerf(polygons: Geometries, canvas: Canvas) -> Mask:
    """Which polygons a beam would not burn away entirely."""
    narrow = thinner_than(canvas.kerf, polygons)
    cores = shapely.buffer(polygons[narrow], -canvas.kerf / 2, quad_segs=2)
    narrow[narrow] = shapely.is_empty(cores)
    return np.asarray(~narrow)


def numbered(faces: Geometries, canvas: Canvas) -> Geometries:
    """The faces that count as areas: from the largest, and equal ones in reading order."""
    areas = faces[wider_than_kerf(faces, canvas)]
    left, _, _, top = shapely.bounds(areas).T
    slack = min(_EQUAL / canvas.scale, canvas.snap) * shapely.length(areas)
    size = _ranks(-shapely.area(areas), slack)
    return np.asarray(areas[np.lexsort((left, _ranks(-top, canvas.slip), size))])


def area_list(areas: Geometries, canvas: Canvas, most: int) -> Diagnostic:
    """A sentence that gives the largest areas' numbers, and their sizes on the sheet."""
    sides = box_sides(areas[:most]) * canvas.scale
    sizes = {f"size{number}": Dimensions(*each) for number, each in enumerate(sides.tolist(), 1)}
    text = "Area " + ", ".join(f"{number} is {{{name}}}" for number, name in enumerate(sizes, 1))
    text += ", and {more} more are smaller." if len(areas) > most else "."
    return diagnostic("area-list", "clip_area", text, **sizes, more=len(areas) - len(sizes))


def pick(areas: Geometries, numbers: Sequence[int], canvas: Canvas) -> Geometries:
    if max(numbers) > len(areas):
        existing = ",".join(str(number) for number in numbers if number <= len(areas))
        raise Refusal(
            "no-such-area",
            None,
            "it has no area {number}. {areas}",
            use(clip_area=existing or "1"),
            number=max(numbers),
            areas=area_list(areas, canvas, 12),
        )
    return np.asarray(areas[np.subtract(numbers, 1)])


def matching(areas: Geometries, rough: Geometries) -> Geometries:
    """The area that overlaps each rough one most. Numbers can swap with a finer flattening."""
    tree, found = shapely.STRtree(areas), []
    for each in rough:
        near = areas[tree.query(each)]
        found.append(near[shapely.area(shapely.intersection(near, each)).argmax()])
    return np.array(found, dtype=object)


def united(areas: Geometries, canvas: Canvas) -> Geometry:
    whole = area_of(shapely.union_all(areas))
    return without_cracks(whole, shapely.boundary(areas), canvas)
