"""The former name of `curve`, `drawing` and `sheet`."""

from .curve import read_curve
from .drawing import read_drawing, reading
from .sheet import read_sheet

__all__ = ["read_curve", "read_drawing", "read_sheet", "reading"]
