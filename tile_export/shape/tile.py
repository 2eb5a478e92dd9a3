"""A tile with curved edges, and how the tiling is laid on the page."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely

from ..diagnostics import Refusal, use
from ..geometry.cleanup import shortest_for, without_short
from ..geometry.paths import Paths
from ..geometry.plane import Floats, Ints, rotation
from ..tiling.boundary import headings
from ..tiling.family import SPECTERS, Tiling
from .curves import CURVES, STRAIGHT, Curve

_DEEPEST = 2.0
# A default depth leaves room for a curve that is this many times as deep.
_HEADROOM = 1.6


def _in_all_directions(curve: Paths, tiling: Tiling) -> list[Paths]:
    return [curve.transformed(rotation(30 * way) * tiling.lengths[way % 2]) for way in range(12)]


def edges_along(curve: Paths, tiling: Tiling, corners: Ints) -> Paths:
    """Lay the curve between exact corners that are even- and odd-numbered in turn, as one path.

    It always runs from the even corner to the odd one. Neighbours number a shared edge's ends
    alike, so they draw the same line.
    """
    backwards = curve.reversed().moved([-1, 0]).transformed(-np.eye(2))
    table = Paths.join(_in_all_directions(curve, tiling) + _in_all_directions(backwards, tiling))
    directions, points = headings(np.diff(corners, axis=0)), tiling.to_xy(corners)
    laid = table.take(directions + 12 * (np.arange(len(directions)) % 2))
    laid = laid.moved(np.repeat(points[:-1], len(curve.points), axis=0))
    laid.points[laid.offsets[1:] - 1] = points[1:]
    return laid.chained()


def loop_sections(curve: Paths, tiling: Tiling, loop: Ints, edges: int) -> Iterator[Paths]:
    """A loop of exact vertices with the curve on it, an even number of edges at a time."""
    closed = np.concatenate([loop, loop[:1]])
    for start in range(0, len(loop), edges):
        yield edges_along(curve, tiling, closed[start : start + edges + 1])


@lru_cache(maxsize=4)
def unit_outlines(curve: Paths, tiling: Tiling) -> list[Paths]:
    """The outline of each shape of whole tile, in the tiling's own frame."""
    rule, around = tiling.rule, np.arange(15) % 14
    return [edges_along(curve, tiling, rule.vertices[turn, around]) for turn in rule.unturned]


def is_simple(curve: Paths, tiling: Tiling, tolerance: float = 2e-5) -> bool:
    rings = (each.flattened(tolerance).points for each in unit_outlines(curve, tiling))
    return all(shapely.LinearRing(ring).is_simple for ring in rings)


def _deepest(curve: Curve, tiling: Tiling, up_to: float, spare: float = 1.0) -> float | None:
    depths = (hundredths / 100 for hundredths in range(int(up_to * 100 + 1e-9), 0, -1))
    return next((each for each in depths if is_simple(curve.draw(each * spare), tiling)), None)


def default_depth(curve: Curve, tiling: Tiling) -> float:
    """A curve's default depth, or less if a slender tile has no room for it on a long edge."""
    if tiling is SPECTERS or curve not in CURVES.values():
        return curve.default_depth
    return _deepest(curve, tiling, curve.default_depth, _HEADROOM) or curve.default_depth


def checked_curve(curve: Curve, depth: float | None, tiling: Tiling) -> Paths:
    """The curve at a depth, unless a tile would cross itself. If none does, none overlap."""
    depth = default_depth(curve, tiling) if depth is None else depth
    if depth < 1e-6:
        return STRAIGHT
    if depth <= _DEEPEST and is_simple(path := curve.draw(depth), tiling):
        return path
    if deepest := _deepest(curve, tiling, min(depth, _DEEPEST)):
        raise Refusal(
            "curve-too-deep",
            "depth",
            "At a depth of {depth:.3g} the tile's outline would cross itself. The deepest that "
            "works is {deepest:g}.",
            use(depth=deepest),
            depth=depth,
            deepest=deepest,
        )
    raise Refusal(
        "curve-crosses-itself",
        "curve",
        "With this {--curve} the tile's outline crosses itself at any {--depth}. Redraw the path "
        "so that it neither loops nor runs back past its ends.",
    )


