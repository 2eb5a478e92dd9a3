"""Choose the part of the tiling that lies under a sheet, and find its tiles."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..geometry.plane import Floats, Mask, rotation
from .exact import TURNS
from .family import Tiling
from .inner_fit import InnerFit, boundary_of, largest_fit, scales, seeded_centre, seeded_fractions
from .tiles import Tiles, children, root

# A seed picks from a supertile this many iterations larger than the window needs, if n allows.
_SEED_ROOM = 2
# Smaller clusters are quicker to open than to test.
_SMALLEST_CULLED = 2


@dataclass(frozen=True)
class Window:
    """A place in S_base, which lies within S_n. The tiling is shown turned by `turn`."""

    tiling: Tiling
    n: int
    base: int
    centre: Floats
    turn: int = 0

    def _base_in_top(self, shaded: int) -> Tiles:
        cluster, rule = root(), self.tiling.rule
        for n in range(self.n, self.base, -1):
            cluster = children(rule, cluster, n, shaded)[rule.nested : rule.nested + 1]
        return cluster

    def top(self, shaded: int = 0) -> Tiles:
        """S_n, placed exactly in the frame of S_base, so that a large n costs no precision."""
        base = self._base_in_top(shaded)
        back = (self.turn - int(base.turn[0])) % 12
        shade = -int(base.shade[0]) * (-1) ** (back // 2) % 3
        return root(-base.origin[0] @ TURNS[back], back, shade)

    @property
    def middle(self) -> Floats:
        """The window's centre among the tiles under `top`."""
        return self.centre @ rotation(30 * self.turn)

    def covers(self, hull: Floats, clearance: float) -> bool:
        base = self._base_in_top(0)
        centre = self.centre @ rotation(30 * int(base.turn[0])) + self.tiling.to_xy(base.origin)
        turned = hull @ rotation(30 * (int(base.turn[0]) - self.turn))
        return bool(
            np.round(scales(boundary_of(self.tiling, self.n), turned, centre, clearance)[0], 7) >= 1
        )

    def slid(self, by: Floats, hull: Floats, clearance: float, most: int) -> "Window | None":
        """The window moved under the hull, in the first supertile that then covers it."""
        moved = replace(self, centre=self.centre - by @ rotation(-30 * self.turn))
        larger = (replace(moved, n=n) for n in range(self.n, most + 1))
        return next((each for each in larger if each.covers(hull, clearance)), None)


def _smallest(tiling: Tiling, hull: Floats, most: int) -> tuple[int, InnerFit] | None:
    area = shapely.Polygon(hull).area
    for n in range(most + 1):
        if tiling.count(n) * max(tiling.areas) < area:
            continue
        if (np.ptp(boundary_of(tiling, n).points, 0) < np.ptp(hull, 0)).any():
            continue
        if round((fit := largest_fit(tiling, n, hull)).scale, 7) >= 1:
            return n, fit
    return None


def _seeded(tiling: Tiling, n: int, hull: Floats, seed: int, clearance: float) -> Window:
    """Supertiles occur in six turns. Take the seed's own, or the next in which the hull fits."""

    def attempts() -> Iterator[Window]:
        first = int(seeded_fractions(~seed, 1)[0] * 6)
        for turn in (2 * (first + step) % 12 for step in range(6)):
            turned = hull @ rotation(-30 * turn)
            fit = largest_fit(tiling, n, turned, clearance)
            if round(fit.scale, 7) >= 1:
                centre = seeded_centre(tiling, n, turned, fit.centre, seed, clearance)
                yield Window(tiling, n, n, centre, turn)

    return next(attempts())


def choose_window(
    tiling: Tiling, sheet: Floats, needed: Floats, clearance: float, most: int, seed: int | None
) -> Window | None:
    """A window with the smallest n, up to `most`, that covers `needed` with clearance to spare.

    Both shapes are convex hulls. The plain sheet alone picks the patch wherever that is possible,
    so adding a curve or a bleed leaves every tile in its place.
    """
    found = _smallest(tiling, sheet, most)
    if found is None:
        return None
    base, fit = found
    window = Window(tiling, base, base, fit.centre)
    if seed is not None:
        window = _seeded(tiling, min(base + _SEED_ROOM, most), sheet, seed, 0.0)
    for n in range(window.base, most + 1):
        if (window := replace(window, n=n)).covers(needed, clearance):
            return window
    fit = largest_fit(tiling, most, needed, clearance)
    if round(fit.scale, 7) < 1:
        return None
    if seed is None:
        return Window(tiling, most, most, fit.centre)
    return _seeded(tiling, most, needed, seed, clearance)


def finest_unit(tiling: Tiling, n: int, sheet: Floats, needed: Floats, clearance: float) -> float:
    """The shortest round edge, in the hulls' units, with which S_n covers; inf if there is none.

    It is 2 to 6% over the very shortest, which leaves room for most curves, bleeds and seeds.
    """
    plain = largest_fit(tiling, n, sheet)
    unit = _roundest(1.02 / plain.scale, 1.06 / plain.scale)
    if Window(tiling, n, n, plain.centre).covers(needed / unit, clearance):
        return unit
    full = largest_fit(tiling, n, needed, clearance).scale
    if full <= 0:
        return math.inf
    return unit if unit * full >= 1.001 else _roundest(1.001 / full, 1.02 / full)


def _roundest(low: float, high: float) -> float:
    digits = -math.floor(math.log10(high))
    while (value := round(math.ceil(low * 10**digits) / 10**digits, digits)) > high:
        digits += 1
    return float(value)


@dataclass(frozen=True)
class BoxCuller:
    """Culls the clusters whose bounding boxes miss a region."""

    tiling: Tiling
    region: shapely.Geometry
    #: Takes tiling coordinates to the region's, as ``xy @ matrix + offset``.
    matrix: Floats
    offset: Floats
    #: From `extents`, along axes of which 0, 3, 6 and 9 are the region's x, y, -x and -y.
    reach: list[Floats]
    #: -1 where the matrix mirrors, which runs the axes backwards.
    hand: int = 1

    def __call__(self, clusters: Tiles, n: int) -> Mask:
        if n < _SMALLEST_CULLED:
            return np.ones(len(clusters), dtype=bool)
        x, y = (self.tiling.to_xy(clusters.origin) @ self.matrix + self.offset).T
        axis = (self.hand * np.array([[0], [3], [6], [9]]) - clusters.turn) % 12
        # A cluster may be 10¹³ edges across, so its box is widened by its own rounding error.
        right, up, left, down = self.reach[n][clusters.role, axis] + 1e-9 * self.reach[n].max()
        boxes = shapely.box(x - left, y - down, x + right, y + up)
        return np.asarray(shapely.intersects(self.region, boxes))
