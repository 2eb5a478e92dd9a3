"""A row a tile. The command is a cell of the first row, since CSV has no comments."""

from typing import BinaryIO

import numpy as np

from .. import progress
from ..geometry.drawing import ExportSettings, TileTable
from ..geometry.paths import rounded

_BEFORE_COMMAND = 6


def write(table: TileTable, settings: ExportSettings, file: BinaryIO) -> None:
    heading = "x_mm,y_mm,turn_deg,role,edge_mm,mirrored,command"
    # Later columns come last, for programs that count them.
    more = ",shape" if table.shaped else ""
    file.write(f"{heading}{more}{',color' if table.coloured else ''}\n".encode())
    command = '"{}"'.format(settings.command.replace('"', '""'))
    done = 0
    for rows in table.chunks():
        # There are only 36 ways for a row to end.
        poses = zip(
            rows.poses.degrees, rows.poses.mirrored.tolist(), rows.poses.shapes, strict=True
        )
        forms = [
            f"%.6f,%.6f,{degrees:.12g},{role},{table.edge:.12g},{mirrored:d},"
            + (f",{shape}" if table.shaped else "")
            + (",#%06x\n" if table.coloured else "\n")
            for degrees, mirrored, shape in poses
            for role in range(3)
        ]
        template = "".join(np.array(forms, dtype=object)[rows.pose * 3 + rows.role].tolist())
        values = rounded(rows.position, 6)
        if rows.colour is not None:
            values = np.c_[values.astype(object), rows.colour.astype(object)]
        text = template % tuple(values.ravel().tolist())
        if not done:
            cells = text.split(",", _BEFORE_COMMAND)
            text = ",".join([*cells[:-1], command + cells[-1]])
        file.write(text.encode())
        done += len(rows.pose)
        progress.tell("Writing CSV", done, table.count)
