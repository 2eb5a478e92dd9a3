"""What falls out of the machine, for jobs that once gave right lines and a wrong object."""

import numpy as np
import pytest
import shapely

from tests.support import checker, cutter
from tests.support.combinations import HEART, PICTURE
from tests.support.drawings import svg
from tests.support.objects import assert_right_object
from tests.support.pieces import assert_same_pieces, outlines
from tests.support.readers import read
from tests.support.remedies import assert_remedies_work, message, messages
from tile_export import export, render
from tile_export.api.pipeline import Run
from tile_export.options.job import OPTIONS
from tile_export.options.request import Request

EVERYWHERE = shapely.box(-50, -50, 2000, 2000)


def codes(**options):
    refusal, others = messages(options)
    assert refusal is None, str(refusal)
    return {each.code for each in others}


def cut_out(path, beam):
    lines = read(path)
    return cutter.enclosed(cutter.parts_left(EVERYWHERE, lines, beam), lines)


@pytest.mark.parametrize(
    "curve", ["jigsaw", "path:M0 0H.4L.33 .25H.67L.6 0H1", "path:M0 0H.4V.2H.6V0H1"]
)
@pytest.mark.parametrize("kerf", [3.175, 6])
def test_a_kerf_that_closes_sockets_is_refused_with_the_widest_that_leaves_them(make, curve, kerf):
    job = {"clip": "130x100", "pieces": 1, "curve": curve}
    widest = message(job | {"kerf": kerf}, "kerf-too-wide").values["widest"].mm
    assert 0.5 < widest < 2.01
    (piece,) = cut_out(make(kerf=widest, **job)[0], widest)
    assert piece.area == pytest.approx(100 * checker.TILE_AREA, rel=0.015)


@pytest.mark.parametrize("curve", ["straight", "bump", "wave", "arc"])
def test_an_inside_corner_that_is_left_a_little_round_is_no_cause(curve):
    job = {"clip": "200x200", "pieces": 1, "edge": 20, "curve": curve}
    assert codes(kerf=3.175, **job) == {"corners-collide"}
    assert codes(kerf=0.2, **job) == set()


def test_a_hole_that_the_beam_cannot_enter_is_warned_of():
    plate = svg('<path d="M0 0H80V80H0Z"/><circle cx="41" cy="42" r="1" fill="white"/>')
    job = {"clip": plate, "edge": 30, "stock": "300x300", "round": 1.6}
    assert "kerf-fills-notches" in codes(kerf=3, **job)
    assert "kerf-fills-notches" not in codes(kerf=0.2, **job)


def test_trimmed_pieces_get_all_of_the_kerf_back(make):
    job = {"clip": "120x90", "grout": 2}
    true, cut = outlines(make(**job)[0])[0], cut_out(make(kerf=0.6, **job)[0], 0.6)
    assert np.sort(shapely.area(cut)) == pytest.approx(np.sort(shapely.area(true)), abs=0.6)


def test_necks_are_judged_after_the_beam_unless_it_is_allowed_for():
    job = {"clip": "A6", "edge": 5.558, "curve": "jigsaw"}
    assert message(job, "fragile-knobs").values["width"].mm == pytest.approx(0.81, abs=0.01)
    assert "fragile-knobs" not in codes(stock="A4", kerf=0.2, border="whole", **job)
    assert "fragile-knobs" not in codes(format="pdf", cut_contour=True, **job)


#: A value for each option that says how a design is made, with any others that it needs.
HOW = {
    "stock": {"stock": "600x400"},
    "spares": {"stock": "600x400", "spares": "25%"},
    "grain": {"stock": "600x400", "grain": True},
    "gap": {"stock": "600x400", "gap": 9},
    "stock_margin": {"stock": "600x400", "stock_margin": 20},
    "kerf": {"stock": "600x400", "kerf": 0.3},
    "round": {"stock": "600x400", "round": 1},
    "tabs": {"tabs": 0.5},
    "score": {"score": True},
    "lattice": {"lattice": 3},
    "from_back": {"from_back": True},
    "stroke": {"stroke": "green", "stroke_width": 2, "frame_stroke": "tan"},
    "motif": {"motif": "dot", "motif_stroke": "green"},
    "color": {"stock": "600x400", "color": "supertile", "color_level": 1, "palette": "grey"},
    "bleed": {"bleed": 20, "crop_marks": True},
    "pages": {"pages": "A4", "overlap": 5},
    "cut_contour": {"cut_contour": True, "color": "map", "bleed": 5},
    "machine": {"machine": "glowforge", "stock": "12x20in"},
    "tolerance": {"tolerance": 0.2, "join_paths": True},
    "dxf": {"format": "dxf", "dxf_version": "R12", "dxf_arcs": True},
    "solids": {"format": "3mf", "thickness": 6, "magnet": "6x2"},
}


