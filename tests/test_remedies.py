"""Following a message's advice works: the job is then accepted, and the message is gone."""

import ast
import pickle
import re
import shlex
import sys
from pathlib import Path

import pytest

import tile_export
from tests.support.combinations import HEART, PICTURE
from tests.support.drawings import svg
from tests.support.remedies import assert_remedies_work, followed, message, messages
from tile_export import RequestError, render
from tile_export.api.pipeline import Run
from tile_export.options.request import Request
from tile_export.options.rules import RULES

A6 = {"clip": "A6"}
LOOSE = {"clip": "300x300", "pieces": 1}
PUZZLE = {"picture": PICTURE, "fit": "280x200", "edge": 20}
GLOWFORGE = {"machine": "glowforge"}
slow = pytest.mark.slow
CASES = [
    ("no-size", {}),
    ("no-size", {"picture": PICTURE}),
    ("does-not-apply", {"clip": "A5", "pieces": 2, "color": "supertile", "color_level": 1}),
    ("does-not-apply", {"template": "tray-puzzle", "kerf": 0.2}),
    ("does-not-apply", A6 | {"picture": PICTURE, "color": "picture", "format": "dxf"}),
    ("does-not-apply", A6 | {"dpi": 30}),
    ("n-too-large", A6 | {"n": 31}),
    ("n-too-large", A6 | {"n": 31, "edge": 9}),
    ("n-too-small", A6 | {"n": 1, "edge": 6}),
    ("too-few-colours", A6 | {"color": "map", "palette": "red,blue,tan"}),
    ("too-few-colours", A6 | {"color": "map", "palette": "red,blue"}),
    ("level-too-high", {"n": 2, "color": "supertile", "color_level": 2}),
    ("too-many-tiles", {"n": 9, "format": "csv"}),
    ("png-too-large", {"n": 1, "format": "png", "dpi": 9000}),
    ("page-too-large", {"n": 4, "edge": "10m"}),
    ("pdf-too-large", {"n": 2, "edge": 200, "format": "pdf"}),
    ("pdf-too-large", {"clip": "6x1m", "edge": 200, "format": "pdf"}),
    ("edges-past-limit", {"n": 3, "fit": "0.1x0.1", "margin": 0.04}),
    ("edges-past-limit", {"clip": "1x1", "edge": 0.015}),
    ("margin-too-wide", A6 | {"margin": 60}),
    ("margin-too-wide", {"n": 1, "fit": "A6", "margin": 60}),
    ("tray-without-rim", A6 | {"border": "tray", "margin": 0}),
    ("curve-too-deep", {"n": 0, "curve": "wave", "depth": 0.62}),
    ("pages-too-small", A6 | {"pages": "20x20"}),
    ("overlap-too-wide", A6 | {"pages": "A6", "overlap": 60}),
    ("too-many-pages", {"clip": "4x4m", "edge": 200, "pages": "A6"}),
    ("no-whole-tile", {"clip": "40x40", "border": "whole"}),
    ("no-whole-tile", {"clip": "30x30", "pieces": 2, "tile_width": 50}),
    ("no-whole-tile", {"clip": "53x53", "border": "whole", "lattice": 4}),
    ("no-whole-tile", {"clip": "40x40", "border": "whole", "lattice": 2}),
    ("nothing-to-draw", {"clip": "5x5", "edge": 50, "no_frame": True}),
    ("grout-takes-sheet", {"clip": "2x2", "edge": 50, "grout": 3}),
    ("grout-takes-rim", A6 | {"border": "tray", "margin": 1, "grout": 2}),
    ("grout-too-wide", {"n": 0, "curve": "jigsaw", "grout": 2}),
    pytest.param("grout-too-wide", A6 | {"curve": "jigsaw", "grout": 2, "tiles": 40}, marks=slow),
    ("grout-too-wide", {"clip": "90x160", "tiling": "1:3", "grout": 4, "tile_width": 9}),
    ("kerf-over-grout", A6 | {"grout": 0.2, "kerf": 0.3}),
    ("kerf-too-wide", LOOSE | {"curve": "jigsaw", "kerf": 3.175}),
    ("corners-collide", LOOSE | {"edge": 20, "kerf": 3.175, "grout": 0.2}),
    ("radius-too-large", {"n": 0, "grout": 0.2, "curve": "jigsaw", "round": 2}),
    ("bad-tabs", A6 | {"tabs": 6}),
    ("tabs-burn-through", A6 | {"tabs": 0.2}),
    ("tabs-advised", A6 | {"machine": "xtool"}),
    ("edges-too-short", {"clip": "30x30", "tile_width": 8}),
    ("edges-too-short", {"n": 2, "fit": "50x50"}),
    ("edges-too-short", {"clip": "20x20", "n": 2}),
    ("edges-too-short", {"clip": HEART, "fit": "6x6", "tiles": 12}),
    ("fragile-knobs", A6 | {"curve": "jigsaw", "edge": 5.6}),
    pytest.param("fragile-knobs", {"template": "photo-puzzle", "tiles": 300}, marks=slow),
    ("fragile-tiles", A6 | {"curve": "bump", "depth": 0.6, "edge": 5}),
    ("fragile-tiles", {"clip": "A5", "min_width": 9}),
    ("fragile-rim", A6 | {"border": "tray", "margin": 1}),
    ("beam-breaks-pieces", {"clip": "A5", "edge": 4, "min_piece": 0}),
    ("bars-too-wide", {"clip": "A4", "lattice": 22}),
    ("thin-bars", A6 | {"lattice": 1}),
    ("thin-bars", A6 | {"lattice": 0.3, "format": "stl"}),
    ("lines-cut-twice", A6 | {"color": "mystic", "machine": "meerk40t"}),
    ("lines-cut-twice", A6 | {"color": "mystic", "format": "dxf"}),
    ("fills-on-a-cutter", A6 | {"color": "mystic", "grout": 1, "machine": "k40-whisperer"}),
    ("machine-overruled", A6 | {"machine": "k40-whisperer", "stroke": "green"}),
    ("machine-overruled", A6 | {"machine": "k40-whisperer", "frame_stroke": "green"}),
    ("machine-overruled", A6 | {"machine": "meerk40t", "join_paths": False}),
    ("machine-overruled", A6 | {"machine": "hairline", "stroke_width": 0.3}),
    ("marks-like-cuts", A6 | {"motif": "dot", "stroke": "blue"}),
    ("marks-like-cuts", A6 | {"score": True, "motif_stroke": "red"}),
    ("fragile-rim", {"clip": "A5", "border": "tray", "margin": 2, "grout": 0.4, "min_width": 2}),
    ("marks-on-back", A6 | {"score": True, "from_back": True}),
    ("marks-on-back", A6 | {"motif": "numbers,dot", "from_back": True}),
    ("beyond-reach", PUZZLE | {"edge": 18, "stock": "A3", "crop_marks": True} | GLOWFORGE),
    ("radius-closes-necks", A6 | {"lattice": 4, "round": 3}),
    ("radius-closes-necks", A6 | {"lattice": 4, "round": 3, "specter": True}),
    ("no-whole-tile", {"clip": "80x80", "pieces": 1, "edge": 21.26, "curve": "jigsaw"}),
    ("no-whole-tile", {"clip": "600x400", "pieces": 5, "tiling": "hat", "tile_width": 700}),
    ("beyond-reach", {"clip": "600x300", "edge": 18, "machine": "glowforge"}),
    ("print-reaches-edge", PUZZLE | {"fit": "A4-landscape", "crop_marks": True}),
    ("print-reaches-edge", {"picture": PICTURE, "clip": "letter", "edge": 25}),
    ("print-outgrows-paper", PUZZLE | {"crop_marks": True}),
    (
        "print-outgrows-paper",
        {"picture": PICTURE, "clip": "8x10in", "bleed": 3, "crop_marks": True},
    ),
    ("print-outgrows-paper", PUZZLE | {"bleed": 6}),
    pytest.param(
        "arcs-do-not-fit", {"n": 0, "curve": "wave", "depth": 0.57, "motif": "arcs"}, marks=slow
    ),
    ("motif-on-two-shapes", A6 | {"tiling": "hats-in-turtles", "motif": HEART}),
]


