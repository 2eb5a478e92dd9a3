"""Where everything lies, as planning decides it without building a tile. Lengths are in mm."""

from dataclasses import dataclass, replace

from ..diagnostics import Diagnostic
from ..geometry.plane import Box, Floats, Size
from ..geometry.polygons import Geometry
from ..shape.tile import TileShape
from ..tiling.window import Window


@dataclass(frozen=True)
class Clip:
    """A sheet, in its place on the page."""

    outline: Geometry
    #: The part of the page that the pattern covers.
    region: Geometry
    #: trim, whole or tray.
    border: str
    #: Set if it came from a file whose size is unlikely. See `error_context`.
    unlikely: Diagnostic | None = None

    @property
    def frame(self) -> Geometry:
        return self.outline if self.border == "tray" else self.region


@dataclass(frozen=True)
class Paper:
    """The page around a design."""

    #: The finished size.
    size: Size
    margin: float
    #: The paper on each side beyond the finished size, for bleed and marks.
    surround: float
    bleed: float

    def box(self, beyond: float) -> Box:
        """The finished size in its place on the page, and this much more all round."""
        (width, height), near = self.size, self.surround
        return near - beyond, near - beyond, near + width + beyond, near + height + beyond

    @property
    def page(self) -> Size:
        width, height = (round(side + 2 * self.surround, 6) for side in self.size)
        return width, height


@dataclass(frozen=True)
class Layout:
    """The tiles' shape and size, and where they lie on the page."""

    shape: TileShape
    paper: Paper
    #: The most that flattened curves may stray.
    tolerance: float
    n: int
    #: Of the tiles: exact for a whole S_n, and an estimate for a sheet.
    count: int
    #: Where the tiling's origin is on the page.
    offset: Floats
    #: For a sheet: its outline, and the part of the tiling that lies under it.
    clip: Clip | None = None
    window: Window | None = None

    def has_tiles_of(self, other: "Layout") -> bool:
        """Whether another layout of the same job puts the same lines in the same places."""
        alike = (self.shape.edge, self.tolerance) == (other.shape.edge, other.tolerance)
        return alike and bool((self.offset == other.offset).all())

    @property
    def unlikely_size(self) -> Diagnostic | None:
        return self.clip.unlikely if self.clip else None

    @property
    def unbled(self) -> "Layout":
        """The same layout, with a pattern that stops at the trim."""
        if not self.clip or self.paper.margin:
            return self
        return replace(self, clip=replace(self.clip, region=self.clip.outline))

    @property
    def trimmed_to(self) -> Geometry | None:
        """The region whose border cuts through tiles, if there is one."""
        return self.clip.region if self.clip and self.clip.border == "trim" else None
