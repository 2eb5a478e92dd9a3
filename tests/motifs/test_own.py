"""A user's drawing on a blank tile."""

import re
from pathlib import Path

import numpy as np
import pytest
import shapely

from tests.support import checker
from tests.support.readers import Line, read, render_svg
from tests.support.remedies import assert_remedies_work, message
from tile_export import RequestError, export

HOOK = '<path d="M70 100h30v12" fill="none" stroke="#008000" stroke-width="3"/>'


def drawn_on(drawing=HOOK, transform="", name="mine.svg", **tile):
    export(n=0, output="blank.svg", **tile)
    opening, rest = Path("blank.svg").read_text("utf-8").split("</desc>")
    body = rest.removesuffix("</svg>\n") + drawing
    Path(name).write_text(f'{opening}</desc><g transform="{transform}">{body}</g></svg>')
    return name


def motif_of(path):
    return [line for line in read(path) if line.layer == "motif"]


@pytest.mark.parametrize(
    "transform",
    ["", "translate(300 -40) scale(0.13)", "rotate(100) scale(3 2)", "scale(-1 1) skewX(10)"],
)
@pytest.mark.parametrize("tile", [{}, {"curve": "jigsaw"}])
def test_the_outline_gives_its_place_and_is_not_drawn(make, transform, tile):
    height = export(n=0, dry_run=True, **tile).page_mm[1]
    drawn = np.array([(70, 100), (100, 100), (100, 112)]) * 25.4 / 96 * [1, -1] + [0, height]
    (hook,) = motif_of(make(n=0, motif=drawn_on(HOOK, transform, **tile), **tile)[0])
    assert checker.distance_apart([hook], [Line(drawn, "")]) < 0.02


def local(tile, points):
    """Points as seen from a straight tile, whichever way it is turned or mirrored."""
    corners = shapely.get_coordinates(tile.exterior)[:-1]
    return np.sort(np.hypot(*(points[:, None] - corners).T).ravel())


def test_it_turns_and_mirrors_with_each_tile(make):
    one = read(make(n=0, motif=drawn_on())[0])
    path, _ = make(n=1, edge=10, mirror=True, rotate=20, motif="mine.svg")
    hooks, tiles = motif_of(path), checker.pieces(checker.tiles_only(read(path)))
    assert len(hooks) == len(tiles) == 9
    for hook in hooks:
        (tile,) = tiles[shapely.contains(tiles, shapely.LineString(hook.points))]
        assert local(tile, hook.points) == pytest.approx(
            local(one[1].polygon, one[0].points), abs=0.01
        )


def test_it_is_clipped_to_the_tile_and_the_piece(make):
    name = drawn_on('<path d="M-50 110H400" stroke="black"/>')
    line, tile = read(make(n=0, motif=name)[0])
    assert shapely.distance(shapely.points(line.points), tile.polygon.exterior).max() < 0.01
    lines = read(make(clip="A6", grout=2, motif=name)[0])
    pieces = shapely.union_all([each.polygon for each in lines if each.layer == "pieces"])
    assert pieces.buffer(0.02).contains(checker.merged([e for e in lines if e.layer == "motif"]))


def test_over_fills_it_keeps_its_colours(make, cairo):
    disc = '<circle cx="85" cy="105" r="16" fill="#ff00ff"/>'
    path, _ = make("svg", n=1, edge=10, color="map", motif=drawn_on(disc + HOOK))
    assert [line.fill for line in motif_of(path)] == ["#ff00ff"] * 9 + ["#008000"] * 9
    green = (render_svg(cairo, path, 20) == [0, 128, 0]).all(axis=2).sum() / 400
    assert green == pytest.approx(9 * 42 * 3 * (25.4 / 96) ** 2, rel=0.15)


def test_a_file_without_the_outline_is_refused_with_a_recipe_that_works(run):
    with pytest.raises(RequestError, match="blank tile") as refusal:
        export(clip="A6", curve="wave", depth=0.2, motif=drawn_on())
    recipe = re.search(r"'tile-export (.*?)'", str(refusal.value))[1]
    assert recipe == "--n 0 --curve wave --depth 0.2 -o blank.svg" and run(recipe).exit_code == 0
    with pytest.raises(RequestError, match="nothing is drawn"):
        export(clip="A6", curve="wave", depth=0.2, motif="blank.svg")


def test_what_is_not_shown_as_drawn_is_named(make):
    dashed = HOOK.replace("/>", ' id="seam" stroke-dasharray="2"/>')
    (warning,) = make(n=0, motif=drawn_on(dashed))[1].warnings
    assert "dashes" in warning and "seam" in warning


def test_a_job_file_finds_it_and_no_output_replaces_it(make):
    Path("jobs").mkdir()
    drawn_on(name="jobs/leaf, green.svg")
    Path("jobs/a.toml").write_text('n = 0\nmotif = ["dot", "leaf, green.svg"]')
    assert len(motif_of(make(template="jobs/a.toml")[0])) == 2
    with pytest.raises(RequestError, match="would replace"):
        export(template="jobs/a.toml", output="jobs/leaf, green.svg")


@pytest.mark.parametrize(("drawn", "wanted"), [({"curve": "jigsaw"}, {}), ({}, {"specter": True})])
def test_a_drawing_on_another_curve_is_offered_that_curve(drawn, wanted):
    assert_remedies_work({"n": 0, "motif": drawn_on(**drawn), **wanted}, "motif-on-other-tile")


def test_a_drawing_on_a_deeper_curve_is_told_so():
    options = {"n": 0, "specter": True, "motif": drawn_on(specter=True, depth=0.3)}
    refusal = message(options, "motif-on-other-tile")
    assert "--depth" in str(refusal) and not refusal.remedies
