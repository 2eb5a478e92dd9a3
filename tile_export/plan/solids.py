"""Plan a job's solids: their grooves and magnets, their size in triangles, and their play."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .. import limits
from ..design.piece_set import PieceSet, loose_set
from ..diagnostics import (
    Diagnostic,
    Dimensions,
    Length,
    NoRoomError,
    Refusal,
    diagnostic,
    leave_out,
    plain,
    use,
)
from ..geometry.drawing import Pen
from ..geometry.mesh import Extrusion, Recess
from ..motifs.motifs import Motifs
from ..options.job import Job
from ..products.arrangement import Arrangement
from ..products.recesses import MAGNET_WALL, NOZZLE, Grooves, magnet_pockets, room_for_magnets
from ..products.solids import Solids
from ..shape.tile import TileShape
from .checks import fewer_tiles
from .lattice import plan_cutters
from .tile_checks import larger_tiles

# Lengths are in mm, and suit layers of 0.2.
# A slicer may fuse solids that are nearer than the first, and keeps the second apart.
_FUSING_GAP, _SAFE_GAP = 0.1, 0.2
# Grooves are two or three layers deep, and take at most a third of the thickness.
_SHALLOWEST_GROOVE, _DEEPEST_GROOVE = 0.4, 0.6
# Three layers lie over a magnet.
_ROOF = 0.6
_SMALLEST_MAGNET = (1.0, 0.2)
# Grooves run together unless this share of a tile's top is left, in ridges that can be printed.
_LEAST_TOP = 0.4
# About how many triangles a grooved number of four digits takes.
_NUMBER_TRIANGLES = 1000


def _whole_tiles(arrangement: Arrangement, shape: TileShape | None = None) -> PieceSet:
    """One tile of each shape, to judge without building the design."""
    shape = shape or arrangement.design.layout.shape
    return loose_set(shape, np.arange(len(shape.names)), arrangement.rules)


def _least_groove(job: Job) -> float:
    return _SHALLOWEST_GROOVE if job.motif else 0.0


def _least_thickness(job: Job) -> float:
    groove = _least_groove(job)
    return round(max(3 * groove, job.magnet[1] + _ROOF + groove if job.magnet else 0), 6)


def _groove_depth(job: Job) -> float:
    if job.thickness < round(3 * _SHALLOWEST_GROOVE, 6):
        raise Refusal(
            "too-thin-for-grooves",
            "thickness",
            "A {--motif} is a groove at least {depth} deep, which would weaken pieces of "
            "{thickness}.",
            use(thickness=Length(_least_thickness(job))),
            leave_out("motif", "magnet"),
            depth=Length(_SHALLOWEST_GROOVE),
            thickness=Length(job.thickness),
        )
    over_magnet = job.thickness - (job.magnet[1] + _ROOF if job.magnet else 0)
    in_two_layers = (
        job.thickness < round(3 * _DEEPEST_GROOVE, 6) or round(over_magnet, 6) < _DEEPEST_GROOVE
    )
    return _SHALLOWEST_GROOVE if in_two_layers else _DEEPEST_GROOVE


def _check_magnet(job: Job, arrangement: Arrangement, diameter: float, depth: float) -> None:
    def widest_in(shape: TileShape) -> float:
        return float(room_for_magnets(_whole_tiles(arrangement, shape).forms, shape.edge)[1].min())

    layout, roof = arrangement.design.layout, _ROOF + _least_groove(job)
    widest, deepest = widest_in(layout.shape), round(job.thickness - roof, 6)
    too_wide, too_deep = diameter > widest, depth > deepest
    if not too_wide and not too_deep:
        return
    largest = Dimensions(plain(widest), plain(deepest, digits=3))
    text = "Whole tiles cannot hold a magnet of {magnet}, with a wall of {wall} and {roof} over it."
    if largest.width < _SMALLEST_MAGNET[0] or largest.height < _SMALLEST_MAGNET[1]:
        remedies = [leave_out("magnet")]
    else:
        text += " The largest that fits is {largest}."
        fitting = largest.width if too_wide else diameter, largest.height if too_deep else depth
        remedies = [use(magnet=Dimensions(*fitting))]
    if not too_wide:
        remedies.append(use(thickness=Length(_least_thickness(job))))
    if not too_deep:
        remedies += larger_tiles(job, layout, lambda shape: widest_in(shape) >= diameter)
    raise (NoRoomError if too_wide else Refusal)(
        "magnet-too-large",
        "magnet",
        text,
        *remedies,
        magnet=Dimensions(diameter, depth),
        wall=Length(MAGNET_WALL),
        roof=Length(roof),
        largest=largest,
    )


def _groove_warnings(job: Job, arrangement: Arrangement, motifs: Motifs) -> Iterator[Diagnostic]:
    layout = arrangement.design.layout

    def shows_clearly(shape: TileShape) -> bool:
        tiles, scale = _whole_tiles(arrangement, shape), shape.edge / layout.shape.edge
        own = tuple(each.transformed(scale * np.eye(2)) for each in motifs.own)
        grooves = Grooves(tiles, replace(motifs, own=own), arrangement.rules)
        top = tiles.forms[0] - grooves.area(0, 1 + 0j)
        ridges = top.buffer(-NOZZLE / 2, quad_segs=2).buffer(NOZZLE / 2, quad_segs=2)
        return bool(ridges.area >= _LEAST_TOP * tiles.forms[0].area)

    if not shows_clearly(layout.shape):
        yield diagnostic(
            "grooves-run-together",
            "motif",
            "On tiles of this size, grooves that are wide enough for a nozzle of {nozzle} run "
            "together.",
            *larger_tiles(job, layout, shows_clearly),
            leave_out("motif"),
            nozzle=Length(NOZZLE),
        )


def _play_warnings(job: Job, arrangement: Arrangement) -> Iterator[Diagnostic]:
    if job.lattice and not job.pieces:
        return
    grout = arrangement.rules.grout
    option, apart = ("grout", grout) if arrangement.in_place else ("gap", job.gap)
    if apart < _FUSING_GAP:
        yield diagnostic(
            "solids-may-fuse",
            option,
            "The solids are {apart} apart, and a slicer may fuse any that are nearer than {least}.",
            use(**{option: Length(_SAFE_GAP)}),
            apart=Length(apart),
            least=Length(_FUSING_GAP),
        )
    elif job.border == "tray" and not grout:
        text = "With no joint, the pieces will not fit their tray."
        yield diagnostic("tray-too-tight", "grout", text, use(grout=Length(_SAFE_GAP)))


def _triangles_per_tile(solids: Solids) -> int:
    layout, motifs = solids.arrangement.design.layout, solids.motifs
    if not motifs and not solids.magnet:
        return 4 * layout.shape.wholes[0].flat_points(layout.tolerance / 2)
    tiles, grooves = _whole_tiles(solids.arrangement), None
    if motifs:
        area = Grooves(tiles, motifs, solids.arrangement.rules).area(0, 1 + 0j)
        grooves = Recess(area, solids.groove_depth)
    pocket = magnet_pockets(tiles, *solids.magnet)[0] if solids.magnet else None
    mesh = Extrusion(tiles.forms[0], solids.thickness, grooves, pocket).mesh()
    return len(mesh.triangles) + (_NUMBER_TRIANGLES if motifs and "numbers" in motifs.names else 0)


def _triangle_limit(job: Job) -> tuple[int, str] | None:
    """The limit and its name, if the job's files have to repeat each tile's mesh."""
    if job.lattice and not job.pieces:
        return limits.COLOURED_3MF_TRIANGLES, "a solid lattice"
    if "numbers" in (job.motif or ()) and not job.stock:
        return limits.COLOURED_3MF_TRIANGLES, "numbered solids"
    if "3mf" in job.formats and job.filled:
        return limits.COLOURED_3MF_TRIANGLES, "a 3MF in colour"
    return (limits.STL_TRIANGLES, "STL") if "stl" in job.formats else None


def check_triangles(job: Job, solids: Solids) -> None:
    if not (limit := _triangle_limit(job)):
        return
    layout, (most, what) = solids.arrangement.design.layout, limit
    if (count := layout.count * _triangles_per_tile(solids)) <= most:
        return
    changes = (
        (leave_out("color"), job.changed(color=None)),
        (use(format="3mf"), job.changed(format=("3mf",))),
    )
    raise Refusal(
        "too-many-triangles",
        "format",
        f"This needs about {{count}} triangles, and the limit for {what} is {{most}}. A larger "
        "{--tolerance} takes fewer.",
        *(remedy for remedy, changed in changes if not _triangle_limit(changed)),
        # Larger tiles have more triangles each, in proportion to the root of their size.
        fewer_tiles(job, layout, layout.count * (most / count) ** 1.4),
        count=count,
        most=most,
    )


def plan_solids(
    job: Job, arrangement: Arrangement, motifs: Motifs | None, pen: Pen, warnings: list[Diagnostic]
) -> Solids:
    """`pen` outlines the pieces in the view from above."""
    warnings += _play_warnings(job, arrangement)
    if job.lattice and job.pieces:
        return plan_cutters(job, arrangement.design.layout, pen)
    depth = _groove_depth(job) if motifs else 0.0
    if job.magnet:
        _check_magnet(job, arrangement, *job.magnet)
    if motifs:
        warnings += _groove_warnings(job, arrangement, motifs)
    return Solids(arrangement, pen, job.thickness, motifs, depth, job.magnet)
