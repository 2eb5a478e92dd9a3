"""The laying plan: a PDF that goes with nested sheets, and shows where each piece belongs."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from ..geometry.drawing import Drawing, Page
from ..laying_plan.document import laying_pages
from ..laying_plan.floor import LaidFloor
from .nested import Nested
from .product import OutputFile, Product, View, drawing


@dataclass(frozen=True)
class LayingPlan(Product):
    nested: Nested
    #: Whether the pieces have their numbers marked on them, and whether they are cut from behind.
    marked: bool
    from_back: bool

    is_companion = True
    likely_suffix = "-plan"

    @cached_property
    def _pages(self) -> list[Callable[[], Page]]:
        nested, clip = self.nested, self.nested.design.layout.clip
        floor = LaidFloor(
            nested.outlines,
            outline=clip.outline if clip else None,
            rim=nested.rim.area if nested.rim else None,
            rules=nested.rules,
            stock=nested.stock,
            sheets={each.name.stem: each.placements.piece for each in nested.sheets},
            marked=self.marked,
            from_back=self.from_back,
        )
        return laying_pages(floor)

    def files(self, file_format: str) -> list[OutputFile]:
        def content() -> Drawing:
            return drawing([page() for page in self._pages], self.nested.design.layout)

        return [OutputFile(file_format, content, "plan", self.likely_suffix)]

    def views(self) -> list[View]:
        return [View(f"Plan, page {number}", page) for number, page in enumerate(self._pages, 1)]
