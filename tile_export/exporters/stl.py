"""Binary STL in millimetres. It has no objects, so each piece is a shell of its own."""

import struct
from typing import BinaryIO

import numpy as np

from .. import progress
from ..geometry.drawing import ExportSettings
from ..geometry.mesh import BuildPlate
from ..geometry.plane import Floats

_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
_CHUNK_FACETS = 20_000


def _facets(corners: Floats) -> bytes:
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    facets = np.zeros(len(corners), _FACET)
    facets["corners"] = corners
    facets["normal"] = normals / np.linalg.norm(normals, axis=1).clip(1e-30)[:, None]
    return facets.tobytes()


def write(plate: BuildPlate, settings: ExportSettings, file: BinaryIO) -> None:
    total = int(np.array([len(mesh.triangles) for mesh in plate.meshes])[plate.mesh].sum())
    # The header is too short for the command, and a part of one would make other pieces.
    file.write(b"tile-export; millimetres".ljust(80) + struct.pack("<I", total))
    done, order = 0, np.argsort(plate.mesh, kind="stable")
    for copies in np.split(order, np.flatnonzero(np.diff(plate.mesh[order])) + 1):
        mesh = plate.meshes[plate.mesh[copies[0]]]
        x, y, z = mesh.vertices.T
        # Small meshes go several copies at a time, and large ones in parts, to bound the memory.
        size = max(1, _CHUNK_FACETS // len(mesh.triangles))
        for start in range(0, len(copies), size):
            some = copies[start : start + size, None]
            flat = (x + 1j * y) * plate.turn[some] + plate.at[some]
            vertices = np.stack([flat.real, flat.imag, np.broadcast_to(z, flat.shape)], axis=-1)
            for first in range(0, len(mesh.triangles), _CHUNK_FACETS):
                triangles = mesh.triangles[first : first + _CHUNK_FACETS]
                file.write(_facets(vertices[:, triangles].reshape(-1, 3, 3)))
            done += len(some) * len(mesh.triangles)
            progress.tell("Writing STL", done, total)
