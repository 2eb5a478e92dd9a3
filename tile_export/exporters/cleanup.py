"""What every format does to a drawing before writing it: no tiny segment, nothing off the page."""

from dataclasses import replace
from functools import partial

import numpy as np

from ..geometry.cleanup import onto_box, rounded_down, without_short
from ..geometry.drawing import Drawing, Mark
from ..geometry.paths import CONTROL, Paths, rounded
from ..geometry.plane import Floats


def on_page(mark: Mark, limit: Floats) -> Mark:
    """The mark, such that rounding takes none of its points past 0 or the limit."""
    paths = mark.paths
    if mark.at is None:
        return replace(mark, paths=Paths(onto_box(paths.points, np.zeros(2), limit), paths.kinds))
    points = rounded(paths.points[paths.kinds != CONTROL])
    # A copy's point is the sum of two numbers, and each may be rounded.
    low, high = 1e-4 - points.min(axis=0), limit - 1e-4 - points.max(axis=0)
    return replace(mark, at=onto_box(mark.at, low, high))


def _tidy(mark: Mark, limit: Floats, shortest: float) -> Mark:
    # Tinted shapes are never cut, and none may vanish from beside its tint.
    paths = mark.paths if mark.tints is not None else without_short(mark.paths, shortest)
    return on_page(replace(mark, paths=paths), limit) if len(paths) else Mark(paths, mark.pen)


def tidied(drawing: Drawing) -> Drawing:
    pages = []
    for page in drawing.pages:
        limit = rounded_down(np.array([page.width, page.height]))
        tidy = partial(_tidy, limit=limit, shortest=drawing.shortest)
        layers = [layer.changed(tidy) for layer in page.layers]
        pages.append(replace(page, layers=layers))
    return replace(drawing, pages=pages)