@pytest.mark.parametrize(("code", "options"), CASES)
def test_each_remedy_works(code, options):
    assert_remedies_work(options, code)


@pytest.mark.parametrize(
    ("code", "options"),
    [
        ("too-many-tiles", {"clip": "3x2m", "edge": 1}),
        ("too-many-tiles", {"clip": "3x2m", "tile_width": 5, "grout": 0.1}),
        ("too-many-tiles", {"clip": "3x2m", "pieces": 200_000, "motif": "dot"}),
        ("too-many-tiles", {"clip": "3x2m", "n": 8}),
        ("too-many-triangles", {"clip": "2x2m", "edge": 3, "curve": "jigsaw", "format": "stl"}),
        ("too-many-sheets", {"clip": "30x30m", "edge": 60, "stock": "A3"}),
    ],
)
def test_the_remedy_for_a_huge_job_is_accepted(code, options):
    """They are only planned, since drawing them would take minutes."""
    remedies = message(options, code).remedies
    assert remedies
    for remedy in remedies:
        assert Run(Request.read(None, followed(options, remedy))).plan


def test_a_motif_with_too_many_lines_is_offered_fewer_tiles(monkeypatch):
    monkeypatch.setattr("tile_export.limits.MOTIF_PATHS", 12)
    blank = tile_export.export(n=0, output="blank.svg").files[0]
    line = '<path d="M90 90L95 95" stroke="red"/></svg>'
    blank.write_text(blank.read_text("utf-8").replace("</svg>", line), "utf-8")
    assert_remedies_work({"clip": "A5", "motif": blank}, "motif-too-detailed")


