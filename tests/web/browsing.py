"""What a visitor does to the page, and sees on it."""

import base64
import zipfile
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

from PIL import Image, ImageDraw
from playwright.sync_api import expect

from .served import ROOT

FILES = ROOT / "templates"
ROOM = ROOT / "tests" / "readers" / "areas" / "room.dxf"
PHOTO = FILES / "balloon.jpg"
HEIC = Path(__file__).with_name("photo.heic")
ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path d="M12 21C5 15 2 12 2 8.5'
    'a5 5 0 0 1 10-2a5 5 0 0 1 10 2C22 12 19 15 12 21z"/></svg>'
)
DROP = """(files) => {
  const dataTransfer = new DataTransfer();
  for (const [name, text] of files) {
    dataTransfer.items.add(new File([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))], name));
  }
  for (const type of ["dragover", "drop"]) {
    document.body.dispatchEvent(new DragEvent(type, {dataTransfer, bubbles: true}));
  }
}"""
expect.set_options(timeout=30_000)


def settled(page):
    page.wait_for_function("() => document.querySelector('#preview').ariaBusy === 'false'")
    return page


def address(page):
    return dict(parse_qsl(urlsplit(settled(page).url).query))


def options(page):
    """For `export`."""
    return {key: text for key, text in address(page).items() if key != "make"}


def as_lines(page):
    if settled(page).is_visible("#looks"):
        page.check("[name=look][value=lines]")
    return settled(page)


def paths(page):
    """In the file's own lines."""
    return as_lines(page).locator("#preview > svg > g > path").count()


def figures(page):
    """Those under the fold too."""
    texts = settled(page).locator("#report :is(dt, dd)").all_text_contents()
    return dict(zip(texts[::2], texts[1::2], strict=True))


def make(page, preset):
    page.check(f"[name=make][value={preset}]")
    return settled(page)


def heart():
    """An icon, which has no size."""
    (path := Path("heart.svg")).write_text(ICON)
    return path


def silhouette():
    """Clip art of a cat's head, on nothing."""
    pen = ImageDraw.Draw(image := Image.new("RGBA", (600, 560)))
    pen.ellipse((20, 120, 580, 540), "black")
    for side in (-1, 1):
        pen.polygon([(300 + side * x, y) for x, y in ((260, 280), (240, 20), (40, 160))], "black")
    image.save(path := Path("cat.png"))
    return path


def portrait():
    """An upright face in dim light, all of it darker than oak."""
    pen = ImageDraw.Draw(image := Image.new("RGB", (1500, 2000), (52, 48, 44)))
    pen.ellipse((250, 150, 1250, 1400), (14, 11, 9))
    pen.ellipse((350, 400, 1150, 1600), (105, 88, 76))
    pen.ellipse((680, 900, 820, 1200), (78, 62, 52))
    for box in ((480, 780, 680, 880), (820, 780, 1020, 880), (580, 1300, 920, 1380)):
        pen.ellipse(box, (14, 11, 9))
    image.save(path := Path("face.jpg"))
    return path


def saved(page, button="#download"):
    with page.expect_download() as download:
        page.click(button)
    download.value.save_as(path := Path("saved") / download.value.suggested_filename)
    return path


def contents(path):
    """The bytes of each file in a download, by its name."""
    if path.suffix != ".zip":
        return {path.name: path.read_bytes()}
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def drop(page, *files):
    page.evaluate(DROP, [[f.name, base64.b64encode(f.read_bytes()).decode()] for f in files])
    expect(page.locator("#notice")).not_to_contain_text("Reading")
    return settled(page)


def drag(page, selector, right, down):
    box = page.locator(selector).bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + right, y + down, steps=3)
    page.mouse.up()
    return settled(page)
