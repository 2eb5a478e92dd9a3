"""The options. Each is declared once, and serves the flag, the job file and the Python argument."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from os import PathLike
from pathlib import Path
from typing import Any

from . import limits, values
from .errors import RequestError, nearest
from .exporters import DXF_VERSIONS, FORMATS, format_of
from .poster.colouring import COLOURINGS
from .poster.palettes import PALETTES
from .shape.curves import CURVES
from .shape.sheet import SHAPES
from .values import FLAG, SIZE, STROKE, Kind, Shape, Size, length

#: What a caller may give for an option. Numbers are millimetres; None leaves it out.
Given = str | float | bool | PathLike[str] | Sequence[str | float] | None


@dataclass(frozen=True)
class Option:
    group: str
    kind: Kind
    help: str
    aliases: tuple[str, ...] = ()


def _option(group: str, kind: Kind, text: str, *aliases: str) -> Any:
    default = False if kind is FLAG else None
    return field(default=default, metadata={"option": Option(group, kind, text, aliases)})


# fmt: off
@dataclass(frozen=True)
class Job:
    """Parsed options. One that was not given is None, or False for a flag."""

    n: int | None = _option("Size", values.whole("N", 0, limits.COUNTED_N),
        "The paper's iteration. Alone it draws all of S_n; with --clip, the finest tiles with "
        "which S_n covers the sheet.")
    edge: float | None = _option("Size", length(limits.SHORTEST_EDGE, 10_000),
        "The length of a tile's edge. Default 10mm. A tile is about 4.7 edges across.")
    fit: Size | None = _option("Size", SIZE, "Scale all of S_n to fit this page.")
    clip: Size | Shape | Path | None = _option("Size", values.sheet(SHAPES),
        "The finished sheet: 300x200mm, A3-landscape, circle:200mm, hexagon:200mm, or an SVG "
        "file of closed outlines.")

    seed: int | None = _option("Patch", values.whole("K", 0, 2**64 - 1),
        "Another part of the tiling. The same K always gives the same part.")
    rotate: float | None = _option("Patch", values.number("DEG", -3600, 3600, "°|deg|degrees"),
        "Turn the tiling anticlockwise.")
    mirror: bool = _option("Patch", FLAG, "Tiles of the other hand.")

    curve: str | Path | None = _option("Edges", values.curve(CURVES),
        f"{', '.join(CURVES)}, or an SVG file of one open path. Default straight.")
    depth: float | None = _option("Edges", values.number("D", 0, 1000, "%"),
        "The curve's height as a share of the edge.")
    specter: bool = _option("Edges", FLAG, "Short for --curve bump.", "--spectre")

    margin: float | None = _option("Sheet", length(),
        "Keep the pattern this far inside the page. Default 0 with --clip, 10mm for a tray, and "
        "5mm around a whole S_n.")
    border: str | None = _option("Sheet", values.choice("MODE", ("trim", "whole", "tray")),
        "trim: cut tiles at the border (default). whole: whole tiles, no frame. tray: whole "
        "tiles in a one-piece rim.")
    no_frame: bool = _option("Sheet", FLAG, "Leave the sheet's outline out.")

    min_piece: float | None = _option("Cutting", values.number("SHARE", 0, 1, "%"),
        "A trimmed piece under this share of a tile joins a neighbour. Default 0.15; 0 keeps all.")
    tabs: float | None = _option("Cutting", length(),
        "Leave uncut bridges of this length, so that no piece falls out.")
    pieces: int | str | None = _option("Cutting", values.PIECES,
        "Separate closed tiles, packed on sheets of the --clip size.")
    gap: float | None = _option("Cutting", length(0.01),
        "The space between the drawn outlines of --pieces. Default 2mm.")
    kerf: float | None = _option("Cutting", length(0, 100),
        "The beam's full width. Each of --pieces grows by half of it.")

    color: str | None = _option("Look", values.choice("SCHEME", COLOURINGS),
        f"Fill the tiles: {', '.join(COLOURINGS)}.", "--colour")
    color_level: int | None = _option("Look", values.whole("N", 0, limits.WINDOW_N),
        "The iteration whose clusters --color supertile shows.", "--colour-level")
    palette: str | tuple[str, ...] | None = _option("Look", values.palette(PALETTES),
        f"{', '.join(PALETTES)}, or colours with commas. The first is the default.")
    stroke: str | None = _option("Look", STROKE, "The colour of the lines. Default black.")
    stroke_width: float | None = _option("Look", length(0.001, 100),
        "The width of the lines. Default 0.1mm for line work, and 1/25 of an edge with --color.")
    frame_stroke: str | None = _option("Look", STROKE,
        "The colour of the frame. Default: as --stroke, or red around plain line work.")

    bleed: float | None = _option("Print", length(0, 1000), "Carry the pattern past the trim.")
    crop_marks: bool = _option("Print", FLAG, "Mark the trim, outside the bleed.")
    pages: Size | None = _option("Print", SIZE, "Split a PDF over pages of this size, at 100%.")
    overlap: float | None = _option("Print", length(), "What --pages share. Default 10mm.")
    dpi: float | None = _option("Print", values.number("N", 1, 100_000, "dpi|ppi"),
        "The resolution of a PNG. Default 150.")

    keypoints: bool = _option("Paper", FLAG, "Add the key-point quadrilaterals.")
    outline: bool = _option("Paper", FLAG, "Draw the boundary of S_n alone.")

    format: tuple[str, ...] | None = _option("Output", values.choices("F[,F...]", FORMATS),
        f"{', '.join(FORMATS)}. Default: the ending of -o, or svg.")
    output: str | None = _option("Output", values.OUTPUT,
        "The file or folder to write to; - is standard output. Several formats share its stem.",
        "-o")
    tolerance: float | None = _option("Output", length(limits.FINEST_TOLERANCE, 10),
        "The most that flattened curves may stray. Default 0.01mm.")
    dxf_version: str | None = _option("Output", values.choice("VERSION", DXF_VERSIONS),
        f"{', '.join(DXF_VERSIONS)}. Default R2000.")

    dry_run: bool = _option("Job", FLAG, "Report, and write nothing.")
    json: bool = _option("Job", FLAG, "Print the report as JSON on standard output.")
    quiet: bool = _option("Job", FLAG, "Print no report and no progress.", "-q")
    # fmt: on

    @property
    def formats(self) -> tuple[str, ...]:
        return self.format or (format_of(self.output) or ("pdf" if self.pages else "svg"),)

    @property
    def pictured(self) -> bool:
        """Whether any format holds a drawing rather than a table."""
        return any(FORMATS[name].picture for name in self.formats)

    @property
    def edge_curve(self) -> str | Path:
        return self.curve or ("bump" if self.specter else "straight")

    @property
    def trimmed(self) -> bool:
        return bool(self.clip) and self.border in (None, "trim") and not self.pieces

    @property
    def framed(self) -> bool:
        unframed = self.no_frame or self.border == "whole" or self.pieces or self.bleed
        return bool(self.clip) and not unframed

    def given(self, name: str) -> bool:
        value = getattr(self, name)
        return value is not None and value is not False

    def shown(self, name: str) -> str:
        return OPTIONS[name].kind.show(getattr(self, name))

    def command(self, file_format: str) -> str:
        """The command for one file, without folders or anything that leaves its contents alone."""
        others = {spec.option for name, spec in FORMATS.items() if name != file_format}
        left_out = {"format", "output", *others}
        words = ["tile-export"]
        for name, option in OPTIONS.items():
            if self.given(name) and option.group != "Job" and name not in left_out:
                words += [flag(name)] if option.kind is FLAG else [flag(name), self.shown(name)]
        text = shlex.join([*words, "--format", file_format])
        return "".join(letter if letter.isprintable() else "?" for letter in text)


OPTIONS: dict[str, Option] = {each.name: each.metadata["option"] for each in fields(Job)}


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


_NAMES = {
    spelling.lstrip("-"): name
    for name, option in OPTIONS.items()
    for spelling in (flag(name), *option.aliases)
    if spelling.startswith("--")
}


def option_name(key: str) -> str:
    """The option that a key names, in any letter case and with _ for -."""
    word = "-".join(key.lower().replace("_", " ").replace("-", " ").split())
    if word not in _NAMES:
        raise RequestError(f"'{key}' is not an option.{nearest(word, _NAMES) or ' See --help.'}")
    return _NAMES[word]


def read_option(name: str, given: object) -> Any:
    """Parse an option's value. The word `none` leaves out an option that a template would give."""
    kind = OPTIONS[name].kind
    if isinstance(given, list | tuple):
        text = ("x" if "SIZE" in kind.metavar else ",").join(map(str, given))
    else:
        text = str(given)
    if text.strip().lower() == "none" and kind not in (STROKE, FLAG, values.OUTPUT):
        return None
    try:
        if len(text) > 4096:
            raise ValueError("this is too long. Use at most 4096 characters")
        return kind.read(text)
    except ValueError as fault:
        shown = text if len(text) <= 60 else text[:57] + "..."
        cause = str(fault) + "." * (not str(fault).endswith((".", "?")))
        raise RequestError(f"{flag(name)} {shown!r}: {cause}") from None
