"""Read a job's picture, lay it over the sheet, choose a mosaic's colours, and warn of faults."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ..design.colouring import ColourSource
from ..design.design import Design
from ..design.layout import Layout, Paper
from ..design.mosaic import Mosaic, palette_from
from ..design.palettes import Material, materials_of
from ..diagnostics import Diagnostic, Dimensions, diagnostic, use
from ..geometry.colour import TINTED
from ..geometry.plane import Box, Size
from ..geometry.raster import Raster
from ..geometry.units import INCH
from ..options.job import Job

if TYPE_CHECKING:
    from PIL.Image import Image

_SHARP_DPI = 150
_MOST_DROPPED = 0.333334
# Planning colours up to so many tiles, to see which colours they take. More would make it slow.
_COUNTED_TILES = 20_000


@dataclass(frozen=True)
class SourcePicture:
    """A picture that has been read, but not yet laid on a sheet."""

    image: "Image"
    #: The part to use, in pixels from the top left.
    crop: Box
    lossy: bool

    def fitted(self, room: Size) -> Size:
        """The largest sheet with the crop's proportions that fits the room."""
        left, top, right, bottom = self.crop
        scale = min(room[0] / (right - left), room[1] / (bottom - top))
        width, height = (max(round(side * scale, 2), 0.1) for side in (right - left, bottom - top))
        return min(width, room[0]), min(height, room[1])

    def laid(self, paper: Paper, bleed: float) -> Raster:
        return Raster.covering(self.image, self.crop, paper.box(bleed), self.lossy)


def source_of(job: Job, warnings: list[Diagnostic]) -> SourcePicture | None:
    """The job's picture, if it has one. Adds to the `warnings` any about its file."""
    if not job.picture:
        return None
    from ..readers.picture import read_picture

    picture = read_picture(job.picture)
    warnings += picture.warnings
    left, top, right, bottom = job.picture_crop or (0, 0, 100, 100)
    across, down = picture.image.width / 100, picture.image.height / 100
    crop = left * across, top * down, right * across, bottom * down
    return SourcePicture(picture.image, crop, picture.lossy)


def plan_mosaic(job: Job, layout: Layout, picture: Raster) -> ColourSource:
    if job.colors:
        palette = palette_from(picture, job.colors, layout.count)
    else:
        palette = (Material(TINTED),) if job.is_true_colour else materials_of(job.palette, 1)
    return Mosaic(palette, 0, picture, layout, job.dither, job.stretch_tones)


def picture_dpi(raster: Raster) -> float:
    return round(raster.per_mm * INCH, 1)


def _soft_picture(picture: Raster) -> Iterator[Diagnostic]:
    if (dpi := round(picture_dpi(picture))) < _SHARP_DPI:
        yield diagnostic(
            "soft-picture",
            "picture",
            "The picture has {dpi} dpi on this sheet, and will look soft under {sharp}. A larger "
            "picture or a smaller sheet would be sharper.",
            dpi=dpi,
            sharp=_SHARP_DPI,
        )


def _dropped_share(picture: Raster) -> float:
    left, top, right, bottom = picture.shown
    return round(1 - (right - left) * (bottom - top) / 100**2, 6)


def _dropped_picture(job: Job, source: SourcePicture, paper: Paper) -> Iterator[Diagnostic]:
    picture = source.laid(paper, job.bleed)
    if (dropped := _dropped_share(picture)) <= _MOST_DROPPED:
        return
    remedies, (width, height) = [], paper.size
    turned = source.laid(replace(paper, size=(height, width)), job.bleed)
    # A given n might not cover the turned sheet.
    if isinstance(job.clip, tuple) and job.n is None and _dropped_share(turned) <= _MOST_DROPPED:
        remedies.append(use(clip=Dimensions(height, width)))
    left, top, right, bottom = picture.shown
    # Of a tall picture the top is offered, since that is where heads are.
    crop = math.floor(left), 0, math.ceil(right), math.ceil(round(bottom - top, 6))
    yield diagnostic(
        "picture-dropped",
        "picture",
        "The sheet has other proportions than the picture, so {share:.0%} of that is cut off, "
        + ("at the top and the bottom." if top > left else "at the left and the right."),
        *remedies,
        use(picture_crop=",".join(map(str, crop))),
        share=dropped,
    )


def _unused_materials(mosaic: Mosaic, design: Design) -> list[Material]:
    if design.layout.count > _COUNTED_TILES:
        numbers = mosaic.likely_numbers()
    elif mosaic is design.colours:
        numbers = design.tile_colours.number
    else:
        numbers = mosaic.of_tiles(design.tiles).number
    used = set(numbers.tolist())
    return [each for number, each in enumerate(mosaic.materials) if number not in used]


def _unused_colours(mosaic: Mosaic, design: Design) -> Iterator[Diagnostic]:
    if not (unused := _unused_materials(mosaic, design)):
        return
    text, remedies = "The mosaic makes no use of {names}.", []
    if design.layout.count > _COUNTED_TILES:
        text = "The mosaic makes little or no use of {names}."
    if not mosaic.stretch_tones:
        left = _unused_materials(replace(mosaic, stretch_tones=True), design)
        if not left:
            text += " The picture's tones are not those of the palette."
            remedies.append(use(stretch_tones=True))
        elif len(left) < len(unused):
            text += " With {--stretch-tones} it would use more of the palette, though not all."
    names = ", ".join(each.label for each in unused)
    yield diagnostic("unused-colours", "palette", text, *remedies, names=names)


def picture_warnings(job: Job, source: SourcePicture, design: Design) -> Iterator[Diagnostic]:
    if not job.picture_crop:
        yield from _dropped_picture(job, source, design.layout.paper)
    # A mosaic needs only a pixel or so for each tile.
    if job.is_photo_puzzle and design.picture:
        yield from _soft_picture(design.picture)
    if isinstance(design.colours, Mosaic) and job.given("palette"):
        yield from _unused_colours(design.colours, design)


def profile_of(job: Job) -> bytes | None:
    if not job.icc:
        return None
    from ..readers.picture import read_profile

    return read_profile(job.icc)
