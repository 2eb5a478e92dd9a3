"""A preset for each thing that people make. It shows a few settings, and folds the rest away."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..design.colouring import MOSAIC
from ..options.job import Job


@dataclass(frozen=True)
class Preset:
    """Settings are written as in an address, and lists of options with spaces."""

    title: str
    caption: str
    #: The settings that it opens with, and those that differ for visitors who use inches.
    start: str
    in_inches: str
    #: The settings of its picture in the chooser.
    thumbnail: str
    #: The options that it shows, in order. One with a ? stays folded away until it is in use.
    fields: str
    #: Its own label and hints for any option, as in `labels`.
    words: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    #: What changes in `start` when there is a photo.
    with_photo: str = "color=none"
    #: Options that stay inactive when they are carried over from another preset.
    without: str = ""
    #: An outline is carried over only between presets that have this.
    shares_outline: bool = False
    #: Buttons that set several settings at once, where an empty value clears one. A button
    #: shows as pressed by whether the options in `variant_keys` are given.
    variants: Mapping[str, str] = field(default_factory=dict)
    variant_keys: str = ""


_MOSAIC = "Photo for a mosaic", "Zoom in on a face, so that it gets many tiles."
_ENGRAVING = "Engraving", "Marked on each piece, and not cut through."
_BED = "Bed", "Your printer's: 220x220mm."
_VENEERS = "maple=%23ecd9b4,oak=%23c99a5b,cherry=%23965434,walnut=%2345291b"

# fmt: off
PRESETS = {
    "puzzle": Preset(
        "Puzzle", "Plain, or of your photo",
        start="clip=280x200&tiles=48&curve=jigsaw",
        in_inches="clip=10x8in",
        thumbnail="template=photo-puzzle&tiles=9&stroke-width=1.5&lines=1",
        fields="clip tiles picture ?bleed ?crop_marks curve depth border tiling seed motif",
        words={"motif": _ENGRAVING,
               "bleed": ("Bleed", "The print runs this far past the cut."),
               "crop_marks": ("Targets", "Two marks in both files, to line them up by.")},
        shares_outline=True,
    ),
    "panel": Preset(
        "Panel", "A coaster, lid or table top",
        start="clip=300x200&tile-width=30&curve=bump&score=true",
        in_inches="clip=12x8in&tile-width=1.25in",
        thumbnail="clip=circle:100&edge=8&curve=bump&color=random&palette=%23e2c79b"
                  "&stroke=%23805a30&stroke-width=1.2",
        fields="clip tile_width curve depth tiling margin ?tabs seed motif",
        words={"motif": _ENGRAVING},
        shares_outline=True,
        variants={"Scored, in one piece": "score=true", "Cut apart": "score="},
        variant_keys="score",
    ),
    "screen": Preset(
        "Screen", "A lattice, lamp or trivet",
        start="clip=400x300&tile-width=60&curve=bump&lattice=3&margin=12&kerf=0.2",
        in_inches="clip=16x12in&tile-width=2.5in&lattice=1/8in&margin=1/2in",
        thumbnail="clip=100x100&tile-width=55&curve=bump&lattice=6&margin=8",
        fields="clip lattice margin tile_width curve depth tiling round kerf seed",
        words={"lattice": ("Bars", "Their width. The tiles are the holes."),
               "margin": ("Rim", "Solid, and at least one bar wide.")},
        without="picture",
        shares_outline=True,
    ),
    "tiles": Preset(
        "Loose tiles", "For a class or a table",
        start="pieces=30&tile-width=45&clip=300x200&margin=5",
        in_inches="tile-width=1.75in&clip=12x8in&margin=1/4in",
        thumbnail="pieces=fill&tile-width=40&clip=95x90&gap=4",
        fields="pieces tile_width clip tiling curve depth kerf round motif",
        words={"pieces": ("Number of tiles", "A number, or fill for one full sheet."),
               "clip": ("Sheet size", "Such as 12x20in, or an offcut's outline."),
               "motif": _ENGRAVING},
        without="picture",
    ),
    "poster": Preset(
        "Poster, mosaic", "On paper, or in veneer",
        start="clip=A2&tile-width=45&curve=bump&color=orientation&format=pdf",
        in_inches="clip=18x24in&tile-width=1.75in",
        thumbnail="clip=80x100&edge=6&curve=bump&color=map&stroke=none",
        fields="clip picture tile_width ?stock color palette ?stretch_tones bleed crop_marks "
               "tiling curve pages",
        words={"clip": ("Size", "When finished: A1 or 60x80cm.", "When finished: 24x36in."),
               "stock": ("Veneer sheets", "The size that you cut from: A4.",
                         "The size that you cut from: 12x8in."),
               "picture": _MOSAIC},
        with_photo="color=picture&tile-width=12&stroke=none",
        without="machine",
        variants={"Printed": "stock=&palette=&stretch-tones=&motif=&from-back=&min-piece="
                             "&format=pdf",
                  "Cut from veneer": f"stock=A4&palette={_VENEERS}&stretch-tones=true"
                                     "&tile-width=20mm&curve=straight&format=svg"
                                     # Hundreds of border pieces need numbers, on their backs.
                                     "&motif=numbers&from-back=true&min-piece=0.3"},
        variant_keys="stock",
    ),
    "floor": Preset(
        "Floor", "Tiles, and a plan to lay them",
        start="template=floor&clip=3x2m&spares=5%25",
        in_inches="clip=10x7ft&tile-width=6in&grout=1/8in&min-width=3/8in&stock=24x16in",
        thumbnail="template=floor&clip=520x480&motif=none&grout=8",
        fields="clip tile_width stock grout color palette ?stretch_tones tiling min_width spares "
               "grain from_back",
        words={"clip": ("Room", "Such as 3x2m, or its walls, or its plan as a file.",
                        "Such as 10x7ft, or its walls, or its plan as a file."),
               "stock": ("Sheet size", "What your machine takes: 600x400mm.",
                         "What your machine takes: 24x16in."),
               "palette": ("Materials", "Names go on the files and the plan."),
               "grout": ("Joint", "The gap between tiles."), "picture": _MOSAIC},
        with_photo="color=picture&palette=none&colors=4&min-width=none",
    ),
    "print": Preset(
        "3D print", "Solid tiles in a tray",
        start="clip=150x120&tile-width=30&border=tray&margin=4&grout=0.3&thickness=4"
              "&stock=220x220&format=3mf",
        in_inches="clip=6x5in&tile-width=1.25in",
        thumbnail="clip=90x80&tile-width=28&border=tray&margin=4&color=map&grout=1&thickness=6"
                  "&stock=300x300&format=3mf",
        fields="tiling tile_width stock clip border thickness curve grout color motif magnet",
        words={"stock": _BED, "clip": ("Size of the set", "Put together, with its tray."),
               "grout": ("Play", "The gap between neighbours."),
               "motif": ("Grooves", "In the top of each piece: arcs, dot or numbers."),
               "stock_margin": ("Bed margin", "Kept free around the bed."), "picture": _MOSAIC},
        with_photo="color=picture&colors=4",
    ),
    "cutter": Preset(
        "Cookie cutter", "To 3D print, for dough or clay",
        start="template=cookie-cutter&clip=180x180",
        in_inches="tile-width=3in&clip=7x7in",
        thumbnail="template=cookie-cutter&clip=90x90&lattice=2",
        fields="tile_width tiling curve depth thickness lattice clip",
        words={"tile_width": ("Across", "The cookie's longest measure."),
               "thickness": ("Height", "Of the wall."), "clip": _BED,
               "lattice": ("Wall", "Its thickness. Cookies fit together with this much play."),
               "pieces": ("Number of cutters", "A tiling of two shapes needs one for each.")},
        without="picture clip",
    ),
    "figure": Preset(
        "Figure", "A supertile from the paper",
        start="n=3&fit=A4-landscape&stroke-width=0.3mm",
        in_inches="fit=letter-landscape",
        thumbnail="n=2&color=mystic&keypoints=true",
        fields="n tiling curve color fit stroke_width mirror",
        words={"fit": ("Fit on", "A page, such as A4.", "A page, such as letter."),
               "stroke_width": ("Line width", "As it will be printed.")},
        without="clip picture machine",
        variants={"Tiles": "keypoints=&outline=", "Key points": "keypoints=true&outline=",
                  "Outline": "keypoints=&outline=true&color="},
        variant_keys="keypoints outline",
    ),
}
# fmt: on


def preset_named(name: str | None) -> Preset:
    return PRESETS.get(name or "", PRESETS["panel"])


def preset_for(job: Job) -> str:
    """The preset that suits a link, a job file or a command that names none."""
    signs = {
        "figure": job.n is not None and not job.has_sheet,
        "cutter": job.lattice and job.pieces and job.solid,
        "screen": job.lattice,
        "print": job.solid,
        "tiles": job.pieces,
        "panel": job.score,
        "puzzle": job.is_photo_puzzle,
        "floor": job.stock and job.edge_curve != "jigsaw" and (job.grout or job.color != MOSAIC),
        "poster": job.color or job.pages or job.bleed,
    }
    plain = "puzzle" if job.tiles or job.border == "tray" or job.curve == "jigsaw" else "panel"
    return next((name for name, sign in signs.items() if sign), plain)
