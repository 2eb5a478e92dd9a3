"""Replay exported files as a cutter would."""

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from tests.support import checker
from tests.support.checker import TILE_AREA
from tests.support.judge import assert_good_route, assert_tray
from tests.support.readers import Line, read
from tests.support.strategies import sheets
from tile_export import supertile
from tile_export.design.design import Design
from tile_export.design.layout import Clip, Layout, Paper
from tile_export.design.partition import PieceRules, divide
from tile_export.geometry.drawing import Pen
from tile_export.products.flat import PageStyle
from tile_export.products.shared_lines import SharedLines
from tile_export.shape.border import OUTSIDE, Border
from tile_export.shape.curves import STRAIGHT
from tile_export.shape.placed_tiles import PlacedTiles
from tile_export.shape.tile import TileShape
from tile_export.tiling.substitution import PAPER
from tile_export.tiling.tiles import descend, root


def test_the_checker_fails_a_reversed_route(make):
    lines = read(make(clip="150x150", edge=5)[0])
    assert checker.cuts_in_freed_parts(lines) == 0
    backwards = [Line(line.points[::-1], line.layer) for line in lines[::-1]]
    assert checker.cuts_in_freed_parts(backwards) == len(checker.segments(lines[:-1]))
    # With the frame last, one path put off from the middle falls wholly inside a freed part.
    late = lines.pop(np.argmin([np.hypot(*(line.points[0] - 75)) for line in lines]))
    assert checker.cuts_in_freed_parts([*lines[:-1], late, lines[-1]]) == len(late.points) - 1


def test_the_checker_sees_a_part_freed_within_a_path():
    ring, across = [(0, 1), (0, 2), (2, 2), (2, 1), (2, 0), (0, 0), (0, 1)], [(2, 1)]
    assert checker.cuts_in_freed_parts([Line(np.array(ring + across), "")]) == 1
    assert checker.cuts_in_freed_parts([Line(np.array(across + ring), "")]) == 0


@given(options=sheets(), border=st.sampled_from(["trim", "trim", "whole"]), crumbs=st.booleans())
def test_routes_are_safe_and_have_the_fewest_paths(make, options, border, crumbs):
    if border == "whole":
        options["clip"] = tuple(side + 50 for side in options["clip"])
    path, report = make(border=border, min_piece=0 if crumbs else None, **options)
    lines = read(path)
    assert_good_route(lines)
    assert lines[-1].layer == ("frame" if border == "trim" else "tiles")
    assert report.paths == len(lines)
    assert report.travel_mm == pytest.approx(checker.travel(lines), abs=0.1)


@given(options=sheets(least=110, most=150, curves=["straight", "bump"]))
def test_travel_is_short(make, options):
    path, report = make(**{**options, "edge": 4})
    assert report.tiles >= 100
    assert_good_route(read(path), report.tiles)


@pytest.mark.parametrize("seed", range(3))
def test_a_strip_is_cut_from_one_end_to_the_other(make, seed):
    path, report = make(clip="1600x20", seed=seed, rotate=11 * seed)
    assert report.tiles >= 100 and report.travel_mm <= 0.24 * report.cut_length_mm
    assert_good_route(read(path))


@pytest.mark.slow
@pytest.mark.parametrize("format", ["svg", "pdf", "dxf"])
@pytest.mark.parametrize("options", [{"n": 3}, {"clip": "circle:150", "edge": 4, "specter": True}])
def test_every_format_is_in_cutting_order(make, format, options):
    path, report = make(format, **options)
    assert_good_route(read(path), report.tiles)


@given(options=sheets(least=30), least=st.sampled_from([None, 0.3, 0.6]))
def test_no_crumbs_are_left(make, options, least):
    lines = read(make(min_piece=least, **options)[0])
    shares = shapely.area(checker.pieces(lines)) / TILE_AREA / options["edge"] ** 2
    assert shares.min() >= (least or 0.15) - 1e-4
    assert checker.loose_length(lines) == 0


def test_slivers_prefer_trimmed_neighbours(make):
    kept, joined = (
        checker.pieces(read(make(n=4, clip="300x300", min_piece=m)[0])) for m in (0, None)
    )
    crumbs = (shapely.area(kept) < 0.15 * TILE_AREA * 16).sum()
    assert crumbs > 30
    assert checker.hands(kept, 4)[1] - checker.hands(joined, 4)[1] < crumbs / 4


