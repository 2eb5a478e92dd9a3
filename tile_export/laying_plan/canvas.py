"""A page of the laying plan while it is drawn. Points are complex, in mm on the paper."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable

import numpy as np
import shapely

from ..geometry.drawing import Label, Layer, Mark, Page, Pen
from ..geometry.paths import Paths, rectangle
from ..geometry.plane import Box, Size, as_rows
from ..geometry.stroke_font import CAPITAL, EM, text_width
from ..geometry.units import PAPER_SIZES
from ..printing.split_pages import MARGIN

A4 = PAPER_SIZES["a4"]
#: Type sizes, in mm.
TEXT, SMALL = 3.3, 3.0
#: The height that a section's heading takes, in mm.
HEADING = 7.0
INK, WHITE = "#222222", "#ffffff"
THIN = Pen(INK, 0.12)


def text_length(text: str, size: float) -> float:
    return text_width(text, size * CAPITAL / EM)


def segments(ends: Iterable[tuple[complex, complex]]) -> Paths:
    return Paths.lines([[(at.real, at.imag) for at in pair] for pair in ends])


def dashes(start: complex, end: complex) -> Paths:
    steps = np.linspace(start, end, 2 * max(1, round(abs(end - start) / 3)), dtype=np.complex128)
    return Paths.segments(as_rows(steps).reshape(-1, 2, 2))


def _tag_box(text: str, at: complex, size: float) -> Box:
    across, up = text_length(text, size) / 2 + 0.2, size / 2
    return at.real - across, at.imag - up, at.real + across, at.imag + up


class Canvas:
    """Collects what is on a page. Fills come out lowest, then lines, and tags and text on top."""

    def __init__(self, size: Size) -> None:
        self.size = size
        self._fills: dict[str, list[Mark]] = defaultdict(list)
        # Those of one layer and pen become one mark, which is far quicker to write than many.
        self._lines: dict[str, dict[Pen, list[Paths]]] = defaultdict(lambda: defaultdict(list))
        self._tags: list[Box] = []
        self._labels: list[Label] = []

    def fill(self, layer: Layer) -> None:
        self._fills[layer.name] += layer.marks

    def draw(self, layer: str, paths: Paths, pen: Pen) -> None:
        self._lines[layer][pen].append(paths)

    def overlay(self, layer: str, paths: Paths, pen: Pen) -> None:
        """Draw lines with a white halo, so that they show on any colour."""
        self.draw(f"under-{layer}", paths, Pen(WHITE, pen.width + 0.25))
        self.draw(layer, paths, pen)

    def text(self, text: str, at: complex, size: float = TEXT, along: float = 0.0) -> None:
        """`at` is on the baseline: at its left end, or `along` it by a share up to 1."""
        if text := unicodedata.normalize("NFC", text):
            left = at.real - along * text_length(text, size)
            self._labels.append(Label(text, left, at.imag, size))

    def heading(self, text: str, top: float) -> None:
        self.text(text, complex(MARGIN, top - 4), 4.2)

    def centred(self, text: str, at: complex, size: float = SMALL) -> None:
        self.text(text, at - 0.5j * size * CAPITAL / EM, size, 0.5)

    def tag(self, text: str, at: complex, size: float = SMALL) -> None:
        """Write centred text on a white box, so that it can be read on any colour."""
        self._tags.append(_tag_box(text, at, size))
        self.centred(text, at, size)

    def tag_clear(self, text: str, places: Iterable[complex]) -> None:
        """Put a tag at the first of the places at which it covers the fewest other tags."""
        taken = shapely.box(*np.reshape(self._tags, (-1, 4)).T)

        def covered(at: complex) -> int:
            return int(shapely.intersects(taken, shapely.box(*_tag_box(text, at, TEXT))).sum())

        self.tag(text, min(places, key=covered))

    def page(self) -> Page:
        layers = [Layer.of(name, INK, marks) for name, marks in self._fills.items()]
        tags = {Pen(fill=WHITE): [rectangle(*box) for box in self._tags]}
        for name, by_pen in (self._lines | {"tags": tags}).items():
            marks = (Mark(Paths.join(paths), pen) for pen, paths in by_pen.items())
            layers.append(Layer.of(name, INK, marks))
        return Page(*self.size, [each for each in layers if each.size], labels=tuple(self._labels))
