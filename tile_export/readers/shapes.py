"""A user's own sheet outline or edge curve, from an SVG or DXF file."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import numpy as np
import shapely
from shapely.errors import ShapelyError

from .. import limits
from ..diagnostics import Diagnostic, Dimensions, diagnostic
from ..geometry.paths import ON, Paths
from ..geometry.plane import Size
from ..geometry.polygons import Geometry, area_of
from ..shape.sheet_outline import SheetOutline
from .artwork import Artwork
from .foreign import DXF_OPENING, refuse_foreign
from .paint.painter import Choice, Painting, without_backdrop
from .scaling import COARSEST, canvas_for, is_unlikely, scale_to_fit, true_bounds
from .textfile import decode, file_errors, read_bytes, within

__all__ = ["canvas_for", "read_artwork", "read_curve", "read_drawing", "read_sheet", "reading"]

_RESIZE = "Give its size with --fit, or its unit with --clip-units"


@contextmanager
def reading(option: str, file: Path) -> Iterator[None]:
    with file_errors(option, file), np.errstate(all="ignore"):
        try:
            yield
        except (ShapelyError, ArithmeticError):
            raise ValueError("its shapes are too tangled to read. Simplify it") from None


def read_drawing(file: Path, layer: str | None = None, unit: float | None = None) -> Artwork:
    """By its contents, whatever its ending."""
    data = read_bytes(file, limits.DXF_BYTES)
    if not data.strip():
        raise ValueError("it is empty. Save it again")
    refuse_foreign(data)
    opening = data[:4000].replace(b"\0", b"")
    if b"<svg" not in opening and DXF_OPENING.search(opening):
        from .dxf.resolve import read_dxf

        return read_dxf(data, layer, unit)
    if file.name.lower().endswith(".dxf") and b"<svg" not in opening:
        raise ValueError("it is not a DXF file. Export it again")
    from .svg.resolve import read_svg

    return read_svg(decode(within(data, limits.SVG_BYTES)), layer, unit)


def read_artwork(file: Path) -> Artwork:
    """A drawing of which everything counts, so that text cannot be left out."""
    artwork = read_drawing(file)
    if artwork.texts:
        raise ValueError(artwork.text_fault(artwork.texts[0]))
    return artwork


def _chain(paths: list[Paths], reach: float) -> Paths:
    """One path from several that meet end to end, running as the first one does."""
    whole, rest = paths[0], paths[1:]
    while rest:
        ends = np.array([[each.points[0], each.points[-1]] for each in rest])
        gaps = np.linalg.norm(ends[None] - whole.points[[-1, 0], None, None], axis=-1)
        before, index, far_end = np.unravel_index(gaps.argmin(), gaps.shape)
        if gaps.min() > reach:
            raise ValueError(
                f"it has {len(paths)} paths that do not meet end to end, and an edge is one open "
                "path. Join them, or keep one"
            )
        part = rest.pop(index)
        part = part.reversed() if before != far_end else part
        whole = Paths.join([part, whole] if before else [whole, part]).chained()
    return whole


def read_curve(file: Path) -> Paths:
    """The file's one open path, moved, turned and scaled to run from (0, 0) to (1, 0)."""
    with reading("curve", file):
        canvas = canvas_for(read_artwork(file))
        # A shape that is both filled and stroked may be saved twice.
        shapes = without_backdrop(canvas)
        stroked = {each.paths.points.tobytes() for each in shapes if each.stroke}
        shapes = [s for s in shapes if s.stroke or s.paths.points.tobytes() not in stroked]
        paths = list(Paths.join([shape.paths for shape in shapes]).each())
        if len(paths) == 1 and not len(paths[0].cubics()[0]):
            paths = [_fewer_points(paths[0], canvas.size)]
        if sum((each.kinds == ON).sum() for each in paths) > limits.CURVE_SEGMENTS:
            raise ValueError(
                f"it has more than the limit of {limits.CURVE_SEGMENTS} segments. Simplify it"
            )
        path = _chain(paths, canvas.slip)
        points = (path.points - path.points[0]) @ [1, 1j]
        if abs(points[-1]) <= 1e-3 * abs(points).max():
            what = "its path is" if len(paths) == 1 else f"its {len(paths)} paths are"
            raise ValueError(f"{what} closed, and an edge is one open path. Draw a single line")
        points = np.round(points / points[-1], 9)
        return Paths(np.stack([points.real, points.imag], axis=1), path.kinds)