@pytest.mark.parametrize("nudge", [0, 1e-9, -4e-5, 6e-5, -2e-4, 1e-3])
@pytest.mark.parametrize("min_piece", [0, 0.15])
@pytest.mark.parametrize("case", range(4))
def test_borders_through_vertices_and_along_edges(nudge, min_piece, case):
    (tiles,) = descend(PAPER, root(), 2)
    placed = PlacedTiles(tiles, TileShape(STRAIGHT, 10.0), np.zeros(2))
    polygons = shapely.polygons(supertile(2).vertices() * 10)
    patch = shapely.union_all(polygons, grid_size=1e-6).buffer(-1)
    points = np.unique(np.round(shapely.get_coordinates(polygons), 9), axis=0)
    generator = np.random.default_rng(case)
    while True:
        low, high = np.sort(generator.choice(points, 2), axis=0)
        if (high - low).min() > 50 and patch.contains(
            box := shapely.box(*low - nudge, *high + nudge)
        ):
            break
    near = placed[placed.against(Border(box, 0.01)) != OUTSIDE]
    pen = Pen("#000000", 0.1)
    layout = Layout(
        near.shape, Paper((1, 1), 0, 0, 0), 0.01, 3, 0, near.offset, Clip(box, box, "trim")
    )
    how = PieceRules(0.01, min_piece)
    sheet = SharedLines(Design(layout, None), PageStyle(pen, pen, pen), how, None, 0)
    layers = [layer for each in divide(near, layout, how) for layer in sheet.lines(each)]
    lines = [
        Line(np.round(path.points, 4), layer.name)
        for layer in layers
        for mark in layer.marks
        for path in mark.paths.each()
    ]
    areas = shapely.area(checker.pieces(lines))
    assert areas.sum() == pytest.approx(box.area, rel=1e-5)
    assert checker.cut_twice(lines) < 1e-3
    assert checker.loose_length(lines) == 0
    assert checker.cuts_in_freed_parts(lines) == 0
    if min_piece:
        assert areas.min() >= min_piece * TILE_AREA * 100
    else:
        # A vertex within 0.01 mm of the border moves onto it, rather than leave a tiny segment.
        corners = supertile(2).vertices() * 10
        outside = ~shapely.intersects_xy(box, *corners.T).T
        leaving = np.roll(outside, 1, axis=1) | np.roll(outside, -1, axis=1)
        places = corners.round(6) @ [1, 1j]
        moving = np.isin(places, places[leaving])[..., None]
        for side in (low - nudge, high + nudge):
            corners = np.where(moving & (abs(corners - side) < 0.01), side, corners)
        polygons = shapely.polygons(corners)
        expected = shapely.area(
            shapely.get_parts(shapely.intersection(polygons, box, grid_size=1e-4))
        )
        assert np.sort(areas[areas > 1]) == pytest.approx(np.sort(expected[expected > 1]), abs=0.01)


@given(options=sheets(least=80), margin=st.sampled_from([2, 6.5]))
def test_a_tray_is_whole_tiles_in_a_one_piece_rim(make, options, margin):
    path, report = make(border="tray", margin=margin, **options)
    lines = read(path)
    assert assert_tray(lines, options["edge"], margin) == report.tiles
    assert lines[-1].polygon.equals(shapely.box(0, 0, *options["clip"]))


def test_a_tray_has_a_rim_by_default(make):
    assert assert_tray(read(make(clip="A4", border="tray")[0]), edge=10, margin=10) > 30


def tab_gaps(plain, tabbed):
    """What the tabs leave uncut, as lines."""
    cut = shapely.buffer(shapely.linestrings(checker.segments(tabbed)), 0.012, quad_segs=2)
    uncut = checker.merged(plain).difference(shapely.union_all(cut))
    return shapely.get_parts(shapely.line_merge(uncut))


@given(options=sheets(least=50, most=80), border=st.sampled_from(["trim", "tray", "whole"]))
def test_tabs_keep_every_piece_in_the_sheet(make, options, border):
    options |= {"border": border, "edge": 5}
    plain, tabbed = (read(make(tabs=tabs, **options)[0]) for tabs in (None, 0.4))
    assert len(checker.pieces(tabbed)) == (border != "whole")
    assert_good_route(tabbed)
    gaps, pieces = tab_gaps(plain, tabbed), checker.pieces(plain)
    assert shapely.length(gaps) + 0.024 == pytest.approx(np.full(len(gaps), 0.4), abs=0.03)
    each = shapely.dwithin(pieces[:, None], gaps, 1e-3).sum(axis=1)
    assert each.min() >= 1 and np.median(each) in (2, 2.5, 3)
    assert len(gaps) <= 2 * len(pieces)


def test_tabs_are_clear_of_corners(make):
    plain, tabbed = (read(make(clip="150x150", edge=5, tabs=tabs)[0]) for tabs in (None, 0.5))
    corners = shapely.multipoints(np.concatenate([line.points for line in plain]))
    assert shapely.distance(tab_gaps(plain, tabbed), corners).min() > 1.5
