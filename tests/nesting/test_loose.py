from pathlib import Path

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import checker
from tests.support.pieces import signature
from tests.support.readers import read
from tests.support.strategies import CURVES


def assert_packed(lines, sheet, gap):
    pieces = np.array([line.polygon for line in lines])
    assert all(line.closed for line in lines) and shapely.is_valid(pieces).all()
    assert shapely.covers(sheet.buffer(1e-4), pieces).all()
    first, second = shapely.STRtree(pieces).query(pieces, "dwithin", distance=gap - 1e-3)
    assert np.array_equal(first, second)
    return pieces


def test_fill_uses_over_68_per_cent_of_a_large_sheet(make):
    path, report = make(clip="900x600", pieces="fill", gap=2, kerf=0.2)
    lines = read(path)
    assert_packed(lines, shapely.box(0, 0, 900, 600), gap=2)
    assert len(lines) == report.tiles
    assert report.tiles * 100 * checker.TILE_AREA >= 0.68 * 900 * 600
    assert checker.travel(lines) < 0.24 * checker.length(lines)


@pytest.mark.slow
@settings(max_examples=10)
@given(
    curve=st.sampled_from(CURVES),
    gap=st.sampled_from([0.3, 2, 5]),
    kerf=st.sampled_from([0, 0.15, 0.5]),
    size=st.tuples(st.integers(70, 200), st.integers(70, 200)),
)
def test_pieces_are_apart_and_grown_by_half_the_kerf(make, curve, gap, kerf, size):
    lines = read(make(clip=size, margin=3, pieces="fill", curve=curve, gap=gap, kerf=kerf)[0])
    piece = assert_packed(lines, shapely.box(3, 3, size[0] - 3, size[1] - 3), gap)[0]
    assert piece.buffer(-kerf / 2).area == pytest.approx(100 * checker.TILE_AREA, abs=0.4)
    assert np.hypot(*np.diff(lines[0].points, axis=0).T).min() >= 0.05
    shapes = np.array([(line.points - line.points[0]) @ [1, 1j] for line in lines])
    farthest = shapes[:, [abs(shapes[0]).argmax()]]
    assert abs(shapes * farthest[0] / farthest - shapes[0]).max() < 5e-4


@pytest.mark.parametrize("mirror", [False, True])
def test_no_piece_is_mirrored(make, mirror):
    lines = read(make(clip="A4", pieces=12, mirror=mirror)[0])
    assert checker.hands([line.polygon for line in lines], 10) == {-1 if mirror else 1: 12}


@pytest.mark.slow
def test_a_count_that_overflows_gives_numbered_sheets(make):
    each = make(clip="120x100", pieces="fill")[1].tiles
    _, report = make("svg,pdf", clip="120x100", pieces=2 * each + 3)
    assert [path.name[-6:] for path in report.files[:3]] == ["-1.svg", "-2.svg", "-3.svg"]
    assert [len(read(path)) for path in report.files] == [each, each, 3] * 2
    assert (report.sheets, report.tiles) == (3, 2 * each + 3)


def test_pieces_stay_within_a_round_sheet(make):
    lines = read(make(clip="circle:250", pieces="fill")[0])
    assert len(assert_packed(lines, shapely.Point(125, 125).buffer(125, quad_segs=256), 2)) > 30


@pytest.mark.parametrize("curve", ["straight", "arc"])
def test_loose_pieces_can_have_two_tabs_each(make, curve):
    plain, tabbed = (read(make(clip="A5", pieces=5, curve=curve, tabs=t)[0]) for t in (None, 0.4))
    assert len(tabbed) == 10 and len(checker.pieces(tabbed)) == 0
    assert checker.length(plain) - checker.length(tabbed) == pytest.approx(10 * 0.4, abs=0.1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("tiling", "count"), [("hat", "fill"), ("hats-in-turtles", 100), ("1:4", 24)]
)
def test_both_shapes_are_cut_in_the_proportion_of_the_tiling(make, tiling, count):
    report = make(clip="A4", edge=5, pieces=count, tiling=tiling)[1]
    sheets = [assert_packed(read(path), shapely.box(0, 0, 210, 297), 2) for path in report.files]
    marks = np.array([signature(piece) for piece in np.concatenate(sheets)])
    alike = int((abs(marks - marks[0]).max(axis=1) < 0.1).sum())
    rare, common = sorted([alike, len(marks) - alike])
    assert list(report.shapes.values()) == [common, rare]
    assert abs(rare - len(marks) * (0.1127 if "in" in tiling else 0.1273)) <= 0.51


