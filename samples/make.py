"""Remake the samples, by running the commands in docs/gallery.md: python samples/make.py"""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
from PIL import Image

from tile_export.api.pipeline import Run
from tile_export.exporters.png import renderer
from tile_export.geometry.plane import Floats, Mask
from tile_export.options.request import Request

ROOT = Path(__file__).resolve().parents[1]
#: The templates whose picture shows the object, as the page does, rather than the file.
OBJECTS = ("coaster", "screen", "cookie-cutter")


def commands() -> list[list[str]]:
    """The arguments of each command in the gallery that writes a sample."""
    gallery = (ROOT / "docs" / "gallery.md").read_text(encoding="utf-8")
    return [
        [str(ROOT / word) if word.startswith("templates/") else word for word in shlex.split(text)]
        for text in re.findall(r"`tile-export ([^`]+ -o [^`]+)`", gallery)
    ]


def draw_object(template: str, path: Path) -> None:
    run = Run(Request.read(template, {}))
    view = run.views()[0]
    svg = run.picture((view.as_object or view.page)(), 440)
    path.write_bytes(renderer()(bytestring=svg.encode(), background_color="white"))


def draw_picture(path: Path) -> None:
    """A balloon over a lake at sunset, for the templates that need a picture."""
    y, x = np.mgrid[0:1:2600j, 0:1.4:3640j]

    def blend(at: Floats, *colours: str) -> Floats:
        stops = np.array([list(bytes.fromhex(each)) for each in colours])
        places = np.linspace(0, 1, len(stops))
        return np.stack([np.interp(at, places, channel) for channel in stops.T], axis=-1)

    scene = blend(y / 0.7, "27447e", "6f7fb5", "f0a887", "ffdf9e")

    def paint(where: Mask, at: Floats, *colours: str) -> None:
        scene[where] = blend(at[where], *colours)

    paint(np.hypot(x - 1.02, y - 0.5) < 0.12, y * 4 - 1.5, "fff6d0", "ffd36b")
    for level, pitch, near, far in ((0.56, 5, "8a6a9c", "c28c9a"), (0.64, 8, "453e73", "6c5a8c")):
        ridge = level - 0.06 * np.sin(pitch * x + 9 * level) - 0.025 * abs(np.sin(2.7 * pitch * x))
        paint(y > ridge, (y - ridge) * 6, near, far)
    paint(y > 0.72, (y - 0.72) * 3.6, "6fb1b8", "1f5673")
    ripples = abs(x - 1.02) < (y - 0.6) * 0.35 * np.sin(140 * y) ** 2
    paint((y > 0.72) & ripples, (y - 0.72) * 3.6, "ffe3a0", "e8a15a")
    shore = 0.8 + 0.28 * x**2 + 0.012 * np.sin(23 * x)
    paint(y > shore, (y - shore) * 5, "5c9150", "1e4636")
    # The balloon is a ball that narrows to its mouth, in gores of equal angle.
    down = (y - 0.27) / 0.19
    half = 0.19 * np.where(down < 0.6, np.sqrt(np.clip(1 - down**2, 0, 1)), 1.25 - 0.75 * down)
    across = (x - 0.42) / np.maximum(half, 1e-9)
    gore = np.floor(np.arcsin(np.clip(across, -1, 1)) * 7 / np.pi + 0.5) % 2
    for number, colours in enumerate((("a8261f", "f0593a"), ("d9b98a", "fff6dc"))):
        paint((abs(across) < 1) & (down < 1.4) & (gore == number), across / 2 + 0.5, *colours)
    ropes = (abs(abs(x - 0.42) - 0.032) < 0.002) & (down > 1.4) & (down < 1.65)
    paint(
        ropes | ((abs(x - 0.42) < 0.036) & (abs(down - 1.75) < 0.13)),
        down - 1.4,
        "5a3820",
        "8a5a2e",
    )
    Image.fromarray(scene.astype(np.uint8)).reduce(2).save(path, quality=88)


if __name__ == "__main__":
    draw_picture(ROOT / "templates" / "balloon.jpg")
    for name in OBJECTS:
        draw_object(name, ROOT / "samples" / f"{name}.png")
    for arguments in commands():
        command = [sys.executable, "-m", "tile_export", *arguments]
        subprocess.run(command, cwd=ROOT / "samples", check=True)
