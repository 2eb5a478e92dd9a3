"""A scored panel is one piece, with every line of the pattern marked once."""

import pytest
import shapely

from tests.support import checker
from tests.support.combinations import HEART
from tests.support.drawings import svg
from tests.support.objects import assert_right_object
from tests.support.readers import read
from tile_export import export
from tile_export.options.machines import MACHINES

COASTER = {"clip": "circle:95", "edge": 5, "specter": True}


def split(lines):
    return ([line for line in lines if (line.layer == "motif") == each] for each in (True, False))


def test_every_line_is_marked_once_and_only_the_outline_is_cut_last(make):
    path, report = make(score=True, **COASTER)
    marks, (frame,) = split(lines := read(path))
    assert lines[-1] is frame and frame.polygon.area == pytest.approx(7088.2, rel=1e-3)
    every_line = checker.tiles_only(read(make(min_piece=0, **COASTER)[0]))
    assert checker.distance_apart(marks, every_line) < 1e-3
    assert checker.cut_twice(lines) < 0.01
    assert checker.travel(marks) < 0.3 * checker.length(marks)
    assert (report.pieces, report.paths, report.warnings) == (1, 1, ())
    assert report.cut_length_mm == pytest.approx(checker.length([frame]), abs=0.1)
    assert report.motif_length_mm == pytest.approx(checker.length(marks), rel=1e-3)


def test_a_margin_is_a_plain_band_that_stays_on_the_piece(make):
    marks, (frame,) = split(read(make(score=True, margin=4, **COASTER)[0]))
    assert frame.polygon.area == pytest.approx(7088.2, rel=1e-3)
    assert checker.merged(marks).distance(frame.polygon.exterior) == pytest.approx(4, abs=0.02)
    assert checker.loose_length(marks) == 0


@pytest.mark.parametrize(
    "job", [{"n": 1}, {"clip": "A6", "border": "whole", "tiling": "hat", "edge": 6}]
)
def test_whole_tiles_are_cut_along_their_ragged_edge(make, job):
    path, report = make(score=True, **job)
    assert len(checker.pieces(lines := read(path))) == report.tiles
    assert checker.cut_twice(lines) < 0.01 and report.pieces == 1
    assert_right_object(job | {"score": True})


def test_an_island_is_cut_before_the_hole_around_it(make):
    rings = "".join(f"M{n} {n}H{100 - n}V{100 - n}H{n}Z" for n in (0, 20, 40))
    path, report = make(score=True, clip=svg(f'<path fill-rule="evenodd" d="{rings}"/>'))
    _, cuts = split(read(path))
    assert [round(shapely.area(line.polygon)) for line in cuts] == [400, 3600, 10000]
    assert report.pieces == 2


@pytest.mark.parametrize("name", MACHINES)
def test_each_machine_marks_it_as_it_does_motifs_and_says_so(name):
    job = {"clip": HEART, "fit": "90x90", "machine": name, "format": "svg"}
    scored, dotted = export(score=True, **job), export(motif="dot", **job)
    assert read(scored.files[0])[0].stroke == read(dotted.files[0])[0].stroke
    assert ("black" if name == "glowforge" else "blue") in scored.advice
    assert "tabs" not in scored.advice
    assert_right_object(job | {"score": True})
