"""Motifs as grooves in the top of solids."""

import re
from pathlib import Path

import numpy as np
import pytest
import shapely

from tests.support.readers import read
from tests.support.remedies import assert_remedies_work, message
from tile_export import export

from .reading import HEART, footprint, heights, level, model_of, solids


def drawn_motifs(make, **options):
    """The lines that a laser would mark on the same pieces."""
    lines = read(make("dxf", **options)[0])
    return shapely.MultiLineString([each.points for each in lines if each.layer == "motif"])


def own_drawing():
    """A blank tile with a hairline across it, which runs out at both sides."""
    export(n=0, output="blank.svg")
    text = Path("blank.svg").read_text("utf-8")
    width, height = map(float, re.search(r'viewBox="0 0 (\S+) (\S+)"', text).groups())
    line = f'<path d="M0 {height / 2}H{width}" stroke="blue" stroke-width="0.1"/></svg>'
    Path("line.svg").write_text(text.replace("</svg>", line), "utf-8")
    return "line.svg"


@pytest.mark.parametrize(
    ("format", "motif", "options"),
    [
        ("stl", "arcs", {"clip": "70x60", "grout": 0.2}),
        ("3mf", "numbers", {"clip": "70x60", "grout": 0.2}),
        ("3mf", "numbers", {"clip": "120x90", "pieces": 3}),
        ("3mf", "numbers", {"clip": "70x60", "stock": "150x150"}),
        ("stl", "own", {"clip": "70x60", "grout": 0.2, "mirror": True}),
        ("3mf", "arcs", {"n": 1, "tiling": "hat", "edge": 7, "grout": 0.2}),
    ],
)
def test_grooves_follow_the_motif_and_take_a_nozzle(make, format, motif, options):
    options = options | {"motif": own_drawing() if motif == "own" else motif}
    path, report = make(format, **options)
    found, lines = solids(path), drawn_motifs(make, **options)
    assert len(found) == report.pieces
    assert {z for mesh in found for z in heights(mesh)} == {0, 2.4, 3}
    grooves = shapely.union_all([level(mesh, 2.4) for mesh in found])
    assert lines.buffer(0.56).covers(grooves) and grooves.buffer(0.03).covers(lines)
    for mesh in found:
        assert not level(mesh, 3).dwithin(lines & footprint(mesh), 0.35)


def test_a_dot_is_a_round_dimple(make):
    (mesh,) = solids(make("stl", n=0, motif="dot")[0])
    dimple = level(mesh, 2.4)
    assert dimple.area == pytest.approx(np.pi * 1.3**2, rel=0.05) and not dimple.interiors


def test_arcs_run_on_across_the_joints(make):
    found = solids(make("3mf", n=1, motif="arcs")[0])
    feet, grooves = [footprint(mesh) for mesh in found], [level(mesh, 2.4) for mesh in found]
    crossings = 0
    for one, (foot, own) in enumerate(zip(feet, grooves, strict=True)):
        mouths = shapely.get_parts(own & foot.boundary.buffer(0.01))
        assert len(mouths) == 14
        for other in set(range(len(feet))) - {one}:
            facing = mouths[shapely.dwithin(mouths, feet[other], 0.25)]
            assert shapely.dwithin(facing, grooves[other], 0.25).all()
            crossings += len(facing)
    assert crossings == 2 * 40


def test_a_drawing_is_grooved_alike_with_and_without_colours(make):
    job = {"n": 1, "motif": own_drawing()}
    plain, coloured = (solids(make("3mf", **job, **more)[0]) for more in ({}, {"color": "map"}))
    assert [m.volume for m in coloured] == pytest.approx([m.volume for m in plain])


@pytest.mark.slow
@pytest.mark.parametrize("format", ["stl", "3mf"])
@pytest.mark.parametrize(
    "options",
    [
        {"clip": HEART, "edge": 14, "curve": "jigsaw"},
        {"clip": "circle:90", "edge": 6, "tiling": "turtle", "specter": True, "rotate": 13},
        {"clip": "80x70", "edge": 6, "tiling": "hats-in-turtles", "min_piece": 0},
        {"clip": "90x80", "edge": 7, "border": "tray", "round": 1},
    ],
)
def test_grooved_pieces_with_magnets_are_watertight(make, format, options):
    path, report = make(format, motif="arcs,dot,numbers", magnet="4x2", **options)
    assert len(solids(path)) == report.pieces + ("border" in options)


@pytest.mark.parametrize(
    "options", [{"motif": "arcs,dot", "magnet": "6x2"}, {"motif": "numbers", "stock": "300x300"}]
)
def test_whole_tiles_still_share_a_mesh(make, options):
    model = model_of(make("3mf", clip="A5", border="whole", **options)[0])
    assert len(model.findall(".//{*}mesh")) == 1 < len(model.findall(".//{*}item"))


def test_a_thin_piece_has_shallower_grooves_and_a_thinner_one_is_refused(make):
    (mesh,) = solids(make("stl", n=0, motif="arcs", thickness=1.2)[0])
    assert heights(mesh) == [0, 0.8, 1.2]
    job = {"n": 0, "motif": "arcs", "thickness": 1, "format": "stl"}
    assert_remedies_work(job, "too-thin-for-grooves")
    assert_remedies_work(job | {"magnet": "6x2"}, "too-thin-for-grooves")


def test_grooves_that_run_together_are_pointed_out():
    job = {"n": 1, "edge": 1.5, "motif": "arcs", "format": "stl"}
    assert len(assert_remedies_work(job, "grooves-run-together").remedies) == 2


def test_numbers_too_small_for_a_nozzle_are_pointed_out():
    found = message({"n": 1, "edge": 4, "motif": "numbers", "format": "stl"}, "small-numbers")
    assert found.values["count"] == 9
