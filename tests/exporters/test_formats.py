import logging
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pikepdf
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import tile_export
from tests.support import checker
from tests.support.drawings import svg
from tests.support.readers import POINT, read, read_dxf_document
from tests.support.strategies import sheets
from tile_export import export

SVG = "{http://www.w3.org/2000/svg}"


def in_new_process(code, **environment):
    environment["PYTHONPATH"] = str(Path(tile_export.__file__).parents[1])
    return subprocess.run(
        [sys.executable, "-c", code], env=os.environ | environment, capture_output=True, text=True
    )


@given(options=sheets(most=60), tolerance=st.sampled_from([0.003, 0.01, 0.05]))
def test_formats_agree_within_the_tolerance(make, options, tolerance):
    svg, pdf, dxf = map(read, make("svg,pdf,dxf", tolerance=tolerance, **options)[1].files)
    assert (
        [line.layer for line in svg] == [line.layer for line in pdf] == [line.layer for line in dxf]
    )
    assert checker.distance_apart(svg, pdf) < 2e-4
    # The reader's own flattening adds up to 0.002 mm.
    assert checker.distance_apart(svg, dxf) <= tolerance + 0.002
    assert np.array([line.points[0] for line in svg]) == pytest.approx(
        np.array([line.points[0] for line in dxf]), abs=2e-4
    )


@pytest.mark.parametrize("format", ["svg", "pdf"])
def test_curves_stay_curves(make, format):
    assert sum(line.curves for line in read(make(format, n=2, specter=True)[0])) == 2 * 588
    lines = read(make(format, clip="200x200", edge=5, specter=True)[0])
    assert sum(line.curves for line in lines) > 0.9 * 2 * checker.length(lines[:-1]) / 5.5


def test_svg_keeps_to_what_laser_software_reads(make):
    path, _ = make("svg", clip="300x200mm", curve="jigsaw")
    root = ElementTree.parse(path).getroot()
    assert (root.get("width"), root.get("height")) == ("300mm", "200mm")
    assert root.get("viewBox") == "0 0 1133.8583 755.9055"
    assert {element.tag.removeprefix(SVG) for element in root.iter()} <= {
        "svg",
        "desc",
        "defs",
        "g",
        "path",
    }
    assert [group.get("id") for group in root.findall(SVG + "g")] == ["tiles", "frame"]
    assert {(p.get("fill"), p.get("stroke")) for p in root.iter(SVG + "path")} == {
        ("none", "#000000"),
        ("none", "#ff0000"),
    }
    assert not re.search("transform|style|class=", path.read_text("utf-8"))
    points = np.concatenate([line.points for line in read(path)])
    assert (points >= -1e-4).all() and (points <= [300.0001, 200.0001]).all()


@pytest.mark.parametrize(
    "options",
    [{"n": 5, "outline": True, "specter": True}, {"n": 6, "color": "mystic", "stroke": "none"}],
)
def test_large_svg_stays_within_the_limits_of_editors(make, options):
    path, report = make("svg", **options)
    data = [element.get("d") for element in ElementTree.parse(path).iter(SVG + "path")]
    assert len(data) < 100_000
    assert 1 < max(d.count(" ") for d in data) / 2 < 32_000
    if "color" in options:
        assert sum(d.count("z") for d in data) == report.tiles
    else:
        assert all(
            a.split()[-2:] == b[1:].split()[:2]
            for a, b in zip(data, data[1:] + data[:1], strict=True)
        )


@pytest.mark.parametrize(
    ("version", "code"), [("R12", "AC1009"), (None, "AC1015"), ("r2018", "AC1032")]
)
def test_dxf_versions(make, version, code):
    path, _ = make(clip="80x60", specter=True, dxf_version=version)
    document = ezdxf.readfile(path)
    audit = document.audit()
    assert (document.dxfversion, audit.errors, audit.fixes) == (code, [], [])
    kinds = {entity.dxftype() for entity in document.modelspace()}
    assert kinds == {"POLYLINE" if version == "R12" else "LWPOLYLINE"}
    for quick, full in zip(read(path), read_dxf_document(path), strict=True):
        assert quick.layer == full.layer and np.array_equal(quick.points, full.points)
    assert [document.layers.get(name).color for name in ("tiles", "frame")] == [7, 1]
    assert checker.distance_apart(read(path), read(make(clip="80x60", specter=True)[0])) == 0


def test_each_sheet_of_stock_has_its_own_dxf_extents_and_handles(tmp_path):
    report = export(clip="A5", edge=12, stock="120x90", format="dxf", output=tmp_path / "cut")
    boxes = set()
    for path in (each for each in report.files if each.suffix == ".dxf"):
        document = ezdxf.readfile(path)
        points = np.concatenate([each.get_points("xy") for each in document.modelspace()])
        box = (*document.header["$EXTMIN"][:2], *document.header["$EXTMAX"][:2])
        assert box == pytest.approx((*points.min(axis=0), *points.max(axis=0)), abs=1e-4)
        (view,) = document.viewports.get("*Active")
        assert view.dxf.center.xyz[:2] == pytest.approx(np.reshape(box, (2, 2)).mean(axis=0))
        assert not re.search(r"e\+10|FFFF", path.read_text())
        boxes.add(box)
    assert len(boxes) > 2


