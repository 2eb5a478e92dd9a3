"""A user's own sheet outline, from a drawing or a picture, with warnings and tested remedies."""

from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np
import shapely

from .. import limits
from ..diagnostics import Diagnostic, Dimensions, Length, Refusal, Remedy, use
from ..geometry.plane import Floats, Size
from ..geometry.polygons import Geometry, area_of
from ..geometry.units import MM_PER_UNIT
from ..shape.sheet_outline import SheetOutline
from .drawing import named, read_drawing, reading
from .paint.checks import sheet_warnings
from .paint.complexity import check_separate_outlines
from .paint.measures import borders
from .paint.painting import AreaChoice, Painting
from .scaling import (
    COARSEST,
    canvas_for,
    check_size,
    paint,
    scale_to_fit,
    size_warning,
    true_bounds,
    whole_scale,
)

# How often a remedy that only leads to the next gap is widened.
_RETRIES = 5


@dataclass(frozen=True)
class _Options:
    """The job's options that say how the file is read."""

    layer: str | None
    fit: Size | None
    area: AreaChoice
    unit: float | None
    gap: float

    def after(self, remedy: Remedy) -> "_Options":
        options = self
        for change in remedy.changes.items():
            match change:
                case "clip_layer", str() | None as names:
                    options = replace(options, layer=names)
                case "clip_area", "outer" | None as choice:
                    options = replace(options, area=choice)
                case "clip_area", str(numbers):
                    options = replace(options, area=tuple(map(int, numbers.split(","))))
                case "clip_units", str(unit):
                    options = replace(options, unit=MM_PER_UNIT[unit], fit=None)
                case "clip_gap", Length() | None as gap:
                    options = replace(options, gap=gap.mm if gap else 0.0)
                case "fit", Dimensions(width, height):
                    options = replace(options, fit=(width, height), unit=None)
        return options


@dataclass(frozen=True)
class _Reading:
    """The result of reading a file with one set of options."""

    painting: Painting
    #: The sheet and its lower left corner, in the file's mm.
    sheet: Geometry
    corner: Floats
    #: After scaling.
    size: Dimensions
    #: Their remedies have not been tried.
    warnings: list[Diagnostic]

    @property
    def summary(self) -> tuple[str, ...]:
        """Figures that are equal for two readings which give the same sheet."""
        area = self.sheet.area * self.painting.canvas.scale**2
        rings = len(borders(self.sheet))
        return tuple(f"{each:.4g}" for each in (self.size.width, self.size.height, area, rings))


class _Reader:
    """Reads one file with various options, and parses and paints it no more often than it must."""

    def __init__(self, file: Path) -> None:
        self._file = file
        self._artwork = cache(lambda layer, unit: read_drawing(file, layer, unit))
        self._painting = cache(paint)
        self.read = cache(self._read)

    def _read(self, options: _Options) -> _Reading:
        with reading("clip", self._file):
            artwork, scale = self._artwork(options.layer, options.unit), 1.0
            if not isinstance(options.area, tuple):
                rough = whole_scale(artwork, options.fit) if options.fit else 1.0
                canvas = canvas_for(artwork, rough, gap=options.gap)
                check_separate_outlines(canvas, with_holes=not options.area)
            if options.fit:
                scale = scale_to_fit(
                    artwork, options.fit, options.area, options.gap, self._painting
                )
            painting = self._painting(artwork, scale, options.gap)
            sheet, cleaned = painting.sheet(options.area)
            _check_outlines(sheet)
            low, high = true_bounds(sheet, painting.canvas)
            size = Dimensions(*np.round((high - low) * scale, 6).tolist())
            check_size(size)
            warnings = [
                *([] if options.fit or options.unit else size_warning(sheet, size, artwork)),
                *artwork.warnings,
                *painting.canvas.warnings,
                *sheet_warnings(painting, sheet, options.area),
                *cleaned,
            ]
        return _Reading(painting, sheet, low, size, warnings)

    def _tried(
        self, remedy: Remedy, code: str, options: _Options
    ) -> tuple[Remedy, _Reading] | None:
        """The remedy and its result, if it gives a sheet without a message of this code.

        Where one gap hides a wider one, the message comes back with a wider remedy, which is tried.
        """
        for _ in range(_RETRIES):
            try:
                result = self.read(options.after(remedy))
                left = [each for each in result.warnings if each.code == code]
            except Refusal as refusal:
                left = [refusal.diagnostic]
            if not left:
                return remedy, result
            wider = [each for each in left[0].remedies if each.changes.keys() == {"clip_gap"}]
            if not wider or "clip_gap" not in remedy.changes:
                break
            remedy = Remedy({**remedy.changes, **wider[0].changes})
        return None

    def verified(self, message: Diagnostic, options: _Options, now: _Reading | None) -> Diagnostic:
        """The message, with those of its remedies that work and that each give another sheet."""
        seen, working = {now.summary} if now else set(), []
        for proposed in message.remedies:
            if found := self._tried(proposed, message.code, options):
                remedy, result = found
                if result.summary not in seen:
                    seen.add(result.summary)
                    working.append(remedy)
        return replace(message, remedies=tuple(working))


