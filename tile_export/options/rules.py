"""Which options go together. One that would have no effect is refused, never ignored."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from ..design.colouring import MOSAIC
from ..diagnostics import Diagnostic, Length, Refusal, Remedy, diagnostic, flag, leave_out, use
from ..exporters import FORMAT_OPTIONS, FORMATS
from ..printing.marks import CROP_ROOM
from ..tiling.family import SPECTERS
from .job import Job

_FORMAT = ("format", "output")
# For any other option 0 asks for nothing, and so breaks no rule.
_MEANT_AT_ZERO = {"n", "seed", "color_level", "overlap"}
# To leave one of these out would change what is made, so that is never advised for another's sake.
_ESSENTIAL = {"clip", "fit", "n", "picture", "output", "format"}


@dataclass(frozen=True)
class Rule:
    """Refuses `option` when it is given and `broken` holds, which depends on the `causes`."""

    option: str
    causes: tuple[str, ...]
    broken: Callable[[Job], object]
    #: The rest of a sentence that opens with the option, as in a `Diagnostic`'s text.
    reason: str
    #: Besides leaving out the option or one of its causes.
    remedies: tuple[Remedy, ...] = ()

    @property
    def message(self) -> Diagnostic:
        return diagnostic("does-not-apply", self.option, f"{_named(self.option)} {self.reason}")

    def refusal(self, job: Job) -> Refusal:
        without = [
            leave_out(cause)
            for cause in self.causes
            if cause not in _ESSENTIAL and not self.broken(job.changed(**{cause: None}))
        ]
        remedies = (*self.remedies, leave_out(self.option), *without)
        return Refusal.of(replace(self.message, remedies=remedies))


def _named(option: str) -> str:
    return f"{{{flag(option)}}}"


def _each(
    options: str,
    causes: tuple[str, ...],
    broken: Callable[[Job], object],
    reason: str,
    *remedies: Remedy,
) -> list[Rule]:
    return [Rule(option, causes, broken, reason, remedies) for option in options.split()]


def _need(other: str, options: str) -> list[Rule]:
    return _each(options, (other,), lambda job: not job.given(other), f"needs {_named(other)}.")


def _need_a_sheet(options: str) -> list[Rule]:
    causes = ("clip", "picture", "fit")
    return _each(options, causes, lambda job: not job.has_sheet, "needs {--clip}.")


def _excludes(other: str, options: str, why: str) -> list[Rule]:
    reason = f"does not go with {_named(other)}: {why}."
    return _each(options, (other,), lambda job: job.values.get(other), reason)


def _not_in(name: str, options: str, why: str) -> list[Rule]:
    reason = f"does not go with {{--format {name}}}: {why}."
    return _each(options, _FORMAT, lambda job: name in job.formats, reason)


def _unless_puzzle(rules: Iterable[Rule]) -> Iterator[Rule]:
    """Waive rules for a photo puzzle, whose print takes these options in place of its cuts."""

    def eased(rule: Rule) -> Rule:
        causes = (*rule.causes, "picture", "color")
        return replace(
            rule, causes=causes, broken=lambda job: not job.is_photo_puzzle and rule.broken(job)
        )

    return map(eased, rules)


def _only_in_its_formats(option: str) -> Rule:
    names = [name for name, spec in FORMATS.items() if option in spec.options]
    reason = f"applies only to {' and '.join(map(str.upper, names))}."
    remedies = (use(format=names[0]),)
    return Rule(option, _FORMAT, lambda job: not set(names) & set(job.formats), reason, remedies)


def _could_be_framed(job: Job) -> bool:
    framed = job.changed(frame_stroke=job.frame_stroke).framed
    return framed and (not job.stock or job.border == "tray")


_FOR_LINES = "does not go with {--color}: it is for line work."
_NO_DRAWING = "changes a drawing, and this {--format} holds none."
_SIZES_TILES = "each sets the size of the tiles"
_FLAT = (
    "kerf tabs stroke stroke_width frame_stroke no_frame bleed crop_marks keypoints outline "
    "from_back machine motif_stroke score"
)
_DRAWN = (
    "curve specter no_frame min_piece tabs stroke stroke_width frame_stroke keypoints tolerance "
    "min_width motif grout machine score lattice round"
)
# fmt: off
RULES = [
    Rule("specter", ("curve",), lambda job: job.edge_curve != "bump",
         "is short for {--curve bump}, and does not go with another curve."),
    *_excludes("clip", "keypoints outline", "it is for a whole supertile"),
    Rule("fit", ("clip",), lambda job: job.clip and not job.outline_file,
         "scales a whole supertile or an outline file, and this {--clip} has its size."),
    Rule("fit", ("edge", "tile_width", "clip", "picture"),
         lambda job: job.has_tile_size and not job.has_sheet,
         f"does not go with {{--edge}} or {{--tile-width}}: {_SIZES_TILES}."),
    Rule("fit", ("n", "clip", "picture"), lambda job: job.n is None and not job.has_sheet,
         "needs {--n}, a {--picture}, or an outline file as {--clip}."),
    *_excludes("edge", "tile_width tiles", _SIZES_TILES),
    *_excludes("tile_width", "tiles", _SIZES_TILES),
    *_excludes("pieces", "tiles", "that gives their number"),
    *_need_a_sheet("tiles"),
    *_each("clip_layer clip_area clip_gap", ("clip",), lambda job: not job.outline_file,
           "needs a file as {--clip}."),
    Rule("clip_units", ("clip",), lambda job: not job.outline_file,
         "needs a file as {--clip}. Write a size or a wall with its own unit, as in 12x20in or "
         "right 98in: a bare number is in mm."),
    *_excludes("fit", "clip_units", "each sets the size of the drawing"),
    Rule("depth", ("curve", "specter"), lambda job: job.edge_curve == "straight",
         "needs a curved edge, from {--curve}."),
    Rule("seed", ("clip", "color"), lambda job: not job.has_sheet and job.color != "random",
         "picks a part of the tiling for a sheet, and so needs {--clip}."),
    *_need_a_sheet("border no_frame pieces bleed shift_x shift_y"),
    *_excludes("picture", "pieces keypoints outline", "it needs a sheet that tiles cover"),
    *_need("picture", "picture_crop"),
    Rule("color", ("picture",), lambda job: job.color == MOSAIC and not job.picture,
         "picture needs a {--picture}."),
    Rule("color", ("picture",), lambda job: job.color != MOSAIC and job.picture,
         "would hide the {--picture}.", (use(color=MOSAIC),)),
    Rule("colors", ("color",), lambda job: job.color != MOSAIC, "needs {--color picture}.",
         (use(color=MOSAIC),)),
    *_excludes("palette", "colors", "that gives the colours"),
    Rule("stretch_tones", ("color", "palette"),
         lambda job: job.color != MOSAIC or not job.given("palette"),
         "needs {--color picture} with a {--palette}."),
    Rule("dither", ("color", "palette", "colors"),
         lambda job: job.color != MOSAIC or job.is_true_colour,
         "needs {--color picture}, with {--colors} or {--palette}."),
    Rule("color", (*_FORMAT, "stock", "palette", "colors"),
         lambda job: job.is_true_colour and (job.stock or job.has_solids or "dxf" in job.formats),
         "picture gives every piece a colour of its own, and stock, DXF and solids need a few "
         "materials, from {--colors} or a {--palette}.", (use(colors=5),)),
    Rule("picture", (*_FORMAT, "color"),
         lambda job: job.is_photo_puzzle and (job.has_solids or not job.has_drawing),
         "makes a print to go with flat cuts, and this {--format} has none.",
         (use(format="svg"), use(color=MOSAIC, colors=4))),
    *_excludes("score", "lattice pieces grout stock tabs color min_piece min_width outline",
               "that makes one piece, with the pattern marked on it"),
    *_unless_puzzle(_excludes("score", "bleed", "the pattern is marked on the piece alone")),
    *_excludes("lattice", "grout stock tabs color min_piece min_width outline bleed motif picture "
               "magnet", "that keeps the bars between the tiles, and no tile"),
    Rule("kerf", ("pieces", "grout", "stock", "lattice"),
         lambda job: not job.separate and not job.lattice,
         "needs {--pieces}, {--grout}, {--stock} or {--lattice}: a line that two tiles share takes "
         "half a kerf from each, so it cannot be moved to spare either."),
    Rule("round", ("pieces", "grout", "stock", "lattice", *_FORMAT),
         lambda job: not job.separate and not job.lattice,
         "needs {--pieces}, {--grout}, {--stock} or {--lattice}: pieces that share their lines "
         "share their corners too."),
    Rule("gap", ("pieces", "stock"), lambda job: not job.pieces and not job.stock,
         "needs {--pieces} or {--stock}."),
    *_excludes("pieces", "stock", "{--clip} is then the stock"),
    *_unless_puzzle(_excludes("stock", "bleed crop_marks", "its sheets are for cutting")),
    *_excludes("stock", "pages keypoints", "its sheets are for cutting"),
    *_need("stock", "stock_margin spares"),
    Rule("spares", ("picture", "color"), lambda job: job.is_photo_puzzle,
         "does not go with a photo puzzle: no piece can stand in for another."),
    Rule("grain", ("pieces", "stock"), lambda job: not job.pieces and not job.stock,
         "needs {--pieces} or {--stock}: pieces that are cut in their places keep the grain."),
    Rule("stock_margin", ("crop_marks",),
         lambda job: job.crop_marks and job.stock_margin < CROP_ROOM,
         "leaves no room for the targets of {--crop-marks}.",
         (use(stock_margin=Length(CROP_ROOM)),)),
    *_excludes("outline", "grout stock motif", "there are no pieces"),
    Rule("motif_stroke", ("motif", "score"), lambda job: not job.is_marked,
         "needs {--motif} or {--score}."),
    Rule("motif_stroke", ("motif", "color"),
         lambda job: job.filled and all(isinstance(each, Path) for each in job.motif or ()),
         "has nothing to colour: over fills, your drawing keeps its own colours."),
    *_each(_FLAT, _FORMAT, lambda job: job.has_solids,
           "does not go with STL or 3MF: it is for flat drawings."),
    Rule("color", (*_FORMAT, "stock"),
         lambda job: "stl" in job.formats and "3mf" not in job.formats and not job.stock,
         "does not go with STL, which has no colours, unless {--stock} gives a plate of each.",
         (use(format="3mf"),)),
    *_excludes("pieces", "n seed rotate shift_x shift_y border color bleed crop_marks pages",
               "loose pieces are single tiles, not a tiling"),
    Rule("min_piece", ("clip", "border", "pieces"), lambda job: not job.trimmed,
         "applies only where tiles are trimmed: to a {--clip} with {--border trim}."),
    *_excludes("color", "outline", "it is for line work"),
    Rule("tabs", ("color", "stock", "cut_contour"),
         lambda job: job.filled and not job.cut_contour, _FOR_LINES),
    Rule("join_paths", ("color", "stock"), lambda job: job.filled, _FOR_LINES),
    *_each("min_piece min_width", ("color", "grout", "stock", "cut_contour", *_FORMAT),
           lambda job: job.color and not job.separate and not job.cut_contour, _FOR_LINES),
    *_excludes("outline", "tabs min_width", "there are no pieces to hold"),
    *_need("color", "palette"),
    Rule("color_level", ("color",), lambda job: job.color != "supertile",
         "needs {--color supertile}.", (use(color="supertile"),)),
    Rule("stroke", ("color", "stock"), lambda job: job.stroke == "none" and not job.filled,
         "none would leave line work blank.", (use(stroke="black"),)),
    Rule("stroke_width", ("stroke",),
         lambda job: job.stroke == "none" and job.values.get("frame_stroke") in (None, "none"),
         "does not go with {--stroke none}."),
    Rule("bleed", ("border", "margin", "picture", "color", "cut_contour"),
         lambda job: job.pattern_bleed and (not job.trimmed or job.margin),
         "needs a pattern that reaches the trim, with no {--margin} or {--border}."),
    *_unless_puzzle(_excludes("pages", "bleed crop_marks", "split pages have marks of their own")),
    *_excludes("cut_contour", "pages from_back keypoints", "the machine cuts what it has printed"),
    *_each("stroke frame_stroke", ("cut_contour", "color"),
           lambda job: job.cut_contour and not job.filled,
           "has nothing to colour: the cuts of {--cut-contour} are not printed."),
    *_need("pages", "overlap"),
    *_unless_puzzle(_each("pages", _FORMAT, lambda job: job.formats != ("pdf",),
                          "makes one PDF of many pages, and no other format.", use(format="pdf"))),
    Rule("pages", ("picture", *_FORMAT), lambda job: job.is_photo_puzzle and not job.has_print,
         "splits a puzzle's print, and a PNG comes with none.", (use(format="svg"),)),
    *_unless_puzzle(_not_in("dxf", "bleed crop_marks", "a cutter would cut it")),
    *_not_in("csv", "pieces stock outline bleed crop_marks from_back",
             "it lists the tiles of a patch"),
    Rule("color", _FORMAT, lambda job: job.formats == ("mat",), _NO_DRAWING),
    *_not_in("mat", "clip stock edge tile_width fit rotate margin outline crop_marks from_back",
             "it holds the paper's supertile in the paper's frame and units"),
    Rule("tiling", _FORMAT, lambda job: "mat" in job.formats and job.tiling is not SPECTERS,
         "does not go with {--format mat}: it holds the paper's tiling.", (use(format="csv"),)),
    Rule("mirror", _FORMAT, lambda job: "mat" in job.formats and (job.n or 0) % 2 == 0,
         "does not go with {--format mat} at an even n: it holds the paper's hand."),
    *_each(_DRAWN, _FORMAT, lambda job: not job.has_drawing, _NO_DRAWING, use(format="svg")),
    Rule("frame_stroke", ("clip", "no_frame", "border", "pieces", "bleed", "stock"),
         lambda job: job.frame_stroke != "none" and not _could_be_framed(job),
         "colours the frame, and this drawing has none."),
    *map(_only_in_its_formats, sorted(FORMAT_OPTIONS - {"icc", "cut_contour"})),
    Rule("cut_contour", _FORMAT, lambda job: job.formats != ("pdf",),
         "makes one PDF of the print and the cuts, and no other format.", (use(format="pdf"),)),
    Rule("icc", (*_FORMAT, "picture"), lambda job: "pdf" not in job.formats and not job.has_print,
         "applies only to PDF.", (use(format="pdf"),)),
    Rule("stroke_width", (*_FORMAT, "dxf_version"),
         lambda job: job.formats == ("dxf",) and job.dxf_version == "R12",
         "cannot be stored in an R12 DXF."),
    Rule("stroke", (*_FORMAT, "color"),
         lambda job: job.formats == ("dxf",) and job.color and job.stroke != "none"
         and not job.framed,
         "has nothing to colour: in a DXF, each tile's line has its {--color}."),
    Rule("json", ("output",), lambda job: job.output in ("-", "/dev/stdout") and not job.dry_run,
         "and -o - both want standard output. Write to a file instead."),
]
# fmt: on


def broken_rules(job: Job) -> Iterator[Rule]:
    for rule in RULES:
        at_zero = rule.option in _MEANT_AT_ZERO and job.given(rule.option)
        if (at_zero or job.values.get(rule.option)) and rule.broken(job):
            yield rule


def broken_rule(job: Job) -> Rule | None:
    return next(broken_rules(job), None)
