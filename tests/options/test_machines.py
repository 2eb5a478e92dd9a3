"""A machine sets how the lines are written, and never which lines there are."""

import os
import re
import shlex
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pikepdf
import pytest
from PIL import Image

from tests.exporters.test_formats import recorded
from tests.exporters.test_programs import burnt
from tests.support import checker
from tests.support.combinations import HEART
from tests.support.drawings import svg
from tests.support.readers import read
from tile_export import export
from tile_export.options.job import OPTIONS
from tile_export.options.machines import MACHINES, machine

RED, BLUE, BLACK, NAVY = "#ff0000", "#0000ff", "#000000", "#000080"
#: Each machine's format, and its colours for motifs, holes, tiles and the frame.
WRITES = {
    "glowforge": ("svg", BLACK, NAVY, BLUE, RED),
    "hairline": ("pdf", BLUE, RED, RED, RED),
    "k40-whisperer": ("svg", BLUE, RED, RED, RED),
    "lightburn": ("svg", BLUE, BLACK, BLACK, RED),
    "meerk40t": ("svg", BLUE, RED, RED, RED),
    "r12": ("dxf", BLUE, BLACK, BLACK, RED),
    "xtool": ("svg", BLUE, BLACK, BLACK, RED),
}
JOBS = {
    "sheet": {"specter": True},
    "tray": {"border": "tray", "margin": 3},
    "loose": {"pieces": 2},
    "grout": {"grout": 1, "kerf": 0.2},
    "stock": {"stock": "150x100", "color": "mystic", "border": "whole"},
    "motif": {"motif": "arcs,numbers"},
    "photo puzzle": {"picture": "photo.png", "crop_marks": True},
}
SHEET = {"clip": "80x60", "edge": 7}
WITH_HOLE = '<path fill-rule="evenodd" d="M0 0H90V70H0Z M40 30H55V45H40Z"/>'


def strokes(path):
    """The colour of each layer of an SVG."""
    groups = ElementTree.parse(path).iterfind("{*}g")
    return {group.get("id"): group[0].get("stroke") for group in groups}


@pytest.mark.parametrize("name", MACHINES)
def test_a_machine_holds_output_settings_and_advice_of_its_own(name):
    options = [OPTIONS[key] for key in machine(name).settings]
    assert {each.group for each in options} <= {"Output", "Look"}
    report = export(machine=name, dry_run=True, **SHEET)
    others = [export(machine=each, dry_run=True, **SHEET) for each in MACHINES if each != name]
    assert report.advice and report.advice not in [each.advice for each in others]
    assert report.files[0].suffix == f".{WRITES[name][0]}"


@pytest.mark.slow
@pytest.mark.parametrize("kind", JOBS)
@pytest.mark.parametrize("name", MACHINES)
def test_the_lines_are_those_without_it_and_its_command_gives_the_same_bytes(run, name, kind):
    Image.new("RGB", (640, 480), "teal").save("photo.png")
    job = SHEET | JOBS[kind]
    own = export(machine=name, output="own", **job)
    plain = export(format=WRITES[name][0], output="plain", **job)
    assert own.warnings == plain.warnings
    for one, other in list(zip(own.files, plain.files, strict=True))[: own.sheets]:
        these, those = (checker.segments(read(path)) for path in (one, other))
        assert these.shape == those.shape and abs(these - those).max() < 1e-3
    assert f"--machine {name}" in (command := recorded(own.files[0]))
    assert run([*shlex.split(command)[1:], "-o", "again"]).exit_code == 0
    for path in own.files:
        assert Path(path.name.replace("own", "again", 1)).read_bytes() == path.read_bytes()


@pytest.mark.parametrize("name", MACHINES)
def test_each_kind_of_line_has_its_colour(make, name):
    path, _ = make("svg", machine=name, clip=svg(WITH_HOLE), motif="dot", join_paths=False)
    layers = ("motif", "holes", "tiles", "frame")
    assert list(strokes(path).items()) == list(zip(layers, WRITES[name][1:], strict=True))


@pytest.mark.parametrize(
    ("options", "between"),
    [({}, ["tiles"]), ({"border": "tray", "grout": 1, "edge": 4}, ["pieces", "pocket"])],
)
def test_for_a_glowforge_the_colours_rise_in_cutting_order(make, options, between):
    sheet = {"clip": svg(WITH_HOLE), "margin": 2, "motif": "dot"}
    colours = strokes(make("svg", machine="glowforge", **sheet | options)[0])
    assert sorted(colours, key=colours.get) == ["motif", "holes", *between, "frame"]
    assert len(set(colours.values())) == 4


