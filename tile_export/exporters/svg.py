"""SVG that laser software reads alike: plain paths, in 96-dpi pixels from 0 0, sized in mm."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import BinaryIO

import numpy as np
import svgwrite

from ..geometry.drawing import Drawing, Mark, Page, Pen, Settings, Tally
from ..geometry.paths import CONTROL, DECIMALS, START, Paths
from ..geometry.plane import Floats
from .notation import POINT, Notation, numbers, spell

_PIXELS = 96 / 25.4
_FLIP = np.diag([_PIXELS, -_PIXELS])
# Illustrator drops a path of 32,000 points, and librsvg a file of a million elements.
_MOST_POINTS = 30_000
_SINGLE_TILES, _SHARED_TILES = 100_000, 32
_CHUNK_BYTES = 4_000_000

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
    style = {"fill": pen.fill or "none", "stroke": pen.stroke or "none"}
    if pen.stroke:
        style |= {"stroke_width": _number(pen.width * _PIXELS), "stroke_linejoin": "round"}
    before, after = document.path(d="@", **style).tostring().split("@")
    return before, after + "\n"


def _shortened(paths: Paths) -> Paths:
    """Lines of too many points, as several that meet end to end."""
    cuts = []
    for path in np.flatnonzero(np.diff(paths.offsets) > _MOST_POINTS):
        start, end = paths.offsets[path : path + 2]
        on = start + np.flatnonzero(paths.kinds[start:end] != CONTROL)
        cuts += on[np.searchsorted(on, np.arange(start, end - 3, _MOST_POINTS)[1:])].tolist()
    at = np.array(cuts, dtype=np.intp)
    points = np.insert(paths.points, at + 1, paths.points[at], axis=0)
    return Paths(points, np.insert(paths.kinds, at + 1, START))


def _copies(
    outline: Paths, at: Floats, tags: tuple[str, str], shared: int
) -> Iterator[tuple[str, int]]:
    """An outline is spelt once, in relative steps. Each copy then costs only its first point."""
    points = np.round(outline.points, DECIMALS)
    on = np.maximum.accumulate(np.arange(len(points)) * (outline.kinds != CONTROL))
    steps = Paths(points - points[np.r_[0, on[:-1]]], outline.kinds)
    tail = " " + spell(steps, _RELATIVE, outline.closed).split(" ", 2)[2]
    copy = "M" + POINT + re.sub(r"\.?0+(?= )", "", tail)
    shared = max(1, min(shared, _MOST_POINTS // len(points)))
    size = shared * max(1, _CHUNK_BYTES // len(copy) // shared)

    def element(copies: int) -> str:
        return " ".join([copy] * copies).join(tags) if copies else ""

    for start in range(0, len(at), size):
        chunk = at[start : start + size] + points[0]
        template = element(shared) * (len(chunk) // shared) + element(len(chunk) % shared)
        yield template % numbers(chunk), len(chunk)


def _elements(
    document: svgwrite.Drawing, mark: Mark, height: float, shared: int
) -> Iterator[tuple[str, int]]:
    """Chunks of path elements, each with the number of paths in it."""
    before, after = tags = _path_tags(document, mark.pen)
    top = np.array([0, height * _PIXELS])
    if mark.at is not None and mark.pen.fill:
        yield from _copies(mark.paths.transformed(_FLIP), mark.at @ _FLIP + top, tags, shared)
        return
    notation = replace(_ABSOLUTE, start=before + _ABSOLUTE.start, end=after)
    for paths in mark.batches():
        short = paths if mark.pen.fill else _shortened(paths)
        yield spell(short.transformed(_FLIP).moved(top), notation), len(paths)


def write_page(page: Page, command: str, file: BinaryIO, **attributes: str) -> None:
    document = svgwrite.Drawing(
        size=(f"{_number(page.width)}mm", f"{_number(page.height)}mm"),
        viewBox=f"0 0 {_number(page.width * _PIXELS)} {_number(page.height * _PIXELS)}",
        debug=False,
        **attributes,
    )
    document.set_desc(desc=command)
    tally = Tally("Writing SVG", page.layers)
    # One element a tile is easiest to edit, as long as the file is small enough to be edited.
    shared = 1 if sum(layer.size for layer in page.layers) <= _SINGLE_TILES else _SHARED_TILES
    opening, closing = _tags(document)
    file.write(b'<?xml version="1.0" encoding="utf-8"?>\n' + opening)
    for layer in page.layers:
        begin, end = _tags(document.g(id=layer.name))
        file.write(begin)
        for mark in layer.marks:
            for text, count in _elements(document, mark, page.height, shared):
                file.write(text.encode())
                tally.add(count)
        file.write(end)
    file.write(closing)


def write(drawing: Drawing, settings: Settings, file: BinaryIO) -> None:
    (page,) = drawing.pages
    write_page(page, settings.command, file)
