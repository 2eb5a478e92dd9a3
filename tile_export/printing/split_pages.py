"""Split a poster over a home printer's pages, at full size."""

import math
from dataclasses import dataclass, replace
from string import ascii_uppercase

import numpy as np
import shapely

from .. import limits, progress
from ..diagnostics import Length, Refusal, use
from ..geometry.drawing import Label, Layer, Page, Pen
from ..geometry.paths import Paths, rectangle
from ..geometry.plane import Box, Floats, Size
from ..geometry.units import PAPER_SIZES
from ..shape.border import Border
from ..shape.crop import crop
from .marks import FINE_PEN, ticks

# Printers leave up to 5 mm bare. The marks and the label go between that and the pattern.
MARGIN = 10.0
_SMALLEST_PAPER = 100.0


@dataclass(frozen=True)
class PageGrid:
    paper: Size
    poster: Size
    overlap: float

    @property
    def step(self) -> Floats:
        return np.asarray(np.array(self.paper) - 2 * MARGIN - self.overlap)

    @property
    def shape(self) -> tuple[int, int]:
        """Rows and columns."""
        columns, rows = (np.array(self.poster) - self.overlap) / self.step
        return max(1, math.ceil(rows - 1e-9)), max(1, math.ceil(columns - 1e-9))

    def __len__(self) -> int:
        return math.prod(self.shape)

    def titles(self, word: str) -> list[str]:
        """A title for each of the pages that `split` gives, like "Page A1" for the word "Page"."""
        names = (_page_name(row, column) for row, column in np.ndindex(*self.shape))
        return [*(f"{word} {name}" for name in names), "Assembly plan"]

    def part(self, row: int, column: int) -> Box:
        """What a page shows of the poster. Rows count from the top."""
        (across, down), (width, height) = self.step, self.poster
        left, top = column * across, height - row * down
        right, bottom = left + across + self.overlap, top - down - self.overlap
        return left, max(bottom, 0), min(right, width), top


def _fewest_pages(poster: Size, paper: Size, overlap: float) -> PageGrid:
    """The grid in whichever orientation needs fewer pages, or as given if they tie."""
    return min(PageGrid(paper, poster, overlap), PageGrid(paper[::-1], poster, overlap), key=len)


def checked_grid(poster: Size, paper: Size, overlap: float) -> PageGrid:
    if min(paper) < _SMALLEST_PAPER:
        text, least = "{--pages} must be at least {least} a side.", Length(_SMALLEST_PAPER)
        raise Refusal("pages-too-small", "pages", text, use(pages="A4"), least=least)
    if overlap > (most := (min(paper) - 2 * MARGIN) / 2):
        text = "{--overlap} is too wide for these pages, which take at most {most:g}."
        narrower = use(overlap=Length(min(most, 10)))
        raise Refusal("overlap-too-wide", "overlap", text, narrower, most=Length(most))
    grid = _fewest_pages(poster, paper, overlap)
    if len(grid) > limits.PAGES:
        sizes = {name: PAPER_SIZES[name.lower()] for name in ("A3", "A2", "A1", "A0")}
        enough = [n for n in sizes if len(_fewest_pages(poster, sizes[n], overlap)) <= limits.PAGES]
        raise Refusal(
            "too-many-pages",
            "pages",
            "This would make {count} pages, and the limit is {most}.",
            *(use(pages=name) for name in enough[:1]),
            count=len(grid),
            most=limits.PAGES,
        )
    return grid


def letters(number: int, alphabet: str = ascii_uppercase) -> str:
    """A for 0, and so on to Z, AA and AB, as a spreadsheet names its columns."""
    before, last = divmod(number, len(alphabet))
    return (letters(before - 1, alphabet) if before else "") + alphabet[last]


def _page_name(row: int, column: int) -> str:
    return f"{letters(row)}{column + 1}"


