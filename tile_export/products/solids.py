"""Solids: pieces raised to a thickness, and their tray. They are shown from above, as fills."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np
import shapely

from .. import progress
from ..design.tray_rim import TrayRim
from ..diagnostics import Diagnostic
from ..geometry.colour import as_hex
from ..geometry.drawing import Layer, Mark, Page, Pen
from ..geometry.instancing import Prototypes
from ..geometry.mesh import Bodies, Filament, Mesh, prism, tray
from ..geometry.plane import Floats, as_points, as_rows
from ..geometry.polygons import from_lines, from_polygons, parts
from .arrangement import Arrangement, SheetLayout
from .product import OutputFile, Product, View
from .report import Report

_RIM, _POCKET = "#9aa5ab", "#c5cdd1"
# A tray's floor is this share of the pieces' thickness, within limits in mm.
_FLOOR, _FLOORS = 0.4, (0.8, 3.0)
_BESIDE = 5.0


def _around(*boxes: Floats) -> Floats:
    """Boxes are a lowest and a highest corner."""
    corners = np.concatenate(boxes)
    return np.array([corners.min(axis=0), corners.max(axis=0)])


def _box(rim: TrayRim) -> Floats:
    return np.reshape(rim.outline.bounds, (2, 2))


def _step_aside(tray_box: Floats, pieces: Floats) -> Floats:
    """To the right of the pieces or above them, whichever needs the smaller square bed."""
    steps = np.diag(pieces[1] - tray_box[0] + _BESIDE)
    sides = [np.ptp(_around(pieces, tray_box + step), axis=0).max().round(6) for step in steps]
    return np.asarray(steps[np.argmin(sides)])


@dataclass(frozen=True)
class Solids(Product):
    arrangement: Arrangement
    #: Outlines them in the view from above.
    pen: Pen
    thickness: float
    _meshes: dict[int, Mesh] = field(default_factory=dict, init=False)

    is_cut = False

    @property
    def likely_suffix(self) -> str:
        return self.arrangement.likely_suffix

    @property
    def _floor(self) -> float:
        return float(np.clip(_FLOOR * self.thickness, *_FLOORS))

    @cached_property
    def _hulls(self) -> Prototypes:
        hulls = shapely.convex_hull(self.arrangement.pieces.forms)
        return Prototypes([from_lines(each) for each in hulls])

    def _pieces_box(self, plate: SheetLayout) -> Floats:
        """The copies of a form that have one turn are measured once."""
        laid = plate.placements
        poses = np.c_[self.arrangement.pieces.form[laid.piece], as_rows(laid.turn).round(9)]
        poses, pose = np.unique(poses, axis=0, return_inverse=True)
        turns = as_points(poses[:, 1:])
        hulls = self._hulls.laid(poses[:, 0].astype(np.intp), turns, 0 * turns)
        ends = (end.reduceat(hulls.points, hulls.offsets[:-1]) for end in (np.minimum, np.maximum))
        return _around(*(end[pose.ravel()] + as_rows(laid.at) for end in ends))

    def _as_printed(self, plate: SheetLayout) -> SheetLayout:
        """A tray stands beside the pieces, which would otherwise be printed onto its floor."""
        if not (rim := plate.rim) or not len(plate.placements):
            return plate
        step = _step_aside(_box(rim), self._pieces_box(plate))
        width, height = (plate.size + step).tolist()
        return replace(plate, size=(width, height), rim=rim.moved(1, complex(*step)))

    @cached_property
    def _plates(self) -> list[SheetLayout]:
        return list(map(self._as_printed, self.arrangement.sheets))

    def _from_above(self, plate: SheetLayout) -> Page:
        layers = self.arrangement.outlines.fills(plate.placements, self.pen)
        if plate.rim:
            coats = ((plate.rim.pocket, _POCKET), (plate.rim.area, _RIM))
            marks = [Mark(from_polygons(parts(a, 2)), replace(self.pen, fill=c)) for a, c in coats]
            layers.insert(0, Layer.of("tray", _RIM, marks))
        return Page(*plate.size, layers)

    def overview(self) -> Page:
        return self._from_above(self.arrangement.assembled or self._plates[0])

    def views(self) -> list[View]:
        assembled = [View("The design", self.overview)] if self.arrangement.assembled else []
        return assembled + [
            View(f"Sheet {each.name.title}", partial(self._from_above, each))
            for each in self._plates
        ]

    def files(self, file_format: str) -> list[OutputFile]:
        return [
            OutputFile(file_format, partial(self._bodies, sheet), sheet, name.suffix)
            for sheet, name in enumerate(self.arrangement.names)
        ]

    def warnings(self) -> Iterator[Diagnostic]:
        return self.arrangement.warnings()

    def _extent(self, plate: SheetLayout) -> tuple[float, float, float]:
        boxes = [self._pieces_box(plate)] if len(plate.placements) else []
        height = self.thickness
        if plate.rim:
            boxes.append(_box(plate.rim))
            height += self._floor
        width, depth = np.ptp(_around(*boxes), axis=0).round(2).tolist()
        return width, depth, round(height, 2)

    def report(self, planned: Report) -> Report:
        largest = max(map(self._extent, self._plates), key=lambda each: each[0] * each[1])
        return replace(self.arrangement.report(planned), extent_mm=largest)

    def _bodies(self, sheet: int) -> Bodies:
        pieces, plate = self.arrangement.pieces, self._plates[sheet]
        laid = plate.placements
        forms, mesh = np.unique(pieces.form[laid.piece], return_inverse=True)
        for done, form in enumerate(forms.tolist()):
            progress.tell("Making solids", done, len(forms))
            if form not in self._meshes:
                self._meshes[form] = prism(pieces.forms[form], self.thickness)
        used, filament = np.unique(pieces.tile_colours.number[laid.piece], return_inverse=True)
        materials = [pieces.materials[each] for each in used] if pieces.materials else []
        bodies = Bodies(
            [self._meshes[form] for form in forms.tolist()],
            mesh,
            laid.turn,
            laid.at,
            [f"piece {each}" if each else "tile" for each in pieces.numbers[laid.piece].tolist()],
            filament if materials else np.full(len(laid), -1),
            [Filament(each.label, as_hex(each.colour)) for each in materials],
        )
        return self._with_tray(bodies, plate.rim) if plate.rim else bodies

    def _with_tray(self, bodies: Bodies, rim: TrayRim) -> Bodies:
        return Bodies(
            [*bodies.meshes, tray(rim.outline, rim.pocket, self._floor, self.thickness)],
            np.append(bodies.mesh, len(bodies.meshes)),
            np.append(bodies.turn, 1),
            np.append(bodies.at, 0),
            [*bodies.names, "tray"],
            np.append(bodies.filament, -1),
            bodies.filaments,
        )