def design_of(options):
    design = Run(Request.read(None, {"clip": "600x400", "tiles": 40} | options)).plan.design
    places = design.tiles.places() - complex(*design.layout.paper.box(0)[:2])
    return design.layout.shape.edge, set(places.round(3).tolist())


@pytest.fixture(scope="module")
def plain_design():
    return design_of({})


@pytest.mark.parametrize("name", HOW)
def test_how_a_design_is_made_does_not_change_it(plain_design, name):
    edge, places = design_of(HOW[name])
    assert edge == plain_design[0] == 29.35
    # A bleed shows more of the same tiling.
    assert places >= plain_design[1] if "bleed" in HOW[name] else places == plain_design[1]


def test_that_is_tried_for_every_such_option():
    of_making = {n for n, o in OPTIONS.items() if o.group in ("Cutting", "Look", "Print", "Output")}
    of_design = {"min_piece", "min_width", "grout", "pieces"}
    of_files_alone = {"output", "dpi", "icc"}
    tried = {name for options in HOW.values() for name in options}
    assert of_making - tried == of_design | of_files_alone


def test_spares_are_cut_beside_the_same_pieces():
    job = {"clip": "300x200", "tiles": 14, "stock": "600x400", "format": "dxf"}
    plain, spared = export(output="plain", **job), export(output="more", spares="25%", **job)
    these, those = (outlines(each.files[0])[0] for each in (plain, spared))
    whole = these[abs(shapely.area(these) / plain.edge_mm**2 - checker.TILE_AREA) < 0.01]
    assert spared.spares > 0
    assert_same_pieces([*these, *whole[: spared.spares]], those)


@pytest.mark.parametrize(
    "job",
    [
        {"clip": "12x20in", "margin": 5, "pieces": 60, "tile_width": "5cm"},
        {"clip": "12x20in", "pieces": "fill", "edge": 22},
        {"clip": "700x500", "edge": 22, "stock": "12x20in", "border": "whole"},
        {"clip": "700x500", "edge": 22, "stock": "24x24in", "border": "whole"},
    ],
)
def test_loose_and_nested_pieces_lie_within_reach(job):
    report = export(machine="glowforge", **job)
    assert not report.warnings or job.get("stock")
    width, height = report.stock_mm or report.page_mm
    assert width >= height
    assert ("long side across" in report.advice) == ("12x20in" in job.values())
    for path in report.files[: report.sheets]:
        assert cutter.is_within_reach(lines := read(path), "glowforge")
        assert all(((line.points >= 0) & (line.points <= (width, height))).all() for line in lines)


def test_a_turned_sheet_keeps_its_grain():
    job = {"clip": "200x160", "edge": 14, "stock": "12x20in", "border": "whole", "grain": True}

    def axes(report, turn):
        sides = [line.points[1] - line.points[0] for line in read(report.files[0])]
        return sorted(round(np.degrees(np.arctan2(y, x)) - turn) % 180 for x, y in sides)

    assert axes(export(machine="glowforge", **job), 90) == axes(export(output="upright", **job), 0)


@pytest.mark.parametrize(
    ("job", "turnable"),
    [
        ({"clip": "12x20in"}, False),
        ({"clip": "A3", "margin": 12}, True),
        ({"clip": "500x290", "border": "tray", "stock": "20x12in"}, False),
    ],
)
def test_a_design_that_is_out_of_reach_is_warned_of_and_left_as_it_is(job, turnable):
    job = job | {"edge": 22}
    assert ("turn them" in str(message(job | {"machine": "glowforge"}, "beyond-reach"))) == turnable
    assert render(machine="glowforge", **job).report.page_mm == render(**job).report.page_mm


@pytest.mark.parametrize("more", [{}, {"from_back": True}, {"stock_margin": 8}])
def test_targets_on_stock_lie_where_a_printer_prints_and_clear_of_the_pieces(more):
    job = {"picture": PICTURE, "clip": "140x100", "edge": 14, "stock": "A4", "crop_marks": True}
    report = export(**job | more)
    for path in report.files[:2]:
        points = np.concatenate([line.points for line in read(path) if line.layer == "marks"])
        assert (points >= 5).all() and (points <= (205, 292)).all()
    lines = read(report.files[0])
    targets = checker.merged([line for line in lines if line.layer == "marks"])
    assert not shapely.intersects(outlines(report.files[0])[0], targets.buffer(-1e-3)).any()


@pytest.mark.parametrize(
    ("size", "more", "warned"),
    [
        ("280x200", {}, False),
        ("280x200", {"bleed": 3}, False),
        ("280x200", {"crop_marks": True}, True),
        ("8x10in", {"bleed": 3, "crop_marks": True}, True),
        ("240x170", {"bleed": 3, "crop_marks": True}, False),
        ("400x300", {"crop_marks": True}, False),
    ],
)
def test_a_print_that_outgrows_its_paper_is_warned_of(size, more, warned):
    assert ("print-outgrows-paper" in codes(picture=PICTURE, clip=size, edge=25, **more)) == warned


