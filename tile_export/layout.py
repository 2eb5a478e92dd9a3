"""Decide the tiles' size and their place on the page, without building any."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely
from shapely.affinity import translate

from . import limits
from .checks import check_tiles
from .errors import RequestError
from .inputs import curve_of, sheet_of
from .job import Job
from .paths import DECIMALS
from .plane import Floats, rotation
from .poster.marks import CROP_ROOM
from .shape.geometry import hull, inset
from .shape.placed import Placed
from .shape.sheet import Sheet
from .shape.tile import TileShape, checked_curve
from .tiling.exact import TILE_AREA, to_xy
from .tiling.substitution import SPECTER, extents, tile_count
from .tiling.tiles import descend, root
from .tiling.window import Sieve, Window, choose, finest_unit

EDGE = 10.0
TOLERANCE = 0.01
_LARGEST_DEFAULT_PAGE = 1000.0
_PATCH_MARGIN, _TRAY_MARGIN = 5.0, 10.0


@dataclass(frozen=True)
class Layout:
    #: None for loose pieces.
    n: int | None
    shape: TileShape
    #: The finished size.
    size: tuple[float, float]
    #: The paper on each side beyond the finished size, for bleed and marks.
    surround: float
    #: Exact for a whole S_n, and an estimate for a sheet.
    tiles: int
    tolerance: float
    #: Where the tiling's origin is on the page.
    offset: Floats
    window: Window | None = None
    #: The sheet's outline, and the part of the page that the pattern covers.
    sheet: Any = None
    region: Any = None
    margin: float = 0.0
    notes: tuple[str, ...] = ()

    @property
    def page(self) -> tuple[float, float]:
        width, height = (round(side + 2 * self.surround, 6) for side in self.size)
        return width, height

    def chunks(self, shaded: int = 0) -> Iterator[Placed]:
        """All of S_n, or every tile in and near the region."""
        assert self.n is not None
        top, sieve = root(), None
        if self.window is not None:
            top, reach = self.window.top(shaded), _extents(self.n, self.shape)
            shapely.prepare(self.region)
            sieve = Sieve(self.region, self.shape.matrix, self.offset, reach, self.shape.hand)
        for tiles in descend(top, self.n, shaded, sieve):
            yield Placed(tiles, self.shape, self.offset)


def _extents(n: int, shape: TileShape) -> list[Floats]:
    """Along the page's x axis, and each direction 30° further round in the tiling."""
    directions = np.stack([rotation(30 * step * shape.hand)[0] for step in range(12)], axis=1)
    basis = to_xy(np.eye(4, dtype=np.int64)) @ shape.matrix
    return extents(n, shape.outlines[0].reach(directions), basis @ directions)


def _surround(job: Job) -> float:
    return (job.bleed or 0.0) + CROP_ROOM * job.crop_marks


def _whole(job: Job, unit: TileShape) -> Layout:
    assert job.n is not None
    right, up, left, down = _extents(job.n, unit)[-1][SPECTER, unit.hand * np.arange(0, 12, 3)]
    span = np.array([left + right, down + up])
    page = np.array(job.fit or [_LARGEST_DEFAULT_PAGE] * 2)
    margin = min(_PATCH_MARGIN, page.min() / 20) if job.margin is None else job.margin
    edge = job.edge or float(((page - 2 * margin) / span).min())
    if edge <= 0:
        raise RequestError(f"--margin {margin:g}mm leaves no room on the page. Use a smaller one.")
    if not job.edge and not job.fit:
        digits = 2 - math.floor(math.log10(edge))
        edge = min(EDGE, math.floor(edge * 10**digits) / 10**digits)
    if not job.fit:
        page = np.ceil((span * edge + 2 * margin) * 10**DECIMALS) / 10**DECIMALS
    shape = replace(unit, edge=edge)
    return Layout(
        n=job.n,
        shape=shape,
        size=(float(page[0]), float(page[1])),
        surround=_surround(job),
        tiles=tile_count(job.n),
        tolerance=shape.safe_tolerance(job.tolerance or TOLERANCE),
        offset=(page - span * edge) / 2 + np.array([left, down]) * edge + _surround(job),
        margin=margin,
    )


def _region(sheet: Sheet, margin: float, bleed: float, tolerance: float) -> Any:
    # Flattening the outline and rounding the margin's corners may each use half the tolerance.
    region = inset(sheet.polygon(tolerance / 2), margin, tolerance / 2)
    if shapely.is_empty(region):
        raise RequestError(f"--margin {margin:g}mm leaves no room on the sheet. Use a smaller one.")
    if not bleed:
        return region
    bleed_box = shapely.box(-bleed, -bleed, sheet.width + bleed, sheet.height + bleed)
    return shapely.intersection(shapely.buffer(region, bleed, join_style="mitre"), bleed_box)


