"""The options. Each is declared once, and serves the flag, the job file and the Python argument."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from .. import limits
from ..design.colouring import COLOURINGS, MOSAIC
from ..design.palettes import PALETTES
from ..diagnostics import Refusal, did_you_mean, flag
from ..exporters import DXF_VERSIONS, FORMATS, format_of
from ..motifs.motifs import MOTIFS
from ..shape.curves import CURVES
from ..shape.sheet_outline import SHAPES
from . import value_types as types
from .colours import COLOUR, STROKE
from .colours import palette as palette_type
from .machines import MACHINES, Machine, machine
from .option import Option, ParsedOptions, optional, switch
from .value_types import SIZE, length


# fmt: off
class Job(ParsedOptions):
    """The options that the user gave. Any other reads as its default, or else as None."""

    n = optional("Size", types.whole("N", 0, limits.COUNTED_N),
        "The paper's iteration. Alone it draws all of S_n; with --clip, the finest tiles with "
        "which S_n covers the sheet.")
    edge = Option("Size", length(limits.SHORTEST_EDGE, 10_000),
        "The length of a tile's edge. Default {}. A tile is about 4.7 edges across.", "10mm")
    tile_width = optional("Size", length(0.005, 50_000),
        "The longest distance across a tile, in place of --edge.")
    tiles = optional("Size", types.whole("COUNT", 1, limits.LINE_TILES),
        "About how many pieces the sheet comes apart into, in place of --edge.")
    fit = optional("Size", SIZE,
        "Scale all of S_n, the outline in a --clip file, or a --picture to fit this.")
    clip = optional("Size", types.sheet(SHAPES),
        "The finished sheet: 300x200mm, A3-landscape, circle:200mm, hexagon:200mm, an SVG or DXF "
        'file, a picture\'s silhouette, or a room like "walls:right 3m, up 2m, left 3m".')
    clip_layer = optional("Size", types.NAME, "Read only these layers of the --clip file: A,B.")
    clip_area = optional("Size", types.AREAS,
        "The part of the --clip file that is the sheet: its whole silhouette, or these of its "
        "areas, which are numbered from the largest.")
    clip_units = optional("Size", types.UNIT,
        "What one unit of the --clip file is, whatever the file says: mm, cm, m, in, ft, pt or px.")
    clip_gap = Option("Size", length(), "Bridge openings in the --clip file up to this wide.", "0")

    tiling = Option("Patch", types.TILING,
        "The tile: hat, turtle, A:B for Tile(a,b), hats-in-turtles or turtles-in-hats. Default {}, "
        "the paper's. --edge is the shorter edge.", "1:1")
    seed = optional("Patch", types.whole("K", 0, 2**64 - 1),
        "Another part of the tiling. The same K always gives the same part.")
    rotate = Option("Patch", types.number("DEG", -3600, 3600, "°|deg|degrees"),
        "Turn the tiling anticlockwise.", "0")
    shift_x = Option("Patch", length(-limits.LONGEST_SIDE),
        "Slide the patch to the right under the sheet.", "0")
    shift_y = Option("Patch", length(-limits.LONGEST_SIDE), "Slide it up.", "0")
    mirror = switch("Patch", "Tiles of the other hand.")

    curve = Option("Edges", types.curve(CURVES),
        f"{', '.join(CURVES)}, an SVG or DXF file of one open path, or path: and its SVG data. "
        "Default {}.", "straight")
    depth = optional("Edges", types.number("D", 0, 1000, "%"),
        "The curve's height as a share of the edge.")
    specter = switch("Edges", "Short for --curve bump.", "--spectre")

    margin = Option("Sheet", length(),
        "Keep the pattern this far inside the page. Default {} with --clip, {tray} for a tray, "
        "and {supertile} around a whole S_n.", "0", {"tray": "10mm", "supertile": "5mm"})
    border = Option("Sheet", types.choice("MODE", ("trim", "whole", "tray")),
        "trim: cut tiles at the border (default). whole: whole tiles, no frame. tray: whole "
        "tiles in a one-piece rim.", "trim")
    no_frame = switch("Sheet", "Leave the sheet's outline out.")

    min_piece = Option("Cutting", types.number("SHARE", 0, 1, "%"),
        "A trimmed piece under this share of a tile joins a neighbour. Default {}; 0 keeps all.",
        "0.15")
    min_width = Option("Cutting", length(0, 1000),
        "A piece with a neck or a long spike narrower than this joins a neighbour. Default {}, "
        "or less for small tiles; 0 with --min-piece 0.", "1mm")
    tabs = Option("Cutting", length(),
        "Leave uncut bridges of this length, so that no piece falls out.", "0")
    pieces = optional("Cutting", types.PIECES,
        "Separate closed tiles, packed on sheets of the --clip size.")
    gap = Option("Cutting", length(0.01),
        "The space between the drawn outlines of --pieces, or on --stock. Default {}.", "2mm")
    kerf = Option("Cutting", length(0, 100),
        "The beam's full width. Separate pieces and lattices grow by half of it.", "0")
    grout = Option("Cutting", length(0, 10_000),
        "Make each piece a closed outline, with a joint of this width between neighbours. "
        "Solids in their places have {solid} by default.", "0", {"solid": "0.2mm"})
    score = switch("Cutting", "Only mark the pattern, as motifs are, and cut the outline alone.")
    lattice = Option("Cutting", length(0, 10_000),
        "Keep bars of this width along the tiles' edges, with the tiles as holes.", "0")
    round = Option("Cutting", length(0, 10_000),
        "Round every corner of separate pieces, or of a lattice's holes, to this radius.", "0")
    stock = optional("Cutting", SIZE,
        "Nest the pieces on sheets of this size, or on a 3D printer's bed, a set for each colour, "
        "and plan their laying.")
    stock_margin = Option("Cutting", length(0, 10_000),
        "Keep pieces this far from the stock's edge. Default {}, or less where a part would no "
        "longer fit.", "5mm")
    grain = switch("Cutting", "Cut each piece as it will lie, or turned by 180°, as wood needs.")
    spares = Option("Cutting", types.number("SHARE", 0, 1, "%"),
        "More whole tiles of each colour and shape on --stock, rounded up: 5%.", "0")
    from_back = switch("Cutting",
        "The whole drawing as seen from behind, outline too. Numbers stay readable.")

    color = optional("Look", types.choice("SCHEME", (*COLOURINGS, MOSAIC)),
        f"Fill the tiles: {', '.join(COLOURINGS)}, or {MOSAIC} for a mosaic.", "--colour")
    color_level = optional("Look", types.whole("N", 0, limits.WINDOW_N),
        "The iteration whose clusters --color supertile shows.", "--colour-level")
    palette = Option("Look", palette_type(PALETTES),
        f"{', '.join(PALETTES)}, or colours with commas, "
        "which may have names: oak=#ecd3b0. The first is the default.",
        next(iter(PALETTES)))
    stroke = Option("Look", STROKE, "The colour of the lines. Default {}.", "black")
    stroke_width = Option("Look", length(0.001, 100),
        "The width of the lines. Default {} for line work, and {share} of an edge with --color.",
        "0.1mm", {"share": "1/25"})
    frame_stroke = Option("Look", STROKE,
        "The colour of the frame. Default: as --stroke, or {} around plain line work.", "red")
    motif = optional("Look", types.motifs(MOTIFS),
        f"Draw on each piece: {', '.join(MOTIFS)}, or an SVG file of your drawing on a blank tile.")
    motif_stroke = Option("Look", COLOUR,
        "The colour of motifs and of --score. Default {} in line work, and as --stroke over fills.",
        "blue")

    picture = optional("Picture", types.FILE,
        "A photo or other picture that covers the sheet: a print to glue on, or with --color "
        "picture a mosaic. JPEG, HEIC, PNG, WebP, AVIF, TIFF, GIF or BMP.")
    picture_crop = optional("Picture", types.CROP,
        "Use only this part of it, in percentages from the left and the top.")
    colors = optional("Picture", types.whole("N", 2, limits.PICTURE_COLOURS),
        "Choose a mosaic's palette of so many colours from the picture.", "--colours")
    dither = switch("Picture", "With a palette, spread the error among neighbours.")
    stretch_tones = switch("Picture",
        "Spread the picture's lightness over that of the --palette before matching colours.")

    bleed = Option("Print", length(0, 1000), "Carry the pattern or picture past the trim.", "0")
    crop_marks = switch("Print",
        "Mark the trim, outside the bleed. A photo puzzle gets two targets in both its files.")
    pages = optional("Print", SIZE, "Split a PDF over pages of this size, at 100%.")
    overlap = Option("Print", length(), "What --pages share. Default {}.", "10mm")
    dpi = Option("Print", types.number("N", 1, 100_000, "dpi|ppi"),
        "The resolution of a PNG. Default {}.", "150")
    icc = optional("Print", types.FILE, "Convert to this CMYK profile, and write PDF/X-4.")
    cut_contour = switch("Print",
        "One PDF for a print-and-cut machine, with the cuts in the spot colour CutContour.")

    keypoints = switch("Paper", "Add the key-point quadrilaterals.")
    outline = switch("Paper", "Draw the boundary of S_n alone.")

    machine = optional("Output", types.choice("NAME", MACHINES),
        f"Set the format and the lines as this needs them: {', '.join(MACHINES)}. "
        "hairline is for Epilog and Universal.")
    format = Option("Output", types.choices("F[,F...]", FORMATS),
        f"{', '.join(FORMATS)}. Default: the ending of -o, or {{}}.", "svg", {"print": "pdf"})
    output = optional("Output", types.OUTPUT,
        "The file or folder to write to; - is standard output. Several formats share its stem.",
        "-o")
    tolerance = Option("Output", length(limits.FINEST_TOLERANCE, 10),
        "The most that flattened curves may stray. Default {}.", "0.01mm")
    dxf_version = Option("Output", types.choice("VERSION", DXF_VERSIONS),
        f"{', '.join(DXF_VERSIONS)}. Default {{}}.", "R2000")
    dxf_arcs = switch("Output", "Write curves as arcs, which controllers run more smoothly.")
    join_paths = switch("Output",
        "Make the lines of one colour one SVG element, for software that reorders elements.")
    thickness = Option("Output", length(0.05, 10_000), "The height of solids. Default {}.", "3mm")
    magnet = optional("Output", replace(SIZE, metavar="DxH"),
        "In solids, a round pocket of this diameter and depth under each piece. For a 6 mm "
        "magnet, give 6.2x2mm.")

    dry_run = switch("Job", "Report, and write nothing.")
    json = switch("Job", "Print the report as JSON on standard output.")
    quiet = switch("Job", "Print no report and no progress.", "-q")
    # fmt: on

    def changed(self, **values: object) -> "Job":
        """A copy with these parsed values. None leaves an option out."""
        return Job({**self.values, **values})

    def given(self, name: str) -> bool:
        value = self.values.get(name)
        return value is not None and value is not False

    def chose(self, name: str) -> bool:
        """Whether the user gave it, and not the machine."""
        return name not in self.from_machine and self.given(name)

    @property
    def cutter(self) -> Machine | None:
        """The machine that --machine names."""
        return machine(self.machine) if self.machine else None

    @property
    def overruled(self) -> list[str]:
        """The switches that the machine would turn on, and that the user has turned off."""
        wanted = self.cutter.settings if self.cutter else ()
        return [name for name in wanted if self.values.get(name) is False]

    def shown(self, name: str) -> str:
        """An option's value, as a user would type it."""
        return OPTIONS[name].type.show(self.values[name])

    @property
    def formats(self) -> tuple[str, ...]:
        if self.given("format"):
            return self.format
        if ending := format_of(self.output):
            return (ending,)
        for_print = self.cut_contour or ((self.pages or self.icc) and not self.is_photo_puzzle)
        return Job.format.default_for("print") if for_print else self.format

    @property
    def has_drawing(self) -> bool:
        """Whether any format holds a drawing rather than a table."""
        return any(FORMATS[name].picture for name in self.formats)

    @property
    def has_solids(self) -> bool:
        return any(FORMATS[name].solid for name in self.formats)

    @property
    def solid(self) -> bool:
        """Whether the drawing is made for solids alone."""
        drawn = [FORMATS[name] for name in self.formats if FORMATS[name].picture]
        return bool(drawn) and all(each.solid for each in drawn)

    @property
    def separate(self) -> bool:
        """Whether each piece has an outline of its own."""
        return bool(self.pieces or self.grout or self.stock or self.solid)

    @property
    def is_marked(self) -> bool:
        """Whether anything is drawn on the material without cutting it."""
        return bool(self.motif or self.score)

    @property
    def piece_count(self) -> int | None:
        """The number of loose pieces, if one is given."""
        return self.pieces if isinstance(self.pieces, int) else None

    @property
    def filled(self) -> bool:
        """Whether colours are shown as fills, rather than by the sheet that each is cut from."""
        return bool(self.color) and (not self.stock or self.cut_contour)

    @property
    def edge_curve(self) -> str | Path:
        return "bump" if self.specter and not self.given("curve") else self.curve

    @property
    def outline_file(self) -> Path | None:
        return self.clip if isinstance(self.clip, Path) else None

    @property
    def has_tile_size(self) -> bool:
        """Whether the tiles' size is given outright."""
        return self.given("edge") or self.given("tile_width")

    @property
    def has_sheet(self) -> bool:
        """Whether there is a sheet to cover, rather than a whole S_n to draw."""
        return bool(self.clip or (self.picture and self.fit))

    @property
    def is_photo_puzzle(self) -> bool:
        """Whether a picture is printed as it is, to be glued on and cut through."""
        return bool(self.picture) and not self.color

    @property
    def has_print(self) -> bool:
        """Whether that picture is a file of its own, as it is not in a PNG or under a contour."""
        cut = {"svg", "dxf", "pdf"} & set(self.formats)
        return self.is_photo_puzzle and bool(cut) and not self.cut_contour

    @property
    def is_true_colour(self) -> bool:
        """Whether each piece has a colour of its own, rather than one of a few."""
        return self.color == MOSAIC and not self.given("palette") and not self.colors

    @property
    def pattern_bleed(self) -> float:
        """Lines that are cut through a print stop at the trim, and only the print bleeds."""
        return 0.0 if self.is_photo_puzzle or (self.cut_contour and not self.color) else self.bleed

    @property
    def trimmed(self) -> bool:
        """Whether the sheet's border cuts through tiles."""
        return self.has_sheet and self.border == "trim" and not self.pieces

    @property
    def framed(self) -> bool:
        """Whether the sheet's outline is drawn."""
        if self.score or self.lattice:
            return not self.no_frame
        unframed = self.no_frame or self.border == "whole" or self.pieces or self.pattern_bleed
        # Around separate pieces, a frame would make them the holes of one more part.
        needless = self.separate and self.border != "tray" and not self.given("frame_stroke")
        return self.has_sheet and not unframed and not needless


OPTIONS: dict[str, Option[Any]] = {
    name: each for name, each in vars(Job).items() if isinstance(each, Option)
}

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
        hint = did_you_mean(word, _NAMES) or " See --help."
        raise Refusal("unknown-option", None, "'{key}' is not an option.{hint}", key=key, hint=hint)
    return _NAMES[word]
