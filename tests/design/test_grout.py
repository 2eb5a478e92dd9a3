"""Closed pieces in their places, with joints between them."""

import re

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from tests.support import checker
from tests.support.drawings import svg
from tests.support.pieces import least_gap, outlines
from tests.support.readers import read
from tests.support.strategies import sheets
from tile_export import RequestError, export, render


@given(options=sheets(least=50, most=90), grout=st.sampled_from([0.3, 1.0]))
def test_pieces_are_a_joint_apart_and_fill_the_sheet(make, options, grout):
    path, report = make(grout=grout, **options | {"edge": 8})
    pieces, layers = outlines(path)
    assert set(layers) == {"pieces"} == {line.layer for line in read(path)}
    assert len(pieces) == report.pieces == report.paths and shapely.is_valid(pieces).all()
    assert least_gap(pieces, 2) == pytest.approx(grout, abs=0.03)
    sheet = shapely.box(0, 0, *options["clip"])
    assert shapely.distance(pieces, sheet.boundary).min() == pytest.approx(grout / 2, abs=0.01)
    # Nothing has vanished: all that is left bare is as narrow as a joint, or a sharp corner.
    assert sheet.difference(shapely.union_all(pieces)).buffer(-1.6 * grout).is_empty
    assert checker.shortest_segment(read(path)) >= 0.01


def test_whole_tiles_are_the_sheets_own_drawn_in(make):
    shared = checker.pieces(read(make(clip="A5", min_width=0)[0]))
    tiles = shared[[checker.hand(piece, 10) == 1 for piece in shared]]
    path, report = make(clip="A5", grout=0.4, min_width=0)
    pieces, _ = outlines(path)
    drawn_in = shapely.buffer(tiles, -0.2, join_style="mitre")
    found = shapely.hausdorff_distance(pieces[:, None], drawn_in).min(axis=1) < 1e-3
    assert found.sum() == report.whole_pieces >= len(tiles) - 1


def test_the_kerf_is_given_back(make):
    path, _ = make(clip="A5", grout=1, kerf=0.3, specter=True)
    assert least_gap(outlines(path)[0], 2) == pytest.approx(0.7, abs=0.02)
    with pytest.raises(RequestError, match="less than --grout"):
        export(clip="A5", grout=0.2, kerf=0.3)


@pytest.mark.parametrize(
    ("clip", "edge", "seed", "curve", "grout"),
    [("682x610", 32, 29, "straight", 3.2), ("hexagon:139", 6, 37, "wave", 0.6)],
)
def test_a_wide_kerf_never_reaches_the_next_piece(make, clip, edge, seed, curve, grout):
    path, _ = make(clip=clip, edge=edge, seed=seed, curve=curve, grout=grout, kerf=0.8 * grout)
    assert least_gap(outlines(path)[0], 2) == pytest.approx(0.2 * grout, abs=0.02)


def test_a_joined_piece_has_the_colour_of_its_largest_tile(make):
    options = {"clip": "A5", "color": "map", "edge": 7, "seed": 4}
    tiles, of_tiles = outlines(make(**options)[0])
    path, report = make(grout=1, min_piece=0.4, **options)
    pieces, layers = outlines(path)
    overlap = shapely.area(shapely.intersection(shapely.buffer(pieces, 0.5)[:, None], tiles))
    assert layers == [of_tiles[each] for each in overlap.argmax(axis=1)]
    assert len(pieces) < len(tiles) and not report.warnings
    for colour, use in report.colors.items():
        own = pieces[[layer.endswith(colour[1:]) for layer in layers]]
        assert use.whole + use.trimmed == len(own)
        assert use.area_mm2 == pytest.approx(shapely.area(own).sum(), abs=1)


def test_the_colours_of_a_poster_add_up():
    report = render(clip="A5", color="map", specter=True).report
    assert sum(use.area_mm2 for use in report.colors.values()) == pytest.approx(148 * 210, abs=2)
    assert sum(use.whole for use in report.colors.values()) == report.whole_pieces
    assert render(clip="A5").report.colors is None and hash(report)


@pytest.mark.parametrize(("curve", "grout"), [("jigsaw", 2), ("jigsaw", 5), ("straight", 30)])
def test_a_joint_that_is_too_wide_is_refused_with_one_that_works(make, curve, grout):
    with pytest.raises(RequestError, match="widest") as refusal:
        export(n=1, edge=10, curve=curve, grout=grout)
    widest = float(re.search(r"--grout ([\d.]+)mm", str(refusal.value))[1])
    assert len(outlines(make(n=1, edge=10, curve=curve, grout=widest)[0])[0]) == 9
    with pytest.raises(RequestError):
        export(n=1, edge=10, curve=curve, grout=1.11 * widest)


def test_a_hole_within_one_piece_is_cut_before_it(make):
    plate = svg('<path d="M0 0H80V80H0Z"/><circle cx="41" cy="42" r="2" fill="white"/>')
    lines = read(make(clip=plate, edge=30, grout=1)[0])
    (hole,) = [n for n, line in enumerate(lines) if line.polygon.area < 30]
    assert lines[hole + 1].polygon.contains(lines[hole].polygon)
    assert lines[hole].polygon.area == pytest.approx(np.pi * 2.5**2, rel=0.02)


def test_an_outline_that_the_joint_parts_is_named(make):
    waist = svg('<path d="M0 0H20V9H24V0H44V20H24V11H20V20H0Z"/>')
    assert any("joint parts" in w for w in make(clip=waist, edge=40, grout=3)[1].warnings)


def test_a_tray_keeps_its_size_and_a_joint_to_its_pieces(make):
    path, _ = make(clip="A5", border="tray", grout=1)
    *_, pocket, frame = read(path)
    assert (pocket.layer, frame.polygon.bounds) == ("pocket", (0, 0, 148, 210))
    pieces, _ = outlines(path)
    assert shapely.distance(pieces, pocket.polygon.boundary).min() == pytest.approx(1, abs=0.01)
    assert checker.cuts_in_freed_parts(read(path)) == 0


def test_too_many_pieces_are_refused():
    with pytest.raises(RequestError, match="100,000"):
        export(n=6, grout=0.1)
