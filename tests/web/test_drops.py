"""Files that are dropped on the page."""

import io
import json
import shutil
from pathlib import Path

import pytest
from PIL import Image
from playwright.sync_api import expect

from tile_export import export

from .browsing import (
    FILES,
    HEIC,
    ICON,
    PHOTO,
    ROOM,
    address,
    drop,
    figures,
    heart,
    saved,
    silhouette,
)

EDGE = (FILES / "edge-curve.svg").read_bytes()
AJAR = b'<svg xmlns="http://www.w3.org/2000/svg"><path d="M9 0H0V90H90V0H20" fill="none" stroke="red"/></svg>'  # noqa: E501


def converted(kind):
    Image.open(PHOTO).reduce(16).save(stream := io.BytesIO(), kind)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("name", "data", "first"),
    [
        ("edge.svg", ICON.encode(), "clip"),
        ("plan.txt", ROOM.read_bytes(), "clip"),
        ("ajar.svg", AJAR, "clip"),
        ("sheet.svg", EDGE, "curve"),
        ("drawing.svg", PHOTO.read_bytes(), "picture"),
        ("IMG_0001.HEIC", HEIC.read_bytes(), "picture"),
        *((f"a.{kind}", converted(kind), "picture") for kind in ("avif", "gif", "bmp")),
        ("notes.txt", b'clip = "A4"', "job"),
        ("press", bytes(36) + b"acsp", "icc"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_file_is_told_by_its_contents(server, name, data, first):
    found = json.loads(server.ask("/readings", {"file": server.upload(name, data)}).body)
    assert found["readings"][0] == first
    if first == "clip":
        assert server.ask("/areas", {"clip": found["value"]}).status == 200


@pytest.mark.parametrize(
    ("name", "data", "advice"),
    [
        ("a.svg", b"%PDF-1.4", b"Inkscape"),
        ("a.stl", b"solid a", b"flat face"),
    ],
)
def test_one_that_cannot_be_read_is_told_what_to_do(server, name, data, advice):
    response = server.ask("/readings", {"file": server.upload(name, data)})
    assert response.status == 400 and advice in response.body


def test_clip_art_is_an_outline_on_any_plain_ground(server):
    cut_out = Image.open(silhouette())
    Image.alpha_composite(Image.new("RGBA", cut_out.size, "ivory"), cut_out).convert("RGB").save(
        "cat", "JPEG"
    )
    for name, ending in (("cat.png", "/cat.png"), ("cat", "/cat.jpeg")):
        value = server.upload(name, Path(name).read_bytes())
        found = json.loads(server.ask("/readings", {"file": value}).body)
        assert found["readings"] == ["clip", "picture"] and found["value"].endswith(ending)


def test_a_file_is_what_its_button_is_for(visit):
    page = visit("clip=A6&edge=20")
    page.set_input_files("[data-upload=picture]", silhouette())
    expect(page.locator("#command")).to_contain_text("--picture cat.png")
    page.set_input_files("[data-upload=clip]", Path(shutil.copy(PHOTO, "cat.png")))
    expect(page.locator("#command")).to_contain_text("--clip cat-2.png --picture cat.png")


def test_the_other_readings_are_offered_afterwards(visit):
    Path("ajar.svg").write_bytes(AJAR)
    page = drop(visit("clip=A6"), Path("ajar.svg"))
    page.get_by_role("button", name="Use as the edge instead").click()
    assert address(page)["clip"] == "A6" and address(page)["curve"].endswith("/ajar.svg")
    drop(page, FILES / "edge-curve.svg", FILES / "sheet-outline.svg")
    expect(page.locator("#command")).to_contain_text("sheet-outline.svg --curve edge-curve.svg")
    page.reload()
    own = export(clip=FILES / "sheet-outline.svg", curve=FILES / "edge-curve.svg").files[0]
    assert saved(page).read_bytes() == own.read_bytes()
    drop(page, PHOTO).get_by_role("button", name="Make a mosaic instead").click()
    assert (address(page)["make"], address(page)["color"]) == ("poster", "picture")


def test_a_heart_is_asked_its_width_and_outlives_an_example(visit):
    page = drop(visit("make=panel"), heart())
    expect(page.get_by_label("How wide is it?")).to_be_focused()
    page.keyboard.type("200")
    assert figures(page)["Size"].startswith("200 ×") and not page.is_visible(".question")
    page.click("[data-template=colouring-page]")
    assert figures(page)["Size"].startswith("200 ×") and address(page)["format"] == "pdf"
    assert page.input_value("[name=clip]") == "heart.svg"


def test_areas_and_layers_are_picked_and_go_with_their_drawing(visit):
    page = drop(visit("clip=A6&edge=100"), ROOM)
    page.click("#areas [data-area='1']")
    page.get_by_label("100 × 100 mm").check()
    assert address(page)["clip-area"] == "1,3" and figures(page)["Size"] == "2400 × 2000 mm"
    page.fill("#width", "1.2 m")
    assert figures(page)["Size"] == "1200 × 1000 mm"
    # The drawing keeps that scale.
    page.get_by_role("button", name="All, with no holes").click()
    expect(page.locator("#width")).to_have_value("1300 mm")
    page.get_by_label("Floor", exact=True).click()
    expect(page.locator("#width")).to_have_value("1200 mm")
    assert (address(page)["clip-layer"], figures(page)["Size"]) == ("Floor", "1200 × 1000 mm")
    assert address(drop(page, FILES / "sheet-outline.svg")).keys() == {"clip", "edge"}


def test_a_job_file_finds_its_drawing_whenever_that_comes(visit):
    (job := Path("job.toml")).write_text('clip = "art/room.dxf"\nclip-area = 1\nedge = "20cm"')
    page = drop(visit("clip=A6"), job)
    expect(page.locator("#stale")).to_contain_text("room.dxf: the page does not hold this file")
    page.set_input_files("[data-upload=clip]", ROOM)
    expect(page.locator("#report")).to_contain_text("2400 × 2000 mm")
    page = drop(visit("clip=A6"), job, ROOM)
    assert figures(page)["Size"] == "2400 × 2000 mm"
