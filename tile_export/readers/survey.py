"""List a drawing's areas and layers, so that the page can offer a choice among them."""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Literal

import shapely

from ..diagnostics import RequestError
from ..geometry.plane import Size
from ..geometry.polygons import Geometry
from .artwork import Artwork
from .curve import read_curve
from .drawing import read_drawing, reading
from .paint.checks import doubt
from .paint.measures import lie_in
from .paint.painting import AreaChoice, Painting
from .scaling import canvas_for, is_unlikely, paint, scale_to_fit, whole_scale
from .textfile import files_in_memory


@dataclass(frozen=True)
class Area:
    number: int
    #: In mm with y up, from the lower left corner of the box around all the areas.
    outline: Geometry
    #: Whether it is a part of the sheet when no area is named.
    default: bool


@dataclass(frozen=True)
class Survey:
    layers: tuple[str, ...]
    #: Whether the file has no size of its own, and none was given.
    size_unknown: bool
    areas: tuple[Area, ...] = ()
    #: Of the box around all the areas, in mm.
    width: float = 0.0
    height: float = 0.0
    size_unlikely: bool = False
    #: Whether the default choice is in doubt, or refused.
    in_doubt: bool = True


def _scale(artwork: Artwork, fit: Size | None, choice: AreaChoice, gap: float) -> float:
    """The scale of the chosen sheet or, if that is refused, of the whole drawing."""
    if not fit:
        return 1.0
    with suppress(RequestError), reading("clip", Path()):
        return scale_to_fit(artwork, fit, choice, gap)
    return whole_scale(artwork, fit)


def _areas(painting: Painting, default: Geometry) -> tuple[Area, ...]:
    found, scale = painting.areas, painting.canvas.scale
    if not len(found):
        return ()
    corner = shapely.total_bounds(found)[:2]
    outlines = shapely.transform(found, lambda xy: (xy - corner) * scale)
    return tuple(map(Area, count(1), outlines, lie_in(default, found).tolist()))


def survey(
    file: Path,
    layer: str | None = None,
    fit: Size | None = None,
    *,
    area: AreaChoice = None,
    unit: float | None = None,
    gap: float = 0.0,
) -> Survey:
    """The areas as `read_sheet` numbers them with the same arguments.

    Only a file that cannot be read at all is refused. `area` bears on the scale under `fit`, and
    on whether the size is unlikely.
    """
    with reading("clip", file):
        artwork = read_drawing(file, layer, unit)
        scale = _scale(artwork, fit, area, gap)
    found = Survey(tuple(artwork.layers), size_unknown=bool(artwork.guess and not fit))
    try:
        with reading("clip", file):
            painting = paint(artwork, scale, gap)
    except RequestError:
        return found
    default: Geometry = shapely.Polygon()
    with suppress(RequestError), reading("clip", file):
        default, _ = painting.sheet()
        found = replace(found, in_doubt=doubt(painting, default) is not None)
    with reading("clip", file):
        areas = _areas(painting, default)
    if not areas:
        return found
    _, _, width, height = shapely.total_bounds([each.outline for each in areas]).tolist()
    named = [each.outline for each in areas if isinstance(area, tuple) and each.number in area]
    sheet = shapely.union_all(named or [each.outline for each in areas])
    unlikely = not fit and not unit and is_unlikely(sheet, artwork)
    return replace(found, areas=areas, width=width, height=height, size_unlikely=unlikely)


def readings(data: bytes) -> frozenset[Literal["sheet", "curve"]]:
    """What a file with these contents can be: a sheet's outline, an edge curve, both or neither.

    An outline that --clip-gap could close counts as a sheet's.
    """
    file, found = Path("drawing"), set[Literal["sheet", "curve"]]()
    with files_in_memory({file: data}):
        with suppress(RequestError):
            read_curve(file)
            found.add("curve")
        with suppress(RequestError), reading("clip", file):
            canvas = canvas_for(read_drawing(file))
            if any(len(Painting(replace(canvas, gap=gap)).areas) for gap in (0, canvas.size / 3)):
                found.add("sheet")
    return frozenset(found)
