"""What to do in a cutter's program, and warnings where it would not do what the user expects."""

from collections.abc import Iterator, Mapping

from ..design.layout import Clip, Layout
from ..diagnostics import Diagnostic, Dimensions, Length, diagnostic, flag, leave_out, use
from ..geometry.colour import as_hex
from ..geometry.polygons import count_holes
from ..options.job import OPTIONS, Job
from ..options.machines import Machine
from ..products.flat import PageStyle
from .products import Products

_TABS = 0.3
_FOR_ANY_CUTTER = {
    "marks": "Set {marks} to mark, with too little power to cut through.",
    "cuts": "Check the size, set {cuts} to cut, and switch off any reordering of the paths.",
    "several-colours": "Run the colours in this order: {order}.",
}


def _colour_name(colour: str) -> str:
    import webcolors

    try:
        return str(webcolors.hex_to_name(as_hex(colour)))
    except ValueError:
        return as_hex(colour)


def _cut_colours(job: Job, clip: Clip | None, style: PageStyle) -> list[str]:
    """The names of the colours that are cut, in their order."""
    if job.color and job.formats == ("dxf",):
        return ["the material's layer"]
    has_holes = job.lattice or (clip and style.frame_pen and count_holes(clip.frame))
    between_tiles = None if job.score or job.lattice else style.pen
    pens = [style.hole_pen if has_holes else None, between_tiles, style.frame_pen]
    return list(dict.fromkeys(_colour_name(pen.stroke) for pen in pens if pen and pen.stroke))


def colour_advice(
    job: Job, products: Products, texts: Mapping[str, str] = _FOR_ANY_CUTTER
) -> Iterator[Diagnostic]:
    """The texts whose case applies, with the job's colours in them."""
    cuts = _cut_colours(job, products.design.layout.clip, products.style)
    marks = [_colour_name(job.motif_stroke)] if job.is_marked else []
    order = marks + cuts
    applies = {"cuts": cuts, "marks": marks, "several-colours": len(order) > 1}
    colours = {"marks": "".join(marks), "cuts": " and ".join(cuts), "order": ", ".join(order)}
    for case, text in texts.items():
        if applies[case]:
            yield diagnostic(f"machine-{case}", "machine", text, **colours)


def machine_advice(job: Job, products: Products) -> Iterator[Diagnostic]:
    """What to do in the machine's program."""
    cutter, edge = job.cutter, products.design.layout.shape.edge
    if not cutter or job.filled or job.cut_contour:
        return
    if job.separate and products.arrangement.turned:
        text = "Lay each sheet with its long side across, as the file has it."
        yield diagnostic("turn-sheet", "machine", text)
    yield from colour_advice(job, products, cutter.advice)
    if job.is_photo_puzzle and job.crop_marks:
        text = "Green is the two targets: line up by them, and then switch them off."
        yield diagnostic("targets", "crop_marks", text)
    shares_lines = not (job.separate or job.outline or job.score or job.lattice)
    if shares_lines and not cutter.keeps_order and not job.tabs and edge >= 2 * _TABS:
        text = "It chooses its own order, so a piece may drop before its neighbours are cut."
        yield diagnostic("tabs-advised", "tabs", text, use(tabs=Length(_TABS)))


def _fills(job: Job, layout: Layout) -> Iterator[Diagnostic]:
    remedies = [leave_out("color")]
    # A mosaic in true colour has no materials to give sheets to.
    if not job.is_true_colour:
        remedies.append(use(stock=Dimensions(*layout.paper.size)))
    if not job.separate and ("dxf" in job.formats or job.machine):
        text = (
            "With {--color} each tile is a closed outline, so shared edges are drawn twice, and "
            "would be cut twice. Line work has each once, and {--stock} gives each colour its own "
            "sheets."
        )
        yield diagnostic("lines-cut-twice", "color", text, *remedies)
    elif job.machine:
        text = (
            "With {--color} the pieces are filled, and a cutter's program may engrave the fills. "
            "{--stock} gives each colour its own sheets of plain outlines."
        )
        yield diagnostic("fills-on-a-cutter", "color", text, *remedies)


def _overruled(job: Job, cutter: Machine) -> Iterator[Diagnostic]:
    wanted = {option: cutter.settings[option] for option in cutter.fixed}
    if "stroke" in wanted and job.frame_stroke != "none":
        wanted["frame_stroke"] = wanted["stroke"]
    for option, value in wanted.items():
        if job.values.get(option) not in (None, OPTIONS[option].read(value)):
            yield diagnostic(
                "machine-overruled",
                option,
                f"{{machine}} goes by {{{flag(option)}}}, and with another one may cut the wrong "
                "lines, or in the wrong order.",
                use(**{option: value if isinstance(value, bool) else str(value)}),
                machine=cutter.title,
            )


def cutter_warnings(job: Job, layout: Layout) -> Iterator[Diagnostic]:
    if job.cut_contour:
        return
    if job.filled:
        yield from _fills(job, layout)
    elif job.cutter:
        yield from _overruled(job, job.cutter)
