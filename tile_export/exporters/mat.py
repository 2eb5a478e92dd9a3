"""The paper's saved variable S, in a Level 5 MAT-file: 15 points and a row of NaN a tile.

The format stores the x column and then the y column, so two passes stream it. SciPy's writer
would hold the whole matrix twice and stamp the file with the time.
"""

import struct
from typing import BinaryIO

import numpy as np

from .. import progress
from ..geometry.drawing import ExportSettings, TileTable
from ..geometry.plane import rotation

_INT8, _INT32, _UINT32, _DOUBLE, _MATRIX = 1, 5, 6, 9, 14
_DOUBLE_CLASS = 6
_ROWS = 16


def _heading(rows: int, command: str) -> bytes:
    text = f"MATLAB 5.0 MAT-file, {command}".encode("ascii", "replace")[:116].ljust(116)
    size = rows * 2 * 8
    matrix = (
        struct.pack("<4I", _UINT32, 8, _DOUBLE_CLASS, 0)
        + struct.pack("<4I", _INT32, 8, rows, 2)
        + struct.pack("<2I8s", _INT8, 1, b"S")
        + struct.pack("<2I", _DOUBLE, size)
    )
    header = text + struct.pack("<QH2s", 0, 0x0100, b"IM")
    return header + struct.pack("<2I", _MATRIX, len(matrix) + size) + matrix


def write(table: TileTable, settings: ExportSettings, file: BinaryIO) -> None:
    file.write(_heading(table.count * _ROWS, settings.command))
    points = np.concatenate([table.vertices, table.vertices[:1], [[np.nan, np.nan]]])
    turned = np.stack([points @ rotation(30 * turn) for turn in range(12)])
    done = 0
    for axis in range(2):
        for rows in table.chunks():
            turns = np.round(rows.poses.degrees / 30).astype(int) % 12
            column = turned[..., axis].take(turns[rows.pose], axis=0)
            column += rows.position[:, axis, None]
            file.write(column.astype("<f8", copy=False).data)
            done += len(column)
            progress.tell("Writing MAT", done, 2 * table.count)
