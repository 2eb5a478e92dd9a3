"""Silhouettes traced from pictures of known shapes."""

import hashlib
import io
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import shapely
from PIL import Image, ImageFilter
from shapely.affinity import rotate, scale

from tests.support.combinations import PICTURE
from tests.support.readers import read
from tile_export import RequestError, limits
from tile_export.readers import trace as tracing
from tile_export.readers.trace import trace

SIZE = 200


def star(points, outer, inner):
    turns = np.exp(1j * (np.arange(2 * points) * np.pi / points + 0.3))
    corners = turns * np.tile([outer, inner], points) + 100.3 + 99.6j
    return shapely.Polygon(np.c_[corners.real, corners.imag])


def disc(x, y, radius):
    return shapely.Point(x, y).buffer(radius, quad_segs=64)


SHAPES = {
    "ring": disc(100.2, 99.7, 80) - disc(110, 95.4, 25),
    "square": shapely.box(30, 40, 170, 160) - shapely.box(60, 70, 80, 100),
    "tilted": rotate(shapely.box(40.3, 50, 160, 150.6), 17),
    "star": star(5, 90, 36),
    "hexagon": star(3, 85, 85),
    "crescent": disc(100, 100, 80) - disc(150, 110, 60),
    "rounded": shapely.box(40.4, 50, 160, 150.2).buffer(8, quad_segs=32),
}


@cache
def cover(shape, fine=8):
    """The share of each pixel that a shape covers, found from so many points along its side."""
    y, x = np.mgrid[SIZE - 0.5 : 0 : -1, 0.5:SIZE]
    shares = shapely.contains_xy(shape, x, y).astype(float)
    near = shapely.contains_xy(shape.boundary.buffer(1), x, y)
    dy, dx = (np.indices((fine, fine)).reshape(2, -1) + 0.5) / fine - 0.5
    shares[near] = shapely.contains_xy(shape, x[near, None] + dx, y[near, None] + dy).mean(axis=1)
    return shares


def saved(pixels, kind="PNG", blur=0, **settings):
    image = Image.fromarray(np.asarray(pixels).round().clip(0, 255).astype(np.uint8))
    image.filter(ImageFilter.GaussianBlur(blur)).save(file := io.BytesIO(), kind, **settings)
    return file.getvalue()


def painted(shares, ink=(0, 0, 0), ground=(255, 255, 255)):
    return np.add(ground, shares[..., None] * np.subtract(ink, ground))


def grain(sigma):
    return np.random.default_rng(0).normal(0, sigma, (SIZE, SIZE, 3))


PICTURES = {
    "plain": lambda shape: saved(painted(cover(shape))),
    "light on dark": lambda shape: saved(painted(cover(shape), (250, 240, 200), (20, 30, 70))),
    "pale": lambda shape: saved(painted(cover(shape), (225, 235, 245))),
    "transparent": lambda shape: saved(painted(cover(shape), (255,) * 4, (255, 255, 255, 0))),
    "jpeg": lambda shape: saved(painted(cover(shape)), "JPEG", quality=60),
    "red jpeg": lambda shape: saved(painted(cover(shape), (220, 30, 30)), "JPEG", quality=75),
    "soft": lambda shape: saved(painted(cover(shape)), blur=2),
    "scan": lambda shape: saved(painted(cover(shape), (40,) * 3, (225,) * 3) + grain(6)),
    "stepped": lambda shape: saved(painted(cover(shape, fine=1)), "GIF"),
}


def distance(one, other):
    """The furthest that either outline is from the other."""
    return max(
        shapely.distance(shapely.points(shapely.get_coordinates(a.segmentize(0.5))), b).max()
        for a, b in ((one.boundary, other.boundary), (other.boundary, one.boundary))
    )


# Where the pixels hold too little: steps say nothing finer than a pixel, and blur eats a thin horn.
WITHIN_A_PIXEL = {("stepped", "star"), ("stepped", "crescent"), ("stepped", "rounded")}
WITHIN_A_PIXEL |= {("soft", "crescent")}


@pytest.mark.slow
@pytest.mark.parametrize("kind", PICTURES)
def test_a_trace_is_within_half_a_pixel(kind):
    for name, shape in SHAPES.items():
        found = trace(PICTURES[kind](shape))
        assert found.is_valid and len(found.interiors) == len(shape.interiors), name
        assert distance(found, shape) <= (1 if (kind, name) in WITHIN_A_PIXEL else 0.5), name


@pytest.mark.parametrize("kind", PICTURES)
def test_straight_sides_meet_in_sharp_corners_and_curves_are_smooth(kind):
    assert len(trace(PICTURES[kind](SHAPES["star"])).exterior.coords) == 11
    rim = np.array(trace(PICTURES[kind](SHAPES["ring"])).exterior.coords) @ [1, 1j]
    steps = np.diff(rim)
    assert abs(np.angle(steps / np.roll(steps, 1), deg=True)).max() < 8


