"""Tiles that take their colours from a picture."""

import csv
from pathlib import Path

import numpy as np
import pytest
import shapely
from PIL import Image

from tests.support.readers import read
from tests.support.remedies import assert_remedies_work, message
from tile_export import RequestError, export
from tile_export.api.pipeline import Run
from tile_export.options.request import Request

MOSAIC = {"picture": "a.png", "fit": "120x120", "edge": 4, "color": "picture"}


def picture(pixels):
    Image.fromarray(np.asarray(pixels).round().astype(np.uint8)).save("a.png")


def fills(path):
    lines = [line for line in read(path) if line.layer.startswith("color-")]
    return lines, np.array([list(bytes.fromhex(line.fill[1:])) for line in lines])


def to_light(codes):
    share = np.asarray(codes) / 255
    return np.where(share <= 0.04045, share / 12.92, ((share + 0.055) / 1.055) ** 2.4)


@pytest.mark.slow
@pytest.mark.parametrize(
    "extra",
    [
        {},
        {"format": "pdf", "stroke": "none"},
        {"grout": 1},
        {"tiling": "hat", "edge": 3, "specter": True},
    ],
)
def test_each_piece_takes_the_mean_light_under_it(make, extra):
    pixels = np.random.default_rng(0).integers(0, 256, (8, 12, 3)).repeat(50, 0).repeat(50, 1)
    picture(pixels)
    path, report = make(**{"format": "svg"} | MOSAIC | extra)
    lines, colours = fills(path)
    y, x = np.mgrid[79.9:0:-0.2, 0.1:120:0.2]
    errors, joint = [], extra.get("grout", 0) / 2
    for line, colour in list(zip(lines, colours, strict=True))[::3]:
        if line.polygon.area > 30 and (not joint or len(line.points) == 14):
            under = shapely.contains_xy(line.polygon.buffer(joint, join_style="mitre"), x, y)
            errors.append(abs(to_light(pixels[under]).mean(axis=0) - to_light(colour)).max())
    assert len(lines) == report.pieces and report.colors is None
    assert np.median(errors) < 0.006 and np.quantile(errors, 0.95) < 0.02


@pytest.mark.slow
def test_fine_stripes_mix_as_light_does(make):
    picture(np.broadcast_to(np.arange(3000) % 2 * 255, (2000, 3000)))
    assert np.median(abs(fills(make("svg", **MOSAIC | {"edge": 1})[0])[1] - 188)) < 3


def test_the_nearest_colour_is_the_one_that_looks_nearest(make):
    picture(np.full((4, 4, 3), [0, 0, 110]))  # by its numbers, it is nearer to black
    assert list(make("svg", palette="black,blue", **MOSAIC)[1].colors) == ["#0000ff"]


@pytest.mark.parametrize("count", [3, 8])
def test_a_palette_is_chosen_from_the_picture(make, count):
    bands = [[240, 230, 200], [200, 40, 40], [20, 40, 90]]
    picture(np.repeat([bands], 400, axis=1).repeat(800, axis=0))
    found = make("svg", colors=count, **MOSAIC)[1].colors
    largest = sorted(found, key=lambda name: -found[name].area_mm2)[:3]
    colours = np.array(sorted((list(bytes.fromhex(name[1:])) for name in largest), reverse=True))
    assert len(found) <= count and abs(colours - bands).max() < 8


@pytest.mark.parametrize("extra", [{}, {"grout": 0.3}])
@pytest.mark.slow
def test_dithering_keeps_a_gradients_light(make, extra):
    codes = np.linspace(0, 255, 600)
    picture(np.broadcast_to(codes, (400, 600)))
    job = MOSAIC | {"edge": 1.2, "palette": "black,white"} | extra
    errors = []
    for dither in (False, True):
        lines, colours = fills(make("pdf", dither=dither, **job)[0])
        band = np.array([line.points[:, 0].mean() for line in lines]).clip(0, 119) // 20
        means = [colours[band == each].mean() / 255 for each in range(6)]
        errors.append(abs(means - to_light(codes).reshape(6, -1).mean(axis=1)).max())
    assert errors[0] > 0.3 and errors[1] < 0.07


def test_with_a_palette_a_picture_can_become_a_floor():
    picture(np.repeat([[[240, 230, 200], [60, 40, 20]]], 30, axis=1).repeat(40, axis=0))
    job = MOSAIC | {"edge": 6, "palette": "ash=#f0e6c8,walnut=#3c2814", "grout": 1}
    report = export(stock="A5", output="floor", format="dxf,3mf", **job)
    assert [path.name for path in report.files[:2]] == ["floor-ash-1.dxf", "floor-walnut-1.dxf"]
    assert report.colors["ash"].area_mm2 > report.colors["walnut"].area_mm2 > 2000
    assert {line.layer for line in read(report.files[1])} == {"color-2-walnut"}


