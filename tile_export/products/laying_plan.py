"""The laying plan: a PDF that goes with nested sheets, and shows where each piece belongs."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from ..geometry.drawing import Drawing, Page
from ..laying_plan.document import laying_pages
from ..laying_plan.floor import CutSheet, LaidFloor
from .nested import Nested
from .product import OutputFile, Product, View, drawing


@dataclass(frozen=True)
class LayingPlan(Product):
    nested: Nested
    #: Whether the pieces have their numbers marked on them, and whether they are cut from behind.
    marked: bool
    from_back: bool

    is_companion = True

    @property
    def likely_suffix(self) -> str:
        return "-plan"

    @cached_property
    def _pages(self) -> list[Callable[[], Page]]:
        nested, clip, stock = self.nested, self.nested.design.layout.clip, self.nested.stock
        floor = LaidFloor(
            nested.outlines,
            outline=clip.outline if clip else None,
            rim=nested.rim.area if nested.rim else None,
            joint=nested.rules.grout,
            stock=stock.given_size,
            sheets=[CutSheet(s.name.stem, s.placements.piece, bool(s.rim)) for s in nested.sheets],
            marked=self.marked,
            from_back=self.from_back,
            grain=stock.grain,
            radius=nested.rules.radius,
        )
        return laying_pages(floor)

    def files(self, file_format: str) -> list[OutputFile]:
        def content() -> Drawing:
            return drawing([page() for page in self._pages], self.nested.design.layout)

        return [OutputFile(file_format, content, "plan", self.likely_suffix)]

    def views(self) -> list[View]:
        return [View(f"Plan, page {number}", page) for number, page in enumerate(self._pages, 1)]
