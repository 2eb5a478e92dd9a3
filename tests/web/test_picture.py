"""The picture as a control, by mouse, keyboard and touch."""

import math
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tile_export import export
from tile_export.products.object_view import WOOD

from .browsing import PHOTO, address, as_lines, drag, drop, figures, options, saved, settled

# The middle of what a path spans on the screen.
MIDDLES = """all => all.map(each => each.getBoundingClientRect())
  .map(box => [box.x + box.width / 2, box.y + box.height / 2])"""


def crop(page):
    expect(page.locator("#command")).to_contain_text("--picture-crop")
    return [float(each) for each in address(page)["picture-crop"].split(",")]


@pytest.mark.parametrize("more", ["", "&from-back=true&rotate=20"])
def test_the_pattern_follows_the_hand(visit, more):
    page = visit(f"clip=A5&grout=1{more}")
    pieces = "#preview > svg > g > path"
    before = page.eval_on_selector_all(pieces, MIDDLES)
    after = drag(page, "#preview", 24, -15).eval_on_selector_all(pieces, MIDDLES)
    moved = [(x, y) for x, y in before if pytest.approx([x + 24, y - 15], abs=0.5) in after]
    assert len(moved) >= 5 and "--shift-x" in page.inner_text("#command")
    up = float(address(page)["shift-y"][:-2])
    page.press("#preview", "ArrowUp")
    expect(page.locator("[name=shift-y]")).not_to_have_value(f"{up:g}mm")
    assert float(address(page)["shift-y"][:-2]) > up > 0


def test_a_photo_is_zoomed_and_moved(visit):
    page = drop(visit("clip=100x100&edge=15"), PHOTO)
    page.fill("#photo-zoom", "2")
    left, top, right, bottom = crop(page)
    assert (top, bottom, left + right) == pytest.approx((25, 75, 100), abs=0.01)
    side = page.locator("#preview .paper").bounding_box()["width"]
    drag(page, "#preview", side / 10, -side / 10)
    step = (right - left) / 10
    assert crop(page) == pytest.approx([left - step, 30, right - step, 80], abs=0.2)
    before = page.input_value("[name=picture-crop]")
    for key in ["-"] * 3 + ["ArrowDown"]:
        page.press("#preview", key)
    expect(page.locator("[name=picture-crop]")).not_to_have_value(before)
    assert crop(page)[1::2] == [0, 100]
    # The wheel zooms about the pointer, here at the top.
    before, paper = page.input_value("[name=picture-crop]"), page.locator(".paper").bounding_box()
    page.mouse.move(paper["x"] + side / 2, paper["y"] + side / 10)
    page.mouse.wheel(0, -400 * math.log(2))
    expect(page.locator("[name=picture-crop]")).not_to_have_value(before)
    assert crop(page)[1::2] == pytest.approx([5, 55], abs=0.5)


def test_an_edge_is_shaped_by_keyboard_and_its_tile_takes_a_motif(visit):
    page = visit("clip=A6")
    page.press("#draw", "Enter")
    expect(page.locator("[aria-label='Point 1']")).to_be_focused()
    straight = page.eval_on_selector_all("#neighbours path", "all => all.map(e => e.outerHTML)")
    for _ in range(3):
        page.keyboard.press("Shift+ArrowUp")
    expect(page.locator("#command")).to_contain_text("0.5 -0.15")
    curved = page.eval_on_selector_all("#neighbours path", "all => all.map(e => e.outerHTML)")
    assert len(curved) > 4 and set(curved).isdisjoint(straight)
    blank = saved(page, "#blank")
    # The editor shows the tile that is cut: their outlines are as long, for their sizes.
    own = export(n=0, edge=1, tolerance=0.001, curve=address(page)["curve"], dry_run=True)
    length = page.eval_on_selector("#neighbours .tile", "tile => tile.getTotalLength()")
    assert length == pytest.approx(own.cut_length_mm, abs=0.06)
    dot = '<circle cx="90" cy="90" r="12"/></svg>'
    (motif := Path("mine.svg")).write_text(blank.read_text().replace("</svg>", dot))
    assert address(drop(page, motif))["motif"].endswith("/mine.svg")
    assert "Marked length" in figures(page)
    page.click("#add-point")
    page.keyboard.press("Delete")
    expect(page.locator(".handle.point")).to_have_count(1)


