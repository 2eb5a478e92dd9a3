"""Resolve layers, blocks and units into a flat list of lines."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace

import numpy as np
from ezdxf.document import Drawing
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.entities.insert import Insert
from ezdxf.entities.polygon import DXFPolygon
from ezdxf.layouts.layout import Layout
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.render.hatching import hatch_boundary_paths

from ... import limits
from ...ezdxf_logging import quiet_ezdxf
from ...geometry.paths import Paths
from ...geometry.plane import Floats
from ..artwork import Artwork, Budget, Paint, Shape, placed
from ..layers import choose_layers
from . import insunits
from .document import load
from .entities import count_segments, from_own_plane, paths_of

_ANNOTATIONS = re.compile(
    "M?TEXT|ATT.*|.*DIMENSION|.*LEADER|TOLERANCE|POINT|XLINE|RAY|VIEWPORT|ACAD_TABLE|WIPEOUT"
)
_CENTRE_LINES = re.compile("(?i)cent(er|re)|phantom|dashdot")
# A hatch that passes the lines by less than this share of the drawing only follows them.
_BEYOND = 0.01


class _Refusal(ValueError):
    """Ours, as opposed to what ezdxf raises over a damaged entity."""


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except ValueError as fault:
        raise _Refusal(fault) from None


@dataclass(frozen=True)
class _Context:
    matrix: Floats
    #: What layer 0 stands for within a block.
    layer: str = "0"
    depth: int = 0
    #: Whether a block around it is on the layer that was asked for.
    wanted: bool = False


class _Resolver:
    def __init__(self, document: Drawing, layer: str | None) -> None:
        self._layers = {each.dxf.name.casefold(): each for each in document.layers}
        used = {each.dxf.get("layer", "0") for block in document.blocks for each in block}
        self.layer_names = sorted(set(map(decode_dxf_unicode, used)))
        with _refusing():
            self._wanted = {each.casefold() for each in choose_layers(layer, self.layer_names)}
        self._budget, self._parsed = Budget(), dict[int, Paths | None]()
        self._places: dict[int, Floats] = {}
        self.notes: list[str] = []
        self.centre_lines: list[Shape] = []
        self.hatches: list[tuple[DXFPolygon, Floats]] = []

    def _spend(self, elements: int = 0, segments: int = 0, outlines: int = 0) -> None:
        with _refusing():
            self._budget.spend(elements, segments, outlines)

    def _copies(self, insert: Insert, context: _Context) -> Iterator[Shape]:
        block, name = insert.block(), str(insert.dxf.name)[:40]
        if context.depth >= limits.DRAWING_NESTING:
            raise _Refusal(
                f"its block {name!r} nests deeper than the limit of {limits.DRAWING_NESTING}, or "
                "holds itself. Explode it"
            )
        if block is None or block.block_record.is_xref:
            raise _Refusal(f"its block {name!r} is not in the file. Bind or explode it")
        self._spend(elements=insert.mcount - 1)
        if id(insert) not in self._places:
            copies = insert.multi_insert() if insert.mcount > 1 else [insert]
            matrices = np.reshape([list(copy.matrix44()) for copy in copies], (-1, 4, 4))
            self._places[id(insert)] = np.delete(np.delete(matrices, 2, axis=1), 2, axis=2)
        for matrix in self._places[id(insert)]:
            inner = replace(context, matrix=matrix @ context.matrix, depth=context.depth + 1)
            yield from self.walk(block, inner)

    def _lines(self, entity: DXFGraphic, context: _Context, name: str) -> Iterator[Shape]:
        if isinstance(entity, DXFPolygon):
            self.hatches.append((entity, context.matrix))
            return
        self._spend(segments=count_segments(entity))
        if id(entity) not in self._parsed:
            self._parsed[id(entity)] = paths_of(entity)
        if (paths := self._parsed[id(entity)]) is None:
            self.notes.append(f"has a {name} that is not made of lines, and is left out")
            return
        normal = entity.dxf.get("extrusion") if entity.dxf.is_supported("extrusion") else None
        if normal and entity.dxftype() != "LINE" and abs(normal.normalize().z) < 0.9999:
            self.notes.append(
                f"has a {name} that does not lie flat, and is read as seen from above"
            )
        if not len(paths.points):
            return
        self._spend(outlines=paths.points[0].tolist() == paths.points[-1].tolist())
        shape = Shape(placed(paths, context.matrix), name, stroke=Paint())
        kind, layer = entity.dxf.linetype, self._layers.get(context.layer.casefold())
        if _CENTRE_LINES.search(
            layer.dxf.linetype if layer and kind.upper() == "BYLAYER" else kind
        ):
            self.centre_lines.append(shape)
        else:
            yield shape

    def walk(self, entities: Iterable[DXFGraphic], around: _Context) -> Iterator[Shape]:
        for entity in entities:
            self._spend(elements=1)
            kind = entity.dxftype()
            if _ANNOTATIONS.fullmatch(kind) or entity.dxf.get("invisible"):
                continue
            own = entity.dxf.get("layer", "0")
            name = around.layer if own == "0" else own
            layer = self._layers.get(name.casefold())
            asked = decode_dxf_unicode(name).casefold() in self._wanted
            context = replace(around, layer=name, wanted=around.wanted or asked)
            # A frozen layer hides a whole block, and one that is off only what is on that layer.
            if layer and layer.is_frozen() and not asked:
                continue
            if isinstance(entity, Insert):
                yield from self._copies(entity, context)
                continue
            off = (layer and layer.is_off()) or name.casefold() == "defpoints"
            if asked or (not off and (context.wanted or not self._wanted)):
                label = f"{kind} #{entity.dxf.handle} on layer {decode_dxf_unicode(name)[:40]!r}"
                yield from self._lines(entity, context, label)

    def _boundaries(self, hatch: DXFPolygon, matrix: Floats, stray: float) -> Iterator[Paths]:
        """`stray` is a share of each one's size."""
        for path in hatch_boundary_paths(hatch, filter_text_boxes=True):
            size = np.ptp([tuple(point) for point in path.control_vertices()], axis=0).max()
            points = [(point.x, point.y) for point in path.flattening(stray * size)]
            yield placed(from_own_plane(Paths.lines([points]), hatch), matrix)

    def _fills(self) -> Iterator[Shape]:
        for hatch, matrix in self.hatches:
            for path in hatch_boundary_paths(hatch, filter_text_boxes=True):
                self._spend(segments=len(path), outlines=1)
            if rings := list(self._boundaries(hatch, matrix, 2e-5)):
                yield Shape(Paths.join(rings), f"HATCH #{hatch.dxf.handle}", Paint(), even_odd=True)

    def with_hatches(self, lines: list[Shape]) -> list[Shape]:
        """A hatch mostly repeats the lines around it, and counts only if it lies around them."""
        if not lines:
            return list(self._fills())
        rough: list[Paths] = []
        for hatch, matrix in self.hatches:
            with suppress(Exception):  # one that is malformed matters only where it counts
                rough += self._boundaries(hatch, matrix, 2e-3)
        if not rough:
            return lines
        hatched, lined = Paths.join(rough).bounds(), Paths.join([e.paths for e in lines]).bounds()
        beyond = (hatched - lined) * [[-1], [1]] / np.ptp(np.r_[hatched, lined], axis=0).max()
        if beyond.max() < _BEYOND:
            return lines
        if beyond.min() > -_BEYOND:
            return [*self._fills(), *lines]
        self.notes.append("has a hatch beside its lines, which is left out")
        return lines


