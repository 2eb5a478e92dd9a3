"""Cutting from behind, and numbers that stay where they can be read."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import shapely

from tests.support import checker
from tests.support.readers import read, render_pdf
from tile_export import RequestError, export, render

ROOM = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="200mm" height="150mm" viewBox="0 0 200 150">'
    '<path d="M0 0H90V70H200V150H0Z"/></svg>'
)


def turned_over(lines, width):
    return [replace(line, points=line.points * [-1, 1] + [width, 0]) for line in lines]


@pytest.mark.parametrize(
    "extra",
    [
        {"specter": True, "motif": "arcs"},
        {"color": "map", "format": "pdf"},
        {"border": "tray", "edge": 6, "grout": 1, "format": "svg"},
        {"stock": "A4", "kerf": 0.2},
        {"pieces": 4},
    ],
)
def test_turned_over_it_is_the_front_outline_and_all(make, extra):
    Path("room.svg").write_text(ROOM)
    (front, report), (back, other) = (
        make(clip="room.svg", from_back=each, **extra) for each in (False, True)
    )
    assert len(other.warnings) - len(report.warnings) == ("motif" in extra)
    assert replace(other, files=report.files, warnings=report.warnings) == report
    lines, wanted = turned_over(read(back), (report.stock_mm or report.page_mm)[0]), read(front)
    assert [line.layer for line in lines] == [line.layer for line in wanted]
    assert abs(checker.segments(lines) - checker.segments(wanted)).max() < 1e-3


@pytest.mark.parametrize("extra", [{}, {"stock": "A4"}])
def test_numbers_lie_on_the_same_pieces_and_still_read_rightly(make, extra):
    """A 7 is one stroke of two lines, which turns clockwise unless it is mirrored."""

    def sevens(lines):
        found = [each.points for each in lines if each.layer == "motif" and len(each.points) == 3]
        steps = [np.diff(points @ [1, 1j]) for points in found]
        own = [abs(abs(np.angle(b / a)) - 1.95) < 0.02 for a, b in steps]
        turns = [np.sign((b / a).imag) * np.sign(abs(b) - abs(a)) for a, b in steps]
        return np.array(found)[own].mean(axis=1), np.array(turns)[own]

    job = {"clip": "A5", "motif": "numbers"} | extra
    (front, report), (back, _) = make(**job), make(from_back=True, **job)
    (places, turns), (others, same) = sevens(read(front)), sevens(read(back))
    assert set(turns) == set(same) == {-1} and len(turns) == len(same)
    others = others * [-1, 1] + [(report.stock_mm or report.page_mm)[0], 0]
    assert shapely.hausdorff_distance(shapely.multipoints(places), shapely.multipoints(others)) < 9


def test_the_plan_shows_the_good_side():
    Path("room.svg").write_text(ROOM)
    images = []
    for from_back in (False, True):
        floor = render(clip="room.svg", stock="A4", color="map", from_back=from_back)
        Path("plan.pdf").write_bytes(floor.to_bytes("pdf", "plan"))
        image = render_pdf("plan.pdf", 1)
        images.append(np.ptp(image[:150], axis=2) > 40)
    assert images[0].sum() > 3000 and (images[0] != images[1]).sum() < 0.02 * images[0].sum()


@pytest.mark.parametrize("format", ["3mf", "csv"])
def test_formats_without_a_back_refuse_it(format):
    with pytest.raises(RequestError, match="--from-back"):
        export(clip="A6", from_back=True, format=format)


@pytest.mark.parametrize("extra", [{}, {"grout": 1}, {"clip": "circle:120"}])
def test_no_number_lies_across_the_trim(make, extra):
    job = {"clip": "A6", "edge": 6, "color": "map", "motif": "numbers", "bleed": 8} | extra
    path, _ = make("svg", **job)
    trim = shapely.Point(68, 68).buffer(60) if "clip" in extra else shapely.box(8, 8, 113, 156)
    strokes = [shapely.LineString(line.points) for line in read(path) if line.layer == "motif"]
    assert len(strokes) > 60 and shapely.contains(trim, strokes).all()
