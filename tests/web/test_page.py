"""The page's settings, its words and its downloads, in a real browser."""

import re
import shlex
from pathlib import Path

import pypdfium2
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tile_export import export

from .browsing import (
    FILES,
    ROOM,
    address,
    contents,
    drop,
    figures,
    make,
    options,
    paths,
    saved,
    settled,
)
from .served import Served

CLIPBOARD = ["clipboard-read", "clipboard-write"]
SAFARI = """() => {
  const calls = [];
  for (const name of ["pushState", "replaceState"]) {
    const real = history[name].bind(history);
    history[name] = (...given) => {
      if (calls.filter((at) => at > Date.now() - 30_000).length >= 100 || window.refusals-- > 0) {
        throw new DOMException("Attempt to use history more than 100 times", "SecurityError");
      }
      calls.push(Date.now());
      real(...given);
    };
  }
}"""


def own_fields(page):
    return page.eval_on_selector_all("#own > *", "all => all.map(each => each.dataset.field)")


def test_it_asks_what_is_being_made_and_follows_each_edit(visit):
    page = visit()
    expect(page.get_by_role("heading", name="What are you making?")).to_be_visible()
    assert page.locator("#presets label:has(img) span:visible").count() == 9
    assert figures(page)["Pieces"] == "48" and address(page) == {} and not page.is_visible("#own")
    make(page, "panel").get_by_role("button", name="Cut apart").click()
    page.fill("[name=tile-width]", "90")
    page.check("[name=curve][value=wave]")
    page.fill("[name=depth]", "0.3")
    page.click("#another")
    assert address(page).keys() == {"make", "clip", "tile-width", "curve", "depth", "seed"}
    report = export(dry_run=True, **options(page))
    assert paths(page) == report.paths
    assert figures(page)["Pieces"] == str(report.pieces)
    assert figures(page)["Edge length"] == page.get_attribute("[name=edge]", "placeholder")
    assert page.locator("#report dt:visible").all_inner_texts() == ["Pieces", "Size", "Time"]
    page.click("#more-figures summary")
    page.fill("#speed", str(report.cut_length_mm / 90))
    assert figures(page)["Time"] == "1 min 30 s"


def test_a_preset_has_its_own_fields_and_words(visit):
    page = visit("make=print")
    assert own_fields(page)[:3] == ["tiling", "tile-width", "stock"]
    expect(page.get_by_label("Bed", exact=True)).to_have_value("220x220mm")
    assert not re.search(
        r"--[a-z]|S_n", page.text_content("main").replace(page.text_content("#command"), "")
    )
    for preset in ("figure", "poster"):
        assert address(make(page, preset))["make"] == preset
    assert "stock" not in own_fields(page)
    page.go_back()
    expect(page.locator("[name=make][value=figure]")).to_be_checked()


def test_a_link_a_reload_and_back_keep_the_settings(visit):
    page = visit("template=tray-puzzle&clip=A5")
    expect(page.locator("[name=border]")).to_have_value("tray")
    before = paths(page)
    page.fill("[name=tiles]", "5")
    assert "edge" not in address(page)
    page.reload()
    expect(page.locator("#command")).to_contain_text("--tiles 5")
    page.go_back()
    expect(page.locator("[name=edge]")).to_have_value("10mm")
    assert paths(page) == before and page.input_value("[name=tiles]") == ""


def test_the_address_keeps_up_within_safaris_limit(visit):
    page = visit("clip=A6&curve=bump")
    page.evaluate(SAFARI)
    page.eval_on_selector(
        "[name=depth]",
        """slider => { for (let step = 0; step <= 150; step++) {
          slider.value = 0.1 + step % 20 / 100;
          slider.dispatchEvent(new Event("input", {bubbles: true}));
        } }""",
    )
    assert address(page)["depth"] == "0.2"
    page.evaluate("window.refusals = 2")
    page.fill("[name=depth]", "0.25")
    assert address(page)["depth"] == "0.25"
    expect(page.locator("#command")).to_contain_text("--depth 0.25")


def test_the_unit_holds_everywhere_and_comes_back_with_the_speed(visit):
    page = visit("clip=30x20&edge=1.27")
    page.select_option("#units", "in")
    expect(page.locator("#warnings")).to_contain_text("Edges of 0.05 in")
    assert page.input_value("[name=clip]") == "30x20mm"
    assert page.get_attribute("[name=gap]", "placeholder") == "0.0787 in"
    page.fill("[name=clip]", "2 by 1.")
    assert figures(page)["Size"] == "2 × 1 in" and "--clip 50.8x25.4mm" in page.inner_text(
        "#command"
    )
    page.click("#more-figures summary")
    page.fill("#speed", "2")
    time = figures(page)["Time"]
    # Firefox restores any control that does not opt out, and tells no script.
    assert page.locator(":is(#units, #speed, form):not([autocomplete=off])").count() == 0
    page.reload()
    assert figures(page)["Time"] == time
    assert (page.input_value("#units"), page.input_value("#speed")) == ("in", "2")


