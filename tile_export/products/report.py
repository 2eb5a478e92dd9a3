"""What an export made."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path


@dataclass(frozen=True)
class ColourUse:
    """The pieces of one colour."""

    whole: int
    trimmed: int
    area_mm2: float
    #: With `stock`, the sheets that they take.
    sheets: int | None = None


@dataclass(frozen=True, kw_only=True)
class Report:
    """A figure that does not apply, or that a dry run did not work out, is None."""

    #: The files that were written or, in a dry run, would be.
    files: tuple[Path, ...]
    n: int | None
    #: Whole and trimmed ones alike, on all sheets.
    tiles: int
    #: The parts that the cuts make, without the waste in holes or a tray's rim.
    pieces: int | None = None
    #: Those of them that are one whole tile.
    whole_pieces: int | None = None
    #: Where there are two shapes, the whole pieces of each, by its name.
    shapes: Mapping[str, int] | None = field(default=None, hash=False)
    #: With `spares`, the whole pieces that have no place in the design.
    spares: int | None = None
    edge_mm: float | None = None
    #: The longest distance across a tile.
    tile_width_mm: float | None = None
    #: Bleed and crop marks included; with `pages`, the assembled poster.
    page_mm: tuple[float, float] | None = None
    sheets: int = 1
    #: With `stock`, the size of those sheets. The page is then the assembled design.
    stock_mm: tuple[float, float] | None = None
    #: With `grain`, how many more sheets that takes.
    grain_sheets: int | None = None
    #: For solids, the size of the largest file's contents, the tray included.
    extent_mm: tuple[float, float, float] | None = None
    #: With `pages`, the number of them, the assembly plan included.
    pages: int | None = None
    cut_length_mm: float | None = None
    paths: int | None = None
    travel_mm: float | None = None
    #: What is marked, by motifs or `score`, which the figures for the cuts leave out.
    motif_length_mm: float | None = None
    #: With `color`, by name or else by #rrggbb.
    colors: Mapping[str, ColourUse] | None = field(default=None, hash=False)
    #: The picture's resolution on the sheet.
    picture_dpi: float | None = None
    #: With `machine`, what to do in its program.
    advice: str | None = None
    dry_run: bool = False
    warnings: tuple[str, ...] = ()


def counted(report: Report, shapes: Sequence[str], pieces: int, wholes: Iterable[int]) -> Report:
    each = dict(zip(shapes, map(int, wholes), strict=True))
    several = each if len(each) > 1 else None
    return replace(report, pieces=pieces, whole_pieces=sum(each.values()), shapes=several)
