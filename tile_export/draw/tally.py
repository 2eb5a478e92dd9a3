"""What the report says of a finished drawing: its colours, and what may disappoint."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import shapely

from ..cutting.division import Cutting, Division
from ..cutting.measure import Cuts
from ..cutting.trim import WHOLE
from ..geometry.drawing import Layer
from ..geometry.paths import Paths
from ..geometry.plane import Size
from ..geometry.polygons import Geometry, to_polygons
from ..geometry.tidy import MOST_POINTS
from ..motifs.decor import LEGIBLE, Decor
from ..pieces.design import Design
from ..plan.values import Output
from ..tiling.exact import TILE_AREA
from .report import ColourUse
from .separate import PLAIN, Sheet

_FAIR_USE = 0.55


def of_fills(layers: Sequence[Layer], edge: float) -> dict[str, ColourUse]:
    uses, tile = {}, TILE_AREA * edge**2
    for layer in (layer for layer in layers if not layer.cosmetic):
        copies = sum(len(mark) for mark in layer.marks if mark.at is not None)
        cut = Paths.join([mark.paths for mark in layer.marks if mark.at is None])
        areas = shapely.area(to_polygons(cut))
        whole, area = int((areas >= WHOLE * tile).sum()), copies * tile + float(areas.sum())
        uses[layer.colour] = ColourUse(copies + whole, len(areas) - whole, round(area, 1))
    return uses


def of_design(design: Design, stock: Sequence[Sheet] | None) -> dict[str, ColourUse]:
    uses, of_sheet = {}, [design.colour[s.laid.piece[0]] for s in stock or () if len(s.laid)]
    for number, colour in enumerate(design.colours or (PLAIN,)):
        if (own := design.colour == number).any():
            whole, area = int(design.whole[own].sum()), round(float(design.areas[own].sum()), 1)
            sheets = of_sheet.count(number) if stock else None
            uses[colour] = ColourUse(whole, int(own.sum()) - whole, area, sheets)
    return uses


def _first_of(pieces: Sequence[Geometry]) -> str:
    x, y = pieces[0].point_on_surface().coords[0]
    return f"The first is at ({x:.0f}, {y:.0f}) mm from the lower left."


def frail(divisions: Sequence[Division], how: Cutting) -> Iterator[str]:
    if how.min_width and (pieces := [piece for each in divisions for piece in each.frail]):
        yield (
            f"{len(pieces):,} of the pieces cannot be made {how.min_width:.2g} mm wide throughout, "
            f"and may break. {_first_of(pieces)} Widen or blunt the sheet's outline there, or try "
            "another --seed."
        )


def spoilt(design: Design) -> Iterator[str]:
    if design.spoilt:
        yield (
            f"The grout parts or removes {len(design.spoilt):,} of the pieces, and no neighbour "
            f"could save them. {_first_of(design.spoilt)} Widen the sheet's outline there, or use "
            "a narrower --grout or another --seed."
        )


def wasteful(uses: Mapping[str, ColourUse], stock: Size) -> Iterator[str]:
    sheet = stock[0] * stock[1]
    for use in uses.values():
        if use.sheets and use.sheets > math.ceil(use.area_mm2 / (_FAIR_USE * sheet)):
            yield (
                f"The pieces take only {use.area_mm2 / use.sheets / sheet:.0%} of their sheets. "
                "Larger --stock or a smaller --gap would waste less."
            )
            return


def illegible(decor: Decor) -> Iterator[str]:
    if small := int((decor.digit_heights(np.flatnonzero(decor.numbers)) < LEGIBLE).sum()):
        yield (
            f"{small:,} of the numbers are under {LEGIBLE:g} mm high, to fit their pieces. Use "
            "larger tiles, or a larger --min-piece."
        )


def too_long(cuts: Cuts, output: Output) -> Iterator[str]:
    if cuts.points > MOST_POINTS and any(each.join_paths for each in output.formats.values()):
        yield (
            f"With --join-paths one element has about {cuts.points:,} points, which keeps the "
            "order. Illustrator would drop it, so leave the option out for editing."
        )
