"""The programs that the benchmarks compare us with, and their input."""

import re
import sys
from pathlib import Path


def octave_script(script: Path, n: int) -> str:
    """The paper's script for iteration n, with its misprint corrected and its plotting off."""
    text = script.read_text(encoding="utf-8", errors="replace")
    for pattern, replacement in (
        (r"(?m)^maxN\s*=\s*\d+", f"maxN={n}"),
        (r"plotting\s*=\s*1", "plotting=0"),
        (r"cell3\(Sind\([34]\)", "cell3(Sind(4)"),
    ):
        text, found = re.subn(pattern, replacement, text)
        if not found:
            sys.exit(f"{script} is not TileOneOne.m: nothing in it matches {pattern}")
    return text


def svgwrite_polygons(output: str) -> None:
    """S6 in the plain way: one svgwrite polygon a tile."""
    import svgwrite

    from tile_export import supertile

    colours = ["#eed9ae", "#4a9a9b", "#24506b", "#d9573f", "#9cc7b4", "#e8a33f"]
    document = svgwrite.Drawing(output, debug=False)
    for number, tile in enumerate(supertile(6).vertices().round(4).tolist()):
        document.add(document.polygon(tile, fill=colours[number % 6], stroke="black"))
    document.save()


def photograph(output: str) -> None:
    """A JPEG of 24 megapixels, with about a camera's grain."""
    import numpy as np
    from PIL import Image

    chance = np.random.default_rng(0)
    scene = Image.fromarray(chance.integers(20, 235, (40, 60, 3), np.uint8)).resize((6000, 4000))
    grain = chance.integers(-6, 7, (4000, 6000, 1), np.int16)
    Image.fromarray((np.asarray(scene) + grain).clip(0, 255).astype(np.uint8)).save(
        output, quality=92
    )


def silhouette(output: str) -> None:
    """A JPEG of 24 megapixels, of a dark flower with a hole, on grainy paper."""
    import numpy as np
    from PIL import Image, ImageDraw

    angles = np.linspace(0, 2 * np.pi, 4000)
    outline = (1500 + 350 * np.cos(7 * angles)) * np.exp(1j * angles) + complex(3000, 2000)
    image = Image.new("L", (6000, 4000), 235)
    pen = ImageDraw.Draw(image)
    pen.polygon(list(zip(outline.real, outline.imag, strict=True)), fill=30)
    pen.ellipse((2600, 1600, 3400, 2400), fill=235)
    grain = np.random.default_rng(0).integers(-6, 7, (4000, 6000), np.int16)
    grainy = Image.fromarray((np.asarray(image) + grain).astype(np.uint8))
    grainy.convert("RGB").save(output, quality=92)


def loose_edges(routed: str, output: str) -> None:
    """Our straight line work again, as one element an edge, from left to right."""
    text = Path(routed).read_text(encoding="utf-8")
    edges = []
    for data in re.findall(r' d="([^"]*)"', text):
        points = re.findall(r"[\d.]+ [\d.]+", data)
        points += points[:1] * data.endswith("Z")
        edges += [f'<path d="M{points[i]} L{point}"/>' for i, point in enumerate(points[1:])]
    body = "\n".join(sorted(edges))
    opening = text[: text.index("<desc>")]
    Path(output).write_text(f'{opening}<g stroke="black" fill="none">{body}</g></svg>', "utf-8")


def perforated(holes: int) -> str:
    """An SVG of a plate with round holes, 14 to a row."""
    width, height = 14 * 60, holes // 14 * 60
    circles = "".join(
        f'<circle cx="{30 + 60 * (each % 14)}" cy="{30 + 60 * (each // 14)}" r="4"/>'
        for each in range(holes)
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" '
        f'viewBox="0 0 {width} {height}" fill="none" stroke="black" stroke-width="0.1">'
        f'<rect width="{width}" height="{height}"/>{circles}</svg>'
    )


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
