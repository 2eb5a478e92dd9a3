"""Plan the motifs, and read a user's own."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from .. import limits
from ..design.layout import Layout
from ..diagnostics import Diagnostic, Refusal, Remedy, diagnostic, leave_out, use
from ..geometry.drawing import Pen
from ..motifs.arcs import fit_the_tile
from ..motifs.motifs import Motifs
from ..options import quoting
from ..options.job import Job
from ..options.value_types import files_in
from ..products.flat import PageStyle
from ..shape.tile import is_simple
from ..shape.tile_art import TileArt
from .checks import fewer_tiles
from .inputs import curve_of


def _recipe(job: Job) -> str:
    """The command that saves this job's tile."""
    words = ["tile-export", "--n", "0", *(["--specter"] if job.specter else [])]
    for name in filter(job.given, ("tiling", "curve", "depth")):
        words += [f"--{name}", job.shown(name)]
    return quoting.join([*words, "-o", "blank.svg"])


def _own(job: Job, file: Path, layout: Layout, warnings: list[Diagnostic]) -> tuple[TileArt, ...]:
    """The user's drawing, for each shape of tile."""
    from ..readers.tile_art import read_motif

    shape = layout.shape
    if len(shape.names) > 1 and (shape.curved or not shape.tiling.rule.reflects):
        cause = "with a curve they" if shape.tiling.rule.reflects else "they"
        raise Refusal(
            "motif-on-two-shapes",
            "motif",
            f"This {{--tiling}} has two shapes of tile, and {cause} are not mirror images, so the "
            "one drawing in {name} cannot fit both. It works with straight edges on the hat, the "
            "turtle or any A:B.",
            use(motif="arcs"),
            name=file.name,
        )
    motif, remarks = read_motif(file, layout.shape, layout.tolerance, _recipe(job))
    warnings += remarks
    # A groove follows a drawing's lines, as a beam does.
    is_printed = job.filled and not job.has_solids
    points, paths = motif.size(printed=is_printed)
    most = min(limits.MOTIF_POINTS / max(points, 1), limits.MOTIF_PATHS / max(paths, 1))
    if layout.count > most:
        raise Refusal(
            "motif-too-detailed",
            "motif",
            "{name} has {paths} paths and {points} points. On {tiles} tiles that is past the limit "
            "of {most_paths} paths or {most_points} points. A simpler drawing would do.",
            fewer_tiles(job, layout, most),
            name=file.name,
            paths=paths,
            points=points,
            tiles=layout.count,
            most_paths=limits.MOTIF_PATHS,
            most_points=limits.MOTIF_POINTS,
        )
    if not is_printed and not paths:
        text = "{name} has no line within its tile. Draw one, or print its fills with {--color}."
        raise Refusal("motif-without-lines", "motif", text, name=file.name)
    mirror = np.linalg.inv(shape.matrix) @ np.diag([-1, 1]) @ shape.matrix
    return (motif, motif.transformed(mirror))[: len(shape.names)]


def _mark_warnings(job: Job, style: PageStyle) -> Iterator[Diagnostic]:
    if not job.is_marked or job.filled:
        return
    cuts = {pen.stroke for pen in (style.pen, style.hole_pen, style.frame_pen) if pen}
    if not job.solid and job.motif_stroke in cuts:
        text = "The marks have the colour of a cut, so cutter software may cut them through."
        other = next(
            each for each in ("blue", "black", "lime") if Job.stroke.read(each) not in cuts
        )
        yield diagnostic("marks-like-cuts", "motif_stroke", text, use(motif_stroke=other))
    # Numbers are meant to be out of sight, and any other mark to be seen.
    if job.from_back and (job.score or job.motif != ("numbers",)):
        text = "With {--from-back} the good side lies face down, so the marks will be on the back."
        if "dot" in (job.motif or ()):
            text += " Lay the pieces with their dots down."
        yield diagnostic("marks-on-back", "from_back", text, leave_out("from_back"))


def _shallower(job: Job, layout: Layout) -> list[Remedy]:
    """The remedy, if there is one, of a depth at which the arcs fit."""
    curve = curve_of(job)
    for depth in (0.3, 0.2, 0.1, 0.05):
        shape = replace(layout.shape, curve=curve.draw(depth))
        if is_simple(shape.curve, shape.tiling) and fit_the_tile(shape):
            return [use(depth=depth)]
    return []


def plan_motifs(
    job: Job, layout: Layout, style: PageStyle, warnings: list[Diagnostic]
) -> Motifs | None:
    warnings += _mark_warnings(job, style)
    if not job.motif:
        return None
    files, names = files_in(job.motif), tuple(m for m in job.motif if isinstance(m, str))
    own = _own(job, files[0], layout, warnings) if files else ()
    contrasting = job.filled and not job.given("motif_stroke")
    colour = (style.pen.stroke or Job.stroke.value) if contrasting else job.motif_stroke
    if "arcs" in names and not fit_the_tile(layout.shape):
        text = "With this curve the arcs cross each other or leave their tile."
        warnings.append(diagnostic("arcs-do-not-fit", "depth", text, *_shallower(job, layout)))
    trim = layout.clip.outline if layout.clip and job.pattern_bleed else None
    ink = Pen(colour, style.pen.width)
    return Motifs(names, own, ink, job.filled, not job.stock, contrasting, job.from_back, trim)
