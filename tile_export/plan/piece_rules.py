"""Decide the joint, and how small and how narrow a piece may be."""

from collections.abc import Iterator

from ..design.layout import Layout
from ..design.partition import PieceRules
from ..diagnostics import (
    Diagnostic,
    Length,
    NoRoomError,
    Refusal,
    diagnostic,
    leave_out,
    plain,
    use,
)
from ..options.job import Job
from .tile_checks import (
    PLAIN_NECK,
    check_grout,
    check_kerf,
    check_radius,
    colliding_corners,
    has_room_for,
    neck_of,
    weak_tiles,
)

# What a laser takes out of 3 mm plywood, in mm. It is assumed wherever no --kerf is given.
_ORDINARY_KERF = 0.2
# The least width of a piece keeps below this share of a whole tile's own neck.
_OF_NECK = 0.8
_LEAST_RIM = 0.05


def _grout(job: Job) -> float:
    if job.solid and not job.pieces and not job.stock and not job.given("grout"):
        return Job.grout.default_for("solid")
    return job.grout


def _is_divided(job: Job) -> bool:
    """Whether the tiles become pieces, as they do not in a poster or a scored panel."""
    return (job.separate or not job.color) and not (job.outline or job.score or job.lattice)


def _wanted_width(job: Job) -> float:
    applies = _is_divided(job) and (job.min_piece or job.given("min_width"))
    return job.min_width if applies else 0.0


def beam_loss(job: Job) -> float:
    """How much narrower than drawn a piece comes out. A knife and a 3D printer take nothing."""
    return 0.0 if job.kerf or job.solid or job.cut_contour or job.filled else _ORDINARY_KERF


def plan_piece_rules(job: Job, layout: Layout) -> PieceRules:
    """These decide which pieces are joined, and so must never change."""
    if not _is_divided(job):
        return PieceRules(layout.tolerance)
    shape, grout, wanted = layout.shape, _grout(job), _wanted_width(job)
    if grout:
        check_grout(job, layout, grout)
    width = wanted if job.given("min_width") else min(wanted, PLAIN_NECK * shape.edge)
    has_neck = wanted and (shape.curved or wanted + grout >= PLAIN_NECK * shape.edge)
    neck = neck_of(shape, grout, wanted / _OF_NECK) if has_neck else None
    # A width that the user gave stands, unless whole tiles would fall short of it.
    if neck is not None and (neck < wanted or not job.given("min_width")):
        width = min(width, _OF_NECK * neck)
    # A piece that is narrower than its corners are round would fall apart.
    width = max(width, 2.04 * job.round)
    # A page to colour in is line work too, but nobody cuts it.
    is_cut = job.machine or {"svg", "dxf"} & set(job.formats)
    beam = beam_loss(job) if is_cut else 0.0
    return PieceRules(layout.tolerance, job.min_piece, width, grout, job.round, beam)


def check_pieces(job: Job, layout: Layout, grout: float) -> None:
    """Refuse a kerf, a joint or tabs that leave no room for each other."""
    edge = layout.shape.edge
    if job.tabs and not 0.01 <= job.tabs <= edge / 2:
        raise NoRoomError(
            "bad-tabs",
            "tabs",
            "{--tabs} must be from 0.01 mm to half an edge, {most:.3g}, to keep clear of the "
            "corners. Tabs of 0.3 to 0.5 mm break by hand.",
            use(tabs=Length(0.3)) if edge >= 0.6 else leave_out("tabs"),
            most=Length(edge / 2),
        )
    if grout and job.kerf >= grout and not job.pieces and not job.stock:
        raise Refusal(
            "kerf-over-grout",
            "kerf",
            "{--kerf} must be less than {--grout}, or the beam would cut into the next piece. "
            "Pieces that are nested on {--stock} may have any joint.",
            use(grout=Length(plain(1.2 * job.kerf, up=True))),
        )
    if job.round:
        check_radius(job, layout, grout)
    if job.kerf:
        check_kerf(job, layout, grout)
    if grout and job.border == "tray" and grout / 2 > layout.paper.margin - _LEAST_RIM:
        text = "Half the {--grout} would take all of the tray's rim."
        wider = use(margin=Length(plain(grout / 2 + 3, up=True)))
        raise NoRoomError("grout-takes-rim", "margin", text, wider)


def piece_warnings(job: Job, layout: Layout, grout: float) -> Iterator[Diagnostic]:
    """What will be too narrow to last once it is cut."""
    may_be_cut = "dxf" in job.formats or (job.has_drawing and _is_divided(job))
    if job.score or not may_be_cut:
        return
    wanted, beam = _wanted_width(job), beam_loss(job)
    yield from weak_tiles(job, layout, grout, beam, wanted)
    yield from colliding_corners(job, layout, grout)
    least = round(wanted + beam + grout / 2, 6)
    if job.border == "tray" and layout.paper.margin < least:
        text = "The tray's rim may be under {width} wide."
        has_room = has_room_for(job, layout, 0.8 * layout.shape.width + least)
        wider = [use(margin=Length(plain(least, up=True)))] if has_room else []
        yield diagnostic("fragile-rim", "margin", text, *wider, width=Length(wanted))
    kerf = job.kerf or beam
    if 0 < job.tabs <= kerf:
        longer = plain(kerf + 0.1, up=True)
        yield diagnostic(
            "tabs-burn-through",
            "tabs",
            "A beam that is {kerf} wide leaves nothing of tabs of {tabs}.",
            *([use(tabs=Length(longer))] if longer <= layout.shape.edge / 2 else []),
            kerf=Length(kerf),
            tabs=Length(job.tabs),
        )
