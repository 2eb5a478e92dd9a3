import math

import pytest
import shapely
from ezdxf.math import rational_bspline_from_arc

from tests.support import checker
from tests.support.drawings import dxf, sheet_in, svg
from tests.support.readers import read
from tile_export import RequestError, export

CORNERS = [(0, 0), (100, 0), (100, 60), (0, 60)]
DOWN = {"extrusion": (0, 0, -1)}


def plate(space, **values):
    space.add_polyline2d(CORNERS, close=True, dxfattribs=values)


def in_block(space):
    inner, outer = (space.doc.blocks.new(name, base_point=(3, 4)) for name in "ab")
    inner.add_circle((3, 4), 5)
    outer.add_blockref("a", (3, 14), {"xscale": -2, "yscale": 2})
    space.add_blockref("b", (40, 30), {"rotation": 90})


HOLES = {
    "circle": lambda s: s.add_circle((30, 30), 10),
    "flipped circle": lambda s: s.add_circle((-30, 30), 10, DOWN),
    "arcs": lambda s: (
        s.add_arc((30, 30), 10, 300, 90),
        s.add_arc((-30, 30), 10, 240, 90, dxfattribs=DOWN),
    ),
    "bulges": lambda s: s.add_lwpolyline([(20, 30, -1), (40, 30, -1)], "xyb", close=True),
    "flipped bulges": lambda s: s.add_lwpolyline(
        [(-20, 30, 1), (-40, 30, 1)], "xyb", close=True, dxfattribs=DOWN
    ),
    "ellipse": lambda s: s.add_ellipse((30, 30), (6, 8), 1),
    "rational spline": lambda s: s.add_spline().apply_construction_tool(
        rational_bspline_from_arc((30, 30), 10)
    ),
    "block": in_block,
}


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("kind", HOLES)
def test_a_round_hole_however_it_is_drawn(kind, form):
    sheet, notes = sheet_in(dxf(lambda space: (plate(space), HOLES[kind](space)), form=form))
    true = shapely.box(0, 0, 100, 60).difference(shapely.Point(30, 30).buffer(10, quad_segs=128))
    assert (notes, shapely.hausdorff_distance(sheet, true) < 0.006) == ("", True)


def test_splines_close_a_shape():
    def draw(space):
        space.add_open_spline([(0, 0), (50, 60), (100, 0)], degree=2)
        space.add_open_spline([(100, 0), (100, -40), (0, -40), (0, 0)])

    assert sheet_in(dxf(draw))[0].area == pytest.approx(2000 + 2400, rel=3e-4)


def test_an_array_of_blocks():
    def draw(space):
        plate(space)
        space.doc.blocks.new("hole").add_circle((0, 0), 3)
        space.add_blockref("hole", (20, 20)).grid((2, 3), (20, 30))

    assert sheet_in(dxf(draw))[0].area == pytest.approx(6000 - 54 * math.pi, rel=1e-4)


@pytest.mark.parametrize(
    ("version", "units", "width"),
    [
        ("R2000", 5, 1000),
        ("R2018", 2, 30_480),
        ("R2018", 23, 91_440.18),
        ("R2000", 0, None),
        ("R12", 1, None),
    ],
)
def test_units(version, units, width):
    sheet, notes = sheet_in(dxf(plate, version, units))
    assert sheet.bounds[2] == pytest.approx(width or 100, abs=0.01)
    assert ("in mm" in notes and "--fit" in notes) == (width is None)


def test_a_file_without_a_header_is_in_mm(tmp_path):
    (path := tmp_path / "bare.dxf").write_text(
        "0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n8\n0\n10\n0\n20\n0\n40\n50\n0\nENDSEC\n0\nEOF\n"
    )
    report = export(clip=path, dry_run=True)
    assert report.page_mm == (100, 100) and "no unit" in report.warnings[0]


def test_layers():
    def draw(space):
        plate(space, layer="Größe")
        space.doc.layers.add("Old").freeze()
        space.doc.blocks.new("b").add_circle((0, 0), 200, {"layer": "Größe2"})
        space.add_blockref("b", (0, 0), {"layer": "Old"})
        space.add_circle((30, 30), 10, {"layer": "Holes"})
        space.add_circle((30, 30), 20, {"layer": "Axes", "linetype": "CENTER"})

    path = dxf(draw, "R2000")
    sheet, notes = sheet_in(path)
    assert sheet.area == pytest.approx(6000 - 100 * math.pi, rel=1e-4) and "centre lines" in notes
    assert sheet_in(path, "größe")[0].area == 6000
    assert sheet_in(path, "Old")[0].bounds[2] == pytest.approx(400)
    with pytest.raises(RequestError, match=r"'Axes', 'Größe'.*Use --clip-layer Holes"):
        export(clip=path, clip_layer="Hole")


def test_a_hatch_counts_only_without_lines():
    def draw(space):
        space.add_hatch().paths.add_polyline_path(CORNERS)

    assert sheet_in(dxf(draw))[0].area == 6000


def test_a_flipped_hatch_is_not_mirrored():
    def draw(space):
        space.add_hatch(dxfattribs=DOWN).paths.add_polyline_path([(0, 0), (90, 0), (0, 60)])

    assert sheet_in(dxf(draw))[0].centroid.x == pytest.approx(60)


@pytest.mark.parametrize("points", ["fit_points", "control_points"])
def test_a_spline_with_the_closed_flag_is_closed(points):
    def draw(space):
        spline = space.add_spline()
        setattr(spline, points, [(50 * math.cos(a), 50 * math.sin(a)) for a in turns])
        spline.closed = True

    turns = [math.tau * step / 12 for step in range(12)]
    sheet, notes = sheet_in(dxf(draw))
    # A uniform cubic passes (2 + cos a) / 3 of the way out to control points that are a apart.
    radius = 50 if points == "fit_points" else 50 * (2 + math.cos(turns[1])) / 3
    assert (sheet.area, notes) == (pytest.approx(math.pi * radius**2, rel=1e-3), "")


def test_paper_space_counts_only_if_model_space_is_empty():
    def draw(space):
        space.add_circle((0, 0), 20)
        plate(space.doc.paperspace())

    assert sheet_in(dxf(draw))[0].bounds[2] == pytest.approx(40)


def test_an_edge_from_loose_entities(make):
    def draw(space):
        space.add_line((0, 0), (3, 0))
        space.add_line((10, 0), (7, 0))
        space.add_arc((5, 0), 2, 0, 180)

    curves = dxf(draw), svg('<path d="M0 0H3A2 2 0 0 1 7 0H10"/>')
    assert checker.distance_apart(*(read(make(n=1, curve=curve)[0]) for curve in curves)) < 1e-3


def test_our_own_frame_reads_back(make):
    path, _ = make(clip="hexagon:120", specter=True)
    assert export(clip=path, clip_layer="frame", dry_run=True).page_mm == (120, 103.923)
