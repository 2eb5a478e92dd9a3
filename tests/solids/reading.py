"""Solids, read back with trimesh and measured."""

import zipfile
from xml.etree import ElementTree

import shapely
import trimesh

from tile_export import list_templates

HEART = list_templates()["lightburn"].with_name("sheet-outline.svg")


def solids(path):
    """A file's solids, each of which has to be watertight and to stand on the bed."""
    if path.suffix == ".stl":
        found = list(trimesh.load_mesh(path).split(only_watertight=False, repair=False))
    else:
        found = trimesh.load_scene(path).dump()
    assert all(mesh.is_volume and mesh.body_count == 1 for mesh in found)
    assert {round(mesh.bounds[0, 2], 6) for mesh in found} == {0}
    return found


def footprint(mesh):
    facing_down = mesh.triangles[mesh.face_normals[:, 2] < -0.9]
    return shapely.union_all(shapely.polygons(facing_down[..., :2]))


def level(mesh, z):
    """The area of the faces that lie flat at this height."""
    flat = mesh.triangles[abs(mesh.triangles[..., 2] - z).max(axis=1) < 1e-4]
    return shapely.union_all(shapely.polygons(flat[..., :2]))


def heights(mesh):
    return sorted(set(mesh.vertices[:, 2].round(4).tolist()))


def model_of(path):
    return ElementTree.fromstring(zipfile.ZipFile(path).read("3D/3dmodel.model"))
