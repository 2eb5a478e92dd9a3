"""Set a table of text. A narrow one is repeated across the page, and a wide one in smaller type."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.drawing import Pen
from ..geometry.paths import rectangle
from ..geometry.plane import Floats
from ..printing.split_pages import MARGIN
from .canvas import INK, SMALL, THIN, Sketch, segments, width_of
from .pagination import Block

#: From one row to the next.
PITCH = 4.4
_TITLE, _GUTTER, _SWATCH, _APART = 7.0, 2.8, 5.5, 6.0
# Type shrinks to this share of its size, if one more table then fits across the page.
_SQUEEZE = 0.95


@dataclass(frozen=True)
class Columns:
    heads: Sequence[str]
    rows: Sequence[Sequence[str]]
    #: The column of words, which is set to the left. Figures are set to the right.
    words: int = 0
    #: For each row, any colour to show before its words.
    swatches: Sequence[str | None] = ()

    @cached_property
    def _edges(self) -> Floats:
        """Where each column starts in type of full size, and where a next one would."""
        columns = zip(self.heads, *self.rows, strict=True)
        widths = [max(width_of(cell, SMALL) for cell in set(each)) + _GUTTER for each in columns]
        widths[self.words] += _SWATCH * any(self.swatches)
        return np.cumsum([0, *widths])

    @property
    def _width(self) -> float:
        return float(self._edges[-1] - _GUTTER)

    def draw(self, sketch: Sketch, corner: complex, room: float, rows: range | None = None) -> None:
        """The heads and some of the rows, or all, from their top left corner and within a width."""
        shrink = min(1, room / self._width)

        def line(cells: Sequence[str], at: complex, indent: float) -> None:
            for column, cell in enumerate(cells):
                words = column == self.words
                x = self._edges[column] + indent if words else self._edges[column + 1] - _GUTTER
                sketch.text(cell, at + x * shrink, SMALL * shrink, along=not words)

        line(self.heads, at := corner - 1j * SMALL, 0)
        sketch.draw("rules", segments([(at - 1.3j, at - 1.3j + self._width * shrink)]), THIN)
        for row in range(len(self.rows)) if rows is None else rows:
            line(self.rows[row], at := at - 1j * PITCH, _SWATCH * any(self.swatches))
            if self.swatches and (colour := self.swatches[row]):
                left = at.real + self._edges[self.words] * shrink
                box = rectangle(left, at.imag - 0.4, left + 4.5 * shrink, at.imag + 2.6)
                sketch.draw("swatches", box, Pen(INK, 0.12, colour))

    def block(self, title: str, room: float, repeated: bool = False) -> Block:
        most = int((room + _APART) / (self._width * _SQUEEZE + _APART))
        step = (room + _APART) / (abreast := max(1, most) if repeated else 1)

        def draw(sketch: Sketch, top: float, lines: range) -> None:
            heading = f"{title}, continued" if lines.start else title
            sketch.text(heading, complex(MARGIN, top - 4), 4.2)
            rows = range(len(self.rows))[lines.start * abreast : lines.stop * abreast]
            for place, first in enumerate(range(0, len(rows), len(lines))):
                corner = complex(MARGIN + place * step, top - _TITLE)
                self.draw(sketch, corner, step - _APART, rows[first : first + len(lines)])

        return Block(draw, _TITLE + PITCH, math.ceil(len(self.rows) / abreast), PITCH)
