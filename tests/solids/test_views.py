"""The oblique pictures of solids, rendered and probed."""

import io

import numpy as np
import pytest
import shapely
from PIL import Image

from tile_export.api.pipeline import Run
from tile_export.geometry.mesh import Extrusion, Recess
from tile_export.geometry.oblique import Copies, oblique_view
from tile_export.options.request import Request


def run_of(**options):
    return Run(Request.read(options.pop("template", None), options))


def test_walls_and_floors_are_shaded_and_what_is_higher_hides_them(cairo):
    tray = Extrusion(shapely.box(0, 0, 40, 40), 10, Recess(shapely.box(5, 5, 35, 35), 8))
    one = np.ones(1, complex)
    copies = Copies([tray], np.array([0]), one, 0 * one, np.array([0xC8C8C8]))
    page = oblique_view([copies], (40, 40))
    assert (page.width, page.height) == (42.5, 45)
    png = cairo.svg2png(run_of(n=0).picture(page, 450).encode(), background_color="white")
    image = Image.open(io.BytesIO(png)).convert("L")
    probes = {
        (20, 2): 132,  # The front wall.
        (1, 20): 100,  # The left wall.
        (20, 8): 200,  # The rim, which hides the near part of the floor.
        (20, 20): 160,  # The floor.
        (20, 38): 132,  # The far wall of the recess.
        (41.5, 1): 255,
    }
    assert {at: image.getpixel((10 * at[0], 450 - 10 * at[1])) for at in probes} == probes


@pytest.mark.parametrize(
    "options",
    [
        {"template": "printed-set", "motif": "arcs"},
        {"template": "cookie-cutter"},
        {"clip": "90x80", "edge": 6, "border": "tray", "stock": "120x120", "format": "stl"},
    ],
)
def test_each_view_of_solids_has_a_picture_with_depth(options):
    run = run_of(**options)
    views = [each for each in run.views() if not each.title.startswith("Plan")]
    for page, picture in ((each.page(), each.as_object()) for each in views):
        assert [layer.name for layer in picture.layers] == ["solids"]
        assert picture.height > page.height and 'fill="#' in run.picture(picture)


def test_the_finished_set_lies_in_its_tray():
    picture = run_of(template="printed-set").plan.main.as_object()
    assert (picture.width, picture.height) == pytest.approx((121.4, 102.8))


def test_thousands_of_pieces_are_shown_from_above_with_their_grooves():
    (view,) = run_of(n=4, motif="dot", format="3mf").views()
    assert [layer.name for layer in view.as_object().layers] == ["pieces", "motif"]
