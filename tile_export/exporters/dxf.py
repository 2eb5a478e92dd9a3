"""DXF in millimetres, as 2D polylines on named, coloured layers.

ezdxf writes the document without entities, and the entities go into the gap a batch at a time, so
that memory does not grow with the drawing.
"""

import io
import re
import unicodedata
from collections import OrderedDict
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import BinaryIO

import numpy as np
from ezdxf import colors, units
from ezdxf.document import Drawing as Document
from ezdxf.filemanagement import new
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS

from ..ezdxf_logging import quiet_ezdxf
from ..geometry.arc_fitting import with_arcs
from ..geometry.cleanup import MOST_POINTS, flat_without_short, shortened
from ..geometry.colour import channels
from ..geometry.drawing import MARKS, MOTIF, Drawing, ExportSettings, Layer, ProgressCounter
from ..geometry.paths import CONTROL, Paths, rounded
from ..geometry.plane import Floats, Points, Size
from .dxf_entities import polylines

_ENTITIES = "  0\nSECTION\n  2\nENTITIES\n"
_BLACK = 7  # shown as white on a dark screen
_COMMENT_LENGTH = 250
_UNICODE, _R12_LETTERS = 2007, 31
# Values that no drawing has. In a template they stand for the figures that each file has to itself,
# and for the handles of the objects that ezdxf adds as it writes.
_PLACEHOLDERS, _LATE_HANDLE = [float(f"1e10{number}") for number in range(7)], "7FFFFFFFFFFF"

#: A layer's name, colour and line width.
_LayerStyle = tuple[str, str, float]


def _layer_name(name: str, version: str) -> str:
    """A layer's name as this version can store it: before R2007, in ASCII alone."""
    if int(version[1:]) >= _UNICODE:
        return name
    plain = (
        unicodedata.normalize("NFKD", name.replace("ß", "ss")).encode("ascii", "ignore").decode()
    )
    return re.sub(r"[^\w-]", "", plain)[: _R12_LETTERS if version == "R12" else None].rstrip("-")


def _add_layers(document: Document, layers: Iterable[_LayerStyle]) -> None:
    """Cutter software sorts by colour index, so different colours never share one."""
    table = np.array([(0, 0, 0) if i == _BLACK else colors.aci2rgb(i) for i in range(1, 256)])
    index: dict[str, int] = {}
    for name, colour, width in layers:
        rgb = tuple(channels(colour))
        nearest = 1 + np.argsort(((table - rgb) ** 2).sum(axis=1), kind="stable")
        free = next((i for i in nearest.tolist() if i not in index.values()), int(nearest[0]))
        entry = document.layers.add(name, color=index.setdefault(colour, free))
        if any(rgb):
            entry.rgb = (rgb[0], rgb[1], rgb[2])
        entry.dxf.lineweight = min(VALID_DXF_LINEWEIGHTS, key=lambda each: abs(each - 100 * width))


def _repeatable(text: str) -> str:
    """A document without its times and random identifiers. ezdxf's switch for that is global."""
    text = re.sub(r"(\$TDU?(?:CREATE|UPDATE)\n 40\n).*", r"\g<1>2451545.0", text)
    text = re.sub(r"(GUID\n  2\n).*", r"\g<1>{00000000-0000-0000-0000-000000000000}", text)
    return re.sub(r"(?m)^\S+ @ \d{4}-.*", "0.0 @ 2000-01-01T00:00:00.000000+00:00", text)


def _for_inkscape(text: str) -> str:
    """A header that Inkscape reads: it warns of $PDMODE, and takes inches without $MEASUREMENT."""
    text = re.sub(r"  9\n\$PD(MODE|SIZE)\n.*\n.*\n", "", text)
    if "$MEASUREMENT" in text:
        return text
    return text.replace("  0\nENDSEC\n", "  9\n$MEASUREMENT\n 70\n1\n  0\nENDSEC\n", 1)


@lru_cache(maxsize=16)
@quiet_ezdxf()
def _template(size: Size, layers: tuple[_LayerStyle, ...], version: str) -> tuple[str, int, str]:
    """The document's text with placeholders, the entities' first handle, and their owner.

    ezdxf takes longer over this than a sheet's entities take, so sheets of one stock share it.
    """
    document = new(version, units=units.MM)
    document.header["$MEASUREMENT"] = 1
    document.header["$HANDLING"] = int(version != "R12")
    _add_layers(document, layers)
    left, bottom, right, top, x, y, height = _PLACEHOLDERS
    space = document.modelspace()
    document.header["$EXTMIN"] = space.dxf.extmin = (left, bottom, 0)
    document.header["$EXTMAX"] = space.dxf.extmax = (right, top, 0)
    space.dxf.limmax = size
    document.set_modelspace_vport(height, (x, y))
    handles = document.entitydb.handles
    first = int(str(handles), 16)
    handles.reset(f"{_LATE_HANDLE}0000")
    # ezdxf adds its classes from a set, whose order changes from run to run.
    classes = document.classes
    classes.add_required_classes(document.dxfversion)
    classes.classes = OrderedDict(sorted(classes.classes.items()))
    document.write(text := io.StringIO())
    return _for_inkscape(_repeatable(text.getvalue())), first, space.layout_key


