"""Clear a sheet of specks, pinholes, and the parts that lie beside the page."""

import numpy as np
import shapely

from ...diagnostics import diagnostic
from ...geometry.polygons import Geometry, area_of, collected, parts, without_holes
from .canvas import Canvas
from .measures import extent, holes_of, thinner_than


def without_specks(sheet: Geometry, canvas: Canvas) -> Geometry:
    """The sheet without specks and pinholes. A tiny loop in an outline needs no warning."""
    regions = parts(sheet, 2)
    small = (extent(regions) < canvas.speck) | thinner_than(canvas.snap, regions)
    if small.all():
        return sheet
    rest = collected(regions[~small])
    shapely.prepare(rest)
    stray = regions[small][~shapely.dwithin(rest, regions[small], canvas.slip)]
    text = "{file} has a speck at {at}, which is left out."
    canvas.warn(stray, diagnostic("speck-left-out", None, text))
    kept, pinholes = [], []
    for region in regions[~small]:
        holes = holes_of(region)
        tiny = extent(holes) < canvas.kerf
        crack = thinner_than(canvas.snap, holes)
        pinholes += list(holes[tiny & ~crack])
        open_holes = [hole.exterior for hole in holes[~tiny & ~crack]]
        kept.append(shapely.Polygon(region.exterior, open_holes))
    text = "{file} has a hole at {at} that is smaller than a beam, and is left out."
    canvas.warn(pinholes, diagnostic("pinhole-left-out", None, text))
    return area_of(np.array(kept, dtype=object))


def on_the_page(sheet: Geometry, canvas: Canvas) -> Geometry:
    """The sheet without its parts beside the page. One that only overhangs is kept whole."""
    if canvas.artwork.page is None:
        return sheet
    page = shapely.box(*canvas.artwork.page.ravel())
    regions = parts(sheet, 2)
    seen = shapely.intersects(page, without_holes(regions))
    if not seen.any():
        return sheet
    text = "{file} has a shape at {at} that lies off its page, and is left out."
    canvas.warn(regions[~seen], diagnostic("off-the-page", None, text))
    sheet = area_of(regions[seen])
    beyond = shapely.difference(sheet, page)
    if beyond.area > 0.01 * sheet.area:
        text = "{file} runs off its page at {at}, and is read whole."
        canvas.warn([beyond], diagnostic("overhangs-page", None, text))
    return sheet