def _drawn_space(document: Drawing) -> Layout:
    """Model space or, if nothing is drawn there, the first sheet of paper space with a drawing."""
    spaces = [document.modelspace(), *map(document.layout, document.layout_names_in_taborder())]
    drawn = (s for s in spaces if not all(_ANNOTATIONS.fullmatch(each.dxftype()) for each in s))
    return next(drawn, spaces[0])


@quiet_ezdxf()
def read_dxf(data: bytes, layer: str | None = None, unit: float | None = None) -> Artwork:
    """`unit`, in mm, overrules the file's own."""
    document, has_units, notes = load(data)
    try:
        resolver = _Resolver(document, layer)
        code = 0 if unit else insunits.unit_code(document, has_units)
        unit = unit or insunits.MM.get(code)
        space = _drawn_space(document)
        lines = list(resolver.walk(space, _Context(np.diag([unit or 1.0, unit or 1.0, 1.0]))))
        shapes = resolver.with_hatches(lines) or resolver.centre_lines
    except _Refusal:
        raise
    except Exception:
        raise ValueError("an entity in it is malformed. Export it again") from None
    if lines and resolver.centre_lines:
        notes.append(
            f"has centre lines, such as {resolver.centre_lines[0].name}, which are left out"
        )
    if not space.is_modelspace:
        notes.append("has nothing in model space, so its paper space is read. Check the scale")
    if not shapes:
        found = f" It {resolver.notes[0]}." if resolver.notes else ""
        raise ValueError(
            f"it has no lines on a layer that is on.{found} Draw the outline with lines, arcs, "
            "polylines or splines"
        )
    guess = None if unit else "names no unit, so it is read in mm"
    notes += list(dict.fromkeys(resolver.notes))[:3]
    inches = code in insunits.INCHES
    return Artwork(shapes, None, notes, guess, inches=inches, layers=resolver.layer_names)
