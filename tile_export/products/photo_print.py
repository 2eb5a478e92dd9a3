"""What is printed for a cutter to follow: a picture to glue on, or one PDF for print and cut."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import shapely

from ..diagnostics import Diagnostic
from ..geometry.colour import CUT_CONTOUR
from ..geometry.drawing import MARKS, MOTIF, Drawing, Layer, Mark, Page, Pen
from ..geometry.raster import Raster
from ..printing.marks import CROP_MARKS
from ..printing.split_pages import PageGrid, split
from .flat import FlatProduct
from .product import OutputFile, Product, View, drawing, page_views
from .report import Report

_CONTOUR_WIDTH = 0.1
_INKED = (MOTIF, MARKS, CROP_MARKS)


@dataclass(frozen=True)
class Print(Product):
    """A page for each of the cuts' sheets, of the same size and origin, and never mirrored."""

    cuts: FlatProduct
    picture: Raster
    marks: tuple[Layer, ...]
    #: The pages over which it is split.
    grid: PageGrid | None

    is_companion = True
    likely_suffix = "-print"

    def page(self, sheet: int) -> Page:
        paper = self.cuts.design.layout.paper
        photos = self.cuts.photos(self.picture, sheet, shapely.box(*paper.box(paper.bleed)))
        return replace(self.cuts.pages[sheet], layers=list(self.marks), photos=photos)

    @cached_property
    def _pages(self) -> list[Page]:
        if self.grid:
            return split(self.page(0), self.grid, self.cuts.design.layout.tolerance)
        return list(map(self.page, range(len(self.cuts.pages))))

    def files(self, file_format: str) -> list[OutputFile]:
        def content() -> Drawing:
            return drawing(self._pages, self.cuts.design.layout)

        return [OutputFile(file_format, content, "print", self.likely_suffix)]

    def views(self) -> list[View]:
        titles = [f"Print {each.title}" if each.stem else "Print" for each in self.cuts.names]
        if self.grid:
            titles = self.grid.titles("Print, page")
        return page_views(titles, lambda: self._pages)


def _as_contour(mark: Mark) -> Mark:
    return replace(mark, pen=Pen(CUT_CONTOUR, _CONTOUR_WIDTH))


@dataclass(frozen=True)
class PrintAndCut(Product):
    """The cuts on a plate of their own, over whatever is printed, with a page for each sheet."""

    cuts: FlatProduct
    #: None if only motifs and marks are.
    printed: Print | FlatProduct | None

    def _page(self, sheet: int) -> Page:
        lines, printed = self.cuts.pages[sheet], self.printed
        page = replace(lines, layers=[])
        if printed:
            page = printed.page(sheet) if isinstance(printed, Print) else printed.pages[sheet]
        own = {layer.name for layer in page.layers}
        inked = [each for each in lines.layers if each.name in _INKED and each.name not in own]
        cut = [
            replace(each.changed(_as_contour), name=CUT_CONTOUR, colour=CUT_CONTOUR)
            for each in lines.layers
            if each.name not in _INKED
        ]
        return replace(page, layers=[*page.layers, *inked, *cut])

    def files(self, file_format: str) -> list[OutputFile]:
        def content() -> Drawing:
            pages = list(map(self._page, range(len(self.cuts.pages))))
            return drawing(pages, self.cuts.design.layout)

        return [OutputFile(file_format, content)]

    def report(self, planned: Report) -> Report:
        """The pieces are those that the cuts make, and the colours those of the print."""
        return self.cuts.report(self.printed.report(planned) if self.printed else planned)

    def warnings(self) -> Iterator[Diagnostic]:
        if self.printed:
            yield from self.printed.warnings()
        yield from self.cuts.warnings()