@pytest.mark.parametrize(
    ("size", "warned"),
    [("A4", True), ("letter", True), ("287x200", False), ("8x10in", False), ("A3", False)],
)
def test_a_print_that_runs_to_the_edge_of_its_paper_is_warned_of(size, warned):
    assert ("print-reaches-edge" in codes(picture=PICTURE, clip=size, edge=25)) == warned


@pytest.mark.parametrize("job", [{"border": "tray"}, {"border": "whole", "lattice": 2}])
def test_a_part_of_the_sheet_that_is_left_without_tiles_is_warned_of(job):
    def dumbbell(neck):
        bay = 110 - neck
        return f"walls:right 260, up 110, left 110, down {bay}, left 40, up {bay}, left 110"

    assert_remedies_work(job | {"clip": dumbbell(10), "edge": 5}, "tiles-left-out")
    assert "tiles-left-out" not in codes(clip=dumbbell(70), edge=5, **job)


def test_a_radius_too_small_for_the_bit_is_not_blamed_on_the_kerf():
    job = {"clip": "300x300", "pieces": 1, "edge": 30, "kerf": 6, "round": 1}
    assert message(job, "corners-collide").values["radius"].mm == 3


def test_a_spare_that_does_not_fit_is_first_offered_a_larger_sheet():
    refusal = message({"clip": "80x80", "pieces": 1, "edge": 22}, "no-whole-tile")
    assert set(refusal.remedies[0].changes) == {"clip"}


def test_numbers_on_the_back_need_no_warning():
    assert not codes(clip="A6", motif="numbers", from_back=True)


def test_a4_is_turned_so_that_a_glowforge_reaches_its_targets():
    job = {"picture": PICTURE, "clip": "120x90", "edge": 12, "stock": "A4", "crop_marks": True}
    report = export(machine="glowforge", **job)
    assert cutter.is_within_reach(read(report.files[0]), "glowforge") and not report.warnings


def test_a_scored_photo_coaster_is_cut_to_size_from_a_print_with_bleed():
    job = {"picture": PICTURE, "clip": "circle:95", "score": True}
    report = export(bleed=3, **job)
    points = np.concatenate([line.points for line in read(report.files[0])])
    assert np.r_[points.min(axis=0), points.max(axis=0)] == pytest.approx([3, 3, 98, 98], abs=0.05)
    assert len(report.files) == 2 and report.pieces == 1


def test_a_puzzle_in_inches_is_split_over_letter_or_made_smaller():
    job = {"picture": PICTURE, "clip": "8x10in", "edge": 25, "bleed": 3, "crop_marks": True}
    smaller, split, _ = message(job, "print-outgrows-paper").remedies
    assert (smaller.texts, split.texts) == ({"clip": "180x225mm"}, {"pages": "letter"})


def test_a_scored_photo_is_not_hidden_in_the_picture_of_the_object():
    run = Run(Request.read(None, {"picture": PICTURE, "clip": "circle:95", "score": True}))
    page = run.views()[0].as_object()
    assert page.photos and not any(mark.pen.fill for each in page.layers for mark in each.marks)


def test_the_steps_say_that_the_kerf_is_allowed_for():
    def steps(**more):
        return {each.code for each in Run(Request.read(None, {"clip": "A6", **more})).steps}

    assert steps(pieces=1, kerf=0.2) - steps(pieces=1) == {"cut-on-lines"}


def test_a_few_loose_tiles_on_a_large_sheet_are_not_counted_as_a_full_one():
    assert render(clip="2440x1220", pieces=10, tile_width=8, motif="dot").report.pieces == 10


@pytest.mark.parametrize(
    "job",
    [
        {"clip": "A6", "machine": "k40-whisperer", "motif": "dot", "curve": "jigsaw"},
        {"clip": "A6", "machine": "xtool", "tabs": 0.3, "border": "tray"},
        {"clip": HEART, "fit": "120x120", "machine": "meerk40t", "grout": 1, "kerf": 0.3},
        {"clip": "A6", "stock": "A4", "kerf": 3.175, "grout": 0.2, "round": 1.6, "edge": 14},
    ],
)
def test_the_simulated_cut_gives_the_reported_object(job):
    assert_right_object(job)


def test_the_simulated_cut_notices_corners_that_collide(monkeypatch):
    monkeypatch.setattr("tests.support.objects.MAY_NOT_MATE", set())
    with pytest.raises(AssertionError, match="overlap by"):
        assert_right_object({"clip": "A6", "stock": "A4", "kerf": 3.175, "grout": 0.2, "edge": 14})