def _page(poster: Page, grid: PageGrid, row: int, column: int, tolerance: float) -> Page:
    (width, height), (rows, columns) = grid.paper, grid.shape
    part = grid.part(row, column)
    shift = np.array([MARGIN - part[0], height - MARGIN - part[3]])
    window = shapely.box(*part)
    own = [layer.moved(shift) for layer in crop(poster.layers, Border(window, tolerance))]
    seen = (replace(each, window=each.window & window) for each in poster.photos)
    photos = tuple(each.moved(shift) for each in seen if each.window.area)
    # A mark at each edge of the pattern, and another where a neighbour's edge comes to lie.
    left, bottom, right, top = (np.reshape(part, (2, 2)) + shift).ravel().tolist()
    inner_left = left + grid.overlap if column > 0 else left
    inner_right = right - grid.overlap if column < columns - 1 else right
    inner_top = top - grid.overlap if row > 0 else top
    inner_bottom = bottom + grid.overlap if row < rows - 1 else bottom
    xs, ys = {left, inner_left, inner_right, right}, {bottom, inner_bottom, inner_top, top}
    marks = ticks((left, bottom, right, top), sorted(xs), sorted(ys), 0.5, 4.0)
    text = f"{_page_name(row, column)}: row {row + 1} of {rows}, column {column + 1} of {columns}"
    label = Label(text, MARGIN + min(grid.overlap, 15) + 2, height - MARGIN + 1.6, 2.8)
    layers = [*own, Layer.lines("marks", marks, FINE_PEN)]
    return Page(width, height, layers, labels=(label,), photos=photos)


def _ruler(x: float, y: float, length: int) -> tuple[Paths, list[Label]]:
    heights = [4 if mm % 10 == 0 else 2.8 if mm % 5 == 0 else 1.8 for mm in range(length + 1)]
    lines = [[(x + mm, y), (x + mm, y + height)] for mm, height in enumerate(heights)]
    labels = [
        Label(str(mm), x + mm - 0.7 * len(str(mm)), y + 5, 2.5) for mm in range(0, length + 1, 10)
    ]
    return Paths.lines([[(x, y), (x + length, y)], *lines]), labels


def _plan(grid: PageGrid) -> Page:
    width, height = grid.paper
    length = 100 if width >= 130 else 50
    size = min(3.5, width / 42)
    lines = [
        f"Assembly plan: {grid.poster[0]:.1f} x {grid.poster[1]:.1f} mm on {len(grid)} pages",
        f"Print at 100% (actual size). The ruler below must measure {length} mm.",
        "Cut off the top and left margins of each page, along the outer marks.",
        "Start with A1. Lay each cut edge on the inner marks of the page before.",
        f"Pages overlap by {grid.overlap:g} mm.",
    ]
    labels = [
        Label(text, MARGIN, height - MARGIN - size * (1 + 1.6 * i), size)
        for i, text in enumerate(lines)
    ]
    ruler, numbers = _ruler(MARGIN, MARGIN, length)

    top = labels[-1].y - 5
    scale = min((width - 2 * MARGIN) / grid.poster[0], (top - MARGIN - 14) / grid.poster[1], 1)
    corner = np.array([MARGIN, top - scale * grid.poster[1]])
    letter = min(6.0, scale * grid.step.min() / 3.5)
    boxes = []
    for row, column in np.ndindex(*grid.shape):
        box = (np.reshape(grid.part(row, column), (2, 2)) * scale + corner).ravel().tolist()
        boxes.append(rectangle(*box))
        x = min(box[0] + grid.overlap * scale + letter / 3, width - MARGIN - letter)
        y = box[3] - grid.overlap * scale - 1.1 * letter
        labels.append(Label(_page_name(row, column), x, y, letter))
    layers = [
        Layer.lines("plan", Paths.join(boxes), Pen("#555555", 0.2)),
        Layer.lines("marks", ruler, FINE_PEN),
    ]
    return Page(width, height, layers, labels=(*labels, *numbers))


def split(poster: Page, grid: PageGrid, tolerance: float) -> list[Page]:
    """The pages row by row, then the assembly plan."""
    # Marks that are made as they are read are made once, for all the pages.
    layers = [replace(layer, marks=list(layer.marks)) for layer in poster.layers]
    pages: list[Page] = []
    for row, column in np.ndindex(*grid.shape):
        progress.tell("Splitting pages", len(pages), len(grid))
        pages.append(_page(replace(poster, layers=layers), grid, row, column, tolerance))
    return [*pages, _plan(grid)]
