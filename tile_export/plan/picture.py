"""Read a job's picture, lay it over the sheet, and choose a mosaic's colours."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..design.colouring import ColourSource
from ..design.design import Design
from ..design.layout import Layout, Paper
from ..design.palettes import Material, materials_of
from ..diagnostics import Diagnostic, diagnostic
from ..geometry.colour import TINTED
from ..geometry.plane import Box, Size
from ..geometry.raster import Raster
from ..options.job import Job

if TYPE_CHECKING:
    from PIL.Image import Image

_SHARP_DPI = 150


@dataclass(frozen=True)
class SourcePicture:
    image: "Image"
    #: The part to use, in pixels from the top left.
    crop: Box
    lossy: bool

    def fitted(self, room: Size) -> Size:
        """The largest sheet of its proportions."""
        left, top, right, bottom = self.crop
        scale = min(room[0] / (right - left), room[1] / (bottom - top))
        width, height = (max(round(side * scale, 2), 0.1) for side in (right - left, bottom - top))
        return min(width, room[0]), min(height, room[1])

    def laid(self, paper: Paper, bleed: float) -> Raster:
        return Raster.covering(self.image, self.crop, paper.box(bleed), self.lossy)


def source_of(job: Job, warnings: list[Diagnostic]) -> SourcePicture | None:
    if not job.picture:
        return None
    from ..readers.picture import read_picture

    picture = read_picture(job.picture)
    image, lossy = picture.image, picture.lossy
    warnings += picture.warnings
    left, top, right, bottom = job.picture_crop or (0, 0, 100, 100)
    across, down = image.width / 100, image.height / 100
    return SourcePicture(image, (left * across, top * down, right * across, bottom * down), lossy)


def plan_mosaic(job: Job, layout: Layout, picture: Raster) -> ColourSource:
    from ..design.mosaic import Mosaic, palette_from

    if job.colors:
        palette = palette_from(picture, job.colors, layout.count)
    else:
        palette = (Material(TINTED),) if job.is_true_colour else materials_of(job.palette, 1)
    region, tile = layout.trimmed_to, layout.shape.area
    return Mosaic(palette, 0, picture, region, tile, layout.count, job.dither)


def picture_dpi(raster: Raster) -> float:
    return round(raster.per_mm * 25.4, 1)


def picture_warnings(job: Job, source: SourcePicture, design: Design) -> Iterator[Diagnostic]:
    """A mosaic needs only a pixel or so for each tile."""
    dpi = round(picture_dpi(design.picture)) if design.picture else 0
    if job.is_photo_puzzle and dpi < _SHARP_DPI:
        yield diagnostic(
            "soft-picture",
            "picture",
            "The picture has {dpi} dpi on this sheet, and will look soft under {sharp}. A larger "
            "picture or a smaller sheet would be sharper.",
            dpi=dpi,
            sharp=_SHARP_DPI,
        )


def profile_of(job: Job) -> bytes | None:
    if not job.icc:
        return None
    from ..readers.picture import read_profile

    return read_profile(job.icc)
