"""The size of a sheet from a file: its scale, its bounds, and whether to believe them."""

from collections.abc import Callable

import numpy as np
import shapely

from .. import limits
from ..diagnostics import Diagnostic, Dimensions, Refusal, diagnostic, use
from ..geometry.plane import Floats, Size
from ..geometry.polygons import Geometry, border_segments
from ..geometry.units import INCH
from .artwork import Artwork, all_paths
from .paint.backdrop import without_backdrop
from .paint.canvas import Canvas
from .paint.measures import box_sides, silhouette
from .paint.painting import AreaChoice, Painting

#: A sheet's curves are flattened to this, or finer if that is asked for.
COARSEST = 0.005
_SUGGESTED_FIT = Dimensions(300, 300)
# In mm. The second holds for a file in inches, which is often one in mm with the wrong header.
_SMALLEST_LIKELY, _LARGEST_LIKELY = 20.0, 2500.0
_LARGEST_ROOM = 15_000.0


def drawn_size(artwork: Artwork) -> Floats:
    """The width and the height of what lies in front of the backdrop."""
    sides = np.ptp(all_paths(without_backdrop(artwork)).bounds(), axis=0)
    if sides.max() < 1e-9:
        raise ValueError("its shapes have no size. Check its transforms")
    return np.asarray(sides)


def canvas_for(
    artwork: Artwork, scale: float = 1.0, tolerance: float = COARSEST, gap: float = 0.0
) -> Canvas:
    """A canvas for the drawing at this scale. The tolerance and the gap are in mm on the sheet."""
    size = float(drawn_size(artwork).max())
    return Canvas(artwork, tolerance / scale, size, scale, min(gap / scale, 2 * size))


def true_bounds(area: Geometry, canvas: Canvas) -> Floats:
    """The area's bounds by the true curves, of which their flattened form falls a little short."""
    curves = all_paths(canvas.artwork.shapes)
    directions = np.array([[-1, 0, 1, 0], [0, -1, 0, 1]])
    reach, peaks = np.array(area.bounds) * [-1, -1, 1, 1], curves.peaks(directions)
    near = (peaks >= reach) & (peaks <= reach + canvas.tolerance)
    reach = np.maximum(reach, np.where(near, peaks, -np.inf).max(axis=0, initial=-np.inf))
    return np.asarray((reach * [-1, -1, 1, 1]).reshape(2, 2))


def whole_scale(artwork: Artwork, fit: Size) -> float:
    """The scale at which all of the drawing fits."""
    sides = drawn_size(artwork)
    return float((fit / np.maximum(sides, 1e-6 * sides.max())).min())


def paint(artwork: Artwork, scale: float, gap: float) -> Painting:
    return Painting(canvas_for(artwork, scale, gap=gap))


def scale_to_fit(
    artwork: Artwork,
    fit: Size,
    choice: AreaChoice,
    gap: float,
    paint: Callable[[Artwork, float, float], Painting] = paint,
) -> float:
    """The scale at which the chosen sheet fits. `paint` may be a cached form of that function.

    It is found by iteration, since what counts as a speck, a crack or a gap depends on the scale.
    """

    def fitting(scale: float) -> float:
        painting = paint(artwork, scale, gap)
        bounds = true_bounds(painting.sheet(choice)[0], painting.canvas)
        return float((fit / np.ptp(bounds, axis=0)).min())

    if not choice and not gap:
        # Other steps would change the scale's last digits, and with them the tiles on the sheet.
        first = max(fit) / canvas_for(artwork).size
        scale = fitting(first)
        return scale if 0.5 < scale / first < 2 else fitting(scale)
    scale = whole_scale(artwork, fit)
    for _ in range(5):
        last, scale = scale, fitting(scale)
        if abs(scale / last - 1) < 1e-4:
            return scale
    raise Refusal(
        "fit-finds-no-size",
        None,
        "its areas change with its scale, so {--fit} finds no size. Give its unit with "
        "{--clip-units} instead.",
    )


def check_size(size: Dimensions) -> None:
    sides = size.width, size.height
    if min(sides) < limits.SHORTEST_SIDE or max(sides) > limits.LONGEST_SIDE:
        text = "it measures {size:g}, which is past the limits for a sheet."
        remedies = use(fit=_SUGGESTED_FIT, clip_units=None), use(clip_units="mm", fit=None)
        raise Refusal("size-past-limit", None, text, *remedies, size=size)


def _is_room_in_inches(sheet: Geometry) -> bool:
    """Whether it has the straight walls and the size of a room.

    Sides such as 200 x 120, which are round in tens but not in feet, were meant as mm.
    """
    sides = box_sides(sheet)
    inches = (sides / INCH).round(2)
    if sides.max() > _LARGEST_ROOM or ((inches % 10 == 0).all() and (inches % 12).any()):
        return False
    walls = np.diff(border_segments(shapely.simplify(silhouette(sheet), 1)), axis=1)[:, 0]
    lengths = np.hypot(*walls.T)
    return bool(lengths[lengths > 12 * INCH].sum() > 0.75 * lengths.sum())


def is_unlikely(sheet: Geometry, artwork: Artwork) -> bool:
    """Whether the file's own size for this sheet is probably not the one that was meant."""
    side = round(float(box_sides(sheet).max()), 1)
    if artwork.inches and side > _LARGEST_LIKELY:
        return not _is_room_in_inches(sheet)
    return side < _SMALLEST_LIKELY


def size_warning(sheet: Geometry, size: Dimensions, artwork: Artwork) -> list[Diagnostic]:
    """A warning if the file's own size is unlikely or a guess."""
    if is_unlikely(sheet, artwork):
        reason = artwork.guess or ("says that it is in inches" if artwork.inches else "is small")
        side = max(size.width, size.height)
        # CAD drawings come in the wrong unit, while an icon has none.
        units = ["mm"] if artwork.inches else ["in", "m"] if artwork.to_scale else []
        remedies = [use(clip_units=unit) for unit in units if unit != "m" or side > 1]
        remedies.append(use(fit=_SUGGESTED_FIT))
        text = "{size} is an unlikely size for the sheet: {file} {reason}."
        return [diagnostic("unlikely-size", "clip", text, *remedies, size=size, reason=reason)]
    if artwork.guess:
        text = (
            "{file} {reason}. The sheet is {size}; for another size, give {--fit} or "
            "{--clip-units}."
        )
        return [diagnostic("size-guessed", "clip", text, size=size, reason=artwork.guess)]
    return []
