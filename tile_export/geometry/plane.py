"""What every part shares about points: they are rows, and matrices act from the right."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
Index = slice | Ints | Mask
Size = tuple[float, float]


def rotation(degrees: float) -> Floats:
    """The matrix that turns anticlockwise, exact at right angles."""
    angle = math.radians(degrees % 360)
    cos, sin = round(math.cos(angle), 15), round(math.sin(angle), 15)
    return np.array([[cos, sin], [-sin, cos]])