def _check_outlines(sheet: Geometry) -> None:
    if (count := len(borders(sheet))) > limits.SHEET_OUTLINES:
        raise Refusal(
            "too-many-outlines",
            None,
            "its sheet has {count} outlines and holes, more than the limit of {most} outlines.",
            use(clip_area="outer"),
            use(clip_area="1"),
            count=count,
            most=limits.SHEET_OUTLINES,
        )


def read_sheet(
    file: Path,
    layer: str | None = None,
    fit: Size | None = None,
    *,
    area: AreaChoice = None,
    unit: float | None = None,
    gap: float = 0.0,
) -> tuple[SheetOutline, list[Diagnostic]]:
    """The sheet that a file shows, at its own size or scaled to fit, and warnings about it.

    `unit` is the mm in one unit of the drawing, and `gap` is in mm on the sheet. Each remedy in a
    warning or a refusal has been tried on the file.
    """
    reader, options = _Reader(file), _Options(layer, fit, area, unit, gap)
    try:
        found = reader.read(options)
    except Refusal as refusal:
        cause = reader.verified(refusal.diagnostic, options, None)
        if cause.code in ("drawing-too-large", "drawing-too-tangled"):
            cause = replace(cause, text=cause.text + " A PNG picture of it would do, too.")
        raise Refusal.of(cause) from None
    warnings = [
        reader.verified(each, options, found) for each in named(found.warnings, "clip", file)
    ]
    unlikely = next((each for each in warnings if each.code == "unlikely-size"), None)
    sheet, size, canvas = found.sheet, found.size, found.painting.canvas

    @cache
    def finer(tolerance: float) -> Geometry:
        with reading("clip", file):
            painting = Painting(canvas_for(canvas.artwork, canvas.scale, tolerance, gap))
            fine, _ = painting.sheet(area, numbered_as=found.painting)
        # A close call may go the other way, and the sheet has to stay the one that was reported.
        slack = 10 * COARSEST / canvas.scale
        moved = abs(np.subtract(fine.bounds, sheet.bounds)).max()
        return fine if max(moved, abs(fine.area - sheet.area) / sheet.length) < slack else sheet

    def polygon(tolerance: float) -> Geometry:
        on_page = shapely.transform(
            finer(tolerance) if tolerance < COARSEST else sheet,
            lambda xy: np.clip((xy - found.corner) * canvas.scale, 0, (size.width, size.height)),
        )
        # Rounding can make edges cross that were a hair apart.
        if on_page.is_valid:
            return on_page
        return area_of(shapely.make_valid(on_page, method="structure"))

    return SheetOutline(polygon, size.width, size.height, unlikely), warnings