def test_colours_are_picked_and_named(visit):
    page = visit("clip=A6&color=random&palette=navy,cmyk(0,60,100,0),tan")
    page.get_by_label("Colour 1", exact=True).fill("#123456")
    page.get_by_label("Name of colour 1").press_sequentially("deep sea")
    settled(page).get_by_label("Remove colour 3").click()
    assert address(page)["palette"] == "deep sea=#123456,cmyk(0,60,100,0)"
    page.click("#add-colour")
    used = export(dry_run=True, **options(page)).colors
    assert page.locator("#materials tbody th").all_text_contents() == list(used) and len(used) == 3


def test_the_trim_line_and_the_trimmed_size_are_shown(visit):
    page = visit("clip=100x50&color=map&bleed=5")
    assert (figures(page)["Size"], figures(page)["Before trimming"]) == (
        "100 × 50 mm",
        "110 × 60 mm",
    )
    widths = page.eval_on_selector_all(".paper, .trim", "all => all.map(e => e.getBBox().width)")
    assert widths[1] / widths[0] == pytest.approx(100 / 110)


def test_the_object_comes_first_and_a_figure_is_its_file(visit):
    def fills(page):
        return set(
            page.eval_on_selector_all("#preview g path", "p => p.map(e => e.attributes.fill.value)")
        )

    page = visit("clip=circle:95&score=true")
    assert fills(page) == {"none", WOOD} and fills(as_lines(page)) == {"none"}
    assert fills(visit("template=colouring-page&clip=A6")) == {"none"}
    page = visit("make=figure")
    assert fills(page) == {"none"} and page.is_hidden("#looks")
    file = saved(page).read_text()
    (width,) = set(re.findall(r'stroke-width="([\d.]+)"', file))
    assert 'width="297mm"' in file and float(width) * 25.4 / 96 == pytest.approx(0.3, abs=1e-3)


def test_the_cut_plays_in_order(visit):
    page = visit("clip=A5")
    page.click("#play")
    expect(page.locator("#preview .head")).to_be_attached()
    page.fill("#scrubber", "500")
    done = page.eval_on_selector_all("#preview g > path", "p => p.map(e => !e.matches('.uncut'))")
    assert done == sorted(done, reverse=True) and 0.3 < sum(done) / len(done) < 0.7
    assert page.get_attribute("#preview .travel", "d").count("M") == sum(done) + 1
    page.fill("#scrubber", "950")
    page.click("#play")
    expect(page.locator("#scrubber")).to_have_value("1000")
    assert page.locator("#preview .uncut").count() == 0


def test_the_view_pans_and_zooms_by_mouse_keyboard_and_touch(visit):
    page = visit("clip=A5", has_touch=True)

    def paper():
        return page.locator("#preview .paper").bounding_box()

    whole, window = paper(), page.locator("#preview").bounding_box()
    x, y = window["x"] + 200, window["y"] + 200
    scale = page.locator("#bar").bounding_box()["width"] / float(page.inner_text("#bar").split()[0])
    assert scale == pytest.approx(whole["width"] / 148, rel=0.02)
    touch = page.context.new_cdp_session(page)
    for kind, spread in (("touchStart", 30), ("touchMove", 60), ("touchEnd", None)):
        points = [{"x": x + side * spread, "y": y} for side in (-1, 1)] if spread else []
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    assert paper()["width"] == pytest.approx(2 * whole["width"], abs=2)
    page.click("#zoom-all")
    page.check("[name=tool][value=view]")
    drag(page, "#preview", 30, 0)
    assert paper()["x"] == pytest.approx(whole["x"] + 30, abs=1)
    page.keyboard.press("+")
    assert paper()["width"] == pytest.approx(1.4 * whole["width"], abs=1)
    assert address(page) == {"clip": "A5"}
    page.select_option("#units", "in")
    expect(page.locator("#bar")).to_have_text(re.compile(r"[\d.]+ in"))