@pytest.mark.slow
def test_a_large_sheet_has_a_band_of_each_shape(make):
    path, report = make(clip="700x500", edge=2, gap=0.5, pieces="fill", tiling="hat")
    pieces = assert_packed(read(path), shapely.box(0, 0, 700, 500), 0.5)
    assert report.shapes["mirrored hat"] == round(len(pieces) * 0.12732)
    assert shapely.area(pieces).sum() > 0.7 * 700 * 500


@pytest.mark.slow
@pytest.mark.parametrize("tiling", ["1:1", "turtle"])
def test_as_many_as_fill_a_sheet_take_one_sheet(make, tiling):
    sheet = {"clip": "150x120", "tile_width": 45, "tiling": tiling}
    count = make(pieces="fill", **sheet)[1].pieces
    assert [make(pieces=each, **sheet)[1].sheets for each in (count, count + 1)] == [1, 2]


@pytest.mark.slow
def test_with_grain_all_lie_one_way_and_the_cost_is_reported(make):
    sheet = {"clip": "circle:150", "pieces": 200}
    free, grained = make(**sheet)[1], make(grain=True, **sheet)[1]
    lines = [line for path in grained.files for line in read(path)]
    headings = np.array([(line.points[1] - line.points[0]) @ [1, 1j] for line in lines])
    assert len(lines) == 200 and abs((headings / headings[0]) ** 2 - 1).max() < 1e-3
    assert (free.grain_sheets, grained.grain_sheets) == (None, grained.sheets - free.sheets)


@pytest.mark.parametrize("tiling", ["1:1", "hat"])
def test_pieces_keep_out_of_holes_and_bays(make, tiling):
    Path("offcut.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="240mm" height="200mm" '
        'viewBox="0 0 240 200"><path fill-rule="evenodd" '
        'd="M0 0H240V70H170V130H240V200H0Z M60 80h40v40h-40z"/></svg>',
        "utf-8",
    )
    sheet = shapely.box(0, 0, 240, 200) - shapely.box(170, 70, 240, 130)
    sheet -= shapely.box(60, 80, 100, 120)
    lines = read(make(clip="offcut.svg", pieces="fill", tile_width=35, tiling=tiling)[0])
    assert shapely.area(assert_packed(lines, sheet, 2)).sum() > 0.55 * sheet.area


@pytest.mark.parametrize(("clip", "tiling"), [("2440x1220", "1:1"), ("circle:2000", "hat")])
def test_a_few_small_tiles_keep_to_a_corner_of_a_huge_sheet(make, clip, tiling):
    path, report = make(clip=clip, pieces=10, tile_width=12, tiling=tiling)
    sheet = shapely.box(0, 0, *report.page_mm)
    if "circle" in clip:
        sheet = shapely.Point(1000, 1000).buffer(1000, quad_segs=2048)
    pieces = assert_packed(read(path), sheet, 2)
    assert len(pieces) == 10 and report.sheets == 1
    assert np.ptp(shapely.total_bounds(pieces).reshape(2, 2), axis=0).max() < 150


def test_an_island_in_a_hole_is_used(make):
    Path("rings.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="120mm" height="120mm" '
        'viewBox="0 0 120 120"><path fill-rule="evenodd" '
        'd="M0 0H120V120H0Z M5 5H115V115H5Z M20 20H100V100H20Z"/></svg>',
        "utf-8",
    )
    lines = read(make(clip="rings.svg", pieces=3)[0])
    assert len(assert_packed(lines, shapely.box(20, 20, 100, 100), 2)) == 3
