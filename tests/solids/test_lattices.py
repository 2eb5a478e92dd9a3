"""Honeycombs and cookie cutters."""

import numpy as np
import pytest
import shapely
import trimesh

from tests.support.pieces import least_gap, outlines, signature
from tests.support.readers import read
from tests.support.remedies import assert_remedies_work
from tile_export.geometry import triangulation
from tile_export.geometry.mesh import Extrusion

from .reading import HEART, footprint, heights, level, solids


@pytest.mark.parametrize(
    ("format", "options"),
    [
        ("3mf", {"clip": "120x80"}),
        ("stl", {"clip": "200x150", "edge": 4}),
        pytest.param("stl", {"clip": HEART, "edge": 3, "specter": True}, marks=pytest.mark.slow),
    ],
)
def test_a_honeycomb_is_one_watertight_body_with_the_flat_lattices_holes(make, format, options):
    path, report = make(format, lattice=1.2, thickness=10, **options)
    (mesh,), rings = solids(path), read(make(lattice=1.2, **options)[0])
    areas = np.sort([shapely.Polygon(each.points).area for each in rings])
    assert mesh.euler_number == 2 - 2 * (len(areas) - 1) and report.warnings == ()
    assert mesh.volume == pytest.approx(10 * (areas[-1] - areas[:-1].sum()), rel=2e-3)


def test_many_holes_are_triangulated_a_few_at_a_time(monkeypatch):
    """Holes in rows put many vertices in line, which is the hardest case for cutting it up."""
    holes = [
        shapely.box(x, y, x + 2, y + 2).exterior for x, y in 3 * np.array([*np.ndindex(45, 45)])
    ]
    area = shapely.Polygon(shapely.box(-1, -1, 135, 135).exterior, holes)
    triangles, counts = triangulation.triangles, []

    def counting(cell):
        counts.append(triangulation.count_holes(cell))
        return triangles(cell)

    monkeypatch.setattr(triangulation, "triangles", counting)
    mesh = Extrusion(area, 2).mesh()
    welded = trimesh.Trimesh(mesh.vertices.astype(np.float32), mesh.triangles)
    assert welded.is_volume and welded.volume == pytest.approx(2 * area.area)
    assert max(counts) < 2 * triangulation.MANY_HOLES


def cookie(mesh):
    """What a cutter cuts, seen from above, once it has been turned over."""
    inside = shapely.Polygon(level(mesh, heights(mesh)[-1]).interiors[0])
    return shapely.transform(inside, lambda points: points * [-1, 1])


@pytest.mark.parametrize(
    ("options", "shapes"),
    [
        ({}, 1),
        ({"mirror": True, "specter": True}, 1),
        ({"tiling": "hat", "specter": True}, 2),
        ({"tiling": "hats-in-turtles"}, 2),
    ],
)
def test_cutters_turned_over_cut_each_shape_of_tile_with_a_wall_of_play(make, options, shapes):
    job = {"clip": "200x200", "pieces": 1, "lattice": 1, "thickness": 15} | options
    path, report = make("stl", **job)
    found = solids(path)
    tiles, design = make("dxf", n=2, grout=1, **{"mirror": False} | options)
    wanted = {tuple(np.round(signature(each), 3)) for each in outlines(tiles)[0]}
    cut = np.array([signature(cookie(mesh)) for mesh in found])
    assert len(found) == report.pieces == shapes
    assert report.shapes == (dict.fromkeys(design.shapes, 1) if shapes > 1 else None)
    for each in wanted:
        assert any(own == pytest.approx(each, rel=0.02, abs=2e-3) for own in cut)


@pytest.mark.parametrize("format", ["stl", "svg,3mf"])
def test_the_lip_lies_on_the_bed_and_outside_the_wall(make, format):
    job = {"clip": "150x130", "pieces": 4, "lattice": 1, "thickness": 15}
    found = solids(make(format, **job)[1].files[-1])
    for mesh in found:
        assert heights(mesh) == [0, 1.6, 15]
        base, wall = level(mesh, 0), level(mesh, 15)
        assert base.buffer(0.002).covers(footprint(mesh) | wall)
        assert base.interiors[0].hausdorff_distance(wall.interiors[0]) < 0.002
        assert wall.distance(base.exterior) == pytest.approx(4, abs=0.05)
        assert wall.exterior.distance(wall.interiors[0]) == pytest.approx(1, abs=0.01)
    feet = np.array([footprint(mesh) for mesh in found])
    assert (
        least_gap(feet, 20) > 1.98 and shapely.box(0, 0, 150, 130).buffer(0.01).covers(feet).all()
    )


@pytest.mark.parametrize(
    "options",
    [{"clip": "44x44"}, {"clip": "circle:60", "tiling": "hats-in-turtles", "pieces": "fill"}],
)
def test_a_bed_with_no_room_for_the_lip_is_refused(options):
    job = {"pieces": 1, "lattice": 1, "format": "stl"} | options
    assert_remedies_work(job, "no-room-for-cutter")
