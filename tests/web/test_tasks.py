"""Ordinary tasks, from the first sight of the page to the download, in six steps at most."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tile_export import export

from . import browsing
from .browsing import HEIC, PHOTO, ROOM, heart, portrait, settled, silhouette


class Newcomer:
    """Counts each step, the download too. None may need the fold, or end in a refusal."""

    def __init__(self, page):
        self.page, self.steps = page, 0

    def _step(self, action, *arguments):
        result = action(*arguments)
        expect(settled(self.page).locator("#stale")).to_be_hidden()
        assert self.page.get_attribute("#more", "open") is None
        self.steps += 1
        assert self.steps <= 6
        return result

    def make(self, title):
        self._step(
            self.page.locator("#presets").get_by_role("radio", name=re.compile(f"^{title}")).check
        )

    def type(self, label, text):
        self._step(self.page.get_by_label(label, exact=True).fill, text)

    def choose(self, label, text):
        self._step(self.page.get_by_label(label, exact=True).select_option, text)

    def press(self, text):
        self._step(self.page.get_by_role("button", name=text, exact=True).click)

    def click(self, selector):
        self._step(self.page.click, selector)

    def drop(self, file):
        self._step(browsing.drop, self.page, file)

    def drag(self, selector, right, down):
        self._step(browsing.drag, self.page, selector, right, down)

    def setting(self, key):
        return browsing.address(self.page)[key]

    def reads(self):
        """The steps by which to make it."""
        return self.page.inner_text("#steps")

    def download(self, **meant):
        """It has to be what these options make. Returns their report."""
        files = browsing.contents(self._step(browsing.saved, self.page))
        report = export(**meant)
        assert files == {path.name: path.read_bytes() for path in report.files}
        return report


@pytest.fixture
def user(visit):
    return Newcomer(visit())


def test_sixty_loose_tiles_for_a_glowforge(user):
    user.make("Loose tiles")
    user.type("Number of tiles", "60")
    user.type("Tile width", "5 cm")
    user.type("Sheet size", "12 x 20 in")
    user.choose("Machine", "Glowforge")
    report = user.download(pieces=60, tile_width=50, clip="12x20in", margin=5, machine="glowforge")
    assert (report.pieces, report.tile_width_mm) == (60, 50)


def test_a_heart_shaped_photo_puzzle(user):
    user.make("Puzzle")
    user.drop(heart())
    user.type("How wide is it?", "25 cm")
    user.type("Pieces", "100")
    user.drop(PHOTO)
    report = user.download(clip=heart(), fit="250x250", tiles=100, curve="jigsaw", picture=PHOTO)
    assert report.page_mm[0] == pytest.approx(250) and abs(report.pieces - 100) <= 3
    assert [path.suffix for path in report.files] == [".svg", ".pdf"]


def test_an_a1_poster_in_brand_colours_slid_to_the_left(user):
    brand = "#e63946, #1d3557, #f1faee"
    user.make("Poster")
    user.type("Size", "A1")
    user.type("Or type them: navy, #e63946", brand)
    user.type("Bleed", "3")
    user.drag("#preview", -20, 0)
    shift = user.setting("shift-x")
    assert -50 < float(shift.removesuffix("mm")) < -10
    look = {"tile_width": 45, "curve": "bump", "color": "orientation", "format": "pdf"}
    report = user.download(clip="A1", palette=brand, bleed=3, shift_x=shift, **look)
    assert report.page_mm == (600, 847) and list(report.colors) == brand.split(", ")


def test_a_bathroom_floor_from_its_plan(user):
    user.make("Floor")
    user.drop(ROOM)
    user.click("#areas [data-area='1']")
    user.type("Tile width", "15 cm")
    user.type("Sheet size", "600 x 600")
    report = user.download(template="floor", clip=ROOM, clip_area=1, stock="600x600")
    assert (report.page_mm, report.tile_width_mm) == ((2400, 2000), 150)


def test_a_set_of_hats_for_a_small_printer(user):
    user.make("3D print")
    user.choose("Tile", "hat")
    user.type("Bed", "180 x 180")
    tray = {"clip": "150x120", "border": "tray", "margin": 4, "grout": 0.3, "thickness": 4}
    report = user.download(tiling="hat", stock="180x180", tile_width=30, format="3mf", **tray)
    assert report.shapes["hat"] > 10 and report.files[0].suffix == ".3mf"
    shown = browsing.figures(user.page)["On the bed"].removesuffix(" mm").split(" × ")
    assert list(map(float, shown)) == pytest.approx(report.extent_mm, abs=0.06)
    assert max(report.extent_mm) <= 180


def test_s3_with_its_key_points_and_then_the_outline_of_s6(user):
    user.make("Figure")
    user.press("Key points")
    page = {"fit": "A4-landscape", "stroke_width": 0.3}
    user.download(n=3, keypoints=True, **page)
    user.press("Outline")
    user.type("Iteration", "6")
    assert "<path" in Path(user.download(n=6, outline=True, **page).files[0]).read_text()


def test_a_puzzle_with_an_edge_drawn_on_the_page(user):
    user.make("Puzzle")
    user.press("Draw your own")
    user.drag("#edge [aria-label='Point 4']", 8, 12)
    curve = user.setting("curve")
    assert curve.startswith("path:M0 0C")
    user.download(clip="280x200", tiles=48, curve=curve)


def test_a_round_scored_coaster_for_an_xtool(user):
    user.make("Panel")
    user.press("Circle")
    user.type("Size", "95")
    user.choose("Machine", "xtool")
    report = user.download(
        clip="circle:95", tile_width=30, curve="bump", score=True, machine="xtool"
    )
    assert (report.pieces, report.page_mm) == (1, (95, 95))
    assert "blue" in user.reads() and browsing.figures(user.page)["Pieces"] == "1"


def test_a_screen_with_4_mm_bars_and_a_solid_rim(user):
    user.make("Screen")
    user.type("Size", "600 x 400")
    user.type("Bars", "4")
    look = {"tile_width": 60, "curve": "bump", "kerf": 0.2}
    report = user.download(clip="600x400", lattice=4, margin=12, **look)
    assert (report.pieces, report.warnings) == (1, ())


def test_a_cookie_cutter_7_cm_across(user):
    user.make("Cookie cutter")
    user.type("Across", "7 cm")
    report = user.download(template="cookie-cutter", clip="180x180", tile_width=70)
    assert (report.tile_width_mm, report.files[0].suffix) == (70, ".stl") and "lip" in user.reads()


def test_a_puzzle_in_the_shape_of_a_png_with_a_heic_photo(user):
    user.make("Puzzle")
    user.drop(silhouette())
    user.type("How wide is it?", "25 cm")
    user.drop(HEIC)
    report = user.download(clip=silhouette(), fit="250x250", tiles=48, curve="jigsaw", picture=HEIC)
    assert report.page_mm[0] == pytest.approx(250) and len(report.files) == 2


def test_an_l_shaped_floor_from_five_measurements_typed_or_dragged(user):
    user.make("Floor")
    user.type("Room", "right 1.5m, up 1m, left 60cm, up 50cm, left 90cm")
    user.type("Wall 2, up", "80 cm")
    user.drag("[aria-label^='Move wall 4']", -40, 0)
    walls = [float(each) for each in re.findall(r"([\d.]+)mm", user.setting("clip"))]
    notch = walls[2]
    assert walls == [1500, 800, notch, 500, 1500 - notch] and 650 < notch < 800
    report = user.download(template="floor", clip=user.setting("clip"))
    assert (report.page_mm, report.warnings) == ((1500, 1300), ())


def test_a_portrait_in_four_veneers_from_a4_sheets(user):
    user.make("Poster, mosaic")
    user.press("Cut from veneer")
    user.drop(portrait())
    user.type("Size", "60 x 80 cm")
    mosaic = {"picture": portrait(), "color": "picture", "palette": user.setting("palette")}
    look = {"tile_width": 20, "curve": "straight", "stretch_tones": True, "format": "svg"}
    numbered = {"motif": "numbers", "from_back": True, "min_piece": 0.3}
    report = user.download(clip="600x800", stock="A4", **mosaic, **look, **numbered)
    assert report.pieces > 3000 and len(report.colors) == 4 and report.warnings == ()
    assert min(use.whole for use in report.colors.values()) > 10


def test_an_upright_photo_puzzle_in_inches_and_how_to_line_it_up(user):
    user.choose("Unit", "in")
    user.make("Puzzle")
    user.drop(portrait())
    user.type("Size", "8 x 10")
    user.press("Add bleed and targets")
    assert "two targets" in user.reads() and browsing.figures(user.page)["Size"] == "8 × 10 in"
    puzzle = {"clip": "8x10in", "tiles": 48, "curve": "jigsaw", "picture": portrait()}
    user.download(bleed=3, crop_marks=True, **puzzle)
