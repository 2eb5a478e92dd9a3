"""What every step of painting shares: the scale, the tolerances, and the warnings."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...diagnostics import Diagnostic
from ...geometry.polygons import Geometries, Geometry
from ..artwork import Artwork


@dataclass
class Canvas:
    """A drawing with its scale and tolerances. Lengths are in the file's mm, before scaling."""

    artwork: Artwork
    #: The most that flattened curves may stray.
    tolerance: float
    #: The longer side of the drawing.
    size: float
    #: How many times larger the sheet will be than the file says.
    scale: float
    #: Openings up to this wide are bridged.
    gap: float = 0.0
    warnings: list[Diagnostic] = field(default_factory=list)

    def _small(self, mm: float, share: float) -> float:
        """So many mm in the file or on the sheet, but never more than a share of the drawing."""
        return min(mm / min(self.scale, 1.0), share * self.size)

    def _small_on_sheet(self, mm: float) -> float:
        """As `_small`, but a file that has no size of its own is judged on the sheet alone."""
        return self._small(mm / max(self.scale, 1.0) if self.artwork.guess else mm, 1 / 50)

    @property
    def snap(self) -> float:
        """Points this close are one point."""
        return self._small(0.01, 1 / 500)

    @property
    def slip(self) -> float:
        """A gap up to this wide is an accident, and is closed without a warning."""
        return self._small(0.1, 1 / 300)

    @property
    def speck(self) -> float:
        """Nothing smaller than this can be meant as a part of the sheet."""
        return self._small_on_sheet(1.0)

    @property
    def thin(self) -> float:
        """A fill that is nowhere wider than this is a line."""
        return self._small_on_sheet(0.8)

    @property
    def kerf(self) -> float:
        """The width that an ordinary laser beam burns away."""
        return min(0.2 / self.scale, self.size / 100)

    def located(self, found: Sequence[Geometry] | Geometries, warning: Diagnostic) -> Diagnostic:
        """One warning for all that was found, whose {at} is the first one's position."""
        point = found[0].centroid
        point = point if found[0].intersects(point) else found[0].point_on_surface()
        at, more = self.artwork.position((point.x, point.y)), len(found) - 1
        text = warning.text.replace("{at}", "{at:.10g} (and {more} more)" if more else "{at:.10g}")
        return replace(warning, text=text, values={**warning.values, "at": at, "more": more})

    def warn(self, found: Sequence[Geometry] | Geometries, warning: Diagnostic) -> None:
        """Add the warning, if anything was found."""
        if len(found):
            self.warnings.append(self.located(found, warning))
