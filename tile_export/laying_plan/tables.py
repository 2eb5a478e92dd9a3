"""Typeset a table. A narrow one can run in several columns, and a wide one gets smaller type."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.drawing import Pen
from ..geometry.paths import rectangle
from ..geometry.plane import Floats
from ..printing.split_pages import MARGIN
from .canvas import HEADING, INK, SMALL, THIN, Canvas, segments, text_length
from .pagination import Block

# Lengths are in mm.
ROW_HEIGHT = 4.4
_CELL_GAP, _SWATCH_WIDTH, _GUTTER = 2.8, 5.5, 6.0
# Type shrinks to this share of its size, if one more table then fits across the page.
_SQUEEZE = 0.95


@dataclass(frozen=True)
class TextTable:
    heads: Sequence[str]
    rows: Sequence[Sequence[str]]
    #: This column is aligned left. The others hold figures, and are aligned right.
    text_column: int = 0
    #: For each row, a colour to show before its text, or None.
    swatches: Sequence[str | None] = ()

    @cached_property
    def _edges(self) -> Floats:
        """Where each column starts in type of full size, and where a next one would."""
        columns = zip(self.heads, *self.rows, strict=True)
        widths = [
            max(text_length(cell, SMALL) for cell in set(each)) + _CELL_GAP for each in columns
        ]
        if any(self.swatches):
            widths[self.text_column] += _SWATCH_WIDTH
        return np.cumsum([0, *widths])

    @property
    def _width(self) -> float:
        return float(self._edges[-1] - _CELL_GAP)

    def draw(self, canvas: Canvas, corner: complex, room: float, rows: range | None = None) -> None:
        """Draw the heads and `rows` (by default all) from the top left, at most `room` wide."""
        shrink = min(1, room / self._width)

        def line(cells: Sequence[str], at: complex, indent: float) -> None:
            for column, cell in enumerate(cells):
                x, along = self._edges[column + 1] - _CELL_GAP, 1
                if column == self.text_column:
                    x, along = self._edges[column] + indent, 0
                canvas.text(cell, at + x * shrink, SMALL * shrink, along)

        at = corner - 1j * SMALL
        line(self.heads, at, 0)
        canvas.draw("rules", segments([(at - 1.3j, at - 1.3j + self._width * shrink)]), THIN)
        for row in range(len(self.rows)) if rows is None else rows:
            at -= 1j * ROW_HEIGHT
            line(self.rows[row], at, _SWATCH_WIDTH if any(self.swatches) else 0)
            if self.swatches and (colour := self.swatches[row]):
                left = at.real + self._edges[self.text_column] * shrink
                box = rectangle(left, at.imag - 0.4, left + 4.5 * shrink, at.imag + 2.6)
                canvas.draw("swatches", box, Pen(INK, 0.12, colour))

    def block(self, title: str, room: float, in_columns: bool = False) -> Block:
        """The table under a title, ready to be split over pages."""
        most = int((room + _GUTTER) / (self._width * _SQUEEZE + _GUTTER))
        abreast = max(1, most) if in_columns else 1
        step = (room + _GUTTER) / abreast

        def draw(canvas: Canvas, top: float, lines: range) -> None:
            canvas.heading(f"{title}, continued" if lines.start else title, top)
            rows = range(len(self.rows))[lines.start * abreast : lines.stop * abreast]
            for place, first in enumerate(range(0, len(rows), len(lines))):
                corner = complex(MARGIN + place * step, top - HEADING)
                self.draw(canvas, corner, step - _GUTTER, rows[first : first + len(lines)])

        return Block(draw, HEADING + ROW_HEIGHT, math.ceil(len(self.rows) / abreast), ROW_HEIGHT)
