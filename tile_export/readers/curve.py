"""A user's own edge curve, from an SVG or DXF file or from SVG path data."""

from pathlib import Path

import numpy as np
import shapely

from .. import limits
from ..diagnostics import Refusal
from ..geometry.paths import ON, Paths
from ..geometry.plane import as_rows
from .artwork import all_paths
from .drawing import read_artwork, reading
from .paint.backdrop import without_backdrop
from .scaling import canvas_for
from .textfile import files_in_memory


def _chain(paths: list[Paths], reach: float) -> Paths:
    """One path from several that meet end to end, running as the first one does."""
    whole, rest = paths[0], paths[1:]
    while rest:
        ends = np.array([[each.points[0], each.points[-1]] for each in rest])
        gaps = np.linalg.norm(ends[None] - whole.points[[-1, 0], None, None], axis=-1)
        before, index, far_end = np.unravel_index(gaps.argmin(), gaps.shape)
        if gaps.min() > reach:
            raise Refusal(
                "edge-in-parts",
                None,
                "it has {count} paths that do not meet end to end, and an edge is one open path. "
                "Join them, or keep one.",
                count=len(paths),
            )
        part = rest.pop(index)
        part = part.reversed() if before != far_end else part
        whole = Paths.join([part, whole] if before else [whole, part]).chained()
    return whole


def _simplified(line: Paths, size: float) -> Paths:
    """A polyline with fewer points, if it would be past the limit on segments."""
    if len(line.points) <= limits.CURVE_SEGMENTS + 1:
        return line
    return Paths.lines([shapely.LineString(line.points).simplify(1e-4 * size).coords])


def read_curve(file: Path) -> Paths:
    """The file's one open path, moved, turned and scaled to run from (0, 0) to (1, 0)."""
    with reading("curve", file):
        canvas = canvas_for(read_artwork(file))
        # A shape that is both filled and stroked may be saved twice.
        shapes = without_backdrop(canvas.artwork)
        stroked = {each.paths.points.tobytes() for each in shapes if each.stroke}
        shapes = [s for s in shapes if s.stroke or s.paths.points.tobytes() not in stroked]
        paths = list(all_paths(shapes).each())
        if len(paths) == 1 and not len(paths[0].cubics()[0]):
            paths = [_simplified(paths[0], canvas.size)]
        if sum((each.kinds == ON).sum() for each in paths) > limits.CURVE_SEGMENTS:
            text = "it has more than the limit of {most} segments. Simplify it."
            raise Refusal("edge-too-detailed", None, text, most=limits.CURVE_SEGMENTS)
        path = _chain(paths, canvas.slip)
        points = (path.points - path.points[0]) @ [1, 1j]
        if abs(points[-1]) <= 1e-3 * abs(points).max():
            what = "its path is" if len(paths) == 1 else "its {count} paths are"
            text = f"{what} closed, and an edge is one open path. Draw a single line."
            raise Refusal("edge-closed", None, text, count=len(paths))
        points = np.round(points / points[-1], 9)
        return Paths(as_rows(points), path.kinds)


def read_path_data(data: str) -> Paths:
    """The curve in the `d` attribute of an SVG path, which has only letters, digits and signs."""
    path = f'<path d="{data}" fill="none" stroke="black"/>'
    text = f'<svg xmlns="http://www.w3.org/2000/svg">{path}</svg>'
    with files_in_memory({Path("path"): text.encode()}):
        return read_curve(Path("path"))
