"""Array types and conventions for points: they are rows, and matrices act from the right."""

import math
from collections.abc import MutableSequence
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.integer[Any]]
#: Points as complex numbers, which a factor turns and scales.
Points = NDArray[np.complex128]
Mask = NDArray[np.bool_]
Index = slice | Ints | Mask
Size = tuple[float, float]
#: Left, bottom, right and top.
Box = tuple[float, float, float, float]

_LISTED = 200_000


def rotation(degrees: float) -> Floats:
    """The matrix that turns anticlockwise, exact at right angles."""
    angle = math.radians(degrees % 360)
    cos, sin = round(math.cos(angle), 15), round(math.sin(angle), 15)
    return np.array([[cos, sin], [-sin, cos]])


def as_points(rows: Floats) -> Points:
    return np.asarray(rows[:, 0] + 1j * rows[:, 1])


def as_rows(points: Points) -> Floats:
    return np.stack([points.real, points.imag], axis=1)


def scalars(values: Ints) -> MutableSequence[int]:
    """A copy that Python loops read quickly: a list, or for long arrays a compact buffer."""
    if len(values) < _LISTED:
        return list(values.tolist())
    return cast(MutableSequence[int], np.array(values, dtype=np.intc).data)
