"""The page's words for options and their values. Any other option has its name and its help."""

from ..exporters import FORMATS
from ..options.job import OPTIONS
from ..options.machines import MACHINES, machine
from .presets import PRESETS

# fmt: off
#: A label, a hint of one line, and perhaps another hint for inches.
_WORDS: dict[str, tuple[str, ...]] = {
    "n": ("Iteration", "0 is one tile. Each step has about eight times as many."),
    "edge": ("Edge length", "A tile is about 4.7 edges across."),
    "tile_width": ("Tile width", "The longest distance across one."),
    "tiles": ("Pieces", "About how many."),
    "fit": ("Scale to fit", "The box for a supertile, a drawing or a photo."),
    "clip": ("Size", "Such as A4 or 30x20cm.", "Such as letter or 12x8in."),
    "clip_layer": ("Layer of the drawing", "Read only this one."),
    "clip_area": ("Areas of the drawing", "Their numbers, or outer for the whole silhouette."),
    "clip_units": ("Unit of the drawing", "Whatever the file says."),
    "clip_gap": ("Bridge gaps", "Close the drawing's openings up to this wide."),
    "tiling": ("Tile", "Or type the two edge lengths of any Tile(a,b)."),
    "seed": ("Part of the pattern", "The same number always gives the same part."),
    "shift_x": ("Slide right", "Or drag the pattern in the picture."),
    "shift_y": ("Slide up", "Less than 0 slides it down."),
    "curve": ("Edges", "Or drop a drawing of one open line."),
    "specter": ("Specter", "The same as bump edges."),
    "depth": ("Depth", "The curve's height, as a share of the edge."),
    "margin": ("Margin", "Left plain around the pattern."),
    "border": ("Border", "What becomes of the tiles at the outline."),
    "min_piece": ("Smallest piece", "As a share of a tile. A smaller one joins a neighbour."),
    "min_width": ("Narrowest neck", "A piece that is narrower somewhere joins a neighbour."),
    "tabs": ("Tabs", "Uncut bridges, so that no piece falls out."),
    "pieces": ("Loose tiles", "Separate whole tiles: a number, or fill for one sheet."),
    "grout": ("Joint", "A gap between neighbours, each with its own outline."),
    "score": ("Score the pattern", "Only mark it, and cut the outline alone."),
    "lattice": ("Bars", "Keep bars this wide, with the tiles as holes."),
    "round": ("Round corners", "The radius, for a router's bit or for small hands."),
    "kerf": ("Kerf", "The beam's width. Each piece grows to allow for it."),
    "stock": ("Stock sheets", "Nest the pieces on sheets of this size."),
    "stock_margin": ("Stock margin", "Kept free around each sheet."),
    "grain": ("Keep the grain", "Each piece is cut as it will lie."),
    "spares": ("Spares", "More whole tiles of each kind: 5%."),
    "from_back": ("Cut from the back", "Mirrored, with the numbers on the back."),
    "color": ("Colouring", "Which tile takes which colour."),
    "color_level": ("Cluster level", "The iteration whose clusters are coloured."),
    "palette": ("Colours", "Names go on layers and in the report."),
    "stroke": ("Line colour", "A name, a code like #e63946, or none."),
    "stroke_width": ("Line width", "A laser takes no notice, unless it prints its cuts."),
    "frame_stroke": ("Frame colour", "A colour of its own keeps the outline last."),
    "motif": ("Motif", "Drawn on each piece."),
    "motif_stroke": ("Motif colour", "Set this one to mark, and not to cut."),
    "picture": ("Photo", "It comes as a print to glue on before cutting."),
    "picture_crop": ("Part of the photo", "Left, top, right and bottom, in percent. Or drag it."),
    "colors": ("Colours from the photo", "How many to choose, in place of your own."),
    "dither": ("Dither", "Mix neighbouring tiles for the tones in between."),
    "stretch_tones": ("Stretch tones", "Use all your colours, however dark or light the photo."),
    "bleed": ("Bleed", "Print shops usually ask for 3 mm.", "Print shops usually ask for 1/8 in."),
    "crop_marks": ("Crop marks", "They show where to trim."),
    "pages": ("Split over pages", "For a home printer: A4 or letter."),
    "overlap": ("Overlap", "What neighbouring pages share."),
    "gap": ("Gap", "Between loose or nested pieces."),
    "dpi": ("Resolution", "Of a PNG, in dots an inch."),
    "icc": ("Press profile", "Convert to this CMYK profile, and write PDF/X-4."),
    "thickness": ("Thickness", "The height of the tiles."),
    "magnet": ("Magnet", "A pocket's diameter and depth: 6.2x2mm for a 6 mm magnet.",
               "A pocket's diameter and depth: 0.26 x 1/16 in for a 1/4 in magnet."),
    "keypoints": ("Key points", "The four points by which supertiles are laid."),
    "outline": ("Outline alone", "The boundary of the supertile, without its tiles."),
    "machine": ("Machine", "Sets the format and the lines, not the design."),
    "format": ("Format", "Several files come as one ZIP."),
    "dxf_version": ("DXF version", "R12 is for old controllers."),
    "dxf_arcs": ("DXF arcs", "Controllers run arcs more smoothly than short lines."),
}
_VALUES = {
    "tiling": {"1:1": "Tile(1,1)"},
    "border": {"trim": "Cut through them", "whole": "Whole tiles only", "tray": "In a tray"},
    "color": {"": "none", "picture": "photo", "orientation": "by turn", "supertile": "clusters"},
    "machine": {"": "Any", **{name: machine(name).title for name in MACHINES}},
    "format": {name: name.upper() for name in FORMATS},
}
# fmt: on
GROUPS = {"Patch": "Pattern", "Paper": "Figures from the paper", "Picture": "Photo"}


def words(name: str, preset: str = "") -> tuple[str, str, str]:
    """An option's label, its hint, and its hint for visitors who measure in inches."""
    own = PRESETS[preset].words if preset in PRESETS else {}
    plain = name.replace("_", " ").capitalize(), OPTIONS[name].help if name in OPTIONS else ""
    title, *hints = own.get(name) or _WORDS.get(name) or plain
    return title, hints[0], hints[-1]


def label(name: str, preset: str = "") -> str:
    return words(name, preset)[0]


def value_label(name: str, value: str) -> str:
    return _VALUES.get(name, {}).get(value, value or "none")