def test_specks_are_dropped_and_a_dot_is_kept():
    kept = SHAPES["ring"] | disc(185, 185, 6)
    dusty = (kept | disc(10, 10, 1.5) | disc(20, 180, 1)) - disc(60, 100, 1.5)
    assert distance(trace(PICTURES["plain"](dusty)), kept) < 0.5


@pytest.mark.parametrize("blur", [0, 1])
def test_a_pale_colour_beside_a_strong_one_keeps_its_place(blur):
    dark, pale = shapely.box(30, 40, 100, 160), shapely.box(100, 40, 170, 160)
    pixels = painted(cover(dark)) + painted(cover(pale), (255, 240, 185)) - 255
    assert distance(trace(saved(pixels, blur=blur)), dark | pale) < 0.5 + blur / 2


def test_a_closely_cropped_shape_is_not_taken_for_the_background():
    shape = shapely.box(20, 20, 180, 180).buffer(20)
    assert distance(trace(PICTURES["plain"](shape)), shape) < 0.5


def test_chequers_that_stand_for_transparency_are_background():
    shares = cover(SHAPES["star"])[..., None]
    chequers = np.where((np.indices((SIZE, SIZE, 1)) // 10).sum(axis=0) % 2, 255, 204)
    data = saved(chequers * (1 - shares) + shares * [30, 60, 200], "JPEG", quality=85)
    assert distance(trace(data), SHAPES["star"]) < 1


def test_a_reduced_picture_is_traced_in_its_files_pixels(monkeypatch):
    monkeypatch.setattr(limits, "KEPT_PIXELS", SIZE**2 // 4)
    for kind in ("plain", "jpeg"):
        assert distance(trace.__wrapped__(PICTURES[kind](SHAPES["tilted"])), SHAPES["tilted"]) < 0.5


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (lambda: Path(PICTURE).read_bytes(), "photograph"),
        (lambda: saved(128 + grain(40)), "photograph"),
        (lambda: saved(128 + grain(400), "JPEG", blur=6), "photograph"),
        (lambda: saved(np.indices((90, 90)).sum(axis=0)), "photograph"),
        (lambda: saved(np.full((1, 1), 255)), "one colour"),
        (lambda: saved(np.zeros((9, 9, 4))), "transparent"),
        (lambda: PICTURES["plain"](disc(50, 50, 1)), "only specks"),
        (lambda: saved(255 * (np.indices((330, 330)) % 10 < 5).any(axis=0)), "1,089 outlines"),
    ],
)
def test_what_has_no_silhouette_is_told_so(data, cause):
    with pytest.raises(RequestError, match=cause):
        trace(data())


def counted_shape():
    """A bitten ring with a wedge, shaded by counting in integers, and so the same everywhere."""
    y, x = np.indices((480, 640))
    radii = (x - 250) ** 2 + (y - 240) ** 2
    ring = (radii < 200**2) & (radii > 70**2) & ((x - 90) ** 2 + (y - 110) ** 2 > 90**2)
    wedge = (x > 400) & (3 * abs(y - 240) < 620 - x)
    return 255 - 15 * (ring | wedge).reshape(120, 4, 160, 4).sum(axis=(1, 3))


def test_a_trace_never_changes_since_people_recut_pieces():
    points = shapely.get_coordinates(trace(saved(counted_shape())).normalize()) * 256
    digest = hashlib.sha256(points.astype("<i8").tobytes()).hexdigest()[:16]
    assert (points == points.round()).all() and digest == "f71a1d9dc3ba6e5d"


@pytest.mark.slow
def test_the_last_digits_of_arithmetic_do_not_change_a_trace(monkeypatch):
    pictures = [saved(counted_shape()), *(PICTURES["stepped"](each) for each in SHAPES.values())]
    wanted = [trace(each) for each in pictures]
    exact, chance = tracing._contours, np.random.default_rng(0)

    def rough(coverage):
        rings = [shapely.get_coordinates(each)[:-1] for each in exact(coverage)]
        return np.array([shapely.Polygon(xy + chance.normal(0, 1e-13, xy.shape)) for xy in rings])

    monkeypatch.setattr(tracing, "_contours", rough)
    assert [trace.__wrapped__(each) for each in pictures] == wanted


def test_a_picture_is_a_sheet(make):
    shape = shapely.box(20, 40, 180, 160) - shapely.box(20, 100, 80, 160) - disc(130, 90, 20)
    Path("Shape.JPG").write_bytes(PICTURES["jpeg"](shape))
    path, report = make("svg", clip="Shape.JPG", fit="320x320")
    wanted = shapely.transform(scale(shape, 2, 2, origin=(0, 0)), lambda xy: xy - [40, 80])
    frame = max((line.polygon for line in read(path) if line.layer == "frame"), key=shapely.area)
    assert report.page_mm == pytest.approx((320, 240), abs=0.5)
    assert distance(shapely.Polygon(frame.exterior), shapely.Polygon(wanted.exterior)) < 1
