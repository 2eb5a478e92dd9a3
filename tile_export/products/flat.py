"""What flat products share: their pages, a poster split over several, and the cost of cutting."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import shapely

from ..design.design import Design
from ..diagnostics import Diagnostic, Dimensions, Remedy, diagnostic
from ..geometry.cleanup import MOST_POINTS
from ..geometry.drawing import Drawing, Layer, Page, Pen
from ..geometry.paths import Paths
from ..geometry.plane import Size
from ..geometry.polygons import Geometry
from ..geometry.raster import Photo, Raster
from ..printing.split_pages import PageGrid, split
from ..route.frame import holes_and_frame
from ..route.measure import Cuts, extent, measure
from .product import OutputFile, Product, SheetName, View, drawing, page_views
from .report import Report


@dataclass(frozen=True)
class Reach:
    """The area that a machine's head covers."""

    machine: str
    size: Size
    #: For a design that is larger.
    remedies: tuple[Remedy, ...]

    def warnings(self, pages: Iterable[Page]) -> Iterator[Diagnostic]:
        beyond = [size for size in map(extent, pages) if not self._covers(size)]
        if not beyond:
            return
        text = "The lines span {size:.0f}, and a {machine} reaches {reach:.0f}."
        if all(self._covers(size[::-1]) for size in beyond):
            text += " They fit if you turn them by 90° in its program."
        size, reach = Dimensions(*max(beyond, key=math.prod)), Dimensions(*self.size)
        yield diagnostic(
            "beyond-reach",
            "machine",
            text,
            *self.remedies,
            size=size,
            reach=reach,
            machine=self.machine,
        )

    def _covers(self, size: Size) -> bool:
        return all(side < most + 0.02 for side, most in zip(size, self.size, strict=True))


@dataclass(frozen=True)
class PageStyle:
    """How layers become pages."""

    pen: Pen
    #: None leaves the sheet's outline out, holes included.
    frame_pen: Pen | None
    #: For the holes in that outline.
    hole_pen: Pen
    #: Key points and crop marks, which lie over the rest, and targets, which lie under it.
    marks: tuple[Layer, ...] = ()
    targets: tuple[Layer, ...] = ()
    #: The pages over which a poster is split.
    grid: PageGrid | None = None
    #: Whether the lines of one colour will be one element.
    joined: bool = False
    from_back: bool = False
    #: What will be glued on. It shows under the lines, but never in a file for a cutter.
    picture: Raster | None = None
    reach: Reach | None = None


@dataclass(frozen=True)
class FlatProduct(Product):
    design: Design
    style: PageStyle

    @abstractmethod
    def layered_sheets(self) -> Iterator[tuple[Size, list[Layer]]]:
        """The size and the layers of each sheet."""

    @property
    def is_cut(self) -> bool:
        return True

    @property
    def names(self) -> list[SheetName]:
        """The names of its sheets."""
        return [SheetName()]

    def plain_frame(self) -> list[Layer]:
        """The sheet's outline, if it is wanted, around a drawing that has no route."""
        clip, pen = self.design.layout.clip, self.style.frame_pen
        if not clip or not pen:
            return []
        return [Layer.lines("frame", Paths.join(holes_and_frame(clip.frame)), pen)]

    @cached_property
    def pages(self) -> list[Page]:
        style, paper, pages = self.style, self.design.layout.paper, []
        for (width, height), layers in self.layered_sheets():
            insets = paper.surround, paper.surround - paper.bleed
            trim, bleed = ((inset, inset, width - inset, height - inset) for inset in insets)
            page = Page(width, height, [*style.targets, *layers, *style.marks], trim, bleed)
            pages.append(page.mirrored() if style.from_back else page)
        return pages

    def photos(self, picture: Raster, number: int, window: Geometry) -> tuple[Photo, ...]:
        """The picture as it lies on the good side of a sheet, where it is to fill a window."""
        return (Photo(picture, window),)

    def window(self) -> Geometry:
        """What remains of the page when it has been cut."""
        layout = self.design.layout
        return layout.clip.outline if layout.clip else shapely.box(*layout.paper.box(0))

    def _with_picture(self, page: Page, number: int) -> Page:
        picture = self.style.picture
        photos = self.photos(picture, number, self.window()) if picture else ()
        if self.style.from_back:
            photos = tuple(each.mirrored(page.width) for each in photos)
        return replace(page, photos=photos)

    def shown(self, number: int) -> Page:
        """A sheet, with any picture under it."""
        return self._with_picture(self.pages[number], number)

    def object_layers(self, number: int) -> list[Layer]:
        """What a sheet is once it has been cut, from its good side. See `object_view`."""
        return []

    @property
    def shows_object(self) -> bool:
        """Whether the file is already a picture of the thing, as a poster or a figure is."""
        return not self.is_cut or bool(self.style.marks)

    def _as_object(self, number: int) -> Page:
        page = replace(self.pages[number], layers=self.object_layers(number))
        return self._with_picture(page.mirrored() if self.style.from_back else page, number)

    def overview(self) -> Page:
        """The one page that shows best what this is."""
        return self.shown(0)

    @cached_property
    def _split(self) -> list[Page]:
        grid = self.style.grid
        return split(self.pages[0], grid, self.design.layout.tolerance) if grid else []

    def _drawing(self, file_format: str, sheet: int) -> Drawing:
        page = self.shown(sheet) if file_format == "png" else self.pages[sheet]
        return drawing(self._split or [page], self.design.layout)

    def files(self, file_format: str) -> list[OutputFile]:
        return [
            OutputFile(file_format, partial(self._drawing, file_format, sheet), sheet, name.suffix)
            for sheet, name in enumerate(self.names)
        ]

    def views(self) -> list[View]:
        if grid := self.style.grid:
            whole = View("Whole poster", self.overview, self.is_cut)
            return [whole, *page_views(grid.titles("Page"), lambda: self._split)]
        return [
            View(
                f"Sheet {name.title}",
                partial(self.shown, sheet),
                self.is_cut,
                None if self.shows_object else partial(self._as_object, sheet),
            )
            for sheet, name in enumerate(self.names)
        ]

    @cached_property
    def _cuts(self) -> Cuts:
        return measure(self.pages, self.design.layout.tolerance)

    def with_cuts(self, report: Report, engraved: bool = False) -> Report:
        return replace(
            report,
            cut_length_mm=round(self._cuts.length, 1),
            paths=self._cuts.paths,
            travel_mm=round(self._cuts.travel, 1),
            motif_length_mm=round(self._cuts.motifs, 1) if engraved else None,
        )

    def warnings(self) -> Iterator[Diagnostic]:
        if not self.is_cut:
            return
        if self.style.joined and self._cuts.points > MOST_POINTS:
            yield diagnostic(
                "long-element",
                "join_paths",
                "With {--join-paths} one element has about {points} points, which keeps the "
                "order. Illustrator would drop it, so leave the option out for editing.",
                points=self._cuts.points,
            )
        if self.style.reach:
            yield from self.style.reach.warnings(self.pages)