def _fewer_points(line: Paths, size: float) -> Paths:
    """A finely flattened curve, thinned out if it would be past the limit."""
    if len(line.points) <= limits.CURVE_SEGMENTS + 1:
        return line
    return Paths.lines([shapely.LineString(line.points).simplify(1e-4 * size).coords])


def _measures(width: float, height: float) -> str:
    decimals = 1 if min(width, height) >= 1 else 2
    return f"{width:.{decimals}f} x {height:.{decimals}f} mm"


def read_sheet(
    file: Path,
    layer: str | None = None,
    fit: Size | None = None,
    *,
    area: Choice = None,
    unit: float | None = None,
    gap: float = 0.0,
) -> tuple[SheetOutline, list[Diagnostic]]:
    """The sheet that a file shows, at its own size or scaled to fit, and warnings about it.

    `unit` is the mm in one unit of the drawing, and `gap` is in mm on the sheet.
    """

    @cache
    def finer(tolerance: float) -> Geometry:
        with reading("clip", file):
            fine = Painting(canvas_for(artwork, scale, tolerance, gap)).sheet(area, like=painting)
        # A close call may go the other way, and the sheet has to stay the one that was reported.
        slack = 10 * COARSEST / scale
        moved = abs(np.subtract(fine.bounds, sheet.bounds)).max()
        return fine if max(moved, abs(fine.area - sheet.area) / sheet.length) < slack else sheet

    def polygon(tolerance: float) -> Geometry:
        found = finer(tolerance) if tolerance < COARSEST else sheet
        found = shapely.transform(found, lambda xy: np.clip((xy - low) * scale, 0, (width, height)))
        # Rounding can make edges cross that were a hair apart.
        return found if found.is_valid else area_of(shapely.make_valid(found, method="structure"))

    with reading("clip", file):
        artwork = read_drawing(file, layer, unit)
        scale = scale_to_fit(artwork, fit, area, gap) if fit else 1.0
        painting = Painting(canvas_for(artwork, scale, gap=gap))
        sheet = painting.sheet(area)
        low, high = true_bounds(sheet, painting.canvas)
        width, height = np.round((high - low) * scale, 6).tolist()
        if min(width, height) < limits.SHORTEST_SIDE or max(width, height) > limits.LONGEST_SIDE:
            raise ValueError(f"it measures {width:g} x {height:g} mm. {_RESIZE}")
        painting.remark(sheet, area)
    notes, size, unlikely = [*artwork.notes, *painting.canvas.notes], _measures(width, height), None
    if not fit and not unit and is_unlikely(max(width, height), artwork):
        unlikely = diagnostic(
            "unlikely-size",
            "clip",
            "{size} is the size that {name} was read as, which is unlikely. Give its size with "
            "{--fit}, or its unit with {--clip-units}.",
            size=Dimensions(width, height),
            name=file.name,
        )
        cause = artwork.guess or ("says that it is in inches" if artwork.inches else "is small")
        notes.insert(0, f"{cause}. The sheet is {size}, which is unlikely. {_RESIZE}")
    elif artwork.guess and not fit:
        notes.append(
            f"{artwork.guess}. The sheet is {size}; for another size, use --fit or --clip-units"
        )
    warnings = [
        diagnostic("drawing", "clip", "{name} {note}.", name=file.name, note=note)
        for note in dict.fromkeys(notes)
    ]
    return SheetOutline(polygon, width, height, unlikely), warnings