@dataclass(frozen=True)
class TileShape:
    """The tiles' curve, size, turn and hand. Tiling coordinates times `matrix` are mm."""

    curve: Paths
    #: The shorter edge, where there are two.
    edge: float = 1.0
    degrees: float = 0.0
    mirrored: bool = False
    tiling: Tiling = SPECTERS

    @property
    def hand(self) -> int:
        return -1 if self.mirrored else 1

    @property
    def curved(self) -> bool:
        return len(self.curve.points) > 2

    @cached_property
    def matrix(self) -> Floats:
        return np.asarray(np.diag([self.hand, 1]) @ rotation(self.degrees) * self.edge)

    @cached_property
    def outlines(self) -> list[Paths]:
        """The outline of a tile at the origin, for each turn."""
        rule, unit = self.tiling.rule, unit_outlines(self.curve, self.tiling)
        poses = zip(rule.shapes.tolist(), rule.angles.tolist(), strict=True)
        return [unit[kind].transformed(rotation(30 * turn) @ self.matrix) for kind, turn in poses]

    @property
    def wholes(self) -> list[Paths]:
        """The outline of each shape of whole tile, unturned and at the origin."""
        return [self.outlines[turn] for turn in self.tiling.rule.unturned]

    @property
    def names(self) -> tuple[str, ...]:
        """The name of each shape of whole tile. A mirrored tile's mirror image is a plain one."""
        return self.tiling.shapes[:: self.hand if self.tiling.rule.reflects else 1]

    @property
    def areas(self) -> Floats:
        return np.asarray(np.multiply(self.tiling.areas, self.edge**2))

    @property
    def area(self) -> float:
        """The area of the average tile."""
        return self.tiling.area * self.edge**2

    @property
    def pitch(self) -> float:
        """The edge of a Tile(1,1) that is as large."""
        return self.tiling.pitch * self.edge

    @cached_property
    def edges(self) -> Paths:
        """An edge from an even vertex at the origin, for each direction."""
        lengths = self.tiling.lengths
        laid = (rotation(30 * way) @ self.matrix * lengths[way % 2] for way in range(12))
        curves = Paths.join([self.curve.transformed(matrix) for matrix in laid])
        return without_short(curves, shortest_for(self.edge))

    @property
    def bulge(self) -> float:
        """How far a curve leaves its straight edge, in shorter edges."""
        (left, bottom), (right, top) = self.curve.bounds()
        return float(np.hypot(max(-left, right - 1), max(-bottom, top))) * max(self.tiling.lengths)

    @property
    def width(self) -> float:
        """The longest distance across the common tile."""
        angles = np.radians(np.arange(360))
        reach = self.wholes[0].reach(np.stack([np.cos(angles), np.sin(angles)]))
        return float((reach[:180] + reach[180:]).max())

    def extents(self, n: int) -> list[Floats]:
        """How far clusters reach: along the page's x axis, and each 30° round in the tiling."""
        directions = np.stack([rotation(30 * step * self.hand)[0] for step in range(12)], axis=1)
        basis = self.tiling.to_xy(np.eye(4, dtype=np.int64)) @ self.matrix
        reach = np.stack([each.reach(directions) for each in self.wholes])
        return self.tiling.rule.extents(n, reach, basis @ directions)

    def safe_tolerance(self, asked: float) -> float:
        """The tolerance, tightened where a flattened tile would lose its shape or cross itself."""
        tolerance, least = min(asked, self.edge / 100), 2e-5 * self.edge
        while tolerance > least and not is_simple(self.curve, self.tiling, tolerance / self.edge):
            tolerance /= 2
        return tolerance
