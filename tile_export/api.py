"""The Python entry points. They load the geometry and file libraries only when called."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import limits
from .errors import RequestError
from .progress import Listener, listening
from .report import Report
from .tiling import substitution
from .tiling.exact import TURNED_TILES, to_xy
from .tiling.tiles import Tiles, descend, gather, root

if TYPE_CHECKING:
    from .job import Given


def export(
    *,
    template: str | PathLike[str] | None = None,
    progress: Listener | None = None,
    **options: "Given",
) -> Report:
    """Do what the command does. The options have its names, with _ for -.

    >>> export(n=4, format="dxf", clip="300x300mm", dry_run=True).edge_mm
    4.0

    `progress` is called with the stage, the work done and the whole (0 if unknown). Raises
    RequestError for a bad request and WriteError for a failed write.
    """
    from .pipeline import make_job, run

    with listening(progress):
        return run(*make_job(template, options))


def list_templates() -> dict[str, Path]:
    """The job files that ship with the package, by name."""
    from .jobfile import templates

    return templates()


def _iteration(n: int, most: int) -> int:
    if isinstance(n, bool) or not isinstance(n, int | np.integer) or not 0 <= n <= most:
        raise RequestError(f"n must be a whole number from 0 to {most}, not {n!r}.")
    return int(n)


def tile_count(n: int) -> int:
    """The number of tiles in S_n, without building any."""
    return substitution.tile_count(_iteration(n, limits.COUNTED_N))


class Patch:
    """Tiles in the paper's frame and order. Any index gives another Patch."""

    def __init__(self, tiles: Tiles, hand: int) -> None:
        self._tiles, self._hand = tiles, hand

    def __len__(self) -> int:
        return len(self._tiles)

    def __getitem__(self, index: int | slice | Sequence[int] | NDArray[Any]) -> "Patch":
        if isinstance(index, slice):
            return Patch(self._tiles[index], self._hand)
        chosen = np.ravel(index)
        return Patch(self._tiles[chosen if chosen.size else chosen.astype(int)], self._hand)

    def __repr__(self) -> str:
        return f"<Patch of {len(self):,} tiles>"

    def vertices(self) -> NDArray[np.float64]:
        """The vertices in edge lengths, shaped (tiles, 14, 2)."""
        flip = [self._hand, 1]
        points = (to_xy(TURNED_TILES) * flip).take(self._tiles.turn, axis=0)
        points += (to_xy(self._tiles.origin) * flip)[:, None]
        return points


def supertile(n: int) -> Patch:
    """The paper's S_n, for n from 0 to 8. At odd n its tiles are the mirror image of S0."""
    n = _iteration(n, limits.WHOLE_N)
    return Patch(gather(descend(root(), n), substitution.tile_count(n)), (-1) ** n)
