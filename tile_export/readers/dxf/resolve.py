"""Resolve layers, blocks and units into a flat list of lines."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from ezdxf.document import Drawing
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.entities.insert import Insert
from ezdxf.entities.polygon import DXFPolygon
from ezdxf.layouts.layout import Layout
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.render.hatching import hatch_boundary_paths

from ... import limits
from ...diagnostics import Diagnostic, Refusal, diagnostic
from ...ezdxf_logging import quiet_ezdxf
from ...geometry.paths import Paths
from ...geometry.plane import Floats
from ..artwork import Artwork, Budget, Paint, PaintedPath, all_paths, transformed
from ..layers import choose_layers
from .document import INCHES, INSUNITS, load, unit_code
from .entities import count_segments, ocs_to_world, paths_of

_ANNOTATIONS = re.compile(
    "M?TEXT|ATT.*|.*DIMENSION|.*LEADER|TOLERANCE|POINT|XLINE|RAY|VIEWPORT|ACAD_TABLE|WIPEOUT"
)
_CENTRE_LINES = re.compile("(?i)cent(er|re)|phantom|dashdot")
# A hatch that passes the lines by less than this share of the drawing only follows them.
_BEYOND = 0.01


@dataclass(frozen=True)
class _Context:
    """What an entity takes from the blocks around it."""

    matrix: Floats
    #: What layer 0 stands for within a block.
    layer: str = "0"
    depth: int = 0
    #: Whether a block around it is on the layer that was asked for.
    wanted: bool = False


def _places(insert: Insert) -> Floats:
    """The 3 x 3 matrix of each copy of a block, seen from above."""
    copies = insert.multi_insert() if insert.mcount > 1 else [insert]
    matrices = np.reshape([list(copy.matrix44()) for copy in copies], (-1, 4, 4))
    return np.delete(np.delete(matrices, 2, axis=1), 2, axis=2)


class _Resolver:
    def __init__(self, document: Drawing, layer: str | None) -> None:
        self._layers = {each.dxf.name.casefold(): each for each in document.layers}
        used = {each.dxf.get("layer", "0") for block in document.blocks for each in block}
        self.layer_names = sorted(set(map(decode_dxf_unicode, used)))
        self._wanted = {each.casefold() for each in choose_layers(layer, self.layer_names)}
        self._budget = Budget()
        # What is in a block is worked out once, however many copies there are.
        self._paths_of, self._places = cache(paths_of), cache(_places)
        self.warnings: list[Diagnostic] = []
        self.unread: Diagnostic | None = None
        self.centre_lines: list[PaintedPath] = []
        self.hatches: list[tuple[DXFPolygon, Floats]] = []

    def _copies(self, insert: Insert, context: _Context) -> Iterator[PaintedPath]:
        block, name = insert.block(), str(insert.dxf.name)[:40]
        if context.depth >= limits.DRAWING_NESTING:
            text = (
                "its block {block} nests deeper than the limit of {most}, or holds itself. "
                "Explode it."
            )
            most = limits.DRAWING_NESTING
            raise Refusal("block-nests-too-deeply", None, text, block=repr(name), most=most)
        if block is None or block.block_record.is_xref:
            text = "its block {block} is not in the file. Bind or explode it."
            raise Refusal("block-missing", None, text, block=repr(name))
        self._budget.spend(elements=insert.mcount - 1)
        for matrix in self._places(insert):
            inner = replace(context, matrix=matrix @ context.matrix, depth=context.depth + 1)
            yield from self.walk(block, inner)

    def _lines(self, entity: DXFGraphic, context: _Context, name: str) -> Iterator[PaintedPath]:
        if isinstance(entity, DXFPolygon):
            self.hatches.append((entity, context.matrix))
            return
        self._budget.spend(segments=count_segments(entity))
        if (paths := self._paths_of(entity)) is None:
            text = "{file} has a {shape} that is not made of lines, and is left out."
            self.warnings.append(diagnostic("entity-left-out", None, text, shape=name))
            text = (
                "it has no closed outline, and its {shape} is not made of lines. Explode that, or "
                "export its edges as lines, arcs, polylines or splines."
            )
            self.unread = self.unread or diagnostic("entity-not-lines", None, text, shape=name)
            return
        normal = entity.dxf.get("extrusion") if entity.dxf.is_supported("extrusion") else None
        if normal and entity.dxftype() != "LINE" and abs(normal.normalize().z) < 0.9999:
            text = "{file} has a {shape} that does not lie flat, and is read as seen from above."
            self.warnings.append(diagnostic("entity-not-flat", None, text, shape=name))
        if not len(paths.points):
            return
        on = decode_dxf_unicode(context.layer)
        shape = PaintedPath(transformed(paths, context.matrix), name, stroke=Paint(), layer=on)
        kind, layer = entity.dxf.linetype, self._layers.get(context.layer.casefold())
        kind = layer.dxf.linetype if layer and kind.upper() == "BYLAYER" else kind
        if _CENTRE_LINES.search(kind):
            self.centre_lines.append(shape)
        else:
            yield shape

    def walk(self, entities: Iterable[DXFGraphic], around: _Context) -> Iterator[PaintedPath]:
        for entity in entities:
            self._budget.spend(elements=1)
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

    def _boundaries(self, hatch: DXFPolygon, matrix: Floats, error: float) -> Iterator[Paths]:
        """A hatch's boundaries, each flattened to within a share `error` of its size."""
        for path in hatch_boundary_paths(hatch, filter_text_boxes=True):
            size = np.ptp([tuple(point) for point in path.control_vertices()], axis=0).max()
            points = [(point.x, point.y) for point in path.flattening(error * size)]
            yield transformed(ocs_to_world(Paths.lines([points]), hatch), matrix)

    def _fills(self) -> Iterator[PaintedPath]:
        for hatch, matrix in self.hatches:
            for path in hatch_boundary_paths(hatch, filter_text_boxes=True):
                self._budget.spend(segments=len(path))
            if rings := list(self._boundaries(hatch, matrix, 2e-5)):
                name = f"HATCH #{hatch.dxf.handle}"
                yield PaintedPath(Paths.join(rings), name, Paint(), even_odd=True)

    def with_hatches(self, lines: list[PaintedPath]) -> list[PaintedPath]:
        """The lines, with the hatches if those reach past them all. Most hatches repeat lines."""
        if not lines:
            return list(self._fills())
        rough: list[Paths] = []
        for hatch, matrix in self.hatches:
            with suppress(Exception):  # one that is malformed matters only where it counts
                rough += self._boundaries(hatch, matrix, 2e-3)
        if not rough:
            return lines
        hatched, lined = Paths.join(rough).bounds(), all_paths(lines).bounds()
        beyond = (hatched - lined) * [[-1], [1]] / np.ptp(np.r_[hatched, lined], axis=0).max()
        if beyond.max() < _BEYOND:
            return lines
        if beyond.min() > -_BEYOND:
            return [*self._fills(), *lines]
        text = "{file} has a hatch beside its lines, which is left out."
        self.warnings.append(diagnostic("hatch-left-out", None, text))
        return lines


