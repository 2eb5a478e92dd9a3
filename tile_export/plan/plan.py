"""The plan: a few frozen values in which everything is decided."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ..design.design import Design
from ..design.layout import Layout
from ..diagnostics import Diagnostic
from ..geometry.drawing import ExportSettings
from ..products.flat import FlatProduct
from ..products.product import Product
from ..products.report import Report
from .products import Products

if TYPE_CHECKING:
    from ..products.solids import Solids


@dataclass(frozen=True)
class Output:
    formats: tuple[str, ...]
    #: What the exporter of each has to know, and those of the plan and the print.
    settings: Mapping[str, ExportSettings]
    #: A file or folder, as it was typed, or - for standard output.
    target: str
    #: Whether the formats were asked for, so that the target's ending is only part of its name.
    formats_named: bool
    #: The name for files in a folder.
    stem: str
    #: The files that were read, and must not be replaced.
    sources: tuple[Path, ...]


@dataclass(frozen=True)
class Plan:
    products: Products
    #: What the job is for, and what its preview shows.
    main: "FlatProduct | Solids"
    #: Each format to write, and the product that goes into it, in the order of the files.
    files: tuple[tuple[str, Product], ...]
    output: Output
    #: What is known without building tiles.
    report: Report
    warnings: tuple[Diagnostic, ...]
    advice: tuple[Diagnostic, ...]
    #: Whether the report stops at that, as it does in the dry run of a large supertile.
    predict: bool

    @property
    def design(self) -> Design:
        return self.products.design

    @property
    def layout(self) -> Layout:
        return self.design.layout


@dataclass(frozen=True)
class Prediction:
    """All that a dry run can say of a whole S_n that is past the limits."""

    report: Report
    warnings: tuple[Diagnostic, ...]
    refusal: Diagnostic
