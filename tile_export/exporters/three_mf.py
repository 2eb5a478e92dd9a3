"""3MF: each piece is an item of the build, and equal pieces share an object where they can.

Slicers choose a filament for each object. Bambu Studio and OrcaSlicer go by its colour group, of
which OrcaSlicer reads only one colour. PrusaSlicer goes by a file of its own, and heeds that only
for an object's first item. So in a file of several colours, each piece is an object.
"""

import io
import zipfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from html import escape
from typing import BinaryIO

import numpy as np

from .. import progress
from ..geometry.drawing import ExportSettings
from ..geometry.mesh import BuildPlate, Mesh
from ..geometry.paths import rounded

_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_SCHEMAS = "http://schemas.microsoft.com/3dmanufacturing"
_MODEL, _SETTINGS = "3D/3dmodel.model", "Metadata/Slic3r_PE_model.config"
# With a mesh of more triangles, such as a honeycomb's, the file is compressed lightly for speed.
_HUGE_MESH = 300_000
_PACKAGE_FILES = {
    "[Content_Types].xml": (
        f'<Types xmlns="{_PACKAGE}/content-types"><Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="config" ContentType="application/xml"/><Default Extension="model" '
        'ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>'
    ),
    "_rels/.rels": (
        f'<Relationships xmlns="{_PACKAGE}/relationships"><Relationship Target="/{_MODEL}" '
        f'Id="model" Type="{_SCHEMAS}/2013/01/3dmodel"/></Relationships>'
    ),
}


def _mesh_xml(mesh: Mesh) -> str:
    vertices = '<vertex x="%.4f" y="%.4f" z="%.4f"/>\n' * len(mesh.vertices)
    triangles = '<triangle v1="%d" v2="%d" v3="%d"/>\n' * len(mesh.triangles)
    return (
        f"<mesh><vertices>\n{vertices % tuple(rounded(mesh.vertices).ravel().tolist())}</vertices>"
        f"<triangles>\n{triangles % tuple(mesh.triangles.ravel().tolist())}</triangles></mesh>"
    )


@dataclass(frozen=True)
class _Object:
    #: Unique among the resources. The colour groups take the first, from 1.
    id: int
    name: str
    mesh: int
    #: Its colour group, which is also its extruder, or 0 for none.
    group: int


def _objects(plate: BuildPlate) -> list[_Object]:
    """The object that each copy is an item of."""
    shared, copies = len(plate.filaments) < 2, np.bincount(plate.mesh)
    made: dict[int, _Object] = {}
    keys = plate.mesh.tolist() if shared else range(len(plate.mesh))
    for copy, key in enumerate(keys):
        if key not in made:
            mesh = int(plate.mesh[copy])
            group = int(plate.filament[copy]) + 1 if plate.filaments else 0
            name = "tile" if shared and copies[mesh] > 1 else plate.names[copy]
            if group:
                name += f" ({plate.filaments[group - 1].label})"
            made[key] = _Object(len(plate.filaments) + len(made) + 1, name, mesh, group)
    return [made[key] for key in keys]


def _prusaslicer_settings(plate: BuildPlate, objects: list[_Object]) -> Iterator[str]:
    """Each object's extruder, and a second setting that is left at its default.

    Without that, PrusaSlicer takes objects of unequal heights for parts of one, and offers to
    merge them, which deals their extruders out anew.
    """
    yield f"{_XML}<config>\n"
    for each in dict.fromkeys(objects):
        name = f'key="name" value="{escape(each.name)}"'
        yield (
            f'<object id="{each.id}"><metadata type="object" {name}/>'
            f'<metadata type="object" key="extruder" value="{each.group}"/>'
            '<metadata type="object" key="wipe_into_objects" value="0"/>'
            f'<volume firstid="0" lastid="{len(plate.meshes[each.mesh].triangles) - 1}">'
            f'<metadata type="volume" {name}/></volume></object>\n'
        )
    yield "</config>\n"


def _model_xml(plate: BuildPlate, objects: list[_Object], command: str) -> Iterator[str]:
    yield f'{_XML}<model unit="millimeter" xml:lang="en" xmlns="{_SCHEMAS}/core/2015/02"'
    # Slicers look for this very prefix.
    yield f' xmlns:m="{_SCHEMAS}/material/2015/02">\n' if plate.filaments else ">\n"
    yield '<metadata name="Application">tile-export</metadata>\n'
    yield f'<metadata name="Description">{escape(command)}</metadata>\n<resources>\n'
    for group, filament in enumerate(plate.filaments, 1):
        colour = f'<m:color color="{filament.colour.upper()}"/>'
        yield f'<m:colorgroup id="{group}">{colour}</m:colorgroup>\n'
    mesh_xml = cache(lambda mesh: _mesh_xml(plate.meshes[mesh]))
    distinct = dict.fromkeys(objects)
    for done, each in enumerate(distinct):
        progress.tell("Writing 3MF", done, len(distinct))
        paint = f' pid="{each.group}" pindex="0"' if each.group else ""
        yield f'<object id="{each.id}" type="model" name="{escape(each.name)}"{paint}>'
        yield f"{mesh_xml(each.mesh)}</object>\n"
    yield "</resources>\n<build>\n"
    turns, places = (plate.turn.round(9) + 0j).tolist(), (plate.at.round(4) + 0j).tolist()
    seen = Counter[str]()
    for each, name, turn, at in zip(objects, plate.names, turns, places, strict=True):
        cos, sin = turn.real, turn.imag
        matrix = (
            f"{cos:.9f} {sin:.9f} 0 {0 - sin:.9f} {cos:.9f} 0 0 0 1 {at.real:.4f} {at.imag:.4f} 0"
        )
        # Readers drop an item whose part number they have met before.
        seen[name] += 1
        part = name if seen[name] == 1 else f"{name} {seen[name]}"
        yield f'<item objectid="{each.id}" transform="{matrix}" partnumber="{part}"/>\n'
    yield "</build>\n</model>\n"


def write(plate: BuildPlate, settings: ExportSettings, file: BinaryIO) -> None:
    objects = _objects(plate)
    members = {name: iter([_XML, text]) for name, text in _PACKAGE_FILES.items()}
    members[_MODEL] = _model_xml(plate, objects, settings.command)
    heights = {mesh.vertices[:, 2].max() for mesh in plate.meshes}
    if len(plate.filaments) > 1 or len(heights) > 1:
        members[_SETTINGS] = _prusaslicer_settings(plate, objects)
    # The ZIP is built in memory, since zipfile writes other bytes to a pipe than to a file.
    whole, largest = io.BytesIO(), max(len(mesh.triangles) for mesh in plate.meshes)
    with zipfile.ZipFile(whole, "w") as archive:
        for name, chunks in members.items():
            entry = zipfile.ZipInfo(name)
            entry.compress_type, entry.create_system = zipfile.ZIP_DEFLATED, 0
            if largest > _HUGE_MESH:
                archive.writestr(entry, "".join(chunks), compresslevel=1)
            else:
                with archive.open(entry, "w") as member:
                    member.writelines(chunk.encode() for chunk in chunks)
    file.write(whole.getbuffer())
