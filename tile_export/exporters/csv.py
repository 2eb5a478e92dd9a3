"""A row a tile. The command is a cell of the first row, since CSV has no comments."""

from typing import BinaryIO

import numpy as np

from .. import progress
from ..geometry.drawing import Settings, TileTable
from ..geometry.paths import rounded


def write(table: TileTable, settings: Settings, file: BinaryIO) -> None:
    file.write(b"x_mm,y_mm,turn_deg,role,edge_mm,mirrored,command\n")
    constant = f"{table.edge:.12g},{table.mirrored:d},"
    command = '"{}"'.format(settings.command.replace('"', '""'))
    done = 0
    for rows in table.chunks():
        # There are only 36 ways for a row to end.
        turns, turn = np.unique(rows.degrees, return_inverse=True)
        forms = [f"%.6f,%.6f,{deg:.12g},{role},{constant}\n" for deg in turns for role in range(3)]
        template = "".join(np.array(forms, dtype=object)[turn * 3 + rows.role].tolist())
        text = template % tuple(rounded(rows.position, 6).ravel().tolist())
        file.write((text if done else text.replace("\n", command + "\n", 1)).encode())
        done += len(turn)
        progress.tell("Writing CSV", done, table.count)
