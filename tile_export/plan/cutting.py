"""Settle how narrow a piece may be, and warn where whole tiles are narrower."""

from ..cutting.division import Cutting
from ..geometry.tidy import SHORTEST_CUT_EDGE
from ..options.job import Job
from ..shape.curves import CURVES
from ..shape.tile import TileShape
from ..shape.width import own_neck
from .values import Layout, Look

# The width keeps below this share of a tile's own neck, and by default of its edge.
_OF_NECK, _OF_EDGE = 0.8, 0.4


def _warnings(job: Job, layout: Layout, wanted: float, neck: float | None) -> list[str]:
    edge = layout.tiling.shape.edge
    if edge < SHORTEST_CUT_EDGE:
        return [
            f"Edges of {edge:.3g} mm are too short to cut. For a laser, use an --edge of "
            f"{SHORTEST_CUT_EDGE:g}mm or more."
        ]
    found, fragile = [], wanted or Job.min_width.value
    curve = CURVES.get(str(job.edge_curve))
    knob = curve and curve.neck and curve.neck * (job.depth or curve.default_depth) * edge
    if knob and layout.tiling.shape.curved and knob < fragile:
        found.append(f"The knobs' necks are {knob:.2g} mm wide and fragile. Use a longer --edge.")
    elif neck is not None and neck < wanted:
        shallower = " or a smaller --depth" * layout.tiling.shape.curved
        found.append(
            f"Each whole tile has a neck or spike of about {neck:.2g} mm, under the --min-width of "
            f"{wanted:g} mm. Use a longer --edge{shallower}."
        )
    if job.border == "tray" and layout.paper.margin < wanted:
        found.append(f"The tray's rim may be under {wanted:g} mm wide. Use a larger --margin.")
    return found


def _neck(shape: TileShape, wanted: float) -> float | None:
    # No plain tile has a neck under half an edge.
    if not wanted or (not shape.curved and wanted < _OF_EDGE * shape.edge):
        return None
    return own_neck(shape, wanted / _OF_NECK)


def plan_cutting(job: Job, layout: Layout, look: Look) -> tuple[Cutting, list[str]]:
    shape, is_cut = layout.tiling.shape, not job.color and not job.outline
    wanted = job.min_width if is_cut and (job.min_piece or job.given("min_width")) else 0.0
    neck = _neck(shape, wanted)
    width = wanted
    if not job.given("min_width"):
        width = min(
            wanted, _OF_EDGE * shape.edge, _OF_NECK * (wanted * 2 if neck is None else neck)
        )
    elif neck is not None and neck < wanted:
        width = _OF_NECK * neck
    cutting = Cutting(look.pen, look.frame_pen, layout.tolerance, job.min_piece, job.tabs, width)
    for_a_cutter = "dxf" in job.formats or (job.pictured and is_cut)
    return cutting, _warnings(job, layout, wanted, neck) if for_a_cutter else []
