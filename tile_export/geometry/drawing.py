"""What exporters are given. Lengths are in mm from the page's lower left corner, y up."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from .. import progress
from .paths import START, Paths
from .plane import Box, Floats, Ints, Mask
from .raster import Photo

#: The layer that is marked on the material, and not cut through it.
MOTIF = "motif"
#: The layer that is only there to align things by.
MARKS = "marks"


@dataclass(frozen=True)
class Pen:
    stroke: str | None = None
    width: float = 0.0
    fill: str | None = None


@dataclass(frozen=True)
class Mark:
    """Paths drawn with one pen: where they are or, if `at` is given, moved to each of its rows."""

    paths: Paths
    pen: Pen
    at: Floats | None = None
    #: Where the pen is TINTED: 0xrrggbb for each copy, or else for each shape.
    tints: Ints | None = None

    def __len__(self) -> int:
        return len(self.paths) * (1 if self.at is None else len(self.at))

    def moved(self, shift: Floats, scale: float = 1.0) -> "Mark":
        """Scaled about the origin, with the same pen, and then shifted."""
        paths = Paths(self.paths.points * scale, self.paths.kinds)
        if self.at is None:
            return replace(self, paths=paths.moved(shift))
        return replace(self, paths=paths, at=self.at * scale + shift)

    def copies(self, chosen: Mask) -> "Mark":
        """Only these of the copies that `at` gives."""
        assert self.at is not None
        tints = None if self.tints is None else self.tints[chosen]
        return replace(self, at=self.at[chosen], tints=tints)

    def mirrored(self, width: float) -> "Mark":
        flip = np.diag([-1.0, 1.0])
        at = None if self.at is None else self.at @ flip
        return replace(self, paths=self.paths.transformed(flip), at=at).moved(np.array([width, 0]))

    def batches(self, points: int = 200_000) -> Iterator[Paths]:
        """The paths in their places, about so many points at a time."""
        if self.at is None:
            starts = np.flatnonzero(self.paths.kinds == START)
            cuts = starts[np.flatnonzero(np.diff(starts // points)) + 1]
            yield from self.paths.split(cuts)
            return
        size = max(1, points // len(self.paths.points))
        for start in range(0, len(self.at), size):
            yield self.paths.repeated(self.at[start : start + size])


@dataclass(frozen=True)
class _Changed:
    marks: Iterable[Mark]
    change: Callable[[Mark], Mark]

    def __iter__(self) -> Iterator[Mark]:
        return filter(len, map(self.change, self.marks))


@dataclass(frozen=True)
class Layer:
    name: str
    #: The colour by which cutter software tells this layer from the others.
    colour: str
    #: Can be read more than once. Large layers make their marks as they are read.
    marks: Iterable[Mark]
    #: The number of paths.
    size: int
    #: The layer only helps fills to look right, and must never reach a cutter.
    cosmetic: bool = False

    def batches(self) -> Iterator[Paths]:
        return (paths for mark in self.marks for paths in mark.batches())

    def changed(self, change: Callable[[Mark], Mark]) -> "Layer":
        """A layer whose marks are changed as they are read, and left out if nothing remains."""
        return replace(self, marks=_Changed(self.marks, change))

    def moved(self, shift: Floats, scale: float = 1.0) -> "Layer":
        return replace(self, marks=[mark.moved(shift, scale) for mark in self.marks])

    @staticmethod
    def of(name: str, colour: str, marks: Iterable[Mark], cosmetic: bool = False) -> "Layer":
        kept = [mark for mark in marks if len(mark)]
        return Layer(name, colour, kept, sum(map(len, kept)), cosmetic)

    @staticmethod
    def joined(layers: "list[Layer]") -> "Layer":
        marks = (mark for layer in layers for mark in layer.marks)
        return Layer.of(layers[0].name, layers[0].colour, marks, layers[0].cosmetic)

    @staticmethod
    def lines(name: str, paths: Paths, pen: Pen) -> "Layer":
        assert pen.stroke is not None
        return Layer.of(name, pen.stroke, [Mark(paths, pen)])


@dataclass(frozen=True)
class Label:
    """Text from the left end of its baseline. `height` is the type size, as for any font."""

    text: str
    x: float
    y: float
    height: float


@dataclass(frozen=True)
class Page:
    width: float
    height: float
    layers: list[Layer]
    trim: Box | None = None
    bleed: Box | None = None
    labels: tuple[Label, ...] = ()
    #: They lie under the layers. No file for a cutter has any.
    photos: tuple[Photo, ...] = ()

    def mirrored(self) -> "Page":
        """The page with its layers as seen from behind."""
        layers = [each.changed(lambda mark: mark.mirrored(self.width)) for each in self.layers]
        return replace(self, layers=layers)


@dataclass(frozen=True)
class Drawing:
    """The contents of one file. Only PDF takes several pages, and DXF takes no labels."""

    pages: list[Page]
    #: The most that flattened curves may stray.
    tolerance: float
    #: No segment is to be shorter.
    shortest: float


@dataclass(frozen=True)
class Poses:
    """The ways in which a tile may lie: its anticlockwise turn, its hand and its shape."""

    degrees: Floats
    mirrored: Mask
    shapes: list[str]


@dataclass(frozen=True)
class Rows:
    """Rows of a table of tiles: where each one's vertex 0 is, its pose and its role."""

    position: Floats
    pose: Ints
    role: Ints
    poses: Poses
    #: 0xrrggbb, if the table is coloured.
    colour: Ints | None


@dataclass(frozen=True)
class TileTable:
    """Tiles as data, for the formats that hold no picture."""

    chunks: Callable[[], Iterator[Rows]]
    count: int
    edge: float
    #: The 14 vertices of an unturned Tile(1,1), from its position.
    vertices: Floats
    #: Whether there are shapes to tell apart.
    shaped: bool
    coloured: bool


@dataclass(frozen=True)
class ExportSettings:
    """What an exporter needs to know besides the picture."""

    command: str
    dpi: float
    dxf_version: str
    dxf_arcs: bool
    join_paths: bool
    #: The CMYK profile to convert to.
    profile: bytes | None = None


class ProgressCounter:
    """Reports progress through the marks of some layers."""

    def __init__(self, stage: str, layers: Iterable[Layer]) -> None:
        self._stage, self._done, self._total = stage, 0, sum(layer.size for layer in layers)

    def add(self, paths: int) -> None:
        self._done += paths
        progress.tell(self._stage, min(self._done, self._total), self._total)