@pytest.mark.parametrize(
    "extra", [{"stock": "A4"}, {"format": "dxf"}, {"format": "3mf"}, {"dither": True}]
)
def test_without_one_what_needs_a_few_materials_is_refused(extra):
    picture(np.zeros((4, 4)))
    with pytest.raises(RequestError, match="--colors"):
        export(**MOSAIC | extra)


@pytest.mark.parametrize(
    "job", [MOSAIC | {"border": "whole"}, {"n": 2, "color": "map", "tiling": "hat"}]
)
def test_a_table_has_each_tiles_colour(job):
    picture(np.random.default_rng(0).integers(0, 256, (8, 12, 3)))
    drawing, table = export(format="svg,csv", **job).files
    with Path(table).open(newline="") as file:
        rows = list(csv.DictReader(file))
    lines = fills(drawing)[0]
    starts = np.array([line.points[0] for line in lines])
    for row in rows:
        here = np.hypot(*(starts - [float(row["x_mm"]), float(row["y_mm"])]).T) < 1e-3
        assert row["color"] in [lines[each].fill for each in np.flatnonzero(here)]
    assert len(rows) == len(lines) and rows[0]["command"].startswith("tile-export")


STRETCH = {"stretch_tones": True}
WOODS = "maple=#e8d5b0,oak=#c49a62,cherry=#9a5b38,walnut=#5b3a29"


def ramp(first, last, rows=150):
    return np.linspace(first, last, rows)[:, None].repeat(200, axis=1)


@pytest.mark.parametrize("colours", [{"colors": 6}, {"colors": 4}, {"palette": WOODS}])
@pytest.mark.slow
def test_dithering_drops_no_dark_tile_into_a_sky_that_the_palette_cannot_mix(make, colours):
    sky, land = ramp([126, 156, 196], [226, 230, 242], 75), ramp([44, 58, 20], [150, 120, 40], 75)
    picture(np.r_[sky, land])
    lines, found = fills(make("svg", dither=True, **MOSAIC | {"edge": 1} | colours)[0])
    in_sky = np.array([line.points[:, 1].min() > 48 for line in lines])
    assert len(np.unique(found[in_sky], axis=0)) > 1 and found[in_sky].sum(axis=1).min() > 290


@pytest.mark.slow
def test_dithering_mixes_a_dark_grey_without_bias_from_bright_colours(make):
    picture(np.full((4, 4, 3), 70))
    job = MOSAIC | {"edge": 1, "palette": "black,white,red,yellow,blue", "dither": True}
    assert abs(to_light(fills(make("svg", **job)[0])[1]).mean(axis=0) - to_light(70)).max() < 0.02


@pytest.mark.parametrize("extra", [{}, {"dither": True}, {"edge": 0.25, "format": "pdf"}])
@pytest.mark.parametrize(("tones", "unused"), [((0, 100), "maple"), ((190, 255), "cherry, walnut")])
def test_unused_colours_are_named_and_stretching_uses_them(tones, unused, extra):
    picture(ramp(*tones))
    job = MOSAIC | {"palette": WOODS} | extra
    if "edge" in extra:  # so many tiles that the picture is surveyed, and they are not drawn
        warnings = [Run(Request.read(None, job | each)).planned_warnings for each in ({}, STRETCH)]
        assert unused in str(warnings[0][0]) and warnings[0][0].remedies and not warnings[1]
    else:
        assert unused in str(assert_remedies_work(job, "unused-colours"))


@pytest.mark.slow
def test_stretched_tones_run_evenly_from_the_darkest_colour_to_the_lightest(make):
    picture(ramp(40, 90))
    job = MOSAIC | STRETCH | {"edge": 1.5, "palette": "#ddd,#555,#999"}
    lines, colours = fills(make("svg", **job)[0])
    heights = np.array([line.polygon.centroid.y for line in lines]) / 90
    middles = [np.median(heights[colours[:, 0] == grey]) for grey in (0x55, 0x99, 0xDD)]
    assert middles == pytest.approx([0.87, 0.5, 0.13], abs=0.05)


def test_only_the_picture_on_the_sheet_is_stretched(make):
    pixels = ramp(40, 90, 200)
    pixels[:25, :25] = pixels[-25:, -25:] = 255
    picture(pixels)
    job = {"picture": "a.png", "clip": "circle:120", "edge": 3, "color": "picture"}
    assert len(make("svg", palette=WOODS, **job | STRETCH)[1].colors) == 4


def test_a_flat_picture_has_no_tones_to_stretch(make):
    picture(np.full((4, 4, 3), [196, 154, 98]))
    assert not message(MOSAIC | {"palette": WOODS}, "unused-colours").remedies
    assert list(make("svg", palette=WOODS, **MOSAIC | STRETCH)[1].colors) == ["oak"]
