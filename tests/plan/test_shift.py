"""Sliding the patch under the sheet."""

import pytest
import shapely

from tests.support.readers import read


@pytest.mark.slow
@pytest.mark.parametrize(
    "job",
    [
        {"edge": 5},
        {"n": 3},
        {"tiles": 60},
        {"edge": 5, "seed": 4, "rotate": 20, "mirror": True, "specter": True},
        {"edge": 4, "tiling": "hat"},
    ],
)
@pytest.mark.parametrize("shift", [(7, -11), (-70, 40)])
def test_the_same_tiles_slide_in_the_same_colours(make, job, shift):
    job = {"clip": "150x120", "color": "map"} | job
    (before, still), (after, slid) = make(**job), make(shift_x=shift[0], shift_y=shift[1], **job)
    assert slid.edge_mm == still.edge_mm and slid.n >= still.n
    sheet, tiles = shapely.box(0, 0, 150, 120), read(after)
    assert sum(each.polygon.area for each in tiles if each.layer != "frame") == pytest.approx(
        18_000, rel=1e-3
    )
    compared = 0
    for line in read(before):
        moved = shapely.affinity.translate(line.polygon, *shift)
        if sheet.buffer(-0.1).contains(line.polygon) and sheet.buffer(-0.1).contains(moved):
            same = [each for each in tiles if each.layer == line.layer]
            assert min(each.polygon.centroid.distance(moved.centroid) for each in same) < 0.01
            compared += 1
    assert compared


def test_n_grows_as_far_as_it_must(make):
    still, near, far = (make(clip="A6", n=2, shift_x=shift)[1].n for shift in (0, 300, 30_000))
    assert 2 == still < near < far
