"""Solids for a 3D printer: the pieces raised to a thickness, and their tray."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np
import shapely

from .. import progress
from ..design.fragility import FIRST_AT, first_of
from ..design.palettes import PLAIN, Material, packed
from ..design.piece_set import Placements
from ..design.tray_rim import TrayRim
from ..diagnostics import Diagnostic, diagnostic
from ..geometry.colour import as_hex
from ..geometry.drawing import Layer, Mark, Page, Pen
from ..geometry.instancing import Prototypes
from ..geometry.mesh import BuildPlate, Extrusion, Filament, Mesh, Recess
from ..geometry.oblique import Copies, oblique_view
from ..geometry.plane import Floats, Ints, as_points, as_rows
from ..geometry.polygons import from_lines, from_polygons, parts
from ..motifs.motifs import Motifs
from .arrangement import Arrangement, SheetLayout
from .product import OutputFile, Product, View
from .recesses import Grooves, magnet_pockets
from .report import Report

_RIM_COLOUR, _POCKET_COLOUR = "#9aa5ab", "#c5cdd1"
# A tray's floor is this share of the pieces' thickness, within limits in mm.
_FLOOR_SHARE, _FLOOR_LIMITS = 0.4, (0.8, 3.0)
# In mm, from the pieces to the tray beside them.
_TRAY_GAP = 5.0
# Past so many vertices, or so many different patterns of grooves, a picture has no depth.
_MOST_VERTICES_IN_DEPTH, _MOST_GROOVED_IN_DEPTH = 50_000, 150


def _enclosing_box(*boxes: Floats) -> Floats:
    """A box is an array of its lowest and its highest corner."""
    corners = np.concatenate(boxes)
    return np.array([corners.min(axis=0), corners.max(axis=0)])


def _tray_box(rim: TrayRim) -> Floats:
    return np.reshape(rim.outline.bounds, (2, 2))


def _tray_shift(tray: Floats, pieces: Floats) -> Floats:
    """The move to the right of the pieces or behind them, whichever needs the smaller bed."""
    steps = np.diag(pieces[1] - tray[0] + _TRAY_GAP)
    sides = [np.ptp(_enclosing_box(pieces, tray + step), axis=0).max().round(6) for step in steps]
    return np.asarray(steps[np.argmin(sides)])


@dataclass(frozen=True)
class Solids(Product):
    arrangement: Arrangement
    #: Outlines the pieces in the view from above.
    pen: Pen
    thickness: float
    motifs: Motifs | None = None
    groove_depth: float = 0.0
    #: The diameter and the depth of each piece's pocket.
    magnet: tuple[float, float] | None = None
    _meshes: dict[int, Mesh] = field(default_factory=dict, init=False)

    @property
    def likely_suffix(self) -> str:
        return self.arrangement.likely_suffix

    @cached_property
    def _grooves(self) -> Grooves | None:
        laid = self.arrangement
        return Grooves(laid.pieces, self.motifs, laid.rules) if self.motifs else None

    @cached_property
    def _pockets(self) -> list[Recess | None]:
        pieces = self.arrangement.pieces
        return magnet_pockets(pieces, *self.magnet) if self.magnet else [None] * len(pieces.forms)

    def _extrusion(self, piece: int, turn: complex) -> Extrusion:
        form = self.arrangement.pieces.form[piece]
        grooves = self._grooves.area(piece, turn) if self._grooves else None
        recess = Recess(grooves, self.groove_depth) if grooves else None
        area = self.arrangement.pieces.forms[form]
        return Extrusion(area, self.thickness, recess, self._pockets[form])

    @cached_property
    def _solid_ids(self) -> Ints:
        """Equal for pieces that are the same solid: those of one form, unless they are numbered."""
        pieces = self.arrangement.pieces
        if not self.motifs or "numbers" not in self.motifs.names:
            return pieces.form
        return np.where(pieces.numbers > 0, len(pieces.forms) + np.arange(len(pieces)), pieces.form)

    def _distinct(self, laid: Placements) -> tuple[list[tuple[int, complex]], Ints]:
        """A piece and its turn for each different solid, and which of those each placement is."""
        ids = self._solid_ids[laid.piece]
        _, first, which = np.unique(ids, return_index=True, return_inverse=True)
        return list(zip(laid.piece[first].tolist(), laid.turn[first].tolist(), strict=True)), which

    @property
    def _tray_floor(self) -> float:
        return float(np.clip(_FLOOR_SHARE * self.thickness, *_FLOOR_LIMITS))

    def _tray(self, rim: TrayRim) -> Extrusion:
        height = self._tray_floor + self.thickness
        return Extrusion(rim.outline, height, Recess(rim.pocket, self.thickness))

    @cached_property
    def _tray_material(self) -> int:
        """The first that any piece has, so that the tray needs no filament of its own."""
        return int(self.arrangement.pieces.tile_colours.number.min())

    @cached_property
    def _hulls(self) -> Prototypes:
        hulls = shapely.convex_hull(self.arrangement.pieces.forms)
        return Prototypes([from_lines(each) for each in hulls])

    def _pieces_box(self, plate: SheetLayout) -> Floats:
        """The box around a plate's pieces. Copies with one form and one turn are measured once."""
        laid = plate.placements
        poses = np.c_[self.arrangement.pieces.form[laid.piece], as_rows(laid.turn).round(9)]
        poses, pose = np.unique(poses, axis=0, return_inverse=True)
        turns = as_points(poses[:, 1:])
        hulls = self._hulls.laid(poses[:, 0].astype(np.intp), turns, 0 * turns)
        ends = (end.reduceat(hulls.points, hulls.offsets[:-1]) for end in (np.minimum, np.maximum))
        return _enclosing_box(*(end[pose.ravel()] + as_rows(laid.at) for end in ends))

    def _with_tray_aside(self, plate: SheetLayout) -> SheetLayout:
        """Move the tray away from the pieces, which would otherwise be printed onto its floor."""
        if not (rim := plate.rim) or not len(plate.placements):
            return plate
        step = _tray_shift(_tray_box(rim), self._pieces_box(plate))
        width, height = (plate.size + step).tolist()
        return replace(plate, size=(width, height), rim=rim.moved(1, complex(*step)))

    @cached_property
    def _plates(self) -> list[SheetLayout]:
        return list(map(self._with_tray_aside, self.arrangement.sheets))

    def _from_above(self, plate: SheetLayout) -> Page:
        layers = self.arrangement.outlines.fills(plate.placements, self.pen)
        if plate.rim:
            fills = ((plate.rim.pocket, _POCKET_COLOUR), (plate.rim.area, _RIM_COLOUR))
            marks = [Mark(from_polygons(parts(a, 2)), replace(self.pen, fill=c)) for a, c in fills]
            layers.insert(0, Layer.of("tray", _RIM_COLOUR, marks))
        if self._grooves:
            layers.append(self._grooves.layer(plate.placements))
        return Page(*plate.size, [each for each in layers if each.size])

    def _in_depth(self, plate: SheetLayout, in_tray: bool = False) -> Page:
        """An oblique view or, where that would be slow, the view from above."""
        pieces, laid = self.arrangement.pieces, plate.placements
        distinct, which = self._distinct(laid)
        vertices = shapely.get_num_coordinates(pieces.forms)[pieces.form[laid.piece]].sum()
        if self._grooves:
            # Grooves have about ten times the vertices of a straight-edged tile.
            vertices += 150 * len(laid)
        many_grooves = self._grooves and len(distinct) > _MOST_GROOVED_IN_DEPTH
        if vertices > _MOST_VERTICES_IN_DEPTH or many_grooves:
            return self._from_above(plate)
        colours = packed([each.colour for each in pieces.materials or (Material(PLAIN),)])
        groups = []
        if plate.rim:
            one = np.ones(1, complex)
            colour = colours[[self._tray_material]] if pieces.materials else packed([_RIM_COLOUR])
            groups.append(Copies([self._tray(plate.rim)], np.zeros(1, int), one, 0 * one, colour))
        if distinct:
            solids = [self._extrusion(*each) for each in distinct]
            colour = colours[pieces.tile_colours.number[laid.piece]]
            base = self._tray_floor if in_tray and plate.rim else 0.0
            groups.append(Copies(solids, which, laid.turn, laid.at, colour, base))
        return oblique_view(groups, plate.size)

    def overview(self) -> Page:
        return self._from_above(self.arrangement.assembled or self._plates[0])

    def as_object(self) -> Page:
        """The finished thing, with depth: the pieces in their places, and in any tray."""
        laid = self.arrangement
        return self._in_depth(laid.assembled or laid.sheets[0], in_tray=True)

    def views(self) -> list[View]:
        views = []
        if self.arrangement.assembled:
            views.append(View("The design", self.overview, as_object=self.as_object))
        for plate in self._plates:
            from_above, in_depth = partial(self._from_above, plate), partial(self._in_depth, plate)
            views.append(View(f"Sheet {plate.name.title}", from_above, as_object=in_depth))
        return views

    def files(self, file_format: str) -> list[OutputFile]:
        return [
            OutputFile(file_format, partial(self._build_plate, sheet), sheet, name.suffix)
            for sheet, name in enumerate(self.arrangement.names)
        ]

    def warnings(self) -> Iterator[Diagnostic]:
        yield from self.arrangement.warnings()
        if self._grooves:
            yield from self._grooves.warnings()
        forms = zip(self.arrangement.pieces.forms, self._pockets, strict=True)
        if self.magnet and (bare := [form for form, pocket in forms if not pocket]):
            yield diagnostic(
                "no-room-for-magnet",
                "magnet",
                "There is no room for the magnet in {count} of the trimmed pieces, which get no "
                f"pocket.{FIRST_AT} A larger {{--min-piece}} joins small pieces to others.",
                count=len(bare),
                first=first_of(bare),
            )

    def _extent(self, plate: SheetLayout) -> tuple[float, float, float]:
        boxes = [self._pieces_box(plate)] if len(plate.placements) else []
        height = self.thickness
        if plate.rim:
            boxes.append(_tray_box(plate.rim))
            height += self._tray_floor
        width, depth = np.ptp(_enclosing_box(*boxes), axis=0).round(2).tolist()
        return width, depth, round(height, 2)

    def report(self, planned: Report) -> Report:
        largest = max(map(self._extent, self._plates), key=lambda each: each[0] * each[1])
        return replace(self.arrangement.report(planned), extent_mm=largest)

    def _mesh(self, piece: int, turn: complex) -> Mesh:
        """Whole tiles' meshes are kept, since every plate needs them."""
        solid = int(self._solid_ids[piece])
        mesh = self._meshes.get(solid) or self._extrusion(piece, turn).mesh()
        if solid < len(self.arrangement.pieces.tiles):
            self._meshes[solid] = mesh
        return mesh

    def _build_plate(self, sheet: int) -> BuildPlate:
        pieces, plate = self.arrangement.pieces, self._plates[sheet]
        laid, meshes = plate.placements, list[Mesh]()
        distinct, mesh = self._distinct(laid)
        for piece, piece_turn in distinct:
            progress.tell("Making solids", len(meshes), len(distinct))
            meshes.append(self._mesh(piece, piece_turn))
        names = [f"piece {n}" if n else "tile" for n in pieces.numbers[laid.piece].tolist()]
        turn, at, material = laid.turn, laid.at, pieces.tile_colours.number[laid.piece]
        if plate.rim:
            mesh, turn, at = np.append(mesh, len(meshes)), np.append(turn, 1), np.append(at, 0)
            material = np.append(material, self._tray_material)
            meshes.append(self._tray(plate.rim).mesh())
            names.append("tray")
        used, filament = np.unique(material, return_inverse=True)
        materials = [pieces.materials[each] for each in used] if pieces.materials else []
        filaments = [Filament(each.label, as_hex(each.colour)) for each in materials]
        return BuildPlate(meshes, mesh, turn, at, names, filament, filaments)