def test_dxf_handles_are_unique_and_below_the_seed(make):
    tags = make(n=2)[0].read_text("utf-8").split("\n")
    pairs = zip(tags[::2], tags[1::2], strict=False)
    seed, *handles = [int(value, 16) for code, value in pairs if code.strip() in ("5", "105")]
    assert len(set(handles)) == len(handles) and max(handles) < seed


def test_pdf_is_sound_and_true_to_size(make):
    with pikepdf.open(make("pdf", clip="letter", stroke="red", stroke_width="0.001in")[0]) as pdf:
        assert pdf.check_pdf_syntax() == []
        assert [float(side) for side in pdf.pages[0].MediaBox] == [0, 0, 612, 792]
        operations = {
            str(op): list(map(float, args))
            for args, op in pikepdf.parse_content_stream(pdf.pages[0], "w RG cm")
        }
    assert operations["RG"] == [1, 0, 0]
    assert operations["w"][0] * operations["cm"][0] * POINT == pytest.approx(0.0254)


def test_png_has_the_size_and_resolution_of_its_dpi(make, cairo):
    for dpi, size in ((None, (591, 295)), (300, (1181, 591))):
        with Image.open(make("png", clip="100x50", dpi=dpi)[0]) as image:
            assert image.size == size
            assert image.info["dpi"] == pytest.approx((dpi or 150,) * 2, abs=0.02)
            assert image.info["Description"].startswith("tile-export --clip 100x50mm")


@pytest.mark.slow
def test_without_cairo_only_png_fails(tmp_path):
    (tmp_path / "cairosvg.py").write_text("raise OSError('no library called cairo')")
    call = "from tile_export.cli import main; main('--n 1 -o a --format {}'.split())"
    refused = in_new_process(call.format("svg,png"))
    assert refused.returncode == 2 and "brew install cairo" in refused.stderr
    assert not list(tmp_path.glob("a.*"))
    assert in_new_process(call.format("svg,pdf,dxf")).returncode == 0
    assert len(list(tmp_path.glob("a.*"))) == 3


@pytest.mark.slow
def test_the_same_command_gives_the_same_bytes(tmp_path):
    code = (
        "from tile_export import export;"
        "export(clip='90x70', specter=True, seed=5, format='svg,dxf,pdf,csv', output='{0}');"
        "export(n=2, format='mat,dxf', dxf_version='R12', output='{0}-whole')"
    )
    for name, seed in (("a", "1"), ("b", "4")):
        assert in_new_process(code.format(name), PYTHONHASHSEED=seed).returncode == 0
    first, second = ([p.read_bytes() for p in sorted(tmp_path.glob(f"{name}*"))] for name in "ab")
    assert len(first) == 6 and first == second


def recorded(path):
    if path.suffix == ".pdf":
        with pikepdf.open(path) as pdf:
            return str(pdf.docinfo.Subject)
    if path.suffix == ".svg":
        return ElementTree.parse(path).find(SVG + "desc").text
    return path.read_text("utf-8").split("\n")[1]


@pytest.mark.parametrize("format", ["svg", "pdf", "dxf"])
def test_the_recorded_command_makes_the_same_file(make, run, format):
    path, _ = make(format, template="lightburn", clip="3x2 in", rotate=-7.5, seed=0, mirror=True)
    assert run([*shlex.split(recorded(path))[1:], "-o", "again"]).exit_code == 0
    assert Path(f"again.{format}").read_bytes() == path.read_bytes()


@pytest.mark.skipif(os.name == "nt", reason="Windows forbids such file names")
def test_a_file_name_stays_text(tmp_path):
    name = tmp_path / '<g>&") Tj\n0\nEOF é%s@.svg'
    name.write_text('<svg><path d="M0 0 L5 1 L10 0"/></svg>')
    svg, pdf, dxf = export(n=1, curve=name, format="svg,pdf,dxf", output="a").files
    assert all(len(checker.pieces(read(path))) == 9 for path in (svg, pdf, dxf))
    spelt = "<g>&{U+0022}) Tj{U+000A}0{U+000A}EOF é{U+0025}s@.svg"
    assert all(f'"{spelt}"' in recorded(path) for path in (svg, pdf))
    assert str(tmp_path) not in recorded(dxf)


@pytest.mark.parametrize("format", ["svg", "pdf", "dxf"])
@pytest.mark.parametrize("name", ["Größe 型.svg", "it's $5 & 10%!.svg", "{U+0041}.svg"])
def test_the_recorded_command_reads_alike_in_sh_and_cmd(make, run, name, format):
    svg('<path d="M0 0 L5 1 L10 0"/>').rename(name)
    path, _ = make(format, n=1, curve=Path(name.replace("{", "{U+007B}")), stroke="blue")
    command = recorded(path)
    # Both shells group words in double quotes, and leave all but these alone there.
    assert not set(command) & set("$`\\%!")
    assert re.fullmatch(r'(( |^)([\w.,:+=/-]+|"[^"]+"))+', command)
    assert run([*shlex.split(command)[1:], "-o", "again"]).exit_code == 0
    assert Path(f"again.{format}").read_bytes() == path.read_bytes()


def test_threads_write_the_same_dxf_and_leave_ezdxf_alone():
    def made(_):
        return tile_export.render(n=1).to_bytes("dxf")

    with ThreadPoolExecutor(6) as pool:
        assert set(pool.map(made, range(18))) == {made(0)}
    assert not ezdxf.options.write_fixed_meta_data_for_testing
    assert not logging.getLogger("ezdxf").disabled