def test_hairlines_are_a_thousandth_of_an_inch_and_r12_is_r12():
    with pikepdf.open(export(machine="hairline", motif="dot", **SHEET).files[0]) as pdf:
        widths = pikepdf.parse_content_stream(pdf.pages[0], "w")
        assert {float(each.operands[0]) for each in widths} == {0.0254}
    assert ezdxf.readfile(export(machine="r12", **SHEET).files[0]).acad_release == "R12"


@pytest.mark.parametrize("name", MACHINES)
def test_flags_overrule_it(make, run, name):
    flags = {"stroke": "#010101", "frame_stroke": "#020202", "motif_stroke": "#030303"}
    flags |= {"stroke_width": 0.5, "join_paths": False, "motif": "dot"} | SHEET
    path, _ = make("svg", machine=name, **flags)
    plain = make("svg", **flags)[0].read_bytes()
    assert path.read_bytes().partition(b"</desc>")[2] == plain.partition(b"</desc>")[2] != b""
    assert run([*shlex.split(recorded(path))[1:], "-o", "again"]).exit_code == 0
    assert Path("again.svg").read_bytes() == path.read_bytes()
    path = export(machine=name, output="named.dxf", dxf_version="R2010", **SHEET).files[0]
    assert ezdxf.readfile(path).acad_release == "R2010"


@pytest.mark.parametrize("name", MACHINES)
def test_it_overrules_a_template(name):
    others = {"format": '"png"', "dxf_version": '"R2018"', "join_paths": "false"}
    others |= {"stroke_width": 1} | dict.fromkeys(
        ("stroke", "frame_stroke", "motif_stroke"), '"tan"'
    )
    lines = [f"{key} = {others[key]}" for key in machine(name).settings]
    Path("job.toml").write_text("\n".join(['clip = "80x60"', 'motif = "dot"', *lines]))
    laid_over = export(template="job.toml", machine=name, output="over").files[0]
    alone = export(clip="80x60", motif="dot", machine=name, output="alone").files[0]
    assert laid_over.read_bytes() == alone.read_bytes()


@pytest.mark.parametrize(
    ("template", "name"),
    [
        ("lightburn", "lightburn"),
        ("meerk40t", "meerk40t"),
        ("k40-whisperer", "k40-whisperer"),
        ("hairline-pdf", "hairline"),
        ("r12-dxf", "r12"),
    ],
)
def test_a_machines_template_agrees_with_it(template, name):
    (old,) = export(template=template, output="old", **SHEET).files
    (new,) = export(template=template, machine=name, output="new", **SHEET).files
    assert old.suffix == new.suffix
    assert np.array_equal(checker.segments(read(old)), checker.segments(read(new)))
    assert old.suffix != ".svg" or strokes(old) == strokes(new)


def test_meerk40t_engraves_and_then_cuts_in_our_order(make, program, tmp_path):
    path, report = make("svg", machine="meerk40t", motif="dot", **SHEET)
    Path("job.txt").write_text(
        f"service device start -i grbl 0\nload {path.name}\n"
        "plan copy preprocess validate blob preopt optimize save_job out.gcode\nquit\n"
    )
    home = {"HOME": str(tmp_path), "XDG_CONFIG_HOME": str(tmp_path)}
    command = [program("meerk40t"), "-Z", "-b", "job.txt"]
    subprocess.run(command, env=os.environ | home, check=True, capture_output=True, timeout=120)
    runs = burnt(Path("out.gcode").read_text("utf-8"))
    cuts = [line for line in read(path) if line.layer != "motif"]
    marked, cut = runs[: -len(cuts)], runs[-len(cuts) :]
    assert checker.length(marked) == pytest.approx(report.motif_length_mm, rel=0.05)
    lengths = [checker.length([line]) for line in cuts]
    assert [checker.length([line]) for line in cut] == pytest.approx(lengths, abs=0.5)


@pytest.mark.parametrize("name", MACHINES)
def test_advice_is_given_only_where_it_applies(name):
    def advice(**options):
        return export(machine=name, dry_run=True, **SHEET | options).advice

    assert ("--tabs" in advice()) == (name in ("glowforge", "xtool"))
    assert "--tabs" not in advice(pieces=2) + advice(grout=1) + advice(tabs=0.3)
    assert len(advice(motif="dot")) > len(advice()) and "mark" not in advice()
    assert advice(color="map") is None


def test_k40_whisperer_is_to_keep_our_order():
    assert "Switch off Cut Inside First" in export(machine="k40-whisperer", **SHEET).advice


def test_a_colour_for_the_lines_serves_the_holes_too(make):
    path, _ = make("svg", clip=HEART, machine="glowforge", stroke="green")
    assert set(re.findall(r'stroke="(#\w+)"', path.read_text("utf-8"))) == {"#008000", "#ff0000"}
