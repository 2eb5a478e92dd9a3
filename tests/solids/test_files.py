"""Plain solids and trays in STL and 3MF files."""

import re
import subprocess
import zipfile
from collections import Counter, defaultdict
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

from tests.support.pieces import least_gap, outlines
from tests.support.readers import read
from tests.support.remedies import assert_remedies_work, followed, messages
from tile_export import RequestError, export, render
from tile_export.api.pipeline import Run
from tile_export.diagnostics import Refusal
from tile_export.options.request import Request

from .reading import HEART, footprint, level, model_of, solids

MATERIALS = "http://schemas.microsoft.com/3dmanufacturing/material/2015/02"


@pytest.mark.parametrize("format", ["stl", "3mf"])
@pytest.mark.parametrize(
    "options",
    [{"clip": "A6"}, {"clip": HEART, "edge": 16, "curve": "jigsaw", "mirror": True}, {"n": 1}],
)
def test_each_piece_is_one_solid_in_its_place(make, format, options):
    path, report = make(format, thickness=5, **options)
    found = solids(path)
    assert len(found) == report.pieces and report.cut_length_mm is None
    feet = np.array([footprint(mesh) for mesh in found])
    assert [mesh.volume for mesh in found] == pytest.approx(5 * shapely.area(feet), rel=1e-4)
    assert least_gap(feet, 1) == pytest.approx(0.2, abs=0.02)
    flat = shapely.build_area(
        shapely.multilinestrings(shapely.boundary(outlines(make(grout=0.2, **options)[0])[0]))
    )
    assert flat.symmetric_difference(shapely.union_all(feet)).area < 0.002 * flat.area


def test_stl_normals_point_out_of_the_solid(make):
    """Readers that trust the stored normals would otherwise see every solid inside out."""
    path, _ = make("stl", clip="90x80", edge=6, border="tray", motif="dot", magnet="4x1")
    facet = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
    facets = np.frombuffer(path.read_bytes(), facet, offset=84)
    a, b, c = facets["corners"].astype(float).transpose(1, 0, 2)
    doubled_areas = np.cross(b - a, c - a)
    assert np.linalg.norm(facets["normal"], axis=1) == pytest.approx(1, abs=1e-5)
    assert (np.einsum("ij,ij->i", doubled_areas, facets["normal"]) > 0).all()
    # By the divergence theorem, the volume is the flux of the position through the surface, / 3.
    flux = np.einsum("ij,ij->i", a, facets["normal"]) @ np.linalg.norm(doubled_areas, axis=1) / 2
    assert flux / 3 == pytest.approx(sum(mesh.volume for mesh in solids(path)), rel=1e-4)


@pytest.mark.parametrize("options", [{}, {"stock": "120x120"}])
def test_every_object_has_a_colour_and_the_tray_the_first(make, options):
    job = {"clip": "90x80", "edge": 6, "border": "tray", "grout": 0.2, "color": "mystic"}
    report = make("3mf", palette="a=red,b=green,c=blue", **job, **options)[1]
    models = [model_of(path) for path in report.files if path.suffix == ".3mf"]
    objects = [each for model in models for each in model.iterfind(".//{*}object")]
    assert all(each.get("pid") for each in objects)
    assert (objects[-1].get("name"), objects[-1].get("pid")) == ("tray (a)", "1")


@pytest.mark.parametrize("options", [{"color": "map"}, {}])
def test_objects_beside_a_tray_have_the_two_settings_that_keep_prusaslicer_from_merging(
    make, options
):
    path, _ = make("3mf", clip="90x80", edge=6, border="tray", **options)
    config = ElementTree.fromstring(zipfile.ZipFile(path).read("Metadata/Slic3r_PE_model.config"))
    objects = model_of(path).findall(".//{*}object")
    assert [each.get("id") for each in config] == [each.get("id") for each in objects]
    for each in config:
        keys = {setting.get("key") for setting in each.findall("metadata")}
        assert keys == {"name", "extruder", "wipe_into_objects"}


