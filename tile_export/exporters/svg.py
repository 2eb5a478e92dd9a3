"""SVG that laser software reads alike: plain paths, in 96-dpi pixels from 0 0, sized in mm."""

import base64
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, groupby
from typing import BinaryIO

import numpy as np
import svgwrite

from ..geometry.cleanup import MOST_POINTS, rounded_down, shortened
from ..geometry.colour import TINTED, as_hex
from ..geometry.drawing import (
    MOTIF,
    Drawing,
    ExportSettings,
    Label,
    Layer,
    Mark,
    Page,
    Pen,
    ProgressCounter,
)
from ..geometry.paths import CONTROL, DECIMALS, Paths
from ..geometry.plane import Floats, Ints
from ..geometry.polygons import from_polygons, parts
from ..geometry.stroke_font import CAPITAL, EM, text_paths
from ..geometry.units import INCH
from .cleanup import on_page
from .notation import POINT, SLOT, Notation, filled_in, format_paths, numbers

_PIXELS = 96 / INCH
_FLIP = np.diag([_PIXELS, -_PIXELS])
# librsvg drops a file of a million elements.
_SINGLE_TILES, _SHARED_TILES = 100_000, 32
_CHUNK_BYTES = 4_000_000
# Of a picture: the pixels along a page on a screen, and the most that are stored without loss.
_SHOWN_PIXELS, _LOSSLESS_PIXELS = 1400, 500_000

_ABSOLUTE = Notation("M@", " M@", " L@", (" C@", " @", " @"), " Z", "")
_RELATIVE = Notation("@", "", " l@", (" c@", " @", " @"), " z", "")


def _number(value: float) -> str:
    return f"{value:.{DECIMALS}f}".rstrip("0").rstrip(".")


def _tags(element: svgwrite.base.BaseElement) -> tuple[bytes, bytes]:
    """An element's text before and after the children that are streamed into it."""
    text: str = element.tostring()
    end = f"</{element.elementname}>"
    opening = text.removesuffix(end) if text.endswith(end) else text.removesuffix(" />") + ">"
    return f"{opening}\n".encode(), f"{end}\n".encode()


def _path_tags(document: svgwrite.Drawing, pen: Pen) -> tuple[str, str]:
    """A path element's text before and after its data."""
    style = {"fill": as_hex(pen.fill or "none"), "stroke": as_hex(pen.stroke or "none")}
    if pen.stroke:
        style |= {"stroke_width": _number(pen.width * _PIXELS), "stroke_linejoin": "round"}
    before, after = document.path(d="@", **style).tostring().split("@")
    return before, after + "\n"