def test_a_count_that_is_not_found_is_offered_the_nearest_edge(monkeypatch):
    monkeypatch.setattr("tile_export.plan.piece_count._MOST_TRIES", 1)
    assert_remedies_work({"clip": "A6", "tiles": 37}, "no-edge-for-count")


def test_without_cairo_another_format_is_offered(monkeypatch):
    monkeypatch.setitem(sys.modules, "cairosvg", None)
    assert_remedies_work({"n": 0, "format": "png"}, "no-cairo")


def test_a_photo_puzzle_is_offered_bleed_and_targets():
    def steps(options):
        return {each.code: each for each in Run(Request.read(None, options)).steps}

    (remedy,) = steps(PUZZLE)["line-up-by-corner"].remedies
    assert "line-up-by-targets" in (after := steps(followed(PUZZLE, remedy)))
    assert "line-up-by-corner" not in after


def test_the_ending_of_the_output_is_offered_as_the_format(run):
    assert "Use --format svg." in run("--n 1 --format dxf -o a.svg").stderr  # "wrong-ending"
    assert run("--n 1 --format svg -o a.svg").exit_code == 0


def test_every_code_with_a_remedy_is_named_in_a_test():
    makers = ("diagnostic", "Refusal", "NoRoomError", "NothingFitsError")
    codes = {
        call.args[0].value
        for path in Path(tile_export.__file__).parent.rglob("*.py")
        for call in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(call, ast.Call) and getattr(call.func, "id", "") in makers
        if len(call.args) > 3 and isinstance(call.args[0], ast.Constant)
    }
    tests = "".join(path.read_text("utf-8") for path in Path(__file__).parent.rglob("*.py"))
    assert len(codes) > 40
    assert {code for code in codes if f'"{code}"' not in tests} == set()


@pytest.mark.parametrize(
    "arguments",
    [
        "--template engraved-puzzle --stroke blue",
        "--template floor --clip 600x400 --stock none --spares none --kerf 4",
        "--clip A6 --machine k40-whisperer --stroke green",
        "--clip A6 --machine meerk40t --no-join-paths",
    ],
)
def test_a_remedy_can_be_pasted_into_a_shell(run, arguments):
    said = run(f"{arguments} --dry-run").stderr
    advice = shlex.split(re.findall(r" Use (--.*?)\.$", said, re.MULTILINE)[-1], comments=True)
    kept = [word for word in arguments.split() if word != "--no-join-paths"]
    after = run([*kept, *advice, "--dry-run"])
    assert after.exit_code == 0 and "Warning" not in after.stderr


def test_tiles_are_resized_by_the_option_that_sized_them_and_never_past_the_sheet():
    def advised(**options):
        return [set(each.changes) for each in message(options, "edges-too-short").remedies]

    assert advised(clip="30x30", tiles=60) == [{"tiles"}]
    assert advised(clip="30x30", tile_width=5) == [{"tile_width"}]
    icon = svg('<path d="M0 0H6V6H0Z"/>')
    assert advised(clip=icon, tiles=12) == [{"fit"}]
    assert advised(clip=icon, edge=0.5) == []


def test_tiles_that_the_bars_would_close_up_are_not_offered():
    assert not message(
        {"clip": "55x55", "border": "whole", "lattice": 16}, "no-whole-tile"
    ).remedies


def test_a_lobe_under_the_least_width_that_the_beam_parts_is_warned_of():
    curve = Path(__file__).parents[1] / "templates/edge-curve.svg"
    job = {"clip": "circle:140", "tile_width": 30, "curve": curve, "tiling": "turtles-in-hats"}
    assert message(job | {"min_width": 2}, "beam-breaks-pieces").values["count"] == 1
    assert "beam-breaks-pieces" not in {each.code for each in messages(job)[1]}


def test_no_least_width_is_offered_that_the_tiles_own_necks_would_overrule():
    job = {"clip": "A6", "edge": 8.4, "curve": "path:M0 0L.4 .1L.6 -.1L1 0", "depth": 0.5}
    assert not message(job | {"grout": 0.4}, "beam-breaks-pieces").remedies


def test_a_mosaic_in_true_colour_is_offered_no_stock():
    job = A6 | {"picture": PICTURE, "color": "picture", "machine": "xtool"}
    assert [set(each.changes) for each in message(job, "lines-cut-twice").remedies] == [{"color"}]


def test_a_key_of_a_template_is_switched_off_rather_than_left_out():
    options = {"template": "print-shop-poster", "machine": "lightburn", "clip": "A6"}
    assert "Use --color none," in str(assert_remedies_work(options, "lines-cut-twice"))


def test_every_rule_can_be_worded():
    assert all(str(rule.message).startswith("--") for rule in RULES)


def test_braces_in_a_name_stay_text_and_a_refusal_survives_another_process():
    with pytest.raises(RequestError, match=r"\{width\}.svg") as caught:
        render(clip="{width}.svg")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
