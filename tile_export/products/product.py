"""What every product gives: its files, its figures, its warnings and its views."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, Literal

from ..design.layout import Layout
from ..diagnostics import Diagnostic
from ..exporters import Content
from ..geometry.cleanup import shortest_for
from ..geometry.drawing import Drawing, Page
from .report import Report

#: A sheet by its number, or the name of a PDF that goes with the sheets.
SheetKey = int | Literal["plan", "print"]


@dataclass(frozen=True)
class SheetName:
    #: What its file's name ends in, after a hyphen. The only sheet has none.
    stem: str = ""
    #: What follows "Sheet" or "Print" in its title.
    title: str = "1"

    @property
    def suffix(self) -> str:
        return f"-{self.stem}" if self.stem else ""


@dataclass(frozen=True)
class OutputFile:
    format: str
    content: Callable[[], Content]
    sheet: SheetKey = 0
    #: What follows the stem in its name.
    suffix: str = ""


@dataclass(frozen=True)
class View:
    title: str
    page: Callable[[], Page]
    #: Whether it is lines for a beam to follow.
    is_cut: bool = False
    #: A picture of the thing that the page's file makes, where the page itself does not show it.
    as_object: Callable[[], Page] | None = None


class Product(ABC):
    #: Whether it only goes with the main product, as a laying plan or a puzzle's print does.
    is_companion: ClassVar[bool] = False

    @abstractmethod
    def files(self, file_format: str) -> list[OutputFile]:
        """Its files in one format."""

    def report(self, planned: Report) -> Report:
        """The report, with the figures that are only known once this is drawn."""
        return planned

    def warnings(self) -> Iterator[Diagnostic]:
        """The warnings that are only known once this is drawn."""
        return iter(())

    def views(self) -> list[View]:
        """Its pages to look at."""
        return []

    @property
    def likely_suffix(self) -> str:
        """That of its first file, as far as it can be told before the work."""
        return ""


def page_views(titles: list[str], pages: Callable[[], list[Page]]) -> list[View]:
    """A view of each of some pages, which are all drawn when one of them is looked at."""

    def page(number: int) -> Page:
        return pages()[number]

    return [View(title, partial(page, number)) for number, title in enumerate(titles)]


def drawing(pages: list[Page], layout: Layout) -> Drawing:
    return Drawing(pages, layout.tolerance, shortest_for(layout.shape.edge))
