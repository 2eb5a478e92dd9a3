"""Tell lines saved as fills from fills, and clear cracks and specks off a sheet."""

import numpy as np
import shapely

from ...geometry.plane import Mask
from ...geometry.polygons import Geometries, Geometry, area_of, collected, parts, without_holes
from .canvas import Canvas, extent


def are_thin(polygons: Geometries, canvas: Canvas) -> Mask:
    """Which are as thin as a line, and longer than a speck."""
    thin = 2 * shapely.area(polygons) < canvas.thin * shapely.length(polygons)
    thin &= extent(polygons) > 4 * canvas.thin
    thin[thin] = shapely.is_empty(shapely.buffer(polygons[thin], -0.75 * canvas.thin))
    return np.asarray(thin)


def inside_middle(band: shapely.Polygon) -> Geometries:
    """What the middle of a thin band encloses."""
    half = band.area / band.length
    return parts(shapely.buffer(shapely.Polygon(band.exterior), -half, join_style="mitre"), 2)


def without_cracks(area: Geometry, canvas: Canvas) -> Geometry:
    """Shapes that abut leave cracks between them, by rounding or by how curves were flattened."""
    width = max(canvas.meeting / 2, canvas.tolerance)
    grown = shapely.buffer(area, width, join_style="mitre")
    if area.length - grown.length < 2 * canvas.speck - 8 * width:
        return area
    closed = shapely.buffer(grown, -width, join_style="mitre")
    buried = shapely.intersection(area.boundary, shapely.buffer(grown, -1.5 * width))
    cracks = parts(shapely.line_merge(shapely.multilinestrings(parts(buried, 1))), 1)
    cracks = cracks[shapely.length(cracks) > canvas.speck]
    if not len(cracks):
        return area
    filler = shapely.intersection(shapely.union_all(shapely.buffer(cracks, 4 * width)), closed)
    return area_of(shapely.union(area, area_of(filler)))


def without_specks(sheet: Geometry, canvas: Canvas) -> Geometry:
    """Drop what is too small to be meant: without a word if it is a tiny loop in an outline."""
    regions = parts(sheet, 2)
    small = (extent(regions) < canvas.speck) | (
        shapely.area(regions) < canvas.meeting * shapely.length(regions) / 2
    )
    if small.all():
        return sheet
    rest = collected(regions[~small])
    shapely.prepare(rest)
    stray = regions[small][~shapely.dwithin(rest, regions[small], canvas.slip)]
    canvas.note(list(stray), "has a speck at @, which is left out")
    kept, pinholes = [], []
    for region in regions[~small]:
        holes = np.array([shapely.Polygon(ring) for ring in region.interiors], dtype=object)
        tiny = extent(holes) < canvas.kerf
        crack = shapely.area(holes) < canvas.meeting * shapely.length(holes) / 2
        pinholes += list(holes[tiny & ~crack])
        open_holes = [hole.exterior for hole in holes[~tiny & ~crack]]
        kept.append(shapely.Polygon(region.exterior, open_holes))
    canvas.note(pinholes, "has a hole at @ that is smaller than a beam, and is left out")
    return area_of(np.array(kept, dtype=object))


def on_the_page(sheet: Geometry, canvas: Canvas) -> Geometry:
    """Parts beside the page cannot be seen. One that only overhangs it is kept whole."""
    if canvas.artwork.page is None:
        return sheet
    page = shapely.box(*canvas.artwork.page.ravel())
    regions = parts(sheet, 2)
    seen = shapely.intersects(page, without_holes(regions))
    if not seen.any():
        return sheet
    canvas.note(list(regions[~seen]), "has a shape at @ that lies off its page, and is left out")
    sheet = area_of(regions[seen])
    if (beyond := shapely.difference(sheet, page)).area > 0.01 * sheet.area:
        canvas.note([beyond], "runs off its page at @, and is read whole")
    return sheet


def note_near_cuts(sheet: Geometry, canvas: Canvas) -> None:
    rings = shapely.get_rings(parts(sheet, 2))
    shapely.prepare(rings)
    one, other = shapely.STRtree(rings).query(rings, "dwithin", distance=canvas.kerf)
    gaps = shapely.shortest_line(rings[one[one < other]], rings[other[one < other]])
    if len(gaps := gaps[shapely.length(gaps) > canvas.meeting / 10]):
        apart = f"{gaps[0].length * canvas.scale:.2g} mm"
        canvas.note(list(gaps), f"has two outlines {apart} apart at @, which a beam cuts as one")
