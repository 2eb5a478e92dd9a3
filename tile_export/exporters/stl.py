"""Binary STL in millimetres. It has no objects, so each piece is a shell of its own."""

import struct
from typing import BinaryIO

import numpy as np

from .. import progress
from ..geometry.drawing import ExportSettings
from ..geometry.mesh import Bodies

_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
_CHUNK_FACETS = 200_000


def write(bodies: Bodies, settings: ExportSettings, file: BinaryIO) -> None:
    total = int(np.array([len(mesh.triangles) for mesh in bodies.meshes])[bodies.mesh].sum())
    # The header is too short for the command, and a part of one would make other pieces.
    file.write(b"tile-export; millimetres".ljust(80) + struct.pack("<I", total))
    done, order = 0, np.argsort(bodies.mesh, kind="stable")
    for copies in np.split(order, np.flatnonzero(np.diff(bodies.mesh[order])) + 1):
        mesh = bodies.meshes[bodies.mesh[copies[0]]]
        x, y, z = mesh.vertices.T
        size = max(1, _CHUNK_FACETS // len(mesh.triangles))
        for start in range(0, len(copies), size):
            some = copies[start : start + size, None]
            flat = (x + 1j * y) * bodies.turn[some] + bodies.at[some]
            vertices = np.stack([flat.real, flat.imag, np.broadcast_to(z, flat.shape)], axis=-1)
            corners = vertices[:, mesh.triangles].reshape(-1, 3, 3)
            normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
            facets = np.zeros(len(corners), _FACET)
            facets["corners"] = corners
            facets["normal"] = normals / np.linalg.norm(normals, axis=1).clip(1e-30)[:, None]
            file.write(facets.tobytes())
            progress.tell("Writing STL", done := done + len(facets), total)
