"""What controllers and editors need of every file."""

import re
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pikepdf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import checker
from tests.support.readers import POINT, read
from tests.support.strategies import sheets
from tile_export import RequestError, export
from tile_export.exporters import DXF_VERSIONS

INKSCAPE = "{http://www.inkscape.org/namespaces/inkscape}"


@given(options=sheets(), extra=st.sampled_from([{}, {"tabs": 0.3}, {"color": "map"}]))
def test_no_segment_is_tiny(make, options, extra):
    assert checker.shortest_segment(read(make(**options | extra)[0])) >= 0.01


@pytest.mark.parametrize("clip", ["300x300mm", "A5", "100.00007x33.33333", "circle:101.3"])
@pytest.mark.parametrize("extra", [{}, {"color": "map"}])
def test_no_coordinate_is_past_the_page(make, clip, extra):
    report = make("svg,dxf,pdf", clip=clip, **extra)[1]
    svg, dxf, pdf = report.files
    text = svg.read_text("utf-8")
    page = np.array(re.search(r'viewBox="0 0 (\S+) (\S+)"', text).groups(), dtype=float)
    points = np.array(re.findall(r"[ML](-?[\d.]+) (-?[\d.]+)", text), dtype=float)
    assert points.min() >= 0 and (points <= page).all()
    with pikepdf.open(pdf) as document:
        media = np.array(list(document.pages[0].MediaBox), dtype=float)[2:] * POINT
    for path, size in ((dxf, report.page_mm), (pdf, media)):
        points = np.concatenate([line.points for line in read(path)])
        assert points.min() >= 0 and (points <= size).all()


@pytest.mark.slow
@pytest.mark.parametrize("format", ["dxf", "pdf", "svg"])
def test_no_path_has_over_30000_points(make, format):
    path, report = make(format, n=4, outline=True, curve="jigsaw", edge=10)
    lines = read(path)
    points = [len(line.points) - 21 * line.curves for line in lines]
    assert len(lines) > 1 and max(points) <= 30_000
    assert checker.travel(lines) < 1e-3
    assert checker.length(lines) == pytest.approx(report.cut_length_mm, rel=2e-3)


def test_svg_groups_are_named_layers(make):
    groups = ElementTree.parse(make("svg", clip="A6")[0]).findall("{*}g")
    assert [(g.get(INKSCAPE + "groupmode"), g.get(INKSCAPE + "label")) for g in groups] == [
        ("layer", "tiles"),
        ("layer", "frame"),
    ]


@pytest.mark.parametrize(("stroke", "elements"), [(None, 2), ("red", 1)])
def test_joined_paths_are_the_same_lines_in_one_element_a_colour(make, stroke, elements):
    apart, joined = (make("svg", clip="A6", stroke=stroke, join_paths=j)[0] for j in (False, True))
    assert joined.read_text("utf-8").count("<path") == elements
    assert np.array_equal(checker.segments(read(apart)), checker.segments(read(joined)))


@pytest.mark.parametrize("version", DXF_VERSIONS)
def test_every_dxf_version_passes_the_audit_and_says_metric(make, version):
    path, report = make(clip="circle:60", curve="arc", dxf_version=version, dxf_arcs=True)
    document = ezdxf.readfile(path)
    audit = document.audit()
    assert (audit.errors, audit.fixes, len(document.modelspace())) == ([], [], report.paths)
    assert "$MEASUREMENT\n 70\n1\n" in path.read_text("utf-8") and "$PDMODE" not in path.read_text()


def with_bulges(path):
    return read(path), sum(map(len, ezdxf.readfile(path).modelspace()))


@pytest.mark.parametrize(
    ("options", "fewer"),
    [
        ({"curve": "arc"}, 6),
        ({"curve": "bump"}, 2.5),
        ({"curve": "jigsaw"}, 2.5),
        ({"curve": "wave", "tabs": 0.3}, 2),
        ({"clip": "circle:100"}, 1.5),
        ({"curve": "arc", "pieces": 3, "kerf": 0.2}, 3),
    ],
)
def test_arcs_are_few_and_within_the_tolerance(make, options, fewer):
    options = {"clip": "100x100"} | options
    arcs, vertices = with_bulges(make(dxf_arcs=True, **options)[0])
    flat = read(make(**options)[0])
    assert sum(len(line.points) - line.closed for line in flat) >= fewer * vertices
    # Another tolerance would pack loose pieces differently.
    true = flat if "pieces" in options else read(make(tolerance=0.001, **options)[0])
    assert checker.distance_apart(arcs, true) <= 0.011
    ends = [np.array([line.points[[0, -1]] for line in each]) for each in (arcs, flat)]
    assert ends[0] == pytest.approx(ends[1], abs=1e-6)


@pytest.mark.parametrize("options", [{"dxf_arcs": True}, {"join_paths": True, "format": "dxf"}])
def test_each_is_refused_in_other_formats(options):
    with pytest.raises(RequestError, match="applies only to"):
        export(clip="A6", **options)


@pytest.mark.parametrize("depth", [0.49, 0.5, 0.5001, 0.55, 0.6])
@pytest.mark.parametrize("mirror", [False, True])
def test_arcs_of_half_a_circle_and_more_bulge_the_right_way(make, depth, mirror):
    options = {"n": 0, "curve": "arc", "depth": depth, "mirror": mirror}
    arcs, _ = with_bulges(make(dxf_arcs=True, **options)[0])
    assert checker.distance_apart(arcs, read(make(tolerance=0.001, **options)[0])) <= 0.011


@pytest.mark.parametrize(
    "path", ["M0 100A100 100 0 0 1 200 100Z", "M0 0H70V20A30 30 0 0 0 130 20V0H200V100H0Z"]
)
def test_a_frame_with_half_a_circle_keeps_its_side(make, path):
    Path("own.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="200mm" height="100mm" '
        f'viewBox="0 0 200 100"><path d="{path}"/></svg>'
    )
    options = {"clip": "own.svg", "border": "tray", "edge": 5}
    arcs, _ = with_bulges(make(dxf_arcs=True, **options)[0])
    assert checker.distance_apart(arcs, read(make(**options)[0])) <= 0.011


def test_no_bulge_is_written_as_zero(make):
    """Some readers divide by it."""
    path, _ = make(clip="circle:140", curve="wave", tile_width=30, tiling="5:2", dxf_arcs=True)
    assert (
        min(
            abs(float(each))
            for each in re.findall(r"\n 42\n(.*)", path.read_text("utf-8").partition("ENTITIES")[2])
        )
        > 0
    )