def test_half_a_value_waits_and_a_wrong_one_moves_nothing(visit):
    page = visit("clip=A6", permissions=CLIPBOARD)
    before, place = paths(page), page.locator("#more").bounding_box()
    page.fill("[name=clip]", "300x")
    expect(page.locator("#stale")).to_have_text("Waiting for the rest of what you are typing…")
    assert page.locator(".refused, .bad").count() == 0
    page.fill("[name=clip]", "circle:<img src=x>")
    page.press("[name=clip]", "Enter")
    expect(page.locator("#stale.bad")).to_contain_text("Size: This is not a length")
    expect(page.locator("[name=clip]")).to_have_attribute("aria-invalid", "true")
    assert paths(page) == before and page.locator("#more").bounding_box() == place
    page.click("#copy")
    expect(page.locator("#kept")).to_contain_text("Not done")
    page.locator("#stale").get_by_role("button", name="Undo").click()
    expect(page.locator("#stale")).to_be_hidden()
    assert address(page)["clip"] == "A6" and page.inner_text("#note-clip") == ""


def test_a_remedy_is_a_button_and_an_unknown_key_can_be_removed(visit):
    page = visit("clip=A6&curve=wave&depth=0.6&<i>fbclid=1")
    page.get_by_role("button", name="Remove <i>fbclid").click()
    remedy = page.get_by_role("button", name=re.compile(r"^Use depth 0\.\d+$"))
    depth = remedy.inner_text().split()[-1]
    remedy.click()
    assert options(page) == {"clip": "A6", "curve": "wave", "depth": depth} and paths(page)


def test_a_setting_is_inactive_while_it_does_not_apply(visit):
    page = visit("clip=A6&curve=arc&depth=0.3")
    page.check("[name=curve][value=straight]")
    expect(page.locator("[name=depth]")).to_be_disabled()
    expect(page.locator("#note-depth")).to_have_text("Needs a curved edge, from Edges.")
    assert "depth" not in address(page)
    page.check("[name=curve][value=bump]")
    expect(page.locator("#command")).to_contain_text("--depth 0.3")


def test_a_long_job_shows_progress_and_gives_way_to_a_newer_one(visit):
    page = visit("clip=A6&edge=5&curve=jigsaw")
    page.fill("[name=clip]", "3x3m")
    expect(page.locator("#busy")).to_be_visible()
    page.fill("[name=clip]", "60x60")
    assert paths(page) == export(dry_run=True, **options(page)).paths
    expect(page.locator("#busy")).to_be_hidden()


def test_the_download_the_command_and_the_job_make_the_same_file(visit, run):
    page = visit("clip=A6&specter=true", permissions=CLIPBOARD)
    page.select_option("[name=machine]", "r12")
    page.click("#copy")
    expect(page.locator("#kept")).to_contain_text("Copied")
    expect(page.locator("#download")).to_have_text("Download DXF")
    file = saved(page)
    assert run(shlex.split(page.evaluate("navigator.clipboard.readText()"))[1:]).exit_code == 0
    job = export(template=saved(page, "#save"), output="job.dxf").files[0]
    assert file.read_bytes() == Path(file.name).read_bytes() == job.read_bytes()


def test_it_shows_the_files_the_sheets_and_the_materials(visit):
    page = visit("clip=A5&stock=A5&color=mystic&palette=oak=tan,<b>elm=brown&format=dxf")
    names = page.eval_on_selector_all("#files li", "all => all.map(each => each.title)")
    expect(page.locator("#download")).to_have_text(f"Download {len(names)} files as ZIP")
    assert list(contents(saved(page))) == names
    headings = ["Material", "Whole", "Cut", "Area", "Sheets", "oak", "<b>elm"]
    assert page.locator("#materials th").all_inner_texts() == headings
    expect(page.locator("#sheets img:not([src])")).to_have_count(0)
    arrow, seen = page.locator("#next").bounding_box(), {page.inner_html("#preview")}
    for _ in range(count := page.locator("#sheets label").count()):
        page.click("#next")
        seen.add(settled(page).inner_html("#preview"))
        assert page.locator("#next").bounding_box() == arrow
    assert len(seen) == count >= len(names) + 1


def test_options_given_with_the_command_fill_the_form(visit):
    with Served("--clip", str(FILES / "sheet-outline.svg"), "--edge", "2cm") as served:
        page = visit(url=served.url)
        given = [page.input_value(f"[name={key}]") for key in ("clip", "edge")]
        assert given == ["sheet-outline.svg", "20mm"] and paths(page) > 5


def test_the_thumbnails_do_not_wait_for_the_picture(visit, server):
    page = visit("n=0").context.new_page()
    page.route("**/preview?*", lambda route: None)
    page.goto(server.url)
    expect(page.locator("#presets img").last).not_to_have_js_property("naturalWidth", 0)


