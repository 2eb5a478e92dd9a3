"""Pockets for magnets in the underside of solids."""

import pytest
import shapely

from tests.support.remedies import assert_remedies_work, followed, message
from tile_export.diagnostics import Dimensions

from .reading import footprint, heights, level, solids


def assert_holds(mesh, diameter, depth):
    pocket = level(mesh, depth)
    assert pocket.centroid.distance(pocket.boundary) == pytest.approx(diameter / 2, abs=0.003)
    assert pocket.distance(footprint(mesh).buffer(1e-3).exterior) > 0.795
    assert min(z for z in heights(mesh) if z > depth + 1e-3) >= depth + 0.6 - 1e-4


@pytest.mark.parametrize(
    "options",
    [{"clip": "90x70"}, {"clip": "90x70", "motif": "arcs"}, {"clip": "90x70", "stock": "200x200"}],
)
def test_each_piece_has_a_pocket_or_is_warned_of(make, options):
    job = options | {"magnet": "14x2"}
    found = solids(make("3mf", **job)[0])
    bare = [mesh for mesh in found if 2 not in heights(mesh)]
    assert len(bare) == message(job | {"format": "3mf"}, "no-room-for-magnet").values["count"]
    assert all(shapely.maximum_inscribed_circle(footprint(mesh)).length < 7.85 for mesh in bare)
    assert len(bare) < len(found)
    for mesh in (each for each in found if 2 in heights(each)):
        assert_holds(mesh, 14, 2)


@pytest.mark.parametrize(
    "options",
    [
        {"magnet": "30x2"},
        {"magnet": "6x3"},
        {"magnet": "6x2.2", "motif": "dot"},
        {"magnet": "40x5", "tiling": "hat", "specter": True, "grout": 1},
    ],
)
def test_a_magnet_that_whole_tiles_cannot_hold_is_refused_with_the_largest(make, options):
    job = options | {"clip": "200x200", "pieces": 2, "format": "stl"}
    refusal = assert_remedies_work(job, "magnet-too-large")
    size = refusal.remedies[0].changes["magnet"]
    path, report = make(**followed(job, refusal.remedies[0]))
    assert report.warnings == ()
    for mesh in solids(path):
        assert_holds(mesh, size.width, size.height)
    largest = refusal.values["largest"]
    message(job | {"magnet": f"{largest.width + 1}x{largest.height}"}, "magnet-too-large")
    message(job | {"magnet": f"{largest.width}x{largest.height + 0.05}"}, "magnet-too-large")


@pytest.mark.parametrize("options", [{"edge": 1}, {"thickness": 0.6}])
def test_where_no_magnet_fits_none_is_offered(options):
    job = {"n": 1, "magnet": "6x2", "format": "stl"} | options
    remedies = assert_remedies_work(job, "magnet-too-large").remedies
    assert not any(isinstance(each.changes.get("magnet"), Dimensions) for each in remedies)
