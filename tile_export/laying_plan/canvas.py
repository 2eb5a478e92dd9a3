"""A page of the laying plan while it is drawn. Points are complex, in mm on the paper."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely

from ..geometry.drawing import Label, Layer, Mark, Page, Pen
from ..geometry.paths import Paths, rectangle
from ..geometry.plane import Box, Size, as_rows
from ..geometry.stroke_font import CAPITAL, EM, text_width

A4 = (210.0, 297.0)
#: Type sizes, in mm.
TEXT, SMALL = 3.3, 3.0
INK, WHITE = "#222222", "#ffffff"
THIN = Pen(INK, 0.12)


def text_length(text: str, size: float) -> float:
    return text_width(text, size * CAPITAL / EM)


def wrapped(text: str, size: float, room: float) -> Iterator[str]:
    line, *words = text.split(" ")
    for word in words:
        if text_length(f"{line} {word}", size) > room:
            yield line
            line = word
        else:
            line += f" {word}"
    yield line


def segments(ends: Iterable[tuple[complex, complex]]) -> Paths:
    return Paths.lines([[(at.real, at.imag) for at in pair] for pair in ends])


def dashes(start: complex, end: complex) -> Paths:
    steps = np.linspace(start, end, 2 * max(1, round(abs(end - start) / 3)), dtype=np.complex128)
    return Paths.segments(as_rows(steps).reshape(-1, 2, 2))


def _tag_box(text: str, at: complex, size: float) -> Box:
    across, up = text_length(text, size) / 2 + 0.2, size / 2
    return at.real - across, at.imag - up, at.real + across, at.imag + up


class Canvas:
    """Collects a page's lines and text. Tags and text come out on top."""

    def __init__(self, size: Size) -> None:
        self.size = size
        self._marks: dict[str, list[Mark]] = defaultdict(list)
        self._tags: list[Box] = []
        self._labels: list[Label] = []

    def add(self, layers: Iterable[Layer]) -> None:
        for layer in layers:
            self._marks[layer.name] += layer.marks

    def draw(self, layer: str, paths: Paths, pen: Pen) -> None:
        self._marks[layer].append(Mark(paths, pen))

    def overlay(self, layer: str, paths: Paths, pen: Pen) -> None:
        """Draw lines with a white halo, so that they show on any colour."""
        self.draw(f"under-{layer}", paths, Pen(WHITE, pen.width + 0.25))
        self.draw(layer, paths, pen)

    def text(self, text: str, at: complex, size: float = TEXT, along: float = 0.0) -> None:
        """`at` is on the baseline: at its left end, or `along` it by a share up to 1."""
        text = unicodedata.normalize("NFC", text)
        if text:
            self._labels.append(
                Label(text, at.real - along * text_length(text, size), at.imag, size)
            )

    def centred(self, text: str, at: complex, size: float = SMALL) -> None:
        self.text(text, at - 0.5j * size * CAPITAL / EM, size, 0.5)

    def tag(self, text: str, at: complex, size: float = SMALL) -> None:
        """Write centred text on a white box, so that it can be read on any colour."""
        self._tags.append(_tag_box(text, at, size))
        self.centred(text, at, size)

    def clearest_place(self, text: str, places: Sequence[complex]) -> complex:
        """The first of the places at which a tag would cover the fewest other tags."""
        taken = shapely.box(*np.reshape(self._tags, (-1, 4)).T)

        def covered(at: complex) -> int:
            return int(shapely.intersects(taken, shapely.box(*_tag_box(text, at, TEXT))).sum())

        return min(places, key=covered)

    def page(self) -> Page:
        tags = Paths.join([rectangle(*box) for box in self._tags])
        marks = self._marks | {"tags": [Mark(tags, Pen(fill=WHITE))]}
        layers = [Layer.of(name, INK, own) for name, own in marks.items()]
        return Page(*self.size, [each for each in layers if each.size], labels=tuple(self._labels))