def test_the_size_has_a_button_for_each_shape_and_one_to_turn_it(visit):
    page = visit("clip=A6&edge=20")

    def press(name):
        page.get_by_role("button", name=name, exact=True).click()
        return address(page)["clip"]

    assert press("Turn") == "148x105mm" and press("Hexagon") == "hexagon:105mm"
    page.keyboard.type("12 cm")
    assert address(page)["clip"] == "hexagon:12 cm" and page.is_disabled("#turn")
    assert press("Circle") == "circle:120mm" and press("Rectangle") == "120x120mm"
    assert press("Room") == "walls:right 120mm, up 72mm, left 48mm, up 48mm, left 72mm"
    assert press("Turn") == "walls:up 120mm, left 72mm, down 48mm, left 48mm, down 72mm"
    page.select_option("#units", "cm")
    page.fill("[name=clip]", "right 20 up 10, left 20")
    assert figures(page)["Size"] == "20 × 10 cm"
    page.press("[aria-label^='Move wall 4']", "ArrowLeft")
    assert address(page)["clip"] == "walls:right 20.5cm, up 10cm, left 20.5cm"


def test_in_inches_a_preset_starts_in_inches_but_a_design_stays(visit):
    page = visit("make=screen")
    page.select_option("#units", "in")
    assert (figures(page)["Size"], page.input_value("[name=lattice]")) == ("16 × 12 in", "1/8in")
    assert figures(make(page, "tiles"))["Tile width"] == "1.75 in"
    page.fill("[name=pieces]", "3")
    page.select_option("#units", "mm")
    assert figures(page)["Tile width"] == "44.45 mm"


def test_the_steps_print_as_one_sheet_with_the_design(visit):
    page = visit("clip=A5&stock=A5&color=mystic&motif=numbers&machine=lightburn")
    steps = page.locator("#steps p").all_inner_texts()
    page.click("#next")
    page.evaluate("window.print = () => { document.body.dataset.printed = true }; 0")
    settled(page).click("#print")
    page.wait_for_selector("[data-printed]")
    expect(page.locator("#sheets input").first).to_be_checked()
    for paper in ("A4", "Letter"):
        (sheet,) = pypdfium2.PdfDocument(page.pdf(format=paper))
        text = " ".join(sheet.get_textpage().get_text_range().split())
        assert len(steps) > 2 and all(step[:30] in text for step in steps)
        assert "Download" not in text and len(list(sheet.get_objects())) > 50


def test_a_photo_puzzles_sheet_has_its_photo(visit):
    (sheet,) = pypdfium2.PdfDocument(visit("template=photo-puzzle&tiles=none&edge=30").pdf())
    assert any(isinstance(each, pypdfium2.PdfImage) for each in sheet.get_objects())


def test_thumbnails_leave_the_connections_to_the_edits(visit, server):
    page, held = visit("n=0").context.new_page(), []
    page.route("**/pictures/*", lambda route: held.append(route))
    page.goto(f"{server.url}?make=poster", wait_until="domcontentloaded")
    settled(page).fill("[name=clip]", "A6")
    assert figures(page)["Size"] == "105 × 148 mm" and len(held) == 1


@pytest.mark.parametrize("size", [(1366, 768), (683, 384), (375, 667)])
def test_the_chooser_fits_the_first_field_is_near_and_the_picture_stays_in_sight(visit, size):
    page = visit(viewport=dict(zip(("width", "height"), size, strict=True)))
    for name in page.locator("#presets b").all():
        expect(name).to_be_in_viewport(ratio=0.99)
    page.goto(f"{page.url}?make=puzzle")
    settled(page)
    # Past the header, the chooser and the five shapes.
    for _ in range(9):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.name") == "clip":
            break
    expect(page.locator("[name=clip]")).to_be_focused()
    page.click("#more summary")
    page.fill("[name=tolerance]", "-1")
    page.press("[name=tolerance]", "Enter")
    for selector in ("#preview .paper", "#stale.bad", "[name=tolerance]"):
        expect(page.locator(selector)).to_be_in_viewport(ratio=0.99)
    assert page.evaluate("document.documentElement.scrollWidth") == size[0]


@pytest.mark.parametrize(("scheme", "width"), [("light", 1366), ("dark", 375)])
def test_axe_finds_no_serious_fault(visit, scheme, width):
    def faults():
        found = Axe().run(settled(page)).response["violations"]
        return [(f["id"], f["nodes"][0]["html"]) for f in found if f["impact"] != "minor"]

    page = visit(color_scheme=scheme, viewport={"width": width, "height": 760})
    assert faults() == []
    make(page, "floor").click("[data-shape=room]")
    assert faults() == []
    drop(page, ROOM).click("#more summary")
    page.click("#draw")
    page.fill("[name=margin]", "wide")
    page.press("[name=margin]", "Enter")
    page.wait_for_selector(".handle.point")
    assert faults() == []