def _filled_in(template: str, box: Floats, free_handle: int) -> str:
    """The template with the drawing's extents, a view of them, and handles after the entities'."""
    figures = np.r_[box.ravel(), box.mean(axis=0), 1.1 * np.ptp(box, axis=0).max()].tolist()
    text = re.sub(r"\n1e\+10(\d)(?=\n)", lambda found: f"\n{figures[int(found[1])]}", template)
    late = rf"\n{_LATE_HANDLE}(\w{{4}})(?=\n)"
    return re.sub(late, lambda found: f"\n{free_handle + int(found[1], 16):X}", text)


def _measure(layers: list[Layer], tolerance: float) -> tuple[Floats, Points, int]:
    """The lowest and highest corner, the ends of the lines, and at most how many polylines."""
    box, ends, count = np.array([[np.inf] * 2, [-np.inf] * 2]), [], 0
    for paths in (paths for layer in layers for paths in layer.batches()):
        # Only curves whose controls reach past the box so far can widen it.
        on = np.ascontiguousarray(paths.points[paths.kinds != CONTROL].T)
        box = np.array([np.minimum(box[0], on.min(axis=1)), np.maximum(box[1], on.max(axis=1))])
        beyond = np.flatnonzero(((paths.points < box[0]) | (paths.points > box[1])).any(axis=1))
        if len(beyond):
            low, high = paths.take(paths.that_hold(beyond)).bounds()
            box = np.array([np.minimum(box[0], low), np.maximum(box[1], high)])
        ends += [rounded(paths.firsts), rounded(paths.lasts)]
        # A cubic is flattened to no more steps than this, and long lines are split.
        steps = 2 + (4 * np.ptp(box, axis=0).max() / tolerance) ** 0.5
        count += len(paths) + int(len(paths.points) * steps / (MOST_POINTS - 9))
    return rounded(box), np.unique(np.concatenate(ends) @ [1, 1j]), count


def write(drawing: Drawing, settings: ExportSettings, file: BinaryIO) -> None:
    (page,) = drawing.pages
    version = settings.dxf_version
    layers = [
        replace(each, name=_layer_name(each.name, version))
        for each in page.layers
        if not each.cosmetic
    ]
    # Motifs lie over fills, but are engraved before anything is cut.
    layers.sort(key=lambda layer: layer.name not in (MARKS, MOTIF))
    box, ends, count = _measure(layers, drawing.tolerance)
    styles = tuple(
        (each.name, each.colour, next((mark.pen.width for mark in each.marks), 0))
        for each in layers
    )
    template, handle, owner = _template((page.width, page.height), styles, version)
    head, tail = _filled_in(template, box, handle + count).split(_ENTITIES)
    command = settings.command.encode("ascii")
    for start in range(0, len(command), _COMMENT_LENGTH):
        file.write(b"999\n" + command[start : start + _COMMENT_LENGTH] + b"\n")
    file.write((head + _ENTITIES).encode())
    counter = ProgressCounter("Writing DXF", layers)
    for layer in layers:
        for paths in layer.batches():
            if settings.dxf_arcs:
                flat, bulges = _arcs(paths, drawing.tolerance, ends)
            else:
                flat = shortened(flat_without_short(paths, drawing.tolerance, drawing.shortest))
                bulges = None
            r12 = version == "R12"
            file.write(polylines(flat, bulges, layer.name, handle, None if r12 else owner))
            handle += len(flat)
            counter.add(len(paths))
    file.write(tail.encode("ascii"))


def _arcs(paths: Paths, tolerance: float, pinned: Points) -> tuple[Paths, Floats]:
    flat, bulges = with_arcs(paths, tolerance, pinned)
    # The bulges are split along with their points, in the place of an x.
    split = shortened(Paths(np.c_[bulges, bulges], flat.kinds))
    bulges = split.points[:, 0].copy()
    bulges[split.offsets[1:] - 1] = 0
    return shortened(flat), bulges