def test_each_colour_is_a_group_and_each_piece_an_object_that_bears_its_name(make):
    palette = {"R&D <red>": "#ff0000", 'the "green"': "#00ff00", "blå": "#0000ff", "黒": "#000000"}
    given = ",".join(map("=".join, palette.items()))
    path, report = make("3mf", clip="A5", color="map", palette=given)
    model = model_of(path)
    assert model.get("unit") == "millimeter"
    assert b"<m:colorgroup " in zipfile.ZipFile(path).read("3D/3dmodel.model")
    groups = {
        group.get("id"): [each.get("color").lower() for each in group]
        for group in model.iterfind(f".//{{{MATERIALS}}}colorgroup")
    }
    assert list(groups.values()) == [[each] for each in palette.values()]
    objects = {each.get("id"): each for each in model.iterfind(".//{*}object")}
    items = [item.get("objectid") for item in model.iterfind(".//{*}item")]
    assert items == list(objects) and objects.keys().isdisjoint(groups)
    found = Counter((o.get("name").split(" (")[1], *groups[o.get("pid")]) for o in objects.values())
    assert found == {
        (f"{name})", palette[name]): use.whole + use.trimmed for name, use in report.colors.items()
    }
    assert len(solids(path)) == report.pieces


@pytest.mark.slow
def test_prusaslicer_prints_each_piece_with_the_tool_of_its_colour(make, program):
    options = {"clip": "90x80", "edge": 5, "border": "tray", "margin": 3, "thickness": 0.4}
    path, report = make("3mf", color="map", palette="a=red,b&c=green,d=blue,e=black", **options)
    settings = "--dont-arrange --gcode-label-objects --skirts 0 --datadir settings"
    printer = "--nozzle-diameter 0.4,0.4,0.4,0.4,0.4 --bed-shape 0x0,220x0,220x220,0x220"
    command = [program("prusa-slicer"), "-g", *settings.split(), *printer.split()]
    subprocess.run([*command, "-o", "set.gcode", path], check=True, capture_output=True)
    tool, name, tools = 0, None, defaultdict(set)
    for line in Path("set.gcode").read_text("utf-8").splitlines():
        if re.fullmatch(r"T\d", line):
            tool = int(line[1])
        elif printing := re.match(r"; printing object (.*) id:", line):
            name = printing[1]
        elif re.match(r"G1 X\S+ Y\S+ E[\d.]", line):
            tools[name].add(tool)
    assert tools.pop("tray (a)") == {0} and len(tools) == report.pieces
    found = {(name.split(" (")[1], *used) for name, used in tools.items()}
    assert found == {("a)", 0), ("b&c)", 1), ("d)", 2), ("e)", 3)}


@pytest.mark.parametrize("options", [{}, {"color": "map", "stock": "300x300"}])
def test_tiles_share_a_mesh_unless_a_file_has_several_colours(make, options):
    path, _ = make("3mf", clip="A4", border="whole", **options)
    model = model_of(path)
    assert len(model.findall(".//{*}mesh")) == 1 < len(model.findall(".//{*}item"))
    assert len(model.findall(".//{*}colorgroup")) == bool(options)


def test_loose_pieces_are_true_to_size_and_one_mesh(make):
    path, _ = make("3mf", clip="A5", pieces=7)
    assert zipfile.ZipFile(path).read("3D/3dmodel.model").count(b"<mesh>") == 1
    assert [m.volume for m in solids(path)] == pytest.approx([300 * (3 + 27**0.5)] * 7, rel=1e-4)


def test_stock_gives_build_plates(make):
    report = make("stl", clip="A4", stock="180x180", color="mystic")[1]
    plates = [solids(path) for path in report.files[:-1]]
    assert sum(map(len, plates)) == report.pieces and report.files[-1].suffix == ".pdf"
    assert max(mesh.bounds.max() for plate in plates for mesh in plate) <= 180


@pytest.mark.parametrize("format", ["stl", "3mf"])
@pytest.mark.parametrize(
    "options", [{"clip": "150x110"}, {"clip": HEART, "edge": 6, "specter": True}]
)
def test_a_tray_has_a_rim_and_a_floor_and_its_pieces_fit(make, format, options):
    path, report = make(format, border="tray", margin=4, **options)
    *pieces, tray = sorted(solids(path), key=lambda mesh: mesh.volume)
    assert len(pieces) == report.pieces
    assert tray.extents == pytest.approx([*report.page_mm, 4.2], abs=0.02)
    pocket = shapely.transform(level(tray, 1.2), lambda points: points - tray.bounds[0, :2])
    feet = shapely.union_all([footprint(mesh) for mesh in pieces])
    assert pocket.contains(feet) and feet.distance(pocket.boundary) == pytest.approx(0.2, abs=0.03)


