from xml.etree import ElementTree

import pytest

from tile_export import RequestError, export, render


@pytest.mark.parametrize(
    ("options", "formats"),
    [
        ({"clip": "90x60", "seed": 2}, "svg dxf pdf csv"),
        ({"n": 2}, "mat csv svg"),
        ({"n": 1, "dxf_version": "R12"}, "dxf"),
        ({"n": 1, "format": "csv"}, "csv pdf"),
        ({"template": "r12-dxf", "clip": "60x60"}, "dxf svg"),
        ({"template": "print-shop-poster", "clip": "A6"}, "pdf dxf"),
        ({"template": "home-poster", "clip": "A4"}, "pdf svg"),
    ],
)
def test_bytes_are_those_of_the_command(tmp_path, options, formats):
    rendering = render(**options)
    made = {name: rendering.to_bytes(name) for name in formats.split()}
    assert not list(tmp_path.iterdir())
    for name, data in made.items():
        assert export(**{**options, "format": name}).files[0].read_bytes() == data


def test_the_report_is_that_of_export_without_files():
    assert vars(render(clip="A6").report) == vars(export(clip="A6")) | {"files": ()}


@pytest.mark.slow
def test_each_sheet_has_its_bytes():
    options = {"clip": "A6", "pieces": 20}
    rendering, files = render(**options), export(**options).files
    assert rendering.report.sheets == len(files) > 1
    for sheet, path in enumerate(files):
        assert rendering.to_bytes("SVG", sheet=sheet) == path.read_bytes()
    for sheet in (-1, len(files)):
        with pytest.raises(RequestError, match="no sheet"):
            rendering.to_bytes("svg", sheet)


@pytest.mark.parametrize(
    ("options", "name", "message"),
    [
        ({"clip": "A6", "bleed": 3}, "dxf", "--bleed"),
        ({"clip": "A6"}, "mat", "--clip"),
        ({"n": 1, "edge": 900}, "pdf", "5,080"),
        ({"n": 7, "format": "csv"}, "svg", "300,000"),
        ({"n": 9, "dry_run": True}, "svg", "300,000"),
        ({"n": 1}, "gif", "svg, dxf"),
        ({"n": 1}, "svg,dxf", "one format"),
    ],
)
def test_a_format_that_cannot_honour_the_options_is_refused(options, name, message):
    rendering = render(**options)
    with pytest.raises(RequestError, match=message):
        rendering.to_bytes(name)


@pytest.mark.parametrize("options", [{"clip": "2x1m", "edge": 60}, {"clip": "A4", "pages": "A5"}])
def test_a_notebook_gets_a_picture_that_fits_a_screen(options):
    root = ElementTree.fromstring(render(**options)._repr_svg_())
    assert max(float(root.get(side)) for side in ("width", "height")) == 640
    pixel = float(root.get("viewBox").split()[2]) / float(root.get("width"))
    widths = [float(path.get("stroke-width")) for path in root.findall(".//{*}path")]
    assert min(widths) == pytest.approx(pixel, rel=0.01)


def test_a_notebook_gets_only_the_count_of_a_huge_drawing():
    rendering = render(n=8, format="csv")
    assert (rendering._repr_svg_(), repr(rendering)) == (None, "<Rendering of 16,908,641 tiles>")