def _drawn_space(document: Drawing) -> Layout:
    """Model space or, if nothing is drawn there, the first sheet of paper space with a drawing."""
    spaces = [document.modelspace(), *map(document.layout, document.layout_names_in_taborder())]
    drawn = (s for s in spaces if not all(_ANNOTATIONS.fullmatch(each.dxftype()) for each in s))
    return next(drawn, spaces[0])


@quiet_ezdxf()
def read_dxf(data: bytes, layer: str | None = None, unit: float | None = None) -> Artwork:
    """`unit`, in mm, overrules the file's own."""
    document, warnings = load(data)
    try:
        resolver = _Resolver(document, layer)
        code = 0 if unit else unit_code(document, data)
        unit = unit or INSUNITS.get(code)
        space = _drawn_space(document)
        lines = list(resolver.walk(space, _Context(np.diag([unit or 1.0, unit or 1.0, 1.0]))))
        shapes = resolver.with_hatches(lines) or resolver.centre_lines
    except Refusal:
        raise
    except Exception:
        raise ValueError("an entity in it is malformed. Export it again") from None
    if not shapes and resolver.unread:
        raise Refusal.of(resolver.unread)
    if not shapes:
        raise ValueError(
            "it has no lines on a layer that is on. Draw the outline with lines, arcs, polylines "
            "or splines"
        )
    if lines and resolver.centre_lines:
        text = "{file} has centre lines, such as {shape}, which are left out."
        first = resolver.centre_lines[0].name
        warnings.append(diagnostic("centre-lines-left-out", None, text, shape=first))
    if not space.is_modelspace:
        text = "{file} has nothing in model space, so its paper space is read. Check the scale."
        warnings.append(diagnostic("paper-space", None, text))
    return Artwork(
        shapes,
        warnings=warnings + resolver.warnings,
        guess=None if unit else "names no unit, so it is read in mm",
        inches=code in INCHES,
        to_scale=True,
        layers=resolver.layer_names,
        unread=resolver.unread,
    )
