"""A preset for each thing that people make. It shows a few settings, and folds the rest away."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..options.job import Job


@dataclass(frozen=True)
class Preset:
    title: str
    sentence: str
    #: The settings that it opens with, and those of its picture, as in an address.
    start: str
    picture: str
    #: Its own settings, in order.
    fields: str
    #: Its own label and hint for any setting.
    words: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    #: What changes in `start` when there is a photo.
    with_photo: str = "color=none"
    #: SettingTexts that rest when they come along from another preset.
    without: str = ""
    #: Buttons that set several settings at once. An empty value clears one.
    shortcuts: Mapping[str, str] = field(default_factory=dict)


#: These make a preset what it is, or mean something else in each, so they never come along.
DEFINING = {"format", "stock", "grout", "pieces", "n", "outline", "keypoints"}

_MOSAIC = "Photo for a mosaic", "Each tile takes the colour under it."
_ENGRAVING = "Engraving", "Marked on each piece, and not cut through."

# fmt: off
PRESETS = {
    "puzzle": Preset(
        "Puzzle", "A jigsaw in any outline, plain or with your photo on it.",
        start="clip=280x200&tiles=48&curve=jigsaw",
        picture="template=photo-puzzle&tiles=9&stroke-width=1.5",
        fields="clip tiles picture curve depth border tiling seed motif",
        words={"clip": ("Size or outline", "Such as A4 or 30x20cm, or drop a drawing."),
               "motif": _ENGRAVING},
    ),
    "panel": Preset(
        "Panel", "One sheet, cut or engraved with the pattern.",
        start="clip=300x200&curve=bump",
        picture="clip=circle:100&edge=8&curve=bump&motif=arcs",
        fields="clip tile_width curve depth tiling margin tabs seed motif",
        words={"clip": ("Size or outline", "Such as A4 or 30x20cm, or drop a drawing."),
               "motif": _ENGRAVING},
    ),
    "tiles": Preset(
        "Loose tiles", "Separate whole tiles, for a classroom or a table.",
        start="pieces=30&tile-width=45&clip=300x200&margin=5",
        picture="pieces=fill&tile-width=40&clip=110x90&gap=4",
        fields="pieces tile_width clip tiling curve depth kerf motif",
        words={"pieces": ("Number of tiles", "A number, or fill for one full sheet."),
               "clip": ("Sheet size", "Such as 12x20in, or drop an offcut's outline."),
               "motif": _ENGRAVING},
        without="picture tiles",
    ),
    "poster": Preset(
        "Poster", "A print in your own colours, or a mosaic of a photo.",
        start="clip=A2&tile-width=45&curve=bump&color=orientation&format=pdf",
        picture="clip=70x100&edge=5&curve=bump&color=map&stroke=none",
        fields="clip tile_width color palette bleed crop_marks picture tiling curve pages",
        words={"clip": ("Paper size", "After trimming: A1, A2-landscape, 24x36in."),
               "picture": _MOSAIC},
        with_photo="color=picture&tile-width=12&stroke=none",
        without="machine",
    ),
    "floor": Preset(
        "Floor", "Tiles for a room: the sheets to cut, and a plan to lay them by.",
        start="template=floor&clip=3x2m&spares=5%25",
        picture="template=floor&clip=600x480&motif=none&grout=8",
        fields="clip tile_width stock grout color palette tiling spares grain from_back",
        words={"clip": ("Room", "Such as 3x2m, or drop its plan as DXF or SVG."),
               "stock": ("Sheet size", "What your machine takes: 600x400mm."),
               "palette": ("Materials", "Names go on the files and the plan."),
               "grout": ("Joint", "The gap between tiles."), "picture": _MOSAIC},
        with_photo="color=picture&palette=none&colors=4",
    ),
    "print": Preset(
        "3D print", "A set of solid tiles, with a tray to keep them in.",
        start="clip=150x120&tile-width=30&border=tray&margin=4&grout=0.3&thickness=4"
              "&stock=220x220&format=3mf",
        picture="clip=100x80&tile-width=28&border=tray&margin=4&color=map&grout=1&stock=300x300"
                "&format=3mf",
        fields="tiling tile_width stock clip border thickness curve grout color",
        words={"stock": ("Bed", "Your printer's: 220x220mm."),
               "clip": ("Size of the set", "Put together, with its tray."),
               "grout": ("Play", "The gap between neighbours."),
               "stock_margin": ("Bed margin", "Kept free around the bed."), "picture": _MOSAIC},
        with_photo="color=picture&colors=4",
    ),
    "figure": Preset(
        "Figure", "A supertile from the paper, with its key points or its outline.",
        start="n=3",
        picture="n=2&color=mystic&keypoints=true",
        fields="n tiling curve color fit mirror",
        words={"fit": ("Fit on", "A page, such as A4.")},
        without="clip fit picture tiles tile_width edge",
        shortcuts={"Tiles": "keypoints=&outline=", "Key points": "keypoints=true&outline=",
                   "Outline": "keypoints=&outline=true&color="},
    ),
}
# fmt: on


def preset_for(job: Job) -> str:
    """For a link, a job file or a command that does not say."""
    signs = {
        "figure": job.n is not None and not job.has_sheet,
        "print": job.solid,
        "tiles": job.pieces,
        "puzzle": job.is_photo_puzzle,
        "floor": job.stock and job.edge_curve != "jigsaw",
        "poster": job.color or job.pages or job.bleed,
    }
    plain = "puzzle" if job.tiles or job.border == "tray" or job.curve == "jigsaw" else "panel"
    return next((name for name, sign in signs.items() if sign), plain)
