"""A lattice is one web, whose bars are nowhere narrower than asked."""

import numpy as np
import pytest
import shapely
import trimesh

from tests.support import cutter
from tests.support.combinations import HEART
from tests.support.drawings import svg
from tests.support.pieces import least_gap
from tests.support.readers import read
from tests.support.remedies import message

EVERYWHERE = shapely.box(-50, -50, 2000, 2000)
SCREW_HOLES = "".join(
    f'<circle cx="{x}" cy="47" r="1.5" fill="white"/>' for x in range(15, 140, 17)
)


def webs(path, beam):
    """What is left of the material, without the waste."""
    lines = read(path)
    assert all(line.closed for line in lines)
    return cutter.enclosed(cutter.parts_left(EVERYWHERE, lines, beam), lines)


def narrowest(web):
    """The least distance between two of its borders: a bar, or the rim."""
    return least_gap(shapely.get_rings(web), 100)


@pytest.mark.parametrize("curve", ["straight", "bump", "jigsaw"])
@pytest.mark.parametrize(
    "job",
    [
        {"clip": "120x90"},
        {"clip": HEART, "fit": "130x130", "tiling": "hat", "edge": 7, "round": 0.5},
        {"clip": "circle:130", "border": "whole", "tiling": "hats-in-turtles", "edge": 6},
        {"clip": "140x120", "border": "tray", "margin": 3},
        {"n": 1},
    ],
)
def test_it_is_one_part_with_true_bars_once_it_is_cut(make, job, curve):
    path, report = make(lattice=2, kerf=0.4, curve=curve, **job)
    (web,) = webs(path, 0.4)
    assert report.pieces == 1 and len(web.interiors) >= 3
    assert narrowest(web) == pytest.approx(2, abs=0.025)
    holes = shapely.polygons(shapely.get_rings(web)[1:])
    assert not shapely.is_empty(shapely.buffer(holes, -0.47)).any()
    layers = [line.layer for line in read(path)]
    assert layers == ["holes"] * (len(layers) - 1) + ["frame"]


@pytest.mark.parametrize(("margin", "rim"), [(None, 4), (2, 4), (15, 15)])
def test_the_rim_is_the_margin_and_at_least_one_bar(make, margin, rim):
    *holes, frame = read(make(clip="200x150", lattice=4, margin=margin)[0])
    assert frame.polygon.bounds == (0, 0, 200, 150)
    assert min(frame.polygon.exterior.distance(each.polygon) for each in holes) == pytest.approx(
        rim
    )


def test_the_rim_of_a_small_hole_within_one_tile_is_held(make):
    plate = svg(f'<path d="M0 0H150V100H0Z"/>{SCREW_HOLES}')
    (web,) = webs(make(clip=plate, edge=25, lattice=2, kerf=0.2)[0], 0.2)
    assert narrowest(web) > 1.97


def test_each_part_of_the_sheet_is_a_web_and_an_island_is_cut_first(make):
    rings = "".join(f"M{n} {n}H{200 - n}V{200 - n}H{n}Z" for n in (0, 40, 60))
    path, report = make(clip=svg(f'<path fill-rule="evenodd" d="{rings}"/>'), lattice=2)
    assert len(webs(path, 0.2)) == report.pieces == 2
    order = list(dict.fromkeys(line.layer for line in read(path)))
    assert order == ["holes-inner-1", "frame-inner-1", "holes", "frame"]


def test_loose_rings_are_centred_on_the_tile_and_keep_the_gap(make):
    path, report = make(clip="200x120", pieces=3, lattice=3, kerf=0.2)
    assert len(rings := webs(path, 0.2)) == report.pieces == 3
    assert shapely.area(rings) == pytest.approx(np.full(3, 140 * 3), rel=2e-3)
    assert least_gap(rings, 5) > 2.19


def test_bars_that_close_whole_tiles_are_refused_with_the_widest_that_work(make):
    widest = message({"clip": "A4", "lattice": 25}, "bars-too-wide").values["widest"].mm
    assert len(webs(make(n=0, lattice=widest)[0], 0.01)[0].interiors) >= 1
    assert message({"clip": "A4", "lattice": widest + 1}, "bars-too-wide")


@pytest.mark.parametrize(("curve", "radius"), [("straight", 3), ("bump", 3), ("jigsaw", 2)])
def test_a_radius_that_cannot_pass_a_holes_neck_leaves_no_cusps(make, curve, radius):
    path, _ = make(clip="150x120", lattice=4, curve=curve, round=radius)
    for hole in read(path)[:-1]:
        steps = np.diff(hole.points @ [1, 1j])
        steps = steps[abs(steps) > 0.02]
        assert abs(np.angle(steps / np.roll(steps, 1), deg=True)).max() < 40


def test_a_sheet_that_is_all_rim_is_refused():
    assert message({"clip": "200x7", "lattice": 4}, "lattice-without-holes")


@pytest.mark.parametrize("name", ["stl", "3mf"])
def test_as_a_solid_it_is_one_watertight_body(make, name):
    job = {"clip": "120x80", "lattice": 1.2, "specter": True}
    (web,) = webs(make(**job)[0], 1e-4)
    mesh = trimesh.load_scene(make(name, thickness=10, **job)[0]).to_mesh()
    assert mesh.is_volume and mesh.body_count == 1
    assert mesh.volume == pytest.approx(10 * web.area, rel=2e-3)
