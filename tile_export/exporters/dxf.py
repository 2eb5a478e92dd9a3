"""DXF in millimetres, as 2D polylines on named, coloured layers.

ezdxf writes the document without entities, and then each entity into the gap, so that memory does
not grow with the drawing.
"""

import io
import re
from collections import OrderedDict
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np
from ezdxf import colors, units
from ezdxf.addons.r12writer import R12FastStreamWriter
from ezdxf.document import Drawing as Document
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.filemanagement import new
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS
from ezdxf.lldxf.tagwriter import TagWriter

from ..geometry.drawing import Drawing, Layer, Page, Settings, Tally, channels
from ..geometry.paths import Paths, rounded
from ..geometry.plane import Floats
from ..readers.dxf.hush import hushed

_ENTITIES = "  0\nSECTION\n  2\nENTITIES\n"
_BLACK = 7  # shown as white on a dark screen
_COMMENT_LENGTH = 250


def _add_layers(document: Document, layers: list[Layer]) -> None:
    """Cutter software sorts by colour index, so different colours never share one."""
    table = np.array([(0, 0, 0) if i == _BLACK else colors.aci2rgb(i) for i in range(1, 256)])
    index: dict[str, int] = {}
    for layer in layers:
        rgb = tuple(channels(layer.colour))
        nearest = 1 + np.argsort(((table - rgb) ** 2).sum(axis=1), kind="stable")
        free = next((i for i in nearest.tolist() if i not in index.values()), int(nearest[0]))
        entry = document.layers.add(layer.name, color=index.setdefault(layer.colour, free))
        if any(rgb):
            entry.rgb = (rgb[0], rgb[1], rgb[2])
        width = 100 * next(iter(layer.marks)).pen.width
        entry.dxf.lineweight = min(VALID_DXF_LINEWEIGHTS, key=lambda weight: abs(weight - width))


def _set_extents(document: Document, layers: list[Layer], page: tuple[float, float]) -> None:
    corners = [paths.bounds() for layer in layers for paths in layer.batches()]
    points = rounded(np.concatenate(corners))
    (left, bottom), (right, top) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    space = document.modelspace()
    document.header["$EXTMIN"] = space.dxf.extmin = (left, bottom, 0)
    document.header["$EXTMAX"] = space.dxf.extmax = (right, top, 0)
    space.dxf.limmax = page
    view = 1.1 * max(right - left, top - bottom)
    document.set_modelspace_vport(view, ((left + right) / 2, (bottom + top) / 2))


def _repeatable(text: str) -> str:
    """Without the times and random identifiers. ezdxf's own switch for that is global."""
    text = re.sub(r"(\$TDU?(?:CREATE|UPDATE)\n 40\n).*", r"\g<1>2451545.0", text)
    text = re.sub(r"(GUID\n  2\n).*", r"\g<1>{00000000-0000-0000-0000-000000000000}", text)
    return re.sub(r"(?m)^\S+ @ \d{4}-.*", "0.0 @ 2000-01-01T00:00:00.000000+00:00", text)


@hushed()
def _skeleton(page: Page, layers: list[Layer], version: str) -> tuple[str, int, str]:
    """The document's text, the first handle that it leaves free, and the entities' owner."""
    document = new(version, units=units.MM)
    document.header["$MEASUREMENT"] = 1
    document.header["$HANDLING"] = int(version != "R12")
    _add_layers(document, layers)
    _set_extents(document, layers, (page.width, page.height))
    handles = document.entitydb.handles
    first = int(str(handles), 16)
    handles.reset(f"{first + sum(layer.size for layer in layers):X}")
    # ezdxf adds its classes from a set, whose order changes from run to run.
    classes = document.classes
    classes.add_required_classes(document.dxfversion)
    classes.classes = OrderedDict(sorted(classes.classes.items()))
    text = io.StringIO()
    document.write(text)
    return _repeatable(text.getvalue()), first, document.modelspace().layout_key


def _polylines(paths: Paths, tolerance: float) -> Iterator[tuple[Floats, bool]]:
    flat = paths.flattened(tolerance)
    points = rounded(flat.points)
    for line, closed in zip(
        np.split(points, flat.offsets[1:-1]), flat.closed.tolist(), strict=True
    ):
        yield (line[:-1] if closed else line), closed


def _r12(paths: Paths, tolerance: float, layer: str) -> str:
    text = io.StringIO()
    writer = R12FastStreamWriter(text)
    section_heading = text.tell()
    for points, closed in _polylines(paths, tolerance):
        writer.add_polyline_2d(points.tolist(), closed=closed, layer=layer)
    return text.getvalue()[section_heading:]


def _r2000(paths: Paths, tolerance: float, layer: str, first_handle: int, owner: str) -> str:
    text = io.StringIO()
    writer = TagWriter(text, dxfversion="AC1015")
    entity = LWPolyline.new(owner=owner, dxfattribs={"layer": layer})
    for handle, (points, closed) in enumerate(_polylines(paths, tolerance), first_handle):
        entity.dxf.handle, entity.closed = f"{handle:X}", closed
        entity.lwpoints.values = np.zeros((len(points), 5))
        entity.lwpoints.values[:, :2] = points
        entity.export_dxf(writer)
    return text.getvalue()


def write(drawing: Drawing, settings: Settings, file: BinaryIO) -> None:
    (page,) = drawing.pages
    layers = [layer for layer in page.layers if not layer.cosmetic]
    text, handle, owner = _skeleton(page, layers, settings.dxf_version)
    head, tail = text.split(_ENTITIES)
    command = settings.command.encode("ascii")
    for start in range(0, len(command), _COMMENT_LENGTH):
        file.write(b"999\n" + command[start : start + _COMMENT_LENGTH] + b"\n")
    file.write((head + _ENTITIES).encode("ascii"))
    tally = Tally("Writing DXF", layers)
    for layer in layers:
        for paths in layer.batches():
            if settings.dxf_version == "R12":
                entities = _r12(paths, drawing.tolerance, layer.name)
            else:
                entities = _r2000(paths, drawing.tolerance, layer.name, handle, owner)
            file.write(entities.encode("ascii"))
            handle += len(paths)
            tally.add(len(paths))
    file.write(tail.encode("ascii"))
