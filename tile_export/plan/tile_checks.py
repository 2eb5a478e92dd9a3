"""Whether a whole tile survives its joint and the beam, and what to change if it does not."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial

import numpy as np

from ..design.grout import faults_within, inset_by_grout, whole_areas
from ..design.kerf import interference, keeps_shape
from ..design.layout import Layout
from ..design.rounding import can_be_rounded, rounded
from ..diagnostics import (
    Diagnostic,
    Dimensions,
    Length,
    NoRoomError,
    Remedy,
    diagnostic,
    plain,
    resize,
    use,
)
from ..geometry.cleanup import SHORTEST_CUT_EDGE
from ..geometry.polygons import Geometries, circles_within
from ..options.job import Job
from ..shape.curves import CURVES
from ..shape.necks import own_neck
from ..shape.tile import TileShape, is_simple

#: No straight-edged tile has a neck under this share of its edge.
PLAIN_NECK = 0.4
# A remedy has to hold for tiles that are this much smaller, too.
_SAFETY = 0.97
# In mm: a kerf that is wider than a laser's, and an overlap that the material takes up.
_WIDE_KERF, _CRUSHES = 0.4, 0.05


def has_room_for(job: Job, layout: Layout, width: float) -> bool:
    """Whether tiles so wide would still make a pattern on the sheet, and fit the stock."""
    if job.stock and 2 * width > min(job.stock) - 2 * job.stock_margin:
        return False
    if not layout.clip:
        return True
    _, (radius,) = circles_within(np.array([layout.clip.region]), min(layout.paper.size) / 100)
    return bool(2 * radius >= width * (1.2 if job.border == "trim" else 2))


def larger_tiles(
    job: Job, layout: Layout, will_do: Callable[[TileShape], bool], least: float = 1.0
) -> list[Remedy]:
    """The smallest larger tiles that will do. If the sheet has no room for them, a larger sheet.

    None that are less than `least` times as large are tried.
    """
    shape = layout.shape

    def does(edge: float) -> bool:
        return will_do(replace(shape, edge=edge * _SAFETY))

    # In long strides, and then back by halves.
    first = too_short = plain(shape.edge * max(least / _SAFETY, 1.04), up=True)
    for edge in (plain(first * 1.3**n, up=True) for n in range(35)):
        if does(edge):
            break
        too_short = edge
    else:
        return []
    for _ in range(3):
        if (middle := plain((too_short + edge) / 2)) > too_short:
            too_short, edge = (too_short, middle) if does(middle) else (middle, edge)
    scale = edge / shape.edge
    if has_room_for(job, layout, shape.width * scale):
        return [resize(shape.edge, edge)]
    if job.tiles and (job.outline_file or job.fit) and not job.stock:
        return [use(fit=Dimensions(*(plain(1.2 * scale * s, up=True) for s in layout.paper.size)))]
    return []


def widest(works: Callable[[float], bool], wanted: float, step: float) -> float | None:
    """The widest round width that works, if that is less than `wanted`.

    It is looked for from below, since a fault may vanish again: a lobe that a joint has cut off
    disappears in a wider one.
    """
    good = 0.0
    while works(bad := min(good + step, wanted)):
        if bad == wanted:
            return None
        good = bad
    for _ in range(8):
        middle = (good + bad) / 2
        good, bad = (middle, bad) if works(middle) else (good, middle)
    found = plain(good)
    while found and not works(found):
        found = plain(found * 0.999)
    return found


def advised_width(job: Job, most: float) -> Length:
    """The width to offer. With --tiles, another width may bring a slightly shorter edge."""
    return Length(plain(most * (0.8 if job.tiles else 1)))


def _too_wide(
    job: Job, layout: Layout, works: Callable[[TileShape, float], bool], wanted: float, step: float
) -> tuple[float, list[Remedy]] | None:
    """If a width does not work on these tiles: the widest that does, and tiles on which it would.

    Widths are tried in steps of this share of an edge.
    """

    def widest_on(shape: TileShape) -> float | None:
        return widest(partial(works, shape), wanted, step * shape.edge)

    if (most := widest_on(layout.shape)) is None:
        return None
    return most, larger_tiles(job, layout, lambda s: works(s, wanted) and widest_on(s) is None)


def check_grout(job: Job, layout: Layout, grout: float) -> None:
    @cache
    def tiles(edge: float) -> Geometries:
        return whole_areas(replace(layout.shape, edge=edge), layout.tolerance)

    def leaves_one_piece(shape: TileShape, width: float) -> bool:
        return not faults_within(tiles(shape.edge), width, 0, None).any()

    if found := _too_wide(job, layout, leaves_one_piece, grout, 1 / 50):
        most, larger = found
        raise NoRoomError(
            "grout-too-wide",
            "grout",
            "A {--grout} of {grout} is too wide for the necks of this tile. The widest that works "
            "is {widest}.",
            use(grout=advised_width(job, most)),
            *larger,
            grout=Length(grout),
            widest=Length(most),
        )


def _tiles(shape: TileShape, grout: float, radius: float = 0.0) -> Geometries:
    """A finished piece for each shape of whole tile."""
    tolerance = shape.edge / 500
    return rounded(inset_by_grout(whole_areas(shape, tolerance), grout), radius, tolerance)


def _can_round(shape: TileShape, grout: float, radius: float) -> bool:
    return all(can_be_rounded(each, radius, shape.edge) for each in _tiles(shape, grout))


def check_radius(job: Job, layout: Layout, grout: float) -> None:
    if found := _too_wide(job, layout, lambda s, r: _can_round(s, grout, r), job.round, 1 / 25):
        most, larger = found
        raise NoRoomError(
            "radius-too-large",
            "round",
            "A {--round} of {radius} is too large for the necks and sockets of this tile. The "
            "largest that works is {largest}.",
            use(round=advised_width(job, most)),
            *larger,
            radius=Length(job.round),
            largest=Length(most),
        )


def colliding_corners(job: Job, layout: Layout, grout: float) -> Iterator[Diagnostic]:
    """A warning, if a round bit or jet leaves so much in the inside corners that pieces collide."""
    if job.kerf < _WIDE_KERF or 2 * job.round >= job.kerf:
        return
    shape = layout.shape
    # A piece's neighbours leave it a room that is larger than a tile by half the joint.
    pairs = zip(_tiles(shape, grout, job.round), _tiles(shape, -grout, job.round), strict=True)
    if all(
        interference(tile, room.convex_hull - room, job.kerf) <= _CRUSHES for tile, room in pairs
    ):
        return
    radius = plain(job.kerf / 2, up=True)
    text = (
        "A {--kerf} of {kerf} leaves the inside corners round, so sharp corners will collide with "
        "them. Corners with a radius of {radius} fit."
    )
    remedies = [use(round=Length(radius))]
    if not _can_round(shape, grout, radius):
        text += " That needs larger tiles."
        larger = larger_tiles(job, layout, lambda each: _can_round(each, grout, radius))
        remedies = [replace(e, changes={**e.changes, "round": Length(radius)}) for e in larger]
    yield diagnostic(
        "corners-collide", "round", text, *remedies, kerf=Length(job.kerf), radius=Length(radius)
    )


def check_kerf(job: Job, layout: Layout, grout: float) -> None:
    def leaves_shape(shape: TileShape, kerf: float) -> bool:
        # Unrounded, since an inside corner with a small radius would be taken for a notch.
        return all(keeps_shape(each, kerf, shape.edge) for each in _tiles(shape, grout))

    # Rounded tiles have no notch that is narrower than twice their radius.
    if job.kerf <= 2 * job.round:
        return
    if found := _too_wide(job, layout, leaves_shape, job.kerf, 1 / 20):
        most, larger = found
        raise NoRoomError(
            "kerf-too-wide",
            "kerf",
            "A {--kerf} of {kerf} is too wide for the sockets and notches of this tile, so the "
            "pieces would not fit together. The widest that works is {widest}.",
            *larger,
            use(kerf=Length(most)),
            kerf=Length(job.kerf),
            widest=Length(most),
        )


def neck_of(shape: TileShape, grout: float, up_to: float) -> float | None:
    """About the width of a whole tile's narrowest neck or spike, if it is no more than `up_to`."""
    return own_neck(_tiles(shape, grout), shape.edge, up_to)