def _estimate(job: Job, sheet: Sheet, region: Any, edge: float) -> int:
    """About how many tiles meet the region. Refuses a sheet that is beyond the limits."""
    # The border cuts about one tile in every five edges of its length.
    tiles: int = math.ceil(region.area / (TILE_AREA * edge**2) + region.length / (5 * edge))
    check_tiles(job, tiles)
    least = max(limits.SHORTEST_CLIPPED_EDGE, max(sheet.width, sheet.height) / limits.SHEET_EDGES)
    if edge < least:
        raise RequestError(
            f"Edges of {edge:.3g} mm are past the limit for this --clip. Use --edge {least:.6g}mm "
            "or more."
        )
    return tiles


def _window(
    job: Job, unit: TileShape, sheet: Sheet, margin: float
) -> tuple[Window, float, Floats, int]:
    """The window, the edge length, the window's centre on the sheet, and about how many tiles."""
    # The patch must not depend on --tolerance, so it is chosen with the default one.
    region = _region(sheet, margin, 0.0, TOLERANCE)
    covered = _region(sheet, margin, job.bleed, TOLERANCE) if job.bleed else region
    around = hull(region)
    centre = shapely.get_coordinates(shapely.centroid(shapely.polygons(around)))[0]
    plain, needed = (
        ((corners - centre) @ unit.matrix.T)[:: unit.hand]
        for corners in (around, hull(covered, grow=2 * TOLERANCE))
    )

    def finest(n: int) -> float:
        return finest_unit(n, plain, needed, unit.bulge)

    def window_at(edge: float, most: int) -> Window | None:
        return choose(plain / edge, needed / edge, unit.bulge, most, job.seed)

    edge = job.edge or (EDGE if job.n is None else finest(job.n))
    if math.isinf(edge):
        raise RequestError(f"--n {job.n} is too small to cover a sheet with this curve. Raise it.")
    tiles = _estimate(job, sheet, covered, edge)
    window = window_at(edge, limits.WINDOW_N if job.n is None else job.n)
    if window is None:
        enough = window_at(edge, limits.WINDOW_N)
        assert job.n is not None and enough is not None
        n = next(n for n in range(job.n + 1, enough.n + 1) if window_at(edge, n))
        shortest = finest(job.n)
        longer = f", or --edge {shortest:g}mm" if math.isfinite(shortest) else ""
        raise RequestError(
            f"--n {job.n} does not cover this sheet with edges of {edge:g} mm. Use --n {n}{longer}."
        )
    return (window if job.n is None else replace(window, n=job.n)), edge, centre, tiles


def _clipped(job: Job, unit: TileShape) -> Layout:
    sheet, notes = sheet_of(job)
    margin = job.margin or 0.0
    if job.border == "tray":
        if job.margin == 0:
            raise RequestError("--margin is the width of a tray's rim, so it must be more than 0.")
        margin = job.margin or min(_TRAY_MARGIN, min(sheet.width, sheet.height) / 10)
    window, edge, centre, tiles = None, job.edge or EDGE, np.zeros(2), 0
    if not job.pieces:
        window, edge, centre, tiles = _window(job, unit, sheet, margin)
    shape, surround = replace(unit, edge=edge), _surround(job)
    tolerance = shape.safe_tolerance(job.tolerance or TOLERANCE)
    outline, region = (
        translate(polygon, surround, surround)
        for polygon in (
            sheet.polygon(tolerance / 2),
            _region(sheet, margin, job.bleed or 0.0, tolerance),
        )
    )
    if job.pieces:
        tiles = int(region.area / (TILE_AREA * edge**2))
        check_tiles(job, tiles)
    return Layout(
        n=window.n if window else None,
        shape=shape,
        size=(sheet.width, sheet.height),
        surround=surround,
        tiles=tiles,
        tolerance=tolerance,
        offset=centre + surround - (window.middle @ shape.matrix if window else 0),
        window=window,
        sheet=outline,
        region=region,
        margin=margin,
        notes=tuple(notes),
    )


def lay_out(job: Job) -> Layout:
    curve = checked_curve(curve_of(job), job.depth)
    unit = TileShape(curve, 1.0, job.rotate or 0.0, job.mirror)
    return _clipped(job, unit) if job.clip else _whole(job, unit)
