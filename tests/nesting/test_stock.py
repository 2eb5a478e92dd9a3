"""A design that is larger than the machine, as sheets of stock and a plan."""

import math
import re
from pathlib import Path

import numpy as np
import pytest
import shapely

from tests.support.pieces import assert_same_pieces, least_gap, outlines, signature
from tests.support.readers import read
from tile_export import RequestError, export

FLOOR = {"clip": "3x2m", "tile_width": "150mm", "grout": "3mm", "color": "map"}


def assert_nested(make, design, stock, gap=2, use=0.55):
    placed, layers = outlines(make(**design)[0])
    report = make(stock=stock, gap=gap, **design)[1]
    sheets = {}
    for path in report.files[:-1]:
        pieces, own = outlines(path)
        assert len(set(own)) == 1 and shapely.box(0, 0, *stock).covers(shapely.union_all(pieces))
        assert least_gap(pieces, gap) >= gap
        sheets.setdefault(own[0], []).append(pieces)
    assert set(sheets) == set(layers) and report.sheets == len(report.files) - 1
    for layer, own in sheets.items():
        wanted = placed[np.array(layers) == layer]
        assert_same_pieces(np.concatenate(own), wanted)
        assert len(own) <= math.ceil(shapely.area(wanted).sum() / use / math.prod(stock))
    return report


def test_the_signature_tells_a_piece_from_its_mirror_image(make):
    (tile,), _ = outlines(make(n=0, grout=1)[0])
    turned, mirrored = shapely.affinity.rotate(tile, 77), shapely.affinity.scale(tile, -1, 1)
    assert signature(turned) == pytest.approx(signature(tile), abs=1e-6)
    with pytest.raises(AssertionError):
        assert_same_pieces([mirrored], [tile])


@pytest.mark.slow
def test_a_floor(make):
    report = assert_nested(make, FLOOR, (600, 400))
    assert report.stock_mm == (600, 400) and report.page_mm == (3000, 2000)
    assert sum(use.sheets for use in report.colors.values()) == report.sheets
    assert [path.name for path in (report.files[0], report.files[-1])] == [
        "made1-eed9ae-1.dxf",
        "made1-plan.pdf",
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("design", "stock", "gap"),
    [
        (
            {"clip": "circle:500", "grout": 1, "kerf": 0.2, "specter": True, "edge": 14},
            (300, 200),
            1,
        ),
        (FLOOR | {"clip": "2x1.5m", "curve": "jigsaw", "color": None}, (600, 400), 2),
        ({"clip": "900x90", "grout": 0.5, "mirror": True, "rotate": 10}, (150, 260), 1),
        ({"n": 2, "edge": 20, "grout": 1, "color": "mystic"}, (20_000, 9000), 5),
    ],
)
def test_other_designs(make, design, stock, gap):
    assert_nested(make, design, stock, gap)


def test_without_grout_the_pieces_are_those_of_the_sheet(make):
    report = make(clip="A4", stock="A5")[1]
    pieces = np.concatenate([outlines(path)[0] for path in report.files[:-1]])
    assert len(pieces) == make(clip="A4")[1].pieces
    assert shapely.area(pieces).sum() == pytest.approx(210 * 297, abs=1)
    assert re.fullmatch(r"made0-1\.dxf", report.files[0].name)


def test_only_trimmed_pieces_bear_numbers(make):
    report = make(clip="A4", stock="A4", motif="numbers")[1]
    marked = 0
    for path in report.files[:-1]:
        strokes = [shapely.LineString(each.points) for each in read(path) if each.layer == "motif"]
        within = shapely.contains(outlines(path)[0][:, None], np.array(strokes, dtype=object))
        assert within.any(axis=0).all()
        marked += within.any(axis=1).sum()
    assert marked == report.pieces - report.whole_pieces


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"stock": "100x100"}, "does not fit"),
        ({"stock": "150x120"}, "trimmed piece at"),
        ({"stock": "600x400", "border": "tray"}, "tray is one part"),
        ({"stock": "200x200", "clip": "20x20m"}, "limit is 5,000"),
    ],
)
def test_what_cannot_be_cut_is_refused_before_any_file(options, cause):
    with pytest.raises(RequestError, match=cause):
        export(output="floor.dxf", **FLOOR | options)
    assert list(Path().iterdir()) == []


def test_a_tile_that_only_just_fits_has_a_sheet_of_its_own(make):
    report = make(n=1, edge=10, stock="44x33")[1]
    assert report.sheets == 9
    assert shapely.box(0, 0, 44, 33).covers(outlines(report.files[0])[0][0])


def test_a_sheet_from_an_earlier_job_is_pointed_out():
    first = export(clip="A5", stock="A6", output="wall.dxf")
    (warning,) = export(clip="A6", stock="A6", output="wall.dxf").warnings
    assert first.warnings == () and "is not one of this job's sheets" in warning


@pytest.mark.slow
@pytest.mark.parametrize(
    ("tiling", "colour"), [("hat", "map"), ("turtles-in-hats", None), ("1:5", "mystic")]
)
def test_two_shapes(make, tiling, colour):
    design = {"clip": "600x500", "tile_width": 50, "grout": 0.5, "tiling": tiling, "color": colour}
    assert min(assert_nested(make, design, (300, 200), use=0.5).shapes.values()) > 0


@pytest.mark.slow
def test_spares_are_cut_from_each_named_material(make):
    design = {"clip": "A3", "grout": 1, "color": "mystic", "palette": "oak=#ecd3b0,ash=#cf7f52"}
    plain, report = (make(stock="A4", spares=each, **design)[1] for each in (None, "10%"))
    for name, use in plain.colors.items():
        files = [path for path in report.files if f"-{name}-" in path.name]
        assert len(files) == report.colors[name].sheets
        areas = shapely.area(np.concatenate([outlines(path)[0] for path in files]))
        assert len(areas) == use.trimmed + use.whole + math.ceil(use.whole / 10)
        assert report.colors[name].area_mm2 == pytest.approx(areas.sum(), abs=1)
    assert set(report.colors) == {"oak", "ash"} and report.spares == report.pieces - plain.pieces
