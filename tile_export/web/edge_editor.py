"""What the page needs to let someone shape an edge: the edge, a tile, and the tiles around it."""

import numpy as np

from ..api.pipeline import Run
from ..geometry.paths import CONTROL, Paths
from ..geometry.plane import Floats
from ..options.job import Job
from ..options.request import Request
from ..plan.inputs import curve_of
from ..readers.textfile import files_in_memory
from ..shape.curves import STRAIGHT
from ..shape.tile import default_depth
from . import settings
from .protocol import Notify, Reply, Task


def _curve(job: Job) -> Paths:
    """The job's edge curve, even if it crosses itself, so that it can be mended."""
    curve = curve_of(job)
    depth = default_depth(curve, job.tiling) if job.depth is None else job.depth
    return curve.draw(depth) if depth > 1e-6 else STRAIGHT


def _as_cubics(curve: Paths) -> list[Floats]:
    """A start, and then two controls and an end for each segment."""
    points = [curve.points[0]]
    for point, kind, before in zip(curve.points[1:], curve.kinds[1:], curve.kinds, strict=False):
        if CONTROL not in (kind, before):
            points += [(2 * points[-1] + point) / 3, (points[-1] + 2 * point) / 3]
        points.append(point)
    return points


def _tiles(job: Job) -> Floats:
    """The corners of a tile and then of its neighbours. The curve runs from even to odd ones."""
    placed = Run(Request({"n": 2, "edge": 1.0, "tiling": job.tiling}, {})).plan.design.tiles
    exact = placed.tiles.origin[:, None] + job.tiling.rule.vertices[placed.tiles.turn]
    corners = np.asarray(job.tiling.to_xy(exact))
    middles = corners.mean(axis=1)
    own = np.linalg.norm(middles - middles.mean(axis=0), axis=1).argmin()
    apart = np.linalg.norm(corners[:, :, None] - corners[own], axis=-1).min(axis=(1, 2))
    around = [each for each in np.flatnonzero(apart < 1e-6) if each != own]
    return np.asarray(corners[[own, *around]] - middles[own])


def edge(task: Task, notify: Notify) -> Reply:
    job = Job(settings.tile_in(task.query))
    with files_in_memory(settings.uploaded(job.values, task.files)):
        points = np.array(_as_cubics(_curve(job)))
    return Reply.of(points=points.tolist(), tiles=_tiles(job).round(6).tolist())
