"""Format many polylines at once, as DXF text."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..geometry.paths import DECIMALS, Paths, rounded
from ..geometry.plane import Floats

Letters = NDArray[np.uint8]
_BULGE_DECIMALS = 8


def _digits(values: Floats, decimals: int) -> Letters:
    """A row of letters for each number, padded with zero bytes."""
    whole = np.rint(abs(values) * 10**decimals).astype(np.int64)
    width = max(len(str(whole.max(initial=0))), decimals + 1)
    letters = np.zeros((width + 2, len(values)), dtype=np.uint8)
    letters[0], letters[-1 - decimals] = ord("-") * ((values < 0) & (whole > 0)), ord(".")
    rest = whole.astype(np.uint32) if width < 10 else whole
    for place in range(width):
        higher = rest // 10
        letter = rest - 10 * higher + ord("0")
        letters[-1 - place - (place >= decimals)] = (
            letter * (rest > 0) if place > decimals else letter
        )
        rest = higher
    return letters.T


def _vertices(points: Floats, bulges: Floats | None, opening: str) -> Letters:
    def same(text: str) -> Letters:
        return np.broadcast_to(np.frombuffer(text.encode(), np.uint8), (len(points), len(text)))

    x, y = (_digits(values, DECIMALS) for values in points.T)
    columns = [same(opening + " 10\n"), x, same("\n 20\n"), y, same("\n")]
    if bulges is not None:
        bulge = np.hstack([same(" 42\n"), _digits(bulges, _BULGE_DECIMALS), same("\n")])
        columns.append(bulge * (bulges.round(_BULGE_DECIMALS) != 0)[:, None])
    return np.hstack(columns)


def polylines(
    flat: Paths, bulges: Floats | None, layer: str, first_handle: int, owner: str | None
) -> bytes:
    """LWPOLYLINE entities or, without an owner, the 2D POLYLINE entities of R12."""
    closed = flat.closed
    # A closed polyline does not repeat its first point.
    written = np.ones(len(flat.points), dtype=bool)
    written[flat.offsets[1:][closed] - 1] = False
    counts = np.diff(flat.offsets) - closed
    opening = "" if owner else f"  0\nVERTEX\n  8\n{layer}\n"
    rows = _vertices(
        rounded(flat.points[written]), None if bulges is None else bulges[written], opening
    )
    text = rows[rows != 0].tobytes()
    ends = np.r_[0, np.cumsum(np.count_nonzero(rows, axis=1))[np.cumsum(counts) - 1]].tolist()
    if owner:
        form = f"  0\nLWPOLYLINE\n  5\n%X\n330\n{owner}\n100\nAcDbEntity\n  8\n{layer}\n"
        form += "100\nAcDbPolyline\n 90\n%d\n 70\n%d\n%b"
        fields: list[tuple[int, ...]] = list(
            zip(range(first_handle, 2**62), counts.tolist(), closed.tolist(), strict=False)
        )
    else:
        form = f"  0\nPOLYLINE\n  8\n{layer}\n 66\n1\n 10\n0.0\n 20\n0.0\n 30\n0.0\n 70\n%d\n%b"
        form += f"  0\nSEQEND\n  8\n{layer}\n"
        fields = list(zip(closed.tolist()))
    entity = form.encode()
    spans = zip(fields, pairwise(ends), strict=True)
    return b"".join([entity % (*own, text[start:end]) for own, (start, end) in spans])
