"""The page keeps people's work: across presets, by undo, in bookmarks and in saved jobs."""

import io
import json
import zipfile
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tile_export import export, limits

from .browsing import PHOTO, address, contents, drag, drop, figures, heart, make, saved, settled
from .served import Served


def test_each_preset_keeps_its_own_settings(visit):
    page = visit("make=floor&template=floor&clip=900x600")
    room = address(page)
    assert address(make(page, "puzzle"))["clip"] == "280x200"
    page.fill("[name=clip]", "A6")
    puzzle = address(page)
    assert address(make(page, "floor")) == room
    page.reload()
    assert address(make(settled(page), "puzzle")) == puzzle
    page.select_option("[name=tiling]", "hat")
    assert address(make(settled(page), "floor")) == room | {"tiling": "hat"}
    make(page, "puzzle").click("#restart")
    assert address(page) == {"make": "puzzle", "clip": "280x200", "tiles": "48", "curve": "jigsaw"}


def test_every_change_is_undone_and_redone(visit):
    page = visit("make=poster&clip=A6&edge=15&color=random&palette=navy,tan")
    changes = [
        lambda: page.get_by_label("Name of colour 1").press_sequentially("sea"),
        lambda: page.get_by_label("Remove colour 2").click(),
        lambda: drag(page, "#preview", 20, 0),
        lambda: drag(page, "#preview", 20, 0),
        lambda: drop(page, PHOTO),
        lambda: page.get_by_role("button", name="Remove", exact=True).click(),
        lambda: make(page, "cutter"),
    ]
    states = [address(page)]
    expect(page.locator("#undo")).to_be_disabled()
    for change in changes:
        change()
        states.append(address(page))
        assert states[-1] != states[-2]
    for state in states[-2::-1]:
        page.keyboard.press("Control+z")
        assert address(page) == state
    for state, key in zip(states[1:], ["Control+Shift+Z", "Control+y", *[None] * 5], strict=True):
        page.keyboard.press(key) if key else page.click("#redo")
        assert address(page) == state
    expect(page.locator("#redo")).to_be_disabled()


def test_undo_in_a_box_gives_its_old_value(visit):
    page = visit("clip=A6&color=random&palette=navy,tan")
    box = page.locator("[data-other=palette]")
    box.press("Control+a")
    box.press_sequentially("red,gold")
    assert address(page)["palette"] == "red,gold"
    box.press("Control+z")
    assert address(page)["palette"] == box.input_value() == "navy,tan"


def test_a_bookmark_opens_whole_after_a_restart_until_its_files_are_forgotten(visit):
    with Served() as served:
        page = drop(visit("clip=A6&edge=20", url=served.url), heart())
        page.fill("#width", "150")
        before, bookmark = contents(saved(drop(page, PHOTO))), page.url
    restarted = ("--port", str(urlsplit(served.url).port))
    with Served(*restarted):
        page.goto(bookmark)
        expect(page.get_by_label("How wide is it?")).to_have_value("150 mm")
        assert contents(saved(page)) == before
        expect(page.locator("#stored")).to_contain_text("2 of your files")
        page.click("#forget")
        expect(page.locator("#stored")).to_be_hidden()
    with Served(*restarted):
        page.goto(bookmark)
        expect(page.locator("#stale")).to_contain_text("does not hold this file")


def test_the_browser_keeps_no_more_than_it_says(visit):
    kept = visit("n=0").evaluate("""async () => {
      const { keep, recover } = await import("./static/kept_files.js");
      const has = async (...ids) => (await Promise.all(ids.map(recover))).map(Boolean);
      for (let id = 0; id < 52; id++) await keep(id, new Blob(["x"]));
      const byCount = await has(1, 2, 51);
      await new Promise((resolve) => setTimeout(resolve, 5));
      await keep("large", { size: 200e6 });
      return [byCount, await has(51, "large")];
    }""")
    assert kept == [[False, True, True], [False, True]]


def test_a_saved_job_keeps_its_files(visit):
    page = drop(visit("clip=A6&edge=20"), heart())
    page.fill("#width", "150")
    wanted, archive = contents(saved(drop(page, PHOTO))), saved(page, "#save")
    with zipfile.ZipFile(archive) as opened:
        opened.extractall("unpacked")
    (job,) = Path("unpacked").glob("*.toml")
    assert {path.name: path.read_bytes() for path in export(template=job).files} == wanted
    with Served() as fresh:
        page = drop(visit("n=0", url=fresh.url), archive)
        assert figures(page)["Size"].startswith("150 ×") and contents(saved(page)) == wanted


def packed(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return stream.getvalue()


JOB = {"my job/job.toml": 'clip = "heart.svg"', "__MACOSX/my job/._job.toml": "\0"}


def test_only_the_job_and_its_files_are_unpacked_and_within_their_limits(server):
    others = {"my job/heart.svg": bytes(limits.SVG_BYTES + 1), "my job/notes.txt": "mine"}
    file = server.upload("job.zip", packed(JOB | others))
    members = json.loads(server.ask("/readings", {"file": file}).body)["members"]
    assert members == ["my job/job.toml", "my job/heart.svg"]
    job, large, notes = (
        server.ask("/unpack", {"file": file, "member": name}) for name in (members[0], *others)
    )
    assert job.body == b'clip = "heart.svg"' and notes.status == 400
    assert large.status == 400 and b"over the limit of 5 MB" in large.body
    assert not list(server.folder.glob("my job*"))


@pytest.mark.parametrize(
    "data",
    [packed({"a.svg": ""}), packed(JOB)[:-30], packed(JOB, zipfile.ZIP_BZIP2)],
    ids=["no job", "cut short", "bzip2"],
)
def test_any_other_zip_is_told_what_to_do(server, data):
    response = server.ask("/readings", {"file": server.upload("job.zip", data)})
    assert response.status == 400 and b"Unpack it" in response.body