def _weakness(
    job: Job, shape: TileShape, grout: float, beam: float, wanted: float
) -> Diagnostic | None:
    if shape.edge < SHORTEST_CUT_EDGE:
        text = "Edges of {edge:.3g} are too short to cut. A laser needs {least} or more."
        edge, least = Length(shape.edge), Length(SHORTEST_CUT_EDGE)
        return diagnostic("edges-too-short", "edge", text, edge=edge, least=least)
    curve = CURVES.get(str(job.edge_curve))
    once_cut = " once cut" if beam else ""
    if curve and curve.neck and shape.curved:
        knob = curve.neck * float(shape.curve.bounds()[1, 1]) * shape.edge - beam
        if knob < (wanted or Job.min_width.value):
            text = f"The knobs' necks will be {{width:.2g}} wide{once_cut}, and fragile."
            return diagnostic("fragile-knobs", "edge", text, width=Length(max(knob, 0)))
    if not wanted or (not shape.curved and wanted + beam + grout < PLAIN_NECK * shape.edge):
        return None
    if (neck := neck_of(shape, grout, wanted + beam)) is None:
        return None
    return diagnostic(
        "fragile-tiles",
        "edge",
        f"Each whole tile has a neck or spike of about {{width:.2g}}{once_cut}, under the "
        "{--min-width} of {wanted}.",
        width=Length(max(neck - beam, 0)),
        wanted=Length(wanted),
    )


def weak_tiles(
    job: Job, layout: Layout, grout: float, beam: float, wanted: float
) -> Iterator[Diagnostic]:
    """A warning, if whole tiles will be narrower than `wanted` once a `beam` has cut them."""

    def is_sound(shape: TileShape) -> bool:
        return not _weakness(job, shape, grout, beam, wanted)

    if not (weakness := _weakness(job, layout.shape, grout, beam, wanted)):
        return
    # A neck grows in proportion to the edge, and what is taken off it stays the same.
    least = SHORTEST_CUT_EDGE / layout.shape.edge
    if isinstance(width := weakness.values.get("width"), Length):
        taken = beam + grout if weakness.code == "fragile-tiles" else beam
        least = (max(wanted, width.mm) + taken) / max(width.mm + taken, 0.05)
    remedies = larger_tiles(job, layout, is_sound, least)
    if layout.shape.curved and (curve := CURVES.get(str(job.edge_curve))):
        # A knob's neck grows with its depth, and the necks between other curves shrink.
        smaller = replace(layout.shape, edge=layout.shape.edge * _SAFETY)
        for depth in (0.45, 0.5) if weakness.code == "fragile-knobs" else (0.2, 0.1):
            shape = replace(smaller, curve=curve.draw(depth))
            if is_simple(shape.curve, shape.tiling) and is_sound(shape):
                remedies.append(use(depth=depth))
                break
    yield replace(weakness, remedies=tuple(remedies))