@pytest.mark.parametrize(("clip", "axis"), [("120x100", 1), ("100x120", 0)])
def test_the_tray_lies_where_the_set_is_smallest_and_is_shown_there(make, clip, axis):
    options = {"template": "printed-set", "clip": clip, "specter": False}
    path, report = make("3mf", **options)
    *pieces, tray = sorted(solids(path), key=lambda mesh: mesh.volume)
    far = max(mesh.bounds[1, axis] for mesh in pieces)
    assert tray.bounds[0, axis] == pytest.approx(far + 5, abs=0.02)
    assert tray.bounds[0, 1 - axis] == 0 and max(report.extent_mm) < 205
    run = Run(Request.read(options.pop("template"), options))
    for page in (run.overview(), run.views()[0].page()):
        Path("shown.svg").write_text(run.picture(page), "utf-8")
        shown = np.concatenate([e.points for e in read(Path("shown.svg")) if e.layer == "tray"])
        assert [shown.min(axis=0), shown.max(axis=0)] == pytest.approx(tray.bounds[:, :2], abs=0.02)


@pytest.mark.parametrize(
    "options",
    [
        {"n": 1, "tiling": "hat", "rotate": 17},
        {"clip": "A6", "border": "tray", "thickness": 5},
        {"clip": "A6", "pieces": 14, "specter": True},
        {"clip": "A5", "stock": "150x120", "color": "mystic", "spares": "20%"},
        {"clip": "100x150", "border": "tray", "stock": "170x120"},
        {"clip": "A6", "format": "svg,stl"},
    ],
)
def test_the_extent_is_that_of_the_largest_file(make, options):
    report = make(**{"format": "3mf"} | options)[1]
    files = [path for path in report.files if path.suffix in (".3mf", ".stl")]
    extents = [np.ptp(np.concatenate([m.bounds for m in solids(path)]), axis=0) for path in files]
    assert report.extent_mm == pytest.approx(max(extents, key=lambda e: e[0] * e[1]), abs=0.02)


@pytest.mark.parametrize(
    ("options", "option"),
    [
        ({"grout": 0}, "grout"),
        ({"grout": 0.05, "format": "svg,stl"}, "grout"),
        ({"grout": 0.1}, None),
        ({"pieces": 3, "gap": 0.05, "grout": 1}, "gap"),
        ({"stock": "A4", "gap": 0.05}, "gap"),
        ({"stock": "A4", "grout": 0.05}, None),
        ({"grout": 0.05, "format": "svg"}, None),
    ],
)
def test_solids_that_would_fuse_are_pointed_out(options, option):
    job = {"clip": "60x60", "format": "stl"} | options
    if option:
        assert assert_remedies_work(job, "solids-may-fuse").option == option
    else:
        assert messages(job) == (None, [])


def test_beside_flat_files_each_is_as_it_would_be_alone(make):
    both = make("svg,stl", clip="A6", thickness=2)[1].files
    alone = make("svg", clip="A6")[0], make("stl", clip="A6", thickness=2)[0]
    assert [path.read_bytes() for path in both] == [path.read_bytes() for path in alone]
    assert render(clip="A6", thickness=2).to_bytes("stl") == alone[1].read_bytes()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"grout": 1, "kerf": 0.1}, "--kerf"),
        ({"color": "map"}, "no colours"),
        ({"format": "svg", "thickness": 2}, "STL and 3MF"),
    ],
)
def test_what_a_solid_cannot_be_is_refused(options, cause):
    with pytest.raises(RequestError, match=cause):
        export(**{"clip": "A6", "format": "stl"} | options)
    assert list(Path().iterdir()) == []


def test_every_piece_on_a_plate_loads(make):
    path, report = make("3mf", clip="100x100", stock="220x220")
    assert len(solids(path)) == report.pieces == 18


def test_pieces_on_plates_are_told_that_they_need_play_in_their_tray():
    job = {"clip": "100x100", "edge": 7, "border": "tray", "stock": "180x180", "format": "3mf"}
    assert_remedies_work(job, "tray-too-tight")


@pytest.mark.parametrize(
    "options",
    [
        {"clip": "6x6m", "curve": "jigsaw", "format": "stl"},
        {"clip": "2x2m", "curve": "jigsaw", "format": "3mf", "color": "map"},
        {"clip": "7x7m", "motif": "arcs", "format": "stl"},
        {"clip": "3x3m", "motif": "numbers", "format": "3mf"},
        {"clip": "2x2m", "motif": "arcs", "format": "3mf", "color": "map"},
        {"clip": "3x3m", "curve": "jigsaw", "lattice": 0.8, "format": "3mf"},
    ],
)
def test_too_many_triangles_are_refused_in_planning_with_remedies_that_work(options):
    with pytest.raises(Refusal) as caught:
        Run(Request.read(None, options))
    refusal = caught.value.diagnostic
    assert refusal.code == "too-many-triangles" and refusal.remedies
    for remedy in refusal.remedies:
        assert Run(Request.read(None, followed(options, remedy))).plan
