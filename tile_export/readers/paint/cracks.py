"""Close the cracks between shapes that were meant to touch."""

import numpy as np
import shapely

from ...geometry.polygons import Geometries, Geometry, area_of, collected, parts
from .canvas import Canvas
from .lines import merged
from .measures import between_two, borders, lie_in, thinner_than

_MANY_POINTS, _MANY_PARTS = 3000, 1000


def mitred(area: Geometry, distance: float, limit: float = 5) -> Geometry:
    """An offset with sharp corners, repaired where Shapely's is invalid."""
    if shapely.get_num_geometries(area) > _MANY_PARTS:
        # Offsetting them all at once takes quadratic time.
        each = [mitred(part, distance, limit) for part in parts(area, 2)]
        return area_of(shapely.union_all(each))
    found = shapely.buffer(area, distance, join_style="mitre", mitre_limit=limit)
    return found if found.is_valid else area_of(shapely.make_valid(found, method="structure"))


def without_hairlines(area: Geometry, canvas: Canvas, only_rim: bool = False) -> Geometry:
    """Fill the hairline cracks that rounding and flattening leave between shapes that abut.

    These are filled right up to the convex hull, which must not change. `only_rim` allows the
    middle of a large drawing to be left to `without_cracks`, which is quicker.
    """
    looked_at = area
    if only_rim and shapely.get_num_coordinates(area) > _MANY_POINTS:
        inner = shapely.buffer(area.convex_hull, -5 * canvas.speck)
        looked_at = area_of(shapely.difference(area, inner))
    width = max(canvas.snap / 2, canvas.tolerance)
    grown = mitred(looked_at, width)
    if looked_at.length - grown.length < 2 * canvas.speck - 8 * width:
        return area
    buried = shapely.intersection(looked_at.boundary, shapely.buffer(grown, -1.5 * width))
    cracks = merged(parts(buried, 1))
    cracks = cracks[shapely.length(cracks) > canvas.speck]
    if not len(cracks):
        return area
    around = shapely.union_all(shapely.buffer(cracks, 4 * width))
    return area_of(area | area_of(around & mitred(grown, -width)))


def narrow_gaps(area: Geometry, width: float, spare: float) -> tuple[Geometries, Geometry]:
    """The parts of the void that are narrower than `width`, and the area with them filled flush.

    Each part stops `spare` short of its mouth, so that rounding along an edge makes none.
    """
    grown = mitred(area, width / 2, limit=2)
    closed = mitred(grown, -width / 2)
    lean = mitred(closed, -spare)
    return parts(shapely.difference(lean, area), 2), closed


def without_cracks(area: Geometry, edges: Geometries, canvas: Canvas) -> Geometry:
    """Fill what is narrower than a beam and lies between two of the `edges`.

    A slit or a sharp notch in one outline was drawn on purpose, and stays.
    """
    if len(edges) < 2 or area.is_empty:
        return area
    spare = canvas.kerf / 50
    found, closed = narrow_gaps(area, 0.99 * canvas.kerf, spare)
    cracks = found[between_two(found, edges, canvas.snap)]
    # Mitres can also reach across a small hole that is wider than two cracks where they cross.
    cracks = cracks[shapely.is_empty(shapely.buffer(cracks, -0.72 * canvas.kerf, quad_segs=2))]
    if not len(cracks):
        return area
    wider = mitred(collected(cracks), 2 * spare)
    # The convex hull decides which tiles cover the sheet, so the filler stays just inside it.
    room = mitred(area.convex_hull, -1e-8 * canvas.size)
    filler = area_of(shapely.intersection(wider, area_of(shapely.intersection(closed, room))))
    mended = area_of(shapely.union(area, filler))
    # Where a crack widens for a stretch, a hole is left that is still a crack on average.
    holes = np.asarray(shapely.polygons(borders(mended)))
    holes = holes[thinner_than(canvas.kerf, holes)]
    shapely.prepare(filler)
    holes = holes[shapely.dwithin(filler, holes, spare)]
    holes = holes[~lie_in(mended, holes)]
    return area_of(shapely.union_all([mended, *holes])) if len(holes) else mended


def near_misses(shapes: Geometries, canvas: Canvas) -> list[Geometry]:
    """The shortest line between each two shapes that are less than a beam apart."""
    shapely.prepare(shapes)
    one, other = shapely.STRtree(shapes).query(shapes, "dwithin", distance=canvas.kerf)
    gaps = shapely.shortest_line(shapes[one[one < other]], shapes[other[one < other]])
    return list(gaps[shapely.length(gaps) > canvas.snap / 10])