def _copies(
    outline: Paths, at: Floats, tags: tuple[str, str], shared: int
) -> Iterator[tuple[str, int]]:
    """Copies of an outline. It is formatted once, in relative steps, and then only moved."""
    points = np.round(outline.points, DECIMALS)
    on = np.maximum.accumulate(np.arange(len(points)) * (outline.kinds != CONTROL))
    steps = Paths(points - points[np.r_[0, on[:-1]]], outline.kinds)
    tail = " " + format_paths(steps, _RELATIVE, outline.closed).split(" ", 2)[2]
    copy = "M" + POINT + re.sub(r"\.?0+(?= )", "", tail)
    shared = max(1, min(shared, MOST_POINTS // len(points)))
    size = shared * max(1, _CHUNK_BYTES // len(copy) // shared)

    def element(copies: int) -> str:
        return " ".join([copy] * copies).join(tags) if copies else ""

    for start in range(0, len(at), size):
        chunk = at[start : start + size] + points[0]
        template = element(shared) * (len(chunk) // shared) + element(len(chunk) % shared)
        yield template % numbers(chunk), len(chunk)


def _in_pixels(mark: Mark, page: Page) -> Mark:
    """Strictly within the far sides of the page, or programs that crop would lose the frame."""
    size = rounded_down(np.array([page.width, page.height])) * _PIXELS
    top, paths = np.array([0, page.height * _PIXELS]), mark.paths.transformed(_FLIP)
    if mark.at is None:
        mark = replace(mark, paths=paths.moved(top))
    else:
        mark = replace(mark, paths=paths, at=mark.at @ _FLIP + top)
    return on_page(mark, rounded_down(size - 10.0**-DECIMALS))


def _tinted(mark: Mark, tints: Ints, tags: tuple[str, str]) -> Iterator[tuple[str, int]]:
    """An element for each shape, with its own colour wherever the pen is TINTED."""
    before, after = (each.replace(TINTED, SLOT) for each in tags)
    if mark.at is None:
        notation = replace(_ABSOLUTE, start=before + _ABSOLUTE.start, end=after)
        chunks = iter([(format_paths(mark.paths, notation), len(tints))])
    else:
        chunks = _copies(mark.paths, mark.at, (before, after), 1)
    done, slots = 0, (before + after).count(SLOT)
    for text, count in chunks:
        own = tints[done : (done := done + count)].repeat(slots).tolist()
        yield filled_in(text, ("#%06x " * len(own) % tuple(own)).split()), count


def _photos(page: Page, per_mm: float) -> Iterator[str]:
    """The elements that show a page's picture, which is stored once. No cut file has any."""
    raster = page.photos[0].raster
    image, file = raster.pixels(per_mm), io.BytesIO()
    kind = "jpeg" if raster.lossy or image.width * image.height > _LOSSLESS_PIXELS else "png"
    image.save(file, kind, quality=90, subsampling=0, compress_level=1)
    size = f'width="{image.width}" height="{image.height}" preserveAspectRatio="none"'
    data = f"data:image/{kind};base64,{base64.b64encode(file.getvalue()).decode()}"
    yield f'<defs><image id="picture" {size} xlink:href="{data}"/></defs>\n<g id="print">\n'
    top = np.array([0, page.height * _PIXELS])
    for number, photo in enumerate(page.photos):
        low, right, origin = photo.corners @ _FLIP + top
        steps = chain((right - low) / image.width, (low - origin) / image.height, origin)
        window = from_polygons(parts(photo.window, 2)).transformed(_FLIP).moved(top)
        outline = format_paths(window, _ABSOLUTE)
        yield (
            f'<clipPath id="window-{number}"><path d="{outline}"/></clipPath>'
            f'<g clip-path="url(#window-{number})"><use xlink:href="#picture" '
            f'transform="matrix({" ".join(f"{each:.8f}" for each in steps)})"/></g>\n'
        )
    yield "</g>\n"


def _elements(document: svgwrite.Drawing, mark: Mark, shared: int) -> Iterator[tuple[str, int]]:
    """Chunks of path elements, each with the number of paths in it."""
    before, after = tags = _path_tags(document, mark.pen)
    if mark.tints is not None:
        yield from _tinted(mark, mark.tints, tags)
        return
    if mark.at is not None and mark.pen.fill:
        yield from _copies(mark.paths, mark.at, tags, shared)
        return
    notation = replace(_ABSOLUTE, start=before + _ABSOLUTE.start, end=after)
    for paths in mark.batches():
        yield format_paths(paths if mark.pen.fill else shortened(paths), notation), len(paths)


def _one_element(document: svgwrite.Drawing, marks: Iterable[Mark]) -> Iterator[tuple[str, int]]:
    """Lines as subpaths, with a new element only where the pen changes."""
    for pen, alike in groupby(marks, lambda mark: mark.pen):
        before, after = _path_tags(document, pen)
        yield before, 0
        for paths in (paths for mark in alike for paths in mark.batches()):
            yield format_paths(shortened(paths), replace(_ABSOLUTE, end=" ")), len(paths)
        yield after, 0


def _joined(layers: list[Layer]) -> Iterator[Layer]:
    """Merge layers of one colour that follow each other, or the frame might not stay last."""
    for _, run in groupby(layers, lambda layer: (layer.colour, layer.name == MOTIF)):
        alike = list(run)
        marks = chain.from_iterable([layer.marks for layer in alike])
        yield replace(max(alike, key=lambda layer: layer.size), marks=marks)


def _label_layer(labels: Iterable[Label]) -> Layer:
    marks = []
    for label in labels:
        height = label.height * CAPITAL / EM
        strokes = text_paths(label.text, height).moved([label.x, label.y])
        marks.append(Mark(strokes, Pen("#000000", height / CAPITAL)))
    return Layer.of("labels", "#000000", marks)


def write_page(
    page: Page,
    command: str,
    file: BinaryIO,
    join: bool = False,
    dpi: float | None = None,
    **attributes: str,
) -> None:
    document = svgwrite.Drawing(
        size=(f"{_number(page.width)}mm", f"{_number(page.height)}mm"),
        viewBox=f"0 0 {_number(page.width * _PIXELS)} {_number(page.height * _PIXELS)}",
        debug=False,
        **attributes,
    )
    document["xmlns:inkscape"] = "http://www.inkscape.org/namespaces/inkscape"
    document.set_desc(desc=command)
    counter = ProgressCounter("Writing SVG", page.layers)
    # One element a tile is easiest to edit, as long as the file is small enough to be edited.
    shared = 1 if sum(layer.size for layer in page.layers) <= _SINGLE_TILES else _SHARED_TILES
    opening, closing = _tags(document)
    file.write(b'<?xml version="1.0" encoding="utf-8"?>\n' + opening)
    if page.photos:
        per_mm = dpi / INCH if dpi else _SHOWN_PIXELS / max(page.width, page.height)
        file.writelines(text.encode() for text in _photos(page, per_mm))
    layers = [*page.layers, _label_layer(page.labels)] if page.labels else page.layers
    for layer in _joined(layers) if join else layers:
        group = document.g(id=layer.name)
        group["inkscape:groupmode"], group["inkscape:label"] = "layer", layer.name
        begin, end = _tags(group)
        file.write(begin)
        marks = (_in_pixels(mark, page) for mark in layer.marks)
        apart = (chunk for mark in marks for chunk in _elements(document, mark, shared))
        for text, count in _one_element(document, marks) if join else apart:
            file.write(text.encode())
            counter.add(count)
        file.write(end)
    file.write(closing)


def write(drawing: Drawing, settings: ExportSettings, file: BinaryIO) -> None:
    (page,) = drawing.pages
    write_page(page, settings.command, file, settings.join_paths)
