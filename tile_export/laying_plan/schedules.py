"""The tables of a laying plan: what is cut from each material, and where each number belongs."""

import math
from collections.abc import Sequence

import numpy as np

from ..design.piece_set import PieceSet
from ..geometry.plane import Floats, Mask
from .floor import LaidFloor
from .map_layout import MapLayout
from .tables import TextTable


def _to_one_precision(areas: Floats | Sequence[float], fewest: int) -> list[str]:
    """Format areas alike, with enough decimals to give the smallest two significant figures."""
    decimals = max(fewest, 1 - math.floor(math.log10(min(areas))))
    return [f"{each:.{decimals}f}" for each in areas]


def _kinds(pieces: PieceSet) -> dict[str, Mask]:
    """The head of each column of counts, and the pieces that it counts."""
    shapes = pieces.shape.names
    whole, spare = {}, {}
    for form, name in enumerate(shapes):
        own, is_named = pieces.form == form, len(shapes) > 1
        whole[name.capitalize() if is_named else "Whole"] = own & ~pieces.spare
        if pieces.spare.any():
            spare[f"Spare {name}" if is_named else "Spare"] = own & pieces.spare
    return {**whole, "Trimmed": ~pieces.whole, **spare, "Pieces": np.ones(len(pieces), dtype=bool)}


def materials(floor: LaidFloor) -> TextTable:
    """A row for each material: its pieces of each kind, their area, and its sheets."""
    pieces, kinds = floor.pieces, _kinds(floor.pieces)
    cut = [pieces.tile_colours.number[each[0]] for each in floor.sheets.values() if len(each)]
    # Each row's name, swatch, counts, area and sheets.
    rows: list[tuple[str, str | None, list[int], float, int]] = []
    for number, material in enumerate(floor.materials):
        if (own := pieces.tile_colours.number == number).any():
            counts = [int((own & each).sum()) for each in kinds.values()]
            area = pieces.areas[own].sum()
            rows.append((material.label, material.colour, counts, area, cut.count(number)))
    if floor.rim is not None:
        rows.append(("Tray", None, [], floor.rim.area, 1))
    if len(rows) > 1:
        counts = [int(each.sum()) for each in kinds.values()]
        rows.append(("Total", None, counts, sum(row[3] for row in rows), len(floor.sheets)))
    areas = _to_one_precision([row[3] / 1e6 for row in rows], 2)
    cells = [
        [name, *(map(str, counts) if counts else [""] * len(kinds)), area, str(sheets)]
        for (name, _, counts, _, sheets), area in zip(rows, areas, strict=True)
    ]
    heads = ["Material", *kinds, "Area, sq m", "Sheets"]
    return TextTable(heads, cells, swatches=[row[1] for row in rows])


def numbered(layout: MapLayout) -> TextTable | None:
    """A row for each numbered piece, if there are any: its square, map, area and sheet."""
    floor, pieces = layout.floor, layout.floor.pieces
    if not len(listed := np.flatnonzero(pieces.numbers)):
        return None
    sheet_of = {piece: name for name, own in floor.sheets.items() for piece in own.tolist()}
    centres = floor.centres[listed]
    columns = (
        map(str, pieces.numbers[listed].tolist()),
        map("".join, layout.grid.squares(centres)),
        map(str, layout.map_numbers(centres).tolist()),
        _to_one_precision(pieces.areas[listed] / 100, 1),
        (sheet_of[each] for each in listed.tolist()),
    )
    colours = [floor.materials[each].colour for each in pieces.tile_colours.number[listed].tolist()]
    heads, rows = ["No.", "Square", "Map", "sq cm", "Sheet"], list(zip(*columns, strict=True))
    return TextTable(heads, rows, text_column=4, swatches=colours if pieces.materials else ())
